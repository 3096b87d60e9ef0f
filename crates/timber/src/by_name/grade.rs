//! What a `grade` fills in under `[member]`.

use charfront_keys::{Node, Raw};
use charfront_material::{Filling, FillingKey};
use charfront_stats::Warning;
use charfront_structure::Sourced;

use crate::grade::TimberGrade;
use crate::members::TimberMember;

pub(super) fn fill(
    filling: &mut Filling,
    entry: &TimberMember,
    grade: &TimberGrade,
    cause: &FillingKey,
) {
    let properties = filling.study.get("member").map(entry.properties).unwrap_or_default();
    for &(key, property) in &properties {
        if let Some(value) = grade.value_of(property, entry.is_clt()) {
            filling.fill("member", key, value, cause);
        }
    }
    for (place, &(one_key, one)) in properties.iter().enumerate() {
        for &(other_key, other) in &properties[place + 1..] {
            if let Some(coefficient) = TimberGrade::correlation(one, other) {
                correlate(filling, [one_key, other_key], coefficient, cause);
            }
        }
    }
}

/// Adds a correlation between two distributions, unless the study gives one for that pair.
fn correlate(filling: &mut Filling, keys: [&str; 2], coefficient: Sourced, cause: &FillingKey) {
    let [Some(one), Some(other)] =
        keys.map(|key| filling.get("member", key).filter(|node| node.get("dist").is_some()))
    else {
        return;
    };
    let [one_key, other_key] = keys;
    let is_epistemic = |node: &Node| {
        node.get("epistemic").is_some_and(|said| matches!(said.raw, Raw::Switch(true)))
    };
    if is_epistemic(one) || is_epistemic(other) {
        let text = format!(
            "`{one_key}` and `{other_key}` lose the correlation that their grade has, because an \
             epistemic input cannot have one. That can err on the unsafe side."
        );
        return filling.warnings.push(Warning::new(format!("uncorrelated {keys:?}"), text));
    }
    let mut tables = match filling.get("member", "correlation").map(|node| &node.raw) {
        Some(Raw::List(tables)) => tables.clone(),
        Some(_) => return,
        None => Vec::new(),
    };
    let is_this_pair = |table: &Node| match table.get("between").map(|node| &node.raw) {
        Some(Raw::List(names)) => {
            keys.iter().all(|&key| names.iter().any(|name| name.text() == Some(key)))
        }
        _ => false,
    };
    if tables.iter().any(is_this_pair) {
        return;
    }
    let Sourced { value, source } = coefficient;
    let table = format!(r#"{{ between = ["{one_key}", "{other_key}"], coefficient = {value} }}"#);
    let table = Node::snippet(&table, &cause.origin);
    filling.note(format!("member.correlation.{}", tables.len() + 1), source, cause);
    tables.push(table);
    let list = Node { origin: cause.origin.clone(), raw: Raw::List(tables) };
    filling.put("member", "correlation", list);
}
