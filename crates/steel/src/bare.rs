//! The heating of unprotected steel (EN 1993-1-2:2005, 4.2.5.1).

use charfront_fire::{KELVIN, SIGMA};
use charfront_keys::Account;
use charfront_lanes::{LANES, Lanes, larger};
use multiversion::multiversion;

use crate::material::{DENSITY_KG_M3, START_C, specific_heat_j_kgk};
use crate::rows::{LaneRow, Peaks, SETTLED_K, approach_k};
use crate::sources::EN_1993_1_2;

/// The code's limit on the time step.
pub(crate) const LONGEST_STEP_S: f64 = 5.0;

pub(crate) const ACCOUNT: Account = Account {
    title: "Bare steel by EN 1993-1-2, 4.2.5.1",
    summary: "The section has one temperature T, which starts at 20 °C and is followed in steps of \
              5 s or less. F is the section factor, k_sh the shadow factor, h the convection, ε \
              the emissivity, T_g the gas temperature and T_r that of the radiation, in kelvin in \
              the powers. The steel's density ρ_a is 7850 kg/m³, and its specific heat c_a follows \
              T.",
    equations: &["ΔT = k_sh F (h (T_g − T) + ε σ (T_r⁴ − T⁴)) Δt / (c_a ρ_a)"],
    limits: "Carbon steel up to 1200 °C, evenly heated. No heat is lost to a slab or a connection.",
    agreement: "From the measured gas temperature, the peaks of three bare beams were predicted \
                within 4 %, and that of a fourth 38 % too high.",
    sources: &[EN_1993_1_2],
};

/// A bare member in each lane.
pub(crate) struct BareLanes {
    /// The section factor times the shadow factor.
    pub(crate) factor_per_m: Lanes,
    pub(crate) emissivity: Lanes,
    pub(crate) convection_w_m2k: Lanes,
}

/// The highest steel temperature so far at each row, by Eq. 4.25:
///
/// dT = k_sh F (h (T_g - T) + eps sigma (T_r⁴ - T⁴)) dt / (c_a rho_a)
///
/// The section has one temperature throughout. The surroundings are those at the end of each
/// step, which errs a little on the hot side. A lane stops once the hottest surroundings that are
/// still to come could not heat steel at its peak.
///
/// Tests: `bare_steel_matches_the_worked_example` and `the_lanes_match_the_plain_equations`.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
pub(crate) fn peaks(members: &BareLanes, rows: &[LaneRow]) -> Peaks {
    let mut steel_c = [START_C; LANES];
    let mut peak_c = steel_c;
    let mut peaks = Peaks::before_the_fire(rows.len());
    for (from, to) in rows.iter().zip(&rows[1..]) {
        let steps = peaks.steps_to(to);
        let most_steps = steps.into_iter().fold(0, i32::max);
        if most_steps == 0 {
            break;
        }
        for done in 0..most_steps {
            for i in 0..LANES {
                let share = (done + 1) as f32 / steps[i] as f32;
                let gas_c = from.gas_c[i] + share * (to.gas_c[i] - from.gas_c[i]);
                let radiation_c =
                    from.radiation_c[i] + share * (to.radiation_c[i] - from.radiation_c[i]);
                let heating = members.heating(i, steel_c[i], gas_c, radiation_c);

                let capacity_j_m3k = DENSITY_KG_M3 * specific_heat_j_kgk(steel_c[i]);
                let gain_w_m3k = members.factor_per_m[i] * heating.transfer_w_m2k;
                let x = gain_w_m3k * to.step_s[i] / capacity_j_m3k;
                let next_c = steel_c[i] + approach_k(x, heating.gap_k, 0.0);
                steel_c[i] = if done < steps[i] { next_c } else { steel_c[i] };
                peak_c[i] = larger(steel_c[i], peak_c[i]);
            }
        }
        for i in 0..LANES {
            let (gas_c, radiation_c) = (to.hottest_later_gas_c[i], to.hottest_later_radiation_c[i]);
            let is_settled = members.heating(i, peak_c[i], gas_c, radiation_c).gap_k <= SETTLED_K;
            peaks.is_over[i] |= (steps[i] > 0) & is_settled;
        }
        peaks.at_rows_c.push(peak_c);
    }
    peaks
}

/// The net flux into a surface is the product of these.
struct NetFlux {
    transfer_w_m2k: f32,
    gap_k: f32,
}

impl BareLanes {
    #[inline(always)]
    fn heating(&self, lane: usize, steel_c: f32, gas_c: f32, radiation_c: f32) -> NetFlux {
        let convection_w_m2k = self.convection_w_m2k[lane];
        let radiation_w_m2k = self.emissivity[lane] * black_body_w_m2k(radiation_c, steel_c);
        let transfer_w_m2k = larger(convection_w_m2k + radiation_w_m2k, 1e-9);
        let net_flux_w_m2 =
            convection_w_m2k * (gas_c - steel_c) + radiation_w_m2k * (radiation_c - steel_c);
        NetFlux { transfer_w_m2k, gap_k: net_flux_w_m2 / transfer_w_m2k }
    }
}

/// sigma (T_1⁴ - T_2⁴) / (T_1 - T_2), with the temperatures in kelvin.
#[inline(always)]
fn black_body_w_m2k(first_c: f32, second_c: f32) -> f32 {
    let first_k = first_c + KELVIN as f32;
    let second_k = second_c + KELVIN as f32;
    SIGMA as f32 * (first_k * first_k + second_k * second_k) * (first_k + second_k)
}
