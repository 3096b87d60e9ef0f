//! The keys of `[steel]`, and which of them go together.

use charfront_fire::NATURAL_FIRE_W_M2K;
use charfront_keys::Kind::{Count, Table, Text};
use charfront_keys::{Item, Keys, Located, Mistake, Section, Sense, input, keys, number, section};
use charfront_stats::Warning;
use charfront_stats::text::short;

use crate::protection::{self, CRITICAL_TEMPERATURE, SteelProtectionKeys, USUAL_CRITICAL_C};
use crate::rolled_section::RolledSection;

pub const SECTION: Section = section("[steel]", SteelKeys::KEYS);
const PROTECTION: Section = section("[steel.protection]", SteelProtectionKeys::KEYS);
const EQUIVALENCE: Section = section("[steel.equivalence]", EquivalenceKeys::KEYS);

keys! {
    pub(crate) struct SteelKeys {
        /// A rolled section, such as "IPE 300", which fills in the section factor and the shadow
        /// factor. Without it, the member's.
        pub(crate) section: Option<Located<String>> = optional(Text),
        /// Of `section`: 3 under a slab. Without it, the member's, or else 4.
        pub(crate) exposed_sides: Option<Located<f64>> = optional(Count(3, 4)),
        /// The heated perimeter over the area of the section: A_m / V, or A_p / V if protected.
        /// Needed without a `section`.
        pub(crate) section_factor_per_m: Option<f64> =
            optional(input(1.0, 5000.0, Sense::Either)).usual(10.0, 1000.0),
        /// Without it, the steel is bare.
        pub(crate) protection: Option<SteelProtectionKeys> = optional(Table(&PROTECTION)),
        /// Asks for the fire rating that the protected steel needs in each fire.
        pub(crate) equivalence: Option<EquivalenceKeys> = optional(Table(&EQUIVALENCE)),
        /// At bare steel. Without it, the highest of the study's fires: 25 in a standard or
        /// external fire, 50 in a hydrocarbon fire, and 35 in any other.
        convection_w_m2k: Option<f64> =
            optional(input(0.0, 200.0, Sense::Either)).usual(4.0, 100.0),
        /// Of bare steel. It takes the place of the emissivity of `[flux]`.
        pub(crate) emissivity: f64 = default(input(0.01, 1.0, Sense::Either), "0.7").usual(0.2, 1.0),
        /// k_sh of a bare I section: its box factor over its section factor, times 0.9 in a
        /// nominal fire. A `section` fills it in.
        pub(crate) shadow_factor: f64 =
            default(input(0.05, 1.0, Sense::Either), "1").usual(0.4, 1.0),
    }
}

keys! {
    pub(crate) struct EquivalenceKeys {
        /// The steel temperature that the rating must keep the member to.
        pub(crate) critical_temperature_c: f64 =
            required(CRITICAL_TEMPERATURE).usual(USUAL_CRITICAL_C.min, USUAL_CRITICAL_C.max),
        /// The share of fires that the rating should cover.
        pub(crate) fractile: f64 = default(number(0.001, 0.999_999), "0.8"),
    }
}

impl SteelKeys {
    pub(crate) fn section_factor_per_m(&self) -> f64 {
        self.section_factor_per_m.expect("`check` refuses steel without one")
    }

    pub(crate) fn convection_w_m2k(&self) -> f64 {
        self.convection_w_m2k.unwrap_or(NATURAL_FIRE_W_M2K)
    }

    pub(crate) fn rolled_section(&self) -> Option<&'static RolledSection> {
        RolledSection::named(self.section.as_ref()?).ok()
    }

    pub(crate) fn exposed_sides(&self) -> usize {
        self.exposed_sides.as_ref().map_or(4, |sides| sides.value as usize)
    }
}

/// Refuses keys that do not go together, and names those that have no effect.
pub(crate) fn check(table: &Item) -> Result<Vec<Warning>, Mistake> {
    let keys = SteelKeys::read(table, &[]);
    if let Some(name) = &keys.section {
        RolledSection::named(name).map_err(|unknown| name.mistake(unknown))?;
    } else if let Some(sides) = &keys.exposed_sides {
        return Err(sides.mistake(
            "`exposed_sides` is about a `section`, and none is named; name one, or remove this and \
             count only the heated sides in `section_factor_per_m`",
        ));
    }
    table.needs("section_factor_per_m", "give it, or a `section` such as \"IPE 300\"")?;
    let mut warnings: Vec<Warning> = too_small_for_section(&keys).into_iter().collect();
    let Some(protection) = table.get("protection") else {
        if let Some(equivalence) = table.get("equivalence") {
            return Err(equivalence.mistake(
                "`equivalence` finds a thickness of protection, so it needs `protection` with a \
                 `material`, or with a conductivity, a density and a specific heat; add that",
            ));
        }
        return Ok(warnings);
    };
    warnings.extend(protection::check(protection, keys.equivalence.is_some())?);

    let is_given = |table: &Item, key: &str| table.get(key).is_some_and(|item| !item.is_default);
    if is_given(protection, "encasement") && is_given(table, "section_factor_per_m") {
        let text = "`steel.protection.encasement` is not used, because `section_factor_per_m` is \
                    given. That must be the factor of the protection's inner face.";
        warnings.push(Warning::new("steel-unused-encasement", text));
    }
    if is_given(table, "shadow_factor") {
        let text = "`steel.shadow_factor` is not used, because the steel is protected.";
        warnings.push(Warning::new("steel-unused-shadow-factor", text));
    }
    for key in ["emissivity", "convection_w_m2k"] {
        if is_given(table, key) {
            let text = format!(
                "`steel.{key}` does not enter the heating of protected steel. It is used only to \
                 turn a given or changed flux into a gas temperature."
            );
            warnings.push(Warning::new(format!("steel-unused-{key}"), text));
        }
    }
    Ok(warnings)
}

/// No way of heating a section gives less than its box factor, but for the shadow's 0.9.
fn too_small_for_section(keys: &SteelKeys) -> Option<Warning> {
    const LEAST_SHARE: f64 = 0.85;
    let section = keys.rolled_section()?;
    let sides = keys.exposed_sides();
    let box_per_m = section.box_factor_per_m(sides);
    (keys.section_factor_per_m() < LEAST_SHARE * box_per_m).then(|| {
        let text = format!(
            "`steel.section_factor_per_m` is {}, but {} heated on {sides} sides has {} even in a \
             box. The given value is used; remove it to take the section's.",
            short(keys.section_factor_per_m()),
            section.name,
            short(box_per_m),
        );
        Warning::new("section-factor-against-section", text)
    })
}
