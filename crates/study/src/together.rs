//! Which sections need which others.

use charfront_catalogue::{EACH_MATERIAL, any_section, heated_in, materials, sections};
use charfront_keys::{Node, Raw};
use charfront_stats::Warning;

use crate::context::Context;
use crate::syntax::check::Checker;
use crate::{FireSupply, Study};

/// Refuses a section that lacks another, and a study that asks for nothing.
pub(crate) fn check_sections(
    node: &Node,
    study: &mut Study,
    context: Context,
    checker: &mut Checker,
) {
    let has = |key: &str| {
        node.get(key)
            .is_some_and(|section| !matches!(&section.raw, Raw::List(items) if items.is_empty()))
    };
    // What a storey lacks is found in its members.
    let has_hazard = materials().any(|material| has(material.key())) || context.is_storey();
    let has_member = has_hazard && has("member") || context.is_storey();
    let is_given = study
        .intervention
        .as_ref()
        .map(|(tree, _)| tree.periods.iter().all(|period| !period.given.is_empty()));
    let needs_member =
        node.get("update").and_then(|update| update.get("method")).and_then(Node::text)
            == Some("fragility");
    let hazard = &*any_section();
    let hazard_between = &*format!("{hazard} to join it to the fire");
    let member = &*format!("a `[[fire]]`, {hazard}, and a `[member]`");
    let has_limit = has("occurrence") || has("tolerable_probability") || context.is_storey();
    let limit = "`[occurrence]`, or `tolerable_probability` at the top of the study";
    if has("tolerable_probability") && !has_member && is_given.is_none() && !has("limit_state") {
        study.warnings.push(Warning::new(
            "limit-without-member",
            format!("There is no verdict: `tolerable_probability` is a limit for {member}."),
        ));
    }
    if has_member && !has_limit && has("burnout") {
        study.warnings.push(Warning::new(
            "no-limit",
            format!("There is no verdict on the member: that needs {limit}."),
        ));
    }
    let has_rating = heated_in(node).any(|(_, section)| section.get("equivalence").is_some());
    let limit_or_rating = "something to rank designs by: `tolerable_probability` at the top of \
                           the study, `[occurrence]`, `[burnout]`, or an `equivalence` under \
                           `[steel]`";
    let has_fires = has("fire") || context.fires == FireSupply::MaybeFromTable;
    let is_fire_mistaken = has("fire") && study.fires.is_empty();
    let of_materials = materials().map(|material| (material.key(), has_fires, "a `[[fire]]`"));
    let wants = [
        ("flux", has("fire") || has_hazard, "a `[[fire]]`"),
        ("member", has_hazard || !has("fire"), hazard_between),
        ("alternative", has_limit || has("burnout") || has_rating, limit_or_rating),
        ("sweep", has_limit || has("burnout"), limit),
        (
            "burnout",
            study.has_timber_room() || is_fire_mistaken,
            "a `zone` fire with `exposed_timber` or a lining of timber",
        ),
        ("update", has_hazard, hazard),
        ("update", !needs_member || has_member, member),
        (
            "variables",
            has("limit_state"),
            "a `[[limit_state]]`; a member's variables go in `[member.variables]`",
        ),
        (
            "correlation",
            has("limit_state"),
            "a `[[limit_state]]`; a member's go in `[[member.correlation]]`",
        ),
        ("occurrence", has_member || is_given != Some(false), member),
        ("intervention", has_member || is_given != Some(false), member),
        ("intervention", has_limit, limit),
        ("protection", has("situation"), "`[[situation]]` entries"),
    ];
    let before = checker.mistakes.len();
    for (key, _, wanted) in of_materials.chain(wants).filter(|want| has(want.0) && !want.1) {
        let origin = node.get(key).map_or(&node.origin, |section| &section.origin);
        checker.mistakes.push(origin.mistake(format!("`{key}` needs {wanted}; add that")));
    }
    let work = [
        "fire",
        EACH_MATERIAL,
        "member",
        "limit_state",
        "partial_factors",
        "intervention",
        "situation",
        "network",
    ];
    if !context.is_storey()
        && !sections(&work).into_iter().any(has)
        && checker.mistakes.len() == before
    {
        checker.mistakes.push(node.origin.mistake(
            "the study asks for nothing; add a `[[fire]]`, a `[member]` or a `[[limit_state]]`, \
             or start from `charfront init`",
        ));
    }
}
