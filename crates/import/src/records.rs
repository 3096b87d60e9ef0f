//! A table with named columns: measurements, or the values of an empirical distribution.

use std::path::Path;

use crate::ImportError;
use crate::column::words;
use crate::sheet::{Row, Sheet};

/// Rows under a header. Names match whatever their case, spaces and brackets.
#[derive(Debug)]
pub struct Records {
    sheet: Sheet,
    header: Row,
}

fn key(name: &str) -> String {
    words(name).concat()
}

impl Records {
    /// The header is the first row that names every `required` column.
    pub fn read(path: &Path, required: &[&str]) -> Result<Self, ImportError> {
        let mut sheet = Sheet::read(path, None)?;
        let has = |row: &Row, name: &str| row.texts().any(|cell| key(cell) == key(name));
        let named = |i: &usize| {
            (
                required.iter().filter(|name| has(&sheet.rows[*i], name)).count(),
                sheet.rows[*i].width(),
            )
        };
        let place = (0..sheet.rows.len().min(200)).rev().max_by_key(named).unwrap_or(0);
        let header = sheet
            .rows
            .drain(..=place)
            .next_back()
            .ok_or_else(|| ImportError::new(path, None, "it is empty"))?;
        if let Some(missing) = required.iter().find(|name| !has(&header, name)) {
            let found = header.texts().collect::<Vec<_>>().join(", ");
            return Err(sheet.refuse(
                Some(&header),
                format!(
                    "the header row has no column `{missing}`, only {found}; add or rename one"
                ),
            ));
        }
        let keys: Vec<String> = header.texts().map(key).collect();
        if let Some(twice) =
            (0..keys.len()).find(|&i| !keys[i].is_empty() && keys[..i].contains(&keys[i]))
        {
            return Err(sheet.refuse(
                Some(&header),
                format!("the column `{}` is there twice; remove one", header.cell(twice)),
            ));
        }
        sheet.rows.retain(|row| !row.is_comment() && !row.texts().eq(header.texts()));
        sheet.rows.iter().try_for_each(|row| sheet.check_width(row, &header))?;
        if sheet.rows.is_empty() {
            return Err(
                sheet.refuse(Some(&header), "there is no row under the header; add the values")
            );
        }
        Ok(Self { sheet, header })
    }

    /// The number of rows, which is at least 1.
    pub fn count(&self) -> usize {
        self.sheet.rows.len()
    }

    /// The columns that are none of `known`.
    pub fn others(&self, known: &[&str]) -> Vec<&str> {
        self.header
            .texts()
            .filter(|name| !name.is_empty() && known.iter().all(|other| key(other) != key(name)))
            .collect()
    }

    fn place(&self, column: &str) -> Option<usize> {
        self.header.texts().position(|name| key(name) == key(column))
    }

    /// Empty if there is no such column.
    pub fn text(&self, row: usize, column: &str) -> &str {
        self.place(column).map_or("", |place| self.sheet.rows[row].cell(place))
    }

    /// None if the cell is empty or says that it has no value, or there is no such column.
    pub fn number(&self, row: usize, column: &str) -> Result<Option<f64>, ImportError> {
        let text = self.text(row, column);
        let absent =
            ["", "-", "na", "n/a", "#n/a", "nan", "null"].contains(&text.to_lowercase().as_str());
        let Some(place) = self.place(column).filter(|_| !absent) else { return Ok(None) };
        match self.sheet.number(&self.sheet.rows[row], place)? {
            None => Err(self
                .refuse(row, format!("`{column}` is `{text}`; write a number, without its unit"))),
            value => Ok(value),
        }
    }

    /// A number that has to be there.
    pub fn required(&self, row: usize, column: &str) -> Result<f64, ImportError> {
        self.number(row, column)?.ok_or_else(|| {
            let problem = match self.place(column) {
                Some(_) => format!("`{column}` has no value; give one, or remove the row"),
                None => format!(
                    "it needs a column `{column}`, and there are only {}; add or rename one",
                    self.others(&[]).join(", ")
                ),
            };
            self.refuse(row, problem)
        })
    }

    pub fn refuse(&self, row: usize, message: impl std::fmt::Display) -> ImportError {
        self.sheet.refuse(Some(&self.sheet.rows[row]), format!("row {}: {message}", row + 1))
    }
}
