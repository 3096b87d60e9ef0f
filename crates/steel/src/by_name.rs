//! What `grade` and `section` fill in under `[member]`.

use charfront_keys::{Item, Mistake};
use charfront_material::{Filling, FillingKey};
use charfront_stats::text::short;
use charfront_stats::{Warning, normal};
use charfront_structure::Sourced;

use crate::grade::SteelGrade;
use crate::material::DENSITY_KG_M3;
use crate::members::{SteelMember, steel_member};
use crate::property::SteelProperty;
use crate::rolled_section::{Action, ClassInFire, RolledSection};

fn properties(filling: &Filling, entry: &SteelMember) -> Vec<(&'static str, SteelProperty)> {
    filling.study.get("member").map(entry.properties).unwrap_or_default()
}

fn fill_properties(
    filling: &mut Filling,
    entry: &SteelMember,
    cause: &FillingKey,
    value_of: impl Fn(SteelProperty) -> Option<Sourced>,
) {
    for (key, property) in properties(filling, entry) {
        if let Some(value) = value_of(property) {
            filling.fill("member", key, value, cause);
        }
    }
}

pub(crate) fn fill(filling: &mut Filling) -> Result<(), Mistake> {
    let Some(entry) = filling.study.get("member").and_then(steel_member) else { return Ok(()) };
    let section = filling.named(&entry.model, "section", RolledSection::named)?;
    let flange_mm = section.as_ref().map(|(section, _)| section.flange_mm);
    let has_typed_yield = filling.get("member", "yield_strength_mpa").is_some();
    let mut nominal_mpa = None;
    if let Some((grade, cause)) = filling.named(&entry.model, "grade", SteelGrade::named)? {
        fill_properties(filling, entry, &cause, |property| grade.value_of(property, flange_mm));
        nominal_mpa = Some(grade.nominal_yield_mpa(flange_mm));
    }
    let Some((section, cause)) = section else {
        if filling.get("member", "exposed_sides").is_some() {
            let text = "`member.exposed_sides` is not used, because the member has no `section`.";
            filling.warnings.push(Warning::new("member-unused-exposed_sides", text));
        }
        return Ok(());
    };
    let Some(action) = entry.action else { return Ok(()) };
    let fill_as = |filling: &mut Filling, class| {
        fill_properties(filling, entry, &cause, |property| section.value_of(property, class));
    };
    let mut typed_mpa = None;
    if has_typed_yield {
        // The member can only be checked once it has a section, of whichever class.
        let mut trial = filling.clone();
        fill_as(&mut trial, ClassInFire::Three);
        typed_mpa = trial.tried_member().as_ref().and_then(characteristic_yield_mpa);
    }
    // Without a strength the member is refused anyway.
    let mut class = ClassInFire::Three;
    if let Some(yield_mpa) = nominal_mpa.into_iter().chain(typed_mpa).reduce(f64::max) {
        class = section.class_in_fire(action, yield_mpa);
        if class == ClassInFire::Four {
            return Err(cause.origin.mistake(too_slender(section, action, yield_mpa)));
        }
    }
    fill_as(filling, class);
    warn_of_other_section(filling, entry, section, class);
    Ok(())
}

/// A property that is given overrides the section's, so it is named if it is much larger.
fn warn_of_other_section(
    filling: &mut Filling,
    entry: &SteelMember,
    section: &RolledSection,
    class: ClassInFire,
) {
    const MOST_EXCESS: f64 = 1.05;
    let Some(member) = filling.tried_member() else { return };
    for (key, property) in properties(filling, entry) {
        let Some(((_, of_section), given)) =
            section.property(property, class).zip(member.maybe_input(key))
        else {
            continue;
        };
        if given.median() > MOST_EXCESS * of_section {
            let text = format!(
                "`member.{key}` is {}, and is used in place of the {} of {}, of class {} in fire. \
                 Remove the key, unless the section is strengthened.",
                short(given.median()),
                short(of_section),
                section.name,
                class.name()
            );
            filling.warnings.push(Warning::new(format!("above-section {key}"), text));
        }
    }
}

/// The 5 % fractile, which stands for the nominal strength.
fn characteristic_yield_mpa(member: &Item) -> Option<f64> {
    Some(member.maybe_input("yield_strength_mpa")?.at_score(normal::quantile(0.05)))
}

fn too_slender(section: &RolledSection, action: Action, yield_mpa: f64) -> String {
    let role = match action {
        Action::Bending => "a beam",
        Action::Compression => "a column",
    };
    format!(
        "as {role} with f_y = {} MPa, {} is of class 4 in fire: it buckles locally before it \
         yields. Take a stockier section, or `model = \"critical-temperature\"` with this `section` \
         and `critical_temperature_c = 350` (EN 1993-1-2, 4.2.3.6)",
        short(yield_mpa),
        section.name
    )
}

/// Of a section or a grade.
pub(crate) fn numbers_of(name: &str) -> Vec<(&'static str, f64)> {
    if let Ok(section) = RolledSection::named(name) {
        return vec![
            ("area_mm2", section.area_mm2()),
            ("area_cm2", section.area_mm2() / 100.0),
            ("mass_kg_m", section.area_mm2() / 1e6 * f64::from(DENSITY_KG_M3)),
            ("depth_mm", section.depth_mm),
            ("width_mm", section.width_mm),
        ];
    }
    let steel = SteelGrade::named(name).ok();
    steel.map(|grade| ("yield_strength_mpa", grade.nominal_yield_mpa(None))).into_iter().collect()
}
