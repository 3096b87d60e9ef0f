//! A timber beam in bending and shear.
//!
//! Tests: `timber_members_fail_where_a_hand_calculation_says` and
//! `a_slender_beam_buckles_sideways`.

use charfront_keys::{Account, Item, Keys, Mistake, Node, Variant, keys};
use charfront_structure::loads::{Bending, LoadModel};
use charfront_structure::{
    Calculation, LENGTH, MemberModel, Stress, Symbol, UTILISATION, Unjudged,
};

use super::model::{Construction, TimberMember};
use super::parts::{STRENGTH, StatedWood, TIMBER_GRADE, TIMBER_MODULUS};
use super::rectangle::{RectangleKeys, unless_burnt_through};
use crate::grade::TimberProperty;
use crate::sources::{EN_1995_1_1, EN_1995_1_2};

keys! {
    struct BeamKeys {
        /// Adds shear as a second mode. Reduce it for cracks yourself; a `grade` fills it in with
        /// k_cr.
        shear_strength_mpa: Option<Symbol> = optional(STRENGTH).usual(0.5, 15.0),
        /// Adds lateral buckling: the effective length l_ef of EN 1995-1-1, Table 6.1, between the
        /// restraints that outlast the fire.
        lateral_buckling_length_m: Option<Symbol> = optional(LENGTH).usual(0.5, 60.0),
        /// The modulus of elasticity along the grain, for lateral buckling.
        modulus_mpa: Option<Symbol> = optional(TIMBER_MODULUS).usual(3000.0, 25_000.0),
    }
}

pub(super) const MEMBER: TimberMember =
    TimberMember { model: MODEL, construction: Construction::Rectangle, properties };

const MODEL: MemberModel = MemberModel {
    variant: Variant {
        name: "beam",
        doc: "Simply supported under a uniform load, or under the moment of a frame analysis. It is \
              held against lateral buckling unless `lateral_buckling_length_m` is given.",
        keys: &[TIMBER_GRADE, RectangleKeys::KEYS, Bending::KEYS, LoadModel::KEYS, BeamKeys::KEYS],
    },
    words: "beam",
    account: Account {
        title: "Timber beam, by the reduced cross-section",
        summary: "The effective depth is taken off each exposed side, and the rest, b by h, keeps \
                  its cold strength f. The beam spans L under the uniform load w. k_crit is 1 \
                  unless lateral buckling is asked for, and shear is checked only with a grade \
                  or a shear strength. A frame analysis may give the moment and the shear.",
        equations: &["k_crit f b h² / 6 > w L² / 8", "2 f_v b h / 3 > w L / 2"],
        limits: "A rectangle. Bearings, notches, connections and deflection are \
                 not checked. The critical stress of lateral buckling is that of softwood.",
        agreement: "It is checked against hand calculations, not against loaded fire tests.",
        sources: &[EN_1995_1_2, EN_1995_1_1],
    },
    calculation,
};

fn properties(member: &Node) -> Vec<(&'static str, TimberProperty)> {
    let mut properties = vec![
        ("strength_mpa", TimberProperty::BendingStrength),
        ("shear_strength_mpa", TimberProperty::ShearStrength),
        ("model_factor", TimberProperty::ModelFactor),
    ];
    if member.get("lateral_buckling_length_m").is_some() {
        properties.push(("modulus_mpa", TimberProperty::Modulus));
    }
    properties
}

fn calculation(table: &Item, charring: Option<&Item>) -> Result<Calculation, Mistake> {
    let section = RectangleKeys::read(table, &[]);
    let bending = Bending::read(table, &[]);
    let keys = BeamKeys::read(table, &[]);
    let RectangleKeys { strength_mpa, model_factor, .. } = &section;

    let mut beam = section.residual(&StatedWood::of(charring))?;
    beam.stresses.push(Stress::Tension);
    beam.step("Section modulus", "W", "mm³", "b * h^2 / 6");
    let mut resistance = format!("{model_factor} * {strength_mpa} * W / 1e6");
    match (&keys.lateral_buckling_length_m, &keys.modulus_mpa) {
        (Some(length_m), Some(modulus_mpa)) => {
            add_lateral_buckling(&mut beam, length_m, modulus_mpa, strength_mpa);
            beam.stresses.push(Stress::Stiffness);
            resistance = format!("k_crit * {resistance}");
        }
        (Some(length_m), None) => {
            return Err(length_m.mistake("lateral buckling needs `modulus_mpa`; add that"));
        }
        (None, Some(modulus_mpa)) => {
            return Err(modulus_mpa.mistake(
                "a beam uses `modulus_mpa` only for lateral buckling; add \
                 `lateral_buckling_length_m`, or remove it",
            ));
        }
        (None, None) => beam.unjudged.push(Unjudged::LATERAL_BUCKLING),
    }
    beam.step("Bending resistance", "M_R", "kNm", &resistance);
    bending.add_moment(table, &mut beam)?;

    if let Some(shear_strength_mpa) = &keys.shear_strength_mpa {
        let resistance = format!("{model_factor} * {shear_strength_mpa} * b * h / 1.5 / 1000");
        beam.step("Shear resistance", "V_R", "kN", &resistance);
        beam.stresses.push(Stress::Shear);
        bending.add_shear(table, &mut beam)?;
        beam.step("Utilisation", UTILISATION, "", "max(M_E / M_R, V_E / V_R)");
        beam.margin = unless_burnt_through("min(M_R - M_E, V_R - V_E)");
    } else {
        bending.leave_shears_unused(&mut beam, "the beam has no `shear_strength_mpa` or `grade`");
        beam.unjudged.push(Unjudged::SHEAR);
        beam.step("Utilisation", UTILISATION, "", "M_E / M_R");
        beam.margin = unless_burnt_through("M_R - M_E");
    }
    Ok(beam)
}

/// `k_crit` of the residual section. The code's three branches miss each other by up to 0.25 %;
/// here the lower holds where they meet, so that the resistance never rises with the depth.
fn add_lateral_buckling(
    beam: &mut Calculation,
    length_m: &Symbol,
    modulus_mpa: &Symbol,
    strength_mpa: &Symbol,
) {
    beam.step(
        "Critical bending stress (EN 1995-1-1, Eq. 6.32)",
        "sigma_crit",
        "MPa",
        &format!("0.78 * b^2 * {modulus_mpa} / (h * 1000 * {length_m})"),
    );
    beam.step(
        "Relative slenderness in bending (EN 1995-1-1, Eq. 6.30)",
        "lambda_m",
        "",
        &format!("sqrt({strength_mpa} / sigma_crit)"),
    );
    beam.step(
        "Lateral buckling factor (EN 1995-1-1, Eq. 6.34)",
        "k_crit",
        "",
        "if(lambda_m <= 1.4, min(1, 1.56 - 0.75 * lambda_m), min(0.51, 1 / lambda_m^2))",
    );
}
