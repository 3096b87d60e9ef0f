//! What the char and heat stages find besides their tables.

use charfront_catalogue::ByDemand;
use charfront_hazard::{Density, Equivalence, Shifts, Survey, Surveyed, Timeline};
use charfront_stats::sensitivity::Influence;
use charfront_stats::{Statistics, Stream, Warning};
use charfront_study::Study;
use charfront_timber::{CHAR_DEPTH, Comparison, ModelDepth};
use serde::{Deserialize, Serialize};

use crate::sample::Background;
use charfront_layouts::distributions::Repeats;

/// Fewer scenarios than this cannot stand for a distribution of the material.
const FEW_SCENARIOS: usize = 200;

/// Figures are at the required time.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct HazardFindings {
    /// The demand, and any companion.
    #[serde(flatten, serialize_with = "ByDemand::with_nulls")]
    pub(crate) demands: ByDemand<Statistics>,
    pub(crate) time_equivalence_min: Option<Equivalence>,
    /// At each whole percentile.
    pub(crate) equivalence_curve_min: Vec<f64>,
    pub(crate) models: Vec<ModelDepth>,
    pub(crate) sensitivity: Vec<Influence>,
    pub(crate) densities: Vec<Density>,
    /// The scenarios whose fire or harm has not ended, where the whole fire is required.
    pub(crate) unended_fires: usize,
    /// How `rare_fires` has shifted the inputs of the flux and the material.
    #[serde(skip_serializing_if = "Shifts::is_plain")]
    pub(crate) shifts: Shifts,
    #[serde(flatten)]
    pub(crate) surveyed: Surveyed,
    #[serde(flatten)]
    pub(crate) repeats: Repeats,
}

impl HazardFindings {
    pub(super) fn new(study: &Study, timeline: &Timeline, comparison: &Comparison) -> Self {
        let mut found = Self::default();
        let Some(hazard) = &study.hazard else { return found };
        if study.has_demand() {
            found.densities = timeline.densities();
            found.demands.set(hazard.material.demand(), timeline.demand());
        }
        if let Some(companion) = hazard.material.companion() {
            found.demands.set(companion, timeline.companion());
        }
        found.models.extend(found.demands.get(CHAR_DEPTH).map(|depth| ModelDepth {
            model: hazard.name.into(),
            char_depth_mm: depth.mean,
            basis: "the study's model".into(),
        }));
        found.models.extend(comparison.depths());

        found
    }
}

pub(super) fn sensitivity(survey: &Survey, from: &Background) -> Vec<Influence> {
    let listed = from.scenarios;
    let inputs_of = |fire: usize, scenarios: &[usize]| {
        let named = |name: &str| match &listed.names[..] {
            [] | [_] => name.to_owned(),
            several => format!("{}: {name}", several[fire]),
        };
        let mut inputs = Vec::new();
        for (name, values) in &listed.inputs {
            let value =
                |&scenario: &usize| listed.row(scenario).map_or(f64::NAN, |row| values[row]);
            inputs.push((named(name), scenarios.iter().map(value).collect()));
        }
        let later = from.later_inputs(fire);
        let values: Vec<Vec<f64>> =
            scenarios.iter().map(|&scenario| from.later_values(&later, scenario)).collect();
        for (place, input) in later.iter().enumerate() {
            inputs.push((named(&input.key), values.iter().map(|values| values[place]).collect()));
        }
        inputs
    };
    survey.sensitivity(|scenario| listed.fire(scenario), inputs_of)
}

/// About the material's inputs that were clipped, or drawn too seldom.
pub(super) fn sampling_warnings(study: &Study, scenarios: usize, root: Stream) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let mut seldom = Vec::new();
    for variable in study.hazard.iter().flat_map(|hazard| hazard.material.variables()) {
        let name = &variable.name;
        let input = &variable.input;
        let clipped = if input.is_aleatory() && (variable.is_integrated || study.has_rare_fires) {
            input.clipped_share_warning(name)
        } else {
            let count = if input.is_aleatory() { scenarios } else { study.draws };
            input.clipping_warning(name, variable.stream(root), count)
        };
        warnings.extend(clipped.map(|text| Warning::new(format!("clipped {name}"), text)));
        if variable.is_drawn_with_each_fire() && scenarios < FEW_SCENARIOS {
            seldom.push(format!("`{name}`"));
        }
    }
    if !seldom.is_empty() {
        let text = format!(
            "{} {} drawn only once for each of {scenarios} scenarios, which is too few to show \
             the spread; raise the fires' `samples`.",
            seldom.join(", "),
            if seldom.len() == 1 { "is" } else { "are" }
        );
        warnings.push(Warning::new("drawn-too-seldom", text));
    }
    warnings
}
