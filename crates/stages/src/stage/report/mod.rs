//! The report stage: `summary.json`, `report.html` and the plots.

mod basis;
mod case;
mod hand_check;
mod storey;
mod tables;
mod warnings;

use std::fs;
use std::path::Path;

use charfront_layouts::Result;
use charfront_report::summary::Summary;
use charfront_report::{MemberResults, Report, chosen_design, left_to_the_engineer, render};
use charfront_stats::Warning;
use charfront_tables::{Status, TableError, digest_of};
use rayon::prelude::*;

use super::risk;
use crate::Pipeline;
use crate::pipeline::Job;
use crate::plan::Step;
use basis::Used;
use case::{CaseResults, CaseSources};

/// The results of the study as stated, and then of each member.
fn results(pipeline: &Pipeline, cases: &[CaseSources]) -> Result<(CaseResults, Vec<CaseResults>)> {
    let risks: risk::RiskFindings = cases[0].tables.findings(Step::Risk)?;
    let unjudged = risk::MemberFindings::default();
    let of_member = |(place, member): (usize, &CaseSources)| {
        let found = risks.members.get(place).unwrap_or(&unjudged);
        let warnings = found.warnings.iter().map(|(kind, text)| Warning::new(kind, text));
        member.results(&found.assessments, warnings.collect())
    };
    let members: Vec<Result<_>> = cases[1..].par_iter().enumerate().map(of_member).collect();
    let members: Vec<CaseResults> = members.into_iter().collect::<Result<_>>()?;
    let mut stated = cases[0].results(&risks.assessments, Vec::new())?;
    if !members.is_empty() {
        let latest = risks.assessments.latest().map(|assessment| &assessment.judged);
        storey::add_members(pipeline, &mut stated, latest, &members)?;
    }
    stated.summary.alternatives = risks.alternatives;
    stated.summary.sweep = risks.sweep;
    stated.summary.situations = risks.situations;
    stated.summary.network = risks.network;
    Ok((stated, members))
}

/// It also completes the summary, with what takes the bases of all members to say.
fn rendered(
    pipeline: &Pipeline,
    stated: &mut CaseResults,
    members: &[CaseResults],
) -> Result<Report> {
    let CaseResults { summary, figures, lineage, .. } = stated;
    let whole = Used { study: pipeline.study(0), lineage };
    let mut listed = Vec::new();
    let mut of_members = Vec::new();
    for (case, results) in (1..).zip(members) {
        let used = Used { study: pipeline.study(case), lineage: &results.lineage };
        of_members.push(used);
        listed.push(MemberResults {
            name: pipeline.cases[case].member.unwrap_or_default(),
            summary: &results.summary,
            figures: &results.figures,
            basis: used.basis(Vec::new())?,
        });
    }
    let basis = whole.basis(basis::files(pipeline)?)?;
    let tests = summary.posterior.as_ref().map(|posterior| posterior.tests);
    summary.rests_on = of_members.first().unwrap_or(&whole).rests_on(tests, &of_members);
    summary.not_judged = left_to_the_engineer(summary, figures, &basis, &listed);
    summary.chosen_design = chosen_design(summary, &basis);
    Ok(render(summary, figures, &basis, &listed))
}

fn write(folder: &Path, report: &Report, summary: &Summary) -> std::io::Result<()> {
    fs::create_dir(folder.join("plots"))?;
    for (name, svg) in &report.plots {
        fs::write(folder.join(format!("plots/{name}.svg")), svg)?;
    }
    fs::write(folder.join("report.html"), &report.html)?;
    fs::write(folder.join("summary.json"), serde_json::to_string_pretty(summary)? + "\n")
}

/// Removes the tables of designs, members and steps that the study no longer has.
fn tidy(pipeline: &Pipeline) -> Result<()> {
    let mut wanted = std::collections::HashSet::new();
    for step in Step::ALL {
        wanted.extend(pipeline.owners(step)?.into_iter().map(|case| pipeline.job_name(case, step)));
    }
    Ok(pipeline.store.tidy(|job| job.starts_with("shards/") || wanted.contains(job))?)
}

pub(crate) fn run(pipeline: &Pipeline) -> Result<Status> {
    let study = pipeline.study(0);
    let cases = (0..=study.members.len()).map(|case| CaseSources::open(pipeline, case));
    let cases = cases.collect::<Result<Vec<_>>>()?;
    let mut job = Job::new(0, Step::Report, cases[0].sources());
    // The report prints the study file itself, and the flags that changed it.
    let written = format!("{}\n{:?}\n{}", study.file_name, study.flags, study.text);
    job.extra.push(("study".into(), digest_of(written.as_bytes())));
    for (case, member) in cases.iter().enumerate().skip(1) {
        let digests: String = member.sources().iter().map(|source| source.table.digest()).collect();
        let settings = pipeline.settings(case, Step::Report)?;
        let text = format!("{digests} {settings} {:?}", storey::tables(pipeline, case)?);
        job.extra.push((format!("member {case}"), digest_of(text.as_bytes())));
    }
    let status = pipeline.produce(job, |work| {
        let (mut stated, members) = results(pipeline, &cases)?;
        let report = rendered(pipeline, &mut stated, &members)?;
        let failed = TableError::writing(pipeline.store.folder());
        Ok(write(work.folder, &report, &stated.summary).map_err(failed)?)
    })?;
    tidy(pipeline)?;
    Ok(status)
}
