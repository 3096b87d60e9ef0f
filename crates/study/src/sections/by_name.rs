//! What a study need not type: the values that its member's names stand for.

use charfront_catalogue::{built_in, heated_in, materials};
use charfront_keys::{Field, Item, Node, Value};
use charfront_material::{Filling, FillingKey, MaterialModel};
use charfront_stats::Warning;
use charfront_structure::{BuildingUse, MemberModel};

use crate::syntax::check::Checker;

/// The checked study with all that is filled in, and warnings about that. Its `node` stays as it
/// was typed, but for the empty section that a bare member implies.
pub(crate) fn checked(typed: &Node, checker: &mut Checker) -> (Item, Vec<Warning>) {
    let Some((material, model)) = typed.get("member").and_then(built_in) else {
        return (checker.study(typed), Vec::new());
    };
    let mut typed = typed.clone();
    let bare = name_that_heats_bare(&typed, material, model).map(|name| name.origin.clone());
    if let Some(origin) = &bare
        && typed.get("fire").is_some()
        && heated_in(&typed).next().is_none()
    {
        typed.put(material.key(), Node::snippet("{}", origin));
    }
    let mut filling = Filling::new(typed.clone(), super::material::checked_alone);
    if checker.keep((material.names.fill)(&mut filling)).is_some() {
        fill_load_model(&mut filling, model);
    } else {
        // They would only be refused again, for lack of what the name stands for.
        filling.leave_out("member");
        materials().for_each(|material| filling.leave_out(material.key()));
    }
    let mut top = checker.study(&filling.study);

    // The member and its material's section may each need the other. Where one has a mistake, that
    // is reported, and what the other takes from it is not missed as well.
    let is_of_margin = |key: &&str| filling.get(material.key(), key).is_some();
    if bare.is_some() && !top.has("member") {
        leave_out(&mut top, material.key());
    } else if material.keys_of_margin.iter().any(is_of_margin) && !top.has(material.key()) {
        leave_out(&mut top, "member");
    }
    top.node = typed;
    filling.mark(&mut top);
    (top, filling.warnings)
}

/// Such as a steel member's `section`.
fn name_that_heats_bare<'a>(
    study: &'a Node,
    material: &MaterialModel,
    model: &MemberModel,
) -> Option<&'a Node> {
    let key = material.names.heats_bare.filter(|key| model.variant.declares(key))?;
    study.get("member")?.get(key)
}

fn leave_out(top: &mut Item, section: &str) {
    if let Value::Table(entries, _) = &mut top.value {
        entries.retain(|(key, _)| key != section);
    }
}

fn fill_load_model(filling: &mut Filling, model: &MemberModel) {
    const KEY: &str = "characteristic_loads";
    if filling.get("member", KEY).is_none() || !model.variant.declares(KEY) {
        return;
    }
    // A use that is unknown is refused when the study is checked.
    let Some(member) = filling.tried_member() else { return };
    let cause = FillingKey::new("member", KEY, &member.at(KEY).node);
    for (key, value) in BuildingUse::from_item(member.at(KEY), &[]).load_model() {
        filling.fill("member", key, value, &cause);
    }
}

/// The numbers by which the cost of a sweep may tell sections or grades apart. There are none if
/// no material knows `name`.
pub(crate) fn numbers_of_name(name: &str) -> Vec<(&'static str, f64)> {
    materials().flat_map(|material| (material.names.numbers_of)(name)).collect()
}
