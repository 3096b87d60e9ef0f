//! Which solutions a solved material needs of each fire, for some epistemic draws.

use charfront_lanes::{LANES, lanes};
use charfront_stats::Input;
use rayon::prelude::*;

use super::at_moments::SolutionAtMoments;
use super::demands::{SolvedDemands, SolvedDraws};
use super::interpolation::Interpolation;
use super::jumps::JumpLine;
use super::track::Track;
use super::{SolvedMaterial, TrialPlan, scaled};
use crate::{DemandFactor, Fire, Followed, Request, Response, Solution, WantedDraws, normal_score};

pub(super) struct SolvedResponse<'a> {
    solved: &'a SolvedMaterial,
    wanted_draws: WantedDraws<'a>,
    /// The places of the epistemic inputs among those of a solution.
    epistemic: Vec<usize>,
    interpolation: Interpolation,
    blocks: Vec<SolvedDraws>,
    spreads: Vec<DemandFactor>,
}

/// A solution that is wanted of one of the fires.
struct NeededSolution {
    request: usize,
    /// None for one that only gives the history.
    track: Option<usize>,
    /// A value for each epistemic input.
    drawn: Vec<f64>,
    gives_history: bool,
}

/// What is kept of a solution.
struct SolvedNeed {
    at_moments: Option<SolutionAtMoments>,
    history: Option<Solution>,
}

impl<'a> SolvedResponse<'a> {
    pub(super) fn new(solved: &'a SolvedMaterial, wanted_draws: WantedDraws<'a>) -> Self {
        let is_epistemic = |&place: &usize| solved.solved_inputs[place].input.is_epistemic();
        let epistemic: Vec<usize> = (0..solved.solved_inputs.len()).filter(is_epistemic).collect();
        let inputs: Vec<_> =
            epistemic.iter().map(|&place| &solved.solved_inputs[place].input).collect();
        let spread =
            |draw| DemandFactor::new(&[], wanted_draws.draws.scatter(draw), wanted_draws.cell);
        let mut response = Self {
            solved,
            interpolation: Interpolation::new(&inputs),
            epistemic,
            blocks: Vec::new(),
            spreads: wanted_draws.range.clone().into_par_iter().map(spread).collect(),
            wanted_draws,
        };
        let draws: Vec<usize> = response.wanted_draws.range.clone().collect();
        response.blocks = draws.chunks(LANES).map(|draws| response.block(draws)).collect();
        response
    }

    fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.epistemic.iter().map(|&place| &self.solved.solved_inputs[place].input)
    }

    fn block(&self, draws: &[usize]) -> SolvedDraws {
        let draw = |lane: usize| draws[lane.min(draws.len() - 1)];
        let drawn: Vec<Vec<f64>> = (0..LANES).map(|lane| self.drawn(draw(lane))).collect();
        let weights: Vec<Vec<f64>> =
            drawn.iter().map(|values| self.interpolation.weights(values)).collect();
        let of_node = |node: usize| lanes(|lane| weights[lane][node] as f32);
        let scores = |values: &Vec<f64>| {
            self.inputs().zip(values).map(|(input, &value)| normal_score(input, value)).collect()
        };
        SolvedDraws {
            factor: lanes(|lane| self.draw_factor(draw(lane)) as f32),
            weights: (0..self.interpolation.nodes.len()).map(of_node).collect(),
            scores: drawn.iter().map(scores).collect(),
        }
    }

    /// The epistemic inputs in one draw.
    fn drawn(&self, draw: usize) -> Vec<f64> {
        let value = |&place: &usize| {
            let variable = &self.solved.solved_inputs[place];
            let column = self.wanted_draws.draws.column(&variable.name);
            column.map_or_else(|| variable.input.median(), |values| values[draw])
        };
        self.epistemic.iter().map(value).collect()
    }

    fn draw_factor(&self, draw: usize) -> f64 {
        let factor = &self.solved.factor;
        let column = self.wanted_draws.draws.column(&factor.name);
        factor.input.fixed().or(column.map(|values| values[draw])).unwrap_or(1.0)
    }

    fn scenario_factor(&self, fire: &Fire) -> f64 {
        let factor = &self.solved.factor;
        if factor.input.is_aleatory() { factor.value_in(fire, self.wanted_draws.root) } else { 1.0 }
    }

    /// The fire's one history, with every factor drawn once.
    fn history(&self, fire: &Fire, solution: &Solution) -> Solution {
        let scenario = fire.label.scenario;
        let factor = self.draw_factor(self.wanted_draws.history_draw(scenario))
            * self.scenario_factor(fire)
            * self.wanted_draws.history_scatter(scenario);
        scaled(solution.clone(), factor)
    }

    /// Makes the solutions, and returns what is kept of each in their order.
    fn solve_needs(
        &self,
        needs: &[NeededSolution],
        requests: &[Request],
        tracks: &[Vec<Track>],
    ) -> Vec<SolvedNeed> {
        let root = self.wanted_draws.root;
        let surface_of = self.solved.surfaces.of_fires(root);
        let track_of = |need: &NeededSolution| need.track.map(|track| &tracks[need.request][track]);
        let plan = |need: &NeededSolution| {
            let fire = requests[need.request].fire;
            let mut values = self.solved.scenario_values(root, fire);
            for (&place, &value) in self.epistemic.iter().zip(&need.drawn) {
                values[place] = value;
            }
            let track = track_of(need);
            TrialPlan {
                exposure: &fire.exposure,
                sampled: surface_of(fire),
                values,
                put_out_s: track.and_then(|track| track.put_out_s),
                wants_results: need.gives_history || track.is_some_and(|track| track.wants_rating),
            }
        };
        // Solvers work best on fires with about as many rows.
        let mut plans: Vec<(usize, TrialPlan)> = needs.par_iter().map(plan).enumerate().collect();
        plans.sort_by_key(|(_, plan)| (plan.exposure.time_s.len(), plan.wants_results));
        let (numbers, plans): (Vec<usize>, Vec<TrialPlan>) = plans.into_iter().unzip();
        let keep = |place: usize, solution: &Solution| {
            let need = &needs[numbers[place]];
            let Request { fire, query } = requests[need.request];
            let at_moments =
                |track: &Track| track.at_moments(query, &fire.exposure.time_s, solution);
            let history = need.gives_history.then(|| self.history(fire, solution));
            (numbers[place], SolvedNeed { at_moments: track_of(need).map(at_moments), history })
        };
        let mut found = self.solved.solve(&plans, self.wanted_draws.is_standard_fire, keep);
        found.sort_by_key(|(number, _)| *number);
        found.into_iter().map(|(_, found)| found).collect()
    }

    /// Solves each track at the interpolation's nodes, and returns the fires' histories.
    fn solve_nodes(&self, requests: &[Request], tracks: &mut [Vec<Track>]) -> Vec<Solution> {
        let wants_history = self.wanted_draws.wants_histories;
        let mut needs = Vec::new();
        for (request, of_fire) in tracks.iter().enumerate() {
            let mut has_history = false;
            for (number, track) in of_fire.iter().enumerate() {
                let is_the_fire = self.epistemic.is_empty() && track.put_out_s.is_none();
                let gives_history = wants_history && is_the_fire;
                has_history |= gives_history;
                for drawn in self.interpolation.nodes.iter().cloned() {
                    needs.push(NeededSolution {
                        request,
                        track: Some(number),
                        drawn,
                        gives_history,
                    });
                }
            }
            if wants_history && !has_history {
                let scenario = requests[request].fire.label.scenario;
                let drawn = self.drawn(self.wanted_draws.history_draw(scenario));
                needs.push(NeededSolution { request, track: None, drawn, gives_history: true });
            }
        }
        let mut histories = vec![Solution::default(); requests.len()];
        for (need, found) in needs.iter().zip(self.solve_needs(&needs, requests, tracks)) {
            if let Some(history) = found.history {
                histories[need.request] = history;
            }
            if let Some(track) = need.track {
                tracks[need.request][track].nodes.extend(found.at_moments);
            }
        }
        histories
    }

    /// Narrows every jump once more. Returns whether any was still wide.
    fn narrow_jumps(&self, requests: &[Request], tracks: &mut [Vec<Track>]) -> bool {
        let mut needs = Vec::new();
        let mut places = Vec::new();
        let mut is_wide = false;
        for (request, of_fire) in tracks.iter_mut().enumerate() {
            for (number, Track { line, nodes, .. }) in of_fire.iter_mut().enumerate() {
                let Some(line) = line else { continue };
                for place in line.open_places() {
                    is_wide = true;
                    let scores = self.inputs().zip(line.scores_at(place));
                    let drawn: Vec<f64> = scores.map(|(input, z)| input.at_score(z)).collect();
                    match self.interpolation.nodes.iter().position(|node| *node == drawn) {
                        Some(node) => line.add(place, nodes[node].clone()),
                        None => {
                            let track = Some(number);
                            needs.push(NeededSolution {
                                request,
                                track,
                                drawn,
                                gives_history: false,
                            });
                            places.push((request, number, place));
                        }
                    }
                }
            }
        }
        let found = self.solve_needs(&needs, requests, tracks);
        for ((request, track, place), found) in places.into_iter().zip(found) {
            if let (Some(line), Some(at_moments)) =
                (&mut tracks[request][track].line, found.at_moments)
            {
                line.add(place, at_moments);
            }
        }
        is_wide
    }
}

impl Response for SolvedResponse<'_> {
    fn spreads(&self) -> &[DemandFactor] {
        &self.spreads
    }

    fn follow(&self, requests: &[Request]) -> Vec<Followed<'_>> {
        let mut tracks: Vec<Vec<Track>> =
            requests.iter().map(|request| Track::all_of(request.query)).collect();
        let histories = self.solve_nodes(requests, &mut tracks);
        for track in tracks.iter_mut().flatten() {
            track.line = JumpLine::across(&track.nodes, &self.interpolation);
        }
        while self.narrow_jumps(requests, &mut tracks) {}

        let mut followed = Vec::new();
        for ((request, tracks), history) in requests.iter().zip(tracks).zip(histories) {
            let factor = self.scenario_factor(request.fire) as f32;
            let demands = Box::new(SolvedDemands::new(&self.blocks, factor, tracks));
            followed.push(Followed { demands, history });
        }
        followed
    }
}
