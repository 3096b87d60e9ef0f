//! Heat flow through layers of boards, linings and wood.
//!
//! A [`Stack`] of [`Layer`]s is solved by finite volumes, implicitly in time. A room couples to it
//! through [`Stack::begin`] and [`Stack::finish`]; a member in a given fire uses [`Stack::expose`].

mod curve;
mod grid;
mod heating;
mod keys;
mod layer;
mod material;
mod pace;
mod properties;
mod ramp;
mod stack;
mod strength;
mod wood;

pub use curve::{Bends, PropertyCurve};
pub use grid::{COARSE_CELL_MM, cell_edges_mm};
pub use heating::{
    BurningFace, COOLEST_FLAMING_FACE_C, EMISSIVITY, FaceHeating, Recession, burning,
};
pub use keys::{
    CLT_LAYER_MM, LAYERS, LAYERS_MM, Layers, check_layers, check_property_curve, check_wood,
    given_thickness_mm, one_or_several,
};
pub use layer::{Drying, Layer};
pub use material::ThermalMaterial;
pub use pace::{Falls, LONGEST_STEP_S, Pace, usual_step_s};
pub use ramp::Ramp;
pub use stack::{Back, FURTHEST_AHEAD_K, FaceResponse, Stack};
pub use strength::{HOT, LASTING, Stress, WARM, Wall, share_left};
pub use wood::CHAR_C;

/// Every layer starts at this temperature, and the air behind a stack stays at it.
pub const AMBIENT_C: f64 = 20.0;
/// 0 °C in kelvin.
pub const KELVIN: f64 = 273.15;
/// The Stefan-Boltzmann constant, W/m²K⁴.
pub const SIGMA: f64 = 5.670_374e-8;

/// What a black body radiates, σ T⁴.
#[inline(always)]
pub fn black_body_w_m2(temperature_c: f64) -> f64 {
    let square = (temperature_c + KELVIN) * (temperature_c + KELVIN);
    SIGMA * square * square
}
