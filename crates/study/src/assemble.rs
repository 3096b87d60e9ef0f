//! Puts a study together from its checked sections, and refuses those that do not go together.

use charfront_hazard::Surfaces;
use charfront_import::file_name;
use charfront_keys::{Item, Keys, Node, Value};
use charfront_material::Completion;
use charfront_stats::{Input, Warning};

use crate::context::Context;
use crate::keys::{BurnoutKeys, Caption, FireWeights};
use crate::sections::basics::Basics;
use crate::sections::{
    accepted, alternatives, by_name, code, fire, material, member, network, reliability, risk,
    timing, unused, update,
};
use crate::syntax::check::Checker;
use crate::together::check_sections;
use crate::{Study, StudyFire};

/// The checked study, with the defaults that depend on other keys.
pub(crate) fn completed(node: &Node, context: Context, checker: &mut Checker) -> Item {
    completed_with_warnings(node, context, checker).0
}

fn completed_with_warnings(
    node: &Node,
    context: Context,
    checker: &mut Checker,
) -> (Item, Vec<Warning>) {
    let (mut top, warnings) = by_name::checked(node, checker);
    let times = timing::StatedTimes::of(&top, context.storey_times());
    if !context.is_storey() && top.has("occurrence") && node.get("intervention").is_none() {
        checker.fill(&mut top, "intervention", "{}");
    }
    let Value::Table(entries, _) = &mut top.value else { return (top, warnings) };
    for (name, section) in entries {
        match (name.as_str(), &mut section.value) {
            ("fire", Value::List(fires)) => {
                fires.iter_mut().for_each(|entry| fire::complete(entry, checker));
            }
            ("sampling", _) => timing::complete(section, times, checker),
            _ => {}
        }
    }
    fire::complete_flux(&mut top, checker);
    material::complete(&mut top, checker);
    (top, warnings)
}

/// A section that is mistaken is not in `top`, and must not be missed a second time.
fn is_sound(top: &Item, keys: &[&str]) -> bool {
    keys.iter().all(|key| top.has(key) || top.node.get(key).is_none())
}

/// The study as far as it can be read; it is only of use if the checker has found no mistake.
pub(crate) fn assemble(node: &Node, context: Context, checker: &mut Checker) -> (Study, Item) {
    let mistakes_before = checker.mistakes.len();
    let (top, warnings) = completed_with_warnings(node, context, checker);
    let node = &top.node;
    let basics = Basics::read(&top);
    let mut study = outline(&top, &basics, context, checker);
    study.warnings.extend(warnings);

    read_hazard(&top, &basics, &mut study, checker);
    study.columns_read.extend(study.fires.iter().flat_map(StudyFire::curves_read).cloned());
    read_decisions(&top, &basics, &mut study, checker);
    if study.fires.len() == top.list("fire").len() && is_sound(&top, &["fire_weights"]) {
        let timing = study.timing.as_ref();
        checker.keep(fire::check_together(&top, &mut study.fires, timing, &mut study.warnings));
    }
    study
        .warnings
        .extend(few_draws_warning(&study, &top).map(|text| Warning::new("few-draws", text)));
    check_sections(node, &mut study, context, checker);
    if checker.mistakes.len() == mistakes_before {
        if !context.is_storey() {
            study.warnings.extend(unused::warnings(&top, &study));
        }
        study.warnings.extend(crate::syntax::usual::warnings(&top));
    }
    (study, top)
}

/// The study's own keys, its fires and its member.
fn outline(top: &Item, basics: &Basics, context: Context, checker: &mut Checker) -> Study {
    let mut warnings = Vec::new();
    let mut timing = None;
    if is_sound(top, &["duration_min", "required_time_min", "sampling"]) {
        let times = timing::StatedTimes::of(top, context.storey_times());
        timing = checker.keep(timing::read(top, times, &mut warnings)).flatten();
    }
    let entries = top.list("fire").iter();
    let fires: Vec<StudyFire> =
        entries.filter_map(|entry| checker.keep(fire::read(entry, &mut warnings))).collect();
    let Basics { top: keys, sampling } = basics.clone();
    let seed = keys.seed as u64;
    let member =
        top.get("member").and_then(|_| checker.keep(member::read(top, seed, &mut warnings)));
    // With a mistake under `[flux]`, the rest is still checked against its defaults.
    let plain = || Checker::default().study(&Node::snippet("{}", top.origin()));
    let flux = top.get("flux").cloned().unwrap_or_else(|| plain().at("flux").clone());
    let file_name = file_name(&top.origin().source.path);
    let labels = [
        ("project", keys.project),
        ("author", keys.author),
        ("checker", keys.checker),
        ("revision", keys.revision),
        ("date", keys.date),
    ];
    let given = |(key, label): (&'static str, Option<Caption>)| Some((key, label?.0));
    Study {
        title: keys.title.unwrap_or_else(|| file_name.clone()),
        title_block: labels.into_iter().filter_map(given).collect(),
        scope: keys.scope,
        conclusion: keys.conclusion,
        text: String::new(),
        flags: Vec::new(),
        members: Vec::new(),
        file_name,
        seed,
        settings: top.settings(),
        checked: None,
        repeats_its_files: false,
        stamps: Vec::new(),
        timing,
        required_min: basics.required_min(),
        tolerable_probability: keys.tolerable_probability,
        verdict_percentile: keys.verdict_percentile,
        draws: sampling.epistemic as usize,
        has_rival_fires: fires.len() != 1 && keys.fire_weights == Some(FireWeights::Rivals),
        fires,
        surfaces: Surfaces::read(&flux, &[]),
        has_rare_fires: sampling.rare_fires,
        material: None,
        hazard: None,
        accepted: top
            .get("accept_beyond_tests")
            .and_then(|table| checker.keep(accepted::read(table)))
            .unwrap_or_default(),
        least_burnout: top
            .get("burnout")
            .map(|section| BurnoutKeys::read(section, &[]).least_probability),
        member,
        code: code::read(top, basics.required_min(), &mut warnings),
        update: None,
        limit_states: Vec::new(),
        partial_factors: top
            .list("partial_factors")
            .iter()
            .map(reliability::factor_basis)
            .collect(),
        occurrence: top
            .get("occurrence")
            .and_then(|section| checker.keep(risk::occurrence(section))),
        intervention: None,
        situations: Vec::new(),
        protection: None,
        network: None,
        alternatives: Vec::new(),
        sweep: alternatives::sweep_plan(top),
        test_notes: Vec::new(),
        columns_read: Vec::new(),
        warnings,
    }
}

/// What the fires heat, and its update.
fn read_hazard(top: &Item, basics: &Basics, study: &mut Study, checker: &mut Checker) {
    let mut warnings = Vec::new();
    let heated =
        checker.keep(material::read(top, study, basics.sampling.time_step_s, &mut warnings));
    (study.material, study.hazard) = heated.flatten().unzip();
    study.warnings.extend(warnings);
    if study.keeps_heat() && study.draws_with_each_fire() {
        study.repeats_its_files = fire::repeat_few_files(top, &mut study.fires);
    }
    let (Some(hazard), Some(timing)) = (&study.hazard, &study.timing) else { return };
    let required_min = *study.required_min.get_or_insert(timing.duration_min);
    let Some(section) = top.get("update") else { return };
    let subject = update::UpdatedStudy {
        hazard,
        surfaces: &study.surfaces,
        flux: top.at("flux"),
        required_min,
    };
    let mut remarks = update::TestRemarks::default();
    let update = checker.keep(update::read(section, &subject, &mut remarks));
    study.update = update.map(|update| (update, section.origin().clone()));
    study.warnings.extend(remarks.warnings);
    study.columns_read = remarks.columns_read;
    study.test_notes = remarks.notes;
    checker.stamps.extend(remarks.stamps);
}

/// Limit states, the event tree, situations and the diagram.
fn read_decisions(top: &Item, basics: &Basics, study: &mut Study, checker: &mut Checker) {
    if is_sound(top, &["variables", "correlation"]) {
        study.limit_states = reliability::limit_states(top, checker);
    }
    if is_sound(top, &["situation"]) {
        (study.situations, study.protection) =
            checker.keep(risk::situations(top, &top.node)).unwrap_or_default();
    }
    let intervention = risk::intervention(top, study.timing.as_ref(), basics.required_min());
    study.intervention = checker.keep(intervention).flatten();
    study.network =
        top.get("network").and_then(|section| checker.keep(network::read(section, &top.node)));
    for (name, case) in study.network.iter().flat_map(|(network, _)| network.shadowed_cases()) {
        study.warnings.push(Warning::new(
            format!("shadowed-case {name} {case}"),
            format!(
                "Case {case} of node `{name}` never applies, as earlier ones match first; put the \
             more specific case first."
            ),
        ));
    }
}

/// A percentile that hardly any draw lies beyond tends to come out too low.
fn few_draws_warning(study: &Study, top: &Item) -> Option<String> {
    let mut is_epistemic = study.has_rival_fires || study.update.is_some();
    top.walk(&mut |item| is_epistemic |= item.as_input().is_some_and(Input::is_epistemic));
    let needed = (250.0 / (100.0 - study.verdict_percentile)).round().clamp(20.0, 1000.0);
    (is_epistemic && (study.draws as f64) < needed).then(|| {
        format!(
            "With `epistemic = {}` the band is too narrow, and a verdict may pass by chance; take \
             {needed} draws or more.",
            study.draws
        )
    })
}
