//! Parquet tables with their provenance, and the folder and cache that hold them.

mod cache;
mod convert;
mod encode;
mod folder;
mod frame;
mod group;
mod lock;
mod open;
mod part;
mod provenance;
mod rows;
mod seal;
mod store;
mod table;
mod work;
mod write;

use std::io;
use std::path::{Path, PathBuf};

pub use cache::Cache;
pub use frame::{Column, Frame, Lists};
pub use group::Group;
pub use lock::Claim;
pub use provenance::{FORMAT, Provenance};
pub use seal::{Digests, digest_of};
pub use store::{Status, Store};
pub use table::Table;
pub use write::Writer;

const HELD_OPEN: &str = "another program, such as Excel or a viewer, has it open, or it is \
                         read-only; close it there, and run again";

/// Whether Windows refuses a file because another program has it open.
fn is_held_open(error: &io::Error) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    cfg!(windows) && matches!(error.raw_os_error(), Some(SHARING_VIOLATION | LOCK_VIOLATION))
}

#[derive(Debug, thiserror::Error)]
pub enum TableError {
    /// The file is not the table that is needed; the message says what to do.
    #[error("{}: {message}", path.display())]
    Unusable { path: PathBuf, message: String },
    /// The machine is at fault.
    #[error(
        "cannot write {}: {cause}; check that the folder is writable and the disk has room",
        path.display()
    )]
    Write { path: PathBuf, cause: String },
}

impl TableError {
    fn unusable(path: &Path, message: impl Into<String>) -> Self {
        Self::Unusable { path: path.to_owned(), message: message.into() }
    }

    fn unreadable(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| {
            if is_held_open(&error) {
                return Self::unusable(path, HELD_OPEN);
            }
            Self::unusable(path, format!("cannot read it ({error}); check the path"))
        }
    }

    /// For `map_err` on replacing or removing `path`, which the user may be looking at.
    fn replacing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| {
            let is_denied = cfg!(windows) && error.kind() == io::ErrorKind::PermissionDenied;
            if is_held_open(&error) || is_denied && path.exists() {
                return Self::unusable(path, HELD_OPEN);
            }
            Self::writing(path)(error)
        }
    }

    /// For `map_err` on any step of writing `path`.
    pub fn writing<E: std::fmt::Display>(path: &Path) -> impl Fn(E) -> Self {
        move |cause| Self::Write { path: path.to_owned(), cause: cause.to_string() }
    }

    fn damaged<E: std::fmt::Display>(path: &Path) -> impl Fn(E) -> Self {
        move |cause| {
            Self::unusable(
                path,
                format!(
                    "it is cut, damaged or not Parquet ({cause}); run the stage that writes it \
                     again"
                ),
            )
        }
    }
}
