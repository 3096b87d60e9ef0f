//! `[schedule]`: a table of members, one in each row.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use charfront_import::{Schedule, ScheduleCell, file_name};
use charfront_keys::Kind::{Files, Text};
use charfront_keys::{
    Entry, Key, Kind, Mistake, Node, Origin, Raw, Section, Source, optional, required, section,
};
use charfront_stats::Warning;

use super::{MOST_MEMBERS, has_key, keys_of};
use crate::changes::section_of;
use crate::syntax::files;

pub(crate) static SECTION: Section = section(
    "[schedule]",
    &[
        required(
            "file",
            Files,
            "A CSV file or a workbook with a row for each member. Its columns are a member's keys, \
             and an empty cell is a key not given.",
        ),
        optional("sheet", Text, "The sheet of a workbook."),
    ],
);

/// Columns that only describe a member.
const REMARKS: [&str; 7] =
    ["note", "notes", "comment", "comments", "remark", "remarks", "description"];

pub(super) fn is_of_schedule(key: &str) -> bool {
    SECTION.keys.iter().any(|declared| declared.name == key)
}

/// `place` is such as "row 5".
fn origin(path: &Path, place: &str, text: &str) -> Origin {
    let source = Source {
        path: PathBuf::from(format!("{}, {place}", path.display())),
        folder: path.parent().map_or_else(PathBuf::new, Path::to_owned),
        text: text.to_owned(),
        is_cell: true,
    };
    Origin { source: Arc::new(source), span: 0..text.len() }
}

/// A word of a choice in the letter case that its key has, if it is one.
fn as_choice(kind: &Kind, text: &str) -> Option<&'static str> {
    match kind {
        Kind::Choice(words) => words().into_iter().find(|word| word.eq_ignore_ascii_case(text)),
        Kind::Either(kinds) => kinds.iter().find_map(|kind| as_choice(kind, text)),
        _ => None,
    }
}

fn value(text: &str, key: Option<&Key>, origin: &Origin) -> Node {
    let raw = match text.to_lowercase().as_str() {
        "true" => Raw::Switch(true),
        "false" => Raw::Switch(false),
        _ if text.starts_with(['[', '{']) => return Node::snippet(text, origin),
        _ => Raw::Text(key.and_then(|key| as_choice(&key.kind, text)).unwrap_or(text).to_owned()),
    };
    Node { origin: origin.clone(), raw }
}

/// A row as the table of a `[[member]]`, with those `defaults` that its model has.
fn member(
    schedule: &Schedule,
    path: &Path,
    row: usize,
    defaults: &[&Entry],
) -> Result<Node, Mistake> {
    let place = origin(path, &format!("row {}", schedule.line(row)), "");
    let column_of =
        |key: &str| schedule.columns().find(|(_, name)| *name == key).map(|(column, _)| column);
    let in_row = column_of("model").map(|column| schedule.text(row, column).trim().to_lowercase());
    let by_default =
        defaults.iter().find(|entry| entry.key == "model").and_then(|entry| entry.node.text());
    let model = in_row
        .filter(|model| !model.is_empty())
        .or(by_default.map(str::to_owned))
        .unwrap_or_default();
    let keys = keys_of(&model);

    let mut member = Node { origin: place.clone(), raw: Raw::Table(Vec::new()) };
    let mut add =
        |entry: Entry| member.merge(&Node { origin: place.clone(), raw: Raw::Table(vec![entry]) });
    for entry in defaults.iter().filter(|entry| has_key(&model, section_of(&entry.key))) {
        add((*entry).clone());
    }
    for (column, key) in schedule.columns().filter(|(_, key)| !REMARKS.contains(key)) {
        let text = schedule.text(row, column).trim();
        let origin = origin(path, &schedule.place(row, column), text);
        let node = match key {
            _ if text.is_empty() => continue,
            "name" => Node { origin: origin.clone(), raw: Raw::Text(text.to_owned()) },
            "model" => Node { origin: origin.clone(), raw: Raw::Text(model.clone()) },
            _ => {
                match schedule.value(row, column).map_err(|error| origin.mistake(error.message))? {
                    ScheduleCell::Empty => continue,
                    ScheduleCell::Number(number) => {
                        Node { origin: origin.clone(), raw: Raw::Number(number) }
                    }
                    ScheduleCell::Text(text) => {
                        value(&text, keys.iter().copied().find(|known| known.name == key), &origin)
                    }
                }
            }
        };
        add(Entry { key: key.to_owned(), key_origin: origin, node });
    }
    Ok(member)
}

/// The members of a `[schedule]`, in the order of its rows.
pub(super) fn members(table: &Node, warnings: &mut Vec<Warning>) -> Result<Vec<Node>, Mistake> {
    let Some(file) = table.get("file") else {
        return Err(table
            .origin
            .mistake("`[schedule]` has no `file`; name a CSV file or a workbook"));
    };
    let [path] = &files::found(file)?[..] else {
        return Err(file.origin.mistake("`file` matches several files; name one"));
    };
    let sheet = table.get("sheet").and_then(Node::text);
    let schedule =
        Schedule::read(path, sheet, "name").map_err(|error| file.origin.mistake(error))?;
    if !(1..=MOST_MEMBERS).contains(&schedule.count()) {
        return Err(file.origin.mistake(format!(
            "{} has {} members; give 1 to the limit of {MOST_MEMBERS}",
            file_name(path),
            schedule.count()
        )));
    }
    warnings.extend(schedule.warnings.iter().cloned());
    for (_, column) in schedule.columns().filter(|(_, key)| REMARKS.contains(key)) {
        let text = format!("{}: the column `{column}` is not used.", file_name(path));
        warnings.push(Warning::new(format!("unused-schedule-column {column}"), text));
    }

    let defaults: Vec<&Entry> =
        table.entries().iter().filter(|entry| !is_of_schedule(&entry.key)).collect();
    let rows = (0..schedule.count()).map(|row| member(&schedule, path, row, &defaults));
    let members = rows.collect::<Result<Vec<Node>, Mistake>>()?;
    let is_taken =
        |entry: &&&Entry| members.iter().any(|member| member.get(section_of(&entry.key)).is_some());
    if let Some(idle) = defaults.iter().find(|entry| !is_taken(entry)) {
        return Err(idle.key_origin.mistake(format!(
            "no member of the schedule has a key `{}`; correct it, or remove it",
            idle.key
        )));
    }
    Ok(members)
}
