//! Searches for the regions where a response is low.

use charfront_stats::{Random, sorted};

use crate::Refusal;
use crate::margin::Points;

/// A margin, or a critical depth, at each of some points.
pub(crate) type Response<'a> = &'a (dyn Fn(&Points) -> Result<Vec<f64>, Refusal> + Sync);

/// Points with their responses.
#[derive(Debug, Clone)]
pub(crate) struct Population {
    pub(crate) points: Points,
    pub(crate) values: Vec<f64>,
}

impl Population {
    pub(crate) fn of(points: Points, response: Response) -> Result<Self, Refusal> {
        Ok(Self { values: response(&points)?, points })
    }

    /// From a normal distribution with this `sd` about the origin.
    pub(crate) fn drawn(
        (dimension, count, sd): (usize, usize, f64),
        response: Response,
        random: &mut Random,
    ) -> Result<Self, Refusal> {
        let mut points = Points::new(dimension);
        (0..count).for_each(|_| points.push_normal(sd, random));
        Self::of(points, response)
    }

    /// The first `most` members whose response is under `limit`.
    pub(crate) fn under(&self, limit: f64, most: usize) -> Self {
        let kept = || (0..self.values.len()).filter(|&i| self.values[i] < limit).take(most);
        let points = Points::of(self.points.dimension, kept().map(|i| self.points.get(i)));
        Self { points, values: kept().map(|i| self.values[i]).collect() }
    }

    pub(crate) fn append(&mut self, other: &Self) {
        other.points.iter().for_each(|point| self.points.push(point.iter().copied()));
        self.values.extend(&other.values);
    }

    /// One step of conditional sampling (Papaioannou et al. 2015) for every member: it keeps the
    /// standard normal distribution under `limit`. Tunes `stride` towards 40 % acceptance.
    pub(crate) fn step(
        &mut self,
        limit: f64,
        stride: &mut f64,
        response: Response,
        random: &mut Random,
    ) -> Result<(), Refusal> {
        let mut trial = Points::new(self.points.dimension);
        for point in self.points.iter() {
            // Mixed strides, since regions may differ in size.
            let own = (*stride * (0.5 + random.uniform())).min(1.0);
            let kept = (1.0 - own * own).sqrt();
            trial.push(point.iter().map(|x| kept * x + own * random.normal()));
        }
        let mut accepted = 0.0;
        for (i, value) in
            response(&trial)?.into_iter().enumerate().filter(|(_, value)| *value < limit)
        {
            self.points.set(i, trial.get(i));
            self.values[i] = value;
            accepted += 1.0 / trial.count as f64;
        }
        *stride = (*stride * f64::exp(accepted - 0.4)).clamp(0.005, 1.0);
        Ok(())
    }
}

/// A sample of the standard normal distribution where the response is under `limit`.
pub(crate) struct Level {
    pub(crate) limit: f64,
    pub(crate) probability: f64,
    pub(crate) population: Population,
}

/// Subset simulation (Au and Beck 2001): levels that are each about a tenth as likely as the last,
/// down to a response under `goal`. The last level has that limit only if the goal was reached
/// before the probability fell under `rarest` or the response stopped falling.
pub(crate) fn descend(
    (dimension, count): (usize, usize),
    (goal, rarest): (f64, f64),
    response: Response,
    random: &mut Random,
) -> Result<Vec<Level>, Refusal> {
    let mut population = Population::drawn((dimension, count, 1.0), response, random)?;
    let (mut levels, mut probability, mut stride) = (Vec::new(), 1.0, 0.6);
    while probability > rarest && levels.len() < 100 {
        let limit = sorted(&population.values)[population.values.len() / 10].max(goal);
        let mut chains = population.under(limit, usize::MAX);
        if chains.values.is_empty() {
            break;
        }
        probability *= chains.values.len() as f64 / population.values.len() as f64;
        population = chains.clone();
        while population.values.len() < count
            && (limit > goal || population.values.len() < count / 10)
        {
            chains.step(limit, &mut stride, response, random)?;
            population.append(&chains);
        }
        levels.push(Level { limit, probability, population: population.clone() });
        if limit == goal {
            break;
        }
    }
    Ok(levels)
}

/// Points far from the origin: along each axis, and in all directions at growing distances. They
/// find regions that no slope of the response leads to.
pub(crate) fn scouts(
    (dimension, count): (usize, usize),
    response: Response,
    random: &mut Random,
) -> Result<Vec<Population>, Refusal> {
    let mut axes = Points::new(dimension);
    for reach in [3.0, -3.0, 4.5, -4.5, 6.5, -6.5] {
        for axis in 0..dimension {
            axes.push((0..dimension).map(|i| if i == axis { reach } else { 0.0 }));
        }
    }
    let wide =
        [1.5, 2.0, 3.0].map(|sd| Population::drawn((dimension, count, sd), response, random));
    [Population::of(axes, response)].into_iter().chain(wide).collect()
}

/// Up to `most` points of each group of scouts that are under `limit`, moved by `steps` of
/// conditional sampling towards the likely part of the region that each has found.
pub(crate) fn settled(
    scouts: &[Population],
    limit: f64,
    (most, steps): (usize, usize),
    response: Response,
    random: &mut Random,
) -> Result<Population, Refusal> {
    let (mut found, mut stride) = (scouts[0].under(limit, most), 0.5);
    scouts[1..].iter().for_each(|group| found.append(&group.under(limit, most)));
    for _ in 0..if found.values.is_empty() { 0 } else { steps } {
        found.step(limit, &mut stride, response, random)?;
    }
    Ok(found)
}
