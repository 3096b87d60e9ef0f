//! An entry of the catalogue of materials.

use charfront_keys::{Item, Key, Mistake};
use charfront_stats::Warning;
use charfront_structure::{Demand, MemberModel};

use crate::checking::Completion;
use crate::code::CodeRules;
use crate::filling::Filling;
use crate::heated::{HeatedMaterial, HeatingStudy};

/// The stage that turns fires into a material's demand. The two differ only in their names, and
/// each names the table of the demand's histories.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HeatingStage {
    Char,
    Heat,
}

/// A study is read in the order of the last four fields.
#[derive(Debug)]
pub struct MaterialModel {
    /// In a sentence, such as "timber".
    pub name: &'static str,
    /// The section of a study that heats it, such as `[steel]`.
    pub section: Key,
    /// Of the report's table of that section.
    pub caption: &'static str,
    pub stage: HeatingStage,
    /// The one that its members' formulas take, and then any that can stand in for it.
    pub demands: &'static [&'static Demand],
    pub members: fn() -> Vec<&'static MemberModel>,
    /// The keys of its section that change a member's margin, and so its fragility.
    pub keys_of_margin: &'static [&'static str],

    /// What the names on a drawing fill in, before the study is checked.
    pub names: DrawingNames,
    /// Gives its section, in the checked study, the defaults that depend on other keys.
    pub complete: fn(&mut Item, &mut dyn Completion),
    /// Turns its section into what the fires heat, and adds any warnings about the keys.
    pub heat: fn(&HeatingStudy, &mut Vec<Warning>) -> Result<HeatedMaterial, Mistake>,
    /// None if no design code's check is built in.
    pub code: Option<CodeRules>,
}

/// What a material makes of names such as GL28h and IPE 400.
#[derive(Debug)]
pub struct DrawingNames {
    /// Puts what they stand for into a study whose member is one of its built-in ones.
    pub fill: fn(&mut Filling) -> Result<(), Mistake>,
    /// The key of a member that says enough to heat it bare, in a study without its section.
    pub heats_bare: Option<&'static str>,
    /// The numbers by which the cost of a sweep may tell names apart; none for another's name.
    pub numbers_of: fn(&str) -> Vec<(&'static str, f64)>,
}

impl DrawingNames {
    /// For a material whose values are all typed.
    pub const NONE: Self = Self { fill: |_| Ok(()), heats_bare: None, numbers_of: |_| Vec::new() };
}

impl MaterialModel {
    /// The key of its section.
    pub fn key(&self) -> &'static str {
        self.section.name
    }

    /// The one that its members' formulas take.
    pub fn demand(&self) -> &'static Demand {
        self.demands[0]
    }
}

impl PartialEq for MaterialModel {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}
