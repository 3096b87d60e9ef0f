//! `failure.parquet`, and the figures that follow from its columns alone.

use charfront_report::figures::Bands;
use charfront_report::summary::{Band, Judged, Outcome, Quantity};
use charfront_stats::root::interpolate;
use charfront_stats::{mean, normal, percentile, sorted};
use charfront_study::Study;
use charfront_tables::{Frame, Table};

use crate::error::Result;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Row {
    pub(crate) draw: usize,
    pub(crate) time_min: f64,
    pub(crate) probability: f64,
    pub(crate) mean_depth_mm: f64,
}

/// Every draw at every time, ordered by draw and then by time.
#[derive(Debug, Clone)]
pub(crate) struct Failure {
    rows: Vec<Row>,
    times_min: Vec<f64>,
    /// The place of the required time.
    required: usize,
}

/// The verdict on one value for each draw.
pub(crate) fn judge(
    draws: &[f64],
    study: &Study,
    (quantity, time_min): (Quantity, Option<f64>),
    limit: f64,
) -> Judged {
    let value = percentile(&sorted(draws), study.verdict_percentile / 100.0);
    Judged {
        quantity,
        time_min,
        mean: mean(draws),
        percentile: study.verdict_percentile,
        value,
        limit,
        is_lower_bound: false,
    }
}

/// Probabilities are nearly straight in their normal scores, so that is how they are interpolated.
fn scores(probabilities: impl Iterator<Item = f64>) -> Vec<f64> {
    probabilities.map(|p| normal::quantile(p).clamp(-38.0, 38.0)).collect()
}

impl Failure {
    /// `table` is the one that the rows come from, for errors.
    pub(crate) fn new(mut rows: Vec<Row>, table: &Table, study: &Study) -> Result<Self> {
        rows.sort_by(|a, b| a.draw.cmp(&b.draw).then(a.time_min.total_cmp(&b.time_min)));
        let draws = || rows.chunk_by(|a, b| a.draw == b.draw);
        let times_min: Vec<f64> =
            draws().next().unwrap_or(&[]).iter().map(|row| row.time_min).collect();
        let is_even =
            draws().all(|own| own.iter().map(|row| row.time_min).eq(times_min.iter().copied()));
        if !is_even || times_min.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(table
                .refuse(
                    "its draws do not all have the same times, each once; give every draw a row \
                     for every time",
                )
                .into());
        }
        let required_min = study.required_min.unwrap_or(0.0);
        let missing = || {
            table.refuse(format!(
                "it has no rows at the required time of {required_min} min; make it again for \
                 this study"
            ))
        };
        let required =
            times_min.iter().position(|&at| is_at(at, required_min)).ok_or_else(missing)?;
        Ok(Self { rows, times_min, required })
    }

    pub(crate) fn read(table: &Table, study: &Study) -> Result<Self> {
        let rows = table.all(&["draw", "time_min", "probability", "mean_char_depth_mm"])?;
        let (draws, times, probabilities) = (
            rows.indices("draw")?,
            rows.within("time_min", 0.0..=1e6)?,
            rows.within("probability", 0.0..=1.0)?,
        );
        let depths = rows.within_or("mean_char_depth_mm", 0.0..=1e30, 0.0)?;
        let row = |i: usize| Row {
            draw: draws[i],
            time_min: times[i],
            probability: probabilities[i],
            mean_depth_mm: depths[i],
        };
        Self::new((0..draws.len()).map(row).collect(), table, study)
    }

    pub(crate) fn frame(&self) -> Frame {
        Frame::default()
            .each("draw", &self.rows, |row| row.draw)
            .each("time_min", &self.rows, |row| row.time_min)
            .each("probability", &self.rows, |row| row.probability)
            .each("mean_char_depth_mm", &self.rows, |row| row.mean_depth_mm)
    }

    fn at(&self, time: usize) -> impl Iterator<Item = &Row> {
        self.rows[time..].iter().step_by(self.times_min.len())
    }

    /// For each draw, at the required time.
    pub(crate) fn probabilities(&self) -> Vec<f64> {
        self.at(self.required).map(|row| row.probability).collect()
    }

    pub(crate) fn mean_depths_mm(&self) -> Vec<f64> {
        self.at(self.required).map(|row| row.mean_depth_mm).collect()
    }

    pub(crate) fn judged(&self, study: &Study) -> Option<Judged> {
        let what = (Quantity::FailureProbability, study.required_min);
        Some(judge(&self.probabilities(), study, what, study.tolerable_probability?))
    }

    /// The figures at the required time, and the band against time.
    pub(crate) fn outcome(&self, study: &Study) -> (Outcome, Bands) {
        let ordered: Vec<Vec<f64>> = (0..self.times_min.len())
            .map(|time| sorted(&self.at(time).map(|row| row.probability).collect::<Vec<_>>()))
            .collect();
        let series = |share: f64| ordered.iter().map(move |draws| percentile(draws, share));
        let (band, judged) = (Band::of(&self.probabilities()), self.judged(study));
        // Vaidogas's Eq. 4, by the midpoint rule.
        let (mean_scores, required_min) =
            (scores(ordered.iter().map(|draws| mean(draws))), self.times_min[self.required]);
        let at = |i: u16| {
            normal::cdf(interpolate(
                &self.times_min,
                &mean_scores,
                required_min * (f64::from(i) + 0.5) / 400.0,
            ))
        };
        let average = (0..400).map(at).sum::<f64>() / 400.0;
        let reached = |judged: Judged| {
            let values: Vec<f64> = series(judged.percentile / 100.0).collect();
            let after = values.iter().position(|&value| value > judged.limit)?;
            let around = after.saturating_sub(1)..=after;
            let own = scores(values[around.clone()].iter().copied().chain([judged.limit]));
            // Between 0 and 1 nothing shows where the step lies, so the earlier time is taken.
            let is_step = own[0] == -38.0;
            Some(if is_step {
                self.times_min[*around.start()]
            } else {
                interpolate(&own[..own.len() - 1], &self.times_min[around], own[own.len() - 1])
            })
        };
        let outcome =
            Outcome {
                failure_probability: Some(band),
                reliability_index: normal::reliability_index(band.mean),
                time_averaged_probability: (self.times_min[0] == 0.0)
                    .then_some(if average < 1e-300 { 0.0 } else { average }),
                time_to_tolerable_min: judged.and_then(reached),
                verdict: judged.map(|judged| judged.verdict()),
                judged,
                ..Outcome::default()
            };
        let bands = Bands {
            time_min: self.times_min.iter().map(|&at| at as f32).collect(),
            p05: series(0.05).map(|p| p as f32).collect(),
            centre: ordered.iter().map(|draws| mean(draws) as f32).collect(),
            p95: series(0.95).map(|p| p as f32).collect(),
            ..Bands::default()
        };
        (outcome, bands)
    }
}

/// Equal, also if one of them has been through single precision.
pub(crate) fn is_at(time_min: f64, wanted_min: f64) -> bool {
    (time_min - wanted_min).abs() <= 2e-7 * wanted_min
}
