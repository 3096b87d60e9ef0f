//! The distribution of char depth at one time, on a logarithmic grid.

use std::collections::BTreeMap;

use charfront_stats::Summary;

/// All probabilities sum to 1.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct DepthDistribution {
    /// Exact moments, of the fires whose simulation did not fail.
    pub mean_mm: f64,
    pub sd_mm: f64,
    /// The probability of less than 0.01 mm.
    pub uncharred: f64,
    /// The share of fires whose simulation failed, and which count as failures of the member.
    pub unsolved: f64,
    /// The centre of the first cell, and the ratio of each centre to the one before. A cell
    /// reaches half way to its neighbours, so with a ratio of 1 it is a single depth.
    pub first_mm: f64,
    pub ratio: f64,
    pub probabilities: Vec<f32>,
}

impl DepthDistribution {
    /// Sets the cells from a grid of `cell` in ln depth. The shallowest 1e-5 of the probability
    /// is moved up into one cell, which errs on the safe side, as is the deepest 1e-16 down.
    pub(crate) fn with_cells(mut self, cell: f64, first: i32, cells: &[f64]) -> Self {
        let reach = |cells: &mut dyn Iterator<Item = &f64>, least: f64| {
            let mut sum = 0.0;
            let outside = cells.take_while(|&&p| {
                let fits = sum + p <= least;
                sum += if fits { p } else { 0.0 };
                fits
            });
            (outside.count(), sum)
        };
        let total: f64 = cells.iter().sum();
        (self.first_mm, self.ratio) = (1.0, cell.exp());
        if total > 0.0 {
            let (low, below) = reach(&mut cells.iter(), 1e-5 * total);
            let (high, above) = reach(&mut cells.iter().rev(), 1e-16 * total);
            self.first_mm = (cell * f64::from(first + low as i32)).exp();
            self.probabilities = cells[low..cells.len() - high].iter().map(|&p| p as f32).collect();
            self.probabilities[0] += below as f32;
            self.probabilities[cells.len() - high - low - 1] += above as f32;
        }
        self
    }

    /// The centre of each cell, with its probability.
    pub fn cells(&self) -> impl Iterator<Item = (f64, f64)> {
        let centres = std::iter::successors(Some(self.first_mm), |depth| Some(depth * self.ratio));
        centres.zip(self.probabilities.iter().map(|&p| f64::from(p)))
    }
}

/// The mixture of many distributions with equal weights, without their unsolved fires.
#[derive(Debug, Clone, Default)]
pub struct DepthPool {
    count: f64,
    /// Sums of the means' distances from the first mean, of their squares, and of the variances.
    origin_mm: f64,
    sums: [f64; 3],
    uncharred: f64,
    /// By the bits of their centre and ratio, which sort as the positive numbers do.
    cells: BTreeMap<(u32, u32), f64>,
}

impl DepthPool {
    pub fn add(&mut self, depth: &DepthDistribution) {
        if self.count == 0.0 {
            self.origin_mm = depth.mean_mm;
        }
        let away = depth.mean_mm - self.origin_mm;
        self.count += 1.0;
        self.sums =
            [self.sums[0] + away, self.sums[1] + away * away, self.sums[2] + depth.sd_mm.powi(2)];
        self.uncharred += depth.uncharred;
        for (centre_mm, probability) in depth.cells() {
            let key = ((centre_mm as f32).to_bits(), (depth.ratio as f32).to_bits());
            *self.cells.entry(key).or_default() += probability;
        }
    }

    /// The lower edge, upper edge and probability of each cell, by rising depth.
    pub fn cells(&self) -> impl Iterator<Item = (f64, f64, f64)> {
        let total = self.uncharred + self.cells.values().sum::<f64>();
        let charred = self.cells.iter().map(move |(&(centre, ratio), probability)| {
            let (centre, half) =
                (f64::from(f32::from_bits(centre)), f64::from(f32::from_bits(ratio)).sqrt());
            (centre / half, centre * half, probability / total)
        });
        [(0.0, 0.0, if total > 0.0 { self.uncharred / total } else { 1.0 })]
            .into_iter()
            .chain(charred)
    }

    pub fn quantile_mm(&self, share: f64) -> f64 {
        let (mut rest, mut deepest) = (share, 0.0);
        for (low, high, probability) in self.cells() {
            if rest < probability {
                return low + (high - low) * rest / probability;
            }
            (rest, deepest) = (rest - probability, high);
        }
        deepest
    }

    pub fn summary(&self) -> Summary {
        let [away, square, variance] = self.sums.map(|sum| sum / self.count);
        let sd = (variance + (square - away * away).max(0.0)).sqrt();
        Summary::from_quantiles(self.origin_mm + away, sd, |share| self.quantile_mm(share))
    }
}
