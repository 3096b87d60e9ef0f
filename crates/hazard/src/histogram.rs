//! Histograms of ln demand for a block of draws, before their spread.

use multiversion::multiversion;

use crate::spread::Cells;
use crate::unshown::{LaneMask, has_lane};
use crate::{Cause, Marks, Reading, Unshown};
use charfront_fire::TestedRange;
use charfront_lanes::{LANES, Lanes, ROUND, lanes, log2};

/// Demands under this count as none, and over this as this.
pub(crate) const LEAST: f32 = 0.01;
pub(crate) const MOST: f32 = 1e5;

type LaneSums = [f64; LANES];

/// It grows to hold whatever is added.
#[derive(Clone, Default)]
pub(crate) struct Histogram {
    first: i32,
    /// The number of cells in each lane.
    width: usize,
    /// Lane by lane, so that the two cells which share a demand are neighbours. Single precision
    /// keeps them in the fastest cache; only their proportions are used.
    cells: Vec<f32>,
    /// The weight with harm and without, and the weight times the demand and its square.
    pub(crate) harmed: LaneSums,
    pub(crate) unharmed: LaneSums,
    /// The weight that fails whatever the member. It is in the moments, and in no cell.
    pub(crate) failing: LaneSums,
    pub(crate) demand: LaneSums,
    pub(crate) square: LaneSums,
    /// The weight of each [`Cause`]; empty until one has held.
    unshown: Vec<LaneSums>,
}

/// One row of demands, on its way into a histogram.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Deposit {
    pub(crate) row: usize,
    pub(crate) reading: Reading,
    /// Only the lanes that believe in this rival get it.
    pub(crate) rival: Option<u32>,
}

/// The demands of some fires for one block of draws, a row for each moment.
pub(crate) struct DemandRows<'a> {
    pub(crate) demands: &'a [Lanes],
    /// Empty if no row has any.
    pub(crate) marks: &'a [Marks],
    /// The rival fire model that each draw believes in.
    pub(crate) rivals: &'a [u32; LANES],
    pub(crate) tested_range: Option<TestedRange>,
}

impl DemandRows<'_> {
    /// Between two moments, those of the later one.
    #[inline(always)]
    pub(crate) fn marks_of(&self, row: usize, reading: &Reading) -> Marks {
        self.marks.get(row + usize::from(reading.onward > 0.0)).copied().unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn demands_of(&self, row: usize, reading: &Reading) -> Lanes {
        let here = &self.demands[row];
        if reading.onward > 0.0 {
            let next = &self.demands[row + 1];
            return lanes(|i| reading.onward.mul_add(next[i] - here[i], here[i]));
        }
        *here
    }
}

impl Histogram {
    pub(crate) fn unshown(&self, lane: usize) -> Unshown {
        let mut unshown = Unshown::default();
        for (cause, sums) in Cause::ALL.into_iter().zip(&self.unshown) {
            unshown[cause] = sums[lane] as f32;
        }
        unshown
    }

    /// Adds `weight` to a cause, in those lanes of `mask` that are `standing`.
    #[inline(always)]
    fn add_unshown(&mut self, cause: Cause, mask: LaneMask, standing: &Lanes, weight: f64) {
        self.unshown.resize(Cause::ALL.len(), [0.0; LANES]);
        let sums = &mut self.unshown[cause.place()];
        for (lane, sum) in sums.iter_mut().enumerate() {
            *sum += if has_lane(mask, lane) { f64::from(standing[lane]) * weight } else { 0.0 };
        }
    }

    /// Makes room for the cells from `low` to `high`, and for `spare` more where it has to grow.
    fn cover(&mut self, low: i32, high: i32, spare: i32) {
        let end = self.first + self.width as i32;
        let is_empty = self.cells.is_empty();
        let first = if is_empty || low < self.first { low - spare } else { self.first };
        let last = if is_empty || high >= end { high + spare } else { end - 1 };
        let width = (last - first + 1) as usize;
        if width == self.width {
            return;
        }
        let mut cells = vec![0.0; LANES * width];
        if !is_empty {
            let shift = (self.first - first) as usize;
            for (new, old) in cells.chunks_mut(width).zip(self.cells.chunks(self.width)) {
                new[shift..][..old.len()].copy_from_slice(old);
            }
        }
        self.cells = cells;
        self.first = first;
        self.width = width;
    }

    /// Makes room for these cells, and the one after each.
    #[cold]
    #[inline(never)]
    fn cover_all(&mut self, cells: &[i32; LANES]) {
        const SPARE: i32 = 12;
        let (low, high) = cells
            .iter()
            .fold((i32::MAX, i32::MIN), |(low, high), &cell| (low.min(cell), high.max(cell)));
        self.cover(low, high + 1, SPARE);
    }

    pub(crate) fn absorb(&mut self, other: &Self) {
        let add = |to: &mut LaneSums, from: &LaneSums| *to = lanes(|i| to[i] + from[i]);
        add(&mut self.harmed, &other.harmed);
        add(&mut self.unharmed, &other.unharmed);
        add(&mut self.failing, &other.failing);
        add(&mut self.demand, &other.demand);
        add(&mut self.square, &other.square);
        self.unshown.resize(self.unshown.len().max(other.unshown.len()), [0.0; LANES]);
        self.unshown.iter_mut().zip(&other.unshown).for_each(|(to, from)| add(to, from));
        if other.cells.is_empty() {
            return;
        }
        self.cover(other.first, other.first + other.width as i32 - 1, 0);
        let shift = (other.first - self.first) as usize;
        for (kept, added) in self.cells.chunks_mut(self.width).zip(other.cells.chunks(other.width))
        {
            kept[shift..].iter_mut().zip(added).for_each(|(kept, added)| *kept += added);
        }
    }

    /// The cells of one lane, without the empty ones at either end.
    pub(crate) fn lane(&self, lane: usize) -> Cells {
        let all = &self.cells[lane * self.width..][..self.width];
        let used = |cell: &f32| *cell > 0.0;
        let Some((low, high)) = all.iter().position(used).zip(all.iter().rposition(used)) else {
            return Cells::default();
        };
        let mut cells: Vec<f64> = all[low..=high].iter().map(|&cell| f64::from(cell)).collect();
        let scale = self.harmed[lane] / cells.iter().sum::<f64>();
        cells.iter_mut().for_each(|cell| *cell *= scale);
        Cells { first: self.first + low as i32, probabilities: cells }
    }
}

/// Shares each deposit's weight between the two cells around each lane's demand.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2+fma"))]
pub(crate) fn deposit(
    into: &mut Histogram,
    deposits: &[Deposit],
    rows: &DemandRows,
    per_octave: f32,
) {
    let mut harmed = into.harmed;
    let mut unharmed = into.unharmed;
    let mut demand = into.demand;
    let mut square = into.square;
    for Deposit { row, reading, rival } in deposits {
        let weight = reading.weight;
        let demands = rows.demands_of(*row, reading);
        let believed = rival.unwrap_or(0);
        let is_shared = rival.is_none();
        let mut seen =
            lanes(|i| if is_shared | (rows.rivals[i] == believed) { 1.0f32 } else { 0.0 });
        let marks = rows.marks_of(*row, reading);
        let failed = reading.failed_lanes(marks);
        if failed != 0 {
            for i in 0..LANES {
                let failing = if has_lane(failed, i) { seen[i] } else { 0.0 };
                let weight = f64::from(failing) * weight;
                let value = f64::from(demands[i]);
                into.failing[i] += weight;
                demand[i] += weight * value;
                square[i] += weight * value * value;
                seen[i] -= failing;
            }
            if failed == LaneMask::MAX {
                continue;
            }
        }
        marks.each_cause(reading.ending, rows.tested_range, |cause, mask| {
            into.add_unshown(cause, mask, &seen, weight);
        });
        let counted = lanes(|i| if demands[i] >= LEAST { seen[i] } else { 0.0 });
        for i in 0..LANES {
            let seen = f64::from(seen[i]);
            let counted = f64::from(counted[i]);
            let value = f64::from(demands[i]);
            harmed[i] = counted.mul_add(weight, harmed[i]);
            unharmed[i] = (seen - counted).mul_add(weight, unharmed[i]);
            demand[i] = (seen * value).mul_add(weight, demand[i]);
            square[i] = (seen * value * value).mul_add(weight, square[i]);
        }
        let place = lanes(|i| log2(demands[i].clamp(LEAST, MOST)) * per_octave);
        let floor = lanes(|i| place[i].floor());
        let cell = lanes(|i| (floor[i] + ROUND).to_bits().wrapping_sub(ROUND.to_bits()) as i32);
        let upper = lanes(|i| counted[i] * weight as f32 * (place[i] - floor[i]));
        let lower = lanes(|i| counted[i] * weight as f32 - upper[i]);
        // Negative for a cell under the first, or without one after it.
        let first = into.first;
        let last = into.first + into.width as i32 - 2;
        let room = lanes(|i| (cell[i] - first) | (last - cell[i]));
        if room.iter().fold(0, |any, room| any | room) < 0 {
            into.cover_all(&cell);
        }
        let index = lanes(|i| (cell[i] - into.first) as u32 + i as u32 * into.width as u32);
        scatter(&mut into.cells, &index, &lanes(|i| [lower[i], upper[i]]));
    }
    into.harmed = harmed;
    into.unharmed = unharmed;
    into.demand = demand;
    into.square = square;
}

/// Kept out of line: inlined, it makes the compiler take the vectors before it apart.
#[inline(never)]
fn scatter(cells: &mut [f32], index: &[u32; LANES], shares: &[[f32; 2]; LANES]) {
    for (&index, [lower, upper]) in index.iter().zip(shares) {
        let pair = &mut cells[index as usize..index as usize + 2];
        pair[0] += lower;
        pair[1] += upper;
    }
}

/// The sum of the demands, and of their squares.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2+fma"))]
pub(crate) fn sums_of(demands: &[f32]) -> (f64, f64) {
    let mut sums: LaneSums = [0.0; LANES];
    let mut squares: LaneSums = [0.0; LANES];
    for block in demands.chunks(LANES) {
        for (i, &demand) in block.iter().enumerate() {
            sums[i] += f64::from(demand);
            squares[i] += f64::from(demand) * f64::from(demand);
        }
    }
    (sums.iter().sum(), squares.iter().sum())
}

/// Shares `weight` for each demand between the two cells around it, as [`deposit`] does for lanes.
/// Returns how many are too small to count.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2+fma"))]
pub(crate) fn place_all(into: &mut Cells, demands: &[f32], weight: f64, per_octave: f32) -> usize {
    let mut places = demands.to_vec();
    if places.iter().filter(|&&demand| demand >= LEAST).count() < places.len() {
        places.retain(|&demand| demand >= LEAST);
    }
    let mut cells = vec![0; places.len()];
    let mut low = i32::MAX;
    let mut high = i32::MIN;
    for (place, cell) in places.iter_mut().zip(&mut cells) {
        let exact = log2(place.min(MOST)) * per_octave;
        *place = exact - exact.floor();
        *cell = (exact.floor() + ROUND).to_bits().wrapping_sub(ROUND.to_bits()) as i32;
        low = low.min(*cell);
        high = high.max(*cell);
    }
    if !places.is_empty() {
        into.cover(low, high + 1);
    }
    for (&fraction, &cell) in places.iter().zip(&cells) {
        let upper = weight * f64::from(fraction);
        let lower_cell = (cell - into.first) as usize;
        into.probabilities[lower_cell] += weight - upper;
        into.probabilities[lower_cell + 1] += upper;
    }
    demands.len() - places.len()
}
