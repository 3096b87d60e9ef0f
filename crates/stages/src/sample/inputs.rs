//! The inputs of each scenario, wherever they were drawn: with the fire, its flux or the material.

use charfront_hazard::{Shifts, Surfaces, normal_score};
use charfront_layouts::scenarios::Scenarios;
use charfront_stats::{Input, Stream, normal};
use charfront_study::{Study, StudyFire};

/// An input that the flux stage or the material draws for each scenario.
pub(crate) struct LaterInput {
    /// Such as `flux.emissivity`.
    pub(crate) key: String,
    pub(crate) input: Input,
    stream: Stream,
}

/// What is known of where the fluxes come from.
pub(crate) struct Background<'a> {
    pub(crate) study: &'a Study,
    pub(crate) scenarios: &'a Scenarios,
    /// Whether the study's own stages made them, so that its keys describe them.
    /// False where a table was given in their place.
    pub(crate) computes_fires: bool,
    pub(crate) computes_flux: bool,
    pub(crate) shifts: Shifts,
    pub(crate) root: Stream,
}

impl Background<'_> {
    /// Those that have an effect in fire number `fire`.
    pub(crate) fn later_inputs(&self, fire: usize) -> Vec<LaterInput> {
        let Some(hazard) = &self.study.hazard else { return Vec::new() };
        let is_prescribed = self.computes_fires
            && self.study.fires.get(fire).is_some_and(StudyFire::prescribes_flux);
        let used = hazard.material.needs().flux_keys;
        let mut inputs = Vec::new();
        for (key, input) in self.study.surfaces.inputs() {
            let acts = used.contains(&key) && (key == "model_factor" || !is_prescribed);
            if self.computes_flux && acts && input.is_aleatory() {
                let stream = Surfaces::stream(self.root, key);
                inputs.push(LaterInput {
                    key: format!("flux.{key}"),
                    input: input.clone(),
                    stream,
                });
            }
        }
        for variable in hazard.material.variables() {
            if variable.is_drawn_with_each_fire() {
                let stream = variable.stream(self.root);
                inputs.push(LaterInput { key: variable.key(), input: variable.input, stream });
            }
        }
        inputs
    }

    /// The normal score of each of `inputs` in a scenario.
    pub(crate) fn later_scores(&self, inputs: &[LaterInput], scenario: usize) -> Vec<f64> {
        let (shifted, _) = self.shifts.of(scenario, self.root);
        let score = |input: &LaterInput| match shifted.iter().find(|(key, _)| *key == input.key) {
            Some(&(_, score)) => score,
            None => normal::quantile(input.stream.uniform(scenario)),
        };
        inputs.iter().map(score).collect()
    }

    /// The value of each of `inputs` in a scenario.
    pub(crate) fn later_values(&self, inputs: &[LaterInput], scenario: usize) -> Vec<f64> {
        let scores = inputs.iter().zip(self.later_scores(inputs, scenario));
        scores.map(|(later, score)| later.input.at_score(score)).collect()
    }

    /// The normal score of each input of `fire` in one of its scenarios.
    pub(crate) fn fire_scores(&self, fire: &StudyFire, scenario: usize) -> Vec<f64> {
        let values = self.scenarios.inputs_of(scenario);
        let score = |(key, input): &(String, Input)| {
            values.get(key).map_or(0.0, |&value| normal_score(input, value))
        };
        fire.inputs.iter().map(score).collect()
    }
}
