//! A floor of cross-laminated timber that spans one way, with the fire below it.
//!
//! Tests: `a_clt_strip_has_the_handbooks_section_modulus` and `the_clt_floor_has_its_probability`.

use charfront_keys::{Account, Item, Keys, Mistake, Node, Variant, keys};
use charfront_structure::loads::{LOAD, LoadModel};
use charfront_structure::{
    Calculation, LENGTH, MemberModel, Stress, Symbol, UTILISATION, Unjudged,
};

use super::model::{Construction, TimberMember};
use super::panel::{PanelKeys, best_of};
use super::parts::{ROLLING_SHEAR, ROOM_SURFACE, SEPARATION, StatedWood, TIMBER_GRADE};
use crate::grade::TimberProperty;
use crate::sources::EN_1995_1_2;

keys! {
    struct FloorKeys {
        /// Between the supports.
        span_m: Symbol = required(LENGTH).usual(0.8, 60.0),
        /// With the floor's own weight.
        permanent_load_kn_m2: Symbol = required(LOAD).usual(0.3, 30.0),
        /// At the time of the fire, or Q_k with `characteristic_loads`.
        variable_load_kn_m2: Symbol = required(LOAD).usual_or_zero(0.05, 50.0),
    }
}

pub(super) const MEMBER: TimberMember =
    TimberMember { model: MODEL, construction: Construction::CltFloor, properties };

const MODEL: MemberModel = MemberModel {
    variant: Variant {
        name: "clt-floor",
        doc: "A strip of the layers of `[charring]`, simply supported under a uniform load.",
        keys: &[TIMBER_GRADE, ROOM_SURFACE, PanelKeys::KEYS, FloorKeys::KEYS, LoadModel::KEYS],
    },
    words: "CLT floor",
    account: Account {
        title: "CLT floor, by the reduced cross-section",
        summary: "The effective depth is taken off a strip 1 m wide, and the cross layers are left \
                  out. The rest keeps its cold strength f. I is its second moment of area, and z \
                  the distance from its centroid to the furthest fibre. A thin remnant of a layer \
                  is left out where the strip is stronger without it. It spans L under the load w.",
        equations: &["W = I / z", "f W > w L² / 8"],
        limits: "Bending in one direction only. Rolling shear, joints between panels, deflection \
                 and whether the floor holds back the fire are not checked.",
        agreement: "It is checked against hand calculations, not against loaded fire tests.",
        sources: &[EN_1995_1_2],
    },
    calculation,
};

fn properties(_: &Node) -> Vec<(&'static str, TimberProperty)> {
    vec![
        ("strength_mpa", TimberProperty::BendingStrength),
        ("model_factor", TimberProperty::ModelFactor),
    ]
}

fn calculation(table: &Item, charring: Option<&Item>) -> Result<Calculation, Mistake> {
    let panel = PanelKeys::read(table, &[]);
    let PanelKeys { strength_mpa, model_factor, .. } = &panel;
    let FloorKeys { span_m, permanent_load_kn_m2, variable_load_kn_m2 } =
        FloorKeys::read(table, &[]);

    let (mut floor, plies) = panel.residual(table, &StatedWood::of(charring))?;
    floor.stresses.push(Stress::Tension);
    floor.step("Section modulus: the best of those", "W", "mm³/m", &best_of("W", &plies));
    let resistance = format!("{model_factor} * {strength_mpa} * W / 1e6");
    floor.step("Bending resistance", "M_R", "kNm/m", &resistance);
    let load = floor.combined(table, &permanent_load_kn_m2, &variable_load_kn_m2)?;
    floor.step("Load", "load", "kN/m²", &load);
    floor.step("Moment at midspan", "M_E", "kNm/m", &format!("load * {span_m}^2 / 8"));
    floor.step("Utilisation", UTILISATION, "", "M_E / M_R");
    floor.margin = "if(W > 0, M_R - M_E, -1)".into();
    floor.unjudged = vec![ROLLING_SHEAR, SEPARATION, Unjudged::CONNECTIONS];
    Ok(floor)
}
