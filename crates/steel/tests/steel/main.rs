mod ending;
mod equivalence;
mod heating;
mod measured;
mod plain;
mod properties;
#[path = "../../../catalogue/tests/catalogue/table/mod.rs"]
mod table;

use charfront_fire::curves::iso834_c;
use charfront_fire::time_grid;
use charfront_hazard::{Solution, Solver, Surroundings, Trial};
use charfront_keys::Mistake;
use charfront_steel::{SECTION, SteelSolver};

/// The protection of the worked example, without its thickness.
const BOARD: &str = "conductivity_w_mk = 0.2, density_kg_m3 = 800, specific_heat_j_kgk = 1700";

fn checked(entries: &str) -> Result<SteelSolver, Mistake> {
    SteelSolver::new(&table::table(&[SECTION.keys], entries))
}

fn steel(entries: &str) -> SteelSolver {
    checked(entries).unwrap()
}

fn boarded(more: &str) -> String {
    format!("section_factor_per_m = 125.9, protection = {{ {BOARD}, {more} }}")
}

fn fire_at(time_s: Vec<f64>, gas_c: Vec<f32>) -> Trial {
    let surroundings =
        Surroundings { time_s, radiation_c: gas_c.clone(), gas_c, ..Surroundings::default() };
    Trial { surroundings, values: Vec::new(), wants_results: true }
}

/// `curve` gives the gas temperature from the minutes.
fn fire(duration_min: f64, step_s: f64, curve: impl Fn(f64) -> f64) -> Trial {
    let time_s = time_grid(60.0 * duration_min, step_s);
    let gas_c = time_s.iter().map(|time_s| curve(time_s / 60.0) as f32).collect();
    fire_at(time_s, gas_c)
}

/// ISO 834 for some minutes, and then cooling by 10 K a minute.
fn natural(heating_min: f64) -> impl Fn(f64) -> f64 {
    move |minutes| {
        (iso834_c(minutes.min(heating_min)) - 10.0 * (minutes - heating_min).max(0.0)).max(20.0)
    }
}

fn solve(steel: &SteelSolver, trial: &Trial) -> Solution {
    steel.solve(std::slice::from_ref(trial)).remove(0)
}

fn peak_c(solution: &Solution) -> f64 {
    f64::from(*solution.demand.last().unwrap())
}

fn kinds(solution: &Solution) -> Vec<&str> {
    solution.warnings.iter().map(|warning| warning.kind.as_str()).collect()
}

#[track_caller]
fn assert_within(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() <= share, "{found} is not within {share} of {expected}");
}
