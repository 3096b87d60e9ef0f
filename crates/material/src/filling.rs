//! A study's tree while the values that its names stand for are put into it.
//!
//! That happens before the study is checked. So they are checked, reported and fingerprinted as
//! typed values are, and every design of a sweep gets its own.

use charfront_keys::{Filled, Item, Mistake, Node, Origin, Value};
use charfront_stats::Warning;
use charfront_structure::{BuildingUse, MemberModel, Sourced, UnknownName};

use crate::checking::CheckSection;

/// The ways to say where a distribution lies, and how wide it is.
const CENTRES: [&str; 2] = ["mean", "median"];
const BY_FRACTILE: [&str; 2] = ["value", "fractile"];
const SPREADS: [&str; 2] = ["sd", "cov"];

/// The key of the study that some values follow from.
#[derive(Debug, Clone)]
pub struct FillingKey {
    key: String,
    /// Where a mistake in such a value is shown.
    pub origin: Origin,
}

impl FillingKey {
    pub fn new(section: &str, key: &str, value: &Node) -> Self {
        Self { key: format!("{section}.{key}"), origin: value.origin.clone() }
    }
}

#[derive(Debug, Clone)]
pub struct Filling {
    pub study: Node,
    /// By their paths, such as `member.strength_mpa`.
    filled: Vec<(String, Filled)>,
    pub warnings: Vec<Warning>,
    pub check: CheckSection,
}

impl Filling {
    pub fn new(study: Node, check: CheckSection) -> Self {
        Self { study, filled: Vec::new(), warnings: Vec::new(), check }
    }

    pub fn get(&self, section: &str, key: &str) -> Option<&Node> {
        self.study.get(section)?.get(key)
    }

    /// The member as it would be checked now, but for the keys of its load model, of which the study
    /// may give only a parameter. None if it has a mistake, which the study's own check will report.
    pub fn tried_member(&self) -> Option<Item> {
        let mut member = self.study.get("member")?.clone();
        for (key, _) in BuildingUse::Office.load_model() {
            member.take(key);
        }
        (self.check)("member", member).ok()
    }

    /// The grade or the section that a key of the member names, if its model has that key.
    pub fn named<T>(
        &self,
        model: &MemberModel,
        key: &str,
        find: fn(&str) -> Result<&'static T, UnknownName>,
    ) -> Result<Option<(&'static T, FillingKey)>, Mistake> {
        let Some(node) = self.get("member", key).filter(|_| model.variant.declares(key)) else {
            return Ok(None);
        };
        let row = find(&node.as_text());
        let row = row.map_err(|unknown| node.origin.mistake(format!("`{key}`: {unknown}")))?;
        Ok(Some((row, FillingKey::new("member", key, node))))
    }

    pub fn leave_out(&mut self, section: &str) {
        self.study.take(section);
    }

    pub fn remove(&mut self, section: &str, key: &str) -> Option<Node> {
        self.study.at_path_mut(section)?.take(key)
    }

    /// Gives a section a value, unless the study gives one. Where it gives only some parameters of
    /// a distribution, those take the place of the value's.
    pub fn fill(&mut self, section: &str, key: &str, value: Sourced, cause: &FillingKey) {
        let mut node = Node::snippet(&value.value, &cause.origin);
        let mut source = value.source;
        if let Some(typed) = self.get(section, key) {
            let Some(changed) = with_parameters(node, typed) else { return };
            node = changed;
            source += &format!(", but for the study's own {}", typed.written());
        }
        self.note(format!("{section}.{key}"), source, cause);
        self.put(section, key, node);
    }

    /// Gives a section a value in place of any that it has.
    pub fn put(&mut self, section: &str, key: &str, node: Node) {
        if let Some(table) = self.study.at_path_mut(section) {
            table.put(key, node);
        }
    }

    pub fn note(&mut self, path: String, source: String, cause: &FillingKey) {
        self.filled.push((path, Filled { by: cause.key.clone(), source }));
    }

    /// Gives each value in `item` that was filled in its source.
    pub fn mark(&self, item: &mut Item) {
        if let Some((_, filled)) = self.filled.iter().find(|(path, _)| *path == item.path) {
            return item.mark_filled(filled);
        }
        match &mut item.value {
            Value::Table(entries, _) => entries.iter_mut().for_each(|(_, inner)| self.mark(inner)),
            Value::List(items) => items.iter_mut().for_each(|inner| self.mark(inner)),
            _ => {}
        }
    }
}

/// `filled` with the parameters that `typed` gives; none if `typed` is a whole value.
fn with_parameters(mut filled: Node, typed: &Node) -> Option<Node> {
    if typed.entries().is_empty() || typed.get("dist").is_some() {
        return None;
    }
    if filled.get("dist").is_none() {
        // The mean of a plain number is that number.
        return typed.get("mean").filter(|_| typed.entries().len() == 1).cloned();
    }
    let gives = |keys: &[&str]| keys.iter().any(|key| typed.get(key).is_some());
    let mut replaced = Vec::new();
    if gives(&CENTRES) {
        replaced.extend(BY_FRACTILE);
    }
    if gives(&CENTRES) || gives(&BY_FRACTILE) {
        replaced.extend(CENTRES);
    }
    if gives(&SPREADS) {
        replaced.extend(SPREADS);
    }
    for key in replaced {
        filled.take(key);
    }
    filled.merge(typed);
    filled.origin = typed.origin.clone();
    Some(filled)
}
