//! The lines about one member: its demand, its probability, its hand check and the code's.

use charfront_stats::text::short;

use super::verdict::{at_least, judged_index, moment};
use super::{AnswerLine, band, horizon, line, spread};
use crate::summary::{CodeResult, HandCheck, Outcome, Quantity, Summary};
use crate::words::at_moment;

/// A utilisation over this is that of the last shred of a section, and has no meaning.
const MOST_UTILISATION: f64 = 10.0;
const DAY_MIN: f64 = 1440.0;

/// `required_min` is none for the whole fire.
pub(super) fn outcome(outcome: &Outcome, required_min: Option<f64>) -> Vec<AnswerLine> {
    let mut lines = Vec::new();
    for (demand, found) in outcome.demands.iter() {
        lines.push(line(at_moment(demand, required_min), spread(&found, demand.printed_unit())));
    }
    if let Some(probability) = &outcome.failure_probability {
        let mut text = format!("{} per fire", band(probability));
        if outcome.risk.is_some() {
            text += " if nobody intervenes";
        }
        // Beside a verdict, the only index is the one that was judged.
        if let Some(index) = outcome.reliability_index.filter(|_| outcome.judged.is_none()) {
            text += &format!(", reliability index {index:.2} for one fire");
        }
        lines.push(line(format!("Failure {}", horizon(required_min)), text));
    }
    if let Some(until_min) = outcome.time_to_tolerable_min {
        lines.push(line("Tolerable until", format!("{} min", short(until_min))));
    }
    let Some((risk, judged)) = outcome.risk.as_ref().zip(outcome.judged.as_ref()) else {
        return lines;
    };
    for row in risk.horizons.iter().filter(|row| row.time_min == judged.time_min) {
        let least = at_least(row.is_lower_bound);
        let text = format!("{least}{} per fire, {}", band(&row.per_fire), horizon(row.time_min));
        let is_unfought = row.time_min == required_min
            && outcome
                .failure_probability
                .is_some_and(|unfought| band(&unfought) == band(&row.per_fire));
        if !is_unfought || row.is_lower_bound {
            lines.push(line("Event tree", text));
        }
        if let Some((lifetime, years)) = row.lifetime.zip(risk.lifetime_years) {
            lines.push(line(
                format!("Failure in {years} years"),
                format!("{least}{}", band(&lifetime)),
            ));
        }
    }
    lines
}

/// None unless the verdict is on a member's probability.
pub(super) fn index(outcome: &Outcome) -> Option<AnswerLine> {
    let judged = outcome.judged.as_ref()?;
    let period = match judged.quantity {
        Quantity::FailureProbability | Quantity::ProbabilityWithIntervention => "one fire".into(),
        Quantity::LifetimeProbability => {
            format!("{} years", outcome.risk.as_ref()?.lifetime_years?)
        }
        Quantity::NoBurnoutProbability | Quantity::LimitStateProbability => return None,
    };
    Some(line("Reliability index, as judged", judged_index(judged, &period)?))
}

pub(crate) fn failure_time(check: &HandCheck) -> String {
    match check.failure_time_min {
        Some(0.0) => "fails before the fire".into(),
        Some(at_min) => format!("fails at {at_min:.1} min"),
        None if check.outlasts_fire => "outlasts the fire".into(),
        None if check.followed_min > DAY_MIN => {
            format!("still stands after {} h", short(check.followed_min / 60.0))
        }
        None => format!("still stands at {} min", short(check.followed_min)),
    }
}

pub(crate) fn told_utilisation(utilisation: Option<f64>) -> Option<f64> {
    utilisation.filter(|&used| used < MOST_UTILISATION)
}

/// Such as "R 90 is met: utilisation 0.838; fails at 98.2 min".
pub(crate) fn code_result(result: &CodeResult) -> String {
    let met = if result.passes { "met" } else { "not met" };
    let used =
        told_utilisation(result.utilisation).map(|used| format!("utilisation {}", short(used)));
    let time = result.failure_time_min.map(|at_min| format!("fails at {at_min:.1} min"));
    let figures: Vec<String> = used.into_iter().chain(time).collect();
    let colon = if figures.is_empty() { "" } else { ": " };
    format!("R {} is {met}{colon}{}", result.rating_min, figures.join("; "))
}

/// Such as "R 90 met (0.838)", with the utilisation in brackets.
pub(crate) fn brief_code_result(result: &CodeResult) -> String {
    let met = if result.passes { "met" } else { "not met" };
    let used = told_utilisation(result.utilisation).map(|used| format!(" ({})", short(used)));
    format!("R {} {met}{}", result.rating_min, used.unwrap_or_default())
}

pub(super) fn checks(summary: &Summary) -> Vec<AnswerLine> {
    let mut lines = Vec::new();
    if let Some(check) = &summary.hand_check {
        let when = moment(summary.required_time_min);
        let used = told_utilisation(check.utilisation)
            .map(|used| format!("utilisation {} {when}; ", short(used)));
        lines.push(line(
            "Mean member, median fire",
            used.unwrap_or_default() + &failure_time(check),
        ));
    }
    if let Some(result) = &summary.code_check {
        lines.push(line("Eurocode, standard fire", code_result(result)));
    }
    lines
}
