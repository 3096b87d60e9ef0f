//! What is noticed about the fires as they stream past.

use std::collections::BTreeMap;

use charfront_stats::sensitivity::{Influence, rank};
use charfront_stats::weighted::{self, Moments};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::{BandSample, Bands, Gathered, Label, Material, Timeline};

/// At most this many scenarios of each fire make the sensitivities.
const RANKED: usize = 20_000;

/// It is stored in the notes of the hazard.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Surveyed {
    pub histories: Vec<Bands>,
    /// The median and the 95th percentile of the fires' peak flux by the required time.
    pub peak_flux_kw_m2: (f64, f64),
    /// The share of the fires that have cooled to under half their peak flux by then, and by the
    /// study's end.
    pub cooled_share: f64,
    pub finally_cooled_share: f64,
}

#[derive(Debug)]
pub struct Survey {
    required_s: f64,
    duration_s: f64,
    /// Of the heat release, the gas, the oxygen, the flux, the demand and any companion.
    samples: Vec<BandSample>,
    /// Each scenario, with its mean demand.
    demands: Vec<(Label, f64)>,
    /// With weights.
    peaks_kw_m2: Vec<(f64, f64)>,
    /// The weight of all fires, and of those that have cooled.
    weight: f64,
    cooled: f64,
    finally_cooled: f64,
}

impl Survey {
    pub fn new(material: &dyn Material, required_s: f64, duration_s: f64, count: usize) -> Self {
        let mut quantities = vec!["hrr_kw", "gas_temperature_c", "oxygen_pct", "flux_kw_m2"];
        quantities.push(material.demand().column());
        quantities.extend(material.companion().map(|companion| companion.column()));
        Self {
            required_s,
            duration_s,
            samples: quantities
                .iter()
                .map(|quantity| BandSample::new(quantity, duration_s, count))
                .collect(),
            demands: Vec::new(),
            peaks_kw_m2: Vec::new(),
            weight: 0.0,
            cooled: 0.0,
            finally_cooled: 0.0,
        }
    }

    pub fn add(&mut self, gathered: &Gathered) {
        let label = gathered.fire.label;
        let exposure = &gathered.fire.exposure;
        let quantities = [
            &exposure.hrr_kw,
            &exposure.gas_temperature_c,
            &exposure.oxygen_pct,
            &exposure.flux_kw_m2,
            &gathered.history.demand,
            &gathered.history.companion,
        ];
        for (sample, values) in self.samples.iter_mut().zip(quantities) {
            sample.offer(&exposure.time_s, values, label.weight);
        }
        let peak_kw_m2 = exposure.peak_flux_kw_m2(self.required_s);
        self.demands.push((label, gathered.alone[Timeline::AT_REQUIRED_TIME].mean));
        self.peaks_kw_m2.push((peak_kw_m2, label.weight));
        self.weight += label.weight;
        if exposure.has_cooled(self.required_s, peak_kw_m2) {
            self.cooled += label.weight;
        }
        if exposure.has_cooled(self.duration_s, exposure.peak_flux_kw_m2(self.duration_s)) {
            self.finally_cooled += label.weight;
        }
    }

    /// The shares of the variance of the demand over all scenarios: of each fire's inputs, and of
    /// which fire it is. `fire_of` places a scenario, and `inputs_of` gives a fire's named inputs
    /// for some of its scenarios.
    pub fn sensitivity(
        &self,
        fire_of: impl Fn(usize) -> usize,
        inputs_of: impl Fn(usize, &[usize]) -> Vec<(String, Vec<f64>)>,
    ) -> Vec<Influence> {
        let weighted = |&(label, demand): &(Label, f64)| (demand, label.weight);
        let total = Moments::of(self.demands.iter().map(weighted)).squares;
        if total <= 1e-12 {
            return Vec::new();
        }
        let mut by_fire: BTreeMap<usize, Vec<(Label, f64)>> = BTreeMap::new();
        for &(label, demand) in &self.demands {
            by_fire.entry(fire_of(label.scenario)).or_default().push((label, demand));
        }
        let mut within = 0.0;
        let mut all = Vec::new();
        for (&fire, of_fire) in &by_fire {
            let part = Moments::of(of_fire.iter().map(weighted)).squares / total;
            within += part;
            let of_fire = &of_fire[..of_fire.len().min(RANKED)];
            let scenarios: Vec<usize> = of_fire.iter().map(|(label, _)| label.scenario).collect();
            let mut inputs = inputs_of(fire, &scenarios);
            inputs.retain(|(_, values)| values.iter().all(|value| value.is_finite()));
            let (demands, weights): (Vec<f64>, Vec<f64>) = of_fire.iter().map(weighted).unzip();
            let inputs = inputs.iter().map(|(name, values)| (name.as_str(), &values[..]));
            for influence in rank(inputs, &demands, &weights) {
                all.push(Influence { share: part * influence.share, ..influence });
            }
        }
        if by_fire.len() > 1 {
            all.push(Influence { name: "fire".into(), share: (1.0 - within).max(0.0) });
        }
        all.sort_by(|a, b| b.share.total_cmp(&a.share));
        all
    }

    pub fn finish(self) -> Surveyed {
        let peaks = weighted::sorted(self.peaks_kw_m2);
        Surveyed {
            histories: self.samples.par_iter().filter_map(BandSample::bands).collect(),
            peak_flux_kw_m2: (
                weighted::percentile(&peaks, 0.5),
                weighted::percentile(&peaks, 0.95),
            ),
            cooled_share: self.cooled / self.weight,
            finally_cooled_share: self.finally_cooled / self.weight,
        }
    }
}
