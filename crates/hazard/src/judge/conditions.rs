//! The conditions of a pass, in words for an authority, and their remedies, in words for the user.

use charfront_fire::TestedRange;
use charfront_stats::Warning;
use charfront_stats::text::{percent, short};

use super::allowance::{Allowance, rarer_fires_remedy};
use super::{Criterion, DrawResult, Reach, Terms};
use crate::{Cause, Condition, Doubt, Judged, Quantity, Verdict};

/// Something that can lie between the estimate and the bound.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    Unshown(Cause),
    Mismatch,
    RarerFires,
    SamplingError,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct GapPart {
    pub(super) gap: Gap,
    /// Of all fires, as a mean over the draws.
    pub(super) share: f64,
    /// To the judged figure.
    pub(super) adds: f64,
    /// False for a range that the study accepts.
    pub(super) is_counted: bool,
}

impl Gap {
    /// Whether it is harm that the study did not follow.
    pub(super) fn is_harm(self) -> bool {
        matches!(self, Self::Unshown(cause) if !matches!(cause, Cause::Beyond(_)))
    }

    pub(super) fn doubt(self, allowance: &Allowance) -> Doubt {
        match self {
            Self::Unshown(Cause::FireNotOver | Cause::HarmGrowing) => Doubt::LowerBound,
            Self::Unshown(Cause::RoomNotBurntOut) => Doubt::NotBurntOut,
            Self::Unshown(Cause::WoodNotSolved) => Doubt::ThinWood,
            Self::Unshown(Cause::Beyond(_)) => Doubt::BeyondTests,
            Self::Mismatch => Doubt::RoomMismatch,
            Self::RarerFires => Doubt::RarerFires,
            Self::SamplingError if allowance.carried_by.is_some() => Doubt::FewFires,
            Self::SamplingError => Doubt::SamplingError,
        }
    }

    fn name(self) -> String {
        match self {
            Self::Unshown(Cause::FireNotOver) => "fires_over".into(),
            Self::Unshown(Cause::RoomNotBurntOut) => "rooms_burnt_out".into(),
            Self::Unshown(Cause::HarmGrowing) => "harm_ended".into(),
            Self::Unshown(Cause::WoodNotSolved) => "wood_solved".into(),
            Self::Unshown(Cause::Beyond(range)) => format!("within_{}_tests", range.name()),
            Self::Mismatch => "room_matches_member".into(),
            Self::RarerFires => "rarer_fires".into(),
            Self::SamplingError => "sampling_error".into(),
        }
    }
}

/// The largest parts first, until the bound would be within the limit without them.
pub(super) fn blocking(parts: &[GapPart], excess: f64) -> Vec<Gap> {
    let mut counted: Vec<&GapPart> =
        parts.iter().filter(|part| part.is_counted && part.share > 0.0).collect();
    counted.sort_by(|a, b| b.adds.total_cmp(&a.adds).then(b.share.total_cmp(&a.share)));
    // No more samples can mend what is not shown, so that is named whenever it is enough alone.
    let room = counted.iter().map(|part| part.adds).sum::<f64>() - excess;
    let mut left = excess;
    let mut gaps = Vec::new();
    for part in counted {
        if left > 0.0 || matches!(part.gap, Gap::Unshown(_)) && part.adds > room.max(0.0) {
            gaps.push(part.gap);
        }
        left -= part.adds;
    }
    gaps
}

fn range_in_words(range: TestedRange) -> &'static str {
    match range {
        TestedRange::Burnout => {
            "the rooms that have been seen to burn out, which had bare walls that did not meet, \
             and at most 8.5 m² of bare timber for each m^2.5 of ventilation"
        }
        TestedRange::Localised => "the range of the localised fire, which is 10 m and 50 MW",
        TestedRange::Nds => "the two hours for which the NDS gives its charring",
    }
}

/// What was found of a cause, as a sentence without its end. None if it has no bearing.
fn finding(cause: Cause, share: f64, criterion: &Criterion) -> Option<String> {
    let is_member = criterion.quantity != Quantity::NoBurnoutProbability;
    if share == 0.0 {
        let text = match cause {
            Cause::FireNotOver if is_member => "Every sampled fire was followed until it was over",
            Cause::HarmGrowing if is_member => {
                "The member was followed until the heat did it no more harm"
            }
            Cause::WoodNotSolved if is_member && criterion.terms.solves_wood => {
                "All the wood that the heat reached was solved"
            }
            _ => return None,
        };
        return Some(text.into());
    }
    let some = if share > 0.9999 { "all".into() } else { format!("{} of the", percent(share)) };
    Some(match cause {
        Cause::FireNotOver => {
            format!("When the study ends, the burning is not over in {some} fires")
        }
        Cause::RoomNotBurntOut => {
            format!("When the study ends, the room still burns in {some} fires")
        }
        Cause::HarmGrowing => {
            format!("When the study ends, the member is still weakening in {some} fires")
        }
        Cause::WoodNotSolved => {
            format!("The heat reaches wood that was not solved in {some} fires")
        }
        Cause::Beyond(range) => {
            format!("The study goes, in {some} fires, beyond {}", range_in_words(range))
        }
    })
}

fn remedy(cause: Cause, terms: &Terms) -> String {
    match cause {
        Cause::FireNotOver | Cause::HarmGrowing if terms.has_duration => {
            "Lengthen `duration_min`, or remove it and judge `required_time_min = \"whole-fire\"`.".into()
        }
        Cause::FireNotOver | Cause::HarmGrowing => {
            "No fire is followed for over 72 h; let the fire end, or judge a required time in minutes.".into()
        }
        Cause::RoomNotBurntOut => {
            "Expose less timber. If only the required time matters, make `duration_min` longer than it.".into()
        }
        Cause::WoodNotSolved => {
            "Remove `thickness_mm` from `[charring]`, or give all the member's `layers_mm`.".into()
        }
        Cause::Beyond(range) => format!(
            "Stay within that range, or take the results beyond it as they are with \
             `accept_beyond_tests = {{ {} = \"your reason\" }}` at the top of the study.",
            range.name()
        ),
    }
}

fn text(part: &GapPart, criterion: &Criterion, allowance: &Allowance) -> Option<String> {
    let adds = if part.adds < 1e-15 { "nothing".into() } else { short(part.adds) };
    match part.gap {
        Gap::Unshown(cause) => {
            let found = finding(cause, part.share, criterion)?;
            Some(if part.share == 0.0 {
                format!("{found}.")
            } else if part.is_counted {
                format!("{found}. Counted as failures, they add {adds}.")
            } else {
                format!("{found}. The study takes those results as they are.")
            })
        }
        Gap::Mismatch => criterion.mismatch().map(|mismatch| mismatch.text.clone()),
        Gap::RarerFires if criterion.reach == Reach::NoFire => None,
        Gap::RarerFires => Some(format!(
            "Fires rarer than the worst of the {} sampled could add {adds}.",
            allowance.scenarios
        )),
        Gap::SamplingError => Some(match allowance.carried_by {
            Some(count) => format!(
                "In effect {count:.0} of the {} fires carry the estimate; the allowance for so \
                 small a count adds {adds}.",
                allowance.scenarios
            ),
            None => format!("Two standard errors of the sampling add {adds}."),
        }),
    }
}

/// The conditions that bear on a verdict.
pub(super) fn stated(
    criterion: &Criterion,
    estimate: f64,
    parts: &[GapPart],
    blocking: &[Gap],
    allowance: &Allowance,
) -> Vec<Condition> {
    let Criterion { limit, terms, .. } = criterion;
    let is_within = estimate <= *limit;
    let side = if is_within { "within" } else { "over" };
    let mut conditions = vec![Condition {
        name: "estimate".into(),
        holds: is_within,
        text: format!(
            "The estimate of {} is {side} the limit of {}.",
            short(estimate),
            short(*limit)
        ),
        adds: 0.0,
        remedy: None,
        accepted_because: None,
    }];
    for part in parts {
        let Some(text) = text(part, criterion, allowance) else { continue };
        let blocks = blocking.contains(&part.gap);
        let advice = || match part.gap {
            Gap::Unshown(cause) => remedy(cause, terms),
            Gap::Mismatch => {
                criterion.mismatch().map_or_else(String::new, |found| found.remedy.clone())
            }
            Gap::RarerFires => rarer_fires_remedy(terms.has_rare_fires).into(),
            Gap::SamplingError => allowance.remedy(limit - estimate, terms.has_rare_fires),
        };
        let is_its_range =
            |(range, _): &&(TestedRange, String)| part.gap == Gap::Unshown(Cause::Beyond(*range));
        // A design that fails anyway is still told what else would stand in its way.
        let would_block = !is_within && matches!(part.gap, Gap::Unshown(_)) && part.adds > *limit;
        conditions.push(Condition {
            name: part.gap.name(),
            holds: !blocks && !would_block,
            text,
            adds: part.adds,
            remedy: blocks.then(advice),
            accepted_because: terms.accepted.iter().find(is_its_range).map(|(_, why)| why.clone()),
        });
    }
    conditions
}

/// The figures behind a doubt, or behind a failure that another sample might not repeat.
pub(super) fn warning(judged: &Judged, allowance: &Allowance) -> Option<Warning> {
    if judged.is_inconclusive {
        let open = judged.conditions.iter().filter(|condition| !condition.holds);
        let found: Vec<&str> = open.map(|condition| condition.text.as_str()).collect();
        let text = format!("No pass is shown. {} {}", found.join(" "), judged.remedy());
        return Some(Warning::new("sampling", text));
    }
    (judged.value > judged.limit && allowance.reaches_down_to(judged.limit)).then(|| {
        let text = format!(
            "The verdict lies within the sampling error: {} ± {} against a limit of {}. {}",
            short(judged.value),
            short(allowance.standard_error()),
            short(judged.limit),
            allowance.remedy(judged.value - judged.limit, true)
        );
        Warning::new("sampling", text)
    })
}

/// A pass at the study's very end is easily taken for one of the whole fire.
pub(super) fn harm_after_the_end(
    judged: &Judged,
    reach: Reach,
    draws: &[DrawResult],
) -> Option<Warning> {
    const FEW_FIRES: f64 = 0.01;
    let Reach::ByStudyEnd(time_min) = reach else { return None };
    let growing = draws.iter().map(|draw| f64::from(draw.unshown[Cause::HarmGrowing]));
    let share = growing.sum::<f64>() / draws.len() as f64;
    (judged.verdict() == Verdict::Pass && share > FEW_FIRES.min(judged.limit)).then(|| {
        let text = format!(
            "The pass is for {time_min} min, and not for the whole fire. In {} of the fires the \
             member is still weakening then, though the fire only cools. To judge that too, write \
             `required_time_min = \"whole-fire\"` and remove `duration_min`.",
            percent(share.min(1.0))
        );
        Warning::new("harm-after-the-end", text)
    })
}
