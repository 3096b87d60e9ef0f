//! What a fire does to steel.

use charfront_structure::{Demand, DemandColumns, DemandWords, Dimension};

/// The highest so far, in °C. Steel cools, but a member that has failed stays so.
pub const STEEL_TEMPERATURE: &Demand = &Demand {
    name: "steel_temperature",
    symbol: "theta",
    dimension: Dimension::Temperature,
    part: None,
    most: 1500.0,
    // EN 1993-1-2, Table 3.1.
    strengthless_from: Some(1200.0),
    // About 2.5 K at 600 °C.
    cell: 0.004,
    widest_row: 2.0,
    columns: DemandColumns {
        value: "steel_temperature_c",
        of_curve: "temperature_c",
        unharmed: "unheated_probability",
        first_cell: "first_temperature_c",
        cell_ratio: "temperature_ratio",
    },
    words: DemandWords {
        plain: "steel temperature",
        more: "Hotter steel",
        history: "Highest steel temperature so far",
        at_time: "Highest steel temperature by",
        at_end: "Highest steel temperature",
        if_margin_rises: "write it as a resistance less an action",
    },
};
