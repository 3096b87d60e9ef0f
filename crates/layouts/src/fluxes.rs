//! `flux.parquet`, as the fires that a study's material is to meet.

use std::sync::atomic::{AtomicBool, Ordering};

use charfront_fire::AIR_OXYGEN_PCT;
use charfront_hazard::{Fire, Population};
use charfront_stats::Warning;
use charfront_study::{HeatedMaterial, Study, Timing};
use charfront_tables::Table;

use super::histories::{FLUX, Histories, History};
use crate::Result;
use crate::scenarios::Scenarios;

/// The kind of the warning about fires that are taken as in air.
pub const NO_OXYGEN: &str = "no-oxygen";

/// `lack` says what has no oxygen.
pub fn in_air_warning(lack: &str) -> Warning {
    let text = format!(
        "{lack}, so it takes 21 %. Against a furnace's oxygen, that alone adds about a third to \
         the char depth."
    );
    Warning::new(NO_OXYGEN, text)
}

pub struct Fluxes<'a> {
    table: &'a Table,
    hazard: &'a HeatedMaterial,
    histories: Histories<'a>,
    scenarios: &'a Scenarios,
    /// The study's end, if the whole fire is judged.
    whole_fire_end_s: Option<f64>,
    lacks_oxygen: AtomicBool,
}

impl<'a> Fluxes<'a> {
    /// Refuses a table that does not suit the material.
    pub fn open(
        table: &'a Table,
        study: &Study,
        hazard: &'a HeatedMaterial,
        timing: &'a Timing,
        scenarios: &'a Scenarios,
    ) -> Result<Self> {
        let histories = Histories::open(table, FLUX, timing)?;
        if hazard.material.needs().standard_fire && !histories.population.is_standard_fire {
            let problem = format!(
                "`{}` holds only for a standard fire, and {} is not known to be one; use \
                 \"conduction\"",
                hazard.name,
                table.path().display()
            );
            return Err(hazard.origin.mistake(problem).into());
        }
        let has_slopes = table.has("flux_per_convection") && table.has("flux_per_emissivity");
        if study.surfaces.shift_with_draws() && !has_slopes {
            let problem = "the study's convection or emissivity is epistemic, which needs the \
                           columns `flux_per_convection` and `flux_per_emissivity`; add them, or \
                           give a table of fires to the flux stage";
            return Err(table.refuse(problem).into());
        }
        Ok(Self {
            table,
            hazard,
            histories,
            scenarios,
            whole_fire_end_s: study.judges_whole_fire().then(|| timing.end_s()),
            lacks_oxygen: AtomicBool::new(false),
        })
    }

    pub fn population(&self) -> &Population {
        &self.histories.population
    }

    /// A given history may outlast the study. What the fire and the member say of their end must
    /// then be said of the study's, so the rest is cut off. Returns whether that could do harm.
    fn cut_at_the_end(&self, history: &mut History) -> bool {
        let last_s = history.time_s[history.time_s.len() - 1];
        let Some(end_s) = self.whole_fire_end_s.filter(|&end_s| last_s > end_s) else {
            return false;
        };
        let burns_on = !history.clone().into_exposure().is_cool_from(end_s);
        let before = history.time_s.iter().copied().filter(|&at_s| at_s < end_s);
        history.resample(before.chain([end_s]).collect());
        burns_on
    }

    fn fire(&self, mut history: History) -> Result<Fire> {
        let burns_on = self.cut_at_the_end(&mut history);
        let label = history.label;
        let scenario = label.scenario;
        let mut exposure = history.into_exposure();
        if exposure.flux_kw_m2.is_empty() {
            let problem = format!("scenario {scenario} has no `flux_kw_m2`; add it");
            return Err(self.table.refuse(problem).into());
        }
        if exposure.gas_temperature_c.is_empty() && self.hazard.material.needs().gas_temperature {
            let problem = format!(
                "`{}` needs a gas temperature, and scenario {scenario} has only a flux; use \
                 \"conduction\"",
                self.hazard.name
            );
            return Err(self.hazard.origin.mistake(problem).into());
        }
        if exposure.oxygen_pct.is_empty() {
            exposure.oxygen_pct = vec![AIR_OXYGEN_PCT as f32; exposure.time_s.len()];
            self.lacks_oxygen.store(true, Ordering::Relaxed);
        }
        let mut ending = self.scenarios.ending(scenario, || exposure.ends_cool());
        ending.is_over &= !burns_on;
        Ok(Fire::new(label, exposure, ending))
    }

    pub fn each_batch(&self, work: &mut (dyn FnMut(Vec<Fire>) -> Result<()> + Send)) -> Result<()> {
        self.histories.each_batch(|batch| {
            work(batch.into_iter().map(|history| self.fire(history)).collect::<Result<_>>()?)
        })
    }

    /// About what has been read so far.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = self.histories.warnings();
        if self.lacks_oxygen.load(Ordering::Relaxed) {
            warnings.insert(0, in_air_warning("The table of fluxes has no `oxygen_pct`"));
        }
        warnings
    }
}
