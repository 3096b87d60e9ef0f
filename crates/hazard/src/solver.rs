//! A material whose demand is found by following each fire step by step.
//!
//! A solver only turns histories into histories. Sampling, epistemic draws, fires that are put
//! out and the hazard are the same for every solver, and are not its business.

use std::fmt::Debug;

use charfront_stats::{Input, Warning};

use crate::Demand;

/// What a surface sees, at two or more rising times from 0. Values run straight between the rows,
/// which may be unevenly spaced and many minutes apart. `[flux]` has been applied to all of them.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Surroundings {
    pub time_s: Vec<f64>,
    /// The temperature of a black body that would radiate what falls on the surface. In a fire
    /// that is a gas temperature, this is that temperature.
    pub radiation_c: Vec<f32>,
    /// The gas that convects at the surface: at room temperature under a cone heater.
    pub gas_c: Vec<f32>,
    pub oxygen_pct: Vec<f32>,
    /// As [`Solver::absorber`] says, or else that of `[flux]`.
    pub convection_w_m2k: f64,
}

/// One fire on one specimen.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Trial {
    pub surroundings: Surroundings,
    /// A value for each of [`Solver::inputs`].
    pub values: Vec<f64>,
    /// Whether [`Solution::results`] is wanted, which may cost more than the demand.
    pub wants_results: bool,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Solution {
    /// At each row of the surroundings.
    pub demand: Vec<f32>,
    /// Likewise for [`Solver::companion`]; empty without one.
    pub companion: Vec<f32>,
    /// One for each of [`Solver::results`], if the trial wants them.
    pub results: Vec<f64>,
    /// The fires that share a kind of warning are counted, so a text should hold for them all.
    pub warnings: Vec<Warning>,
    /// When the demand passed all that the specimen has, as when wood burns through. From then on
    /// the member has failed, whatever its size.
    pub exhausted_s: Option<f64>,
    /// When the heat reached a part of the member that is not solved, if it did. From then on the
    /// demand is only a lower bound.
    pub too_deep_from_s: Option<f64>,
    /// Whether the demand and the results are final, if the surroundings only cool after their
    /// last row.
    pub is_over: bool,
    /// How many boards and layers have fallen. Two solutions that differ in this have a jump
    /// between them, across which nothing is interpolated.
    pub falls: usize,
}

/// How a material takes up heat.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Absorber {
    pub emissivity: f64,
    /// Its own, if it does not take that of `[flux]`.
    pub convection_w_m2k: Option<f64>,
    pub takes_flux: FluxTaken,
}

/// How a flux that is given reaches a material.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FluxTaken {
    /// As radiation, less what the fire's gas convects. Without a gas, the air is cold.
    AsRadiation,
    /// As the black gas that would give it, in both `radiation_c` and `gas_c`.
    AsGas,
    /// As radiation if the fire also has a gas temperature, and as that black gas if not.
    AsRadiationInKnownGas,
}

impl Absorber {
    /// A face that takes radiation and gas as they are, with the convection of `[flux]`.
    pub const fn with_emissivity(emissivity: f64) -> Self {
        Self { emissivity, convection_w_m2k: None, takes_flux: FluxTaken::AsRadiation }
    }
}

pub trait Solver: Debug + Send + Sync {
    fn demand(&self) -> &'static Demand;

    /// A second quantity that is reported beside the demand.
    fn companion(&self) -> Option<&'static Demand> {
        None
    }

    /// Its inputs that are distributions, by their key within its section, such as
    /// `protection.conductivity_w_mk`. Each may be aleatory or epistemic.
    fn inputs(&self) -> &[(String, Input)];

    /// The columns of further figures that it finds for each fire.
    fn results(&self) -> Vec<&'static str> {
        Vec::new()
    }

    fn absorber(&self, values: &[f64]) -> Absorber;

    /// Whether the demand depends on the oxygen.
    fn uses_oxygen(&self) -> bool;

    /// Solves the trials on the calling thread. There are up to 64, usually with the same times.
    /// A solution must not depend on the other trials.
    fn solve(&self, trials: &[Trial]) -> Vec<Solution>;
}
