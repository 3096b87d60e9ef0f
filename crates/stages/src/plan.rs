//! Which steps a study needs, what each reads, and what comes before it.

use charfront_study::{Study, Update};

/// What has a binary of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Fire,
    Flux,
    Char,
    Fragility,
    Estimate,
    Update,
    Reliability,
    Risk,
    Report,
}

/// Which epistemic draws are used.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Belief {
    Prior,
    Posterior,
}

/// A table that a flag can name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Upstream {
    Fire,
    Scenarios,
    Flux,
    Parameters,
    Hazard,
    ScenarioHazard,
    Fragility,
    Failure,
    Reliability,
}

impl Upstream {
    /// Its flag, and its file without `.parquet`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fire => "fire",
            Self::Scenarios => "scenarios",
            Self::Flux => "flux",
            Self::Parameters => "parameters",
            Self::Hazard => "hazard",
            Self::ScenarioHazard => "scenario-hazard",
            Self::Fragility => "fragility",
            Self::Failure => "failure",
            Self::Reliability => "reliability",
        }
    }
}

impl Stage {
    #[rustfmt::skip]
    pub const ALL: [Self; 9] = [
        Self::Fire, Self::Flux, Self::Char, Self::Fragility, Self::Estimate, Self::Update,
        Self::Reliability, Self::Risk, Self::Report,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Fire => "fire",
            Self::Flux => "flux",
            Self::Char => "char",
            Self::Fragility => "fragility",
            Self::Estimate => "estimate",
            Self::Update => "update",
            Self::Reliability => "reliability",
            Self::Risk => "risk",
            Self::Report => "report",
        }
    }

    /// The tables that it may read.
    pub fn upstream(self) -> &'static [Upstream] {
        use Upstream::*;
        match self {
            Self::Fire | Self::Fragility | Self::Reliability => &[],
            Self::Flux => &[Fire, Scenarios],
            Self::Char => &[Flux, Parameters, Scenarios],
            Self::Estimate => &[Hazard, ScenarioHazard, Fragility, Parameters, Scenarios],
            Self::Update => &[Hazard, Fragility, Parameters],
            Self::Risk => &[Failure, Flux, Parameters, Fragility, Reliability],
            Self::Report => &[Failure, Fragility],
        }
    }
}

/// One cached piece of work.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    Fire,
    Flux,
    Char(Belief),
    Fragility,
    Estimate(Belief),
    Update,
    /// The part of the risk stage that knows nothing of the member.
    EventTree(Belief),
    Reliability,
    Risk,
    Report,
}

use Belief::{Posterior, Prior};

impl Step {
    /// Every step comes after those that it needs.
    #[rustfmt::skip]
    pub(crate) const ALL: [Self; 13] = [
        Self::Fire, Self::Flux, Self::Char(Prior), Self::Fragility, Self::Estimate(Prior),
        Self::Update, Self::Char(Posterior), Self::Estimate(Posterior), Self::EventTree(Prior),
        Self::EventTree(Posterior), Self::Reliability, Self::Risk, Self::Report,
    ];

    pub(crate) fn stage(self) -> Stage {
        match self {
            Self::Fire => Stage::Fire,
            Self::Flux => Stage::Flux,
            Self::Char(_) => Stage::Char,
            Self::Fragility => Stage::Fragility,
            Self::Estimate(_) => Stage::Estimate,
            Self::Update => Stage::Update,
            Self::EventTree(_) | Self::Risk => Stage::Risk,
            Self::Reliability => Stage::Reliability,
            Self::Report => Stage::Report,
        }
    }

    pub(crate) fn belief(self) -> Belief {
        match self {
            Self::Char(belief) | Self::Estimate(belief) | Self::EventTree(belief) => belief,
            Self::Update => Posterior,
            _ => Prior,
        }
    }

    /// The folder of its tables, within the study's: empty, or ending in a slash.
    pub(crate) fn folder(self) -> &'static str {
        if self.belief() == Posterior { "posterior/" } else { "" }
    }

    /// Its key in a table's lineage.
    pub(crate) fn name(self) -> String {
        format!(
            "{}{}",
            self.folder(),
            if matches!(self, Self::EventTree(_)) { "event-tree" } else { self.stage().name() }
        )
    }

    /// The table that bears its notes.
    pub(crate) fn table(self) -> &'static str {
        match self {
            Self::Char(_) => "hazard",
            Self::Estimate(_) => "failure",
            Self::Update => "parameters",
            Self::EventTree(_) => "event-tree",
            _ => self.stage().name(),
        }
    }

    /// The step that writes the draws.
    pub(crate) fn drawing(belief: Belief) -> Self {
        if belief == Prior { Self::Char(Prior) } else { Self::Update }
    }

    pub(crate) fn is_needed(self, study: &Study) -> bool {
        let is_timber = study.charring.is_some() && study.member.is_some();
        let tree = study.intervention.as_ref().map(|(tree, _)| tree);
        (self.belief() == Prior || study.update.is_some())
            && match self {
                Self::Fire => !study.fires.is_empty(),
                Self::Flux => study.timing.is_some(),
                Self::Char(_) => study.charring.is_some(),
                Self::Fragility => study.member.is_some(),
                Self::Estimate(_) => is_timber,
                Self::EventTree(_) => tree.is_some_and(|tree| tree.periods[0].given.is_empty()),
                Self::Reliability => {
                    !study.limit_states.is_empty() || !study.partial_factors.is_empty()
                }
                Self::Risk => {
                    tree.is_some()
                        || study.network.is_some()
                        || !study.situations.is_empty()
                        || !study.alternatives.is_empty()
                }
                Self::Update | Self::Report => true,
            }
    }

    /// Whether it reads this key of the study.
    pub(crate) fn reads(self, key: &str) -> bool {
        let is_under = |section: &&str| {
            section.is_empty()
                || key
                    .strip_prefix(section)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        self.keys().iter().any(is_under)
    }

    /// The sections and keys of the study that it reads.
    fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Fire => &["seed", "duration_min", "sampling.time_step_s", "fire_weights", "fire"],
            Self::Flux => &["seed", "duration_min", "sampling.time_step_s", "flux"],
            Self::Char(_) => {
                &["seed", "duration_min", "required_time_min", "sampling", "flux", "charring"]
            }
            Self::Fragility => &["seed", "member"],
            Self::Estimate(_) => &[
                "required_time_min",
                "tolerable_probability",
                "verdict_percentile",
                "member.fragility",
            ],
            Self::Update => &[
                "seed",
                "required_time_min",
                "sampling.epistemic",
                "flux",
                "charring",
                "update",
                "member.fragility",
            ],
            Self::EventTree(_) => {
                &["seed", "duration_min", "required_time_min", "flux", "charring", "intervention"]
            }
            Self::Reliability => {
                &["seed", "variables", "correlation", "limit_state", "partial_factors"]
            }
            Self::Risk => &[
                "seed",
                "required_time_min",
                "tolerable_probability",
                "verdict_percentile",
                "sampling.epistemic",
                "member.fragility",
                "occurrence",
                "intervention",
                "alternative",
                "sweep",
                "situation",
                "protection",
                "network",
            ],
            Self::Report => &[""],
        }
    }

    /// The steps whose tables it reads, for those that an alternative can have its own of.
    fn parents(self, study: &Study) -> Vec<Self> {
        match self {
            Self::Flux => vec![Self::Fire],
            Self::Char(Prior) => vec![Self::Flux],
            Self::Char(belief) | Self::EventTree(belief) => vec![Self::Flux, Self::drawing(belief)],
            Self::Estimate(belief) => vec![Self::Char(belief), Self::Fragility],
            Self::Update if matches!(study.update, Some((Update::Fragility(_), _))) => {
                vec![Self::Char(Prior), Self::Fragility]
            }
            _ => vec![],
        }
    }

    /// Itself and all that it descends from.
    pub(crate) fn ancestry(self, study: &Study) -> Vec<Self> {
        [self]
            .into_iter()
            .chain(self.parents(study).into_iter().flat_map(|parent| parent.ancestry(study)))
            .collect()
    }
}
