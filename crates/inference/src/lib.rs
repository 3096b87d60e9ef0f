//! Learning from tests: of the charring law's parameters, or of the failure probability itself.

mod bootstrap;
mod calibration;
mod likelihood;
mod resampling;
mod score_map;
mod smc;

pub use bootstrap::{Evidence, TooLittleEvidence};
pub use calibration::{Calibration, Diagnostics, ParameterShift, Prediction, Unexplained};
pub use likelihood::{Predictor, Test};
pub use resampling::{PriorDraw, Resampled, resample};
