//! Failure probability = hazard × fragility, joined by a demand that never falls with time.
//!
//! The way from fires to a verdict has five steps, which is also the order to read this crate in.
//!
//! 1. **What is wanted of a fire** is a [`Query`]: its demand at some moments, each read into a
//!    histogram with a weight. [`Timeline`] asks for every report time, and an event tree for every
//!    time at which the fire may be put out.
//! 2. **A [`Material`] answers**, for all the epistemic [`Draws`] at once. A charring law does so
//!    directly. A [`Solver`] solves a fire a few times, and [`SolvedMaterial`] interpolates between.
//! 3. **A [`Gathering`] adds the fires up** to a [`DemandDistribution`] for each draw, which is the
//!    hazard. It also keeps the distribution of each fire *alone*, over all draws.
//! 4. **A [`Convolution`] multiplies** a distribution by the fragility. With the hazard that gives
//!    the probability of each draw. With the fires alone it gives the [`SamplingError`], and what
//!    fires beyond the sample could add (`tail`, `probes`).
//! 5. **[`Criterion::judge`]** makes an estimate and a bound of those, and a verdict of the two.
//!
//! `pilot`, `proposal` and `shifts` are `rare_fires`, which only changes how fires are drawn and
//! weighted. The glossary in docs/architecture.md has the other words. Nothing here does I/O.

mod accumulation;
mod bands;
mod convolution;
mod distribution;
mod draws;
mod exposure;
mod failure;
mod gathering;
mod histogram;
mod judge;
mod material;
mod pilot;
mod population;
mod probes;
mod proposal;
mod rating;
mod reading;
mod sampling_error;
mod shifts;
mod solved;
mod solver;
mod spread;
mod stratum;
mod surface;
mod survey;
mod tail;
mod timeline;
mod unshown;
mod variable;
mod verdict;

pub use bands::{BandSample, Bands};
pub use charfront_structure::Demand;
pub use convolution::{Convolution, Fragilities};
pub use distribution::{DemandDistribution, DemandPool, Density};
pub use draws::{Draws, SCATTER};
pub use exposure::{Exposure, Severities};
pub use failure::{Failure, FailureRow, is_at};
pub use gathering::{Batches, Gathered, Gathering, Task};
pub use judge::{Criterion, DrawResult, MOST_DRAWS, MOST_SCENARIOS, Mismatch, Reach, Terms};
pub use material::{FireDemands, Followed, Material, Needs, Request, Response, WantedDraws};
pub use pilot::learn_proposal;
pub use population::{Fire, Label, Population};
pub use probes::{PROBE_STEPS, ProbeLine, Probed, Ranking, Severe};
pub use proposal::{Component, Proposal, normal_score};
pub use rating::{Equivalence, RatingBand, Ratings};
pub use reading::{Failing, Measure, Moment, Query, Reading};
pub use sampling_error::{Exceedance, FEWEST_IN_A_SAMPLE, FireOutcome, Precision, SamplingError};
pub use shifts::Shifts;
pub use solved::{SolvedMaterial, lab_solution};
pub use solver::{Absorber, FluxTaken, Solution, Solver, Surroundings, Trial};
pub use spread::{DemandFactor, Nodes, log_moments};
pub use stratum::Stratum;
pub use surface::{SampledSurface, Surfaces};
pub use survey::{Survey, Surveyed};
pub use timeline::Timeline;
pub use unshown::{Cause, Ending, Marks, Unshown};
pub use variable::Variable;
pub use verdict::{Band, Condition, Doubt, Judged, Quantity, Verdict};
