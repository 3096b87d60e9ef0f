//! The section that the fires heat, such as `[charring]` or `[steel]`. Its material reads it.

use charfront_catalogue::{heated_in, materials};
use charfront_fire::model_of;
use charfront_keys::{Item, Mistake, Node};
use charfront_material::{HeatedMaterial, HeatingStudy, MaterialModel};
use charfront_stats::{Input, Warning};

use super::fire::may_lack_gas;
use super::member::Member;
use crate::Study;
use crate::syntax::check::Checker;

pub(crate) fn complete(top: &mut Item, checker: &mut Checker) {
    for material in materials() {
        if top.has(material.key()) {
            (material.complete)(top, checker);
        }
    }
}

/// A table as the section `key` of a study that has nothing else.
pub(crate) fn checked_alone(key: &str, table: Node) -> Result<Item, Mistake> {
    let origin = table.origin.clone();
    let mut checker = Checker::default();
    let mut top = checker.study(&Node::table_of(key, &origin, table));
    complete(&mut top, &mut checker);
    match (top.get(key), checker.mistakes.pop()) {
        (Some(section), None) => Ok(section.clone()),
        (_, mistake) => Err(mistake.unwrap_or_else(|| origin.mistake("it cannot be read"))),
    }
}

/// Refuses a member whose demand the study's material does not give.
fn check_member(member: &Member, heated: &MaterialModel, top: &Item) -> Result<(), Mistake> {
    if member.material == heated {
        return Ok(());
    }
    let models: Vec<&str> = (heated.members)().iter().map(|model| model.variant.name).collect();
    Err(top.at("member").at("model").mistake(format!(
        "this member is of {}, and the study heats {} in `[{}]`; put `[{}]` in its place, \
         or use \"{}\" or a formula in `{}`",
        member.material.name,
        heated.name,
        heated.key(),
        member.material.key(),
        models.join("\", \""),
        heated.demand().symbol
    )))
}

/// Refuses fires that lack what the material needs.
fn check_fires(
    hazard: &HeatedMaterial,
    material: &MaterialModel,
    top: &Item,
) -> Result<(), Mistake> {
    let needs = hazard.material.needs();
    for entry in top.list("fire") {
        let model = model_of(entry);
        let lack = if needs.standard_fire && !model.is_some_and(|model| model.is_standard) {
            "holds only for a standard fire (iso834, astm-e119 or furnace)"
        } else if needs.gas_temperature && may_lack_gas(entry) {
            "needs a gas temperature"
        } else {
            continue;
        };
        return Err(hazard.origin.mistake(format!(
            "`{}` {lack}, and fire `{}` is {}; {}",
            hazard.name,
            entry.text("name"),
            entry.text("model"),
            hazard.for_unfit_fire
        )));
    }
    for (key, item) in top.at("flux").entries() {
        let is_doubt = key == "model_factor" || item.as_input().is_some_and(Input::is_epistemic);
        if needs.flux_keys.is_empty() && !item.is_default && is_doubt {
            return Err(item.mistake(format!(
                "`{}` does not use the flux, so `{key}` would do nothing; give `[{}]` a \
                 `model_factor`",
                hazard.name,
                material.key()
            )));
        }
    }
    Ok(())
}

/// What the fires of `study` heat; none if it has no such section, or a mistaken one.
pub(crate) fn read(
    top: &Item,
    study: &Study,
    time_step_s: Option<f64>,
    warnings: &mut Vec<Warning>,
) -> Result<Option<(&'static MaterialModel, HeatedMaterial)>, Mistake> {
    let mut typed = heated_in(&top.node);
    let Some((material, _)) = typed.next() else { return Ok(None) };
    if let Some((other, section)) = typed.next() {
        return Err(section.origin.mistake(format!(
            "without a member, a study heats either {} or {}; add a member of each, or put `[{}]` \
             and `[{}]` in two studies",
            material.name,
            other.name,
            material.key(),
            other.key()
        )));
    }
    let Some(section) = top.get(material.key()) else { return Ok(None) };
    if let Some(member) = &study.member {
        check_member(member, material, top)?;
    }
    let heating = HeatingStudy {
        section,
        top,
        member: study.member.as_ref().map(|member| &member.calculation),
        surfaces: &study.surfaces,
        time_step_s,
        has_only_standard_fires: study.has_only_standard_fires(),
        has_plain_gas: study.has_plain_gas(),
        check: checked_alone,
    };
    let heated = (material.heat)(&heating, warnings)?;
    check_fires(&heated, material, top)?;
    Ok(Some((material, heated)))
}
