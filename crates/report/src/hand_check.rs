//! One fire on one member, without any sampling, so that an engineer can check it by hand.
//!
//! Test: `the_hand_check_gives_what_a_hand_calculation_does`.

use charfront_fire::Signal;
use charfront_hazard::{Demand, Draws, Exposure, Material, Solution, Surfaces};
use charfront_stats::root::{interpolate, reaching};
use charfront_stats::{Input, percentile, sorted, weighted};
use charfront_structure::{self as structure, Calculation, CodeCheck, Outline, Problem, Worked};
use charfront_timber::{EFFECTIVE_DEPTH, Model, Parameter};

use crate::summary::HandCheck;

/// A standard fire never ends, so it is followed for as long as the longest rating.
const STANDARD_FIRE_S: f64 = 360.0 * 60.0;
const FURTHER_STEP_S: f64 = 30.0;

/// The parts of a study that are worked through.
pub struct Subject<'a> {
    /// The one that the member's formulas take.
    pub demand: &'static Demand,
    pub material: &'a dyn Material,
    /// The material again, if it is a charring law.
    pub law: Option<&'a Model>,
    pub surfaces: &'a Surfaces,
    /// The draws after the update, if there is one.
    pub updated: Option<&'a Draws>,
    pub calculation: &'a Calculation,
    pub problem: &'a Problem,
    pub grid_s: &'a [f64],
    /// None for the whole fire.
    pub required_min: Option<f64>,
}

/// A fire that the check may be made in.
pub struct Candidate {
    /// Which fire it is, in words.
    pub description: String,
    pub weight: f64,
    pub exposure: Exposure,
    pub is_standard: bool,
    /// Whether it only cools after its last row.
    pub is_over: bool,
}

/// A member and a fire, worked through.
#[derive(Debug, Clone)]
pub struct Check {
    pub(crate) result: HandCheck,
    pub(crate) inputs: Vec<(String, f64)>,
    pub(crate) outline: Option<Outline>,
    pub(crate) worked: Worked,
    pub(crate) judged: &'static Demand,
    /// Its value at the required time, which the member's formulas were given.
    pub(crate) demand: f64,
    pub(crate) exposure: Exposure,
    pub(crate) history: Solution,
    /// When the demand stops growing, or else when it was last seen.
    pub(crate) harmed_until_min: f64,
    /// Which values the material's parameters have, as a sentence.
    pub(crate) parameters: &'static str,
    /// The value that each of the material's distributions was given.
    pub(crate) medians: Vec<(String, f64)>,
}

/// The study's times, and after them those that a standard fire is followed further for.
pub fn standard_times_s(grid_s: &[f64]) -> Vec<f64> {
    let mut times_s = grid_s.to_vec();
    while let Some(&last_s) = times_s.last().filter(|&&last_s| last_s < STANDARD_FIRE_S) {
        times_s.push((last_s + FURTHER_STEP_S).min(STANDARD_FIRE_S));
    }
    times_s
}

impl Subject<'_> {
    /// What a fire gives to a surface with every input of `[flux]` at its mean.
    pub fn expose(&self, signal: &Signal) -> Exposure {
        self.surfaces.central().expose(signal)
    }

    /// The median after the update of a variable that the check can move: any of a law that is not
    /// in the exposure already, and a solver's model factor.
    fn updated_median(&self, name: &str) -> Option<f64> {
        let is_in_exposure = [Parameter::Convection, Parameter::Emissivity].map(Parameter::name);
        let can_move = match self.law {
            Some(_) => !is_in_exposure.contains(&name) && name != Parameter::Scatter.name(),
            None => name == Parameter::Factor.name(),
        };
        let values = self.updated?.column(name).filter(|_| can_move)?;
        Some(percentile(&sorted(values), 0.5))
    }

    fn medians(&self) -> Vec<(String, f64)> {
        let mut medians = Vec::new();
        for variable in self.material.variables() {
            if variable.input.fixed().is_none() {
                let median = self.updated_median(&variable.name);
                medians.push((variable.name, median.unwrap_or(variable.input.median())));
            }
        }
        medians
    }

    /// The history with the material's parameters at their medians, after any update.
    fn history(&self, fire: &Candidate) -> Solution {
        let central = |material: &dyn Material| {
            material.central(&[&fire.exposure], fire.is_standard).remove(0)
        };
        if let Some(law) = self.law {
            let mut law = law.clone();
            for parameter in Parameter::ALL {
                if let Some(median) = self.updated_median(parameter.name()) {
                    law = law.with(parameter, Input::Fixed(median));
                }
            }
            return central(&law);
        }
        let mut history = central(self.material);
        let name = Parameter::Factor.name();
        let stated = self.material.variables().into_iter().find(|variable| variable.name == name);
        if let Some((stated, median)) = stated.zip(self.updated_median(name)) {
            let change = (median / stated.input.median()) as f32;
            history
                .demand
                .iter_mut()
                .chain(&mut history.companion)
                .for_each(|depth| *depth *= change);
        }
        history
    }

    /// The demand that the member is judged with.
    fn judged_demand(&self, fire: &Candidate, history: &Solution) -> f64 {
        match self.required_min {
            Some(minutes) => interpolate(&fire.exposure.time_s, &history.demand, 60.0 * minutes),
            None => history.demand.last().map_or(0.0, |&last| f64::from(last)),
        }
    }

    fn parameters(&self) -> &'static str {
        match (self.updated, self.law) {
            (None, _) => "The material's inputs are at their medians.",
            (Some(_), Some(_)) => {
                "The charring model's parameters are at their medians after the update."
            }
            (Some(_), None) => {
                "The material's inputs are at their medians as stated, but for any model factor, \
                 which is at its median after the update."
            }
        }
    }

    fn work(&self, fire: Candidate, history: Solution) -> Check {
        /// The harm has ended once the demand is this share of its last value.
        const NEARLY_ALL: f64 = 0.9999;
        let member =
            structure::MeanMember::new(self.demand, self.calculation.clone(), self.problem);
        let time_s = &fire.exposure.time_s;
        let last_s = time_s[time_s.len() - 1];
        let demand = self.judged_demand(&fire, &history);
        let judged_s = self.required_min.map_or(last_s, |minutes| 60.0 * minutes);
        let worked = member.at(demand);
        let critical_demand = member.critical_demand();
        let reached = |level: f64| reaching(time_s, &history.demand, level);
        let failure_s = critical_demand
            .and_then(reached)
            .into_iter()
            .chain(history.exhausted_s)
            .reduce(f64::min);
        let last_demand = history.demand.last().map_or(0.0, |&last| f64::from(last));
        let harmed_until_min = reached(NEARLY_ALL * last_demand).unwrap_or(last_s) / 60.0;
        let is_over = history.is_over && fire.is_over;
        let mut result = HandCheck {
            fire: fire.description,
            time_min: self.required_min.unwrap_or(harmed_until_min.ceil()),
            has_failed: failure_s.is_some_and(|at_s| at_s <= judged_s),
            critical_demand,
            failure_time_min: failure_s.map(|at_s| at_s / 60.0),
            followed_min: last_s / 60.0,
            outlasts_fire: is_over && failure_s.is_none(),
            ..section_of(&worked)
        };
        let judged = self.material.demand();
        result.demands.set(judged, Some(demand));
        if let Some(part) = judged.part {
            result.demands.set(part, Some(interpolate(time_s, &history.companion, judged_s)));
        }
        Check {
            result,
            inputs: member.inputs().iter().map(|&(name, mean)| (name.to_owned(), mean)).collect(),
            outline: member.outline().cloned(),
            worked,
            judged,
            demand,
            exposure: fire.exposure,
            history,
            harmed_until_min,
            parameters: self.parameters(),
            medians: self.medians(),
        }
    }

    /// In that of `fires` whose demand is the median by weight.
    pub fn check(&self, mut fires: Vec<Candidate>) -> Option<Check> {
        if fires.is_empty() {
            return None;
        }
        let mut histories: Vec<Solution> = fires.iter().map(|fire| self.history(fire)).collect();
        let demand = |place: usize| self.judged_demand(&fires[place], &histories[place]);
        let mut ordered: Vec<(usize, f64)> =
            fires.iter().map(|fire| fire.weight).enumerate().collect();
        ordered.sort_by(|(a, _), (b, _)| demand(*a).total_cmp(&demand(*b)));
        let middle = weighted::percentile(&ordered, 0.5);
        Some(self.work(fires.swap_remove(middle), histories.swap_remove(middle)))
    }
}

/// What is left of the section, and how much of it is used.
fn section_of(worked: &Worked) -> HandCheck {
    let mut result = HandCheck { utilisation: worked.utilisation, ..HandCheck::default() };
    result.demands.set(EFFECTIVE_DEPTH, worked.lost_mm);
    match &worked.residual {
        Some(Outline::Rectangle { width_mm, depth_mm, .. }) => {
            result.residual_width_mm = Some(*width_mm);
            result.residual_depth_mm = Some(*depth_mm);
        }
        Some(Outline::Panel(layers)) => {
            result.residual_layers_mm = layers.iter().map(|layer| layer.thickness_mm).collect();
        }
        None => {}
    }
    result
}

fn as_hand_check(code: &CodeCheck) -> HandCheck {
    let mut result = HandCheck {
        fire: "the standard fire of ISO 834".into(),
        time_min: code.result.rating_min,
        has_failed: !code.result.passes,
        critical_demand: code.critical_demand,
        failure_time_min: code.result.failure_time_min,
        followed_min: code.followed_s / 60.0,
        ..section_of(&code.worked)
    };
    result.demands.set(code.demand, Some(code.at_rating));
    result
}

impl Check {
    /// With the code's check in the same form, under `eurocode`.
    pub fn summary(&self, code: Option<&CodeCheck>) -> HandCheck {
        let eurocode = code.map(|code| Box::new(as_hand_check(code)));
        HandCheck { eurocode, ..self.result.clone() }
    }
}
