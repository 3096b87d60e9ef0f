//! Checks a study's tree against the keys, and fills in the defaults.

use charfront_formula::suggestion;
use charfront_keys::{Item, Key, Kind, Mistake, Need, Node, Raw, Section, Value, span};
use charfront_material::Completion;
use charfront_stats::{Bounds, Input};

use super::distribution::{self, finite};
use super::files::{self, Stamp};
use super::units;
use crate::keys::STUDY;

pub(crate) fn joined(path: &str, key: &str) -> String {
    if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") }
}

/// Gathers every mistake. What is mistaken, or holds a mistake, gives no item.
#[derive(Default)]
pub(crate) struct Checker {
    pub(crate) mistakes: Vec<Mistake>,
    /// Of each file that is named, from before it is read.
    pub(crate) stamps: Vec<Stamp>,
}

impl Checker {
    pub(crate) fn keep<T>(&mut self, result: Result<T, Mistake>) -> Option<T> {
        result.map_err(|mistake| self.mistakes.push(mistake)).ok()
    }

    /// The whole study, without those of its top-level keys that are mistaken.
    pub(crate) fn study(&mut self, node: &Node) -> Item {
        let value = self.table(node, &STUDY, "", false).unwrap_or(Value::Plain);
        Item {
            node: node.clone(),
            path: String::new(),
            is_default: false,
            filled: None,
            value,
            files: vec![],
        }
    }

    /// Checks what is given for a key, once it is in the key's unit.
    fn value_of(
        &mut self,
        key: &'static Key,
        given: &Node,
        path: String,
        is_default: bool,
    ) -> Option<Item> {
        let node = self.keep(units::converted(given, key))?;
        self.item(&node, &key.kind, key.name, path, is_default)
    }

    fn item(
        &mut self,
        node: &Node,
        kind: &'static Kind,
        key: &str,
        path: String,
        is_default: bool,
    ) -> Option<Item> {
        let (before, mut used) = (self.mistakes.len(), Vec::new());
        if let Some(Ok(files)) =
            node.get("file").filter(|_| matches!(kind, Kind::Input(..))).map(files::found)
        {
            self.stamps.extend(files.iter().map(|file| Stamp::of(file)));
        }
        let value = match (kind, &node.raw) {
            (Kind::Either(kinds), _) => {
                let fitting = kinds.iter().find(|kind| kind.takes(&node.raw));
                return self.item(node, fitting.unwrap_or(&kinds[0]), key, path, is_default);
            }
            (Kind::Input(bounds, sense), Raw::Table(_)) => Value::Input(
                self.keep(distribution::read(node, key, (*bounds, *sense), &mut used))?,
            ),
            (Kind::Input(bounds, _), _) => {
                Value::Input(Input::Fixed(self.keep(bounded(node, key, *bounds))?))
            }
            (Kind::Files, _) => {
                used = self.keep(files::found(node))?;
                self.stamps.extend(used.iter().map(|file| Stamp::of(file)));
                Value::Plain
            }
            (Kind::List(inner), Raw::List(nodes)) => {
                let item = |(number, node): (usize, &Node)| {
                    self.item(node, inner, key, joined(&path, &number.to_string()), is_default)
                };
                Value::List((1..).zip(nodes).filter_map(item).collect())
            }
            (Kind::Map(inner), Raw::Table(entries)) => {
                let items = entries.iter().filter_map(|entry| {
                    Some((
                        entry.key.clone(),
                        self.item(
                            &entry.node,
                            inner,
                            &entry.key,
                            joined(&path, &entry.key),
                            is_default,
                        )?,
                    ))
                });
                Value::Table(items.collect(), vec![])
            }
            (Kind::Table(section), Raw::Table(_)) => {
                self.table(node, section, &path, is_default)?
            }
            _ => self.keep(plain(node, kind, key)).map(|()| Value::Plain)?,
        };
        (self.mistakes.len() == before).then(|| Item {
            node: node.clone(),
            path,
            is_default,
            filled: None,
            value,
            files: used,
        })
    }

    fn table(
        &mut self,
        node: &Node,
        section: &'static Section,
        path: &str,
        is_default: bool,
    ) -> Option<Value> {
        let (mut keys, mut entries): (Vec<&'static Key>, _) =
            (section.keys.iter().collect(), Vec::new());
        let mut place = section.heading();
        if let Some(selector) = section.selector {
            let variants = (section.variants)();
            let names: Vec<&str> = variants.iter().map(|variant| variant.name).collect();
            let missing = || {
                node.origin.mistake(format!(
                    "{place} has no `{selector}`; set it to one of {}",
                    names.join(", ")
                ))
            };
            let chosen = self.keep(node.get(selector).ok_or_else(missing))?;
            let variant = &variants[self.keep(choice(chosen, selector, &names))?];
            entries.extend(
                self.item(chosen, &Kind::Text, selector, joined(path, selector), false)
                    .map(|item| (selector.to_owned(), item)),
            );
            keys.extend(variant.keys.iter().copied().flatten());
            place = format!("{place} with {selector} \"{}\"", variant.name);
        }
        let is_stray =
            |name: &str| Some(name) != section.selector && keys.iter().all(|key| key.name != name);
        let mut suggested = Vec::new();
        for stray in node.entries().iter().filter(|entry| is_stray(&entry.key)) {
            let unused = keys.iter().map(|key| key.name).filter(|name| node.get(name).is_none());
            let near = suggestion(&stray.key, unused)
                .or_else(|| suggestion(&stray.key, keys.iter().map(|key| key.name)));
            let remedy =
                STUDY.home_of(&stray.key, section).map(|home| format!("it belongs {home}"));
            suggested.extend(near.clone());
            let remedy = [near, remedy].into_iter().flatten().collect::<Vec<_>>().join(" Or else ");
            let remedy = if remedy.is_empty() { "remove it".into() } else { remedy };
            self.mistakes.push(
                stray
                    .key_origin
                    .mistake(format!("unknown key `{}` in {place}; {remedy}", stray.key)),
            );
        }
        for key in &keys {
            let path = joined(path, key.name);
            let item = match (node.get(key.name), key.need) {
                (Some(given), _) => self.value_of(key, given, path, is_default),
                (None, Need::Default(snippet)) => {
                    self.value_of(key, &Node::snippet(snippet, &node.origin), path, true)
                }
                (None, Need::Required)
                    if !suggested.iter().any(|near| near.contains(&format!("`{}`", key.name))) =>
                {
                    self.keep(Err(node
                        .origin
                        .mistake(format!("{place} has no `{}`; add it. {}", key.name, key.doc))))
                }
                (None, _) => None,
            };
            entries.extend(item.map(|item| (key.name.to_owned(), item)));
        }
        Some(Value::Table(entries, keys))
    }
}

impl Completion for Checker {
    fn fill(&mut self, table: &mut Item, name: &str, snippet: &str) {
        let Value::Table(entries, keys) = &mut table.value else { return };
        let Some(key) =
            keys.iter().find(|key| key.name == name && entries.iter().all(|entry| entry.0 != name))
        else {
            return;
        };
        let node = Node::snippet(snippet, &table.node.origin);
        let item = self.value_of(key, &node, joined(&table.path, name), true);
        entries.extend(item.map(|item| (name.to_owned(), item)));
    }

    fn refuse(&mut self, mistake: Mistake) {
        self.mistakes.push(mistake);
    }
}

fn bounded(node: &Node, key: &str, bounds: Bounds) -> Result<f64, Mistake> {
    let number = finite(node, key)?;
    match bounds.contains(number) {
        true => Ok(number),
        false => Err(node.origin.mistake(format!(
            "`{key}` is {}; use a value {}",
            node.written(),
            span(bounds)
        ))),
    }
}

/// The place of a text among `names`.
fn choice(node: &Node, key: &str, names: &[&str]) -> Result<usize, Mistake> {
    names.iter().position(|name| Some(*name) == node.text()).ok_or_else(|| {
        let near = node
            .text()
            .and_then(|text| suggestion(text, names.iter().copied()))
            .map_or("it".into(), |near| near + " It");
        node.origin.mistake(format!(
            "`{key}` is {}; {near} must be one of {}",
            node.written(),
            names.join(", ")
        ))
    })
}

fn plain(node: &Node, kind: &Kind, key: &str) -> Result<(), Mistake> {
    let wanted = match kind {
        Kind::Number(bounds) => return bounded(node, key, *bounds).map(drop),
        Kind::Count(least, most) => {
            let number = finite(node, key)?;
            if number.fract() == 0.0 && (*least as f64..=*most as f64).contains(&number) {
                return Ok(());
            }
            format!("a whole number from {least} to the limit of {most}")
        }
        Kind::Choice(names) => return choice(node, key, &names()).map(drop),
        _ if kind.takes(&node.raw) => return Ok(()),
        Kind::List(Kind::Table(section)) => {
            format!("a list of tables, such as {}", section.heading())
        }
        Kind::Table(section) => format!("one table, such as {}", section.heading()),
        _ => kind.described(),
    };
    let written: String = node.written().chars().take(60).collect();
    Err(node.origin.mistake(format!("`{key}` is {written}; write {wanted}")))
}
