//! The sections on the fires, the tests and the failure probability.

use charfront_stats::text::{percent, short};
use maud::html;

use super::{interval, maybe};
use crate::answer::{
    burnout_probability, by_the_end, horizon, how_often, is_unanimous, rating_sentence,
};
use crate::basis::{Basis, Results};
use crate::document::Document;
use crate::drawings::{flame, room};
use crate::figures::Figures;
use crate::plots::{fires, member, update};
use crate::summary::{Outcome, Summary};
use crate::words::{Term, counted};

pub(crate) fn add_fires(document: &mut Document, whole: Results, members: &[Results]) {
    let Results { summary, figures, basis, .. } = whole;
    document.section("The fires");
    let used = basis.study.list("fire").iter().filter(|fire| (basis.is_used)(&fire.path));
    let drawing =
        |(number, fire)| flame::drawing(fire, number).or_else(|| room::drawing(fire, number));
    let mut plots: Vec<_> = (1..).zip(used).filter_map(drawing).collect();
    let first = members.iter().min_by_key(|member| member.number).unwrap_or(&whole);
    if figures.prior.histories.is_empty() && !figures.fires.is_empty() {
        plots.extend(fires::histories(&figures.fires, None));
    } else {
        plots.extend(fires::histories(&first.figures.prior.histories, first.basis.needs.as_ref()));
    }
    plots.extend(fires::timber_heat(&figures.timber_heat));
    if let Some(demand) = summary.demand.filter(|_| !whole.is_storey()) {
        plots.extend(fires::demands(figures));
        plots.extend(fires::densities(figures, demand, summary));
    }
    document.figures(plots);
}

pub(crate) fn add_burnout(document: &mut Document, summary: &Summary) {
    let Some(burnout) = &summary.burnout else { return };
    document.section("Burnout of the room");
    let mut text = format!(
        "If nobody intervenes, the room burns out{} with a probability of {}",
        by_the_end(summary),
        burnout_probability(burnout)
    );
    text += if !is_unanimous(burnout) {
        ", where ± is the standard error of the sampling."
    } else {
        ". All sampled fires agree, which does not rule out rarer ones that differ."
    };
    if let Some(timber) = &summary.exposed_timber {
        text += &format!(
            " In the end the exposed ceilings and walls have charred {} mm: the mean by area, and the \
             range of 90 % of the fires.",
            interval(&timber.char_depth_mm)
        );
    }
    document.paragraph(&text);
    document.paragraph(
        "A fire has burnt out when its contents are gone and the timber has stopped charring with \
         wood left; a panel that has burnt through has not. A fire that does not burn out is never \
         a survival of the whole fire: over that horizon the member counts as failed unless the \
         fire is put out. A result by an earlier, required time says nothing of what follows.",
    );
}

pub(crate) fn add_rating(document: &mut Document, summary: &Summary, figures: &Figures) {
    let Some(time) = &summary.time_equivalence_min else { return };
    document.section("The fire rating that is needed");
    document.paragraph(&format!(
        "A fire's time equivalence is the time in the standard fire that heats protected steel as \
         much as that fire does. {} Choose the next rating above the bound that products are \
         tested to.",
        rating_sentence(time)
    ));
    document.figures(fires::equivalence(time, &figures.equivalence_min));
    let values = [time.mean, time.p05, time.p50, time.p80, time.p95, time.at_fractile];
    document.table(
        "Time equivalence over the fires, in minutes",
        &["Mean", "5th percentile", "Median", "80th", "95th", "At the study's fractile"],
        [values.map(short).to_vec()],
    );
}

pub(crate) fn add_tests(document: &mut Document, summary: &Summary, basis: &Basis) {
    let Some(posterior) = &summary.posterior else { return };
    document.section("What the tests have changed");
    document.paragraph(&format!(
        "The stated inputs were updated with {}: values that predict the tests well have gained \
         weight, and the others have lost it. The result after this update is the one that counts.",
        counted(posterior.tests, "test")
    ));
    for table in &basis.tests {
        document.add(html! {
            div.model {
                h3 { (table.file_name) }
                dl {
                    dt { "Source" } dd { (stated(&table.sources)) }
                    dt { "Assumptions" } dd { (stated(&table.assumptions)) }
                }
            }
        });
    }
    let Some(diagnostics) = &posterior.diagnostics else { return };
    document.figures(update::all(diagnostics));
    let shifts = diagnostics.parameters.iter().map(|shift| {
        let term = Term::of_input(&shift.name);
        vec![term.with_symbol(), interval(&shift.prior), interval(&shift.posterior), term.unit]
    });
    let head = ["Parameter", "Before", "After", "Unit"];
    document.table("The parameters: mean (90 % interval)", &head, shifts);
    let tests = diagnostics.tests.iter().map(|test| {
        let depth = short(test.measured_mm);
        vec![test.test.clone(), depth, interval(&test.prior), interval(&test.posterior)]
    });
    let head = ["Test", "Its char depth", "Predicted before", "Predicted after"];
    document.table("The tests, in mm: mean (90 % band)", &head, tests);
}

fn stated(texts: &[String]) -> String {
    if texts.is_empty() { "Not stated in the file.".into() } else { texts.join(" ") }
}

fn probabilities(document: &mut Document, summary: &Summary) {
    type Figure = fn(&Outcome) -> Option<f64>;
    let figures: [(&str, Figure); 6] = [
        ("Mean", |outcome| Some(outcome.failure_probability?.mean)),
        ("Its sampling error", |outcome| outcome.failure_probability?.standard_error),
        ("5th percentile", |outcome| Some(outcome.failure_probability?.p05)),
        ("Median", |outcome| Some(outcome.failure_probability?.p50)),
        ("95th percentile", |outcome| Some(outcome.failure_probability?.p95)),
        ("Mean averaged over time, which is never judged", |outcome| {
            outcome.time_averaged_probability
        }),
    ];
    let mut head = vec!["", "Value"];
    let mut outcomes = vec![summary.latest()];
    if summary.posterior.is_some() {
        head = vec!["", "After the update", "Before it, as background"];
        outcomes.push(&summary.prior);
    }
    // An average over time, which comes last, has no meaning without a required time.
    let count = figures.len() - usize::from(summary.required_time_min.is_none());
    let rows = figures.into_iter().take(count).map(|(name, figure)| {
        let values = outcomes.iter().map(|outcome| maybe(figure(outcome)));
        [name.to_owned()].into_iter().chain(values).collect()
    });
    document.table(
        &format!("Failure probability per fire {}", horizon(summary.required_time_min)),
        &head,
        rows,
    );
}

pub(crate) fn add_failure(document: &mut Document, summary: &Summary, figures: &Figures) {
    let fragility = member::fragility(figures, summary.plotted_demand());
    let Some(band) = summary.last.failure_probability else {
        document.section("The member's fragility");
        return document.figures(fragility);
    };
    document.section("Behind the probability");
    document.paragraph(&format!(
        "The member fails {} in {} of the study's fires, if they are left to burn.",
        horizon(summary.required_time_min),
        how_often(band.mean)
    ));
    document.figures(fragility);
    probabilities(document, summary);
}

pub(crate) fn add_sensitivity(document: &mut Document, summary: &Summary) {
    let outcome = summary.latest();
    let demand = summary.plotted_demand();
    document.section("What matters most");
    document.figures(member::sensitivity(summary));
    let shares = outcome.fires.iter().filter(|_| outcome.fires.len() > 1).map(|fire| {
        let probability = short(fire.failure_probability);
        vec![fire.name.clone(), short(fire.weight), probability, percent(fire.share)]
    });
    let head = ["Fire", "Weight", "Failure probability given it", "Share of the total"];
    document.table("Each fire's share", &head, shares);
    let worst = outcome.worst_fires.iter().map(|fire| {
        let said = |(name, value): (&String, &f64)| {
            let term = Term::of_input(name);
            format!("{} {}\u{a0}{}", term.words, short(*value), term.unit).trim_end().to_owned()
        };
        let which =
            if outcome.fires.len() > 1 { format!(" ({})", fire.fire) } else { String::new() };
        vec![
            format!("{}{which}", fire.scenario),
            short(fire.demand.values().sum()),
            short(fire.failure_probability),
            fire.inputs.iter().map(said).collect::<Vec<_>>().join("; "),
        ]
    });
    let mean = format!("Mean {} ({})", demand.words.plain, demand.printed_unit());
    let head = ["Scenario", &mean, "Failure probability", "Inputs"];
    document.table("The worst fires", &head, worst);
}
