//! Steel: its temperature, bare or protected, a fire's time equivalence, and its members.

mod bare;
mod by_name;
mod code;
mod demand;
mod equivalence;
mod grade;
mod heated;
mod implied;
mod insulation;
mod material;
mod members;
mod property;
mod protected;
mod protection;
mod rolled_section;
mod rows;
mod section;
mod section_factor;
mod solver;
mod sources;
mod sprayed_fibre;
mod standard;
mod thickness;
mod warnings;

use charfront_keys::{Kind, optional};
use charfront_material::{DrawingNames, HeatingStage, MaterialModel};

pub use demand::STEEL_TEMPERATURE;
pub use grade::SteelGrade;
pub use rolled_section::{Action, ClassInFire, RolledSection};
pub use section::SECTION;
pub use solver::{SteelSolver, TIME_EQUIVALENCE};

pub const STEEL: MaterialModel = MaterialModel {
    name: "steel",
    section: optional("steel", Kind::Table(&SECTION), "A steel section, bare or protected."),
    caption: "The steel and its protection",
    stage: HeatingStage::Heat,
    demands: &[STEEL_TEMPERATURE],
    members: || members::MEMBERS.iter().map(|entry| &entry.model).collect(),
    keys_of_margin: &[],
    names: DrawingNames {
        fill: by_name::fill,
        heats_bare: Some("section"),
        numbers_of: by_name::numbers_of,
    },
    complete: heated::complete,
    heat: heated::heat,
    code: Some(code::RULES),
};
