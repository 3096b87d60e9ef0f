//! What each step reads and writes, and when a study needs it.

use charfront_catalogue::{EACH_MATERIAL, materials};
use charfront_material::HeatingStage;
use charfront_study::{Study, path_after};

use super::{Stage, Upstream};

pub(super) struct Declaration {
    pub(super) stage: Stage,
    /// Its key in a table's lineage.
    pub(super) name: &'static str,
    /// The table that bears its notes.
    pub(super) writes: &'static str,
    /// The other tables that it may write.
    pub(super) companions: &'static [&'static str],
    /// The sections and keys of the study that it reads.
    keys: &'static [&'static str],
    /// The tables that it reads.
    pub(super) tables: &'static [Upstream],
    pub(super) is_needed: fn(&Study) -> bool,
}

/// Among a step's keys, it stands for the whole study.
const EVERY_KEY: &str = "every key";
/// Among a step's keys, it stands for those of each material that change a member's margin.
const KEYS_OF_MARGIN: &str = "each material's keys of the margin";

impl Declaration {
    pub(super) fn reads(&self, key: &str) -> bool {
        let of_material =
            || materials().find_map(|material| Some((material, path_after(key, material.key())?)));
        self.keys.iter().any(|&declared| match declared {
            EACH_MATERIAL => of_material().is_some(),
            KEYS_OF_MARGIN => of_material().is_some_and(|(material, rest)| {
                material.keys_of_margin.iter().any(|name| path_after(rest, name).is_some())
            }),
            EVERY_KEY => true,
            section => path_after(key, section).is_some(),
        })
    }

    /// Whether it reads all of the section that the fires heat.
    pub(super) fn reads_material(&self) -> bool {
        materials().all(|material| self.reads(material.key()))
    }
}

fn is_heated_in(study: &Study, stage: HeatingStage) -> bool {
    study.material.is_some_and(|material| material.stage == stage)
}

/// Whether nobody can put a fire out, and the failure table has every horizon of the event tree.
/// The tree would then only solve all the fires again. Test: `a_tree_with_one_branch_is_the_hazard`.
pub(crate) fn has_one_branch(study: &Study) -> bool {
    let (Some((tree, _)), Some(timing)) = (&study.intervention, &study.timing) else {
        return false;
    };
    let [period] = &tree.periods[..] else { return false };
    let has_device = tree.detector.is_some() || tree.sprinklers.is_some();
    let is_fought = has_device || tree.brigade().is_some() || period.suppression_probability > 0.0;
    let has_horizons = timing.requires_whole_fire
        && tree.times_min.iter().all(|minutes| timing.report_min.contains(minutes));
    !is_fought && period.given.is_empty() && has_horizons && study.has_member_in_fire()
}

pub(super) const PILOT: Declaration = Declaration {
    stage: Stage::Fire,
    // Release 2's `pilot` also read the material. Its entry in an old lineage is passed over.
    name: "fire-pilot",
    writes: "pilot",
    companions: &[],
    keys: &["seed", "duration_min", "required_time_min", "sampling.time_step_s", "fire"],
    tables: &[],
    is_needed: |study| study.has_rare_fires && !study.fires.is_empty(),
};

pub(super) const FIRE: Declaration = Declaration {
    stage: Stage::Fire,
    name: "fire",
    writes: "fire",
    companions: &["scenarios"],
    keys: &[
        "seed",
        "duration_min",
        "sampling.time_step_s",
        "sampling.rare_fires",
        "fire_weights",
        "fire",
    ],
    tables: &[],
    is_needed: |study| !study.fires.is_empty(),
};

pub(super) const FLUX: Declaration = Declaration {
    stage: Stage::Flux,
    name: "flux",
    writes: "flux",
    companions: &[],
    keys: &["seed", "duration_min", "sampling.time_step_s", "flux"],
    tables: &[Upstream::Fire, Upstream::Scenarios],
    is_needed: |study| study.timing.is_some() || !study.members.is_empty(),
};

pub(super) const CHAR: Declaration = Declaration {
    stage: Stage::Char,
    name: "char",
    writes: "hazard",
    companions: &["scenario-hazard", "parameters", "char", "heat", "equivalence"],
    keys: &["seed", "duration_min", "required_time_min", "sampling", "flux", EACH_MATERIAL],
    tables: &[Upstream::Flux, Upstream::Parameters, Upstream::Scenarios],
    is_needed: |study| is_heated_in(study, HeatingStage::Char),
};

pub(super) const HEAT: Declaration = Declaration {
    stage: Stage::Heat,
    name: "heat",
    is_needed: |study| is_heated_in(study, HeatingStage::Heat),
    ..CHAR
};

pub(super) const FRAGILITY: Declaration = Declaration {
    stage: Stage::Fragility,
    name: "fragility",
    writes: "fragility",
    companions: &["fragility-family", "fragility-surface"],
    keys: &["seed", "member", KEYS_OF_MARGIN],
    tables: &[],
    is_needed: |study| study.member.is_some(),
};

pub(super) const ESTIMATE: Declaration = Declaration {
    stage: Stage::Estimate,
    name: "estimate",
    writes: "failure",
    companions: &[],
    keys: &[
        "required_time_min",
        "tolerable_probability",
        "verdict_percentile",
        "accept_beyond_tests",
        "member.fragility",
    ],
    tables: &[
        Upstream::Hazard,
        Upstream::ScenarioHazard,
        Upstream::Fragility,
        Upstream::Parameters,
        Upstream::Scenarios,
    ],
    is_needed: Study::has_member_in_fire,
};

pub(super) const UPDATE: Declaration = Declaration {
    stage: Stage::Update,
    name: "update",
    writes: "parameters",
    companions: &[],
    keys: &[
        "seed",
        "required_time_min",
        "sampling.epistemic",
        "flux",
        EACH_MATERIAL,
        "update",
        "member.fragility",
    ],
    tables: &[Upstream::Hazard, Upstream::Fragility, Upstream::Parameters],
    is_needed: |_| true,
};

pub(super) const EVENT_TREE: Declaration = Declaration {
    stage: Stage::Risk,
    name: "event-tree",
    writes: "event-tree",
    companions: &["scenario-event-tree", "scenario-whole-fire"],
    keys: &["seed", "duration_min", "required_time_min", "flux", EACH_MATERIAL, "intervention"],
    tables: &[Upstream::Flux, Upstream::Parameters, Upstream::Scenarios],
    is_needed: |study| {
        let is_computed =
            study.intervention.iter().any(|(tree, _)| tree.periods[0].given.is_empty());
        is_computed && !has_one_branch(study)
    },
};

pub(super) const RELIABILITY: Declaration = Declaration {
    stage: Stage::Reliability,
    name: "reliability",
    writes: "reliability",
    companions: &[],
    keys: &["seed", "variables", "correlation", "limit_state", "partial_factors"],
    tables: &[],
    is_needed: |study| !study.limit_states.is_empty() || !study.partial_factors.is_empty(),
};

pub(super) const RISK: Declaration = Declaration {
    stage: Stage::Risk,
    name: "risk",
    writes: "risk",
    companions: &[],
    keys: &[
        "seed",
        "required_time_min",
        "tolerable_probability",
        "verdict_percentile",
        "accept_beyond_tests",
        "sampling.epistemic",
        "member.fragility",
        "occurrence",
        "intervention",
        "burnout",
        "alternative",
        "sweep",
        "situation",
        "protection",
        "network",
    ],
    tables: &[Upstream::Failure, Upstream::Fragility, Upstream::Reliability, Upstream::Scenarios],
    is_needed: |study| {
        study.intervention.is_some()
            || study.network.is_some()
            || !study.situations.is_empty()
            || !study.alternatives.is_empty()
            || study.judges_limit_states()
            || (study.has_timber_room() || !study.members.is_empty()) && study.has_verdict()
    },
};

pub(super) const REPORT: Declaration = Declaration {
    stage: Stage::Report,
    name: "report",
    writes: "report",
    companions: &[],
    keys: &[EVERY_KEY],
    tables: &[Upstream::Failure, Upstream::Fragility],
    is_needed: |_| true,
};
