//! What the plots need beyond the summary.

use charfront_structure::Curve;
use serde::{Deserialize, Serialize};

/// A quantity against time: percentiles, and a few single cases.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Bands {
    /// Its column in the tables.
    pub quantity: String,
    pub time_min: Vec<f32>,
    pub p05: Vec<f32>,
    /// The median of fires, and the mean of a probability.
    pub centre: Vec<f32>,
    pub p95: Vec<f32>,
    pub singles: Vec<Vec<f32>>,
}

/// The distribution of char depth at one time, over all uncertainty.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct DepthDensity {
    pub time_min: f64,
    pub mean_mm: f64,
    pub sd_mm: f64,
    pub skewness: f64,
    /// Depths in mm, with the probability per mm.
    pub density: Vec<(f32, f32)>,
}

/// For one set of epistemic draws.
#[derive(Debug, Clone, Default)]
pub struct Drawn {
    pub histories: Vec<Bands>,
    pub densities: Vec<DepthDensity>,
    pub probability: Option<Bands>,
    /// For each draw, at the required time.
    pub mean_depths_mm: Vec<f64>,
    pub probabilities: Vec<f64>,
}

#[derive(Debug, Clone, Default)]
pub struct Figures {
    pub prior: Drawn,
    pub posterior: Option<Drawn>,
    pub tolerable_probability: Option<f64>,
    pub fragility: Option<Curve>,
    /// Curves with one variable held, each with a label.
    pub surface: Vec<(String, Curve)>,
}
