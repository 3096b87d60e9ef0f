//! The rows of a table of tests, checked.

use std::path::{Path, PathBuf};

use charfront_formula::suggestion;
use charfront_import::{ImportError, Records, file_name, read_text};
use charfront_inference::Test;
use charfront_stats::Warning;

use super::{TestNotes, TestRemarks};
use crate::HeatedMaterial;
use crate::syntax::files::resolved;

const MOST_TESTS: usize = 10_000;
const REQUIRED: [&str; 3] = ["exposure", "time_min", "char_depth_mm"];
const OPTIONAL: [&str; 4] = ["flux_kw_m2", "density_kg_m3", "moisture_pct", "temperature_column"];
/// Columns that only describe a test; the first that is there names it.
pub(super) const LABELS: [&str; 10] = [
    "specimen",
    "test",
    "name",
    "id",
    "species",
    "source",
    "assumptions",
    "note",
    "notes",
    "comment",
];

#[derive(Debug, Clone, PartialEq)]
pub(super) enum TestHeating {
    Furnace,
    ConstantFlux {
        flux_kw_m2: f64,
    },
    /// With the row's own choice of a temperature column.
    Recorded(PathBuf, Option<String>),
}

/// From lines such as `# Source: ...` above the header, and from columns of those names.
pub(super) fn notes(path: &Path, records: &Records) -> TestNotes {
    let text = read_text(path).unwrap_or_default();
    let stated = |name: &str| {
        let mut found: Vec<String> = Vec::new();
        let of_line = |line: &str| {
            let (label, said) = line.trim_start_matches('"').strip_prefix('#')?.split_once(':')?;
            let said = said.trim().trim_end_matches([',', ';', '"']);
            label.trim().eq_ignore_ascii_case(name).then(|| said.to_owned())
        };
        let in_rows = (0..records.count()).map(|row| records.text(row, name).to_owned());
        for said in text.lines().filter_map(of_line).chain(in_rows) {
            if !said.is_empty() && !found.contains(&said) {
                found.push(said);
            }
        }
        found
    };
    TestNotes {
        file_name: file_name(path),
        sources: stated("source"),
        assumptions: stated("assumptions"),
    }
}

pub(super) fn check_count(path: &Path, count: usize) -> Result<(), ImportError> {
    if count <= MOST_TESTS {
        return Ok(());
    }
    let problem = format!("there are {count} tests, and the limit is {MOST_TESTS}");
    Err(ImportError::new(path, None, problem))
}

fn ranged(
    records: &Records,
    row: usize,
    column: &str,
    (above, most): (f64, f64),
) -> Result<Option<f64>, ImportError> {
    match records.number(row, column)? {
        Some(value) if value <= above || value > most => Err(records.refuse(
            row,
            format!(
                "`{column}` is {value}; it must be above {} and at most {most}, so check the unit",
                above.max(0.0)
            ),
        )),
        value => Ok(value),
    }
}

pub(super) fn positive(
    records: &Records,
    row: usize,
    column: &str,
    most: f64,
) -> Result<f64, ImportError> {
    ranged(records, row, column, (0.0, most))?.map_or_else(|| records.required(row, column), Ok)
}

fn heating(
    records: &Records,
    row: usize,
    folder: &Path,
    hazard: &HeatedMaterial,
) -> Result<TestHeating, ImportError> {
    let written = records.text(row, "exposure");
    let heating = match written.to_lowercase().replace([' ', '_'], "-").as_str() {
        "furnace" => TestHeating::Furnace,
        "constant-flux" => {
            TestHeating::ConstantFlux { flux_kw_m2: positive(records, row, "flux_kw_m2", 1000.0)? }
        }
        _ if resolved(folder, written).is_file() => {
            let column = records.text(row, "temperature_column");
            TestHeating::Recorded(
                resolved(folder, written),
                (!column.is_empty()).then(|| column.to_owned()),
            )
        }
        _ => {
            return Err(records.refuse(
                row,
                format!(
                    "the exposure `{written}` is unknown; write furnace, constant-flux, or the \
                     path of a signal file from this table's folder"
                ),
            ));
        }
    };
    let needs = hazard.material.needs();
    let misfits = match heating {
        TestHeating::Furnace => false,
        TestHeating::ConstantFlux { .. } => needs.flux_keys.is_empty(),
        TestHeating::Recorded(..) => needs.standard_fire,
    };
    if misfits {
        return Err(records.refuse(
            row,
            format!(
                "`{}` cannot predict the exposure `{written}`; leave the row out, or use \
                 \"conduction\"",
                hazard.name
            ),
        ));
    }
    Ok(heating)
}

/// Refuses a column that looks like a misspelt optional one, and warns of others that are not used.
fn check_columns(
    records: &Records,
    path: &Path,
    warnings: &mut Vec<Warning>,
) -> Result<(), ImportError> {
    let others = records.others(&[&REQUIRED[..], &OPTIONAL, &LABELS].concat());
    let absent = || {
        OPTIONAL
            .into_iter()
            .filter(|column| records.others(&[column]).len() == records.others(&[]).len())
    };
    if let Some((other, near)) =
        others.iter().find_map(|other| Some((other, suggestion(other, absent())?)))
    {
        return Err(ImportError::new(
            path,
            None,
            format!("the column `{other}` is unknown; {near}"),
        ));
    }
    warnings.extend(unused_columns(path, &others));
    Ok(())
}

pub(super) fn unused_columns(
    path: &Path,
    columns: &[impl std::borrow::Borrow<str>],
) -> Option<Warning> {
    if columns.is_empty() {
        return None;
    }
    let name = file_name(path);
    let text = format!("{name}: these columns are not used: {}.", columns.join(", "));
    Some(Warning::new(format!("unused-columns {name}"), text))
}

pub(super) fn tests(
    files: &[PathBuf],
    hazard: &HeatedMaterial,
    remarks: &mut TestRemarks,
) -> Result<(Vec<Test>, Vec<TestHeating>), ImportError> {
    let (mut tests, mut heatings) = (Vec::new(), Vec::new());
    for path in files {
        let records = Records::read(path, &REQUIRED)?;
        check_count(path, tests.len() + records.count())?;
        remarks.notes.push(notes(path, &records));
        let warnings = &mut remarks.warnings;
        check_columns(&records, path, warnings)?;
        let mut idle_fluxes = Vec::new();
        for row in 0..records.count() {
            let heating = heating(&records, row, path.parent().unwrap_or(Path::new("")), hazard)?;
            let is_steady = matches!(heating, TestHeating::ConstantFlux { .. });
            if !is_steady
                && records
                    .number(row, "flux_kw_m2")
                    .is_ok_and(|flux| flux.is_some_and(|flux| flux > 0.0))
            {
                idle_fluxes.push(row + 1);
            }
            let exposure =
                heatings.iter().position(|known| *known == heating).unwrap_or(heatings.len());
            heatings.extend((exposure == heatings.len()).then_some(heating));
            let place = if files.len() > 1 {
                format!("{}, row {}", file_name(path), row + 1)
            } else {
                format!("row {}", row + 1)
            };
            let name = LABELS[..5]
                .iter()
                .map(|column| records.text(row, column))
                .find(|name| !name.is_empty());
            tests.push(Test {
                label: name.map_or(place.clone(), |name| format!("{name} ({place})")),
                exposure,
                time_min: positive(&records, row, "time_min", 600.0)?,
                char_depth_mm: positive(&records, row, "char_depth_mm", 1000.0)?,
                density_kg_m3: ranged(&records, row, "density_kg_m3", (50.0, 1500.0))?,
                moisture_pct: ranged(&records, row, "moisture_pct", (-f64::MIN_POSITIVE, 100.0))?,
            });
        }
        warnings.extend(idle_fluxes.first().map(|row| {
            let text = format!(
                "{}: {} rows, from row {row} on, have a `flux_kw_m2` that is not used, as their \
                 `exposure` is not constant-flux.",
                file_name(path),
                idle_fluxes.len()
            );
            Warning::new(format!("unused-flux {}", file_name(path)), text)
        }));
    }
    Ok((tests, heatings))
}
