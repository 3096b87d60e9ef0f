//! `fire.parquet` and `flux.parquet`: quantities against time, for each scenario.

mod read;
mod roster;

use charfront_fire::Signal;
use charfront_hazard::Exposure;
pub use charfront_hazard::{Label, Population};
use charfront_stats::root::interpolate;
use charfront_tables::{Column, Frame};

pub use read::Histories;

/// About this many rows are in memory, and in a row group, at a time.
const BATCH_ROWS: usize = 1 << 15;
const BATCH_SCENARIOS: usize = 2048;

/// A quantity's column, and its physical range.
pub type HistoryColumn = (&'static str, f32, f32);

const GAS: HistoryColumn = ("gas_temperature_c", -90.0, 1e4);
const OXYGEN: HistoryColumn = ("oxygen_pct", 0.0, 30.0);
const HRR: HistoryColumn = ("hrr_kw", -1e6, 1e9);
const GROSS: HistoryColumn = ("flux_kw_m2", 0.0, 1e6);
const ABSORBED: HistoryColumn = ("absorbed_flux_kw_m2", 0.0, 1e6);

pub const FIRE: &[HistoryColumn] = &[
    GAS,
    OXYGEN,
    HRR,
    GROSS,
    ("incident_flux_kw_m2", 0.0, 1e6),
    ABSORBED,
    ("contents_inside_kw", -1e6, 1e9),
    ("contents_outside_kw", -1e6, 1e9),
    ("timber_inside_kw", -1e6, 1e9),
    ("timber_outside_kw", -1e6, 1e9),
];
/// The places in [`FIRE`] of the incident and the absorbed flux, and of the heat in a room with
/// timber.
pub const INCIDENT: usize = 4;
pub const ABSORBED_IN_FIRE: usize = 5;
pub const TIMBER_HEAT: std::ops::Range<usize> = 6..10;
pub const FLUX: &[HistoryColumn] = &[
    GROSS,
    OXYGEN,
    GAS,
    HRR,
    ("flux_per_convection", -1e4, 1e4),
    ("flux_per_emissivity", -1e6, 1e7),
    ABSORBED,
];
/// The places in [`FLUX`] of the slopes that epistemic draws need, and of the absorbed flux.
pub const SLOPES: std::ops::Range<usize> = 4..6;
pub const ABSORBED_IN_FLUX: usize = 6;

pub fn scenarios_per_batch(rows_each: usize) -> usize {
    (BATCH_ROWS / rows_each).clamp(8, BATCH_SCENARIOS)
}

#[derive(Debug, Clone)]
pub struct History {
    pub label: Label,
    pub time_s: Vec<f64>,
    /// In the order of [`FIRE`] or [`FLUX`]; empty where a quantity is not known.
    pub columns: Vec<Vec<f32>>,
}

impl History {
    fn column(&self, place: usize) -> &[f32] {
        self.columns.get(place).map_or(&[], Vec::as_slice)
    }

    /// Takes its values at other times, on straight lines between its rows.
    pub(crate) fn resample(&mut self, time_s: Vec<f64>) {
        for values in self.columns.iter_mut().filter(|values| !values.is_empty()) {
            let at = |&at_s: &f64| interpolate(&self.time_s, values, at_s) as f32;
            *values = time_s.iter().map(at).collect();
        }
        self.time_s = time_s;
    }

    pub fn signal_columns(signal: &Signal) -> Vec<Vec<f32>> {
        let columns = [
            &signal.gas_temperature_c,
            &signal.oxygen_pct,
            &signal.hrr_kw,
            &signal.flux_kw_m2,
            &signal.incident_flux_kw_m2,
            &signal.absorbed_flux_kw_m2,
        ];
        columns.map(|values| values.iter().map(|&value| value as f32).collect()).to_vec()
    }

    /// Of a history with the columns of [`FIRE`].
    pub fn signal(&self) -> Signal {
        let [
            gas_temperature_c,
            oxygen_pct,
            hrr_kw,
            flux_kw_m2,
            incident_flux_kw_m2,
            absorbed_flux_kw_m2,
        ] = std::array::from_fn(|i| {
            self.columns[i].iter().map(|&value| f64::from(value)).collect()
        });
        Signal {
            time_s: self.time_s.clone(),
            gas_temperature_c,
            oxygen_pct,
            hrr_kw,
            flux_kw_m2,
            incident_flux_kw_m2,
            absorbed_flux_kw_m2,
        }
    }

    pub fn of_exposure(label: Label, mut exposure: Exposure) -> Self {
        let columns = flux_columns(&mut exposure).map(std::mem::take).into();
        Self { label, time_s: exposure.time_s, columns }
    }

    /// Of a history with the columns of [`FLUX`].
    pub fn into_exposure(self) -> Exposure {
        let mut exposure = Exposure { time_s: self.time_s, ..Exposure::default() };
        for (field, values) in flux_columns(&mut exposure).into_iter().zip(self.columns) {
            *field = values;
        }
        exposure
    }
}

/// In the order of [`FLUX`].
fn flux_columns(exposure: &mut Exposure) -> [&mut Vec<f32>; 7] {
    [
        &mut exposure.flux_kw_m2,
        &mut exposure.oxygen_pct,
        &mut exposure.gas_temperature_c,
        &mut exposure.hrr_kw,
        &mut exposure.per_convection,
        &mut exposure.per_emissivity,
        &mut exposure.absorbed_flux_kw_m2,
    ]
}

/// A value of each history's label, once for each of its rows.
fn on_each_row<T: Clone>(histories: &[History], value: fn(Label) -> T) -> Vec<T> {
    let rows = histories.iter().map(|history| history.time_s.len()).sum();
    let mut values = Vec::with_capacity(rows);
    for history in histories {
        values.resize(values.len() + history.time_s.len(), value(history.label));
    }
    values
}

/// The rows of `histories`, with some of their columns, each by its place and name.
pub fn frame<'a>(
    histories: &[History],
    names: impl IntoIterator<Item = (usize, &'a str)>,
    has_rivals: bool,
) -> Frame {
    let times: Vec<&[f64]> = histories.iter().map(|history| &history.time_s[..]).collect();
    let rows = times.iter().map(|time_s| time_s.len()).sum();
    let mut frame = Frame::default()
        .with("scenario", on_each_row(histories, |label| label.scenario))
        .with("time_s", times.concat());
    for (place, name) in names {
        if histories.iter().all(|history| history.column(place).is_empty()) {
            frame = frame.with(name, Column::missing(rows));
            continue;
        }
        let mut values = Vec::with_capacity(rows);
        for history in histories {
            let end = values.len() + history.time_s.len();
            values.extend_from_slice(history.column(place));
            values.resize(end, f32::NAN);
        }
        frame = frame.with(name, values);
    }
    frame = frame.with("weight", on_each_row(histories, |label| label.weight));
    if has_rivals {
        frame = frame.with("rival", on_each_row(histories, |label| label.rival.unwrap_or(0)));
    }
    frame
}
