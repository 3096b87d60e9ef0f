//! Members, their fragility against char depth, and the probability that a margin is negative.
//!
//! All sampling happens in standard normal space, on keyed streams, in batches whose results are
//! summed in a fixed order.

mod cluster;
mod curve;
mod depth;
mod explore;
mod form;
mod fragility;
mod margin;
mod member;
mod mixture;
mod partial_factors;
mod reliability;
mod sampling;

pub use curve::{Curve, Fit};
pub use fragility::Fragility;
pub use margin::{Correlation, DEPTH, Invalid, Margin, Problem, Refusal, Variable};
pub use member::{Member, Section};
pub use partial_factors::{CriticalTemperature, FactorBasis, PartialFactors};
pub use reliability::{DesignPoint, LimitState, Method, Reliability};
