//! The section on alternatives and sweeps.

use charfront_stats::text::{capitalised, digits, short};
use maud::html;

use super::maybe;
use crate::answer::{
    brief_verdict, burnout_probability, covered, has_band, judged_figure, judged_value, percentile,
    quantity, rating,
};
use crate::basis::Basis;
use crate::chosen::run_command;
use crate::document::Document;
use crate::plots::designs;
use crate::summary::{Burnout, Judged, Summary, Sweep};
use crate::words::{Term, of_value};

/// One row of a table of designs.
struct DesignRow<'a> {
    /// The cells that say which it is.
    cells: Vec<String>,
    judged: &'a Judged,
    /// Of a storey, the worst.
    member: Option<&'a str>,
    burnout: Option<&'a Burnout>,
}

fn designs_table(document: &mut Document, caption: &str, head: &[&str], designs: Vec<DesignRow>) {
    let Some(first) = designs.first().map(|design| design.judged) else { return };
    let is_mixed = designs.iter().any(|design| design.judged.quantity != first.quantity);
    let banded = designs.iter().find(|design| has_band(design.judged));
    let judged = banded.map(|design| percentile(design.judged));
    let has_burnout = designs.iter().any(|design| design.burnout.is_some());
    let has_members = designs.iter().any(|design| design.member.is_some());
    let mut head = head.to_vec();
    if has_members {
        head.push("Worst member");
    }
    if is_mixed {
        head.push("What decides");
    }
    match &judged {
        Some(percentile) => head.extend(["Mean", percentile]),
        None => head.push("Probability"),
    }
    head.extend(["Bound", "Limit"]);
    if has_burnout {
        head.push("Probability of burnout");
    }
    head.push("Verdict");
    let rows = designs.iter().map(|design| {
        let mut cells = design.cells.clone();
        if has_members {
            cells.push(design.member.unwrap_or("–").into());
        }
        if is_mixed {
            cells.push(capitalised(&quantity(design.judged)));
        }
        if judged.is_some() {
            cells.push(short(design.judged.mean));
        }
        cells.push(judged_value(design.judged));
        cells.push(maybe(design.judged.bound));
        cells.push(short(design.judged.limit));
        if has_burnout {
            cells.push(design.burnout.map_or("–".into(), burnout_probability));
        }
        cells.push(brief_verdict(design.judged));
        cells
    });
    let what = if is_mixed { String::new() } else { format!(": the {}", quantity(first)) };
    document.table(&format!("{caption}{what}"), &head, rows);
}

fn swept_terms(sweep: &Sweep, values: &serde_json::Value) -> String {
    let said = |(key, value): (&String, String)| {
        let term = Term::of(key, 0);
        format!("{}: {value} {}", term.words, term.unit).trim_end().to_owned()
    };
    let values = designs::values(sweep, values).into_iter().map(of_value);
    sweep.keys.iter().zip(values).map(said).collect::<Vec<_>>().join("; ")
}

fn add_sweep(document: &mut Document, sweep: &Sweep) {
    let choice = match (&sweep.cheapest, &sweep.first_passing) {
        (Some(point), _) => format!(
            "The cheapest swept design that passes is this. {}. Its cost, `{}`, is {}, and the {} \
             is {}.",
            swept_terms(sweep, &point.value),
            sweep.minimise.as_deref().unwrap_or_default(),
            digits(point.cost.unwrap_or_default(), 6),
            judged_figure(&point.judged),
            judged_value(&point.judged)
        ),
        (None, Some(value)) => {
            format!("The first swept design that passes is this. {}.", swept_terms(sweep, value))
        }
        (None, None) => "No swept design passes.".into(),
    };
    document.paragraph(&choice);
    document.figures(designs::sweep(sweep));
    let mut head: Vec<String> = sweep.keys.iter().map(|key| Term::of(key, 0).with_unit()).collect();
    let mut points: Vec<_> = sweep.points.iter().collect();
    let mut caption = "The swept designs";
    if sweep.minimise.is_some() {
        head.push("Cost".into());
        caption = "The swept designs, the cheapest first";
        points.sort_by(|a, b| a.cost.unwrap_or_default().total_cmp(&b.cost.unwrap_or_default()));
    }
    let rows = points.into_iter().map(|point| {
        let values = designs::values(sweep, &point.value).into_iter().map(of_value);
        let cells = values.chain(point.cost.map(|cost| digits(cost, 6))).collect();
        DesignRow {
            cells,
            judged: &point.judged,
            member: point.member.as_deref(),
            burnout: point.burnout.as_ref(),
        }
    });
    let head: Vec<&str> = head.iter().map(String::as_str).collect();
    designs_table(document, caption, &head, rows.collect());
}

fn add_ratings(document: &mut Document, summary: &Summary) {
    let rated = summary.alternatives.iter().filter(|ranked| ranked.judged.is_none());
    let rows = rated.filter_map(|ranked| {
        let time = ranked.time_equivalence_min.as_ref()?;
        let bound = time.bound.map_or("none".into(), |bound| format!("{} min", short(bound)));
        Some(vec![ranked.rank.to_string(), ranked.name.clone(), covered(time), rating(time), bound])
    });
    let head = ["Rank", "Design", "Share of the fires", "Rating that covers it", "Bound"];
    document.table("The designs, by the rating that they need", &head, rows);
}

pub(crate) fn add(document: &mut Document, summary: &Summary, basis: &Basis) {
    document.section("Other designs");
    let rows = summary.alternatives.iter().filter_map(|ranked| {
        Some(DesignRow {
            cells: vec![ranked.rank.to_string(), ranked.name.clone()],
            judged: ranked.judged.as_ref()?,
            member: ranked.members.first().map(|worst| worst.name.as_str()),
            burnout: ranked.burnout.as_ref(),
        })
    });
    designs_table(document, "The designs, the safest first", &["Rank", "Design"], rows.collect());
    add_ratings(document, summary);
    if let Some(chosen) = &summary.chosen_design {
        document.add(html! {
            p { "This command gives “" (chosen.name) "” a whole report of its own:" }
            pre { (run_command(&basis.study_file, &chosen.flags)) }
        });
    }
    document.figures(designs::alternatives(&summary.alternatives));
    if let Some(sweep) = &summary.sweep {
        add_sweep(document, sweep);
    }
}
