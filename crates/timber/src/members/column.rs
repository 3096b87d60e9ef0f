//! A timber column, whose load stays where it was before the fire.
//!
//! Tests: `timber_members_fail_where_a_hand_calculation_says` and
//! `char_on_three_sides_bends_a_column`.

use charfront_keys::{Account, Item, Keys, Mistake, Node, Raw, Variant, keys, number};
use charfront_structure::loads::{Axial, LoadModel};
use charfront_structure::{Calculation, LENGTH, MemberModel, Stress, Symbol, UTILISATION};

use super::model::{Construction, TimberMember};
use super::parts::{
    ECCENTRICITY, STRENGTH, StatedWood, TIMBER_GRADE, TIMBER_MODULUS, timber_buckling,
};
use super::rectangle::{RectangleKeys, unless_burnt_through};
use crate::grade::TimberProperty;
use crate::sources::{EN_1995_1_1, EN_1995_1_2};

keys! {
    struct TimberColumnKeys {
        /// In the fire situation.
        buckling_length_m: Symbol = required(LENGTH).usual(0.5, 30.0),
        /// The modulus of elasticity along the grain.
        modulus_mpa: Symbol = required(TIMBER_MODULUS).usual(3000.0, 25_000.0),
        /// β_c of EN 1995-1-1: 0.2 for solid timber, and 0.1 for glulam and LVL.
        straightness: f64 = required(number(0.0, 1.0)).usual(0.05, 0.3),
        /// Of the load, in the plane of the depth, on the side that adds to the shift from char.
        eccentricity_mm: Option<Symbol> = optional(ECCENTRICITY).usual_or_zero(1.0, 1000.0),
        /// For the moment of that eccentricity, or of char on three sides. Without it,
        /// `strength_mpa`.
        bending_strength_mpa: Option<Symbol> = optional(STRENGTH).usual(8.0, 120.0),
    }
}

pub(super) const MEMBER: TimberMember =
    TimberMember { model: MODEL, construction: Construction::Rectangle, properties };

const MODEL: MemberModel = MemberModel {
    variant: Variant {
        name: "column",
        doc: "Under an axial load, buckling about either axis. With \
              three sides exposed, char moves the centroid and so adds a moment.",
        keys: &[
            TIMBER_GRADE,
            RectangleKeys::KEYS,
            Axial::KEYS,
            LoadModel::KEYS,
            TimberColumnKeys::KEYS,
        ],
    },
    words: "column",
    account: Account {
        title: "Timber column, by the reduced cross-section",
        summary: "The effective depth is taken off each exposed side. The rest has the area A, the \
                  section modulus W, and its cold strengths f_c and f_m. k_c is the buckling \
                  factor about each axis. With three sides exposed the centroid moves by e, half \
                  the effective depth, away from the force N; with four, e is 0. Any \
                  eccentricity of the load adds to e.",
        equations: &[
            "N / (k_c,y f_c A) + N e / (f_m W) < 1",
            "N / (k_c,z f_c A) + 0.7 N e / (f_m W) < 1",
        ],
        limits: "One buckling length for both axes, and no moment across the width.",
        agreement: "It is checked against hand calculations. With a fixed zero-strength layer it \
                    misses the failures that were measured in columns as they cooled.",
        sources: &[EN_1995_1_2, EN_1995_1_1],
    },
    calculation,
};

fn properties(member: &Node) -> Vec<(&'static str, TimberProperty)> {
    let mut properties = vec![
        ("strength_mpa", TimberProperty::CompressionStrength),
        ("modulus_mpa", TimberProperty::Modulus),
        ("straightness", TimberProperty::Straightness),
        ("model_factor", TimberProperty::ModelFactor),
    ];
    let has_three_sides =
        member.get("exposed_sides").is_some_and(|sides| matches!(sides.raw, Raw::Number(3.0)));
    if has_three_sides || member.get("eccentricity_mm").is_some() {
        properties.push(("bending_strength_mpa", TimberProperty::BendingStrength));
    }
    properties
}

fn calculation(table: &Item, charring: Option<&Item>) -> Result<Calculation, Mistake> {
    let section = RectangleKeys::read(table, &[]);
    let keys = TimberColumnKeys::read(table, &[]);

    let mut column = section.residual(&StatedWood::of(charring))?;
    column.stresses = vec![Stress::Stiffness, Stress::Compression];
    if section.is_exposed_all_round() && keys.eccentricity_mm.is_none() {
        add_concentric_resistance(&mut column, &section, &keys);
    } else {
        add_eccentric_resistance(&mut column, &section, &keys);
    }
    column.add_axial_force(table)?;
    column.step("Utilisation", UTILISATION, "", "N_E / N_R");
    column.margin = unless_burnt_through("N_R - N_E");
    Ok(column)
}

/// The relative slenderness for buckling in the direction of `side`.
fn slenderness(side: &str, section: &RectangleKeys, keys: &TimberColumnKeys) -> String {
    let TimberColumnKeys { buckling_length_m, modulus_mpa, .. } = keys;
    let strength_mpa = &section.strength_mpa;
    format!(
        "1000 * {buckling_length_m} * sqrt(12) / {side} / pi * sqrt({strength_mpa} / {modulus_mpa})"
    )
}

fn add_concentric_resistance(
    column: &mut Calculation,
    section: &RectangleKeys,
    keys: &TimberColumnKeys,
) {
    let RectangleKeys { strength_mpa, model_factor, .. } = section;
    let label = "Relative slenderness about the weaker axis (EN 1995-1-1, Eq. 6.21)";
    column.step(label, "lambda", "", &slenderness("min(b, h)", section, keys));
    timber_buckling(column, "", keys.straightness);
    let resistance = format!("{model_factor} * k_c * {strength_mpa} * b * h / 1000");
    column.step("Resistance", "N_R", "kN", &resistance);
    if let Some(unused) = &keys.bending_strength_mpa {
        column.leave_unused(unused, "a concentric column that chars on four sides does not bend");
    }
}

/// Eq. 6.23 and 6.24 of EN 1995-1-1 with the moment N e, solved for N. They are kept for a stocky
/// column too, where the code's Eq. 6.19 allows a little more.
fn add_eccentric_resistance(
    column: &mut Calculation,
    section: &RectangleKeys,
    keys: &TimberColumnKeys,
) {
    let RectangleKeys { strength_mpa, model_factor, .. } = section;
    let bending_strength_mpa = keys.bending_strength_mpa.as_ref().unwrap_or(strength_mpa);
    column.step("Area", "A", "mm²", "b * h");
    column.step("Section modulus", "W", "mm³", "b * h^2 / 6");
    match &keys.eccentricity_mm {
        Some(eccentricity_mm) => {
            column.may_be_zero.push(eccentricity_mm.to_string());
            let shift = if section.is_exposed_all_round() { "" } else { " + lost / 2" };
            let label = "Distance of the load from the centroid";
            column.step(label, "e", "mm", &format!("{eccentricity_mm}{shift}"));
        }
        None => column.step("Shift of the centroid", "e", "mm", "lost / 2"),
    }

    let label = "Relative slenderness in the plane of the moment (EN 1995-1-1, Eq. 6.21)";
    column.step(label, "lambda_y", "", &slenderness("h", section, keys));
    timber_buckling(column, "_y", keys.straightness);
    let label = "Relative slenderness across it (EN 1995-1-1, Eq. 6.22)";
    column.step(label, "lambda_z", "", &slenderness("b", section, keys));
    timber_buckling(column, "_z", keys.straightness);

    let bending = format!("e / ({bending_strength_mpa} * W)");
    column.step(
        "Force that fails it in the plane of the moment (EN 1995-1-1, Eq. 6.23)",
        "N_y",
        "kN",
        &format!("0.001 / (1 / (k_c_y * {strength_mpa} * A) + {bending})"),
    );
    column.step(
        "Force that fails it across that plane (EN 1995-1-1, Eq. 6.24)",
        "N_z",
        "kN",
        &format!("0.001 / (1 / (k_c_z * {strength_mpa} * A) + 0.7 * {bending})"),
    );
    column.step("Resistance", "N_R", "kN", &format!("{model_factor} * min(N_y, N_z)"));
}
