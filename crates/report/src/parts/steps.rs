//! The tables of the hand check, with the code's check beside it.

use charfront_stats::root::interpolate;
use charfront_stats::text::{capitalised, digits, short};
use charfront_structure::CodeCheck;
use maud::{Markup, html};

use super::with_symbols;
use crate::basis::Results;
use crate::document::Document;
use crate::hand_check::Check;
use crate::plots::fires::{has_hot_gas, takes_flux};
use crate::summary::Demand;
use crate::words::at_moment;

/// The fire is listed at about this many times while it burns.
const LISTED_TIMES: f64 = 7.0;
/// It burns while it gives this share of its highest heat.
const BURNING_SHARE: f32 = 0.25;

/// Round times while the fire burns, its peak, and the time that is judged.
fn listed_times_min(check: &Check) -> Vec<f64> {
    let exposure = &check.exposure;
    let judged_min = check.result.time_min;
    let has_gas = has_hot_gas(&exposure.gas_temperature_c);
    let heat = if has_gas { &exposure.gas_temperature_c } else { &exposure.flux_kw_m2 };
    let times_min = exposure.time_s.iter().map(|at_s| at_s / 60.0);
    let rows: Vec<(f64, f32)> = times_min.zip(heat.iter().copied()).collect();
    let rows = &rows[..rows.partition_point(|(at_min, _)| *at_min <= judged_min)];
    let hottest = rows.iter().max_by(|one, other| one.1.total_cmp(&other.1));
    let Some(&(peak_min, peak)) = hottest else { return vec![judged_min] };
    let mut burning = rows.iter().filter(|(_, heat)| *heat >= BURNING_SHARE * peak);
    let from_min = burning.next().map_or(0.0, |(at_min, _)| *at_min);
    let to_min = burning.next_back().map_or(judged_min, |(at_min, _)| *at_min);
    let round_steps = [1.0, 2.0, 5.0, 10.0, 15.0, 20.0, 30.0, 60.0, 120.0, 240.0];
    let is_long_enough = |step: &f64| (to_min - from_min) / step <= LISTED_TIMES;
    let step = round_steps.into_iter().find(is_long_enough).unwrap_or(720.0);
    let first = (from_min / step).floor() as u32 + 1;
    let round = (first..).map(|count| step * f64::from(count));
    let mut times: Vec<f64> = round.take_while(|&at| at < to_min + step).collect();
    times.push((10.0 * peak_min).round() / 10.0);
    times.retain(|&at| at > 0.0 && at < judged_min);
    times.push(judged_min);
    times.sort_by(f64::total_cmp);
    times.dedup();
    times
}

pub(super) fn add_fire(document: &mut Document, check: &Check, results: Results) {
    let exposure = &check.exposure;
    let demand = check.judged;
    let needs = results.basis.needs.as_ref();
    let of_demand =
        |demand: &Demand| format!("{} ({})", demand.words.history, demand.printed_unit());
    let mut quantities = vec![("Gas temperature (°C)".to_owned(), &exposure.gas_temperature_c)];
    if needs.is_some_and(takes_flux) || !has_hot_gas(&exposure.gas_temperature_c) {
        quantities.push(("Heat flux (kW/m²)".into(), &exposure.flux_kw_m2));
    }
    if needs.is_some_and(|needs| needs.oxygen) {
        quantities.push(("Oxygen (%)".into(), &exposure.oxygen_pct));
    }
    if let Some(part) = demand.part {
        quantities.push((of_demand(part), &check.history.companion));
    }
    quantities.push((of_demand(demand), &check.history.demand));
    quantities.retain(|(_, values)| !values.is_empty());
    let times_min = listed_times_min(check);
    let row = |(name, values): (String, &Vec<f32>)| {
        let at = |at_min: &f64| {
            let value = interpolate(&exposure.time_s, values, 60.0 * at_min);
            short((10.0 * value).round() / 10.0)
        };
        [name].into_iter().chain(times_min.iter().map(at)).collect()
    };
    let times: Vec<String> = times_min.iter().copied().map(short).collect();
    let head: Vec<&str> =
        ["Time (min)"].into_iter().chain(times.iter().map(String::as_str)).collect();
    document.table("The fire of the hand check", &head, quantities.into_iter().map(row));
}

/// One step, with its value in the hand check and in the code's.
#[derive(Default)]
struct StepRow {
    label: String,
    symbol: String,
    formula: String,
    unit: &'static str,
    values: [Option<f64>; 2],
}

const MEAN: usize = 0;
const CODE: usize = 1;

fn of_hand_check(check: &Check, results: Results) -> Vec<StepRow> {
    let demand = check.judged;
    let mut rows = vec![StepRow {
        label: at_moment(demand, results.summary.required_time_min),
        symbol: demand.symbol.into(),
        unit: demand.printed_unit(),
        values: [Some(check.demand), None],
        ..StepRow::default()
    }];
    for (step, value) in &check.worked.steps {
        rows.push(StepRow {
            label: step.label.clone(),
            symbol: step.symbol.clone(),
            formula: step.formula.clone(),
            unit: step.unit,
            values: [Some(*value), None],
        });
    }
    rows
}

/// A step that both checks have gets one row, and any other keeps its place in its own check.
fn merge(rows: &mut Vec<StepRow>, code: &CodeCheck, mean_inputs: &[(String, f64)]) {
    let mut next = 0;
    for step in &code.steps {
        let is_same = |row: &StepRow| {
            row.symbol == step.symbol && row.formula == step.formula && !row.formula.is_empty()
        };
        if let Some(place) = rows.iter().skip(next).position(is_same) {
            next += place;
            rows[next].values[CODE] = Some(step.value);
        } else {
            let mean = mean_inputs.iter().find(|(name, _)| *name == step.symbol);
            let row = StepRow {
                label: step.label.clone(),
                symbol: step.symbol.clone(),
                formula: step.formula.clone(),
                unit: step.unit,
                values: [mean.map(|(_, value)| *value), Some(step.value)],
            };
            rows.insert(next, row);
        }
        next += 1;
    }
}

/// The values of the formulas' keys, but for those that have a row.
fn other_inputs(mean: &[(String, f64)], code: &[(String, f64)], rows: &[StepRow]) -> Markup {
    let value = |inputs: &[(String, f64)], name: &str| {
        inputs.iter().find(|(other, _)| other == name).map(|(_, value)| digits(*value, 4))
    };
    let of_code_alone = code.iter().filter(|(name, _)| value(mean, name).is_none());
    let inputs = mean.iter().chain(of_code_alone);
    let inputs: Vec<_> =
        inputs.filter(|(name, _)| rows.iter().all(|row| row.symbol != *name)).collect();
    html! {
        @if !inputs.is_empty() {
            p.caption {
                "In the formulas: "
                @for (i, (name, first)) in inputs.into_iter().enumerate() {
                    @let first = digits(*first, 4);
                    @if i > 0 { "; " }
                    code { (name) } " = " (first)
                    @if let Some(other) = value(code, name).filter(|other| *other != first) {
                        " (the code's is " (other) ")"
                    }
                }
                "."
            }
        }
    }
}

pub(super) fn add_member(
    document: &mut Document,
    check: Option<&Check>,
    code: Option<&CodeCheck>,
    results: Results,
) {
    let Some(demand) = results.summary.demand else { return };
    let mean_inputs = check.map_or(&[][..], |check| &check.inputs);
    let mut rows = check.map(|check| of_hand_check(check, results)).unwrap_or_default();
    if let Some(code) = code {
        merge(&mut rows, code, mean_inputs);
    }
    let inputs = other_inputs(mean_inputs, code.map_or(&[], |code| &code.inputs), &rows);
    let mean = check.map(|check| &check.result);
    // The code's demand is the bare char, also where the study's is the effective depth.
    let words = match demand.part {
        Some(_) => format!("{} {}", demand.dimension.word(), demand.symbol),
        None => demand.words.plain.to_owned(),
    };
    rows.push(StepRow {
        label: format!("{} at which the margin is 0", capitalised(&words)),
        unit: demand.printed_unit(),
        values: [
            mean.and_then(|mean| mean.critical_demand),
            code.and_then(|code| code.critical_demand),
        ],
        ..StepRow::default()
    });
    rows.push(StepRow {
        label: "Time to failure".into(),
        unit: "min",
        values: [
            mean.and_then(|mean| mean.failure_time_min),
            code.and_then(|code| code.result.failure_time_min),
        ],
        ..StepRow::default()
    });
    rows.retain(|row| row.values.iter().any(Option::is_some));
    let mut columns = Vec::new();
    columns.extend(check.map(|_| (MEAN, "Hand check")));
    columns.extend(code.map(|_| (CODE, "Code")));
    let cells = |row: &StepRow| {
        let equals = if row.formula.is_empty() { "" } else { " = " };
        let mut cells =
            vec![with_symbols(&row.label), html! { code { (row.symbol) (equals) (row.formula) } }];
        for (column, _) in &columns {
            let value = row.values[*column].map_or("–".into(), |value| digits(value, 4));
            cells.push(html! { span.number { (value) } });
        }
        cells.push(html! { (row.unit) });
        cells
    };
    let mut head = vec!["Step", "Formula"];
    head.extend(columns.iter().map(|(_, name)| name));
    head.push("Unit");
    let mut caption = "The member, step by step".to_owned();
    if check.is_some() && code.is_some() {
        caption += ". Beside the code's value of an input, the hand check has its mean";
    }
    document.marked_table(&caption, "steps", &head, rows.iter().map(cells).collect());
    document.add(inputs);
}
