//! A [`Solver`] as a [`Material`]: its inputs are drawn, and its solutions serve every draw.

mod course;
mod interpolation;
mod jumps;
mod outcome;
mod response;
mod surroundings;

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
    physical: Vec<Variable>,
    /// Their places in `physical`, if they are there.
    flux_factor: Option<usize>,
    convection: Option<usize>,
    /// Multiplies the demand and its companion.
    factor: Variable,
}

/// One solution that is wanted.
#[derive(Debug, Clone, PartialEq)]
struct Order<'a> {
    exposure: &'a Exposure,
    sampled: SampledSurface,
    /// One for each of [`SolvedMaterial::physical`].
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
            physical: solver.inputs().iter().map(|(name, input)| variable(name, input)).collect(),
            solver,
            surfaces: surfaces.clone(),
            flux_factor: None,
            convection: None,
            factor: variable("model_factor", &model_factor),
        };
        if surfaces.convection_w_m2k.is_epistemic() && solved.takes_convection() {
            solved.convection = Some(solved.physical.len());
            solved.physical.push(variable("convection_w_m2k", &surfaces.convection_w_m2k));
        }
        if surfaces.model_factor.is_epistemic() {
            solved.flux_factor = Some(solved.physical.len());
            solved.physical.push(variable("flux_model_factor", &surfaces.model_factor));
        }
        let count = solved.physical.iter().filter(|variable| variable.input.is_epistemic()).count();
        if count > MOST_EPISTEMIC {
            return Err(format!(
                "{count} inputs of `[{section}]` and `[flux]` are epistemic, and the limit is \
                 {MOST_EPISTEMIC}; make those that matter least aleatory or fixed"
            ));
        }
        Ok(solved)
    }

    fn medians(&self) -> Vec<f64> {
        self.physical.iter().map(|variable| variable.input.median()).collect()
    }

    fn takes_convection(&self) -> bool {
        let medians = &self.medians()[..self.solver.inputs().len()];
        self.solver.absorber(medians).convection_w_m2k.is_none()
    }

    /// A scenario's own aleatory values, with the epistemic ones at their medians.
    fn scenario_values(&self, root: Stream, fire: &Fire) -> Vec<f64> {
        let value = |variable: &Variable| {
            if variable.input.is_aleatory() {
                variable.value_in(fire, root)
            } else {
                variable.input.median()
            }
        };
        self.physical.iter().map(value).collect()
    }

    fn trial(&self, order: &Order, is_standard_fire: bool) -> Trial {
        let values = order.values[..self.solver.inputs().len()].to_vec();
        let surface = order.sampled.surface;
        let setting = TrialSetting {
            sampled: order.sampled,
            flux_factor: self.flux_factor.map_or(1.0, |place| order.values[place]),
            convection_w_m2k: self.convection.map_or(surface.convection_w_m2k, |i| order.values[i]),
            absorber: self.solver.absorber(&values),
            is_standard_fire,
        };
        let mut surroundings = setting.surroundings(order.exposure);
        if let Some(put_out_s) = order.put_out_s {
            surroundings.put_out(put_out_s, surface.ambient_c);
        }
        Trial { surroundings, values, wants_results: order.wants_results }
    }

    /// Solves the orders on all threads, and keeps what `reduce` makes of each, given its place.
    fn solve<T: Send>(
        &self,
        orders: &[Order],
        is_standard_fire: bool,
        reduce: impl Fn(usize, &Solution) -> T + Sync,
    ) -> Vec<T> {
        let of_chunk = |(chunk, orders): (usize, &[Order])| {
            // Scenarios that repeat one fire are solved once.
            let mut trials: Vec<Trial> = Vec::new();
            let mut places = Vec::new();
            for order in orders {
                let trial = self.trial(order, is_standard_fire);
                if trials.last() != Some(&trial) {
                    trials.push(trial);
                }
                places.push(trials.len() - 1);
            }
            let solutions = self.solver.solve(&trials);
            let numbered = (chunk * TRIALS_AT_ONCE..).zip(places);
            numbered.map(|(order, place)| reduce(order, &solutions[place])).collect::<Vec<T>>()
        };
        let chunks = orders.par_chunks(TRIALS_AT_ONCE).with_max_len(1);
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
        self.physical.iter().chain([&self.factor]).cloned().collect()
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
        let order = |exposure| Order {
            exposure,
            sampled,
            values: values.clone(),
            put_out_s: None,
            wants_results: false,
        };
        let orders: Vec<Order> = exposures.iter().copied().map(order).collect();
        let factor = self.factor.input.median();
        self.solve(&orders, is_standard_fire, |_, solution| scaled(solution.clone(), factor))
    }

    fn cell(&self, _: &Draws, _: f64) -> f64 {
        self.demand().cell
    }

    fn respond<'a>(&'a self, occasion: WantedDraws<'a>) -> Box<dyn Response + 'a> {
        Box::new(SolvedResponse::new(self, occasion))
    }
}
