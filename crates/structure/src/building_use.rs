//! The load in a fire that characteristic loads stand for: K (G + Q).
//!
//! The model is that of Jovanović and others (2021), recalled, and confirmed for a mean of
//! 0.2 Q_k in an open script by D. Hopkin. It does not cover snow or wind.

use charfront_keys::choices;

use crate::sourced::Sourced;

choices! {
    /// What a floor is used for.
    pub enum BuildingUse {
        Dwelling = "dwelling",
        Office = "office",
        Assembly = "assembly",
        Shop = "shop",
        Storage = "storage",
    }
}

choices! {
    /// The share of the variable load that the code's check takes (EN 1991-1-2, 4.3.1).
    pub enum Combination { Frequent = "psi1", QuasiPermanent = "psi2" }
}

const SOURCE: &str = "Jovanović and others (2021)";

impl BuildingUse {
    /// ψ1 or ψ2 of EN 1990, Table A1.1.
    pub fn psi(self, combination: Combination) -> f64 {
        let (frequent, quasi_permanent) = match self {
            Self::Dwelling | Self::Office => (0.5, 0.3),
            Self::Assembly | Self::Shop => (0.7, 0.6),
            Self::Storage => (0.9, 0.8),
        };
        match combination {
            Combination::Frequent => frequent,
            Combination::QuasiPermanent => quasi_permanent,
        }
    }

    /// G / G_k, Q / Q_k and K, by their keys.
    pub fn load_model(self) -> [(&'static str, Sourced); 3] {
        let (mean, source) = match self {
            Self::Storage => (0.5, "charfront's choice, from the sustained load of the JCSS"),
            Self::Dwelling | Self::Office | Self::Assembly | Self::Shop => (0.2, SOURCE),
        };
        let permanent = r#"{ dist = "normal", mean = 1, cov = 0.1 }"#;
        let variable = format!(r#"{{ dist = "gamma", mean = {mean}, cov = 0.95 }}"#);
        [
            ("permanent_load_ratio", Sourced::new(permanent, SOURCE)),
            ("variable_load_ratio", Sourced::new(variable, source)),
            ("load_model_factor", Sourced::lognormal(1.0, 0.1, SOURCE)),
        ]
    }

    /// The values of the same keys in the code's combination G_k + ψ Q_k.
    pub fn code_combination(self, combination: Combination) -> [(&'static str, f64); 3] {
        let [permanent, variable, model] = self.load_model().map(|(key, _)| key);
        [(permanent, 1.0), (variable, self.psi(combination)), (model, 1.0)]
    }
}
