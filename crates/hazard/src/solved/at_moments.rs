//! What is kept of one solution of a fire.

use crate::Marks;

/// What two solutions must share for a result between them to be interpolated.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Regime {
    pub(super) falls: usize,
    /// At the moments that a verdict can hang on.
    pub(super) marks: Vec<Marks>,
}

/// What is kept of a solution, for each moment that is asked of it.
#[derive(Debug, Clone)]
pub(super) struct SolutionAtMoments {
    pub(super) demands: Vec<f32>,
    /// log2(1 + demand), in which demands are interpolated.
    pub(super) logarithms: Vec<f32>,
    pub(super) marks: Vec<Marks>,
    pub(super) regime: Regime,
}

impl SolutionAtMoments {
    /// One number that grows with the harm done.
    pub(super) fn severity(&self) -> f64 {
        let mean = self.logarithms.iter().sum::<f32>() / self.logarithms.len() as f32;
        f64::from(mean)
    }
}
