//! One step of the room: the plume lifts air, fuel burns in it, the heat is shared out, and the
//! openings pass what the gas's expansion and buoyancy drive through them.

use charfront_conduction::CHAR_C;

use super::combustion::{HEAT_PER_AIR_J_KG, Mixture};
use super::contents::Contents;
use super::enclosure::{Enclosure, LINED_SIDES};
use super::flows::{Buoyancy, Flows};
use super::gas::{AIR_KG_K_M3, AMBIENT_K, AMBIENT_KG_M3, Gas};
use super::heat::HeatBalance;
use super::plume::{Plume, RADIANT_SHARE};
use super::solution::RoomState;
use super::timber::Timber;
use super::{EnergyLedger, FuelLedger, HeatRates, Room, RoomSolution, StarvedFuel, Untested};
use crate::{AMBIENT_C, KELVIN};

/// The thinnest hot layer, as a share of the room's height.
const THINNEST: f64 = 0.02;
/// The share of a change in expansion or plug-holing that the flows follow in one step. Each
/// chokes the flow that feeds it, and following it at once would make the room oscillate.
const RELAXATION: f64 = 0.3;
/// The air that a kilogram of fuel gas keeps out of a hot room, by Kawagoe's flow at its hottest.
const AIR_KEPT_OUT: f64 = 2.0 / 3.0;
/// The contents' gas cools the layer and keeps air out only up to this multiple of what burns
/// inside. A design fire can ask for far more gas than a starved room could make.
const RICHEST: f64 = 3.0;
/// Timber counts as out once it has been quiet for this long.
const QUIET_FOR_S: f64 = 600.0;
/// Cooling is slow and smooth. A step is longer by the usual one for each such time of it.
const STRETCH_EVERY_S: f64 = 300.0;
/// A step that would leave less than this share of itself before a row goes on to the row.
const LEAST_REMAINDER: f64 = 0.25;

pub(super) struct Simulation<'a> {
    room: &'a Room,
    usual_step_s: f64,
    time_s: f64,
    gas: Gas,
    interface_m: f64,
    enclosure: Enclosure<'a>,
    contents: Contents<'a>,
    timber: Timber,
    flows: Flows,
    expansion_m3_s: f64,
    air_warming_w: f64,
    /// Of the contents that were used up in the last step, the share that burnt outside.
    outside_share: f64,
    /// The end of the last step in which the contents burnt, or the timber burnt or charred.
    last_active_s: f64,
    unconverged_steps: usize,
    energy: EnergyLedger,
    contents_burnt: FuelLedger,
}

impl<'a> Simulation<'a> {
    pub(super) fn new(room: &'a Room, usual_step_s: f64) -> Self {
        let mut enclosure = Enclosure::new(room);
        enclosure.open(AMBIENT_C);
        let mut contents = Contents::new(&room.fuel);
        contents.ignite(AMBIENT_C);
        let surfaces = LINED_SIDES.len() + room.timber.len();
        Self {
            room,
            usual_step_s,
            time_s: 0.0,
            gas: Gas::AIR,
            interface_m: (1.0 - THINNEST) * room.height_m,
            timber: Timber::new(&enclosure, surfaces, room.timber_model_factor),
            enclosure,
            contents,
            flows: Flows::default(),
            expansion_m3_s: 0.0,
            air_warming_w: 0.0,
            outside_share: 0.0,
            last_active_s: 0.0,
            unconverged_steps: 0,
            energy: EnergyLedger::default(),
            contents_burnt: FuelLedger::default(),
        }
    }

    fn gas_c(&self) -> f64 {
        self.gas.temperature_k - KELVIN
    }

    /// For how long nothing has burnt or charred.
    fn quiet_s(&self) -> f64 {
        if self.contents.are_burning() { 0.0 } else { self.time_s - self.last_active_s }
    }

    /// Gas that is hot enough to char wood may yet do so, behind a board too.
    pub(super) fn is_out(&self) -> bool {
        self.quiet_s() >= QUIET_FOR_S && self.gas_c() < CHAR_C
    }

    fn smooth_step_s(&self) -> f64 {
        self.usual_step_s * (1.0 + self.quiet_s() / STRETCH_EVERY_S)
    }

    pub(super) fn longest_step_s(&self) -> f64 {
        self.smooth_step_s().min(self.enclosure.longest_step_s(self.usual_step_s))
    }

    /// In even steps, but for those around a fall.
    pub(super) fn advance_to(&mut self, until_s: f64) {
        while until_s - self.time_s > 1e-9 {
            let left_s = until_s - self.time_s;
            let mut step_s = left_s / (left_s / self.smooth_step_s() - 1e-9).ceil().max(1.0);
            let to_fall_s = self.enclosure.longest_step_s(self.usual_step_s);
            if (1.0 + LEAST_REMAINDER) * to_fall_s < left_s {
                step_s = step_s.min(to_fall_s);
            }
            self.advance(step_s);
        }
        self.time_s = until_s;
    }

    fn layer_kg(&self) -> f64 {
        self.room.floor_m2() * (self.room.height_m - self.interface_m) * self.gas.density_kg_m3()
    }

    fn advance(&mut self, step_s: f64) {
        let were_contents_burning = self.contents.are_burning();
        let wanted_w = 1000.0 * self.contents.wanted_kw(step_s);
        // Air that the floor and the lower walls have warmed rises with the flames, and keeps the
        // room flushed once they are out.
        let warm_air_w = self.air_warming_w.max(0.0) / (1.0 - RADIANT_SHARE);
        let timber_w = self.timber.rates.inside_w + self.timber.rates.outside_w;
        // Flames that die within the step lift no more air than they heat.
        let contents_kw = self.contents.burning_kw().min(wanted_w / 1000.0);
        let plume = Plume::new(contents_kw + (timber_w + warm_air_w) / 1000.0);

        let held_kg_s = self.layer_kg() / step_s;
        let air_kg_s = self.move_interface(&plume, step_s);
        let mut mixture = Mixture::new(held_kg_s, self.gas.oxygen, air_kg_s);
        self.burn_contents(wanted_w, &mut mixture, step_s);
        self.timber.burn(&mut self.enclosure, &self.gas, &mut mixture, step_s);

        let before_k = self.gas.temperature_k;
        let has_heat_converged = self.share_heat(&plume, &mixture, step_s);
        self.timber.follow_char(&self.enclosure, step_s);
        if self.enclosure.open(self.gas_c()) {
            self.contents.revive();
        }
        self.contents.ignite(self.gas_c());

        // At constant pressure a mass m at a temperature T fills m T / 353 cubic metres.
        let after_k = self.gas.temperature_k;
        let expansion_kg_k_s = held_kg_s * (after_k - before_k)
            + air_kg_s * (after_k - AMBIENT_K)
            + mixture.fuel_kg_s * after_k;
        let has_flow_converged = self.vent(expansion_kg_k_s / AIR_KG_K_M3, step_s);

        self.time_s += step_s;
        if were_contents_burning || self.timber.rates.is_active {
            self.last_active_s = self.time_s;
        }
        if !(has_heat_converged && has_flow_converged) {
            self.unconverged_steps += 1;
        }
    }

    /// The lower layer's mass balance, implicit in the interface's height. Returns the air that
    /// passes into the hot layer.
    fn move_interface(&mut self, plume: &Plume, step_s: f64) -> f64 {
        const LOWEST_M: f64 = 1e-6;

        let before_m = self.interface_m;
        let flows = &self.flows;
        let entrained = plume.entrained(before_m);
        let surplus_kg_s = flows.air_in_kg_s - flows.air_out_kg_s - entrained.kg_s;
        // How much less air the openings would bring if the interface were a metre higher.

        let vents_kg_sm = flows.air_out_kg_s / before_m + flows.hot_out_kg_s_per_m;
        let store_kg_sm = AMBIENT_KG_M3 * self.room.floor_m2() / step_s;
        let rise_m = surplus_kg_s / (store_kg_sm + entrained.kg_s_per_m + vents_kg_sm);
        let highest_m = (1.0 - THINNEST) * self.room.height_m;
        self.interface_m = (before_m + rise_m).clamp(LOWEST_M, highest_m);
        // Air that would squeeze the layer below its least thickness mixes into it instead.
        let overflow_kg_s = (before_m + rise_m - highest_m).max(0.0) * (store_kg_sm + vents_kg_sm);
        (entrained.kg_s + entrained.kg_s_per_m * rise_m).max(0.0) + overflow_kg_s
    }

    fn burn_contents(&mut self, wanted_w: f64, mixture: &mut Mixture, step_s: f64) {
        let inside_share = mixture.share_of(wanted_w);
        let mut used_share = 1.0;
        if self.room.starved_fuel == StarvedFuel::Waits && inside_share < 1.0 {
            // The wood's gas never slows the contents, so the air that it keeps out counts.
            let kept_out_w = AIR_KEPT_OUT * self.timber.rates.gas_kg_s * HEAT_PER_AIR_J_KG;
            used_share = (inside_share + kept_out_w / wanted_w).min(1.0);
        }
        self.contents.advance(used_share, step_s);
        let used_w = used_share * wanted_w;
        let inside_w = inside_share * wanted_w;
        mixture.add_fuel(
            used_w.min(RICHEST * inside_w) / self.room.starved_fuel.heat_of_combustion_j_kg(),
        );
        mixture.burn(inside_w);
        self.outside_share = if used_w > 0.0 { 1.0 - inside_w / used_w } else { 0.0 };
        self.contents_burnt.inside_j += inside_w * step_s;
        self.contents_burnt.outside_j += (used_w - inside_w) * step_s;
    }

    /// The energy balance of the gas and the surfaces. Returns whether it converged.
    fn share_heat(&mut self, plume: &Plume, mixture: &Mixture, step_s: f64) -> bool {
        let floor_m2 = self.room.floor_m2();
        let depth_m = self.room.height_m - self.interface_m;
        let layer_surface_m2 = 2.0 * floor_m2 + self.room.perimeter_m() * depth_m;
        let beam_length_m = 3.6 * floor_m2 * depth_m / layer_surface_m2;
        let held_w = mixture.held_kg_s * self.gas.enthalpy_j_kg();
        self.gas.oxygen = mixture.oxygen();

        // Flames under the layer send half their radiation downwards; the rest has to pass it.
        let flames_w = mixture.released_w - self.timber.rates.fed_back_w;
        let radiant_w = RADIANT_SHARE * flames_w;
        let flames_down_w = 0.5 * plume.flames_below(self.interface_m) * radiant_w;
        let open = self.enclosure.begin(self.interface_m, step_s);
        let balance = HeatBalance {
            floor_m2,
            upper_openings_m2: open.upper_m2,
            lower_openings_m2: open.lower_m2,
            gas_emissivity: self.gas.emissivity(beam_length_m),
            held_w,
            air_kg_s: mixture.air_kg_s,
            mixed_kg_s: mixture.mass_kg_s(),
            convected_w: flames_w - radiant_w + self.timber.gas_warmth_w(),
            flames_up_w: radiant_w - flames_down_w,
            flames_down_w,
        };
        let balanced = balance.solve(self.gas, &mut self.enclosure.faces);
        self.enclosure.finish(step_s);
        self.gas.temperature_k = balanced.gas_k;
        self.air_warming_w = balanced.air_warming_w;
        self.energy.released_j += mixture.released_w * step_s;
        self.energy.linings_j -= self.timber.gas_warmth_w() * step_s;
        self.energy.radiated_j += balanced.radiated_w * step_s;
        balanced.has_converged
    }

    /// The flows through the openings. Returns whether they converged.
    fn vent(&mut self, expansion_m3_s: f64, step_s: f64) -> bool {
        self.expansion_m3_s += RELAXATION * (expansion_m3_s - self.expansion_m3_s);
        let layer = Buoyancy::new(self.interface_m, self.gas.temperature_k);
        for vent in self.enclosure.slots.iter_mut().filter(|slot| slot.is_in_roof) {
            vent.air_share += RELAXATION * (self.flows.plug_holing(vent, &layer) - vent.air_share);
        }
        let has_converged = self.flows.balance(&self.enclosure.slots, &layer, self.expansion_m3_s);
        self.energy.vented_j += self.flows.hot_out_kg_s * self.gas.enthalpy_j_kg() * step_s;
        has_converged
    }

    pub(super) fn row(&self) -> RoomState {
        let contents_kw = self.contents.burning_kw();
        let rates = HeatRates {
            contents_inside_kw: (1.0 - self.outside_share) * contents_kw,
            contents_outside_kw: self.outside_share * contents_kw,
            timber_inside_kw: self.timber.rates.inside_w / 1000.0,
            timber_outside_kw: self.timber.rates.outside_w / 1000.0,
        };
        RoomState {
            time_s: self.time_s,
            gas_c: self.gas_c(),
            oxygen_pct: self.gas.oxygen_pct(),
            rates,
        }
    }

    /// Adds what is known only at the end.
    pub(super) fn conclude(&self, solution: &mut RoomSolution) {
        solution.energy = EnergyLedger {
            linings_j: self.energy.linings_j + self.enclosure.taken_j(),
            gas_j: self.layer_kg() * self.gas.enthalpy_j_kg(),
            ..self.energy
        };
        solution.contents = FuelLedger { left_j: self.contents.left_j(), ..self.contents_burnt };
        solution.timber = self.timber.ledger(&self.enclosure);
        solution.surfaces = self.timber.surface_ends(&self.enclosure);
        solution.unconverged_steps = self.unconverged_steps;
        solution.untested =
            Untested::of(self.room, &solution.surfaces, self.enclosure.ventilation_m25());
        let is_out = self.is_out();
        solution.is_out = is_out;
        solution.is_timber_alight = self.timber.is_present() && !is_out;
        let has_wood_left = !solution.surfaces.iter().any(|surface| surface.is_burnt_through);
        if is_out && has_wood_left {
            solution.burnout_s = Some(self.last_active_s);
        }
    }
}
