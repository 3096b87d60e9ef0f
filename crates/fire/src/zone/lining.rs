//! Transient conduction through a lining: finite volumes, implicit in time.

use super::{AMBIENT_K, Lining, SURFACE_EMISSIVITY};
use crate::SIGMA;

const NODES: usize = 12;
/// Each gap between nodes is this much wider than the one nearer to the fire.
const STRETCH: f64 = 1.5;
/// Convection from the unexposed face (EN 1991-1-2, 3.1), W/m²K.
const BACK_CONVECTION_W_M2K: f64 = 4.0;
/// Heat does not get deeper than this into a building material during a fire, m.
const DEEPEST_M: f64 = 0.5;

/// Heat transfer from an unexposed face at `face_k`, radiation included: 9 W/m²K when it is cool.
fn back_w_m2k(face_k: f64) -> f64 {
    BACK_CONVECTION_W_M2K
        + SURFACE_EMISSIVITY
            * SIGMA
            * (face_k * face_k + AMBIENT_K * AMBIENT_K)
            * (face_k + AMBIENT_K)
}

/// The temperatures through one lining, above ambient; node 0 is the exposed face.
pub(super) struct Slab {
    rise_k: [f64; NODES],
    capacity_j_m2k: [f64; NODES],
    /// From each node to the next, and from the last to the air behind.
    conductance_w_m2k: [f64; NODES],
    /// The step for which `pivots` holds the inverted pivots of the tridiagonal system.
    step_s: f64,
    pivots: [f64; NODES],
    /// Each node's new rise, before the part that it takes from the node in front.
    partial_k: [f64; NODES],
    lost_j_m2: f64,
}

impl Slab {
    pub(super) fn new(lining: &Lining) -> Self {
        let thickness_m = (lining.thickness_mm / 1000.0).min(DEEPEST_M);
        let mut gap_m = thickness_m * (STRETCH - 1.0) / (STRETCH.powi(NODES as i32 - 1) - 1.0);
        let (mut capacity_j_m2k, mut conductance_w_m2k) =
            ([0.0; NODES], [back_w_m2k(AMBIENT_K); NODES]);
        for i in 0..NODES - 1 {
            let half = 0.5 * gap_m * lining.density_kg_m3 * lining.specific_heat_j_kgk;
            capacity_j_m2k[i] += half;
            capacity_j_m2k[i + 1] += half;
            conductance_w_m2k[i] = lining.conductivity_w_mk / gap_m;
            gap_m *= STRETCH;
        }
        let zeros = [0.0; NODES];
        let (rise_k, pivots, partial_k) = (zeros, zeros, zeros);
        Self {
            rise_k,
            capacity_j_m2k,
            conductance_w_m2k,
            step_s: 0.0,
            pivots,
            partial_k,
            lost_j_m2: 0.0,
        }
    }

    pub(super) fn surface_k(&self) -> f64 {
        AMBIENT_K + self.rise_k[0]
    }

    /// Eliminates from the back. After the step the face will be at `a + b q` for an absorbed flux
    /// q in W/m²; this returns `(a, b)`, so that gas and face can be solved together.
    pub(super) fn begin(&mut self, step_s: f64) -> (f64, f64) {
        let (back, wanted) = (
            &mut self.conductance_w_m2k[NODES - 1],
            back_w_m2k(AMBIENT_K + self.rise_k[NODES - 1]),
        );
        // It follows the face half way, and only once it is 1 % off, which saves most eliminations.
        let has_moved = (wanted - *back).abs() > 0.01 * wanted;
        if has_moved {
            *back = 0.5 * (*back + wanted);
        }
        let (links, per_s) = (&self.conductance_w_m2k, 1.0 / step_s);
        if has_moved || step_s != self.step_s {
            self.step_s = step_s;
            let mut behind = 0.0;
            for i in (0..NODES).rev() {
                let front = if i == 0 { 0.0 } else { links[i - 1] };
                let diagonal = self.capacity_j_m2k[i] * per_s + front + links[i];
                self.pivots[i] = 1.0 / (diagonal - links[i] * links[i] * behind);
                behind = self.pivots[i];
            }
        }
        let mut behind_k = 0.0;
        for i in (0..NODES).rev() {
            let held = self.capacity_j_m2k[i] * per_s * self.rise_k[i] * self.pivots[i];
            behind_k = held + links[i] * self.pivots[i] * behind_k;
            self.partial_k[i] = behind_k;
        }
        (AMBIENT_K + self.partial_k[0], self.pivots[0])
    }

    /// Ends the step that [`Self::begin`] started, with the flux that the face absorbed.
    pub(super) fn finish(&mut self, absorbed_w_m2: f64) {
        self.rise_k[0] = self.partial_k[0] + self.pivots[0] * absorbed_w_m2;
        for i in 1..NODES {
            let share = self.conductance_w_m2k[i - 1] * self.pivots[i];
            self.rise_k[i] = self.partial_k[i] + share * self.rise_k[i - 1];
        }
        self.lost_j_m2 += self.conductance_w_m2k[NODES - 1] * self.rise_k[NODES - 1] * self.step_s;
    }

    /// The heat that it holds, and that has left its back.
    pub(super) fn taken_j_m2(&self) -> f64 {
        let held: f64 = self.rise_k.iter().zip(&self.capacity_j_m2k).map(|(t, c)| t * c).sum();
        held + self.lost_j_m2
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_steady_flux_heats_a_thick_slab_as_the_closed_form_says() {
        let (conductivity_w_mk, density_kg_m3, specific_heat_j_kgk) = (1.6, 2300.0, 900.0);
        let lining =
            Lining { conductivity_w_mk, density_kg_m3, specific_heat_j_kgk, thickness_mm: 200.0 };
        let mut slab = Slab::new(&lining);
        for _ in 0..180 {
            slab.begin(10.0);
            slab.finish(20_000.0);
        }
        // A semi-infinite solid: 2 q sqrt(t / (pi k rho c)).
        let exact = 40_000.0 * (1800.0 / (std::f64::consts::PI * 1.6 * 2300.0 * 900.0)).sqrt();
        assert!((slab.rise_k[0] / exact - 1.0).abs() < 0.02);
    }

    #[test]
    fn a_thin_sheet_settles_where_its_back_loses_what_its_face_takes() {
        let steel = Lining {
            conductivity_w_mk: 45.0,
            density_kg_m3: 7800.0,
            specific_heat_j_kgk: 460.0,
            thickness_mm: 1.0,
        };
        // What a face at 800 K loses by convection and radiation.
        let (mut slab, flux) = (
            Slab::new(&steel),
            4.0 * (800.0 - AMBIENT_K) + 0.9 * SIGMA * (800f64.powi(4) - AMBIENT_K.powi(4)),
        );
        for _ in 0..180 {
            slab.begin(10.0);
            slab.finish(flux);
        }
        assert!((slab.surface_k() - 800.0).abs() < 3.0, "{}", slab.surface_k());
    }
}
