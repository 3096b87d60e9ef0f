//! A table of fluxes, as the sample of fires that one material meets.
//!
//! Each fire is given the hours in which its member cools, and under `rare_fires` the material's
//! own shifts. The hazard and the event tree both work on this.

mod inputs;
mod probes;

use std::collections::BTreeMap;

use charfront_catalogue::any_section;
use charfront_hazard::{
    Draws, Fire, Gathering, Material, Moment, Population, Query, Reading, Shifts, Stratum,
};
use charfront_layouts::fluxes::Fluxes;
use charfront_layouts::scenarios::Scenarios;
use charfront_layouts::{Error, Result};
use charfront_stats::{Stream, Warning};
use charfront_study::{Study, Timing};
use rayon::prelude::*;

use crate::plan::Step;
use crate::source::SourceTable;
use crate::stage::section;
pub(crate) use inputs::Background;

/// Whether a fire or its harm goes on after the study's end. `place` is that of its own
/// distribution over the whole fire.
pub(crate) fn is_unended(found: &charfront_hazard::Gathered, place: usize) -> bool {
    use charfront_hazard::Cause::{FireNotOver, HarmGrowing};
    let share = found.alone[place].unshown.of_any(&[FireNotOver, HarmGrowing]);
    share > 0.0 || !found.fire.ending.burns_out
}

/// The material's shifts are learnt from about this many of the fires.
const LEARNT_FROM: usize = 32;

pub(crate) struct Sample<'a> {
    pub(crate) background: Background<'a>,
    pub(crate) material: &'a dyn Material,
    timing: &'a Timing,
    fluxes: Fluxes<'a>,
    /// For each group of scenarios, the factor that gives it its whole weight again once shifted.
    rescaling: BTreeMap<FireGroup, f64>,
}

/// The place of a scenario's `[[fire]]`, and its rival.
type FireGroup = (usize, Option<usize>);

impl<'a> Sample<'a> {
    pub(crate) fn open(
        study: &'a Study,
        flux: &'a SourceTable,
        scenarios: &'a Scenarios,
        root: Stream,
    ) -> Result<Self> {
        let hazard = section(&study.hazard, &any_section())?;
        let timing = section(&study.timing, "`duration_min`")?;
        let mut sample = Self {
            background: Background {
                study,
                scenarios,
                computes_fires: flux.comes_from(Step::Fire),
                computes_flux: flux.comes_from(Step::Flux),
                shifts: Shifts::default(),
                root,
            },
            material: &*hazard.material,
            timing,
            fluxes: Fluxes::open(&flux.table, study, hazard, timing, scenarios)?,
            rescaling: BTreeMap::new(),
        };
        if study.has_rare_fires {
            sample.learn_shifts()?;
        }
        Ok(sample)
    }

    pub(crate) fn population(&self) -> &Population {
        self.fluxes.population()
    }

    /// About what has been read so far.
    pub(crate) fn warnings(&self) -> Vec<Warning> {
        self.fluxes.warnings()
    }

    pub(crate) fn stratum(&self, fire: &Fire) -> Stratum {
        let is_material_drawn = self.background.study.draws_with_each_fire();
        let count = self.population().scenarios;
        self.background.scenarios.stratum(fire.label.scenario, count, is_material_drawn)
    }

    /// It reports no progress, and wants each fire's history.
    pub(crate) fn gathering<'b>(&'b self, draws: &'b Draws) -> Gathering<'b> {
        /// The most draws that a scenario's own distribution is taken over.
        const ALONE_DRAWS: usize = 1024;
        Gathering {
            material: self.material,
            draws,
            population: self.population(),
            root: self.background.root,
            alone_draws: ALONE_DRAWS,
            wants_histories: true,
            progress: &|_, _| {},
        }
    }

    fn group(&self, fire: &Fire) -> FireGroup {
        (self.background.scenarios.fire(fire.label.scenario), fire.label.rival)
    }

    fn cooled(&self, mut fire: Fire) -> Fire {
        if self.timing.is_open_ended {
            fire.exposure.cool_until(self.timing.end_s());
        }
        fire
    }

    /// `fire` with other scores for its flux and its material.
    fn rescored(&self, mut fire: Fire, scores: Vec<(String, f64)>) -> Fire {
        let surface_of = self.background.study.surfaces.of_fires(self.background.root);
        let before = surface_of(&fire);
        fire.scores = scores;
        let after = surface_of(&fire);
        fire.exposure = after.reexpose(fire.exposure, before);
        fire
    }

    fn learn_shifts(&mut self) -> Result<()> {
        let Background { study, root, .. } = self.background;
        let mut keys: Vec<String> = Vec::new();
        for later in
            (0..study.fires.len().max(1)).flat_map(|fire| self.background.later_inputs(fire))
        {
            if !keys.contains(&later.key) {
                keys.push(later.key);
            }
        }
        if keys.is_empty() {
            return Ok(());
        }
        // An odd stride takes plain and shifted fires in turn.
        let stride = (self.population().scenarios / LEARNT_FROM) | 1;
        let mut labels = Vec::new();
        let mut some = Vec::new();
        self.fluxes.each_batch(&mut |fires| {
            for fire in fires {
                labels.push((self.group(&fire), fire.label));
                if (labels.len() - 1) % stride == 0 {
                    some.push(self.cooled(fire));
                }
            }
            Ok(())
        })?;

        let end_s = self.timing.end_s();
        let at_s = study.required_time_min().map_or(end_s, |minutes| 60.0 * minutes);
        let moments = vec![Moment::at(at_s, end_s), Moment::at(end_s, end_s)];
        let alone = vec![vec![Reading::new(0, 0, 0.5), Reading::new(1, 0, 0.5)]];
        let query = Query { moments, readings: Vec::new(), alone };
        let draws = Draws::prior(self.material.variables(), root, study.draws);
        let demands = |fires: Vec<Fire>| {
            let exposed = |mut fire: Fire| {
                let scores = std::mem::take(&mut fire.scores);
                self.rescored(fire, scores)
            };
            let fires = fires.into_iter().map(exposed).collect();
            let found = self.gathering(&draws).apart::<Error>(fires, |_| Ok(query.clone()))?;
            // Behind boards that hold, only the companion shows which way is worse.
            let demand = |found: &charfront_hazard::Gathered| {
                let companion = found.history.companion.last().copied().unwrap_or(0.0);
                let mean = found.alone[0].mean;
                if mean > 0.0 { mean } else { f64::from(companion) / 100.0 }
            };
            Ok::<_, Error>(found.iter().map(demand).collect())
        };
        let shifts = Shifts::learn(&keys, &some, demands)?;

        let mut totals: BTreeMap<FireGroup, (f64, f64)> = BTreeMap::new();
        for (group, label) in labels {
            let (_, factor) = shifts.of(label.scenario, root);
            let (before, after) = totals.entry(group).or_default();
            *before += label.weight;
            *after += label.weight * factor;
        }
        let rescaling = |(group, (before, after)): (FireGroup, (f64, f64))| {
            (group, before / after.max(f64::MIN_POSITIVE))
        };
        self.rescaling = totals.into_iter().map(rescaling).collect();
        self.background.shifts = shifts;
        Ok(())
    }

    fn prepared(&self, mut fire: Fire) -> Fire {
        let Background { shifts, root, .. } = &self.background;
        if !shifts.is_plain() {
            let (scores, factor) = shifts.of(fire.label.scenario, *root);
            fire.label.weight *= factor * self.rescaling[&self.group(&fire)];
            fire = self.rescored(fire, scores);
        }
        self.cooled(fire)
    }

    pub(crate) fn each_batch(
        &self,
        work: &mut (dyn FnMut(Vec<Fire>) -> Result<()> + Send),
    ) -> Result<()> {
        self.fluxes.each_batch(&mut |fires| {
            work(fires.into_par_iter().map(|fire| self.prepared(fire)).collect())
        })
    }
}
