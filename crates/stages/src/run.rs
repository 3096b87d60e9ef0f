//! Runs one stage, or all that a study needs, for the study and its alternatives.

use charfront_report::summary::Summary;
use charfront_study::Update;
use charfront_tables::{Status, Table};

use crate::Pipeline;
use crate::error::{Error, Result};
use crate::io::Notes;
use crate::plan::{Belief, Stage, Step};
use crate::stage::{char, estimate, fire, flux, fragility, reliability, report, risk, update};

impl Pipeline<'_> {
    /// The cases that have a `step` of their own.
    pub(crate) fn owners(&self, step: Step) -> Result<Vec<usize>> {
        let mut owners = Vec::new();
        for case in (0..self.cases.len()).filter(|&case| step.is_needed(self.cases[case])) {
            owners.extend((self.owner(case, step)? == case).then_some(case));
        }
        Ok(owners)
    }

    fn run_step(&self, case: usize, step: Step) -> Result<Status> {
        match step {
            Step::Fire => fire::run(self, case),
            Step::Flux => flux::run(self, case),
            Step::Char(belief) => char::run(self, case, belief),
            Step::Fragility => fragility::run(self, case),
            Step::Estimate(belief) => estimate::run(self, case, belief),
            Step::Update => update::run(self, case),
            Step::EventTree(belief) => risk::event_tree::run(self, case, belief),
            Step::Reliability => reliability::run(self),
            Step::Risk => risk::run(self),
            Step::Report => report::run(self),
        }
    }

    /// Tells the observer that a stage is done, with the warnings that are the study's own.
    fn announce(&self, step: Step, status: Option<Status>, detail: &str) -> Result<()> {
        let mut warnings = Vec::new();
        if status.is_some() && step != Step::Report && step.is_needed(self.cases[0]) {
            warnings = Table::open(&self.path(0, step, step.table())?, &self.store.digests)?
                .notes::<Notes<()>>()?
                .warnings;
        }
        self.observer.finished(step.stage(), status, detail, &warnings);
        Ok(())
    }

    /// Runs a stage if the study needs it. `belief` matters to `char` and `estimate` alone.
    pub fn run_stage(&self, stage: Stage, belief: Belief) -> Result<()> {
        let has_belief = matches!(stage, Stage::Char | Stage::Estimate);
        let steps: Vec<Step> = Step::ALL
            .into_iter()
            .filter(|step| step.stage() == stage && (!has_belief || step.belief() == belief))
            .collect();
        let mut status = None;
        for &step in &steps {
            for case in self.owners(step)? {
                status = status.max(Some(self.run_step(case, step)?));
            }
        }
        self.announce(
            steps[steps.len() - 1],
            status,
            if has_belief && belief == Belief::Posterior { "posterior" } else { "" },
        )
    }

    /// Every stage that the study needs. Those that need nothing from each other run side by side.
    pub fn run_all(&self) -> Result<()> {
        let in_turn = |stages: &[Stage], belief| {
            stages.iter().try_for_each(|&stage| self.run_stage(stage, belief))
        };
        let needs_hazard =
            self.cases.iter().any(|study| matches!(study.update, Some((Update::Fragility(_), _))));
        let (early, late): (&[Stage], &[Stage]) =
            if needs_hazard { (&[], &[Stage::Update]) } else { (&[Stage::Update], &[]) };
        // The study's small files have been read. Their digests are taken now, so that an edit
        // during a long campaign cannot be filed under what was read before it.
        for case in 0..self.cases.len() {
            Step::ALL.into_iter().try_for_each(|step| self.settings(case, step).map(drop))?;
        }
        // Alone and first: a file that it refuses must leave every earlier output as it was.
        if self.given(0, Step::Fire, "fire")?.is_none() {
            self.run_stage(Stage::Fire, Belief::Prior)?;
        }
        std::thread::scope(|scope| {
            let beside = scope.spawn(|| {
                in_turn(&[&[Stage::Fragility, Stage::Reliability], early].concat(), Belief::Prior)
            });
            let main = in_turn(&[Stage::Flux, Stage::Char], Belief::Prior);
            main.and(beside.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })?;
        in_turn(&[&[Stage::Estimate], late].concat(), Belief::Prior)?;
        in_turn(&[Stage::Char, Stage::Estimate, Stage::Risk, Stage::Report], Belief::Posterior)
    }

    /// Share `number`, from 1, of the `count` that the fire stage is split into.
    pub fn run_shard(&self, number: usize, count: usize) -> Result<()> {
        let mut status = None;
        for case in self.owners(Step::Fire)? {
            status = status.max(Some(fire::shards::run(self, case, number, count)?));
        }
        self.observer.finished(Stage::Fire, status, &format!("shard {number} of {count}"), &[]);
        Ok(())
    }

    /// Joins `count` shards into the tables that one run of the fire stage would write.
    pub fn merge_shards(&self, count: usize) -> Result<()> {
        let mut status = None;
        for case in self.owners(Step::Fire)? {
            status = status.max(Some(fire::shards::merge(self, case, count)?));
        }
        self.announce(Step::Fire, status, &format!("merged from {count} shards"))
    }

    /// What the report stage has written.
    pub fn summary(&self) -> Result<Summary> {
        let path = self.store.folder().join("summary.json");
        let unreadable = |cause: String| {
            Error::Machine(format!("cannot read {} ({cause}); run again", path.display()))
        };
        let text = std::fs::read_to_string(&path).map_err(|error| unreadable(error.to_string()))?;
        serde_json::from_str(&text).map_err(|error| unreadable(error.to_string()))
    }
}
