//! The keys at the top of a study, and those of its small sections.

use charfront_catalogue::MATERIALS;
use charfront_hazard::MOST_DRAWS;
use charfront_keys::{Field, Form, Item, Key, Keys, choices, keys};

use super::Kind::*;
use super::*;
use crate::sections::accepted;
use crate::sections::network::NETWORK;
use crate::sections::reliability::keys::{LIMIT_STATE, PARTIAL_FACTORS};
use crate::sections::risk::keys as risk;
use crate::sections::sweep::keys::SWEEP;

/// Text, or a number as it was typed: a revision of 1.10 is not one of 1.1.
#[derive(Debug, Clone)]
pub(crate) struct Caption(pub(crate) String);

pub(super) const LABEL: Kind = Either(&[Text, Number(Bounds::ANY)]);

impl Field for Caption {
    const FORM: Form = Form::Any;

    fn from_item(item: &Item, _: &[f64]) -> Self {
        let origin = item.origin();
        let typed =
            origin.source.text.get(origin.span.clone()).filter(|_| item.node.text().is_none());
        Self(typed.map_or_else(|| item.as_text(), |text| text.trim().to_owned()))
    }
}

/// The time that results are given and judged at.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Required {
    Minutes(f64),
    WholeFire,
}

impl Required {
    const KIND: Kind = Either(&[number(0.01, 10_080.0), Choice(|| vec!["whole-fire"])]);

    pub(crate) fn minutes(self) -> Option<f64> {
        if let Self::Minutes(minutes) = self { Some(minutes) } else { None }
    }
}

impl Field for Required {
    const FORM: Form = Form::Any;

    fn from_item(item: &Item, _: &[f64]) -> Self {
        item.as_number().map_or(Self::WholeFire, Self::Minutes)
    }
}

choices! {
    pub(crate) enum FireWeights {
        Scenarios = "aleatory",
        Rivals = "epistemic",
    }
}

keys! {
    /// The keys at the top that are no section.
    pub(crate) struct TopKeys {
        /// The report's heading; without it, the file's name.
        pub title: Option<String> = optional(Text),
        /// For the report's title block.
        pub project: Option<Caption> = optional(LABEL),
        /// Who made the study.
        pub author: Option<Caption> = optional(LABEL),
        /// Who checked it.
        pub checker: Option<Caption> = optional(LABEL),
        /// Its revision, such as a letter.
        pub revision: Option<Caption> = optional(LABEL),
        /// Its date, as it is to be printed.
        pub date: Option<Caption> = optional(LABEL),
        /// What the study covers, in your own words, for the report's first page.
        pub scope: Option<String> = optional(Text),
        /// What you conclude, likewise.
        pub conclusion: Option<String> = optional(Text),
        /// Fixes every random draw.
        pub seed: f64 = default(Count(0, 1 << 53), "1"),
        /// How long the fires are followed. Where the whole fire is judged it may be left out, and
        /// each fire is then followed until its harm has ended, for 72 h at most.
        pub duration_min: Option<f64> = optional(number(0.1, 10_080.0)).usual(5.0, 4320.0),
        /// The time that results are given and judged at; `"whole-fire"` is the end of all harm.
        /// Needed with a `[member]`, unless `[occurrence]` counts the whole fire; without a member
        /// it is the duration.
        pub required_time_min: Option<Required> = optional(Required::KIND).usual(5.0, 4320.0),
        /// The most that the failure probability per fire may be, or without a member that of the
        /// limit states.
        pub tolerable_probability: Option<f64> = optional(PROBABILITY),
        /// The percentile over the epistemic draws that is judged.
        pub verdict_percentile: f64 = default(number(1.0, 99.9), "95").usual(50.0, 99.9),
        /// For several fires. `aleatory`, which is assumed with a warning: they are scenarios that
        /// occur with their weights. `epistemic`: they are rival models, believed with their
        /// weights.
        pub fire_weights: Option<FireWeights> = optional(FireWeights::KIND),
    }
}

keys! {
    pub(crate) struct SamplingKeys {
        /// The number of epistemic draws.
        pub epistemic: f64 = default(Count(1, MOST_DRAWS as u64), "1000"),
        /// Samples severe fires more often, with weights, for a small probability.
        pub rare_fires: bool = default(Switch, "false"),
        /// Without it: 10 s for a duration of up to 60 min, 15 s up to 120 min, and then 30 s; less
        /// if that gives under 60 steps to the required time.
        pub time_step_s: Option<f64> = optional(number(0.1, 600.0)),
        /// The step between the times of the hazard. Without it: 5 min or less up to 120 min, 15 min
        /// up to 360, and then 60. Without a duration, the steps grow after 12 h.
        pub report_step_min: Option<f64> = optional(number(0.01, 10_080.0)),
    }
}

keys! {
    pub(crate) struct BurnoutKeys {
        /// The least share of fires that must burn out, by `duration_min` if there is one, if nobody
        /// intervenes.
        pub least_probability: f64 = required(PROBABILITY).usual(0.5, 1.0),
    }
}

static SAMPLING: Section = section("[sampling]", SamplingKeys::KEYS);
static BURNOUT: Section = section("[burnout]", BurnoutKeys::KEYS);

pub(crate) static STUDY: Section = section("", &ALL);

const COUNT: usize = TopKeys::KEYS.len() + OF_FIRES.len() + MATERIALS.len() + LATER.len();

/// The keys, and then the sections in the order of the calculation.
static ALL: [Key; COUNT] = {
    let mut all = [OF_FIRES[0]; COUNT];
    let (of_keys, rest) = all.split_at_mut(TopKeys::KEYS.len());
    let (of_fires, rest) = rest.split_at_mut(OF_FIRES.len());
    let (of_materials, later) = rest.split_at_mut(MATERIALS.len());
    of_keys.copy_from_slice(TopKeys::KEYS);
    of_fires.copy_from_slice(OF_FIRES);
    later.copy_from_slice(LATER);
    let mut place = 0;
    while place < MATERIALS.len() {
        of_materials[place] = MATERIALS[place].section;
        place += 1;
    }
    all
};

/// Each section is read by the module that declares its keys.
static OF_FIRES: &[Key] = &[
    optional(
        "accept_beyond_tests",
        Table(&accepted::SECTION),
        "Ranges of tests beyond which results are taken as they are, each with its reason.",
    ),
    default("sampling", Table(&SAMPLING), "{}", "How finely the study is computed."),
    optional("fire", List(&Table(&fire::FIRE)), "The fires."),
    default("flux", Table(&fire::FLUX), "{}", "How a gas temperature becomes a heat flux."),
];

/// The sections after those of the materials.
static LATER: &[Key] = &[
    optional(
        "member",
        Either(&[Table(&member::MEMBER), List(&Table(&member::MEMBER))]),
        "The timber or steel member, or as `[[member]]`, each of several.",
    ),
    optional(
        "schedule",
        Either(&[Table(&crate::storey::schedule::SECTION), Overrides]),
        "A table of members. Any further key goes to each row whose model has it, and whose cell \
             is empty.",
    ),
    optional("code", Table(&crate::sections::code::SECTION), "The design code's own check."),
    optional("burnout", Table(&BURNOUT), "How sure it must be that the room burns out."),
    optional("update", Table(&update::UPDATE), "Tests to learn from."),
    optional(
        "variables",
        Map(&member::LIMIT_VARIABLE),
        "The variables of the limit states: numbers, distributions or formulas, in any order.",
    ),
    optional(
        "correlation",
        List(&Table(&member::CORRELATION)),
        "Correlations between those variables.",
    ),
    optional(
        "limit_state",
        List(&Table(&LIMIT_STATE)),
        "Margins whose probability of being negative is wanted.",
    ),
    optional(
        "partial_factors",
        List(&Table(&PARTIAL_FACTORS)),
        "Partial factors for steel in fire, from a target reliability.",
    ),
    optional(
        "occurrence",
        Table(&risk::OCCURRENCE),
        "How often such a fire happens. With it, the lifetime probability is judged.",
    ),
    optional("intervention", Table(&risk::INTERVENTION), "What may put the fire out."),
    optional(
        "alternative",
        List(&Table(&ALTERNATIVE)),
        "Other designs, run on the same fires and ranked.",
    ),
    optional("sweep", Table(&SWEEP), "One or more keys, tried at several values."),
    optional(
        "situation",
        List(&Table(&risk::SITUATION)),
        "Design situations, summed by the law of total probability.",
    ),
    optional(
        "protection",
        Table(&risk::PROTECTION),
        "The factor δ by which one situation must be made rarer.",
    ),
    optional("network", Table(&NETWORK), "An influence diagram."),
];

static ALTERNATIVE: Section = section("[[alternative]]", AlternativeKeys::KEYS);

keys! {
    pub(crate) struct AlternativeKeys {
        /// Its name in the ranking.
        pub name: String = required(Text),
        /// The keys that differ, as in `set.member.width_mm.mean = 190`. In a list of tables, a
        /// name or a number from 1 picks one: `set.fire.hall.height_m`.
        pub set: Option<Item> = optional(Overrides),
        /// The keys to remove, as in `["steel.protection"]`.
        pub unset: Option<Item> = optional(member::PATHS),
    }
}
