//! One module for each stage.

pub(crate) mod char;
pub(crate) mod estimate;
pub(crate) mod fire;
pub(crate) mod flux;
pub(crate) mod fragility;
pub(crate) mod reliability;
pub(crate) mod report;
pub(crate) mod risk;
pub(crate) mod update;

use crate::error::{Error, Result};

/// A section that the plan has made sure of.
fn section<'a, T>(section: &'a Option<T>, name: &str) -> Result<&'a T> {
    section.as_ref().ok_or_else(|| Error::Input(format!("the study has no {name}; add that")))
}

/// The warning about fires that are taken as in air. `lack` says what has no oxygen.
fn in_air_warning(lack: &str) -> String {
    format!(
        "{lack}, so it takes 21 %. Against a furnace's oxygen, that alone adds about a third to \
         the char depth."
    )
}
