//! A table that a step reads, and where it comes from.

use std::collections::BTreeMap;

use charfront_layouts::Result;
use charfront_study::Study;
use charfront_tables::Table;

use crate::plan::Step;

/// Starts the lineage entry of a table that the user gave, rather than one made from the study.
pub(crate) const GIVEN: &str = "given ";

/// The tables in a lineage that the user gave, each with its digest.
pub(crate) fn given_tables(lineage: &BTreeMap<String, String>) -> Vec<(String, String)> {
    let given = |(name, entry): (&String, &String)| {
        let step = Step::ALL.into_iter().find(|step| step.name() == *name);
        let table =
            step.map_or_else(|| name.clone(), |step| format!("{}{}", step.folder(), step.table()));
        Some((table, entry.strip_prefix(GIVEN)?.to_owned()))
    };
    lineage.iter().filter_map(given).collect()
}

/// Whether a lineage has `step` as the study computes it, and no table that was given in its place.
pub(crate) fn was_computed(lineage: &BTreeMap<String, String>, step: Step) -> bool {
    lineage.get(&step.name()).is_some_and(|settings| !settings.starts_with(GIVEN))
}

/// A table that a step reads, with the lineage that it passes on.
#[derive(Debug, Clone)]
pub(crate) struct SourceTable {
    pub(crate) table: Table,
    pub(crate) lineage: BTreeMap<String, String>,
    /// Its name among the step's inputs.
    pub(crate) name: String,
}

impl SourceTable {
    /// Whether the study's own `step` is behind it.
    pub(crate) fn comes_from(&self, step: Step) -> bool {
        was_computed(&self.lineage, step)
    }

    /// Refuses histories from elsewhere that would turn the study's rival fires into scenarios.
    pub(crate) fn check_rivals(&self, study: &Study) -> Result<()> {
        if !study.has_rival_fires || self.comes_from(Step::Fire) || self.table.has("rival") {
            return Ok(());
        }
        let problem = "the study has `fire_weights = \"epistemic\"`, so it needs a column `rival` \
                       that numbers each scenario's fire model; add that, or change the key";
        Err(self.table.refuse(problem).into())
    }
}
