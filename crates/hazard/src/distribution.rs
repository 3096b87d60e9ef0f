//! The distribution of a demand at one time, on a logarithmic grid. It is in the demand's unit.

use std::collections::BTreeMap;

use charfront_stats::Statistics;
use serde::{Deserialize, Serialize};

use crate::Unshown;
use crate::spread::Cells;

/// All probabilities sum to 1.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct DemandDistribution {
    /// Exact moments, of the fires whose simulation did not fail.
    pub mean: f64,
    pub sd: f64,
    /// The probability of a demand under 0.01.
    pub unharmed: f64,
    /// The share that counts as failure whatever the member: fires whose simulation failed, and
    /// wood that has burnt through or never goes out.
    pub unsolved: f64,
    /// What is not shown of the other fires. It is no part of the sum.
    pub unshown: Unshown,
    /// The centre of the first cell, and the ratio of each centre to the one before. A cell
    /// reaches half way to its neighbours, so with a ratio of 1 it is a single value.
    pub first: f64,
    pub ratio: f64,
    pub probabilities: Vec<f32>,
}

/// How many of the leading `cells` hold no more than `most` together, and what they hold.
fn negligible<'a>(cells: impl Iterator<Item = &'a f64>, most: f64) -> (usize, f64) {
    let mut count = 0;
    let mut sum = 0.0;
    for probability in cells {
        if sum + probability > most {
            break;
        }
        count += 1;
        sum += probability;
    }
    (count, sum)
}

impl DemandDistribution {
    /// Before the fire.
    pub fn cold() -> Self {
        Self { unharmed: 1.0, ratio: 1.0, ..Self::default() }
    }

    /// Sets the cells from a grid of `cell` in the logarithm. The lowest 1e-5 of the probability
    /// is moved up into one cell, which errs on the safe side, and the highest 1e-16 down.
    pub(crate) fn with_cells(mut self, cell: f64, cells: &Cells) -> Self {
        let all = &cells.probabilities;
        let total: f64 = all.iter().sum();
        self.first = 1.0;
        self.ratio = cell.exp();
        if total > 0.0 {
            let (low, below) = negligible(all.iter(), 1e-5 * total);
            let (high, above) = negligible(all.iter().rev(), 1e-16 * total);
            self.first = (cell * f64::from(cells.first + low as i32)).exp();
            self.probabilities = all[low..all.len() - high].iter().map(|&p| p as f32).collect();
            self.probabilities[0] += below as f32;
            self.probabilities[all.len() - high - low - 1] += above as f32;
        }
        self
    }

    /// The centre of each cell, with its probability.
    pub fn cells(&self) -> impl Iterator<Item = (f64, f64)> {
        let centres = std::iter::successors(Some(self.first), |centre| Some(centre * self.ratio));
        centres.zip(self.probabilities.iter().map(|&p| f64::from(p)))
    }

    /// The mean of the demand to this power, over the cells.
    pub fn moment(&self, power: i32) -> f64 {
        self.cells().map(|(demand, p)| p * demand.powi(power)).sum()
    }

    /// The probability of a demand over `limit`, or of a failure whatever the demand. Within a
    /// cell it falls evenly.
    pub fn probability_over(&self, limit: f64) -> f64 {
        let half = self.ratio.sqrt();
        let over = |(centre, probability): (f64, f64)| {
            if centre / half > limit {
                probability
            } else if centre * half <= limit {
                0.0
            } else {
                probability * (centre * half - limit) / (centre * (half - 1.0 / half))
            }
        };
        (self.unsolved + self.cells().map(over).sum::<f64>()).min(1.0)
    }

    /// Takes the mean and the sd from the cells.
    pub fn with_moments_of_cells(self) -> Self {
        let mean = self.moment(1);
        Self { mean, sd: (self.moment(2) - mean * mean).max(0.0).sqrt(), ..self }
    }
}

/// One cell of a pool.
#[derive(Debug, Clone, Copy)]
struct PooledCell {
    low: f64,
    high: f64,
    probability: f64,
}

impl PooledCell {
    fn middle(&self) -> f64 {
        0.5 * (self.low + self.high)
    }
}

/// A distribution, ready to plot.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Density {
    pub time_min: f64,
    /// These two are in the demand's unit, whatever their stored names say.
    #[serde(rename = "mean_mm")]
    pub mean: f64,
    #[serde(rename = "sd_mm")]
    pub sd: f64,
    pub skewness: f64,
    /// Demands, and the probability per unit there.
    pub density: Vec<(f32, f32)>,
}

/// The mixture of many distributions with equal weights, without their unsolved fires.
#[derive(Debug, Clone, Default)]
pub struct DemandPool {
    count: f64,
    mean: f64,
    /// The sum of the squared distances from the mean, within and between the distributions.
    squares: f64,
    unharmed: f64,
    /// Cells on the grid of the first distribution that had one.
    ratio: f64,
    grid: Cells,
    /// All others, by the bits of their centre and ratio, which sort as the positive numbers do.
    off_grid: BTreeMap<(u32, u32), f64>,
}

fn bits(centre: f64, ratio: f64) -> (u32, u32) {
    ((centre as f32).to_bits(), (ratio as f32).to_bits())
}

impl DemandPool {
    /// Chan, Golub and LeVeque's update of a mean and a sum of squares.
    fn add_moments(&mut self, count: f64, mean: f64, squares: f64) {
        let away = mean - self.mean;
        let share = count / (self.count + count).max(1.0);
        self.squares += squares + away * away * self.count * share;
        self.count += count;
        self.mean += away * share;
    }

    fn add_cells(&mut self, first: f64, ratio: f64, added: impl ExactSizeIterator<Item = f64>) {
        let place = first.ln() / ratio.ln();
        let cells = &mut self.grid.probabilities;
        let is_on_grid =
            (place - place.round()).abs() < 1e-6 && (cells.is_empty() || ratio == self.ratio);
        if !is_on_grid {
            for (i, probability) in (0..).zip(added) {
                let key = bits(first * ratio.powi(i), ratio);
                *self.off_grid.entry(key).or_default() += probability;
            }
            return;
        }
        let start = place.round() as i32;
        if cells.is_empty() {
            self.grid.first = start;
        }
        cells.splice(..0, (start..self.grid.first).map(|_| 0.0));
        self.grid.first = start.min(self.grid.first);
        self.ratio = ratio;
        let offset = (start - self.grid.first) as usize;
        cells.resize(cells.len().max(offset + added.len()), 0.0);
        for (cell, probability) in cells[offset..].iter_mut().zip(added) {
            *cell += probability;
        }
    }

    pub fn add(&mut self, demand: &DemandDistribution) {
        self.add_moments(1.0, demand.mean, demand.sd * demand.sd);
        self.unharmed += demand.unharmed;
        let probabilities = demand.probabilities.iter().map(|&p| f64::from(p));
        self.add_cells(demand.first, demand.ratio, probabilities);
    }

    pub fn absorb(&mut self, other: &Self) {
        self.add_moments(other.count, other.mean, other.squares);
        self.unharmed += other.unharmed;
        let first = other.ratio.powi(other.grid.first);
        self.add_cells(first, other.ratio, other.grid.probabilities.iter().copied());
        for (key, probability) in &other.off_grid {
            *self.off_grid.entry(*key).or_default() += probability;
        }
    }

    /// By rising demand, with the unharmed share first.
    fn cells(&self) -> Vec<PooledCell> {
        let mut all = self.off_grid.clone();
        for (cell, probability) in (self.grid.first..).zip(&self.grid.probabilities) {
            *all.entry(bits(self.ratio.powi(cell), self.ratio)).or_default() += probability;
        }
        let total = self.unharmed + all.values().sum::<f64>();
        let unharmed = if total > 0.0 { self.unharmed / total } else { 1.0 };
        let mut cells = vec![PooledCell { low: 0.0, high: 0.0, probability: unharmed }];
        for ((centre, ratio), probability) in all {
            let centre = f64::from(f32::from_bits(centre));
            let half = f64::from(f32::from_bits(ratio)).sqrt();
            let probability = probability / total;
            cells.push(PooledCell { low: centre / half, high: centre * half, probability });
        }
        cells
    }

    /// The mean of a function of the demand.
    pub fn mean_of(&self, function: impl Fn(f64) -> f64) -> f64 {
        self.cells().iter().map(|cell| cell.probability * function(cell.middle())).sum()
    }

    fn quantile(&self, share: f64) -> f64 {
        let mut rest = share;
        let mut highest = 0.0;
        for PooledCell { low, high, probability } in self.cells() {
            if rest < probability {
                return low + (high - low) * rest / probability;
            }
            rest -= probability;
            highest = high;
        }
        highest
    }

    pub fn summary(&self) -> Statistics {
        let sd = (self.squares / self.count).sqrt();
        Statistics::from_quantiles(self.mean, sd, |share| self.quantile(share))
    }

    /// None if there is too little spread to draw.
    pub fn density(&self, time_min: f64) -> Option<Density> {
        let Statistics { mean, sd, .. } = self.summary();
        let highest = self.quantile(0.999);
        let is_shown = |cell: &PooledCell| {
            cell.high > cell.low && cell.low < highest && cell.high > 0.01 * highest
        };
        let point = |cell: PooledCell| {
            (cell.middle() as f32, (cell.probability / (cell.high - cell.low)) as f32)
        };
        let density: Vec<_> = self.cells().into_iter().filter(is_shown).map(point).collect();
        if density.len() <= 4 || sd == 0.0 {
            return None;
        }
        let skewness = self.mean_of(|demand| ((demand - mean) / sd).powi(3));
        Some(Density { time_min, mean, sd, skewness, density })
    }
}
