//! A charring law as a material of the hazard: the fast path, which never samples the wood.

use charfront_fire::TestedRange;
use charfront_hazard::{
    Demand, DemandFactor, Draws, Exposure, Fire, FireDemands, Followed, Marks, Material, Needs,
    Request, Response, Solution, Variable, WantedDraws,
};
use charfront_lanes::{LANES, Lanes};
use charfront_stats::{Warning, mean, variance};
use rayon::prelude::*;

use crate::demands::CHAR_DEPTH;
use crate::kernel::{LawDraws, integrate};
use crate::{Model, Parameter, Prepared, Values, Wood};

impl Model {
    fn values(&self, draws: &Draws) -> Vec<Values> {
        let fixed = Values::from_fn(|parameter| self.inputs[parameter].fixed().unwrap_or(1.0));
        let mut all = vec![fixed; draws.count()];
        for parameter in Parameter::ALL {
            for (values, &value) in
                all.iter_mut().zip(draws.column(parameter.name()).unwrap_or(&[]))
            {
                values[parameter] = value;
            }
        }
        all
    }

    /// Of the logarithm of the wood factor.
    fn wood_variance(&self) -> f64 {
        let (_, variance) = Wood::of(self).log_moments(&self.inputs.central());
        variance
    }

    fn history(&self, exposure: &Exposure, values: &Values, factor: f64) -> Solution {
        let depths_mm = self.depths_mm(exposure, values, &exposure.time_s);
        let end_s = exposure.time_s[exposure.time_s.len() - 1];
        let exhausted_s = self.law.burnt_through_s().filter(|&at_s| at_s <= end_s);
        let burnt_through = |at_s: f64| {
            let text = format!(
                "The layers have burnt through after {:.0} min, and the member counts as failed \
                 from then on.",
                at_s / 60.0
            );
            Warning::new("burnt-through", text)
        };
        Solution {
            demand: depths_mm.into_iter().map(|depth| (depth * factor) as f32).collect(),
            warnings: exhausted_s.map(burnt_through).into_iter().collect(),
            exhausted_s,
            ..Solution::default()
        }
    }
}

impl Material for Model {
    fn demand(&self) -> &'static Demand {
        CHAR_DEPTH
    }

    fn companion(&self) -> Option<&'static Demand> {
        None
    }

    fn results(&self) -> Vec<&'static str> {
        Vec::new()
    }

    fn needs(&self) -> Needs {
        self.law.needs()
    }

    fn variables(&self) -> Vec<Variable> {
        let variable = |parameter: Parameter| Variable {
            section: "charring",
            name: parameter.name().to_owned(),
            input: self.inputs[parameter].clone(),
            is_integrated: parameter.is_of_wood(),
        };
        Parameter::ALL.into_iter().filter(|&one| one != Parameter::Scatter).map(variable).collect()
    }

    fn lingers(&self) -> bool {
        false
    }

    fn tested_range(&self) -> Option<TestedRange> {
        self.law.tested_until_s().map(|(_, range)| range)
    }

    fn central(&self, exposures: &[&Exposure], _: bool) -> Vec<Solution> {
        let values = self.inputs.central();
        exposures.par_iter().map(|exposure| self.history(exposure, &values, 1.0)).collect()
    }

    /// Fine enough to resolve the wood's spread, and finer where neither the draws nor the fires
    /// smooth over the cells.
    fn cell(&self, draws: &Draws, fires_sd: f64) -> f64 {
        let draws = self.values(draws);
        let scatters: Vec<f64> = draws.iter().map(|draw| draw[Parameter::Scatter]).collect();
        let of_wood = self.wood_variance() + mean(&scatters).powi(2);
        let typical = self.inputs.central_scenario();
        let log_scale =
            |draw: &Values| (draw.scale() * self.wood_factor(&draw.times(&typical))).ln();
        let of_draws = variance(&draws.iter().map(log_scale).collect::<Vec<_>>());
        let usual = (0.7 * of_wood.sqrt()).clamp(0.01, 0.04);
        let fine = ((of_wood + of_draws + fires_sd * fires_sd).sqrt() / 6.0).max(0.002);
        let cell = if fine < 0.7 * usual { fine } else { usual };
        (1000.0 * cell).floor() / 1000.0
    }

    fn respond<'a>(&'a self, wanted_draws: WantedDraws<'a>) -> Box<dyn Response + 'a> {
        let draws = self.values(wanted_draws.draws);
        let model = self.for_draws(&draws);
        let cell = wanted_draws.cell;
        let is_fine = cell < 0.5 * self.wood_variance().sqrt() || cell < 0.01;
        let wood = Wood::resolved(self, if is_fine { 0.05 } else { 0.25 });
        let wanted = &draws[wanted_draws.range.clone()];
        let spreads: Vec<DemandFactor> =
            wanted.par_iter().map(|draw| wood.spread(draw, cell)).collect();
        let block = |(draws, spreads): (&[Values], &[DemandFactor])| {
            let mut block = LawDraws::new(&model, draws);
            for lane in 0..LANES {
                block.scale_lane(lane, spreads[lane.min(draws.len() - 1)].centre);
            }
            block
        };
        let blocks = wanted.chunks(LANES).zip(spreads.chunks(LANES)).map(block).collect();
        Box::new(LawResponse { model, wanted_draws, draws, blocks, spreads })
    }
}

struct LawResponse<'a> {
    model: Model,
    wanted_draws: WantedDraws<'a>,
    /// All of them, and not only those of the range.
    draws: Vec<Values>,
    blocks: Vec<LawDraws>,
    spreads: Vec<DemandFactor>,
}

struct LawDemands<'a> {
    blocks: &'a [LawDraws],
    fire: Prepared,
    /// For each moment; empty if none has any.
    marks: Vec<Marks>,
}

impl FireDemands for LawDemands<'_> {
    fn moments(&self) -> usize {
        self.fire.times()
    }

    fn settled_from(&self) -> usize {
        self.fire.settled_from()
    }

    fn append(&self, block: usize, demands: &mut Vec<Lanes>) {
        integrate(&self.blocks[block], &self.fire, demands);
    }

    fn has_marks(&self) -> bool {
        !self.marks.is_empty()
    }

    fn append_marks(&self, _: usize, marks: &mut Vec<Marks>) {
        marks.extend(&self.marks);
    }
}

impl LawResponse<'_> {
    /// A law says the same of every draw.
    fn marks(&self, request: &Request) -> Vec<Marks> {
        let law = &self.model.law;
        let through_s = law.burnt_through_s().unwrap_or(f64::INFINITY);
        let tested_s = law.tested_until_s().map_or(f64::INFINITY, |(until_s, _)| until_s);
        let is_growing = law.is_growing(&request.fire.exposure, &self.model.inputs);
        let mut all = Vec::new();
        for moment in &request.query.moments {
            all.push(Marks {
                exhausted: Marks::for_all(moment.at_s >= through_s),
                growing: Marks::for_all(moment.is_end && is_growing && request.fire.ending.is_over),
                too_deep: 0,
                beyond: Marks::for_all(moment.at_s > tested_s),
            });
        }
        if all.iter().all(|marks| *marks == Marks::default()) {
            all.clear();
        }
        all
    }

    fn follow_one(&self, request: &Request) -> Followed<'_> {
        let Fire { label, exposure, .. } = request.fire;
        let root = self.wanted_draws.root;
        let drawn = self
            .model
            .inputs
            .scenario(|name, input| request.fire.value_of("charring", name, input, root));
        let times_s: Vec<f64> = request.query.moments.iter().map(|moment| moment.at_s).collect();
        let fire = self.model.prepare(exposure, &drawn, &times_s);
        let mut history = Solution::default();
        if self.wanted_draws.wants_histories {
            let values = self.draws[self.wanted_draws.history_draw(label.scenario)].times(&drawn);
            let scatter = self.wanted_draws.history_scatter(label.scenario);
            history = self.model.history(exposure, &values, scatter);
        }
        let demands = LawDemands { blocks: &self.blocks, fire, marks: self.marks(request) };
        Followed { demands: Box::new(demands), history }
    }
}

impl Response for LawResponse<'_> {
    fn spreads(&self) -> &[DemandFactor] {
        &self.spreads
    }

    fn follow(&self, requests: &[Request]) -> Vec<Followed<'_>> {
        requests.par_iter().map(|request| self.follow_one(request)).collect()
    }
}
