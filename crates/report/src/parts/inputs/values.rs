//! A study's values in words.

use charfront_keys::{Node, Raw};
use charfront_stats::text::{capitalised, digits};

use crate::words::{Term, of_key};

/// Enough for any value that is typed. One that was converted or filled in has more.
const MOST_DIGITS: usize = 6;

fn distribution(node: &Node, name: &str) -> String {
    let mut terms = Vec::new();
    let mut sense = "";
    let mut entries: Vec<_> = node.entries().iter().collect();
    entries.sort_by_key(|entry| {
        let order = ["min", "mode", "max", "mean", "median", "value", "fractile", "sd", "cov"];
        (order.iter().position(|key| *key == entry.key).unwrap_or(order.len()), &entry.key)
    });
    for entry in entries {
        let words = match entry.key.as_str() {
            "dist" => continue,
            "epistemic" if matches!(entry.node.raw, Raw::Switch(true)) => {
                sense = "; epistemic";
                continue;
            }
            "epistemic" => continue,
            "lower" => "not under".into(),
            "upper" => "not over".into(),
            "zero_probability" => "zero with a probability of".into(),
            "sd" => "sd".into(),
            key => of_key(key).0,
        };
        terms.push(format!("{words} {}", said(&entry.node)));
    }
    format!("{}: {}{sense}", capitalised(name), terms.join(", "))
}

/// A value in words.
pub(super) fn said(node: &Node) -> String {
    if let Some(name) = node.get("dist").and_then(Node::text) {
        return distribution(node, name);
    }
    match &node.raw {
        Raw::Switch(is_on) => if *is_on { "yes" } else { "no" }.into(),
        Raw::Text(text) => text.clone(),
        Raw::List(items) if items.is_empty() => "none".into(),
        Raw::List(items) => {
            let inner = |item: &Node| match item.raw {
                Raw::List(_) | Raw::Table(_) => format!("({})", said(item)),
                _ => said(item),
            };
            items.iter().map(inner).collect::<Vec<_>>().join(", ")
        }
        Raw::Table(_) => {
            let mut changes = Vec::new();
            list_changes(node, "", &mut changes);
            changes.sort();
            changes.join("; ")
        }
        Raw::Number(number) => digits(*number, MOST_DIGITS),
    }
}

/// Each value under a table, such as an alternative's `set`, after its key in words.
fn list_changes(node: &Node, path: &str, changes: &mut Vec<String>) {
    if !matches!(node.raw, Raw::Table(_)) || node.get("dist").is_some() {
        let term = Term::of(path, 0);
        changes.push(format!("{}: {} {}", term.words, said(node), term.unit).trim_end().into());
        return;
    }
    for entry in node.entries() {
        let path = format!("{path}.{}", entry.key);
        list_changes(&entry.node, path.trim_start_matches('.'), changes);
    }
}

/// The first clause of a key's declaration, if that adds to its words. The rest of a declaration
/// tells how to write the key, which no checker needs.
pub(super) fn meaning<'a>(doc: &'a str, term: &Term) -> Option<&'a str> {
    let clause = doc.split(". ").next()?.split("; ").next()?.trim_end_matches('.');
    let words = term.words.rsplit(", ").next()?.to_lowercase();
    let repeats = clause.to_lowercase().contains(&words) && clause.len() < words.len() + 12;
    let is_about_writing = clause.contains('`') || clause.starts_with("Without it");
    (!clause.is_empty() && !repeats && !is_about_writing).then_some(clause)
}
