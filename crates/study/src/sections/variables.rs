//! Named variables, formulas and correlations, with a formula's mistake shown at its place.

use charfront_formula::{Formula, FormulaError, is_name, suggestion};
use charfront_keys::{Item, Keys};
use charfront_structure::{Correlation, Invalid, MarginVariable, Problem};

use crate::Mistake;
use crate::keys::member::CorrelationKeys;

const MOST_VARIABLES: usize = 1000;

/// A mistake in `formula`, or in one of `variables` that it leads to.
pub(super) fn located(error: &FormulaError, formula: &Item, variables: Option<&Item>) -> Mistake {
    let item = error.variable.as_ref().and_then(|name| variables?.get(name)).unwrap_or(formula);
    item.origin().within(&item.as_text(), &error.span).mistake(error)
}

pub(super) fn formula(item: &Item) -> Result<Formula, Mistake> {
    Formula::parse(&item.as_text()).map_err(|error| located(&error, item, None))
}

pub(super) fn read(
    table: Option<&Item>,
    reserved: &[&str],
) -> Result<Vec<(String, MarginVariable)>, Mistake> {
    let entries = table.map_or(&[][..], Item::entries);
    if let Some((_, item)) = entries.get(MOST_VARIABLES) {
        return Err(item.mistake(format!(
            "there are {} variables, and the limit is {MOST_VARIABLES}",
            entries.len()
        )));
    }
    let variable = |(name, item): &(String, Item)| {
        if !is_name(name) || reserved.contains(&name.as_str()) {
            return Err(item.mistake(format!(
                "`{name}` cannot name a variable; use letters, digits and `_`, and avoid `pi`, \
                 the functions and, in a member, `d`"
            )));
        }
        let variable = match item.as_input() {
            Some(input) => MarginVariable::Input(input.clone()),
            None => MarginVariable::Formula(formula(item)?),
        };
        Ok((name.clone(), variable))
    };
    entries.iter().map(variable).collect()
}

pub(super) fn correlations(
    tables: &[Item],
    variables: &[(String, MarginVariable)],
) -> Result<Vec<Correlation>, Mistake> {
    let random = || {
        variables.iter().filter_map(|(name, variable)| match variable {
            MarginVariable::Input(input) if input.is_aleatory() => Some(name.as_str()),
            _ => None,
        })
    };
    let mut all: Vec<Correlation> = Vec::new();
    for table in tables {
        let CorrelationKeys { between: names, coefficient } = CorrelationKeys::read(table, &[]);
        if let Some(other) = names.iter().find(|name| random().all(|known| known != *name)) {
            let remedy =
                suggestion(other, random()).unwrap_or("only those can be correlated".into());
            return Err(
                names.mistake(format!("`{other}` is not an aleatory distribution here; {remedy}"))
            );
        }
        let between = <[String; 2]>::try_from(names.to_vec()).ok().filter(|[a, b]| a != b);
        let mut between = between.ok_or_else(|| names.mistake("name two different variables"))?;
        between.sort();
        if all.iter().any(|earlier| earlier.between == between) {
            return Err(names.mistake("this pair is correlated twice; remove one"));
        }
        all.push(Correlation { between, coefficient });
    }
    Ok(all)
}

/// Where the parts of a [`Problem`] are written.
pub(super) struct ProblemPlaces<'a> {
    pub(super) margin: &'a Item,
    pub(super) variables: Option<&'a Item>,
    pub(super) correlations: &'a [Item],
}

impl ProblemPlaces<'_> {
    pub(super) fn mistake(&self, invalid: &Invalid) -> Mistake {
        match invalid {
            Invalid::Formula(error) => located(error, self.margin, self.variables),
            Invalid::Correlations => {
                self.correlations.last().unwrap_or(self.margin).at("coefficient").mistake(invalid)
            }
        }
    }

    /// Refuses a mistake in a formula that the margin does not use.
    pub(super) fn check_all<T>(
        &self,
        problem: &Problem,
        compile: impl Fn(&Problem) -> Result<T, Invalid>,
    ) -> Result<(), Mistake> {
        let formulas = problem
            .variables
            .iter()
            .filter(|variable| matches!(variable.1, MarginVariable::Formula(_)));
        let sum = formulas.fold("0".to_owned(), |sum, variable| sum + "+" + &variable.0);
        let all = Formula::parse(&sum)
            .map_err(Invalid::from)
            .and_then(|margin| compile(&Problem { margin, ..problem.clone() }));
        all.map(drop).map_err(|invalid| self.mistake(&invalid))
    }
}
