//! Advice to the user, the samplers' diagnostics, and what is needed to run the study again.

use charfront_stats::text::{percent, short};
use maud::html;

use super::maybe;
use crate::basis::Basis;
use crate::chosen::{flags_of, run_command};
use crate::document::{Document, with_code};
use crate::figures::Figures;
use crate::plots::draws;
use crate::summary::{Ranked, Summary};

/// What can be done about each result that is inconclusive, each once.
fn remedies(summary: &Summary) -> Vec<&str> {
    let of_members = summary.members.iter().filter_map(|member| member.outcome.judged.as_ref());
    let ranked = summary.alternatives.iter().filter_map(|ranked| ranked.judged.as_ref());
    let swept = summary.sweep.iter().flat_map(|sweep| &sweep.points).map(|point| &point.judged);
    let verdicts = summary.last.judged.iter().chain(of_members).chain(ranked).chain(swept);
    let mut remedies = Vec::new();
    for condition in verdicts.flat_map(|judged| &judged.conditions) {
        if let Some(remedy) = condition.remedy.as_deref().filter(|text| !remedies.contains(text)) {
            remedies.push(remedy);
        }
    }
    remedies
}

/// It is the first appendix, where page one says that the warnings are.
pub(crate) fn add_advice(document: &mut Document, summary: &Summary, basis: &Basis) {
    document.appendix("Warnings and advice to the user");
    let remedies = remedies(summary);
    let lists = [
        ("Warnings", summary.warnings.iter().map(String::as_str).collect()),
        ("What would settle an inconclusive result", remedies),
    ];
    for (heading, texts) in lists.iter().filter(|(_, texts)| !texts.is_empty()) {
        document
            .add(html! { h3 { (heading) } ul { @for text in texts { li { (with_code(text)) } } } });
    }
    let command = |ranked: &Ranked| {
        let command = run_command(&basis.study_file, &flags_of(&ranked.name, basis)?);
        Some(vec![html! { (ranked.name) }, html! { code { (command) } }])
    };
    let commands = summary.alternatives.iter().filter_map(command).collect();
    let caption = "The command that gives each other design a report of its own";
    document.marked_table(caption, "", &["Design", "Command"], commands);
}

pub(crate) fn add_sampling(document: &mut Document, summary: &Summary, figures: &Figures) {
    document.appendix("Diagnostics of the sampling");
    document.figures(draws::histograms(figures, summary.plotted_demand()));
    let mut rows = Vec::new();
    let mut add = |name: &str, value: String| rows.push(vec![name.to_owned(), value]);
    if let Some(posterior) = &summary.posterior {
        if let Some(sampler) = &posterior.diagnostics {
            add("Sampler", "Tempered sequential Monte Carlo".into());
            add("Particles", sampler.particles.to_string());
            add("Stages of tempering", sampler.tempering_stages.to_string());
            add("Share of moves accepted", percent(sampler.acceptance_rate));
            add("Effective sample size", short(sampler.effective_sample_size));
        } else if let Some(size) = posterior.effective_sample_size {
            add("Effective sample size", short(size));
        }
    }
    document.table("The sampler of the update", &["", "Value"], rows);
    let states = summary.limit_states.iter().map(|(name, state)| {
        let by_form = maybe(state.form_probability);
        vec![name.clone(), state.method.clone(), maybe(state.standard_error), by_form]
    });
    let head = ["Limit state", "Method", "Standard error", "Probability by FORM"];
    document.table("How the limit states were solved", &head, states);
}

pub(crate) fn add_reproduction(document: &mut Document, summary: &Summary, basis: &Basis) {
    let rows = |files: &[(String, String)]| -> Vec<_> {
        files
            .iter()
            .map(|(name, digest)| vec![html! { (name) }, html! { code { (digest) } }])
            .collect()
    };
    document.appendix("The study file");
    document.add(html! {
        p {
            "Run " code { (run_command(&basis.study_file, &basis.flags)) }
            " with charfront " (basis.version) "."
            " The seed is " (summary.seed) ". The number of threads does not change the result."
            @if !basis.given_tables.is_empty() {
                " It also takes the tables below, each named with its flag to the stages that \
                 read it."
            }
        }
    });
    let given = rows(&basis.given_tables);
    document.marked_table("Tables that were given", "", &["Table", "Digest"], given);
    document.marked_table(
        "Files that it reads",
        "",
        &["File", "BLAKE3 digest"],
        rows(&basis.files),
    );
    document.add(html! { pre.study { (basis.study_text) } });
}
