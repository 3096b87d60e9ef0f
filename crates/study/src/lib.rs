//! A study file, read once into types that cannot be wrong.

mod assemble;
mod changes;
mod code_check;
mod context;
mod design;
mod keys;
mod load;
mod manual;
mod refined;
mod sections;
mod storey;
mod syntax;
mod together;

use charfront_catalogue::MATERIALS;
use charfront_fire::{Gives, TestedRange};
use charfront_hazard::{Demand, MOST_SCENARIOS, Reach, Surfaces, Terms};
use charfront_material::MaterialModel;
use charfront_risk::{
    Horizon, Intervention, Network, Occurrence, ProtectionGoal, Situation, SweepPlan, Swept,
};
use charfront_stats::Warning;
use charfront_structure::{FactorBasis, LimitState};
use charfront_timber::Charring;

pub use changes::path_after;
pub use charfront_keys::{Mistake, Origin, Setting};
pub use charfront_material::HeatedMaterial;
pub use keys::member::CurveChoice;
pub use load::{FireSupply, Options, StudyError};
pub use manual::reference::reference;
pub use manual::schema::schema;
pub use sections::campaign::Campaign;
pub use sections::fire::{BuiltInFire, FireSource, Import, StudyFire};
pub use sections::member::Member;
pub use sections::timing::Timing;
pub use sections::update::{TestNotes, Tests, Update};
pub use syntax::files::Stamp;

/// The study with a few keys changed.
#[derive(Debug)]
pub struct Alternative {
    pub name: String,
    /// There if it comes from the sweep.
    pub swept: Option<Swept>,
    pub study: Study,
}

/// A member of a storey, as the study that it would be alone.
#[derive(Debug)]
pub struct ListedMember {
    pub name: String,
    pub study: Study,
}

#[derive(Debug)]
pub struct Study {
    pub title: String,
    /// Those of `project`, `author`, `checker`, `revision` and `date` that it gives.
    pub title_block: Vec<(&'static str, String)>,
    /// The engineer's own words, for the report.
    pub scope: Option<String>,
    pub conclusion: Option<String>,
    pub file_name: String,
    /// The study file as it is written; empty in an alternative or a member.
    pub text: String,
    /// The `--set` and `--unset` flags that make this design of that file, each ready for a shell.
    pub flags: Vec<String>,
    /// Those of a storey, which itself has the fires, and neither a member nor a hazard.
    pub members: Vec<ListedMember>,
    pub seed: u64,
    pub settings: Vec<Setting>,
    /// The checked keys with their declarations, for the report. An alternative has none.
    pub checked: Option<charfront_keys::Item>,
    /// Whether a few imported files are repeated, so that each meets many draws of the material.
    pub repeats_its_files: bool,
    /// Of every file that it names, from before any was read.
    pub stamps: Vec<Stamp>,
    /// There whenever a fire or a hazard is.
    pub timing: Option<Timing>,
    /// There whenever a hazard is. For the whole fire it is the study's end.
    pub required_min: Option<f64>,
    pub tolerable_probability: Option<f64>,
    pub verdict_percentile: f64,
    /// The number of epistemic draws.
    pub draws: usize,
    pub fires: Vec<StudyFire>,
    /// Whether the fires are rival models rather than scenarios.
    pub has_rival_fires: bool,
    pub surfaces: Surfaces,
    pub has_rare_fires: bool,
    /// What the fires heat, and that as this study states it. It has both, or neither.
    pub material: Option<&'static MaterialModel>,
    pub hazard: Option<HeatedMaterial>,
    /// The ranges of tests beyond which results are taken as they are, each with the reason.
    pub accepted: Vec<(TestedRange, String)>,
    /// The least probability that the room burns out.
    pub least_burnout: Option<f64>,
    pub member: Option<Member>,

    /// What [`Self::code_check`] works from.
    code: Option<sections::code::Code>,
    pub update: Option<(Update, Origin)>,
    pub limit_states: Vec<(LimitState, Origin)>,
    pub partial_factors: Vec<FactorBasis>,
    pub occurrence: Option<Occurrence>,
    /// There whenever an occurrence is, if only as one period in which nothing is done.
    pub intervention: Option<(Intervention, Origin)>,
    pub situations: Vec<Situation>,
    pub protection: Option<ProtectionGoal>,
    pub network: Option<(Network, Origin)>,
    pub alternatives: Vec<Alternative>,
    pub sweep: Option<SweepPlan>,
    pub test_notes: Vec<TestNotes>,
    /// For each recorded fire of the update, the columns that were read.
    pub columns_read: Vec<String>,
    pub warnings: Vec<Warning>,
}

impl Study {
    pub fn demand(&self) -> &'static Demand {
        match (&self.hazard, &self.member) {
            (Some(hazard), _) => hazard.material.demand(),
            (None, Some(member)) => member.material.demand(),
            (None, None) => MATERIALS[0].demand(),
        }
    }

    /// False if what is heated has only a time equivalence to give.
    pub fn has_demand(&self) -> bool {
        self.hazard.as_ref().is_none_or(|hazard| hazard.has_demand)
    }

    /// None unless it heats timber.
    pub fn charring(&self) -> Option<&Charring> {
        Charring::of(self.hazard.as_ref()?)
    }

    pub fn has_member_in_fire(&self) -> bool {
        self.hazard.is_some() && self.member.is_some()
    }

    /// Whether the material or the heat that reaches it differs from one scenario to the next, so
    /// that even one fixed fire is a sample.
    pub fn draws_with_each_fire(&self) -> bool {
        let mut variables = self.hazard.iter().flat_map(|hazard| hazard.material.variables());
        variables.any(|variable| variable.is_drawn_with_each_fire())
            || self.surfaces.model_factor.is_aleatory()
    }

    pub fn has_only_standard_fires(&self) -> bool {
        !self.fires.is_empty() && self.fires.iter().all(StudyFire::is_standard)
    }

    /// Whether the member meets each fire's gas as it is, with no flux to turn into a gas.
    fn has_plain_gas(&self) -> bool {
        let Self { fires, surfaces, .. } = self;
        let gives_gas = |source: &FireSource| match source {
            FireSource::Design(design) => {
                design.model.gives == Gives::GasTemperature && design.flame().is_none()
            }
            FireSource::Import(_) | FireSource::Cfast(_) => false,
        };
        fires.iter().all(|fire| gives_gas(&fire.source))
            && surfaces.model_factor.fixed() == Some(1.0)
            && surfaces.central().surface.view_factor == 1.0
    }

    /// The settings that decide its fires, but for their times.
    pub fn fire_settings(&self) -> Vec<&Setting> {
        let is_of_fires = |setting: &&Setting| {
            ["fire", "fire_weights"].contains(&changes::section_of(&setting.key))
        };
        self.settings.iter().filter(is_of_fires).collect()
    }

    pub fn has_timber_room(&self) -> bool {
        self.fires.iter().any(|fire| fire.timber_surfaces().is_some())
    }

    /// Whether `tolerable_probability` is a limit for the limit states, as nothing else takes it.
    pub fn judges_limit_states(&self) -> bool {
        let is_taken = self.has_member_in_fire() || self.intervention.is_some();
        self.tolerable_probability.is_some() && !is_taken && !self.limit_states.is_empty()
    }

    pub fn has_verdict(&self) -> bool {
        self.judges_its_member()
            || self.members.iter().any(|member| member.study.has_verdict())
            || self.least_burnout.is_some()
            || self.judges_limit_states()
    }

    fn judges_its_member(&self) -> bool {
        self.has_member_in_fire() && self.tolerable_probability.is_some()
            || self.intervention.is_some()
    }

    /// Whether every failure counts, and not only those by the required time.
    pub fn judges_whole_fire(&self) -> bool {
        let counts_all = |occurrence: &Occurrence| occurrence.horizon == Horizon::WholeFire;
        self.requires_whole_fire() || self.occurrence.as_ref().is_some_and(counts_all)
    }

    /// Whether the figures at the required time are the final ones.
    pub fn requires_whole_fire(&self) -> bool {
        self.timing.as_ref().is_some_and(|timing| timing.requires_whole_fire)
    }

    /// The required time, unless it is the whole fire.
    pub fn required_time_min(&self) -> Option<f64> {
        self.required_min.filter(|_| !self.requires_whole_fire())
    }

    /// How much of a fire the figures at the required time speak of.
    pub fn required_reach(&self) -> Reach {
        let end_min = self.timing.as_ref().map(|timing| timing.duration_min);
        match self.required_time_min() {
            None => Reach::WholeFire,
            Some(minutes) if Some(minutes) == end_min => Reach::ByStudyEnd(minutes),
            Some(minutes) => Reach::ByTime(minutes),
        }
    }

    /// How much of a fire the verdict on its member speaks of.
    pub fn judged_reach(&self) -> Reach {
        if self.judges_whole_fire() { Reach::WholeFire } else { self.required_reach() }
    }

    pub fn terms(&self) -> Terms {
        Terms {
            percentile: self.verdict_percentile,
            accepted: self.accepted.clone(),
            has_duration: self.timing.as_ref().is_some_and(|timing| !timing.is_open_ended),
            has_rare_fires: self.has_rare_fires,
            solves_wood: self.charring().is_some() && self.keeps_heat(),
            mismatch: self.hazard.as_ref().and_then(|hazard| hazard.mismatch.clone()),
        }
    }

    pub fn has_rating(&self) -> bool {
        self.hazard.as_ref().is_some_and(|hazard| hazard.rating_fractile.is_some())
    }

    /// Whether signals from files are resampled so as to keep their heat, and not their charring.
    pub fn keeps_heat(&self) -> bool {
        self.hazard.as_ref().is_some_and(|hazard| hazard.material.lingers())
            || self.members.iter().any(|member| member.study.keeps_heat())
    }
}
