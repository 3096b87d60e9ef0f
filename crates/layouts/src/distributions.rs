//! The columns of a distribution of a demand, which several tables share.

use charfront_hazard::{Cause, Demand, DemandDistribution, Draws, Population, Unshown};
use charfront_stats::Stream;
use charfront_tables::{Frame, Group, Table};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::notes::findings;

/// In the notes of a table by draw.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Repeats {
    /// If nothing in the hazard is epistemic, its one draw stands for this many.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stands_for_draws: Option<usize>,
}

impl Repeats {
    pub fn of(table: &Table) -> Result<Option<usize>> {
        Ok(findings::<Self>(table)?.stands_for_draws)
    }
}

struct Columns {
    mean: String,
    sd: String,
    unharmed: &'static str,
    first: &'static str,
    ratio: &'static str,
}

const UNSOLVED: &str = "unsolved_probability";
const PROBABILITIES: &str = "probabilities";

impl Columns {
    fn of(demand: &Demand) -> Self {
        Self {
            mean: format!("mean_{}", demand.column()),
            sd: format!("sd_{}", demand.column()),
            unharmed: demand.columns.unharmed,
            first: demand.columns.first_cell,
            ratio: demand.columns.cell_ratio,
        }
    }

    fn read(&self, table: &Table, rows: &Group) -> Result<Vec<DemandDistribution>> {
        let unharmed = rows.within_or(self.unharmed, 0.0..=1.0, 0.0)?;
        let unsolved = rows.within_or(UNSOLVED, 0.0..=1.0, 0.0)?;
        let unshown = read_unshown(table, rows)?;
        let lists = rows.lists(PROBABILITIES)?;
        let first = rows.within(self.first, 1e-30..=1e30)?;
        let ratio = rows.within(self.ratio, 1.0..=10.0)?;
        let has_moments = table.has(&self.mean) && table.has(&self.sd);
        let mean = rows.within_or(&self.mean, 0.0..=1e30, 0.0)?;
        let sd = rows.within_or(&self.sd, 0.0..=1e30, 0.0)?;
        let row = |i: usize| {
            let row = DemandDistribution {
                mean: mean[i],
                sd: sd[i],
                unharmed: unharmed[i],
                unsolved: unsolved[i],
                unshown: unshown[i],
                first: first[i],
                ratio: ratio[i],
                probabilities: lists.get(i).to_vec(),
            };
            if table.provenance().is_none() {
                check(table, &row)?;
            }
            Ok(if has_moments { row } else { row.with_moments_of_cells() })
        };
        (0..rows.rows()).map(row).collect()
    }
}

fn check(table: &Table, row: &DemandDistribution) -> Result<()> {
    let total = row.unharmed + row.unsolved + row.moment(0);
    if (total - 1.0).abs() <= 1e-3 && row.probabilities.iter().all(|&p| p >= 0.0) {
        return Ok(());
    }
    let problem = format!(
        "the probabilities of a row sum to {total}; they must not be negative, and must sum to 1"
    );
    Err(table.refuse(problem).into())
}

pub fn with_distributions(frame: Frame, rows: &[&DemandDistribution], demand: &Demand) -> Frame {
    let columns = Columns::of(demand);
    let frame = frame
        .each(&columns.mean, rows, |row| row.mean)
        .each(&columns.sd, rows, |row| row.sd)
        .each(columns.unharmed, rows, |row| row.unharmed)
        .each(UNSOLVED, rows, |row| row.unsolved)
        .each(columns.first, rows, |row| row.first)
        .each(columns.ratio, rows, |row| row.ratio)
        .each(PROBABILITIES, rows, |row| &row.probabilities[..]);
    with_unshown(frame, rows, |row| row.unshown)
}

/// Adds a column for each cause.
pub(crate) fn with_unshown<T>(mut frame: Frame, rows: &[T], of: impl Fn(&T) -> Unshown) -> Frame {
    for cause in Cause::ALL {
        frame =
            frame.with(cause.column(), rows.iter().map(|row| of(row)[cause]).collect::<Vec<f32>>());
    }
    frame
}

/// A cause without a column never holds.
pub(crate) fn read_unshown(table: &Table, rows: &Group) -> Result<Vec<Unshown>> {
    let mut all = vec![Unshown::default(); rows.rows()];
    for cause in Cause::ALL.into_iter().filter(|cause| table.has(cause.column())) {
        // Sums of weights in single precision may pass 1 by a rounding.
        for (unshown, share) in all.iter_mut().zip(rows.within(cause.column(), 0.0..=1.01)?) {
            unshown[cause] = share as f32;
        }
    }
    Ok(all)
}

/// Which distribution a row is.
#[derive(Debug, Clone, Copy)]
pub struct DistributionPlace {
    pub draw: usize,
    pub output: usize,
}

/// Adds each row's prior draw, and the rival fire model that it believes in, if there are any.
pub fn with_draw_labels(
    frame: Frame,
    rows: &[DistributionPlace],
    draws: &Draws,
    population: &Population,
    root: Stream,
) -> Frame {
    let prior_draw = |row: &DistributionPlace| draws.prior_draws[row.draw];
    let frame = frame.each("prior_draw", rows, prior_draw);
    let believed = |row: &DistributionPlace| population.believed(root, prior_draw(row));
    match rows.iter().map(believed).collect::<Option<Vec<usize>>>() {
        Some(rivals) => frame.with("rival", rivals),
        None => frame,
    }
}

/// A row group for every few draws, counted from `first`. `labels` adds the columns that tell a
/// draw's outputs apart.
pub fn by_draw_frames(
    first: usize,
    by_draw: &[Vec<DemandDistribution>],
    demand: &Demand,
    labels: impl Fn(Frame, &[DistributionPlace]) -> Frame + Sync,
) -> Vec<Frame> {
    const GROUP_ROWS: usize = 1024;
    let per_group = GROUP_ROWS.div_ceil(by_draw[0].len()).next_power_of_two();
    let frame = |(group, of_group): (usize, &[Vec<DemandDistribution>])| {
        let mut places = Vec::new();
        for (draw, outputs) in (first + group * per_group..).zip(of_group) {
            places.extend((0..outputs.len()).map(|output| DistributionPlace { draw, output }));
        }
        let labelled = labels(Frame::default().each("draw", &places, |row| row.draw), &places);
        with_distributions(labelled, &of_group.iter().flatten().collect::<Vec<_>>(), demand)
    };
    by_draw.par_chunks(per_group).enumerate().map(frame).collect()
}

/// Applies `reduce` to each row group side by side, with `others` of its columns, in order.
pub fn reduce_groups<T: Send>(
    table: &Table,
    demand: &Demand,
    others: &[&str],
    reduce: impl Fn(&Group, Vec<DemandDistribution>) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let columns = Columns::of(demand);
    let Columns { mean, sd, unharmed, first, ratio } = &columns;
    let names = [
        others,
        &[mean, sd, unharmed, UNSOLVED, first, ratio, PROBABILITIES],
        &Cause::ALL.map(Cause::column),
    ]
    .concat();
    let of_group = |group: usize| {
        let rows = table.group(group, &names)?;
        reduce(&rows, columns.read(table, &rows)?)
    };
    (0..table.groups()).into_par_iter().map(of_group).collect::<Vec<_>>().into_iter().collect()
}
