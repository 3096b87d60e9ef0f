//! What a fire is to a material that absorbs heat in its own way.

use charfront_fire::flux::{Heating, Surface};
use charfront_fire::{KELVIN, SIGMA, black_body_w_m2};

use crate::surface::is_same_flux;
use crate::{Absorber, Exposure, FluxTaken, SampledSurface, Surroundings};

/// Under water, the surroundings are back at room temperature after this long. It is an
/// assumption: sprinklers and hoses knock a room down in a few minutes.
const QUENCHING_S: f64 = 600.0;

/// How one trial meets its fire.
#[derive(Debug, Clone, Copy)]
pub(super) struct TrialSetting {
    /// The surface that the exposure's flux was made for.
    pub(super) sampled: SampledSurface,
    /// An epistemic factor on the flux, which is not in the exposure.
    pub(super) flux_factor: f64,
    /// That of `[flux]` in this trial.
    pub(super) convection_w_m2k: f64,
    pub(super) absorber: Absorber,
    /// The standard fire is its gas temperature, to which the codes' properties were fitted.
    pub(super) is_standard_fire: bool,
}

impl TrialSetting {
    /// Whether a flux is just that of its gas, and so says no more than the gas does.
    fn is_of_gas(&self, flux_kw_m2: f32, gas_c: f32) -> bool {
        let heating = Heating::Gas(f64::from(gas_c));
        let of_gas = self.sampled.factor * self.sampled.surface.flux(heating).kw_m2;
        self.is_standard_fire | is_same_flux(flux_kw_m2, of_gas)
    }

    /// The gas at a row, unless the flux there says more.
    fn heating_gas_c(&self, exposure: &Exposure, row: usize) -> Option<f64> {
        let gas_c = *exposure.gas_temperature_c.get(row)?;
        self.is_of_gas(exposure.flux_kw_m2[row], gas_c).then_some(f64::from(gas_c))
    }

    fn is_all_gas(&self, exposure: &Exposure) -> bool {
        let rows = exposure.flux_kw_m2.iter().zip(&exposure.gas_temperature_c);
        // Counting does not stop early, so the processor checks several rows at a time.
        let of_gas = rows.filter(|&(&flux, &gas_c)| self.is_of_gas(flux, gas_c)).count();
        of_gas == exposure.time_s.len() && exposure.absorbed_flux_kw_m2.is_empty()
    }

    pub(super) fn surroundings(&self, exposure: &Exposure) -> Surroundings {
        let surface = self.sampled.surface;
        let face = Surface {
            convection_w_m2k: self.absorber.convection_w_m2k.unwrap_or(self.convection_w_m2k),
            emissivity: self.absorber.emissivity,
            view_factor: 1.0,
            ambient_c: surface.ambient_c,
        };
        let gauge = Surface { emissivity: 1.0, ..face };
        let factor = self.sampled.factor * self.flux_factor;
        let is_unchanged = factor == 1.0 && surface.view_factor == 1.0;
        let takes_flux_as_gas = match self.absorber.takes_flux {
            FluxTaken::AsRadiation => false,
            FluxTaken::AsGas => true,
            FluxTaken::AsRadiationInKnownGas => exposure.gas_temperature_c.is_empty(),
        };
        // The temperatures of the radiation and of the gas.
        let at = |row: usize| {
            let flux_kw_m2 = self.flux_factor * f64::from(exposure.flux_kw_m2[row]);
            if exposure.absorbed_flux_kw_m2.get(row).is_some_and(|&absorbed| absorbed > 0.0) {
                let giving_c = face.gas_giving_c(flux_kw_m2);
                return (giving_c, giving_c);
            }
            if let Some(gas_c) = self.heating_gas_c(exposure, row) {
                if is_unchanged || gas_c <= face.ambient_c {
                    return (gas_c, gas_c);
                }
                let in_view = Surface { view_factor: surface.view_factor, ..face };
                let changed_c = face.gas_giving_c(factor * in_view.flux(Heating::Gas(gas_c)).kw_m2);
                return (changed_c, changed_c);
            }
            let gas_c =
                exposure.gas_temperature_c.get(row).map_or(face.ambient_c, |&c| f64::from(c));
            let convected_w_m2 = face.convection_w_m2k * (gas_c - face.ambient_c);
            let radiated_w_m2 = 1000.0 * flux_kw_m2 - convected_w_m2;
            if takes_flux_as_gas || radiated_w_m2 < 0.0 {
                let equivalent_c = gauge.gas_giving_c(flux_kw_m2);
                return (equivalent_c, equivalent_c);
            }
            let incoming_w_m2 = radiated_w_m2 + black_body_w_m2(face.ambient_c);
            ((incoming_w_m2 / SIGMA).sqrt().sqrt() - KELVIN, gas_c)
        };
        let (radiation_c, gas_c) = if is_unchanged && self.is_all_gas(exposure) {
            (exposure.gas_temperature_c.clone(), exposure.gas_temperature_c.clone())
        } else {
            let rows = (0..exposure.time_s.len()).map(at);
            rows.map(|(radiation, gas)| (radiation as f32, gas as f32)).unzip()
        };
        Surroundings {
            time_s: exposure.time_s.clone(),
            radiation_c,
            gas_c,
            oxygen_pct: exposure.oxygen_pct.clone(),
            convection_w_m2k: face.convection_w_m2k,
        }
    }
}

impl Surroundings {
    /// From `put_out_s` on they cool steadily, and are never hotter than the fire left alone.
    pub(super) fn put_out(&mut self, put_out_s: f64, ambient_c: f64) {
        let first = self.time_s.partition_point(|&at_s| at_s <= put_out_s);
        for temperatures_c in [&mut self.radiation_c, &mut self.gas_c] {
            let then_c =
                charfront_stats::root::interpolate(&self.time_s, temperatures_c, put_out_s);
            let rise = if put_out_s > 0.0 { then_c - ambient_c } else { 0.0 };
            let first = if put_out_s > 0.0 { first } else { 0 };
            for (temperature_c, at_s) in temperatures_c.iter_mut().zip(&self.time_s).skip(first) {
                let left = (1.0 - (at_s - put_out_s) / QUENCHING_S).max(0.0);
                *temperature_c = temperature_c.min((ambient_c + left * rise) as f32);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use charfront_fire::{Signal, constant_flux};

    use super::*;

    const STEEL: Absorber =
        Absorber { emissivity: 0.7, convection_w_m2k: Some(35.0), takes_flux: FluxTaken::AsGas };

    fn setting(factor: f64, absorber: Absorber) -> TrialSetting {
        TrialSetting {
            sampled: SampledSurface { factor, ..SampledSurface::LABORATORY },
            flux_factor: 1.0,
            convection_w_m2k: 25.0,
            absorber,
            is_standard_fire: false,
        }
    }

    fn gas() -> Signal {
        let time_s = vec![0.0, 300.0, 600.0, 1200.0];
        Signal { time_s, gas_temperature_c: vec![800.0; 4], ..Signal::default() }
    }

    #[test]
    fn a_changed_flux_is_the_gas_that_would_give_it() {
        let absorbed =
            |c: f64| 35.0 * (c - 20.0) + 0.7 * (black_body_w_m2(c) - black_body_w_m2(20.0));
        for factor in [0.3, 1.0, 1.4] {
            let setting = setting(factor, STEEL);
            let found_c = setting.surroundings(&setting.sampled.expose(&gas())).gas_c[1];
            assert!((absorbed(found_c.into()) / absorbed(800.0) - factor).abs() < 1e-5);
        }
    }

    #[test]
    fn a_cone_heater_radiates_through_cool_air() {
        let wood = setting(1.0, Absorber { takes_flux: FluxTaken::AsRadiation, ..STEEL });
        let cone =
            wood.surroundings(&wood.sampled.expose(&constant_flux(50.0, 21.0, &[0.0, 60.0])));
        // (50,000 / sigma + 293.15^4)^(1/4) = 971.1 K.
        assert!((cone.radiation_c[0] - 697.9).abs() < 0.1 && cone.gas_c[0] == 20.0);
    }

    #[test]
    fn water_cools_the_gas_in_ten_minutes() {
        let setting = setting(1.0, STEEL);
        let mut surroundings = setting.surroundings(&setting.sampled.expose(&gas()));
        surroundings.put_out(300.0, 20.0);
        assert_eq!(surroundings.gas_c, [800.0, 800.0, 410.0, 20.0]);
    }
}
