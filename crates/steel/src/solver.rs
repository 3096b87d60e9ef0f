//! Steel as a material of the hazard: trials in, temperatures out.

use charfront_hazard::{Absorber, Demand, FluxTaken, Solution, Solver, Surroundings, Trial};
use charfront_keys::{Account, Item, Keys, Mistake};
use charfront_lanes::{LANES, lanes_of, larger};
use charfront_stats::{Input, Warning};

use crate::demand::STEEL_TEMPERATURE;
use crate::insulation::{Curves, Insulated};
use crate::material::{HOTTEST_C, START_C};
use crate::protected::TO_THE_END;
use crate::protection::SteelProtectionKeys;
use crate::rows::{self, LaneRow, Peaks};
use crate::section::{self, SteelKeys};
use crate::standard::{self, Rating};
use crate::thickness::{SizingTask, THICKEST_M, THINNEST_M, Thickness};
use crate::{bare, equivalence, protected, sprayed_fibre, warnings};

/// The column of each fire's time equivalence.
pub const TIME_EQUIVALENCE: &str = "time_equivalence_min";

/// From this phi on, the last term of the protected equation decides the peak in a cooling fire.
const HEAVY_PHI: f64 = 1.5;

/// A bare or protected steel section.
#[derive(Debug, Clone)]
pub struct SteelSolver {
    table: Item,
    inputs: Vec<(String, Input)>,
    medians: SteelKeys,
    /// Of protection whose properties follow its temperature.
    curves: Option<Curves>,
    /// The thickness that gives the median rating.
    rated_thickness_m: Option<f64>,
    warnings: Vec<Warning>,
}

impl SteelSolver {
    /// From a `[steel]` that has been checked against [`crate::SECTION`].
    pub fn new(table: &Item) -> Result<Self, Mistake> {
        let warnings = section::check(table)?;
        let mut table = table.clone();
        let inputs = table.number_distributions();
        let medians = SteelKeys::read(&table, &[]);
        let curves = medians.protection.as_ref().and_then(SteelProtectionKeys::curves);
        let mut rated_thickness_m = None;
        if let Some(protection) = &medians.protection
            && let Some(rating) = protection.rating()
        {
            let section = protection.around(medians.section_factor_per_m(), curves.as_ref());
            let thickness_m = standard::thickness_m(section, rating);
            let place = table.at("protection").at("rating_min");
            rated_thickness_m = Some(thickness_m.map_err(|reason| place.mistake(reason))?);
        }
        Ok(Self { table, inputs, medians, curves, rated_thickness_m, warnings })
    }

    /// About its keys.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The models that it uses, for the report.
    pub fn accounts(&self) -> Vec<Account> {
        let Some(protection) = &self.medians.protection else { return vec![bare::ACCOUNT] };
        let mut accounts = vec![protected::ACCOUNT];
        if protection.is_sprayed_fibre() {
            accounts.push(sprayed_fibre::ACCOUNT);
        }
        if self.medians.equivalence.is_some() {
            accounts.push(equivalence::ACCOUNT);
        }
        accounts
    }

    /// False for protection without a thickness or a rating, which has only the time equivalence
    /// to give. Its demand is then the hottest gas so far, which no steel can pass. That is not
    /// worth reporting, and no member may be judged by it.
    pub fn has_temperature(&self) -> bool {
        let has_thickness = |protection: &SteelProtectionKeys| {
            protection.thickness_mm.is_some() || protection.rating().is_some()
        };
        self.medians.protection.as_ref().is_none_or(has_thickness)
    }

    /// The share of fires that the rating should cover, if the time equivalence is asked for.
    pub fn fractile(&self) -> Option<f64> {
        self.medians.equivalence.as_ref().map(|equivalence| equivalence.fractile)
    }

    /// The thickness that `protection.rating_min` stands for, at the median inputs.
    pub fn rated_thickness_mm(&self) -> Option<f64> {
        self.rated_thickness_m.map(|thickness_m| 1000.0 * thickness_m)
    }

    fn solve_lanes(&self, trials: &[Trial]) -> Vec<Solution> {
        let read = |trial: &Trial| SteelKeys::read(&self.table, &trial.values);
        let keys: Vec<SteelKeys> = trials.iter().map(read).collect();
        let mut solutions = match &self.medians.protection {
            None => self.heat_bare(trials, &keys),
            Some(median) => self.heat_protected(trials, &keys, median),
        };
        for (solution, trial) in solutions.iter_mut().zip(trials) {
            if let Some(row) = first_undefined_row(&trial.surroundings) {
                solution.demand[row..].fill(HOTTEST_C);
                solution.results.fill(standard::LONGEST_RATING_MIN);
                solution.warnings = vec![warnings::undefined_fire()];
                solution.is_over = true;
            } else if self.has_temperature() && solution.demand.last() > Some(&HOTTEST_C) {
                solution.warnings.push(warnings::too_hot());
            }
        }
        solutions
    }

    fn heat_bare(&self, trials: &[Trial], keys: &[SteelKeys]) -> Vec<Solution> {
        let members = bare::BareLanes {
            factor_per_m: lanes_of(keys, 0.0, |keys| {
                keys.shadow_factor * keys.section_factor_per_m()
            }),
            emissivity: lanes_of(keys, 0.0, |keys| keys.emissivity),
            convection_w_m2k: lanes_of(keys, 0.0, |keys| keys.convection_w_m2k()),
        };
        solutions(trials, &bare::peaks(&members, &rows(trials, bare::LONGEST_STEP_S)))
    }

    fn heat_protected(
        &self,
        trials: &[Trial],
        keys: &[SteelKeys],
        median: &SteelProtectionKeys,
    ) -> Vec<Solution> {
        let mut protections = Vec::new();
        let mut sections = Vec::new();
        for keys in keys {
            let protection = keys.protection.as_ref().unwrap_or(median);
            protections.push(protection);
            sections.push(protection.around(keys.section_factor_per_m(), self.curves.as_ref()));
        }
        let rows = rows(trials, protected::LONGEST_STEP_S);
        let mut all: Vec<Solution>;
        if self.has_temperature() {
            let thicknesses = self.thicknesses(&protections, median);
            let thicknesses_m: Vec<f64> = thicknesses.iter().map(nearest_thickness_m).collect();
            let members = protected::ProtectedLanes::new(&sections, &thicknesses_m);
            all = solutions(trials, &protected::peaks(&members, &rows, &TO_THE_END));
            for (solution, thickness) in all.iter_mut().zip(thicknesses) {
                if !matches!(thickness, Thickness::Metres(_)) {
                    solution.warnings.push(warnings::rating_without_thickness());
                }
            }
            for (lane, solution) in all.iter_mut().enumerate() {
                if sections[lane].typical_phi(thicknesses_m[lane]) > HEAVY_PHI
                    && warnings::cools(&trials[lane].surroundings)
                {
                    solution.warnings.push(warnings::heavy_protection());
                }
            }
        } else {
            all = trials.iter().map(hottest_gas).collect();
        }
        if self.medians.equivalence.is_some() && trials.iter().any(|trial| trial.wants_results) {
            self.add_equivalence(trials, keys, &sections, &rows, &mut all);
        }
        all
    }

    /// Each trial's stated thickness, or that which gives the median member the trial's rating.
    fn thicknesses(
        &self,
        drawn: &[&SteelProtectionKeys],
        median: &SteelProtectionKeys,
    ) -> Vec<Thickness> {
        let Some(rated_m) = self.rated_thickness_m else {
            let stated_mm = drawn.iter().filter_map(|protection| protection.thickness_mm);
            return stated_mm.map(|stated_mm| Thickness::Metres(stated_mm / 1000.0)).collect();
        };
        let ratings: Vec<Rating> = drawn.iter().filter_map(|drawn| drawn.rating()).collect();
        if ratings.iter().all(|&rating| Some(rating) == median.rating()) {
            return vec![Thickness::Metres(rated_m); ratings.len()];
        }
        let section = median.around(self.medians.section_factor_per_m(), self.curves.as_ref());
        standard::thicknesses(section, &ratings)
    }

    fn add_equivalence(
        &self,
        trials: &[Trial],
        keys: &[SteelKeys],
        sections: &[Insulated],
        rows: &[LaneRow],
        solutions: &mut [Solution],
    ) {
        let mut questions = Vec::new();
        for (lane, equivalence) in
            keys.iter().filter_map(|keys| keys.equivalence.as_ref()).enumerate()
        {
            questions.push(SizingTask {
                fire: &trials[lane].surroundings,
                section: sections[lane],
                critical_c: equivalence.critical_temperature_c,
            });
        }
        for (lane, equivalent) in equivalence::solve(&questions, rows).into_iter().enumerate() {
            if !trials[lane].wants_results {
                continue;
            }
            solutions[lane].results.push(equivalent.minutes);
            solutions[lane].warnings.extend(equivalent.warning);
            solutions[lane].is_over &= equivalent.is_over;
        }
    }
}

impl Solver for SteelSolver {
    fn demand(&self) -> &'static Demand {
        STEEL_TEMPERATURE
    }

    fn inputs(&self) -> &[(String, Input)] {
        &self.inputs
    }

    fn results(&self) -> Vec<&'static str> {
        if self.medians.equivalence.is_some() { vec![TIME_EQUIVALENCE] } else { Vec::new() }
    }

    fn absorber(&self, values: &[f64]) -> Absorber {
        let keys = SteelKeys::read(&self.table, values);
        Absorber {
            emissivity: keys.emissivity,
            convection_w_m2k: Some(keys.convection_w_m2k()),
            takes_flux: match keys.protection {
                Some(_) => FluxTaken::AsGas,
                None => FluxTaken::AsRadiationInKnownGas,
            },
        }
    }

    fn uses_oxygen(&self) -> bool {
        false
    }

    fn solve(&self, trials: &[Trial]) -> Vec<Solution> {
        trials.chunks(LANES).flat_map(|trials| self.solve_lanes(trials)).collect()
    }
}

fn rows(trials: &[Trial], longest_step_s: f64) -> Vec<LaneRow> {
    let fires: Vec<&Surroundings> = trials.iter().map(|trial| &trial.surroundings).collect();
    rows::rows(&fires, longest_step_s)
}

fn solutions(trials: &[Trial], peaks: &Peaks) -> Vec<Solution> {
    let solution = |(lane, trial): (usize, &Trial)| Solution {
        demand: peaks.history_c(lane, trial.surroundings.time_s.len()),
        is_over: peaks.is_over[lane],
        ..Solution::default()
    };
    trials.iter().enumerate().map(solution).collect()
}

fn hottest_gas(trial: &Trial) -> Solution {
    let mut hottest_c = START_C;
    let mut demand = trial.surroundings.gas_c.clone();
    for value_c in &mut demand {
        hottest_c = larger(*value_c, hottest_c);
        *value_c = hottest_c;
    }
    Solution { demand, is_over: true, ..Solution::default() }
}

/// Either end of the range is thinner than the rating needs, or too thin to matter.
fn nearest_thickness_m(thickness: &Thickness) -> f64 {
    match *thickness {
        Thickness::Metres(thickness_m) => thickness_m.max(THINNEST_M),
        Thickness::NoneNeeded => THINNEST_M,
        Thickness::NoneEnough => THICKEST_M,
    }
}

fn first_undefined_row(fire: &Surroundings) -> Option<usize> {
    let mut rows = fire.gas_c.iter().zip(&fire.radiation_c);
    rows.position(|(gas_c, radiation_c)| !(gas_c + radiation_c).is_finite())
}
