//! The hazard against time, if nobody intervenes.

use charfront_stats::Statistics;

use crate::{
    DemandDistribution, DemandPool, Density, Failing, Fire, Material, Measure, Moment, Query,
    Reading,
};

/// It has an output for each time. A material with a companion has two more, which only describe
/// it at the required time: its demand as it is, and the companion. A rating comes last.
#[derive(Debug)]
pub struct Timeline<'a> {
    times_min: &'a [f64],
    required: usize,
    is_whole_fire: bool,
    has_rating: bool,
    query: Query,
    /// The times that are plotted, each with its distribution over all draws.
    plotted: Vec<(usize, DemandPool)>,
    /// There for a material with a companion.
    described: Option<Described>,
    /// The distribution of the rating in each draw.
    pub ratings: Vec<DemandDistribution>,
}

/// The two outputs that only describe the required time, over all draws.
#[derive(Debug, Default)]
struct Described {
    demand: DemandPool,
    companion: DemandPool,
}

impl<'a> Timeline<'a> {
    /// The places of the distributions of a fire alone.
    pub const AT_REQUIRED_TIME: usize = 0;
    pub const OF_RATING: usize = 1;

    /// `times_min` rise to the study's end, and hold `required_min`. That is the end itself if the
    /// whole fire is judged.
    pub fn new(
        material: &dyn Material,
        times_min: &'a [f64],
        required_min: f64,
        is_whole_fire: bool,
    ) -> Self {
        let count = times_min.len();
        let end_s = 60.0 * times_min[count - 1];
        let required = times_min.partition_point(|&at| at < required_min);
        let mut query = Query {
            moments: times_min.iter().map(|minutes| Moment::at(60.0 * minutes, end_s)).collect(),
            readings: (0..count).map(|time| Reading::new(time, time, 1.0)).collect(),
            alone: vec![vec![Reading::new(required, 0, 1.0)]],
        };
        let describe = |query: &mut Query, moment: usize| {
            let reading = Reading::new(moment, query.readings.len(), 1.0);
            query.readings.push(Reading { failing: Failing::Never, ..reading });
        };
        if material.companion().is_some() {
            query.moments.push(Moment { measure: Measure::Companion, ..query.moments[required] });
            describe(&mut query, required);
            describe(&mut query, count);
        }
        let described = material.companion().map(|_| Described::default());
        let has_rating = !material.results().is_empty();
        if has_rating {
            let moment = query.moments.len();
            query.moments.push(Moment { measure: Measure::Rating, ..Moment::at(end_s, end_s) });
            describe(&mut query, moment);
            query.alone.push(vec![Reading::new(moment, 0, 1.0)]);
        }
        // The hours of cooling look alike, so the whole fire is shown beside its first hour.
        let early = if is_whole_fire { times_min.partition_point(|&at| at < 60.0) } else { count };
        let mut plotted = vec![early.min(required / 2), required, count - 1];
        plotted.dedup();
        Self {
            times_min,
            required,
            is_whole_fire,
            has_rating,
            query,
            plotted: plotted.into_iter().map(|time| (time, DemandPool::default())).collect(),
            described,
            ratings: Vec::new(),
        }
    }

    /// A room that does not burn out is never a survival of the whole fire.
    pub fn query(&self, fire: &Fire) -> Query {
        let mut query = self.query.clone();
        if self.is_whole_fire && !fire.ending.burns_out {
            query.readings[self.required].failing = Failing::Always;
            query.alone[Self::AT_REQUIRED_TIME][0].failing = Failing::Always;
        }
        query
    }

    pub fn outputs(&self) -> Vec<Vec<usize>> {
        self.query.readings.iter().map(|reading| vec![reading.histogram]).collect()
    }

    /// Pools the draws' outputs, and leaves those of the times alone.
    pub fn take(&mut self, by_draw: &mut [Vec<DemandDistribution>]) {
        for outputs in by_draw {
            for (time, pool) in &mut self.plotted {
                pool.add(&outputs[*time]);
            }
            if self.has_rating {
                self.ratings.extend(outputs.pop());
            }
            let further = outputs.split_off(self.times_min.len());
            if let (Some(described), [demand, companion]) = (&mut self.described, &further[..]) {
                described.demand.add(demand);
                described.companion.add(companion);
            }
        }
    }

    /// At the required time, over all uncertainty.
    pub fn demand(&self) -> Option<Statistics> {
        let plotted = self.plotted.iter().find(|(time, _)| *time == self.required);
        let described = self.described.as_ref().map(|described| &described.demand);
        described.or(plotted.map(|(_, pool)| pool)).map(DemandPool::summary)
    }

    pub fn companion(&self) -> Option<Statistics> {
        self.described.as_ref().map(|described| described.companion.summary())
    }

    pub fn densities(&self) -> Vec<Density> {
        self.plotted.iter().filter_map(|(time, pool)| pool.density(self.times_min[*time])).collect()
    }
}
