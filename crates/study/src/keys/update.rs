//! The keys of the update.

use charfront_keys::{Item, Keys, keys};
use charfront_stats::Input;

use super::Kind::*;
use super::fire::{COLUMNS, READING};
use super::*;

const SPECIMENS: Sense = Sense::Aleatory("it describes how the specimens differ from each other");

keys! {
    pub(crate) struct ParameterKeys {
        /// Tables with `exposure`, `time_min` and `char_depth_mm`, and where known `specimen`,
        /// `flux_kw_m2`, `density_kg_m3` and `moisture_pct`. A recorded fire is read as the keys
        /// below say, and a row's `temperature_column` takes the place of `temperature`.
        pub(crate) measurements: Item = required(Files),
        /// For rows without a density. Without it, the study's own wood, with a warning.
        pub(crate) specimen_density_kg_m3: Option<Input> =
            optional(input(50.0, 1500.0, SPECIMENS)).usual(250.0, 1100.0),
        /// For rows without a moisture. Without it, the study's own wood, with a warning.
        pub(crate) specimen_moisture_pct: Option<Input> =
            optional(input(0.0, 100.0, SPECIMENS)).usual_or_zero(1.0, 30.0),
    }
}

keys! {
    pub(crate) struct EvidenceKeys {
        /// Tables with the demand at the required time: `char_depth_mm`, or else
        /// `effective_depth_mm` or `steel_temperature_c`.
        pub(crate) measurements: Option<Item> = optional(Files),
        /// Recorded fires, which the charring model turns into depths at its median parameters.
        pub(crate) signals: Option<Item> = optional(Files),
    }
}

pub(crate) const PARAMETERS: Variant = Variant {
    name: "parameters",
    doc: "Updates the charring model, and infers the scatter between specimens.",
    keys: &[ParameterKeys::KEYS, READING, COLUMNS],
};

const FRAGILITY: Variant = Variant {
    name: "fragility",
    doc: "Updates the failure probability itself, from tests that imitate the study's fire.",
    keys: &[EvidenceKeys::KEYS, READING, COLUMNS],
};

pub(super) static UPDATE: Section = Section {
    name: "[update]",
    keys: &[],
    selector: Some("method"),
    variants: || vec![PARAMETERS, FRAGILITY],
};
