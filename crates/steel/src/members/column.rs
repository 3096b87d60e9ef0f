//! A steel column under a concentric load (EN 1993-1-2, 4.2.3.2).
//!
//! Test: `steel_members_match_the_worked_examples`.

use charfront_keys::{Account, Item, Keys, Mistake, Node, Variant, keys};
use charfront_structure::loads::{Axial, LoadModel};
use charfront_structure::{Calculation, LENGTH, MODEL_FACTOR, MemberModel, Symbol, UTILISATION};

use super::model::SteelMember;
use super::parts::{
    AREA, ROLLED_SECTION, SECOND_MOMENT, STEEL_GRADE, STEEL_MODULUS, YIELD_STRENGTH,
    check_gyration, hot_modulus, hot_strength, steel_buckling, steel_calculation,
};
use crate::property::SteelProperty;
use crate::rolled_section::Action;
use crate::sources::EN_1993_1_2;

keys! {
    struct SteelColumnKeys {
        /// In the fire situation.
        buckling_length_m: Symbol = required(LENGTH).usual(0.5, 30.0),
        /// Of a section whose class in fire is 1, 2 or 3; that is often worse than its cold class. A
        /// `section` is classified, and fills it in.
        area_cm2: Symbol = required(AREA).usual(3.0, 2000.0),
        /// About the axis that it buckles about, which is usually the weaker one. A `section` fills
        /// in that.
        second_moment_cm4: Symbol = required(SECOND_MOMENT).usual(5.0, 2e6),
        /// The real strength at 20 °C, without any factor. A `grade` fills it in.
        yield_strength_mpa: Symbol = required(YIELD_STRENGTH).usual(180.0, 800.0),
        /// The modulus of elasticity at 20 °C.
        modulus_mpa: Symbol = default(STEEL_MODULUS, "210000").usual(1.8e5, 2.3e5),
        /// Multiplies the resistance.
        model_factor: Symbol = default(MODEL_FACTOR, "1").usual(0.5, 2.0),
    }
}

pub(super) const MEMBER: SteelMember =
    SteelMember { model: MODEL, action: Some(Action::Compression), properties };

const MODEL: MemberModel = MemberModel {
    variant: Variant {
        name: "steel-column",
        doc: "Under a concentric load, buckling about one axis.",
        keys: &[ROLLED_SECTION, STEEL_GRADE, SteelColumnKeys::KEYS, Axial::KEYS, LoadModel::KEYS],
    },
    words: "steel column",
    account: Account {
        title: "Steel column by EN 1993-1-2, 4.2.3.2",
        summary: "At the temperature θ the steel keeps the shares k_y of its yield strength f_y \
                  and k_E of its modulus E. A is the area, i the radius of gyration, L the \
                  buckling length and N the axial force.",
        equations: &[
            "λ = (L / i) / (π √(E / f_y)) √(k_y / k_E)",
            "φ = (1 + 0.65 √(235 / f_y) λ + λ²) / 2",
            "A k_y f_y / (φ + √(φ² − λ²)) > N",
        ],
        limits: "One temperature throughout, and a class in fire of 3 or better. Moments, \
                 local and torsional buckling, and forces \
                 from restrained expansion are not checked.",
        agreement: "It is checked against hand calculations, not against loaded fire tests.",
        sources: &[EN_1993_1_2],
    },
    calculation,
};

fn properties(_: &Node) -> Vec<(&'static str, SteelProperty)> {
    vec![
        ("area_cm2", SteelProperty::Area),
        ("second_moment_cm4", SteelProperty::WeakSecondMoment),
        ("yield_strength_mpa", SteelProperty::YieldStrength),
        ("modulus_mpa", SteelProperty::Modulus),
        ("model_factor", SteelProperty::ModelFactor),
    ]
}

fn calculation(table: &Item, _: Option<&Item>) -> Result<Calculation, Mistake> {
    let SteelColumnKeys {
        buckling_length_m,
        area_cm2,
        second_moment_cm4,
        yield_strength_mpa,
        modulus_mpa,
        model_factor,
    } = SteelColumnKeys::read(table, &[]);

    let mut column = steel_calculation(table);
    hot_strength(&mut column);
    hot_modulus(&mut column);
    check_gyration(&mut column, &area_cm2, &second_moment_cm4);
    let radius = format!("10 * sqrt({second_moment_cm4} / {area_cm2})");
    column.step("Radius of gyration", "i", "mm", &radius);
    column.step(
        "Relative slenderness at 20 °C",
        "lambda_20",
        "",
        &format!(
            "1000 * {buckling_length_m} / i / pi * sqrt({yield_strength_mpa} / {modulus_mpa})"
        ),
    );
    steel_buckling(&mut column, &yield_strength_mpa);
    column.step(
        "Resistance (EN 1993-1-2, Eq. 4.5)",
        "N_R",
        "kN",
        &format!("{model_factor} * chi * {area_cm2} * k_y * {yield_strength_mpa} / 10"),
    );
    column.add_axial_force(table)?;
    column.step("Utilisation", UTILISATION, "", "N_E / N_R");
    column.margin = "if(k_y > 0, N_R - N_E, -1)".into();
    Ok(column)
}
