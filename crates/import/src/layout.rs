//! Finds a signal file's header, its dialect and its times.

use std::path::Path;

use crate::column::{Column, TimeUnit, Unit};
use crate::number::clock;
use crate::sheet::{Row, Sheet};
use crate::{ImportError, Selection, cfast, file_name};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Cfast,
    Fds,
    Table,
}

/// A signal file with its header understood. Its sheet holds only the rows that count.
#[derive(Debug)]
pub(crate) struct Layout {
    pub(crate) sheet: Sheet,
    pub(crate) dialect: Dialect,
    /// Without the time.
    pub(crate) columns: Vec<Column>,
    pub(crate) time_s: Vec<f64>,
    /// The column whose last value may have been cut short.
    pub(crate) maybe_cut: Option<usize>,
    pub(crate) warnings: Vec<String>,
}

fn is_timed(sheet: &Sheet, row: &Row, index: usize) -> bool {
    sheet.has_number(row, index) || clock(row.cell(index)).is_some()
}

/// A clock's time, which goes on counting past midnight.
fn on_clock(cell: &str, before: Option<&f64>) -> Option<f64> {
    let (at, parts) = clock(cell)?;
    let day = 24.0 * 60f64.powi(parts as i32 - 1);
    // Only a step of under an hour: a longer one is another run.
    let next = before.map(|before| at + day * ((before - at) / day).ceil()).zip(before);
    Some(
        next.filter(|(next, before)| next > &at && next - *before < day / 24.0)
            .map_or(at, |pair| pair.0),
    )
}

/// The unit of a clock's last part, if its header or its form shows that.
fn clock_unit(time: &Column, parts: usize) -> Option<TimeUnit> {
    let header = format!("{} {}", time.name, time.unit_text).to_lowercase();
    let (has_hours, has_seconds) = (header.contains("h:"), header.contains(":s"));
    match (parts, has_hours, has_seconds) {
        // A spreadsheet turns a typed 30:00 into 30:00:00.
        (3, false, true) => None,
        (3, ..) | (_, false, true) => Some(TimeUnit::Seconds),
        (_, true, false) => Some(TimeUnit::Minutes),
        _ => None,
    }
}

/// The places of the row of names, of the time column, and of the first row of data.
fn find_header(sheet: &Sheet) -> Option<(usize, usize, usize)> {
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
    header_with(sheet, &by_name).or_else(|| header_with(sheet, &by_unit))
}

/// `is_time` is given a row's place and a column's.
fn header_with(
    sheet: &Sheet,
    is_time: &dyn Fn(usize, usize) -> bool,
) -> Option<(usize, usize, usize)> {
    let rows = &sheet.rows;
    let candidate = |names: usize| {
        let row = &rows[names];
        let under = |index: usize| {
            let data = (names + 1..rows.len().min(names + 6))
                .find(|&i| is_timed(sheet, &rows[i], index))?;
            Some((names, index, data))
        };
        let times = (0..row.width()).filter(|&i| row.width() > 1 && is_time(names, i));
        times
            .filter_map(under)
            .min_by_key(|&(_, index, data)| (data, !sheet.has_number(&rows[data], index)))
    };
    let first = (0..rows.len().min(200)).find_map(candidate)?;
    // A title may speak of time too: the header is the fullest such row, and then the nearest.
    let filled = |names: usize| rows[names].texts().filter(|cell| !cell.is_empty()).count();
    let is_units = |names: usize| Unit::parse(rows[names].cell(first.1)).is_known();
    (first.0..first.2)
        .filter(|&names| names == first.0 || !is_units(names))
        .filter_map(candidate)
        .max_by_key(|found| filled(found.0))
}

impl Layout {
    pub(crate) fn read(path: &Path, selection: &Selection) -> Result<Self, ImportError> {
        let mut sheet = Sheet::read(path, selection.sheet.as_deref())?;
        let Some((names, time, data)) = find_header(&sheet) else {
            let start: String =
                sheet.rows[0].texts().collect::<Vec<_>>().join(", ").chars().take(80).collect();
            return Err(sheet.refuse(
                sheet.rows.first(),
                format!(
                    "no time column with values under it was found (the file starts `{start}`); \
                     it needs a header such as `time_s,gas_temperature_c`, with commas, \
                     semicolons or tabs, and rows of numbers"
                ),
            ));
        };
        let head: Vec<Row> = sheet.rows.drain(..data).collect();
        let is_units = |row: &&Row| {
            row.line != head[names].line && {
                let known = row.texts().filter(|cell| Unit::parse(cell).is_known()).count();
                matches!(Unit::parse(row.cell(time)), Unit::Time(_))
                    || known > 0 && row.cell(time).len() <= 4 && row.line > head[names].line
            }
        };
        let units = head[names.saturating_sub(1)..].iter().rfind(is_units);
        let (dialect, header, mut columns) = match cfast::columns(&head, units) {
            Some((header, columns)) => (Dialect::Cfast, header, columns),
            None => {
                let header = &head[names];
                let column =
                    |i| Column::new(i, header.cell(i), units.map_or("", |row| row.cell(i)));
                let is_fds = units.is_some_and(|row| row.line < header.line) && time == 0;
                (
                    if is_fds { Dialect::Fds } else { Dialect::Table },
                    header,
                    (0..header.width()).map(column).collect(),
                )
            }
        };
        let time = columns.remove(time.min(columns.len() - 1));
        let mut layout =
            Self { sheet, dialect, columns, time_s: vec![], maybe_cut: None, warnings: vec![] };
        layout.drop_ragged_end(header, time.index);
        layout.read_times(&head, header, &time)?;
        layout.scale_times(&time, selection.time_unit)?;
        Ok(layout)
    }

    fn warn(&mut self, message: String) {
        self.warnings.push(format!("{}: {message}", file_name(&self.sheet.path)));
    }

    /// Drops a footer, or a last row that a stopped program left unfinished.
    fn drop_ragged_end(&mut self, header: &Row, time: usize) {
        let (sheet, count) = (&self.sheet, self.sheet.rows.len());
        let timed = sheet
            .rows
            .iter()
            .rposition(|row| is_timed(sheet, row, time))
            .map_or(count, |last| last + 1);
        if timed < count && count - timed <= 10 {
            let line = sheet.rows[timed].line;
            self.sheet.rows.truncate(timed);
            return self
                .warn(format!("the rows from line {line} on have no time, and were left out."));
        }
        let [.., before, last] = &sheet.rows[..] else {
            self.maybe_cut = sheet.unterminated.then(|| sheet.rows[0].cells.len() - 1);
            return;
        };
        let (end, is_program) = (header.width() - 1, self.dialect != Dialect::Table);
        let is_short = last.cells.len() <= end && before.cells.len() > end;
        // Programs write numbers of one length, so there a cut one shows.
        let digits = |row: &Row| row.cell(end).trim_start_matches(['-', '0']).len();
        let is_shorter = digits(last) < digits(before)
            && before.cell(end).contains('E')
            && last.cell(end) != "NaN";
        if is_short && (sheet.unterminated || is_program)
            || is_shorter && sheet.unterminated && is_program
        {
            let line = last.line;
            self.sheet.rows.pop();
            self.warn(format!("the last row, on line {line}, is cut short and was left out."));
        } else if sheet.unterminated && !(is_program && before.cell(end).contains('E')) {
            self.maybe_cut = Some(last.cells.len() - 1);
        }
    }

    /// Keeps the rows whose times rise, in the file's own unit.
    fn read_times(&mut self, head: &[Row], header: &Row, time: &Column) -> Result<(), ImportError> {
        let (mut kept, mut times): (Vec<Row>, Vec<f64>) = (Vec::new(), Vec::new());
        let (mut replaced, mut repeated) = (Vec::new(), Vec::new());
        for row in std::mem::take(&mut self.sheet.rows) {
            let refuse = |message: String| Err(self.sheet.refuse(Some(&row), message));
            let Some(mut at) = self
                .sheet
                .number(&row, time.index)?
                .or_else(|| on_clock(row.cell(time.index), times.last()))
            else {
                if row.is_comment() || head.iter().any(|earlier| earlier.texts().eq(row.texts())) {
                    continue;
                }
                return refuse(format!(
                    "`{}` in column `{}` is not a time; mend the row, and if several runs were \
                     joined, save each in its own file",
                    row.cell(time.index),
                    time.name
                ));
            };
            self.sheet.check_width(&row, header)?;
            match times.last().copied().filter(|&last| at <= last) {
                None => {}
                Some(last) if at < last - 1e-3 && at <= times[0] => {
                    return refuse(format!(
                        "`{}` goes back to the start, from {last} to {at}, so several runs are \
                         joined here; save each in its own file",
                        time.name
                    ));
                }
                Some(_) if self.dialect == Dialect::Fds => {
                    times.truncate(times.partition_point(|&earlier| earlier < at));
                    replaced.extend(kept.drain(times.len()..).map(|_| row.line));
                }
                Some(last) if at >= last - 1e-3 => {
                    at = last + 1e-5;
                    repeated.push(row.line);
                }
                Some(last) => {
                    return refuse(format!(
                        "`{}` goes back from {last} to {at}; put the rows of one run in order of \
                         time",
                        time.name
                    ));
                }
            }
            times.push(at);
            kept.push(row);
        }
        if let Some(line) = replaced.first() {
            self.warn(format!(
                "time steps back on line {line}, as after a restart; later rows replaced {} \
                 earlier ones.",
                replaced.len()
            ));
        }
        if let Some(line) = repeated.first() {
            self.warn(format!(
                "{} rows repeat the time before them, first on line {line}; each is taken as a \
                 sudden change.",
                repeated.len()
            ));
        }
        (self.sheet.rows, self.time_s) = (kept, times);
        Ok(())
    }

    fn scale_times(
        &mut self,
        time: &Column,
        declared: Option<TimeUnit>,
    ) -> Result<(), ImportError> {
        let (first, last) = (self.time_s[0], self.time_s[self.time_s.len() - 1]);
        let written = self.sheet.rows[0].cell(time.index).to_owned();
        let parts = clock(&written).map(|clock| clock.1);
        let unit = match (declared, time.unit, Unit::parse(&time.name)) {
            _ if let Some(parts) = parts => {
                declared.or(clock_unit(time, parts)).ok_or_else(|| {
                    self.sheet.refuse(
                        self.sheet.rows.first(),
                        format!(
                            "it is unclear what the parts of `{written}` under `{}` are; set \
                             `time_unit` to the unit of the last one, or save the time as a number",
                            time.name
                        ),
                    )
                })?
            }
            (Some(unit), ..) | (_, Unit::Time(unit), _) | (.., Unit::Time(unit)) => unit,
            (_, Unit::Unstated, _) if last > 240.0 => {
                self.warn(format!(
                    "`{}` has no unit and is taken as seconds; `time_unit` can say otherwise.",
                    time.name
                ));
                TimeUnit::Seconds
            }
            _ => {
                let has = if time.unit == Unit::Unstated {
                    "no unit".into()
                } else {
                    format!("the unit `{}`", time.unit_text)
                };
                return Err(self.sheet.refuse(
                    None,
                    format!(
                        "the time column `{}` has {has} and ends at {last}; give it the unit that \
                         its values have, as in `time_min`, or set `time_unit` (ms, s, min or h)",
                        time.name
                    ),
                ));
            }
        };
        let origin = if parts.is_some() && first > 60.0 { first } else { 0.0 };
        if origin > 0.0 {
            self.warn(format!(
                "`{}` is a time of day, so its first row is taken as ignition.",
                time.name
            ));
        }
        let seconds = match unit {
            TimeUnit::Milliseconds => 1e-3,
            TimeUnit::Seconds => 1.0,
            TimeUnit::Minutes => 60.0,
            TimeUnit::Hours => 3600.0,
        };
        self.time_s.iter_mut().for_each(|at| *at = (*at - origin) * seconds);
        match self.time_s.iter().position(|at| at.abs() > 5e6) {
            Some(row) => Err(self.sheet.refuse(
                Some(&self.sheet.rows[row]),
                format!(
                    "`{}` is {} s, which no fire lasts; count it from ignition, or if a \
                     spreadsheet has lost the decimal point, use the original file",
                    time.name, self.time_s[row]
                ),
            )),
            None => Ok(()),
        }
    }
}
