//! One built-in fire with all its inputs fixed.

use crate::curves::{Furnace, astm_e119_c, iso834_c};
use crate::zone::Room;
use crate::{AIR_OXYGEN_PCT, Parametric, Signal};

/// Inputs that describe no fire.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Unsolvable(pub(crate) String);

/// A built-in fire. A standard curve without `oxygen_pct` takes the central furnace's history.
#[derive(Debug, Clone, PartialEq)]
pub enum DesignFire {
    Iso834 { oxygen_pct: Option<f64> },
    AstmE119 { oxygen_pct: Option<f64> },
    Furnace(Furnace),
    ConstantFlux { flux_kw_m2: f64, oxygen_pct: f64 },
    Parametric { room: Parametric, oxygen_pct: Option<f64> },
    Zone(Room),
}

impl DesignFire {
    /// The fire at `time_s`, which rises from 0.
    pub fn signal(&self, time_s: &[f64]) -> Result<Signal, Unsolvable> {
        let along = |curve: &dyn Fn(f64) -> f64| -> Vec<f64> {
            time_s.iter().map(|seconds| curve(seconds / 60.0)).collect()
        };
        let standard_oxygen = |given: Option<f64>| {
            along(&|minutes| given.unwrap_or_else(|| Furnace::CENTRAL.oxygen_pct(minutes)))
        };
        let (gas_temperature_c, oxygen_pct, flux_kw_m2) = match self {
            Self::Iso834 { oxygen_pct } => (along(&iso834_c), standard_oxygen(*oxygen_pct), vec![]),
            Self::AstmE119 { oxygen_pct } => {
                (along(&astm_e119_c), standard_oxygen(*oxygen_pct), vec![])
            }
            Self::Furnace(furnace) => (
                along(&iso834_c),
                along(&|minutes| furnace.oxygen_pct(minutes)),
                along(&|minutes| furnace.flux_kw_m2(minutes)),
            ),
            Self::ConstantFlux { flux_kw_m2, oxygen_pct } => {
                (vec![], along(&|_| *oxygen_pct), along(&|_| *flux_kw_m2))
            }
            Self::Parametric { room, oxygen_pct } => {
                if room.enclosure_area_m2 < 2.0 * room.floor_area_m2 {
                    let reason = "the enclosure, which includes floor and ceiling, is smaller \
                                  than twice the floor; correct `enclosure_area_m2`";
                    return Err(Unsolvable(reason.into()));
                }
                (along(&room.curve()), along(&|_| oxygen_pct.unwrap_or(AIR_OXYGEN_PCT)), vec![])
            }
            Self::Zone(room) => return Ok(room.solve(time_s, crate::zone::STEP_S)?.signal),
        };
        let time_s = time_s.to_vec();
        Ok(Signal { time_s, gas_temperature_c, oxygen_pct, flux_kw_m2, ..Signal::default() })
    }
}
