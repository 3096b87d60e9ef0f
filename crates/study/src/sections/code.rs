//! `[code]`.

use charfront_catalogue::material_of;
use charfront_keys::{Item, Keys, Located, Section, choices, keys, number, section};
use charfront_stats::Warning;
use charfront_structure::Combination;

pub(crate) static SECTION: Section = section("[code]", CodeKeys::KEYS);

choices! {
    enum Standard { Eurocode = "eurocode", None = "none" }
}

keys! {
    struct CodeKeys {
        /// The time in ISO 834 that the check is made for. Without it, `required_time_min`.
        rating_min: Option<f64> = optional(number(1.0, 1440.0)).usual(15.0, 360.0),
        /// The factor on the variable load, with `characteristic_loads`.
        combination: Located<Combination> = default(Combination::KIND, r#""psi2""#),
        /// EN 1995-1-2:2004 or EN 1993-1-2, or no check. Without `[code]` the check is made, unless
        /// a fire is that of ASTM E119.
        standard: Standard = default(Standard::KIND, r#""eurocode""#),
    }
}

/// The code's check that a study asks for, and what it is made from.
#[derive(Debug)]
pub(crate) struct Code {
    /// None if the study is judged over the whole fire, and names no rating.
    pub(crate) rating_min: Option<f64>,
    pub(crate) combination: Combination,
    /// With what its names fill in.
    pub(crate) member: Item,
    /// The keys that the study itself gives it, wholly or in part.
    pub(crate) typed_keys: Vec<String>,
    /// That of its material, if the study has it.
    pub(crate) material_section: Option<Item>,
}

/// None if the check is left out.
pub(crate) fn read(
    top: &Item,
    required_min: Option<f64>,
    warnings: &mut Vec<Warning>,
) -> Option<Code> {
    let keys = top.get("code").map(|section| CodeKeys::read(section, &[]));
    let Some(member) = top.get("member") else {
        if keys.is_some() && top.node.get("member").is_none() {
            let text = "`[code]` has no effect, as the study has no member.";
            warnings.push(Warning::new("code-without-member", text));
        }
        return None;
    };
    let material_section = material_of(&member.node).and_then(|material| top.get(material.key()));
    let fires = top.list("fire");
    let is_wanted = match &keys {
        Some(keys) => keys.standard == Standard::Eurocode,
        None => {
            let is_heated = material_section.is_some();
            is_heated && fires.iter().all(|fire| fire.text("model") != "astm-e119")
        }
    };
    if !is_wanted {
        return None;
    }
    let combination = keys.as_ref().map(|keys| &keys.combination);
    if combination.is_some_and(|typed| !typed.is_default) && !member.has("characteristic_loads") {
        let text = "`code.combination` is not used, because the member has no \
                    `characteristic_loads`; the check takes the means of its loads.";
        warnings.push(Warning::new("code-unused-combination", text));
    }
    let rating_min = keys.as_ref().and_then(|keys| keys.rating_min);
    let typed = top.node.get("member")?.entries();
    Some(Code {
        rating_min: rating_min.or(required_min),
        combination: combination.map_or(Combination::QuasiPermanent, |typed| typed.value),
        member: member.clone(),
        typed_keys: typed.iter().map(|entry| entry.key.clone()).collect(),
        material_section: material_section.cloned(),
    })
}
