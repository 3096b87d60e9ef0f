//! From a failure probability given a fire to a decision: how often fires happen, what stops them,
//! and what things cost.

mod delay;
mod factor;
mod intervention;
mod network;
mod occurrence;
mod situations;
mod strategy;

pub use intervention::{Brigade, Device, Intervention, Period, Response};
pub use network::{Case, Chance, Cost, Decision, Diagram, Flaw, Network, Probability, When};
pub use occurrence::{Horizon, Occurrence};
pub use situations::{
    ProtectionFactor, ProtectionGoal, Situation, SituationRisk, TotalRisk, total_risk,
};
pub use strategy::{CostRange, CostSweep, Solution, Strategy};
