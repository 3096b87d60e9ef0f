//! The contents of `summary.json`. Every field's name is a promise; see docs/tables.md.

use std::collections::BTreeMap;

use charfront_inference::Diagnostics;
use charfront_risk::{Solution, TotalRisk};
use charfront_stats::Summary as Spread;
use charfront_stats::sensitivity::Influence;
use charfront_structure::{PartialFactors, Reliability};
use serde::{Deserialize, Serialize};

pub const FORMAT: u32 = 1;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Summary {
    pub format: u32,
    pub title: String,
    pub seed: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub required_time_min: Option<f64>,
    #[serde(flatten)]
    pub prior: Outcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fragility: Option<Fits>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub charring_models: Vec<ModelDepth>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub posterior: Option<Posterior>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub alternatives: Vec<Ranked>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sweep: Option<Sweep>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub limit_states: BTreeMap<String, Reliability>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub partial_factors: Vec<PartialFactors>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub situations: Option<TotalRisk>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub network: Option<Solution>,
    pub warnings: Vec<String>,
}

impl Summary {
    /// The results after the update, if there is one.
    pub fn latest(&self) -> &Outcome {
        self.posterior.as_ref().map_or(&self.prior, |posterior| &posterior.outcome)
    }
}

/// The results for one set of epistemic draws, at the required time.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Outcome {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub char_depth_mm: Option<Spread>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure_probability: Option<Band>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reliability_index: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_averaged_probability: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_to_tolerable_min: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub judged: Option<Judged>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub risk: Option<Risk>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub fires: Vec<FireShare>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub worst_fires: Vec<WorstFire>,
    #[serde(skip_serializing_if = "Sensitivity::is_empty")]
    pub sensitivity: Sensitivity,
}

/// A probability over the epistemic draws.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Band {
    pub mean: f64,
    pub p05: f64,
    pub p50: f64,
    pub p95: f64,
    /// The sampling error of the mean.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub standard_error: Option<f64>,
}

impl Band {
    pub fn of(draws: &[f64]) -> Self {
        let Spread { mean, p05, p50, p95, .. } = Spread::of(draws);
        Self { mean, p05, p50, p95, standard_error: None }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Pass,
    Fail,
}

impl Verdict {
    pub fn word(self) -> &'static str {
        if self == Self::Pass { "pass" } else { "fail" }
    }
}

/// Which probability a verdict is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Quantity {
    FailureProbability,
    ProbabilityWithIntervention,
    LifetimeProbability,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Judged {
    pub quantity: Quantity,
    /// None for the whole fire.
    pub time_min: Option<f64>,
    pub mean: f64,
    pub percentile: f64,
    /// At that percentile.
    pub value: f64,
    pub limit: f64,
    pub is_lower_bound: bool,
}

impl Judged {
    pub fn verdict(&self) -> Verdict {
        if self.value <= self.limit && !self.is_lower_bound { Verdict::Pass } else { Verdict::Fail }
    }
}

/// The failure probability with what may put the fire out, and how often the fire happens.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Risk {
    pub fires_per_year: Option<f64>,
    pub lifetime_years: Option<f64>,
    pub fires_still_charring: usize,
    pub horizons: Vec<HorizonRisk>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct HorizonRisk {
    /// None for the whole fire.
    pub time_min: Option<f64>,
    /// The mean probability per fire in each period.
    pub periods: BTreeMap<String, f64>,
    pub per_fire: Band,
    pub annual: Option<Band>,
    pub lifetime: Option<Band>,
    /// Of the mean lifetime probability, and of its 95th and 5th percentiles.
    pub reliability_index: Option<f64>,
    pub reliability_index_p05: Option<f64>,
    pub reliability_index_p95: Option<f64>,
    pub is_lower_bound: bool,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct FireShare {
    pub name: String,
    pub weight: f64,
    /// Given this fire.
    pub failure_probability: f64,
    /// Of the whole failure probability.
    pub share: f64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct WorstFire {
    pub scenario: usize,
    pub fire: String,
    pub failure_probability: f64,
    pub mean_char_depth_mm: f64,
    pub inputs: BTreeMap<String, f64>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Sensitivity {
    /// Shares of its variance over the epistemic draws.
    pub failure_probability: Vec<Influence>,
    /// Shares of the variance of its mean between scenarios.
    pub char_depth: Vec<Influence>,
}

impl Sensitivity {
    fn is_empty(&self) -> bool {
        self.failure_probability.is_empty() && self.char_depth.is_empty()
    }
}

/// The critical depth's distribution, as fitted; none if the curve is a step or never rises.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Fits {
    pub normal: Option<FitMoments>,
    pub lognormal: Option<FitMoments>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct FitMoments {
    pub mean_mm: f64,
    pub sd_mm: f64,
    pub median_mm: f64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct ModelDepth {
    pub model: String,
    pub char_depth_mm: f64,
    pub basis: String,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Posterior {
    #[serde(flatten)]
    pub outcome: Outcome,
    pub method: String,
    pub tests: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scatter: Option<Spread>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub effective_sample_size: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub diagnostics: Option<Diagnostics>,
    /// The fragility at each test's depth.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub evidence: Vec<f64>,
}

/// One design among the alternatives; after the update, if there is one.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Ranked {
    pub rank: usize,
    pub name: String,
    pub verdict: Verdict,
    pub judged: Judged,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub judged_before_update: Option<Judged>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub risk: Option<Risk>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Sweep {
    pub key: String,
    pub first_passing: Option<f64>,
    pub points: Vec<SweepPoint>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct SweepPoint {
    pub value: f64,
    pub verdict: Verdict,
    pub judged: Judged,
}
