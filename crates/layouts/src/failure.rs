//! `failure.parquet`.

use charfront_hazard::{
    Cause, Criterion, Demand, Failure, FailureRow, Judged, Precision, Quantity,
};
use charfront_study::Study;
use charfront_tables::{Frame, Table};
use serde::Deserialize;

use crate::Result;
use crate::distributions::{read_unshown, with_unshown};
use crate::notes::findings;

/// What the probability per fire is judged by, if the study has a limit for it.
pub fn criterion(study: &Study) -> Option<Criterion> {
    Some(Criterion {
        quantity: Quantity::FailureProbability,
        reach: study.required_reach(),
        limit: study.tolerable_probability?,
        terms: study.terms(),
    })
}

/// The verdict on the probability per fire in a table, if the study has a limit.
pub fn judged(table: &Table, failure: &Failure, study: &Study) -> Result<Option<Judged>> {
    #[derive(Default, Deserialize)]
    #[serde(default)]
    struct OfTheSample {
        precision: Precision,
    }
    let Some(criterion) = criterion(study) else { return Ok(None) };
    let OfTheSample { precision } = findings(table)?;
    let (judged, _) = criterion.judge(&failure.results(), &precision);
    Ok(Some(judged))
}

/// `table` is the one that the rows come from.
pub fn checked(rows: Vec<FailureRow>, table: &Table, study: &Study) -> Result<Failure> {
    Ok(Failure::new(rows, study.required_min.unwrap_or(0.0)).map_err(|why| table.refuse(why))?)
}

pub fn read(table: &Table, study: &Study) -> Result<Failure> {
    let mean = format!("mean_{}", study.demand().column());
    let names = ["draw", "time_min", "probability", "rival", &mean];
    let rows = table.all(&[&names[..], &Cause::ALL.map(Cause::column)].concat())?;
    let draws = rows.indices("draw")?;
    let times_min = rows.within("time_min", 0.0..=1e6)?;
    let probabilities = rows.within("probability", 0.0..=1.0)?;
    let demands = rows.within_or(&mean, 0.0..=1e30, 0.0)?;
    let rivals = rows.within_or("rival", 0.0..=1e6, 0.0)?;
    let unshown = read_unshown(table, &rows)?;
    let row = |i: usize| FailureRow {
        draw: draws[i],
        time_min: times_min[i],
        probability: probabilities[i],
        mean_demand: demands[i],
        unshown: unshown[i],
        rival: rivals[i] as usize,
    };
    checked((0..draws.len()).map(row).collect(), table, study)
}

pub fn frame(failure: &Failure, demand: &Demand, has_rivals: bool) -> Frame {
    let rows = &failure.rows;
    let mut frame = Frame::default()
        .each("draw", rows, |row| row.draw)
        .each("time_min", rows, |row| row.time_min)
        .each("probability", rows, |row| row.probability)
        .each(&format!("mean_{}", demand.column()), rows, |row| row.mean_demand);
    if has_rivals {
        frame = frame.each("rival", rows, |row| row.rival);
    }
    with_unshown(frame, rows, |row| row.unshown)
}
