//! The critical demand: the depth, or the temperature, at which one sampled member fails.
//!
//! A margin of exactly 0 has failed, since that is all that a burnt-through member without a
//! load has.

use charfront_stats::Random;
use charfront_stats::text::short;

use crate::margin::{InputColumns, Margin, Refusal, ScorePoints};

/// No member outlasts this demand, be it in mm or in °C.
pub(crate) const HIGHEST_DEMAND: f64 = 2048.0;

/// Demands of 0, `step` and so on, up to 2^`halvings` steps.
#[derive(Debug, Clone, Copy)]
pub(crate) struct DemandGrid {
    pub(crate) step: f64,
    pub(crate) halvings: u32,
}

impl DemandGrid {
    pub(crate) fn covering(demand: f64, step: f64) -> Self {
        Self { step, halvings: (demand / step).log2().ceil().max(1.0) as u32 }
    }

    pub(crate) fn steps(&self) -> usize {
        1 << self.halvings
    }

    /// For each point, the first node at which it has failed, by bisection. For one that never
    /// does, the number of steps, which is past the last node.
    pub(crate) fn failing_nodes(
        &self,
        margin: &Margin,
        points: &ScorePoints,
        columns: &mut InputColumns,
    ) -> Result<Vec<f64>, Refusal> {
        // The number of nodes that each point is known to survive.
        let mut survived = vec![0.0; points.count];
        let [mut demands, mut values, mut at_failure] = [0; 3].map(|_| vec![0.0; points.count]);
        for halving in (0..self.halvings).rev() {
            let stride = f64::from(1 << halving);
            demands
                .iter_mut()
                .zip(&survived)
                .for_each(|(d, n)| *d = (n + stride - 1.0) * self.step);
            margin.evaluate(columns, &demands, &mut values);
            for ((survived, at_failure), &value) in
                survived.iter_mut().zip(&mut at_failure).zip(&values)
            {
                *survived += if value > 0.0 { stride } else { 0.0 };
                *at_failure = if value > 0.0 { *at_failure } else { value };
            }
        }
        // A NaN beyond failure is harmless; one that comes first is not.
        if at_failure.iter().any(|value| value.is_nan()) {
            demands.iter_mut().zip(&survived).for_each(|(d, n)| *d = n * self.step);
            margin.evaluate(columns, &demands, &mut values);
            for i in (0..points.count).filter(|&i| at_failure[i].is_nan()) {
                margin.excuse_undefined(points.get(i), columns, i)?;
            }
        }
        Ok(survived)
    }

    /// The critical demand at each point, rounded up to a node.
    pub(crate) fn critical_demands(
        &self,
        margin: &Margin,
        points: &ScorePoints,
    ) -> Result<Vec<f64>, Refusal> {
        let nodes = self.failing_nodes(margin, points, &mut margin.columns(points))?;
        Ok(nodes.into_iter().map(|node| node * self.step).collect())
    }
}

/// Refuses a margin that, for any of some sampled members, grows with the demand while it is
/// positive, or turns positive again. Returns a demand that all of them have failed by, or
/// [`HIGHEST_DEMAND`].
pub(crate) fn check_falling(margin: &Margin, random: &mut Random) -> Result<f64, Refusal> {
    let mut points = ScorePoints::new(margin.dimension());
    (0..256).for_each(|_| points.push_normal(1.0, random));
    let mut columns = margin.columns(&points);
    let (mut before, mut values) = (vec![f64::INFINITY; points.count], vec![0.0; points.count]);
    let (mut demand, mut last_demand, mut fails_all) = (0.0, 0.0, HIGHEST_DEMAND);
    while demand < HIGHEST_DEMAND {
        margin.evaluate(&mut columns, &vec![demand; points.count], &mut values);
        for (i, (&value, before)) in values.iter().zip(&mut before).enumerate() {
            if value.is_nan() && *before > 0.0 {
                // The bisection decides whether the member has failed between the two demands.
                *before = f64::NAN;
            } else if value > 0.0 && value > *before * (1.0 + 1e-9) {
                let change = format!(
                    "from {} at {} = {} to {} at {}",
                    short(*before),
                    margin.demand().map_or("", |demand| demand.symbol),
                    short(last_demand),
                    short(value),
                    margin.describe(&columns, i)
                );
                return Err(rising(margin, &change));
            } else if before.is_nan() && value > 0.0 {
                margin.evaluate(
                    &mut columns,
                    &vec![last_demand; points.count],
                    &mut vec![0.0; points.count],
                );
                margin.excuse_undefined(points.get(i), &columns, i)?;
            } else if !value.is_nan() {
                *before = value;
            }
        }
        if !values.iter().any(|&value| value > 0.0) {
            fails_all = fails_all.min(demand);
        }
        (last_demand, demand) = (demand, demand + (0.02 * demand).max(0.5));
    }
    Ok(fails_all)
}

fn rising(margin: &Margin, change: &str) -> Refusal {
    let (demand, remedy) = match margin.demand() {
        Some(demand) => (demand.words.plain, demand.words.if_margin_rises),
        None => ("demand", "write it as a resistance less an action"),
    };
    Refusal(format!(
        "the margin rises with the {demand}, {change}. The method needs a margin that only falls; \
         {remedy}"
    ))
}

/// The step of [`exact_critical`].
pub(crate) const EXACT_STEP: f64 = HIGHEST_DEMAND / (1 << 30) as f64;

/// Where a member fails, if it does, with the `held` variables at those values and the others at
/// their medians.
pub(crate) fn exact_critical(
    margin: &Margin,
    held: &[(usize, f64)],
) -> Result<Option<f64>, Refusal> {
    let grid = DemandGrid { step: EXACT_STEP, halvings: 30 };
    let origin = ScorePoints::origin(margin.dimension());
    let mut columns = margin.columns(&origin);
    held.iter().for_each(|&(i, value)| margin.hold(&mut columns, i, value));
    let node = grid.failing_nodes(margin, &origin, &mut columns)?[0];
    Ok((node as usize + 1 < grid.steps()).then_some(node * grid.step))
}
