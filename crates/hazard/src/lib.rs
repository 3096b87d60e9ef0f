//! Failure probability = hazard × fragility, joined by a demand that never falls with time.
//!
//! A [`Material`] turns fires into demands, and a [`Gathering`] adds them up to a distribution for
//! each epistemic draw. A [`Convolution`] multiplies that by a fragility, and [`Criterion::judge`]
//! says whether the result has earned a pass. Nothing here does I/O.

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
pub use exposure::Exposure;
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
