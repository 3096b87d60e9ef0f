//! The risk stage: lifetime risk, the ranking of designs, situations and the influence diagram.

mod assess;
pub(crate) mod event_tree;
mod table;

use std::collections::HashMap;

use charfront_report::summary::{Ranked, Sweep, SweepPoint, Verdict};
use charfront_risk::{Probability, Solution, TotalRisk, total_risk};
use charfront_stats::text::short;
use charfront_study::Study;
use charfront_tables::{Status, Table, digest_of};
use serde::{Deserialize, Serialize};

use crate::Pipeline;
use crate::error::{Error, Result};
use crate::io::Notes;
use crate::io::failure::Failure;
use crate::pipeline::Job;
use crate::plan::{Belief, Step};
use crate::source::Source;
use assess::{Assessment, Design};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Findings {
    pub(crate) prior: Option<Assessment>,
    pub(crate) posterior: Option<Assessment>,
    pub(crate) alternatives: Vec<Ranked>,
    pub(crate) sweep: Option<Sweep>,
    pub(crate) situations: Option<TotalRisk>,
    pub(crate) network: Option<Solution>,
}

/// The name of the study itself, and then that of each alternative.
fn case_names(study: &Study) -> impl Iterator<Item = &str> {
    let others = study.alternatives.iter().map(|alternative| alternative.name.as_str());
    ["as stated"].into_iter().chain(others)
}

/// The results that situations and nodes name.
fn references(study: &Study) -> Vec<&Probability> {
    let of_network = study
        .network
        .iter()
        .flat_map(|(network, _)| network.diagram().references())
        .map(|reference| reference.1);
    of_network
        .chain(study.situations.iter().filter_map(|situation| situation.failure.as_ref()))
        .collect()
}

/// The probability of each limit state that is named; its upper bound if it never failed.
fn limit_states(table: Option<&Table>, study: &Study) -> Result<HashMap<String, f64>> {
    let Some(table) = table else { return Ok(HashMap::new()) };
    let rows = table.all(&["name", "probability", "upper_bound"])?;
    let bounds = if table.has("upper_bound") {
        rows.numbers("upper_bound")?
    } else {
        vec![f64::NAN; rows.rows()]
    };
    let values = rows
        .numbers("probability")?
        .into_iter()
        .zip(bounds)
        .map(|(p, bound)| if bound.is_nan() { p } else { bound });
    let known: HashMap<String, f64> = rows
        .texts("name")?
        .into_iter()
        .zip(values)
        .filter(|(_, p)| (0.0..=1.0).contains(p))
        .collect();
    for reference in references(study) {
        if let Probability::LimitState(name) = reference
            && !known.contains_key(name)
        {
            return Err(Error::Input(format!(
                "limit state `{name}` has no probability in {}, but the study uses it; give it \
                 `method = \"auto\"`",
                table.path().display()
            )));
        }
    }
    Ok(known)
}

/// `assessed` has, for each case, its assessment before and perhaps after the update.
fn compare(study: &Study, assessed: &[Vec<Assessment>], findings: &mut Findings) {
    let swept =
        [None].into_iter().chain(study.alternatives.iter().map(|alternative| alternative.swept));
    let mut points = Vec::new();
    for ((name, swept), own) in case_names(study).zip(swept).zip(assessed) {
        let Some(Assessment { judged, risk }) = own.last().cloned() else { continue };
        let (verdict, judged_before_update) =
            (judged.verdict(), (own.len() > 1).then(|| own[0].judged));
        match swept {
            Some(value) => points.push(SweepPoint { value, verdict, judged }),
            None => findings.alternatives.push(Ranked {
                rank: 0,
                name: name.to_owned(),
                verdict,
                judged,
                judged_before_update,
                risk,
            }),
        }
    }
    if findings.alternatives.len() == 1 {
        findings.alternatives.clear();
    }
    findings.alternatives.sort_by(|a, b| a.judged.value.total_cmp(&b.judged.value));
    (1..).zip(&mut findings.alternatives).for_each(|(rank, design)| design.rank = rank);
    let first_passing =
        points.iter().find(|point| point.verdict == Verdict::Pass).map(|point| point.value);
    findings.sweep = study.swept_key.clone().map(|key| Sweep { key, first_passing, points });
}

/// Each case's assessments, with its warnings under its name, but for those that the study has too.
fn assess_all(
    study: &Study,
    designs: &[Vec<Design>],
    work: &crate::pipeline::Work,
) -> Result<(Vec<Vec<Assessment>>, Vec<String>)> {
    let (mut assessed, mut warnings, mut known) = (Vec::new(), Vec::new(), work.inherited.clone());
    known.extend(study.warnings.iter().cloned());
    for (case, beliefs) in designs.iter().enumerate() {
        let alternative = case.checked_sub(1).map(|place| &study.alternatives[place]);
        let (mut own, mut found) = (
            Vec::new(),
            alternative.map_or(vec![], |alternative| alternative.study.warnings.clone()),
        );
        for (design, prefix) in beliefs.iter().zip(["", "After the update: "]) {
            let mut fresh = Vec::new();
            own.extend(design.assess(work.root, &mut fresh)?);
            found.extend(fresh.into_iter().map(|warning| format!("{prefix}{warning}")));
            for source in design.failure.iter().filter(|_| case > 0) {
                found.extend(source.table.notes::<Notes<()>>()?.all_warnings());
            }
        }
        found = crate::io::distinct(found.into_iter().filter(|warning| !known.contains(warning)));
        if case == 0 {
            known.extend(found.iter().cloned());
        }
        warnings.extend(found.into_iter().map(|warning| {
            alternative.map_or(warning.clone(), |other| format!("With {}: {warning}", other.name))
        }));
        assessed.push(own);
        work.progress(case + 1, designs.len());
    }
    Ok((assessed, warnings))
}

pub(crate) fn run(pipeline: &Pipeline) -> Result<Status> {
    let study = pipeline.cases[0];
    let beliefs = &[Belief::Prior, Belief::Posterior][..if study.update.is_some() { 2 } else { 1 }];
    let open = |case: usize| {
        beliefs
            .iter()
            .map(|&belief| Design::open(pipeline, case, belief))
            .collect::<Result<Vec<_>>>()
    };
    let designs = (0..pipeline.cases.len()).map(open).collect::<Result<Vec<_>>>()?;
    let uses_limit_states =
        references(study).iter().any(|reference| matches!(reference, Probability::LimitState(_)));
    let reliability = uses_limit_states
        .then(|| pipeline.open(0, Step::Reliability, "reliability"))
        .transpose()?;
    let mut job =
        Job::new(0, Step::Risk, designs[0].iter().flat_map(Design::sources).chain(&reliability));
    for (case, own) in designs.iter().enumerate().skip(1) {
        let digests: String = own
            .iter()
            .flat_map(Design::sources)
            .map(|source: &Source| source.table.digest())
            .collect();
        job.extra.push((
            format!("alternative {case}"),
            digest_of((digests + &pipeline.settings(case, Step::Risk)?).as_bytes()),
        ));
    }
    pipeline.produce(job, |work| {
        let (assessed, mut warnings) = assess_all(study, &designs, &work)?;
        let mut findings = Findings {
            prior: assessed[0].first().cloned(),
            posterior: assessed[0].get(1).cloned(),
            ..Findings::default()
        };
        compare(study, &assessed, &mut findings);
        let states = limit_states(reliability.as_ref().map(|source| &source.table), study)?;
        let latest = designs[0]
            .last()
            .and_then(|design| design.failure.as_ref())
            .filter(|_| references(study).contains(&&Probability::Member));
        let member = latest
            .map(|source| Failure::read(&source.table, study))
            .transpose()?
            .map(|failure| charfront_stats::mean(&failure.probabilities()));
        let has_several = study.update.is_some() || study.intervention.is_some();
        warnings.extend(member.filter(|_| has_several).map(|mean| {
            format!(
                "Where a node or a situation names `failure_probability`, it takes {}: the mean by \
                 the required time, after any update and without intervention.",
                short(mean)
            )
        }));
        let value = |probability: &Probability| match probability {
            Probability::Number(value) => *value,
            Probability::LimitState(name) => states.get(name).copied().unwrap_or(f64::NAN),
            Probability::Member => member.unwrap_or(f64::NAN),
        };
        findings.situations = (!study.situations.is_empty())
            .then(|| total_risk(&study.situations, study.protection.as_ref(), &value));
        findings.network = study
            .network
            .as_ref()
            .map(|(network, origin)| network.solve(&value).map_err(|flaw| origin.mistake(flaw)))
            .transpose()?;
        work.write(
            "risk",
            &table::frame(study, &assessed, &findings),
            &work.notes(warnings, findings),
        )
    })
}
