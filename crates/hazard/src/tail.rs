//! What fires rarer than any in a sample could add to the failure probability.
//!
//! Over the most severe tenth of the sample, the logarithm of the demand is fitted as a straight
//! line in the normal score of its rarity. That is a lognormal tail, which is heavier than the
//! Gumbel tail of a fire load. The line is steepened by two standard errors of its slope, and
//! followed beyond the worst fire. The probes look for the jumps that it cannot foresee.

use charfront_stats::normal;

use crate::DemandDistribution;

/// Added to each demand, in mm or K, so that fires which hardly char do not make the line steep.
const OFFSET: f64 = 5.0;
pub(crate) const FEWEST_FITTED: usize = 8;
const MOST_FITTED: usize = 200;
/// The standard error of the slope, over the slope, is about this over the root of the count.
const SLOPE_ERROR: f64 = 1.2;
/// Beyond the worst of n fires lies no more than 3 / n, with 95 % confidence.
pub(crate) const RULE_OF_THREE: f64 = 3.0;
const LARGEST_SCORE: f64 = 9.0;
const SCORE_STEP: f64 = 0.05;

/// One number for how hard a fire is on the member. A high power picks out the branches in which
/// nobody puts it out.
pub(crate) fn severity(hazard: &DemandDistribution) -> f64 {
    hazard.moment(8).powf(1.0 / 8.0)
}

/// How many of `count` fires make the most severe tenth.
pub(crate) fn fitted_count(count: usize) -> usize {
    (count / 10).clamp(FEWEST_FITTED, MOST_FITTED).min(count)
}

/// The least normal score that the worst fire of a sample has, from its weight and that of all.
pub(crate) fn least_score_of_worst(weight: f64, of_all: f64) -> f64 {
    -normal::quantile((RULE_OF_THREE * weight / of_all).min(0.5))
}

/// `fires` are two or more severities with weights that sum to 1, the most severe first, and
/// `worst` is the distribution of that one. None if the most severe do not differ.
/// Test: `the_unseen_tail_is_found_for_a_lognormal_demand`.
pub(crate) fn unseen(
    fires: &[(f64, f64)],
    worst: &DemandDistribution,
    failure_at: &dyn Fn(f64) -> f64,
) -> Option<f64> {
    let count = fitted_count(fires.len());
    let mut rarer = 0.0;
    let mut scores = Vec::new();
    let mut logarithms = Vec::new();
    for &(severity, weight) in &fires[..count] {
        scores.push((-normal::quantile((rarer + 0.5 * weight).min(1.0))).clamp(-9.0, 38.0));
        logarithms.push((severity + OFFSET).ln());
        rarer += weight;
    }
    let mean_score = charfront_stats::mean(&scores);
    let mean_logarithm = charfront_stats::mean(&logarithms);
    let points = scores.iter().zip(&logarithms);
    let covariance: f64 = points.map(|(z, y)| (z - mean_score) * (y - mean_logarithm)).sum();
    let squares: f64 = scores.iter().map(|z| (z - mean_score).powi(2)).sum();
    let slope = covariance / squares * (1.0 + 2.0 * SLOPE_ERROR / (count as f64).sqrt());
    let (top, top_weight) = fires[0];
    if slope.is_nan() || slope < 1e-6 || top == 0.0 {
        return None;
    }

    let on_line = mean_score + (logarithms[0] - mean_logarithm) / slope;
    let start = on_line.max(least_score_of_worst(top_weight, 1.0));
    let failure = |ratio: f64| -> f64 {
        worst.cells().map(|(demand, p)| p * failure_at(ratio * demand)).sum()
    };
    let seen = failure(1.0);
    let mut added = 0.0;
    let mut score = start;
    while score < LARGEST_SCORE {
        let demand = (top + OFFSET) * (slope * (score + 0.5 * SCORE_STEP - start)).exp() - OFFSET;
        let share = normal::cdf(-score) - normal::cdf(-score - SCORE_STEP);
        added += share * (failure(demand / top) - seen).max(0.0);
        score += SCORE_STEP;
    }
    Some(added)
}
