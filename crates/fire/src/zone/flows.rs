//! Flow through openings under hydrostatic pressure, and entrainment into the plume.

use super::{AIR_KG_K_M3, AMBIENT_K, AMBIENT_KG_M3, Opening, Place};

const GRAVITY_M_S2: f64 = 9.81;
const DISCHARGE_COEFFICIENT: f64 = 0.7;
/// The share of the heat that flames radiate.
pub(super) const RADIANT_SHARE: f64 = 0.3;
/// Heat release per area of fire base, which sets the plume's diameter.
const FIRE_BASE_KW_M2: f64 = 500.0;

/// A rectangle through which gas flows.
#[derive(Debug, Clone, Copy)]
pub(super) struct Slot {
    pub(super) width_m: f64,
    pub(super) bottom_m: f64,
    pub(super) top_m: f64,
    /// The share of the mass leaving above the interface that is air, drawn up through the layer.
    pub(super) air_share: f64,
}

impl Slot {
    /// A roof vent is a slot just above the ceiling, a tenth as high as the vent is wide. That
    /// gives the orifice flow, and lets a lone vent exchange some gas in both directions.
    pub(super) fn of(opening: &Opening, ceiling_m: f64) -> Self {
        let (width_m, height_m, bottom_m) = match opening.place {
            Place::Wall { width_m, height_m, sill_m } => (width_m, height_m, sill_m),
            Place::Roof { area_m2 } => (10.0 * area_m2.sqrt(), 0.1 * area_m2.sqrt(), ceiling_m),
        };
        Self {
            width_m: width_m * opening.open_share,
            bottom_m,
            top_m: bottom_m + height_m,
            air_share: 0.0,
        }
    }

    /// The areas below and above `level_m`.
    pub(super) fn split_m2(&self, level_m: f64) -> (f64, f64) {
        let cut_m = level_m.clamp(self.bottom_m, self.top_m);
        (self.width_m * (cut_m - self.bottom_m), self.width_m * (self.top_m - cut_m))
    }
}

/// Mass flows through all openings together.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Flows {
    /// Air that enters. It is cold, so it sinks into the lower layer wherever it comes in.
    pub(super) air_in_kg_s: f64,
    pub(super) air_out_kg_s: f64,
    pub(super) hot_out_kg_s: f64,
    /// The square root of the excess pressure at the floor, with its sign, √Pa.
    root_pressure: f64,
}

impl Flows {
    /// The share of a roof vent's flow that it draws from under the hot layer (plug-holing). As in
    /// the CFAST Technical Reference Guide it is 1 - exp(-(Fr / 2)²), with Fr = V / √(g h⁵ ΔT / T₀)
    /// for a volume flow V and a layer of depth h. It fades as the last air under the layer goes.
    pub(super) fn plug_holing(&self, vent: &Slot, interface_m: f64, hot_k: f64) -> f64 {
        let (rise_k, depth_m) = ((hot_k - AMBIENT_K).max(0.1), vent.bottom_m - interface_m);
        let hot_kg_m3 = AIR_KG_K_M3 / (AMBIENT_K + rise_k);
        let pressure = self.root_pressure * self.root_pressure.abs()
            + (AMBIENT_KG_M3 - hot_kg_m3) * GRAVITY_M_S2 * depth_m;
        let area_m2 = DISCHARGE_COEFFICIENT * vent.width_m * (vent.top_m - vent.bottom_m);
        let flow_squared = area_m2 * area_m2 * 2.0 * pressure.max(0.0) / hot_kg_m3;
        let froude_squared = flow_squared / (GRAVITY_M_S2 * depth_m.powi(5) * rise_k / AMBIENT_K);
        -(-0.25 * froude_squared).exp_m1() * (20.0 * interface_m / vent.bottom_m).min(1.0)
    }

    /// The flows whose volumes add up to the gas's expansion, by Bernoulli's law at each height.
    /// The search starts from the pressure of `self`.
    pub(super) fn rebalanced(
        &self,
        slots: &[Slot],
        interface_m: f64,
        hot_k: f64,
        expansion_m3_s: f64,
    ) -> Self {
        let hot_kg_m3 = AIR_KG_K_M3 / hot_k.max(AMBIENT_K + 0.1);
        let per_gradient = 1.0 / ((AMBIENT_KG_M3 - hot_kg_m3) * GRAVITY_M_S2);
        let speed = |density: f64| DISCHARGE_COEFFICIENT * (2.0 / density).sqrt();
        let (air_speed, hot_speed) = (speed(AMBIENT_KG_M3), speed(hot_kg_m3));
        let (mut root, mut low, mut high) = (self.root_pressure, f64::NEG_INFINITY, f64::INFINITY);
        let mut flows = *self;
        for _ in 0..60 {
            // Integrals of √|pressure| over area, and their derivatives by the floor pressure.
            let [mut lower, mut out, mut into, mut d_out, mut d_into, mut drawn] = [0.0; 6];
            for slot in slots {
                let cut_m = interface_m.clamp(slot.bottom_m, slot.top_m);
                lower += slot.width_m * (cut_m - slot.bottom_m);
                for (height_m, sign) in [(slot.top_m, 1.0), (cut_m, -1.0)] {
                    let pressure = root * root.abs() + (height_m - interface_m) / per_gradient;
                    let term = sign * slot.width_m * per_gradient * pressure.abs().sqrt();
                    let (sum, slope) = if pressure > 0.0 {
                        (&mut out, &mut d_out)
                    } else {
                        (&mut into, &mut d_into)
                    };
                    *sum += term * pressure * (2.0 / 3.0);
                    *slope += term * pressure.signum();
                    drawn += slot.air_share * term * pressure.max(0.0) * (2.0 / 3.0);
                }
            }
            let drawn_kg_s = hot_kg_m3 * (hot_speed * drawn).max(0.0);
            out -= drawn;
            let (lower_m3_s, into_m3_s) = (air_speed * lower * root, air_speed * into);
            flows = Self {
                air_in_kg_s: AMBIENT_KG_M3 * (into_m3_s - lower_m3_s.min(0.0)).max(0.0),
                air_out_kg_s: AMBIENT_KG_M3 * lower_m3_s.max(0.0) + drawn_kg_s,
                hot_out_kg_s: hot_kg_m3 * (hot_speed * out).max(0.0),
                root_pressure: root,
            };
            let excess = hot_speed * out + drawn_kg_s / AMBIENT_KG_M3 + lower_m3_s
                - into_m3_s
                - expansion_m3_s;
            if excess.abs() <= 1e-4 * (hot_speed * out + lower_m3_s.abs() + into_m3_s) + 1e-9 {
                break;
            }
            if excess < 0.0 {
                low = root
            } else {
                high = root
            }
            let slope =
                air_speed * lower + 2.0 * root.abs() * (hot_speed * d_out + air_speed * d_into);
            let reach = 1.0 + root.abs();
            let newton = (root - excess / slope).clamp(root - reach, root + reach);
            root = if low < newton && newton < high { newton } else { 0.5 * (low + high) };
        }
        flows
    }
}

/// Heskestad's plume over a fire on the floor (SFPE Handbook), for fires that do not touch a wall.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Plume {
    pub(super) hrr_kw: f64,
    pub(super) flame_m: f64,
    origin_m: f64,
    /// 0.071 Qc^(1/3).
    strength: f64,
    /// Entrainment per metre of flame.
    flame_kg_sm: f64,
}

impl Plume {
    pub(super) fn new(hrr_kw: f64) -> Self {
        let diameter_m = (4.0 * hrr_kw / FIRE_BASE_KW_M2 / std::f64::consts::PI).sqrt();
        let (scale, convected_kw) = (hrr_kw.powf(0.4), (1.0 - RADIANT_SHARE) * hrr_kw);
        let flame_m = (0.235 * scale - 1.02 * diameter_m).max(0.05 * scale).max(1e-9);
        let (origin_m, strength) = (flame_m - 0.152 * scale, 0.071 * convected_kw.cbrt());
        let mut plume = Self { hrr_kw, flame_m, origin_m, strength, flame_kg_sm: 0.0 };
        plume.flame_kg_sm = plume.above_flames_kg_s(flame_m) / flame_m;
        plume
    }

    /// 0.071 Qc^(1/3) (z - z0)^(5/3) + 0.00185 Qc, with Qc in kW.
    fn above_flames_kg_s(&self, height_m: f64) -> f64 {
        self.strength * (height_m - self.origin_m).powf(5.0 / 3.0)
            + 0.00185 * (1.0 - RADIANT_SHARE) * self.hrr_kw
    }

    /// The air entrained up to `height_m`; it grows linearly within the flames.
    pub(super) fn entrained_kg_s(&self, height_m: f64) -> f64 {
        match height_m < self.flame_m || self.hrr_kw == 0.0 {
            true => self.flame_kg_sm * height_m,
            false => self.above_flames_kg_s(height_m),
        }
    }
}
