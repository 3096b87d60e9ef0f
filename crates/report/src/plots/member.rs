//! The member's fragility, its failure probability, and what that is sensitive to.

use charfront_stats::sensitivity::Influence;
use charfront_structure::FragilityCurve;

use super::{Plot, TimeChart, beliefs, growing_until_min, if_cut_short, last_min, plot};
use crate::chart::{Axis, COLOURS, Chart, GREY, Style};
use crate::figures::Figures;
use crate::hand_check::Check;
use crate::summary::{Demand, Summary};
use crate::words::{Term, axis_of};

/// About 200 of its rows, and every step in it.
fn thinned(curve: &FragilityCurve) -> impl Iterator<Item = (f64, f64)> {
    let (count, probability) = (curve.demand.len(), &curve.probability);
    let is_kept = move |&i: &usize| {
        i % count.div_ceil(200) == 0
            || i + 1 == count
            || probability[i + 1] - probability[i.saturating_sub(1)] > 0.05
    };
    (0..count).filter(is_kept).map(|i| (curve.demand[i], probability[i]))
}

pub(crate) fn fragility(figures: &Figures, demand: &Demand) -> Vec<Plot> {
    let Some(curve) = &figures.fragility else { return vec![] };
    let least =
        curve.probability.iter().copied().find(|&p| p > 0.0).unwrap_or(1.0).clamp(1e-11, 1e-2);
    let depth = Axis::linear(&axis_of(demand));
    let label = "Failure probability";
    let caption = format!(
        "The fragility: how likely the member is to fail at a given {}.",
        demand.words.plain
    );
    let views = [
        ("fragility", Axis::linear(label).to(1.0), caption.as_str()),
        (
            "fragility-log",
            Axis::log(label).from(least / 10.0).to(1.0),
            "The same curve's tail, on a logarithmic scale.",
        ),
    ];
    let view = |(name, axis, caption): (&str, Axis, &str)| {
        let mut chart = Chart::new(depth.clone(), axis);
        chart.add(Style::Solid, COLOURS[0], "", thinned(curve));
        plot(name, caption, chart)
    };
    let mut plots: Vec<Plot> = views.map(view).into();
    if !figures.surface.is_empty() {
        let mut chart = Chart::new(depth, Axis::linear(label).to(1.0));
        let shown = figures.surface.iter().step_by(figures.surface.len().div_ceil(COLOURS.len()));
        shown.zip(COLOURS).for_each(|((name, curve), colour)| {
            chart.add(Style::Solid, colour, name, thinned(curve))
        });
        plots.push(plot(
            "fragility-surface",
            "The fragility with one variable held at given values.",
            chart,
        ));
    }
    plots
}

pub(crate) fn against_time(summary: &Summary, figures: &Figures) -> Option<Plot> {
    let prior = figures.prior.probability.as_ref()?;
    let sets = beliefs(figures);
    let at_required =
        sets.iter().flat_map(|set| &set.0.probabilities).chain(&figures.tolerable_probability);
    let least = at_required
        .fold(1e-2, |least: f64, &p| if p > 0.0 { least.min(p) } else { least })
        .max(1e-11);
    // A probability that never rises says nothing of when the harm ends, but the demand does.
    let column = summary.plotted_demand().column();
    let demand = figures.prior.histories.iter().find(|bands| bands.quantity == column);
    let growing = demand.filter(|_| prior.p95.first() == prior.p95.last()).unwrap_or(prior);
    let end_min = match (summary.required_time_min, summary.duration_min) {
        (Some(_), Some(_)) => last_min(prior),
        (required_min, _) => growing_until_min(growing).max(required_min.unwrap_or(0.0)),
    };
    let axis = Axis::log("Failure probability").from(least / 10.0).to(1.0);
    let mut history = TimeChart::new(end_min, axis);
    for (drawn, colour, name) in sets {
        if let Some(bands) = &drawn.probability {
            history.add_band(bands, colour, name, "mean");
        }
    }
    let mut chart = history.chart;
    if let Some(limit) = figures.tolerable_probability {
        chart.level(COLOURS[2], "tolerable", limit);
    }
    if let Some(required_min) = summary.required_time_min {
        chart.upright(GREY, "required time", required_min);
    }
    let mut caption = "Failure probability per fire, if nobody intervenes".to_owned();
    caption += if prior.p05 == prior.p95 { "." } else { ": the mean and its 90 % band." };
    caption += if_cut_short(prior, end_min, " It hardly grows after that.");
    if summary.prior.risk.is_some() {
        caption += " The verdict is not on this figure itself.";
    }
    Some(plot("failure-probability", &caption, chart))
}

fn influences(ranked: &[Influence], name: &str, caption: &str) -> Option<Plot> {
    let shown = &ranked[..ranked.len().min(8)];
    let mut chart = Chart::with_rows(
        Axis::linear("Share of the variance (%)").to(100.0),
        shown.iter().map(|row| Term::of_input(&row.name).with_symbol()).collect(),
    );
    for (i, influence) in shown.iter().enumerate() {
        chart.add(
            Style::Bar,
            COLOURS[0],
            "",
            [(0.0, i as f64), (100.0 * influence.share, i as f64)],
        );
    }
    (!shown.is_empty()).then(|| plot(name, caption, chart))
}

pub(crate) fn sensitivity(summary: &Summary) -> Vec<Plot> {
    let prior = &summary.prior.sensitivity;
    let mut plots = Vec::new();
    let mut caption = "What makes the failure probability uncertain.";
    if let Some(posterior) = &summary.posterior {
        plots.extend(influences(
            &posterior.outcome.sensitivity.failure_probability,
            "sensitivity-probability-posterior",
            "What makes the failure probability uncertain after the update. Tests tie the \
             parameters together, so shares may overlap.",
        ));
        caption = "What made the failure probability uncertain before the update.";
    }
    plots.extend(influences(&prior.failure_probability, "sensitivity-probability", caption));
    let words = summary.plotted_demand().words.plain;
    plots.extend(influences(
        &prior.demand,
        &format!("sensitivity-{}", words.replace(' ', "-")),
        &format!("What makes the {words} differ from fire to fire."),
    ));
    plots
}

/// The demand of the hand check, up to a little after it is judged, and has failed or stopped
/// growing.
pub(crate) fn of_hand_check(check: &Check, demand: &Demand, required_min: Option<f64>) -> Plot {
    const MOST_POINTS: usize = 300;
    let result = &check.result;
    let eventful_min =
        result.time_min.max(result.failure_time_min.unwrap_or(check.harmed_until_min));
    let times_min = check.exposure.time_s.iter().map(|at_s| at_s / 60.0);
    let history = times_min.zip(check.history.demand.iter().map(|&value| f64::from(value)));
    let points: Vec<_> = history.take_while(|(at_min, _)| *at_min <= 1.3 * eventful_min).collect();
    let end_min = points.last().map_or(1.0, |(at_min, _)| *at_min).max(result.time_min);
    let mut chart = Chart::new(Axis::time(end_min), Axis::linear(&axis_of(demand)));
    let step = points.len().div_ceil(MOST_POINTS).max(1);
    let thinned = points.iter().step_by(step).chain(points.last()).copied();
    chart.add(Style::Solid, COLOURS[0], "", thinned);
    if let Some(critical) = result.critical_demand {
        chart.level(COLOURS[1], "the mean member fails", critical);
    }
    if let Some(required_min) = required_min {
        chart.upright(GREY, "required time", required_min);
    }
    plot("hand-check", &format!("{}, in the hand check.", demand.words.history), chart)
}
