//! Heat flow through boards and wood under any fire (EN 1995-1-2:2004, Annex B).

mod block;
mod cells;
mod history;
mod measure;
mod rows;
mod specimen;
mod strip;

use std::sync::Arc;

use charfront_conduction::{
    CLT_LAYER_MM, EMISSIVITY, LAYERS, LAYERS_MM, Layer, Layers, check_wood,
};
use charfront_hazard::{Absorber, Demand, Solution, Solver, Trial};
use charfront_keys::Kind::Switch;
use charfront_keys::{Account, Item, Keys, Mistake, Value, Variant, keys, number};
use charfront_stats::{Input, Warning};

use super::{Built, Charrer, CharringModel, DENSITY, MOISTURE, Wanted, no_defaults};
use crate::demands::{CHAR_DEPTH, EFFECTIVE_DEPTH};
use crate::sources::EN_1995_1_2;
use cells::LANES;
use history::HarmRecord;
use measure::Weakening;
use specimen::{CELL_MM, Specimen};

keys! {
    struct ConductionKeys {
        /// Of the member's wood, with its water.
        density_kg_m3: f64 = required(DENSITY).usual(250.0, 1100.0),
        /// Of the member's wood, by dry mass.
        moisture_pct: f64 = default(MOISTURE, "12").usual(0.0, 30.0),
        /// From the heated face to the middle of the section, or to a face that is not heated.
        /// No heat passes it. Without it, that of the member, or the sum of `layers_mm`.
        thickness_mm: Option<f64> = optional(number(1.0, 5000.0)).usual(8.0, 1000.0),
        /// The layers of CLT, from the fire's side.
        layers_mm: Vec<f64> = optional(LAYERS_MM).usual(CLT_LAYER_MM.0, CLT_LAYER_MM.1),
        /// Whether a layer of CLT falls off when the char reaches its glue. Needed with
        /// `layers_mm`.
        falls_off: Option<bool> = optional(Switch),
        /// The layers in front of the wood, from the fire's side.
        boards: Option<Layers> = optional(LAYERS),
        /// Whether wood that has stayed under 100 C regains its strength as it cools.
        recovers: bool = default(Switch, "true"),
    }
}

pub(super) const MODEL: CharringModel = CharringModel {
    variant: Variant {
        name: "conduction",
        doc: "Heat flow through boards and wood. It gives the heated layer too, also in cooling.",
        keys: &[ConductionKeys::KEYS],
    },
    account: ACCOUNT,
    defaults: no_defaults,
    build,
    published: None,
};

const ACCOUNT: Account = Account {
    title: "Heat conduction by EN 1995-1-2, Annex B",
    summary: "The temperature T at each depth x follows from the radiation I and the gas at the \
              face, with Annex B's conductivity k and heat capacity ρc. Where there is oxygen, \
              flame and glowing char add up to 30 kW/m², and the char burns away at up to 0.4 \
              mm/min. Char is wood that has been at 300 °C. The effective depth adds what the \
              wood under it has lost, where s is the share of its strength that is left. Wood that \
              has passed 100 °C keeps the loss of its highest temperature. Other wood regains its \
              strength as it cools, unless the study turns that off. In CLT the effective depth is \
              that which leaves what the weakened layers leave. The member meets the greatest \
              depth so far.",
    equations: &[
        "ρc ∂T/∂t = ∂/∂x (k ∂T/∂x)",
        "q = 0.8 (I − σ T⁴) + h (T_gas − T) + q_flame + q_glow",
        "d_ef = ∫ (1 − s(T)) dx",
    ],
    limits: "One dimension: corners are not rounded. The properties were fitted to softwood in \
             furnaces. Steam does not move, and there is no creep. A layer of \
             CLT falls whole. Flame stops under 12 kW/m² from outside, and glowing under 6.",
    agreement: "In 29 tests in furnaces and under heaters it gives 0.71 to 1.57 of the measured \
                char, with 25 W/m²K of convection. Its flame and glow were fitted to those tests. \
                Columns fail early, at about half the measured time: in 61 furnace tests, to which \
                nothing was fitted, at 0.24 to 1.21 of it. Without oxygen it fails two columns \
                while they cool and lets two stand, as tests did; recovery was chosen with those \
                in view. In air it fails all four within an hour.",
    sources: &[
        EN_1995_1_2,
        "Bartlett, A. I., Hadden, R. M. and Bisby, L. A. (2019). A review of factors affecting the \
         burning behaviour of wood for application to tall timber construction. Fire Technology.",
        "Crielaard, R. and others (2019). Self-extinguishment of cross-laminated timber. Fire \
         Safety Journal 105.",
        "Gernay, T., Zehfuss, J. and others (2022). Experimental investigation of structural \
         failure during the cooling phase of a fire: Timber columns. The title is recalled.",
    ],
};

fn build(table: &Item, wanted: Wanted) -> Result<Built, Mistake> {
    check_wood(table)?;
    if let Some(boards) = ConductionKeys::read(table, &[]).boards {
        boards.check_boards()?;
    }
    // The section's other keys, such as `model_factor`, are no inputs of the solver.
    let mut table = table.clone();
    if let Value::Table(entries, _) = &mut table.value {
        entries.retain(|(name, _)| ConductionKeys::KEYS.iter().any(|key| key.name == name));
    }
    let inputs = table.number_distributions();
    let medians: Vec<f64> = inputs.iter().map(|(_, input)| input.median()).collect();
    let keys = ConductionKeys::read(&table, &medians);
    let solver = Conduction {
        measure: Weakening::new(keys.specimen().wood(), &wanted, keys.recovers, CELL_MM),
        inputs,
        table,
        wanted,
    };
    Ok(Built { charrer: Charrer::Solver(Arc::new(solver)), warnings: Vec::new() })
}

impl ConductionKeys {
    fn specimen(&self) -> Specimen {
        let mut layers = self.boards.as_ref().map_or_else(Vec::new, Layers::boards);
        layers.push(match (self.falls_off, self.thickness_mm) {
            (None, Some(thickness_mm)) => {
                Layer::timber(thickness_mm, self.density_kg_m3, self.moisture_pct)
            }
            (falls_off, _) => Layer::clt(
                &self.layers_mm,
                falls_off == Some(true),
                self.density_kg_m3,
                self.moisture_pct,
            ),
        });
        Specimen { layers }
    }
}

#[derive(Debug, Clone)]
struct Conduction {
    table: Item,
    inputs: Vec<(String, Input)>,
    wanted: Wanted,
    measure: Weakening,
}

impl Conduction {
    fn solution(&self, specimen: &Specimen, record: HarmRecord) -> Solution {
        let mut warnings = Vec::new();
        let has_charred = record.char_mm.last().is_some_and(|&depth_mm| depth_mm > 0.0);
        let has_boards = specimen.layers.len() > 1;
        if has_charred && has_boards && specimen.stack(CELL_MM).has_lasting_board() {
            let text = "The wood chars behind a board that has no `falls_at_c`, and so never \
                        falls. Real boards do, after which the wood chars much faster.";
            warnings.push(Warning::new("board-never-falls", text));
        }
        if record.burnt_through_s.is_some() {
            let text = "The wood has burnt through, to the back of what `[charring]` gives. From \
                        then on the member counts as failed, whatever its size.";
            warnings.push(Warning::new("burnt-through", text));
        }
        let mut solution = Solution {
            demand: record.char_mm,
            companion: record.effective_mm,
            results: Vec::new(),
            warnings,
            exhausted_s: record.burnt_through_s,
            // A cut throws heat back, so the char in front of it is never too shallow.
            too_deep_from_s: None,
            is_over: record.is_over,
            falls: record.falls,
        };
        if self.wanted.is_effective {
            std::mem::swap(&mut solution.demand, &mut solution.companion);
            solution.too_deep_from_s = record.reached_back_s.filter(|_| self.wanted.is_cut_short);
        }
        if let (Some(strip), Some(&depth_mm)) = (&self.measure.strip, solution.demand.last()) {
            solution.falls += strip.jumps_before(depth_mm.into());
        }
        solution
    }
}

impl Solver for Conduction {
    fn demand(&self) -> &'static Demand {
        if self.wanted.is_effective { EFFECTIVE_DEPTH } else { CHAR_DEPTH }
    }

    fn companion(&self) -> Option<&'static Demand> {
        Some(if self.wanted.is_effective { CHAR_DEPTH } else { EFFECTIVE_DEPTH })
    }

    fn inputs(&self) -> &[(String, Input)] {
        &self.inputs
    }

    fn absorber(&self, _: &[f64]) -> Absorber {
        Absorber::with_emissivity(EMISSIVITY)
    }

    fn uses_oxygen(&self) -> bool {
        true
    }

    fn solve(&self, trials: &[Trial]) -> Vec<Solution> {
        // A block lasts as long as its longest fire, so fires that cool at about one time share it.
        let mut places: Vec<usize> = (0..trials.len()).collect();
        places.sort_by_cached_key(|&place| rows::cooled_s(&trials[place].surroundings) as u64);
        let mut solutions = vec![Solution::default(); trials.len()];
        let step_s = self.wanted.step_s;
        for places in places.chunks(LANES) {
            let mut specimens = Vec::new();
            let mut fires = Vec::new();
            for &place in places {
                specimens.push(ConductionKeys::read(&self.table, &trials[place].values).specimen());
                fires.push(&trials[place].surroundings);
            }
            // Draws never change the shape of a curve, so all specimens go the same way.
            let records = if specimens[0].layers.iter().any(Layer::may_have_peak) {
                let pairs = specimens.iter().zip(fires);
                pairs.map(|(specimen, fire)| specimen.solve(fire, &self.measure, step_s)).collect()
            } else {
                block::solve(&specimens, &fires, &self.measure, step_s)
            };
            for ((&place, specimen), record) in places.iter().zip(&specimens).zip(records) {
                solutions[place] = self.solution(specimen, record);
            }
        }
        solutions
    }
}

#[cfg(test)]
mod tests;
