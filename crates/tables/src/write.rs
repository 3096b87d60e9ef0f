//! Writes a table, one row group at a time.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use arrow_schema::{Field, Schema};
use parquet::arrow::ArrowWriter;
use parquet::arrow::arrow_writer::{
    ArrowRowGroupWriterFactory, ArrowWriterOptions, compute_leaves,
};
use parquet::basic::Compression;
use parquet::errors::ParquetError;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::ColumnPath;
use rayon::prelude::*;
use serde::Serialize;

use crate::provenance::NOTES_KEY;
use crate::seal::{BLANK, SEAL_KEY, seal};
use crate::{Frame, Provenance, TableError};

/// How our files name their writer. A copy that another program saved names that program.
pub(crate) const CREATED_BY: &str = "charfront";

pub struct Writer {
    path: PathBuf,
    provenance: Provenance,
    /// Made when the first frame shows the columns.
    open: Option<(SerializedFileWriter<File>, ArrowRowGroupWriterFactory)>,
}

fn fields(frame: &Frame) -> Vec<Field> {
    frame
        .0
        .iter()
        .map(|(name, column)| Field::new(name, column.0.data_type().clone(), true))
        .collect()
}

impl Writer {
    pub fn new(path: &Path, provenance: &Provenance) -> Self {
        Self { path: path.to_owned(), provenance: provenance.clone(), open: None }
    }

    /// Adds a row group. Every frame of a table has the same columns.
    pub fn write(&mut self, frame: &Frame) -> Result<(), TableError> {
        self.write_all(std::slice::from_ref(frame))
    }

    /// Adds a row group for each frame, encoding them side by side.
    pub fn write_all(&mut self, frames: &[Frame]) -> Result<(), TableError> {
        self.append(frames).map_err(TableError::writing(&self.path))
    }

    fn start(
        &self,
        frame: &Frame,
    ) -> Result<(SerializedFileWriter<File>, ArrowRowGroupWriterFactory), ParquetError> {
        let mut properties = WriterProperties::builder()
            .set_created_by(format!("{CREATED_BY} version {}", env!("CARGO_PKG_VERSION")))
            .set_compression(Compression::SNAPPY)
            .set_dictionary_enabled(false)
            .set_statistics_enabled(EnabledStatistics::None)
            .set_offset_index_disabled(true)
            .set_write_batch_size(8192)
            .set_data_page_row_count_limit(1 << 17);
        // Lists hold probabilities, which do not compress.
        for field in fields(frame).iter().filter(|field| field.data_type().is_nested()) {
            let path = ColumnPath::new([field.name(), "list", "item"].map(str::to_owned).to_vec());
            properties = properties.set_column_compression(path, Compression::UNCOMPRESSED);
        }
        let options = ArrowWriterOptions::new()
            .with_properties(properties.build())
            .with_skip_arrow_metadata(true);
        let schema = Arc::new(Schema::new(fields(frame)));
        ArrowWriter::try_new_with_options(File::create(&self.path)?, schema, options)?
            .into_serialized_writer()
    }

    fn append(&mut self, frames: &[Frame]) -> Result<(), ParquetError> {
        let open = match (self.open.take(), frames.first()) {
            (Some(open), _) => open,
            (None, Some(frame)) => self.start(frame)?,
            (None, None) => return Ok(()),
        };
        let (file, factory) = self.open.insert(open);
        let (mut columns, written) = (Vec::new(), file.flushed_row_groups().len());
        for (group, frame) in frames
            .iter()
            .filter(|frame| frame.0.iter().any(|(_, column)| !column.0.is_empty()))
            .enumerate()
        {
            columns.extend(
                factory
                    .create_column_writers(written + group)?
                    .into_iter()
                    .zip(fields(frame))
                    .zip(&frame.0),
            );
        }
        let encoded =
            columns.into_par_iter().with_max_len(1).map(|((mut writer, field), (_, column))| {
                compute_leaves(&field, &column.0)?
                    .iter()
                    .try_for_each(|leaf| writer.write(leaf))?;
                writer.close()
            });
        let mut chunks = encoded.collect::<Vec<_>>().into_iter();
        while chunks.len() > 0 {
            let mut group = file.next_row_group()?;
            chunks
                .by_ref()
                .take(frames[0].0.len())
                .try_for_each(|chunk| chunk?.append_to_row_group(&mut group))?;
            group.close()?;
        }
        Ok(())
    }

    /// Adds the metadata, with the stage's warnings and results as `notes`, and seals the file.
    pub fn finish(self, notes: &impl Serialize) -> Result<(), TableError> {
        let (path, mut entries) = (&self.path, self.provenance.entries());
        let (mut file, _) =
            self.open.ok_or("it has no columns").map_err(TableError::writing(path))?;
        entries.push(KeyValue::new(
            NOTES_KEY.into(),
            serde_json::to_string(notes).map_err(TableError::writing(path))?,
        ));
        entries.push(KeyValue::new(SEAL_KEY.into(), String::from_utf8_lossy(&BLANK).into_owned()));
        entries.into_iter().for_each(|entry| file.append_key_value_metadata(entry));
        file.close().map_err(TableError::writing(path))?;
        File::options()
            .read(true)
            .write(true)
            .open(path)
            .and_then(|mut file| seal(&mut file))
            .map_err(TableError::writing(path))
    }
}
