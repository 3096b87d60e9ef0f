//! What is asked of one fire: its demands at some moments, and the distributions that they go into.

use crate::unshown::LaneMask;
use crate::{Ending, Marks};

/// When a demand is wanted. A material that does not linger is only asked for rising times.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moment {
    pub at_s: f64,
    /// If the fire is put out before that.
    pub put_out_s: Option<f64>,
    pub measure: Measure,
    /// Whether it is the end of the study, after which nothing is followed.
    pub is_end: bool,
}

/// Which of a material's figures is wanted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Demand,
    Companion,
    /// The first of [`Material::results`](crate::Material::results), which is for all of a fire.
    Rating,
}

impl Moment {
    /// The demand at `at_s`, in a study that ends at `end_s`.
    pub fn at(at_s: f64, end_s: f64) -> Self {
        Self { at_s, put_out_s: None, measure: Measure::Demand, is_end: at_s >= end_s }
    }
}

/// Puts the demand at one of a fire's moments into a histogram, with a weight.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Reading {
    pub moment: usize,
    /// How far it is from there to the next moment, from 0 to 1; the demand is interpolated.
    pub onward: f32,
    /// Its number, which the outputs of a [`Task`](crate::Task) refer to.
    pub histogram: usize,
    pub weight: f64,
    pub failing: Failing,
    /// What the fire says of itself at that moment.
    pub(crate) ending: Ending,
}

/// When a reading counts as a failure whatever its demand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Failing {
    /// Once the specimen is used up.
    WhenExhausted,
    /// As in a room that never burns out.
    Always,
    /// It only describes the demand.
    Never,
}

impl Reading {
    pub fn new(moment: usize, histogram: usize, weight: f64) -> Self {
        let failing = Failing::WhenExhausted;
        Self { moment, onward: 0.0, histogram, weight, failing, ending: Ending::OVER }
    }

    #[inline(always)]
    pub(crate) fn failed_lanes(&self, marks: Marks) -> LaneMask {
        match self.failing {
            Failing::WhenExhausted => marks.exhausted,
            Failing::Always => LaneMask::MAX,
            Failing::Never => 0,
        }
    }
}

/// What is wanted of one fire. Weights are shares of that fire.
#[derive(Debug, Clone, Default)]
pub struct Query {
    pub moments: Vec<Moment>,
    /// Those that go into the distributions over all fires.
    pub readings: Vec<Reading>,
    /// The readings of each distribution that is wanted for this fire alone.
    pub alone: Vec<Vec<Reading>>,
}

impl Query {
    /// Gives each reading what the fire says of itself at its moment.
    pub(crate) fn note(&mut self, ending: Ending) {
        for reading in self.readings.iter_mut().chain(self.alone.iter_mut().flatten()) {
            let moment = &self.moments[reading.moment];
            reading.ending = ending.at(moment.is_end && moment.put_out_s.is_none());
        }
    }

    /// Whether a verdict can hang on this moment, as on all that is read of a fire alone.
    pub fn is_judged(&self, moment: usize) -> bool {
        let mut readings = self.alone.iter().flatten();
        readings.any(|reading| reading.moment + usize::from(reading.onward > 0.0) == moment)
    }
}
