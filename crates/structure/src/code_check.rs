//! The result of a design code's check of a member in the standard fire.

use charfront_stats::root::{interpolate, reaching};
use serde::{Deserialize, Serialize};

use crate::demand::Demand;
use crate::hand_check::{MeanMember, Worked};
use crate::member::Outline;

/// What scripts read.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct CodeResult {
    pub rating_min: f64,
    /// At the rating. There is none for a critical temperature, nor once the resistance is gone.
    pub utilisation: Option<f64>,
    /// None if the member outlasts the time that the fire is followed for.
    pub failure_time_min: Option<f64>,
    pub passes: bool,
}

/// One line of the check.
#[derive(Debug, Clone, PartialEq)]
pub struct CodeStep {
    pub label: String,
    pub symbol: String,
    /// Empty for a value that is looked up or solved for.
    pub formula: String,
    pub value: f64,
    pub unit: &'static str,
}

#[derive(Debug, Clone)]
pub struct CodeCheck {
    pub result: CodeResult,
    /// Such as "EN 1993-1-2".
    pub standard: &'static str,
    /// The code's values, the demand, and then the member's equations down to its margin.
    pub steps: Vec<CodeStep>,
    /// What the check takes, in whole sentences.
    pub notes: Vec<String>,
    /// The value of every key in the steps' formulas.
    pub inputs: Vec<(String, f64)>,
    /// The section before the fire.
    pub outline: Option<Outline>,
    /// The member at the rating.
    pub worked: Worked,
    pub demand: &'static Demand,
    /// The demand then.
    pub at_rating: f64,
    pub critical_demand: Option<f64>,
    /// How long the fire was followed for.
    pub followed_s: f64,
}

/// Why a member has no check. It prints as a clause that follows "as".
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum NoCodeCheck {
    #[error("the member is a formula of the study's own")]
    Formula,
    #[error("the study is judged over the whole fire; give `[code]` a `rating_min`")]
    NoRating,
    /// In the words of the member's material.
    #[error("{0}")]
    NoRule(&'static str),
    #[error("the member cannot be worked with the code's values: {0}")]
    Refused(String),
}

impl CodeCheck {
    /// `member` has the code's values, and `history` is its demand at each of `time_s`.
    pub fn new(
        standard: &'static str,
        member: &MeanMember,
        rating_min: f64,
        time_s: &[f64],
        history: &[f32],
    ) -> Self {
        let at_rating = interpolate(time_s, history, 60.0 * rating_min);
        let worked = member.at(at_rating);
        let critical_demand = member.critical_demand();
        let failure_s = critical_demand.and_then(|critical| reaching(time_s, history, critical));
        let steps = worked.steps.iter().map(|(step, value)| CodeStep {
            label: step.label.clone(),
            symbol: step.symbol.clone(),
            formula: step.formula.clone(),
            value: *value,
            unit: step.unit,
        });
        Self {
            result: CodeResult {
                rating_min,
                utilisation: worked.utilisation,
                failure_time_min: failure_s.map(|at_s| at_s / 60.0),
                passes: !worked.has_failed,
            },
            standard,
            steps: steps.collect(),
            notes: Vec::new(),
            inputs: member.inputs().iter().map(|&(key, value)| (key.to_owned(), value)).collect(),
            outline: member.outline().cloned(),
            worked,
            demand: member.demand,
            at_rating,
            critical_demand,
            followed_s: time_s.last().copied().unwrap_or_default(),
        }
    }
}
