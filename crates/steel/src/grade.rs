//! The grades of structural steel (EN 10025-2).

use std::sync::LazyLock;

use charfront_structure::{NamedRows, Sourced, UnknownName};

use crate::property::SteelProperty;

/// Thicker steel than this is weaker by [`THICK_LOSS_MPA`] (EN 1993-1-1, Table 3.1; recalled).
const THICK_MM: f64 = 40.0;
const THICK_LOSS_MPA: f64 = 20.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SteelGrade {
    pub name: &'static str,
    thin_yield_mpa: f64,
}

static GRADES: LazyLock<NamedRows<SteelGrade>> = LazyLock::new(|| {
    let grades = [("S235", 235.0), ("S275", 275.0), ("S355", 355.0)]
        .map(|(name, thin_yield_mpa)| SteelGrade { name, thin_yield_mpa });
    NamedRows::new("steel grade", grades.to_vec(), |grade| grade.name)
});

impl SteelGrade {
    pub fn named(name: &str) -> Result<&'static Self, UnknownName> {
        GRADES.named(name)
    }

    /// The nominal yield strength f_y. Steel of an unknown thickness is taken to be thin.
    pub fn nominal_yield_mpa(&self, flange_mm: Option<f64>) -> f64 {
        let is_thick = flange_mm.is_some_and(|flange_mm| flange_mm > THICK_MM);
        if is_thick { self.thin_yield_mpa - THICK_LOSS_MPA } else { self.thin_yield_mpa }
    }

    /// What it says of a property. The real yield strength has the mean 1.13 f_y - 20 MPa and a
    /// CoV of 0.07 (JCSS Probabilistic Model Code).
    pub(crate) fn value_of(
        &self,
        property: SteelProperty,
        flange_mm: Option<f64>,
    ) -> Option<Sourced> {
        match property {
            SteelProperty::YieldStrength => {
                let nominal_mpa = self.nominal_yield_mpa(flange_mm);
                let mut source =
                    format!("JCSS Probabilistic Model Code, for a nominal {nominal_mpa} MPa");
                if flange_mm.is_none() {
                    source += &format!(", which holds for steel up to {THICK_MM} mm thick");
                }
                Some(Sourced::lognormal(1.13 * nominal_mpa - 20.0, 0.07, source))
            }
            SteelProperty::ModelFactor => {
                Some(Sourced::model_factor("charfront's choice, as for timber"))
            }
            _ => None,
        }
    }
}
