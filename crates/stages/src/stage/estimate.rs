//! The estimate stage: hazard times fragility, for every draw and time.

use charfront_hazard::{Exceedance, FireOutcome, Precision, SamplingError};
use charfront_report::summary::{FireShare, WorstFire};
use charfront_stats::sensitivity::{Influence, rank};
use charfront_stats::weighted::Moments;
use charfront_stats::{Statistics, Warning};
use charfront_study::Study;
use charfront_tables::{Status, Table};
use serde::{Deserialize, Serialize};

use super::hazard;
use crate::Pipeline;
use crate::convolved::{Draw, convolve};
use crate::pipeline::Job;
use crate::plan::{Belief, Step};
use crate::sample::Background;
use crate::upstream::FragilityTables;
use charfront_layouts::Result;
use charfront_layouts::notes::findings;
use charfront_layouts::scenarios::Scenarios;
use charfront_layouts::{by_scenario, curves, failure};

const WORST_FIRES: usize = 5;

/// What the stage has found besides its table, at the required time.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct EstimateFindings {
    /// Over all uncertainty. Older tables have it under the name of the first demand.
    #[serde(alias = "char_depth_mm")]
    pub(crate) demand: Option<Statistics>,
    pub(crate) standard_error: Option<f64>,
    pub(crate) precision: Precision,
    pub(crate) fires: Vec<FireShare>,
    pub(crate) worst_fires: Vec<WorstFire>,
    pub(crate) sensitivity: Vec<Influence>,
}

fn sensitivity(
    study: &Study,
    parameters: Option<&Table>,
    fragility: &Table,
    draws: &[Draw],
    probabilities: &[f64],
) -> Result<Vec<Influence>> {
    let mut inputs: Vec<(String, Vec<f64>)> = Vec::new();
    for (name, values) in curves::drawn(fragility)? {
        let by_draw = draws.iter().map(|draw| values[draw.prior % values.len()]);
        inputs.push((format!("member.{name}"), by_draw.collect()));
    }
    inputs.push(("rival_fire".into(), draws.iter().map(|draw| draw.rival as f64).collect()));
    if let Some(table) = parameters.filter(|table| table.rows() == draws.len()) {
        let rows = table.all(&table.columns())?;
        let variables = study.hazard.iter().flat_map(|hazard| hazard.material.variables());
        let names =
            variables.map(|variable| variable.name).chain([charfront_hazard::SCATTER.into()]);
        for name in names.filter(|name| table.has(name)) {
            let values = rows.within(&name, f64::MIN..=f64::MAX)?;
            inputs.push((name, values));
        }
    }
    let inputs = inputs.iter().map(|(name, values)| (name.as_str(), &values[..]));
    Ok(rank(inputs, probabilities, &vec![1.0; probabilities.len()]))
}

/// Refuses a table of scenarios whose weights are not those of the hazard.
fn check_weights(sample: &SamplingError, scenarios: &Scenarios, table: &Table) -> Result<()> {
    let total: f64 = scenarios.weights.iter().sum();
    let differs = |outcome: &FireOutcome| {
        let listed =
            outcome.scenario.and_then(|scenario| scenarios.weights.get(scenarios.row(scenario)?));
        listed.is_some_and(|weight| (weight / total - outcome.weight).abs() > 1e-5 * outcome.weight)
    };
    if !sample.outcomes.iter().any(differs) {
        return Ok(());
    }
    let problem = "its weights are not those that the hazard was made with; run the stages from \
                   flux on again";
    Err(table.refuse(problem).into())
}

fn shares(sample: &SamplingError, scenarios: &Scenarios) -> Vec<FireShare> {
    let total = sample.probability().max(f64::MIN_POSITIVE);
    let share = |outcomes: &[FireOutcome]| {
        let Moments { weight, mean, .. } =
            Moments::of(outcomes.iter().map(|outcome| (outcome.probability, outcome.weight)));
        let name = scenarios.names.get(outcomes[0].stratum.fire)?.clone();
        Some(FireShare { name, weight, failure_probability: mean, share: weight * mean / total })
    };
    sample.by_fire().filter_map(share).collect()
}

fn worst_fires(sample: &SamplingError, from: &Background) -> Vec<WorstFire> {
    let study = from.study;
    let worst = |outcome: FireOutcome| {
        let scenario = outcome.scenario?;
        let mut inputs = from.scenarios.inputs_of(scenario);
        if from.computes_fires {
            let later = from.later_inputs(outcome.stratum.fire);
            let keys = later.iter().map(|input| input.key.clone());
            inputs.extend(keys.zip(from.later_values(&later, scenario)));
        }
        Some(WorstFire {
            scenario,
            fire: from.scenarios.origin(scenario),
            failure_probability: outcome.probability,
            demand: [(format!("mean_{}", study.demand().column()), outcome.mean_demand)].into(),
            inputs,
        })
    };
    sample.worst_outcomes(WORST_FIRES).into_iter().filter_map(worst).collect()
}

pub(crate) fn run(pipeline: &Pipeline, case: usize, belief: Belief) -> Result<Status> {
    let study = pipeline.study(case);
    let step = Step::hazard(study, belief);
    let hazard = pipeline.open(case, step, "hazard")?;
    let fragility = FragilityTables::open(pipeline, case)?;
    let of_scenarios = pipeline.companion(case, step, &hazard, "scenario-hazard")?;
    let scenarios = pipeline.behind(case, Step::Fire, &hazard, "scenarios")?;
    let parameters = pipeline.behind(case, Step::drawing(study, belief), &hazard, "parameters")?;
    let sources = [&hazard]
        .into_iter()
        .chain(fragility.sources())
        .chain(&of_scenarios)
        .chain(&scenarios)
        .chain(&parameters);
    pipeline.produce(Job::new(case, Step::Estimate(belief), sources), |work| {
        let fragilities = fragility.read(study)?;
        let (failure, pool, draws) = convolve(&hazard.table, &fragilities, study)?;
        let probabilities = failure.probabilities();
        let is_users = fragility.main.table.provenance().is_none();
        let mut warnings = fragilities.warnings(&pool, study.demand(), is_users);
        let listed = Scenarios::read(scenarios.as_ref().map(|source| &source.table))?;
        let shifts = findings::<hazard::HazardFindings>(&hazard.table)?.shifts;
        let mut sample = SamplingError::default();
        if let Some(source) = &of_scenarios {
            sample = by_scenario::read(&source.table, study, &fragilities, &listed)?;
            // A material's shifts give the scenarios weights of their own.
            if let Some(source) = scenarios.as_ref().filter(|_| shifts.is_plain()) {
                check_weights(&sample, &listed, &source.table)?;
            }
        } else {
            let text = "There is no scenario-hazard.parquet, so the sampling error leaves out \
                        that of the fires.";
            warnings.push(Warning::new("no-scenario-hazard", text));
        }
        let of_curve = fragilities.standard_error(&pool);
        let causes = study.terms().causes(study.required_reach());
        let exceedance = Exceedance { at: &|demand| fragilities.at(demand), causes: &causes };
        let precision = if of_scenarios.is_some() {
            sample.precision(Some(exceedance), of_curve)
        } else {
            Precision::of_curve_alone(charfront_stats::mean(&probabilities), of_curve)
        };
        // With an event tree, the risk stage judges, and says what doubt there is.
        if study.intervention.is_none() {
            warnings.extend(match failure::criterion(study) {
                Some(criterion) => criterion.judge(&failure.results(), &precision).1,
                None => precision.warning(study.has_rare_fires),
            });
        }
        if belief == Belief::Posterior {
            warnings
                .iter_mut()
                .for_each(|warning| warning.text.insert_str(0, "After the update: "));
        }
        let from = Background {
            study,
            shifts,
            root: work.root,
            scenarios: &listed,
            computes_fires: hazard.comes_from(Step::Fire),
            computes_flux: hazard.comes_from(Step::Flux),
        };
        let parameters = parameters.as_ref().map(|source| &source.table);
        let found = EstimateFindings {
            demand: Some(pool.summary()),
            standard_error: Some(sample.standard_error(&probabilities, of_curve)),
            precision,
            fires: shares(&sample, &listed),
            worst_fires: worst_fires(&sample, &from),
            sensitivity: sensitivity(
                study,
                parameters,
                &fragility.main.table,
                &draws,
                &probabilities,
            )?,
        };
        work.write(
            "failure",
            &failure::frame(&failure, study.demand(), hazard.table.has("rival")),
            &work.notes(&warnings, found),
        )
    })
}
