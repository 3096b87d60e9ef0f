//! Some rows of a table in memory, and their columns as plain vectors.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use arrow_array::cast::AsArray;
use arrow_array::types::Int32Type;
use arrow_array::{Array, ArrayRef, RecordBatch};

use crate::convert::{append_numbers, append_singles, text};
use crate::table::SCENARIO;
use crate::{Lists, Table, TableError};

pub struct Group<'a> {
    pub(crate) table: &'a Table,
    pub(crate) batches: Vec<RecordBatch>,
    /// Within the table, from 0.
    pub(crate) first_row: usize,
}

impl Group<'_> {
    pub fn rows(&self) -> usize {
        self.batches.iter().map(RecordBatch::num_rows).sum()
    }

    fn arrays(&self, name: &str) -> Result<impl Iterator<Item = &ArrayRef>, TableError> {
        if !self.table.has(name) {
            let found = self.table.columns().join(", ");
            let problem = format!("it has no column `{name}`, only {found}; add or rename one");
            return Err(self.table.refuse(problem));
        }
        Ok(self.batches.iter().filter_map(move |batch| batch.column_by_name(name)))
    }

    fn mistyped(&self, name: &str, array: &dyn Array, wanted: &str) -> TableError {
        let kind = array.data_type();
        self.table.refuse(format!("column `{name}` holds {kind}; save it as {wanted}"))
    }

    fn floats<T>(
        &self,
        name: &str,
        append: fn(&dyn Array, &mut Vec<T>) -> Option<()>,
    ) -> Result<Vec<T>, TableError> {
        if self.table.is_duration(name) {
            let problem = format!("column `{name}` holds durations; save it as plain numbers");
            return Err(self.table.refuse(problem));
        }
        let mut all = Vec::with_capacity(self.rows());
        for array in self.arrays(name)? {
            append(array, &mut all).ok_or_else(|| self.mistyped(name, array, "plain numbers"))?;
        }
        Ok(all)
    }

    /// NaN where a value is missing.
    pub fn numbers(&self, name: &str) -> Result<Vec<f64>, TableError> {
        self.floats(name, append_numbers)
    }

    /// As [`Self::numbers`], in single precision.
    pub fn singles(&self, name: &str) -> Result<Vec<f32>, TableError> {
        self.floats(name, append_singles)
    }

    /// Numbers that must all be there, and lie in `range`.
    pub fn within(&self, name: &str, range: RangeInclusive<f64>) -> Result<Vec<f64>, TableError> {
        let values = self.numbers(name)?;
        let (low, high) = range.into_inner();
        let fits = |value: &f64| (*value >= low) & (*value <= high);
        // Counting does not stop early, so the processor checks several values at a time.
        if values.iter().filter(|value| fits(value)).count() == values.len() {
            return Ok(values);
        }
        let row = values.iter().take_while(|value| fits(value)).count();
        Err(self.table.refuse(format!(
            "`{name}` is {} in row {}; it must be a number from {low:?} to {high:?}",
            values[row],
            self.first_row + row + 1,
        )))
    }

    /// As [`Self::within`], or `absent` in every row if there is no such column.
    pub fn within_or(
        &self,
        name: &str,
        range: RangeInclusive<f64>,
        absent: f64,
    ) -> Result<Vec<f64>, TableError> {
        if self.table.has(name) { self.within(name, range) } else { Ok(vec![absent; self.rows()]) }
    }

    /// Whole numbers from 0, such as those of scenarios. Scenarios with names get the numbers of
    /// [`Table::scenario_names`].
    pub fn indices(&self, name: &str) -> Result<Vec<usize>, TableError> {
        if name == SCENARIO && !self.table.scenario_names().is_empty() {
            return self.numbers_of_named_scenarios();
        }
        if let Some(indices) = self.stored_as_indices(name) {
            return Ok(indices);
        }
        let values = self.within(name, 0.0..=f64::from(i32::MAX))?;
        match values.iter().find(|&&value| value != f64::from(value as i32)) {
            Some(value) => {
                Err(self.table.refuse(format!("`{name}` is {value}; it must be a whole number")))
            }
            None => Ok(values.into_iter().map(|value| value as usize).collect()),
        }
    }

    /// A short cut for a column as our own tables have it.
    fn stored_as_indices(&self, name: &str) -> Option<Vec<usize>> {
        let mut all = Vec::with_capacity(self.rows());
        for array in self.arrays(name).ok()? {
            let values = array.as_primitive_opt::<Int32Type>()?.values();
            if array.null_count() > 0 || values.iter().fold(0, |least, &n| n.min(least)) < 0 {
                return None;
            }
            all.extend(values.iter().map(|&value| value as usize));
        }
        Some(all)
    }

    fn numbers_of_named_scenarios(&self) -> Result<Vec<usize>, TableError> {
        let numbers: HashMap<&String, usize> =
            self.table.scenario_names().iter().zip(0..).collect();
        let unknown = || self.table.refuse("its scenarios changed while it was being read");
        let number = |name: &String| numbers.get(name).copied().ok_or_else(unknown);
        self.texts(SCENARIO)?.iter().map(number).collect()
    }

    /// Any column as text, empty where a value is missing.
    pub fn texts(&self, name: &str) -> Result<Vec<String>, TableError> {
        let mut all = Vec::with_capacity(self.rows());
        for array in self.arrays(name)? {
            for row in 0..array.len() {
                all.push(text(array, row).ok_or_else(|| self.mistyped(name, array, "text"))?);
            }
        }
        Ok(all)
    }

    /// Whether a column holds plain numbers.
    pub fn is_numeric(&self, name: &str) -> bool {
        self.table.is_numeric(name)
    }

    pub fn lists(&self, name: &str) -> Result<Lists, TableError> {
        let mut all = Lists::default();
        for array in self.arrays(name)? {
            let mistyped = || self.mistyped(name, array, "lists of numbers");
            let Some(lists) = array.as_list_opt::<i32>() else {
                // A plain number stands for a list of one.
                append_singles(array, &mut all.values).ok_or_else(mistyped)?;
                all.ends.extend(all.values.len() + 1 - array.len()..=all.values.len());
                self.check_complete(name, array)?;
                continue;
            };
            let offsets = lists.offsets();
            let first = offsets[0] as usize;
            let items = lists.values().slice(first, offsets[lists.len()] as usize - first);
            self.check_complete(name, &items)?;
            let before = all.values.len();
            all.ends.extend(offsets[1..].iter().map(|&end| before + end as usize - first));
            append_singles(&items, &mut all.values).ok_or_else(mistyped)?;
        }
        Ok(all)
    }

    fn check_complete(&self, name: &str, items: &dyn Array) -> Result<(), TableError> {
        if items.logical_null_count() == 0 {
            return Ok(());
        }
        Err(self.table.refuse(format!("a list in `{name}` has a missing value; write 0 for it")))
    }
}
