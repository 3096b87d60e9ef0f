//! The list itself.

use charfront_material::MaterialModel;
use charfront_structure::Demand;

/// Where a study does not say, the first is meant: a formula without a demand is of it, and with
/// members of several materials the tests of `[update]` go with the earliest.
pub const MATERIALS: &[&MaterialModel] = &[&charfront_timber::TIMBER, &charfront_steel::STEEL];

pub fn materials() -> impl DoubleEndedIterator<Item = &'static MaterialModel> {
    MATERIALS.iter().copied()
}

pub fn demands() -> impl Iterator<Item = &'static Demand> {
    materials().flat_map(|material| material.demands.iter().copied())
}
