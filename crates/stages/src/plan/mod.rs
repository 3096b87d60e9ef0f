//! The steps of a study. Each declares once what it reads and writes; its place in the order, its
//! binary's flags and its fingerprint follow from that.

mod declarations;
pub(crate) mod derived;

use charfront_study::{Study, Update};

use Belief::{Posterior, Prior};
use declarations::Declaration;

pub(crate) use declarations::has_one_branch;

/// What has a binary of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stage {
    Fire,
    Flux,
    Char,
    Heat,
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

    /// The step that writes it.
    fn writer(self, study: &Study, belief: Belief) -> Step {
        match self {
            Self::Fire | Self::Scenarios => Step::Fire,
            Self::Flux => Step::Flux,
            Self::Parameters => Step::drawing(study, belief),
            Self::Hazard | Self::ScenarioHazard => Step::hazard(study, belief),
            Self::Fragility => Step::Fragility,
            Self::Failure => Step::Estimate(belief),
            Self::Reliability => Step::Reliability,
        }
    }
}

impl Stage {
    pub const ALL: [Self; 10] = [
        Self::Fire,
        Self::Flux,
        Self::Char,
        Self::Heat,
        Self::Fragility,
        Self::Estimate,
        Self::Update,
        Self::Reliability,
        Self::Risk,
        Self::Report,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Fire => "fire",
            Self::Flux => "flux",
            Self::Char => "char",
            Self::Heat => "heat",
            Self::Fragility => "fragility",
            Self::Estimate => "estimate",
            Self::Update => "update",
            Self::Reliability => "reliability",
            Self::Risk => "risk",
            Self::Report => "report",
        }
    }

    /// Whether it runs once for the prior draws, and once more after an update.
    pub fn has_belief(self) -> bool {
        matches!(self, Self::Char | Self::Heat | Self::Estimate)
    }

    /// The tables that it may read.
    pub fn upstream(self) -> Vec<Upstream> {
        let mut tables = Vec::new();
        for step in Step::ALL.into_iter().filter(|step| step.stage() == self) {
            for table in step.declaration().tables {
                if !tables.contains(table) {
                    tables.push(*table);
                }
            }
        }
        tables
    }
}

/// One cached piece of work.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    /// The part of the fire stage that learns which fires are severe.
    Pilot,
    Fire,
    Flux,
    /// One step for every material. It has two names, and a material says which it goes by.
    Hazard(Stage, Belief),
    Fragility,
    Estimate(Belief),
    Update,
    /// The part of the risk stage that knows nothing of the member.
    EventTree(Belief),
    Reliability,
    Risk,
    Report,
}

impl Step {
    /// Every step comes after those that it needs.
    pub(crate) const ALL: [Self; 16] = [
        Self::Pilot,
        Self::Fire,
        Self::Flux,
        Self::Hazard(Stage::Char, Prior),
        Self::Hazard(Stage::Heat, Prior),
        Self::Fragility,
        Self::Estimate(Prior),
        Self::Update,
        Self::Hazard(Stage::Char, Posterior),
        Self::Hazard(Stage::Heat, Posterior),
        Self::Estimate(Posterior),
        Self::Reliability,
        Self::EventTree(Prior),
        Self::EventTree(Posterior),
        Self::Risk,
        Self::Report,
    ];

    fn declaration(self) -> &'static Declaration {
        match self {
            Self::Pilot => &declarations::PILOT,
            Self::Fire => &declarations::FIRE,
            Self::Flux => &declarations::FLUX,
            Self::Hazard(Stage::Heat, _) => &declarations::HEAT,
            Self::Hazard(..) => &declarations::CHAR,
            Self::Fragility => &declarations::FRAGILITY,
            Self::Estimate(_) => &declarations::ESTIMATE,
            Self::Update => &declarations::UPDATE,
            Self::EventTree(_) => &declarations::EVENT_TREE,
            Self::Reliability => &declarations::RELIABILITY,
            Self::Risk => &declarations::RISK,
            Self::Report => &declarations::REPORT,
        }
    }

    pub(crate) fn stage(self) -> Stage {
        self.declaration().stage
    }

    pub(crate) fn belief(self) -> Belief {
        match self {
            Self::Hazard(_, belief) | Self::Estimate(belief) | Self::EventTree(belief) => belief,
            Self::Update => Posterior,
            _ => Prior,
        }
    }

    /// Whether there is one for the study and all its alternatives together.
    pub(crate) fn is_shared(self) -> bool {
        matches!(self, Self::Pilot | Self::Risk | Self::Report)
    }

    /// The folder of its tables, within the study's: empty, or ending in a slash.
    pub(crate) fn folder(self) -> &'static str {
        if self.belief() == Posterior { "posterior/" } else { "" }
    }

    /// Its key in a table's lineage.
    pub(crate) fn name(self) -> String {
        format!("{}{}", self.folder(), self.declaration().name)
    }

    /// The table that bears its notes.
    pub(crate) fn table(self) -> &'static str {
        self.declaration().writes
    }

    /// All the tables that it may write.
    pub(crate) fn written_tables(self) -> impl Iterator<Item = &'static str> {
        [self.table()].into_iter().chain(self.declaration().companions.iter().copied())
    }

    /// The step that writes the hazard.
    pub(crate) fn hazard(study: &Study, belief: Belief) -> Self {
        let stages = [Stage::Char, Stage::Heat].map(|stage| Self::Hazard(stage, belief));
        stages.into_iter().find(|step| (step.declaration().is_needed)(study)).unwrap_or(stages[0])
    }

    /// The step that writes the draws.
    pub(crate) fn drawing(study: &Study, belief: Belief) -> Self {
        if belief == Prior { Self::hazard(study, Prior) } else { Self::Update }
    }

    pub(crate) fn is_needed(self, study: &Study) -> bool {
        (self.belief() == Prior || study.update.is_some()) && (self.declaration().is_needed)(study)
    }

    /// Whether it reads this key of the study.
    pub(crate) fn reads(self, key: &str) -> bool {
        self.declaration().reads(key)
    }

    /// The steps whose tables it reads, if an alternative can have its own.
    fn parents(self, study: &Study) -> Vec<Self> {
        if self == Self::Fire && Self::Pilot.is_needed(study) {
            return vec![Self::Pilot];
        }
        // Only the fragility method looks at the study's own results.
        let is_alone =
            self == Self::Update && !matches!(study.update, Some((Update::Fragility(_), _)));
        if is_alone || self.is_shared() {
            return Vec::new();
        }
        let belief = if self == Self::Update { Prior } else { self.belief() };
        let writers = self.declaration().tables.iter().map(|table| table.writer(study, belief));
        writers.filter(|&writer| writer != self).collect()
    }

    /// Itself and all that it descends from, each once.
    pub(crate) fn ancestry(self, study: &Study) -> Vec<Self> {
        let mut all = vec![self];
        let mut next = 0;
        while let Some(step) = all.get(next) {
            for parent in step.parents(study) {
                if !all.contains(&parent) {
                    all.push(parent);
                }
            }
            next += 1;
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The targets that make runs before `target`.
    fn prerequisites(target: &str) -> Vec<&'static str> {
        let rules = include_str!("../../../../pipelines/stages.mk")
            .lines()
            .filter_map(|line| line.split_once(": "));
        let of_target = rules.filter(|(targets, _)| targets.split(' ').any(|made| made == target));
        let direct = of_target.flat_map(|(_, before)| before.split(' '));
        direct.flat_map(|before| [vec![before], prerequisites(before)].concat()).collect()
    }

    #[test]
    fn make_runs_each_stage_after_the_writers_of_its_tables() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("study.toml");
        let materials =
            ["[steel]\nsection_factor_per_m = 99", "[charring]\nmodel = 'cumulative-temperature'"];
        for material in materials {
            let text = format!("duration_min = 30\n[[fire]]\nmodel = 'iso834'\n{material}");
            std::fs::write(&path, text).unwrap();
            let study = Study::load(&path, charfront_study::FireSupply::FromStudy).unwrap();
            for stage in Stage::ALL {
                for table in stage.upstream() {
                    let writer = table.writer(&study, Prior).stage();
                    let writes_it_itself =
                        table == Upstream::Parameters && matches!(stage, Stage::Char | Stage::Heat);
                    let is_before = prerequisites(stage.name()).contains(&writer.name());
                    assert!(is_before || writes_it_itself, "{stage:?} reads {table:?}");
                }
            }
        }
        assert!(prerequisites("risk").contains(&"posterior"));
    }
}
