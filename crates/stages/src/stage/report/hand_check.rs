//! Finds the median fire of the hand check, in the study or in its tables.

use charfront_hazard::DemandDistribution;
use charfront_report::hand_check::{Candidate, Check, Subject, standard_times_s};
use charfront_stats::{Stream, weighted};
use charfront_study::{FireSource, Study};
use charfront_tables::{Group, Table};

use super::tables::ReportedTables;
use crate::Pipeline;
use crate::plan::{Belief, Step};
use crate::source::SourceTable;
use charfront_layouts::Result;
use charfront_layouts::distributions::reduce_groups;
use charfront_layouts::draws;
use charfront_layouts::fluxes::Fluxes;

pub(super) enum MedianFire {
    /// Every fire is built in, and is burnt once more with its inputs at their medians.
    FromStudy,
    /// The scenario whose demand is the median.
    FromTables { fluxes: Box<SourceTable>, by_scenario: Box<SourceTable> },
}

fn median_scenario(table: &Table, study: &Study) -> Result<Option<usize>> {
    let of_group = |rows: &Group, hazards: Vec<DemandDistribution>| {
        let weights = rows.within_or("weight", 0.0..=1e12, 1.0)?;
        let demands = hazards.iter().map(|hazard| hazard.moment(1));
        Ok(demands.zip(rows.indices("scenario")?).zip(weights).collect::<Vec<_>>())
    };
    let mut all = reduce_groups(table, study.demand(), &["scenario", "weight"], of_group)?.concat();
    if all.is_empty() {
        return Ok(None);
    }
    all.sort_by(|((a, _), _), ((b, _), _)| a.total_cmp(b));
    let (_, scenario) = weighted::percentile(&all, 0.5);
    Ok(Some(scenario))
}

/// None if the medians of a fire describe no room; the report then says that it has no check.
fn burnt_at_medians(study: &Study, subject: &Subject) -> Option<Vec<Candidate>> {
    let mut fires = Vec::new();
    for fire in &study.fires {
        let FireSource::Design(design) = &fire.source else { return None };
        let is_standard = design.model.is_standard;
        let time_s =
            if is_standard { standard_times_s(subject.grid_s) } else { subject.grid_s.to_vec() };
        let mut description = format!("“{}” with every input at its median", fire.name);
        if study.fires.len() > 1 {
            description += ", the middle one of the study's fires";
        }
        let burning = design.burn(&[], charfront_fire::Times::At(&time_s)).ok()?;
        fires.push(Candidate {
            description,
            weight: fire.weight,
            exposure: subject.expose(&burning.signal),
            is_standard,
            is_over: burning.is_over,
        });
    }
    Some(fires)
}

impl MedianFire {
    /// None unless the study's own material and member are behind the results.
    pub(super) fn open(
        pipeline: &Pipeline,
        case: usize,
        tables: &ReportedTables,
    ) -> Result<Option<Self>> {
        let study = pipeline.study(case);
        let heating = Step::hazard(study, Belief::Prior);
        let computed = |step: Step| tables.source(step).filter(|source| source.comes_from(step));
        let Some((hazard, _)) = computed(heating).zip(computed(Step::Fragility)) else {
            return Ok(None);
        };
        let is_built_in =
            study.fires.iter().all(|fire| matches!(fire.source, FireSource::Design(_)));
        if is_built_in && hazard.comes_from(Step::Fire) && hazard.comes_from(Step::Flux) {
            return Ok(Some(Self::FromStudy));
        }
        let Some(fluxes) = pipeline.behind(case, Step::Flux, hazard, "flux")? else {
            return Ok(None);
        };
        let by_scenario = pipeline.companion(case, heating, hazard, "scenario-hazard")?;
        Ok(by_scenario
            .map(|table| Self::FromTables { fluxes: fluxes.into(), by_scenario: table.into() }))
    }

    pub(super) fn sources(&self) -> Vec<&SourceTable> {
        match self {
            Self::FromStudy => Vec::new(),
            Self::FromTables { fluxes, by_scenario } => vec![fluxes, by_scenario],
        }
    }

    pub(super) fn check(&self, study: &Study, tables: &ReportedTables) -> Result<Option<Check>> {
        let Study { hazard: Some(hazard), member: Some(member), timing: Some(timing), .. } = study
        else {
            return Ok(None);
        };
        let material = &*hazard.material;
        let updated =
            tables.table(Step::Update).map(|table| draws::read(table, material)).transpose()?;
        if study.update.is_some() && updated.is_none() {
            return Ok(None);
        }
        let subject = Subject {
            demand: member.material.demand(),
            material,
            law: study.charring().and_then(|charring| charring.law.as_ref()),
            surfaces: &study.surfaces,
            updated: updated.as_ref(),
            calculation: &member.calculation,
            problem: &member.problem,
            grid_s: &timing.grid_s,
            required_min: study.required_time_min(),
        };
        let Self::FromTables { fluxes, by_scenario } = self else {
            return Ok(burnt_at_medians(study, &subject).and_then(|fires| subject.check(fires)));
        };
        let Some(scenario) = median_scenario(&by_scenario.table, study)? else { return Ok(None) };
        let unlisted = charfront_layouts::scenarios::Scenarios::default();
        let fluxes = Fluxes::open(&fluxes.table, study, hazard, timing, &unlisted)?;
        let mut fires = Vec::new();
        fluxes.each_batch(&mut |batch| {
            for fire in batch.into_iter().filter(|fire| fire.label.scenario == scenario) {
                fires.push(Candidate {
                    description: format!("scenario {scenario}, whose demand is the median of all"),
                    weight: 1.0,
                    is_over: fire.ending.is_over,
                    exposure: study.surfaces.centred(
                        Stream::new(study.seed),
                        scenario,
                        fire.exposure,
                    ),
                    is_standard: fluxes.population().is_standard_fire,
                });
            }
            Ok(())
        })?;
        Ok(subject.check(fires))
    }
}
