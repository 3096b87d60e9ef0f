//! Partial factors for the fire situation from a target reliability (Maslak 2010).
//!
//! The variable load is Gumbel with its characteristic value at the 95 % fractile, and the
//! resistance lognormal with its own at 5 %. The sensitivity factors are EN 1990's 0.7 and 0.8.

use charfront_stats::normal;
use serde::{Deserialize, Serialize};

const LOAD_SENSITIVITY: f64 = 0.7;
const RESISTANCE_SENSITIVITY: f64 = 0.8;
const CODE_GAMMA_Q: f64 = 1.5;
const CODE_GAMMA_M_FI: f64 = 1.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FactorBasis {
    pub target_index: f64,
    pub load_cov: f64,
    pub resistance_cov: f64,
    /// ψ2, the quasi-permanent share of the variable load.
    pub combination_factor: f64,
    /// The permanent load's effect over the characteristic resistance at 20 °C.
    pub permanent_utilisation: f64,
}

/// The steel temperature at which a member fails, under both sets of factors.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct CriticalTemperature {
    /// Q / (G + Q).
    pub load_ratio: f64,
    /// None where the member fails cold.
    pub derived_c: Option<f64>,
    pub code_c: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PartialFactors {
    pub target_index: f64,
    pub load_cov: f64,
    pub resistance_cov: f64,
    pub gamma_q: f64,
    pub gamma_m_fi: f64,
    pub code_gamma_q: f64,
    pub code_gamma_m_fi: f64,
    /// P(resistance < load) when their design values are equal.
    pub p_f1: f64,
    /// P(the load is over, or the resistance under, its design value).
    pub p_f2: f64,
    pub critical_temperatures: Vec<CriticalTemperature>,
}

impl FactorBasis {
    /// The load over its mean at the normal score `z`.
    fn load(&self, z: f64) -> f64 {
        let log_below = if z > 0.0 { (-normal::cdf(-z)).ln_1p() } else { normal::cdf(z).ln() };
        1.0 - 0.78 * self.load_cov * (0.577 + (-log_below).ln())
    }

    /// γ_Q = (1 - 0.78 v (0.577 + ln(-ln Φ(0.7 β)))) / (1 + 1.867 v), and
    /// γ_M,fi = exp((0.8 β - 1.645) v), which holds for v up to about 0.25.
    pub fn factors(&self) -> PartialFactors {
        let (load_z, resistance_z) =
            (LOAD_SENSITIVITY * self.target_index, RESISTANCE_SENSITIVITY * self.target_index);
        let gamma_q = self.load(load_z) / (1.0 + 1.867 * self.load_cov);
        let gamma_m_fi = ((resistance_z - 1.645) * self.resistance_cov).exp();
        let exceeded = |&(z, weight): &(f64, f64)| {
            let ratio = (self.load(z) / self.load(load_z)).max(1e-300);
            weight * normal::cdf(ratio.ln() / self.resistance_cov - resistance_z)
        };
        let temperature = |step: i32| {
            let load_ratio = f64::from(step) / 20.0;
            let variable = self.combination_factor * load_ratio / (1.0 - load_ratio);
            let critical = |gamma_q: f64, gamma_m: f64| {
                critical_temperature_c(
                    gamma_m * self.permanent_utilisation * (1.0 + gamma_q * variable),
                )
            };
            let (derived_c, code_c) =
                (critical(gamma_q, gamma_m_fi), critical(CODE_GAMMA_Q, CODE_GAMMA_M_FI));
            CriticalTemperature { load_ratio, derived_c, code_c }
        };
        PartialFactors {
            target_index: self.target_index,
            load_cov: self.load_cov,
            resistance_cov: self.resistance_cov,
            gamma_q,
            gamma_m_fi,
            code_gamma_q: CODE_GAMMA_Q,
            code_gamma_m_fi: CODE_GAMMA_M_FI,
            p_f1: normal::quadrature(0.01, 12.0).iter().map(exceeded).sum(),
            p_f2: 1.0 - normal::cdf(load_z) * normal::cdf(resistance_z),
            critical_temperatures: (0..=18).map(temperature).collect(),
        }
    }
}

/// 39.19 ln(1 / (0.9674 μ^3.833) - 1) + 482 °C (EN 1993-1-2, Eq. 4.22), for a utilisation μ of
/// 0.013 to 1 and a member that does not buckle.
fn critical_temperature_c(utilisation: f64) -> Option<f64> {
    let power = utilisation.max(0.013).powf(3.833);
    (utilisation <= 1.0).then(|| 39.19 * (1.0 / (0.9674 * power) - 1.0).ln() + 482.0)
}
