//! Learns from a pilot sample which fires are severe, by measures of the fire alone.
//!
//! A first, wide round shows which inputs matter. Each later round is drawn from components that
//! were fitted to the rounds before it: two for each level of rarity, at the centres of the fires
//! beyond that level. This is the cross-entropy method, for several levels at once, since the
//! member, and so the level that will matter, is not known. Nor is it known which measure of a
//! fire the member feels, so each measure has its components.

use charfront_stats::weighted::Moments;
use charfront_stats::{Random, Stream, mean, variance};

use crate::{Component, Proposal};

const ROUNDS: usize = 4;
/// The shares of all fires that are more severe than each level.
const LEVELS: [f64; 7] = [3e-2, 3e-3, 3e-4, 3e-5, 3e-6, 3e-7, 1e-8];
/// The sd of the first round, and of two components that guard against what the pilot has missed.
const WIDE_SD: f64 = 2.2;
/// An input that explains less of the variance of a measure is drawn plainly.
const LEAST_SHARE: f64 = 0.005;
const MOST_INPUTS: usize = 6;
/// The fewest fires that a level's components rest on.
const FEWEST_FIRES: usize = 12;
const FEWEST_FOR_A_PARABOLA: usize = 3;

/// One fire of the pilot.
struct PilotFire {
    /// For the inputs that matter.
    scores: Vec<f64>,
    measures: Vec<f64>,
}

/// The places of the inputs that matter, by fitting a parabola in each to the logarithm of the
/// measure, one after another until the fits settle.
fn influential(points: &[Vec<f64>], values: &[f64]) -> Vec<usize> {
    let mut rest: Vec<f64> = values.iter().map(|value| value.ln_1p()).collect();
    let total = variance(&rest);
    if total < 1e-12 {
        return Vec::new();
    }
    let count = points[0].len();
    let mut effects = vec![vec![0.0; points.len()]; count];
    for _ in 0..8 {
        for (place, effect) in effects.iter_mut().enumerate() {
            for power in [1, 2] {
                let term: Vec<f64> = points.iter().map(|point| point[place].powi(power)).collect();
                let centre = mean(&term);
                let product: f64 = term.iter().zip(&rest).map(|(x, y)| (x - centre) * y).sum();
                let slope = product / (variance(&term) * (term.len() - 1) as f64);
                for ((x, rest), effect) in term.iter().zip(&mut rest).zip(effect.iter_mut()) {
                    *rest -= slope * (x - centre);
                    *effect += slope * (x - centre);
                }
            }
        }
    }
    let shares: Vec<f64> = effects.iter().map(|effect| variance(effect) / total).collect();
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_by(|&a, &b| shares[b].total_cmp(&shares[a]));
    let kept = places.iter().filter(|&&place| shares[place] >= LEAST_SHARE).count();
    places.truncate(kept.clamp(1, MOST_INPUTS));
    places.sort_unstable();
    places
}

fn centre(fires: &[(&PilotFire, f64)]) -> Vec<f64> {
    let of_input = |place: usize| {
        Moments::of(fires.iter().map(|(fire, weight)| (fire.scores[place], *weight))).mean
    };
    (0..fires[0].0.scores.len()).map(of_input).collect()
}

fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum()
}

/// Two centres by weighted k-means, so that two different ways to be severe both get one.
fn two_centres(fires: &[(&PilotFire, f64)]) -> [Vec<f64>; 2] {
    let middle = centre(fires);
    let pull =
        |(fire, weight): &&(&PilotFire, f64)| weight * squared_distance(&fire.scores, &middle);
    let farthest = fires.iter().max_by(|a, b| pull(a).total_cmp(&pull(b))).unwrap_or(&fires[0]);
    let mut centres = [farthest.0.scores.clone(), middle.clone()];
    for _ in 0..10 {
        let (first, second): (Vec<_>, Vec<_>) = fires.iter().copied().partition(|(fire, _)| {
            let [to_first, to_second] =
                centres.each_ref().map(|centre| squared_distance(&fire.scores, centre));
            to_first < to_second
        });
        if first.is_empty() || second.is_empty() {
            return [middle.clone(), middle];
        }
        centres = [centre(&first), centre(&second)];
    }
    centres
}

/// The fires that are rarer than `level`, of `fires` with the most severe first.
fn beyond<'a>(fires: &[(&'a PilotFire, f64)], level: f64) -> Vec<(&'a PilotFire, f64)> {
    let fewest = FEWEST_FIRES.min(fires.len().div_ceil(8));
    let mut rarer = 0.0;
    let count = fires.iter().take_while(|(_, weight)| {
        rarer += weight;
        rarer <= level
    });
    let mut beyond = fires[..count.count().max(fewest)].to_vec();
    // No few fires may outweigh the others, or the centres would be mere noise.
    let mut weights: Vec<f64> = beyond.iter().map(|(_, weight)| *weight).collect();
    weights.sort_by(|a, b| b.total_cmp(a));
    let heaviest = weights[fewest - 1];
    beyond.iter_mut().for_each(|(_, weight)| *weight = weight.min(heaviest));
    beyond
}

/// `used` has every component that was drawn from, with its number of fires.
fn fitted(tried: &[PilotFire], used: &[(Component, usize)], measures: &[usize]) -> Vec<Component> {
    let weight = |fire: &PilotFire| {
        let density = |(component, count): &(Component, usize)| {
            *count as f64 * component.density_ratio(&fire.scores)
        };
        1.0 / used.iter().map(density).sum::<f64>()
    };
    let mut fires: Vec<(&PilotFire, f64)> = tried.iter().map(|fire| (fire, weight(fire))).collect();
    let mut components = Vec::new();
    for &measure in measures {
        // Of fires with equal measures, the rarer counts as the more severe.
        fires.sort_by(|(a, of_a), (b, of_b)| {
            b.measures[measure].total_cmp(&a.measures[measure]).then(of_a.total_cmp(of_b))
        });
        for level in LEVELS {
            let centres = two_centres(&beyond(&fires, level));
            components.extend(centres.map(|shifts| Component { shifts, sd: 1.0 }));
        }
    }
    let wide = Component { shifts: vec![0.0; tried[0].scores.len()], sd: WIDE_SD };
    components.extend(vec![wide; 2 * measures.len()]);
    components
}

/// Scores for all `count` inputs, of which those at `places` come from `component`.
fn draw(count: usize, places: &[usize], component: &Component, random: &mut Random) -> Vec<f64> {
    let mut scores: Vec<f64> = (0..count).map(|_| random.normal()).collect();
    for (&place, shift) in places.iter().zip(&component.shifts) {
        scores[place] = (shift + component.sd * scores[place]).clamp(-8.0, 8.0);
    }
    scores
}

/// Solves at most `budget` fires. `measured` gives a fire's measures for sets of scores of the
/// `inputs`, or none where that is no fire. Such a set only goes unused here: the sample itself
/// counts it.
pub fn learn_proposal<E>(
    inputs: &[String],
    budget: usize,
    stream: Stream,
    mut measured: impl FnMut(&[Vec<f64>]) -> Result<Vec<Option<Vec<f64>>>, E>,
) -> Result<Proposal, E> {
    let size = budget / ROUNDS;
    if inputs.is_empty() || size < 4 {
        return Ok(Proposal::default());
    }
    let random = &mut stream.random();
    let mut solve = |points: Vec<Vec<f64>>| -> Result<(Vec<_>, Vec<_>), E> {
        let found = measured(&points)?;
        Ok(points.into_iter().zip(found).filter_map(|(point, found)| Some((point, found?))).unzip())
    };
    let all: Vec<usize> = (0..inputs.len()).collect();
    let wide = |count: usize| Component { shifts: vec![0.0; count], sd: WIDE_SD };
    let first = (0..size).map(|_| draw(all.len(), &all, &wide(all.len()), random)).collect();
    let (mut points, mut found) = solve(first)?;
    let mut places: Vec<usize> = Vec::new();
    let mut measures = Vec::new();
    let measure_count = if found.len() < FEWEST_FOR_A_PARABOLA { 0 } else { found[0].len() };
    for measure in 0..measure_count {
        let values: Vec<f64> = found.iter().map(|measures| measures[measure]).collect();
        let matter = influential(&points, &values);
        measures.extend((!matter.is_empty()).then_some(measure));
        places.extend(matter);
    }
    places.sort_unstable();
    places.dedup();
    if places.is_empty() {
        return Ok(Proposal::default());
    }
    let mut used = vec![(wide(places.len()), size)];
    let mut tried = Vec::new();
    for round in 1.. {
        for (point, measures) in points.iter().zip(found) {
            tried.push(PilotFire {
                scores: places.iter().map(|&place| point[place]).collect(),
                measures,
            });
        }
        if round == ROUNDS {
            break;
        }
        let components = fitted(&tried, &used, &measures);
        let mut next = Vec::new();
        for (number, component) in components.iter().enumerate() {
            let count = size * (number + 1) / components.len() - size * number / components.len();
            next.extend((0..count).map(|_| draw(all.len(), &places, component, random)));
            used.push((component.clone(), count));
        }
        (points, found) = solve(next)?;
    }
    Ok(Proposal {
        inputs: places.iter().map(|&place| inputs[place].clone()).collect(),
        components: fitted(&tried, &used, &measures),
    })
}
