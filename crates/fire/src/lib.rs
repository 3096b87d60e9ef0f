//! Fires as histories of gas temperature, oxygen and heat release, and the flux that they give.
//!
//! Every function takes plain numbers: sampling and I/O are the caller's business.

mod ceiling_jet;
pub mod curves;
mod detector;
mod ending;
mod flame;
pub mod flux;
mod heat_release;
mod hrr_curve;
mod model;
mod models;
mod occupancy;
mod rows;
mod signal;
pub mod zone;

pub use charfront_conduction::{AMBIENT_C, KELVIN, SIGMA, black_body_w_m2};
pub use detector::Detector;
pub use ending::{HARMLESS_GAS_C, LONGEST_FIRE_S, TestedRange, Times};
pub use heat_release::HeatRelease;
pub use hrr_curve::{ColumnName, CurveFile};
pub use model::{
    Burning, BurntTimber, CharredSurface, Defaults, FireModel, Gives, NATURAL_FIRE_W_M2K,
    Unsolvable,
};
pub use models::{
    FlameGeometry, Furnace, MODELS, MemberPlace, Parametric, constant_flux, model_of,
    nominal_convection_w_m2k,
};
pub use occupancy::{OCCUPANCIES, Occupancy};
pub use signal::{AfterEnd, Signal, time_grid};

/// Oxygen in air, % by volume.
pub const AIR_OXYGEN_PCT: f64 = 21.0;
/// Room fires are hardly ever measured hotter than this, °C, so hotter ones are reported.
pub const HOTTEST_CREDIBLE_C: f64 = 1400.0;

pub const EN_1991_1_2: &str =
    "EN 1991-1-2:2002, Eurocode 1: Actions on structures exposed to fire.";
pub const HIETANIEMI_2005: &str =
    "Hietaniemi, J. (2005). A probabilistic approach to wood charring rate. VTT.";
