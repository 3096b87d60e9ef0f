//! The standard normal distribution, accurate far into both tails.

use std::f64::consts::{PI, SQRT_2};

/// Probability density at `z`.
pub fn pdf(z: f64) -> f64 {
    (-0.5 * z * z).exp() / (2.0 * PI).sqrt()
}

/// Probability below `z`. For the probability above, pass `-z`.
pub fn cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z / SQRT_2)
}

/// The `z` below which the probability is `p`; infinite at 0 and 1.
pub fn quantile(p: f64) -> f64 {
    -SQRT_2 * statrs::function::erf::erfc_inv(2.0 * p)
}

/// Reliability index of a failure probability, -Φ⁻¹(p) (EN 1990 Annex C). There is none at 0 or 1.
pub fn reliability_index(probability: f64) -> Option<f64> {
    Some(-quantile(probability)).filter(|index| index.is_finite())
}

/// Evenly spaced scores over ±`reach`, with weights that sum to 1.
///
/// The trapezoid rule converges geometrically on smooth functions of a normal variable.
pub fn quadrature(step: f64, reach: f64) -> Vec<(f64, f64)> {
    let half = (reach / step).round() as i32;
    let scores = (-half..=half).map(|i| f64::from(i) * step);
    let total: f64 = scores.clone().map(pdf).sum();
    scores.map(|z| (z, pdf(z) / total)).collect()
}
