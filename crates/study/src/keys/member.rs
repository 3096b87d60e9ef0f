//! The keys that every member has, those of a formula, and correlations.

use charfront_catalogue::materials;
use charfront_keys::Kind::{Either, Input, List, Map, Number, Overrides, Table, Text};
use charfront_keys::{
    Item, Keys, Kind, Located, Section, Sense, Variant, choices, default, keys, number, optional,
    section,
};
use charfront_stats::Bounds;

pub(super) static MEMBER: Section = Section {
    name: "[member]",
    keys: &[
        optional("name", super::top::LABEL, "Any text. Needed with several members."),
        optional(
            "set",
            Overrides,
            "Keys of the study that differ for this member, as in `set.required_time_min = 60`.",
        ),
        optional("unset", PATHS, "Keys of the study that this member goes without."),
        default(
            "fragility",
            CurveChoice::KIND,
            r#""computed""#,
            "The curve that estimates use. A fit can be far too low in the tail.",
        ),
        optional(
            "correlation",
            List(&Table(&CORRELATION)),
            "Correlations between the member's variables.",
        ),
        optional(
            "surface",
            Table(&SURFACE),
            "More curves, with one variable held at given values.",
        ),
    ],
    selector: Some("model"),
    variants: member_models,
};
pub(super) const PATHS: Kind = Either(&[List(&Text), Text]);
const SURFACE: Section = section("[member.surface]", HeldVariableKeys::KEYS);
pub(super) const CORRELATION: Section = section("[[correlation]]", CorrelationKeys::KEYS);

/// The built-in members, and the user's own formula.
fn member_models() -> Vec<Variant> {
    let built_in = materials().flat_map(|material| (material.members)());
    let mut variants: Vec<Variant> = built_in.map(|model| model.variant).collect();
    variants.push(Variant {
        name: "formula",
        doc: "Any margin in the char depth or the steel temperature.",
        keys: &[FormulaKeys::KEYS],
    });
    variants
}

choices! {
    /// The curve that estimates use.
    pub enum CurveChoice { Computed = "computed", Normal = "normal", Lognormal = "lognormal" }
}

keys! {
    pub(crate) struct FormulaKeys {
        /// A formula that is 0 or less on failure. For timber it falls with `d`, the bare char depth
        /// in mm. For steel it falls with `theta` in °C, and may use `k_y(theta)` and `k_e(theta)`.
        pub(crate) margin: Item = required(Text),
        /// Numbers, distributions or formulas, in any order.
        pub(crate) variables: Option<Item> =
            optional(Map(&Either(&[Input(Bounds::ANY, Sense::Either), Text]))),
    }
}

keys! {
    pub(crate) struct HeldVariableKeys {
        /// A key or a variable of the member, such as a load.
        pub(crate) variable: Located<String> = required(Text),
        /// Up to 100.
        pub(crate) values: Located<Vec<f64>> = required(List(&Number(Bounds::ANY))),
    }
}

keys! {
    pub(crate) struct CorrelationKeys {
        /// The names of two distributions.
        pub(crate) between: Located<Vec<String>> = required(List(&Text)),
        /// The correlation of their normal scores (a Gaussian copula).
        pub(crate) coefficient: f64 = required(number(-1.0, 1.0)),
    }
}

pub(super) const LIMIT_VARIABLE: Kind = Either(&[
    Input(
        Bounds::ANY,
        Sense::Aleatory(
            "a limit state gives one probability over all its variables, so remove `epistemic`; a \
             `formula` member carries it into a band",
        ),
    ),
    Text,
]);
