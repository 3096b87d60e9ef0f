//! `[steel]` within its study: what it takes from the member and the fires.

use std::sync::Arc;

use charfront_fire::{NATURAL_FIRE_W_M2K, nominal_convection_w_m2k};
use charfront_hazard::SolvedMaterial;
use charfront_keys::{Filled, Item, Mistake};
use charfront_material::{Completion, HeatedMaterial, HeatingStudy};
use charfront_stats::text::short;
use charfront_stats::{Input, Warning};

use crate::protection::implied_by_material;
use crate::rolled_section::RolledSection;
use crate::section_factor::implied_by_section;
use crate::solver::SteelSolver;

/// Fills in what the member's section, the protection's material and the fires give to `[steel]`.
pub(crate) fn complete(top: &mut Item, checker: &mut dyn Completion) {
    let convections: Vec<Option<f64>> =
        top.list("fire").iter().map(nominal_convection_w_m2k).collect();
    let is_nominal = !convections.is_empty() && convections.iter().all(Option::is_some);
    let of_each = convections.iter().map(|nominal| nominal.unwrap_or(NATURAL_FIRE_W_M2K));
    let convection_w_m2k = of_each.reduce(f64::max).unwrap_or(NATURAL_FIRE_W_M2K);
    let member = top.get("member").cloned();
    let Some(steel) = top.get_mut("steel") else { return };

    checker.fill(steel, "convection_w_m2k", &convection_w_m2k.to_string());
    let named_member = member.as_ref().filter(|member| member.has("section"));
    if let Some(member) = named_member {
        take_section(steel, member, checker);
    }
    let by = if named_member.is_some() { "member.section" } else { "steel.section" };
    for implied in implied_by_section(steel, is_nominal) {
        let filled = Filled { by: by.into(), source: implied.source };
        checker.fill_from(steel, implied.key, &implied.value, &filled);
    }
    let Some(protection) = steel.get_mut("protection") else { return };
    for implied in implied_by_material(protection) {
        let filled = Filled { by: "steel.protection.material".into(), source: implied.source };
        checker.fill_from(protection, implied.key, &implied.value, &filled);
    }
}

/// The steel that is heated is the member, so the two may not differ.
fn take_section(steel: &mut Item, member: &Item, checker: &mut dyn Completion) {
    let spelling = |item: &Item| match RolledSection::named(&item.as_text()) {
        Ok(section) => section.name.to_owned(),
        Err(_) => item.as_text(),
    };
    for key in ["section", "exposed_sides"] {
        let Some(of_member) = member.get(key) else { continue };
        match steel.get(key) {
            Some(given) if spelling(given) != spelling(of_member) => {
                checker.refuse(given.mistake(format!(
                    "`{key}` is {}, and the member's is {}; remove this one",
                    given.node.written(),
                    of_member.node.written()
                )));
            }
            _ => checker.fill(steel, key, &of_member.node.written()),
        }
    }
}

/// Of all shapes with an area A, a half round against a wall has the least heated perimeter,
/// √(2 π A). A beam that is no wider than deep has at most the area of a solid square.
fn factor_against_area(top: &Item) -> Option<Warning> {
    let (steel, member) = (top.get("steel")?, top.get("member")?);
    let factor_per_m = steel.maybe_input("section_factor_per_m")?.median();
    let (key, area_cm2) = match member.maybe_input("area_cm2") {
        Some(area_cm2) => ("area_cm2", area_cm2.median()),
        None => {
            let modulus_cm3 = member.maybe_input("section_modulus_cm3")?.median();
            ("section_modulus_cm3", (6.0 * modulus_cm3).powf(2.0 / 3.0))
        }
    };
    let least_per_m = (std::f64::consts::TAU / (1e-4 * area_cm2)).sqrt();
    (factor_per_m < least_per_m).then(|| {
        let text = format!(
            "`steel.section_factor_per_m` is {}, but no section with the member's `{key}` has under \
             {}. It is the heated perimeter over the area, in 1/m, and not the American W/D.",
            short(factor_per_m),
            short(least_per_m)
        );
        Warning::new("section-factor-against-area", text)
    })
}

/// The keys that protection, or the lack of a rolled section, leaves without effect.
fn idle_keys(steel: &Item, has_plain_gas: bool) -> Vec<&'static str> {
    let mut idle = Vec::new();
    if steel.has("protection") {
        idle.push("shadow_factor");
        if has_plain_gas {
            idle.extend(["emissivity", "convection_w_m2k"]);
        }
    }
    if !steel.has("section") {
        idle.push("protection.encasement");
    }
    idle
}

pub(crate) fn heat(
    study: &HeatingStudy,
    warnings: &mut Vec<Warning>,
) -> Result<HeatedMaterial, Mistake> {
    let steel = study.section;
    let solver = Arc::new(SteelSolver::new(steel)?);
    warnings.extend(solver.warnings().iter().cloned());
    warnings.extend(factor_against_area(study.top));
    if study.member.is_some() && !solver.has_temperature() {
        return Err(steel.at("protection").mistake(
            "a member needs the steel's temperature; give the protection a `thickness_mm` or a \
             `rating_min`",
        ));
    }
    let solved = SolvedMaterial::new("steel", solver.clone(), Input::Fixed(1.0), study.surfaces);
    let material = Arc::new(solved.map_err(|why| steel.mistake(why))?);
    Ok(HeatedMaterial {
        covering: Some(if steel.has("protection") { "protected" } else { "bare" }),
        idle_keys: idle_keys(steel, study.has_plain_gas),
        has_demand: solver.has_temperature(),
        rating_fractile: solver.fractile(),
        rated_thickness_mm: solver.rated_thickness_mm(),
        lineage: vec![format!("steel: in standard fires: {}", study.has_only_standard_fires)],
        ..HeatedMaterial::new(material, "steel", solver.accounts(), steel.origin().clone())
    })
}
