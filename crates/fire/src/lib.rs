//! Fires as histories of gas temperature, oxygen and heat release, and the flux that they give.
//!
//! Every function takes plain numbers: sampling and I/O are the caller's business.

pub mod curves;
mod design;
mod detector;
pub mod flux;
mod heat_release;
mod occupancy;
mod parametric;
mod signal;
pub mod zone;

pub use design::{DesignFire, Unsolvable};
pub use detector::Detector;
pub use heat_release::HeatRelease;
pub use occupancy::{OCCUPANCIES, Occupancy};
pub use parametric::Parametric;
pub use signal::{AfterEnd, Signal, time_grid};

/// Stefan-Boltzmann constant, W/m²K⁴.
const SIGMA: f64 = 5.670_374e-8;
/// 0 °C in kelvin.
pub const KELVIN: f64 = 273.15;
/// The temperature before a built-in fire starts, °C.
const AMBIENT_C: f64 = 20.0;
/// Oxygen in air, % by volume.
pub const AIR_OXYGEN_PCT: f64 = 21.0;
/// Room fires are hardly ever measured hotter than this, °C, so hotter ones are reported.
pub const HOTTEST_CREDIBLE_C: f64 = 1400.0;
