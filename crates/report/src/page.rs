//! `report.html`: one file, with no script and nothing to fetch.

use charfront_stats::text::{percent, short};
use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::answer::{judged_value, percentile, quantity};
use crate::figures::Figures;
use crate::plots::{Plot, decision, fires, member, update};
use crate::summary::{Judged, Summary};
use crate::{answer, tables};

/// What the report ends with.
#[derive(Debug, Clone, Default)]
pub struct Appendix {
    /// Each key, its value, and whether that is a default.
    pub inputs: Vec<(String, String, bool)>,
    pub study_file: String,
    pub version: String,
    /// Each file that was read, with its digest.
    pub files: Vec<(String, String)>,
    /// Each table that took the place of the study's own, with its digest.
    pub given_tables: Vec<(String, String)>,
}

#[derive(Debug, Clone)]
pub struct Report {
    pub html: String,
    /// Each plot's name, and its SVG.
    pub plots: Vec<(String, String)>,
}

const TIMBER: [&str; 7] = [
    "Exposed timber adds no fuel to the fire.",
    "Layers do not delaminate, and char does not fall off.",
    "The member does not go on weakening after the fire has cooled, though real ones can fail \
     then.",
    "Strength is independent of density.",
    "No test behind the charring models has a cooling phase, so charring in natural fires is an \
     extrapolation.",
    "Char is equally deep on every exposed side. Only the member's stated margin is checked: no \
     connection, and no lateral buckling.",
    "The band around a probability holds only the uncertainty that the study calls epistemic. An \
     error of the fire model is in it only if the study gives one.",
];

fn assumptions(summary: &Summary) -> Vec<&'static str> {
    let has_timber = summary.prior.char_depth_mm.is_some() || summary.fragility.is_some();
    let conditional = [
        (
            summary.posterior.is_some(),
            "The tests stand for this member's wood, and their scatter applies to it too.",
        ),
        (
            summary.prior.risk.is_some(),
            "Charring stops the moment that a fire is put out. Fires occur independently, at a \
             steady rate.",
        ),
        (
            summary.network.is_some(),
            "Every decision is taken before anything is observed, and strategies are compared by \
             expected cost alone.",
        ),
        (
            !summary.partial_factors.is_empty(),
            "Partial factors take a Gumbel load, a lognormal resistance and the sensitivity \
             factors 0.7 and 0.8. The critical temperature holds for steel that does not buckle.",
        ),
        (true, "Variables are independent unless the study correlates them."),
    ];
    TIMBER
        .into_iter()
        .filter(|_| has_timber)
        .chain(conditional.into_iter().filter(|line| line.0).map(|line| line.1))
        .collect()
}

/// The parts of the report that have something in them: a heading, plots and tables.
fn parts(summary: &Summary, figures: &Figures) -> Vec<(&'static str, Vec<Plot>, Markup)> {
    let posterior = summary.posterior.as_ref();
    let diagnostics = posterior.and_then(|p| p.diagnostics.as_ref());
    let (network, situations) = (summary.network.as_ref(), summary.situations.as_ref());
    let trees = match posterior {
        Some(after) => {
            vec![("Before the update", &summary.prior), ("After the update", &after.outcome)]
        }
        None => vec![("The event tree", &summary.prior)],
    };
    let trees =
        trees.into_iter().filter_map(|(name, of)| Some(tables::risk(name, of.risk.as_ref()?)));
    let risks = tables::joined(
        trees
            .chain([tables::alternatives(&summary.alternatives)])
            .chain(summary.sweep.as_ref().map(tables::sweep)),
    );
    let decisions = html! {
        @if let Some(total) = situations { (tables::situations(total)) }
        @if let Some(solution) = network { (tables::network(solution)) }
    };
    let protection =
        situations.and_then(|total| total.protection.as_ref()).map(decision::protection);
    let designs = [
        decision::alternatives(&summary.alternatives),
        summary.sweep.as_ref().and_then(decision::sweep),
    ];
    let mut parts = vec![
        (
            "Failure probability",
            member::against_time(summary, figures)
                .into_iter()
                .chain(member::histograms(figures))
                .collect(),
            tables::probabilities(summary),
        ),
        ("Risk and alternatives", designs.into_iter().flatten().collect(), risks),
        (
            "Fires and char",
            fires::histories(figures).into_iter().chain(fires::densities(figures)).collect(),
            tables::charring_models(summary),
        ),
        ("The member", member::fragility(figures), html! {}),
        (
            "The update",
            diagnostics.map_or(vec![], update::all),
            diagnostics.map_or(html! {}, tables::update),
        ),
        ("What matters most", member::sensitivity(summary), tables::fires(summary.latest())),
        (
            "Reliability",
            decision::partial_factors(&summary.partial_factors),
            tables::limit_states(summary),
        ),
        (
            "Decisions",
            network.and_then(decision::risk_against_cost).into_iter().chain(protection).collect(),
            decisions,
        ),
    ];
    parts.retain(|part| !part.1.is_empty() || !part.2.0.is_empty());
    parts
}

/// The latest failure probability as a sentence.
fn headline(summary: &Summary) -> Option<String> {
    let outcome = summary.latest();
    let (band, minutes) = (outcome.failure_probability?, summary.required_time_min?);
    let often = match band.mean {
        ..1e-12 => "practically none".into(),
        ..0.1 => {
            let unit = 10f64.powf((1.0 / band.mean).log10().floor() - 1.0);
            format!("about 1 in {}", (1.0 / band.mean / unit).round() * unit)
        }
        ..0.995 => format!("about {}", percent(band.mean)),
        _ => "practically all".into(),
    };
    let said = |judged: Judged| {
        format!(
            " The {} of the {} is {} and the limit is {}, so the verdict is: {}.",
            percentile(&judged),
            quantity(&judged),
            judged_value(&judged),
            short(judged.limit),
            judged.verdict().word()
        )
    };
    let verdict = outcome.judged.map_or(String::new(), said);
    let when = if summary.posterior.is_some() { "After the update, the" } else { "The" };
    Some(format!(
        "{when} member fails within {minutes} min in {often} of the study's fires, if they are \
         left to burn.{verdict}"
    ))
}

/// Text whose parts in backticks are set as code.
fn with_code(text: &str) -> Markup {
    html! {
        @for (i, piece) in text.split('`').enumerate() {
            @if i % 2 == 1 { code { (piece) } } @else { (tables::unbroken(piece)) }
        }
    }
}

fn opening(summary: &Summary) -> Markup {
    html! {
        @if let Some(sentence) = headline(summary) { p.headline { (sentence) } }
        @for (heading, lines) in answer(summary) {
            section.answer {
                @if !heading.is_empty() { h3 { (heading) } }
                dl { @for (label, text) in lines {
                    dt { (label) }
                    dd.pass[text.starts_with("PASS")].fail[text.starts_with("FAIL")] {
                        (tables::unbroken(&text))
                    }
                } }
            }
        }
        @if !summary.warnings.is_empty() {
            section.warnings {
                h3 { "Warnings" }
                ul { @for warning in &summary.warnings { li { (with_code(warning)) } } }
            }
        }
    }
}

fn ending(summary: &Summary, appendix: &Appendix) -> Markup {
    const LONGEST: usize = 2000;
    let rows = |files: &[(String, String)]| -> Vec<_> {
        files.iter().map(|(name, digest)| vec![name.clone(), digest.clone()]).collect()
    };
    html! {
        h2 { "Inputs as used" }
        div.table { table.inputs {
            thead { tr { th { "Key" } th { "Value" } } }
            tbody { @for (key, value, is_default) in &appendix.inputs { tr {
                td { code { (key) } }
                td {
                    code { (value[..value.floor_char_boundary(LONGEST)]) }
                    @if value.len() > LONGEST { " and more" }
                    @if *is_default { " " em { "default" } }
                }
            } } }
        } }
        h2 { "Assumptions" }
        ul { @for line in assumptions(summary) { li { (line) } } }
        h2 { "To reproduce this" }
        p {
            "Run " code { "charfront run" } " on " code { (appendix.study_file) }
            " with charfront " (appendix.version) ". The seed is " (summary.seed)
            ". The number of threads does not change the result."
            @if !appendix.given_tables.is_empty() {
                " It also takes the tables below, each named with its flag to the stages that read it."
            }
        }
        (tables::table("Tables that were given", &["Table", "Digest"], rows(&appendix.given_tables)))
        (tables::table("Files that it reads", &["File", "BLAKE3 digest"], rows(&appendix.files)))
    }
}

pub fn render(summary: &Summary, figures: &Figures, appendix: &Appendix) -> Report {
    let (mut plots, mut body) = (Vec::new(), Vec::new());
    for (heading, own, tables) in parts(summary, figures) {
        let drawn: Vec<Markup> = own.iter().map(|plot| plot.chart.svg(&plot.caption)).collect();
        body.push(html! {
            h2 { (heading) }
            div.plots { @for (plot, svg) in own.iter().zip(&drawn) {
                figure { (svg) figcaption { (plot.caption) } }
            } }
            (tables)
        });
        plots.extend(
            own.into_iter().zip(drawn).map(|(plot, svg)| (plot.name, svg.into_string() + "\n")),
        );
    }
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                // Without an icon of its own, a browser asks for one.
                link rel="icon" href="data:,";
                title { (summary.title) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                h1 { (summary.title) }
                (opening(summary))
                (tables::joined(body))
                (ending(summary, appendix))
            }
        }
    };
    Report { html: page.into_string() + "\n", plots }
}
