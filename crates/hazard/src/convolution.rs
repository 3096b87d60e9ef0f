//! Hazard × fragility: P(F) = Σ P(F | d) P(d), over the cells of the demand d.

use charfront_stats::Warning;
use charfront_stats::root::interpolate;
use charfront_stats::text::short;
use charfront_structure::{Fit, FragilityCurve};

use crate::{Demand, DemandDistribution, DemandPool};

/// The fragility that estimates use.
#[derive(Debug, Clone)]
pub struct Fragilities {
    /// Over all the member's uncertainty.
    pub computed: FragilityCurve,
    /// What takes its place, if the study asks for a fit.
    pub fit: Option<Fit>,
    /// A curve for each draw of the member's epistemic variables. Later draws reuse them in turn.
    pub family: Vec<FragilityCurve>,
}

impl Fragilities {
    /// Over all the member's uncertainty.
    pub fn at(&self, demand: f64) -> f64 {
        self.fit.map_or_else(|| self.computed.at(demand), |fit| fit.at(demand))
    }

    pub fn convolution(&self) -> Convolution<'_> {
        Convolution {
            fragilities: self,
            member: None,
            ratio: 1.0,
            origin: 1.0,
            first: 0,
            means: Vec::new(),
        }
    }

    /// The standard error that the curve's own gives the failure probability. The errors of
    /// neighbouring demands are nearly the same, so they add up.
    pub fn standard_error(&self, hazard: &DemandPool) -> f64 {
        hazard.mean_of(|demand| self.computed.standard_error_at(demand))
    }

    /// About a fitted curve, one that ends before the member has failed, or a user's that is
    /// coarse.
    pub fn warnings(&self, hazard: &DemandPool, demand: &Demand, is_users: bool) -> Vec<Warning> {
        let curve = &self.computed;
        let computed = hazard.mean_of(|at| curve.at(at));
        let mut warnings = Vec::new();
        if let Some(fit) = self.fit {
            let fitted = hazard.mean_of(|at| fit.at(at));
            let how = match fitted / computed {
                ratio if ratio.is_nan() => "the same".into(),
                ratio if ratio < 1.0 => format!("{} times too low", short(1.0 / ratio)),
                ratio => format!("{} times too high", short(ratio)),
            };
            let text = format!(
                "The study uses a fitted fragility. Where the hazard lies it gives {}, and the \
                 computed curve {}: {how}.",
                short(fitted),
                short(computed)
            );
            warnings.push(Warning::new("fitted-fragility", text));
        }
        let end = curve.demand[curve.demand.len() - 1];
        let last = curve.probability[curve.probability.len() - 1];
        let beyond = hazard.mean_of(|at| if at > end { 1.0 - last } else { 0.0 });
        if beyond > 0.01 * computed {
            let further = demand.words.more;
            let text = format!(
                "The fragility ends at {} {} with a probability of {}. {further} counts as \
                 failure, which adds {}.",
                short(end),
                demand.unit(),
                short(last),
                short(beyond)
            );
            warnings.push(Warning::new("short-fragility", text));
        }
        let straight = hazard.mean_of(|at| {
            if at > end { 1.0 } else { interpolate(&curve.demand, &curve.probability, at) }
        });
        if is_users && straight > 1.15 * computed {
            let text = format!(
                "The rows of the fragility are far apart where the hazard lies. Between them its \
                 logarithm is interpolated, which gives {} and tends to be low; straight lines \
                 give {}. Add rows.",
                short(computed),
                short(straight)
            );
            warnings.push(Warning::new("coarse-fragility", text));
        }
        warnings
    }

    /// The demand at which a curve first lies clearly under what it has reached before, or has
    /// two values. Noise in a sampled curve is let through, however close its rows are.
    pub fn first_fall(curve: &FragilityCurve) -> Option<f64> {
        let mut highest = 0.0f64;
        for (row, &probability) in curve.probability.iter().enumerate() {
            let is_repeated = row > 0 && curve.demand[row] == curve.demand[row - 1];
            if is_repeated || probability < 0.8 * highest - 0.02 {
                return Some(curve.demand[row]);
            }
            highest = highest.max(probability);
        }
        // A slow fall is no noise either.
        let last = curve.probability.len() - 1;
        let ends_lower = curve.probability[last] < curve.probability[0];
        ends_lower.then_some(curve.demand[last])
    }
}

/// Multiplies distributions by a curve's mean over each cell, remembering the cells it has met.
#[derive(Debug)]
pub struct Convolution<'a> {
    fragilities: &'a Fragilities,
    /// The curve of the family that `means` belong to.
    member: Option<usize>,
    /// Cell i has its centre at `origin` times `ratio` to the power i.
    ratio: f64,
    origin: f64,
    first: i64,
    means: Vec<f64>,
}

impl Convolution<'_> {
    fn at(&self, demand: f64) -> f64 {
        match self.member {
            Some(member) => self.fragilities.family[member].at(demand),
            None => self.fragilities.at(demand),
        }
    }

    fn cell_mean(&self, cell: i64) -> f64 {
        let at = |share: f64| self.at(self.origin * self.ratio.powf(cell as f64 + share - 0.5));
        let low = at(0.0);
        let high = at(1.0);
        if low == high {
            return low;
        }
        let is_steep = high > 2.0 * low + 1e-30;
        let pieces: u8 = if is_steep { 32 } else { 2 };
        let middles = (0..pieces).map(|i| at((f64::from(i) + 0.5) / f64::from(pieces)));
        middles.sum::<f64>() / f64::from(pieces)
    }

    /// For the member of one prior draw, or over all of them.
    /// Test: `lognormal_demand_and_capacity_give_the_closed_form`.
    pub fn failure(&mut self, hazard: &DemandDistribution, prior_draw: Option<usize>) -> f64 {
        let member = prior_draw.and_then(|draw| draw.checked_rem(self.fragilities.family.len()));
        if member != self.member {
            self.member = member;
            self.ratio = 1.0;
        }
        let harmed = if hazard.ratio == 1.0 {
            hazard.cells().map(|(demand, p)| p * self.at(demand)).sum()
        } else {
            self.over_cells(hazard)
        };
        let failed = hazard.unsolved + hazard.unharmed * self.at(0.0) + harmed;
        // Cells are stored in single precision, and certainty must come out as exactly 1.
        if failed > 1.0 - 2e-7 { 1.0 } else { failed }
    }

    fn over_cells(&mut self, hazard: &DemandDistribution) -> f64 {
        let place = (hazard.first / self.origin).ln() / hazard.ratio.ln();
        let mut start = place.round() as i64;
        if hazard.ratio != self.ratio || (place - place.round()).abs() > 1e-3 {
            self.ratio = hazard.ratio;
            self.origin = hazard.first;
            self.first = 0;
            self.means.clear();
            start = 0;
        }
        let before: Vec<f64> = (start..self.first).map(|cell| self.cell_mean(cell)).collect();
        self.means.splice(..0, before);
        self.first = self.first.min(start);
        let end = start + hazard.probabilities.len() as i64;
        for cell in self.first + self.means.len() as i64..end {
            self.means.push(self.cell_mean(cell));
        }
        let means = &self.means[(start - self.first) as usize..];
        // Four sums, so that no addition waits for the one before.
        let mut sums = [0.0; 4];
        for (probabilities, means) in hazard.probabilities.chunks(4).zip(means.chunks(4)) {
            for ((sum, &probability), mean) in sums.iter_mut().zip(probabilities).zip(means) {
                *sum += f64::from(probability) * mean;
            }
        }
        sums.iter().sum()
    }
}
