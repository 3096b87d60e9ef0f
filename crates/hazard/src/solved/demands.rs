//! One fire's demands for every draw, from the few solutions that were made of it.

use charfront_lanes::{LANES, Lanes, exp2, lanes};
use multiversion::multiversion;

use super::at_moments::SolutionAtMoments;
use super::jumps::{Between, JumpLine};
use super::track::Track;
use crate::unshown::LaneMask;
use crate::{FireDemands, Marks};

/// Draws side by side; the last is repeated to fill the lanes.
pub(super) struct SolvedDraws {
    pub(super) factor: Lanes,
    /// For each node of the interpolation.
    pub(super) weights: Vec<Lanes>,
    /// For each lane, the normal score of each epistemic input.
    pub(super) scores: Vec<Vec<f64>>,
}

pub(super) struct SolvedDemands<'a> {
    blocks: &'a [SolvedDraws],
    /// The model factor that is drawn for this scenario.
    factor: f32,
    tracks: Vec<Track>,
    moments: usize,
    has_marks: bool,
}

impl<'a> SolvedDemands<'a> {
    pub(super) fn new(blocks: &'a [SolvedDraws], factor: f32, tracks: Vec<Track>) -> Self {
        let mut marks =
            tracks.iter().flat_map(Track::solutions).flat_map(|solution| &solution.marks);
        let has_marks = marks.any(|marks| *marks != Marks::default());
        drop(marks);
        let moments = tracks.iter().map(|track| track.moments.len()).sum();
        Self { blocks, factor, tracks, moments, has_marks }
    }
}

/// For each point of a line that a block needs, its weight in each lane.
fn weights_on(line: &JumpLine, block: &SolvedDraws) -> Vec<(usize, Lanes)> {
    let mut all = vec![[0.0; LANES]; line.points.len()];
    for (lane, scores) in block.scores.iter().enumerate() {
        let Between { point, share } = line.locate(scores);
        all[point][lane] = 1.0 - share;
        all[point + 1][lane] = share;
    }
    all.into_iter().enumerate().filter(|(_, weights)| *weights != [0.0; LANES]).collect()
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2+fma"))]
fn combine(
    track: &Track,
    terms: &[(&SolutionAtMoments, &Lanes)],
    scale: &Lanes,
    demands: &mut [Lanes],
) {
    for (row, &moment) in track.moments.iter().enumerate() {
        if let [only] = &track.nodes[..] {
            demands[moment] = lanes(|i| scale[i] * only.demands[row]);
            continue;
        }
        let mut sum = [0.0f32; LANES];
        for (solution, weights) in terms {
            sum = lanes(|i| weights[i].mul_add(solution.logarithms[row], sum[i]));
        }
        demands[moment] = lanes(|i| scale[i] * (exp2(sum[i].min(100.0)) - 1.0).max(0.0));
    }
    // A demand never falls. A draw beyond the outermost solution overshoots for as long as that
    // one is ahead of its neighbour in time, so it is held to its later values.
    for &(earlier, later) in track.successions.iter().rev().filter(|_| track.nodes.len() > 1) {
        demands[earlier] = lanes(|i| demands[earlier][i].min(demands[later][i]));
    }
}

/// Calls `work` with the solutions that make up a block's demands, and their weights.
fn with_terms(
    track: &Track,
    block: &SolvedDraws,
    work: impl FnOnce(&[(&SolutionAtMoments, &Lanes)]),
) {
    let Some(line) = &track.line else {
        return work(&track.nodes.iter().zip(&block.weights).collect::<Vec<_>>());
    };
    let weights = weights_on(line, block);
    let terms = weights.iter().map(|(point, weights)| (&line.points[*point].1, weights));
    work(&terms.collect::<Vec<_>>());
}

impl FireDemands for SolvedDemands<'_> {
    fn moments(&self) -> usize {
        self.moments
    }

    fn append(&self, block: usize, demands: &mut Vec<Lanes>) {
        let block = &self.blocks[block];
        let scale = lanes(|i| block.factor[i] * self.factor);
        let first = demands.len();
        demands.resize(first + self.moments, [0.0; LANES]);
        for track in &self.tracks {
            with_terms(track, block, |terms| combine(track, terms, &scale, &mut demands[first..]));
        }
    }

    fn has_marks(&self) -> bool {
        self.has_marks
    }

    /// A draw has the marks of every solution that it takes a real share of.
    fn append_marks(&self, block: usize, marks: &mut Vec<Marks>) {
        const REAL_SHARE: f32 = 0.01;
        let first = marks.len();
        marks.resize(first + self.moments, Marks::default());
        for track in &self.tracks {
            with_terms(track, &self.blocks[block], |terms| {
                for (solution, weights) in terms {
                    let takes = |lane: usize| LaneMask::from(weights[lane] > REAL_SHARE) << lane;
                    let mask = (0..LANES).fold(0, |mask, lane| mask | takes(lane));
                    for (&moment, &found) in track.moments.iter().zip(&solution.marks) {
                        marks[first + moment] = marks[first + moment].with(found, mask);
                    }
                }
            });
        }
    }
}
