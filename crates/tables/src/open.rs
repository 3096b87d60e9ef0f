//! Opens a table of ours, or one that a user wrote: a file, or a folder of parts.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use crate::folder::{natural_order, part_files};
use crate::part::TablePart;
use crate::rows::STREAMED_ROWS;
use crate::table::{SCENARIO, Table};
use crate::{Digests, TableError, digest_of};

impl Table {
    /// Refuses a table that is damaged, or of a newer format.
    pub fn open(path: &Path, digests: &Digests) -> Result<Self, TableError> {
        let mut table = if path.is_dir() {
            Self::open_folder(path, digests)?
        } else {
            let part = TablePart::open(path, Vec::new(), digests)?;
            let provenance = part.provenance.clone();
            let mut table = Self::of_parts(path, part.digest.clone(), vec![part]);
            table.provenance = provenance;
            table
        };
        if table.has("time_s") && table.has_named_scenarios() {
            table.scenario_names = Arc::new(table.sorted_names()?);
        }
        Ok(table)
    }

    fn open_folder(folder: &Path, digests: &Digests) -> Result<Self, TableError> {
        let mut parts: Vec<TablePart> = Vec::new();
        let mut contents = String::new();
        for file in part_files(folder)? {
            // Spark names its parts at random, so the names of the files are left out.
            for partition in &file.partitions {
                contents += &format!("{}={:?} ", partition.column, partition.value);
            }
            let part = TablePart::open(&file.path, file.partitions, digests)?;
            contents += &format!("{}\n", part.digest);
            if let Some(first) = parts.first() {
                check_same_columns(first, &part)?;
            }
            parts.push(part);
        }
        Ok(Self::of_parts(folder, digest_of(contents.as_bytes()), parts))
    }

    fn sorted_names(&self) -> Result<Vec<String>, TableError> {
        let mut distinct = HashSet::new();
        for piece in self.pieces(&[SCENARIO], std::iter::repeat(STREAMED_ROWS))? {
            let mut names = piece?.texts(SCENARIO)?;
            names.dedup();
            distinct.extend(names);
        }
        if distinct.contains("") {
            return Err(self.refuse("a row has no `scenario`; give every row its fire's name"));
        }
        let mut names: Vec<String> = distinct.into_iter().collect();
        names.sort_by_cached_key(|name| natural_order(name));
        Ok(names)
    }

    /// This table, with its named scenarios numbered as they are in `histories`.
    pub fn numbered_like(mut self, histories: &Self) -> Result<Self, TableError> {
        if !self.has(SCENARIO) || !self.has_named_scenarios() && !histories.has_named_scenarios() {
            return Ok(self);
        }
        if self.has_named_scenarios() != histories.has_named_scenarios() {
            return Err(self.refuse(format!(
                "`scenario` is text in only one of this table and {}; use names in both, or \
                 numbers in both",
                histories.path().display()
            )));
        }
        let known: HashSet<&String> = histories.scenario_names.iter().collect();
        let mut names = histories.scenario_names.to_vec();
        names.extend(self.sorted_names()?.into_iter().filter(|name| !known.contains(name)));
        self.scenario_names = Arc::new(names);
        Ok(self)
    }
}

fn check_same_columns(first: &TablePart, other: &TablePart) -> Result<(), TableError> {
    let names = |part: &TablePart| {
        let mut names = part.columns();
        names.sort_unstable();
        names.join(", ")
    };
    if names(first) == names(other) {
        return Ok(());
    }
    let problem = format!(
        "it has the columns {}, but {} in the same folder has {}; name one Parquet file, or a \
         folder with only the parts of one table",
        names(other),
        first.path.display(),
        names(first)
    );
    Err(TableError::unusable(&other.path, problem))
}
