//! `scenarios.parquet`, as later stages read it.

use std::collections::{BTreeMap, HashMap};

use charfront_tables::Table;

use crate::error::Result;

/// The columns that are not sampled inputs.
pub(crate) const FIXED: [&str; 6] = ["scenario", "fire", "weight", "file", "remarks", "failure"];

#[derive(Debug, Default)]
pub(crate) struct Scenarios {
    rows: HashMap<usize, usize>,
    /// Each fire's name, and for each row its place among them.
    pub(crate) names: Vec<String>,
    pub(crate) fires: Vec<usize>,
    /// Empty if the table has none.
    pub(crate) weights: Vec<f64>,
    pub(crate) is_unsolved: Vec<bool>,
    files: Vec<String>,
    pub(crate) inputs: Vec<(String, Vec<f64>)>,
}

impl Scenarios {
    /// Without a table, nothing is known of any scenario.
    pub(crate) fn read(table: Option<&Table>) -> Result<Self> {
        let Some(table) = table else { return Ok(Self::default()) };
        let rows = table.all(
            &table.columns().into_iter().filter(|name| *name != "remarks").collect::<Vec<_>>(),
        )?;
        let texts = |name: &str| {
            if table.has(name) { rows.texts(name) } else { Ok(vec![String::new(); rows.rows()]) }
        };
        let mut names: Vec<String> = Vec::new();
        let place = |name: String| {
            names.iter().rposition(|known| *known == name).unwrap_or_else(|| {
                names.push(name);
                names.len() - 1
            })
        };
        let fires = texts("fire")?.into_iter().map(place).collect();
        let inputs = table.columns().into_iter().filter(|name| {
            !FIXED.contains(name) && !name.starts_with("__") && rows.is_numeric(name)
        });
        Ok(Self {
            rows: rows.indices("scenario")?.into_iter().zip(0..).collect(),
            names,
            fires,
            weights: if table.has("weight") { rows.within("weight", 0.0..=1e12)? } else { vec![] },
            is_unsolved: texts("failure")?.iter().map(|why| !why.is_empty()).collect(),
            files: if table.has("file") { rows.texts("file")? } else { vec![] },
            inputs: inputs
                .map(|name| Ok((name.to_owned(), rows.numbers(name)?)))
                .collect::<Result<_>>()?,
        })
    }

    pub(crate) fn row(&self, scenario: usize) -> Option<usize> {
        self.rows.get(&scenario).copied()
    }

    /// The place of a scenario's fire among [`Self::names`]; 0 if it is not known.
    pub(crate) fn fire(&self, scenario: usize) -> usize {
        self.row(scenario).map_or(0, |row| self.fires[row])
    }

    /// Its fire's name, with its file if it has one.
    pub(crate) fn origin(&self, scenario: usize) -> String {
        let name = self.names.get(self.fire(scenario)).cloned().unwrap_or_default();
        match self.row(scenario).and_then(|row| self.files.get(row)).filter(|file| !file.is_empty())
        {
            Some(file) => format!("{name} ({file})"),
            None => name,
        }
    }

    pub(crate) fn inputs_of(&self, scenario: usize) -> BTreeMap<String, f64> {
        let values = self
            .inputs
            .iter()
            .filter_map(|(name, values)| Some((name.clone(), values[self.row(scenario)?])));
        values.filter(|(_, value)| value.is_finite()).collect()
    }
}
