//! A physical input: a number or a distribution, inside its physical range.

use crate::{Distribution, Stream};

/// Why a value varies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Uncertainty {
    /// It differs from one fire or member to the next, so it is averaged over.
    Aleatory,
    /// It has one value that nobody knows, so it widens the band around the result.
    Epistemic,
}

/// The values that a quantity can physically take, ends included.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub min: f64,
    pub max: f64,
}

impl Bounds {
    pub const ANY: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);

    pub const fn new(min: f64, max: f64) -> Self {
        Self { min, max }
    }

    pub fn contains(self, value: f64) -> bool {
        (self.min..=self.max).contains(&value)
    }

    fn clip(self, value: f64) -> f64 {
        value.clamp(self.min, self.max)
    }
}

/// A number or a distribution. Every value that it yields is clipped to its bounds.
#[derive(Debug, Clone)]
pub enum Input {
    Fixed(f64),
    Random { distribution: Distribution, uncertainty: Uncertainty, bounds: Bounds },
}

impl Input {
    pub fn aleatory(distribution: impl Into<Distribution>) -> Self {
        let (distribution, uncertainty) = (distribution.into(), Uncertainty::Aleatory);
        Self::Random { distribution, uncertainty, bounds: Bounds::ANY }
    }

    pub fn epistemic(distribution: impl Into<Distribution>) -> Self {
        let (distribution, uncertainty) = (distribution.into(), Uncertainty::Epistemic);
        Self::Random { distribution, uncertainty, bounds: Bounds::ANY }
    }

    pub fn is_aleatory(&self) -> bool {
        matches!(self, Self::Random { uncertainty: Uncertainty::Aleatory, .. })
    }

    pub fn is_epistemic(&self) -> bool {
        matches!(self, Self::Random { uncertainty: Uncertainty::Epistemic, .. })
    }

    /// The value, if it does not vary.
    pub fn fixed(&self) -> Option<f64> {
        if let Self::Fixed(value) = self { Some(*value) } else { None }
    }

    fn pick(&self, from: impl FnOnce(&Distribution) -> f64) -> f64 {
        match self {
            Self::Fixed(value) => *value,
            Self::Random { distribution, bounds, .. } => bounds.clip(from(distribution)),
        }
    }

    /// Draw number `index` of `stream`.
    pub fn draw(&self, stream: Stream, index: usize) -> f64 {
        self.pick(|distribution| distribution.quantile(stream.uniform(index)))
    }

    /// The value at the standard normal score `z`.
    pub fn at_score(&self, z: f64) -> f64 {
        self.pick(|distribution| distribution.at_score(z))
    }

    pub fn median(&self) -> f64 {
        self.at_score(0.0)
    }

    pub fn mean(&self) -> f64 {
        self.quadrature(0.25).iter().map(|(value, weight)| value * weight).sum()
    }

    /// Values with weights that sum to 1, for averaging over this input. They lie `step` apart
    /// in normal score.
    pub fn quadrature(&self, step: f64) -> Vec<(f64, f64)> {
        match self {
            Self::Fixed(value) => vec![(*value, 1.0)],
            Self::Random { distribution, bounds, .. } => distribution
                .quadrature(step)
                .into_iter()
                .map(|(x, w)| (bounds.clip(x), w))
                .collect(),
        }
    }

    /// The probabilities of lying under the bounds and of not lying over them.
    fn inside(&self) -> (f64, f64) {
        match self {
            Self::Fixed(_) => (0.0, 1.0),
            Self::Random { distribution, bounds, .. } => {
                (distribution.cdf(bounds.min.next_down()), distribution.cdf(bounds.max))
            }
        }
    }

    /// The probability that a value has to be clipped.
    fn clipped_share(&self) -> f64 {
        let (from, to) = self.inside();
        from + (1.0 - to)
    }

    /// A warning that counts the clipped values among the first `count` draws, if there are any.
    pub fn clipping_warning(&self, name: &str, stream: Stream, count: usize) -> Option<String> {
        let Self::Random { bounds, .. } = self else { return None };
        let (from, to) = self.inside();
        if to - from == 1.0 {
            return None;
        }
        let clipped = (0..count).filter(|&i| !(from..=to).contains(&stream.uniform(i))).count();
        (clipped > 0).then(|| {
            format!(
                "{clipped} of {count} draws of `{name}` fell outside its physical range ({} to \
                 {}) and were clipped to it.",
                bounds.min, bounds.max
            )
        })
    }

    /// The same warning for an input that is integrated over, once over 1 in 10,000 is clipped.
    pub fn clipped_share_warning(&self, name: &str) -> Option<String> {
        let share = self.clipped_share();
        (share > 1e-4).then(|| {
            let share = crate::text::percent(share);
            format!("{share} of `{name}` lies outside its physical range and was clipped to it.")
        })
    }
}
