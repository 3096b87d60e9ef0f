//! A two-layer model of one room: hot gas above, ambient air below, and a plume between them.
//!
//! The hot layer obeys balances of mass, energy and oxygen. Linings conduct heat, and timber chars
//! and feeds the fire, in the same steps. docs/method.md lists the equations and every constant.

mod bare;
mod combustion;
mod contents;
mod enclosure;
mod flows;
mod gas;
mod heat;
mod linear;
mod plume;
mod room;
mod simulation;
mod solution;
mod timber;

pub use bare::MOST_BARE_TIMBER;
pub use room::{ExposedTimber, FuelPackage, Opening, Place, Room, Side, StarvedFuel};
pub use solution::{
    EnergyLedger, FuelLedger, HeatRates, RoomSolution, SurfaceEnd, Untested, WoodLedger,
};

use crate::{AMBIENT_C, Times, Unsolvable};
use simulation::Simulation;

/// A room that is out has cooled once its gas is under this, °C.
const COOLED_C: f64 = AMBIENT_C + 5.0;
/// No fuel in air makes gas this hot, °C.
const IMPOSSIBLE_C: f64 = 3000.0;

impl Room {
    /// The room's history, in steps of at most `step_s` while anything burns. Later a step may
    /// pass over rows. Those that were asked for are then interpolated.
    pub fn solve(&self, times: Times, step_s: f64) -> Result<RoomSolution, Unsolvable> {
        self.check()?;
        let is_to_its_end = matches!(times, Times::ToItsEnd { .. });
        let time_s = times.until(f64::INFINITY);
        let mut simulation = Simulation::new(self, step_s);
        let mut solution = RoomSolution::default();
        let mut last = simulation.row();
        solution.add(last);
        let mut to_come_s = &time_s[1..];
        while !to_come_s.is_empty() {
            let reach_s = last.time_s + simulation.longest_step_s();
            let passed = to_come_s[1..].iter().take_while(|&&row_s| row_s <= reach_s).count();
            simulation.advance_to(to_come_s[passed]);
            let row = simulation.row();
            if !(0.0..IMPOSSIBLE_C).contains(&row.gas_c) {
                return Err(Unsolvable(format!(
                    "the room's balances have no physical solution at {} s; check the units of \
                     its size, linings and heat release",
                    row.time_s
                )));
            }
            if !is_to_its_end {
                for &row_s in &to_come_s[..passed] {
                    solution.add(last.towards(&row, row_s));
                }
            }
            solution.add(row);
            if is_to_its_end && simulation.is_out() && row.gas_c < COOLED_C {
                break;
            }
            last = row;
            to_come_s = &to_come_s[passed + 1..];
        }
        simulation.conclude(&mut solution);
        Ok(solution)
    }
}
