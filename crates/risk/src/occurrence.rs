//! How often a fire as severe as the study's happens (Hietaniemi 2005, section 3.2).

use charfront_stats::{Input, Stream};

/// How long the member has to stand for a fire to count as survived.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Horizon {
    WholeFire,
    RequiredTime,
}

#[derive(Debug, Clone)]
pub struct Occurrence {
    /// Named factors whose product is the number of severe fires per year.
    pub factors: Vec<(&'static str, Input)>,
    pub lifetime_years: f64,
    /// The tolerable probability of failure in that lifetime.
    pub target: f64,
    pub horizon: Horizon,
}

impl Occurrence {
    /// Severe fires per year in epistemic draw `index`. An aleatory factor counts by its mean.
    pub fn fires_per_year(&self, root: Stream, index: usize) -> f64 {
        let value = |(name, input): &(&str, Input)| match input.is_epistemic() {
            true => input.draw(root.named("occurrence").named(name), index),
            false => input.mean(),
        };
        self.factors.iter().map(value).product()
    }

    /// The probability of at least one failure in `years`, when fires are a Poisson process.
    pub fn probability_within(years: f64, fires_per_year: f64, failure_per_fire: f64) -> f64 {
        -(-years * fires_per_year * failure_per_fire).exp_m1()
    }
}
