//! Files as users save them: tables of any dialect, and fire signals from CFAST, FDS or a
//! laboratory.

mod cfast;
mod choice;
mod column;
mod emissivity;
mod encoding;
mod evidence;
mod failed_readings;
mod family;
mod flux_kind;
mod layout;
mod number;
mod quantity;
mod reading;
mod records;
mod row;
mod run_files;
mod schedule;
mod selection;
mod series;
mod sheet;
mod signal;
mod spaced;
mod workbook;

use std::path::{Path, PathBuf};

use charfront_stats::Warning;

pub use cfast::log_failure;
pub use column::{TemperatureUnit, TimeUnit};
pub use encoding::{check_size, read_text, read_text_with_doubt};
pub use family::{companions, one_for_each_run};
pub use reading::read_signal;
pub use records::Records;
pub use schedule::{Schedule, ScheduleCell};
pub use selection::{FluxKind, GasLayer, Selection};
pub use signal::{Imported, nearly_reaches};

/// A file that cannot be used, why, and what to do about it.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{}{}: {message}", path.display(), at_line(*line))]
pub struct ImportError {
    pub path: PathBuf,
    pub line: Option<usize>,
    pub message: String,
}

fn at_line(line: Option<usize>) -> String {
    line.map_or(String::new(), |line| format!(", line {line}"))
}

impl ImportError {
    pub fn new(path: &Path, line: Option<usize>, message: impl Into<String>) -> Self {
        Self { path: path.to_owned(), line, message: message.into() }
    }
}

/// A warning about a file, which it names.
fn warning(kind: &str, path: &Path, problem: impl std::fmt::Display) -> Warning {
    Warning::new(kind, format!("{}: {problem}", file_name(path)))
}

/// A file's name without its folder, for text that must not depend on where a study is kept.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
