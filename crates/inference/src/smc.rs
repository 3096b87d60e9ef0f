//! Draws from the posterior by tempered sequential Monte Carlo (Del Moral, Doucet and Jasra 2006).
//!
//! A *particle* is one set of values for the parameters, each as its standard normal score. The
//! particles start as a sample of the prior. Weighting them by the whole likelihood at once would
//! leave all the weight on a few, so it is brought in by stages. In each stage:
//!
//! 1. The likelihood's *power* is raised, on its way from 0 to 1, by as much as leaves half of the
//!    sample effective.
//! 2. The particles are resampled by their new weights, which copies the likely ones.
//! 3. Metropolis moves spread those copies out again, without changing their distribution.

use charfront_stats::root::bisect;
use charfront_stats::{Random, Stream, effective_count, normal};
use nalgebra::{DMatrix, DVector};

use crate::score_map::ScoreMap;

type Particle = DVector<f64>;
/// The log likelihood of each point; minus infinity where it is impossible.
pub(crate) type LogLikelihood<'a> = &'a dyn Fn(&[Particle]) -> Vec<f64>;

const MOST_STAGES: usize = 200;
const MOST_MOVES: usize = 60;
/// The share of the particles that a stage leaves effective.
const EFFECTIVE_SHARE: f64 = 0.5;
/// Moves go on until the particles are correlated with their start by less than this.
const CORRELATION_BETWEEN_STAGES: f64 = 0.5;
const CORRELATION_AT_THE_END: f64 = 0.1;
/// The length of a move, where 1 or more is a fresh draw, is tuned to this share of acceptances.
const WANTED_ACCEPTANCE: f64 = 0.3;
const FIRST_MOVE_LENGTH: f64 = 0.8;

pub(crate) struct Particles {
    pub(crate) points: Vec<Particle>,
    log_likelihoods: Vec<f64>,
    /// Of the likelihood, in the distribution that they are a sample of.
    power: f64,
    move_length: f64,
    pub(crate) stages: usize,
    /// Of the last stage's proposals.
    pub(crate) acceptance: f64,
    /// The last stage's effective sample size, after its moves.
    pub(crate) effective_size: f64,
}

/// Gives nothing if no point of the prior can have produced the data.
pub(crate) fn sample(
    maps: &[ScoreMap],
    count: usize,
    likelihood: LogLikelihood,
    stream: Stream,
) -> Option<Particles> {
    let mut particles = Particles::of_prior(maps.len(), count, likelihood, stream);
    let random = &mut stream.named("moves").random();
    while particles.power < 1.0 {
        if particles.stages == MOST_STAGES {
            return None;
        }
        let weights = particles.raise_power()?;
        particles.resample(&weights, random);
        let correlation = particles.spread(maps, likelihood, random);
        // Two copies of one particle are as alike as the square of their correlation with it.
        let likeness = correlation * correlation;
        let copies = count as f64 / effective_count(weights.iter().copied());
        particles.effective_size = count as f64 / (1.0 + copies * likeness) * (1.0 - likeness);
        particles.stages += 1;
    }
    // Resampling left copies side by side, and callers take the first so many.
    random.shuffle(&mut particles.points);
    Some(particles)
}

impl Particles {
    fn of_prior(dimension: usize, count: usize, likelihood: LogLikelihood, stream: Stream) -> Self {
        let score = |i: usize, axis: usize| normal::quantile(stream.numbered(axis).uniform(i));
        let points: Vec<Particle> =
            (0..count).map(|i| Particle::from_fn(dimension, |axis, _| score(i, axis))).collect();
        Self {
            log_likelihoods: likelihood(&points),
            points,
            power: 0.0,
            move_length: FIRST_MOVE_LENGTH,
            stages: 0,
            acceptance: 0.0,
            effective_size: 0.0,
        }
    }

    /// Returns the weights that the rise gives the particles, unless all of them are impossible.
    fn raise_power(&mut self) -> Option<Vec<f64>> {
        let logs = &self.log_likelihoods;
        let best = logs.iter().copied().reduce(f64::max).filter(|best| best.is_finite())?;
        let weights = |rise: f64| logs.iter().map(move |log| (rise * (log - best)).exp());
        let possible = logs.iter().filter(|log| log.is_finite()).count() as f64;
        let shortfall = |rise: f64| EFFECTIVE_SHARE * possible - effective_count(weights(rise));
        let mut rise = 1.0 - self.power;
        if shortfall(rise) <= 0.0 {
            self.power = 1.0;
        } else {
            rise = bisect(1e-300, rise, shortfall);
            self.power += rise;
        }
        Some(weights(rise).collect())
    }

    fn resample(&mut self, weights: &[f64], random: &mut Random) {
        let chosen = random.resample(weights, weights.len());
        self.points = chosen.iter().map(|&i| self.points[i].clone()).collect();
        self.log_likelihoods = chosen.iter().map(|&i| self.log_likelihoods[i]).collect();
    }

    /// Moves the particles until they have forgotten where they started. Returns the largest
    /// correlation of a coordinate with its start.
    fn spread(&mut self, maps: &[ScoreMap], likelihood: LogLikelihood, random: &mut Random) -> f64 {
        let enough =
            if self.power < 1.0 { CORRELATION_BETWEEN_STAGES } else { CORRELATION_AT_THE_END };
        let Some((fit, start)) = NormalFit::of(&self.points, maps) else { return 1.0 };
        let count = start.len() as f64;
        let mut current: Vec<Position> = start.iter().map(|at| fit.position(at.clone())).collect();
        let mut correlation = 1.0;
        for _ in 0..MOST_MOVES {
            let propose = |from: &Position| fit.position(moved(from, self.move_length, random));
            let trials: Vec<Position> = current.iter().map(propose).collect();
            self.acceptance = self.accept_some(trials, &mut current, likelihood, random);
            let tuning = f64::exp(2.0 * (self.acceptance - WANTED_ACCEPTANCE));
            self.move_length = (self.move_length * tuning).clamp(0.01, 2.5);
            let along = |axis: usize| {
                let pairs = start.iter().zip(&current);
                pairs.map(|(then, now)| then[axis] * now.standardised[axis]).sum::<f64>() / count
            };
            correlation = (0..maps.len()).map(along).fold(0.0, f64::max).min(1.0);
            if correlation < enough {
                break;
            }
        }
        correlation
    }

    /// The Metropolis rule, for each particle. Returns the share of the trials that it accepts.
    fn accept_some(
        &mut self,
        trials: Vec<Position>,
        current: &mut [Position],
        likelihood: LogLikelihood,
        random: &mut Random,
    ) -> f64 {
        let points: Vec<Particle> = trials.iter().map(|trial| trial.scores.clone()).collect();
        let mut accepted = 0.0;
        for (i, (trial, log_likelihood)) in trials.into_iter().zip(likelihood(&points)).enumerate()
        {
            let log_odds = self.power * (log_likelihood - self.log_likelihoods[i])
                + trial.log_prior_over_fit
                - current[i].log_prior_over_fit;
            if random.uniform().ln() < log_odds {
                self.points[i].copy_from(&trial.scores);
                self.log_likelihoods[i] = log_likelihood;
                current[i] = trial;
                accepted += 1.0 / points.len() as f64;
            }
        }
        accepted
    }
}

/// A mix of the old position and a fresh draw, which leaves a standard normal as it is. The length
/// varies from 0.4 to 1.6 times the mean, so that both narrow and wide parts are explored.
fn moved(from: &Position, mean_length: f64, random: &mut Random) -> Particle {
    let length = (mean_length * (0.4 + 1.2 * random.uniform())).min(1.0);
    from.standardised.map(|x| (1.0 - length * length).sqrt() * x + length * random.normal())
}

/// A normal distribution with the particles' mean and covariance, in the coordinates of the maps.
/// Moves are proposed from it, so they follow the posterior's shape.
struct NormalFit<'a> {
    maps: &'a [ScoreMap],
    mean: Particle,
    /// The lower Cholesky factor of the covariance.
    factor: DMatrix<f64>,
}

/// Where a particle is.
struct Position {
    /// In the coordinates in which the fit is a standard normal.
    standardised: Particle,
    scores: Particle,
    /// A move would keep the fit; this corrects it to keep the prior.
    log_prior_over_fit: f64,
}

impl<'a> NormalFit<'a> {
    /// The fit, and the points in its standardised coordinates. None if they span no volume.
    fn of(points: &[Particle], maps: &'a [ScoreMap]) -> Option<(Self, Vec<Particle>)> {
        const LEAST_VARIANCE: f64 = 1e-14;
        let count = points.len() as f64;
        let placed =
            |point: &Particle| point.map_with_location(|axis, _, score| maps[axis].place(score));
        let places: Vec<Particle> = points.iter().map(placed).collect();
        let mean: Particle = places.iter().sum::<Particle>() / count;
        let deviations: Vec<Particle> = places.iter().map(|place| place - &mean).collect();
        let mut covariance = DMatrix::identity(maps.len(), maps.len()) * LEAST_VARIANCE;
        for deviation in &deviations {
            covariance.ger(1.0 / count, deviation, deviation, 1.0);
        }
        let factor = covariance.cholesky()?.unpack();
        let standardised = deviations.iter().map(|away| factor.solve_lower_triangular(away));
        let standardised = standardised.collect::<Option<_>>()?;
        Some((Self { maps, mean, factor }, standardised))
    }

    fn position(&self, standardised: Particle) -> Position {
        let mut scores = &self.mean + &self.factor * &standardised;
        let mut log_prior_over_fit = 0.5 * standardised.norm_squared();
        for (coordinate, map) in scores.iter_mut().zip(self.maps) {
            let (score, log_density) = map.score(*coordinate);
            *coordinate = score;
            log_prior_over_fit += log_density;
        }
        Position { standardised, scores, log_prior_over_fit }
    }
}
