//! Percentile bands of a quantity against time, from a bounded sample of the fires.

use charfront_report::figures::Bands;
use rayon::prelude::*;

const POINTS: usize = 90;
const SINGLES: usize = 3;

/// The value under which `share` of the weight lies. `weighted` is sorted, and not empty.
pub(super) fn weighted_percentile<T: Copy>(weighted: &[(T, f64)], share: f64) -> T {
    let mut rest = share * weighted.iter().map(|entry| entry.1).sum::<f64>();
    let reaches = |entry: &&(T, f64)| {
        rest -= entry.1;
        rest <= 0.0
    };
    weighted.iter().find(reaches).unwrap_or(&weighted[weighted.len() - 1]).0
}

pub(super) struct Sample {
    quantity: &'static str,
    duration_s: f64,
    /// Each fire's values at evenly spaced times, and its weight.
    fires: Vec<(Vec<f32>, f64)>,
}

impl Sample {
    pub(super) fn new(quantity: &'static str, duration_s: f64) -> Self {
        Self { quantity, duration_s, fires: vec![] }
    }

    fn times_s(&self) -> impl Iterator<Item = f64> {
        (0..=POINTS).map(|i| self.duration_s * i as f64 / POINTS as f64)
    }

    /// A fire without this quantity adds nothing.
    pub(super) fn add(&mut self, time_s: &[f64], values: &[f32], weight: f64) {
        let mut row = 0;
        let at = |at_s: f64| {
            row += time_s[row + 1..time_s.len() - 1]
                .iter()
                .take_while(|&&next_s| next_s < at_s)
                .count();
            let share = (at_s - time_s[row]) / (time_s[row + 1] - time_s[row]);
            values[row] + (values[row + 1] - values[row]) * share.min(1.0) as f32
        };
        if !values.is_empty() {
            self.fires.push((self.times_s().map(at).collect(), weight));
        }
    }

    pub(super) fn bands(&self) -> Option<Bands> {
        self.fires.first()?;
        let percentiles = |i: usize| {
            let mut values: Vec<(f32, f64)> =
                self.fires.iter().map(|(values, weight)| (values[i], *weight)).collect();
            values.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            [0.05, 0.5, 0.95].map(|share| weighted_percentile(&values, share))
        };
        let rows: Vec<[f32; 3]> = (0..=POINTS).into_par_iter().map(percentiles).collect();
        let [p05, centre, p95] = std::array::from_fn(|i| rows.iter().map(|row| row[i]).collect());
        let singles = self
            .fires
            .iter()
            .step_by(self.fires.len().div_ceil(SINGLES))
            .map(|fire| fire.0.clone())
            .collect();
        Some(Bands {
            quantity: self.quantity.into(),
            time_min: self.times_s().map(|s| (s / 60.0) as f32).collect(),
            p05,
            centre,
            p95,
            singles,
        })
    }
}
