//! The report stage: `summary.json`, `report.html` and the plots.

mod warnings;

use std::fs;

use charfront_report::figures::{Drawn, Figures};
use charfront_report::summary::{FORMAT, FitMoments, Fits, Outcome, Posterior, Summary};
use charfront_report::{Appendix, render};
use charfront_structure::Fit;
use charfront_study::Study;
use charfront_tables::{Status, Table, TableError};
use serde::de::DeserializeOwned;

use super::{char, estimate, reliability, risk};
use crate::Pipeline;
use crate::error::Result;
use crate::io::curves::read_curves;
use crate::io::failure::Failure;
use crate::io::{Notes, distinct};
use crate::pipeline::{Job, Work};
use crate::plan::{Belief, Step};
use crate::source::{Source, given_tables, has_own};

/// The main table of each step that the report draws on.
struct Tables(Vec<(Step, Source)>);

impl Tables {
    /// A step is left out if a later one was given a table in its place.
    fn open(pipeline: &Pipeline) -> Result<Self> {
        let (study, mut opened) = (pipeline.cases[0], Vec::<(Step, Source)>::new());
        for step in Step::ALL.into_iter().rev().filter(|step| {
            step.is_needed(study) && !matches!(step, Step::Report | Step::EventTree(_))
        }) {
            let mut users =
                opened.iter().filter(|(later, _)| later.ancestry(study).contains(&step)).peekable();
            let is_passed_on = users.peek().is_some() && matches!(step, Step::Fire | Step::Flux);
            if !is_passed_on
                && (users.all(|(_, source)| source.comes_from(step))
                    || pipeline.given(0, step, step.table())?.is_some())
            {
                opened.push((step, pipeline.open(0, step, step.table())?));
            }
        }
        opened.reverse();
        Ok(Self(opened))
    }

    fn table(&self, step: Step) -> Option<&Table> {
        self.0.iter().find(|own| own.0 == step).map(|own| &own.1.table)
    }

    fn findings<T: DeserializeOwned + Default>(&self, step: Step) -> Result<T> {
        Ok(self.table(step).map(Table::notes::<Notes<T>>).transpose()?.unwrap_or_default().results)
    }

    fn outcome(
        &self,
        study: &Study,
        belief: Belief,
        risks: &risk::Findings,
    ) -> Result<(Outcome, Drawn)> {
        let (charred, estimated): (char::Findings, estimate::Findings) =
            (self.findings(Step::Char(belief))?, self.findings(Step::Estimate(belief))?);
        let (mut outcome, mut drawn) = (
            Outcome::default(),
            Drawn {
                histories: charred.histories,
                densities: charred.densities,
                ..Drawn::default()
            },
        );
        if let Some(table) = self.table(Step::Estimate(belief)) {
            let failure = Failure::read(table, study)?;
            let (own, bands) = failure.outcome(study);
            (outcome, drawn.probability) = (own, Some(bands));
            (drawn.probabilities, drawn.mean_depths_mm) =
                (failure.probabilities(), failure.mean_depths_mm());
        }
        outcome
            .failure_probability
            .iter_mut()
            .for_each(|band| band.standard_error = estimated.standard_error);
        outcome.char_depth_mm = charred.char_depth_mm.or(estimated.char_depth_mm);
        (outcome.fires, outcome.worst_fires) = (estimated.fires, estimated.worst_fires);
        (outcome.sensitivity.failure_probability, outcome.sensitivity.char_depth) =
            (estimated.sensitivity, charred.sensitivity);
        if let Some(assessment) =
            if belief == Belief::Prior { &risks.prior } else { &risks.posterior }
        {
            (outcome.judged, outcome.verdict, outcome.risk) = (
                Some(assessment.judged),
                Some(assessment.judged.verdict()),
                assessment.risk.clone(),
            );
        }
        Ok((outcome, drawn))
    }
}

fn moments(fit: Fit) -> FitMoments {
    let (mean_mm, sd_mm) = fit.moments_mm();
    FitMoments {
        mean_mm,
        sd_mm,
        median_mm: if let Fit::Lognormal { median_mm, .. } = fit { median_mm } else { mean_mm },
    }
}

fn gather(study: &Study, tables: &Tables, inherited: &[String]) -> Result<(Summary, Figures)> {
    let (risks, solved): (risk::Findings, reliability::Findings) =
        (tables.findings(Step::Risk)?, tables.findings(Step::Reliability)?);
    let (charred, (prior, drawn)): (char::Findings, _) = (
        tables.findings(Step::Char(Belief::Prior))?,
        tables.outcome(study, Belief::Prior, &risks)?,
    );
    let mut figures = Figures {
        prior: drawn,
        tolerable_probability: study.tolerable_probability,
        ..Figures::default()
    };
    let mut posterior = None;
    if study.update.is_some() {
        let (outcome, drawn) = tables.outcome(study, Belief::Posterior, &risks)?;
        (posterior, figures.posterior) =
            (Some(Posterior { outcome, ..tables.findings(Step::Update)? }), Some(drawn));
    }
    figures.fragility = tables
        .table(Step::Fragility)
        .map(|table| read_curves(table, None))
        .transpose()?
        .map(|mut curves| curves.remove(0).1);
    let summary = Summary {
        format: FORMAT,
        title: study.title.clone(),
        seed: study.seed,
        required_time_min: study.required_min,
        prior,
        fragility: figures.fragility.as_ref().map(|curve| Fits {
            normal: curve.normal_fit().map(moments),
            lognormal: curve.lognormal_fit().map(moments),
        }),
        posterior,
        alternatives: risks.alternatives,
        sweep: risks.sweep,
        limit_states: solved.limit_states,
        partial_factors: solved.partial_factors,
        situations: risks.situations,
        network: risks.network,
        warnings: distinct(
            [warnings::of_study(study, &charred), study.warnings.clone(), inherited.to_vec()]
                .concat(),
        ),
        charring_models: charred.models,
    };
    Ok((summary, figures))
}

/// A key that only stages read which are not behind this result is left out.
fn appendix(pipeline: &Pipeline, work: &Work) -> Result<Appendix> {
    let (study, lineage) = (pipeline.cases[0], &work.provenance.lineage);
    let is_used = |key: &str| {
        let mut readers = Step::ALL
            .into_iter()
            .filter(|&step| step != Step::Report && step.reads(key))
            .peekable();
        readers.peek().is_none() || readers.any(|step| has_own(lineage, step))
    };
    let used = study.settings.iter().filter(|setting| is_used(&setting.key));
    Ok(Appendix {
        inputs: used.map(|own| (own.key.clone(), own.value.clone(), own.is_default)).collect(),
        study_file: study.file_name.clone(),
        version: crate::VERSION.into(),
        files: pipeline.files(0, Step::Report)?,
        given_tables: given_tables(lineage),
    })
}

pub(crate) fn run(pipeline: &Pipeline) -> Result<Status> {
    let (study, tables) = (pipeline.cases[0], Tables::open(pipeline)?);
    let held =
        study.member.as_ref().and_then(|member| member.surface.as_ref()).map(|surface| &surface.0);
    let main = tables.0.iter().find(|own| own.0 == Step::Fragility && held.is_some());
    let surface = main
        .map(|main| pipeline.companion(0, Step::Fragility, &main.1, "fragility-surface"))
        .transpose()?
        .flatten();
    let mut job = Job::new(0, Step::Report, tables.0.iter().map(|own| &own.1).chain(&surface));
    job.extra.push(("study".into(), study.file_name.clone()));
    let status = pipeline.produce(job, |work| {
        let (mut summary, mut figures) = gather(study, &tables, &work.inherited)?;
        let appendix = appendix(pipeline, &work)?;
        summary.warnings.splice(..0, warnings::of_result(&summary, &appendix.given_tables));
        if let Some((source, name)) = surface.as_ref().zip(held) {
            figures.surface = read_curves(&source.table, Some("value"))?
                .into_iter()
                .map(|(value, curve)| (format!("{name} = {value}"), curve))
                .collect();
        }

        let report = render(&summary, &figures, &appendix);
        let write = || {
            fs::create_dir(work.folder.join("plots"))?;
            report.plots.iter().try_for_each(|(name, svg)| {
                fs::write(work.folder.join(format!("plots/{name}.svg")), svg)
            })?;
            fs::write(work.folder.join("report.html"), &report.html)?;
            fs::write(
                work.folder.join("summary.json"),
                serde_json::to_string_pretty(&summary)? + "\n",
            )
        };
        Ok(write().map_err(TableError::writing(pipeline.store.folder()))?)
    })?;
    let mut wanted = Vec::new();
    for step in Step::ALL {
        wanted
            .extend(pipeline.owners(step)?.into_iter().map(|case| Pipeline::job_name(case, step)));
    }
    pipeline
        .store
        .tidy(|job| job.starts_with("shards/") || wanted.iter().any(|name| name == job))?;
    Ok(status)
}
