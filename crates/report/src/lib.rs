//! A study's results as `summary.json`, as a few plain lines, and as a page with plots. It reads
//! and writes no file.

mod answer;
mod chart;
pub mod figures;
mod page;
mod plots;
pub mod summary;
mod tables;

pub use answer::answer;
pub use page::{Appendix, Report, render};
