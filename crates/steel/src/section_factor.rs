//! What a rolled section gives to its heating (EN 1993-1-2:2005, 4.2.5; recalled).

use charfront_keys::{Item, Keys};
use charfront_stats::text::digits;

use crate::implied::Implied;
use crate::protection::Encasement;
use crate::section::SteelKeys;

/// The code takes no less for bare steel.
const LEAST_BARE_FACTOR_PER_M: f64 = 10.0;
/// On the shadow factor of an I section in a nominal fire (Eq. 4.26a).
const NOMINAL_SHADOW: f64 = 0.9;

/// k_sh of a bare, named section: its box factor over its section factor. A section factor that the
/// study gives may hold some of the shadow already, which is not counted twice.
fn shadow_factor(keys: &SteelKeys, is_nominal: bool) -> Option<f64> {
    let section = keys.rolled_section().filter(|_| keys.protection.is_none())?;
    let box_per_m = section.box_factor_per_m(keys.exposed_sides());
    let contour_per_m = section.contour_factor_per_m(keys.exposed_sides());
    let given_per_m = keys.section_factor_per_m.unwrap_or(contour_per_m);
    let of_fire = if is_nominal { NOMINAL_SHADOW } else { 1.0 };
    Some((of_fire * box_per_m / contour_per_m.min(given_per_m)).min(1.0))
}

/// The section factor and the shadow factor of a checked `[steel]`, if it names a known section.
/// `is_nominal` says whether every fire of the study is a nominal curve.
pub(crate) fn implied_by_section(table: &Item, is_nominal: bool) -> Vec<Implied> {
    const DIGITS: usize = 5;
    let keys = SteelKeys::read(table, &[]);
    let Some(section) = keys.rolled_section() else { return Vec::new() };
    let sides = keys.exposed_sides();
    let contour_per_m = section.contour_factor_per_m(sides);
    let (factor_per_m, perimeter) = match keys.protection.as_ref().map(|keys| keys.encasement) {
        None => (contour_per_m.max(LEAST_BARE_FACTOR_PER_M), "contour"),
        Some(Encasement::Contour) => (contour_per_m, "contour"),
        Some(Encasement::Box) => (section.box_factor_per_m(sides), "box"),
    };
    let name = &section.name;
    let mut implied = vec![Implied {
        key: "section_factor_per_m",
        value: digits(factor_per_m, DIGITS),
        source: format!("the {perimeter} of {name} on {sides} sides, over its area"),
    }];
    if let Some(shadow_factor) = shadow_factor(&keys, is_nominal) {
        let nominal = if is_nominal { ", times 0.9 in a nominal fire" } else { "" };
        implied.push(Implied {
            key: "shadow_factor",
            value: digits(shadow_factor, DIGITS),
            source: format!("the box factor of {name} over its section factor{nominal}"),
        });
    }
    implied
}
