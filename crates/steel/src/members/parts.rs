//! The keys and steps that steel members share (EN 1993-1-2, 4.2.3).

use charfront_keys::Kind::{Count, Text};
use charfront_keys::{Item, Key, Kind, Sense, input, optional};
use charfront_stats::Warning;
use charfront_stats::text::short;
use charfront_structure::{Calculation, Profile, Symbol, Unjudged};

use crate::rolled_section::RolledSection;

pub(super) const AREA: Kind = input(0.1, 5000.0, Sense::Either);
pub(super) const SECOND_MOMENT: Kind = input(0.01, 1e7, Sense::Either);
pub(super) const STEEL_MODULUS: Kind = input(5e4, 4e5, Sense::Either);

pub(super) const YIELD_STRENGTH: Kind = input(50.0, 2000.0, Sense::Either);

// No formula reads a key that holds a name. What it stands for is put into the other keys.
pub(super) const STEEL_GRADE: &[Key] = &[optional(
    "grade",
    Text,
    "`\"S235\"`, `\"S275\"` or `\"S355\"`. It fills in `yield_strength_mpa` and `model_factor`. A \
     key that is given overrides it.",
)];

pub(super) const ROLLED_SECTION: &[Key] = &[
    optional(
        "section",
        Text,
        "A rolled section, such as `\"IPE 300\"`, `\"HEB 240\"`, `\"UB 406x178x60\"` or \
         `\"W12x22\"`. It fills in the section's properties, and the section factor of `[steel]`. \
         A key that is given overrides it.",
    ),
    optional(
        "exposed_sides",
        Count(3, 4),
        "Of the `section`; 3 covers the top of its upper flange. Without it, 4.",
    ),
];

pub(super) const SHEAR_WITH_BENDING: Unjudged =
    Unjudged("shear and bending together at one section");
pub(super) const RESTRAINED_EXPANSION: Unjudged = Unjudged("forces from restrained expansion");
const LOCAL_BUCKLING: Unjudged =
    Unjudged("local buckling, as without a `section` the class in fire is not known");

/// That of the member's `section`, if it names one.
pub(super) fn profile(member: &Item) -> Option<Profile> {
    let &RolledSection { name, depth_mm, width_mm, web_mm, flange_mm, .. } =
        RolledSection::of_member(member)?;
    Some(Profile { name, depth_mm, width_mm, web_mm, flange_mm })
}

/// An empty one for a beam or a column.
pub(super) fn steel_calculation(member: &Item) -> Calculation {
    let mut unjudged = vec![RESTRAINED_EXPANSION, Unjudged::CONNECTIONS];
    if !member.has("section") {
        unjudged.insert(0, LOCAL_BUCKLING);
    }
    Calculation { unjudged, profile: profile(member), ..Calculation::default() }
}

/// Warns of an area and a second moment that are not of one section. Its radius of gyration
/// over the root of its area is 0.28 for a round bar, and under 5 for the thinnest girder.
pub(super) fn check_gyration(
    member: &mut Calculation,
    area_cm2: &Symbol,
    second_moment_cm4: &Symbol,
) {
    const MOST_SPREAD: f64 = 6.0;
    if second_moment_cm4.mean().sqrt() > MOST_SPREAD * area_cm2.mean() {
        let text = format!(
            "No steel section of {} cm² has a `{second_moment_cm4}` of {}; check its unit, as \
             1 cm⁴ is 10,000 mm⁴.",
            short(area_cm2.mean()),
            short(second_moment_cm4.mean())
        );
        member.warnings.push(Warning::new("second-moment-misfits-area", text));
    }
}

/// `k_y`.
pub(super) fn hot_strength(member: &mut Calculation) {
    let label = "Share of the yield strength left (EN 1993-1-2, Table 3.1)";
    member.step(label, "k_y", "", "k_y(theta)");
}

/// `k_E`.
pub(super) fn hot_modulus(member: &mut Calculation) {
    member.step("Share of the modulus left (EN 1993-1-2, Table 3.1)", "k_E", "", "k_e(theta)");
}

/// `chi`, from the cold slenderness `lambda_20`. Flexural and lateral buckling have one curve.
pub(super) fn steel_buckling(member: &mut Calculation, yield_strength_mpa: &Symbol) {
    let label = "Relative slenderness when hot (EN 1993-1-2, Eq. 4.7)";
    member.step(label, "lambda", "", "lambda_20 * sqrt(k_y / k_E)");
    let imperfection = format!("0.65 * sqrt(235 / {yield_strength_mpa})");
    member.step("Imperfection factor", "alpha", "", &imperfection);
    member.step("Instability factor", "phi", "", "(1 + alpha * lambda + lambda^2) / 2");
    let label = "Buckling factor (EN 1993-1-2, Eq. 4.6)";
    member.step(label, "chi", "", "1 / (phi + sqrt(phi^2 - lambda^2))");
}
