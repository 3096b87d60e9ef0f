//! Fetches the rows of a table: a row group, all of them, or piece by piece.

use arrow_array::RecordBatch;

use crate::TableError;
use crate::group::Group;
use crate::table::{GroupPlace, Table};

/// The rows that are decoded at a time, when a table is streamed and when it is loaded.
pub(crate) const STREAMED_ROWS: usize = 1 << 16;
const LOADED_ROWS: usize = 1 << 20;

impl Table {
    /// One row group, with those of `columns` that exist.
    pub fn group(&self, index: usize, columns: &[&str]) -> Result<Group<'_>, TableError> {
        self.load(&self.places[index..=index], columns)
    }

    /// Every row, with those of `columns` that exist.
    pub fn all(&self, columns: &[&str]) -> Result<Group<'_>, TableError> {
        self.load(&self.places, columns)
    }

    fn load(&self, places: &[GroupPlace], columns: &[&str]) -> Result<Group<'_>, TableError> {
        let mut batches = Vec::new();
        for place in places {
            let batch_rows = place.rows.len().clamp(1, LOADED_ROWS);
            for batch in self.parts[place.part].batches(place.group, columns, batch_rows)? {
                batches.push(batch?);
            }
        }
        let first_row = places.first().map_or(0, |place| place.rows.start);
        Ok(Group { table: self, batches, first_row })
    }

    /// Consecutive pieces with these numbers of rows, whatever the row groups, until either ends.
    pub fn pieces<'a, L: Iterator<Item = usize>>(
        &'a self,
        columns: &[&str],
        lengths: L,
    ) -> Result<impl Iterator<Item = Result<Group<'a>, TableError>> + use<'a, L>, TableError> {
        let mut stream = RowStream {
            table: self,
            columns: self.columns().into_iter().filter(|name| columns.contains(name)).collect(),
            places: self.places.iter(),
            batches: Box::new(std::iter::empty()),
            rest: None,
            next_row: 0,
        };
        let pieces = lengths.map(move |rows| stream.take_rows(rows));
        Ok(pieces.take_while(|piece| !matches!(piece, Ok(group) if group.rows() == 0)))
    }
}

/// A table's rows from first to last, with little of it in memory.
struct RowStream<'a> {
    table: &'a Table,
    columns: Vec<&'a str>,
    /// The row groups that are not yet open.
    places: std::slice::Iter<'a, GroupPlace>,
    /// What is left of the open one.
    batches: Box<dyn Iterator<Item = Result<RecordBatch, TableError>> + Send + 'a>,
    /// Decoded, but not yet taken.
    rest: Option<RecordBatch>,
    next_row: usize,
}

impl<'a> RowStream<'a> {
    fn next_batch(&mut self) -> Result<Option<RecordBatch>, TableError> {
        if self.rest.is_some() {
            return Ok(self.rest.take());
        }
        loop {
            if let Some(batch) = self.batches.next() {
                return batch.map(Some);
            }
            let Some(place) = self.places.next() else { return Ok(None) };
            let part = &self.table.parts[place.part];
            self.batches = Box::new(part.batches(place.group, &self.columns, STREAMED_ROWS)?);
        }
    }

    fn take_rows(&mut self, mut wanted: usize) -> Result<Group<'a>, TableError> {
        let mut group = Group { table: self.table, batches: Vec::new(), first_row: self.next_row };
        while wanted > 0 {
            let Some(batch) = self.next_batch()? else { break };
            let taken = wanted.min(batch.num_rows());
            group.batches.push(batch.slice(0, taken));
            if taken < batch.num_rows() {
                self.rest = Some(batch.slice(taken, batch.num_rows() - taken));
            }
            wanted -= taken;
            self.next_row += taken;
        }
        Ok(group)
    }
}
