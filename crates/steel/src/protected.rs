//! The heating of steel behind fire protection (EN 1993-1-2:2005, 4.2.5.2).

use charfront_keys::Account;
use charfront_lanes::{LANES, Lanes, lanes, lanes_of, larger, smaller};
use multiversion::multiversion;

use crate::insulation::{CurveValues, Curves, Insulated, LEAST_SPECIFIC_HEAT_J_KGK};
use crate::material::{DENSITY_KG_M3, START_C, specific_heat_j_kgk};
use crate::rows::{LaneRow, Peaks, SETTLED_K, approach_k};
use crate::sources::EN_1993_1_2;

/// The code's limit on the time step.
pub(crate) const LONGEST_STEP_S: f64 = 30.0;

pub(crate) const ACCOUNT: Account = Account {
    title: "Protected steel by EN 1993-1-2, 4.2.5.2",
    summary: "The section has one temperature T, which starts at 20 °C and is followed in steps of \
              30 s or less. F is the section factor and T_g the gas temperature. The protection \
              has the thickness d_p, conductivity λ_p, density ρ_p and specific heat c_p. The \
              steel's density ρ_a is 7850 kg/m³, and its specific heat c_a follows T.",
    equations: &[
        "φ = c_p ρ_p d_p F / (c_a ρ_a)",
        "ΔT = λ_p F (T_g − T) Δt / (d_p c_a ρ_a (1 + φ / 3)) − (exp(φ / 10) − 1) ΔT_g",
        "ΔT ≥ 0 while ΔT_g > 0",
    ],
    limits: "Light, dry protection that stays in place. The equation was made for the standard \
             fire, and overheats heavily protected steel in a cooling one.",
    agreement: "From the measured gas temperature, the peak of one protected beam was predicted \
                3 % too high.",
    sources: &[EN_1993_1_2],
};

/// A protected member in each lane. Each property is the factor on its curve, if there are curves.
pub(crate) struct ProtectedLanes<'a> {
    curves: Option<&'a Curves>,
    /// lambda_p F / d_p and rho_p d_p F, which are for each cubic metre of steel.
    conductance_w_m3k: Lanes,
    mass_kg_m3: Lanes,
    specific_heat_j_kgk: Lanes,
    specific_heat_offset_j_kgk: Lanes,
    /// The most that exp(phi / 10) - 1 can be.
    greatest_delay: Lanes,
}

impl<'a> ProtectedLanes<'a> {
    /// The sections are those of one study, and so have the same curves.
    pub(crate) fn new(sections: &[Insulated<'a>], thicknesses_m: &[f64]) -> Self {
        let sized: Vec<(&Insulated, f64)> =
            sections.iter().zip(thicknesses_m.iter().copied()).collect();
        let coldest_j_m3k = DENSITY_KG_M3 * specific_heat_j_kgk(START_C);
        let greatest_j_m3k = lanes_of(&sized, 0.0, |(section, thickness_m)| {
            section.greatest_capacity_j_m3k(*thickness_m)
        });
        Self {
            curves: sections.first().and_then(|section| section.curves),
            conductance_w_m3k: lanes_of(&sized, 0.0, |(section, thickness_m)| {
                section.factors.conductivity * section.section_factor_per_m / thickness_m
            }),
            mass_kg_m3: lanes_of(&sized, 0.0, |(section, thickness_m)| {
                section.factors.density * section.section_factor_per_m * thickness_m
            }),
            specific_heat_j_kgk: lanes_of(sections, 0.0, |section| section.factors.specific_heat),
            specific_heat_offset_j_kgk: lanes_of(sections, 0.0, |section| {
                section.factors.specific_heat_offset_j_kgk
            }),
            greatest_delay: lanes(|i| exp_m1(0.1 * greatest_j_m3k[i] / coldest_j_m3k)),
        }
    }

    /// The heat that gets through a lane's protection, and the heat that it holds, for these
    /// values of the curves.
    #[inline(always)]
    fn conductance_and_capacity(&self, lane: usize, of_curves: CurveValues) -> (f32, f32) {
        let specific_heat_j_kgk = larger(
            self.specific_heat_offset_j_kgk[lane]
                + self.specific_heat_j_kgk[lane] * of_curves.specific_heat,
            LEAST_SPECIFIC_HEAT_J_KGK as f32,
        );
        (
            self.conductance_w_m3k[lane] * of_curves.conductivity,
            self.mass_kg_m3[lane] * of_curves.density * specific_heat_j_kgk,
        )
    }
}

/// No lane stops early.
pub(crate) const TO_THE_END: Lanes = [f32::INFINITY; LANES];

/// The highest steel temperature so far at each row, until a lane has reached its `until_c`.
/// By Eq. 4.27, with phi = c_p rho_p d_p F / (c_a rho_a):
///
/// dT = lambda_p F (T_g - T) dt / (d_p c_a rho_a (1 + phi / 3)) - (exp(phi / 10) - 1) dT_g,
///
/// and not below 0 while the gas heats. The last term is the delay of the protection's own heat.
/// It heats the steel when the gas cools, without bound if the protection is very heavy, so the
/// steel is kept from passing the hottest gas so far.
///
/// Conduction never takes the steel past the gas, so the steel can at most reach the hotter of the
/// two, plus that last term for all the falls of the gas that are to come. A lane stops once this
/// is under its peak.
///
/// Tests: `protected_steel_matches_the_worked_example` and `the_lanes_match_the_plain_equations`.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
pub(crate) fn peaks(members: &ProtectedLanes, rows: &[LaneRow], until_c: &Lanes) -> Peaks {
    let mut steel_c = [START_C; LANES];
    let mut peak_c = steel_c;
    let mut hottest_gas_c = steel_c;
    let mut last_rise_k = [0.0f32; LANES];
    let mut conductance_w_m3k = [0.0f32; LANES];
    let mut capacity_j_m3k = [0.0f32; LANES];
    for i in 0..LANES {
        (conductance_w_m3k[i], capacity_j_m3k[i]) =
            members.conductance_and_capacity(i, CurveValues::LEVEL);
    }
    let mut peaks = Peaks::before_the_fire(rows.len());
    for (from, to) in rows.iter().zip(&rows[1..]) {
        let open_steps = peaks.steps_to(to);
        let steps = lanes(|i| if peak_c[i] < until_c[i] { open_steps[i] } else { 0 });
        let most_steps = steps.into_iter().fold(0, i32::max);
        if most_steps == 0 {
            break;
        }
        let gas_rises_k = lanes(|i| (to.gas_c[i] - from.gas_c[i]) / steps[i] as f32);
        for done in 0..most_steps {
            if let Some(curves) = members.curves {
                for i in 0..LANES {
                    let midway_gas_c = from.gas_c[i] + (done as f32 + 0.5) * gas_rises_k[i];
                    let of_curves = curves.between(midway_gas_c, steel_c[i] + 0.5 * last_rise_k[i]);
                    (conductance_w_m3k[i], capacity_j_m3k[i]) =
                        members.conductance_and_capacity(i, of_curves);
                }
            }
            for i in 0..LANES {
                let gas_rise_k = gas_rises_k[i];
                let gas_c = from.gas_c[i] + done as f32 * gas_rise_k;
                let hottest_c = larger(larger(gas_c, gas_c + gas_rise_k), hottest_gas_c[i]);

                let midway_c = steel_c[i] + 0.5 * last_rise_k[i];
                let steel_j_m3k = DENSITY_KG_M3 * specific_heat_j_kgk(midway_c);
                let phi = capacity_j_m3k[i] / steel_j_m3k;
                let heated_j_m3k = steel_j_m3k + capacity_j_m3k[i] * (1.0 / 3.0);
                let x = conductance_w_m3k[i] * to.step_s[i] / heated_j_m3k;

                let conducted_k = approach_k(x, gas_c - steel_c[i], gas_rise_k);
                let rise_k = conducted_k - exp_m1(0.1 * phi) * gas_rise_k;
                let rise_k = if gas_rise_k > 0.0 { larger(rise_k, 0.0) } else { rise_k };
                let next_c = smaller(steel_c[i] + rise_k, hottest_c);

                let is_due = done < steps[i];
                last_rise_k[i] = if is_due { next_c - steel_c[i] } else { last_rise_k[i] };
                hottest_gas_c[i] = if is_due { hottest_c } else { hottest_gas_c[i] };
                steel_c[i] = if is_due { next_c } else { steel_c[i] };
                peak_c[i] = larger(steel_c[i], peak_c[i]);
            }
        }
        for i in 0..LANES {
            let later_gas_c = to.hottest_later_gas_c[i];
            let delayed_k = members.greatest_delay[i] * to.later_falls_k[i];
            let reach_c = larger(steel_c[i], later_gas_c) + delayed_k;
            let reach_c = smaller(reach_c, larger(hottest_gas_c[i], later_gas_c));
            peaks.is_over[i] |= (steps[i] > 0) & (reach_c <= peak_c[i] + SETTLED_K);
        }
        peaks.at_rows_c.push(peak_c);
    }
    peaks
}

/// exp(y) - 1, within 2e-4 of itself up to y = 2, and level from y = 8. A series gives it for
/// y / 8, and exp(2 y) - 1 = e (2 + e) doubles that three times.
#[inline(always)]
fn exp_m1(y: f32) -> f32 {
    let eighth = 0.125 * smaller(y, 8.0);
    let mut e = eighth * (1.0 + eighth * (0.5 + eighth * (1.0 / 6.0 + eighth * (1.0 / 24.0))));
    for _ in 0..3 {
        e *= 2.0 + e;
    }
    e
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_series_matches_the_exponential() {
        for y in [1e-6f32, 0.01, 0.3, 1.0, 2.0] {
            assert!((super::exp_m1(y) / y.exp_m1() - 1.0).abs() < 2e-4, "at {y}");
        }
    }
}
