//! The heat that a fuel package releases when it has all the air that it needs.

use charfront_stats::root::interpolate;

/// Heat release against time from ignition.
#[derive(Debug, Clone, PartialEq)]
pub struct HeatRelease(Curve);

#[derive(Debug, Clone, PartialEq)]
enum Curve {
    TSquared { growth_time_s: f64, peak_kw: f64, peak_s: f64, decay_s: f64, out_s: f64 },
    Table { time_s: Vec<f64>, hrr_kw: Vec<f64> },
}

/// The integral of straight lines between points.
pub(crate) fn area(time_s: &[f64], values: &[f64]) -> f64 {
    time_s.windows(2).zip(values.windows(2)).map(|(t, v)| 0.5 * (t[1] - t[0]) * (v[0] + v[1])).sum()
}

impl HeatRelease {
    /// 1 MW (t / t_g)² up to the peak, level until the share `burnt_before_decay` of the energy is
    /// gone, then a linear decay that burns the rest (Hietaniemi 2005, Table 4).
    ///
    /// A fire that reaches that share while it is growing decays from there.
    pub fn t_squared(
        growth_time_s: f64,
        peak_mw: f64,
        energy_mj: f64,
        burnt_before_decay: f64,
    ) -> Self {
        let before_mj = burnt_before_decay * energy_mj;
        let reachable_mw = (3.0 * before_mj / growth_time_s).powf(2.0 / 3.0);
        let peak_mw = peak_mw.min(reachable_mw).max(1e-12);
        let peak_s = growth_time_s * peak_mw.sqrt();
        let decay_s = peak_s + (before_mj / peak_mw - peak_s / 3.0).max(0.0);
        let out_s = decay_s + 2.0 * (energy_mj - before_mj) / peak_mw;
        Self(Curve::TSquared { growth_time_s, peak_kw: 1000.0 * peak_mw, peak_s, decay_s, out_s })
    }

    /// Straight lines between points with rising times, and nothing after the last.
    pub fn table(time_s: Vec<f64>, hrr_kw: Vec<f64>) -> Self {
        Self(Curve::Table { time_s, hrr_kw })
    }

    pub(crate) fn energy_kj(&self) -> f64 {
        match &self.0 {
            Curve::TSquared { peak_kw, peak_s, decay_s, out_s, .. } => {
                peak_kw * (peak_s / 3.0 + (decay_s - peak_s) + 0.5 * (out_s - decay_s))
            }
            Curve::Table { time_s, hrr_kw } => area(time_s, hrr_kw),
        }
    }

    /// When the fuel is gone.
    pub fn end_s(&self) -> f64 {
        match &self.0 {
            Curve::TSquared { out_s, .. } => *out_s,
            Curve::Table { time_s, .. } => time_s[time_s.len() - 1],
        }
    }

    pub fn kw(&self, at_s: f64) -> f64 {
        match self.0 {
            _ if at_s > self.end_s() => 0.0,
            Curve::TSquared { growth_time_s, peak_s, .. } if at_s < peak_s => {
                1000.0 * (at_s / growth_time_s).powi(2)
            }
            Curve::TSquared { peak_kw, decay_s, .. } if at_s <= decay_s => peak_kw,
            Curve::TSquared { peak_kw, decay_s, out_s, .. } => {
                peak_kw * (out_s - at_s) / (out_s - decay_s)
            }
            Curve::Table { ref time_s, ref hrr_kw } => interpolate(time_s, hrr_kw, at_s),
        }
    }
}
