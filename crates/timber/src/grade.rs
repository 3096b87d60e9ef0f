//! The strength classes of solid softwood (EN 338) and glulam (EN 14080), and the distributions
//! that they stand for by the JCSS Probabilistic Model Code, "Properties of timber".

use std::sync::LazyLock;

use charfront_stats::normal;
use charfront_structure::{NamedRows, Sourced, UnknownName, csv_rows};

const JCSS: &str = "JCSS Probabilistic Model Code";
/// The fractile of a characteristic value.
const FRACTILE: f64 = 0.05;
/// k_cr of EN 1995-1-1, 6.1.7: the share of the width that cracks leave to carry shear.
const UNCRACKED_SHARE: f64 = 0.67;
const GLULAM_BENDING_COV: f64 = 0.15;
const SOLID_BENDING_COV: f64 = 0.25;
const GLULAM_MODULUS_COV: f64 = 0.13;

/// What a key of a member holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum TimberProperty {
    BendingStrength,
    TensionStrength,
    CompressionStrength,
    ShearStrength,
    Modulus,
    RollingShearModulus,
    Straightness,
    ModelFactor,
}

/// A class, with its characteristic values: 5 % fractiles, but for the mean modulus.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TimberGrade {
    pub name: &'static str,
    pub is_glulam: bool,
    pub bending_mpa: f64,
    pub tension_mpa: f64,
    pub compression_mpa: f64,
    pub shear_mpa: f64,
    pub modulus_mean_mpa: f64,
    pub modulus_05_mpa: f64,
    pub density_05_kg_m3: f64,
}

static GRADES: LazyLock<NamedRows<TimberGrade>> = LazyLock::new(|| {
    let grades = csv_rows(include_str!("../data/timber-grades.csv")).map(TimberGrade::from_row);
    NamedRows::new("timber grade", grades.collect(), |grade| grade.name)
});

impl TimberGrade {
    pub fn all() -> &'static [Self] {
        &GRADES.rows
    }

    pub fn named(name: &str) -> Result<&'static Self, UnknownName> {
        GRADES.named(name)
    }

    fn from_row((name, cells): (&'static str, [f64; 7])) -> Self {
        let [bending, tension, compression, shear, modulus_mean, modulus_05, density_05] = cells;
        Self {
            name,
            is_glulam: name.starts_with("GL"),
            bending_mpa: bending,
            tension_mpa: tension,
            compression_mpa: compression,
            shear_mpa: shear,
            modulus_mean_mpa: modulus_mean,
            modulus_05_mpa: modulus_05,
            density_05_kg_m3: density_05,
        }
    }

    /// The standard that defines it.
    pub fn standard(&self) -> &'static str {
        if self.is_glulam { "EN 14080" } else { "EN 338" }
    }

    /// Its row of EN 1995-1-2, Table 3.1, as `[charring]` names it.
    pub fn product(&self) -> &'static str {
        if self.is_glulam { "glulam" } else { "solid-softwood" }
    }

    /// The 5 % value of a strength or of the modulus. That in shear is times k_cr.
    pub(crate) fn characteristic_mpa(&self, property: TimberProperty) -> Option<f64> {
        match property {
            TimberProperty::BendingStrength => Some(self.bending_mpa),
            TimberProperty::TensionStrength => Some(self.tension_mpa),
            TimberProperty::CompressionStrength => Some(self.compression_mpa),
            TimberProperty::ShearStrength => Some(UNCRACKED_SHARE * self.shear_mpa),
            TimberProperty::Modulus => Some(self.modulus_05_mpa),
            _ => None,
        }
    }

    /// k_fi of EN 1995-1-2, Table 2.1, which turns a 5 % value into a 20 % one. CLT takes glulam's.
    pub fn fire_factor(&self, is_clt: bool) -> f64 {
        if self.is_glulam || is_clt { 1.15 } else { 1.25 }
    }

    /// What it says of a property of solid wood or glulam, or with `is_clt` of a panel's layers.
    pub(crate) fn value_of(&self, property: TimberProperty, is_clt: bool) -> Option<Sourced> {
        let is_glulam = self.is_glulam && !is_clt;
        let bending_cov = if is_glulam { GLULAM_BENDING_COV } else { SOLID_BENDING_COV };
        let standard = self.standard();
        let source = format!("{standard}; spread from the {JCSS}");
        let strength = |cov: f64, source: String| {
            Some(Sourced::lognormal_at(self.characteristic_mpa(property)?, FRACTILE, cov, source))
        };
        match property {
            TimberProperty::BendingStrength => strength(bending_cov, source),
            TimberProperty::TensionStrength => strength(1.2 * bending_cov, source),
            TimberProperty::CompressionStrength => strength(0.8 * bending_cov, source),
            TimberProperty::ShearStrength => {
                let value = format!("{} MPa times k_cr = {UNCRACKED_SHARE}", self.shear_mpa);
                strength(bending_cov, format!("{value}, by {source}"))
            }
            TimberProperty::Modulus if self.is_glulam => {
                Some(Sourced::lognormal(self.modulus_mean_mpa, GLULAM_MODULUS_COV, source))
            }
            TimberProperty::Modulus => {
                let source = format!("{standard}, with the spread that gives its 5 % value");
                Some(Sourced::lognormal(self.modulus_mean_mpa, self.modulus_cov(), source))
            }
            TimberProperty::Straightness => {
                let straightness = if self.is_glulam || is_clt { 0.1 } else { 0.2 };
                Some(Sourced::number(straightness, "EN 1995-1-1, Eq. 6.29"))
            }
            TimberProperty::ModelFactor => Some(Sourced::model_factor(JCSS)),
            _ => None,
        }
    }

    /// The CoV of the lognormal that has both its moduli: ln(E_05 / E_mean) = z s - s² / 2, for
    /// the sd s of the logarithm and the score z of the fractile.
    fn modulus_cov(&self) -> f64 {
        let score = normal::quantile(FRACTILE);
        let log_ratio = (self.modulus_05_mpa / self.modulus_mean_mpa).ln();
        let log_sd = score + (score * score - 2.0 * log_ratio).sqrt();
        (log_sd * log_sd).exp_m1().sqrt()
    }

    /// The correlation of two properties of one piece of timber, if they have one.
    pub(crate) fn correlation(one: TimberProperty, other: TimberProperty) -> Option<Sourced> {
        use TimberProperty::{
            BendingStrength, CompressionStrength, Modulus, ShearStrength, TensionStrength,
        };
        let in_order = |first, second| match (first, second) {
            (BendingStrength, Modulus | CompressionStrength | TensionStrength) => Some(0.8),
            (CompressionStrength, Modulus) => Some(0.6),
            (ShearStrength, BendingStrength | Modulus | CompressionStrength | TensionStrength) => {
                Some(0.4)
            }
            _ => None,
        };
        Some(Sourced::number(in_order(one, other).or(in_order(other, one))?, JCSS))
    }
}
