//! The update stage: posterior draws, from tests.

use charfront_catalogue::any_section;
use charfront_hazard::{Draws, Material, lab_solution};
use charfront_inference::{Calibration, Evidence, Predictor, PriorDraw, Test, resample};
use charfront_report::summary::Posterior;
use charfront_stats::Warning;
use charfront_stats::root::interpolate;
use charfront_study::{Origin, Study, Tests, Update};
use charfront_tables::Status;
use charfront_timber::{Inputs, Parameter};

use super::section;
use crate::Pipeline;
use crate::convolved::convolve;
use crate::pipeline::{Job, Work};
use crate::plan::{Belief, Step};
use crate::upstream::FragilityTables;
use charfront_layouts::Result;
use charfront_layouts::draws;

fn write(work: &Work, posterior: &Draws, warnings: Vec<Warning>, found: Posterior) -> Result<()> {
    work.write("parameters", &draws::frame(posterior), &work.notes(&warnings, found))
}

fn calibrate(
    tests: &Tests,
    material: &dyn Material,
    origin: &Origin,
    study: &Study,
    work: &Work,
) -> Result<()> {
    let charring = *section(&study.charring(), "`[charring]`")?;
    let solved_mm = |test: &Test, density_kg_m3: f64, moisture_pct: f64| -> Result<f64> {
        let specimen = charring.specimen(density_kg_m3, moisture_pct)?;
        let exposure = &tests.exposures[test.exposure];
        let solution = lab_solution(&*specimen, exposure, tests.surfaces[test.exposure]);
        Ok(interpolate(&exposure.time_s, &solution.demand, 60.0 * test.time_min))
    };
    let (inputs, predictor) = match &charring.law {
        Some(law) => (
            law.inputs.clone(),
            Predictor::of_law(law, &tests.exposures, &tests.tests, &tests.unmeasured),
        ),
        None => (
            Inputs::new([(Parameter::Factor, charring.model_factor.clone())]),
            Predictor::of_solver(
                &tests.tests,
                &tests.unmeasured,
                &charring.model_factor,
                solved_mm,
            )?,
        ),
    };
    let calibration = Calibration { inputs: &inputs, tests: &tests.tests, predictor: &predictor };
    let (values, diagnostics, warnings) =
        calibration.update(work.root, study.draws).map_err(|why| origin.mistake(why))?;
    let mut posterior = Draws::prior(material.variables(), work.root, study.draws);
    for parameter in inputs.epistemic().into_iter().chain([Parameter::Scatter]) {
        posterior.set(parameter.name(), values.iter().map(|draw| draw[parameter]).collect());
    }
    let found = Posterior {
        method: "parameters".into(),
        tests: tests.tests.len(),
        scatter: diagnostics.parameters.last().map(|scatter| scatter.posterior),
        effective_sample_size: Some(diagnostics.effective_sample_size),
        diagnostics: Some(diagnostics),
        ..Posterior::default()
    };
    write(work, &posterior, warnings, found)
}

/// Both the evidence and the draws are taken with the fragility over all the member's uncertainty.
fn reweigh(
    pipeline: &Pipeline,
    case: usize,
    measured: &[f64],
    material: &dyn Material,
    origin: &Origin,
) -> Result<Status> {
    let study = pipeline.study(case);
    let step = Step::hazard(study, Belief::Prior);
    let hazard = pipeline.open(case, step, "hazard")?;
    let fragility = FragilityTables::open(pipeline, case)?;
    let parameters = pipeline.open(case, step, "parameters")?;
    let sources = [&hazard, &parameters].into_iter().chain(fragility.sources());
    pipeline.produce(Job::new(case, Step::Update, sources), |work| {
        let mut pooled = fragility.read(study)?;
        pooled.family.clear();
        let prior = draws::read(&parameters.table, material)?;
        let (failure, _, listed) = convolve(&hazard.table, &pooled, study)?;
        if listed.len() != prior.count() {
            let problem =
                format!("its draws are not those of parameters.parquet; run {} again", step.name());
            return Err(hazard.table.refuse(problem).into());
        }
        let mut draws = Vec::new();
        for ((draw, probability), mean_demand) in
            listed.iter().zip(failure.probabilities()).zip(failure.mean_demands())
        {
            draws.push(PriorDraw {
                probability,
                mean_demand,
                prior_draw: draw.prior,
                rival: draw.rival,
            });
        }
        let at_tests = measured.iter().map(|&demand| pooled.at(demand)).collect();
        let evidence = Evidence::new(at_tests, work.root).map_err(|why| origin.mistake(why))?;
        let resampled = resample(&draws, &evidence, measured, material.demand().unit(), work.root)
            .map_err(|why| origin.mistake(why))?;
        let found = Posterior {
            method: "fragility".into(),
            tests: measured.len(),
            effective_sample_size: Some(resampled.effective_sample_size),
            evidence: evidence.values().to_vec(),
            ..Posterior::default()
        };
        write(
            &work,
            &prior.chosen(&resampled.chosen, resampled.prior_draws),
            resampled.warnings,
            found,
        )
    })
}

pub(crate) fn run(pipeline: &Pipeline, case: usize) -> Result<Status> {
    let study = pipeline.study(case);
    let (update, origin) = section(&study.update, "`[update]`")?;
    let material = &*section(&study.hazard, &any_section())?.material;
    match update {
        Update::Parameters(tests) => pipeline.produce(Job::new(case, Step::Update, []), |work| {
            calibrate(tests, material, origin, study, &work)
        }),
        Update::Fragility(measured) => reweigh(pipeline, case, measured, material, origin),
    }
}
