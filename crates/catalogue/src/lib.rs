//! The catalogue of materials. A new material is a crate, and a line in [`MATERIALS`].

mod by_demand;
mod materials;
mod members;
mod sections;

pub use by_demand::{ByDemand, demand_by_name};
pub use materials::{MATERIALS, demands, materials};
pub use members::{built_in, material_of};
pub use sections::{EACH_MATERIAL, any_section, heated_in, sections};
