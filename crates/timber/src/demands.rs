//! What a fire does to timber.

use charfront_structure::{Demand, DemandColumns, DemandWords, Dimension};

/// In mm.
pub const CHAR_DEPTH: &Demand = &Demand {
    name: "char_depth",
    symbol: "d",
    dimension: Dimension::Depth,
    part: None,
    most: 1000.0,
    strengthless_from: None,
    // About 0.4 mm at 50 mm.
    cell: 0.008,
    widest_row: 0.5,
    columns: DemandColumns {
        value: "char_depth_mm",
        of_curve: "depth_mm",
        unharmed: "uncharred_probability",
        first_cell: "first_depth_mm",
        cell_ratio: "depth_ratio",
    },
    words: DemandWords {
        plain: "char depth",
        more: "Deeper char",
        history: "Char depth",
        at_time: "Char depth at",
        at_end: "Final char depth",
        if_margin_rises: "if a burnt-through size turns negative, write it as max(size, 0)",
    },
};

/// The char and the strength that the heated wood under it has lost, as a depth in mm. Warm wood
/// recovers, so this is the greatest so far.
pub const EFFECTIVE_DEPTH: &Demand = &Demand {
    name: "effective_depth",
    part: Some(CHAR_DEPTH),
    columns: DemandColumns { value: "effective_depth_mm", ..CHAR_DEPTH.columns },
    words: DemandWords {
        plain: "effective depth",
        history: "Greatest effective depth so far",
        at_time: "Effective depth at",
        at_end: "Greatest effective depth",
        ..CHAR_DEPTH.words
    },
    ..*CHAR_DEPTH
};
