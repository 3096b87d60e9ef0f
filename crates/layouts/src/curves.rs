//! `fragility.parquet`, and its family.

use charfront_hazard::{Demand, Fragilities};
use charfront_structure::FragilityCurve;
use charfront_study::{CurveChoice, Study};
use charfront_tables::{Frame, Table};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::notes::findings;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Family {
    /// The member's epistemic variables, with their value for each curve.
    pub drawn: Vec<(String, Vec<f64>)>,
}

pub fn with_curves(frame: Frame, curves: &[FragilityCurve], demand: &Demand) -> Frame {
    let joined = |column: fn(&FragilityCurve) -> &Vec<f64>| {
        curves.iter().flat_map(column).copied().collect::<Vec<f64>>()
    };
    frame
        .with(demand.columns.of_curve, joined(|curve| &curve.demand))
        .with("probability", joined(|curve| &curve.probability))
        .with("standard_error", joined(|curve| &curve.standard_error))
}

/// The curves of a table, each with its value of `key`; or its one curve, if there is no key.
pub fn read_curves(
    table: &Table,
    key: Option<&str>,
    demand: &Demand,
) -> Result<Vec<(f64, FragilityCurve)>> {
    let column = demand.columns.of_curve;
    let rows = table.all(&[column, "probability", "standard_error", key.unwrap_or("")])?;
    let demands = rows.within(column, 0.0..=1e6)?;
    let probability = rows.within("probability", 0.0..=1.0)?;
    let zeros = || Ok(vec![0.0; rows.rows()]);
    let errors =
        if table.has("standard_error") { rows.numbers("standard_error") } else { zeros() }?;
    let keys = key.map_or_else(zeros, |key| rows.within(key, f64::MIN..=f64::MAX))?;
    let mut order: Vec<usize> = (0..rows.rows()).collect();
    order.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]).then(demands[a].total_cmp(&demands[b])));
    order.dedup_by(|a, b| {
        [&keys, &demands, &probability].iter().all(|column| column[*a] == column[*b])
    });
    if order.len() < 2 {
        return Err(table.refuse("it has fewer than two rows; add more").into());
    }
    let curve = |of_curve: &[usize]| {
        let pick = |values: &[f64]| of_curve.iter().map(|&row| values[row].max(0.0)).collect();
        let curve = FragilityCurve {
            demand: pick(&demands),
            probability: pick(&probability),
            standard_error: pick(&errors),
        };
        let Some(at) = Fragilities::first_fall(&curve) else {
            return Ok((keys[of_curve[0]], curve));
        };
        let problem = format!(
            "the probability falls, or has two values, at {at} {}; a fragility rises with the {}",
            demand.unit(),
            demand.words.plain
        );
        Err(table.refuse(problem).into())
    };
    order.chunk_by(|&a, &b| keys[a] == keys[b]).map(curve).collect()
}

/// The fragility that a study's estimates use, from its table and that of its family.
pub fn read(main: &Table, family: Option<&Table>, study: &Study) -> Result<Fragilities> {
    let (_, computed) = read_curves(main, None, study.demand())?.remove(0);
    let mut fit = None;
    if let Some(member) =
        study.member.as_ref().filter(|member| member.curve != CurveChoice::Computed)
    {
        let is_normal = member.curve == CurveChoice::Normal;
        fit = if is_normal { computed.normal_fit() } else { computed.lognormal_fit() };
        if fit.is_none() {
            let problem = "no curve fits this fragility, which does not rise through a half; use \
                           `fragility = \"computed\"`";
            return Err(member.origin.mistake(problem).into());
        }
    }
    let family =
        family.map(|table| read_curves(table, Some("draw"), study.demand())).transpose()?;
    let family = family.into_iter().flatten().map(|(_, curve)| curve).collect();
    Ok(Fragilities { computed, fit, family })
}

pub fn drawn(main: &Table) -> Result<Vec<(String, Vec<f64>)>> {
    Ok(findings::<Family>(main)?.drawn)
}
