//! The study that `charfront verify` sets beside the one that is stated.

use charfront_fire::model_of;
use charfront_hazard::MOST_SCENARIOS;
use charfront_keys::{Item, Keys, Node};

use crate::assemble::completed;
use crate::context::Context;
use crate::keys::fire::{EarlyEnd, FireKeys, ImportKeys};
use crate::sections::basics::Basics;
use crate::syntax::check::Checker;

/// The ends of the keys' ranges.
const SHORTEST_STEP_S: f64 = 0.1;
const LONGEST_DURATION_MIN: f64 = 10_080.0;

fn put(study: &mut Node, path: &str, value: f64) {
    let origin = study.origin.clone();
    study.merge(&Node::table_of(path, &origin, Node::snippet(&format!("{value:?}"), &origin)));
}

/// A record or a CFAST run cannot be followed past its end.
fn can_go_on(fire: &Item) -> bool {
    let is_import = fire.declares("after_end");
    let after_end = is_import.then(|| ImportKeys::read(fire, &[]).after_end).flatten();
    model_of(fire).is_some() || matches!(after_end, Some(EarlyEnd::Hold | EarlyEnd::Cool))
}

/// Half the time step, four times the samples on another seed, and where they were typed, twice the
/// duration and all the member's wood.
pub(crate) fn refine(study: &mut Node, context: Context) {
    let top = completed(study, context, &mut Checker::default());
    let Basics { top: keys, sampling } = Basics::read(&top);
    put(study, "seed", (keys.seed + 1.0) % 2f64.powi(53));
    if let Some(step_s) = sampling.time_step_s {
        put(study, "sampling.time_step_s", (0.5 * step_s).max(SHORTEST_STEP_S));
    }
    let fires = top.list("fire");
    for (number, fire) in (1..).zip(fires) {
        if let Some(samples) = FireKeys::read(fire, &[]).samples.map(|samples| samples.value) {
            let most = (MOST_SCENARIOS / fires.len()) as f64;
            put(study, &format!("fire.{number}.samples"), (4.0 * samples).min(most.max(samples)));
        }
    }
    let is_standard = |fire: &Item| model_of(fire).is_some_and(|model| model.is_standard);
    let is_worth_longer = fires.iter().all(can_go_on) && !fires.iter().all(is_standard);
    if let Some(minutes) = keys.duration_min.filter(|_| is_worth_longer) {
        put(study, "duration_min", (2.0 * minutes).min(LONGEST_DURATION_MIN));
        study.remove("sampling.report_step_min");
    }

    let mut with_all_wood = study.clone();
    if with_all_wood.remove("charring.thickness_mm") {
        let filled = completed(&with_all_wood, context, &mut Checker::default());
        if filled.at("charring").has("thickness_mm") {
            *study = with_all_wood;
        }
    }
}
