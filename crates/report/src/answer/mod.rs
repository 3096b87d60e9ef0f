//! The result in plain words, for the terminal and the top of the report.

mod member;
mod others;
mod room;
pub(crate) mod storey;
mod verdict;

use charfront_stats::Statistics as Spread;
use charfront_stats::text::{capitalised, percent, short};

use crate::summary::{Condition, Judged, Quantity, Summary};
use crate::words::{at_moment, counted};
pub(crate) use member::{brief_code_result, code_result, failure_time, told_utilisation};
pub(crate) use room::{
    burnout_probability, by_the_end, covered, is_unanimous, rating, rating_sentence,
};
pub(crate) use verdict::{
    band, brief_verdict, finding, has_band, horizon, judged_figure, judged_value, moment,
    percentile, quantity,
};

/// What the terminal prints.
#[derive(Debug, Clone)]
pub struct Answer {
    /// The one verdict of the study, if it has one.
    pub judged: Option<Judged>,
    /// It begins with the verdict's word, if there is a verdict, and ends with any remedy.
    pub sentence: Option<String>,
    pub groups: Vec<AnswerGroup>,
}

#[derive(Debug, Clone)]
pub struct AnswerGroup {
    /// It may be empty.
    pub heading: String,
    pub lines: Vec<AnswerLine>,
    /// Whether a later result has taken its place.
    pub is_background: bool,
}

#[derive(Debug, Clone)]
pub struct AnswerLine {
    pub label: String,
    pub text: String,
}

fn line(label: impl Into<String>, text: impl Into<String>) -> AnswerLine {
    AnswerLine { label: label.into(), text: text.into() }
}

fn group(heading: &str, lines: Vec<AnswerLine>) -> AnswerGroup {
    AnswerGroup { heading: heading.into(), lines, is_background: false }
}

fn spread(of: &Spread, unit: &str) -> String {
    if short(of.p05) == short(of.p95) {
        return format!("{} {unit}", short(of.mean));
    }
    format!("{} {unit} (90 % within {} to {})", short(of.mean), short(of.p05), short(of.p95))
}

/// The main result of a study that sets no limit.
fn without_verdict(summary: &Summary) -> Option<String> {
    const NO_LIMIT: &str = "No limit is set, so there is no verdict.";
    let last = &summary.last;
    let when = horizon(summary.required_time_min);
    let worst = summary.members.iter().min_by(|a, b| storey::worst_first(&a.outcome, &b.outcome));
    if let Some((name, probability)) =
        worst.and_then(|worst| Some((&worst.name, worst.outcome.failure_probability?)))
    {
        let probability = band(&probability);
        return Some(format!(
            "The highest failure probability is that of “{name}”, {probability} per fire. {NO_LIMIT}"
        ));
    }
    if let Some(probability) = &last.failure_probability {
        let probability = band(probability);
        return Some(format!(
            "The failure probability {when} is {probability} per fire. {NO_LIMIT}"
        ));
    }
    if let Some(time) = &summary.time_equivalence_min {
        return Some(rating_sentence(time));
    }
    if let Some(burnout) = &summary.burnout {
        return Some(format!(
            "The room burns out{} with a probability of {}. {NO_LIMIT}",
            by_the_end(summary),
            burnout_probability(burnout)
        ));
    }
    let found = summary.demand.and_then(|demand| Some((demand, last.demands.get(demand)?)));
    let Some((demand, found)) = found else { return others::sentence(summary) };
    let what = at_moment(demand, summary.required_time_min).to_lowercase();
    Some(format!("The mean {what} is {}.", spread(&found, demand.printed_unit())))
}

/// How often the member fails, as one would say it.
pub(crate) fn how_often(probability: f64) -> String {
    match probability {
        ..1e-12 => "practically none".into(),
        ..0.1 => {
            let unit = 10f64.powf((1.0 / probability).log10().floor() - 1.0);
            format!("about 1 in {}", (1.0 / probability / unit).round() * unit)
        }
        ..0.995 => format!("about {}", percent(probability)),
        _ => "practically all".into(),
    }
}

/// Those of every verdict and rating that the study's own design has.
fn all_conditions(summary: &Summary) -> impl Iterator<Item = &Condition> {
    let of_members = summary.members.iter().map(|member| &member.outcome.judged);
    let of_room = summary.burnout.iter().map(|burnout| &burnout.judged);
    let verdicts = [&summary.last.judged].into_iter().chain(of_members).chain(of_room).flatten();
    let of_rating = summary.time_equivalence_min.iter().flat_map(|time| &time.conditions);
    verdicts.flat_map(|judged| &judged.conditions).chain(of_rating)
}

/// The study's reasons for taking results beyond a range of tests, each once.
fn accepted(summary: &Summary) -> Vec<String> {
    let mut sentences = Vec::new();
    for reason in all_conditions(summary).filter_map(|found| found.accepted_because.as_ref()) {
        let sentence =
            format!("Results beyond the range of the tests are taken as they are: “{reason}”.");
        if !sentences.contains(&sentence) {
            sentences.push(sentence);
        }
    }
    sentences
}

/// The answer for a reader who does not know the study's keys.
pub(crate) fn statement(summary: &Summary) -> Option<String> {
    let mut sentences = Vec::new();
    match &summary.last.judged {
        Some(judged) if summary.members.iter().any(|member| member.outcome.judged.is_some()) => {
            sentences.push(format!("{}: {}", judged.word(), storey::count(summary)));
            let is_of_room = judged.quantity == Quantity::NoBurnoutProbability;
            sentences.push(match summary.deciding_member.as_ref().filter(|_| !is_of_room) {
                Some(name) => format!("For the worst, “{name}”, {}", finding(judged)),
                None => capitalised(&finding(judged)),
            });
        }
        Some(judged) => sentences.push(format!("{}: {}", judged.word(), finding(judged))),
        None => sentences.push(without_verdict(summary)?),
    }
    let deciding = summary.last.judged.as_ref();
    sentences.extend(deciding.and_then(|judged| room::other_criterion(summary, judged)));
    sentences.extend(accepted(summary));
    Some(sentences.join(" "))
}

/// The figures of the design as it is stated, but for a storey's table.
pub(crate) fn figures(summary: &Summary) -> Vec<AnswerGroup> {
    let mut lines = Vec::new();
    if summary.members.is_empty() {
        lines = member::outcome(summary.latest(), summary.required_time_min);
    }
    lines.extend(member::index(&summary.last));
    lines.extend(storey::any_member(summary));
    lines.extend(room::lines(summary));
    if summary.members.is_empty() {
        lines.extend(member::checks(summary));
    }
    let updated = summary.posterior.as_ref().filter(|_| summary.members.is_empty());
    let heading = updated
        .map(|posterior| format!("After the update with {}", counted(posterior.tests, "test")));
    let mut groups = vec![group(&heading.unwrap_or_default(), lines)];
    groups.push(group("", others::lines(summary)));
    if updated.is_some() {
        let lines = member::outcome(&summary.prior, summary.required_time_min);
        let before = group("Before the update, as background only", lines);
        groups.push(AnswerGroup { is_background: true, ..before });
    }
    groups.retain(|group| !group.lines.is_empty());
    groups
}

/// The figures of one member, for its page in a storey's report.
pub(crate) fn member_lines(summary: &Summary) -> Vec<AnswerLine> {
    let mut lines = member::outcome(summary.latest(), summary.required_time_min);
    lines.extend(member::index(&summary.last));
    lines
}

pub fn answer(summary: &Summary) -> Answer {
    let (background, mut current): (Vec<_>, Vec<_>) =
        figures(summary).into_iter().partition(|group| group.is_background);
    if let Some(first) = current.first_mut().filter(|_| !summary.not_judged.is_empty()) {
        first.lines.push(line("Not judged", summary.not_judged.join("; ")));
    }
    let mut groups: Vec<AnswerGroup> = storey::table(summary).into_iter().chain(current).collect();
    let designs = if summary.posterior.is_some() { "Designs after the update" } else { "Designs" };
    groups.push(group(designs, others::designs(summary)));
    groups.extend(background);
    groups.retain(|group| !group.lines.is_empty());
    let judged = summary.last.judged.clone();
    let remedy = judged.iter().filter(|judged| judged.is_inconclusive).map(Judged::remedy);
    let sentence = statement(summary)
        .map(|statement| [statement].into_iter().chain(remedy).collect::<Vec<_>>().join(" "));
    Answer { judged, sentence, groups }
}
