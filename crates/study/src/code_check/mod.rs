//! The check of the material's design code, beside the probability.
//!
//! It is a small study of its own: the same member with the code's values in place of the real
//! ones, in ISO 834. So it shares every equation with the fragility. Tests: `code_check` among the
//! end-to-end ones.

mod values;

use charfront_catalogue::built_in;
use charfront_fire::curves::iso834_c;
use charfront_fire::{Signal, time_grid};
use charfront_keys::Node;
use charfront_stats::text::capitalised;
use charfront_structure::{CodeCheck, CodeStep, MeanMember, NoCodeCheck};

use crate::assemble::assemble;
use crate::context::Context;
use crate::sections::code::Code;
use crate::syntax::check::Checker;
use crate::{FireSupply, Study};
use values::CodeBasis;

/// The standard fire is followed for as long as the longest usual rating.
const FOLLOWED_MIN: f64 = 360.0;
const STEP_S: f64 = 5.0;
const NO_RULES: NoCodeCheck = NoCodeCheck::NoRule("no design code is built in for its material");

impl Study {
    /// None if the study has no member, or leaves the check out.
    pub fn code_check(&self) -> Option<Result<CodeCheck, NoCodeCheck>> {
        self.code.as_ref().map(check)
    }
}

fn check(code: &Code) -> Result<CodeCheck, NoCodeCheck> {
    let (material, _) = built_in(&code.member.node).ok_or(NoCodeCheck::Formula)?;
    let rules = material.code.as_ref().ok_or(NO_RULES)?;
    let heating = (rules.heating)(&code.member, code.material_section.as_ref())?;
    let mut basis = CodeBasis { steps: Vec::new(), notes: heating.notes };
    let rating_min = code.rating_min.ok_or(NoCodeCheck::NoRating)?;
    let followed_min = FOLLOWED_MIN.max(rating_min);
    let text = format!(
        "{{ duration_min = {followed_min}, required_time_min = {rating_min}, fire = [{{ model \
             = \"iso834\" }}] }}"
    );
    let mut node = Node::snippet(&text, code.member.origin());
    node.put(material.key(), heating.section);
    node.put("member", values::member(code, rules, &mut basis));
    let mut checker = Checker::default();
    let context = Context { fires: FireSupply::FromStudy, role: crate::context::Role::Alone };
    let (by_code, _) = assemble(&node, context, &mut checker);
    let (Some(hazard), Some(member), true) =
        (by_code.hazard, by_code.member, checker.mistakes.is_empty())
    else {
        let messages = checker.mistakes.into_iter().map(|mistake| mistake.message);
        return Err(NoCodeCheck::Refused(messages.collect::<Vec<_>>().join("; ")));
    };

    let time_s = time_grid(60.0 * followed_min, STEP_S);
    let gas_temperature_c = time_s.iter().map(|at_s| iso834_c(at_s / 60.0)).collect();
    let signal = Signal { time_s: time_s.clone(), gas_temperature_c, ..Signal::default() };
    let exposure = by_code.surfaces.central().expose(&signal);
    let history = hazard.material.central(&[&exposure], true).remove(0).demand;
    let demand = material.demand();
    let member = MeanMember::new(demand, member.calculation, &member.problem);
    let mut check = CodeCheck::new(rules.standard, &member, rating_min, &time_s, &history);
    basis.steps.push(CodeStep {
        label: format!("{} after {rating_min} min of ISO 834", capitalised(demand.words.plain)),
        symbol: demand.symbol.to_owned(),
        formula: heating.steady_rate.map_or(String::new(), |rate| format!("{rate} * {rating_min}")),
        value: check.at_rating,
        unit: demand.printed_unit(),
    });
    check.steps.splice(..0, basis.steps);
    check.notes = basis.notes;
    Ok(check)
}
