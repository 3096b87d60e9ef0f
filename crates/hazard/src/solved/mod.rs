//! A [`Solver`] as a [`Material`]: its inputs are drawn, and its solutions serve every draw.

mod at_moments;
mod demands;
mod interpolation;
mod jumps;
mod response;
mod surroundings;
mod track;

use std::sync::Arc;

use charfront_fire::TestedRange;
use charfront_stats::{Input, Stream};
use rayon::prelude::*;

use crate::{
    Demand, Draws, Exposure, Fire, Material, Needs, Response, SampledSurface, Solution, Solver,
    Surfaces, Trial, Variable, WantedDraws,
};
use response::SolvedResponse;
use surroundings::TrialSetting;

/// Trials that are solved side by side on one thread.
const TRIALS_AT_ONCE: usize = 64;
/// Each fire is solved 1 + 2 k (k + 1) times for k epistemic inputs.
const MOST_EPISTEMIC: usize = 6;

#[derive(Debug, Clone)]
pub struct SolvedMaterial {
    solver: Arc<dyn Solver>,
    surfaces: Surfaces,
    /// The solver's inputs, and after them those of `[flux]` that are epistemic and reach it.
    solved_inputs: Vec<Variable>,
    /// Their places in `solved_inputs`, if they are there.
    flux_factor: Option<usize>,
    convection: Option<usize>,
    /// Multiplies the demand and its companion.
    factor: Variable,
}

/// One solution that is to be made, for one fire and one set of inputs.
#[derive(Debug, Clone, PartialEq)]
struct TrialPlan<'a> {
    exposure: &'a Exposure,
    sampled: SampledSurface,
    /// One for each of [`SolvedMaterial::solved_inputs`].
    values: Vec<f64>,
    put_out_s: Option<f64>,
    wants_results: bool,
}

impl SolvedMaterial {
    /// `section` is where the study gives the material. The error is a message for the user.
    pub fn new(
        section: &'static str,
        solver: Arc<dyn Solver>,
        model_factor: Input,
        surfaces: &Surfaces,
    ) -> Result<Self, String> {
        let variable = |name: &str, input: &Input| Variable {
            section,
            name: name.to_owned(),
            input: input.clone(),
            is_integrated: false,
        };
        let mut solved = Self {
            solved_inputs: solver
                .inputs()
                .iter()
                .map(|(name, input)| variable(name, input))
                .collect(),
            solver,
            surfaces: surfaces.clone(),
            flux_factor: None,
            convection: None,
            factor: variable("model_factor", &model_factor),
        };
        if surfaces.convection_w_m2k.is_epistemic() && solved.takes_convection() {
            solved.convection = Some(solved.solved_inputs.len());
            solved.solved_inputs.push(variable("convection_w_m2k", &surfaces.convection_w_m2k));
        }
        if surfaces.model_factor.is_epistemic() {
            solved.flux_factor = Some(solved.solved_inputs.len());
            solved.solved_inputs.push(variable("flux_model_factor", &surfaces.model_factor));
        }
        let count =
            solved.solved_inputs.iter().filter(|variable| variable.input.is_epistemic()).count();
        if count > MOST_EPISTEMIC {
            return Err(format!(
                "{count} inputs of `[{section}]` and `[flux]` are epistemic, and the limit is \
                 {MOST_EPISTEMIC}; make those that matter least aleatory or fixed"
            ));
        }
        Ok(solved)
    }

    fn medians(&self) -> Vec<f64> {
        self.solved_inputs.iter().map(|variable| variable.input.median()).collect()
    }

    fn takes_convection(&self) -> bool {
        let medians = &self.medians()[..self.solver.inputs().len()];
        self.solver.absorber(medians).convection_w_m2k.is_none()
    }

    /// The aleatory inputs as they are drawn for one scenario, with the epistemic ones at their
    /// medians.
    fn scenario_values(&self, root: Stream, fire: &Fire) -> Vec<f64> {
        let value = |variable: &Variable| {
            if variable.input.is_aleatory() {
                variable.value_in(fire, root)
            } else {
                variable.input.median()
            }
        };
        self.solved_inputs.iter().map(value).collect()
    }

    fn trial(&self, plan: &TrialPlan, is_standard_fire: bool) -> Trial {
        let values = plan.values[..self.solver.inputs().len()].to_vec();
        let surface = plan.sampled.surface;
        let setting = TrialSetting {
            sampled: plan.sampled,
            flux_factor: self.flux_factor.map_or(1.0, |place| plan.values[place]),
            convection_w_m2k: self.convection.map_or(surface.convection_w_m2k, |i| plan.values[i]),
            absorber: self.solver.absorber(&values),
            is_standard_fire,
        };
        let mut surroundings = setting.surroundings(plan.exposure);
        if let Some(put_out_s) = plan.put_out_s {
            surroundings.put_out(put_out_s, surface.ambient_c);
        }
        Trial { surroundings, values, wants_results: plan.wants_results }
    }

    /// Solves the plans on all threads, and keeps what `reduce` makes of each, given its place.
    fn solve<T: Send>(
        &self,
        plans: &[TrialPlan],
        is_standard_fire: bool,
        reduce: impl Fn(usize, &Solution) -> T + Sync,
    ) -> Vec<T> {
        let of_chunk = |(chunk, plans): (usize, &[TrialPlan])| {
            // Scenarios that repeat one fire are solved once.
            let mut trials: Vec<Trial> = Vec::new();
            let mut places = Vec::new();
            for plan in plans {
                let trial = self.trial(plan, is_standard_fire);
                if trials.last() != Some(&trial) {
                    trials.push(trial);
                }
                places.push(trials.len() - 1);
            }
            let solutions = self.solver.solve(&trials);
            let numbered = (chunk * TRIALS_AT_ONCE..).zip(places);
            numbered.map(|(number, place)| reduce(number, &solutions[place])).collect::<Vec<T>>()
        };
        let chunks = plans.par_chunks(TRIALS_AT_ONCE).with_max_len(1);
        chunks.enumerate().flat_map_iter(of_chunk).collect()
    }
}

fn scaled(mut solution: Solution, factor: f64) -> Solution {
    if factor != 1.0 {
        for value in solution.demand.iter_mut().chain(&mut solution.companion) {
            *value *= factor as f32;
        }
    }
    solution
}

/// A specimen whose inputs are all numbers, under an exposure that was made for `sampled`.
pub fn lab_solution(solver: &dyn Solver, exposure: &Exposure, sampled: SampledSurface) -> Solution {
    let values: Vec<f64> = solver.inputs().iter().map(|(_, input)| input.median()).collect();
    let setting = TrialSetting {
        sampled,
        flux_factor: 1.0,
        convection_w_m2k: sampled.surface.convection_w_m2k,
        absorber: solver.absorber(&values),
        is_standard_fire: false,
    };
    let trial =
        Trial { surroundings: setting.surroundings(exposure), values, wants_results: false };
    solver.solve(&[trial]).remove(0)
}

impl Material for SolvedMaterial {
    fn demand(&self) -> &'static Demand {
        self.solver.demand()
    }

    fn companion(&self) -> Option<&'static Demand> {
        self.solver.companion()
    }

    fn results(&self) -> Vec<&'static str> {
        self.solver.results()
    }

    fn needs(&self) -> Needs {
        const WITH_CONVECTION: &[&str] =
            &["convection_w_m2k", "view_factor", "ambient_c", "model_factor"];
        Needs {
            oxygen: self.solver.uses_oxygen(),
            flux_keys: if self.takes_convection() {
                WITH_CONVECTION
            } else {
                &WITH_CONVECTION[1..]
            },
            ..Needs::default()
        }
    }

    fn variables(&self) -> Vec<Variable> {
        self.solved_inputs.iter().chain([&self.factor]).cloned().collect()
    }

    fn lingers(&self) -> bool {
        true
    }

    fn tested_range(&self) -> Option<TestedRange> {
        None
    }

    fn central(&self, exposures: &[&Exposure], is_standard_fire: bool) -> Vec<Solution> {
        let sampled = self.surfaces.central();
        let values = self.medians();
        let plan = |exposure| TrialPlan {
            exposure,
            sampled,
            values: values.clone(),
            put_out_s: None,
            wants_results: false,
        };
        let plans: Vec<TrialPlan> = exposures.iter().copied().map(plan).collect();
        let factor = self.factor.input.median();
        self.solve(&plans, is_standard_fire, |_, solution| scaled(solution.clone(), factor))
    }

    fn cell(&self, _: &Draws, _: f64) -> f64 {
        self.demand().cell
    }

    fn respond<'a>(&'a self, wanted_draws: WantedDraws<'a>) -> Box<dyn Response + 'a> {
        Box::new(SolvedResponse::new(self, wanted_draws))
    }
}
