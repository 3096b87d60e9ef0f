//! The hazard when fires may be put out: which demands are read, and with what probability.
//!
//! Char stops with the fire, so a fire that is put out keeps the demand of that time. Heat that
//! is already in wood or behind protection goes on, so there the cooling is followed too.
//!
//! A *stop* is a time at which the fire may be put out, with its probability. Stops are gathered
//! at a few *knots* in time, and each knot that gets some is a *branch* of the tree. One more branch
//! still burns at each horizon. Every branch reads the fire's demand into a histogram, and the
//! hazard of a period by a horizon is a sum of those.

use charfront_hazard::{Exposure, Failing, Fire, Moment, Query, Reading};

use crate::Intervention;

/// Less than this share of what still burns waits for the next knot, which saves work and errs on
/// the safe side.
const NEGLIGIBLE_SHARE: f64 = 0.003;
/// Stops whose variance, in squared steps between knots, is under this are read at their own time.
const CLOSE_TOGETHER: f64 = 0.02;
/// The cooling is solved for each stop if there are no more than this. Otherwise it is solved at
/// times that grow by this ratio, and interpolated.
const MOST_EXACT_STOPS: usize = 4;
const STOP_RATIO: f64 = 1.25;

#[derive(Debug)]
pub struct EventTree<'a> {
    intervention: &'a Intervention,
    /// The times at which demands are read.
    knots_s: Vec<f64>,
    /// The knots that are horizons: those that the study lists, and the end of the study.
    horizons: Vec<usize>,
    /// The horizon that is the required time.
    required: usize,
}

/// The stops from one knot to the next: their probability, and its first two moments in the share
/// of that way.
#[derive(Debug, Clone, Copy, Default)]
struct Stops {
    probability: f64,
    first_moment: f64,
    second_moment: f64,
}

/// One of the histograms that the tree's readings go into. Each period has two for each horizon.
#[derive(Debug, Clone, Copy)]
struct TreeHistogram {
    period: usize,
    horizon: usize,
    holds: Holds,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Holds {
    /// The fires that were put out since the horizon before. Their demand is final, so every later
    /// horizon counts them too.
    Final,
    /// What holds at this horizon alone.
    Passing,
}

/// The readings of one fire, before their histograms are numbered.
#[derive(Debug, Default)]
struct UnnumberedQuery {
    moments: Vec<Moment>,
    readings: Vec<(TreeHistogram, Reading)>,
}

/// One way in which a fire can end.
#[derive(Debug, Clone, Copy)]
struct Branch {
    period: usize,
    /// The first horizon by which it is put out, or the one at which it still burns.
    horizon: usize,
    is_burning: bool,
    knot: usize,
    /// How far it is from there to the next knot.
    onward: f32,
    probability: f64,
}

impl<'a> EventTree<'a> {
    /// `required_min` is none where the whole fire is required.
    pub fn new(
        intervention: &'a Intervention,
        required_min: Option<f64>,
        duration_min: f64,
    ) -> Self {
        let end_s = 60.0 * duration_min;
        let listed_s = intervention.times_min.iter().map(|minutes| 60.0 * minutes);
        let horizons_s: Vec<f64> = listed_s.chain([end_s]).collect();
        let mut knots_s = horizons_s.clone();
        let mut at_s = 0.0f64;
        while at_s < end_s {
            knots_s.push(at_s);
            at_s += (0.05 * at_s).max(60.0);
        }
        knots_s.sort_by(f64::total_cmp);
        knots_s.dedup();
        let knot = |&wanted: &f64| knots_s.partition_point(|&at| at < wanted);
        Self {
            intervention,
            horizons: horizons_s.iter().map(knot).collect(),
            required: intervention
                .times_min
                .partition_point(|&minutes| required_min.is_none_or(|required| minutes < required)),
            knots_s,
        }
    }

    fn end_s(&self) -> f64 {
        self.knots_s[self.knots_s.len() - 1]
    }

    fn whole_fire(&self) -> usize {
        self.horizons.len() - 1
    }

    /// The name of each horizon in the table.
    pub fn horizon_names(&self) -> Vec<String> {
        let listed = self.intervention.times_min.iter().map(|minutes| format!("{minutes} min"));
        listed.chain(["whole fire".into()]).collect()
    }

    fn number(&self, histogram: TreeHistogram) -> usize {
        let pair = histogram.period * self.horizons.len() + histogram.horizon;
        2 * pair + usize::from(histogram.holds == Holds::Passing)
    }

    /// The histograms whose sum is the distribution at a horizon.
    fn output(&self, period: usize, horizon: usize) -> Vec<usize> {
        let put_out =
            (0..=horizon).map(|horizon| TreeHistogram { period, horizon, holds: Holds::Final });
        let histograms = put_out.chain([TreeHistogram { period, horizon, holds: Holds::Passing }]);
        histograms.map(|histogram| self.number(histogram)).collect()
    }

    /// For each period and, within it, each horizon.
    pub fn outputs(&self) -> Vec<Vec<usize>> {
        let of_period =
            |period| (0..self.horizons.len()).map(move |horizon| self.output(period, horizon));
        (0..self.intervention.periods.len()).flat_map(of_period).collect()
    }

    /// A stop after the study's end is not counted.
    fn between_knots(&self, stops: &[(f64, f64)]) -> Vec<Stops> {
        let knots_s = &self.knots_s;
        let end_s = self.end_s();
        let mut sums = vec![Stops::default(); knots_s.len()];
        for &(at_s, probability) in stops.iter().filter(|(at_s, _)| *at_s < end_s) {
            let knot = knots_s.partition_point(|&knot_s| knot_s <= at_s) - 1;
            let onward = (at_s - knots_s[knot]) / (knots_s[knot + 1] - knots_s[knot]);
            sums[knot].probability += probability;
            sums[knot].first_moment += probability * onward;
            sums[knot].second_moment += probability * onward * onward;
        }
        sums
    }

    /// Stops that lie close together are read at their own time. Others are shared between the
    /// knots on either side. Test: `the_branches_of_each_horizon_sum_to_one`.
    fn add_branches(&self, period: usize, stops: &[(f64, f64)], branches: &mut Vec<Branch>) {
        let between = self.between_knots(stops);
        let mut burning = 1.0;
        let mut carried = 0.0;
        let mut from = 0;
        for (horizon, &end) in self.horizons.iter().enumerate() {
            let stopped = |knot: usize, onward: f64, probability: f64| Branch {
                period,
                horizon,
                is_burning: false,
                knot,
                onward: onward as f32,
                probability,
            };
            for (knot, stops) in between.iter().enumerate().take(end).skip(from) {
                let negligible = NEGLIGIBLE_SHARE * burning;
                let onward = stops.first_moment / stops.probability;
                let variance = stops.second_moment / stops.probability - onward.powi(2);
                let is_close = stops.probability > negligible && variance < CLOSE_TOGETHER;
                if !is_close {
                    carried += stops.probability - stops.first_moment;
                }
                if carried > negligible {
                    branches.push(stopped(knot, 0.0, carried));
                    burning -= carried;
                    carried = 0.0;
                }
                if is_close {
                    branches.push(stopped(knot, onward, stops.probability));
                    burning -= stops.probability;
                } else {
                    carried += stops.first_moment;
                }
            }
            if carried > 0.0 {
                branches.push(stopped(end, 0.0, carried));
            }
            burning -= carried;
            carried = 0.0;
            if burning > 1e-14 {
                branches.push(Branch { is_burning: true, ..stopped(end, 0.0, burning) });
            }
            from = end;
        }
    }

    fn stop_s(&self, branch: &Branch) -> f64 {
        let knot_s = self.knots_s[branch.knot];
        knot_s + f64::from(branch.onward) * (self.knots_s[branch.knot + 1] - knot_s)
    }

    /// The times at which a fire's cooling is solved, in rising order.
    fn solved_stops_s(&self, branches: &[Branch]) -> Vec<f64> {
        let stopped = branches.iter().filter(|branch| !branch.is_burning);
        let mut stops_s: Vec<f64> = stopped.map(|branch| self.stop_s(branch)).collect();
        stops_s.sort_by(f64::total_cmp);
        stops_s.dedup();
        if stops_s.len() <= MOST_EXACT_STOPS {
            return stops_s;
        }
        let mut solved_s = vec![stops_s[0]];
        for (place, &stop_s) in stops_s.iter().enumerate().skip(1) {
            let reach_s = STOP_RATIO * solved_s[solved_s.len() - 1] + 60.0;
            if stops_s.get(place + 1).is_none_or(|&next_s| next_s > reach_s) {
                solved_s.push(stop_s);
            }
        }
        solved_s
    }

    /// `burns_on` is how a branch fails that still burns at the end.
    fn reading(&self, branch: &Branch, moment: usize, burns_on: Failing) -> Reading {
        let mut reading = Reading::new(moment, 0, branch.probability);
        if branch.is_burning && branch.horizon == self.whole_fire() {
            reading.failing = burns_on;
        }
        reading
    }

    /// Every horizon reads every branch anew, as the demand goes on after the water.
    fn with_lingering_demand(&self, branches: &[Branch], burns_on: Failing) -> UnnumberedQuery {
        let stops_s = self.solved_stops_s(branches);
        let mut query = UnnumberedQuery::default();
        for (horizon, &knot) in self.horizons.iter().enumerate() {
            let unfought = Moment::at(self.knots_s[knot], self.end_s());
            let first = query.moments.len();
            query.moments.push(unfought);
            let put_out = stops_s.iter().map(|&at_s| Moment { put_out_s: Some(at_s), ..unfought });
            query.moments.extend(put_out);
            for branch in branches {
                let mut reading = self.reading(branch, first, burns_on);
                if !branch.is_burning && branch.horizon <= horizon {
                    let stop_s = self.stop_s(branch);
                    let before = stops_s.partition_point(|&at_s| at_s <= stop_s) - 1;
                    reading.moment = first + 1 + before;
                    if let Some(next_s) = stops_s.get(before + 1) {
                        let onward = (stop_s - stops_s[before]) / (next_s - stops_s[before]);
                        reading.onward = onward as f32;
                    }
                } else if !branch.is_burning || branch.horizon != horizon {
                    continue;
                }
                let histogram =
                    TreeHistogram { period: branch.period, horizon, holds: Holds::Passing };
                query.readings.push((histogram, reading));
            }
        }
        query
    }

    /// A branch that is put out is read once, as the demand stops with the fire.
    fn with_stopping_demand(&self, branches: &[Branch], burns_on: Failing) -> UnnumberedQuery {
        let moments = self.knots_s.iter().map(|&at_s| Moment::at(at_s, self.end_s()));
        let mut query = UnnumberedQuery { moments: moments.collect(), readings: Vec::new() };
        for branch in branches {
            let mut reading = self.reading(branch, branch.knot, burns_on);
            reading.onward = branch.onward;
            let holds = if branch.is_burning { Holds::Passing } else { Holds::Final };
            let histogram = TreeHistogram { period: branch.period, horizon: branch.horizon, holds };
            query.readings.push((histogram, reading));
        }
        query
    }

    /// What is read of one fire. Its own distributions are those by the required time and over the
    /// whole fire. If it never burns out, the member fails over the whole fire unless it is put
    /// out.
    pub fn query(&self, fire: &Fire, lingers: bool) -> Query {
        let Exposure { time_s, gas_temperature_c, hrr_kw, .. } = &fire.exposure;
        let mut branches = Vec::new();
        let stops = self.intervention.stops(time_s, gas_temperature_c, hrr_kw);
        for (period, stops) in stops.iter().enumerate() {
            self.add_branches(period, stops, &mut branches);
        }
        let burns_on = if fire.ending.burns_out { Failing::WhenExhausted } else { Failing::Always };
        let UnnumberedQuery { moments, readings } = if lingers {
            self.with_lingering_demand(&branches, burns_on)
        } else {
            self.with_stopping_demand(&branches, burns_on)
        };

        let mut query = Query { moments, ..Query::default() };
        for horizon in [self.required, self.whole_fire()] {
            let mut alone = Vec::new();
            for &(histogram, mut reading) in &readings {
                if histogram.horizon == horizon
                    || histogram.holds == Holds::Final && histogram.horizon < horizon
                {
                    reading.weight *= self.intervention.periods[histogram.period].weight;
                    alone.push(reading);
                }
            }
            query.alone.push(alone);
        }
        for (histogram, mut reading) in readings {
            reading.histogram = self.number(histogram);
            query.readings.push(reading);
        }
        query
    }
}
