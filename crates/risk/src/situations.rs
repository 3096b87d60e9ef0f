//! Total probability over design situations, and the protection factor δ (Holický and Schleich,
//! Eq. 1, 2 and 4).

use serde::{Deserialize, Serialize};

use crate::Probability;

/// A node of a tree of situations. Those with one parent exclude each other and cover it.
#[derive(Debug, Clone)]
pub struct Situation {
    pub name: String,
    /// The earlier situation that this is a part of.
    pub within: Option<usize>,
    /// Given its parent; without it, whatever its siblings leave.
    pub probability: Option<f64>,
    /// Given this situation; only those without parts have one.
    pub failure: Option<Probability>,
}

/// Protection divides the probability of one situation by δ; its siblings take what it gives up.
#[derive(Debug, Clone)]
pub struct ProtectionGoal {
    pub situation: usize,
    pub target_probability: Option<f64>,
    /// C_F / C_m: the cost of a failure over the cost of one unit of δ.
    pub cost_ratio: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SituationRisk {
    pub name: String,
    pub probability: f64,
    pub failure_probability: f64,
    pub contribution: f64,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ProtectionFactor {
    pub situation: String,
    /// The total is `residual_probability + reducible_probability / δ`.
    pub residual_probability: f64,
    pub reducible_probability: f64,
    pub target_probability: Option<f64>,
    /// None if there is no target, or no δ meets it.
    pub least_delta: Option<f64>,
    pub cost_ratio: Option<f64>,
    pub cheapest_delta: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TotalRisk {
    pub failure_probability: f64,
    pub reliability_index: Option<f64>,
    pub situations: Vec<SituationRisk>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub protection: Option<ProtectionFactor>,
}

/// The leaves, with `removed` and its share of the parent given to its siblings.
fn leaves(
    situations: &[Situation],
    removed: Option<usize>,
    value: &dyn Fn(&Probability) -> f64,
) -> Vec<SituationRisk> {
    let conditional = |situation: &Situation| {
        let siblings = situations.iter().filter(|other| other.within == situation.within);
        situation
            .probability
            .unwrap_or_else(|| (1.0 - siblings.filter_map(|s| s.probability).sum::<f64>()).max(0.0))
    };
    let mut whole: Vec<f64> = Vec::new();
    for (i, situation) in situations.iter().enumerate() {
        let share = match removed.filter(|&gone| situations[gone].within == situation.within) {
            Some(gone) if gone == i => 0.0,
            Some(gone) => conditional(situation) / (1.0 - conditional(&situations[gone])),
            None => conditional(situation),
        };
        whole.push(share * situation.within.map_or(1.0, |parent| whole[parent]));
    }
    let leaf = |(situation, probability): (&Situation, f64)| {
        let failure_probability = value(situation.failure.as_ref()?);
        let (name, contribution) = (situation.name.clone(), probability * failure_probability);
        Some(SituationRisk { name, probability, failure_probability, contribution })
    };
    situations.iter().zip(whole).filter_map(leaf).collect()
}

/// The protected situation must leave its siblings some probability.
pub fn total_risk(
    situations: &[Situation],
    goal: Option<&ProtectionGoal>,
    value: &dyn Fn(&Probability) -> f64,
) -> TotalRisk {
    let sum = |leaves: &[SituationRisk]| leaves.iter().map(|leaf| leaf.contribution).sum::<f64>();
    let parts = leaves(situations, None, value);
    let failure_probability = sum(&parts);
    let protection = goal.map(|goal| {
        let residual = sum(&leaves(situations, Some(goal.situation), value));
        let reducible = failure_probability - residual;
        let least = |target: f64| match failure_probability <= target {
            true => Some(1.0),
            false => (residual < target).then(|| reducible / (target - residual)),
        };
        ProtectionFactor {
            situation: situations[goal.situation].name.clone(),
            residual_probability: residual,
            reducible_probability: reducible,
            target_probability: goal.target_probability,
            least_delta: goal.target_probability.and_then(least),
            cost_ratio: goal.cost_ratio,
            // Where δ + ratio × reducible / δ is least.
            cheapest_delta: goal.cost_ratio.map(|ratio| (ratio * reducible).max(1.0).sqrt()),
        }
    });
    let reliability_index = charfront_stats::normal::reliability_index(failure_probability);
    TotalRisk { failure_probability, reliability_index, situations: parts, protection }
}
