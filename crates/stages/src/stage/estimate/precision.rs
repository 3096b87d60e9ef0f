//! Whether sampling error could overturn a verdict.

use charfront_report::summary::Judged;
use charfront_stats::text::short;
use charfront_stats::{percentile, sorted};
use serde::{Deserialize, Serialize};

/// The sampling errors that all draws share, each over the mean probability.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Precision {
    pub(crate) fires: f64,
    pub(crate) fragility: f64,
    pub(crate) scenarios: usize,
}

/// To two digits.
pub(super) fn rounded_up(count: f64) -> f64 {
    let unit = 10f64.powf((count.log10().floor() - 1.0).max(0.0));
    (count / unit).ceil() * unit
}

impl Precision {
    /// A warning if the judged value is within two standard errors of its limit.
    pub(crate) fn verdict_warning(&self, judged: &Judged, draws: &[f64]) -> Option<String> {
        let (ordered, share, count) =
            (sorted(draws), judged.percentile / 100.0, draws.len() as f64);
        let reach = (share * (1.0 - share) / count).sqrt();
        let of_draws =
            0.5 * (percentile(&ordered, share + reach) - percentile(&ordered, share - reach));
        // Near 1 the shared errors shrink with what is left to fail.
        let size = judged.value * (1.0 - judged.value)
            / (1.0 - judged.mean).max(1.0 - judged.value).max(1e-12);
        let (of_fires, of_curve, gap) =
            (self.fires * size, self.fragility * size, (judged.value - judged.limit).abs());
        let error = of_draws.hypot(of_fires).hypot(of_curve);
        if error == 0.0 || gap >= 2.0 * error {
            return None;
        }
        let needed = |now: f64, own: f64| {
            rounded_up(now * (4.0 * own / gap.max(1e-3 * error)).powi(2).max(1.0))
        };
        let remedy = match gap > 2.5 * of_curve {
            true => format!(
                "About {:.0} `samples` and {:.0} `epistemic` draws would settle it.",
                needed(self.scenarios as f64, of_fires),
                needed(count, of_draws)
            ),
            false => "It is too close for more `samples` to settle, so take it as a fail.".into(),
        };
        Some(format!(
            "The verdict lies within the sampling error: {} ± {} against a limit of {}. {remedy}",
            short(judged.value),
            short(error),
            short(judged.limit)
        ))
    }
}
