//! The member's fragility, its failure probability, and what that is sensitive to.

use charfront_stats::sensitivity::Influence;
use charfront_structure::Curve;

use super::{Plot, add_band, beliefs, end_min, plot};
use crate::chart::{Axis, COLOURS, Chart, GREY, Style};
use crate::figures::{Drawn, Figures};
use crate::summary::Summary;

/// About 200 of its rows, and every step in it.
fn thinned(curve: &Curve) -> impl Iterator<Item = (f64, f64)> {
    let (count, probability) = (curve.depth_mm.len(), &curve.probability);
    let is_kept = move |&i: &usize| {
        i % count.div_ceil(200) == 0
            || i + 1 == count
            || probability[i + 1] - probability[i.saturating_sub(1)] > 0.05
    };
    (0..count).filter(is_kept).map(|i| (curve.depth_mm[i], probability[i]))
}

pub(crate) fn fragility(figures: &Figures) -> Vec<Plot> {
    let Some(curve) = &figures.fragility else { return vec![] };
    let least =
        curve.probability.iter().copied().find(|&p| p > 0.0).unwrap_or(1.0).clamp(1e-11, 1e-2);
    let (depth, label, fits) = (
        Axis::linear("Char depth (mm)"),
        "Failure probability",
        [curve.normal_fit(), curve.lognormal_fit()],
    );
    let views = [
        (
            "fragility",
            Axis::linear(label).to(1.0),
            "The probability that the member fails at a given char depth.",
        ),
        (
            "fragility-log",
            Axis::log(label).from(least / 10.0).to(1.0),
            "The same curve's tail, where a fit can be far too low.",
        ),
    ];
    let view = |(name, axis, caption): (&str, Axis, &str)| {
        let mut chart = Chart::new(depth.clone(), axis);
        chart.add(Style::Solid, COLOURS[0], "computed", thinned(curve));
        for (fit, (colour, name)) in
            fits.iter().zip([(COLOURS[1], "normal fit"), (COLOURS[2], "lognormal fit")])
        {
            fit.iter().for_each(|fit| {
                chart.add(Style::Dashed, colour, name, thinned(curve).map(|(x, _)| (x, fit.at(x))))
            });
        }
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
    let (prior, required) = (figures.prior.probability.as_ref()?, summary.required_time_min?);
    let sets = beliefs(figures);
    let at_required =
        sets.iter().flat_map(|set| &set.0.probabilities).chain(&figures.tolerable_probability);
    let least = at_required
        .fold(1e-2, |least: f64, &p| if p > 0.0 { least.min(p) } else { least })
        .max(1e-11);
    let mut chart = Chart::new(
        Axis::linear("Time (min)").to(end_min(prior)),
        Axis::log("Failure probability").from(least / 10.0).to(1.0),
    );
    for (drawn, colour, name) in sets {
        drawn
            .probability
            .iter()
            .for_each(|bands| add_band(&mut chart, bands, colour, (name, "mean")));
    }
    figures
        .tolerable_probability
        .into_iter()
        .for_each(|limit| chart.level(COLOURS[2], "tolerable", limit));
    chart.upright(GREY, "required time", required);
    let mut caption = "Failure probability per fire, if nobody intervenes: the mean and its 90 % \
                       band."
        .to_owned();
    if summary.prior.risk.is_some() {
        caption += " The verdict is on the event tree, not on this.";
    }
    if prior.centre.iter().all(|&p| f64::from(p) < least / 10.0) {
        caption += " It is under the axis throughout, and is drawn along it.";
    }
    Some(plot("failure-probability", &caption, chart))
}

/// On a logarithmic axis if the values are positive and span more than a factor of 50.
fn histogram(figures: &Figures, values: fn(&Drawn) -> &Vec<f64>, label: &str) -> Option<Chart> {
    const BINS: usize = 36;
    let sets = beliefs(figures);
    let all = sets.iter().flat_map(|set| values(set.0));
    let (least, most) =
        all.fold((f64::MAX, f64::MIN), |range, &value| (range.0.min(value), range.1.max(value)));
    if most <= least * (1.0 + 1e-6) {
        return None;
    }
    let is_log = least > 0.0 && most > 50.0 * least;
    let (low, high) =
        if is_log { (least.max(most * 1e-12).ln(), most.ln()) } else { (least, most) };
    let edge = |i: usize| {
        let x = low + (high - low) * i as f64 / BINS as f64;
        if is_log { x.exp() } else { x }
    };
    let mut chart = Chart::new(
        if is_log { Axis::log(label) } else { Axis::linear(label) },
        Axis::linear("Share of draws (%)"),
    );
    for (drawn, colour, name) in sets {
        let mut shares = [0.0; BINS];
        for &value in values(drawn) {
            let place = (if is_log { value.ln() } else { value } - low) / (high - low);
            shares[((place * BINS as f64) as usize).min(BINS - 1)] +=
                100.0 / values(drawn).len() as f64;
        }
        let steps = || {
            shares
                .iter()
                .enumerate()
                .flat_map(|(i, &share)| [(edge(i), share), (edge(i + 1), share)])
        };
        let outline = || [(edge(0), 0.0)].into_iter().chain(steps()).chain([(edge(BINS), 0.0)]);
        chart.add(Style::Area, colour, name, outline());
        chart.add(Style::Faint, colour, "", outline());
    }
    Some(chart)
}

pub(crate) fn histograms(figures: &Figures) -> Vec<Plot> {
    let depths = histogram(figures, |drawn| &drawn.mean_depths_mm, "Mean char depth (mm)");
    let probabilities = histogram(figures, |drawn| &drawn.probabilities, "Failure probability");
    let depths = depths.map(|chart| {
        plot(
            "draws-char-depth",
            "The mean char depth at the required time, over the epistemic draws.",
            chart,
        )
    });
    let probabilities = probabilities.map(|chart| {
        plot(
            "draws-probability",
            "The failure probability at the required time, over the epistemic draws.",
            chart,
        )
    });
    depths.into_iter().chain(probabilities).collect()
}

fn influences(ranked: &[Influence], name: &str, caption: &str) -> Option<Plot> {
    let shown = &ranked[..ranked.len().min(8)];
    let mut chart = Chart::with_rows(
        Axis::linear("Share of the variance (%)").to(100.0),
        shown.iter().map(|row| row.name.clone()).collect(),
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
    let (prior, posterior) = (
        &summary.prior.sensitivity,
        summary.posterior.as_ref().map(|posterior| &posterior.outcome.sensitivity),
    );
    let plots = [
        influences(
            &prior.failure_probability,
            "sensitivity-probability",
            "What makes the failure probability uncertain.",
        ),
        posterior.and_then(|after| {
            influences(
                &after.failure_probability,
                "sensitivity-probability-posterior",
                "What still does after the update. Tests tie the parameters together, so shares \
                 may overlap.",
            )
        }),
        influences(
            &prior.char_depth,
            "sensitivity-char-depth",
            "What makes one fire char deeper than another.",
        ),
    ];
    plots.into_iter().flatten().collect()
}
