//! `fire.parquet` and `flux.parquet`: quantities against time, for each scenario.

use std::collections::BTreeMap;

use charfront_charring::Exposure;
use charfront_fire::Signal;
use charfront_stats::root::interpolate;
use charfront_tables::{Frame, Group, Table};
use serde::{Deserialize, Serialize};

use super::Notes;
use crate::error::Result;

/// About this many rows are in memory, and in a row group, at a time.
const BATCH_ROWS: usize = 1 << 16;
const BATCH_SCENARIOS: usize = 2048;
/// A user's own times are kept unless a step is longer than this, s.
const LONGEST_STEP_S: f64 = 60.0;

/// A quantity's column, and its physical range.
pub(crate) type Quantity = (&'static str, f32, f32);

const GAS: Quantity = ("gas_temperature_c", -90.0, 1e4);
const OXYGEN: Quantity = ("oxygen_pct", 0.0, 30.0);
const HRR: Quantity = ("hrr_kw", -1e6, 1e9);
const GROSS: Quantity = ("flux_kw_m2", 0.0, 1e6);

pub(crate) const FIRE: &[Quantity] = &[GAS, OXYGEN, HRR, GROSS, ("incident_flux_kw_m2", 0.0, 1e6)];
pub(crate) const FLUX: &[Quantity] = &[
    GROSS,
    OXYGEN,
    GAS,
    HRR,
    ("flux_per_convection", -1e4, 1e4),
    ("flux_per_emissivity", -1e6, 1e7),
];

pub(crate) fn scenarios_per_batch(rows_each: usize) -> usize {
    (BATCH_ROWS / rows_each).clamp(8, BATCH_SCENARIOS)
}

/// Which scenario a history is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Label {
    pub(crate) scenario: usize,
    /// Over all scenarios they sum to 1, less the weight of those that are unsolved.
    pub(crate) weight: f64,
    /// The rival fire model that it belongs to.
    pub(crate) rival: Option<usize>,
}

#[derive(Debug, Clone)]
pub(crate) struct History {
    pub(crate) label: Label,
    pub(crate) time_s: Vec<f64>,
    /// In the order of [`FIRE`] or [`FLUX`]; empty where a quantity is not known.
    pub(crate) columns: Vec<Vec<f32>>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Population {
    pub(crate) scenarios: usize,
    /// The weight of each rival fire model, if there are any.
    pub(crate) beliefs: Vec<f64>,
    pub(crate) is_standard_fire: bool,
}

impl History {
    pub(crate) fn signal_columns(signal: &Signal) -> Vec<Vec<f32>> {
        let columns = [
            &signal.gas_temperature_c,
            &signal.oxygen_pct,
            &signal.hrr_kw,
            &signal.flux_kw_m2,
            &signal.incident_flux_kw_m2,
        ];
        columns.map(|values| values.iter().map(|&value| value as f32).collect()).to_vec()
    }

    /// Of a history with the columns of [`FIRE`].
    pub(crate) fn signal(&self) -> Signal {
        let [gas_temperature_c, oxygen_pct, hrr_kw, flux_kw_m2, incident_flux_kw_m2] =
            std::array::from_fn(|i| {
                self.columns[i].iter().map(|&value| f64::from(value)).collect()
            });
        Signal {
            time_s: self.time_s.clone(),
            gas_temperature_c,
            oxygen_pct,
            hrr_kw,
            flux_kw_m2,
            incident_flux_kw_m2,
        }
    }

    pub(crate) fn of_exposure(label: Label, exposure: Exposure) -> Self {
        let Exposure {
            time_s,
            flux_kw_m2,
            oxygen_pct,
            gas_temperature_c,
            hrr_kw,
            per_convection,
            per_emissivity,
        } = exposure;
        Self {
            label,
            time_s,
            columns: vec![
                flux_kw_m2,
                oxygen_pct,
                gas_temperature_c,
                hrr_kw,
                per_convection,
                per_emissivity,
            ],
        }
    }

    /// Of a history with the columns of [`FLUX`].
    pub(crate) fn into_exposure(mut self) -> (Label, Exposure) {
        let [flux_kw_m2, oxygen_pct, gas_temperature_c, hrr_kw, per_convection, per_emissivity] =
            std::array::from_fn(|i| std::mem::take(&mut self.columns[i]));
        (
            self.label,
            Exposure {
                time_s: self.time_s,
                flux_kw_m2,
                oxygen_pct,
                gas_temperature_c,
                hrr_kw,
                per_convection,
                per_emissivity,
            },
        )
    }
}

/// One value for each row of each history.
fn repeated<T: Clone>(histories: &[History], value: impl Fn(&Label) -> T) -> Vec<T> {
    let mut all = Vec::with_capacity(histories.iter().map(|history| history.time_s.len()).sum());
    histories
        .iter()
        .for_each(|history| all.resize(all.len() + history.time_s.len(), value(&history.label)));
    all
}

/// The rows of `histories`, with their first columns under `names`.
pub(crate) fn frame<'a>(
    histories: &[History],
    names: impl IntoIterator<Item = &'a str>,
    has_rivals: bool,
) -> Frame {
    let times: Vec<&[f64]> = histories.iter().map(|history| &history.time_s[..]).collect();
    let mut frame = Frame::default()
        .with("scenario", repeated(histories, |label| label.scenario))
        .with("time_s", times.concat());
    for (i, name) in names.into_iter().enumerate() {
        let mut values = Vec::with_capacity(times.iter().map(|time_s| time_s.len()).sum());
        for history in histories {
            let end = values.len() + history.time_s.len();
            values.extend_from_slice(&history.columns[i]);
            values.resize(end, f32::NAN);
        }
        frame = frame.with(name, values);
    }
    frame = frame.with("weight", repeated(histories, |label| label.weight));
    if has_rivals {
        frame.with("rival", repeated(histories, |label| label.rival.unwrap_or(0)))
    } else {
        frame
    }
}

/// A table of histories. Ours is read a row group at a time; a user's may be in any order, so it
/// is read whole.
pub(crate) struct Histories<'a> {
    table: &'a Table,
    quantities: &'static [Quantity],
    grid_s: &'a [f64],
    loaded: Option<Vec<History>>,
    pub(crate) population: Population,
}

impl<'a> Histories<'a> {
    /// Every history will reach from 0 to the end of `grid_s`.
    pub(crate) fn open(
        table: &'a Table,
        quantities: &'static [Quantity],
        grid_s: &'a [f64],
    ) -> Result<Self> {
        let population = table.notes::<Notes<Population>>()?.results;
        let mut histories = Self { table, quantities, grid_s, loaded: None, population };
        if table.rows() == 0 && table.provenance().is_none() {
            return Err(table.refuse("it has no rows; add a history").into());
        } else if table.provenance().is_none() {
            histories.load()?;
            histories.normalise()?;
        }
        Ok(histories)
    }

    fn names(&self) -> Vec<&str> {
        self.quantities
            .iter()
            .map(|quantity| quantity.0)
            .chain(["scenario", "time_s", "weight", "rival"])
            .collect()
    }

    /// Names the columns of a user's table that mean nothing here, as a misspelt one does.
    pub(crate) fn warning(&self) -> Option<String> {
        let is_known = |name: &&str| self.names().contains(name) || name.starts_with("__");
        let others: Vec<&str> =
            self.table.columns().into_iter().filter(|name| !is_known(name)).collect();
        (!others.is_empty()).then(|| {
            let (name, known) =
                (charfront_import::file_name(self.table.path()), self.names().join(", "));
            format!(
                "{name}: these columns are not used: {}. Those that are read are {known}.",
                others.join(", ")
            )
        })
    }

    /// Brings it all into memory.
    pub(crate) fn load(&mut self) -> Result<&mut Vec<History>> {
        let all = match self.loaded.take() {
            Some(all) => all,
            None => self.split(&self.table.all(&self.names())?)?,
        };
        Ok(self.loaded.insert(all))
    }

    /// Makes the weights of what is loaded sum to 1.
    pub(crate) fn normalise(&mut self) -> Result<()> {
        let table = self.table;
        let all = self.load()?;
        let (total, mut beliefs) =
            (all.iter().map(|history| history.label.weight).sum::<f64>(), BTreeMap::new());
        if total <= 0.0 {
            return Err(table.refuse("every `weight` is 0; give some scenario a weight").into());
        }
        for History { label, .. } in all.iter_mut() {
            label.weight /= total;
            label
                .rival
                .into_iter()
                .for_each(|rival| *beliefs.entry(rival).or_insert(0.0) += label.weight);
        }
        all.iter_mut().for_each(|history| {
            history.label.rival = history.label.rival.map(|rival| beliefs.range(..rival).count())
        });
        (self.population.scenarios, self.population.beliefs) =
            (all.len(), beliefs.into_values().collect());
        Ok(())
    }

    pub(crate) fn batches(&self) -> Box<dyn Iterator<Item = Result<Vec<History>>> + Send + '_> {
        match &self.loaded {
            Some(all) => Box::new(
                all.chunks(scenarios_per_batch(self.table.rows() / all.len().max(1) + 1))
                    .map(|batch| Ok(batch.to_vec())),
            ),
            None => Box::new(
                (0..self.table.groups())
                    .map(|group| self.split(&self.table.group(group, &self.names())?)),
            ),
        }
    }

    /// Calls `work` on each batch in turn, reading the next one meanwhile.
    pub(crate) fn each_batch(
        &self,
        mut work: impl FnMut(Vec<History>) -> Result<()> + Send,
    ) -> Result<()> {
        let mut batches = self.batches();
        let mut next = batches.next();
        while let Some(batch) = next.transpose()? {
            let (done, read) = rayon::join(|| work(batch), || batches.next());
            next = done.map(|()| read)?;
        }
        Ok(())
    }

    fn split(&self, rows: &Group) -> Result<Vec<History>> {
        let has = |name: &str| self.table.has(name);
        let mut time_s = rows.within("time_s", -1e7..=1e7)?;
        let mut scenarios =
            if has("scenario") { rows.indices("scenario")? } else { vec![0; time_s.len()] };
        let read = |quantity: &Quantity| {
            if has(quantity.0) { rows.singles(quantity.0) } else { Ok(vec![]) }
        };
        let mut columns =
            self.quantities.iter().map(read).collect::<std::result::Result<Vec<_>, _>>()?;
        let mut order: Vec<usize> = (0..time_s.len()).collect();
        if !scenarios.iter().zip(&time_s).is_sorted() {
            order.sort_by(|&a, &b| {
                scenarios[a].cmp(&scenarios[b]).then(time_s[a].total_cmp(&time_s[b]))
            });
            (scenarios, time_s) = order.iter().map(|&row| (scenarios[row], time_s[row])).unzip();
            columns
                .iter_mut()
                .filter(|column| !column.is_empty())
                .for_each(|column| *column = order.iter().map(|&row| column[row]).collect());
        }
        let weights = has("weight").then(|| rows.within("weight", 0.0..=1e12)).transpose()?;
        let rivals = has("rival").then(|| rows.indices("rival")).transpose()?;
        let mut start = 0;
        let history = |run: &[usize]| {
            let (rows, first) = (start..start + run.len(), order[start]);
            start = rows.end;
            let label = Label {
                scenario: run[0],
                weight: weights.as_ref().map_or(1.0, |w| w[first]),
                rival: rivals.as_ref().map(|r| r[first]),
            };
            let known = |column: &Vec<f32>| {
                column
                    .get(rows.clone())
                    .filter(|own| !own.iter().all(|v| v.is_nan()))
                    .map_or(vec![], <[f32]>::to_vec)
            };
            self.checked(History {
                label,
                columns: columns.iter().map(known).collect(),
                time_s: time_s[rows].to_vec(),
            })
        };
        scenarios.chunk_by(|a, b| a == b).map(history).collect()
    }

    fn checked(&self, mut history: History) -> Result<History> {
        let (time_s, end_s) = (&history.time_s, self.grid_s[self.grid_s.len() - 1]);
        let refuse = |problem: String| {
            Err(self.table.refuse(format!("scenario {}: {problem}", history.label.scenario)).into())
        };
        for (values, (name, low, high)) in history
            .columns
            .iter()
            .zip(self.quantities)
            .filter(|_| self.table.provenance().is_none())
        {
            if let Some(row) = values.iter().position(|value| !(low..=high).contains(&value)) {
                return refuse(format!(
                    "`{name}` is {} at {} s; it must be a number from {low} to {high}",
                    values[row], time_s[row]
                ));
            } else if *name == OXYGEN.0
                && !values.is_empty()
                && values.iter().all(|&pct| pct < 1.0)
                && values[0] > 0.15
            {
                return refuse(format!(
                    "`{name}` starts at {}, as a fraction would; give it in percent",
                    values[0]
                ));
            }
        }
        let steps = || time_s.windows(2).map(|pair| pair[1] - pair[0]);
        let (first_s, last_s, longest_s) =
            (time_s[0], time_s[time_s.len() - 1], steps().fold(0.0, f64::max));
        if let Some(row) = steps().position(|step| step == 0.0) {
            return refuse(format!(
                "the time {} s is there twice; give each fire its own `scenario`",
                time_s[row]
            ));
        } else if first_s > longest_s.min(120.0)
            || end_s - last_s > (1.02 * longest_s).min(300.0).min(0.1 * end_s)
        {
            return refuse(format!(
                "it runs from {first_s} to {last_s} s, and the study needs 0 to {end_s} s; extend \
                 it, or shorten `duration_min`"
            ));
        } else if first_s != 0.0
            || last_s < end_s
            || longest_s > LONGEST_STEP_S.max(self.grid_s[1] + 1e-6)
        {
            let inside = time_s.iter().filter(|&&at| at > 0.0 && at < end_s);
            let mut merged =
                charfront_stats::sorted(&inside.chain(self.grid_s).copied().collect::<Vec<_>>());
            merged.dedup();
            for values in history.columns.iter_mut().filter(|values| !values.is_empty()) {
                *values = merged
                    .iter()
                    .map(|&at| interpolate(&history.time_s, values, at) as f32)
                    .collect();
            }
            history.time_s = merged;
        }
        Ok(history)
    }
}
