//! The answer's figures, and the table of members.

use charfront_catalogue::{built_in, material_of};
use charfront_keys::Item;
use charfront_stats::text::{capitalised, short};
use maud::{Markup, html};

use super::front::MOST_MEMBERS;
use crate::answer::{self, AnswerLine, brief_code_result, storey};
use crate::basis::{Basis, Results};
use crate::document::{Document, unbroken};

/// A built-in member as a drawing would name it, such as "GL28h beam, 220 × 600 mm".
pub(super) fn description(basis: &Basis) -> String {
    let study = basis.study;
    let member = study.at("member");
    let built_in = built_in(&member.node);
    let mean = |table: &Item, key: &str| Some(short(table.get(key)?.as_input()?.mean()));
    let model = built_in.map_or("the study's own formula", |(_, model)| model.words);
    let named = member.maybe_text("grade").map_or(model.into(), |grade| format!("{grade} {model}"));
    let mut terms = vec![capitalised(&named)];
    terms.extend(member.maybe_text("section"));
    let sizes = mean(member, "width_mm").zip(mean(member, "depth_mm"));
    terms.extend(
        sizes.as_ref().map(|(width, depth)| format!("{width}\u{a0}×\u{a0}{depth}\u{a0}mm")),
    );
    let heated = material_of(&member.node).and_then(|material| study.get(material.key()));
    let layers = heated.and_then(|section| section.get("layers_mm"));
    if let Some(layers) = layers.filter(|_| sizes.is_none()) {
        let thicknesses: Vec<f64> = layers.items().iter().filter_map(Item::as_number).collect();
        if thicknesses.len() == layers.items().len() {
            terms.push(format!("{}\u{a0}mm", short(thicknesses.iter().sum())));
        }
    }
    terms.extend(basis.covering.map(str::to_owned));
    terms.join(", ")
}

/// The head and the rows of the table of members.
pub(super) fn members(members: &[Results]) -> (Vec<&'static str>, Vec<Vec<String>>) {
    let usual = members.first().and_then(|worst| worst.summary.last.judged.as_ref());
    let has_code = members.iter().any(|member| member.summary.code_check.is_some());
    let is_named = members.iter().any(|member| member.name.is_some());
    let mut head = if is_named { vec!["Member", "Is"] } else { vec!["Member"] };
    head.extend(["Estimate", "Bound", "Limit", "Verdict"]);
    if has_code {
        head.push("Eurocode");
    }
    let row = |member: &Results| {
        let outcome = &member.summary.last;
        let mut cells: Vec<String> = member.name.iter().map(|&name| name.to_owned()).collect();
        cells.push(description(member.basis));
        let [mut estimate, bound, limit] = storey::figures(outcome);
        if let Some(words) = storey::other_quantity(outcome, usual) {
            estimate += &format!(" ({words})");
        }
        cells.extend([estimate, bound, limit]);
        let word = outcome.judged.as_ref().map_or("No limit", |judged| judged.word());
        cells.push(capitalised(&word.to_lowercase()));
        if has_code {
            cells.push(
                member.summary.code_check.as_ref().map_or("No check".into(), brief_code_result),
            );
        }
        cells
    };
    (head, members.iter().map(row).collect())
}

fn lines(lines: &[AnswerLine]) -> Markup {
    html! { dl { @for line in lines { dt { (line.label) } dd { (unbroken(&line.text)) } } } }
}

pub(crate) fn add(document: &mut Document, whole: Results, all: &[Results]) {
    document.section("The result in figures");
    for group in answer::figures(whole.summary) {
        document.add(html! {
            section.answer.background[group.is_background] {
                @if !group.heading.is_empty() { h3 { (group.heading) } }
                (lines(&group.lines))
            }
        });
    }
    if whole.summary.any_member.is_some() {
        document.paragraph(
            "Each member is judged alone against the limit. The probability that one or more fail \
             lies between two figures, as members in one fire neither fail independently nor all \
             together.",
        );
    }
    if all.len() > MOST_MEMBERS {
        let (head, rows) = members(all);
        let marked = |row: Vec<String>| row.iter().map(|cell| unbroken(cell)).collect();
        let rows = rows.into_iter().map(marked).collect();
        document.marked_table("All the members, the worst first", "", &head, rows);
    }
}
