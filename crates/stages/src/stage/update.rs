//! The update stage: posterior draws, from tests.

use charfront_charring::Model;
use charfront_inference::{Calibration, Evidence};
use charfront_report::summary::Posterior;
use charfront_study::{Origin, Study, Tests, Update};
use charfront_tables::Status;

use super::section;
use crate::Pipeline;
use crate::error::Result;
use crate::io::curves::{self, Curves};
use crate::io::draws::Draws;
use crate::io::failure::Failure;
use crate::pipeline::{Job, Work};
use crate::plan::{Belief, Step};

fn calibrate(
    tests: &Tests,
    (model, origin): (&Model, &Origin),
    study: &Study,
    work: &Work,
) -> Result<()> {
    let calibration = Calibration {
        model,
        exposures: &tests.exposures,
        tests: &tests.tests,
        unmeasured: &tests.unmeasured,
    };
    let (values, diagnostics, mut warnings) =
        calibration.update(work.root, study.draws).map_err(|why| origin.mistake(why))?;
    if diagnostics.parameters.len() == 1 {
        warnings.push(
            "The charring model has no epistemic parameter, so the tests only set the scatter. \
             Give it an epistemic `model_factor`."
                .into(),
        );
    }
    let found = Posterior {
        method: "parameters".into(),
        tests: tests.tests.len(),
        scatter: diagnostics.parameters.last().map(|scatter| scatter.posterior),
        effective_sample_size: Some(diagnostics.effective_sample_size),
        diagnostics: Some(diagnostics),
        ..Posterior::default()
    };
    work.write("parameters", &Draws::in_order(values).frame(model), &work.notes(warnings, found))
}

/// Resamples the prior draws by how well their failure probability agrees with the evidence.
fn reweigh(
    pipeline: &Pipeline,
    case: usize,
    depths_mm: &[f64],
    (model, origin): (&Model, &Origin),
) -> Result<Status> {
    let study = pipeline.cases[case];
    let (failure, fragility) = (
        pipeline.open(case, Step::Estimate(Belief::Prior), "failure")?,
        curves::open(pipeline, case)?,
    );
    let parameters = pipeline.open(case, Step::Char(Belief::Prior), "parameters")?;
    pipeline.produce(
        Job::new(case, Step::Update, [&failure, &parameters].into_iter().chain(&fragility)),
        |work| {
            let (curves, prior) =
                (Curves::read(&fragility, study)?, Draws::read(&parameters.table, model)?);
            let probabilities = Failure::read(&failure.table, study)?.probabilities();
            if probabilities.len() != prior.values.len() {
                return Err(failure
                    .table
                    .refuse(
                        "its draws are not those of parameters.parquet; run char and estimate \
                         again",
                    )
                    .into());
            }
            let evidence =
                Evidence::new(depths_mm.iter().map(|&depth| curves.at(depth)).collect(), work.root)
                    .map_err(|why| origin.mistake(why))?;
            let weights = evidence.weights(&probabilities).map_err(|why| origin.mistake(why))?;
            let effective =
                (1.0 / weights.iter().map(|weight| weight * weight).sum::<f64>()).round();
            let mut random = work.root.named("update").random();
            let mut chosen = random.resample(&weights, weights.len());
            (1..chosen.len()).rev().for_each(|i| chosen.swap(i, random.below(i + 1)));
            let (values, prior_draws) =
                chosen.iter().map(|&k| (prior.values[k], prior.prior_draws[k])).unzip();
            let mut warnings = Vec::new();
            if evidence.is_overconfident() {
                warnings.push(format!(
                    "The fragility method is overconfident for few or skewed values, such as \
                     these {}: the band after the update is too narrow.",
                    depths_mm.len()
                ));
            }
            if effective < 100.0 {
                warnings.push(format!(
                    "The update rests on about {effective} of the prior's draws; raise \
                     `epistemic` under `[sampling]`."
                ));
            }
            let found = Posterior {
                method: "fragility".into(),
                tests: depths_mm.len(),
                effective_sample_size: Some(effective),
                evidence: evidence.values().to_vec(),
                ..Posterior::default()
            };
            work.write(
                "parameters",
                &Draws { values, prior_draws }.frame(model),
                &work.notes(warnings, found),
            )
        },
    )
}

pub(crate) fn run(pipeline: &Pipeline, case: usize) -> Result<Status> {
    let study = pipeline.cases[case];
    let ((update, origin), model) =
        (section(&study.update, "`[update]`")?, &section(&study.charring, "`[charring]`")?.model);
    match update {
        Update::Parameters(tests) => pipeline.produce(Job::new(case, Step::Update, []), |work| {
            calibrate(tests, (model, origin), study, &work)
        }),
        Update::Fragility(depths_mm) => reweigh(pipeline, case, depths_mm, (model, origin)),
    }
}
