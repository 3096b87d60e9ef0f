//! Standard fires and the standard furnace. Time is in minutes from the start, and not negative.

use crate::{AIR_OXYGEN_PCT, AMBIENT_C, KELVIN, SIGMA};

/// ISO 834 gas temperature, °C: 20 + 345 log10(8 t + 1) (Hietaniemi 2005, Eq. 47).
pub fn iso834_c(time_min: f64) -> f64 {
    AMBIENT_C + 345.0 * (8.0 * time_min + 1.0).log10()
}

/// ASTM E119 gas temperature, °C, up to 8 h.
///
/// The standard gives a table; this is Lie's closed form of it, with h in hours:
/// 20 + 750 (1 - exp(-3.79553 √h)) + 170.41 √h. It is within 6 % at 5 min, 4 % at 10, 2 % from 30.
pub fn astm_e119_c(time_min: f64) -> f64 {
    let root_hours = (time_min / 60.0).sqrt();
    AMBIENT_C + 750.0 * (1.0 - (-3.79553 * root_hours).exp()) + 170.41 * root_hours
}

/// The exposure in a standard furnace (Hietaniemi 2005, Eq. 47 to 53), fitted up to 120 min.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Furnace {
    /// Growth of the flux in the first 10 min.
    pub flux_slope_kw_m2_min: f64,
    pub emissivity: f64,
    /// Oxygen from 20 min on.
    pub final_oxygen_pct: f64,
}

impl Furnace {
    /// The modes of the paper's distributions.
    pub const CENTRAL: Self =
        Self { flux_slope_kw_m2_min: 3.55, emissivity: 0.82, final_oxygen_pct: 5.5 };

    /// Gross flux (Eq. 48): k t before 10 min, then eps sigma T⁴ at the ISO 834 temperature.
    pub fn flux_kw_m2(&self, time_min: f64) -> f64 {
        if time_min < 10.0 {
            return self.flux_slope_kw_m2_min * time_min;
        }
        self.emissivity * SIGMA * (iso834_c(time_min) + KELVIN).powi(4) / 1000.0
    }

    /// Oxygen (Eq. 51): falls from 21 % with a time constant of 4 min, and is level from 20 min.
    pub fn oxygen_pct(&self, time_min: f64) -> f64 {
        let left = if time_min < 20.0 { (-time_min / 4.0).exp() } else { 0.0 };
        self.final_oxygen_pct + (AIR_OXYGEN_PCT - self.final_oxygen_pct) * left
    }
}
