//! What one section of a study takes from another, as lines for a step's digest.
//!
//! A step that reads a section also depends on these facts. The lines are never read back.

use charfront_hazard::Terms;
use charfront_study::{FireSource, HeatedMaterial, Study};

use super::Step;

/// What the fires heat, if the step reads its section.
fn heated(study: &Study, step: Step) -> Option<&HeatedMaterial> {
    study.hazard.as_ref().filter(|_| step.declaration().reads_material())
}

/// The lines in a table's lineage. They are part of format 1, so their wording never changes.
pub(crate) fn lineage_lines(study: &Study, step: Step) -> Vec<String> {
    let mut lines = heated(study, step).map(|heated| heated.lineage.clone()).unwrap_or_default();
    let has_files = study.fires.iter().any(|fire| !matches!(fire.source, FireSource::Design(_)));
    if study.keeps_heat() && has_files && step.reads("fire") {
        lines.push("fire: keeps its heat".into());
    }
    if study.repeats_its_files && step.reads("fire") {
        lines.push("fire: repeats its files".into());
    }
    if step == Step::Pilot {
        lines.push(format!("pilot: whole fire: {}", study.judges_whole_fire()));
    }
    lines
}

/// Facts that tables of format 1 may lack. They have a lineage entry of their own, which is only
/// checked in a table that has it. Their wording never changes either.
pub(crate) fn further_lines(study: &Study, step: Step) -> Vec<String> {
    let mut lines =
        heated(study, step).map(|heated| heated.further_lineage.clone()).unwrap_or_default();
    let is_hazard = step == Step::hazard(study, step.belief());
    if is_hazard || matches!(step, Step::EventTree(_)) {
        lines.push(format!("{} {}", study.requires_whole_fire(), study.has_rare_fires));
    }
    if is_hazard && study.has_rating() {
        lines.push(terms_line(&study.terms()));
    }
    if matches!(step, Step::Estimate(_)) {
        lines.push(format!("has an event tree: {}", study.intervention.is_some()));
    }
    if matches!(step, Step::Estimate(_) | Step::Risk) {
        lines.push(terms_line(&study.terms()));
    }

    lines
}

/// With the `Debug` forms of the ranges and of a mismatch. Test: `v1-storey` among the frozen
/// samples.
fn terms_line(terms: &Terms) -> String {
    let Terms { percentile, accepted, has_duration, has_rare_fires, solves_wood, mismatch } = terms;
    format!(
        "Terms {{ percentile: {percentile:?}, accepted: {accepted:?}, has_duration: {has_duration}, \
         has_rare_fires: {has_rare_fires}, solves_wood: {solves_wood}, mismatch: {mismatch:?} }}"
    )
}
