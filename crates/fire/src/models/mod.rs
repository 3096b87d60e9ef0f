//! The catalogue of built-in fires. A new fire is a file here, and a line in [`MODELS`].

mod constant_flux;
mod external;
mod furnace;
mod hydrocarbon;
mod localised;
mod parametric;
mod standard;
mod travelling;
mod zone;

use charfront_keys::Item;

use crate::FireModel;

pub use constant_flux::constant_flux;
pub use furnace::Furnace;
pub use localised::{FlameGeometry, MemberPlace};
pub use parametric::Parametric;

pub const MODELS: &[FireModel] = &[
    standard::ISO_834,
    standard::ASTM_E119,
    furnace::MODEL,
    hydrocarbon::MODEL,
    external::MODEL,
    constant_flux::MODEL,
    parametric::MODEL,
    travelling::MODEL,
    localised::MODEL,
    zone::MODEL,
];

/// The entry of a checked `[[fire]]`, if it is built in.
pub fn model_of(entry: &Item) -> Option<&'static FireModel> {
    MODELS.iter().find(|model| model.variant.name == entry.text("model"))
}

/// That which the code gives to a `[[fire]]`, if it is a nominal curve.
pub fn nominal_convection_w_m2k(entry: &Item) -> Option<f64> {
    model_of(entry)?.nominal_convection_w_m2k
}
