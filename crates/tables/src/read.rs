//! Reads a table of ours, or one that a user wrote with any reasonable number types.

use std::fs::File;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use arrow_array::cast::AsArray;
use arrow_array::types::{ArrowPrimitiveType, Float32Type, Float64Type};
use arrow_array::{Array, ArrayRef, RecordBatch};
use arrow_cast::display::{ArrayFormatter, FormatOptions};
use arrow_schema::{DataType, Field};
use parquet::arrow::ProjectionMask;
use parquet::arrow::arrow_reader::{
    ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReader,
    ParquetRecordBatchReaderBuilder,
};
use parquet::basic::Compression;
use serde::de::DeserializeOwned;

use crate::provenance::{FORMAT_KEY, NOTES_KEY};
use crate::seal::{SEAL_KEY, state};
use crate::write::CREATED_BY;
use crate::{Digests, FORMAT, Lists, Provenance, TableError};

#[derive(Debug, Clone)]
pub struct Table {
    path: PathBuf,
    state: String,
    digest: String,
    metadata: ArrowReaderMetadata,
    provenance: Option<Provenance>,
}

impl Table {
    /// Refuses a table that is damaged, or of a newer format.
    pub fn open(path: &Path, digests: &Digests) -> Result<Self, TableError> {
        let unreadable =
            |error| TableError::unusable(path, format!("cannot read it ({error}); check the path"));
        let (state, digest) =
            (state(path).map_err(unreadable)?, digests.of(path).map_err(unreadable)?);
        let file = File::open(path).map_err(unreadable)?;
        let metadata =
            guarded(path, || ArrowReaderMetadata::load(&file, ArrowReaderOptions::new()))?;
        let mut table = Self { path: path.to_owned(), state, digest, metadata, provenance: None };
        if let Some(format) = table
            .entry(FORMAT_KEY)
            .filter(|format| format.parse().map_or(true, |n: u32| n > FORMAT))
        {
            return Err(table.refuse(format!(
                "it has format version {format}, and this charfront reads up to {FORMAT}; upgrade \
                 charfront, or run the study again"
            )));
        }
        let mut chunks =
            table.metadata.metadata().row_groups().iter().flat_map(|group| group.columns());
        if chunks.any(|chunk| {
            !matches!(
                chunk.compression(),
                Compression::UNCOMPRESSED | Compression::SNAPPY | Compression::ZSTD(_)
            )
        }) {
            return Err(table
                .refuse("its compression is not one that is read; save it with snappy or zstd"));
        }
        if is_ours(&table.metadata) {
            table.provenance = Provenance::from_entries(|key| table.entry(key));
            if table.provenance.is_none() || table.entry(SEAL_KEY) != Some(&table.digest) {
                return Err(TableError::damaged(path)("its checksum does not match"));
            }
        }
        Ok(table)
    }

    /// Whether there is a table at `path` that another program wrote. Only its footer is read.
    pub(crate) fn is_foreign(path: &Path) -> bool {
        let Ok(file) = File::open(path) else { return false };
        guarded(path, || ArrowReaderMetadata::load(&file, ArrowReaderOptions::new()))
            .is_ok_and(|metadata| !is_ours(&metadata))
    }

    fn entry(&self, key: &str) -> Option<&str> {
        let entries = self.metadata.metadata().file_metadata().key_value_metadata()?;
        entries.iter().find(|entry| entry.key == key)?.value.as_deref()
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn digest(&self) -> &str {
        &self.digest
    }

    /// None for a table that another program wrote.
    pub fn provenance(&self) -> Option<&Provenance> {
        self.provenance.as_ref()
    }

    /// What its stage noted beside the rows; the default for a table that another program wrote.
    pub fn notes<T: DeserializeOwned + Default>(&self) -> Result<T, TableError> {
        match self.entry(NOTES_KEY).filter(|_| self.provenance.is_some()) {
            Some(json) => serde_json::from_str(json).map_err(TableError::damaged(&self.path)),
            None => Ok(T::default()),
        }
    }

    pub fn refuse(&self, message: impl Into<String>) -> TableError {
        TableError::unusable(&self.path, message)
    }

    pub fn columns(&self) -> Vec<&str> {
        self.metadata.schema().fields().iter().map(|field| field.name().as_str()).collect()
    }

    pub fn has(&self, column: &str) -> bool {
        self.columns().contains(&column)
    }

    pub fn rows(&self) -> usize {
        self.metadata.metadata().file_metadata().num_rows().max(0) as usize
    }

    pub fn groups(&self) -> usize {
        self.metadata.metadata().num_row_groups()
    }

    /// One row group, with those of `columns` that exist.
    pub fn group(&self, index: usize, columns: &[&str]) -> Result<Group<'_>, TableError> {
        self.load(index..index + 1, columns)
    }

    /// Every row, with those of `columns` that exist.
    pub fn all(&self, columns: &[&str]) -> Result<Group<'_>, TableError> {
        self.load(0..self.groups(), columns)
    }

    /// Consecutive pieces with these numbers of rows, whatever the row groups, until either ends.
    pub fn pieces<'a, L: Iterator<Item = usize>>(
        &'a self,
        columns: &[&str],
        lengths: L,
    ) -> Result<impl Iterator<Item = Result<Group<'a>, TableError>> + use<'a, L>, TableError> {
        let mut reader = self.reader((0..self.groups()).collect(), columns, 1 << 16)?;
        let (mut rest, mut next_row) = (None::<RecordBatch>, 0);
        let piece = move |mut wanted: usize| {
            let mut group = Group { table: self, batches: vec![], first_row: next_row };
            while wanted > 0 {
                let read = || guarded(&self.path, || reader.next().transpose()).transpose();
                let Some(batch) = rest.take().map(Ok).or_else(read).transpose()? else { break };
                let (taken, all) = (wanted.min(batch.num_rows()), batch.num_rows());
                group.batches.push(batch.slice(0, taken));
                rest = (taken < all).then(|| batch.slice(taken, all - taken));
                (wanted, next_row) = (wanted - taken, next_row + taken);
            }
            self.check_unchanged().map(|()| group)
        };
        Ok(lengths.map(piece).take_while(|piece| !matches!(piece, Ok(group) if group.rows() == 0)))
    }

    fn reader(
        &self,
        groups: Vec<usize>,
        columns: &[&str],
        batch_rows: usize,
    ) -> Result<ParquetRecordBatchReader, TableError> {
        let file = File::open(&self.path).map_err(TableError::damaged(&self.path))?;
        let wanted =
            self.columns().into_iter().enumerate().filter(|(_, name)| columns.contains(name));
        let mask = ProjectionMask::roots(self.metadata.parquet_schema(), wanted.map(|(i, _)| i));
        let builder =
            ParquetRecordBatchReaderBuilder::new_with_metadata(file, self.metadata.clone());
        guarded(&self.path, || {
            builder
                .with_projection(mask)
                .with_row_groups(groups)
                .with_batch_size(batch_rows)
                .build()
        })
    }

    fn load(&self, groups: Range<usize>, columns: &[&str]) -> Result<Group<'_>, TableError> {
        let count = |groups: Range<usize>| -> usize {
            groups.map(|i| self.metadata.metadata().row_group(i).num_rows().max(0) as usize).sum()
        };
        let (first_row, batch_rows) =
            (count(0..groups.start), count(groups.clone()).clamp(1, 1 << 20));
        let reader = self.reader(groups.collect(), columns, batch_rows)?;
        let batches = guarded(&self.path, || reader.collect::<Result<Vec<_>, _>>())?;
        self.check_unchanged()?;
        Ok(Group { table: self, batches, first_row })
    }

    fn check_unchanged(&self) -> Result<(), TableError> {
        if state(&self.path).ok().as_ref() == Some(&self.state) {
            return Ok(());
        }
        Err(self.refuse(
            "it changed while it was being read; give each study its own `--out`, and run again",
        ))
    }
}

fn is_ours(metadata: &ArrowReaderMetadata) -> bool {
    metadata.metadata().file_metadata().created_by().is_some_and(|by| by.starts_with(CREATED_BY))
}

/// The Parquet reader may panic on damaged bytes that no seal of ours covers.
fn guarded<T, E: std::fmt::Display>(
    path: &Path,
    read: impl FnOnce() -> Result<T, E>,
) -> Result<T, TableError> {
    match catch_unwind(AssertUnwindSafe(read)) {
        Ok(result) => result.map_err(TableError::damaged(path)),
        Err(_) => Err(TableError::damaged(path)("its pages cannot be decoded")),
    }
}

/// Some rows of a table, in memory.
pub struct Group<'a> {
    table: &'a Table,
    batches: Vec<RecordBatch>,
    /// Within the table, from 0.
    first_row: usize,
}

fn is_number(kind: &DataType) -> bool {
    match kind {
        DataType::Dictionary(_, values) => is_number(values),
        kind => kind.is_numeric() || *kind == DataType::Null,
    }
}

impl Group<'_> {
    pub fn rows(&self) -> usize {
        self.batches.iter().map(RecordBatch::num_rows).sum()
    }

    fn arrays(&self, name: &str) -> Result<impl Iterator<Item = &ArrayRef>, TableError> {
        if !self.table.has(name) {
            let found = self.table.columns().join(", ");
            return Err(self
                .table
                .refuse(format!("it has no column `{name}`, only {found}; add or rename one")));
        }
        Ok(self.batches.iter().filter_map(move |batch| batch.column_by_name(name)))
    }

    fn mistyped(&self, name: &str, array: &ArrayRef, wanted: &str) -> TableError {
        self.table
            .refuse(format!("column `{name}` holds {}; save it as {wanted}", array.data_type()))
    }

    fn floats<T: ArrowPrimitiveType>(
        &self,
        name: &str,
        missing: T::Native,
    ) -> Result<Vec<T::Native>, TableError> {
        let mut all = Vec::with_capacity(self.rows());
        for array in self.arrays(name)? {
            let cast = arrow_cast::cast(array, &T::DATA_TYPE)
                .ok()
                .filter(|_| is_number(array.data_type()));
            let cast = cast.ok_or_else(|| self.mistyped(name, array, "plain numbers"))?;
            match cast.null_count() {
                0 => all.extend_from_slice(cast.as_primitive::<T>().values()),
                nulls if nulls == cast.len() => all.resize(all.len() + nulls, missing),
                _ => all
                    .extend(cast.as_primitive::<T>().iter().map(|value| value.unwrap_or(missing))),
            }
        }
        Ok(all)
    }

    /// NaN where a value is missing.
    pub fn numbers(&self, name: &str) -> Result<Vec<f64>, TableError> {
        self.floats::<Float64Type>(name, f64::NAN)
    }

    /// As [`Self::numbers`], in single precision.
    pub fn singles(&self, name: &str) -> Result<Vec<f32>, TableError> {
        self.floats::<Float32Type>(name, f32::NAN)
    }

    /// Numbers that must all be there, and lie in `range`.
    pub fn within(
        &self,
        name: &str,
        range: std::ops::RangeInclusive<f64>,
    ) -> Result<Vec<f64>, TableError> {
        let values = self.numbers(name)?;
        match values.iter().position(|value| !range.contains(value)) {
            Some(row) => Err(self.table.refuse(format!(
                "`{name}` is {} in row {}; it must be a number from {:?} to {:?}",
                values[row],
                self.first_row + row + 1,
                range.start(),
                range.end()
            ))),
            None => Ok(values),
        }
    }

    /// As [`Self::within`], or `absent` in every row if there is no such column.
    pub fn within_or(
        &self,
        name: &str,
        range: std::ops::RangeInclusive<f64>,
        absent: f64,
    ) -> Result<Vec<f64>, TableError> {
        if self.table.has(name) { self.within(name, range) } else { Ok(vec![absent; self.rows()]) }
    }

    /// Whole numbers from 0, such as those of scenarios.
    pub fn indices(&self, name: &str) -> Result<Vec<usize>, TableError> {
        let values = self.within(name, 0.0..=f64::from(i32::MAX))?;
        match values.iter().find(|&&value| value != f64::from(value as i32)) {
            Some(value) => {
                Err(self.table.refuse(format!("`{name}` is {value}; it must be a whole number")))
            }
            None => Ok(values.into_iter().map(|value| value as usize).collect()),
        }
    }

    /// Any column as text, empty where a value is missing.
    pub fn texts(&self, name: &str) -> Result<Vec<String>, TableError> {
        let mut all = Vec::with_capacity(self.rows());
        for array in self.arrays(name)? {
            let shown = ArrayFormatter::try_new(array, &FormatOptions::new())
                .map_err(|_| self.mistyped(name, array, "text"))?;
            all.extend((0..array.len()).map(|row| shown.value(row).to_string()));
        }
        Ok(all)
    }

    /// Whether a column holds plain numbers.
    pub fn is_numeric(&self, name: &str) -> bool {
        self.table
            .metadata
            .schema()
            .field_with_name(name)
            .is_ok_and(|field| is_number(field.data_type()))
    }

    pub fn lists(&self, name: &str) -> Result<Lists, TableError> {
        let mut all = Lists::default();
        for array in self.arrays(name)? {
            let kind = DataType::List(Field::new_list_field(DataType::Float32, true).into());
            let cast = arrow_cast::cast(array, &kind)
                .map_err(|_| self.mistyped(name, array, "lists of numbers"))?;
            let (lists, before) = (cast.as_list::<i32>(), all.values.len());
            if lists.values().null_count() > 0 {
                return Err(self
                    .table
                    .refuse(format!("a list in `{name}` has a missing value; write 0 for it")));
            }
            all.ends.extend(lists.offsets()[1..].iter().map(|&end| before + end as usize));
            all.values.extend_from_slice(lists.values().as_primitive::<Float32Type>().values());
        }
        Ok(all)
    }
}
