//! Streams fires through a material, some draws at a time, so that memory stays bounded.

use charfront_stats::{Stream, variance};
use rayon::prelude::*;

use crate::accumulation::{Accumulation, Scenario};
use crate::{
    DemandDistribution, Draws, Fire, Followed, Material, Population, Query, Request, Solution,
    WantedDraws,
};
use charfront_lanes::LANES;

const MOST_DRAWS_PER_PASS: usize = 1024;
const MOST_HISTOGRAMS: usize = 1 << 16;
/// A solver's vector lanes need many fires at a time to stay full, so batches are joined to this.
const ROWS_FOR_A_SOLVER: usize = 1 << 18;

/// What was found for one fire.
#[derive(Debug)]
pub struct Gathered {
    pub fire: Fire,
    pub history: Solution,
    /// As in [`Query::alone`].
    pub alone: Vec<DemandDistribution>,
}

/// What a gathering is for.
pub trait Task<E>: Send + Sync {
    /// For each distribution wanted, the histograms that it is the sum of.
    fn outputs(&self) -> Vec<Vec<usize>>;

    fn query(&self, fire: &Fire) -> Result<Query, E>;

    /// Sees each fire once.
    fn take_fires(&mut self, fires: &[Gathered]) -> Result<(), E>;

    /// Sees the outputs of consecutive draws, from the draw `first`.
    fn take_draws(&mut self, first: usize, by_draw: Vec<Vec<DemandDistribution>>) -> Result<(), E>;
}

/// Calls its argument with each batch of fires in turn. It may be called again.
pub type Batches<'a, E> =
    &'a dyn Fn(&mut (dyn FnMut(Vec<Fire>) -> Result<(), E> + Send)) -> Result<(), E>;

pub struct Gathering<'a> {
    pub material: &'a dyn Material,
    pub draws: &'a Draws,
    pub population: &'a Population,
    pub root: Stream,
    /// The most draws that the distribution of a fire alone is taken over.
    pub alone_draws: usize,
    pub wants_histories: bool,
    /// Hears how many fires are done, of how many.
    pub progress: &'a (dyn Fn(usize, usize) + Sync),
}

impl Gathering<'_> {
    /// How many draws one distribution stands for, if all are the same and only one is computed.
    pub fn repeats(&self) -> Option<usize> {
        let are_equal = self.draws.columns.is_empty() && self.population.beliefs.is_empty();
        (are_equal && self.material.lingers()).then(|| self.draws.count())
    }

    /// The width of the hazard's cells. The fires are only read for it if their spread matters.
    fn cell<E>(&self, batches: Batches<E>) -> Result<f64, E> {
        let with = |fires_sd: f64| self.material.cell(self.draws, fires_sd);
        let finest = with(0.0);
        if finest == with(f64::INFINITY) {
            return Ok(finest);
        }
        let mut logarithms = Vec::new();
        batches(&mut |fires| {
            let exposures: Vec<_> = fires.iter().map(|fire| &fire.exposure).collect();
            for solution in self.material.central(&exposures, self.population.is_standard_fire) {
                let last = solution.demand[solution.demand.len() - 1];
                logarithms.push((f64::from(last) + 1e-9).ln());
            }
            Ok(())
        })?;
        Ok(with(variance(&logarithms).sqrt()))
    }

    fn scenario<'a>(&self, fire: &Fire, mut query: Query, followed: Followed<'a>) -> Scenario<'a> {
        query.note(fire.ending);
        let Query { mut readings, alone, .. } = query;
        // A draw that believes in a rival sees its fires alone, so their weights sum to 1.
        let belief = fire.label.rival.map_or(1.0, |rival| self.population.beliefs[rival]);
        for reading in &mut readings {
            reading.weight = reading.weight * fire.label.weight / belief.max(f64::MIN_POSITIVE);
        }
        Scenario { demands: followed.demands, rival: fire.label.rival, readings, alone }
    }

    /// Calls `work` with batches that suit the material.
    fn in_batches<E>(
        &self,
        batches: Batches<E>,
        mut work: impl FnMut(Vec<Fire>) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let least_rows = if self.material.lingers() { ROWS_FOR_A_SOLVER } else { 0 };
        let mut pending: Vec<Fire> = Vec::new();
        batches(&mut |fires| {
            pending.extend(fires);
            let rows: usize = pending.iter().map(|fire| fire.exposure.time_s.len()).sum();
            if rows > least_rows { work(std::mem::take(&mut pending)) } else { Ok(()) }
        })?;
        if pending.is_empty() { Ok(()) } else { work(pending) }
    }

    /// Solves a few fires for the distributions of each alone, over the first of the draws. They
    /// are added to nothing.
    pub fn apart<E>(
        &self,
        fires: Vec<Fire>,
        query: impl Fn(&Fire) -> Result<Query, E>,
    ) -> Result<Vec<Gathered>, E> {
        const DRAWS: usize = 128;
        let mut queries = fires.iter().map(query).collect::<Result<Vec<_>, E>>()?;
        queries.iter_mut().for_each(|query| query.readings.clear());
        let count = if self.draws.columns.is_empty() { 1 } else { self.draws.count().min(DRAWS) };
        let cell = self.material.cell(self.draws, f64::INFINITY);
        let response = self.material.respond(WantedDraws {
            draws: self.draws,
            range: 0..count,
            cell,
            root: self.root,
            is_standard_fire: self.population.is_standard_fire,
            wants_histories: self.wants_histories,
        });
        let requests = fires.iter().zip(&queries);
        let requests: Vec<Request> =
            requests.map(|(fire, query)| Request { fire, query }).collect();
        let mut followed = response.follow(&requests);
        let histories: Vec<Solution> =
            followed.iter_mut().map(|followed| std::mem::take(&mut followed.history)).collect();
        let scenarios = fires.iter().zip(queries).zip(followed);
        let scenarios: Vec<Scenario> = scenarios
            .map(|((fire, query), followed)| self.scenario(fire, query, followed))
            .collect();
        let range = self.material.tested_range();
        let rivals = vec![0; count];
        let alone =
            Accumulation::new(response.spreads(), &rivals, cell, &[], count, range).add(&scenarios);
        let found = fires.into_iter().zip(histories).zip(alone);
        Ok(found.map(|((fire, history), alone)| Gathered { fire, history, alone }).collect())
    }

    pub fn run<E: Send>(&self, batches: Batches<E>, task: &mut impl Task<E>) -> Result<(), E> {
        let outputs = task.outputs();
        let per_pass = (MOST_HISTOGRAMS / outputs.len()).next_multiple_of(LANES);
        let per_pass = per_pass.min(MOST_DRAWS_PER_PASS);
        let count = if self.repeats().is_some() { 1 } else { self.draws.count() };
        let total = count.div_ceil(per_pass) * self.population.scenarios;
        let cell = self.cell(batches)?;
        let mut done = 0;
        for first in (0..count).step_by(per_pass) {
            let range = first..count.min(first + per_pass);
            let believed = |&draw: &usize| self.population.believed(self.root, draw).unwrap_or(0);
            let rivals: Vec<usize> =
                self.draws.prior_draws[range.clone()].iter().map(believed).collect();
            let response = self.material.respond(WantedDraws {
                draws: self.draws,
                range,
                cell,
                root: self.root,
                is_standard_fire: self.population.is_standard_fire,
                wants_histories: self.wants_histories && first == 0,
            });
            let range = self.material.tested_range();
            let mut sums = Accumulation::new(
                response.spreads(),
                &rivals,
                cell,
                &outputs,
                self.alone_draws,
                range,
            );
            self.in_batches(batches, |fires| {
                let queries: Vec<Result<Query, E>> =
                    fires.par_iter().map(|fire| task.query(fire)).collect();
                let queries: Vec<Query> = queries.into_iter().collect::<Result<_, E>>()?;
                let requests = fires.iter().zip(&queries);
                let requests: Vec<Request> =
                    requests.map(|(fire, query)| Request { fire, query }).collect();
                let followed = response.follow(&requests);
                let mut histories = Vec::new();
                let mut scenarios = Vec::new();
                for ((fire, mut query), mut followed) in fires.iter().zip(queries).zip(followed) {
                    if first > 0 {
                        query.alone.clear();
                    }
                    histories.push(std::mem::take(&mut followed.history));
                    scenarios.push(self.scenario(fire, query, followed));
                }
                let alone = sums.add(&scenarios);
                done += fires.len();
                (self.progress)(done, total);
                if first > 0 {
                    return Ok(());
                }
                let found = fires.into_iter().zip(histories).zip(alone);
                let found = found.map(|((fire, history), alone)| Gathered { fire, history, alone });
                task.take_fires(&found.collect::<Vec<_>>())
            })?;
            // The next draws are finished while the task takes these.
            let mut finished = sums.finish();
            let mut ready = finished.next();
            let mut next = first;
            while let Some(by_draw) = ready {
                let count = by_draw.len();
                let (taken, more) =
                    rayon::join(|| task.take_draws(next, by_draw), || finished.next());
                taken?;
                ready = more;
                next += count;
            }
        }
        Ok(())
    }
}
