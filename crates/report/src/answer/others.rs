//! The lines about other designs, limit states and decisions.

use charfront_stats::text::{digits, short};
use charfront_structure::Reliability;

use super::{AnswerLine, brief_verdict, judged_value, line, quantity, rating};
use crate::summary::{Judged, Summary, Sweep};

/// A longer sweep is listed only in the report's table.
const MOST_SWEPT: usize = 12;

/// It names its quantity if that is not the one which decides the study itself.
fn design(judged: &Judged, summary: &Summary) -> String {
    let mut text = judged_value(judged);
    if summary.last.judged.as_ref().is_some_and(|stated| stated.quantity != judged.quantity) {
        text += &format!(" as the {}", quantity(judged));
    }
    format!("{text} ({})", brief_verdict(judged))
}

fn choice(sweep: &Sweep) -> AnswerLine {
    let doubts = sweep.points.iter().filter(|point| point.judged.is_inconclusive).count();
    let first =
        sweep.points.iter().find(|point| sweep.first_passing.as_ref() == Some(&point.value));
    let (label, mut text) = match (&sweep.cheapest, first) {
        (Some(point), _) => {
            let cost = point.cost.map(|cost| digits(cost, 6)).unwrap_or_default();
            ("Cheapest design that passes", format!("{}, at a cost of {cost}", point.name))
        }
        (None, Some(point)) if sweep.keys.len() > 1 => {
            ("First design that passes", point.name.clone())
        }
        (None, Some(point)) => {
            let value = point.value.as_f64().map_or(point.value.to_string(), |n| n.to_string());
            (sweep.key.as_str(), format!("{value} is the first value that passes"))
        }
        (None, None) => (sweep.key.as_str(), "no value passes".into()),
    };
    if doubts > 0 {
        text += &format!("; inconclusive: {doubts} of {}", sweep.points.len());
    }
    line(label, text)
}

pub(super) fn designs(summary: &Summary) -> Vec<AnswerLine> {
    let mut lines = Vec::new();
    for ranked in &summary.alternatives {
        let label = format!("{}. {}", ranked.rank, ranked.name);
        if let Some(judged) = &ranked.judged {
            lines.push(line(label, design(judged, summary)));
        } else if let Some(time) = &ranked.time_equivalence_min {
            lines.push(line(label, format!("a rating of {}", rating(time))));
        }
    }
    let Some(sweep) = &summary.sweep else { return lines };
    if sweep.points.len() <= MOST_SWEPT {
        for point in &sweep.points {
            lines.push(line(&point.name, design(&point.judged, summary)));
        }
    }
    lines.push(choice(sweep));
    lines
}

fn limit_state(state: &Reliability) -> String {
    let period = "for the period of its variables";
    match (state.probability, state.upper_bound, state.reliability_index) {
        (_, Some(bound), _) => format!("under {}", short(bound)),
        (Some(p), _, Some(index)) if p > 0.99 => {
            format!("1 - {}, reliability index {index:.2} {period}", short(1.0 - p))
        }
        (Some(p), _, Some(index)) => format!("{}, reliability index {index:.2} {period}", short(p)),
        (Some(p), ..) => short(p),
        _ => "no probability".into(),
    }
}

/// Of a member that meets no fire.
fn critical_demand(summary: &Summary) -> Option<AnswerLine> {
    if summary.prior.failure_probability.is_some() {
        return None;
    }
    let demand = summary.demand?;
    let of_temperature = summary.critical_temperature_c.map(|fit| (fit.mean, fit.sd));
    let of_depth = || summary.fragility.as_ref()?.normal.map(|fit| (fit.mean_mm, fit.sd_mm));
    let (mean, sd) = of_temperature.or_else(of_depth)?;
    let text = format!("{} {} (sd {})", short(mean), demand.printed_unit(), short(sd));
    Some(line(format!("Critical {}", demand.words.plain), text))
}

pub(super) fn lines(summary: &Summary) -> Vec<AnswerLine> {
    let mut lines: Vec<AnswerLine> = critical_demand(summary).into_iter().collect();
    for (name, state) in &summary.limit_states {
        let text = format!("{} ({})", limit_state(state), state.method);
        lines.push(line(format!("Limit state {name}"), text));
    }
    for set in &summary.partial_factors {
        lines.push(line(
            format!("Partial factors, v_Q {} and v_R {}", set.load_cov, set.resistance_cov),
            format!(
                "gamma_Q {:.3} (code 1.5), gamma_M,fi {:.3} (code 1.0), at index {}",
                set.gamma_q, set.gamma_m_fi, set.target_index
            ),
        ));
    }
    if let Some(total) = &summary.situations {
        lines.push(line("Failure over all situations", short(total.failure_probability)));
    }
    if let Some(protection) =
        summary.situations.as_ref().and_then(|total| total.protection.as_ref())
    {
        if let Some(target) = protection.target_probability {
            let least = protection.least_delta.map_or("none".into(), short);
            lines.push(line("Least protection factor", format!("{least} meets {}", short(target))));
        }
        if let Some(delta) = protection.cheapest_delta {
            lines.push(line("Cheapest protection factor", short(delta)));
        }
    }
    if let Some(best) = summary.network.as_ref().map(|network| &network.best) {
        let cost = digits(best.expected_cost, 4);
        let text = format!("{}, at an expected cost of {cost}", best.label());
        lines.push(line("Best strategy", text));
    }
    lines
}

/// The main result of a study without fires, if it has one.
pub(super) fn sentence(summary: &Summary) -> Option<String> {
    if let Some(network) = &summary.network {
        return Some(format!(
            "The strategy with the lowest expected cost, {}, is: {}.",
            digits(network.best.expected_cost, 4),
            network.best.label()
        ));
    }
    if let Some(total) = &summary.situations {
        let probability = short(total.failure_probability);
        return Some(format!("The failure probability over all situations is {probability}."));
    }
    let danger = |state: &Reliability| state.upper_bound.or(state.probability).unwrap_or(f64::MAX);
    let states = summary.limit_states.iter();
    if let Some((name, state)) = states.max_by(|(_, a), (_, b)| danger(a).total_cmp(&danger(b))) {
        return Some(format!("The governing limit state is {name}: {}.", limit_state(state)));
    }
    let critical = critical_demand(summary)?;
    Some(format!("The member's mean {} is {}.", critical.label.to_lowercase(), critical.text))
}
