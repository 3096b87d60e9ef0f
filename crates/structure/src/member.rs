//! The built-in timber members, as margins on the reduced cross-section (EN 1995-1-2, 4.2.2).
//!
//! Their variables have the names of their study keys. A margin is a resistance less an action,
//! and a section that has burnt through has failed whatever the load.

use charfront_formula::Formula;

use crate::{Correlation, Invalid, Problem, Variable};

/// How a rectangle of `width_mm` by `depth_mm` is exposed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    /// Both sides and the bottom.
    ThreeSides,
    FourSides,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Member {
    /// Simply supported, under a uniform load, and held against lateral buckling. Bending is
    /// f b h² / 6 against w L² / 8, and shear, if asked for, 2 f_v b h / 3 against w L / 2.
    Beam { shear: bool },
    /// f b h against the axial load.
    Tension,
    /// k_c f b h against a concentric load, about the weaker axis (EN 1995-1-1, Eq. 6.21 to 6.29).
    /// `straightness` is β_c: 0.2 for solid timber, and 0.1 for glulam and LVL.
    Column { straightness: f64 },
}

impl Member {
    /// `variables` holds every key of this member, `zero_strength_layer_mm` and `model_factor` too.
    pub fn problem(
        self,
        section: Section,
        mut variables: Vec<(String, Variable)>,
        correlations: Vec<Correlation>,
    ) -> Result<Problem, Invalid> {
        let faces = if section == Section::FourSides { 2 } else { 1 };
        let mut formulas = vec![
            ("lost", "d + zero_strength_layer_mm".to_owned()),
            ("b", "max(width_mm - 2 * lost, 0)".to_owned()),
            ("h", format!("max(depth_mm - {faces} * lost, 0)")),
        ];
        let axial = "1000 * (permanent_load_kn + variable_load_kn)";
        let margin = match self {
            Self::Beam { shear } => {
                formulas.push(("load", "permanent_load_kn_m + variable_load_kn_m".into()));
                let bending =
                    "model_factor * strength_mpa * b * h^2 / 6 - load * span_m^2 * 125000";
                let sheared =
                    "model_factor * shear_strength_mpa * b * h / 1.5 - load * span_m * 500";
                if shear {
                    format!("min({bending}, 1000 * ({sheared}))")
                } else {
                    bending.to_owned()
                }
            }
            Self::Tension => format!("model_factor * strength_mpa * b * h - {axial}"),
            Self::Column { straightness } => {
                let slenderness = "1000 * buckling_length_m * sqrt(12) / max(min(b, h), 1e-6) / \
                                   pi * sqrt(strength_mpa / modulus_mpa)";
                formulas.push(("lambda", slenderness.into()));
                formulas
                    .push(("k", format!("0.5 * (1 + {straightness} * (lambda - 0.3) + lambda^2)")));
                formulas.push(("k_c", "min(1, 1 / (k + sqrt(max(k^2 - lambda^2, 0))))".into()));
                format!("model_factor * k_c * strength_mpa * b * h - {axial}")
            }
        };
        for (name, text) in formulas {
            variables.push((name.to_owned(), Variable::Formula(Formula::parse(&text)?)));
        }
        let margin = Formula::parse(&format!("if(min(b, h) > 0, {margin}, -1)"))?;
        Ok(Problem { margin, variables, correlations })
    }
}
