//! What every built-in member is: its keys, and a calculation that ends in a margin.
//!
//! A calculation is a list of named formulas. The same text gives the fragility, the hand check
//! and the equations in the report, so the three cannot differ.

use std::fmt;

use charfront_conduction::{Stress, Wall};
use charfront_formula::Formula;
use charfront_keys::{Account, Field, Form, Item, Kind, Mistake, Sense, Variant, input, stated};

use crate::margin::{Correlation, Invalid, MarginVariable, Problem};
use crate::unjudged::Unjudged;

pub const LENGTH: Kind = input(0.01, 200.0, Sense::Either);
pub const MODEL_FACTOR: Kind = stated(0.0, 100.0);

/// A built-in member. Its material lists it.
#[derive(Debug, Clone, Copy)]
pub struct MemberModel {
    pub variant: Variant,
    /// As a drawing would name it after a grade, such as "CLT floor".
    pub words: &'static str,
    pub account: Account,
    /// From the checked `[member]`, and the section of its material if the study has that. It
    /// refuses keys that do not go together.
    pub calculation: fn(&Item, Option<&Item>) -> Result<Calculation, Mistake>,
}

/// One line of a calculation.
#[derive(Debug, Clone, PartialEq)]
pub struct CalculationStep {
    /// In words, with its source if it has one.
    pub label: String,
    pub symbol: String,
    /// Empty for a pure number.
    pub unit: &'static str,
    /// In the formula language, of the member's keys, the demand and other steps.
    pub formula: String,
    /// The symbol of a step that must be above 0 for this one to mean anything.
    pub needs: Option<String>,
}

/// A section of two flanges and a web, for a drawing.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Profile {
    pub name: &'static str,
    pub depth_mm: f64,
    pub width_mm: f64,
    pub web_mm: f64,
    pub flange_mm: f64,
}

/// A cross-section that loses the depth [`LOST`] from each exposed face, as it is before the fire.
#[derive(Debug, Clone, PartialEq)]
pub enum Outline {
    /// With 3 exposed sides, the top is not exposed.
    Rectangle { width_mm: f64, depth_mm: f64, exposed_sides: usize },
    /// From the fire's side.
    Panel(Vec<PanelLayer>),
}

impl Outline {
    /// How deep heat must be followed: to the middle, or to a face that is not heated.
    pub fn wood_depth_mm(&self) -> f64 {
        match *self {
            Self::Rectangle { width_mm, depth_mm, exposed_sides: 3 } => {
                depth_mm.min(0.5 * width_mm)
            }
            Self::Rectangle { width_mm, depth_mm, .. } => 0.5 * width_mm.min(depth_mm),
            Self::Panel(ref layers) => layers.iter().map(|layer| layer.thickness_mm).sum(),
        }
    }
}

/// A layer of cross-laminated timber.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PanelLayer {
    pub thickness_mm: f64,
    /// Whether its grain runs along the span or the height. Cross layers carry nothing.
    pub carries: bool,
}

/// What a timber member loses besides its char.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WeakLayer {
    /// Nothing.
    Absent,
    /// A depth that is given, or a share of the char.
    Stated,
    /// What the charring model finds, so that the demand is the effective depth.
    Computed,
}

/// How a member's margin is worked out.
#[derive(Debug, Clone, Default)]
pub struct Calculation {
    pub steps: Vec<CalculationStep>,
    /// A formula that is 0 or less on failure, and never rises with the demand.
    pub margin: String,
    /// At the mean sizes.
    pub outline: Option<Outline>,
    pub profile: Option<Profile>,
    /// What a user should know about its keys.
    pub warnings: Vec<charfront_stats::Warning>,
    /// The keys that may be 0, as a load may. All others must be above it.
    pub may_be_zero: Vec<String>,
    pub unjudged: Vec<Unjudged>,
    /// There for a built-in timber member.
    pub weak_layer: Option<WeakLayer>,
    /// The properties of the wood that it depends on, each of which heat weakens in its own way.
    pub stresses: Vec<Stress>,
    /// For a CLT wall, which loses its layers in a way that depends on how it buckles.
    pub wall: Option<Wall>,
}

/// The steps that the hand check picks out by name.
pub const UTILISATION: &str = "utilisation";
pub const LOST: &str = "lost";

impl Calculation {
    pub fn step(&mut self, label: &str, symbol: &str, unit: &'static str, formula: &str) {
        self.steps.push(CalculationStep {
            label: label.to_owned(),
            symbol: symbol.to_owned(),
            unit,
            formula: formula.to_owned(),
            needs: None,
        });
    }

    /// Warns that a key which the study gives has no effect, `because` of something.
    pub fn leave_unused(&mut self, key: &Symbol, because: &str) {
        let text = format!("`member.{key}` is not used, because {because}.");
        self.warnings.push(charfront_stats::Warning::new(format!("member-unused-{key}"), text));
    }

    /// Adds steps that mean nothing unless the step `symbol` is above 0.
    pub fn while_there_is(&mut self, symbol: &str, add_steps: impl FnOnce(&mut Self)) {
        let first = self.steps.len();
        add_steps(self);
        for step in &mut self.steps[first..] {
            step.needs = Some(symbol.to_owned());
        }
    }

    /// `variables` are the member's keys that are numbers or distributions.
    pub fn problem(
        &self,
        mut variables: Vec<(String, MarginVariable)>,
        correlations: Vec<Correlation>,
    ) -> Result<Problem, Invalid> {
        for step in &self.steps {
            variables.push((
                step.symbol.clone(),
                MarginVariable::Formula(Formula::parse(&step.formula)?),
            ));
        }
        Ok(Problem { margin: Formula::parse(&self.margin)?, variables, correlations })
    }
}

/// A key that formulas refer to. It prints as its name, so a formula that is written with
/// `format!` can name only keys that are declared.
#[derive(Debug, Clone)]
pub struct Symbol {
    name: String,
    item: Item,
}

impl Symbol {
    /// False for a key that holds a word in place of a number.
    pub fn is_input(&self) -> bool {
        self.item.as_input().is_some()
    }

    /// None for a distribution or a word.
    pub fn fixed(&self) -> Option<f64> {
        self.item.as_input()?.fixed()
    }

    pub fn is_word(&self, word: &str) -> bool {
        !self.is_input() && self.item.node.text() == Some(word)
    }

    pub fn mean(&self) -> f64 {
        self.item.as_input().map_or(0.0, charfront_stats::Input::mean)
    }

    pub fn mistake(&self, message: impl fmt::Display) -> Mistake {
        self.item.mistake(message)
    }
}

impl Field for Symbol {
    const FORM: Form = Form::Any;

    fn from_item(item: &Item, _: &[f64]) -> Self {
        let name = item.path.rsplit('.').next().unwrap_or_default();
        Self { name: name.to_owned(), item: item.clone() }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.name)
    }
}
