//! P(failure | demand), where the demand is a depth in mm or a temperature in °C.
//!
//! Each member has one critical demand, at which it fails, so the curve is the distribution function
//! of that. Members are sampled, each one's critical demand is found by bisection, and they are
//! counted. Weak members are sampled far more often than they occur, and weighted down to match
//! (importance sampling). So one sample serves every demand, and the tail is as precise as the
//! middle.

mod proposal;
mod tally;

use charfront_stats::{Stream, Warning, variance};

use crate::critical::{DemandGrid, EXACT_STEP, HIGHEST_DEMAND, check_falling, exact_critical};
use crate::curve::FragilityCurve;
use crate::explore::{Evaluate, Evaluated, SampleSize};
use crate::margin::{Margin, Refusal};
use crate::mixture::GaussianMixture;
use tally::Held;

const POINTS_PER_BATCH: usize = 2048;
/// The work that a curve may take, in rough nanoseconds.
const BUDGET: usize = 700_000_000;
/// The most curves in a family. Later draws reuse them in turn.
const MOST_CURVES: usize = 1024;
/// No grid has more than 2 to this power of steps.
const MOST_HALVINGS: u32 = 12;

#[derive(Debug, Clone)]
pub struct Fragility {
    /// Over all the member's uncertainty.
    pub curve: FragilityCurve,
    /// One curve for each draw of the epistemic variables; none if there are none.
    pub family: Vec<FragilityCurve>,
    /// The epistemic variables, with their value for each curve of the family.
    pub drawn: Vec<(String, Vec<f64>)>,
    pub warnings: Vec<Warning>,
}

impl Fragility {
    /// Refuses quickly what [`Self::compute`] would.
    pub fn check(margin: &Margin, root: Stream) -> Result<(), Refusal> {
        let random = &mut root.named("member").named("search").random();
        let grid = DemandGrid::covering(check_falling(margin, random)? + 1.0, 0.25);
        let size = SampleSize { dimension: margin.dimension(), count: 256 };
        Evaluated::drawn(size, 1.0, &|points| grid.critical_demands(margin, points), random)?;
        Ok(())
    }

    /// The curve of a member's margin, and its family for `draws` epistemic draws.
    pub fn compute(margin: &Margin, root: Stream, draws: usize) -> Result<Self, Refusal> {
        let stream = root.named("member");
        let random = &mut stream.named("search").random();
        // Twice the demand that fails a few hundred ordinary members leaves room for the strongest.
        let highest = (2.0 * check_falling(margin, random)?).clamp(1.0, HIGHEST_DEMAND);
        if margin.dimension() == 0 {
            let curve = step_curve(margin, &[])?;
            return Ok(Self { curve, family: Vec::new(), drawn: Vec::new(), warnings: Vec::new() });
        }

        let finest_step = highest / f64::from(1 << MOST_HALVINGS);
        let finest = DemandGrid { step: finest_step, halvings: MOST_HALVINGS };
        let critical: Evaluate = &|points| finest.critical_demands(margin, points);
        let size = SampleSize { dimension: margin.dimension(), count: 512 };
        let critical_sd = variance(&Evaluated::drawn(size, 1.0, critical, random)?.values).sqrt();
        let grid = DemandGrid::covering(highest, row_step(margin, finest_step, critical_sd));

        let mixture =
            GaussianMixture::new(&proposal::components(margin, finest, stream)?, POINTS_PER_BATCH);
        let batches =
            |number: usize| mixture.sample(&mut stream.named("sample").numbered(number).random());
        let most_batches = BUDGET / (3 * margin.cost() + mixture.cost()) / POINTS_PER_BATCH;
        let (curve, imprecise) = tally::precise_curve(margin, grid, &batches, most_batches)?;

        let mut sets: Vec<Held> = vec![Vec::new(); draws.min(MOST_CURVES)];
        let drawn = draw_epistemic(margin, stream.named("drawn"), &mut sets);
        let mut family = Vec::new();
        if drawn.len() == margin.dimension() {
            family = sets.iter().map(|held| step_curve(margin, held)).collect::<Result<_, _>>()?;
        } else if !drawn.is_empty() && !sets.is_empty() {
            family = tally::family(margin, grid, &batches, &sets)?;
        }
        let undefined =
            margin.undefined_warning().map(|text| Warning::new("undefined-margin", text));
        Ok(Self {
            curve,
            family,
            drawn,
            warnings: imprecise.into_iter().chain(undefined).collect(),
        })
    }
}

/// Adds a value of each epistemic variable to each of `sets`, and returns the values by name.
fn draw_epistemic(margin: &Margin, stream: Stream, sets: &mut [Held]) -> Vec<(String, Vec<f64>)> {
    let mut drawn = Vec::new();
    for (place, (name, input)) in margin.variables().enumerate() {
        if !input.is_epistemic() {
            continue;
        }
        let values: Vec<f64> =
            (0..sets.len()).map(|draw| input.draw(stream.named(name), draw)).collect();
        for (held, &value) in sets.iter_mut().zip(&values) {
            held.push((place, value));
        }
        drawn.push((name.to_owned(), values));
    }
    drawn
}

/// The step between a curve's rows: about a tenth of the critical demand's sd. It is a power of
/// two, so that whole millimetres are rows, and so are the hundreds of degrees at which steel's
/// strength has its kinks.
fn row_step(margin: &Margin, finest_step: f64, critical_sd: f64) -> f64 {
    let widest = margin.demand().map_or(1.0, |demand| demand.widest_row);
    let wanted = (critical_sd / 10.0).min(widest).max(finest_step);
    wanted.log2().floor().exp2()
}

/// The exact curve of a member with nothing left to vary: 0 up to its critical demand, and then 1.
fn step_curve(margin: &Margin, held: &[(usize, f64)]) -> Result<FragilityCurve, Refusal> {
    let rows: &[(f64, f64)] = match exact_critical(margin, held)? {
        None => &[(0.0, 0.0), (HIGHEST_DEMAND, 0.0)],
        Some(0.0) => &[(0.0, 1.0), (1.0, 1.0)],
        Some(EXACT_STEP) => &[(0.0, 0.0), (EXACT_STEP, 1.0)],
        Some(critical) => &[
            (0.0, 0.0),
            (critical - EXACT_STEP, 0.0),
            (critical, 1.0),
            (1.25 * critical + 1.0, 1.0),
        ],
    };
    let (demand, probability) = rows.iter().copied().unzip();
    Ok(FragilityCurve { demand, probability, standard_error: vec![0.0; rows.len()] })
}
