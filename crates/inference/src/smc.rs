//! Tempered sequential Monte Carlo (Del Moral, Doucet and Jasra 2006) from a standard normal prior.
//!
//! The likelihood is raised to a power that grows from 0 to 1, each time by as much as keeps half
//! the effective sample. Between powers, Metropolis steps spread the resampled particles again.

use charfront_stats::root::bisect;
use charfront_stats::{Random, Stream, effective_count, normal};
use nalgebra::{DMatrix, DVector};

use crate::chart::Chart;

type Point = DVector<f64>;
/// The log likelihood of each point; minus infinity where it is impossible.
pub(crate) type LogLikelihood<'a> = &'a dyn Fn(&[Point]) -> Vec<f64>;

const MOST_STAGES: usize = 200;
const MOST_MOVES: usize = 60;

pub(crate) struct Particles {
    pub(crate) points: Vec<Point>,
    log_likelihoods: Vec<f64>,
    pub(crate) stages: usize,
    /// Of the last stage's proposals.
    pub(crate) acceptance: f64,
    /// The last stage's effective sample size, after its moves.
    pub(crate) effective_size: f64,
}

/// Gives nothing if no point of the prior can have produced the data.
pub(crate) fn sample(
    charts: &[Chart],
    count: usize,
    likelihood: LogLikelihood,
    stream: Stream,
) -> Option<Particles> {
    let dimension = charts.len();
    let score = |i: usize, axis: usize| normal::quantile(stream.numbered(axis).uniform(i));
    let points: Vec<Point> =
        (0..count).map(|i| Point::from_fn(dimension, |axis, _| score(i, axis))).collect();
    let log_likelihoods = likelihood(&points);
    let mut particles =
        Particles { points, log_likelihoods, stages: 0, acceptance: 0.0, effective_size: 0.0 };
    let (random, mut power, mut stride) = (&mut stream.named("moves").random(), 0.0, 0.8);
    while power < 1.0 {
        let best = particles.log_likelihoods.iter().fold(f64::NEG_INFINITY, |best, &l| l.max(best));
        if !best.is_finite() || particles.stages == MOST_STAGES {
            return None;
        }
        let weights = |step: f64| -> Vec<f64> {
            particles.log_likelihoods.iter().map(|l| (step * (l - best)).exp()).collect()
        };
        let possible = particles.log_likelihoods.iter().filter(|l| l.is_finite()).count() as f64;
        let shortfall = |step: f64| 0.5 * possible - effective_count(weights(step).iter().copied());
        let last = shortfall(1.0 - power) <= 0.0;
        let step = if last { 1.0 - power } else { bisect(1e-300, 1.0 - power, shortfall) };
        let weights = weights(step);
        let chosen = random.resample(&weights, count);
        power = if last { 1.0 } else { power + step };
        particles.points = chosen.iter().map(|&i| particles.points[i].clone()).collect();
        particles.log_likelihoods = chosen.iter().map(|&i| particles.log_likelihoods[i]).collect();
        let memory = particles.spread(
            charts,
            (power, if last { 0.1 } else { 0.5 }),
            &mut stride,
            likelihood,
            random,
        );
        // Copies of one ancestor are as alike as the square of their memory of it.
        let copies = count as f64 / effective_count(weights.iter().copied());
        particles.effective_size =
            count as f64 / (1.0 + copies * memory * memory) * (1.0 - memory * memory);
        particles.stages += 1;
    }
    // Resampling left relatives side by side, and callers take the first so many.
    random.shuffle(&mut particles.points);
    Some(particles)
}

impl Particles {
    /// Autoregressive proposals about a normal fit of the particles, until no coordinate is
    /// correlated with its start by more than `forgotten`. Returns the largest correlation left.
    fn spread(
        &mut self,
        charts: &[Chart],
        (power, forgotten): (f64, f64),
        stride: &mut f64,
        likelihood: LogLikelihood,
        random: &mut Random,
    ) -> f64 {
        let (count, dimension) = (self.points.len() as f64, charts.len());
        let placed =
            |point: &Point| point.map_with_location(|axis, _, score| charts[axis].place(score));
        let places: Vec<Point> = self.points.iter().map(placed).collect();
        let mean: Point = places.iter().sum::<Point>() / count;
        let mut covariance = DMatrix::identity(dimension, dimension) * 1e-14;
        for place in &places {
            let away = place - &mean;
            covariance.ger(1.0 / count, &away, &away, 1.0);
        }
        let Some(lower) = covariance.cholesky().map(|factored| factored.unpack()) else {
            return 1.0;
        };
        let whitened = |place: &Point| {
            lower.solve_lower_triangular(&(place - &mean)).unwrap_or_else(|| place.clone())
        };
        // The scores of a whitened place, and the prior's log density there over the fit's.
        let scored = |white: &Point| {
            let (mut point, mut ratio) = (&mean + &lower * white, 0.5 * white.norm_squared());
            for (x, chart) in point.iter_mut().zip(charts) {
                let (score, density) = chart.score(*x);
                (*x, ratio) = (score, ratio + density);
            }
            (point, ratio)
        };
        let start: Vec<Point> = places.iter().map(whitened).collect();
        let mut ratios: Vec<f64> = start.iter().map(|white| scored(white).1).collect();
        let (mut white, mut memory) = (start.clone(), 1.0);
        for _ in 0..MOST_MOVES {
            let proposal = |from: &Point| {
                let own = (*stride * (0.4 + 1.2 * random.uniform())).min(1.0);
                from.map(|x| (1.0 - own * own).sqrt() * x + own * random.normal())
            };
            let trial_white: Vec<Point> = white.iter().map(proposal).collect();
            let (trial, trial_ratios): (Vec<Point>, Vec<f64>) =
                trial_white.iter().map(scored).unzip();
            let mut accepted = 0.0;
            for (i, log_likelihood) in likelihood(&trial).into_iter().enumerate() {
                let gain = power * (log_likelihood - self.log_likelihoods[i]) + trial_ratios[i]
                    - ratios[i];
                if random.uniform().ln() < gain {
                    self.points[i].copy_from(&trial[i]);
                    white[i].copy_from(&trial_white[i]);
                    (self.log_likelihoods[i], ratios[i]) = (log_likelihood, trial_ratios[i]);
                    accepted += 1.0 / count;
                }
            }
            self.acceptance = accepted;
            *stride = (*stride * f64::exp(2.0 * (accepted - 0.3))).clamp(0.01, 2.5);
            let kept = |axis: usize| {
                start.iter().zip(&white).map(|(a, b)| a[axis] * b[axis]).sum::<f64>() / count
            };
            memory = (0..dimension).map(kept).fold(0.0, f64::max).min(1.0);
            if memory < forgotten {
                break;
            }
        }
        memory
    }
}
