//! Columns on their way into a table.

/// A list of numbers in each row.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Lists {
    pub(crate) ends: Vec<usize>,
    pub(crate) values: Vec<f32>,
}

impl Lists {
    pub fn get(&self, row: usize) -> &[f32] {
        &self.values[row.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[row]]
    }
}

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ColumnKind {
    Single,
    Double,
    Index,
    Text,
    List,
}

#[derive(Debug, Clone)]
pub(crate) enum ColumnValues {
    Singles(Vec<f32>),
    Doubles(Vec<f64>),
    Indices(Vec<i32>),
    Texts(Vec<String>),
    Lists(Lists),

    /// So many rows of single precision.
    Missing(usize),
}

/// NaN and empty text are written as missing values.
#[derive(Debug, Clone)]
pub struct Column(pub(crate) ColumnValues);

impl Column {
    /// Of single precision, without any value.
    pub fn missing(rows: usize) -> Self {
        Self(ColumnValues::Missing(rows))
    }

    pub(crate) fn kind(&self) -> ColumnKind {
        match &self.0 {
            ColumnValues::Singles(_) | ColumnValues::Missing(_) => ColumnKind::Single,
            ColumnValues::Doubles(_) => ColumnKind::Double,
            ColumnValues::Indices(_) => ColumnKind::Index,
            ColumnValues::Texts(_) => ColumnKind::Text,
            ColumnValues::Lists(_) => ColumnKind::List,
        }
    }

    pub(crate) fn rows(&self) -> usize {
        match &self.0 {
            ColumnValues::Singles(values) => values.len(),
            ColumnValues::Doubles(values) => values.len(),
            ColumnValues::Indices(values) => values.len(),
            ColumnValues::Texts(values) => values.len(),
            ColumnValues::Lists(lists) => lists.ends.len(),
            ColumnValues::Missing(rows) => *rows,
        }
    }
}

impl From<Vec<f64>> for Column {
    fn from(values: Vec<f64>) -> Self {
        Self(ColumnValues::Doubles(values))
    }
}

impl From<Vec<f32>> for Column {
    fn from(values: Vec<f32>) -> Self {
        Self(ColumnValues::Singles(values))
    }
}

/// Numbers of scenarios and draws, which limits keep far under 2^31.
impl From<Vec<usize>> for Column {
    fn from(values: Vec<usize>) -> Self {
        Self(ColumnValues::Indices(values.into_iter().map(|value| value as i32).collect()))
    }
}

impl From<Vec<String>> for Column {
    fn from(values: Vec<String>) -> Self {
        Self(ColumnValues::Texts(values))
    }
}

impl From<Vec<&[f32]>> for Column {
    fn from(rows: Vec<&[f32]>) -> Self {
        let mut ends = Vec::with_capacity(rows.len());
        let mut end = 0;
        for row in &rows {
            end += row.len();
            ends.push(end);
        }
        Self(ColumnValues::Lists(Lists { ends, values: rows.concat() }))
    }
}

/// Named columns of one length.
#[derive(Debug, Clone, Default)]
pub struct Frame(pub(crate) Vec<(String, Column)>);

impl Frame {
    pub fn with(mut self, name: &str, values: impl Into<Column>) -> Self {
        self.0.push((name.to_owned(), values.into()));
        self
    }

    /// Adds a column with one value for each of `rows`.
    pub fn each<'a, R, T>(self, name: &str, rows: &'a [R], value: impl FnMut(&'a R) -> T) -> Self
    where
        Vec<T>: Into<Column>,
    {
        self.with(name, rows.iter().map(value).collect::<Vec<T>>())
    }
}
