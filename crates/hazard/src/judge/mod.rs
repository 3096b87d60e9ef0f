//! The one judge of a member, of burnout and of a rating.
//!
//! The *estimate* is what was computed. The *bound* is the same with all that is not shown counted
//! as failure. A pass needs the bound within the limit, a failure needs the estimate over it, and
//! all else is inconclusive.

mod allowance;
mod conditions;

use charfront_fire::TestedRange;
use charfront_stats::{Warning, mean, percentile, sorted};

use crate::{Cause, Doubt, Judged, Precision, Quantity, Unshown};
use allowance::Allowance;
pub use allowance::{MOST_DRAWS, MOST_SCENARIOS};
use conditions::{Gap, GapPart};

/// In a severe draw, the fires beyond the sample count at most this many times their mean.
const WIDEST_BAND: f64 = 5.0;
/// What was found says nothing of the rarer fires if it is under this share of what they add.
const NEXT_TO_NOTHING: f64 = 0.1;
/// Harm that was not followed may add this share before the estimate is called a lower bound.
const NEGLIGIBLE: f64 = 0.05;

/// The result of one epistemic draw.
#[derive(Debug, Clone, Copy, Default)]
pub struct DrawResult {
    /// Per fire.
    pub probability: f64,
    pub unshown: Unshown,
    /// The rival fire model that the draw believes in; 0 without any.
    pub rival: usize,
    /// The fires that are expected in a lifetime, if that is what is judged.
    pub fires: Option<f64>,
}

impl DrawResult {
    /// The judged probability, with `added` to that per fire. Fires are a Poisson process.
    fn judged(&self, added: f64) -> f64 {
        let per_fire = (self.probability + added).min(1.0);
        self.fires.map_or(per_fire, |fires| -(-fires * per_fire).exp_m1())
    }
}

/// How much of a fire a figure speaks of.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Reach {
    /// No fire is followed, as for limit states.
    NoFire,
    /// Up to a time before the study's end.
    ByTime(f64),
    /// Up to a time that is the study's end, where a room that still burns earns no pass.
    ByStudyEnd(f64),
    WholeFire,
}

impl Reach {
    pub fn time_min(self) -> Option<f64> {
        match self {
            Self::ByTime(time_min) | Self::ByStudyEnd(time_min) => Some(time_min),
            Self::NoFire | Self::WholeFire => None,
        }
    }

    fn feels(self, cause: Cause) -> bool {
        match (self, cause) {
            (Self::NoFire, _) => false,
            (Self::WholeFire, _) | (Self::ByStudyEnd(_), Cause::RoomNotBurntOut) => true,
            (_, Cause::WoodNotSolved) => true,
            (_, Cause::Beyond(range)) => range != TestedRange::Burnout,
            (_, Cause::FireNotOver | Cause::RoomNotBurntOut | Cause::HarmGrowing) => false,
        }
    }
}

/// What a study says about all its verdicts, and what their remedies depend on.
#[derive(Debug, Clone, Default)]
pub struct Terms {
    /// Over the epistemic draws.
    pub percentile: f64,
    /// The ranges whose results are taken as they are, each with the reason.
    pub accepted: Vec<(TestedRange, String)>,
    /// Whether a `duration_min` ends the fires.
    pub has_duration: bool,
    pub has_rare_fires: bool,
    /// Whether heat is solved in wood.
    pub solves_wood: bool,
    /// While there is one, nothing is shown of the member.
    pub mismatch: Option<Mismatch>,
}

/// A member that is a surface of the room, and is described otherwise there.
#[derive(Debug, Clone)]
pub struct Mismatch {
    pub text: String,
    pub remedy: String,
}

/// What is judged, and against what.
#[derive(Debug, Clone)]
pub struct Criterion {
    pub quantity: Quantity,
    pub reach: Reach,
    pub limit: f64,
    pub terms: Terms,
}

/// The two values of a figure.
struct EstimateAndBound {
    estimate: f64,
    /// With what is not shown, and the fires beyond the sample.
    upper: f64,
    allowance: Allowance,
}

impl EstimateAndBound {
    fn bound(&self) -> f64 {
        (self.upper + self.allowance.width()).min(1.0)
    }
}

impl Terms {
    /// What counts as failure in the bound of a figure with this reach.
    pub fn causes(&self, reach: Reach) -> Vec<Cause> {
        let is_accepted =
            |cause| self.accepted.iter().any(|(range, _)| Cause::Beyond(*range) == cause);
        Cause::ALL.into_iter().filter(|&cause| reach.feels(cause) && !is_accepted(cause)).collect()
    }
}

/// What the fires beyond the sample add in each draw. A severe draw has more of them. Where they
/// far outweigh what was found, the sample cannot show how many more, so the widest band is
/// taken. Test: `fires_beyond_the_sample_count_as_in_a_severe_draw`.
fn unseen_in<'a>(
    draws: &[DrawResult],
    precision: &'a Precision,
) -> impl Fn(&DrawResult) -> f64 + 'a {
    let draws_differ = draws.iter().any(|draw| draw.probability != draws[0].probability);
    move |draw| {
        let Precision { found, unseen, .. } = *precision.of_rival(draw.rival);
        if draws_differ && found < NEXT_TO_NOTHING * unseen {
            return unseen * WIDEST_BAND;
        }
        let times_the_mean = if found > 0.0 { draw.probability / found } else { 1.0 };
        unseen * times_the_mean.clamp(1.0, WIDEST_BAND)
    }
}

impl Criterion {
    fn mismatch(&self) -> Option<&Mismatch> {
        self.terms.mismatch.as_ref().filter(|_| self.quantity != Quantity::NoBurnoutProbability)
    }

    fn at_percentile(&self, draws: &[DrawResult], added: impl Fn(&DrawResult) -> f64) -> f64 {
        let values: Vec<f64> = draws.iter().map(|draw| draw.judged(added(draw))).collect();
        percentile(&sorted(&values), self.terms.percentile / 100.0)
    }

    fn estimate_and_bound(&self, draws: &[DrawResult], precision: &Precision) -> EstimateAndBound {
        let causes = self.terms.causes(self.reach);
        let unseen = unseen_in(draws, precision);
        let with_all = |draw: &DrawResult| {
            (draw.judged(draw.unshown.of_any(&causes) + unseen(draw)), draw.rival)
        };
        let mut upper: Vec<(f64, usize)> = draws.iter().map(with_all).collect();
        upper.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let share = self.terms.percentile / 100.0;
        let (_, rival) = upper[(share * (upper.len() - 1) as f64).ceil() as usize];
        let upper: Vec<f64> = upper.into_iter().map(|(value, _)| value).collect();
        let estimate = self.at_percentile(draws, |_| 0.0);
        EstimateAndBound {
            estimate,
            upper: if self.mismatch().is_some() { 1.0 } else { percentile(&upper, share) },
            allowance: Allowance::new(estimate, &upper, share, precision.of_rival(rival)),
        }
    }

    /// The bound alone.
    pub fn bound(&self, draws: &[DrawResult], precision: &Precision) -> f64 {
        self.estimate_and_bound(draws, precision).bound()
    }

    /// Everything that lies between the estimate and the bound.
    fn parts(
        &self,
        draws: &[DrawResult],
        precision: &Precision,
        figure: &EstimateAndBound,
    ) -> Vec<GapPart> {
        let counted = self.terms.causes(self.reach);
        let part = |gap: Gap, per_fire: &dyn Fn(&DrawResult) -> f64, is_counted: bool| {
            let share = draws.iter().map(per_fire).sum::<f64>() / draws.len() as f64;
            let is_idle = share == 0.0 || !is_counted;
            let adds =
                if is_idle { 0.0 } else { self.at_percentile(draws, per_fire) - figure.estimate };
            GapPart { gap, share, adds, is_counted }
        };
        let mut parts = Vec::new();
        for cause in Cause::ALL.into_iter().filter(|&cause| self.reach.feels(cause)) {
            let of_draw = |draw: &DrawResult| f64::from(draw.unshown[cause]);
            parts.push(part(Gap::Unshown(cause), &of_draw, counted.contains(&cause)));
        }
        if self.mismatch().is_some() {
            parts.push(part(Gap::Mismatch, &|_| 1.0, true));
        }
        parts.push(part(Gap::RarerFires, &unseen_in(draws, precision), true));
        let adds = figure.allowance.width();
        parts.push(GapPart { gap: Gap::SamplingError, share: adds, adds, is_counted: true });
        parts
    }

    /// The verdict, with a warning that gives the figures behind any doubt.
    /// Test: `a_pass_has_to_be_earned`.
    pub fn judge(&self, draws: &[DrawResult], precision: &Precision) -> (Judged, Option<Warning>) {
        let figure = self.estimate_and_bound(draws, precision);
        let EstimateAndBound { estimate, allowance, .. } = &figure;
        let bound = figure.bound();
        let is_inconclusive = *estimate <= self.limit && bound > self.limit;
        let parts = self.parts(draws, precision, &figure);
        let blocking = if is_inconclusive {
            conditions::blocking(&parts, bound - self.limit)
        } else {
            Vec::new()
        };
        let not_followed: f64 =
            parts.iter().filter(|part| part.gap.is_harm()).map(|part| part.adds).sum();
        let doubt = blocking.first().map(|gap| gap.doubt(allowance));
        let is_cut_short =
            matches!(doubt, Some(Doubt::LowerBound | Doubt::NotBurntOut | Doubt::ThinWood));
        let values: Vec<f64> = draws.iter().map(|draw| draw.judged(0.0)).collect();
        let judged = Judged {
            quantity: self.quantity,
            time_min: self.reach.time_min(),
            mean: mean(&values),
            percentile: self.terms.percentile,
            value: *estimate,
            limit: self.limit,
            is_lower_bound: is_cut_short || not_followed > NEGLIGIBLE * estimate.max(self.limit),
            is_inconclusive,
            doubt,
            bound: Some(bound),
            conditions: conditions::stated(self, *estimate, &parts, &blocking, allowance),
        };
        let warning = conditions::warning(&judged, allowance)
            .or_else(|| conditions::harm_after_the_end(&judged, self.reach, draws));
        (judged, warning)
    }
}
