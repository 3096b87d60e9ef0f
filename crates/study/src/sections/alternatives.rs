//! `[[alternative]]` and `[sweep]`: the study's own tree, with a few keys changed.

use charfront_catalogue::{EACH_MATERIAL, sections};
use charfront_keys::{Item, Keys, Node, Setting};
use charfront_risk::{SweepPlan, Swept};
use charfront_stats::Warning;

use super::sweep;
use super::sweep::keys::SweepKeys;
use crate::changes::{Changes, Removal, section_of};
use crate::keys::AlternativeKeys;
use crate::syntax::check::Checker;
use crate::{Alternative, Mistake, Options, Study, Update, design};

const MOST: usize = 100;
/// The most members of all designs together.
const MOST_MEMBERS_OF_DESIGNS: usize = 10_000;
const CHANGEABLE: &[&str] = &[
    "fire",
    "fire_weights",
    "flux",
    EACH_MATERIAL,
    "member",
    "schedule",
    "code",
    "update",
    "occurrence",
    "intervention",
    "required_time_min",
    "duration_min",
    "accept_beyond_tests",
    "variables",
    "correlation",
    "limit_state",
    "situation",
];
/// These decide what is judged, which must be the same throughout a ranking.
const IN_ALL_OR_NONE: [&str; 2] = ["update", "occurrence"];

/// One design, before it is read.
struct Proposed {
    name: String,
    swept: Option<Swept>,
    changes: Changes,
}

fn check_sections(changes: &Changes, study: &Study) -> Result<(), Mistake> {
    let has = |section: &str| study.parts().any(|(_, _, top)| top.has(section));
    let can_change = |section: &&str| !IN_ALL_OR_NONE.contains(section) || has(section);
    let known: Vec<&str> = sections(CHANGEABLE).into_iter().filter(can_change).collect();
    if let Some((path, origin)) =
        changes.paths().find(|(path, _)| !known.contains(&section_of(path)))
    {
        return Err(origin.mistake(format!(
            "an alternative to \"{}\" cannot set `{}`; it can change {}",
            study.title,
            section_of(path),
            known.join(", ")
        )));
    }
    let is_judged =
        |removal: &&Removal| ["member", "update", "occurrence"].contains(&removal.path.as_str());
    match changes.unset.iter().find(is_judged) {
        Some(Removal { path, origin }) => Err(origin.mistake(format!(
            "without `{path}` this design would be judged by another figure than the rest; run it \
             alone, with `--unset {path}`"
        ))),
        None => Ok(()),
    }
}

pub(crate) fn sweep_plan(top: &Item) -> Option<SweepPlan> {
    let section = top.get("sweep")?;
    let keys = sweep::keys(section).ok()?.iter().map(Item::as_text).collect();
    let minimise = SweepKeys::read(section, &[]).minimise.as_ref().map(Item::as_text);
    Some(SweepPlan { keys, minimise })
}

fn proposed(top: &Item, study: &Study) -> Result<Vec<Proposed>, Mistake> {
    top.distinct_names("alternative")?;
    let named = top.list("alternative");
    let Some(first) = named.first().or(top.get("sweep")) else { return Ok(vec![]) };
    if !study.has_verdict() && !study.has_rating() {
        return Err(first.mistake(
            "designs are ranked by what is judged, so the study needs a `[member]` in a fire with \
             a `tolerable_probability`, a `[burnout]` or a `[[limit_state]]`",
        ));
    }
    if let Some(extra) = named.get(MOST) {
        let count = named.len();
        return Err(extra.mistake(format!("there are {count} alternatives; give 1 to {MOST}")));
    }
    let mut all = Vec::new();
    for table in named {
        let AlternativeKeys { name, set, unset } = AlternativeKeys::read(table, &[]);
        if set.is_none() && unset.is_none() {
            return Err(
                table.mistake("`set` is missing; give the keys that differ, or those to `unset`")
            );
        }
        let changes = Changes::of_table(&table.node)?;
        all.push(Proposed { name, swept: None, changes });
    }
    for point in top.get("sweep").map(sweep::points).transpose()?.unwrap_or_default() {
        let changes = Changes { set: point.changes.entries().to_vec(), unset: Vec::new() };
        all.push(Proposed { name: point.name, swept: Some(point.swept), changes });
    }
    all.iter().try_for_each(|design| check_sections(&design.changes, study))?;
    if all.len() * study.members.len() > MOST_MEMBERS_OF_DESIGNS {
        return Err(first.mistake(format!(
            "{} designs of {} members are over the limit of {MOST_MEMBERS_OF_DESIGNS} members in \
             all; try fewer designs, or the member that they change in a study of its own",
            all.len(),
            study.members.len()
        )));
    }
    Ok(all)
}

/// Refuses what makes a design unfit to be set beside the study, and adds to `flat` the keys that
/// it takes the spread from. Returns whether it differs from the study at all.
fn compare(study: &Study, design: &Study, flat: &mut Vec<String>, checker: &mut Checker) -> bool {
    let mut differs = study.members.len() != design.members.len();
    for (name, changed, changed_top) in design.parts() {
        let Some((_, stated, stated_top)) = study.parts().find(|(known, ..)| *known == name) else {
            differs = true;
            continue;
        };
        checker.keep(check_effect(stated_top, changed_top, changed));
        checker.keep(check_evidence(stated, changed));
        flat.extend(flattened(stated_top, changed_top));
        differs |= used(stated).ne(used(changed));
    }
    differs
}

/// The keys of a design with their values.
fn used(study: &Study) -> impl Iterator<Item = (&String, &String)> {
    let is_of_design =
        |setting: &&Setting| !["alternative", "sweep"].contains(&section_of(&setting.key));
    study.settings.iter().filter(is_of_design).map(|setting| (&setting.key, &setting.value))
}

/// Reads the other designs of `study`, which is the tree `typed` with `flags`.
pub(crate) fn add(
    study: &mut Study,
    typed: &Node,
    flags: &[&Changes],
    options: &Options,
    checker: &mut Checker,
) {
    let Some(top) = &study.checked else { return };
    let mut alone = Changes::default();
    for path in ["alternative", "sweep"].into_iter().filter(|key| top.node.get(key).is_some()) {
        alone.unset.push(Removal { path: path.into(), origin: top.origin().clone() });
    }
    let mut flat = Vec::new();
    for Proposed { name, swept, changes } in checker.keep(proposed(top, study)).unwrap_or_default()
    {
        let before = checker.mistakes.len();
        let all: Vec<&Changes> = flags.iter().copied().chain([&alone, &changes]).collect();
        let read = design::read(typed, &all, options, checker);
        let differs = read.as_ref().is_none_or(|design| compare(study, design, &mut flat, checker));
        for mistake in &mut checker.mistakes[before..] {
            mistake.message.insert_str(0, &format!("with {name}: "));
        }
        let Some(mut design) = read else { continue };
        if !differs && swept.is_none() {
            let text = format!(
                "The alternative `{name}` changes nothing. `set` adds to what the study gives; \
                 to remove a key, list it in `unset`."
            );
            study.warnings.push(Warning::new(format!("idle-design {name}"), text));
        }
        design.checked = None;
        design.members.iter_mut().for_each(|member| member.study.checked = None);
        design.flags = crate::changes::flags_in_turn(typed, &all);
        study.alternatives.push(Alternative { name, swept, study: design });
    }
    flat.sort();
    flat.dedup();
    for key in flat {
        let text = format!(
            "`{key}` is a distribution in the study, and the sweep or an alternative puts a fixed \
             number in its place. That drops its spread, and can make a design look safer than it \
             is; set one of its parameters, such as `.mean`, to keep it."
        );
        study.warnings.push(Warning::new(format!("spread-dropped {key}"), text));
    }
}

/// Refuses a change to a table of variables that nothing uses, as a misspelling is.
fn check_variables(
    before: Option<&Item>,
    after: Option<&Item>,
    uses: impl Fn(&str) -> bool,
) -> Result<(), Mistake> {
    let Some(variables) = after else { return Ok(()) };
    let written = |name: &str| Some(before?.get(name)?.node.written());
    let is_idle =
        |(name, item): &&(String, Item)| !uses(name) && written(name) != Some(item.node.written());
    let Some((name, item)) = variables.entries().iter().find(is_idle) else { return Ok(()) };
    let used = variables.entries().iter().map(|(name, _)| name.as_str()).filter(|name| uses(name));
    let remedy = charfront_formula::suggestion(name, used).unwrap_or("set one that it uses".into());
    Err(item
        .mistake(format!("the margin does not use `{name}`, so this changes nothing; {remedy}")))
}

fn check_effect(top: &Item, changed: &Item, study: &Study) -> Result<(), Mistake> {
    if let Some(member) = &study.member {
        let [before, after] = [top, changed].map(|study| study.get("member")?.get("variables"));
        check_variables(before, after, |name| member.margin.uses(name))?;
    }
    if study.limit_states.is_empty() {
        return Ok(());
    }
    let uses = |name: &str| study.limit_states.iter().any(|(state, _)| state.margin.uses(name));
    check_variables(top.get("variables"), changed.get("variables"), uses)
}

/// The keys that are distributions in the study and mere numbers in a design.
fn flattened(top: &Item, changed: &Item) -> Vec<String> {
    let mut distributions = Vec::new();
    top.walk(&mut |item| {
        if item.node.get("dist").is_some() {
            distributions.push(item.path.clone());
        }
    });
    let mut keys = Vec::new();
    changed.walk(&mut |item| {
        if item.as_number().is_some() && distributions.contains(&item.path) {
            keys.push(item.path.clone());
        }
    });
    keys
}

/// Refuses to update another fire, time or wood by the fragility method with the study's own tests,
/// which would draw it to the study's own answer.
fn check_evidence(study: &Study, variant: &Study) -> Result<(), Mistake> {
    let Some((Update::Fragility(_), origin)) = &variant.update else { return Ok(()) };
    let differs = |section: &&str| {
        let [stated, other] = [study, variant].map(|study| {
            let settings = study.settings.iter();
            settings
                .filter(|setting| !setting.is_filled && section_of(&setting.key) == *section)
                .map(|setting| (&setting.key, &setting.value))
        });
        stated.ne(other)
    };
    // Recorded fires are charred anew for another time or wood.
    let has_depths = variant.settings.iter().any(|setting| setting.key == "update.measurements");
    let mut imitated = vec!["fire", "fire_weights", "flux"];
    if has_depths {
        imitated.extend(sections(&[EACH_MATERIAL, "required_time_min"]));
    }
    match imitated.into_iter().find(differs).filter(|_| !differs(&"update")) {
        Some(section) => Err(origin.mistake(format!(
            "the tests imitate the study's own fire, time and wood, so the fragility method cannot \
             use them for another `{section}`; set this design's own evidence, or use `method = \
             \"parameters\"`"
        ))),
        None => Ok(()),
    }
}
