//! `[[fire]]`.

mod built_in;

use std::path::PathBuf;

use charfront_fire::{AfterEnd, Gives, model_of};
use charfront_hazard::{FEWEST_IN_A_SAMPLE, Proposal};
use charfront_import::{FluxKind, Selection, one_for_each_run};
use charfront_keys::{Item, Keys};
use charfront_material::Completion;
use charfront_stats::{Input, Stream, Warning};

use super::campaign::{self, Campaign};
use crate::keys::fire::{EarlyEnd, FireKeys, ImportKeys};
use crate::syntax::check::Checker;
use crate::{MOST_SCENARIOS, Mistake, Origin, Timing};

pub(super) use crate::keys::fire::selection;
pub use built_in::BuiltInFire;
pub(crate) use built_in::{complete_flux, may_lack_gas};

/// The most rows of `fire.parquet`.
const MOST_ROWS: f64 = 2e9;

#[derive(Debug, Clone)]
pub struct StudyFire {
    pub name: String,
    /// The weights of a study's fires sum to 1.
    pub weight: f64,
    pub samples: usize,
    /// What is drawn for each scenario, by its key within the fire.
    pub inputs: Vec<(String, Input)>,
    pub source: FireSource,
    pub origin: Origin,
}

#[derive(Debug, Clone)]
pub enum FireSource {
    Design(BuiltInFire),
    Import(Import),
    Cfast(Campaign),
}

#[derive(Debug, Clone)]
pub struct Import {
    /// With weights that sum to 1. Scenario i takes file i, counting round and round.
    pub files: Vec<(PathBuf, f64)>,
    pub selection: Selection,
    pub after_end: Option<AfterEnd>,
}

impl StudyFire {
    /// The stream that input `key` is drawn from.
    pub fn stream(&self, root: Stream, key: &str) -> Stream {
        root.named("fire").named(&self.name).named(key)
    }

    /// The value of each input in this fire's scenario number `index`.
    pub fn draw(&self, root: Stream, proposal: &Proposal, index: usize) -> Vec<f64> {
        let value = |(key, input): &(String, Input)| {
            let stream = self.stream(root, key);
            match proposal.score(key, stream, index) {
                Some(score) => input.at_score(score),
                None => input.draw(stream, index),
            }
        };
        self.inputs.iter().map(value).collect()
    }

    /// The keys of the surfaces of timber in its room, if it has any that can burn.
    pub fn timber_surfaces(&self) -> Option<&[String]> {
        match &self.source {
            FireSource::Design(design) => design.timber_surfaces.as_deref(),
            FireSource::Import(_) | FireSource::Cfast(_) => None,
        }
    }

    /// The columns that a built-in fire has read from files.
    pub(crate) fn curves_read(&self) -> &[String] {
        match &self.source {
            FireSource::Design(design) => &design.columns_read,
            FireSource::Import(_) | FireSource::Cfast(_) => &[],
        }
    }

    /// Whether it gives the gross flux itself, so that convection and emissivity do not matter.
    pub fn prescribes_flux(&self) -> bool {
        match &self.source {
            FireSource::Design(design) => design.model.gives != Gives::GasTemperature,
            FireSource::Import(Import { selection, .. })
            | FireSource::Cfast(Campaign { selection, .. }) => {
                selection.flux_kind == Some(FluxKind::Gauge)
            }
        }
    }

    /// Whether it is the standard fire, in any of its forms.
    pub fn is_standard(&self) -> bool {
        matches!(&self.source, FireSource::Design(design) if design.model.is_standard)
    }
}

pub(crate) fn complete(entry: &mut Item, checker: &mut Checker) {
    checker.fill(entry, "name", &format!("\"{}\"", entry.text("model")));
    if entry.at("files").files.len() <= 1 {
        checker.fill(entry, "samples", "1000");
    }
    if let Some(model) = model_of(entry) {
        for (key, value) in (model.defaults)(entry) {
            checker.fill(entry, key, &value);
        }
    }
}

fn import(entry: &Item, warnings: &mut Vec<Warning>) -> Result<Import, Mistake> {
    let keys = ImportKeys::read(entry, &[]);
    let files = one_for_each_run(&keys.files.files);
    let joined = keys.files.files.len() - files.len();
    if let Some(extra_files) = keys.extra_files.filter(|_| files.len() > 1) {
        return Err(extra_files.mistake(format!(
            "they belong to one fire, and `files` names {}; give each a `[[fire]]` of its own",
            files.len()
        )));
    }
    if joined > 0 {
        let text = format!(
            "{joined} of the files of fire `{}` belong to the same runs as others, and are read \
             with those.",
            entry.text("name")
        );
        warnings.push(Warning::new("files-of-one-run", text));
    }
    let weights = keys.weights.map_or_else(|| vec![1.0; files.len()], |given| given.value);
    let total: f64 = weights.iter().sum();
    if weights.len() != files.len() || total == 0.0 {
        return Err(entry.at("weights").mistake(format!(
            "there are {} files and {} weights; give one for each, not all 0",
            files.len(),
            weights.len()
        )));
    }
    Ok(Import {
        files: files.into_iter().zip(weights.iter().map(|weight| weight / total)).collect(),
        selection: selection(entry),
        after_end: match keys.after_end {
            Some(EarlyEnd::Hold) => Some(AfterEnd::Hold),
            Some(EarlyEnd::Cool) => Some(AfterEnd::Cool),
            Some(EarlyEnd::Error) | None => None,
        },
    })
}

pub(crate) fn read(entry: &Item, warnings: &mut Vec<Warning>) -> Result<StudyFire, Mistake> {
    let keys = FireKeys::read(entry, &[]);
    let name = keys.name.clone().unwrap_or_default();
    let mut numbered = entry.clone();
    let mut inputs = numbered.number_distributions();
    for (key, _) in &mut inputs {
        *key = key.strip_prefix("variables.").unwrap_or(key).to_owned();
    }
    let stated = keys.samples.as_ref().map_or(1, |samples| samples.value as usize);
    let mut samples = stated;
    let (source, place) = match model_of(entry) {
        Some(model) => (FireSource::Design(built_in::read(model, numbered, warnings)?), entry),
        None if entry.has("files") => {
            let import = import(entry, warnings)?;
            samples = stated.next_multiple_of(import.files.len());
            (FireSource::Import(import), entry.at("files"))
        }
        None => (FireSource::Cfast(campaign::read(entry, &inputs)?), entry.at("input")),
    };
    if samples != stated && keys.states_samples() {
        let text = format!(
            "Fire `{name}` has {samples} scenarios, not {stated}, so that each file has as many."
        );
        warnings.push(Warning::new("samples-rounded-up", text));
    }
    Ok(StudyFire {
        name,
        weight: keys.weight.unwrap_or(1.0),
        samples,
        inputs,
        source,
        origin: place.origin().clone(),
    })
}

/// Where a few files have no `samples`, repeats them, so that each meets many draws of the
/// material. Returns whether any were.
pub(crate) fn repeat_few_files(top: &Item, fires: &mut [StudyFire]) -> bool {
    const SCENARIOS: usize = 1000;
    let is_stated = |name: &str| {
        let entry = top.list("fire").iter().find(|entry| entry.text("name") == name);
        entry.is_some_and(|entry| FireKeys::read(entry, &[]).states_samples())
    };
    let mut has_repeated = false;
    for fire in fires {
        if matches!(fire.source, FireSource::Import(_))
            && fire.samples < FEWEST_IN_A_SAMPLE
            && !is_stated(&fire.name)
        {
            fire.samples = SCENARIOS.next_multiple_of(fire.samples);
            has_repeated = true;
        }
    }
    has_repeated
}

/// Checks the names, the weights and the size of all fires together, and sets the weights.
pub(crate) fn check_together(
    top: &Item,
    fires: &mut [StudyFire],
    timing: Option<&Timing>,
    warnings: &mut Vec<Warning>,
) -> Result<(), Mistake> {
    top.distinct_names("fire")?;
    let entries = top.list("fire");
    let Some(last) = entries.last() else { return Ok(()) };
    if entries.len() > 1 || last.has("weight") {
        entries.iter().try_for_each(|entry| {
            entry.needs("weight", "with several fires, each needs one").map(drop)
        })?;
        fires
            .iter_mut()
            .zip(super::weights(entries, "fires")?)
            .for_each(|(fire, weight)| fire.weight = weight);
    }
    if entries.len() > 1 && !top.has("fire_weights") {
        warnings.push(Warning::new(
            "fire-weights-unstated",
            "The fires are taken as scenarios that occur with their weights. Confirm that with \
             `fire_weights = \"aleatory\"`; if they are rival models, write \"epistemic\", which \
             widens the band.",
        ));
    }
    let is_open_ended = timing.is_some_and(|timing| timing.is_open_ended);
    let mut campaigns = fires.iter().filter(|fire| matches!(fire.source, FireSource::Cfast(_)));
    if let Some(campaign) = campaigns.next().filter(|_| is_open_ended) {
        return Err(campaign.origin.mistake(
            "CFAST stops at the time in its input, and only `duration_min` tells a whole run from \
             one that broke off; add that time at the top of the study",
        ));
    }
    let (scenarios, steps) = (
        fires.iter().map(|fire| fire.samples).sum::<usize>(),
        timing.map_or(0, Timing::usual_rows),
    );
    if scenarios > MOST_SCENARIOS || scenarios as f64 * steps as f64 > MOST_ROWS {
        return Err(last.at("samples").mistake(format!(
            "the study has {scenarios} scenarios of {steps} rows each, and the limits are \
             {MOST_SCENARIOS} scenarios and {MOST_ROWS:e} rows in all; take fewer `samples`, or a \
             longer `time_step_s`"
        )));
    }
    Ok(())
}
