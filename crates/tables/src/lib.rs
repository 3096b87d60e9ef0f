//! Parquet tables with their provenance, and the folder and cache that hold them.

mod cache;
mod frame;
mod provenance;
mod read;
mod seal;
mod store;
mod write;

use std::path::{Path, PathBuf};

pub use cache::Cache;
pub use frame::{Column, Frame, Lists};
pub use provenance::{FORMAT, Provenance};
pub use read::{Group, Table};
pub use seal::{Digests, digest_of};
pub use store::{Status, Store};
pub use write::Writer;

#[derive(Debug, thiserror::Error)]
pub enum TableError {
    /// The file is not the table that is needed; the message says what to do.
    #[error("{}: {message}", path.display())]
    Unusable { path: PathBuf, message: String },
    /// The machine is at fault.
    #[error("cannot write {}: {cause}; check that the folder is writable and the disk has room", path.display())]
    Write { path: PathBuf, cause: String },
}

impl TableError {
    fn unusable(path: &Path, message: impl Into<String>) -> Self {
        Self::Unusable { path: path.to_owned(), message: message.into() }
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
