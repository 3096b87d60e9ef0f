//! Steel in the check of EN 1993-1-2:2005.

use charfront_keys::{Item, Node};
use charfront_material::{CodeHeating, CodeProperty, CodeRules, DesignValue};
use charfront_structure::NoCodeCheck;

use crate::grade::SteelGrade;
use crate::members::steel_member;
use crate::property::SteelProperty;
use crate::rolled_section::RolledSection;

pub(crate) const RULES: CodeRules = CodeRules {
    standard: "EN 1993-1-2:2005",
    // The characteristic value.
    fractile: 0.05,
    fractile_stands_for: "the nominal value",
    properties,
    prescribed: &[],
    dropped_names: &["grade"],
    heating,
};

const NO_SECTION_FACTOR: NoCodeCheck =
    NoCodeCheck::NoRule("the steel has neither a `section` nor a section factor to heat it by");

fn nominal_yield(member: &Item) -> Option<DesignValue> {
    let grade = SteelGrade::named(&member.maybe_text("grade")?).ok()?;
    let flange_mm = RolledSection::of_member(member).map(|section| section.flange_mm);
    Some(DesignValue {
        mpa: grade.nominal_yield_mpa(flange_mm),
        formula: String::new(),
        basis: format!("the nominal value of {}", grade.name),
    })
}

fn properties(member: &Item) -> Vec<CodeProperty> {
    let Some(entry) = steel_member(&member.node) else { return Vec::new() };
    let mut all = Vec::new();
    for (key, property) in (entry.properties)(&member.node) {
        let (words, of_grade) = match property {
            SteelProperty::YieldStrength => ("Yield strength", nominal_yield(member)),
            SteelProperty::Modulus => ("Modulus of elasticity", None),
            _ => continue,
        };
        all.push(CodeProperty { key, words, of_grade });
    }
    all
}

/// The study's own steel and protection, with the convection of the standard fire.
fn heating(member: &Item, steel: Option<&Item>) -> Result<CodeHeating, NoCodeCheck> {
    let typed = steel.map(|steel| steel.node.clone());
    let bare = member.has("section").then(|| Node::snippet("{}", member.origin()));
    let mut section = typed.or(bare).ok_or(NO_SECTION_FACTOR)?;
    for key in ["equivalence", "convection_w_m2k"] {
        section.take(key);
    }
    let note = "The steel is heated by EN 1993-1-2, 4.2.5, with its section factor and any \
                protection's properties at their medians, and with no factor on the heat flux.";
    Ok(CodeHeating { section, notes: vec![note.into()], steady_rate: None })
}
