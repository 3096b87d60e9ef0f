//! `[charring]` within its study: its defaults, and the model that it makes.

use std::sync::Arc;

use charfront_fire::{AIR_OXYGEN_PCT, constant_flux};
use charfront_hazard::{Material, SampledSurface, SolvedMaterial, Solver, Surfaces};
use charfront_keys::{Item, Keys, Mistake, Node, Section, keys, stated};
use charfront_material::{CheckSection, Completion, HeatedMaterial, HeatingStudy};
use charfront_stats::{Input, Warning};

use crate::by_name::mismatch;
use crate::comparison::OtherLaw;
use crate::law::Law;
use crate::laws::{Charrer, CharringModel, MODELS, Published};
use crate::model::Model;
use crate::parameter::{Inputs, Parameter};
use crate::wanted::Wanted;

/// What an update may move, if a solver's study does not say.
const LEARNT_FACTOR: &str = r#"{ dist = "lognormal", median = 1, cov = 0.25, epistemic = true }"#;
/// A specimen that no test of up to four hours burns through.
const SPECIMEN_MM: f64 = 300.0;
const FOR_UNFIT_FIRE: &str = "use \"conduction\", which takes any fire, boards and CLT. Give it \
    `density_kg_m3`, and remove the keys that only this model has";

keys! {
    /// Those of every model.
    struct CharringKeys {
        /// Multiplies the depth, for the charring model's own error.
        model_factor: Input = default(stated(0.01, 100.0), "1").usual(0.3, 3.0),
    }
}

pub(crate) const SECTION: Section = Section {
    name: "[charring]",
    keys: CharringKeys::KEYS,
    selector: Some("model"),
    variants: || MODELS.iter().map(|model| model.variant).collect(),
};

/// What an update of the parameters, and the comparison of laws, need of a study's `[charring]`.
#[derive(Debug, Clone)]
pub struct Charring {
    /// None if the model is a solver.
    pub law: Option<Model>,
    pub model_factor: Input,

    /// The study's own wood, if it gives it.
    pub density_kg_m3: Option<Input>,
    pub moisture_pct: Option<Input>,
    /// The other laws, for a check.
    pub others: Vec<OtherLaw>,
    /// Whether its scale is about that which Hietaniemi published.
    pub is_as_published: bool,
    node: Node,
    check: CheckSection,
}

fn catalogued(section: &Item) -> &'static CharringModel {
    let model = MODELS.iter().find(|model| model.variant.name == section.text("model"));
    model.expect("the checker lets no other model through")
}

pub(crate) fn complete(top: &mut Item, checker: &mut dyn Completion) {
    let has_update = top.node.get("update").is_some();
    let Some(section) = top.get_mut("charring") else { return };
    for (key, value) in (catalogued(section).defaults)(section) {
        checker.fill(section, key, &value);
    }
    // A solver without a factor of the study's own gets one that tests can move.
    if has_update && section.at("model_factor").is_default {
        let built = (catalogued(section).build)(section, Wanted::default());
        if built.is_ok_and(|built| matches!(built.charrer, Charrer::Solver(_))) {
            checker.refill(section, "model_factor", LEARNT_FACTOR);
        }
    }
}

impl Charring {
    /// None for another material.
    pub fn of(heated: &HeatedMaterial) -> Option<&Self> {
        heated.particulars.as_ref()?.downcast_ref()
    }

    /// The study's solver, for a thick, bare specimen of this wood.
    pub fn specimen(
        &self,
        density_kg_m3: f64,
        moisture_pct: f64,
    ) -> Result<Arc<dyn Solver>, Mistake> {
        let mut node = self.node.clone();
        for of_member in ["boards", "layers_mm", "falls_off", "density_kg_m3", "moisture_pct"] {
            node.take(of_member);
        }
        let keys = format!(
            "{{ density_kg_m3 = {density_kg_m3:?}, moisture_pct = {moisture_pct:?}, thickness_mm \
             = {SPECIMEN_MM} }}"
        );
        node.merge(&Node::snippet(&keys, &self.node.origin));
        let section = (self.check)("charring", node)?;
        match (catalogued(&section).build)(&section, Wanted::default())?.charrer {
            Charrer::Solver(solver) => Ok(solver),
            Charrer::Law(..) => Err(section.mistake("this model is no solver")),
        }
    }
}

/// A law with its defaults, on the wood of `section`; none if it needs wood that is not given.
fn as_published(model: &CharringModel, study: &HeatingStudy) -> Option<OtherLaw> {
    let section = study.section;
    let Published { keys, basis } = model.published?;
    let name = model.variant.name;
    let text = format!("{{ model = \"{name}\", {keys} density_kg_m3 = 440, moisture_pct = 10 }}");
    let published = (study.check)("charring", Node::snippet(&text, section.origin())).ok()?;
    let Charrer::Law(law, inputs) = (model.build)(&published, Wanted::default()).ok()?.charrer
    else {
        return None;
    };
    let mut inputs = Inputs::new(inputs);
    if law.depends_on_wood() {
        for parameter in [Parameter::Density, Parameter::Moisture] {
            inputs = inputs.with(parameter, section.maybe_input(parameter.name())?);
        }
    }
    Some(OtherLaw { name, model: Model::new(law, inputs), basis })
}

/// The depth after a steady 50 kW/m² for half an hour, which stands for a law's scale.
fn scale_mm(model: &Model) -> f64 {
    let cone =
        SampledSurface::LABORATORY.expose(&constant_flux(50.0, AIR_OXYGEN_PCT, &[0.0, 1800.0]));
    model.with(Parameter::Threshold, Input::Fixed(0.0)).central_depth_mm(&cone, 1800.0)
}

/// A law with the study's factor, and with those inputs of `[flux]` that each draw has its own of.
fn law_in_study(
    law: Arc<dyn Law>,
    mut inputs: Vec<(Parameter, Input)>,
    model_factor: &Input,
    surfaces: &Surfaces,
) -> Model {
    inputs.push((Parameter::Factor, model_factor.clone()));
    let of_flux = [
        (Parameter::Convection, &surfaces.convection_w_m2k),
        (Parameter::Emissivity, &surfaces.emissivity),
        (Parameter::FluxFactor, &surfaces.model_factor),
    ];
    for (parameter, input) in of_flux.into_iter().filter(|(_, input)| input.is_epistemic()) {
        inputs.push((parameter, input.clone()));
    }
    Model::new(law, Inputs::new(inputs))
}

fn particulars(study: &HeatingStudy, law: Option<Model>, model_factor: Input) -> Charring {
    /// A law counts as the published one if its scale is at least this share of that.
    const NEARLY_AS_DEEP: f64 = 0.9;
    let section = study.section;
    let published = MODELS.iter().filter_map(|model| as_published(model, study));
    let (same, others): (Vec<_>, Vec<_>) =
        published.partition(|other| other.name == section.text("model"));
    let is_as_published = law.as_ref().zip(same.first()).is_some_and(|(stated, published)| {
        stated.law.depends_on_wood()
            && scale_mm(stated) > NEARLY_AS_DEEP * scale_mm(&published.model)
    });
    Charring {
        law,
        model_factor,
        density_kg_m3: section.maybe_input("density_kg_m3"),
        moisture_pct: section.maybe_input("moisture_pct"),
        others,
        is_as_published,
        node: section.node.clone(),
        check: study.check,
    }
}

fn moisture_as_fraction(section: &Item) -> Option<Warning> {
    let text = "`moisture_pct` is under 1 %. It is a percentage, so timber indoors has about 10.";
    let moisture_pct = section.maybe_input("moisture_pct")?.median();
    (1e-9..1.0).contains(&moisture_pct).then(|| Warning::new("moisture-as-fraction", text))
}

pub(crate) fn heat(
    study: &HeatingStudy,
    warnings: &mut Vec<Warning>,
) -> Result<HeatedMaterial, Mistake> {
    let section = study.section;
    let model = catalogued(section);
    let origin = section.at("model").origin().clone();
    let CharringKeys { model_factor } = CharringKeys::read(section, &[]);
    let wanted = Wanted::of(study);
    if wanted.is_effective && model.variant.name != "conduction" {
        return Err(study.top.at("member").at("zero_strength_layer_mm").mistake(
            "only `[charring]` with `model = \"conduction\"` computes this layer; take that \
             model, or give the layer in mm, such as 7",
        ));
    }
    let mismatch = mismatch(study.top, warnings);
    let built = (model.build)(section, wanted.clone())?;
    warnings.extend(built.warnings);
    warnings.extend(moisture_as_fraction(section));

    let (material, law): (Arc<dyn Material>, _) = match built.charrer {
        Charrer::Law(law, inputs) => {
            let law = law_in_study(law, inputs, &model_factor, study.surfaces);
            (Arc::new(law.clone()), Some(law))
        }
        Charrer::Solver(solver) => {
            let solved =
                SolvedMaterial::new("charring", solver, model_factor.clone(), study.surfaces);
            (Arc::new(solved.map_err(|why| origin.mistake(why))?), None)
        }
    };
    let mut heated = HeatedMaterial {
        covering: (section.has("boards") || section.has("protection")).then_some("boarded"),
        for_unfit_fire: FOR_UNFIT_FIRE,
        mismatch,
        ..HeatedMaterial::new(material, model.variant.name, vec![model.account], origin)
    };
    // A law is the same for every member.
    if law.is_none() {
        heated.lineage.push(wanted.lineage_line(&section.at("model_factor").node.written()));
        heated.further_lineage.push(wanted.further_lineage_line());
    }
    heated.particulars = Some(Arc::new(particulars(study, law, model_factor)));
    Ok(heated)
}
