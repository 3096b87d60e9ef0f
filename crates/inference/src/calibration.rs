//! The posterior of a charring law's parameters and scatter, and what a user should know about it.
//!
//! ln(measured depth) is normal about the law's ln depth, with the variance of the scatter plus
//! that of any wood that was not measured.

use charfront_stats::text::{percent, short};
use charfront_stats::{Statistics, Stream, Warning, mean, normal};
use charfront_timber::{Inputs, Parameter, Values};
use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use crate::likelihood::{Predictor, Test};
use crate::score_map::ScoreMap;
use crate::smc;

/// The scale of the scatter's half-normal prior.
const SCATTER_SCALE: f64 = 0.25;
/// Real specimens of timber differ by more than this in ln depth.
const LEAST_REAL_SCATTER: f64 = 0.03;
const FEWEST_PARTICLES: usize = 2000;
/// Draws that the bands of the tests are taken from.
const BAND_DRAWS: usize = 512;

#[derive(Debug, Clone, thiserror::Error)]
#[error("{0}")]
pub struct Unexplained(String);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ParameterShift {
    pub name: String,
    pub prior: Statistics,
    pub posterior: Statistics,
}

/// A test beside the depths predicted for it, in mm.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Prediction {
    pub test: String,
    pub measured_mm: f64,
    pub prior: Statistics,
    pub posterior: Statistics,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Diagnostics {
    pub particles: usize,
    pub effective_sample_size: f64,
    pub tempering_stages: usize,
    pub acceptance_rate: f64,
    /// The scatter comes last.
    pub parameters: Vec<ParameterShift>,
    pub tests: Vec<Prediction>,
}

pub struct Calibration<'a> {
    pub inputs: &'a Inputs,
    pub tests: &'a [Test],
    pub predictor: &'a Predictor,
}

/// Draws, diagnostics and warnings.
type Calibrated = (Vec<Values>, Diagnostics, Vec<Warning>);

fn scatter_at(score: f64) -> f64 {
    -SCATTER_SCALE * normal::quantile(0.5 * normal::cdf(-score))
}

impl Calibration<'_> {
    /// `draws` posterior draws. What tests say nothing about keeps its prior draws.
    pub fn update(&self, root: Stream, draws: usize) -> Result<Calibrated, Unexplained> {
        let Self { inputs, predictor, .. } = self;
        let count = draws.max(FEWEST_PARTICLES);
        let learnt: Vec<Parameter> =
            inputs.epistemic().into_iter().filter(|p| p.is_of_law()).collect();

        let measured: Vec<f64> = self.tests.iter().map(|test| test.char_depth_mm.ln()).collect();
        let at = |mut values: Values, point: &DVector<f64>| {
            learnt.iter().zip(point).for_each(|(&p, &score)| values[p] = inputs[p].at_score(score));
            values[Parameter::Scatter] = scatter_at(point[learnt.len()]).max(1e-4);
            values
        };
        let prior: Vec<Values> = (0..count).map(|k| inputs.draw(root, k)).collect();
        let likelihood = |points: &[DVector<f64>]| {
            let trial: Vec<Values> = points.iter().map(|point| at(prior[0], point)).collect();
            predictor.map(&trial, |predicted| log_likelihood(predicted, &measured))
        };
        let prior_bands =
            predictor.map(&prior[..BAND_DRAWS], |predicted| predicted.collect::<Vec<_>>());
        let chart = |&p: &Parameter| ScoreMap::new(|score| inputs[p].at_score(score));
        let maps: Vec<ScoreMap> =
            learnt.iter().map(chart).chain([ScoreMap::new(scatter_at)]).collect();
        let particles = smc::sample(&maps, count, &likelihood, root.named("update"))
            .ok_or_else(|| self.unexplained(&prior_bands))?;
        let mut posterior: Vec<Values> =
            prior.iter().zip(&particles.points).map(|(v, point)| at(*v, point)).collect();
        let bands =
            predictor.map(&posterior[..BAND_DRAWS], |predicted| predicted.collect::<Vec<_>>());

        let summary = |of: &[Values], p: Parameter| {
            Statistics::of(&of.iter().map(|v| v[p]).collect::<Vec<_>>())
        };
        let shift = |p: Parameter, prior| ParameterShift {
            name: p.name().into(),
            prior,
            posterior: summary(&posterior, p),
        };
        let half_normal =
            (0..1000).map(|i| scatter_at(normal::quantile((f64::from(i) + 0.5) / 1000.0)));
        let scatter = shift(Parameter::Scatter, Statistics::of(&half_normal.collect::<Vec<_>>()));
        let prediction = |(i, test): (usize, &Test)| Prediction {
            test: test.label.clone(),
            measured_mm: test.char_depth_mm,
            prior: band(&prior_bands, i),
            posterior: band(&bands, i),
        };
        let diagnostics = Diagnostics {
            particles: count,
            effective_sample_size: particles.effective_size.round(),
            tempering_stages: particles.stages,
            acceptance_rate: particles.acceptance,
            parameters: learnt
                .iter()
                .map(|&p| shift(p, summary(&prior, p)))
                .chain([scatter])
                .collect(),
            tests: self.tests.iter().enumerate().map(prediction).collect(),
        };
        let mut warnings = self.misfits(&bands, &diagnostics);
        for (axis, shift) in diagnostics.parameters.iter().enumerate() {
            let score = mean(&particles.points.iter().map(|point| point[axis]).collect::<Vec<_>>());
            // A small scatter is no conflict with the prior, only good tests.
            let is_far = if axis == learnt.len() {
                shift.posterior.mean > 1.6 * SCATTER_SCALE
            } else {
                score.abs() > 3.0
            };
            if is_far {
                warnings.push(Warning::new(
                    format!("prior-conflict {}", shift.name),
                    format!(
                        "The prior cannot explain the tests: they take `{}` to {}, while its prior \
                     lies within {} to {}. Check the tests' units and exposures, or widen the \
                     prior.",
                        shift.name,
                        short(shift.posterior.mean),
                        short(shift.prior.p05),
                        short(shift.prior.p95)
                    ),
                ));
            }
        }
        warnings.extend(self.cautions(&diagnostics));
        posterior.truncate(draws);
        Ok((posterior, diagnostics, warnings))
    }

    /// About what the tests cannot have taught.
    fn cautions(&self, diagnostics: &Diagnostics) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if diagnostics.parameters.len() == 1 {
            warnings.push(Warning::new(
                "nothing-to-learn",
                "The charring model has no epistemic parameter, so the tests only set the \
                 scatter. Give it an epistemic `model_factor`.",
            ));
        }
        let scatter = diagnostics.parameters.last().map_or(1.0, |scatter| scatter.posterior.p50);
        if scatter < LEAST_REAL_SCATTER {
            warnings.push(Warning::new("tests-too-alike", format!(
                "The tests scatter by only about {}, where the published ones do by 15 %. If they \
                 are rounded, averaged or cut from one board, the band after the update is too \
                 narrow.",
                percent(scatter)
            )));
        }
        if let Some(factor) = self.inputs[Parameter::Factor].fixed().filter(|&factor| factor != 1.0)
        {
            warnings.push(Warning::new("factor-is-no-margin", format!(
                "The update fits the model with its `model_factor` of {factor} to the tests, so \
                 that factor is no margin of safety afterwards."
            )));
        }
        warnings
    }

    fn unexplained(&self, prior_bands: &[Vec<(f64, f64)>]) -> Unexplained {
        let never = |i: &usize| prior_bands.iter().all(|draw| !draw[*i].0.is_finite());
        Unexplained(match (0..self.tests.len()).find(never) {
            Some(i) => format!(
                "the charring model gives no char at all for {}, where {} mm was measured; lower \
                 the model's threshold, cut-off or protection, or leave that test out",
                self.tests[i].label, self.tests[i].char_depth_mm
            ),
            None => "no values of the charring model's parameters explain the tests; check their \
                     units, or widen the priors"
                .into(),
        })
    }

    fn misfits(&self, bands: &[Vec<(f64, f64)>], diagnostics: &Diagnostics) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if diagnostics.effective_sample_size < 0.4 * diagnostics.particles as f64 {
            warnings.push(Warning::new(
                "sampler-not-mixed",
                format!(
                    "The sampler has not mixed: its {} particles are worth about {} independent \
                 draws. Fix parameters that the tests cannot tell apart, or compare with another \
                 `seed`.",
                    diagnostics.particles, diagnostics.effective_sample_size
                ),
            ));
        }
        // About one set of good tests in ten has a warning, however many tests there are.
        let rare = (0.05 / self.tests.len() as f64).min(0.01);
        for (i, prediction) in diagnostics.tests.iter().enumerate() {
            let below = share_below(bands, i, prediction.measured_mm.ln());
            if below.min(1.0 - below) < rare {
                warnings.push(Warning::new(
                    format!("outlier {i}"),
                    format!(
                        "The test {} is an outlier: {} mm was measured, and the updated model \
                     predicts {} to {} mm. It was kept; check it.",
                        prediction.test,
                        short(prediction.measured_mm),
                        short(prediction.posterior.p05),
                        short(prediction.posterior.p95)
                    ),
                ));
            }
        }
        let offsets =
            diagnostics.tests.iter().map(|test| (test.measured_mm / test.posterior.p50).ln());
        let offset = mean(&offsets.collect::<Vec<_>>());
        if offset.abs() > 0.1 + 0.3 / (self.tests.len() as f64).sqrt() {
            warnings.push(Warning::new("tests-off-on-average", format!(
                "The prior cannot explain the tests: even after the update they average {} times \
                 the predicted depth. Give the charring model an epistemic `model_factor`.",
                short(offset.exp())
            )));
        }
        warnings
    }
}

fn log_likelihood(predicted: &mut dyn Iterator<Item = (f64, f64)>, measured: &[f64]) -> f64 {
    // Tests often share a variance, and its logarithm is most of the cost.
    let mut known = (1.0, 0.0);
    let term = |((centre, variance), measured): ((f64, f64), &f64)| {
        if variance != known.0 {
            known = (variance, variance.ln());
        }
        -0.5 * ((measured - centre).powi(2) / variance + known.1)
    };
    let sum: f64 = predicted.zip(measured).map(term).sum();
    if sum.is_nan() { f64::NEG_INFINITY } else { sum }
}

fn share_below(draws: &[Vec<(f64, f64)>], test: usize, log_depth: f64) -> f64 {
    let below = |draw: &Vec<(f64, f64)>| {
        normal::cdf((log_depth - draw[test].0) / draw[test].1.sqrt().max(1e-9))
    };
    draws.iter().map(below).sum::<f64>() / draws.len() as f64
}

/// The mixture of the draws' lognormal predictions.
fn band(draws: &[Vec<(f64, f64)>], test: usize) -> Statistics {
    let moment = |power: f64| {
        let each = draws
            .iter()
            .map(|draw| (power * draw[test].0 + 0.5 * power * power * draw[test].1).exp());
        each.sum::<f64>() / draws.len() as f64
    };
    // Bisection on ln depth from -8 to 8, to four digits.
    let quantile = |share: f64| {
        let halve = |at: f64, step: i32| {
            at + 4.0 * 0.5f64.powi(step) * (share - share_below(draws, test, at)).signum()
        };
        (0..17).fold(0.0, halve).exp()
    };
    Statistics::from_quantiles(
        moment(1.0),
        (moment(2.0) - moment(1.0).powi(2)).max(0.0).sqrt(),
        quantile,
    )
}
