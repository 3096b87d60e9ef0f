//! `[member]`.

use charfront_catalogue::{MATERIALS, material_of, materials};
use charfront_formula::suggestion;
use charfront_keys::{Item, Keys, Located, read_field};
use charfront_material::MaterialModel;
use charfront_stats::text::{percent, short};
use charfront_stats::{Stream, Warning};
use charfront_structure::{
    Calculation, CalculationStep, Correlation, Fragility, Margin, MarginVariable, MeanMember,
    MemberModel, Problem,
};

use super::variables::{self, ProblemPlaces};
use crate::keys::member::{CurveChoice, FormulaKeys, HeldVariableKeys};
use crate::{Mistake, Origin};

const MOST_SURFACE_VALUES: usize = 100;

#[derive(Debug)]
pub struct Member {
    pub margin: Margin,
    pub material: &'static MaterialModel,
    /// None for a formula.
    pub model: Option<&'static MemberModel>,
    /// Its formulas and inputs, which the report works through by hand.
    pub calculation: Calculation,
    pub problem: Problem,
    pub curve: CurveChoice,
    /// A variable, and the margin with it held at each of some values.
    pub surface: Option<(String, Vec<(f64, Margin)>)>,

    pub origin: Origin,
}

/// A member's margin, before it is compiled.
struct StatedMargin {
    material: &'static MaterialModel,
    calculation: Calculation,
    problem: Problem,
}

/// The keys of a built-in member that are numbers or distributions.
fn inputs(
    section: &Item,
    may_be_zero: &[String],
) -> Result<Vec<(String, MarginVariable)>, Mistake> {
    let mut all = Vec::new();
    for (key, item) in section.entries() {
        let Some(input) = item.as_input() else { continue };
        let median = input.median();
        if median < 0.0 || median == 0.0 && !may_be_zero.contains(key) {
            return Err(item.mistake(format!("`{key}` is {}; use a value above 0", short(median))));
        }
        all.push((key.clone(), MarginVariable::Input(input.clone())));
    }
    Ok(all)
}

fn built_in(
    material: &'static MaterialModel,
    model: &MemberModel,
    top: &Item,
    places: &ProblemPlaces,
    warnings: &mut Vec<Warning>,
) -> Result<StatedMargin, Mistake> {
    let section = top.at("member");
    let calculation = (model.calculation)(section, top.get(material.key()))?;
    let variables = inputs(section, &calculation.may_be_zero)?;
    let correlations = variables::correlations(places.correlations, &variables)?;
    warnings.extend(calculation.warnings.iter().cloned());
    let problem =
        calculation.problem(variables, correlations).map_err(|invalid| places.mistake(&invalid))?;
    let stated = StatedMargin { material, calculation, problem };
    warnings.extend(hardly_loaded(&stated));
    Ok(stated)
}

/// Sizes and loads that are each usual may still not belong together.
fn hardly_loaded(stated: &StatedMargin) -> Option<Warning> {
    const LEAST_USUAL_UTILISATION: f64 = 0.005;
    let mean =
        MeanMember::new(stated.material.demand(), stated.calculation.clone(), &stated.problem);
    let cold = mean.utilisation(0.0).filter(|&cold| cold < LEAST_USUAL_UTILISATION)?;
    let text = format!(
        "Before the fire, the member's loads take only {} of its resistance; check them, its sizes \
         and their units.",
        percent(cold)
    );
    Some(Warning::new("hardly-loaded", text))
}

fn formula(
    material: &'static MaterialModel,
    places: &ProblemPlaces,
) -> Result<StatedMargin, Mistake> {
    let variables = variables::read(places.variables, &[material.demand().symbol])?;
    let margin = variables::formula(places.margin)?;
    let mut calculation = Calculation { margin: places.margin.as_text(), ..Calculation::default() };
    for ((name, variable), (_, item)) in
        variables.iter().zip(places.variables.map_or(&[][..], Item::entries))
    {
        if let MarginVariable::Formula(_) = variable {
            calculation.steps.push(CalculationStep {
                label: String::new(),
                symbol: name.clone(),
                unit: "",
                formula: item.as_text(),
                needs: None,
            });
        }
    }

    let correlations = variables::correlations(places.correlations, &variables)?;
    Ok(StatedMargin { material, calculation, problem: Problem { margin, variables, correlations } })
}

/// Refuses a formula that has no fragility curve.
fn check_formula(
    stated: &StatedMargin,
    margin: &Margin,
    places: &ProblemPlaces,
    seed: u64,
    warnings: &mut Vec<Warning>,
) -> Result<(), Mistake> {
    places.check_all(&stated.problem, |problem| problem.member_under(stated.material.demand()))?;
    if !margin.uses(stated.material.demand().symbol) {
        let demands = materials().map(MaterialModel::demand);
        let named: Vec<String> = demands
            .map(|demand| format!("the {} `{}`", demand.words.plain, demand.symbol))
            .collect();
        return Err(places.margin.mistake(format!(
            "the margin does not depend on {}; use one in it without defining it, or write a \
             `[[limit_state]]`",
            named.join(", nor on ")
        )));
    }
    for (name, _) in stated.problem.variables.iter().filter(|(name, _)| !margin.uses(name)) {
        warnings.push(Warning::new(
            format!("unused-variable {name}"),
            format!("The member's margin does not use its variable `{name}`."),
        ));
    }
    Fragility::check(margin, Stream::new(seed)).map_err(|refusal| places.margin.mistake(refusal))
}

fn surface(
    keys: &HeldVariableKeys,
    stated: &StatedMargin,
    places: &ProblemPlaces,
) -> Result<(String, Vec<(f64, Margin)>), Mistake> {
    let problem = &stated.problem;
    let (name, values) = (keys.variable.as_str(), &keys.values);
    let names = || problem.variables.iter().map(|variable| variable.0.as_str());
    let is_correlated = |correlation: &&Correlation| {
        correlation.coefficient != 0.0 && correlation.between.iter().any(|other| other == name)
    };
    if names().all(|known| known != name) {
        let remedy =
            suggestion(name, names()).unwrap_or("name one of its keys or variables".into());
        return Err(keys
            .variable
            .mistake(format!("the member has no variable `{name}`; {remedy}")));
    } else if let Some(correlation) = problem.correlations.iter().find(is_correlated) {
        let [one, other] = &correlation.between;
        return Err(keys.variable.mistake(format!(
            "`{name}` is correlated, so it cannot be held alone; give `[[member.correlation]]` \
             with `between = [\"{one}\", \"{other}\"]` a `coefficient` of 0"
        )));
    } else if !(1..=MOST_SURFACE_VALUES).contains(&values.len()) {
        return Err(values.mistake(format!(
            "there are {} values; list 1 to {MOST_SURFACE_VALUES}",
            values.len()
        )));
    }
    let held = |value: f64| {
        let margin = problem.with(name, value).member_under(stated.material.demand());
        Ok((value, margin.map_err(|invalid| places.mistake(&invalid))?))
    };
    Ok((name.to_owned(), values.iter().copied().map(held).collect::<Result<_, Mistake>>()?))
}

/// `top` is a study that has a member.
pub(crate) fn read(top: &Item, seed: u64, warnings: &mut Vec<Warning>) -> Result<Member, Mistake> {
    let section = top.at("member");
    let curve: Located<CurveChoice> = read_field(section, "fragility", &[]);
    let held: Option<HeldVariableKeys> = read_field(section, "surface", &[]);
    let material = material_of(&section.node).unwrap_or(MATERIALS[0]);
    let model = charfront_catalogue::built_in(&section.node).map(|(_, model)| model);
    let of_formula = model.is_none().then(|| FormulaKeys::read(section, &[]));
    let places = ProblemPlaces {
        margin: of_formula.as_ref().map_or(section, |formula| &formula.margin),
        variables: of_formula.as_ref().and_then(|formula| formula.variables.as_ref()),
        correlations: section.list("correlation"),
    };
    let stated = match model {
        Some(model) => built_in(material, model, top, &places, warnings)?,
        None => formula(material, &places)?,
    };
    let margin = stated
        .problem
        .member_under(stated.material.demand())
        .map_err(|invalid| places.mistake(&invalid))?;
    if model.is_none() {
        check_formula(&stated, &margin, &places, seed, warnings)?;
    }
    let is_fitted = *curve != CurveChoice::Computed;
    if is_fitted && margin.variables().any(|(_, input)| input.is_epistemic()) {
        return Err(curve.mistake(
            "one fitted curve cannot carry the member's epistemic variables; use \"computed\"",
        ));
    }
    Ok(Member {
        margin,
        material,
        model,
        curve: *curve,
        surface: held.as_ref().map(|held| surface(held, &stated, &places)).transpose()?,

        calculation: stated.calculation,
        problem: stated.problem,
        origin: places.margin.origin().clone(),
    })
}
