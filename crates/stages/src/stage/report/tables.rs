//! The tables that the report reads of one case.

use charfront_layouts::Result;
use charfront_layouts::notes::findings;
use charfront_tables::Table;
use serde::de::DeserializeOwned;

use crate::Pipeline;
use crate::plan::Step;
use crate::source::SourceTable;

/// The main table of each step that the report draws on.
pub(super) struct ReportedTables(Vec<(Step, SourceTable)>);

impl ReportedTables {
    /// A step is left out if a later one was given a table in its place.
    pub(super) fn open(pipeline: &Pipeline, case: usize) -> Result<Self> {
        let (study, mut opened) = (pipeline.study(case), Vec::<(Step, SourceTable)>::new());
        for step in Step::ALL.into_iter().rev().filter(|step| {
            let is_of_storey = *step == Step::Risk && case != 0;
            step.is_needed(study)
                && !is_of_storey
                && !matches!(step, Step::Report | Step::Pilot | Step::EventTree(_))
        }) {
            let mut users =
                opened.iter().filter(|(later, _)| later.ancestry(study).contains(&step)).peekable();
            let is_passed_on = users.peek().is_some() && matches!(step, Step::Fire | Step::Flux);
            if !is_passed_on
                && (users.all(|(_, source)| source.comes_from(step))
                    || pipeline.given(case, step, step.table())?.is_some())
            {
                opened.push((step, pipeline.open(case, step, step.table())?));
            }
        }
        opened.reverse();
        Ok(Self(opened))
    }

    pub(super) fn source(&self, step: Step) -> Option<&SourceTable> {
        self.0.iter().find(|(opened, _)| *opened == step).map(|(_, source)| source)
    }

    pub(super) fn table(&self, step: Step) -> Option<&Table> {
        self.source(step).map(|source| &source.table)
    }

    pub(super) fn findings<T: DeserializeOwned + Default>(&self, step: Step) -> Result<T> {
        Ok(self.table(step).map(findings).transpose()?.unwrap_or_default())
    }

    /// In the order of the steps.
    pub(super) fn sources(&self) -> impl Iterator<Item = &SourceTable> {
        self.0.iter().map(|(_, source)| source)
    }
}
