//! The fire signal that an external file gives.

use std::path::PathBuf;

use charfront_fire::{AfterEnd, Signal};
use charfront_stats::Warning;
use charfront_stats::text::short;

use crate::series::GAP_BRIDGED;
use crate::{ImportError, Selection, file_name};

#[derive(Debug, Clone)]
pub struct Imported {
    pub(crate) path: PathBuf,
    /// On the file's own times.
    pub signal: Signal,
    /// The format, and then a line for each column that is used, such as "oxygen: `O2` in a.csv".
    pub choices: Vec<String>,
    /// The other columns that have values.
    pub(crate) unused: Vec<String>,
    pub warnings: Vec<Warning>,
}

/// Whether a record with rows `step_s` apart that ends at `last_s` lacks at most one short row
/// before `until_s`.
pub fn nearly_reaches(last_s: f64, step_s: f64, until_s: f64) -> bool {
    until_s - last_s <= (1.02 * step_s).min(300.0).min(0.1 * until_s)
}

impl Imported {
    /// Every column that is used, and those that are not, in one line that names the file.
    pub fn columns_used(&self) -> String {
        let name = file_name(&self.path);
        let columns = self.choices[1..].join("; ").replace(&format!(" in {name}"), "");
        let unused =
            self.columns_unused().map(|text| format!(" Not used: {text}.")).unwrap_or_default();
        format!("{name} is read with {columns}.{unused}")
    }

    /// The columns with values that are not used, if there are any.
    pub fn columns_unused(&self) -> Option<String> {
        const MOST_NAMED: usize = 12;
        let (named, rest) = self.unused.split_at(self.unused.len().min(MOST_NAMED));
        let more =
            if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
        (!named.is_empty()).then(|| named.join(", ") + &more)
    }

    /// The warning about a gap of missing or failed values that was bridged, if there was one.
    pub fn bridged_gap(&self) -> Option<&Warning> {
        self.warnings.iter().find(|warning| warning.kind == GAP_BRIDGED)
    }

    /// The warnings without their kinds.
    pub fn warning_texts(&self) -> Vec<String> {
        self.warnings.iter().map(|warning| warning.text.clone()).collect()
    }

    /// Makes the signal reach from 0 to `until_s`. One missing last row is made up for; beyond
    /// that, `after` must say what happens.
    pub fn cover(&mut self, until_s: f64, after: Option<AfterEnd>) -> Result<(), ImportError> {
        let remedy = "use a complete run, shorten `duration_min`, or set `after_end` to \"hold\" or \"cool\"";
        self.reach(until_s, after, remedy)
    }

    /// The same for the record of a test, which nothing may extend.
    pub fn cover_test(&mut self, until_s: f64) -> Result<(), ImportError> {
        self.reach(until_s, None, "use a complete record, or leave out what is past its end")
    }

    fn reach(
        &mut self,
        until_s: f64,
        after: Option<AfterEnd>,
        remedy: &str,
    ) -> Result<(), ImportError> {
        let time_s = &self.signal.time_s;
        let name = file_name(&self.path);
        let first_s = time_s[0];
        let last_s = time_s[time_s.len() - 1];
        let step_s =
            time_s.windows(2).rev().take(3).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
        let refuse = |message: String| Err(ImportError::new(&self.path, None, message));
        if first_s > 60.0 * Selection::MAX_GAP_MIN {
            return refuse(format!(
                "the signal starts at {} s; count its time from ignition, or add a row at 0",
                short(first_s)
            ));
        } else if first_s < 0.0 {
            self.warnings.push(Warning::new(
                "starts-early",
                format!(
                    "{name}: the signal starts at {} s; what comes before 0 is not used.",
                    short(first_s)
                ),
            ));
        } else if time_s.len() > 1 && first_s > 1.01 * (time_s[1] - first_s) {
            self.warnings.push(Warning::new(
                "starts-late",
                format!(
                    "{name}: the signal starts at {} s; its first values are used from 0.",
                    short(first_s)
                ),
            ));
        }
        let ends = short(last_s / 60.0);
        let needed = short(until_s / 60.0);
        if nearly_reaches(last_s, step_s, until_s) {
            self.signal = self.signal.extended(until_s, AfterEnd::Hold);
        } else if let Some(after) = after.filter(|_| last_s > 0.0) {
            let then = if after == AfterEnd::Hold {
                "its last values are held"
            } else {
                "it cools by 250 C per hour"
            };
            self.warnings.push(Warning::new(
                "signal-extended",
                format!(
                    "{name}: the signal ends at {ends} min; from there to {needed} min {then}."
                ),
            ));
            self.signal = self.signal.extended(until_s, after);
        } else {
            return refuse(format!(
                "the signal ends at {ends} min, but {needed} min are needed; {remedy}"
            ));
        }
        Ok(())
    }
}
