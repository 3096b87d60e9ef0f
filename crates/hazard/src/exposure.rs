//! What the surface of a member sees.

use charfront_fire::flux::{Flux, Heating, Surface};
use charfront_fire::{AIR_OXYGEN_PCT, AMBIENT_C, Signal};
use charfront_stats::root::interpolate;

/// Under this flux, kW/m², wood hardly chars, whatever a law without a threshold says.
const CHARRING_KW_M2: f32 = 10.0;

/// One fire at two or more rising times from 0. Flux and oxygen are always there; the other
/// quantities are empty where they are not known.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Exposure {
    pub time_s: Vec<f64>,
    /// Gross flux onto a cold surface.
    pub flux_kw_m2: Vec<f32>,
    pub oxygen_pct: Vec<f32>,
    pub gas_temperature_c: Vec<f32>,
    pub hrr_kw: Vec<f32>,
    /// The flux in the rows where it enters any surface whole, before any factor; 0 in the others.
    pub absorbed_flux_kw_m2: Vec<f32>,
    /// How the flux changes with the convection coefficient and the emissivity.
    pub per_convection: Vec<f32>,
    pub per_emissivity: Vec<f32>,
}

impl Exposure {
    /// What `signal` gives to `surface`; in air, if the signal has no oxygen.
    pub fn new(signal: &Signal, surface: &Surface) -> Self {
        let narrow = |values: &[f64]| values.iter().map(|&value| value as f32).collect();
        let starts_as_gas = matches!(signal.heating(0), Some(Heating::Gas(_)));
        let fluxes: Vec<Flux> = if starts_as_gas && signal.absorbed_flux_kw_m2.is_empty() {
            // The usual case by itself, which the compiler then takes several rows at a time.
            let gas_c = signal.gas_temperature_c.iter();
            gas_c.map(|&gas_c| surface.flux(Heating::Gas(gas_c))).collect()
        } else {
            let heatings = (0..signal.time_s.len()).map(|row| signal.heating(row));
            heatings
                .map(|known| known.map_or_else(Flux::default, |heating| surface.flux(heating)))
                .collect()
        };
        let part = |of: fn(&Flux) -> f64| fluxes.iter().map(|flux| of(flux) as f32).collect();
        Self {
            time_s: signal.time_s.clone(),
            flux_kw_m2: part(|flux| flux.kw_m2),
            oxygen_pct: if signal.oxygen_pct.is_empty() {
                vec![AIR_OXYGEN_PCT as f32; fluxes.len()]
            } else {
                narrow(&signal.oxygen_pct)
            },
            gas_temperature_c: narrow(&signal.gas_temperature_c),
            hrr_kw: narrow(&signal.hrr_kw),
            absorbed_flux_kw_m2: narrow(&signal.absorbed_flux_kw_m2),
            per_convection: part(|flux| flux.per_convection),
            per_emissivity: part(|flux| flux.per_emissivity),
        }
    }

    /// When the flux first reaches 10 kW/m².
    pub fn onset_s(&self) -> Option<f64> {
        self.flux_kw_m2.iter().position(|&flux| flux >= CHARRING_KW_M2).map(|i| self.time_s[i])
    }

    /// A row a tenth of the record before the end, and the last row.
    fn closing_rows(&self) -> (usize, usize) {
        let last = self.time_s.len() - 1;
        ((last * 9 / 10).min(last - 1), last)
    }

    /// Whether the last flux is at least this, or still rising.
    pub fn ends_with_flux(&self, least_kw_m2: f32) -> bool {
        let (before, last) = self.closing_rows();
        let flux = self.flux_kw_m2[last];
        flux >= least_kw_m2 || flux > 1.01 * self.flux_kw_m2[before] + 0.01
    }

    /// Whether the last gas is at least this hot, or still heating.
    pub fn ends_with_gas(&self, least_c: f32) -> bool {
        let (before, last) = self.closing_rows();
        let is_hot =
            |&gas_c: &f32| gas_c >= least_c || gas_c > self.gas_temperature_c[before] + 1.0;
        self.gas_temperature_c.get(last).is_some_and(is_hot)
    }

    /// Multiplies the flux.
    pub fn scaled(mut self, factor: f64) -> Self {
        if factor != 1.0 {
            let parts = [&mut self.flux_kw_m2, &mut self.per_convection, &mut self.per_emissivity];
            parts.into_iter().flatten().for_each(|value| *value *= factor as f32);
        }
        self
    }

    /// The highest flux up to `until_s`.
    pub fn peak_flux_kw_m2(&self, until_s: f64) -> f64 {
        let rows = self.time_s.partition_point(|&at| at <= until_s);
        self.flux_kw_m2[..rows].iter().fold(0.0, |peak, &flux| f64::from(flux).max(peak))
    }

    /// Whether the flux at `at_s` has fallen under half of an earlier peak.
    pub fn has_cooled(&self, at_s: f64, peak_kw_m2: f64) -> bool {
        interpolate(&self.time_s, &self.flux_kw_m2, at_s) < 0.5 * peak_kw_m2
    }

    /// Whether a record that is all that is known of a fire shows it to be over.
    pub fn ends_cool(&self) -> bool {
        self.is_cool_from(f64::INFINITY)
    }

    /// Whether it shows that, and stays harmless from `from_s` on.
    pub fn is_cool_from(&self, from_s: f64) -> bool {
        let wide = |values: &[f32]| values.iter().map(|&value| f64::from(value)).collect();
        let signal = Signal {
            time_s: self.time_s.clone(),
            gas_temperature_c: wide(&self.gas_temperature_c),
            flux_kw_m2: wide(&self.flux_kw_m2),
            ..Signal::default()
        };
        signal.is_cool_from(from_s)
    }

    /// Goes on to `until_s` in steps that grow, for the member to cool in. What warmth is left
    /// fades evenly over an hour, and air returns.
    pub fn cool_until(&mut self, until_s: f64) {
        const FADING_S: f64 = 3600.0;
        const FIRST_STEP_S: f64 = 300.0;
        const GROWTH: f64 = 1.25;
        const LONGEST_STEP_S: f64 = 3.0 * 3600.0;
        let last = self.time_s.len() - 1;
        let end_s = self.time_s[last];
        let mut step_s = FIRST_STEP_S;
        let mut now_s = end_s;
        while now_s < until_s {
            now_s = (now_s + step_s.round()).min(until_s);
            step_s = (GROWTH * step_s).min(LONGEST_STEP_S);
            self.time_s.push(now_s);
            let left = (1.0 - (now_s - end_s) / FADING_S).max(0.0) as f32;
            let fade = |values: &mut Vec<f32>, cold: f64| {
                let cold = cold as f32;
                values.extend(values.get(last).map(|value| cold + left * (value - cold)));
            };
            fade(&mut self.flux_kw_m2, 0.0);
            fade(&mut self.absorbed_flux_kw_m2, 0.0);
            fade(&mut self.per_convection, 0.0);
            fade(&mut self.per_emissivity, 0.0);
            fade(&mut self.hrr_kw, 0.0);
            fade(&mut self.gas_temperature_c, AMBIENT_C);
            fade(&mut self.oxygen_pct, AIR_OXYGEN_PCT);
        }
    }

    /// How severe the fire is by `until_s`.
    pub fn severities(&self, until_s: f64) -> Severities {
        const LAG_S: f64 = 1800.0;
        let mut lagged = 0.0f64;
        let mut highest_lagged = 0.0f64;
        let mut dose = 0.0;
        for row in (1..self.time_s.len()).take_while(|&row| self.time_s[row - 1] < until_s) {
            let step_s = self.time_s[row] - self.time_s[row - 1];
            let flux_kw_m2 = f64::from(self.flux_kw_m2[row]).max(0.0);
            lagged += (flux_kw_m2 - lagged) * step_s / (LAG_S + step_s);
            highest_lagged = highest_lagged.max(lagged);
            dose += flux_kw_m2.sqrt() * step_s / 60.0;
        }
        Severities { peak_kw_m2: self.peak_flux_kw_m2(until_s), lagged_kw_m2: highest_lagged, dose }
    }
}

/// Measures of a fire that do not depend on what it heats.
#[derive(Debug, Clone, Copy)]
pub struct Severities {
    /// The highest flux, as bare steel feels it.
    pub peak_kw_m2: f64,
    /// The highest of the flux averaged over the last half hour or so, as protected steel feels it.
    pub lagged_kw_m2: f64,
    /// The integral over minutes of the flux's square root, as wood chars.
    pub dose: f64,
}
