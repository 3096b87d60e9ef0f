//! The fires, and the char that they cause.

use charfront_stats::fit::{lognormal_density, shifted_gamma_density};

use super::{Plot, add_band, against, beliefs, end_min, plot};
use crate::chart::{Axis, COLOURS, Chart, GREY, Style};
use crate::figures::{DepthDensity, Figures};

/// The column, the file's name, the axis and the caption's subject.
const QUANTITIES: [(&str, &str, &str, &str); 5] = [
    ("hrr_kw", "heat-release", "Heat release rate (kW)", "Heat release"),
    ("gas_temperature_c", "gas-temperature", "Gas temperature (°C)", "Gas temperature"),
    ("oxygen_pct", "oxygen", "Oxygen (vol %)", "Oxygen"),
    ("flux_kw_m2", "flux", "Heat flux (kW/m²)", "Gross flux onto a cold surface"),
    ("char_depth_mm", "char-depth", "Char depth (mm)", "Char depth"),
];

pub(crate) fn histories(figures: &Figures) -> Vec<Plot> {
    let history = |(quantity, name, axis, subject): (&str, &str, &str, &str)| {
        let bands = figures.prior.histories.iter().find(|bands| bands.quantity == quantity)?;
        let mut chart =
            Chart::new(Axis::linear("Time (min)").to(end_min(bands)), Axis::linear(axis));
        let (mut sets, varies) = (beliefs(figures), bands.p05 != bands.p95);
        if quantity != "char_depth_mm" {
            sets = vec![(&figures.prior, COLOURS[0], "")];
        }
        for (drawn, colour, name) in sets {
            for own in drawn.histories.iter().filter(|own| own.quantity == quantity) {
                add_band(&mut chart, own, colour, (name, if varies { "median" } else { "" }));
            }
        }
        for (i, single) in bands.singles.iter().enumerate().filter(|_| varies) {
            chart.add(
                Style::Faint,
                GREY,
                if i == 0 { "single fires" } else { "" },
                against(bands, single),
            );
        }
        let how =
            if varies { ": the median and 90 % of the fires" } else { ", the same in every fire" };
        Some(plot(name, &format!("{subject}{how}."), chart))
    };
    QUANTITIES.into_iter().filter_map(history).collect()
}

fn density(depth: &DepthDensity, suffix: &str, when: &str) -> Plot {
    let points = || depth.density.iter().map(|&(x, y)| (f64::from(x), f64::from(y)));
    let (highest, deepest) =
        points().fold((0.0, 0.0), |most, (x, y)| (y.max(most.0), x.max(most.1)));
    let mut chart = Chart::new(
        Axis::linear("Char depth (mm)"),
        Axis::linear("Probability per mm").to(1.25 * highest),
    );
    let ends = [points().next_back(), points().next()].into_iter().flatten().map(|(x, _)| (x, 0.0));
    chart.add(Style::Area, COLOURS[0], "computed", points().chain(ends));
    let depths = || (1..=120).map(|i| deepest * f64::from(i) / 120.0);
    chart.add(
        Style::Solid,
        COLOURS[1],
        "lognormal",
        depths().map(|x| (x, lognormal_density(depth.mean_mm, depth.sd_mm, x))),
    );
    if depth.skewness > 0.02 {
        let gamma = |x| (x, shifted_gamma_density(depth.mean_mm, depth.sd_mm, depth.skewness, x));
        chart.add(Style::Dashed, COLOURS[2], "three-parameter gamma", depths().map(gamma));
    }
    let caption = format!("Char depth at {} min{when}, with fits by moments.", depth.time_min);
    plot(&format!("depth-distribution-{}-min{suffix}", depth.time_min), &caption, chart)
}

/// After the update, if there is one.
pub(crate) fn densities(figures: &Figures) -> Vec<Plot> {
    let (drawn, suffix, when) = figures
        .posterior
        .as_ref()
        .map_or((&figures.prior, "", ""), |drawn| (drawn, "-posterior", " after the update"));
    drawn.densities.iter().map(|depth| density(depth, suffix, when)).collect()
}
