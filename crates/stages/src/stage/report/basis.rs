//! What the report's results were made from: the models, the tests and the files.

use std::collections::BTreeMap;

use charfront_report::accounts::{self, Account};
use charfront_report::{Assumptions, Basis, TestSource};
use charfront_study::{FireSource, Study, Update};

use crate::Pipeline;
use crate::plan::{Belief, Step};
use crate::source::{given_tables, was_computed};
use crate::stage::section;
use charfront_layouts::Result;

/// Which of the study's keys are behind a result with this lineage.
#[derive(Clone, Copy)]
pub(super) struct Used<'a> {
    pub(super) study: &'a Study,
    pub(super) lineage: &'a BTreeMap<String, String>,
}

impl<'a> Used<'a> {
    /// `files` are those that the study reads, with their digests.
    pub(super) fn basis(self, files: Vec<(String, String)>) -> Result<Basis<'a>> {
        let study = self.study;
        let checked = section(&study.checked, "its keys")?;
        let flags = |study: &Study| study.flags.join(" ");
        let designs = study.alternatives.iter();
        Ok(Basis {
            study: checked,
            is_used: Box::new(move |key| self.key(key)),
            assumptions: Assumptions::of(checked),
            title_block: &study.title_block,
            scope: study.scope.as_deref(),
            conclusion: study.conclusion.as_deref(),
            accounts: self.accounts(),
            needs: study.hazard.as_ref().map(|hazard| hazard.material.needs()),
            unjudged: study.member.as_ref().map_or(&[], |member| &member.calculation.unjudged),
            profile: study.member.as_ref().and_then(|member| member.calculation.profile),
            covering: study.hazard.as_ref().and_then(|hazard| hazard.covering),
            intervention: study.intervention.as_ref().map(|(intervention, _)| intervention),
            tests: tests(study),
            study_file: study.file_name.clone(),
            study_text: &study.text,
            flags: flags(study),
            designs: designs.map(|design| (design.name.as_str(), flags(&design.study))).collect(),
            version: crate::VERSION.into(),
            files,
            given_tables: given_tables(self.lineage),
        })
    }

    /// False for a key that has no effect on this study's material.
    fn has_effect(&self, key: &str) -> bool {
        let hazard = self.study.hazard.as_ref();
        let heated_key = self.study.material.map(|material| material.key());
        match key.split_once('.') {
            Some(("flux", name)) => {
                hazard.is_some_and(|hazard| hazard.material.needs().flux_keys.contains(&name))
            }
            Some((section, name)) if Some(section) == heated_key => {
                hazard.is_none_or(|hazard| !hazard.idle_keys.contains(&name))
            }
            _ => true,
        }
    }

    /// False also for a key that only stages read which a given table has taken the place of.
    fn key(&self, key: &str) -> bool {
        if !self.has_effect(key) {
            return false;
        }
        // A member's lineage lacks the risk, which is the storey's step and cannot be given.
        let is_computed = |step: Step| step == Step::Risk || was_computed(self.lineage, step);
        let reads = |step: &Step| *step != Step::Report && step.reads(key);
        let mut readers = Step::ALL.into_iter().filter(reads).peekable();
        readers.peek().is_none() || readers.any(is_computed)
    }

    fn computes_fires(&self) -> bool {
        was_computed(self.lineage, Step::Fire)
    }

    fn computes_hazard(&self) -> bool {
        was_computed(self.lineage, Step::hazard(self.study, Belief::Prior))
    }

    fn fire_accounts(&self) -> Vec<Account> {
        let account = |source: &FireSource| match source {
            FireSource::Design(design) => design.model.account,
            FireSource::Import(_) => accounts::IMPORTED_FIRE,
            FireSource::Cfast(_) => accounts::CFAST,
        };
        let fires = self.study.fires.iter().filter(|_| self.computes_fires());
        fires.map(|fire| account(&fire.source)).collect()
    }

    /// Of every model, in the order of the calculation.
    fn accounts(&self) -> Vec<Account> {
        let study = self.study;
        let mut all = self.fire_accounts();
        if study.has_rare_fires && self.computes_fires() {
            all.push(accounts::RARE_FIRES);
        }
        if let Some(hazard) = &study.hazard {
            let is_given =
                self.computes_fires() && study.fires.iter().all(|fire| fire.prescribes_flux());
            let takes_flux = hazard.material.needs().flux_keys.contains(&"emissivity");
            if takes_flux && !is_given && was_computed(self.lineage, Step::Flux) {
                all.push(accounts::FLUX);
            }
            if self.computes_hazard() {
                all.extend(&hazard.accounts);
            }
        }
        if was_computed(self.lineage, Step::Fragility) {
            all.extend(study.member.as_ref().and_then(|member| Some(member.model?.account)));
        }
        if study.has_member_in_fire() {
            all.push(accounts::FRAGILITY);
        }
        match &study.update {
            Some((Update::Parameters(_), _)) => all.push(accounts::UPDATE_OF_PARAMETERS),
            Some((Update::Fragility(_), _)) => all.push(accounts::UPDATE_OF_FRAGILITY),
            None => {}
        }
        let measures = study.checked.as_ref().and_then(|top| top.get("intervention"));
        if measures.is_some_and(|measures| !measures.is_default) {
            all.push(accounts::EVENT_TREE);
        }
        if study.occurrence.is_some() {
            all.push(accounts::LIFETIME);
        }
        if !study.limit_states.is_empty() {
            all.push(accounts::LIMIT_STATES);
        }
        if !study.partial_factors.is_empty() {
            all.push(accounts::PARTIAL_FACTORS);
        }
        if !study.situations.is_empty() || study.network.is_some() {
            all.push(accounts::DECISIONS);
        }
        all
    }

    /// The sentence that follows the answer; none for a study without fires. It also names the
    /// models that heat a storey's `members`.
    pub(super) fn rests_on(&self, tests: Option<usize>, members: &[Used]) -> Option<String> {
        let study = self.study;
        let mut terms = Vec::new();
        if self.computes_fires() {
            let count: usize = study.fires.iter().map(|fire| fire.samples).sum();
            terms.push(format!("{count} sampled {}", if count == 1 { "fire" } else { "fires" }));
        }
        for (table, _) in given_tables(self.lineage) {
            terms.push(format!("a {table} table that was given"));
        }
        if let Some(count) = tests {
            let noun = if count == 1 { "test" } else { "tests" };
            let has_assumptions =
                study.test_notes.iter().any(|notes| !notes.assumptions.is_empty());
            let caveat = if has_assumptions { " whose data are partly assumed" } else { "" };
            terms.push(format!("{count} {noun}{caveat}"));
        }
        let mut titles = Vec::new();
        let heated = [self].into_iter().chain(members).filter(|used| used.computes_hazard());
        let hazards = heated.filter_map(|used| used.study.hazard.as_ref());
        for account in
            self.fire_accounts().iter().chain(hazards.flat_map(|hazard| &hazard.accounts))
        {
            if !titles.contains(&account.title) {
                titles.push(account.title);
            }
        }
        if !titles.is_empty() {
            let these = if titles.len() == 1 { "this model" } else { "these models" };
            terms.push(format!("{these}: {}", titles.join("; ")));
        }
        let last = terms.pop()?;
        let others = if terms.is_empty() { String::new() } else { terms.join(", ") + " and " };
        Some(format!("It rests on {others}{last}."))
    }
}

fn tests(study: &Study) -> Vec<TestSource> {
    let mut all = Vec::new();
    for notes in &study.test_notes {
        all.push(TestSource {
            file_name: notes.file_name.clone(),
            sources: notes.sources.clone(),
            assumptions: notes.assumptions.clone(),
        });
    }
    all
}

/// Each file that the study or an alternative reads, with its digest.
pub(super) fn files(pipeline: &Pipeline) -> Result<Vec<(String, String)>> {
    let mut files = Vec::new();
    for case in 0..pipeline.cases.len() {
        for file in pipeline.files(case, Step::Report)? {
            if !files.contains(&file) {
                files.push(file);
            }
        }
    }
    Ok(files)
}
