//! Hands one column of one row group to the Parquet library, which encodes it.

use std::sync::Arc;

use bytes::Bytes;
use parquet::basic::{Compression, ZstdLevel};
use parquet::column::writer::{ColumnCloseResult, ColumnWriterImpl};
use parquet::data_type::{ByteArray, ByteArrayType, DataType, DoubleType, FloatType, Int32Type};
use parquet::errors::ParquetError;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::{SerializedPageWriter, TrackedWrite};
use parquet::schema::types::ColumnDescPtr;

use crate::frame::ColumnValues;
use crate::{Column, Lists};

/// A level under 0 only looks for repeats, such as the times of each scenario or a fire that is
/// out. The other bytes of a float hardly compress.
const ZSTD_LEVEL: i32 = -7;
/// For a smaller chunk, starting the compressor costs more than it saves.
const LEAST_COMPRESSED_VALUES: usize = 1 << 12;

/// Room for a page's header and its levels, as a rule.
const HEADER_BYTES: usize = 1 << 10;

/// Parquet's definition levels: how much of a value is there.
const MISSING: i16 = 0;
const PRESENT: i16 = 1;
const IN_A_LIST: i16 = 2;
/// Its repetition levels.
const STARTS_A_ROW: i16 = 0;
const CONTINUES_A_ROW: i16 = 1;

/// The bytes of a chunk, and its entry in the file's metadata.
type Encoded = Result<(Bytes, ColumnCloseResult), ParquetError>;

/// A row group is small, so a chunk is one page, with one set of statistics.
fn properties(is_compressed: bool) -> Result<WriterProperties, ParquetError> {
    let compression = match is_compressed {
        true => Compression::ZSTD(ZstdLevel::try_new(ZSTD_LEVEL)?),
        false => Compression::UNCOMPRESSED,
    };
    Ok(WriterProperties::builder()
        .set_compression(compression)
        .set_dictionary_enabled(false)
        .set_statistics_enabled(EnabledStatistics::Chunk)
        .set_offset_index_disabled(true)
        .set_write_batch_size(1 << 16)
        .set_data_page_row_count_limit(1 << 20)
        .build())
}

/// `values` are those that are present. Only a list has `repetition` levels.
fn written<T: DataType>(
    values: &[T::T],
    definition: &[i16],
    repetition: Option<&[i16]>,
    descriptor: ColumnDescPtr,
) -> Encoded {
    // Lists hold probabilities, which do not compress.
    let is_compressed = repetition.is_none() && values.len() >= LEAST_COMPRESSED_VALUES;
    let mut sink = TrackedWrite::new(Vec::with_capacity(size_of_val(values) + HEADER_BYTES));
    let pages = Box::new(SerializedPageWriter::new(&mut sink));
    let mut writer =
        ColumnWriterImpl::<T>::new(descriptor, Arc::new(properties(is_compressed)?), pages);
    writer.write_batch(values, Some(definition), repetition)?;
    let entry = writer.close()?;
    Ok((sink.into_inner()?.into(), entry))
}

fn of_values<T: DataType>(
    values: &[T::T],
    is_missing: impl Fn(&T::T) -> bool,
    descriptor: ColumnDescPtr,
) -> Encoded {
    let definition: Vec<i16> = values.iter().map(|value| i16::from(!is_missing(value))).collect();
    // Taking the least does not stop early, so the processor checks several levels at a time.
    if definition.iter().fold(PRESENT, |least, &level| least.min(level)) == PRESENT {
        return written::<T>(values, &definition, None, descriptor);
    }
    let present: Vec<T::T> = values.iter().filter(|value| !is_missing(value)).cloned().collect();
    written::<T>(&present, &definition, None, descriptor)
}

fn of_lists(lists: &Lists, descriptor: ColumnDescPtr) -> Encoded {
    let most = lists.values.len() + lists.ends.len();
    let (mut definition, mut repetition) = (Vec::with_capacity(most), Vec::with_capacity(most));
    for row in 0..lists.ends.len() {
        let length = lists.get(row).len();
        // An empty list still has one level of each kind.
        let end = definition.len() + length.max(1);
        definition.resize(end, if length == 0 { PRESENT } else { IN_A_LIST });
        repetition.push(STARTS_A_ROW);
        repetition.resize(end, CONTINUES_A_ROW);
    }
    written::<FloatType>(&lists.values, &definition, Some(&repetition), descriptor)
}

pub(crate) fn encode(column: &Column, descriptor: ColumnDescPtr) -> Encoded {
    match &column.0 {
        ColumnValues::Singles(values) => of_values::<FloatType>(values, |x| x.is_nan(), descriptor),
        ColumnValues::Doubles(values) => {
            of_values::<DoubleType>(values, |x| x.is_nan(), descriptor)
        }
        ColumnValues::Indices(values) => of_values::<Int32Type>(values, |_| false, descriptor),
        ColumnValues::Texts(texts) => {
            let texts: Vec<ByteArray> = texts.iter().map(|text| text.as_str().into()).collect();
            of_values::<ByteArrayType>(&texts, ByteArray::is_empty, descriptor)
        }
        ColumnValues::Lists(lists) => of_lists(lists, descriptor),
        ColumnValues::Missing(rows) => {
            written::<FloatType>(&[], &vec![MISSING; *rows], None, descriptor)
        }
    }
}
