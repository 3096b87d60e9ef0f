//! `report.html`: one file, with no script and nothing to fetch.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::basis::{Basis, MemberResults, Results};
use crate::chart::shortened;
use crate::document::Document;
use crate::figures::Figures;
use crate::parts::{
    appendices, decisions, designs, front, inputs, member, models, overview, results,
};
use crate::plots::{self, Plot};
use crate::summary::Summary;

/// The most letters of the line at the top of each printed page.
const LONGEST_HEADER: usize = 90;

#[derive(Debug, Clone)]
pub struct Report {
    pub html: String,
    /// Each plot's name, and its SVG.
    pub plots: Vec<(String, String)>,
}

/// As a string of CSS, in which nothing can end the string or the style sheet.
fn css_string(text: &str) -> String {
    let escaped = |letter: char| match letter.is_ascii_alphanumeric() {
        true => letter.to_string(),
        false => format!("\\{:x} ", u32::from(letter)),
    };
    format!("\"{}\"", shortened(text, LONGEST_HEADER).chars().map(escaped).collect::<String>())
}

/// The project's name and the revision, at the top of each printed page.
fn running_header(summary: &Summary, basis: &Basis) -> Markup {
    let project = css_string(basis.titled("project").unwrap_or(&summary.title));
    let revision = basis.titled("revision").map(|revision| format!("Revision {revision}"));
    let issue: Vec<&str> = revision.as_deref().into_iter().chain(basis.titled("date")).collect();
    let issue = css_string(&issue.join(", "));
    PreEscaped(format!(
        "@page {{ @top-left {{ content: {project}; }} @top-right {{ content: {issue}; }} }}"
    ))
}

/// `members` are the worst first. A study of one member is that member.
fn body(whole: Results, members: &[Results]) -> Document {
    let Results { summary, figures, basis, .. } = whole;
    let worst = members.first().copied().unwrap_or(whole);
    let updated =
        members.iter().find(|member| member.summary.posterior.is_some()).unwrap_or(&whole);
    let mut document = Document::default();
    overview::add(&mut document, whole, members);
    designs::add(&mut document, summary, basis);
    results::add_fires(&mut document, whole, members);
    results::add_burnout(&mut document, summary);
    results::add_rating(&mut document, summary, figures);
    results::add_tests(&mut document, updated.summary, updated.basis);
    decisions::add_risk(&mut document, worst);
    member::add_all(&mut document, members);
    if !whole.is_storey() {
        results::add_failure(&mut document, summary, figures);
        results::add_sensitivity(&mut document, summary);
    }
    decisions::add_limit_states(&mut document, summary);
    decisions::add_decisions(&mut document, summary);
    inputs::add(&mut document, whole, members);
    models::add(&mut document, whole, members);
    appendices::add_advice(&mut document, summary, basis);
    appendices::add_sampling(&mut document, summary, figures);
    appendices::add_reproduction(&mut document, summary, basis);
    document
}

/// These get their files also where the page has no use or no room for them.
fn further_plots(Results { summary, figures, .. }: Results) -> Vec<Plot> {
    let mut plots = plots::fires::histories(&figures.prior.histories, None);
    if let Some((check, demand)) = figures.hand_check.as_ref().zip(summary.demand) {
        plots.push(plots::member::of_hand_check(check, demand, summary.required_time_min));
    }
    plots
}

/// `members` are those of a storey, and empty for any other study.
pub fn render(
    summary: &Summary,
    figures: &Figures,
    basis: &Basis,
    members: &[MemberResults],
) -> Report {
    let whole = Results { name: None, number: 0, summary, figures, basis };
    let members = whole.members(members);
    let document = body(whole, &members);
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                // Without an icon of its own, a browser asks for one.
                link rel="icon" href="data:,";
                title { (summary.title) }
                style { (PreEscaped(include_str!("style.css"))) (running_header(summary, basis)) }
            }
            body {
                (front::page(whole, &members))
                nav {
                    h3 { "Contents" }
                    ul { @for (i, section) in document.sections.iter().enumerate() {
                        li { a href={ "#part-" (i + 1) } { (section.label) ". " (section.title) } }
                    } }
                }
                @for (i, section) in document.sections.iter().enumerate() {
                    div.part.sheet[section.is_sheet] {
                        h2 id={ "part-" (i + 1) } { (section.label) ". " (section.title) }
                        @for piece in &section.content { (piece) }
                    }
                }
            }
        }
    };
    let mut plots = document.plots;
    for plot in further_plots(whole) {
        if plots.iter().all(|(name, _)| *name != plot.name) {
            plots.push((plot.name, plot.svg.into_string() + "\n"));
        }
    }
    Report { html: page.into_string() + "\n", plots }
}
