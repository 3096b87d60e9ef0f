//! A distribution as a study states it: a family, truncated, with an atom at zero.

use crate::normal;
use crate::shape::{InvalidDistribution, Shape, require, score_tails};

/// The distribution of one variable.
#[derive(Debug, Clone)]
pub struct Distribution {
    shape: Shape,
    lower: f64,
    upper: f64,
    /// The shape's probability under `lower`, over `upper`, and between them.
    cut_below: f64,
    cut_above: f64,
    kept: f64,
    zero_probability: f64,
    /// The probability of a negative value, which is where the atom at zero starts.
    negative: f64,
}

impl From<Shape> for Distribution {
    fn from(shape: Shape) -> Self {
        Self {
            shape,
            lower: f64::NEG_INFINITY,
            upper: f64::INFINITY,
            cut_below: 0.0,
            cut_above: 0.0,
            kept: 1.0,
            zero_probability: 0.0,
            negative: 0.0,
        }
    }
}

impl Distribution {
    /// `shape` conditioned on lying between `lower` and `upper` (either may be infinite), and
    /// replaced by zero with `zero_probability`.
    pub fn new(
        shape: Shape,
        lower: f64,
        upper: f64,
        zero_probability: f64,
    ) -> Result<Self, InvalidDistribution> {
        require(lower < upper, || format!("`lower` ({lower}) must be below `upper` ({upper})"))?;
        require((0.0..=1.0).contains(&zero_probability), || {
            format!("`zero_probability` ({zero_probability}) must lie between 0 and 1")
        })?;
        let (low, high) = (shape.tails(lower.next_down()), shape.tails(upper));
        let kept = if low.0 < 0.5 { high.0 - low.0 } else { low.1 - high.1 };
        require(kept > 1e-12, || {
            "`lower` and `upper` cut away the whole distribution; widen them".into()
        })?;
        let mut whole =
            Self { lower, upper, cut_below: low.0, cut_above: high.1, kept, ..shape.into() };
        whole.negative = whole.cdf(-f64::MIN_POSITIVE) * (1.0 - zero_probability);
        whole.zero_probability = zero_probability;
        Ok(whole)
    }

    /// The probability of being at most `x`.
    pub fn cdf(&self, x: f64) -> f64 {
        let (below, above) = self.shape.tails(x);
        let inside = match self.cut_below < 0.5 {
            true => (below - self.cut_below) / self.kept,
            false => 1.0 - (above - self.cut_above) / self.kept,
        };
        let atom = if x >= 0.0 { self.zero_probability } else { 0.0 };
        inside.clamp(0.0, 1.0) * (1.0 - self.zero_probability) + atom
    }

    /// The value below which the probability is `p`.
    pub fn quantile(&self, p: f64) -> f64 {
        self.at_tails(p, 1.0 - p)
    }

    /// The value at the same probability as the standard normal score `z`, accurate in both tails.
    pub fn at_score(&self, z: f64) -> f64 {
        if self.cut_below == 0.0 && self.cut_above == 0.0 && self.zero_probability == 0.0 {
            return self.shape.at_score(z);
        }
        let (below, above) = score_tails(z);
        self.at_tails(below, above)
    }

    fn at_tails(&self, below: f64, above: f64) -> f64 {
        let present = 1.0 - self.zero_probability;
        let (below, above) = if below < self.negative {
            (below / present, 1.0 - below / present)
        } else if self.zero_probability == 0.0 {
            (below, above)
        } else if above >= present - self.negative {
            return 0.0;
        } else {
            (1.0 - above / present, above / present)
        };
        let value = self
            .shape
            .at_tails(self.cut_below + below * self.kept, self.cut_above + above * self.kept);
        value.clamp(self.lower, self.upper)
    }

    /// Values with weights that sum to 1, for averaging over this distribution to ±6 sd.
    pub(crate) fn quadrature(&self, step: f64) -> Vec<(f64, f64)> {
        const MOST_VALUES: usize = 200;
        let mut nodes: Vec<(f64, f64)> = match self.shape.values() {
            Some(values) => {
                let inside = |value: &f64| (self.lower..=self.upper).contains(value);
                let kept: Vec<f64> = values.iter().copied().filter(inside).collect();
                let node = |run: &[f64]| (crate::mean(run), run.len() as f64 / kept.len() as f64);
                kept.chunks(kept.len().div_ceil(MOST_VALUES)).map(node).collect()
            }
            None => {
                let present = Self { zero_probability: 0.0, negative: 0.0, ..self.clone() };
                let scores = normal::quadrature(step, 6.0);
                scores.into_iter().map(|(z, weight)| (present.at_score(z), weight)).collect()
            }
        };
        if self.zero_probability > 0.0 {
            nodes.iter_mut().for_each(|node| node.1 *= 1.0 - self.zero_probability);
            nodes.push((0.0, self.zero_probability));
        }
        nodes
    }
}
