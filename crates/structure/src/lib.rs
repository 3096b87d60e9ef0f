//! What members of every material share: their loads, their fragility against the demand, and the
//! probability that a margin is negative.
//!
//! All sampling happens in standard normal space, on keyed streams, in batches whose results are
//! summed in a fixed order.

mod building_use;
mod cluster;
mod code_check;
mod critical;
mod curve;
mod demand;
mod explore;
mod form;
mod fragility;
mod hand_check;
pub mod loads;
mod margin;
mod member;
mod mixture;
mod named_rows;
mod partial_factors;
mod reliability;
mod sampling;
mod sourced;
mod unjudged;

pub use building_use::{BuildingUse, Combination};
pub use charfront_conduction::{Stress, Wall};
pub use code_check::{CodeCheck, CodeResult, CodeStep, NoCodeCheck};
pub use curve::{Fit, FragilityCurve};
pub use demand::{Demand, DemandColumns, DemandWords, Dimension};
pub use fragility::Fragility;
pub use hand_check::{MeanMember, Worked};
pub use margin::{Correlation, Invalid, Margin, MarginVariable, Problem, Refusal};
pub use member::{
    Calculation, CalculationStep, LENGTH, LOST, MODEL_FACTOR, MemberModel, Outline, PanelLayer,
    Profile, Symbol, UTILISATION, WeakLayer,
};
pub use named_rows::{NamedRows, UnknownName, csv_rows};
pub use partial_factors::{CriticalTemperature, FactorBasis, PartialFactors};
pub use reliability::{DesignPoint, LimitState, Method, Reliability};
pub use sourced::Sourced;
pub use unjudged::Unjudged;
