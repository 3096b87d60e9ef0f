//! Updating the failure probability itself (Vaidogas and Juocevičius 2008, section 5).
//!
//! The evidence is the fragility at depths from tests that imitate the study's fire. The paper
//! names no likelihood, so this is the bootstrap one: L(p) is the kernel density of the resampled
//! means at 2 mean - p.

use charfront_stats::{Stream, mean, normal, variance};

const RESAMPLES: usize = 4000;

#[derive(Debug, Clone, thiserror::Error)]
#[error("{0}")]
pub struct TooLittleEvidence(&'static str);

#[derive(Debug, Clone)]
pub struct Evidence {
    values: Vec<f64>,
    /// 2 mean - each resampled mean.
    reflected: Vec<f64>,
    bandwidth: f64,
}

impl Evidence {
    /// `values` are the fragility at each test's depth.
    pub fn new(values: Vec<f64>, root: Stream) -> Result<Self, TooLittleEvidence> {
        if values.len() < 3 || variance(&values) == 0.0 {
            return Err(TooLittleEvidence(
                "the bootstrap needs at least three tests, and different fragilities at their \
                 depths; add tests, or use `method = \"parameters\"`",
            ));
        }
        let (mut random, count, centre) =
            (root.named("bootstrap").random(), values.len(), mean(&values));
        let reflect = |_| {
            2.0 * centre
                - (0..count).map(|_| values[random.below(count)]).sum::<f64>() / count as f64
        };
        let reflected: Vec<f64> = (0..RESAMPLES).map(reflect).collect();
        // Silverman's rule.
        let bandwidth = 1.06 * variance(&reflected).sqrt() * (RESAMPLES as f64).powf(-0.2);
        Ok(Self { values, reflected, bandwidth })
    }

    /// The posterior weight of each prior draw of the failure probability, summing to 1.
    pub fn weights(&self, prior: &[f64]) -> Result<Vec<f64>, TooLittleEvidence> {
        let likelihood = |p: &f64| -> f64 {
            let scores = self.reflected.iter().map(|x| (p - x) / self.bandwidth);
            scores.filter(|z| z.abs() < 8.0).map(normal::pdf).sum()
        };
        let weights: Vec<f64> = prior.iter().map(likelihood).collect();
        let total: f64 = weights.iter().sum();
        if total == 0.0 {
            return Err(TooLittleEvidence(
                "no prior draw of the failure probability is anywhere near the tests; check that \
                 they imitate the study's fire at the required time, or use `method = \
                 \"parameters\"`",
            ));
        }
        Ok(weights.into_iter().map(|weight| weight / total).collect())
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Whether the values are too few or too skewed for a bootstrap to be honest about its spread.
    pub fn is_overconfident(&self) -> bool {
        let (centre, sd, count) =
            (mean(&self.values), variance(&self.values).sqrt(), self.values.len() as f64);
        let skewness =
            self.values.iter().map(|value| ((value - centre) / sd).powi(3)).sum::<f64>() / count;
        // Cochran's rule for the normality of a mean.
        count < 20.0 + 25.0 * skewness * skewness
    }
}
