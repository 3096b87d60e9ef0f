//! The warnings that take more than one stage to see.

use charfront_report::summary::{Summary, Verdict};
use charfront_stats::text::{percent, short};
use charfront_study::{Study, Tests, Update};

use crate::stage::char;

/// How the study's fires lie outside what the tests were exposed to.
fn extrapolation(tests: &Tests, fires: &char::Findings, required_min: f64) -> Option<String> {
    let (mut peaks, mut longest_min, mut has_cooling) = ((f64::MAX, 0.0f64), 0.0f64, false);
    for test in &tests.tests {
        let (exposure, at_s) = (&tests.exposures[test.exposure], 60.0 * test.time_min);
        let peak = exposure.peak_flux_kw_m2(at_s);
        (peaks, longest_min) =
            ((peaks.0.min(peak), peaks.1.max(peak)), longest_min.max(test.time_min));
        has_cooling |= exposure.has_cooled(at_s, peak);
    }
    let (usual, high) = fires.peak_flux_kw_m2;
    let ways = [
        (high > 1.5 * peaks.1)
            .then(|| format!("they reach {} kW/m2 and the tests {}", short(high), short(peaks.1))),
        (usual < 0.5 * peaks.0 && high > 0.0).then(|| {
            format!(
                "half of them stay under {} kW/m2 and every test reached {}",
                short(usual),
                short(peaks.0)
            )
        }),
        (required_min > 1.5 * longest_min).then(|| {
            format!("they are judged at {required_min} min and the longest test took {longest_min}")
        }),
        (fires.cooled_share > 0.25 && !has_cooling).then(|| {
            format!(
                "{} of them have cooled by the required time and no test did",
                percent(fires.cooled_share)
            )
        }),
    ];
    let ways: Vec<String> = ways.into_iter().flatten().collect();
    (!ways.is_empty()).then(|| {
        format!(
            "The study's fires lie far outside the tests' exposures, so the update is an \
             extrapolation: {}.",
            ways.join("; ")
        )
    })
}

pub(super) fn of_study(study: &Study, fires: &char::Findings) -> Vec<String> {
    let mut warnings = Vec::new();
    if study.update.is_none()
        && study.charring.as_ref().is_some_and(|charring| charring.is_as_published)
    {
        warnings.push(
            "The published charring parameters run high, about 1.5 times the depths measured in \
             tests; an `[update]` corrects that."
                .into(),
        );
    }
    if study.update.is_some()
        && study
            .member
            .as_ref()
            .is_some_and(|member| member.lacks_zero_strength_layer == Some(true))
    {
        warnings.push(
            "The updated result is judged with `zero_strength_layer_mm = 0`. Only the published \
             model's fast charring made up for the weakened wood under the char; 7 mm can raise \
             the probability tenfold."
                .into(),
        );
    }
    if let (Some((Update::Parameters(tests), _)), Some(required_min)) =
        (&study.update, study.required_min)
    {
        warnings.extend(extrapolation(tests, fires, required_min));
    }
    warnings
}

/// `given` are the tables that took the place of the study's own, with their digests.
pub(super) fn of_result(summary: &Summary, given: &[(String, String)]) -> Vec<String> {
    let replaced = given.iter().map(|(table, _)| {
        format!(
            "The `{table}` table was given from outside, in place of what the study would compute."
        )
    });
    let skewed = summary
        .latest()
        .judged
        .filter(|own| own.verdict() == Verdict::Pass && own.mean > own.limit);
    let skewed = skewed.map(|judged| {
        format!(
            "The percentile passes, but the mean of {} is over the limit: a few epistemic draws \
             carry nearly all the probability.",
            short(judged.mean)
        )
    });
    replaced.chain(skewed).collect()
}
