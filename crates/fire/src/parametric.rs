//! The parametric fire of EN 1991-1-2, Annex A.

use crate::AMBIENT_C;

/// A room as Annex A describes it. All values are positive.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Parametric {
    pub floor_area_m2: f64,
    /// Walls, ceiling and floor, openings included.
    pub enclosure_area_m2: f64,
    /// Per square metre of floor.
    pub fire_load_mj_m2: f64,
    pub opening_factor_m05: f64,
    pub thermal_inertia_j_m2s05k: f64,
    /// 25, 20 or 15 for slow, medium or fast growth.
    pub limit_time_min: f64,
}

impl Parametric {
    fn enclosure_load_mj_m2(&self) -> f64 {
        self.fire_load_mj_m2 * self.floor_area_m2 / self.enclosure_area_m2
    }

    /// The limits of Annex A that this room is outside of. It also assumes a height of at most
    /// 4 m and no roof opening, which these inputs cannot show.
    pub fn limits_exceeded(&self) -> impl Iterator<Item = &'static str> {
        [
            (self.floor_area_m2, 0.0..=500.0, "a floor of up to 500 m2"),
            (self.opening_factor_m05, 0.02..=0.2, "an opening factor of 0.02 to 0.20"),
            (self.enclosure_load_mj_m2(), 50.0..=1000.0, "50 to 1000 MJ per m2 of enclosure"),
            (self.thermal_inertia_j_m2s05k, 100.0..=2200.0, "a thermal inertia of 100 to 2200"),
        ]
        .into_iter()
        .filter(|(value, range, _)| !range.contains(value))
        .map(|(.., limit)| limit)
    }

    /// The gas temperature, °C, as a function of minutes: ventilation or fuel controlled heating,
    /// then linear cooling to 20 °C.
    pub fn curve(&self) -> impl Fn(f64) -> f64 + use<> {
        let (opening, inertia) = (self.opening_factor_m05, self.thermal_inertia_j_m2s05k);
        let (load, limit_h) = (self.enclosure_load_mj_m2(), self.limit_time_min / 60.0);
        let time_scale = |opening: f64| (opening / inertia / (0.04 / 1160.0)).powi(2);
        let (scale, ventilated_h) = (time_scale(opening), 0.2e-3 * load / opening);
        let heating_scale = if ventilated_h >= limit_h {
            scale
        } else {
            let applies = opening > 0.04 && load < 75.0 && inertia < 1160.0;
            let term = (opening / 0.04 - 1.0) * (load / 75.0 - 1.0) * (1.0 - inertia / 1160.0);
            // Far outside the annex's range the factor k turns negative, which has no meaning.
            let k = if applies { (1.0 + term).max(0.0) } else { 1.0 };
            k * time_scale(0.1e-3 * load / limit_h)
        };
        let peak_h = ventilated_h.max(limit_h);
        let peak_c = heating_c(heating_scale * peak_h);
        let cooling_c_h = (250.0 * (3.0 - scale * ventilated_h)).clamp(250.0, 625.0) * scale;
        move |time_min| match time_min / 60.0 {
            hours if hours <= peak_h => heating_c(heating_scale * hours),
            hours => (peak_c - cooling_c_h * (hours - peak_h)).max(AMBIENT_C),
        }
    }
}

fn heating_c(scaled_h: f64) -> f64 {
    let risen = |rate: f64| -(-rate * scaled_h).exp_m1();
    AMBIENT_C + 1325.0 * (0.324 * risen(0.2) + 0.204 * risen(1.7) + 0.472 * risen(19.0))
}
