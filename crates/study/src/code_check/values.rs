//! The member with the code's values in place of the real ones.

use charfront_keys::{Field, Node, Raw};
use charfront_material::{CodeProperty, CodeRules, DesignValue};
use charfront_stats::{Input, normal};
use charfront_structure::{BuildingUse, CodeStep, Combination};

use crate::sections::code::Code;

/// What the check takes, besides the member's own equations.
#[derive(Debug)]
pub(super) struct CodeBasis {
    pub(super) steps: Vec<CodeStep>,
    pub(super) notes: Vec<String>,
}

fn of_input(input: &Input, fractile: f64) -> DesignValue {
    let basis = match input.fixed() {
        Some(_) => "as it is given".into(),
        None => format!("the {} % fractile of its distribution", 100.0 * fractile),
    };
    DesignValue { mpa: input.at_score(normal::quantile(fractile)), formula: String::new(), basis }
}

fn put_number(table: &mut Node, key: &str, number: f64) {
    table.put(key, Node { origin: table.origin.clone(), raw: Raw::Number(number) });
}

/// The `[member]` of the code's check, all in plain numbers.
pub(super) fn member(code: &Code, rules: &CodeRules, basis: &mut CodeBasis) -> Node {
    let member = &code.member;
    let mut node = member.node.clone();
    for key in ["correlation", "surface", "fragility"].iter().chain(rules.dropped_names) {
        node.take(key);
    }
    for (key, item) in member.entries() {
        if let Some(input) = item.as_input() {
            put_number(&mut node, key, input.mean());
        }
    }
    for &(key, value) in [("model_factor", 1.0)].iter().chain(rules.prescribed) {
        if member.has(key) {
            put_number(&mut node, key, value);
        }
    }
    put_properties(&mut node, code, rules, basis);
    put_combination(&mut node, code, basis);
    node
}

fn put_properties(node: &mut Node, code: &Code, rules: &CodeRules, basis: &mut CodeBasis) {
    let member = &code.member;
    let CodeRules { fractile, fractile_stands_for: stands_for, .. } = *rules;
    let mut typed = Vec::new();
    for CodeProperty { key, words, of_grade } in (rules.properties)(member) {
        let Some(item) = member.get(key) else { continue };
        let Some(input) = item.as_input() else { continue };
        let is_of_grade = item.filled.is_some() && code.typed_keys.iter().all(|typed| typed != key);
        if !is_of_grade && !item.is_default {
            typed.push(key);
        }
        let graded = of_grade.filter(|_| is_of_grade);
        let value = graded.unwrap_or_else(|| of_input(input, fractile));
        put_number(node, key, value.mpa);
        basis.steps.push(CodeStep {
            label: format!("{words}: {}", value.basis),
            symbol: key.to_owned(),
            formula: value.formula,
            value: value.mpa,
            unit: "MPa",
        });
    }
    if !typed.is_empty() {
        basis.notes.push(format!(
            "No grade gives `{}`. So a distribution is taken at its {} % fractile, which stands \
             for {stands_for}, and a plain number is used as it is.",
            typed.join("`, `"),
            100.0 * fractile
        ));
    }
}

fn put_combination(node: &mut Node, code: &Code, basis: &mut CodeBasis) {
    let Some(item) = code.member.get("characteristic_loads") else {
        return basis.notes.push(
            "Sizes and loads are the study's means, which stand here for the accidental \
             combination; set your own beside them. Model factors are 1."
                .into(),
        );
    };
    let building_use = BuildingUse::from_item(item, &[]);
    let factors = building_use.code_combination(code.combination);
    for (key, factor) in factors {
        put_number(node, key, factor);
    }
    let psi = match code.combination {
        Combination::Frequent => "ψ1",
        Combination::QuasiPermanent => "ψ2",
    };
    let [_, (variable_key, value), _] = factors;
    basis.steps.push(CodeStep {
        label: format!("Combination factor {psi} for `{}` (EN 1990, Table A1.1)", item.as_text()),
        symbol: variable_key.to_owned(),
        formula: String::new(),
        value,
        unit: "",
    });
    basis.notes.push(format!(
        "The load is G_k + {psi} Q_k (EN 1991-1-2, 4.3.1). Sizes are nominal, and model factors \
         are 1."
    ));
}
