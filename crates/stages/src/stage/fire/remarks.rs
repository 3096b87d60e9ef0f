//! The remarks of single scenarios, gathered into a few warnings.

use std::collections::HashMap;

#[derive(Debug, Default)]
pub(crate) struct Remarks {
    /// The first remark of each kind, how often the kind was met, and whether its text varied.
    kinds: Vec<(String, usize, bool)>,
    places: HashMap<String, usize>,
}

impl Remarks {
    pub(crate) fn add(&mut self, remark: &str) {
        // Remarks on files are of one kind if only the file and the figures differ.
        let kind = match remark.split_once(": ").filter(|_| !remark.starts_with("Fire `")) {
            Some((_, rest)) => rest.replace(|c: char| c.is_ascii_digit() || c == '.', ""),
            None => remark.to_owned(),
        };
        let place = *self.places.entry(kind).or_insert(self.kinds.len());
        match self.kinds.get_mut(place) {
            Some((first, count, varies)) => {
                (*count, *varies) = (*count + 1, *varies || first != remark)
            }
            None => self.kinds.push((remark.to_owned(), 1, false)),
        }
    }

    /// `scenarios` is how many there are, or 0 if the remarks came from files.
    pub(crate) fn warnings(&self, scenarios: usize) -> Vec<String> {
        let warning = |(first, count, varies): &(String, usize, bool)| match (*varies, scenarios) {
            (true, 0) => format!("{first} The like holds for {count} files."),
            (true, _) => format!(
                "{first} The like holds for {count} of {scenarios} scenarios; see `remarks` in \
                 scenarios.parquet."
            ),
            (false, 2..)
                if *count < scenarios
                    || first.starts_with("Fire `") && !first.contains("no oxygen") =>
            {
                format!("{first} This affects {count} of {scenarios} scenarios.")
            }
            _ => first.clone(),
        };
        self.kinds.iter().map(warning).collect()
    }
}
