//! Page one: the verdict, the members, its conditions, what was not judged, and the signatures.
//!
//! It is for a reader who does not know the study's keys. Advice to the user is in an appendix.

use charfront_stats::text::capitalised;
use maud::{Markup, html};

use super::overview;
use crate::answer::{judged_figure, statement};
use crate::basis::{Basis, Results};
use crate::document::unbroken;
use crate::summary::{Condition, Judged, Quantity, Summary, Verdict};
use crate::words::{counted, listed};

/// A longer table of members goes on in the first section.
pub(super) const MOST_MEMBERS: usize = 14;

fn title_block(basis: &Basis) -> Markup {
    html! {
        dl.block {
            @for (key, text) in basis.title_block {
                div { dt { (capitalised(key)) } dd { (text) } }
            }
            div { dt { "Study" } dd { (basis.study_file) } }
            div { dt { "Program" } dd { "charfront " (basis.version) } }
        }
    }
}

/// The engineer's own text, with its line breaks.
fn in_the_authors_words(heading: &str, text: Option<&str>) -> Markup {
    html! {
        @if let Some(text) = text {
            h3 { (heading) }
            p.typed { (text.trim()) }
        }
    }
}

/// The verdict is on the study as it is stated, whatever other designs would get.
fn other_designs(summary: &Summary) -> Option<String> {
    let chosen = summary.chosen_design.as_ref()?;
    let what = if chosen.passes { "passes" } else { "ranks first" };
    Some(format!(
        "This is the design as it is stated. Of the others that were tried, “{}” {what}; it needs \
         a report of its own.",
        chosen.name
    ))
}

fn verdict(summary: &Summary) -> Markup {
    let word = summary.last.judged.as_ref().map(Judged::word);
    html! {
        @if let Some(statement) = statement(summary) {
            section class={ "verdict " (word.unwrap_or("plain").to_lowercase()) } {
                p.headline {
                    @if let Some(word) = word { strong { (word) } }
                    (unbroken(&statement[word.map_or(0, str::len)..]))
                }
                @if let Some(basis) = &summary.rests_on { p { (basis) } }
                @if let Some(text) = other_designs(summary) { p { (text) } }
            }
        }
    }
}

fn members_table(members: &[Results]) -> Markup {
    let Some(worst) = members.first() else { return html! {} };
    if worst.summary.last.failure_probability.is_none() {
        return html! {};
    }
    let shown = &members[..members.len().min(MOST_MEMBERS)];
    let (head, rows) = overview::members(shown);
    let figure = worst.summary.last.judged.as_ref().map(judged_figure);
    html! {
        div.table {
            table {
                thead { tr { @for name in head { th { (name) } } } }
                tbody { @for row in rows { tr { @for cell in row { td { (unbroken(&cell)) } } } } }
            }
            p.caption {
                @if shown.len() < members.len() {
                    "The worst " (shown.len()) " of " (members.len()) " members; section 1 has all. "
                }
                @if let Some(figure) = figure {
                    "The estimate is the " (figure) ". The bound also counts as failure all that \
                     the calculation does not show. A pass needs the bound within the limit."
                } @else { "The estimate is the mean failure probability per fire." }
                @if shown.iter().any(|member| member.summary.code_check.is_some()) {
                    " The Eurocode's check, in the standard fire and with its utilisation in \
                     brackets, is no part of the verdict."
                }
            }
        }
    }
}

/// A condition, and whose it is if that needs saying.
struct OwnedCondition<'a> {
    whose: Option<&'a str>,
    condition: &'a Condition,
}

/// Each condition once, from the member for which it is worst.
fn of_members<'a>(members: &[Results<'a>]) -> Vec<OwnedCondition<'a>> {
    let mut all = Vec::new();
    for member in members {
        let verdicts = member.summary.last.judged.iter();
        for judged in verdicts.filter(|judged| judged.quantity != Quantity::NoBurnoutProbability) {
            let stated = |condition| OwnedCondition { whose: member.name, condition };
            all.extend(judged.conditions.iter().map(stated));
        }
    }
    let badness = |stated: &OwnedCondition| (!stated.condition.holds, stated.condition.adds);
    let mut worst: Vec<OwnedCondition> = Vec::new();
    for stated in &all {
        let is_alike = |other: &&OwnedCondition| other.condition.name == stated.condition.name;
        if worst.iter().any(|other| is_alike(&other)) {
            continue;
        }
        let alike = || all.iter().filter(is_alike);
        let found =
            alike().fold(
                stated,
                |so_far, next| {
                    if badness(next) > badness(so_far) { next } else { so_far }
                },
            );
        let is_of_all = alike().all(|other| other.condition.text == found.condition.text)
            && (found.condition.holds || alike().count() == members.len());
        worst.push(OwnedCondition { whose: found.whose.filter(|_| !is_of_all), ..*found });
    }
    worst
}

fn conditions<'a>(summary: &'a Summary, members: &[Results<'a>]) -> Vec<OwnedCondition<'a>> {
    let mut all = of_members(members);
    let mut add = |whose, conditions: &'a [Condition]| {
        all.extend(conditions.iter().map(|condition| OwnedCondition { whose, condition }));
    };
    let of_room = summary.burnout.as_ref().and_then(|burnout| burnout.judged.as_ref());
    if let Some(judged) = of_room {
        add((!members.is_empty()).then_some("Burnout"), &judged.conditions);
    } else if let Some(judged) = summary.last.judged.as_ref().filter(|_| members.is_empty()) {
        add(None, &judged.conditions);
    }
    if let Some(time) = summary.time_equivalence_min.as_ref().filter(|_| members.is_empty()) {
        add(None, &time.conditions);
        // That one is on the share of the fires over the bound, which no reader has asked for.
        all.retain(|stated| stated.condition.name != "estimate" || of_room.is_some());
    }
    all
}

/// What must be so in the building, beyond the members themselves.
fn relies_on(basis: &Basis) -> Option<String> {
    let intervention = basis.intervention?;
    let measures = [
        (intervention.detector.is_some(), "the detectors"),
        (intervention.sprinklers.is_some(), "the sprinklers"),
        (
            intervention.periods.iter().any(|period| period.people.is_some()),
            "people who raise the alarm",
        ),
        (basis.study.at("intervention").has("brigade"), "the fire brigade"),
    ];
    let present: Vec<&str> =
        measures.iter().filter(|(is_there, _)| *is_there).map(|(_, words)| *words).collect();
    (!present.is_empty()).then(|| format!("The result counts on {}.", listed(&present)))
}

fn state(condition: &Condition) -> &'static str {
    match condition {
        Condition { holds: false, .. } => "Not met",
        Condition { accepted_because: Some(_), .. } => "Accepted",
        Condition { adds, .. } if *adds > 0.0 => "Allowed for",
        _ => "Met",
    }
}

fn conditions_list(whole: Results, members: &[Results]) -> Markup {
    let all = conditions(whole.summary, members);
    let has_passed = whole.summary.last.verdict == Some(Verdict::Pass);
    let assumed = whole.basis.assumptions.texts.len();
    html! {
        @if !all.is_empty() {
            h3 {
                @if has_passed { "Conditions of the pass" }
                @else if whole.summary.last.verdict.is_some() { "What a pass would need" }
                @else { "Conditions of the rating" }
            }
            ul.conditions {
                @for OwnedCondition { whose, condition } in &all {
                    li.unmet[!condition.holds] {
                        b { (state(condition)) }
                        span {
                            @if let Some(name) = whose { (name) ": " }
                            (unbroken(&condition.text))
                            @if let Some(reason) = &condition.accepted_because {
                                " Its reason is: “" (reason) "”."
                            }
                        }
                    }
                }
            }
            p {
                @if whole.summary.last.verdict.is_none() {
                    "What is added is a share of the fires that the rating might not cover. "
                }
                "The result holds for the inputs that this report lists"
                @if assumed > 0 { ", with the " (counted(assumed, "assumption")) " marked there" }
                ". "
                @if let Some(text) = relies_on(members.first().unwrap_or(&whole).basis) { (text) }
            }
        }
    }
}

fn signatures(basis: &Basis) -> Markup {
    html! {
        table.signatures {
            thead { tr { th {} th { "Name" } th { "Signature" } th { "Date" } } }
            tbody { @for role in ["author", "checker"] {
                tr { th { (capitalised(role)) } td { (basis.titled(role).unwrap_or("")) } td {} td {} }
            } }
        }
    }
}

pub(crate) fn page(whole: Results, members: &[Results]) -> Markup {
    let Results { summary, basis, .. } = whole;
    let left_out = &summary.not_judged;
    html! {
        header.front {
            h1 { (summary.title) }
            (title_block(basis))
            (in_the_authors_words("Scope", basis.scope))
            (verdict(summary))
            (members_table(members))
            (conditions_list(whole, members))
            @if !left_out.is_empty() {
                h3 { "Not judged" }
                ul.left-out { @for item in left_out { li { (capitalised(item)) "." } } }
            }
            @if !summary.warnings.is_empty() {
                p.warnings {
                    "The program gave " (counted(summary.warnings.len(), "warning"))
                    ", which Appendix A lists. Read the result with that in mind."
                }
            }
            (in_the_authors_words("The author's conclusion", basis.conclusion))
            (signatures(basis))
        }
    }
}
