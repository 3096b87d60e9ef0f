//! The mean member, worked step by step so that an engineer can check it by hand.
//!
//! Test: `the_mean_beam_is_worked_as_by_hand`.

use charfront_formula::Formula;
use charfront_stats::Input;

use crate::critical::exact_critical;
use crate::member::{LOST, UTILISATION};
use crate::{Calculation, CalculationStep, Demand, MarginVariable, Outline, Problem};

/// A member with every input at its mean.
#[derive(Debug, Clone)]
pub struct MeanMember {
    pub(crate) demand: &'static Demand,
    calculation: Calculation,
    problem: Problem,
}

/// The mean member at one demand.
#[derive(Debug, Clone, PartialEq)]
pub struct Worked {
    /// Each step with its value, the margin last. Steps about wood that is gone are left out.
    pub steps: Vec<(CalculationStep, f64)>,
    /// The action over the resistance. There is none for a `formula` or a critical temperature,
    /// nor once the resistance is gone.
    pub utilisation: Option<f64>,
    pub has_failed: bool,
    /// What is taken off each exposed face of timber: the char and the zero-strength layer.
    pub lost_mm: Option<f64>,
    /// The section that still carries. The layers of a panel that are gone are 0 mm thick.
    pub residual: Option<Outline>,
}

impl MeanMember {
    /// `problem` is that of `calculation`.
    pub fn new(demand: &'static Demand, calculation: Calculation, problem: &Problem) -> Self {
        let mut problem = Problem { correlations: Vec::new(), ..problem.clone() };
        for (_, variable) in &mut problem.variables {
            if let MarginVariable::Input(input) = variable {
                *input = Input::Fixed(input.mean());
            }
        }
        Self { demand, calculation, problem }
    }

    /// The mean of each input, by its name in the formulas.
    pub fn inputs(&self) -> Vec<(&str, f64)> {
        let mut inputs = Vec::new();
        for (name, variable) in &self.problem.variables {
            if let MarginVariable::Input(Input::Fixed(mean)) = variable {
                inputs.push((name.as_str(), *mean));
            }
        }
        inputs
    }

    /// The section before the fire, for timber members other than a `formula`.
    pub fn outline(&self) -> Option<&Outline> {
        self.calculation.outline.as_ref()
    }

    /// The member's equations, the margin last.
    pub fn steps(&self) -> Vec<CalculationStep> {
        let mut steps = self.calculation.steps.clone();
        steps.push(CalculationStep {
            label: "Margin; the member has failed at 0 or less".into(),
            symbol: "margin".into(),
            unit: "",
            formula: self.calculation.margin.clone(),
            needs: None,
        });
        steps
    }

    /// The demand at which it fails: 0 if it does so before the fire, and none if it never does.
    pub fn critical_demand(&self) -> Option<f64> {
        exact_critical(&self.problem.member_under(self.demand).ok()?, &[]).ok()?
    }

    /// That of [`Self::at`] alone, which is much quicker.
    pub fn utilisation(&self, demand: f64) -> Option<f64> {
        self.calculation.steps.iter().find(|step| step.symbol == UTILISATION)?;
        self.value(UTILISATION, demand)
    }

    pub fn at(&self, demand: f64) -> Worked {
        let mut steps = Vec::new();
        for step in self.steps() {
            let is_gone = |needed: &String| self.value(needed, demand) == Some(0.0);
            if step.needs.as_ref().is_some_and(is_gone) {
                continue;
            }
            if let Some(value) = self.value(&step.formula, demand) {
                steps.push((step, value));
            }
        }
        let named = |symbol: &str| {
            steps.iter().find(|(step, _)| step.symbol == symbol).map(|(_, value)| *value)
        };
        let lost_mm = self.outline().and_then(|_| named(LOST));
        Worked {
            utilisation: named(UTILISATION),
            has_failed: self.critical_demand().is_some_and(|critical| demand >= critical),
            lost_mm,
            residual: self.outline().zip(lost_mm).map(|(outline, lost)| outline.less(lost)),
            steps,
        }
    }

    fn value(&self, formula: &str, demand: f64) -> Option<f64> {
        let mut problem = Problem { margin: Formula::parse(formula).ok()?, ..self.problem.clone() };
        let symbol = self.demand.symbol.to_owned();
        problem.variables.push((symbol, MarginVariable::Input(Input::Fixed(demand))));
        let value = problem.limit_state().ok()?.at_medians();
        value.is_finite().then_some(value)
    }
}

impl Outline {
    fn less(&self, lost_mm: f64) -> Self {
        match *self {
            Self::Rectangle { width_mm, depth_mm, exposed_sides } => {
                let faces = if exposed_sides == 4 { 2.0 } else { 1.0 };
                Self::Rectangle {
                    width_mm: (width_mm - 2.0 * lost_mm).max(0.0),
                    depth_mm: (depth_mm - faces * lost_mm).max(0.0),
                    exposed_sides,
                }
            }
            Self::Panel(ref layers) => {
                let mut layers = layers.clone();
                let mut to_lose_mm = lost_mm;
                for layer in &mut layers {
                    let taken_mm = layer.thickness_mm.min(to_lose_mm);
                    layer.thickness_mm -= taken_mm;
                    to_lose_mm -= taken_mm;
                }
                Self::Panel(layers)
            }
        }
    }
}
