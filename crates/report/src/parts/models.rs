//! The models' equations, limits and agreement with tests, and the references.

use charfront_keys::Account;
use charfront_timber::CHAR_DEPTH;
use maud::html;

use super::{with_subscripts, with_symbols};
use crate::basis::Results;
use crate::document::Document;

/// What holds whichever models are chosen.
fn general_limits(studies: &[Results], accounts: &[&Account]) -> Vec<&'static str> {
    let any = |holds: fn(&Results) -> bool| studies.iter().any(holds);
    let mut limits = Vec::new();
    if any(|study| study.basis.study.has("charring") && study.summary.burnout.is_none()) {
        limits.push("The member's own wood, and any other timber, adds no fuel to the fire.");
    }
    if any(|study| study.basis.study.has("charring") && study.basis.study.has("member")) {
        limits.push(
            "Char is equally deep on every exposed side, and strength is independent of density.",
        );
    }
    if any(|study| study.figures.fragility.is_some() && study.summary.demand == Some(CHAR_DEPTH)) {
        limits.push(
            "The weakened wood under the char does not deepen after the fire has cooled, though \
             real members can fail then.",
        );
    }
    if any(|study| study.summary.prior.failure_probability.is_some()) {
        limits.push(
            "The band around a probability holds only the uncertainty that the study calls \
             epistemic. An error of the fire model is in it only if the study gives one.",
        );
    }
    limits.push("Variables are independent unless the study or a grade correlates them.");
    let mut sources = accounts.iter().flat_map(|account| account.sources);
    if sources.any(|source| source.starts_with("EN ")) {
        limits.push(
            "The Eurocodes' formulas were taken from secondary sources. Check them against the \
             edition that you sign to.",
        );
    }
    limits
}

/// The number of a source among `references`, to which it is added if it is new. A standard is
/// known by its designation, however its title is put.
fn cite(references: &mut Vec<&'static str>, source: &'static str) -> usize {
    let identity = |text: &'static str| match text.split_once(',') {
        Some((designation, _)) if text.starts_with("EN ") => designation,
        _ => text,
    };
    let known = references.iter().position(|&other| identity(other) == identity(source));
    if known.is_none() {
        references.push(source);
    }
    known.map_or(references.len(), |place| place + 1)
}

pub(crate) fn add(document: &mut Document, whole: Results, members: &[Results]) {
    let mut studies: Vec<Results> = [whole].into_iter().chain(members.iter().copied()).collect();
    studies.sort_by_key(|study| study.number);
    let mut accounts: Vec<&Account> = Vec::new();
    for study in &studies {
        // A model that is new goes before the first one that follows it in its own study.
        let mut before = accounts.len();
        for account in study.basis.accounts.iter().rev() {
            match accounts.iter().position(|known| known.title == account.title) {
                Some(place) => before = place,
                None => accounts.insert(before, account),
            }
        }
    }
    document.section("Models and their limits");
    let mut references = Vec::new();
    let mut equations = 0;
    for account in &accounts {
        let cited = |&source| format!("[{}]", cite(&mut references, source));
        let citations: Vec<String> = account.sources.iter().map(cited).collect();
        document.add(html! {
            div.model {
                h3 { (account.title) }
                p { (with_symbols(account.summary)) " " (citations.join(" ")) }
                @for (number, equation) in (equations + 1..).zip(account.equations) {
                    div.equation { span { (with_subscripts(equation)) } span { "(" (number) ")" } }
                }
                dl {
                    dt { "Limits" } dd { (with_symbols(account.limits)) }
                    dt { "Agreement" } dd { (with_symbols(account.agreement)) }
                }
            }
        });
        equations += account.equations.len();
    }
    document.add(html! {
        h3 { "Limits of the study as a whole" }
        ul { @for limit in general_limits(&studies, &accounts) { li { (limit) } } }
    });
    document.section("References");
    for (number, reference) in (1..).zip(references) {
        document.add(html! { p.reference { "[" (number) "] " (reference) } });
    }
}
