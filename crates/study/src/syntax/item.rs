//! Values that have passed the check against their key.
//!
//! The getters do not fail: a key that is required or has a default is always there, with its kind.

use std::path::PathBuf;

use charfront_stats::Input;

use super::node::Node;
use super::source::{Mistake, Origin};
use crate::Setting;
use crate::keys::Key;

#[derive(Debug, Clone)]
pub(crate) struct Item {
    pub(crate) node: Node,
    /// Such as `fire.1.openings.2.width_m`.
    pub(crate) path: String,
    pub(crate) is_default: bool,
    pub(crate) value: Value,
    /// The files that it names.
    pub(crate) files: Vec<PathBuf>,
}

#[derive(Debug, Clone)]
pub(crate) enum Value {
    /// The node says it all.
    Plain,
    Input(Input),
    List(Vec<Item>),
    /// With the keys that it may have.
    Table(Vec<(String, Item)>, Vec<&'static Key>),
}

impl Item {
    pub(crate) fn origin(&self) -> &Origin {
        &self.node.origin
    }

    pub(crate) fn mistake(&self, message: impl std::fmt::Display) -> Mistake {
        self.origin().mistake(message)
    }

    pub(crate) fn entries(&self) -> &[(String, Self)] {
        if let Value::Table(entries, _) = &self.value { entries } else { &[] }
    }

    pub(crate) fn items(&self) -> &[Self] {
        if let Value::List(items) = &self.value { items } else { &[] }
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Self> {
        self.entries().iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
    }

    /// The item of a key, or for pointing at, this table if it is not there.
    pub(crate) fn at(&self, key: &str) -> &Self {
        self.get(key).unwrap_or(self)
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    pub(crate) fn as_number(&self) -> Option<f64> {
        if let super::node::Raw::Number(number) = self.node.raw { Some(number) } else { None }
    }

    pub(crate) fn as_input(&self) -> Option<&Input> {
        if let Value::Input(input) = &self.value { Some(input) } else { None }
    }

    /// Text, or a number as text.
    pub(crate) fn as_text(&self) -> String {
        self.node.text().map_or_else(|| self.node.written(), str::to_owned)
    }

    pub(crate) fn maybe_number(&self, key: &str) -> Option<f64> {
        self.get(key)?.as_number()
    }

    pub(crate) fn maybe_text(&self, key: &str) -> Option<String> {
        self.get(key).map(Self::as_text)
    }

    pub(crate) fn maybe_input(&self, key: &str) -> Option<Input> {
        self.get(key)?.as_input().cloned()
    }

    pub(crate) fn number(&self, key: &str) -> f64 {
        self.maybe_number(key).unwrap_or(f64::NAN)
    }

    pub(crate) fn text(&self, key: &str) -> &str {
        self.at(key).node.text().unwrap_or("")
    }

    pub(crate) fn input(&self, key: &str) -> Input {
        self.maybe_input(key).unwrap_or(Input::Fixed(f64::NAN))
    }

    pub(crate) fn is_on(&self, key: &str) -> bool {
        matches!(self.at(key).node.raw, super::node::Raw::Switch(true))
    }

    /// Empty if the key is not there.
    pub(crate) fn list(&self, key: &str) -> &[Self] {
        self.get(key).map_or(&[], Self::items)
    }

    pub(crate) fn numbers(&self, key: &str) -> Vec<f64> {
        self.list(key).iter().filter_map(Self::as_number).collect()
    }

    /// What the text of a key names among `options`.
    pub(crate) fn named<T: Copy>(&self, key: &str, options: &[(&str, T)]) -> Option<T> {
        options.iter().find(|option| option.0 == self.text(key)).map(|option| option.1)
    }

    /// Refuses a table without `key`.
    pub(crate) fn needs(&self, key: &str, why: &str) -> Result<&Self, Mistake> {
        self.get(key).ok_or_else(|| self.mistake(format!("`{key}` is missing; {why}")))
    }

    /// Refuses any of `others` beside `key`.
    pub(crate) fn excludes(&self, key: &str, others: &[&str]) -> Result<(), Mistake> {
        let given =
            |other: &&&str| self.has(key) && self.get(other).is_some_and(|item| !item.is_default);
        match others.iter().find(given) {
            Some(other) => Err(self
                .at(other)
                .mistake(format!("`{other}` and `{key}` exclude each other; remove one"))),
            None => Ok(()),
        }
    }

    /// Refuses two tables of a list with one name.
    pub(crate) fn distinct_names(&self, key: &str) -> Result<(), Mistake> {
        let mut seen = std::collections::HashSet::new();
        match self.list(key).iter().find(|item| !seen.insert(item.text("name"))) {
            Some(item) => Err(item
                .at("name")
                .mistake(format!("the name `{}` is used twice; rename one", item.text("name")))),
            None => Ok(()),
        }
    }

    /// Calls `visit` with every value in it that is not a table or a list of tables.
    pub(crate) fn walk(&self, visit: &mut dyn FnMut(&Self)) {
        match &self.value {
            Value::Table(entries, _) => entries.iter().for_each(|entry| entry.1.walk(visit)),
            Value::List(items)
                if items.iter().any(|item| matches!(item.value, Value::Table(..))) =>
            {
                items.iter().for_each(|item| item.walk(visit));
            }
            _ => visit(self),
        }
    }

    pub(crate) fn settings(&self) -> Vec<Setting> {
        let mut all = Vec::new();
        self.walk(&mut |item| {
            let (key, value) = (item.path.clone(), item.node.written());
            all.push(Setting {
                key,
                value,
                is_default: item.is_default,
                files: item.files.clone(),
            });
        });
        all
    }
}
