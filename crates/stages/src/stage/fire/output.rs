//! Writes `fire.parquet` and `scenarios.parquet`. Row groups depend only on the scenarios, so a
//! merge of shards gives the same bytes as one run.

use charfront_import::{Selection, file_name};
use charfront_stats::text::percent;
use charfront_study::{Fire, Source};
use charfront_tables::{Frame, Writer};

use super::remarks::Remarks;
use super::{Solved, Solver, described, locate, scenario_count};
use crate::error::{Error, Result};
use crate::io::histories::{self, FIRE, History, Label, Population, scenarios_per_batch};
use crate::io::scenarios::FIXED;
use crate::io::{NO_NOTES, distinct};
use crate::pipeline::Work;

const MOST_LISTED: usize = 20;
pub(super) const BETWEEN_REMARKS: &str = " | ";

pub(super) struct Output<'a> {
    solver: &'a Solver<'a>,
    work: &'a Work<'a>,
    /// The number of the first scenario that is pending, and how many have been pushed.
    next: usize,
    pushed: usize,
    pending: Vec<Solved>,
    histories: Writer,
    scenarios: Writer,
    remarks: Remarks,
    failures: Vec<(usize, String)>,
}

fn weight(fire: &Fire, index: usize) -> f64 {
    match &fire.source {
        Source::Import(import) => {
            fire.weight * import.files[index % import.files.len()].1
                / (fire.samples / import.files.len()) as f64
        }
        _ => fire.weight / fire.samples as f64,
    }
}

impl<'a> Output<'a> {
    pub(super) fn new(solver: &'a Solver<'a>, first: usize, work: &'a Work<'a>) -> Self {
        let (histories, scenarios) = (work.writer("fire"), work.writer("scenarios"));
        Self {
            solver,
            work,
            next: first,
            pushed: 0,
            pending: vec![],
            histories,
            scenarios,
            remarks: Remarks::default(),
            failures: vec![],
        }
    }

    /// Adds the next scenario.
    pub(super) fn push(&mut self, solved: Solved) -> Result<()> {
        solved.remarks.iter().for_each(|remark| self.remarks.add(remark));
        if !solved.failure.is_empty() {
            self.failures.push((self.next + self.pending.len(), solved.failure.clone()));
        }
        self.pushed += 1;
        self.pending.push(solved);
        if self.pending.len() == scenarios_per_batch(self.solver.grid_s.len()) {
            self.flush()
        } else {
            Ok(())
        }
    }

    fn scenario_frame(&self, places: &[(&Fire, usize)]) -> Frame {
        let fires = &self.solver.study.fires;
        let mut frame = Frame::default()
            .with("scenario", (self.next..self.next + places.len()).collect::<Vec<_>>())
            .each("fire", places, |place| place.0.name.clone())
            .each("weight", places, |&(fire, index)| weight(fire, index));
        for key in distinct(fires.iter().flat_map(|fire| &fire.inputs).map(|input| input.0.clone()))
        {
            let drawn = |&(fire, index): &(&Fire, usize)| {
                let input = fire.inputs.iter().find(|input| input.0 == key);
                input.map_or(f64::NAN, |input| {
                    input.1.draw(fire.stream(self.solver.root, &key), index)
                })
            };
            frame = frame.each(
                &if FIXED.contains(&key.as_str()) {
                    format!("variables.{key}")
                } else {
                    key.clone()
                },
                places,
                drawn,
            );
        }
        if fires.iter().any(|fire| matches!(fire.source, Source::Import(_))) {
            frame = frame.each("file", places, |&(fire, index)| match &fire.source {
                Source::Import(import) => file_name(&import.files[index % import.files.len()].0),
                _ => String::new(),
            });
        }
        frame.each("remarks", &self.pending, |solved| solved.remarks.join(BETWEEN_REMARKS)).each(
            "failure",
            &self.pending,
            |solved| solved.failure.clone(),
        )
    }

    fn flush(&mut self) -> Result<()> {
        let study = self.solver.study;
        let located: Vec<(usize, usize)> = (self.next..self.next + self.pending.len())
            .map(|scenario| locate(study, scenario))
            .collect();
        let places: Vec<(&Fire, usize)> =
            located.iter().map(|&(place, index)| (&study.fires[place], index)).collect();
        self.scenarios.write(&self.scenario_frame(&places))?;
        let history = |((scenario, (place, index)), solved): ((usize, (usize, usize)), Solved)| {
            let label = Label {
                scenario,
                weight: weight(&study.fires[place], index),
                rival: study.has_rival_fires.then_some(place),
            };
            solved.failure.is_empty().then(|| History {
                label,
                time_s: self.solver.grid_s.to_vec(),
                columns: solved.columns,
            })
        };
        let solved: Vec<History> =
            (self.next..).zip(located).zip(self.pending.drain(..)).filter_map(history).collect();
        let has_flux = |chosen: &Selection| chosen.flux.is_some() || chosen.flux_kind.is_some();
        let may_be_incident = study.fires.iter().any(|fire| match &fire.source {
            Source::Import(import) => has_flux(&import.selection),
            Source::Cfast(campaign) => has_flux(&campaign.selection),
            Source::Design(_) => false,
        });
        let names = FIRE[..if may_be_incident { 5 } else { 4 }].iter().map(|quantity| quantity.0);
        self.next += places.len();
        Ok(self.histories.write(&histories::frame(&solved, names, study.has_rival_fires))?)
    }

    pub(super) fn has_only_failures(&self) -> bool {
        self.failures.len() == self.pushed
    }

    fn listed_failures(&self) -> Vec<String> {
        let line = |(scenario, why): &(usize, String)| {
            let (place, index) = locate(self.solver.study, *scenario);
            let fire = &self.solver.study.fires[place];
            format!(
                "scenario {scenario} ({}): {why}",
                described(fire, &fire.draw(self.solver.root, index))
            )
        };
        let more = self
            .failures
            .len()
            .checked_sub(MOST_LISTED + 1)
            .map(|rest| format!("and {} more", rest + 1));
        self.failures.iter().take(MOST_LISTED).map(line).chain(more).collect()
    }

    /// Stops at failed runs, unless the study counts them as failures of the member. With
    /// `needs_one_good`, it stops in any case if every run has failed.
    pub(super) fn judge_failures(&self, needs_one_good: bool) -> Result<()> {
        let study = self.solver.study;
        let counts = |scenario: usize| match &study.fires[locate(study, scenario).0].source {
            Source::Cfast(runs) => runs.counts_failures,
            _ => false,
        };
        if !(needs_one_good && self.has_only_failures())
            && self.failures.iter().all(|failure| counts(failure.0))
        {
            return Ok(());
        }
        let remedy = match self.has_only_failures() {
            true => {
                "No run was good, so check the input file, and that it simulates the whole \
                 `duration_min`."
            }
            false => {
                "Failed runs tend to be the hottest, so they are never dropped. Raise \
                 `time_limit_s`, or set `on_failure = \"count-as-failure\"`. The good runs are \
                 kept in the cache."
            }
        };
        Err(Error::Machine(format!(
            "{} of {} CFAST runs failed:\n  {}\n{remedy}",
            self.failures.len(),
            self.pushed,
            self.listed_failures().join("\n  ")
        )))
    }

    pub(super) fn finish(mut self) -> Result<()> {
        self.flush()?;
        let (study, root) = (self.solver.study, self.solver.root);
        let mut warnings = self.remarks.warnings(self.pushed);
        for fire in &study.fires {
            let clipped = |(key, input): &(String, charfront_stats::Input)| {
                input.clipping_warning(key, fire.stream(root, key), fire.samples)
            };
            warnings.extend(
                fire.inputs
                    .iter()
                    .filter_map(clipped)
                    .map(|warning| format!("In fire `{}`, {warning}", fire.name)),
            );
        }
        if !self.failures.is_empty() {
            let places = self.failures.iter().map(|failure| locate(study, failure.0));
            let share =
                percent(places.map(|(place, index)| weight(&study.fires[place], index)).sum());
            warnings.push(format!(
                "{} CFAST runs ({share} of the weight) failed. They count as failures of the \
                 member, and are left out of the char depths: {}.",
                self.failures.len(),
                self.listed_failures().join("; ")
            ));
        }
        let population = Population {
            scenarios: scenario_count(study),
            beliefs: study
                .fires
                .iter()
                .filter(|_| study.has_rival_fires)
                .map(|fire| fire.weight)
                .collect(),
            is_standard_fire: study.fires.iter().all(Fire::is_standard),
        };
        self.scenarios.finish(&NO_NOTES)?;
        Ok(self.histories.finish(&self.work.notes(warnings, population))?)
    }
}
