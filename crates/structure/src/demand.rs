//! The one number that joins the hazard to the fragility.

use serde::{Serialize, Serializer};

/// What a demand measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dimension {
    Depth,
    Temperature,
}

/// What a fire does to a member, such as a char depth. It never falls with time.
///
/// Each material declares its own. This is all that tables, grids and sentences know of one.
#[derive(Debug, Clone, Copy)]
pub struct Demand {
    /// The value of `demand` in the summary.
    pub name: &'static str,
    /// In a member's formula.
    pub symbol: &'static str,
    pub dimension: Dimension,
    /// A demand that is a part of this one, as the char is of the effective depth. A hand check
    /// gives both, and the code's check takes the part.
    pub part: Option<&'static Demand>,
    /// No measurement of it is higher.
    pub most: f64,
    /// From here on every member has failed, whatever its formula says.
    pub strengthless_from: Option<f64>,
    /// The width of a solver's cells in its logarithm.
    pub cell: f64,
    /// The most that two rows of a fragility lie apart. It is a power of two.
    pub widest_row: f64,
    pub columns: DemandColumns,
    pub words: DemandWords,
}

#[derive(Debug, Clone, Copy)]
pub struct DemandColumns {
    /// In tables of histories and of tests. It is also its key in the summary.
    pub value: &'static str,
    /// In a fragility.
    pub of_curve: &'static str,
    /// In its distributions: the probability of none, the first cell, and the ratio of two cells.
    pub unharmed: &'static str,
    pub first_cell: &'static str,
    pub cell_ratio: &'static str,
}

#[derive(Debug, Clone, Copy)]
pub struct DemandWords {
    /// In a sentence, such as "steel temperature".
    pub plain: &'static str,
    /// More of it, such as "Hotter steel".
    pub more: &'static str,
    /// Its history, such as "Highest steel temperature so far".
    pub history: &'static str,
    /// Before a time, such as "Highest steel temperature by".
    pub at_time: &'static str,
    /// Over the whole fire, such as "Highest steel temperature".
    pub at_end: &'static str,
    /// How to mend a formula whose margin rises with it.
    pub if_margin_rises: &'static str,
}

impl Dimension {
    pub fn word(self) -> &'static str {
        match self {
            Self::Depth => "depth",
            Self::Temperature => "temperature",
        }
    }
}

impl Demand {
    pub fn column(&self) -> &'static str {
        self.columns.value
    }

    /// As a terminal shows it.
    pub fn unit(&self) -> &'static str {
        match self.dimension {
            Dimension::Depth => "mm",
            Dimension::Temperature => "C",
        }
    }

    /// As a report prints it.
    pub fn printed_unit(&self) -> &'static str {
        match self.dimension {
            Dimension::Depth => "mm",
            Dimension::Temperature => "°C",
        }
    }
}

impl PartialEq for Demand {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Serialize for Demand {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name)
    }
}
