//! What a design code changes of a material, for its check in the standard fire.

use charfront_keys::{Item, Node};
use charfront_structure::NoCodeCheck;

/// The functions take a checked `[member]` that is one of the material's built-in ones.
#[derive(Debug)]
pub struct CodeRules {
    /// Such as "EN 1993-1-2:2005".
    pub standard: &'static str,
    /// At which a strength or a stiffness that is typed as a distribution is taken.
    pub fractile: f64,
    /// The code's value that this fractile stands for, in words.
    pub fractile_stands_for: &'static str,
    /// The member's strengths and stiffnesses.
    pub properties: fn(&Item) -> Vec<CodeProperty>,
    /// Further keys of a member that the code prescribes.
    pub prescribed: &'static [(&'static str, f64)],
    /// The keys of a member whose names would fill the real values in again.
    pub dropped_names: &'static [&'static str],
    /// From the member, and the material's section if the study has it.
    pub heating: fn(&Item, Option<&Item>) -> Result<CodeHeating, NoCodeCheck>,
}

#[derive(Debug)]
pub struct CodeProperty {
    pub key: &'static str,
    /// Such as "Bending strength".
    pub words: &'static str,
    /// The code's value for the member's grade, if it has one.
    pub of_grade: Option<DesignValue>,
}

/// A strength or a modulus as the code takes it.
#[derive(Debug)]
pub struct DesignValue {
    pub mpa: f64,
    /// Empty for a value that is looked up.
    pub formula: String,
    /// Which value it is, in words.
    pub basis: String,
}

/// How the code heats the member.
#[derive(Debug)]
pub struct CodeHeating {
    /// In place of the study's section of the material.
    pub section: Node,
    /// What it takes, in whole sentences.
    pub notes: Vec<String>,
    /// If the demand grows at one rate throughout, that rate for each minute.
    pub steady_rate: Option<f64>,
}
