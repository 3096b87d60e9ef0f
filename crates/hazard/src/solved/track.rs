//! The moments of a query that one solution of a fire can answer.
//!
//! A fire that is put out at two different times is two solutions, and so has two tracks.

use charfront_stats::root::interpolate;

use super::at_moments::{Regime, SolutionAtMoments};
use super::jumps::JumpLine;
use crate::{Marks, Measure, Query, Solution};

/// The moments of a fire that one solution gives: those that share a time of being put out.
#[derive(Debug, Clone)]
pub(super) struct Track {
    pub(super) put_out_s: Option<f64>,
    /// Their places in the query.
    pub(super) moments: Vec<usize>,
    /// Those of them that a verdict can hang on.
    judged: Vec<usize>,
    /// Pairs of places that ask for one measure, earlier and later, with the latest pair last.
    pub(super) successions: Vec<(usize, usize)>,
    pub(super) wants_rating: bool,
    /// At each node of the interpolation.
    pub(super) nodes: Vec<SolutionAtMoments>,
    /// It takes the interpolation's place where there is a jump.
    pub(super) line: Option<JumpLine>,
}

impl Track {
    pub(super) fn all_of(query: &Query) -> Vec<Self> {
        let mut tracks: Vec<Self> = Vec::new();
        for (place, moment) in query.moments.iter().enumerate() {
            let known = tracks.iter().position(|track| track.put_out_s == moment.put_out_s);
            let number = known.unwrap_or(tracks.len());
            if known.is_none() {
                tracks.push(Self {
                    put_out_s: moment.put_out_s,
                    moments: Vec::new(),
                    judged: Vec::new(),
                    successions: Vec::new(),
                    wants_rating: false,
                    nodes: Vec::new(),
                    line: None,
                });
            }
            let track = &mut tracks[number];
            if let Some(&before) = track.moments.last() {
                let earlier = &query.moments[before];
                if earlier.measure == moment.measure && earlier.at_s <= moment.at_s {
                    track.successions.push((before, place));
                }
            }
            track.moments.push(place);
            track.judged.extend(query.is_judged(place).then_some(place));
            track.wants_rating |= moment.measure == Measure::Rating;
        }
        tracks
    }

    /// What it keeps of a solution at the rows `time_s`.
    pub(super) fn at_moments(
        &self,
        query: &Query,
        time_s: &[f64],
        solution: &Solution,
    ) -> SolutionAtMoments {
        let mut demands = Vec::with_capacity(self.moments.len());
        let mut marks = Vec::with_capacity(self.moments.len());
        let mut regime = Regime { falls: solution.falls, marks: Vec::new() };
        for &place in &self.moments {
            let moment = &query.moments[place];
            demands.push(match moment.measure {
                Measure::Demand => interpolate(time_s, &solution.demand, moment.at_s),
                Measure::Companion => interpolate(time_s, &solution.companion, moment.at_s),
                Measure::Rating => solution.results[0],
            } as f32);
            let since = |from_s: Option<f64>| from_s.is_some_and(|from_s| from_s <= moment.at_s);
            let found = Marks {
                exhausted: Marks::for_all(since(solution.exhausted_s)),
                growing: Marks::for_all(moment.is_end && !solution.is_over),
                too_deep: Marks::for_all(since(solution.too_deep_from_s)),
                beyond: 0,
            };
            marks.push(found);
            regime.marks.extend(self.judged.contains(&place).then_some(found));
        }
        let logarithms = demands.iter().map(|demand| charfront_lanes::log2(1.0 + demand)).collect();
        SolutionAtMoments { demands, logarithms, marks, regime }
    }

    pub(super) fn solutions(&self) -> impl Iterator<Item = &SolutionAtMoments> {
        let on_line = self.line.iter().flat_map(|line| &line.points);
        self.nodes.iter().chain(on_line.map(|(_, solution)| solution))
    }
}
