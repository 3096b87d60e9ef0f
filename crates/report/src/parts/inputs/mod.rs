//! Every input that is behind the results, in words, with its symbol, unit and basis.
//!
//! In a storey, what members share stands once, and each other row names its members.

mod materials;
mod rows;
mod values;

use charfront_keys::Item;
use maud::{Markup, html};

use crate::assumed::Assumptions;
use crate::basis::{Basis, Results};
use crate::document::{Document, with_code};
use crate::words::Term;
use rows::{InputRow, InputRows};

/// These stand on page one.
const OF_TITLE: [&str; 8] =
    ["title", "project", "author", "checker", "revision", "date", "scope", "conclusion"];

/// The sections after the fires, in the order of the calculation, each with its table's caption.
fn sections() -> impl Iterator<Item = (&'static str, &'static str)> {
    let of_materials =
        charfront_catalogue::materials().map(|material| (material.key(), material.caption));
    [FLUX].into_iter().chain(of_materials).chain(AFTER_MATERIALS)
}

const FLUX: (&str, &str) = ("flux", "From the fire to the member's surface");
const AFTER_MATERIALS: [(&str, &str); 17] = [
    ("member", "The member"),
    ("schedule", "The schedule of members"),
    ("code", "The code's check"),
    ("burnout", "Burnout"),
    ("update", "The tests to learn from"),
    ("occurrence", "How often a fire occurs"),
    ("intervention", "What may put the fire out"),
    ("variables", "The variables of the limit states"),
    ("correlation", "Correlations"),
    ("limit_state", "Limit states"),
    ("partial_factors", "The bases of the partial factors"),
    ("situation", "Design situations"),
    ("protection", "The protection factor"),
    ("network", "The diagram of decisions, chances and costs"),
    ("alternative", "The other designs"),
    ("sweep", "The sweep"),
    ("sampling", "Sampling"),
];

fn assumptions(document: &mut Document, assumptions: &Assumptions) {
    const MOST_NAMED: usize = 4;
    if assumptions.texts.is_empty() {
        return;
    }
    let named = |place: usize| {
        let mut keys = assumptions.marked_by(place);
        keys.retain(|key| !OF_TITLE.contains(key));
        keys
    };
    document.add(html! {
        h3 { "The study's assumptions" }
        ol { @for (place, text) in assumptions.texts.iter().enumerate() {
            @let keys = named(place);
            @let terms = keys.iter().take(MOST_NAMED).map(|key| Term::of(key, 0).words);
            li {
                (with_code(text)) " "
                small {
                    (terms.collect::<Vec<_>>().join("; "))
                    @if keys.len() > MOST_NAMED { "; and " (keys.len() - MOST_NAMED) " more" }
                }
            }
        } }
    });
}

/// What the study itself says of its member, in one paragraph.
pub(super) fn typed_of_member(basis: &Basis) -> Markup {
    rows::typed(basis, basis.study.at("member"))
}

/// One table of inputs, gathered from the studies of all members.
struct InputTable<'a> {
    caption: String,
    /// The members that have it at all.
    members: Vec<&'a str>,
    /// Each with the members that have it so.
    rows: Vec<(InputRow, Vec<&'a str>)>,
}

#[derive(Default)]
struct InputTables<'a>(Vec<InputTable<'a>>);

impl<'a> InputTables<'a> {
    fn has(&self, caption: &str) -> bool {
        self.0.iter().any(|table| table.caption == caption)
    }

    fn add(&mut self, caption: &str, member: Option<&'a str>, rows: Vec<InputRow>) {
        // What a storey says of all its members is in their studies already.
        if member.is_none() && self.has(caption) {
            return;
        }
        let place = self.0.iter().position(|table| table.caption == caption).unwrap_or_else(|| {
            self.0.push(InputTable {
                caption: caption.into(),
                members: Vec::new(),
                rows: Vec::new(),
            });
            self.0.len() - 1
        });
        let table = &mut self.0[place];
        table.members.extend(member);
        for row in rows {
            if let Some((_, members)) = table.rows.iter_mut().find(|(other, _)| *other == row) {
                members.extend(member);
                continue;
            }
            let alike = table.rows.iter().rposition(|(other, _)| other.path == row.path);
            let place = alike.map_or(table.rows.len(), |place| place + 1);
            table.rows.insert(place, (row, member.into_iter().collect()));
        }
    }
}

impl InputTable<'_> {
    /// Without the columns that no row has anything in. `count` is of the storey's members.
    fn put_in(self, document: &mut Document, count: usize) {
        let mut caption = self.caption;
        if (1..count).contains(&self.members.len()) {
            caption += &format!(", for {}", self.members.join("; "));
        }
        let is_shared = self.rows.iter().all(|(_, members)| members.len() == self.members.len());
        let mut rows: Vec<Vec<Markup>> = Vec::new();
        let mut above = None;
        for (row, members) in self.rows {
            let whose = match members.len() == self.members.len() {
                true if is_shared => String::new(),
                true => "all".into(),
                false => members.join("; "),
            };
            let mut cells = row.cells(above.as_ref());
            cells.push(html! { (whose) });
            rows.push(cells);
            above = Some(row);
        }
        let mut head = vec!["Input", "Value", "Basis", "Members"];
        for column in (0..head.len()).rev() {
            if rows.iter().all(|row| row[column].0.is_empty()) {
                head.remove(column);
                for row in &mut rows {
                    row.remove(column);
                }
            }
        }
        document.marked_table(&caption, "inputs", &head, rows);
    }
}

fn is_general(name: &str) -> bool {
    let has_table = name == "fire" || sections().any(|(section, _)| section == name);
    !has_table && !OF_TITLE.contains(&name)
}

fn gather<'a>(studies: &[Results<'a>]) -> InputTables<'a> {
    let mut tables = InputTables::default();
    for Results { name, basis, .. } in studies {
        let mut rows = InputRows::new(basis);
        rows.add_entries(basis.study, 0, &|key, _| is_general(key));
        tables.add("The study", *name, rows.rows);
    }
    for Results { name, basis, .. } in studies {
        for fire in basis.study.list("fire") {
            let mut rows = InputRows::new(basis);
            rows.add_entries(fire, 2, &|key, _| key != "name");
            tables.add(&format!("The fire “{}”", fire.text("name")), *name, rows.rows);
        }
    }
    for (key, caption) in sections() {
        for Results { name, basis, .. } in studies {
            let Some(section) = basis.study.get(key) else { continue };
            let mut rows = InputRows::new(basis);
            if key == "member" && name.is_some() {
                rows.add_entries(section, 1, &|_, item: &Item| !rows::is_on_members_page(item));
                tables.add("What the members' names fill in, and their defaults", *name, rows.rows);
            } else if !section.items().is_empty() {
                if key != "member" {
                    rows.add(section, None, basis.study, 0);
                    tables.add(caption, *name, rows.rows);
                }
            } else {
                rows.add_entries(section, 1, &|_, _| true);
                tables.add(caption, *name, rows.rows);
            }
        }
    }
    tables
}

pub(crate) fn add(document: &mut Document, whole: Results, members: &[Results]) {
    let mut studies: Vec<Results> =
        members.iter().copied().filter(|member| member.name.is_some()).collect();
    studies.sort_by_key(|member| member.number);
    let count = studies.len();
    studies.push(whole);
    document.section("Inputs");
    document.paragraph(
        "These are the inputs behind the results. A default is the program's value, and an \
         assumption is one that the study marks as such. A distribution varies from case to case, \
         unless it is epistemic: then it has one unknown value, and widens the band around the \
         result. CoV is the coefficient of variation, and sd the standard deviation.",
    );
    assumptions(document, &whole.basis.assumptions);
    for table in gather(&studies).0 {
        table.put_in(document, count);
    }
    materials::add(document, &studies);
    let columns = whole.summary.columns_read.iter().map(|line| vec![with_code(line)]);
    let caption = "The columns that were read from files";
    document.marked_table(caption, "", &["File and columns"], columns.collect());
}
