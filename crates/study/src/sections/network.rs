//! `[network]`.

use charfront_catalogue::heated_in;
use charfront_formula::suggestion;
use charfront_keys::Kind::{Either, List, Map, Table, Text};
use charfront_keys::{
    Item, Keys, Kind, Located, Mistake, Node, Origin, PROBABILITY, Raw, Section, keys, number,
    section,
};
use charfront_risk::{Chance, Cost, Decision, Diagram, Network, NodeCase, Probability, When};

pub(crate) static NETWORK: Section = section("[network]", NetworkKeys::KEYS);
const DECISION: Section = section("[[network.decision]]", DecisionKeys::KEYS);
const CHANCE: Section = section("[[network.chance]]", ChanceKeys::KEYS);
const CASE: Section = section("[[network.chance.cases]]", CaseKeys::KEYS);
const COST: Section = section("[[network.cost]]", CostKeys::KEYS);

/// A number, or the name of a result.
pub(super) const RESULT: Kind = Either(&[PROBABILITY, Text]);
const WHEN: Kind = Map(&Either(&[Text, List(&Text)]));
const YES_OR_NO: &str = r#"["yes", "no"]"#;

keys! {
    struct NetworkKeys {
        /// What can be chosen. All is decided before anything is observed.
        decision: Vec<DecisionKeys> = optional(List(&Table(&DECISION))),
        /// What may happen.
        chance: Vec<Located<ChanceKeys>> = optional(List(&Table(&CHANCE))),
        /// What is paid.
        cost: Vec<CostKeys> = optional(List(&Table(&COST))),
    }
}

keys! {
    struct DecisionKeys {
        /// Its name in `when` and in the results.
        name: Located<String> = required(Text),
        /// Two or more.
        states: Vec<String> = default(List(&Text), YES_OR_NO),
    }
}

keys! {
    struct ChanceKeys {
        /// Its name in `when` and in the results.
        name: Located<String> = required(Text),
        /// Two or more.
        states: Vec<String> = default(List(&Text), YES_OR_NO),
        /// Of the first of two states: a number, `"limit_state.NAME"`, or `"failure_probability"`
        /// for the member.
        probability: Option<Item> = optional(RESULT),
        /// One for each state.
        probabilities: Option<Vec<Item>> = optional(List(&RESULT)),
        /// For a node that depends on others. The first that matches applies.
        cases: Vec<Located<CaseKeys>> = optional(List(&Table(&CASE))),
    }
}

keys! {
    struct CaseKeys {
        /// Nodes with the state, or the states, that they must be in. Without it, always.
        when: Option<Item> = optional(WHEN),
        /// Of the first of two states: a number, `"limit_state.NAME"`, or `"failure_probability"`
        /// for the member.
        probability: Option<Item> = optional(RESULT),
        /// One for each state.
        probabilities: Option<Vec<Item>> = optional(List(&RESULT)),
    }
}

keys! {
    struct CostKeys {
        /// Its name in the results.
        name: Located<String> = required(Text),
        /// Nodes with the state, or the states, that they must be in. Without it, always.
        when: Option<Item> = optional(WHEN),
        /// In any one unit.
        cost: f64 = required(number(-1e18, 1e18)),
    }
}

/// A number, or a result that the study has. `owner` is the node or situation that names it.
pub(super) fn probability(item: &Item, owner: &str, study: &Node) -> Result<Probability, Mistake> {
    let Some(wanted) = item.node.text() else {
        return Ok(Probability::Number(item.as_number().unwrap_or(f64::NAN)));
    };
    let mut results = Vec::new();
    if let Some(Raw::List(states)) = study.get("limit_state").map(|node| &node.raw) {
        let names = states.iter().filter_map(|state| state.get("name")?.text());
        results.extend(
            names.map(|name| {
                (format!("limit_state.{name}"), Probability::LimitState(name.to_owned()))
            }),
        );
    }
    if study.get("member").is_some() && heated_in(study).next().is_some() {
        results.push(("failure_probability".into(), Probability::Member));
    }
    let near = suggestion(wanted, results.iter().map(|result| result.0.as_str()));
    results.into_iter().find(|result| result.0 == wanted).map(|result| result.1).ok_or_else(|| {
        let remedy = near.unwrap_or(
            "write a number, \"limit_state.NAME\" of a limit state, or \"failure_probability\" of \
             a member"
                .into(),
        );
        item.mistake(format!(
            "`{owner}` names `{wanted}`, which is no result of this study; {remedy}"
        ))
    })
}

fn when(table: Option<&Item>) -> When {
    let states = |item: &Item| match item.node.text() {
        Some(state) => vec![state.to_owned()],
        None => item.items().iter().map(Item::as_text).collect(),
    };
    let entries = table.map_or(&[][..], Item::entries);
    entries.iter().map(|(node, item)| (node.clone(), states(item))).collect()
}

/// One case of the node `name`, which is written at `origin`.
fn case(keys: &CaseKeys, origin: &Origin, name: &str, study: &Node) -> Result<NodeCase, Mistake> {
    let items = match (&keys.probability, &keys.probabilities) {
        (Some(one), None) => std::slice::from_ref(one),
        (None, Some(each)) if each.len() != 1 => each,
        _ => {
            return Err(origin.mistake(format!(
                "node `{name}`: give either `probability`, or `probabilities` with one for each \
                 state"
            )));
        }
    };
    let probabilities = items.iter().map(|item| probability(item, name, study));
    Ok(NodeCase {
        when: when(keys.when.as_ref()),
        probabilities: probabilities.collect::<Result<_, _>>()?,
    })
}

fn chance(keys: &Located<ChanceKeys>, study: &Node) -> Result<Chance, Mistake> {
    let name = &keys.name.value;
    let cases = if keys.cases.is_empty() {
        let always = CaseKeys {
            when: None,
            probability: keys.probability.clone(),
            probabilities: keys.probabilities.clone(),
        };
        vec![case(&always, &keys.origin, name, study)?]
    } else if keys.probability.is_some() || keys.probabilities.is_some() {
        return Err(keys.mistake(format!(
            "node `{name}` has both `cases` and a probability of its own; make that its last case"
        )));
    } else {
        let each = keys.cases.iter().map(|keys| case(keys, &keys.origin, name, study));
        each.collect::<Result<_, _>>()?
    };
    Ok(Chance { name: name.clone(), states: keys.states.clone(), cases })
}

pub(crate) fn read(section: &Item, study: &Node) -> Result<(Network, Origin), Mistake> {
    let keys = NetworkKeys::read(section, &[]);
    let decision = |keys: &DecisionKeys| Decision {
        name: keys.name.value.clone(),
        states: keys.states.clone(),
    };
    let cost = |keys: &CostKeys| Cost {
        name: keys.name.value.clone(),
        when: when(keys.when.as_ref()),
        cost: keys.cost,
    };
    let diagram = Diagram {
        decisions: keys.decision.iter().map(decision).collect(),
        chances: keys.chance.iter().map(|keys| chance(keys, study)).collect::<Result<_, _>>()?,
        costs: keys.cost.iter().map(cost).collect(),
    };
    let mut names = (keys.cost.iter().map(|cost| &cost.name))
        .chain(keys.decision.iter().map(|decision| &decision.name))
        .chain(keys.chance.iter().map(|chance| &chance.name));
    let network = diagram.checked().map_err(|flaw| {
        let name = names.rfind(|name| name.value == flaw.node);
        name.map_or(section.origin(), |name| &name.origin).mistake(flaw)
    })?;
    Ok((network, section.origin().clone()))
}
