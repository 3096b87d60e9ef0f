//! Paths that reach a member by its name, as in `member.B1.depth_mm`.
//!
//! Without a name, as in `member.grade`, a path reaches every member whose model has that key.

use charfront_formula::suggestion;
use charfront_keys::{Entry, Mistake, Node, Origin};

use super::{MemberRow, has_key};
use crate::changes::{Changes, Removal, path_after, section_of};

fn is_of_members(path: &str) -> bool {
    section_of(path) == "member"
}

/// The changes to the rest of the study.
pub(super) fn beside_members(changes: &Changes) -> Changes {
    let mut others = changes.clone();
    others.set.retain(|entry| !is_of_members(&entry.key));
    others.unset.retain(|removal| !is_of_members(&removal.path));
    others
}

/// The rows that a path after `member.` reaches, and what is left of it.
fn reached<'a>(
    path: &'a str,
    origin: &Origin,
    rows: &[MemberRow],
) -> Result<(Vec<usize>, &'a str), Mistake> {
    let named = rows.iter().enumerate().filter_map(|(place, row)| {
        Some((
            place,
            path_after(path, &row.name).or_else(|| path_after(path, &row.name.replace('"', "")))?,
        ))
    });
    let first = section_of(path);
    let numbered = first.parse::<usize>().ok().filter(|number| (1..=rows.len()).contains(number));
    let numbered = numbered.and_then(|number| Some((number - 1, path_after(path, first)?)));
    // Of `B1` and `B1.2`, the longer name is meant.
    if let Some((place, rest)) = named.min_by_key(|(_, rest)| rest.len()).or(numbered) {
        return Ok((vec![place], rest));
    }
    let has_it = |place: &usize| {
        has_key(rows[*place].table.get("model").and_then(Node::text).unwrap_or(""), first)
    };
    let places: Vec<usize> = (0..rows.len()).filter(has_it).collect();
    if places.is_empty() {
        let near = suggestion(first, rows.iter().map(|row| row.name.as_str()));
        let remedy = near.unwrap_or("write `member.NAME.KEY`".into());
        return Err(
            origin.mistake(format!("no member is named `{first}`, or has such a key; {remedy}"))
        );
    }
    Ok((places, path))
}

/// The entries of a table that is set at `entry`.
fn within(entry: &Entry) -> Result<&[Entry], Mistake> {
    if entry.node.entries().is_empty() {
        return Err(entry
            .key_origin
            .mistake("name a key of the member too, as in `member.B1.depth_mm`"));
    }
    Ok(entry.node.entries())
}

/// Adds to one member's `changes` the value that is set at `rest`, within the member.
fn set_within(rest: &str, entry: &Entry, changes: &mut Changes) -> Result<(), Mistake> {
    match (rest, path_after(rest, "set")) {
        ("", _) => {
            return within(entry)?
                .iter()
                .try_for_each(|inner| set_within(&inner.key, inner, changes));
        }
        ("name", _) => return Err(entry.key_origin.mistake("a member's `name` cannot be changed")),
        ("unset", _) => changes.add_unset(&entry.node)?,
        (_, Some("")) => changes.set.extend_from_slice(within(entry)?),
        (_, Some(key)) => changes.set.push(Entry { key: key.to_owned(), ..entry.clone() }),
        (_, None) => changes.set.push(Entry { key: format!("member.{rest}"), ..entry.clone() }),
    }
    Ok(())
}

/// Removes a member, or a key of the members that have it.
fn unset(removal: &Removal, rows: &mut Vec<MemberRow>) -> Result<(), Mistake> {
    let path = path_after(&removal.path, "member").unwrap_or("");
    let (places, rest) = reached(path, &removal.origin, rows)?;
    if rest.is_empty() {
        rows.remove(places[0]);
        return Ok(());
    }
    let mut was_given = false;
    for place in places {
        let row = &mut rows[place];
        was_given |= row.table.remove(rest);
        let as_set = format!("member.{rest}");
        for changes in &mut row.changes {
            was_given |= changes
                .set
                .extract_if(.., |entry| path_after(&entry.key, &as_set).is_some())
                .count()
                > 0;
        }
    }
    if was_given {
        return Ok(());
    }
    Err(removal.origin.mistake(format!(
        "the study does not give `{}`, so it cannot be unset; name a key that is written in it",
        removal.path
    )))
}

/// Gives each member those of `changes` that reach it, as changes to a study of its own.
pub(super) fn hand_to_members(changes: &Changes, rows: &mut Vec<MemberRow>) -> Result<(), Mistake> {
    for removal in changes.unset.iter().filter(|removal| is_of_members(&removal.path)) {
        unset(removal, rows)?;
    }
    let mut of_rows = vec![Changes::default(); rows.len()];
    for entry in &changes.set {
        let entries = match path_after(&entry.key, "member") {
            None => continue,
            Some("") => within(entry)?.to_vec(),
            Some(path) => vec![Entry { key: path.to_owned(), ..entry.clone() }],
        };
        for entry in &entries {
            let (places, rest) = reached(&entry.key, &entry.key_origin, rows)?;
            places
                .into_iter()
                .try_for_each(|place| set_within(rest, entry, &mut of_rows[place]))?;
        }
    }
    rows.iter_mut().zip(of_rows).for_each(|(row, changes)| row.changes.push(changes));
    Ok(())
}
