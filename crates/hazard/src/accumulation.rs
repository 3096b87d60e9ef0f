//! Adds up fires: for each draw, the distribution of the demand over fires and specimens.
//!
//! Each reading of a fire puts its weight into one histogram of ln demand, at the demand that the
//! fire has in each draw. At the end each histogram is convolved with the draw's spread. Blocks of
//! draws share nothing, so each is summed on one thread, in the order of the scenarios.

use charfront_fire::TestedRange;
use rayon::prelude::*;

use crate::histogram::{DemandRows, Deposit, Histogram, deposit, place_all, sums_of};
use crate::spread::{Cells, convolved, shared};
use crate::unshown::{LaneMask, has_lane};
use crate::{DemandDistribution, DemandFactor, FireDemands, Marks, Reading, Unshown};
use charfront_lanes::{LANES, Lanes, lanes};

/// Scenarios whose demands are held together, so that each histogram is visited once.
const RUN: usize = 144;
/// Weights that sum to 1 do so only to this, which must not become a probability.
const ROUNDING: f64 = 1e-9;

pub(crate) struct Scenario<'a> {
    pub(crate) demands: Box<dyn FireDemands + 'a>,
    /// The rival fire model that it belongs to, if only the draws that believe in it may see it.
    pub(crate) rival: Option<usize>,
    pub(crate) readings: Vec<Reading>,
    /// The readings of each distribution that is wanted for this scenario alone.
    pub(crate) alone: Vec<Vec<Reading>>,
}

/// One reading of one fire, for a block of draws.
struct BlockReading {
    demands: Lanes,
    marks: Marks,
}

/// The histograms of one block of draws.
struct BlockHistograms<'a> {
    number: usize,
    spreads: &'a [DemandFactor],
    rivals: [u32; LANES],
    tested_range: Option<TestedRange>,
    histograms: Vec<Histogram>,
    /// For each histogram, what belongs in it and in every later one.
    onwards: Vec<Histogram>,
}

/// Takes batches of scenarios. The result does not depend on the batches or the threads.
pub(crate) struct Accumulation<'a> {
    /// For each distribution wanted, the histograms that it is the sum of. Weight that is missing
    /// from 1 is that of unsolved fires.
    outputs: &'a [Vec<usize>],
    /// The width of a cell in the logarithm of the demand.
    cell: f64,
    blocks: Vec<BlockHistograms<'a>>,
    /// How many blocks the distributions of a fire alone are taken over.
    alone_blocks: usize,
    /// The mean of all draws' spreads.
    pooled: DemandFactor,
}

/// Some scenarios, sorted out once for all blocks of draws.
struct ScenarioRun<'a> {
    scenarios: &'a [Scenario<'a>],
    /// For each scenario, the row of its first demands.
    rows: Vec<usize>,
    row_count: usize,
    has_marks: bool,
    by_histogram: Vec<Vec<Deposit>>,
    /// As in [`BlockHistograms::onwards`].
    onwards: Vec<Vec<Deposit>>,
}

impl Scenario<'_> {
    /// How many of the last readings put one and the same thing into each of the last histograms. A
    /// fire that is out does so against time, and need then be added only once.
    fn repeated_readings(&self, count: usize) -> usize {
        if self.demands.has_marks() {
            return 0;
        }
        let settled = self.demands.settled_from();
        let Some(last) = self.readings.last() else { return 0 };
        let repeats = |&(reading, histogram): &(&Reading, usize)| {
            reading.moment >= settled
                && *reading == Reading { moment: reading.moment, onward: 0.0, histogram, ..*last }
        };
        self.readings.iter().rev().zip((0..count).rev()).take_while(repeats).count()
    }
}

impl<'a> ScenarioRun<'a> {
    fn new(scenarios: &'a [Scenario<'a>], count: usize) -> Self {
        let empty = vec![Vec::new(); count];
        let mut run = Self {
            scenarios,
            rows: Vec::new(),
            row_count: 0,
            has_marks: scenarios.iter().any(|scenario| scenario.demands.has_marks()),
            by_histogram: empty.clone(),
            onwards: empty,
        };
        for scenario in scenarios {
            let first = run.row_count;
            run.rows.push(first);
            let deposit = |reading: &Reading| Deposit {
                row: first + reading.moment,
                reading: *reading,
                rival: scenario.rival.map(|rival| rival as u32),
            };
            let mut single = &scenario.readings[..];
            let repeated = scenario.repeated_readings(count);
            if repeated > 1 {
                single = &single[..single.len() - repeated];
                let reading = &scenario.readings[single.len()];
                run.onwards[reading.histogram].push(deposit(reading));
            }
            for reading in single {
                run.by_histogram[reading.histogram].push(deposit(reading));
            }
            run.row_count += scenario.demands.moments();
        }
        run
    }
}

impl<'a> Accumulation<'a> {
    /// `spreads` and `rivals` have an entry for each draw.
    pub(crate) fn new(
        spreads: &'a [DemandFactor],
        rivals: &[usize],
        cell: f64,
        outputs: &'a [Vec<usize>],
        alone_draws: usize,
        tested_range: Option<TestedRange>,
    ) -> Self {
        let count = outputs.iter().flatten().max().map_or(0, |last| last + 1);
        let mut blocks = Vec::new();
        for (spreads, rivals) in spreads.chunks(LANES).zip(rivals.chunks(LANES)) {
            blocks.push(BlockHistograms {
                number: blocks.len(),
                spreads,
                rivals: lanes(|i| rivals[i.min(rivals.len() - 1)] as u32),
                tested_range,
                histograms: vec![Histogram::default(); count],
                onwards: vec![Histogram::default(); count],
            });
        }
        let share = 1.0 / spreads.len() as f64;
        let moves = spreads.iter().flat_map(|spread| {
            let cells = (spread.moves.first..).zip(&spread.moves.probabilities);
            cells.map(move |(i, p)| (f64::from(i), p * share))
        });
        let pooled = DemandFactor {
            centre: 1.0,
            mean: spreads.iter().map(|spread| share * spread.mean).sum(),
            mean_square: spreads.iter().map(|spread| share * spread.mean_square).sum(),
            moves: shared(moves),
        };
        let alone_blocks = alone_draws.div_ceil(LANES).min(blocks.len());
        Self { outputs, cell, blocks, alone_blocks, pooled }
    }

    /// Adds scenarios. Returns the distributions of each alone, over draws and specimens.
    pub(crate) fn add(&mut self, scenarios: &[Scenario]) -> Vec<Vec<DemandDistribution>> {
        let count = self.blocks[0].histograms.len();
        let runs: Vec<ScenarioRun> =
            scenarios.par_chunks(RUN).map(|run| ScenarioRun::new(run, count)).collect();
        let Self { cell, alone_blocks, .. } = *self;
        let blocks = self.blocks.par_iter_mut().with_max_len(1);
        let kept: Vec<Vec<BlockReading>> =
            blocks.map(|block| block.add(&runs, cell, block.number < alone_blocks)).collect();
        let mut starts = vec![0];
        for scenario in scenarios {
            starts.push(starts[starts.len() - 1] + scenario.alone.iter().flatten().count());
        }
        let of_scenario = |(scenario, &start): (&Scenario, &usize)| {
            let mut distributions = Vec::new();
            let mut first = start;
            for readings in &scenario.alone {
                distributions.push(self.distribution_alone(readings, &kept, first));
                first += readings.len();
            }
            distributions
        };
        scenarios.par_iter().zip(&starts).map(of_scenario).collect()
    }

    /// `kept` has each block's demands for these readings, from `first` on.
    fn distribution_alone(
        &self,
        readings: &[Reading],
        kept: &[Vec<BlockReading>],
        first: usize,
    ) -> DemandDistribution {
        let per_octave = std::f64::consts::LN_2 / self.cell;
        let mut sums = DistributionSums::default();
        let mut placed = Cells::default();
        for (row, reading) in (first..).zip(readings) {
            let blocks = || self.blocks.iter().zip(kept).take(self.alone_blocks);
            let draws: usize = blocks().map(|(block, _)| block.spreads.len()).sum();
            let share = reading.weight / draws as f64;
            let mut demands: Vec<f32> = Vec::with_capacity(draws);
            let mut of_failed: Vec<f32> = Vec::new();
            for (block, kept) in blocks() {
                let BlockReading { demands: all, marks } = &kept[row];
                let count = block.spreads.len();
                let failed = reading.failed_lanes(*marks);
                if failed == 0 {
                    demands.extend_from_slice(&all[..count]);
                } else {
                    for (lane, &demand) in all[..count].iter().enumerate() {
                        if has_lane(failed, lane) { &mut of_failed } else { &mut demands }
                            .push(demand);
                    }
                }
                let standing = !failed & LaneMask::MAX >> (LANES - count);
                marks.each_cause(reading.ending, block.tested_range, |cause, mask| {
                    sums.unshown[cause] += share as f32 * (mask & standing).count_ones() as f32;
                });
            }
            for some in [&demands, &of_failed].into_iter().filter(|some| !some.is_empty()) {
                let (sum, squares) = sums_of(some);
                sums.mean += share * sum * self.pooled.mean;
                sums.mean_square += share * squares * self.pooled.mean_square;
            }
            sums.unsolved += share * of_failed.len() as f64;
            let unharmed = place_all(&mut placed, &demands, share, per_octave as f32);
            sums.unharmed += share * unharmed as f64;
        }
        let cells = convolved(&placed, &self.pooled.moves);
        sums.with_cells(self.cell, &cells)
    }

    /// For each draw, the outputs. They come some draws at a time, so that memory is reused.
    pub(crate) fn finish(self) -> impl Iterator<Item = Vec<Vec<DemandDistribution>>> {
        const BLOCKS: usize = 4;
        let Self { outputs, cell, blocks, .. } = self;
        let mut blocks = blocks.into_iter();
        std::iter::from_fn(move || {
            let some: Vec<BlockHistograms> = blocks.by_ref().take(BLOCKS).collect();
            if some.is_empty() {
                return None;
            }
            Some(some.into_par_iter().flat_map_iter(|block| block.finish(outputs, cell)).collect())
        })
    }
}

impl BlockHistograms<'_> {
    /// If it `keeps` them, returns the demands of the readings of each fire alone, in their order.
    fn add(&mut self, runs: &[ScenarioRun], cell: f64, keeps: bool) -> Vec<BlockReading> {
        let per_octave = (std::f64::consts::LN_2 / cell) as f32;
        let most_rows = runs.iter().map(|run| run.row_count).max().unwrap_or(0);
        let mut demands: Vec<Lanes> = Vec::with_capacity(most_rows);
        let mut marks: Vec<Marks> = Vec::new();
        let mut kept = Vec::new();
        for run in runs {
            demands.clear();
            marks.clear();
            for scenario in run.scenarios {
                scenario.demands.append(self.number, &mut demands);
                if scenario.demands.has_marks() {
                    scenario.demands.append_marks(self.number, &mut marks);
                } else if run.has_marks {
                    marks.resize(demands.len(), Marks::default());
                }
            }
            let rows = DemandRows {
                demands: &demands,
                marks: &marks,
                rivals: &self.rivals,
                tested_range: self.tested_range,
            };
            let histograms = self.histograms.iter_mut().chain(&mut self.onwards);
            for (histogram, deposits) in histograms.zip(run.by_histogram.iter().chain(&run.onwards))
            {
                if !deposits.is_empty() {
                    deposit(histogram, deposits, &rows, per_octave);
                }
            }
            if !keeps {
                continue;
            }
            for (scenario, first) in run.scenarios.iter().zip(&run.rows) {
                for reading in scenario.alone.iter().flatten() {
                    let row = first + reading.moment;
                    let demands = rows.demands_of(row, reading);
                    kept.push(BlockReading { demands, marks: rows.marks_of(row, reading) });
                }
            }
        }
        kept
    }

    fn finish(mut self, outputs: &[Vec<usize>], cell: f64) -> Vec<Vec<DemandDistribution>> {
        let mut settled = Histogram::default();
        for (histogram, onwards) in self.histograms.iter_mut().zip(self.onwards) {
            settled.absorb(&onwards);
            histogram.absorb(&settled);
        }
        let mut by_draw: Vec<Vec<DemandDistribution>> =
            self.spreads.iter().map(|_| Vec::with_capacity(outputs.len())).collect();
        for numbers in outputs {
            let mut joined = Histogram::default();
            let sum = if let [only] = numbers[..] {
                &self.histograms[only]
            } else {
                numbers.iter().for_each(|&number| joined.absorb(&self.histograms[number]));
                &joined
            };
            for (lane, spread) in self.spreads.iter().enumerate() {
                let standing = sum.harmed[lane] + sum.unharmed[lane];
                let solved = (standing + sum.failing[lane]).max(1e-300);
                let sums = DistributionSums {
                    mean: spread.mean * sum.demand[lane] / solved,
                    mean_square: spread.mean_square * sum.square[lane] / solved,
                    unharmed: sum.unharmed[lane],
                    unsolved: if solved < 1.0 - ROUNDING {
                        1.0 - standing
                    } else {
                        sum.failing[lane]
                    },
                    unshown: sum.unshown(lane),
                };
                let cells = convolved(&sum.lane(lane), &spread.moves);
                by_draw[lane].push(sums.with_cells(cell, &cells));
            }
        }
        by_draw
    }
}

/// All of a distribution but its cells.
#[derive(Default)]
struct DistributionSums {
    mean: f64,
    mean_square: f64,
    unharmed: f64,
    unsolved: f64,
    unshown: Unshown,
}

impl DistributionSums {
    /// A demand that does not vary is kept exactly, rather than spread over cells.
    fn with_cells(self, cell: f64, cells: &Cells) -> DemandDistribution {
        let Self { mean, mean_square, unharmed, unsolved, unshown } = self;
        let whole = DemandDistribution {
            mean,
            sd: (mean_square - mean * mean).max(0.0).sqrt(),
            unharmed: unharmed.min(1.0),
            unsolved: unsolved.min(1.0),
            unshown,
            ..DemandDistribution::default()
        };
        if whole.sd < 2e-6 * mean && unharmed == 0.0 {
            let probabilities = vec![(1.0 - whole.unsolved) as f32];
            return DemandDistribution { sd: 0.0, first: mean, ratio: 1.0, probabilities, ..whole };
        }
        whole.with_cells(cell, cells)
    }
}
