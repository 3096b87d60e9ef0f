//! The standards that the accounts cite.

pub(crate) const EN_1995_1_1: &str =
    "EN 1995-1-1:2004, Eurocode 5: Design of timber structures. Common rules.";
pub(crate) const EN_1995_1_2: &str =
    "EN 1995-1-2:2004, Eurocode 5: Design of timber structures. Structural fire design.";
