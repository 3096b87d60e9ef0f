//! Histograms of ln depth for a block of draws, before the wood's spread.

use multiversion::multiversion;

use crate::kernel::{LANES, Lanes, lanes, log2};

/// Depths under this count as none, and over this as this, mm.
pub(crate) const SHALLOWEST_MM: f32 = 0.01;
pub(crate) const DEEPEST_MM: f32 = 1e5;

type Sums = [f64; LANES];

/// It grows to hold whatever is added.
#[derive(Clone, Default)]
pub(crate) struct Histogram {
    pub(crate) first: i32,
    pub(crate) cells: Vec<Sums>,
    /// The weight of all that was added, of the part without char, and times the depth and its
    /// square.
    pub(crate) weight: Sums,
    pub(crate) uncharred: Sums,
    pub(crate) depth: Sums,
    pub(crate) square: Sums,
}

impl Histogram {
    /// Makes room for the cells from `low` to `high`, with some to spare.
    fn cover(&mut self, low: i32, high: i32) {
        const SPARE: i32 = 12;
        if self.cells.is_empty() {
            self.first = low;
        }
        if low < self.first {
            let added = (self.first - low + SPARE) as usize;
            self.cells.splice(..0, std::iter::repeat_n([0.0; LANES], added));
            self.first = low - SPARE;
        }
        if (high - self.first) as usize >= self.cells.len() {
            self.cells.resize((high - self.first + SPARE) as usize, [0.0; LANES]);
        }
    }

    pub(crate) fn absorb(&mut self, other: &Self) {
        let add = |to: &mut Sums, from: &Sums| *to = lanes(|i| to[i] + from[i]);
        add(&mut self.weight, &other.weight);
        add(&mut self.uncharred, &other.uncharred);
        add(&mut self.depth, &other.depth);
        add(&mut self.square, &other.square);
        if !other.cells.is_empty() {
            self.cover(other.first, other.first + other.cells.len() as i32);
            let own = &mut self.cells[(other.first - self.first) as usize..];
            own.iter_mut().zip(&other.cells).for_each(|(to, from)| add(to, from));
        }
    }

    /// The cells of one lane, without the empty ones at either end.
    pub(crate) fn lane(&self, lane: usize) -> (i32, Vec<f64>) {
        let used = |cell: &Sums| cell[lane] > 0.0;
        match (self.cells.iter().position(used), self.cells.iter().rposition(used)) {
            (Some(low), Some(high)) => (
                self.first + low as i32,
                self.cells[low..=high].iter().map(|cell| cell[lane]).collect(),
            ),
            _ => (0, vec![]),
        }
    }
}

/// Shares each lane's `weight` times `share` between the two cells around its depth.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2+fma"))]
pub(crate) fn deposit(
    into: &mut Histogram,
    depth_mm: &Lanes,
    weight: f64,
    share: &Sums,
    per_octave: f32,
) {
    // As in `exp2`: the low bits of the sum are the nearest whole number.
    const ROUND: f32 = 12_582_912.0;
    let weights = lanes(|i| weight * share[i]);
    let charred = lanes(|i| if depth_mm[i] >= SHALLOWEST_MM { weights[i] } else { 0.0 });
    let moment = lanes(|i| weights[i] * f64::from(depth_mm[i]));
    into.weight = lanes(|i| into.weight[i] + weights[i]);
    into.uncharred = lanes(|i| into.uncharred[i] + (weights[i] - charred[i]));
    into.depth = lanes(|i| into.depth[i] + moment[i]);
    into.square = lanes(|i| moment[i].mul_add(f64::from(depth_mm[i]), into.square[i]));
    let place = lanes(|i| log2(depth_mm[i].clamp(SHALLOWEST_MM, DEEPEST_MM)) * per_octave);
    let floor = lanes(|i| place[i].floor());
    let cell =
        lanes(|i| ((floor[i] + ROUND).to_bits() as i32).wrapping_sub(ROUND.to_bits() as i32));
    let upper = lanes(|i| charred[i] * f64::from(place[i] - floor[i]));
    let lower = lanes(|i| charred[i] - upper[i]);
    let low = cell.iter().fold(i32::MAX, |low, &cell| low.min(cell));
    let high = cell.iter().fold(i32::MIN, |high, &cell| high.max(cell)) + 1;
    if low < into.first || high - into.first >= into.cells.len() as i32 {
        into.cover(low, high);
    }
    let (first, cells) = (into.first, &mut into.cells[..]);
    for i in 0..LANES {
        let row = (cell[i] - first) as usize;
        cells[row + 1][i] += upper[i];
        cells[row][i] += lower[i];
    }
}
