//! A timber tie. Test: `timber_members_fail_where_a_hand_calculation_says`.

use charfront_keys::{Account, Item, Keys, Mistake, Node, Variant};
use charfront_stats::Warning;
use charfront_structure::loads::{Axial, LoadModel};
use charfront_structure::{Calculation, MemberModel, Stress, UTILISATION};

use super::model::{Construction, TimberMember};
use super::parts::{MOMENT_FROM_CHAR, StatedWood, TIMBER_GRADE};
use super::rectangle::{RectangleKeys, unless_burnt_through};
use crate::grade::TimberProperty;
use crate::sources::EN_1995_1_2;

pub(super) const MEMBER: TimberMember =
    TimberMember { model: MODEL, construction: Construction::Rectangle, properties };

const MODEL: MemberModel = MemberModel {
    variant: Variant {
        name: "tension",
        doc: "A tie.",
        keys: &[TIMBER_GRADE, RectangleKeys::KEYS, Axial::KEYS, LoadModel::KEYS],
    },
    words: "tension",
    account: Account {
        title: "Timber tie, by the reduced cross-section",
        summary: "The effective depth is taken off each exposed side, and the rest, b by h, keeps \
                  its cold strength f. N is the axial force.",
        equations: &["f b h > N"],
        limits: "The force is taken to act at the centroid of what is left, also with three sides \
                 exposed, where ends that are held in place add a moment. Connections are not \
                 checked.",
        agreement: "It is checked against hand calculations, not against loaded fire tests.",
        sources: &[EN_1995_1_2],
    },
    calculation,
};

fn properties(_: &Node) -> Vec<(&'static str, TimberProperty)> {
    vec![
        ("strength_mpa", TimberProperty::TensionStrength),
        ("model_factor", TimberProperty::ModelFactor),
    ]
}

fn calculation(table: &Item, charring: Option<&Item>) -> Result<Calculation, Mistake> {
    let section = RectangleKeys::read(table, &[]);
    let RectangleKeys { strength_mpa, model_factor, .. } = &section;

    let mut tie = section.residual(&StatedWood::of(charring))?;
    tie.stresses.push(Stress::Tension);
    let resistance = format!("{model_factor} * {strength_mpa} * b * h / 1000");
    tie.step("Resistance", "N_R", "kN", &resistance);
    tie.add_axial_force(table)?;
    tie.step("Utilisation", UTILISATION, "", "N_E / N_R");
    tie.margin = unless_burnt_through("N_R - N_E");
    if !section.is_exposed_all_round() {
        let text = "Char on three sides moves the tie's centroid off the line of its force. The \
                    moment that this causes is not included; check it, or write a `formula`.";
        tie.unjudged.push(MOMENT_FROM_CHAR);
        tie.warnings.push(Warning::new("tie-eccentricity", text));
    }
    Ok(tie)
}
