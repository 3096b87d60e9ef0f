//! The tables that more than one stage touches: their columns, in both directions.

pub(crate) mod curves;
pub(crate) mod distributions;
pub(crate) mod draws;
pub(crate) mod failure;
pub(crate) mod histories;
pub(crate) mod scenarios;

use charfront_tables::{Frame, Writer};
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::pipeline::Work;

/// What a stage keeps in its main table's metadata.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default, bound(deserialize = "T: Default + Deserialize<'de>"))]
pub(crate) struct Notes<T> {
    pub(crate) warnings: Vec<String>,
    /// The warnings of the tables before it, so that none is lost on the way to the report.
    pub(crate) inherited: Vec<String>,
    #[serde(flatten)]
    pub(crate) results: T,
}

impl<T> Notes<T> {
    pub(crate) fn all_warnings(&self) -> Vec<String> {
        distinct(self.inherited.iter().chain(&self.warnings).cloned())
    }
}

/// In their order, each once.
pub(crate) fn distinct(texts: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    texts.into_iter().filter(|text| seen.insert(text.clone())).collect()
}

impl Work<'_> {
    pub(crate) fn writer(&self, table: &str) -> Writer {
        Writer::new(&self.folder.join(format!("{table}.parquet")), self.provenance)
    }

    pub(crate) fn notes<T>(&self, warnings: Vec<String>, results: T) -> Notes<T> {
        Notes { warnings, inherited: distinct(self.inherited.iter().cloned()), results }
    }

    /// A table of one frame.
    pub(crate) fn write(
        &self,
        table: &str,
        frame: &Frame,
        notes: &Notes<impl Serialize>,
    ) -> Result<()> {
        let mut writer = self.writer(table);
        writer.write(frame)?;
        Ok(writer.finish(notes)?)
    }
}

/// For a table whose stage keeps its notes in another.
pub(crate) const NO_NOTES: Notes<()> =
    Notes { warnings: Vec::new(), inherited: Vec::new(), results: () };
