//! The times of a study.

use charfront_catalogue::{EACH_MATERIAL, sections};
use charfront_fire::{LONGEST_FIRE_S, Times, time_grid};
use charfront_keys::Item;
use charfront_material::Completion;
use charfront_stats::Warning;

use crate::Mistake;
use crate::keys::Required;
use crate::sections::basics::Basics;
use crate::syntax::check::Checker;

/// Of those that are taken by default.
const LONGEST_STEP_S: f64 = 30.0;
const MOST_STEPS: f64 = 100_000.0;
const MOST_REPORT_TIMES: f64 = 500.0;
/// With fewer steps up to the required time, the depth can be off by over 1 %.
const FEWEST_STEPS: f64 = 20.0;
/// About how long a fire is that is followed to its end, with the cooling of its room.
const USUAL_FIRE_S: f64 = 4.0 * 3600.0;

/// What the members of a storey take from it, so that they meet the same fires.
#[derive(Debug, Clone, Copy)]
pub(crate) struct StoreyTimes {
    is_open_ended: bool,
    step_s: Option<f64>,
}

impl StoreyTimes {
    pub(crate) fn of(storey: &Item) -> Self {
        let times = StatedTimes::of(storey, None);
        Self {
            is_open_ended: times.duration_min.is_none() && times.judges_whole_fire,
            step_s: Basics::read(storey).sampling.time_step_s,
        }
    }
}

/// What a study asks of its times.
#[derive(Debug, Clone, Copy)]
pub(crate) struct StatedTimes {
    duration_min: Option<f64>,
    required: Option<Required>,
    /// Whether a verdict is on the whole fire, so that no duration is needed.
    judges_whole_fire: bool,
    /// That of its storey.
    step_s: Option<f64>,
}

impl StatedTimes {
    /// `storey` is there for a member of one.
    pub(crate) fn of(top: &Item, storey: Option<StoreyTimes>) -> Self {
        let occurrence = top.node.get("occurrence");
        let horizon = occurrence.map(|section| section.get("horizon").and_then(|node| node.text()));
        let counts_every_failure = horizon.is_some_and(|word| word != Some("required-time"));
        let keys = Basics::read(top).top;
        let stated = keys.required_time_min;
        let required = stated.or(counts_every_failure.then_some(Required::WholeFire));
        Self {
            duration_min: keys.duration_min,
            required,
            judges_whole_fire: counts_every_failure
                || required == Some(Required::WholeFire)
                || storey.is_some_and(|storey| storey.is_open_ended),
            step_s: storey.and_then(|storey| storey.step_s),
        }
    }

    fn required_min(self) -> Option<f64> {
        self.required.and_then(Required::minutes)
    }

    /// None if the study lacks it.
    fn longest_min(self) -> Option<f64> {
        self.duration_min.or(self.judges_whole_fire.then_some(LONGEST_FIRE_S / 60.0))
    }
}

#[derive(Debug, Clone)]
pub struct Timing {
    /// How long the fires are followed at most.
    pub duration_min: f64,
    /// Whether no duration is given, so that each fire is followed to its own end.
    pub is_open_ended: bool,
    /// Whether the required time is the end of all harm.
    pub requires_whole_fire: bool,
    pub step_s: f64,
    /// From 0 to the duration.
    pub grid_s: Vec<f64>,
    /// The times of the hazard: after 0, with the required time, and up to the duration.
    pub report_min: Vec<f64>,
}

impl Timing {
    /// Those that a fire is asked for.
    pub fn times(&self) -> Times<'_> {
        if self.is_open_ended {
            Times::ToItsEnd { step_s: self.step_s }
        } else {
            Times::At(&self.grid_s)
        }
    }

    pub fn end_s(&self) -> f64 {
        60.0 * self.duration_min
    }

    /// About how many rows a fire has.
    pub fn usual_rows(&self) -> usize {
        if self.is_open_ended {
            (USUAL_FIRE_S / self.step_s) as usize + 1
        } else {
            self.grid_s.len()
        }
    }
}

/// The default step is shorter where the required time is early.
pub(crate) fn complete(sampling: &mut Item, times: StatedTimes, checker: &mut Checker) {
    let Some(duration_min) = times.longest_min() else { return };
    let usual_s: f64 = match duration_min {
        ..=60.0 => 10.0,
        ..=120.0 => 15.0,
        _ => LONGEST_STEP_S,
    };
    // A step of as many seconds as the required time has minutes makes 60 steps up to it.
    let early_s = times.required_min().unwrap_or(duration_min);
    let longest_s = usual_s.min(early_s.max(duration_min / 200.0));
    let steps_s = [30, 15, 10, 5, 2];
    let step_s = steps_s.into_iter().find(|&step| f64::from(step) <= longest_s).unwrap_or(1);
    let step_s = times.step_s.unwrap_or(f64::from(step_s));
    checker.fill(sampling, "time_step_s", &step_s.to_string());
}

/// The times of the hazard, before the required time and the end are put among them.
fn report_times_min(timing: &Timing, required_min: Option<f64>, step_min: Option<f64>) -> Vec<f64> {
    let duration_min = timing.duration_min;
    let early_min = [5.0, 2.5, 1.0].into_iter();
    let early_min = early_min
        .filter(|step| 8.0 * step <= required_min.unwrap_or(duration_min))
        .fold(0.5, f64::max);
    let step_after = |minutes: f64| match (step_min, minutes) {
        (_, 720.0..) if timing.is_open_ended => (minutes / 720.0).floor() * 180.0,
        (Some(step_min), _) => step_min,
        _ if minutes < required_min.unwrap_or(0.0).min(120.0) || minutes % 5.0 != 0.0 => early_min,
        (_, ..120.0) => 5.0,
        (_, ..360.0) => 15.0,
        _ => 60.0,
    };
    let mut times_min = vec![];
    let mut now_min = 0.0;
    while now_min < duration_min {
        times_min.push((now_min * 1e6f64).round() / 1e6);
        now_min += step_after(now_min);
    }
    times_min
}

pub(crate) fn read(
    top: &Item,
    times: StatedTimes,
    warnings: &mut Vec<Warning>,
) -> Result<Option<Timing>, Mistake> {
    let Some(user) =
        sections(&[EACH_MATERIAL, "fire"]).into_iter().find_map(|key| top.node.get(key))
    else {
        return Ok(None);
    };
    let missing = |key: &str, what: &str| {
        user.origin.mistake(format!("the study has no `{key}`; add it at the top: {what}"))
    };
    let duration_min = times.longest_min().ok_or_else(|| {
        let what = "how long the fires are followed. Or judge them to their end, with \
                    `required_time_min = \"whole-fire\"`";
        missing("duration_min", what)
    })?;
    if times.required.is_none() && top.node.get("member").is_some() {
        return Err(missing(
            "required_time_min",
            "the time that results are given at, or \"whole-fire\"",
        ));
    }
    let required_min = times.required_min();
    if let Some(minutes) = required_min.filter(|&minutes| minutes > duration_min) {
        return Err(top.at("required_time_min").mistake(format!(
            "`required_time_min` ({minutes}) is past `duration_min` ({duration_min}); lengthen \
             the duration, or shorten the required time"
        )));
    }

    let sampling = top.at("sampling");
    let keys = Basics::read(top).sampling;
    let step_s = keys.time_step_s.unwrap_or(LONGEST_STEP_S);
    let report_step_min = keys.report_step_min;
    // An open end has its even steps for the first half day.
    let even_min = times.duration_min.unwrap_or(720.0);
    let counts = [
        ("time_step_s", 60.0 * even_min / step_s, MOST_STEPS),
        ("report_step_min", report_step_min.map_or(0.0, |step| even_min / step), MOST_REPORT_TIMES),
    ];
    if let Some((key, count, most)) = counts.into_iter().find(|(_, count, most)| count > most) {
        return Err(sampling.at(key).mistake(format!(
            "`{key}` gives {count:.0} steps in {even_min} min, and the limit is {most}; lengthen it"
        )));
    }
    let is_coarse =
        step_s > 60.0 || 60.0 * required_min.unwrap_or(duration_min) / step_s < FEWEST_STEPS;
    if times.required.is_some() && is_coarse {
        let text = format!(
            "A `time_step_s` of {step_s} is coarse for this study, so the results may be several \
             percent off; shorten it."
        );
        warnings.push(Warning::new("coarse-time-step", text));
    }
    if let Some((step, _)) =
        report_step_min.zip(required_min).filter(|(step, minutes)| 4.0 * step > *minutes)
    {
        let text = format!(
            "A `report_step_min` of {step} is coarse for this study, so the time-averaged \
             probability and the time at which the limit is reached are rough; shorten it."
        );
        warnings.push(Warning::new("coarse-report-step", text));
    }

    let mut timing = Timing {
        duration_min,
        is_open_ended: times.duration_min.is_none(),
        requires_whole_fire: times.required == Some(Required::WholeFire),
        step_s,
        grid_s: match times.duration_min {
            Some(minutes) => time_grid(60.0 * minutes, step_s),
            None => Times::ToItsEnd { step_s }.until(f64::INFINITY),
        },
        report_min: Vec::new(),
    };
    let mut report_min = report_times_min(&timing, required_min, report_step_min);
    let exact = [required_min.unwrap_or(duration_min), duration_min];
    report_min.retain(|&at| at > 0.0 && exact.iter().all(|other| (at - other).abs() > 1e-5));
    report_min.extend(exact);
    report_min.sort_by(f64::total_cmp);
    report_min.dedup();
    timing.report_min = report_min;
    Ok(Some(timing))
}
