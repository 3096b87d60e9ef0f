//! What a study leaves to the engineer.

use charfront_structure::Unjudged;

use crate::basis::{Basis, MemberResults, Results};
use crate::figures::Figures;
use crate::summary::Summary;
use crate::words::listed;

/// More members than this are counted, and not named.
const MOST_NAMED: usize = 6;

fn is_formula(member: &Results) -> bool {
    member.basis.study.at("member").text("model") == "formula"
}

/// Such as " (B1 and B2)"; nothing where it is all the members.
fn whose(some: &[&Results], count: usize) -> String {
    let mut some = some.to_vec();
    some.sort_by_key(|member| member.number);
    let names: Vec<&str> = some.iter().filter_map(|member| member.name).collect();
    match names.len() {
        _ if some.len() == count => String::new(),
        ..=MOST_NAMED => format!(" ({})", listed(&names)),
        several => format!(" ({several} members, as their pages say)"),
    }
}

/// A `formula` is the only way to judge a joint.
fn frame_and_joints(members: &[Results]) -> String {
    let formulas: Vec<&Results> = members.iter().filter(|member| is_formula(member)).collect();
    if formulas.is_empty() {
        return "joints, bearings and the frame as a whole".into();
    }
    let whose = whose(&formulas, members.len());
    format!(
        "the frame as a whole, and any joint or way to fail that the study's own formula leaves out{whose}"
    )
}

/// In words that follow "Not judged:".
fn not_judged(whole: Results, members: &[Results]) -> Vec<String> {
    if members.is_empty() {
        let has_result =
            whole.summary.time_equivalence_min.is_some() || whole.summary.burnout.is_some();
        let text = "the strength of any member, its joints, and the frame as a whole";
        return has_result.then(|| text.to_owned()).into_iter().collect();
    }
    let mut all = vec![frame_and_joints(members)];
    let mut named = vec![Unjudged::CONNECTIONS];
    for &way in members.iter().flat_map(|member| member.basis.unjudged) {
        if !named.contains(&way) {
            named.push(way);
            let some: Vec<_> =
                members.iter().filter(|member| member.basis.unjudged.contains(&way)).collect();
            all.push(format!("{}{}", way.0, whose(&some, members.len())));
        }
    }
    let ends_early = |member: &&Results| {
        let Summary { last, required_time_min, .. } = member.summary;
        last.judged.as_ref().map_or(*required_time_min, |judged| judged.time_min).is_some()
    };
    let some: Vec<_> = members.iter().filter(ends_early).collect();
    if !some.is_empty() {
        all.push(format!("what happens after the required time{}", whose(&some, members.len())));
    }
    all
}

/// For [`Summary::not_judged`]. `members` are those of a storey, and empty for any other study.
pub fn left_to_the_engineer(
    summary: &Summary,
    figures: &Figures,
    basis: &Basis,
    members: &[MemberResults],
) -> Vec<String> {
    let whole = Results { name: None, number: 0, summary, figures, basis };
    not_judged(whole, &whole.members(members))
}
