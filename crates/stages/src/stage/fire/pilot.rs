//! `pilot.parquet`: which fires are severe, learnt once from the stated study for all designs.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use charfront_hazard::{Label, Proposal, SampledSurface, learn_proposal};
use charfront_stats::Warning;
use charfront_tables::{Frame, Status};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{FireSolver, SolvedScenario};
use crate::Pipeline;
use crate::pipeline::{Job, Work};
use crate::plan::Step;
use charfront_layouts::histories::History;
use charfront_layouts::{Error, Result};

/// A pilot has as many fires as the sample, up to this.
pub(crate) const MOST_FIRES: usize = 2000;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct PilotFindings {
    /// By the name of the fire.
    pub(super) proposals: BTreeMap<String, Proposal>,
}

/// The fire's own measures of severity by the judged horizon, for each set of scores. They know
/// nothing of any member.
fn measures(
    solver: &FireSolver,
    place: usize,
    points: &[Vec<f64>],
    runs: &AtomicUsize,
    work: &Work,
) -> Result<Vec<Option<Vec<f64>>>> {
    let study = solver.study;
    let fire = &study.fires[place];
    let at_s = study.judged_reach().time_min().map_or(f64::INFINITY, |minutes| 60.0 * minutes);
    let measure = |scores: &Vec<f64>| {
        let inputs = fire.inputs.iter().zip(scores);
        let values: Vec<f64> = inputs.map(|((_, input), &score)| input.at_score(score)).collect();
        let run = runs.fetch_add(1, Ordering::Relaxed);
        let solved = solver.with_values(place, &values, &work.folder.join(format!("run-{run}")))?;
        let severities = |SolvedScenario { time_s, columns, .. }| {
            let label = Label { scenario: run, weight: 1.0, rival: None };
            let signal = History { label, time_s, columns }.signal();
            let found = SampledSurface::LABORATORY.expose(&signal).severities(at_s);
            vec![found.peak_kw_m2, found.lagged_kw_m2, found.dose]
        };
        Ok(solved.ok().filter(|solved| solved.failure.is_empty()).map(severities))
    };
    let found: Vec<Result<_>> = points.par_iter().with_max_len(4).map(measure).collect();
    found.into_iter().collect()
}

fn frame(found: &PilotFindings) -> Frame {
    struct PilotRow<'a> {
        fire: &'a str,
        component: usize,
        input: &'a str,
        shift: f64,
        sd: f64,
    }
    let mut rows = Vec::new();
    for (fire, proposal) in &found.proposals {
        for (component, normal) in proposal.components.iter().enumerate() {
            for (input, &shift) in proposal.inputs.iter().zip(&normal.shifts) {
                rows.push(PilotRow { fire, component, input, shift, sd: normal.sd });
            }
        }
    }
    Frame::default()
        .each("fire", &rows, |row| row.fire.to_owned())
        .each("component", &rows, |row| row.component)
        .each("input", &rows, |row| row.input.to_owned())
        .each("mean_score", &rows, |row| row.shift)
        .each("sd_score", &rows, |row| row.sd)
}

pub(crate) fn run(pipeline: &Pipeline) -> Result<Status> {
    let solver = FireSolver::plain(pipeline, 0)?;
    let job = Job { step: Step::Pilot, ..solver.job(0) };
    pipeline.produce(job, |work| {
        let fires = &solver.study.fires;
        let total = fires.iter().map(|fire| fire.samples.min(MOST_FIRES)).sum();
        let runs = AtomicUsize::new(0);
        let mut found = PilotFindings::default();
        let mut warnings = Vec::new();
        for (place, fire) in fires.iter().enumerate() {
            let keys: Vec<String> = fire.inputs.iter().map(|(key, _)| key.clone()).collect();
            let stream = work.root.named("pilot").named(&fire.name);
            let proposal =
                learn_proposal::<Error>(&keys, fire.samples.min(MOST_FIRES), stream, |points| {
                    work.progress(runs.load(Ordering::Relaxed), total);
                    measures(&solver, place, points, &runs, &work)
                })?;
            if proposal.components.is_empty() && !keys.is_empty() {
                warnings.push(Warning::new(
                    format!("sampled-plainly {}", fire.name),
                    format!(
                        "Fire `{}` is sampled plainly in spite of `rare_fires`: it has under 16 \
                     `samples`, or its inputs do not change its heat.",
                        fire.name
                    ),
                ));
            }
            found.proposals.insert(fire.name.clone(), proposal);
        }
        work.write("pilot", &frame(&found), &work.notes(&warnings, &found))
    })
}
