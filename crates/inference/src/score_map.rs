//! The coordinate in which the sampler moves one parameter.
//!
//! Tests fix a product of parameters. In normal scores that is a thin, curved ridge, along which
//! a sampler crawls; in logarithms it is nearly straight.

use charfront_stats::root::interpolate;

/// A piecewise linear, strictly rising map from normal score to roughly the value's logarithm.
pub(crate) struct ScoreMap {
    scores: Vec<f64>,
    places: Vec<f64>,
}

impl ScoreMap {
    /// `value` rises with the score, and is not negative.
    pub(crate) fn new(value: impl Fn(f64) -> f64) -> Self {
        let scores: Vec<f64> = (-120..=120).map(|i| f64::from(i) / 10.0).collect();
        let logarithm =
            |score: f64| (value(score.clamp(-8.0, 8.0)) + 0.02 * value(1.0) + 1e-9).ln();
        // The linear part keeps it rising where the value is level.
        let slope = 0.03 * (logarithm(1.0) - logarithm(-1.0)).max(1e-3);
        Self {
            places: scores.iter().map(|&score| logarithm(score) + slope * score).collect(),
            scores,
        }
    }

    pub(crate) fn place(&self, score: f64) -> f64 {
        interpolate(&self.scores, &self.places, score)
    }

    /// The score at a place, and the logarithm of the prior's density there.
    pub(crate) fn score(&self, place: f64) -> (f64, f64) {
        match self.places.partition_point(|&node| node <= place) {
            i if i == 0 || i == self.places.len() => (0.0, f64::NEG_INFINITY),
            i => {
                let slope =
                    (self.scores[i] - self.scores[i - 1]) / (self.places[i] - self.places[i - 1]);
                let score = self.scores[i - 1] + slope * (place - self.places[i - 1]);
                (score, slope.ln() - 0.5 * score * score)
            }
        }
    }
}
