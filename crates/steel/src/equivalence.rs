//! Time equivalence: the minutes of the standard fire that do to protected steel what a fire does.

use charfront_keys::Account;
use charfront_stats::Warning;

use crate::insulation::Insulated;
use crate::rows::LaneRow;
use crate::sources::EN_1993_1_2;
use crate::standard::{self, LONGEST_RATING_MIN};
use crate::thickness::{self, SizingTask, THINNEST_M, Thickness};
use crate::warnings;

pub(crate) const ACCOUNT: Account = Account {
    title: "Time equivalence of protected steel",
    summary: "For each fire, the thickness of protection d_p is found at which the steel \
              temperature T just peaks at its critical value T_cr. The time equivalence t_eq is \
              when steel with that protection reaches T_cr in the ISO 834 fire.",
    equations: &["max T(t; d_p, the fire) = T_cr", "T(t_eq; d_p, ISO 834) = T_cr"],
    limits: "It holds for protected steel only, and not for timber or concrete. It is 0 for a fire \
             that is never as hot as T_cr.",
    agreement: "It cannot be measured. For the standard office of the program SFEPRAPY, its \
                fractiles from 5 to 95 % are within 3 % of that program's.",
    sources: &[EN_1993_1_2],
};

/// Against protection solved as a conducting slab, in a travelling fire, the time equivalence is
/// 4 % too long at this phi, 10 % at 1.2 and 23 % at 1.5. Soon after, no thickness is enough.
const INFLATING_PHI: f64 = 1.0;

pub(crate) struct Equivalent {
    pub(crate) minutes: f64,
    pub(crate) warning: Option<Warning>,
    /// Whether it is final, if the fire only cools after its last row.
    pub(crate) is_over: bool,
}

/// For each fire, finds the thickness at which the member just peaks at its critical temperature,
/// and then the time at which that member reaches it in ISO 834. It is 0 for a fire that cannot
/// heat the member so far. Test: `the_standard_fire_is_its_own_equivalent`.
pub(crate) fn solve(questions: &[SizingTask], rows: &[LaneRow]) -> Vec<Equivalent> {
    let answers = thickness::find(questions, rows);
    let sections: Vec<Insulated> = questions.iter().map(|question| question.section).collect();
    let mut thicknesses_m = vec![THINNEST_M; questions.len()];
    let mut critical_c = vec![0.0; questions.len()];
    for (lane, answer) in answers.iter().enumerate() {
        if let Thickness::Metres(thickness_m) = answer.thickness {
            thicknesses_m[lane] = thickness_m;
            critical_c[lane] = questions[lane].critical_c;
        }
    }
    let ratings_min = standard::ratings_min(&sections, &thicknesses_m, &critical_c);

    let mut all = Vec::new();
    for ((question, answer), rating_min) in questions.iter().zip(answers).zip(ratings_min) {
        all.push(match (answer.thickness, rating_min) {
            (Thickness::NoneNeeded, _) => Equivalent { minutes: 0.0, warning: None, is_over: true },
            (Thickness::Metres(thickness_m), Some(minutes)) => {
                let is_inflated = question.section.typical_phi(thickness_m) > INFLATING_PHI
                    && warnings::cools(question.fire);
                let warning = is_inflated.then(warnings::inflated_equivalence);
                Equivalent { minutes, warning, is_over: answer.is_over }
            }
            _ => Equivalent {
                minutes: LONGEST_RATING_MIN,
                warning: Some(warnings::no_thickness(LONGEST_RATING_MIN)),
                is_over: true,
            },
        });
    }
    all
}
