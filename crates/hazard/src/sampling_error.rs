//! How far a failure probability can be trusted, seen fire by fire.

use std::collections::BTreeMap;

use charfront_stats::weighted::Moments;
use charfront_stats::{effective_count, variance};
use serde::{Deserialize, Serialize};

use crate::{Cause, DemandDistribution, Fragilities, Probed, Stratum, tail};

/// With fewer fires behind it than this, a probability and its error are both unreliable.
const FEW: f64 = 30.0;
/// The most that a scenario takes of the fragility's relative error.
const MOST_CURVE_ERROR: f64 = 0.05;
/// Fewer files than this are taken as all the fires that there are, and not as a sample of more.
pub const FEWEST_IN_A_SAMPLE: usize = 20;

#[derive(Debug, Clone, Copy)]
pub struct FireOutcome {
    /// None for one whose simulation failed.
    pub scenario: Option<usize>,
    pub stratum: Stratum,
    pub weight: f64,
    pub probability: f64,
    pub mean_demand: f64,
    severity: f64,
}

/// What a verdict needs to know about the sample. It is stored in the notes of tables.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Precision {
    /// The sampling errors that all draws share, each over the mean probability.
    pub fires: f64,
    pub fragility: f64,
    pub scenarios: usize,
    /// How many equal fires would carry the probability, if they are few.
    pub carried_by: Option<f64>,
    /// The probability per fire that was found, and what rarer fires could add to it.
    pub found: f64,
    pub unseen: f64,
    /// The same for each rival fire model alone, if there are any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rivals: Vec<Self>,
}

impl Precision {
    /// Where nothing is known of the single fires: the mean probability, and the curve's error of
    /// it.
    pub fn of_curve_alone(found: f64, of_curve: f64) -> Self {
        Self { found, fragility: relative(of_curve, found), ..Self::default() }
    }

    /// That of the fires which a draw sees.
    pub(crate) fn of_rival(&self, rival: usize) -> &Self {
        self.rivals.get(rival).unwrap_or(self)
    }
}

/// How a demand leads to failure, for the look past the sample.
#[derive(Clone, Copy)]
pub struct Exceedance<'a> {
    /// The probability of failure at a demand.
    pub at: &'a dyn Fn(f64) -> f64,
    /// What counts as failure besides.
    pub causes: &'a [Cause],
}

impl Exceedance<'_> {
    fn of(&self, hazard: &DemandDistribution) -> f64 {
        let harmed: f64 = hazard.cells().map(|(demand, p)| p * (self.at)(demand)).sum();
        let failed = hazard.unsolved + hazard.unharmed * (self.at)(0.0) + harmed;
        (failed + hazard.unshown.of_any(self.causes)).min(1.0)
    }
}

/// Gathers the distribution of each scenario alone.
#[derive(Debug, Clone, Default)]
pub struct SamplingError {
    pub outcomes: Vec<FireOutcome>,
    pub probed: Vec<Probed>,
    /// The number of rival fire models, each of which is a `[[fire]]`; 0 without any.
    pub rivals: usize,
    /// The most severe scenario of each stratum.
    worst: BTreeMap<Stratum, (f64, DemandDistribution)>,
}

fn relative(error: f64, figure: f64) -> f64 {
    if error > 0.0 { error / figure.max(error) } else { 0.0 }
}

/// The variance of a weighted mean of independent draws, times their total weight squared.
fn variance_of_mean(outcomes: &[FireOutcome]) -> f64 {
    let centre =
        Moments::of(outcomes.iter().map(|outcome| (outcome.probability, outcome.weight))).mean;
    let squares =
        outcomes.iter().map(|outcome| (outcome.weight * (outcome.probability - centre)).powi(2));
    let count = outcomes.len() as f64;
    squares.sum::<f64>() * count / (count - 1.0).max(1.0)
}

impl SamplingError {
    /// `probability` is that of failure in this scenario.
    pub fn add(
        &mut self,
        scenario: Option<usize>,
        stratum: Stratum,
        weight: f64,
        probability: f64,
        hazard: DemandDistribution,
    ) {
        let severity = tail::severity(&hazard);
        let mean_demand = hazard.mean;
        self.outcomes.push(FireOutcome {
            scenario,
            stratum,
            weight,
            probability,
            mean_demand,
            severity,
        });
        if weight > 0.0 {
            self.offer_worst(stratum, severity, hazard);
        }
    }

    fn offer_worst(&mut self, stratum: Stratum, severity: f64, hazard: DemandDistribution) {
        if self.worst.get(&stratum).is_none_or(|(known, _)| severity > *known) {
            self.worst.insert(stratum, (severity, hazard));
        }
    }

    pub fn absorb(&mut self, other: Self) {
        self.outcomes.extend(other.outcomes);
        for (stratum, (severity, hazard)) in other.worst {
            self.offer_worst(stratum, severity, hazard);
        }
    }

    /// To be called once all are added. The weights then sum to 1.
    pub fn close(&mut self) {
        let total: f64 = self.outcomes.iter().map(|outcome| outcome.weight).sum();
        self.outcomes.iter_mut().for_each(|outcome| outcome.weight /= total);
        self.outcomes.sort_by_key(|outcome| outcome.stratum);
    }

    pub fn probability(&self) -> f64 {
        self.outcomes.iter().map(|outcome| outcome.weight * outcome.probability).sum()
    }

    /// The scenarios of each `[[fire]]`.
    pub fn by_fire(&self) -> impl Iterator<Item = &[FireOutcome]> {
        self.outcomes.chunk_by(|a, b| a.stratum.fire == b.stratum.fire)
    }

    /// Of the mean probability: from the fires, the draws and the curve. Each `[[fire]]` is a
    /// stratum, and draws are taken as independent, which overstates the error of stratified ones.
    /// Test: `the_error_of_a_share_is_binomial`.
    pub fn standard_error(&self, draws: &[f64], of_curve: f64) -> f64 {
        let of_fires = self.by_fire().map(variance_of_mean).sum::<f64>().sqrt();
        let of_draws = (variance(draws) / draws.len() as f64).sqrt();
        of_draws.hypot(of_fires).hypot(of_curve)
    }

    /// The standard error that the fragility's own gives the probability, from the relative error
    /// of the curve at each scenario's demand.
    pub fn error_of_curve(&self, fragilities: &Fragilities) -> f64 {
        let curve = &fragilities.computed;
        let error = |outcome: &FireOutcome| {
            let relative = curve.standard_error_at(outcome.severity) / curve.at(outcome.severity);
            // Deep in its tail the curve's error is noise, and the scenario's upper cells decide.
            outcome.weight
                * outcome.probability
                * if relative.is_finite() { relative.min(MOST_CURVE_ERROR) } else { 0.0 }
        };
        self.outcomes.iter().filter(|outcome| outcome.scenario.is_some()).map(error).sum()
    }

    /// What fires rarer than the sample could add: the more of what its trend and its probes say.
    /// Where neither can say anything, it is the rule of three.
    fn unseen(&self, outcomes: &[FireOutcome], failure: Option<Exceedance>) -> f64 {
        let stratum = outcomes[0].stratum;
        let weight: f64 = outcomes.iter().map(|outcome| outcome.weight).sum();
        let Some((top, worst)) = self.worst.get(&stratum) else { return 0.0 };
        let weighed = outcomes.iter().filter(|outcome| outcome.weight > 0.0);
        let mut fires: Vec<(f64, f64)> =
            weighed.map(|outcome| (outcome.severity, outcome.weight / weight)).collect();
        let rule_of_three =
            (tail::RULE_OF_THREE / effective_count(fires.iter().map(|(_, share)| *share))).min(1.0);
        let is_the_stratum =
            |probed: &&Probed| (probed.fire, probed.case) == (stratum.fire, stratum.case);
        let probed = self.probed.iter().find(is_the_stratum);
        let is_sample = stratum.is_drawn || stratum.repeats_for_material;
        let Some(failure) = failure else {
            if !is_sample
                || fires.len() > 1 && outcomes.iter().any(|outcome| outcome.probability > 0.0)
            {
                return 0.0;
            }
            let by_probes = probed.map(|probed| probed.unseen(0.0, |demand| demand.unsolved));
            let has_a_line = fires.len() >= tail::FEWEST_FITTED;
            return weight * by_probes.filter(|_| has_a_line).unwrap_or(rule_of_three);
        };
        if is_sample && fires.len() < tail::FEWEST_FITTED {
            return weight * rule_of_three;
        }
        fires.sort_by(|(a, _), (b, _)| b.total_cmp(a));
        let by_trend = tail::unseen(&fires, worst, failure.at);
        let by_probes =
            probed.map(|probed| probed.unseen(failure.of(worst), |demand| failure.of(demand)));
        let is_probed = probed.is_some_and(|probed| probed.moves_the_fire || !stratum.is_drawn);
        if is_sample && *top == 0.0 && worst.unsolved == 0.0 && !is_probed {
            return weight * rule_of_three;
        }
        weight * by_trend.unwrap_or(0.0).max(by_probes.unwrap_or(0.0))
    }

    fn precision_of(&self, outcomes: &[FireOutcome], failure: Option<Exceedance>) -> Precision {
        let strata = || outcomes.chunk_by(|a, b| a.stratum == b.stratum);
        let weights = || outcomes.iter().map(|outcome| outcome.weight);
        let shares = || outcomes.iter().map(|outcome| outcome.weight * outcome.probability);
        let total = weights().sum::<f64>().max(f64::MIN_POSITIVE);
        let found = shares().sum::<f64>() / total;
        let error = strata().map(variance_of_mean).sum::<f64>().sqrt() / total;
        let carrying = effective_count(shares());
        let is_few = carrying < FEW.min(0.5 * effective_count(weights())) && error > 0.1 * found;
        Precision {
            fires: relative(error, found),
            fragility: 0.0,
            scenarios: outcomes.len(),
            carried_by: is_few.then_some(carrying),
            found,
            unseen: strata().map(|stratum| self.unseen(stratum, failure)).sum::<f64>() / total,
            rivals: Vec::new(),
        }
    }

    /// `of_curve` is the standard error from the fragility. Without a way to fail, each outcome is
    /// simply yes or no.
    pub fn precision(&self, failure: Option<Exceedance>, of_curve: f64) -> Precision {
        let mut pooled = self.precision_of(&self.outcomes, failure);
        pooled.fragility = relative(of_curve, pooled.found);
        if self.by_fire().count() == self.rivals {
            let of_rival = |outcomes| Precision {
                fragility: pooled.fragility,
                ..self.precision_of(outcomes, failure)
            };
            pooled.rivals = self.by_fire().map(of_rival).collect();
        }
        pooled
    }

    /// The scenarios most likely to bring the member down; none if all are alike.
    pub fn worst_outcomes(&self, count: usize) -> Vec<FireOutcome> {
        if self.outcomes.iter().all(|outcome| outcome.mean_demand == self.outcomes[0].mean_demand) {
            return Vec::new();
        }
        let mut solved: Vec<&FireOutcome> =
            self.outcomes.iter().filter(|outcome| outcome.scenario.is_some()).collect();
        solved.sort_by(|a, b| {
            let by_probability = b.probability.total_cmp(&a.probability);
            by_probability.then(b.mean_demand.total_cmp(&a.mean_demand))
        });
        solved.into_iter().take(count).copied().collect()
    }
}
