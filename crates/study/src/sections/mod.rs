//! Each section's checked values, turned into the types of the physics and statistics crates.

pub(crate) mod accepted;
pub(crate) mod alternatives;
pub(crate) mod basics;
pub(crate) mod by_name;
pub(crate) mod campaign;
pub(crate) mod code;
pub(crate) mod fire;
pub(crate) mod material;
pub(crate) mod member;
pub(crate) mod network;
pub(crate) mod reliability;
pub(crate) mod risk;
pub(crate) mod sweep;
pub(crate) mod timing;
pub(crate) mod unused;
pub(crate) mod update;
mod variables;

use charfront_keys::Item;

use crate::Mistake;

/// The `weight` of each table, which must sum to 1 within rounding, made to do so exactly.
fn weights(tables: &[Item], what: &str) -> Result<Vec<f64>, Mistake> {
    let total: f64 = tables.iter().map(|table| table.number("weight")).sum();
    match tables.last().filter(|_| (total - 1.0).abs() > 2e-3) {
        Some(last) => {
            let total = charfront_stats::text::digits(total, 6);
            Err(last
                .at("weight")
                .mistake(format!("the weights of the {what} sum to {total}; make them sum to 1")))
        }
        None => Ok(tables.iter().map(|table| table.number("weight") / total).collect()),
    }
}
