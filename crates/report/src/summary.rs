//! The contents of `summary.json`. Every field's name is a promise; see docs/tables.md.

use std::collections::BTreeMap;

use charfront_catalogue::{ByDemand, MATERIALS, demand_by_name};
pub use charfront_hazard::{
    Band, Condition, Demand, Doubt, Equivalence, Judged, Quantity, Verdict,
};
use charfront_inference::Diagnostics;
pub use charfront_risk::{AnyMember, Burnout, HorizonRisk, Ranked, Risk, Sweep, SweepPoint};
use charfront_risk::{Strategies, TotalRisk};
use charfront_stats::Statistics as Spread;
use charfront_stats::sensitivity::Influence;
pub use charfront_structure::CodeResult;
use charfront_structure::{PartialFactors, Reliability};
pub use charfront_timber::ModelDepth;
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duration_min: Option<f64>,
    /// The fires, models and tests behind the answer, as a sentence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rests_on: Option<String>,
    /// What the verdict leaves to the engineer, each in a few words.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub not_judged: Vec<String>,
    /// What the fires do to the member, if the study has either.
    #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "demand_by_name")]
    pub demand: Option<&'static Demand>,
    /// The answer that counts: after the update, if there is one.
    #[serde(rename = "final")]
    pub last: Outcome,
    #[serde(flatten)]
    pub prior: Outcome,
    /// In the order of the study. The outcomes above are then those of the worst member.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub members: Vec<MemberSummary>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deciding_member: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub any_member: Option<AnyMember>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code_check: Option<CodeResult>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_equivalence_min: Option<Equivalence>,
    /// Of protection that was given by its rating.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub protection_thickness_mm: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub critical_temperature_c: Option<CriticalTemperatureFit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exposed_timber: Option<TimberChar>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub burnout: Option<Burnout>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fragility: Option<Fits>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hand_check: Option<HandCheck>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub charring_models: Vec<ModelDepth>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub posterior: Option<Posterior>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub alternatives: Vec<Ranked>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sweep: Option<Sweep>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chosen_design: Option<ChosenDesign>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub limit_states: BTreeMap<String, Reliability>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub partial_factors: Vec<PartialFactors>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub situations: Option<TotalRisk>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub network: Option<Strategies>,
    /// For each file of a fire, the columns that were read.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub columns_read: Vec<String>,
    pub warnings: Vec<String>,
}

impl Summary {
    /// A study without a demand has no figures of one, so any will do for their labels.
    pub(crate) fn plotted_demand(&self) -> &'static Demand {
        self.demand.unwrap_or(MATERIALS[0].demand())
    }

    /// The results after the update, if there is one.
    pub fn latest(&self) -> &Outcome {
        self.posterior.as_ref().map_or(&self.prior, |posterior| &posterior.outcome)
    }
}

/// Of the alternatives or the swept designs, the one to go on with.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct ChosenDesign {
    pub name: String,
    /// False where designs are only ranked by their rating.
    pub passes: bool,
    /// Those of `charfront run` that give it a report of its own, quoted for a shell.
    pub flags: String,
}

/// One member of a storey.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct MemberSummary {
    pub name: String,
    pub model: String,
    /// None for the whole fire.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub required_time_min: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "demand_by_name")]
    pub demand: Option<&'static Demand>,
    /// After the update, if it has one.
    #[serde(flatten)]
    pub outcome: Outcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub before_update: Option<Outcome>,
    pub code_check: Option<CodeResult>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hand_check: Option<HandCheck>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_equivalence_min: Option<Equivalence>,
    /// Within the study's folder.
    pub folder: String,
    /// The path of each of its tables, by the table's name. Some lie in other members' folders.
    pub tables: BTreeMap<String, String>,
    pub warnings: Vec<String>,
}

/// The results for one set of epistemic draws, at the required time.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Outcome {
    /// The demand, and any companion.
    #[serde(flatten)]
    pub demands: ByDemand<Spread>,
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

/// One member with fixed inputs in one fire, at the required time.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct HandCheck {
    /// Which fire, in words.
    pub fire: String,
    /// The required time. For the whole fire, it is when the harm ends.
    pub time_min: f64,
    /// The demand and any part of it. For timber, the effective depth is the char and the layer
    /// under it that carries nothing.
    #[serde(flatten)]
    pub demands: ByDemand<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub residual_width_mm: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub residual_depth_mm: Option<f64>,
    /// Of a panel, from the fire's side.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub residual_layers_mm: Vec<f64>,
    /// None for a formula or a critical temperature, and once no resistance is left.
    pub utilisation: Option<f64>,
    pub has_failed: bool,
    /// In the unit of the study's demand.
    pub critical_demand: Option<f64>,
    /// None if it still stands at `followed_min`.
    pub failure_time_min: Option<f64>,
    pub followed_min: f64,
    /// Whether it was followed until the fire could do it no more harm, and still stands.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub outlasts_fire: bool,
    /// The same for the code's check in the standard fire.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub eurocode: Option<Box<HandCheck>>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct TimberChar {
    /// At the end, by area, over the exposed ceilings and walls.
    pub char_depth_mm: Spread,
}

/// A normal distribution fitted to a fragility against a temperature.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct CriticalTemperatureFit {
    pub mean: f64,
    pub sd: f64,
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
    /// The mean demand, as `mean_char_depth_mm` or the like.
    #[serde(flatten)]
    pub demand: BTreeMap<String, f64>,
    pub inputs: BTreeMap<String, f64>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Sensitivity {
    /// Shares of its variance over the epistemic draws.
    pub failure_probability: Vec<Influence>,
    /// Shares of the variance of the demand's mean between scenarios. Scripts know it by this key
    /// for every material.
    #[serde(rename = "char_depth")]
    pub demand: Vec<Influence>,
}

impl Sensitivity {
    fn is_empty(&self) -> bool {
        self.failure_probability.is_empty() && self.demand.is_empty()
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
