//! What the hazard asks of timber, steel, or anything else that a fire harms.

use std::fmt::Debug;
use std::ops::Range;

use charfront_stats::{Stream, normal};

use crate::{Demand, DemandFactor, Draws, Exposure, Fire, Marks, Query, Solution, Variable};
use charfront_fire::TestedRange;
use charfront_lanes::Lanes;

/// What a material must know of a fire.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Needs {
    /// It holds only for the standard fire.
    pub standard_fire: bool,
    pub gas_temperature: bool,
    pub oxygen: bool,
    /// The keys of `[flux]` that have an effect on it.
    pub flux_keys: &'static [&'static str],
}

/// The draws that a material is to respond for, and the fires' setting.
#[derive(Debug, Clone)]
pub struct WantedDraws<'a> {
    pub draws: &'a Draws,
    /// Those that are wanted now.
    pub range: Range<usize>,
    /// The width of a cell in the logarithm of the demand.
    pub cell: f64,
    pub root: Stream,
    pub is_standard_fire: bool,
    /// Whether each fire's own history is wanted.
    pub wants_histories: bool,
}

impl WantedDraws<'_> {
    /// The draw that a scenario's one history takes.
    pub fn history_draw(&self, scenario: usize) -> usize {
        scenario % self.draws.count()
    }

    /// The scatter's factor on that history.
    pub fn history_scatter(&self, scenario: usize) -> f64 {
        let score = normal::quantile(self.root.named("specimen").uniform(scenario));
        (self.draws.scatter(self.history_draw(scenario)) * score).exp()
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Request<'a> {
    pub fire: &'a Fire,
    pub query: &'a Query,
}

/// One fire, made ready to give its demands for any block of draws.
pub trait FireDemands: Send + Sync {
    fn moments(&self) -> usize;

    /// The first moment whose demands all later ones repeat, as they do once the fire is out.
    fn settled_from(&self) -> usize {
        self.moments().saturating_sub(1)
    }

    /// Appends a row for each moment. Blocks count from the start of the range of [`WantedDraws`].
    fn append(&self, block: usize, demands: &mut Vec<Lanes>);

    /// Whether any moment of any draw has a mark.
    fn has_marks(&self) -> bool;

    /// Appends the marks of each moment.
    fn append_marks(&self, block: usize, marks: &mut Vec<Marks>);
}

pub struct Followed<'a> {
    pub demands: Box<dyn FireDemands + 'a>,

    /// With every variable drawn once; empty unless [`WantedDraws`] asks for it.
    pub history: Solution,
}

/// A material under some draws.
pub trait Response: Sync {
    /// One for each draw of the range.
    fn spreads(&self) -> &[DemandFactor];

    fn follow(&self, requests: &[Request]) -> Vec<Followed<'_>>;
}

pub trait Material: Debug + Send + Sync {
    fn demand(&self) -> &'static Demand;

    /// A second quantity that is reported beside the demand.
    fn companion(&self) -> Option<&'static Demand>;

    /// The columns of [`Solution::results`].
    fn results(&self) -> Vec<&'static str>;

    fn needs(&self) -> Needs;

    fn variables(&self) -> Vec<Variable>;

    /// Whether the demand goes on growing after the fire is out, as heat spreads.
    fn lingers(&self) -> bool;

    /// The range that [`Marks::beyond`] speaks of; none if it has no such range.
    fn tested_range(&self) -> Option<TestedRange>;

    /// The history under each exposure with every variable at its median. The exposures are those
    /// of the central surface.
    fn central(&self, exposures: &[&Exposure], is_standard_fire: bool) -> Vec<Solution>;

    /// The width of a cell in the logarithm of the demand, where the fires give that this sd.
    fn cell(&self, draws: &Draws, fires_sd: f64) -> f64;

    fn respond<'a>(&'a self, wanted_draws: WantedDraws<'a>) -> Box<dyn Response + 'a>;
}
