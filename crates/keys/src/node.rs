//! A study as TOML gives it, with the place of every key and value.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::source::{Mistake, Origin};

#[derive(Debug, Clone)]
pub struct Node {
    pub origin: Origin,
    pub raw: Raw,
}

#[derive(Debug, Clone)]
pub enum Raw {
    Number(f64),
    Switch(bool),
    Text(String),
    List(Vec<Node>),
    Table(Vec<Entry>),
}

#[derive(Debug, Clone)]
pub struct Entry {
    pub key: String,
    pub key_origin: Origin,
    pub node: Node,
}

impl Node {
    /// The whole file, or all its errors of syntax.
    pub fn parse(file: &Origin) -> Result<Self, Vec<Mistake>> {
        let (table, errors) = DeTable::parse_recoverable(&file.source.text);
        let mistake = |error: &toml::de::Error| {
            let origin = file.at(error.span().unwrap_or(0..0));
            let start = file.source.text.floor_char_boundary(origin.span.start);
            let line = file
                .source
                .text
                .lines()
                .nth(file.source.text[..start].matches('\n').count())
                .unwrap_or("");
            (
                start - file.source.text[..start].rsplit('\n').next().map_or(0, str::len),
                origin.mistake(format!("{}; {}", error.message(), remedy(line))),
            )
        };
        let mut mistakes: Vec<(usize, Mistake)> = errors.iter().map(mistake).collect();
        mistakes.sort_by_key(|mistake| mistake.0);
        mistakes.dedup_by_key(|mistake| mistake.0);
        match mistakes.is_empty() {
            true => {
                Ok(Self::from(&Spanned::new(0..0, DeValue::Table(table.into_inner())), &|span| {
                    file.at(span)
                }))
            }
            false => Err(mistakes.into_iter().map(|mistake| mistake.1).collect()),
        }
    }

    /// A default, written in TOML, that stands in at `origin`.
    pub fn snippet(text: &str, origin: &Origin) -> Self {
        match DeValue::parse(text) {
            Ok(value) => Self::from(&value, &|_| origin.clone()),
            Err(_) => Self { origin: origin.clone(), raw: Raw::Text(text.to_owned()) },
        }
    }

    fn from(value: &Spanned<DeValue>, place: &dyn Fn(std::ops::Range<usize>) -> Origin) -> Self {
        let raw = match value.get_ref() {
            DeValue::String(text) => Raw::Text(text.to_string()),
            DeValue::Integer(whole) => Raw::Number(
                i128::from_str_radix(whole.as_str(), whole.radix())
                    .map_or(f64::INFINITY, |n| n as f64),
            ),
            DeValue::Float(number) => Raw::Number(number.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Boolean(on) => Raw::Switch(*on),
            DeValue::Datetime(date) => Raw::Text(date.to_string()),
            DeValue::Array(items) => {
                Raw::List(items.iter().map(|item| Self::from(item, place)).collect())
            }
            DeValue::Table(table) => Raw::Table(
                table
                    .iter()
                    .map(|(key, value)| Entry {
                        key: key.get_ref().to_string(),
                        key_origin: place(key.span()),
                        node: Self::from(value, place),
                    })
                    .collect(),
            ),
        };
        Self { origin: place(value.span()), raw }
    }

    pub fn entries(&self) -> &[Entry] {
        if let Raw::Table(entries) = &self.raw { entries } else { &[] }
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        self.entries().iter().find(|entry| entry.key == key).map(|entry| &entry.node)
    }

    pub fn text(&self) -> Option<&str> {
        if let Raw::Text(text) = &self.raw { Some(text) } else { None }
    }

    pub(crate) fn count_texts(&self) -> usize {
        match &self.raw {
            Raw::Text(_) => 1,
            Raw::List(items) => items.iter().map(Self::count_texts).sum(),
            Raw::Table(entries) => entries.iter().map(|entry| entry.node.count_texts()).sum(),
            Raw::Number(_) | Raw::Switch(_) => 0,
        }
    }

    /// Text, or anything else as it is written.
    pub fn as_text(&self) -> String {
        self.text().map_or_else(|| self.written(), str::to_owned)
    }

    /// As TOML, the same however it was spaced or its numbers were written.
    pub fn written(&self) -> String {
        match &self.raw {
            Raw::Number(number) if *number != 0.0 && !(1e-4..1e16).contains(&number.abs()) => {
                format!("{number:e}")
            }
            Raw::Number(number) => number.to_string(),
            Raw::Switch(on) => on.to_string(),
            Raw::Text(text) => serde_json::json!(text).to_string(),
            Raw::List(items) => {
                format!("[{}]", items.iter().map(Self::written).collect::<Vec<_>>().join(", "))
            }
            Raw::Table(entries) => {
                let mut entries: Vec<&Entry> = entries.iter().collect();
                entries.sort_by_key(|entry| (rank(&entry.key), &entry.key));
                let terms: Vec<String> = entries
                    .iter()
                    .map(|entry| format!("{} = {}", entry.key, entry.node.written()))
                    .collect();
                format!("{{ {} }}", terms.join(", "))
            }
        }
    }

    /// The value at a path such as `fire.1.height_m`.
    pub fn at_path_mut(&mut self, path: &str) -> Option<&mut Self> {
        path.split('.').try_fold(self, |node, key| match &mut node.raw {
            Raw::List(items) => items.get_mut(key.parse::<usize>().ok()?.checked_sub(1)?),
            Raw::Table(entries) => {
                entries.iter_mut().find(|entry| entry.key == key).map(|entry| &mut entry.node)
            }
            _ => None,
        })
    }

    /// Takes a key out of a table.
    pub fn take(&mut self, key: &str) -> Option<Self> {
        let Raw::Table(entries) = &mut self.raw else { return None };
        let place = entries.iter().position(|entry| entry.key == key)?;
        Some(entries.remove(place).node)
    }

    /// Gives a table's key this value, in place of any that it has.
    pub fn put(&mut self, key: &str, node: Self) {
        self.take(key);
        if let Raw::Table(entries) = &mut self.raw {
            entries.push(Entry { key: key.to_owned(), key_origin: node.origin.clone(), node });
        }
    }

    /// A table of one key, which may have dots in it.
    pub fn table_of(key: &str, key_origin: &Origin, node: Self) -> Self {
        let entry = Entry { key: key.to_owned(), key_origin: key_origin.clone(), node };
        Self { origin: key_origin.clone(), raw: Raw::Table(vec![entry]) }
    }

    /// The one of `items` that a key picks: by its `name`, or by its number from 1.
    fn picked(items: &[Self], key: &str) -> Option<usize> {
        let is_named = |item: &Self| item.get("name").and_then(Self::text) == Some(key);
        let numbered = || key.parse::<usize>().ok()?.checked_sub(1).filter(|&i| i < items.len());
        items.iter().position(is_named).or_else(numbered)
    }

    /// Overrides keys. Tables are merged, unless the new one is a whole distribution. In a list of
    /// tables, a key that picks one applies to that one, and any other key to all.
    pub fn merge(&mut self, changes: &Self) {
        let is_table = |node: &Self| matches!(node.raw, Raw::Table(_));
        let is_mergeable = match &self.raw {
            Raw::List(items) => !items.is_empty() && items.iter().all(is_table),
            _ => is_table(self),
        };
        if !is_mergeable || !is_table(changes) || changes.get("dist").is_some() {
            *self = changes.clone();
            return;
        }
        changes.entries().iter().for_each(|change| self.merge_entry(change));
    }

    /// Removes the value at a path, which picks from lists as [`Self::merge`] does. Returns whether
    /// there was any.
    pub fn remove(&mut self, path: &str) -> bool {
        // A name may have dots in it, so each dot is tried as the end of the first part.
        let dots = path.match_indices('.').map(|(at, _)| (&path[..at], &path[at + 1..]));
        let splits: Vec<(&str, &str)> = dots.collect();
        match &mut self.raw {
            Raw::Table(entries) => {
                if let Some(place) = entries.iter().position(|entry| entry.key == path) {
                    entries.remove(place);
                    return true;
                }
                splits.into_iter().any(|(first, rest)| {
                    entries.iter_mut().any(|entry| entry.key == first && entry.node.remove(rest))
                })
            }
            Raw::List(items) => {
                if let Some(place) = Self::picked(items, path) {
                    items.remove(place);
                    return true;
                }
                for (first, rest) in splits {
                    if let Some(place) = Self::picked(items, first) {
                        return items[place].remove(rest);
                    }
                }
                items.iter_mut().map(|item| item.remove(path)).filter(|&was| was).count() > 0
            }
            _ => false,
        }
    }

    fn merge_entry(&mut self, change: &Entry) {
        let knows = |key: &str| match &self.raw {
            Raw::List(items) => Self::picked(items, key).is_some(),
            _ => self.get(key).is_some(),
        };
        if let Some((first, rest)) = change.key.split_once('.').filter(|_| !knows(&change.key)) {
            let raw = Raw::Table(vec![Entry { key: rest.to_owned(), ..change.clone() }]);
            let node = Self { origin: change.node.origin.clone(), raw };
            return self.merge_entry(&Entry { key: first.to_owned(), node, ..change.clone() });
        }
        match &mut self.raw {
            Raw::List(items) => match Self::picked(items, &change.key) {
                Some(place) => items[place].merge(&change.node),
                None => items.iter_mut().for_each(|item| item.merge_entry(change)),
            },
            Raw::Table(entries) => match entries.iter_mut().find(|entry| entry.key == change.key) {
                Some(entry) => entry.node.merge(&change.node),
                None if matches!(change.node.raw, Raw::Table(_)) => {
                    let mut node =
                        Self { origin: change.node.origin.clone(), raw: Raw::Table(vec![]) };
                    node.merge(&change.node);
                    entries.push(Entry { node, ..change.clone() });
                }
                None => entries.push(change.clone()),
            },
            _ => {}
        }
    }
}

/// The likely cure for a line that is not TOML.
fn remedy(line: &str) -> &'static str {
    let has_decimal_comma = line
        .as_bytes()
        .windows(3)
        .any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit());
    match line {
        _ if line.contains('\\') => "write paths with `/`, or put them in single quotes",
        _ if line.contains(['“', '”', '‘', '’', '„']) => "use straight quotes (\")",
        _ if line.contains('\u{a0}') => "replace the non-breaking space with a plain one",
        _ if has_decimal_comma => "write decimals with a point, as in 4.5",
        _ if line.replace(' ', "").contains("=.") => "write a digit before the point, as in 0.07",
        _ => "write `key = value`, each key once, with text, or a number and its unit, in quotes",
    }
}

/// Where a key stands when a distribution is written out.
fn rank(key: &str) -> usize {
    let order = [
        "dist",
        "min",
        "mode",
        "max",
        "mean",
        "median",
        "value",
        "fractile",
        "sd",
        "cov",
        "shape",
        "scale",
        "lower",
        "upper",
        "zero_probability",
    ];
    order.iter().position(|known| *known == key).unwrap_or(order.len())
}
