//! Timber in the check of EN 1995-1-2:2004.

use charfront_keys::{Item, Node};
use charfront_material::{CodeHeating, CodeProperty, CodeRules, DesignValue};
use charfront_stats::text::digits;
use charfront_structure::NoCodeCheck;

use crate::grade::{TimberGrade, TimberProperty};
use crate::members::{TimberMember, timber_member};
use crate::nominal::PRODUCTS;

pub(crate) const RULES: CodeRules = CodeRules {
    standard: "EN 1995-1-2:2004",
    // Clause 2.3.
    fractile: 0.2,
    fractile_stands_for: "the code's k_fi f_k",
    properties,
    // d0 of clause 4.2.2.
    prescribed: &[("zero_strength_layer_mm", 7.0)],
    dropped_names: &["grade", "exposed_timber"],
    heating,
};

const BOARDS: NoCodeCheck = NoCodeCheck::NoRule(
    "EN 1995-1-2 has no rule for boards that are given by their thermal properties; it needs their \
     type, and for type F the time at which they fell in tests",
);
const LAYERED_RECTANGLE: NoCodeCheck = NoCodeCheck::NoRule(
    "EN 1995-1-2:2004 has no rule for a beam or a column whose layers may fall off",
);

fn grade_of(member: &Item) -> Option<&'static TimberGrade> {
    TimberGrade::named(&member.maybe_text("grade")?).ok()
}

fn design_value(
    grade: &TimberGrade,
    property: TimberProperty,
    is_clt: bool,
) -> Option<DesignValue> {
    let fire_factor = grade.fire_factor(is_clt);
    let characteristic_mpa = grade.characteristic_mpa(property)?;
    let cracks = if property == TimberProperty::ShearStrength { ", with k_cr" } else { "" };
    Some(DesignValue {
        mpa: fire_factor * characteristic_mpa,
        formula: format!("{fire_factor} * {}", digits(characteristic_mpa, 6)),
        basis: format!("k_fi times the 5 % value of {}{cracks} (EN 1995-1-2, Eq. 2.4)", grade.name),
    })
}

fn properties(member: &Item) -> Vec<CodeProperty> {
    let Some(entry) = timber_member(&member.node) else { return Vec::new() };
    let mut all = Vec::new();
    for (key, property) in (entry.properties)(&member.node) {
        let words = match property {
            TimberProperty::BendingStrength => "Bending strength",
            TimberProperty::TensionStrength => "Strength in tension",
            TimberProperty::CompressionStrength => "Strength in compression",
            TimberProperty::ShearStrength => "Shear strength",
            TimberProperty::Modulus => "Modulus of elasticity",
            TimberProperty::RollingShearModulus => "Rolling shear modulus",
            TimberProperty::Straightness | TimberProperty::ModelFactor => continue,
        };
        let of_grade =
            grade_of(member).and_then(|grade| design_value(grade, property, entry.is_clt()));
        all.push(CodeProperty { key, words, of_grade });
    }
    all
}

/// The rates of EN 1995-1-2, Table 3.1, behind any boards that the code has a rule for.
fn heating(member: &Item, charring: Option<&Item>) -> Result<CodeHeating, NoCodeCheck> {
    let given = |key: &str| charring?.get(key);
    let is_clt = timber_member(&member.node).is_some_and(TimberMember::is_clt);
    if given("boards").is_some() {
        return Err(BOARDS);
    }
    if given("layers_mm").is_some() && !is_clt {
        return Err(LAYERED_RECTANGLE);
    }
    let mut notes = Vec::new();
    let grade = grade_of(member);
    let stated = given("product").map(Item::as_text).or(grade.map(|grade| grade.product().into()));
    if stated.is_none() && !is_clt {
        notes.push("The study names no grade or product, so glulam is assumed.".into());
    }
    let name = stated.unwrap_or("glulam".into());
    let product = PRODUCTS.iter().find(|product| product.name == name).unwrap_or(&PRODUCTS[0]);
    let text = format!("{{ model = \"en1995\", product = \"{name}\" }}");
    let origin = member.origin();
    let mut node = Node::snippet(&text, origin);
    let mut is_steady = true;
    let mut rate_mm_min = product.notional_mm_min;
    let mut note = format!(
        "The wood chars at the notional rate of {rate_mm_min} mm/min (EN 1995-1-2, Table 3.1)"
    );
    if let Some(layers) = given("layers_mm") {
        let falls_off =
            charring.iter().all(|keys| !keys.has("falls_off") || keys.is_on("falls_off"));
        node.put("layers_mm", layers.node.clone());
        node.put("falls_off", Node::snippet(&falls_off.to_string(), origin));
        is_steady = !falls_off;
        rate_mm_min = product.one_dimensional_mm_min;
        note = format!(
            "EN 1995-1-2:2004 has no rules for CLT, so this check goes beyond it. The wood chars at \
             the one-dimensional rate of {rate_mm_min} mm/min"
        );
        if falls_off {
            note += ", and twice as fast for 25 mm once a layer has fallen";
        }
    }
    if let Some(protection) = given("protection") {
        node.put("protection", protection.node.clone());
        is_steady = false;
        note += ", with the code's rules for its boards (3.4.3)";
    }
    notes.push(note + ". The full 7 mm layer is taken off from the start.");
    Ok(CodeHeating { section: node, notes, steady_rate: is_steady.then_some(rate_mm_min) })
}
