//! A solver's result for any draw, where a board or a layer falls in some draws and not in others.
//!
//! Nothing smooth passes through such a jump. The draws are put on the line along which the demand
//! grows fastest, and the fire is solved at points on that line. Wherever two neighbours differ in
//! their regime, the gap between them is halved until it is narrow. A draw between two points in
//! one regime is interpolated, and one in a gap takes the more severe side. With one epistemic
//! input the line is that input itself; with more, the draws' distance from the line is left out.

use super::at_moments::SolutionAtMoments;
use super::interpolation::{Interpolation, SCORES};

/// Gaps are halved until they are narrower than these, in normal scores. The verdict lies on the
/// severe side of the median, so that side is resolved more finely.
const NARROW_ON_SEVERE_SIDE: f64 = 0.1;
const NARROW_ON_MILD_SIDE: f64 = 0.4;

/// One fire's solutions along its line.
#[derive(Debug, Clone)]
pub(super) struct JumpLine {
    /// A unit vector in the normal scores of the epistemic inputs.
    direction: Vec<f64>,
    /// By rising place on the line.
    pub(super) points: Vec<(f64, SolutionAtMoments)>,
}

/// Where a draw lies among the points of a line.
#[derive(Debug, Clone, Copy)]
pub(super) struct Between {
    /// The first of two neighbours, and the share of the way to the second.
    pub(super) point: usize,
    pub(super) share: f32,
}

impl JumpLine {
    /// None if the solutions at the interpolation's nodes are all of one regime.
    pub(super) fn across(
        nodes: &[SolutionAtMoments],
        interpolation: &Interpolation,
    ) -> Option<Self> {
        if nodes.iter().all(|node| node.regime == nodes[0].regime) {
            return None;
        }
        let rise = |input: usize| {
            let (low, high) = interpolation.ends(input);
            nodes[high].severity() - nodes[low].severity()
        };
        let mut direction: Vec<f64> = (0..interpolation.nodes[0].len()).map(rise).collect();
        if direction.iter().all(|&rise| rise == 0.0) {
            direction.fill(1.0);
        }
        let length = direction.iter().map(|rise| rise * rise).sum::<f64>().sqrt();
        direction.iter_mut().for_each(|rise| *rise /= length);
        Some(Self { direction, points: Vec::new() })
    }

    /// The places that are still to be solved.
    pub(super) fn open_places(&self) -> Vec<f64> {
        if self.points.is_empty() {
            return SCORES.to_vec();
        }
        let middle = |pair: &[(f64, SolutionAtMoments)]| {
            let [(low, first), (high, second)] = pair else { return None };
            let narrow = if *high > 0.0 { NARROW_ON_SEVERE_SIDE } else { NARROW_ON_MILD_SIDE };
            (first.regime != second.regime && high - low > narrow).then_some(0.5 * (low + high))
        };
        self.points.windows(2).filter_map(middle).collect()
    }

    /// The normal score of each epistemic input at a place.
    pub(super) fn scores_at(&self, place: f64) -> impl Iterator<Item = f64> {
        self.direction.iter().map(move |share| share * place)
    }

    pub(super) fn add(&mut self, place: f64, solved: SolutionAtMoments) {
        let later = self.points.partition_point(|(known, _)| *known < place);
        self.points.insert(later, (place, solved));
    }

    /// Of a draw with these normal scores. Beyond either end, the last two points are followed on.
    pub(super) fn locate(&self, scores: &[f64]) -> Between {
        let place: f64 = self.direction.iter().zip(scores).map(|(share, z)| share * z).sum();
        let later = self.points.partition_point(|(known, _)| *known <= place);
        let point = later.clamp(1, self.points.len() - 1) - 1;
        let (low, first) = &self.points[point];
        let (high, second) = &self.points[point + 1];
        if first.regime != second.regime {
            return Between { point, share: f32::from(second.severity() >= first.severity()) };
        }
        Between { point, share: ((place - low) / (high - low)) as f32 }
    }
}
