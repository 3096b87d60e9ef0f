//! Names each input that the study gives and that has no effect on its result.

use charfront_fire::{Gives, model_of};
use charfront_keys::Item;
use charfront_stats::Warning;

use crate::{HeatedMaterial, ListedMember, Study};

/// Starts the kind of a warning about a key of a fire or of the flux that the material does not
/// feel.
const UNFELT: &str = "unfelt";

fn is_given(table: &Item, key: &str) -> bool {
    table.get(key).is_some_and(|item| !item.is_default)
}

/// "`a`, `b` and `c`", with the verb that goes with it.
fn listed(keys: &[&str]) -> Option<(String, &'static str)> {
    match keys {
        [] => None,
        [only] => Some((format!("`{only}`"), "has")),
        [others @ .., last] => Some((format!("`{}` and `{last}`", others.join("`, `")), "have")),
    }
}

fn of_flux(top: &Item, hazard: &HeatedMaterial) -> Option<String> {
    let flux = top.get("flux")?;
    let used = hazard.material.needs().flux_keys;
    let given = flux.entries().iter().filter(|(_, item)| !item.is_default);
    let given: Vec<&str> = given.map(|(key, _)| key.as_str()).collect();
    // A solver follows the gas of the standard fire, and has its own convection under any flux.
    let gives_flux =
        |entry: &Item| model_of(entry).is_some_and(|model| model.gives != Gives::GasTemperature);
    let fires = top.list("fire");
    if !fires.is_empty() && fires.iter().all(gives_flux) && !hazard.material.lingers() {
        let idle: Vec<&str> = given.into_iter().filter(|&key| key != "model_factor").collect();
        let (keys, has) = listed(&idle)?;
        return Some(format!(
            "{keys} under `[flux]` {has} no effect, as the study's fires prescribe their flux."
        ));
    }
    let idle: Vec<&str> = given.into_iter().filter(|key| !used.contains(key)).collect();
    let (keys, has) = listed(&idle)?;
    let why = if used.is_empty() { "does not use the flux" } else { "has its own" };
    Some(format!(
        "{keys} under `[flux]` {has} no effect on the result, as `{}` {why}.",
        hazard.name
    ))
}

fn of_fire(entry: &Item, hazard: &HeatedMaterial) -> Option<String> {
    let needs = hazard.material.needs();
    let mut idle = Vec::new();
    if !needs.oxygen {
        idle.extend(["oxygen_pct", "oxygen"]);
    }
    let follows_gas = needs.flux_keys.is_empty() || hazard.material.lingers();
    if follows_gas && model_of(entry).is_some_and(|model| model.gives == Gives::Both) {
        idle.extend(["flux_slope_kw_m2_min", "emissivity"]);
    }
    if needs.flux_keys.is_empty() {
        idle.push("flux");
    }
    idle.retain(|key| is_given(entry, key) && entry.text(key) != "none");
    let (keys, has) = listed(&idle)?;
    Some(format!(
        "{keys} of fire `{}` {has} no effect on the result with `{}`.",
        entry.text("name"),
        hazard.name
    ))
}

fn of_variables(top: &Item, study: &Study) -> Option<String> {
    let is_used = |name: &str| study.limit_states.iter().any(|(state, _)| state.margin.uses(name));
    let names = top.get("variables")?.entries().iter().map(|(name, _)| name.as_str());
    let (names, _) = listed(&names.filter(|name| !is_used(name)).collect::<Vec<_>>())?;
    Some(format!("No limit state uses {names} under `[variables]`."))
}

pub(crate) fn warnings(top: &Item, study: &Study) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if let Some(hazard) = &study.hazard {
        warnings
            .extend(of_flux(top, hazard).map(|text| Warning::new(format!("{UNFELT} flux"), text)));
        for entry in top.list("fire") {
            let kind = format!("{UNFELT} {}", entry.path);
            warnings.extend(of_fire(entry, hazard).map(|text| Warning::new(kind, text)));
        }
    }
    warnings.extend(of_variables(top, study).map(|text| Warning::new("unused-variables", text)));
    let has_fires = study.timing.is_some();
    let has_verdict = study.tolerable_probability.is_some()
        || study.occurrence.is_some()
        || study.least_burnout.is_some()
        || study.has_rating();
    let has_drawn_fire =
        study.fires.iter().any(|fire| !fire.inputs.is_empty()) || study.draws_with_each_fire();
    let sampling = top.at("sampling");
    let idle = [
        (top, "fire_weights", study.fires.len() == 1, "there is only one fire"),
        (top, "verdict_percentile", !has_verdict, "no failure probability is judged"),
        (top, "duration_min", !has_fires, "there is no fire"),
        (top, "required_time_min", !has_fires && study.intervention.is_none(), "there is no fire"),
        (sampling, "time_step_s", !has_fires, "there is no fire"),
        (sampling, "report_step_min", study.hazard.is_none(), "nothing is heated"),
        (
            sampling,
            "rare_fires",
            study.has_rare_fires && !has_drawn_fire,
            "nothing is drawn with each fire",
        ),
    ];
    for (table, key, is_idle, why) in idle {
        if is_idle && is_given(table, key) {
            warnings.push(Warning::new(
                format!("no-effect {key}"),
                format!("`{key}` has no effect, as {why}."),
            ));
        }
    }
    warnings
}

/// The fires and the flux of a storey serve all its members, so a key that one of them feels is not
/// idle.
pub(crate) fn forget_keys_that_others_feel(members: &mut [ListedMember]) {
    let has = |member: &ListedMember, kind: &str| {
        member.study.warnings.iter().any(|warning| warning.kind == kind)
    };
    let of_first = members.first().map_or(&[][..], |first| &first.study.warnings);
    let of_all: Vec<String> = of_first
        .iter()
        .map(|warning| warning.kind.clone())
        .filter(|kind| members.iter().all(|member| has(member, kind)))
        .collect();
    for member in members {
        let stands = |kind: &String| !kind.starts_with(UNFELT) || of_all.contains(kind);
        member.study.warnings.retain(|warning| stands(&warning.kind));
    }
}
