//! The standards that the accounts cite.

pub(crate) const EN_1993_1_2: &str =
    "EN 1993-1-2:2005, Eurocode 3: Design of steel structures. Structural fire design.";
