//! `[occurrence]` and `[intervention]`.

pub(crate) mod keys;
mod situations;

use charfront_fire::Detector;
use charfront_keys::{Item, Keys, Located};
use charfront_risk::{Brigade, Device, Horizon, Intervention, Occurrence, Period, Trigger};
use charfront_stats::normal;

use crate::{Mistake, Origin, Timing};
use keys::{BrigadeKeys, DeviceKeys, HorizonChoice, InterventionKeys, OccurrenceKeys, PeriodKeys};
pub(crate) use situations::situations;

const MOST_PERIODS: usize = 12;
const MOST_TIMES: usize = 12;

pub(crate) fn occurrence(section: &Item) -> Result<Occurrence, Mistake> {
    let keys = OccurrenceKeys::read(section, &[]);
    let target = match (keys.target_probability, keys.target_index) {
        (Some(probability), None) => probability.value,
        (None, Some(index)) => normal::cdf(-index),
        (Some(probability), Some(_)) => {
            let message = "`target_probability` and `target_index` exclude each other; remove one";
            return Err(probability.mistake(message));
        }
        (None, None) => {
            let message = "`target_probability` is missing; give it, or a `target_index`";
            return Err(section.mistake(message));
        }
    };
    Ok(Occurrence {
        factors: vec![
            ("ignitions_per_m2_year", keys.ignitions_per_m2_year),
            ("floor_area_m2", keys.floor_area_m2),
            ("severe_share", keys.severe_share),
        ],
        lifetime_years: keys.lifetime_years,
        target,
        horizon: match keys.horizon {
            HorizonChoice::WholeFire => Horizon::WholeFire,
            HorizonChoice::RequiredTime => Horizon::RequiredTime,
        },
    })
}

fn device(keys: &Located<DeviceKeys>) -> Result<Device, Mistake> {
    let of_heat = [
        ("activation_c", &keys.activation_c),
        ("rti_m05s05", &keys.rti_m05s05),
        ("ceiling_height_m", &keys.ceiling_height_m),
        ("distance_m", &keys.distance_m),
    ];
    let response = if let Some(time_min) = keys.time_min {
        if let Some((name, Some(given))) = of_heat.iter().find(|key| key.1.is_some()) {
            let message = format!("`{name}` and `time_min` exclude each other; remove one");
            return Err(given.mistake(message));
        }
        Trigger::After { time_min }
    } else {
        let [activation_c, rti_m05s05, ceiling_height_m, distance_m] =
            of_heat.map(|(name, key)| {
                key.as_deref().copied().ok_or_else(|| {
                    keys.mistake(format!(
                    "`{name}` is missing; give it, or else only the `time_min` at which the device \
                     responds"
                ))
                })
            });
        Trigger::Heat(Detector {
            activation_c: activation_c?,
            rti_m05s05: rti_m05s05?,
            ceiling_height_m: ceiling_height_m?,
            distance_m: distance_m?,
        })
    };
    Ok(Device { response, reliability: keys.reliability })
}

fn brigade(keys: &Located<BrigadeKeys>) -> Result<Brigade, Mistake> {
    if keys.success_probability.is_none() && keys.capacity_mw.is_none() {
        return Err(keys.mistake(
            "`capacity_mw` is missing; give the largest fire that the brigade can put out, or its \
             `success_probability`",
        ));
    }
    Ok(Brigade {
        response_time_min: keys.response_time_min.clone(),
        setup_time_min: keys.setup_time_min.clone(),
        capacity_mw: keys.capacity_mw.clone(),
        success_probability: keys.success_probability.unwrap_or(1.0),
    })
}

/// `results` is the number of results that every period must give, if any gives them.
fn period(keys: &Located<PeriodKeys>, results: Option<usize>) -> Result<Period, Mistake> {
    let of_tree = [
        ("people_time_min", keys.people_time_min.is_some()),
        ("people_probability", keys.people_probability.is_some()),
        ("suppression_probability", keys.suppression_probability.is_some()),
    ];
    let given = keys.failure_probabilities.as_ref();
    if let Some((given, (name, _))) = given.zip(of_tree.iter().find(|key| key.1)) {
        let message =
            format!("`{name}` and `failure_probabilities` exclude each other; remove one");
        return Err(given.mistake(message));
    }
    if keys.people_probability.is_some() && keys.people_time_min.is_none() {
        return Err(keys.mistake("`people_time_min` is missing; say when people raise the alarm"));
    }
    let origin = given.map_or(&keys.origin, |given| &given.origin);
    let given = given.map(|given| given.value.clone()).unwrap_or_default();
    if let Some(count) = results.filter(|&count| given.len() != count || !given.is_sorted()) {
        return Err(origin.mistake(format!(
            "give every period {count} `failure_probabilities` that never fall: one for each of \
             `times_min`, then one for the whole fire"
        )));
    }
    let people_probability = keys.people_probability.unwrap_or(1.0);
    Ok(Period {
        name: keys.name.clone(),
        weight: keys.weight.value,
        people: keys.people_time_min.clone().map(|time| (time, people_probability)),
        suppression_probability: keys.suppression_probability.unwrap_or(0.0),
        given,
    })
}

fn periods(
    section: &Item,
    tables: &[Located<PeriodKeys>],
    results: Option<usize>,
) -> Result<Vec<Period>, Mistake> {
    section.distinct_names("period")?;
    if let Some(table) = tables.get(MOST_PERIODS) {
        let count = tables.len();
        return Err(
            table.mistake(format!("there are {count} periods, and the limit is {MOST_PERIODS}"))
        );
    }
    if tables.is_empty() {
        return Ok(vec![Period {
            name: "all hours".into(),
            weight: 1.0,
            people: None,
            suppression_probability: 0.0,
            given: vec![],
        }]);
    }
    let each = tables.iter().zip(super::weights(section.list("period"), "periods")?);
    each.map(|(keys, weight)| Ok(Period { weight, ..period(keys, results)? })).collect()
}

fn times_min(
    top: &Item,
    listed: &Located<Vec<f64>>,
    timing: Option<&Timing>,
    required: Option<f64>,
    is_given: bool,
) -> Result<Vec<f64>, Mistake> {
    let mut times = listed.value.clone();
    if times.len() > MOST_TIMES || times.windows(2).any(|pair| pair[0] >= pair[1]) {
        return Err(listed.mistake(format!("list up to {MOST_TIMES} times, in rising order")));
    }
    let horizon = top.get("occurrence").map(|section| OccurrenceKeys::read(section, &[]).horizon);
    let judges_required = horizon != Some(HorizonChoice::WholeFire);
    if let Some(timing) = timing.filter(|_| !is_given) {
        if !listed.is_default && times.iter().any(|&time| time > timing.duration_min) {
            return Err(listed.mistake(format!(
                "a time is past `duration_min` ({}); lengthen the duration",
                timing.duration_min
            )));
        }
        times.retain(|&time| time <= timing.duration_min && Some(time) != required);
        times.extend(required);
        times.sort_by(f64::total_cmp);
    } else if is_given
        && judges_required
        && required.is_none_or(|required| !times.contains(&required))
    {
        return Err(listed.mistake(
            "the result by the required time is judged, so make `required_time_min` one of \
             `times_min`",
        ));
    }
    Ok(times)
}

pub(crate) fn intervention(
    top: &Item,
    timing: Option<&Timing>,
    required_min: Option<f64>,
) -> Result<Option<(Intervention, Origin)>, Mistake> {
    let Some(section) = top.get("intervention") else { return Ok(None) };
    let keys = InterventionKeys::read(section, &[]);
    let is_given = keys.period.iter().any(|period| period.failure_probabilities.is_some());
    let times = times_min(top, &keys.times_min, timing, required_min, is_given)?;
    let periods = periods(section, &keys.period, is_given.then_some(times.len() + 1))?;
    let brigade_origin = keys.brigade.as_ref().map(|brigade| &brigade.origin);
    let any_device = keys.detector.as_ref().or(keys.sprinklers.as_ref());
    if is_given && let Some(unused) = any_device.map(|device| &device.origin).or(brigade_origin) {
        return Err(unused.mistake(
            "the periods give their own `failure_probabilities`, so this would do nothing; remove \
             it, or them",
        ));
    }
    let raises_alarm =
        keys.detector.is_some() || periods.iter().any(|period| period.people.is_some());
    if raises_alarm != keys.brigade.is_some() {
        return Err(brigade_origin.unwrap_or(section.origin()).mistake(
            "a brigade and an alarm only work together; give `[intervention.brigade]` with a \
             detector or a period's `people_time_min`",
        ));
    }
    let measures = (
        keys.detector.as_ref().map(device).transpose()?,
        keys.sprinklers.as_ref().map(device).transpose()?,
        keys.brigade.as_ref().map(brigade).transpose()?,
    );
    Ok(Some((Intervention::new(measures, periods, times), section.origin().clone())))
}
