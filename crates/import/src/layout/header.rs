//! Finds the row of names and the time column, under whatever title a file has.

use crate::ImportError;
use crate::column::{Column, Unit, words};
use crate::number::clock;
use crate::sheet::{Row, Sheet};

/// Those of the row of names, of the time column, and of the first row of data.
type Places = (usize, usize, usize);

pub(super) fn is_timed(sheet: &Sheet, row: &Row, index: usize) -> bool {
    sheet.has_number(row, index) || clock(row.cell(index)).is_some()
}

/// `wanted` is the name or the number of the time column, if the user has given it.
pub(super) fn find_header(sheet: &Sheet, wanted: Option<&str>) -> Result<Places, ImportError> {
    let rows = &sheet.rows;
    let is_wanted = |names: usize, i: usize| {
        wanted.is_some_and(|wanted| {
            let (name, stem) = (rows[names].cell(i), words(wanted));
            wanted.trim().parse() == Ok(i + 1)
                || words(name) == stem
                || Column::new(i, name, "").stem == stem
        })
    };
    let Some((names, time, data)) = guessed(sheet).or_else(|| header_with(sheet, &is_wanted))
    else {
        let shown = |row: &Row| {
            row.texts().collect::<Vec<_>>().join(", ").chars().take(80).collect::<String>()
        };
        return Err(sheet.refuse(
            rows.first(),
            format!(
                "no time column with values under it was found (the file starts `{}` and ends \
                 `{}`); it needs a header such as `time_s,gas_temperature_c`, with commas, \
                 semicolons or tabs, and times as numbers or as hh:mm:ss. `time` can name the column",
                shown(&rows[0]),
                shown(&rows[rows.len() - 1])
            ),
        ));
    };
    let Some(wanted) = wanted else { return Ok((names, time, data)) };
    let columns = 0..rows[names].width();
    match columns.clone().filter(|&i| is_wanted(names, i)).collect::<Vec<_>>()[..] {
        [only] => Ok((names, only, data)),
        _ => {
            let all: Vec<String> =
                columns.map(|i| format!("`{}` ({})", rows[names].cell(i), i + 1)).collect();
            let problem = format!(
                "there is no single column `{wanted}`; set `time` to the number of one: {}",
                all.join(", ")
            );
            Err(sheet.refuse(Some(&rows[names]), problem))
        }
    }
}

fn guessed(sheet: &Sheet) -> Option<Places> {
    let rows = &sheet.rows;
    let by_name = |names: usize, i: usize| Column::new(i, rows[names].cell(i), "").is_time();
    // In any language, a first column with a unit of time is the time.
    let by_unit = |names: usize, i: usize| {
        let beside = [names.wrapping_sub(1), names + 1]
            .map(|other| rows.get(other).map_or("", |row| row.cell(0)));
        let has_unit =
            |unit: &str| matches!(Column::new(0, rows[names].cell(0), unit).unit, Unit::Time(_));
        i == 0
            && !is_timed(sheet, &rows[names], 0)
            && ["", beside[0], beside[1]].into_iter().any(has_unit)
    };
    // Some loggers leave the name of their clock empty.
    let by_clock = |names: usize, i: usize| {
        let is_clock = |row: &Row| clock(row.cell(0)).is_some_and(|(_, parts)| parts == 3);
        i == 0 && rows[names].cell(0).is_empty() && rows.get(names + 1).is_some_and(is_clock)
    };
    header_with(sheet, &by_name)
        .or_else(|| header_with(sheet, &by_unit))
        .or_else(|| header_with(sheet, &by_clock))
}

/// `is_time` is given a row's place and a column's.
fn header_with(sheet: &Sheet, is_time: &dyn Fn(usize, usize) -> bool) -> Option<Places> {
    let rows = &sheet.rows;
    let candidate = |names: usize| {
        let row = &rows[names];
        let under = |index: usize| {
            let data = (names + 1..rows.len().min(names + 6))
                .find(|&i| is_timed(sheet, &rows[i], index))?;
            Some((names, index, data))
        };
        let times = (0..row.width()).filter(|&i| row.width() > 1 && is_time(names, i));
        // Beside a clock, a column called `ms` holds only the fraction of its second.
        times.filter_map(under).min_by_key(|&(_, index, data)| {
            (data, row.cell(index) == "ms", !sheet.has_number(&rows[data], index))
        })
    };
    let first = (0..rows.len().min(200)).find_map(candidate)?;
    // A title may speak of time too: the header is the fullest such row, and then the nearest.
    let filled = |names: usize| rows[names].texts().filter(|cell| !cell.is_empty()).count();
    // A row of units may say `Time` under the clock.
    let has_degrees = |names: usize| {
        rows[names]
            .texts()
            .any(|cell| cell.len() > 1 && matches!(Unit::parse(cell), Unit::Temperature(_)))
    };
    let is_units = |names: usize| Unit::parse(rows[names].cell(first.1)).is_known();
    (first.0..first.2)
        .filter(|&names| names == first.0 || !is_units(names))
        .filter_map(candidate)
        .max_by_key(|found| (filled(found.0), !has_degrees(found.0)))
}
