//! Changes to a study's keys: those of the command line, an alternative, a sweep or a member.

use std::path::Path;
use std::sync::Arc;

use charfront_keys::{Entry, Mistake, Node, Origin, Raw, Section, Source};
use charfront_stats::Warning;
use charfront_stats::text::shell_word;

use crate::assemble::completed;
use crate::context::Context;
use crate::keys::STUDY;
use crate::syntax::check::{Checker, joined};
use crate::syntax::distribution::{COMMON, FAMILIES};

/// Keys are removed first, and then set.
#[derive(Debug, Clone, Default)]
pub(crate) struct Changes {
    /// Each key may be a path with dots.
    pub(crate) set: Vec<Entry>,
    pub(crate) unset: Vec<Removal>,
}

/// A key to remove, such as `steel.protection`, and where that is written.
#[derive(Debug, Clone)]
pub(crate) struct Removal {
    pub(crate) path: String,
    pub(crate) origin: Origin,
}

/// The section that a path starts in.
pub(crate) fn section_of(path: &str) -> &str {
    path.split('.').next().unwrap_or(path)
}

/// What follows `start` in `path`, if it starts with that whole part.
pub fn path_after<'a>(path: &'a str, start: &str) -> Option<&'a str> {
    let rest = path.strip_prefix(start)?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix('.') }
}

/// The flags that make these changes to `typed` in turn. A command removes before it sets, so what
/// is set and later removed is left out, with the removal too if `typed` has nothing to remove.
pub(crate) fn flags_in_turn(typed: &Node, all: &[&Changes]) -> Vec<String> {
    let mut kept: Vec<Changes> = Vec::new();
    for &changes in all {
        let mut changes = changes.clone();
        changes.unset.retain(|Removal { path, .. }| {
            let is_removed = |entry: &Entry| path_after(&entry.key, path).is_some();
            let was_set = kept.iter().any(|earlier| earlier.set.iter().any(is_removed));
            for earlier in &mut kept {
                earlier.set.retain(|entry| !is_removed(entry));
            }
            !was_set || typed.clone().remove(path)
        });
        kept.push(changes);
    }
    kept.iter().flat_map(Changes::flags).collect()
}

fn flag_origin(flag: &str, text: &str, folder: &Path) -> Origin {
    let source = Source {
        path: flag.into(),
        folder: folder.to_owned(),
        text: text.to_owned(),
        is_cell: false,
    };
    Origin { source: Arc::new(source), span: 0..text.len() }
}

impl Changes {
    /// `KEY=VALUE`. A value that is not TOML is text, and paths start from `folder`.
    pub(crate) fn of_set_flag(text: &str, folder: &Path) -> Result<Self, Mistake> {
        let whole = flag_origin("--set", text, folder);
        let Some((key, value)) = text.split_once('=').filter(|(key, _)| !key.trim().is_empty())
        else {
            return Err(whole.mistake("write KEY=VALUE, as in member.width_mm.mean=190"));
        };
        let entry = Entry {
            key: key.trim().replace('"', ""),
            key_origin: whole.at(0..key.len()),
            node: Node::snippet(value.trim(), &whole.at(key.len() + 1..text.len())),
        };
        Ok(Self { set: vec![entry], unset: Vec::new() })
    }

    pub(crate) fn of_unset_flag(text: &str, folder: &Path) -> Self {
        let path = text.trim().replace('"', "");
        let origin = flag_origin("--unset", text, folder);
        Self { set: Vec::new(), unset: vec![Removal { path, origin }] }
    }

    /// The `set` and the `unset` of an alternative or a member.
    pub(crate) fn of_table(table: &Node) -> Result<Self, Mistake> {
        let mut changes = Self::default();
        if let Some(set) = table.get("set") {
            let Raw::Table(entries) = &set.raw else {
                return Err(set
                    .origin
                    .mistake("`set` takes keys, as in `set.charring.moisture_pct = 10`"));
            };
            changes.set = entries.clone();
        }
        if let Some(unset) = table.get("unset") {
            changes.add_unset(unset)?;
        }
        Ok(changes)
    }

    /// From one path, or a list of them.
    pub(crate) fn add_unset(&mut self, unset: &Node) -> Result<(), Mistake> {
        let listed =
            if let Raw::List(items) = &unset.raw { items } else { std::slice::from_ref(unset) };
        for node in listed {
            let Some(path) = node.text() else {
                return Err(node
                    .origin
                    .mistake("`unset` takes paths, as in [\"steel.protection\"]"));
            };
            self.unset.push(Removal { path: path.replace('"', ""), origin: node.origin.clone() });
        }
        Ok(())
    }

    /// Each path that it changes, and where that is written.
    pub(crate) fn paths(&self) -> impl Iterator<Item = (&str, &Origin)> {
        let set = self.set.iter().map(|entry| (entry.key.as_str(), &entry.key_origin));
        set.chain(self.unset.iter().map(|unset| (unset.path.as_str(), &unset.origin)))
    }

    /// The flags that make the same changes, ready for a shell.
    pub(crate) fn flags(&self) -> Vec<String> {
        fn add_leaves(path: &str, node: &Node, flags: &mut Vec<String>) {
            if node.entries().is_empty() || node.get("dist").is_some() {
                return flags
                    .push(format!("--set {}", shell_word(&format!("{path}={}", node.written()))));
            }
            for entry in node.entries() {
                add_leaves(&format!("{path}.{}", entry.key), &entry.node, flags);
            }
        }
        let unset = self.unset.iter().map(|unset| format!("--unset {}", shell_word(&unset.path)));
        let mut flags: Vec<String> = unset.collect();
        for entry in &self.set {
            add_leaves(&entry.key, &entry.node, &mut flags);
        }
        flags
    }

    /// Where a section gets another model, the old keys that it lacks are dropped and named.
    pub(crate) fn apply(
        &self,
        study: &mut Node,
        warnings: &mut Vec<Warning>,
    ) -> Result<(), Mistake> {
        for Removal { path, origin } in &self.unset {
            if !study.remove(path) {
                return Err(origin.mistake(format!(
                    "the study does not give `{path}`, so it cannot be unset; name a key that is \
                     written in it"
                )));
            }
        }
        if self.set.is_empty() {
            return Ok(());
        }
        let before = study.clone();
        study.merge(&Node { origin: study.origin.clone(), raw: Raw::Table(self.set.clone()) });
        let Raw::Table(entries) = &mut study.raw else { return Ok(()) };
        for Entry { key, node, .. } in entries {
            let Some((old, section)) = before.get(key).zip(section_with_models(key)) else {
                continue;
            };
            match (&old.raw, &mut node.raw) {
                (Raw::List(old), Raw::List(new)) => {
                    for (old, new) in old.iter().zip(new) {
                        warnings.extend(drop_old_keys(section, old, new));
                    }
                }
                _ => warnings.extend(drop_old_keys(section, old, node)),
            }
        }
        Ok(())
    }
}

/// The section under this key at the top of a study, if its keys depend on a model.
pub(crate) fn section_with_models(key: &str) -> Option<&'static Section> {
    let declared = STUDY.keys.iter().find(|declared| declared.name == key)?;
    declared.kind.section().filter(|section| section.selector.is_some())
}

fn drop_old_keys(section: &Section, old: &Node, new: &mut Node) -> Option<Warning> {
    let selector = section.selector?;
    let model = new.get(selector)?.text()?.to_owned();
    if old.get(selector)?.text()? == model {
        return None;
    }
    let keys = section.keys_of(&model)?;
    let Raw::Table(entries) = &mut new.raw else { return None };
    let is_left_over = |entry: &mut Entry| {
        let is_old = old.get(&entry.key).is_some_and(|node| node.written() == entry.node.written());
        is_old && entry.key != selector && keys.iter().all(|key| key.name != entry.key)
    };
    let dropped: Vec<String> =
        entries.extract_if(.., is_left_over).map(|entry| entry.key).collect();
    (!dropped.is_empty()).then(|| {
        let heading = section.heading();
        let keys = dropped.join("`, `");
        let text = format!("{heading} is now \"{model}\", so these keys are dropped: `{keys}`.");
        Warning::new(format!("keys-dropped {heading} {model} {keys}"), text)
    })
}

/// The paths of the tables that hold only parameters of a distribution, and no `dist`.
fn partial_paths(node: &Node, path: &str, found: &mut Vec<String>) {
    let is_parameter = |entry: &Entry| {
        let key = entry.key.as_str();
        COMMON.contains(&key) || FAMILIES.iter().any(|(_, keys, _)| keys.contains(&key))
    };
    match &node.raw {
        Raw::Table(_) if node.get("dist").is_some() => {}
        Raw::Table(entries) if !entries.is_empty() && entries.iter().all(is_parameter) => {
            found.push(path.to_owned());
        }
        Raw::Table(entries) => {
            entries
                .iter()
                .for_each(|entry| partial_paths(&entry.node, &joined(path, &entry.key), found));
        }
        Raw::List(items) => {
            (1..).zip(items).for_each(|(number, item)| {
                partial_paths(item, &joined(path, &format!("{number}")), found)
            });
        }
        _ => {}
    }
}

/// A change to one parameter of a distribution that is filled in, as by an `occupancy`, keeps the
/// others.
pub(crate) fn complete_distributions(study: &mut Node, context: Context) {
    let mut partial = Vec::new();
    partial_paths(study, "", &mut partial);
    if partial.is_empty() {
        return;
    }
    let mut without = study.clone();
    for path in partial.iter().rev() {
        without.remove(path);
    }
    completed(&without, context, &mut Checker::default()).walk(&mut |item| {
        // What a name fills in is completed where it is filled in.
        let is_by_name = item.filled.is_some() && !item.is_default;
        if !partial.contains(&item.path) || item.node.get("dist").is_none() || is_by_name {
            return;
        }
        if let Some(parameters) = study.at_path_mut(&item.path) {
            let mut whole = item.node.clone();
            whole.merge(parameters);
            *parameters = whole;
        }
    });
}
