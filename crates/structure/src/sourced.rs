//! A value that a name fills in, with its source.

use charfront_stats::text::digits;

/// A value that a name stands for.
#[derive(Debug, Clone, PartialEq)]
pub struct Sourced {
    /// In TOML, as a study would give it.
    pub value: String,
    pub source: String,
}

impl Sourced {
    pub fn new(value: impl Into<String>, source: impl Into<String>) -> Self {
        Self { value: value.into(), source: source.into() }
    }

    pub fn number(value: f64, source: impl Into<String>) -> Self {
        Self::new(written(value), source)
    }

    pub fn lognormal(mean: f64, cov: f64, source: impl Into<String>) -> Self {
        let (mean, cov) = (written(mean), written(cov));
        Self::new(format!(r#"{{ dist = "lognormal", mean = {mean}, cov = {cov} }}"#), source)
    }

    /// A lognormal distribution that has `value` at a `fractile`.
    pub fn lognormal_at(value: f64, fractile: f64, cov: f64, source: impl Into<String>) -> Self {
        let (value, cov) = (written(value), written(cov));
        let keys = format!("value = {value}, fractile = {fractile}, cov = {cov}");
        Self::new(format!(r#"{{ dist = "lognormal", {keys} }}"#), source)
    }

    /// The error of a member's equations, which differs from one member to the next.
    pub fn model_factor(source: &str) -> Self {
        Self::new(r#"{ dist = "lognormal", mean = 1, cov = 0.1, epistemic = false }"#, source)
    }
}

/// With few enough digits to read, and enough to change no result.
fn written(value: f64) -> String {
    digits(value, 6)
}
