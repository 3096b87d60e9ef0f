//! The time-dependent event tree (Hietaniemi 2005, section 3.2): when, if ever, a fire is put out.
//!
//! Sprinklers respond, and work or not. If they do not stop the fire, the first of detector and
//! people calls the brigade, which succeeds if the fire is still small enough when water is on.

use charfront_fire::Detector;
use charfront_stats::root::interpolate;
use charfront_stats::{Input, normal};

/// The step of the distributions of time, s.
const STEP_S: f64 = 15.0;
/// People and the brigade that take longer than this never come, s.
const LONGEST_S: f64 = 6.0 * 3600.0;

/// What sets a detector or a sprinkler off.
#[derive(Debug, Clone)]
pub enum Response {
    /// Heat, from each fire's own history.
    Heat(Detector),
    /// A time that the user already has.
    After { time_min: f64 },
}

#[derive(Debug, Clone)]
pub struct Device {
    pub response: Response,
    pub reliability: f64,
}

#[derive(Debug, Clone)]
pub struct Brigade {
    /// From the alarm to arrival, and from there to water on the fire.
    pub response_time_min: Input,
    pub setup_time_min: Input,
    /// The largest fire that it can put out; without it, any.
    pub capacity_mw: Option<Input>,
    /// The probability that it puts out a fire within its capacity.
    pub success_probability: f64,
}

/// A part of the week, such as the occupied hours.
#[derive(Debug, Clone)]
pub struct Period {
    pub name: String,
    pub weight: f64,
    /// When people raise the alarm, and the probability that they do at all.
    pub people: Option<(Input, f64)>,
    /// The probability that the fire is put out before it chars anything.
    pub suppression_probability: f64,
    /// Failure probabilities by horizon that replace the whole tree.
    pub given: Vec<f64>,
}

#[derive(Debug, Clone)]
pub struct Intervention {
    pub detector: Option<Device>,
    pub sprinklers: Option<Device>,
    pub periods: Vec<Period>,
    /// The times, besides the whole fire, that results are wanted for.
    pub times_min: Vec<f64>,
    brigade: Option<Brigade>,
    /// The probability of each number of steps from the alarm to water on the fire.
    delay: Vec<f64>,
    /// For each period, the probability that people have raised the alarm by each step.
    noticed: Vec<Vec<f64>>,
}

/// The probability that `input` is at most `x`.
fn at_most(input: &Input, x: f64) -> f64 {
    match input {
        Input::Fixed(value) => f64::from(*value <= x),
        Input::Random { distribution, .. } => distribution.cdf(x),
    }
}

/// The probability that a time in minutes has passed by each step, rounding to the nearest.
fn passed(time_min: &Input) -> Vec<f64> {
    let mut shares = Vec::new();
    while shares.last().is_none_or(|&share| share < normal::cdf(5.0))
        && shares.len() as f64 * STEP_S < LONGEST_S
    {
        shares.push(at_most(time_min, (shares.len() as f64 + 0.5) * STEP_S / 60.0));
    }
    shares
}

fn differences(cumulative: &[f64]) -> Vec<f64> {
    cumulative
        .iter()
        .zip([0.0].iter().chain(cumulative))
        .map(|(now, before)| now - before)
        .collect()
}

fn convolved(left: &[f64], right: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; left.len() + right.len()];
    for (i, p) in left.iter().enumerate().filter(|(_, p)| **p > 0.0) {
        sum[i..].iter_mut().zip(right).for_each(|(total, q)| *total += p * q);
    }
    sum
}

impl Intervention {
    pub fn new(
        (detector, sprinklers, brigade): (Option<Device>, Option<Device>, Option<Brigade>),
        periods: Vec<Period>,
        times_min: Vec<f64>,
    ) -> Self {
        let delay = brigade.as_ref().map_or(vec![], |brigade| {
            let [response, setup] = [&brigade.response_time_min, &brigade.setup_time_min]
                .map(|t| differences(&passed(t)));
            convolved(&response, &setup)
        });
        let noticed = |period: &Period| match &period.people {
            Some((time_min, probability)) => {
                passed(time_min).iter().map(|share| share * probability).collect()
            }
            None => vec![0.0],
        };
        Self {
            detector,
            sprinklers,
            noticed: periods.iter().map(noticed).collect(),
            periods,
            times_min,
            brigade,
            delay,
        }
    }

    /// Whether the fires must have a heat release rate.
    pub fn needs_heat_release(&self) -> bool {
        self.brigade.as_ref().is_some_and(|brigade| brigade.capacity_mw.is_some())
    }

    /// Whether the fires must have a gas temperature or a heat release rate.
    pub fn senses_heat(&self) -> bool {
        [&self.detector, &self.sprinklers]
            .into_iter()
            .flatten()
            .any(|device| matches!(device.response, Response::Heat(_)))
    }

    /// For each period, the times in seconds at which one fire may be put out, each with its
    /// probability. What is left of 1 burns on. Either history may be empty if it is not needed.
    pub fn stops(&self, time_s: &[f64], gas_c: &[f32], hrr_kw: &[f32]) -> Vec<Vec<(f64, f64)>> {
        let responds = |device: &Option<Device>| {
            let device = device.as_ref()?;
            let at_s = match device.response {
                Response::Heat(detector) => detector.activation_s(time_s, gas_c, hrr_kw)?,
                Response::After { time_min } => 60.0 * time_min,
            };
            Some((at_s, device.reliability))
        };
        let (sprinkled_s, sprinklers_work) = responds(&self.sprinklers).unwrap_or((0.0, 0.0));
        let (detected_s, detector_works) = responds(&self.detector).unwrap_or((0.0, 0.0));
        let detected = (detected_s / STEP_S).round() as usize;
        let mut successes: Vec<f64> = Vec::new();
        let of_period = |(period, noticed): (&Period, &Vec<f64>)| {
            let alarmed = |step: usize| {
                let by_detector = if step >= detected { detector_works } else { 0.0 };
                1.0 - (1.0 - by_detector) * (1.0 - noticed[step.min(noticed.len() - 1)])
            };
            let alarms =
                differences(&(0..noticed.len().max(detected + 1)).map(alarmed).collect::<Vec<_>>());
            let grows = 1.0 - period.suppression_probability;
            let mut stops =
                vec![(0.0, period.suppression_probability), (sprinkled_s, grows * sprinklers_work)];
            for (step, arrives) in convolved(&alarms, &self.delay).into_iter().enumerate() {
                let at_s = step as f64 * STEP_S;
                if step == successes.len() {
                    successes.push(self.success(time_s, hrr_kw, at_s));
                }
                let stopped = grows * arrives * successes[step];
                // A brigade that is first saves the sprinklers the trouble.
                if at_s < sprinkled_s {
                    stops[1].1 -= stopped * sprinklers_work;
                }
                stops.push((
                    at_s,
                    if at_s < sprinkled_s { stopped } else { stopped * (1.0 - sprinklers_work) },
                ));
            }
            stops.retain(|stop| stop.1 > 0.0);
            stops
        };
        self.periods.iter().zip(&self.noticed).map(of_period).collect()
    }

    /// The probability that the brigade puts out the fire at the size that it has at `at_s`.
    fn success(&self, time_s: &[f64], hrr_kw: &[f32], at_s: f64) -> f64 {
        let Some(brigade) = &self.brigade else { return 0.0 };
        let too_large = |capacity_mw| {
            at_most(capacity_mw, (interpolate(time_s, hrr_kw, at_s) / 1000.0).next_down())
        };
        brigade.success_probability * (1.0 - brigade.capacity_mw.as_ref().map_or(0.0, too_large))
    }
}
