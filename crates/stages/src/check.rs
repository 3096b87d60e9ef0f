//! What can be known of a study without running it.

use charfront_stats::Warning;
use charfront_study::{FireSource, Study};
use charfront_tables::Status;
use rayon::prelude::*;

use crate::cases::cases_of;
use crate::pipeline::{Folders, Observer, Pipeline};
use crate::plan::{Belief, Stage, Step};
use crate::remarks::of_members;
use crate::size::Size;
use crate::stage::fire::{campaign, imported};
use charfront_layouts::{Error, Result};

const MOST_LISTED: usize = 20;

#[derive(Debug, Clone)]
pub struct Checked {
    /// The names of the stages that it needs, in order.
    pub stages: Vec<&'static str>,
    pub size: Size,
    pub warnings: Vec<String>,
}

struct Silence;

impl Observer for Silence {
    fn progress(&self, _: Stage, _: &str, _: usize, _: usize) {}
    fn finished(&self, _: Stage, _: Option<Status>, _: &str, _: &[String]) {}
}

/// Reads every signal that the study and its alternatives name, and looks for CFAST.
pub fn check(study: &Study) -> Result<Checked> {
    let (mut errors, mut remarks) = (Vec::new(), Vec::new());
    let duration_min = |study: &Study| study.timing.as_ref().map(|timing| timing.duration_min);
    let differs = |other: &&Study| {
        other.fire_settings() != study.fire_settings() || duration_min(other) != duration_min(study)
    };
    let cases = cases_of(study);
    for case in [study].into_iter().chain(cases.iter().map(|case| case.study).filter(differs)) {
        let Some(timing) = &case.timing else { continue };
        for fire in &case.fires {
            let results: Vec<Result<Vec<Warning>>> = match &fire.source {
                FireSource::Import(import) => import
                    .files
                    .par_iter()
                    .map(|(path, _)| Ok(imported(case, fire, import, path, timing)?.remarks))
                    .collect(),
                FireSource::Cfast(runs) => vec![campaign::locate(fire, runs).map(|_| vec![])],
                FireSource::Design(_) => vec![],
            };
            for result in results {
                result.map_or_else(
                    |error| errors.push(error.to_string()),
                    |found| remarks.extend(found),
                );
            }
        }
    }
    if !errors.is_empty() {
        let more = errors.len().saturating_sub(MOST_LISTED);
        errors.truncate(MOST_LISTED);
        errors.extend((more > 0).then(|| format!("and {more} more files")));
        return Err(Error::Input(errors.join("\nerror: ")));
    }
    let needed = Step::ALL.into_iter().filter(|step| {
        cases.iter().any(|case| case.design == 0 && step.is_needed(case.study))
            && (step.belief() == Belief::Prior || *step == Step::Update)
    });
    let mut stages: Vec<&str> = needed
        .filter(|step| !matches!(step, Step::EventTree(_)))
        .map(|step| step.stage().name())
        .collect();
    stages.dedup();
    let mut gathered = crate::remarks::Remarks::default();
    remarks.iter().for_each(|remark| gathered.add(remark, 0.0, false));
    let members =
        study.members.iter().map(|member| (member.name.as_str(), member.study.warnings.clone()));
    let warnings = study
        .warnings
        .iter()
        .cloned()
        .chain(of_members(members.collect(), &study.warnings))
        .chain(gathered.warnings(0, false))
        .map(|warning| warning.text)
        .collect();
    let size = Pipeline::new(study, Folders::unused(), &Silence).size(None)?;
    Ok(Checked { stages, size, warnings })
}
