//! Finds a step's inputs, checks where they come from, and runs it under its fingerprint.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use charfront_import::{companions, file_name};
use charfront_stats::Stream;
use charfront_study::{Study, Update};
use charfront_tables::{Cache, Provenance, Status, Store, Table, digest_of};

use crate::error::{Error, Result};
use crate::io::Notes;
use crate::plan::{Belief, Stage, Step, Upstream};

/// Starts the lineage entry of a table that the user gave, rather than one made from the study.
const GIVEN: &str = "given ";

/// Hears how the work goes.
pub trait Observer: Sync {
    fn progress(&self, stage: Stage, done: usize, total: usize);
    /// `status` is none if the study does not need the stage. `detail` may be empty.
    fn finished(&self, stage: Stage, status: Option<Status>, detail: &str, warnings: &[String]);
}

#[derive(Debug, Clone)]
pub struct Folders {
    pub out: PathBuf,
    pub cache: PathBuf,
    pub cache_bytes: u64,
    /// Tables to read in place of those in `out`.
    pub given: Vec<(Upstream, PathBuf)>,
    /// The draws that given parameters, hazards and failures belong to.
    pub given_belief: Belief,
}

pub struct Pipeline<'a> {
    /// The study, then its alternatives.
    pub(crate) cases: Vec<&'a Study>,
    pub(crate) store: Store,
    pub(crate) observer: &'a dyn Observer,
    folders: Folders,
    settings: Mutex<HashMap<(usize, Step), String>>,
}

/// A table that a step reads, with the lineage that it passes on.
#[derive(Debug, Clone)]
pub(crate) struct Source {
    pub(crate) table: Table,
    pub(crate) lineage: BTreeMap<String, String>,
    /// Its name among the step's inputs.
    name: String,
}

impl Source {
    /// Whether the study's own `step` is behind it.
    pub(crate) fn comes_from(&self, step: Step) -> bool {
        self.lineage.get(&step.name()).is_some_and(|settings| !settings.starts_with(GIVEN))
    }
}

/// What a step needs while it computes.
pub(crate) struct Work<'a> {
    /// Empty, for its outputs.
    pub(crate) folder: &'a Path,
    pub(crate) provenance: &'a Provenance,
    /// The warnings of the tables that it reads.
    pub(crate) inherited: Vec<String>,
    pub(crate) root: Stream,
    stage: Stage,
    observer: &'a dyn Observer,
}

impl Work<'_> {
    pub(crate) fn progress(&self, done: usize, total: usize) {
        self.observer.progress(self.stage, done, total);
    }
}

/// A step of one case, about to run.
pub(crate) struct Job<'a> {
    pub(crate) case: usize,
    pub(crate) step: Step,
    pub(crate) sources: Vec<&'a Source>,
    /// Whatever else its result depends on, by name and digest.
    pub(crate) extra: Vec<(String, String)>,
    /// Where its outputs go, if not to the step's own place.
    pub(crate) place: Option<String>,
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        case: usize,
        step: Step,
        sources: impl IntoIterator<Item = &'a Source>,
    ) -> Self {
        Self { case, step, sources: sources.into_iter().collect(), extra: vec![], place: None }
    }
}

fn is_under(key: &str, section: &str) -> bool {
    section.is_empty()
        || key.strip_prefix(section).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

impl<'a> Pipeline<'a> {
    pub fn new(study: &'a Study, folders: Folders, observer: &'a dyn Observer) -> Self {
        let cases = [study]
            .into_iter()
            .chain(study.alternatives.iter().map(|alternative| &alternative.study))
            .collect();
        let store = Store::new(&folders.out, Cache::new(&folders.cache, folders.cache_bytes));
        Self { cases, store, observer, folders, settings: Mutex::default() }
    }

    /// Every file that `step` reads, by name and digest.
    pub(crate) fn files(&self, case: usize, step: Step) -> Result<Vec<(String, String)>> {
        let study = self.cases[case];
        let named = study
            .settings
            .iter()
            .filter(|setting| step.keys().iter().any(|section| is_under(&setting.key, section)));
        let mut paths: Vec<PathBuf> = named
            .flat_map(|s| &s.files)
            .flat_map(|path| [path.clone()].into_iter().chain(companions(path)))
            .collect();
        if let (Step::Update | Step::Report, Some((Update::Parameters(tests), _))) =
            (step, &study.update)
        {
            paths.extend(tests.signal_files.iter().cloned());
        }
        let digest = |path: &PathBuf| match self.store.digests.of(path) {
            Ok(digest) => Ok((file_name(path), digest)),
            Err(error) => Err(Error::Input(format!(
                "{}: cannot read it ({error}); check the path",
                path.display()
            ))),
        };
        paths.iter().map(digest).collect()
    }

    /// A digest of what the study itself says for `step`. Defaults are left to the build's
    /// identity, so that a later release with more keys still knows its tables.
    fn fresh_settings(&self, case: usize, step: Step) -> Result<String> {
        let study = self.cases[case];
        let has_family = study
            .member
            .as_ref()
            .is_some_and(|member| member.margin.variables().any(|(_, input)| input.is_epistemic()));
        let is_read = |key: &str| match (step, key) {
            (Step::Fragility, "member.fragility") => false,
            (Step::Fragility, "sampling.epistemic") => has_family,
            _ => step.keys().iter().any(|section| is_under(key, section)),
        };
        let own =
            study.settings.iter().filter(|setting| !setting.is_default && is_read(&setting.key));
        let mut lines: Vec<String> =
            own.map(|setting| format!("{} = {}", setting.key, setting.value)).collect();
        lines.sort();
        lines.extend(
            self.files(case, step)?.into_iter().map(|(name, digest)| format!("{name} {digest}")),
        );
        Ok(digest_of(lines.join("\n").as_bytes()))
    }

    fn settings(&self, case: usize, step: Step) -> Result<String> {
        if let Some(known) =
            self.settings.lock().ok().and_then(|known| known.get(&(case, step)).cloned())
        {
            return Ok(known);
        }
        let digest = self.fresh_settings(case, step)?;
        self.settings.lock().map(|mut known| known.insert((case, step), digest.clone())).ok();
        Ok(digest)
    }

    /// The first case whose `step` is the same as that of `case`, and which so holds its tables.
    pub(crate) fn owner(&self, case: usize, step: Step) -> Result<usize> {
        let of = |case: usize| {
            step.ancestry(self.cases[case])
                .into_iter()
                .map(|step| self.settings(case, step))
                .collect::<Result<Vec<_>>>()
        };
        for other in (0..case).filter(|&other| step.is_needed(self.cases[other])) {
            if matches!(step, Step::Reliability | Step::Risk | Step::Report)
                || of(other)? == of(case)?
            {
                return Ok(other);
            }
        }
        Ok(case)
    }

    /// The name of a job, which is also the path that its tables lie beside.
    pub(crate) fn job_name(case: usize, step: Step) -> String {
        if case == 0 { step.name() } else { format!("alternatives/{case}/{}", step.name()) }
    }

    pub(crate) fn path(&self, case: usize, step: Step, table: &str) -> Result<PathBuf> {
        Ok(self
            .store
            .folder()
            .join(Self::job_name(self.owner(case, step)?, step))
            .with_file_name(format!("{table}.parquet")))
    }

    /// The file that a flag names for `table`.
    pub(crate) fn given(&self, case: usize, step: Step, table: &str) -> Result<Option<&Path>> {
        let has_belief =
            !matches!(step, Step::Fire | Step::Flux | Step::Fragility | Step::Reliability);
        let applies = (!has_belief || step.belief() == self.folders.given_belief)
            && self.owner(case, step)? == 0;
        Ok(self
            .folders
            .given
            .iter()
            .find(|given| applies && given.0.name() == table)
            .map(|given| given.1.as_path()))
    }

    /// Refuses a table of ours at `path` that was not made from this study as it is now.
    pub(crate) fn open_at(
        &self,
        case: usize,
        step: Step,
        path: &Path,
        is_given: bool,
    ) -> Result<Source> {
        if !is_given && !path.exists() {
            let flag = if step.belief() == Belief::Posterior && step != Step::Update {
                " --posterior"
            } else {
                ""
            };
            return Err(Error::Input(format!(
                "{} is not there; run `charfront-{}{flag}` first",
                path.display(),
                step.stage().name()
            )));
        }
        let (table, name) = (Table::open(path, &self.store.digests)?, file_name(path));
        let Some(provenance) = table.provenance().filter(|_| !is_given) else {
            // Draws are an input of the char stage as well as an output.
            let key =
                if step == Step::Char(Belief::Prior) && table.has("draw") && !table.has("time_min")
                {
                    "parameters".into()
                } else {
                    step.name()
                };
            return Ok(Source {
                lineage: [(key.clone(), format!("{GIVEN}{}", table.digest()))].into(),
                name: key,
                table,
            });
        };
        let source = Source {
            lineage: provenance.lineage.clone(),
            name: format!("{}{name}", step.folder()),
            table,
        };
        for earlier in
            Step::ALL.into_iter().filter(|&earlier| earlier == step || source.comes_from(earlier))
        {
            if source.lineage.get(&earlier.name()) != Some(&self.settings(case, earlier)?) {
                return Err(source
                    .table
                    .refuse(format!(
                        "it was made from another study, or from this one before an edit that the \
                         {} stage reads; run `charfront run` or `make` to bring the folder up to \
                         date",
                        earlier.stage().name()
                    ))
                    .into());
            }
        }
        Ok(source)
    }

    /// A table that `step` writes, or the file that a flag names in its place.
    pub(crate) fn open(&self, case: usize, step: Step, table: &str) -> Result<Source> {
        match self.given(case, step, table)? {
            Some(path) => self.open_at(case, step, path, true),
            None => self.open_at(case, step, &self.path(case, step, table)?, false),
        }
    }

    /// A lesser table that was written together with `main`, if there is one that belongs to it.
    pub(crate) fn companion(
        &self,
        case: usize,
        step: Step,
        main: &Source,
        table: &str,
    ) -> Result<Option<Source>> {
        let given = self.given(case, step, table)?;
        let path = given.map_or_else(
            || main.table.path().with_file_name(format!("{table}.parquet")),
            Path::to_owned,
        );
        if given.is_none() && !path.exists() {
            return Ok(None);
        }
        let found = Table::open(&path, &self.store.digests)?;
        let belongs = given.is_some()
            || found.provenance().is_none()
            || found.provenance() == main.table.provenance();
        if !belongs && main.comes_from(step) {
            return Err(found
                .refuse(format!(
                    "it does not go with {}; run `charfront-{}` again",
                    file_name(main.table.path()),
                    step.stage().name()
                ))
                .into());
        }
        Ok(belongs.then(|| Source {
            table: found,
            lineage: main.lineage.clone(),
            name: format!("{table}.parquet"),
        }))
    }

    /// A table of `step` that only adds detail, if `user` came from the study's own `step`.
    pub(crate) fn behind(
        &self,
        case: usize,
        step: Step,
        user: &Source,
        table: &str,
    ) -> Result<Option<Source>> {
        let is_there = user.comes_from(step) && self.path(case, step, table)?.exists();
        let source = (is_there || self.given(case, step, table)?.is_some())
            .then(|| self.open(case, step, table))
            .transpose()?;
        // One that the user has written does not change where the numbers come from.
        Ok(source.map(|source| {
            if source.comes_from(step) {
                source
            } else {
                Source { lineage: BTreeMap::new(), name: format!("{table}.parquet"), ..source }
            }
        }))
    }

    fn provenance(&self, job: &Job) -> Result<Provenance> {
        let mut provenance = Provenance {
            version: crate::VERSION.into(),
            seed: self.cases[job.case].seed,
            ..Provenance::default()
        };
        for source in &job.sources {
            for (step, settings) in &source.lineage {
                if provenance
                    .lineage
                    .insert(step.clone(), settings.clone())
                    .is_some_and(|other| other != *settings)
                {
                    return Err(source
                        .table
                        .refuse(format!(
                            "it comes from another `{step}` table than the others in the folder; \
                             run the stages after that one again"
                        ))
                        .into());
                }
            }
            provenance.inputs.insert(source.name.clone(), source.table.digest().to_owned());
        }
        provenance.inputs.extend(job.extra.iter().cloned());
        provenance.lineage.insert(job.step.name(), self.settings(job.case, job.step)?);
        Ok(provenance)
    }

    /// Runs `compute` unless its outputs are known already.
    pub(crate) fn produce(
        &self,
        job: Job,
        compute: impl FnOnce(Work) -> Result<()>,
    ) -> Result<Status> {
        let provenance = self.provenance(&job)?;
        let name = job.place.clone().unwrap_or_else(|| Self::job_name(job.case, job.step));
        self.store.produce(&name, &provenance.fingerprint(&job.step.name()), |folder| {
            let mut inherited = Vec::new();
            for source in &job.sources {
                inherited.extend(source.table.notes::<Notes<()>>()?.all_warnings());
            }
            let (stage, root) = (job.step.stage(), Stream::new(provenance.seed));
            compute(Work {
                folder,
                provenance: &provenance,
                inherited,
                root,
                stage,
                observer: self.observer,
            })?;
            if self.fresh_settings(job.case, job.step)? != self.settings(job.case, job.step)? {
                return Err(Error::Machine(format!(
                    "a file that the {} stage reads changed while it ran; run again",
                    stage.name()
                )));
            }
            Ok(())
        })
    }
}
