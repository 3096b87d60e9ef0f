//! Runs one stage, or all that a study needs, for the study and its alternatives.

use charfront_report::summary::Summary;
use charfront_study::FireSource;
use charfront_tables::{Status, Table};

use crate::Pipeline;
use crate::plan::{Belief, Stage, Step};
use crate::runner::Runner;
use crate::stage::fire;
use charfront_layouts::notes::Notes;
use charfront_layouts::{Error, Result};

const SUMMARY: &str = "summary.json";

fn joined<T>(thread: std::thread::ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

impl Pipeline<'_> {
    /// The cases that have a `step` of their own.
    pub(crate) fn owners(&self, step: Step) -> Result<Vec<usize>> {
        let mut owners = Vec::new();
        for case in (0..self.cases.len()).filter(|&case| step.is_needed(self.study(case))) {
            if self.owner(case, step)? == case {
                owners.push(case);
            }
        }
        Ok(owners)
    }

    /// Tells the observer that a stage is done, with the warnings that are the study's own.
    fn announce(&self, step: Step, status: Option<Status>, detail: &str) -> Result<()> {
        let mut warnings = Vec::new();
        if status.is_some() && step != Step::Report && step.is_needed(self.study(0)) {
            warnings = Table::open(&self.path(0, step, step.table())?, &self.store.digests)?
                .notes::<Notes<()>>()?
                .warnings;
        }
        self.observer.finished(step.stage(), status, detail, &warnings);
        Ok(())
    }

    /// Runs a step for each case that has its own.
    fn run_for_all(&self, runner: Runner, step: Step) -> Result<Option<Status>> {
        let owners = self.owners(step)?;
        // The designs of a sweep are many, and these steps of theirs are small.
        let lanes = if matches!(step, Step::Fragility | Step::Estimate(_)) {
            rayon::current_num_threads()
        } else {
            1
        };
        let in_turn = |cases: &[usize]| {
            cases.iter().map(|&case| (runner.run)(self, case, step)).collect::<Result<Vec<_>>>()
        };
        if lanes == 1 || owners.len() < 2 {
            return Ok(in_turn(&owners)?.into_iter().max());
        }
        // Plain threads, as a step waits for locks, which a worker of the pool must never do.
        std::thread::scope(|scope| {
            let shares = owners.chunks(owners.len().div_ceil(lanes));
            let threads: Vec<_> = shares.map(|cases| scope.spawn(|| in_turn(cases))).collect();
            let done: Result<Vec<_>> = threads.into_iter().map(joined).collect();
            Ok(done?.into_iter().flatten().max())
        })
    }

    /// Runs a stage if the study needs it. `belief` matters only if [`Stage::has_belief`].
    pub fn run_stage(&self, runner: Runner, belief: Belief) -> Result<()> {
        let stage = runner.stage;
        let is_wanted =
            |step: &Step| step.stage() == stage && (!stage.has_belief() || step.belief() == belief);
        let steps: Vec<Step> = Step::ALL.into_iter().filter(is_wanted).collect();
        self.check_given_tables()?;
        let mut status = None;
        for &step in &steps {
            status = status.max(self.run_for_all(runner, step)?);
        }
        let detail =
            if stage.has_belief() && belief == Belief::Posterior { "posterior" } else { "" };
        self.announce(steps[steps.len() - 1], status, detail)
    }

    /// Every stage that the study needs. Those that need no fire run beside those that do.
    pub fn run_all(&self) -> Result<()> {
        for case in 0..self.cases.len() {
            Step::ALL.into_iter().try_for_each(|step| self.settings(case, step).map(drop))?;
        }
        let computes_fires = self.given(0, Step::Fire, "fire")?.is_none();
        let mut fires = self.cases.iter().flat_map(|case| &case.study.fires);
        let is_built_in = fires.all(|fire| matches!(fire.source, FireSource::Design(_)));
        // Alone and first: a file that it refuses must leave every earlier output as it was.
        if computes_fires && !is_built_in {
            self.run_stage(Runner::FIRE, Belief::Prior)?;
        }
        // A stage runs all its steps, so its last one stands for it.
        let is_last = |step: &Step| !matches!(step, Step::Pilot | Step::Fire | Step::EventTree(_));
        let needs_no_fire = |step: &Step| {
            !step.is_shared()
                && self.cases.iter().all(|case| !step.ancestry(case.study).contains(&Step::Fire))
        };
        let (beside, main): (Vec<Step>, Vec<Step>) =
            Step::ALL.into_iter().filter(is_last).partition(needs_no_fire);
        let waits =
            |step: &Step| beside.iter().any(|other| step.ancestry(self.study(0)).contains(other));
        let (early, late) = main.split_at(main.iter().position(waits).unwrap_or(0));
        let in_turn = |steps: &[Step]| {
            steps
                .iter()
                .try_for_each(|step| self.run_stage(Runner::of(step.stage()), step.belief()))
        };
        std::thread::scope(|scope| {
            let thread = scope.spawn(|| in_turn(&beside));
            let first: &[Step] = if computes_fires && is_built_in { &[Step::Fire] } else { &[] };
            in_turn(first).and_then(|()| in_turn(early)).and(joined(thread))
        })?;
        in_turn(late)
    }

    /// Share `number`, from 1, of the `count` that the fire stage is split into.
    pub fn run_shard(&self, number: usize, count: usize) -> Result<()> {
        let mut status = self.run_for_all(Runner::FIRE, Step::Pilot)?;
        for case in self.owners(Step::Fire)? {
            status = status.max(Some(fire::shards::run(self, case, number, count)?));
        }
        self.observer.finished(Stage::Fire, status, &format!("shard {number} of {count}"), &[]);
        Ok(())
    }

    /// Joins `count` shards into the tables that one run of the fire stage would write.
    pub fn merge_shards(&self, count: usize) -> Result<()> {
        let mut status = self.run_for_all(Runner::FIRE, Step::Pilot)?;
        for case in self.owners(Step::Fire)? {
            status = status.max(Some(fire::shards::merge(self, case, count)?));
        }
        self.announce(Step::Fire, status, &format!("merged from {count} shards"))
    }

    fn unreadable_summary(&self, cause: impl std::fmt::Display) -> Error {
        let path = self.store.folder().join(SUMMARY);
        Error::Machine(format!("cannot read {} ({cause}); run again", path.display()))
    }

    /// The text that the report stage has written.
    pub fn summary_json(&self) -> Result<String> {
        std::fs::read_to_string(self.store.folder().join(SUMMARY))
            .map_err(|error| self.unreadable_summary(error))
    }

    pub fn summary(&self) -> Result<Summary> {
        serde_json::from_str(&self.summary_json()?).map_err(|error| self.unreadable_summary(error))
    }
}
