//! One page for each member: its section, its probability, its hand check and the code's check.

use charfront_stats::text::{capitalised, digits};
use charfront_structure::CodeCheck;
use maud::html;

use super::{inputs, overview, steps, with_symbols};
use crate::answer::{code_result, failure_time, finding, member_lines, moment, told_utilisation};
use crate::basis::Results;
use crate::document::{Document, unbroken};
use crate::drawings::section;
use crate::hand_check::Check;
use crate::plots::{Plot, member};
use crate::words::Term;

const ABOUT_THE_CHECKS: &str = "A hand check is one calculation without sampling, which can be \
    followed with a calculator. The member has every input at its mean. It is a check on the \
    arithmetic and no verdict, as failures come from the severe fires and weak members that it \
    leaves out.";

fn plots(results: Results) -> Vec<Plot> {
    let Results { summary, figures, basis, .. } = results;
    let check = figures.hand_check.as_ref();
    let drawing = match &basis.profile {
        Some(profile) => Some(section::profile(profile)),
        None => check.and_then(|check| section::timber(check, summary.required_time_min)),
    };
    let history = check
        .zip(summary.demand)
        .map(|(check, demand)| member::of_hand_check(check, demand, summary.required_time_min));
    let probability = member::against_time(summary, figures);
    // The page has room for two.
    let mut plots: Vec<Plot> = drawing.or(history).into_iter().chain(probability).collect();
    if results.name.is_some() {
        for plot in &mut plots {
            plot.name = format!("member-{}-{}", results.number, plot.name);
        }
    }
    plots
}

fn hand_check(check: &Check, required_min: Option<f64>) -> String {
    let result = &check.result;
    let mut text = format!("The fire is {}. {}", result.fire, check.parameters);
    let median = |(name, median): &(String, f64)| {
        let term = Term::of_input(name);
        let said = format!("{} {} {}", term.with_symbol(), digits(*median, 4), term.unit);
        said.trim_end().to_owned()
    };
    if !check.medians.is_empty() {
        text += &format!(" ({}.)", check.medians.iter().map(median).collect::<Vec<_>>().join("; "));
    }
    text += &format!(" The mean member {}", failure_time(result));
    if let Some(used) = told_utilisation(result.utilisation) {
        text += &format!("; {} its utilisation is {}", moment(required_min), digits(used, 3));
    }
    text + "."
}

fn code_check(code: &CodeCheck) -> String {
    format!("By {}, {}. {}", code.standard, code_result(&code.result), code.notes.join(" "))
}

fn add_verdict(document: &mut Document, results: Results) {
    document.add(html! {
        p {
            @if let Some(judged) = &results.summary.last.judged {
                b { (capitalised(&judged.word().to_lowercase())) } ": " (unbroken(&finding(judged)))
            }
            @for line in member_lines(results.summary) {
                " " span.key { (line.label) ":" } " " (unbroken(&line.text)) "."
            }
        }
    });
}

fn add(document: &mut Document, results: Results) {
    let Results { summary, figures, basis, .. } = results;
    let name = results.name.map_or("The member".into(), |name| format!("Member {name}"));
    document.sheet(&name);
    document.add(html! {
        p { b { (overview::description(basis)) "." } " " (inputs::typed_of_member(basis)) }
    });
    if results.name.is_some() {
        add_verdict(document, results);
    }
    document.figures(plots(results));
    let check = figures.hand_check.as_ref();
    let code = figures.code_check.as_ref();
    document.add(html! {
        p {
            b { "Hand check. " }
            @if results.name.is_none() && check.is_some() { (ABOUT_THE_CHECKS) " " }
            @match check {
                Some(check) => (unbroken(&hand_check(check, summary.required_time_min))),
                None => "There is none, as the member meets no fire of the study's own, or the \
                         median fire could not be had.",
            }
        }
        @if let Some(code) = code {
            p {
                b { "The code's check. " }
                @match code {
                    Ok(code) => (with_symbols(&code_check(code))),
                    Err(why) => (with_symbols(&format!("There is none, as {why}."))),
                }
            }
        }
    });
    if let Some(check) = check {
        steps::add_fire(document, check, results);
    }
    steps::add_member(document, check, code.and_then(|code| code.as_ref().ok()), results);
    let left_out: Vec<&str> = basis.unjudged.iter().map(|way| way.0).collect();
    if results.name.is_some() && !left_out.is_empty() {
        document.add(html! { p { b { "Not judged: " } (left_out.join("; ")) "." } });
    }
}

/// In the order of the study.
pub(crate) fn add_all(document: &mut Document, members: &[Results]) {
    let mut members = members.to_vec();
    members.sort_by_key(|member| member.number);
    if members.iter().any(|member| member.name.is_some()) {
        document.section("How to read the members' pages");
        document.paragraph(&format!(
            "Each page has the member's own inputs, its verdict, a hand check and the code's \
             check. What its names fill in, and all that the members share, is under Inputs. \
             {ABOUT_THE_CHECKS}"
        ));
    }
    for member in members {
        add(document, member);
    }
}
