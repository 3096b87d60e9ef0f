//! Timber: how deep it chars, how deep the heat weakens it, and its members.
//!
//! A charring model is either a [`Law`] or a solver of heat conduction. Every law has the form
//! depth = dose × wood factor. The dose is a time integral that knows nothing of the wood, so it is
//! taken once per fire and draw, and the wood is a convolution.

mod by_name;
mod charring;
mod code;
mod comparison;
mod demands;
mod grade;
mod kernel;
mod law;
mod laws;
mod material;
mod members;
mod model;
mod nominal;
mod parameter;
mod sources;
mod wanted;
mod wood;

use charfront_keys::{Kind, optional};
use charfront_material::{DrawingNames, HeatingStage, MaterialModel};

pub use charring::Charring;
pub use comparison::{Comparison, ModelDepth, OtherLaw};
pub use demands::{CHAR_DEPTH, EFFECTIVE_DEPTH};
pub use grade::TimberGrade;
pub use kernel::Prepared;
pub use law::{Law, Shift};
pub use laws::{
    Built, Charrer, CharringModel, CumulativeTemperature, En1995, Hietaniemi, MODELS, Published,
};
pub use model::Model;
pub use nominal::{Gypsum, PRODUCTS, Product, Protection};
pub use parameter::{Inputs, Parameter, Values};
pub use wanted::{Panel, Wanted};
pub use wood::Wood;

pub const TIMBER: MaterialModel = MaterialModel {
    name: "timber",
    section: optional(
        "charring",
        Kind::Table(&charring::SECTION),
        "The charring model and the wood.",
    ),
    caption: "The wood and its charring",
    stage: HeatingStage::Char,
    demands: &[CHAR_DEPTH, EFFECTIVE_DEPTH],
    members: || members::MEMBERS.iter().map(|entry| &entry.model).collect(),
    keys_of_margin: &["layers_mm"],
    names: DrawingNames { fill: by_name::fill, heats_bare: None, numbers_of: by_name::numbers_of },
    complete: charring::complete,
    heat: charring::heat,
    code: Some(code::RULES),
};
