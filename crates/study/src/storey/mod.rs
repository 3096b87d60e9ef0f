//! A study with members, taken apart into the storey itself and a whole study for each member.
//!
//! So a member is read, computed and judged exactly as it would be alone.

mod paths;
pub(crate) mod schedule;

use charfront_catalogue::{EACH_MATERIAL, heated_in, material_of, materials, sections};
use charfront_keys::{Entry, Key, Mistake, Node, Raw};
use charfront_stats::Warning;

use crate::changes::{Changes, section_of, section_with_models};

pub(crate) const MOST_MEMBERS: usize = 1000;

/// What a member's `set` and `unset` may change.
const OF_A_MEMBER: &[&str] = &[
    "fire",
    "fire_weights",
    "flux",
    EACH_MATERIAL,
    "member",
    "code",
    "update",
    "occurrence",
    "intervention",
    "burnout",
    "required_time_min",
    "duration_min",
    "tolerable_probability",
    "verdict_percentile",
    "accept_beyond_tests",
];
/// What the storey keeps to itself.
const OF_THE_STOREY: [&str; 10] = [
    "schedule",
    "alternative",
    "sweep",
    "variables",
    "correlation",
    "limit_state",
    "partial_factors",
    "situation",
    "protection",
    "network",
];
/// What only its members have a use for.
const OF_THE_MEMBERS: &[&str] =
    &["member", EACH_MATERIAL, "code", "update", "intervention", "tolerable_probability"];

/// Those of a member's model; none if there is no such model.
fn keys_of(model: &str) -> Vec<&'static Key> {
    section_with_models("member").and_then(|section| section.keys_of(model)).unwrap_or_default()
}

fn has_key(model: &str, key: &str) -> bool {
    key == "model" || keys_of(model).iter().any(|declared| declared.name == key)
}

/// One member as it is listed, and what the command line and the design change of it.
struct MemberRow {
    name: String,
    table: Node,
    changes: Vec<Changes>,
}

/// A member's own study.
pub(crate) struct MemberTree {
    pub(crate) name: String,
    pub(crate) study: Node,
    /// Whether it changes the fire, or what heats it, for itself.
    pub(crate) changes_heating: bool,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) struct StoreyTrees {
    /// With the fires, and all that belongs to no member.
    pub(crate) storey: Node,
    pub(crate) members: Vec<MemberTree>,
}

pub(crate) fn is_storey(study: &Node, changes: &[&Changes]) -> bool {
    let mut set = changes.iter().flat_map(|changes| &changes.set);
    let is_listed = |member: &Node| {
        matches!(member.raw, Raw::List(_)) || member.get("set").or(member.get("unset")).is_some()
    };
    study.get("schedule").is_some()
        || study.get("member").is_some_and(is_listed)
        || set.any(|entry| section_of(&entry.key) == "schedule")
}

/// Leaves a study only the section that heats its member, and returns the keys of the others that it
/// had. Its tests go with whichever of them all comes first in the catalogue.
pub(crate) fn keep_members_material(study: &mut Node) -> Vec<&'static str> {
    let Some(of_member) = study.get("member").and_then(material_of) else { return Vec::new() };
    let had: Vec<_> = heated_in(study).map(|(material, _)| material).collect();
    let others = had.iter().filter(|&&material| material != of_member);
    let others: Vec<&str> = others.map(|material| material.key()).collect();
    for key in &others {
        study.remove(key);
    }
    let mut earlier = materials().take_while(|&material| material != of_member);
    if earlier.any(|material| had.contains(&material)) {
        study.remove("update");
    }
    others
}

fn rows(study: &Node, warnings: &mut Vec<Warning>) -> Result<Vec<MemberRow>, Mistake> {
    let scheduled = study.get("schedule").map(|table| schedule::members(table, warnings));
    let mut tables = scheduled.transpose()?.unwrap_or_default();
    match study.get("member") {
        Some(Node { raw: Raw::List(listed), .. }) => tables.extend(listed.iter().cloned()),
        other => tables.extend(other.cloned()),
    }
    if let Some(extra) = tables.get(MOST_MEMBERS) {
        let count = tables.len();
        return Err(extra.origin.mistake(format!(
            "there are {count} members, and the limit is {MOST_MEMBERS}; split the study"
        )));
    }
    let mut rows: Vec<MemberRow> = Vec::new();
    for table in tables {
        let named = table.get("name").map(|node| (node.as_text(), node));
        let Some((name, node)) = named.filter(|(name, _)| !name.trim().is_empty()) else {
            return Err(table
                .origin
                .mistake("this member has no `name`; give each member its own"));
        };
        if rows.iter().any(|row| row.name == name) {
            return Err(node
                .origin
                .mistake(format!("the name `{name}` is used twice; rename one")));
        }
        rows.push(MemberRow { name, table, changes: Vec::new() });
    }
    Ok(rows)
}

fn member_tree(shared: &Node, mut row: MemberRow) -> Result<MemberTree, Mistake> {
    let mut all = vec![Changes::of_table(&row.table)?];
    all.append(&mut row.changes);
    let changeable = sections(OF_A_MEMBER);
    let mut paths = all.iter().flat_map(Changes::paths);
    if let Some((path, origin)) = paths.find(|(path, _)| !changeable.contains(&section_of(path))) {
        return Err(origin.mistake(format!(
            "a member cannot change `{}` for itself; it can change {}",
            section_of(path),
            changeable.join(", ")
        )));
    }
    drop(paths);
    let changes = |sections: &[&str]| {
        all.iter().flat_map(Changes::paths).any(|(path, _)| sections.contains(&section_of(path)))
    };
    for key in ["name", "set", "unset"] {
        row.table.remove(key);
    }
    let mut study = shared.clone();
    if let Raw::Table(entries) = &mut study.raw {
        let key_origin = row.table.origin.clone();
        entries.push(Entry { key: "member".into(), key_origin, node: row.table });
    }
    let mut warnings = Vec::new();
    for change in &all {
        change.apply(&mut study, &mut warnings)?;
    }
    // The storey judges the burnout of its own fires, once.
    if !changes(&["fire", "fire_weights", "duration_min", "burnout"]) {
        study.remove("burnout");
    }
    for other in keep_members_material(&mut study).into_iter().filter(|&other| changes(&[other])) {
        let text = format!(
            "What is changed under `[{other}]` has no effect on a member of another material."
        );
        warnings.push(Warning::new("no-effect other-material", text));
    }
    let heating = sections(&["fire", "fire_weights", "flux", EACH_MATERIAL, "required_time_min"]);
    let changes_heating = changes(&heating) && !changes(&["update"]);
    Ok(MemberTree { name: row.name, study, changes_heating, warnings })
}

/// The trees of a storey with `changes` made in turn.
pub(crate) fn trees(
    typed: &Node,
    changes: &[&Changes],
    warnings: &mut Vec<Warning>,
) -> Result<StoreyTrees, Vec<Mistake>> {
    let mut storey = typed.clone();
    let mut listed = || {
        for change in changes {
            paths::beside_members(change).apply(&mut storey, warnings)?;
        }
        let mut rows = rows(&storey, warnings)?;
        for change in changes {
            paths::hand_to_members(change, &mut rows)?;
        }
        if rows.is_empty() {
            return Err(typed.origin.mistake("the study lists no member; add a `[[member]]`"));
        }
        Ok(rows)
    };
    let rows = listed().map_err(|mistake| vec![mistake])?;

    let mut shared = storey.clone();
    for key in OF_THE_STOREY.into_iter().chain(["member"]) {
        shared.remove(key);
    }
    let mut members = Vec::new();
    let mut mistakes = Vec::new();
    for row in rows {
        match member_tree(&shared, row) {
            Ok(member) => members.push(member),
            Err(mistake) => mistakes.push(mistake),
        }
    }
    if !mistakes.is_empty() {
        return Err(mistakes);
    }
    for key in sections(OF_THE_MEMBERS) {
        let is_taken = members.iter().any(|member| member.study.get(key).is_some());
        if storey.remove(key) && !is_taken {
            let text = format!("`{key}` has no effect, as no member has a use for it.");
            warnings.push(Warning::new(format!("no-effect {key}"), text));
        }
    }
    if let Some(Node { raw: Raw::Table(entries), .. }) = storey.at_path_mut("schedule") {
        entries.retain(|entry| schedule::is_of_schedule(&entry.key));
    }
    Ok(StoreyTrees { storey, members })
}
