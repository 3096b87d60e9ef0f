//! A wall of cross-laminated timber, with the fire on one side.
//!
//! The load stays at the centroid that the upright layers had before the fire. Char moves their
//! centroid away from it, which bends the wall. Test: `char_bends_a_clt_wall`.

use charfront_keys::{Account, Item, Keys, Mistake, Node, Sense, Variant, input, keys, number};
use charfront_structure::loads::{LOAD, LoadModel};
use charfront_structure::{
    Calculation, LENGTH, MemberModel, Stress, Symbol, UTILISATION, Unjudged, Wall,
};

use super::model::{Construction, TimberMember};
use super::panel::{PanelKeys, Ply, best_of};
use super::parts::{
    ECCENTRICITY, ROLLING_SHEAR, ROOM_SURFACE, SEPARATION, STRENGTH, StatedWood, TIMBER_GRADE,
    TIMBER_MODULUS, timber_buckling,
};
use crate::grade::TimberProperty;
use crate::sources::{EN_1995_1_1, EN_1995_1_2};

keys! {
    struct WallKeys {
        /// In the fire situation: the height, for a wall that is pinned at both ends.
        buckling_length_m: Symbol = required(LENGTH).usual(0.5, 30.0),
        /// The modulus of elasticity of the upright layers, along the grain.
        modulus_mpa: Symbol = required(TIMBER_MODULUS).usual(3000.0, 25_000.0),
        /// Of the cross layers, whose slip lowers the buckling load.
        rolling_shear_modulus_mpa: Symbol =
            default(input(1.0, 1e9, Sense::Either), "50").usual(10.0, 500.0),
        /// β_c of EN 1995-1-1.
        straightness: f64 = default(number(0.0, 1.0), "0.1").usual(0.05, 0.3),
        /// Of the load, from the centroid of the cold panel towards the fire.
        eccentricity_mm: Option<Symbol> = optional(ECCENTRICITY).usual_or_zero(1.0, 1000.0),
        /// For the moment of that eccentricity, and of char. Without it, `strength_mpa`.
        bending_strength_mpa: Option<Symbol> = optional(STRENGTH).usual(8.0, 120.0),
        /// On each metre of wall, with its own weight.
        permanent_load_kn_m: Symbol = required(LOAD).usual(0.1, 2000.0),
        /// On each metre of wall, at the time of the fire, or Q_k with `characteristic_loads`.
        variable_load_kn_m: Symbol = required(LOAD).usual_or_zero(0.05, 2000.0),
    }
}

pub(super) const MEMBER: TimberMember =
    TimberMember { model: MODEL, construction: Construction::CltWall, properties };

const MODEL: MemberModel = MemberModel {
    variant: Variant {
        name: "clt-wall",
        doc: "A strip of the layers of `[charring]`, burning on one side, under an axial load.",
        keys: &[TIMBER_GRADE, ROOM_SURFACE, PanelKeys::KEYS, WallKeys::KEYS, LoadModel::KEYS],
    },
    words: "CLT wall",
    account: Account {
        title: "CLT wall, by the reduced cross-section",
        summary: "The effective depth is taken off a strip 1 m wide, and the cross layers are left \
                  out. The rest has the area A, second moment of area I and section modulus W, and \
                  its centroid lies at e from the force N. S is the shear stiffness that the \
                  cross layers give it, L the buckling length, and k_c the buckling factor at the \
                  relative slenderness λ. A thin remnant of a layer is left out where that is \
                  better.",
        equations: &["λ² = f_c A (L² / (π² E I) + 1 / S)", "N / (k_c f_c A) + N e / (f_m W) < 1"],
        limits: "Fire on one side, no openings, and no wind. Whether the \
                 wall holds back the fire is not checked.",
        agreement: "It is checked against hand calculations, not against loaded fire tests.",
        sources: &[EN_1995_1_2, EN_1995_1_1],
    },
    calculation,
};

fn properties(_: &Node) -> Vec<(&'static str, TimberProperty)> {
    vec![
        ("strength_mpa", TimberProperty::CompressionStrength),
        ("bending_strength_mpa", TimberProperty::BendingStrength),
        ("modulus_mpa", TimberProperty::Modulus),
        ("rolling_shear_modulus_mpa", TimberProperty::RollingShearModulus),
        ("straightness", TimberProperty::Straightness),
        ("model_factor", TimberProperty::ModelFactor),
    ]
}

fn calculation(table: &Item, charring: Option<&Item>) -> Result<Calculation, Mistake> {
    let panel = PanelKeys::read(table, &[]);
    let keys = WallKeys::read(table, &[]);
    let WallKeys { permanent_load_kn_m, variable_load_kn_m, .. } = &keys;

    let (mut wall, plies) = panel.residual(table, &StatedWood::of(charring))?;
    wall.stresses = vec![Stress::Stiffness, Stress::Compression];
    let bending_strength_mpa = keys.bending_strength_mpa.as_ref().unwrap_or(&panel.strength_mpa);
    wall.wall = Some(Wall {
        buckling_length_m: keys.buckling_length_m.mean(),
        strength_mpa: panel.strength_mpa.mean(),
        bending_strength_mpa: bending_strength_mpa.mean(),
        modulus_mpa: keys.modulus_mpa.mean(),
        rolling_shear_modulus_mpa: keys.rolling_shear_modulus_mpa.mean(),
        straightness: keys.straightness,
        eccentricity_mm: keys.eccentricity_mm.as_ref().map_or(0.0, Symbol::mean),
    });
    let label = "Centroid before the fire";
    wall.step(label, "c_0", "mm", &cold_centroid_mm(&plies).to_string());
    for first in 0..plies.len() {
        wall.while_there_is(&plies[first].remnant(), |wall| {
            add_resistance(wall, &plies[first..], &panel, &keys);
        });
    }
    let resistance = format!("{} * {}", panel.model_factor, best_of("N", &plies));
    wall.step("Resistance: the best of those", "N_R", "kN/m", &resistance);
    let force = wall.combined(table, permanent_load_kn_m, variable_load_kn_m)?;
    wall.step("Axial force", "N_E", "kN/m", &force);
    wall.step("Utilisation", UTILISATION, "", "N_E / N_R");
    wall.margin = "if(N_R > 0, N_R - N_E, -1)".into();
    wall.may_be_zero.extend(keys.eccentricity_mm.as_ref().map(Symbol::to_string));
    wall.unjudged = vec![ROLLING_SHEAR, SEPARATION, Unjudged::CONNECTIONS];
    Ok(wall)
}

fn cold_centroid_mm(plies: &[Ply]) -> f64 {
    let moment = |ply: &Ply| ply.thickness_mm() * 0.5 * (ply.front_mm + ply.back_mm);
    let thickness_mm: f64 = plies.iter().map(|ply| ply.thickness_mm()).sum();
    plies.iter().map(moment).sum::<f64>() / thickness_mm
}

/// `N_n`, the force that fails these plies together: Eq. 6.23 of EN 1995-1-1, solved for it.
fn add_resistance(wall: &mut Calculation, plies: &[Ply], panel: &PanelKeys, keys: &WallKeys) {
    let WallKeys { buckling_length_m, modulus_mpa, rolling_shear_modulus_mpa, .. } = keys;
    let strength_mpa = &panel.strength_mpa;
    let bending_strength_mpa = keys.bending_strength_mpa.as_ref().unwrap_or(strength_mpa);
    let n = plies[0].number;
    let last = plies[plies.len() - 1].number;

    // The reciprocals of the buckling loads in bending and in shear add up, as in a sandwich.
    let mut softness = format!("(1000 * {buckling_length_m} / pi)^2 / ({modulus_mpa} * I_{n})");
    let cross_mm: f64 = plies.windows(2).map(|pair| pair[1].front_mm - pair[0].back_mm).sum();
    if cross_mm > 0.0 {
        wall.step(
            &format!("Shear stiffness, from layer {n} on"),
            &format!("S_{n}"),
            "N/m",
            &format!("1000 * {rolling_shear_modulus_mpa} * (y_{last} - y_{n})^2 / {cross_mm}"),
        );
        softness = format!("{softness} + 1 / S_{n}");
    }
    wall.step(
        &format!("Relative slenderness, from layer {n} on"),
        &format!("lambda_{n}"),
        "",
        &format!("sqrt({strength_mpa} * A_{n} * ({softness}))"),
    );
    timber_buckling(wall, &format!("_{n}"), keys.straightness);
    let mut label = "Shift of the centroid";
    let mut distance = format!("max(c_{n} - c_0, 0)");
    if let Some(eccentricity_mm) = &keys.eccentricity_mm {
        label = "Distance of the load from the centroid";
        distance = format!("{eccentricity_mm} + {distance}");
    }
    wall.step(&format!("{label}, from layer {n} on"), &format!("e_{n}"), "mm", &distance);
    wall.step(
        &format!("Force that fails it, from layer {n} on (EN 1995-1-1, Eq. 6.23)"),
        &format!("N_{n}"),
        "kN/m",
        &format!(
            "0.001 / (1 / (k_c_{n} * {strength_mpa} * A_{n}) + e_{n} / ({bending_strength_mpa} * \
             W_{n}))"
        ),
    );
}
