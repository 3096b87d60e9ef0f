//! What the surface of the wood sees.

use charfront_fire::flux::{Flux, Surface};
use charfront_fire::{AIR_OXYGEN_PCT, Signal};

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
    /// How the flux changes with the convection coefficient and the emissivity.
    pub per_convection: Vec<f32>,
    pub per_emissivity: Vec<f32>,
}

impl Exposure {
    /// What `signal` gives to `surface`; in air, if the signal has no oxygen.
    pub fn new(signal: &Signal, surface: &Surface) -> Self {
        let narrow = |values: &[f64]| values.iter().map(|&value| value as f32).collect();
        let fluxes: Vec<Flux> = (0..signal.time_s.len())
            .map(|i| signal.heating(i).map_or_else(Flux::default, |heating| surface.flux(heating)))
            .collect();
        let part = |of: fn(&Flux) -> f64| fluxes.iter().map(|flux| of(flux) as f32).collect();
        Self {
            time_s: signal.time_s.clone(),
            flux_kw_m2: part(|flux| flux.kw_m2),
            oxygen_pct: match signal.oxygen_pct.is_empty() {
                true => vec![AIR_OXYGEN_PCT as f32; fluxes.len()],
                false => narrow(&signal.oxygen_pct),
            },
            gas_temperature_c: narrow(&signal.gas_temperature_c),
            hrr_kw: narrow(&signal.hrr_kw),
            per_convection: part(|flux| flux.per_convection),
            per_emissivity: part(|flux| flux.per_emissivity),
        }
    }

    /// When the flux first reaches 10 kW/m².
    pub fn onset_s(&self) -> Option<f64> {
        self.flux_kw_m2.iter().position(|&flux| flux >= CHARRING_KW_M2).map(|i| self.time_s[i])
    }

    /// Whether the last flux is 10 kW/m² or more, or still rising.
    pub fn chars_at_end(&self) -> bool {
        let (last, before) = (self.flux_kw_m2.len() - 1, self.flux_kw_m2.len() * 9 / 10);
        let (flux, earlier) = (self.flux_kw_m2[last], self.flux_kw_m2[before.min(last - 1)]);
        flux >= CHARRING_KW_M2 || flux > 1.01 * earlier + 0.01
    }

    /// The highest flux up to `until_s`.
    pub fn peak_flux_kw_m2(&self, until_s: f64) -> f64 {
        let rows = self.time_s.partition_point(|&at| at <= until_s);
        self.flux_kw_m2[..rows].iter().fold(0.0, |peak, &flux| f64::from(flux).max(peak))
    }

    /// This exposure with its last values held until `until_s`.
    pub fn held(mut self, until_s: f64) -> Self {
        const ROWS: u8 = 24;
        let end_s = self.time_s[self.time_s.len() - 1];
        let later = |row| end_s + (until_s - end_s) * f64::from(row) / f64::from(ROWS);
        self.time_s.extend((1..=ROWS).map(later));
        for values in [
            &mut self.flux_kw_m2,
            &mut self.oxygen_pct,
            &mut self.gas_temperature_c,
            &mut self.hrr_kw,
            &mut self.per_convection,
            &mut self.per_emissivity,
        ] {
            if let Some(&last) = values.last() {
                values.resize(self.time_s.len(), last);
            }
        }
        self
    }
}

/// The trapezoid rule from `from_s` to `to_s`, which need not be rows: calls `add` once with each
/// row that takes part and its weight in seconds. Nothing is added past the last row.
pub(crate) fn trapezoid(time_s: &[f64], from_s: f64, to_s: f64, mut add: impl FnMut(usize, f64)) {
    let mut row = time_s.partition_point(|&at| at <= from_s).saturating_sub(1);
    let mut carried = 0.0;
    while row + 1 < time_s.len() && time_s[row] < to_s {
        let (start, end) = (time_s[row].max(from_s), time_s[row + 1].min(to_s));
        let later = (0.5 * (start + end) - time_s[row]) / (time_s[row + 1] - time_s[row]);
        add(row, carried + (end - start) * (1.0 - later));
        carried = (end - start) * later;
        row += 1;
    }
    if carried > 0.0 {
        add(row, carried);
    }
}
