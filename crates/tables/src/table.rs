//! A table that is open, and all that is known of it without reading its rows.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use arrow_schema::DataType;
use serde::de::DeserializeOwned;

use crate::convert::is_number;
use crate::part::TablePart;
use crate::provenance::NOTES_KEY;
use crate::{Provenance, TableError};

/// The one column whose rows may have names in place of numbers.
pub(crate) const SCENARIO: &str = "scenario";
/// Where a row group is.
#[derive(Debug, Clone)]
pub(crate) struct GroupPlace {
    pub(crate) part: usize,
    /// Within that part.
    pub(crate) group: usize,
    /// Within the table.
    pub(crate) rows: Range<usize>,
}

#[derive(Debug, Clone)]
pub struct Table {
    path: PathBuf,
    digest: String,
    /// At least one, and all with the same columns.
    pub(crate) parts: Arc<Vec<TablePart>>,
    pub(crate) places: Arc<Vec<GroupPlace>>,
    pub(crate) provenance: Option<Provenance>,
    /// By their numbers, if the scenarios have names.
    pub(crate) scenario_names: Arc<Vec<String>>,
}

impl Table {
    pub(crate) fn of_parts(path: &Path, digest: String, parts: Vec<TablePart>) -> Self {
        let mut places = Vec::new();
        let mut first_row = 0usize;
        for (part, file) in parts.iter().enumerate() {
            for (group, rows) in file.group_rows().enumerate() {
                let end = first_row.saturating_add(rows);
                places.push(GroupPlace { part, group, rows: first_row..end });
                first_row = end;
            }
        }
        Self {
            path: path.to_owned(),
            digest,
            parts: Arc::new(parts),
            places: Arc::new(places),
            provenance: None,
            scenario_names: Arc::default(),
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn digest(&self) -> &str {
        &self.digest
    }

    /// None for a table that another program wrote.
    pub fn provenance(&self) -> Option<&Provenance> {
        self.provenance.as_ref()
    }

    /// What its stage noted beside the rows; the default for a table that another program wrote.
    pub fn notes<T: DeserializeOwned + Default>(&self) -> Result<T, TableError> {
        match self.parts[0].entry(NOTES_KEY).filter(|_| self.provenance.is_some()) {
            Some(json) => serde_json::from_str(json).map_err(TableError::damaged(&self.path)),
            None => Ok(T::default()),
        }
    }

    pub fn refuse(&self, message: impl Into<String>) -> TableError {
        TableError::unusable(&self.path, message)
    }

    pub fn columns(&self) -> Vec<&str> {
        self.parts[0].columns()
    }

    pub fn has(&self, column: &str) -> bool {
        self.columns().contains(&column)
    }

    pub(crate) fn is_duration(&self, column: &str) -> bool {
        self.parts.iter().any(|part| part.is_duration(column))
    }

    pub(crate) fn is_numeric(&self, column: &str) -> bool {
        let holds_numbers =
            |part: &TablePart| part.kind(column).is_some_and(|kind| is_number(&kind));
        self.parts.iter().all(holds_numbers) && !self.is_duration(column)
    }

    pub fn rows(&self) -> usize {
        self.places.last().map_or(0, |place| place.rows.end)
    }

    pub fn groups(&self) -> usize {
        self.places.len()
    }

    pub(crate) fn has_named_scenarios(&self) -> bool {
        self.parts.iter().any(|part| part.kind(SCENARIO) == Some(DataType::Utf8))
    }

    /// If the `scenario` column of a table of histories is text: the name of scenario 0, 1 and so
    /// on. They are numbered in the order of their names, whatever the order of the rows.
    pub fn scenario_names(&self) -> &[String] {
        &self.scenario_names
    }
}
