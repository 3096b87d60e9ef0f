//! Where nobody can put a fire out, the event tree is the failure table.

use charfront_catalogue::any_section;
use charfront_hazard::{FailureRow, is_at};
use charfront_layouts::notes::findings;
use charfront_layouts::{Result, draws, failure};
use charfront_risk::Branches;
use charfront_study::Study;
use charfront_tables::Table;

use crate::Pipeline;
use crate::plan::{Belief, Step};
use crate::source::SourceTable;
use crate::stage::hazard::HazardFindings;
use crate::stage::section;

/// What is read beside the failure table.
pub(super) struct OneBranch {
    hazard: SourceTable,
    parameters: SourceTable,
}

impl OneBranch {
    pub(super) fn open(pipeline: &Pipeline, case: usize, belief: Belief) -> Result<Self> {
        let study = pipeline.study(case);
        Ok(Self {
            hazard: pipeline.open(case, Step::hazard(study, belief), "hazard")?,
            parameters: pipeline.open(case, Step::drawing(study, belief), "parameters")?,
        })
    }

    pub(super) fn sources(&self) -> [&SourceTable; 2] {
        [&self.hazard, &self.parameters]
    }

    pub(super) fn unended_fires(&self) -> Result<usize> {
        Ok(findings::<HazardFindings>(&self.hazard.table)?.unended_fires)
    }

    /// By each of `times_min`, and then over the whole fire, which is a draw's last row.
    pub(super) fn of_each_draw(
        &self,
        failures: &Table,
        study: &Study,
        times_min: &[f64],
    ) -> Result<Vec<Branches>> {
        let material = &*section(&study.hazard, &any_section())?.material;
        let prior_draws = draws::read(&self.parameters.table, material)?.prior_draws;
        let rows = failure::read(failures, study)?.rows;
        let by_draw: Vec<&[FailureRow]> = rows.chunk_by(|a, b| a.draw == b.draw).collect();
        let misfit = || failures.refuse("it is not of these draws and times; run the study again");
        if by_draw.len() != prior_draws.len() {
            return Err(misfit().into());
        }
        let mut branches = Vec::new();
        for (of_draw, prior_draw) in by_draw.into_iter().zip(prior_draws) {
            let at = |&minutes: &f64| of_draw.iter().find(|row| is_at(row.time_min, minutes));
            let horizons: Option<Vec<&FailureRow>> =
                times_min.iter().map(at).chain([of_draw.last()]).collect();
            let horizons = horizons.ok_or_else(misfit)?;
            branches.push(Branches {
                prior_draw,
                rival: of_draw[0].rival,
                probabilities: horizons.iter().map(|row| row.probability).collect(),
                unshown: horizons.iter().map(|row| row.unshown).collect(),
            });
        }
        Ok(branches)
    }
}
