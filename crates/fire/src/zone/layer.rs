//! The hot layer's balances, advanced by linearly implicit steps.

use super::flows::{Flows, Plume, RADIANT_SHARE, Slot};
use super::lining::Slab;
use super::{
    AIR_KG_K_M3, AMBIENT_K, AMBIENT_KG_M3, EnergyLedger, Opening, Room, SURFACE_EMISSIVITY,
};
use crate::{AIR_OXYGEN_PCT, KELVIN, SIGMA};

/// Of air at room temperature. Hot gas has up to a fifth more, so this errs on the hot side.
const SPECIFIC_HEAT_J_KGK: f64 = 1012.0;
/// Of wood taken as C4H6O3, as in the CFAST runs that the model is compared with.
const HEAT_PER_OXYGEN_J_KG: f64 = 13.9e6;
/// Of wood.
const HEAT_PER_FUEL_J_KG: f64 = 17.5e6;
/// Oxygen by mass in air, and where burning stops.
const AIR_OXYGEN: f64 = 0.232;
const LEAST_OXYGEN: f64 = 0.015;

/// As EN 1991-1-2 has it for natural fires.
const CONVECTION_W_M2K: f64 = 35.0;
/// Absorption coefficient of smoke whose oxygen is all used, 1/m.
const ABSORPTION_PER_M: f64 = 1.0;
/// The share of the radiation onto an opening that leaves the room. It is calibrated:
/// with 1, the hottest rooms char up to a tenth less than in CFAST.
const ESCAPING: f64 = 0.5;
/// Cracks as a share of the wall area, which keep a closed room near ambient pressure.
const LEAKAGE: f64 = 1e-4;
/// The thinnest hot layer, as a share of the room's height.
const THINNEST: f64 = 0.02;
/// The share of a change in expansion or plug-holing that the flows follow in one step. Each
/// chokes the flow that feeds it, and following it at once would make the room oscillate.
const RELAXATION: f64 = 0.3;

pub(super) struct Layer<'a> {
    room: &'a Room,
    temperature_k: f64,
    /// By mass.
    oxygen: f64,
    interface_m: f64,
    /// How far along its free-burning curve each package is, once it has ignited.
    progress_s: Vec<Option<f64>>,
    /// The share of the free-burning rate that the oxygen allowed in the last step.
    burning_share: f64,
    closed: Vec<Opening>,
    /// The cracks, then whatever is open.
    slots: Vec<Slot>,
    flows: Flows,
    expansion_m3_s: f64,
    plume: Plume,
    /// Ceiling, walls and floor.
    slabs: [Slab; 3],
    ledger: EnergyLedger,
}

impl<'a> Layer<'a> {
    pub(super) fn new(room: &'a Room) -> Self {
        let cracks = Slot {
            width_m: LEAKAGE * room.perimeter_m(),
            bottom_m: 0.0,
            top_m: room.height_m,
            air_share: 0.0,
        };
        let mut layer = Self {
            room,
            temperature_k: AMBIENT_K,
            oxygen: AIR_OXYGEN,
            interface_m: (1.0 - THINNEST) * room.height_m,
            progress_s: vec![None; room.fuel.len()],
            burning_share: 1.0,
            closed: room.openings.clone(),
            slots: vec![cracks],
            flows: Flows::default(),
            expansion_m3_s: 0.0,
            plume: Plume::new(0.0),
            slabs: [&room.ceiling, &room.walls, &room.floor].map(Slab::new),
            ledger: EnergyLedger::default(),
        };
        layer.open_and_ignite();
        layer
    }

    pub(super) fn temperature_c(&self) -> f64 {
        self.temperature_k - KELVIN
    }

    pub(super) fn oxygen_pct(&self) -> f64 {
        AIR_OXYGEN_PCT * self.oxygen / AIR_OXYGEN
    }

    pub(super) fn hrr_kw(&self) -> f64 {
        self.burning_share * self.free_burning_kw(0.0)
    }

    pub(super) fn is_burning(&self) -> bool {
        let mut packages = self.room.fuel.iter().zip(&self.progress_s);
        packages.any(|(fuel, progress)| progress.is_some_and(|s| s < fuel.release.end_s()))
    }

    pub(super) fn ledger(&self) -> EnergyLedger {
        let gas_j = self.mass_kg() * SPECIFIC_HEAT_J_KGK * (self.temperature_k - AMBIENT_K);
        let taken = self.slabs.iter().zip(self.areas_m2()).map(|(s, area)| s.taken_j_m2() * area);
        EnergyLedger { gas_j, linings_j: taken.sum(), ..self.ledger }
    }

    fn areas_m2(&self) -> [f64; 3] {
        let room = self.room;
        [room.floor_m2(), room.perimeter_m() * room.height_m, room.floor_m2()]
    }

    fn mass_kg(&self) -> f64 {
        self.room.floor_m2() * (self.room.height_m - self.interface_m) * AIR_KG_K_M3
            / self.temperature_k
    }

    fn free_burning_kw(&self, ahead_s: f64) -> f64 {
        let packages = self.room.fuel.iter().zip(&self.progress_s);
        packages.filter_map(|(fuel, progress)| Some(fuel.release.kw((*progress)? + ahead_s))).sum()
    }

    fn open_and_ignite(&mut self) {
        let now_c = self.temperature_c();
        let reached = |trigger_c: Option<f64>| trigger_c.is_none_or(|trigger| now_c >= trigger);
        let opened = self.closed.extract_if(.., |opening| reached(opening.opens_at_c));
        self.slots.extend(opened.map(|opening| Slot::of(&opening, self.room.height_m)));
        for (fuel, progress) in self.room.fuel.iter().zip(&mut self.progress_s) {
            if progress.is_none() && reached(fuel.ignites_at_c) {
                *progress = Some(0.0);
            }
        }
    }

    pub(super) fn advance(&mut self, step_s: f64) {
        let wanted_kw = self.free_burning_kw(0.5 * step_s * self.burning_share);
        if wanted_kw != self.plume.hrr_kw {
            self.plume = Plume::new(wanted_kw);
        }
        let held_kg_s = self.mass_kg() / step_s;
        let air_kg_s = self.move_interface(step_s);
        let released_w = self.burn(1000.0 * wanted_kw, air_kg_s, held_kg_s, step_s);
        let fuel_kg_s = released_w / HEAT_PER_FUEL_J_KG;
        let gained_w = self.heat(released_w, air_kg_s + fuel_kg_s, held_kg_s, step_s);
        let expansion_m3_s =
            gained_w / (SPECIFIC_HEAT_J_KGK * AIR_KG_K_M3) + fuel_kg_s / AMBIENT_KG_M3;
        self.expansion_m3_s += RELAXATION * (expansion_m3_s - self.expansion_m3_s);
        self.open_and_ignite();
        let (interface_m, hot_k) = (self.interface_m, self.temperature_k);
        for vent in self.slots.iter_mut().filter(|slot| slot.bottom_m >= self.room.height_m) {
            vent.air_share +=
                RELAXATION * (self.flows.plug_holing(vent, interface_m, hot_k) - vent.air_share);
        }
        self.flows = self.flows.rebalanced(&self.slots, interface_m, hot_k, self.expansion_m3_s);
        self.ledger.released_j += released_w * step_s;
        self.ledger.vented_j +=
            self.flows.hot_out_kg_s * SPECIFIC_HEAT_J_KGK * (hot_k - AMBIENT_K) * step_s;
    }

    /// The lower layer's mass balance. Returns the air that passes into the hot layer.
    fn move_interface(&mut self, step_s: f64) -> f64 {
        let (room, level_m, flows) = (self.room, self.interface_m, self.flows);
        let plume_kg_s = self.plume.entrained_kg_s(level_m);
        let power = if level_m < self.plume.flame_m { 1.0 } else { 5.0 / 3.0 };
        let plume_kg_sm = power * plume_kg_s / level_m;
        let soffit_m = self.slots[1..].iter().fold(0.0, |top, slot| slot.top_m.max(top));
        let vents_kg_sm = flows.air_out_kg_s / level_m
            + 1.5 * flows.hot_out_kg_s / (soffit_m - level_m).max(0.05);
        let store_kg_sm = AMBIENT_KG_M3 * room.floor_m2() / step_s;
        let surplus_kg_s = flows.air_in_kg_s - flows.air_out_kg_s - plume_kg_s;
        let free_m = level_m + surplus_kg_s / (store_kg_sm + plume_kg_sm + vents_kg_sm);
        self.interface_m = free_m.clamp(1e-6, (1.0 - THINNEST) * room.height_m);
        // Air that would squeeze the layer below its least thickness mixes into it instead.
        let overflow_kg_s = (free_m - self.interface_m).max(0.0) * (store_kg_sm + vents_kg_sm);
        (plume_kg_s + plume_kg_sm * (free_m - level_m)).max(0.0) + overflow_kg_s
    }

    /// The oxygen balance. Returns the heat released; fuel that lacks oxygen waits its turn.
    fn burn(&mut self, wanted_w: f64, air_kg_s: f64, held_kg_s: f64, step_s: f64) -> f64 {
        let oxygen_kg_s = held_kg_s * self.oxygen + air_kg_s * AIR_OXYGEN;
        let spare_kg_s = oxygen_kg_s - (held_kg_s + air_kg_s) * LEAST_OXYGEN;
        let allowed_w =
            spare_kg_s.max(0.0) / (1.0 / HEAT_PER_OXYGEN_J_KG + LEAST_OXYGEN / HEAT_PER_FUEL_J_KG);
        let released_w = wanted_w.min(allowed_w);
        self.oxygen = (oxygen_kg_s - released_w / HEAT_PER_OXYGEN_J_KG)
            / (held_kg_s + air_kg_s + released_w / HEAT_PER_FUEL_J_KG);
        self.burning_share = if wanted_w > 0.0 { released_w / wanted_w } else { 1.0 };
        self.progress_s.iter_mut().flatten().for_each(|s| *s += self.burning_share * step_s);
        released_w
    }

    /// The energy balance of gas and linings together. Returns the heat that the gas gains.
    fn heat(&mut self, released_w: f64, inflow_kg_s: f64, held_kg_s: f64, step_s: f64) -> f64 {
        let (room, level_m, old_k) = (self.room, self.interface_m, self.temperature_k);
        let (floor_m2, perimeter_m) = (room.floor_m2(), room.perimeter_m());
        let depth_m = room.height_m - level_m;
        let beam_length_m = 3.6 * floor_m2 * depth_m / (2.0 * floor_m2 + perimeter_m * depth_m);
        let used = (1.0 - self.oxygen / AIR_OXYGEN).max(1e-3);
        let gas_emissivity = 1.0 - (-ABSORPTION_PER_M * used * beam_length_m).exp();
        let emissivity = 1.0 / (1.0 / gas_emissivity + 1.0 / SURFACE_EMISSIVITY - 1.0);

        // The layer's underside shines evenly on all that lies below it.
        let below = floor_m2 / (floor_m2 + perimeter_m * level_m);
        let (mut hot_m2, mut cool_m2) =
            ([floor_m2, perimeter_m * depth_m, 0.0], [0.0, perimeter_m * level_m, floor_m2]);
        let mut open_m2 = 0.0;
        for slot in &self.slots[1..] {
            let (low_m2, high_m2) = slot.split_m2(level_m);
            let surface = usize::from(slot.bottom_m < room.height_m);
            hot_m2[surface] = (hot_m2[surface] - high_m2).max(0.0);
            cool_m2[surface] = (cool_m2[surface] - low_m2).max(0.0);
            open_m2 += high_m2 + below * low_m2;
        }

        // Flames under the layer send half their radiation downwards; the rest has to pass it.
        let downwards = 0.5 * (level_m / self.plume.flame_m).min(1.0);
        let direct_w =
            RADIANT_SHARE * released_w * (downwards + (1.0 - downwards) * (1.0 - gas_emissivity));
        let areas_m2 = self.areas_m2();
        let direct_w_m2 = direct_w / areas_m2.iter().sum::<f64>();

        // Each loss is linearised as `now + slope * change of gas temperature`.
        let radiation = |kelvin: f64| (SIGMA * kelvin.powi(4), 4.0 * SIGMA * kelvin.powi(3));
        let (gas, gas_slope) = radiation(old_k);
        let losses: [(f64, f64); 3] = std::array::from_fn(|i| {
            let radiant_m2 = emissivity * (hot_m2[i] + below * cool_m2[i]);
            let convection_w_k = CONVECTION_W_M2K * hot_m2[i];
            let face_k = self.slabs[i].surface_k();
            let ((face, face_slope), (idle_k, k_per_flux)) =
                (radiation(face_k), self.slabs[i].begin(step_s));
            let face_w_k = radiant_m2 * face_slope + convection_w_k;
            let drift_k = idle_k + k_per_flux * direct_w_m2 - face_k;
            let now_w = radiant_m2 * (gas - face) + convection_w_k * (old_k - face_k);
            let damping = 1.0 / (1.0 + face_w_k * k_per_flux / areas_m2[i]);
            let slope_w_k = radiant_m2 * gas_slope + convection_w_k;
            (damping * (now_w - face_w_k * drift_k), damping * slope_w_k)
        });
        let opening_m2 = ESCAPING * gas_emissivity * open_m2;
        let outside = (opening_m2 * (gas - radiation(AMBIENT_K).0), opening_m2 * gas_slope);
        let (lost_w, lost_w_k) = losses.iter().fold(outside, |sum, l| (sum.0 + l.0, sum.1 + l.1));
        let warming_w = inflow_kg_s * SPECIFIC_HEAT_J_KGK * (old_k - AMBIENT_K);
        let change_k = (released_w - direct_w - lost_w - warming_w)
            / (lost_w_k + (held_kg_s + inflow_kg_s) * SPECIFIC_HEAT_J_KGK);
        for ((slab, loss), area_m2) in self.slabs.iter_mut().zip(losses).zip(areas_m2) {
            slab.finish((loss.0 + loss.1 * change_k) / area_m2 + direct_w_m2);
        }
        self.temperature_k = (old_k + change_k).max(AMBIENT_K);
        self.ledger.radiated_j += (outside.0 + outside.1 * change_k) * step_s;
        released_w - direct_w - lost_w - lost_w_k * change_k
    }
}
