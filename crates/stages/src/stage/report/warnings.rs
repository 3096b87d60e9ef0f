//! The warnings that take more than one stage to see.

use charfront_fire::Gives;
use charfront_hazard::Surveyed;
use charfront_report::summary::{Summary, Verdict};
use charfront_stats::Warning;
use charfront_stats::text::{percent, short};
use charfront_structure::WeakLayer;
use charfront_study::{FireSource, Study, Tests, Update};

use crate::stage::flux::{FEW_FLUX_DRAWS, FLUX_OVER_GAS};
use crate::stage::risk::OF_DESIGNS;
use charfront_layouts::fluxes::NO_OXYGEN;

/// A study is one of cooling fires if over this share of them has cooled.
const COOLING_SHARE: f64 = 0.25;

/// How the study's fires lie outside what the tests were exposed to. `required_min` is none for the
/// whole fire.
fn extrapolation(tests: &Tests, fires: &Surveyed, required_min: Option<f64>) -> Option<String> {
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
        required_min.filter(|&minutes| minutes > 1.5 * longest_min).map(|required_min| {
            format!("they are judged at {required_min} min and the longest test took {longest_min}")
        }),
        (fires.cooled_share > COOLING_SHARE && !has_cooling).then(|| {
            format!(
                "{} of them have cooled by the time that is judged and no test did",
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

fn of_kind(kind: &str) -> impl Fn(String) -> Warning {
    move |text| Warning::new(kind, text)
}

pub(super) fn of_study(study: &Study, fires: &Surveyed) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if study.update.is_none() && study.charring().is_some_and(|charring| charring.is_as_published) {
        warnings.push(Warning::new(
            "published-parameters",
            "The published charring parameters run high, and char deeper than tests do; an \
             `[update]` corrects that.",
        ));
    }
    if study.update.is_some()
        && study
            .member
            .as_ref()
            .is_some_and(|member| member.calculation.weak_layer == Some(WeakLayer::Absent))
    {
        warnings.push(Warning::new(
            "no-layer-after-update",
            "The updated result is judged with `zero_strength_layer_mm = 0`. Only the published \
             model's fast charring made up for the weakened wood under the char; 7 mm can raise \
             the probability tenfold.",
        ));
    }
    if let Some((Update::Parameters(tests), _)) = &study.update {
        warnings.extend(
            extrapolation(tests, fires, study.required_time_min())
                .map(of_kind("update-extrapolates")),
        );
        warnings.extend(gas_after_furnace(study, tests).map(of_kind("gas-after-furnace")));
    }
    warnings.extend(fixed_layer(study, fires).map(of_kind("fixed-layer")));
    warnings
}

/// A law that was fitted to the furnace's measured flux chars too deep under the bare gas curve.
fn gas_after_furnace(study: &Study, tests: &Tests) -> Option<String> {
    let law = study.charring()?.law.as_ref()?;
    let is_gas_curve = |source: &FireSource| match source {
        FireSource::Design(design) => {
            design.model.is_standard && design.model.gives == Gives::GasTemperature
        }
        FireSource::Import(_) | FireSource::Cfast(_) => false,
    };
    let fire = study.fires.iter().find(|fire| is_gas_curve(&fire.source))?;
    (tests.has_furnace && !law.law.needs().flux_keys.is_empty()).then(|| {
        format!(
            "Fire `{}` is the standard gas curve, which with `[flux]` gives more heat than was \
             measured in furnaces, and the update has fitted the model to furnace tests. It \
             therefore chars about a quarter deeper than those tests did. For a standard fire \
             rating, use `model = \"furnace\"`.",
            fire.name
        )
    })
}

fn fixed_layer(study: &Study, fires: &Surveyed) -> Option<String> {
    let member = study.member.as_ref()?;
    let cooled =
        if study.judges_whole_fire() { fires.finally_cooled_share } else { fires.cooled_share };
    let is_fixed = member.calculation.weak_layer.is_some_and(|layer| layer != WeakLayer::Computed);
    (is_fixed && cooled > COOLING_SHARE).then(|| {
        format!(
            "{} of the fires have cooled by the time that is judged, and the member has a fixed \
             zero-strength layer. Heat goes on weakening the wood after the fire, so this is \
             unsafe, above all for columns. Use `zero_strength_layer_mm = \"computed\"` with \
             `model = \"conduction\"`.",
            percent(cooled)
        )
    })
}

/// One text for each cause that bears on this study.
pub(super) fn told(study: &Study, summary: &Summary, mut all: Vec<Warning>) -> Vec<Warning> {
    if let Some(needs) = study.hazard.as_ref().map(|hazard| hazard.material.needs()) {
        all.retain(|warning| {
            match warning.kind.strip_prefix(OF_DESIGNS).unwrap_or(&warning.kind) {
                NO_OXYGEN => needs.oxygen,
                FLUX_OVER_GAS => !needs.flux_keys.is_empty(),
                FEW_FLUX_DRAWS => needs.flux_keys.contains(&"convection_w_m2k"),
                _ => true,
            }
        });
    }
    all.extend(summary.burnout.as_ref().and_then(|burnout| burnout.warning()));
    Warning::one_of_each_kind(all)
}

/// `given` are the tables that took the place of the study's own, with their digests.
pub(super) fn of_result(summary: &Summary, given: &[(String, String)]) -> Vec<Warning> {
    let replaced = given.iter().map(|(table, _)| {
        let text = format!(
            "The `{table}` table was given from outside, in place of what the study would compute."
        );
        Warning::new(format!("given {table}"), text)
    });
    let skewed = summary
        .latest()
        .judged
        .as_ref()
        .filter(|judged| judged.verdict() == Verdict::Pass && judged.mean > judged.limit);
    let skewed = skewed.map(|judged| {
        format!(
            "The percentile passes, but the mean of {} is over the limit: a few epistemic draws \
             carry nearly all the probability.",
            short(judged.mean)
        )
    });
    replaced.chain(skewed.map(of_kind("mean-over-limit"))).collect()
}
