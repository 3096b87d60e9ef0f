//! A steel beam, held sideways or not (EN 1993-1-2, 4.2.3.3 and 4.2.3.4).
//!
//! Tests: `steel_members_match_the_worked_examples` and `a_steel_beam_buckles_sideways`.

use charfront_keys::{Account, Item, Keys, Mistake, Node, Sense, Variant, input, keys};
use charfront_stats::Warning;
use charfront_structure::loads::{Bending, LoadModel};
use charfront_structure::{
    Calculation, LENGTH, MODEL_FACTOR, MemberModel, Symbol, UTILISATION, Unjudged,
};

use super::model::SteelMember;
use super::parts::{
    AREA, ROLLED_SECTION, SECOND_MOMENT, SHEAR_WITH_BENDING, STEEL_GRADE, STEEL_MODULUS,
    YIELD_STRENGTH, hot_modulus, hot_strength, steel_buckling, steel_calculation,
};
use crate::property::SteelProperty;
use crate::rolled_section::Action;
use crate::sources::EN_1993_1_2;

/// E and G of EN 1993-1-1, 3.2.6.
const MODULUS_MPA: f64 = 210_000.0;
const SHEAR_MODULUS_MPA: f64 = 81_000.0;

keys! {
    struct SteelBeamKeys {
        /// The plastic modulus W_pl if the class in fire is 1 or 2, or the elastic one if it is 3;
        /// that is often worse than the cold class. A `section` is classified, and fills it in.
        section_modulus_cm3: Symbol =
            required(input(0.1, 2e5, Sense::Either)).usual(10.0, 80_000.0),
        /// The real strength at 20 °C, without any factor. A `grade` fills it in.
        yield_strength_mpa: Symbol = required(YIELD_STRENGTH).usual(180.0, 800.0),
        /// Multiplies the resistance.
        model_factor: Symbol = default(MODEL_FACTOR, "1").usual(0.5, 2.0),
        /// A_v, which adds shear as a second mode. A `section` fills it in.
        shear_area_cm2: Option<Symbol> = optional(AREA).usual(2.0, 1000.0),
    }
}

keys! {
    struct LateralKeys {
        /// Adds lateral buckling, over this length between the restraints that outlast the fire.
        /// It needs a `section`, or else the next four keys.
        lateral_buckling_length_m: Option<Symbol> = optional(LENGTH).usual(0.5, 60.0),
        /// I_z, about the weak axis.
        second_moment_cm4: Option<Symbol> = optional(SECOND_MOMENT).usual(5.0, 2e6),
        /// I_t.
        torsion_constant_cm4: Option<Symbol> =
            optional(input(0.001, 1e6, Sense::Either)).usual(0.3, 2e5),
        /// I_w.
        warping_constant_cm6: Option<Symbol> =
            optional(input(0.001, 1e11, Sense::Either)).usual(50.0, 5e8),
        /// Of the section, on whose top flange the load acts.
        depth_mm: Option<Symbol> = optional(input(10.0, 5000.0, Sense::Either)).usual(70.0, 3000.0),
        /// The modulus of elasticity at 20 °C, for lateral buckling. Without it, 210000.
        modulus_mpa: Option<Symbol> = optional(STEEL_MODULUS).usual(1.8e5, 2.3e5),
    }
}

pub(super) const MEMBER: SteelMember =
    SteelMember { model: MODEL, action: Some(Action::Bending), properties };

const MODEL: MemberModel = MemberModel {
    variant: Variant {
        name: "steel-beam",
        doc: "Simply supported under a uniform load, or under the moment of a frame analysis. It is \
              held against lateral buckling unless `lateral_buckling_length_m` is given.",
        keys: &[
            ROLLED_SECTION,
            STEEL_GRADE,
            SteelBeamKeys::KEYS,
            Bending::KEYS,
            LoadModel::KEYS,
            LateralKeys::KEYS,
        ],
    },
    words: "steel beam",
    account: Account {
        title: "Steel beam by EN 1993-1-2, 4.2.3.3",
        summary: "At the temperature θ the steel keeps the share k_y of its yield strength f_y: \
                  all of it up to 400 °C, 0.47 at 600 °C and none at 1200 °C. W is the section \
                  modulus, and χ is 1 unless lateral buckling is asked for. The beam spans L under \
                  the uniform load w, unless a frame analysis gives its moment. Shear is checked \
                  where the shear area A_v is known.",
        equations: &["χ k_y(θ) W f_y > w L² / 8", "k_y(θ) A_v f_y / √3 > w L / 2"],
        limits: "One temperature throughout, no help from a slab, and a class in fire of 3 or \
                 better. Lateral buckling is that of a uniform load on the top flange. Buckling of \
                 the web, connections and forces from restrained expansion are not checked.",
        agreement: "It is checked against hand calculations, not against loaded fire tests.",
        sources: &[EN_1993_1_2],
    },
    calculation,
};

fn properties(member: &Node) -> Vec<(&'static str, SteelProperty)> {
    let has = |key: &str| member.get(key).is_some();
    let mut properties = vec![
        ("section_modulus_cm3", SteelProperty::SectionModulus),
        ("yield_strength_mpa", SteelProperty::YieldStrength),
        ("model_factor", SteelProperty::ModelFactor),
    ];
    if has("span_m") || has("permanent_shear_kn") {
        properties.push(("shear_area_cm2", SteelProperty::ShearArea));
    }
    if has("lateral_buckling_length_m") {
        properties.extend([
            ("second_moment_cm4", SteelProperty::WeakSecondMoment),
            ("torsion_constant_cm4", SteelProperty::TorsionConstant),
            ("warping_constant_cm6", SteelProperty::WarpingConstant),
            ("depth_mm", SteelProperty::SectionDepth),
            ("modulus_mpa", SteelProperty::Modulus),
        ]);
    }
    properties
}

fn calculation(table: &Item, _: Option<&Item>) -> Result<Calculation, Mistake> {
    let keys = SteelBeamKeys::read(table, &[]);
    let SteelBeamKeys { section_modulus_cm3, yield_strength_mpa, model_factor, .. } = &keys;
    let lateral = LateralKeys::read(table, &[]);
    let bending = Bending::read(table, &[]);

    let mut beam = steel_calculation(table);
    hot_strength(&mut beam);
    let held =
        format!("{model_factor} * k_y * {section_modulus_cm3} * {yield_strength_mpa} / 1000");
    if let Some(length_m) = &lateral.lateral_buckling_length_m {
        add_lateral_buckling(&mut beam, length_m, &lateral, &keys)?;
        let label = "Resistance to lateral buckling (EN 1993-1-2, Eq. 4.11)";
        beam.step(label, "M_R", "kNm", &format!("chi * {held}"));
        if bending.is_from_frame() {
            let text = "The beam buckles sideways as if under a uniform load on its top flange. \
                        If its moment is nearly constant between the restraints, M_cr can be up to \
                        12 % lower; lengthen `lateral_buckling_length_m` by 13 % to cover that.";
            beam.warnings.push(Warning::new("lateral-buckling-moment-shape", text));
        }
    } else {
        lateral.leave_unused(&mut beam);
        beam.unjudged.insert(0, Unjudged::LATERAL_BUCKLING);
        beam.step("Bending resistance (EN 1993-1-2, Eq. 4.8)", "M_R", "kNm", &held);
    }
    bending.add_moment(table, &mut beam)?;

    let mut margin = "M_R - M_E";
    let mut utilisation = "M_E / M_R";
    if let Some(shear_area_cm2) = &keys.shear_area_cm2 {
        beam.step(
            "Shear resistance (EN 1993-1-2, Eq. 4.16)",
            "V_R",
            "kN",
            &format!(
                "{model_factor} * k_y * {shear_area_cm2} * {yield_strength_mpa} / sqrt(3) / 10"
            ),
        );
        bending.add_shear(table, &mut beam)?;
        margin = "min(M_R - M_E, V_R - V_E)";
        utilisation = "max(M_E / M_R, V_E / V_R)";
        if bending.is_from_frame() {
            beam.unjudged.insert(0, SHEAR_WITH_BENDING);
        }
    } else {
        bending.leave_shears_unused(&mut beam, "the beam has no `shear_area_cm2` or `section`");
        beam.unjudged.insert(0, Unjudged::SHEAR);
    }
    beam.step("Utilisation", UTILISATION, "", utilisation);
    beam.margin = margin.into();
    if lateral.lateral_buckling_length_m.is_some() {
        beam.margin = format!("if(k_y > 0, {margin}, -1)");
    }
    Ok(beam)
}

impl LateralKeys {
    fn leave_unused(&self, beam: &mut Calculation) {
        let keys = [
            &self.second_moment_cm4,
            &self.torsion_constant_cm4,
            &self.warping_constant_cm6,
            &self.depth_mm,
            &self.modulus_mpa,
        ];
        for key in keys.into_iter().flatten() {
            beam.leave_unused(key, "the beam has no `lateral_buckling_length_m`");
        }
    }
}

/// `chi`, from the elastic critical moment of a doubly symmetric section between fork supports.
/// A uniform load has C_1 = 1.13 and C_2 = 0.45, and on the top flange it acts at half the depth.
fn add_lateral_buckling(
    beam: &mut Calculation,
    length_m: &Symbol,
    lateral: &LateralKeys,
    keys: &SteelBeamKeys,
) -> Result<(), Mistake> {
    let SteelBeamKeys { section_modulus_cm3, yield_strength_mpa, .. } = keys;
    let LateralKeys {
        second_moment_cm4: Some(second_moment_cm4),
        torsion_constant_cm4: Some(torsion_constant_cm4),
        warping_constant_cm6: Some(warping_constant_cm6),
        depth_mm: Some(depth_mm),
        ..
    } = lateral
    else {
        return Err(length_m.mistake(
            "lateral buckling needs a `section`, or else `second_moment_cm4`, \
             `torsion_constant_cm4`, `warping_constant_cm6` and `depth_mm`; add those",
        ));
    };
    let modulus_mpa =
        lateral.modulus_mpa.as_ref().map_or(MODULUS_MPA.to_string(), Symbol::to_string);
    hot_modulus(beam);
    beam.step(
        "Euler load about the weak axis, at 20 °C",
        "N_z",
        "kN",
        &format!("pi^2 * {modulus_mpa} * {second_moment_cm4} / {length_m}^2 / 1e5"),
    );
    beam.step("Height of the load, times C_2", "z", "mm", &format!("0.225 * {depth_mm}"));
    let warping = format!("100 * {warping_constant_cm6} / {second_moment_cm4}");
    let torsion = format!("10 * {SHEAR_MODULUS_MPA} * {torsion_constant_cm4} / N_z");
    beam.step(
        "Elastic critical moment, at 20 °C",
        "M_cr",
        "kNm",
        &format!("1.13 * N_z * (sqrt({warping} + {torsion} + z^2) - z) / 1000"),
    );
    beam.step(
        "Relative slenderness at 20 °C",
        "lambda_20",
        "",
        &format!("sqrt({section_modulus_cm3} * {yield_strength_mpa} / 1000 / M_cr)"),
    );
    steel_buckling(beam, yield_strength_mpa);
    Ok(())
}
