//! How the results spread over the epistemic draws.

use super::{Plot, beliefs, plot};
use crate::chart::{Axis, Chart, Style};
use crate::figures::{Drawn, Figures};
use crate::summary::Demand;

/// On a logarithmic axis if the values are positive and span more than a factor of 50.
fn histogram(figures: &Figures, values: fn(&Drawn) -> &Vec<f64>, label: &str) -> Option<Chart> {
    const BINS: usize = 36;
    let sets = beliefs(figures);
    let all = sets.iter().flat_map(|set| values(set.0));
    let least = all.clone().copied().fold(f64::MAX, f64::min);
    let most = all.copied().fold(f64::MIN, f64::max);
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

pub(crate) fn histograms(figures: &Figures, demand: &Demand) -> Vec<Plot> {
    let mut plots = Vec::new();
    let words = demand.words.plain;
    let label = format!("Mean {words} ({})", demand.printed_unit());
    if let Some(chart) = histogram(figures, |drawn| &drawn.mean_demands, &label) {
        let caption = format!("The mean {words} that is judged, over the epistemic draws.");
        plots.push(plot(&format!("draws-{}", words.replace(' ', "-")), &caption, chart));
    }
    if let Some(chart) = histogram(figures, |drawn| &drawn.probabilities, "Failure probability") {
        let caption = "The failure probability per fire, over the epistemic draws.";
        plots.push(plot("draws-probability", caption, chart));
    }
    plots
}
