//! What a material says of itself, so that no other crate need know it by name.
//!
//! A material's crate fills in one [`MaterialModel`], and the `catalogue` crate lists it. Nothing
//! here does I/O.

mod checking;
mod code;
mod filling;
mod heated;
mod model;

pub use checking::{CheckSection, Completion};
pub use code::{CodeHeating, CodeProperty, CodeRules, DesignValue};
pub use filling::{Filling, FillingKey};
pub use heated::{HeatedMaterial, HeatingStudy};
pub use model::{DrawingNames, HeatingStage, MaterialModel};
