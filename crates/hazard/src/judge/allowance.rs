//! The allowance for the sampling error in a bound, and what it would take to narrow it.

use charfront_stats::text::short;
use charfront_stats::{Warning, mean, percentile};

use crate::Precision;

/// The most that a study may ask for.
pub const MOST_SCENARIOS: usize = 2_000_000;
pub const MOST_DRAWS: usize = 100_000;

/// The standard errors of a judged value.
#[derive(Debug, Clone, Copy)]
pub(super) struct Allowance {
    estimate: f64,
    of_draws: f64,
    of_fires: f64,
    of_curve: f64,
    /// How many equal fires would carry the estimate, if they are few.
    pub(super) carried_by: Option<f64>,
    pub(super) scenarios: usize,
    draws: usize,
}

/// To two digits.
fn rounded_up(count: f64) -> f64 {
    let unit = 10f64.powf((count.log10().floor() - 1.0).max(0.0));
    (count / unit).ceil() * unit
}

impl Allowance {
    /// Of the percentile `share` of the draws' sorted values.
    pub(super) fn new(estimate: f64, ordered: &[f64], share: f64, precision: &Precision) -> Self {
        let error_of_share = (share * (1.0 - share) / ordered.len() as f64).sqrt();
        let width = percentile(ordered, share + error_of_share)
            - percentile(ordered, share - error_of_share);
        // Near 1 the errors that all draws share shrink with what is left to fail.
        let left = (1.0 - mean(ordered)).max(1.0 - estimate).max(1e-12);
        let size = estimate * (1.0 - estimate) / left;
        Self {
            estimate,
            of_draws: 0.5 * width,
            of_fires: precision.fires * size,
            of_curve: precision.fragility * size,
            carried_by: precision.carried_by,
            scenarios: precision.scenarios,
            draws: ordered.len(),
        }
    }

    pub(super) fn standard_error(&self) -> f64 {
        self.of_draws.hypot(self.of_fires).hypot(self.of_curve)
    }

    /// Two standard errors. A result that a few fires carry is as uncertain as a small count, and
    /// takes an allowance within 3 % of the exact 97.5 % bound of a Poisson count.
    pub(super) fn width(&self) -> f64 {
        let of_count = |count: f64| self.estimate * (2.0 * count.sqrt() + 2.5) / count;
        (2.0 * self.standard_error()).max(self.carried_by.map_or(0.0, of_count))
    }

    /// Whether an estimate over the limit might lie under it in another sample.
    pub(super) fn reaches_down_to(&self, limit: f64) -> bool {
        let of_count = |count: f64| self.estimate * (-3.0 / count.sqrt()).exp();
        self.estimate - 2.0 * self.standard_error() < limit
            || self.carried_by.is_some_and(|count| of_count(count) < limit)
    }

    /// What would bring the allowance well under `room`, if a study may ask for that much.
    pub(super) fn remedy(&self, room: f64, has_rare_fires: bool) -> String {
        let room = room.abs().max(f64::MIN_POSITIVE);
        let times = |error: f64| (4.0 * error / room).powi(2).max(1.0);
        let of_few = self.carried_by.map_or(1.0, |count| 30.0 / count);
        let scenarios = rounded_up(self.scenarios as f64 * times(self.of_fires).max(of_few));
        let draws = rounded_up(self.draws as f64 * times(self.of_draws));
        let mut steps = Vec::new();
        if scenarios > rounded_up(self.scenarios as f64) {
            steps.push(format!("{scenarios:.0} `samples`"));
        }
        if draws > rounded_up(self.draws as f64) {
            steps.push(format!("{draws:.0} `epistemic` draws"));
        }
        let is_possible = scenarios <= MOST_SCENARIOS as f64 && draws <= MOST_DRAWS as f64;
        let shortcut = if self.carried_by.is_some() && !has_rare_fires { RARE_FIRES } else { "" };
        if is_possible && !steps.is_empty() && room > 2.5 * self.of_curve {
            format!("About {} would settle it.{shortcut}", steps.join(" and "))
        } else if shortcut.is_empty() {
            "Give the design more margin: it is too close to the limit for sampling to settle."
                .into()
        } else {
            rarer_fires_remedy(false).into()
        }
    }
}

const RARE_FIRES: &str = " Fewer fires are needed with `rare_fires = true` under `[sampling]`.";

/// What to do about fires rarer than the sample.
pub(super) fn rarer_fires_remedy(has_rare_fires: bool) -> &'static str {
    if has_rare_fires {
        "Take more `samples`, or give the design more margin."
    } else {
        "Set `rare_fires = true` under `[sampling]`, or take more `samples`."
    }
}

impl Precision {
    /// About a figure that is unreliable, and that no verdict says more of.
    pub fn warning(&self, has_rare_fires: bool) -> Option<Warning> {
        let text = if let Some(count) = self.carried_by {
            let needed =
                rounded_up(self.scenarios as f64 * 100.0 / count).min(MOST_SCENARIOS as f64);
            format!(
                "A few fires carry most of the failure probability: in effect {count:.0} of {}. It \
                 may be well off, and its sampling error too small. Take about {needed:.0} \
                 `samples`.{}",
                self.scenarios,
                if has_rare_fires { "" } else { RARE_FIRES }
            )
        } else if self.unseen > self.found.max(1e-12) {
            format!(
                "{} fires are too few: rarer ones than the worst of them could add {} per fire, to \
                 the {} found. {}",
                self.scenarios,
                short(self.unseen),
                short(self.found),
                rarer_fires_remedy(has_rare_fires)
            )
        } else {
            return None;
        };
        Some(Warning::new("sampling", text))
    }
}
