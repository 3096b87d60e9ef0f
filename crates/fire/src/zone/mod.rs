//! A two-layer model of one room: hot gas above, ambient air below, and a plume between them.
//!
//! The hot layer obeys balances of mass, energy and oxygen. docs/method.md lists the equations
//! and every constant.

mod flows;
mod layer;
mod lining;

use crate::heat_release::area;
use crate::{HeatRelease, KELVIN, Signal, Unsolvable};
use layer::Layer;

/// The solver's longest step while fuel burns, s.
pub const STEP_S: f64 = 10.0;

const AMBIENT_K: f64 = crate::AMBIENT_C + KELVIN;
/// Density times temperature of air at one atmosphere, kg K/m³.
const AIR_KG_K_M3: f64 = 353.0;
const AMBIENT_KG_M3: f64 = AIR_KG_K_M3 / AMBIENT_K;

const SURFACE_EMISSIVITY: f64 = 0.9;

/// One homogeneous layer of material.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lining {
    pub conductivity_w_mk: f64,
    pub density_kg_m3: f64,
    pub specific_heat_j_kgk: f64,
    pub thickness_mm: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Place {
    Wall { width_m: f64, height_m: f64, sill_m: f64 },
    Roof { area_m2: f64 },
}

/// A door, a window or a roof vent.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Opening {
    pub place: Place,
    /// It is closed until the hot layer first reaches this; without it, open from the start.
    pub opens_at_c: Option<f64>,
    /// The share of its area that is then open.
    pub open_share: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct FuelPackage {
    pub release: HeatRelease,
    /// It ignites when the hot layer first reaches this; without it, at the start.
    pub ignites_at_c: Option<f64>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Room {
    pub length_m: f64,
    pub width_m: f64,
    pub height_m: f64,
    pub walls: Lining,
    pub ceiling: Lining,
    pub floor: Lining,
    pub openings: Vec<Opening>,
    pub fuel: Vec<FuelPackage>,
}

/// Where the heat went. Each entry is summed from its own flow, so their balance is a check.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct EnergyLedger {
    pub released_j: f64,
    /// Carried out by hot gas.
    pub vented_j: f64,
    /// Radiated through openings.
    pub radiated_j: f64,
    /// Held in the linings at the end, or lost from their backs.
    pub linings_j: f64,
    /// Held in the gas at the end.
    pub gas_j: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Solution {
    /// The hot layer's temperature and oxygen, and the heat really released.
    pub signal: Signal,
    pub energy: EnergyLedger,
}

impl Room {
    fn floor_m2(&self) -> f64 {
        self.length_m * self.width_m
    }

    fn perimeter_m(&self) -> f64 {
        2.0 * (self.length_m + self.width_m)
    }

    /// Whether the fire in `signal` has died down with over half the fuel that was lit still there.
    pub fn has_left_fuel(&self, signal: &Signal) -> bool {
        let lit = self.fuel.iter().filter(|fuel| fuel.ignites_at_c.is_none());
        let released_kj = area(&signal.time_s, &signal.hrr_kw);
        let peak_kw = signal.hrr_kw.iter().copied().fold(0.0, f64::max);
        signal.hrr_kw.last().is_some_and(|&kw| kw <= 0.5 * peak_kw)
            && released_kj < 0.5 * lit.map(|fuel| fuel.release.energy_kj()).sum::<f64>()
    }

    /// Refuses openings that do not fit the room.
    pub fn check(&self) -> Result<(), Unsolvable> {
        let (mut wall_m2, mut roof_m2) = (0.0, 0.0);
        for (number, opening) in (1..).zip(&self.openings) {
            match opening.place {
                Place::Wall { height_m, sill_m, .. }
                    if sill_m + height_m > self.height_m + 1e-9 =>
                {
                    return Err(Unsolvable(format!(
                        "opening {number} reaches {:.2} m, above the ceiling at {:.2} m; lower \
                         it, or narrow its distributions",
                        sill_m + height_m,
                        self.height_m
                    )));
                }
                Place::Wall { width_m, height_m, .. } => wall_m2 += width_m * height_m,
                Place::Roof { area_m2 } => roof_m2 += area_m2,
            }
        }
        let sizes = [
            ("walls", wall_m2, self.perimeter_m() * self.height_m),
            ("roof", roof_m2, self.floor_m2()),
        ];
        match sizes.into_iter().find(|(_, open_m2, whole_m2)| *open_m2 > whole_m2 + 1e-9) {
            Some((surface, open_m2, whole_m2)) => Err(Unsolvable(format!(
                "{open_m2:.1} m2 of openings do not fit in {whole_m2:.1} m2 of {surface}; make \
                 them smaller"
            ))),
            None => Ok(()),
        }
    }

    /// The room's history at `time_s`, which rises from 0, in steps of at most `step_s`.
    pub fn solve(&self, time_s: &[f64], step_s: f64) -> Result<Solution, Unsolvable> {
        self.check()?;
        let mut layer = Layer::new(self);
        let mut signal = Signal { time_s: time_s.to_vec(), ..Signal::default() };
        let mut now_s = 0.0;
        for &until_s in time_s {
            // Cooling is slow and smooth, so it takes longer steps.
            let longest_s = if layer.is_burning() { step_s } else { 3.0 * step_s };
            let steps = ((until_s - now_s) / longest_s - 1e-9).ceil();
            for _ in 0..steps as usize {
                layer.advance((until_s - now_s) / steps);
            }
            now_s = until_s;
            let gas_c = layer.temperature_c();
            if !(0.0..5000.0).contains(&gas_c) {
                return Err(Unsolvable(format!(
                    "the room's balances have no physical solution at {now_s} s; check the units \
                     of its size, linings and heat release"
                )));
            }
            signal.gas_temperature_c.push(gas_c);
            signal.oxygen_pct.push(layer.oxygen_pct());
            signal.hrr_kw.push(layer.hrr_kw());
        }
        Ok(Solution { signal, energy: layer.ledger() })
    }
}
