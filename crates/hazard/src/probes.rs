//! Fires beyond the worst of a sample, which are really solved.
//!
//! A smooth trend cannot foresee a board that falls, or a room that flashes over, only in fires
//! rarer than the sample. So the worst scenario is made worse step by step: all its inputs move on
//! along the line from the median to the centre of the most severe tenth.

use std::collections::BTreeMap;

use charfront_stats::normal;
use serde::{Deserialize, Serialize};

use crate::tail::{fitted_count, least_score_of_worst, severity};
use crate::{DemandDistribution, Fire, Gathered, Stratum};

/// How far each probe lies beyond the worst scenario, in normal scores.
pub const PROBE_STEPS: [f64; 14] =
    [0.2, 0.4, 0.6, 0.8, 1.0, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0];
/// The worst scenario is taken as this much less rare than its place on the line says, since other
/// lines may lead to as much harm.
const CAUTION: f64 = 0.2;

/// How hard a fire is on the member. Where the demand is the same, as behind boards that have all
/// held, the companion decides, and then the fire's flux.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
struct Hardness {
    failed: f64,
    demand: f64,
    companion: f32,
    lagged_kw_m2: f64,
}

/// The most severe scenarios of one stratum.
#[derive(Debug)]
pub struct Severe {
    /// Each scenario's number and hardness.
    scenarios: Vec<(usize, Hardness)>,
    pub worst: Fire,
    hardest: Hardness,
    weight: f64,
}

/// Finds the most severe scenarios as the fires stream past.
#[derive(Debug, Default)]
pub struct Ranking(BTreeMap<Stratum, Severe>);

impl Ranking {
    /// By the distribution of the fire alone that has the number `place`.
    pub fn offer(&mut self, stratum: Stratum, gathered: &Gathered, place: usize) {
        let Gathered { fire, history, alone } = gathered;
        let hardness = Hardness {
            failed: alone[place].unsolved,
            demand: severity(&alone[place]),
            companion: history.companion.last().copied().unwrap_or(0.0),
            lagged_kw_m2: if alone[place].mean > 0.0 {
                0.0
            } else {
                fire.exposure.severities(f64::MAX).lagged_kw_m2
            },
        };
        self.add(stratum, fire, hardness);
    }

    /// By a figure of the fire alone.
    pub fn offer_by(&mut self, stratum: Stratum, fire: &Fire, figure: f64) {
        self.add(
            stratum,
            fire,
            Hardness { failed: 0.0, demand: figure, companion: 0.0, lagged_kw_m2: 0.0 },
        );
    }

    fn add(&mut self, stratum: Stratum, fire: &Fire, hardness: Hardness) {
        if fire.label.weight == 0.0 {
            return;
        }
        let severe = self.0.entry(stratum).or_insert_with(|| Severe {
            scenarios: Vec::new(),
            worst: fire.clone(),
            hardest: hardness,
            weight: 0.0,
        });
        severe.scenarios.push((fire.label.scenario, hardness));
        severe.weight += fire.label.weight;
        if hardness > severe.hardest {
            severe.worst = fire.clone();
            severe.hardest = hardness;
        }
    }

    pub fn into_strata(self) -> impl Iterator<Item = (Stratum, Severe)> {
        self.0.into_iter()
    }
}

/// The line of one stratum's probes.
#[derive(Debug)]
pub struct ProbeLine {
    /// The normal score of the worst scenario's rarity.
    pub start: f64,
    /// For each of [`PROBE_STEPS`], the scores of all inputs.
    pub points: Vec<Vec<f64>>,
}

impl Severe {
    /// `scores_of` gives the normal scores of a scenario's inputs. None if nothing varies.
    pub fn line(&mut self, scores_of: impl Fn(usize) -> Vec<f64>) -> Option<ProbeLine> {
        if self.scenarios.iter().all(|(_, hardness)| *hardness == self.hardest) {
            return None;
        }
        self.scenarios
            .sort_by(|(_, a), (_, b)| b.partial_cmp(a).unwrap_or(std::cmp::Ordering::Equal));
        let worst = scores_of(self.worst.label.scenario);
        let mut direction = vec![0.0; worst.len()];
        for &(scenario, _) in &self.scenarios[..fitted_count(self.scenarios.len())] {
            direction.iter_mut().zip(scores_of(scenario)).for_each(|(sum, score)| *sum += score);
        }
        let length = direction.iter().map(|sum| sum * sum).sum::<f64>().sqrt();
        if length < 1e-9 {
            return None;
        }
        direction.iter_mut().for_each(|sum| *sum /= length);
        let on_line: f64 = direction.iter().zip(&worst).map(|(share, score)| share * score).sum();
        let by_count = least_score_of_worst(self.worst.label.weight, self.weight);
        let point = |step: f64| {
            let moved = worst.iter().zip(&direction);
            moved.map(|(score, share)| (score + step * share).clamp(-8.0, 8.0)).collect()
        };
        Some(ProbeLine {
            start: by_count.max(on_line - CAUTION),
            points: PROBE_STEPS.map(point).to_vec(),
        })
    }
}

/// What the probes of one stratum have found. It is stored in the notes of the scenarios' table.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Probed {
    pub fire: usize,
    pub case: Option<usize>,
    /// Whether the fire itself was made worse, and not only the material. A file cannot be.
    pub moves_the_fire: bool,
    /// As in [`ProbeLine`].
    pub start: f64,
    /// At each of [`PROBE_STEPS`].
    pub demands: Vec<DemandDistribution>,
}

impl Probed {
    /// What the fires beyond the worst add to that one's probability of failure, which is `seen`.
    /// Each probe stands for all the fires since the one before. Test: `a_probe_finds_a_jump`.
    pub(crate) fn unseen(&self, seen: f64, failure: impl Fn(&DemandDistribution) -> f64) -> f64 {
        let mut added = 0.0;
        let mut highest = seen;
        let mut from = self.start;
        for (step, demand) in PROBE_STEPS.iter().zip(&self.demands) {
            let here = failure(demand).max(highest);
            added += normal::cdf(-from) * (here - highest);
            highest = here;
            from = self.start + step;
        }
        added
    }
}
