//! A steel member that fails at a critical temperature (EN 1993-1-2, 4.2.4).
//!
//! Test: `steel_members_match_the_worked_examples`.

use charfront_keys::{Account, Item, Keys, Mistake, Node, Sense, Variant, input, keys};
use charfront_structure::{Calculation, MemberModel, Symbol, Unjudged};

use super::model::SteelMember;
use super::parts::{RESTRAINED_EXPANSION, ROLLED_SECTION, profile};
use crate::property::SteelProperty;
use crate::sources::EN_1993_1_2;

keys! {
    struct CriticalKeys {
        /// The steel temperature at which it fails. Give this or `utilisation`.
        critical_temperature_c: Option<Symbol> =
            optional(input(20.0, 1200.0, Sense::Either)).usual(250.0, 800.0),
        /// μ_0: the load in the fire over the resistance at 20 °C, of a member that cannot buckle.
        utilisation: Option<Symbol> = optional(input(0.0, 2.0, Sense::Either)).usual(0.05, 1.0),
    }
}

pub(super) const MEMBER: SteelMember = SteelMember { model: MODEL, action: None, properties };

const MODEL: MemberModel = MemberModel {
    variant: Variant {
        name: "critical-temperature",
        doc: "Steel that fails at a temperature, which is given or follows from its utilisation.",
        keys: &[CriticalKeys::KEYS, ROLLED_SECTION],
    },
    words: "steel with a critical temperature",
    account: Account {
        title: "Critical temperature of steel by EN 1993-1-2, 4.2.4",
        summary: "The member fails when its temperature θ reaches θ_cr, in °C. That is given, or \
                  follows from the utilisation μ: the load in the fire over the cold resistance.",
        equations: &["θ < θ_cr", "θ_cr = 39.19 ln(1 / (0.9674 μ^3.833) − 1) + 482"],
        limits: "The equation is for members that cannot buckle. A utilisation under 0.013 is \
                 taken as that, and a member with one over 1 has failed before the fire.",
        agreement: "It is checked against hand calculations, not against loaded fire tests.",
        sources: &[EN_1993_1_2],
    },
    calculation,
};

fn properties(_: &Node) -> Vec<(&'static str, SteelProperty)> {
    Vec::new()
}

fn calculation(table: &Item, _: Option<&Item>) -> Result<Calculation, Mistake> {
    let keys = CriticalKeys::read(table, &[]);
    let mut member = Calculation { profile: profile(table), ..Calculation::default() };
    match (keys.critical_temperature_c, keys.utilisation) {
        (Some(given), None) => {
            member.step("Critical temperature", "theta_cr", "°C", &given.to_string());
        }
        (None, Some(utilisation)) => {
            let equation =
                format!("39.19 * ln(1 / (0.9674 * max({utilisation}, 0.013)^3.833) - 1) + 482");
            member.step(
                "Critical temperature (EN 1993-1-2, Eq. 4.22)",
                "theta_cr",
                "°C",
                &format!("if({utilisation} <= 1, {equation}, 0)"),
            );
        }
        _ => {
            let message = "give either `critical_temperature_c` or `utilisation`, and not both";
            return Err(table.at("utilisation").mistake(message));
        }
    }
    member.unjudged = vec![RESTRAINED_EXPANSION, Unjudged::CONNECTIONS];
    member.margin = "theta_cr - theta".into();
    Ok(member)
}
