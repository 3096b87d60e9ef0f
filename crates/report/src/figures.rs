//! What the plots need beyond the summary.

pub use charfront_hazard::{Bands, Density};
use charfront_structure::{CodeCheck, FragilityCurve, NoCodeCheck};

use crate::hand_check::Check;

/// For one set of epistemic draws.
#[derive(Debug, Clone, Default)]
pub struct Drawn {
    pub histories: Vec<Bands>,
    pub densities: Vec<Density>,
    pub probability: Option<Bands>,
    /// For each draw, at the required time.
    pub mean_demands: Vec<f64>,
    pub probabilities: Vec<f64>,
}

#[derive(Debug, Clone, Default)]
pub struct Figures {
    pub prior: Drawn,
    pub posterior: Option<Drawn>,
    pub tolerable_probability: Option<f64>,
    pub fragility: Option<FragilityCurve>,
    /// Curves with one variable held, each with a label.
    pub surface: Vec<(String, FragilityCurve)>,
    /// The time equivalence in minutes at each whole percentile, from 0 to 100.
    pub equivalence_min: Vec<f64>,
    /// Of the fires alone, for a study that heats nothing with them.
    pub fires: Vec<Bands>,
    /// The heat from contents and timber, inside and outside the room.
    pub timber_heat: Vec<Bands>,
    pub hand_check: Option<Check>,
    /// None if the study leaves the code's check out.
    pub code_check: Option<Result<CodeCheck, NoCodeCheck>>,
}
