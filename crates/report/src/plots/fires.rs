//! The fires, and the demand that they cause.

use charfront_hazard::Needs;
use charfront_stats::text::short;

use super::{
    Plot, TimeChart, active_until_min, against, beliefs, burning_until_min, growing_until_min,
    if_cut_short, last_min, plot,
};
use crate::answer::{covered, rating};
use crate::chart::{Axis, COLOURS, Chart, GREY, Style};
use crate::figures::{Bands, Density, Figures};
use crate::summary::{Demand, Equivalence, Summary};
use crate::words::{at_moment, axis_of};

const MORE_FOLLOWS: &str = " What follows was computed, and is not drawn.";

/// Something that describes a fire.
struct FireMeasure {
    column: &'static str,
    file: &'static str,
    axis: &'static str,
    subject: &'static str,
}

const HEAT_RELEASE: FireMeasure = FireMeasure {
    column: "hrr_kw",
    file: "heat-release",
    axis: "Heat release rate (kW)",
    subject: "Heat release",
};
const GAS: FireMeasure = FireMeasure {
    column: "gas_temperature_c",
    file: "gas-temperature",
    axis: "Gas temperature (°C)",
    subject: "Gas temperature",
};
const OXYGEN: FireMeasure =
    FireMeasure { column: "oxygen_pct", file: "oxygen", axis: "Oxygen (vol %)", subject: "Oxygen" };
const FLUX: FireMeasure = FireMeasure {
    column: "flux_kw_m2",
    file: "flux",
    axis: "Heat flux (kW/m²)",
    subject: "Gross flux onto a cold surface",
};

fn find<'a>(histories: &'a [Bands], column: &str) -> Option<&'a Bands> {
    histories.iter().find(|bands| bands.quantity == column)
}

fn varies(bands: &Bands) -> bool {
    bands.p05 != bands.p95
}

fn add_single_fires(history: &mut TimeChart, bands: &Bands) {
    for (i, single) in bands.singles.iter().enumerate().filter(|_| varies(bands)) {
        let label = if i == 0 { "single fires" } else { "" };
        history.chart.add(Style::Faint, GREY, label, against(bands, single, history.end_min));
    }
}

fn caption(subject: &str, bands: &Bands) -> String {
    let how = if varies(bands) {
        ": the median and 90 % of the fires"
    } else {
        ", the same in every fire"
    };
    format!("{subject}{how}.")
}

/// Whether a material is heated by the gross flux, and not by the gas that the flux is made from.
pub(crate) fn takes_flux(needs: &Needs) -> bool {
    needs.flux_keys.contains(&"emissivity")
}

/// False where the fire gives no gas, or heats the member by radiation alone.
pub(crate) fn has_hot_gas(gas_temperature_c: &[f32]) -> bool {
    const ROOM_C: f32 = 25.0;
    gas_temperature_c.iter().any(|&gas_c| gas_c > ROOM_C)
}

/// Of the measures of the fires that the material has any use for; without one, of all.
pub(crate) fn histories(histories: &[Bands], needs: Option<&Needs>) -> Vec<Plot> {
    let gas = find(histories, GAS.column).filter(|gas| needs.is_none() || has_hot_gas(&gas.p95));
    let mut measures = vec![HEAT_RELEASE];
    measures.extend(gas.map(|_| GAS));
    if needs.is_none_or(|needs| needs.oxygen) {
        measures.push(OXYGEN);
    }
    if needs.is_none_or(takes_flux) || gas.is_none() {
        measures.push(FLUX);
    }
    let heat = gas.or(find(histories, FLUX.column));
    let history = |measure: FireMeasure| {
        let bands = find(histories, measure.column)?;
        let end_min = heat.map_or(last_min(bands), burning_until_min);
        let mut history = TimeChart::new(end_min, Axis::linear(measure.axis));
        history.add_band(bands, COLOURS[0], "", if varies(bands) { "median" } else { "" });
        add_single_fires(&mut history, bands);
        let caption = caption(measure.subject, bands) + if_cut_short(bands, end_min, MORE_FOLLOWS);
        Some(plot(measure.file, &caption, history.chart))
    };
    measures.into_iter().filter_map(history).collect()
}

/// Before and after any update.
pub(crate) fn demands(figures: &Figures) -> Vec<Plot> {
    let of_demand = |demand: &Demand| {
        let prior = find(&figures.prior.histories, demand.column())?;
        let end_min = growing_until_min(prior);
        let mut history = TimeChart::new(end_min, Axis::linear(&axis_of(demand)));
        let mut latest = prior;
        for (drawn, colour, name) in beliefs(figures) {
            let Some(bands) = find(&drawn.histories, demand.column()) else { continue };
            history.add_band(bands, colour, name, if varies(bands) { "median" } else { "" });
            latest = bands;
        }
        add_single_fires(&mut history, latest);
        let rest = if_cut_short(prior, end_min, " It hardly grows after that.");
        let caption = caption(demand.words.history, prior) + rest;
        Some(plot(&demand.words.plain.replace(' ', "-"), &caption, history.chart))
    };
    charfront_catalogue::demands().filter_map(of_demand).collect()
}

/// `time_min` is none for the whole fire.
fn density(depth: &Density, demand: &Demand, time_min: Option<f64>, is_updated: bool) -> Plot {
    let points = || depth.density.iter().map(|&(x, y)| (f64::from(x), f64::from(y)));
    let highest = points().map(|(_, y)| y).fold(0.0, f64::max);
    let mut chart = Chart::new(
        Axis::linear(&axis_of(demand)),
        Axis::linear(&format!("Probability per {}", demand.printed_unit())).to(1.1 * highest),
    );
    let ends = [points().next_back(), points().next()].into_iter().flatten().map(|(x, _)| (x, 0.0));
    chart.add(Style::Area, COLOURS[0], "", points().chain(ends));
    chart.add(Style::Faint, COLOURS[0], "", points());
    let (suffix, when) = if is_updated { ("-posterior", ", after the update") } else { ("", "") };
    let caption = format!("{}: its distribution{when}.", at_moment(demand, time_min));
    let kind = demand.dimension.word();
    let time = time_min.map_or("whole-fire".into(), |minutes| format!("{minutes}-min"));
    plot(&format!("{kind}-distribution-{time}{suffix}"), &caption, chart)
}

/// After the update, if there is one.
pub(crate) fn densities(figures: &Figures, demand: &Demand, summary: &Summary) -> Vec<Plot> {
    let is_to_the_end = summary.required_time_min.zip(summary.duration_min).is_none();
    let drawn = figures.posterior.as_ref().unwrap_or(&figures.prior);
    let end_min = find(&drawn.histories, demand.column()).map(last_min);
    let of_time = |depth: &Density| {
        let is_final = is_to_the_end && end_min.is_none_or(|end| depth.time_min >= end - 0.01);
        density(depth, demand, (!is_final).then_some(depth.time_min), figures.posterior.is_some())
    };
    drawn.densities.iter().map(of_time).collect()
}

/// Timber that burns on gives a small share of its peak, and is what these plots are for.
fn glowing_until_min(heat: &Bands) -> f64 {
    const SHARE_OF_PEAK: f32 = 0.005;
    let peak = heat.p95.iter().copied().fold(0.0, f32::max);
    active_until_min(heat, |value| value > SHARE_OF_PEAK * peak)
}

/// One plot for the heat released inside the room, and one for that outside its openings.
pub(crate) fn timber_heat(heat: &[Bands]) -> Vec<Plot> {
    let inside = ["contents_inside_kw", "timber_inside_kw"].map(|column| find(heat, column));
    let end_min = inside.into_iter().flatten().map(glowing_until_min).reduce(f64::max);
    let at_place = |(place, words): (&str, &str)| {
        let mut history = TimeChart::new(end_min?, Axis::linear(HEAT_RELEASE.axis));
        for (fuel, colour) in [("contents", COLOURS[0]), ("timber", COLOURS[1])] {
            history.add_band(find(heat, &format!("{fuel}_{place}_kw"))?, colour, fuel, "");
        }
        let caption = format!(
            "Heat from the contents and from the timber {words}: the median and 90 % of the fires."
        );
        Some(plot(&format!("heat-{place}"), &caption, history.chart))
    };
    let places = [("inside", "inside the room"), ("outside", "outside the openings")];
    places.into_iter().filter_map(at_place).collect()
}

/// `curve_min` has the time at each whole percentile, from 0 to 100.
pub(crate) fn equivalence(time: &Equivalence, curve_min: &[f64]) -> Option<Plot> {
    // The very worst fire would squeeze all the others to the left.
    let end_min = 1.1 * curve_min.get(99)?.max(time.at_fractile);
    let mut chart = Chart::new(
        Axis::linear("Time equivalence (min)"),
        Axis::linear("Share of the fires (%)").to(100.0),
    );
    let points = curve_min.iter().copied().zip((0..).map(f64::from));
    chart.add(Style::Solid, COLOURS[0], "", points.filter(|(minutes, _)| *minutes <= end_min));
    let share = 100.0 * time.fractile;
    let label = format!("{} covers {}", rating(time), covered(time));
    let corner = [(0.0, share), (time.at_fractile, share), (time.at_fractile, 0.0)];
    chart.add(Style::Dashed, COLOURS[1], &label, corner);
    if let Some(bound) = time.bound.filter(|&bound| bound <= end_min) {
        chart.upright(GREY, &format!("bound, {} min", short(bound)), bound);
    }
    let caption = "The share of the fires that each fire rating covers.";
    Some(plot("time-equivalence", caption, chart))
}
