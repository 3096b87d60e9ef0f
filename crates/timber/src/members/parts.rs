//! The keys and steps that several timber members share.

use charfront_keys::Kind::Text;
use charfront_keys::{Field, Item, Key, Kind, Origin, Sense, input, optional};
use charfront_structure::{Calculation, LOST, Symbol, Unjudged, WeakLayer};

pub(super) const STRENGTH: Kind = input(0.0, 1e5, Sense::Either);
pub(super) const TIMBER_MODULUS: Kind = input(100.0, 1e5, Sense::Either);
pub(super) const ZERO_STRENGTH_LAYER: Kind = Kind::Either(&[
    input(0.0, 100.0, Sense::Either),
    Kind::Choice(|| vec![COMPUTED_LAYER, NDS_LAYER]),
]);
pub(super) const ECCENTRICITY: Kind = input(0.0, 5000.0, Sense::Either);

/// The `zero_strength_layer_mm` that the charring model works out from the heat in the wood.
pub(crate) const COMPUTED_LAYER: &str = "computed";
/// The `zero_strength_layer_mm` of the NDS (2018, 16.2.1), which is a fifth of the char depth.
pub(crate) const NDS_LAYER: &str = "nds";

// No calculation reads a key that holds a name. What it stands for is put into the other keys.
pub(super) const TIMBER_GRADE: &[Key] = &[optional(
    "grade",
    Text,
    "A strength class, such as `\"C24\"` or `\"GL28h\"`. It fills in the strengths and the modulus \
     with their correlations, `model_factor`, `straightness`, and the product and density of \
     `[charring]`. A key that is given overrides it.",
)];

pub(super) const ROOM_SURFACE: &[Key] = &[optional(
    "exposed_timber",
    Text,
    "The `name` of the room's surface that this panel is. `[charring]` then takes its layers, \
     glue, boards and wood from there.",
)];

pub(super) const ROLLING_SHEAR: Unjudged = Unjudged("rolling shear in the cross layers");
pub(super) const MOMENT_FROM_CHAR: Unjudged =
    Unjudged("the moment that char on three sides causes");
pub(super) const SEPARATION: Unjudged = Unjudged("whether the panel holds back the fire");

/// What `[charring]` says of the wood that the member is made of.
pub(super) struct StatedWood {
    /// From the fire's side, with where they are written.
    pub(super) layers_mm: Option<(Vec<f64>, Origin)>,
    /// How deep heat is followed, if the study says so.
    pub(super) thickness_mm: Option<(f64, Origin)>,
}

impl StatedWood {
    pub(super) fn of(charring: Option<&Item>) -> Self {
        let given = |key: &str| charring?.get(key).filter(|item| !item.is_default);
        Self {
            layers_mm: given("layers_mm")
                .map(|item| (Vec::from_item(item, &[]), item.origin().clone())),
            thickness_mm: given("thickness_mm")
                .map(|item| (f64::from_item(item, &[]), item.origin().clone())),
        }
    }
}

/// `lost`: the depth that carries nothing (EN 1995-1-2, 4.2.2). With a computed layer, the
/// demand is that depth already.
pub(super) fn lose_depth(member: &mut Calculation, zero_strength_layer_mm: &Symbol) {
    member.weak_layer = Some(WeakLayer::Stated);
    if zero_strength_layer_mm.is_input() {
        if zero_strength_layer_mm.fixed() == Some(0.0) {
            member.weak_layer = Some(WeakLayer::Absent);
        }
        member.may_be_zero.push(zero_strength_layer_mm.to_string());
        let label = "Effective depth: the char and the zero-strength layer (EN 1995-1-2, 4.2.2)";
        member.step(label, LOST, "mm", &format!("d + {zero_strength_layer_mm}"));
    } else if zero_strength_layer_mm.is_word(NDS_LAYER) {
        member.step("Effective depth (NDS, 16.2.1)", LOST, "mm", "1.2 * d");
    } else {
        member.weak_layer = Some(WeakLayer::Computed);
        member.step("Effective depth, as computed from the heat in the wood", LOST, "mm", "d");
    }
}

/// `k_c` with this `suffix`, from `lambda` with the same one (EN 1995-1-1, Eq. 6.25 to 6.29).
/// `straightness` is β_c.
pub(super) fn timber_buckling(member: &mut Calculation, suffix: &str, straightness: f64) {
    let lambda = format!("lambda{suffix}");
    let k = format!("k{suffix}");
    member.step(
        "Instability factor (EN 1995-1-1, Eq. 6.27)",
        &k,
        "",
        &format!("0.5 * (1 + {straightness} * ({lambda} - 0.3) + {lambda}^2)"),
    );
    member.step(
        "Buckling factor (EN 1995-1-1, Eq. 6.25)",
        &format!("k_c{suffix}"),
        "",
        &format!("min(1, 1 / ({k} + sqrt(max({k}^2 - {lambda}^2, 0))))"),
    );
}
