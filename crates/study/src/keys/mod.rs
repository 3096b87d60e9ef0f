//! The keys of the sections that are no model. A model declares its own, in its own file.

pub(crate) mod fire;
pub(crate) mod member;
mod top;
pub(crate) mod update;

use charfront_keys::{
    Kind, PROBABILITY, Section, Sense, Variant, default, input, number, optional, section,
};
use charfront_stats::Bounds;

pub(crate) use top::{
    AlternativeKeys, BurnoutKeys, Caption, FireWeights, Required, STUDY, SamplingKeys, TopKeys,
};
