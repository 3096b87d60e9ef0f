//! The files that one run of CFAST or FDS writes side by side.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::file_name;

/// The endings of those that are read. The first stands for the run.
const FAMILIES: [&[&str]; 4] = [
    &["_compartments.csv", "_devices.csv"],
    &["_n.csv", "_s.csv", "_w.csv"],
    &[".n.csv", ".s.csv", ".w.csv"],
    &["_devc.csv", "_hrr.csv"],
];

/// The other files of the same run that exist, its log included.
pub fn companions(path: &Path) -> Vec<PathBuf> {
    let name = file_name(path);
    let stem = |ending: &&str| {
        name.len()
            .checked_sub(ending.len())
            .filter(|&at| name.get(at..).is_some_and(|end| end.eq_ignore_ascii_case(ending)))
    };
    let Some((family, at)) =
        FAMILIES.iter().find_map(|family| Some((family, family.iter().find_map(stem)?)))
    else {
        return vec![];
    };
    let others = family.iter().chain(&[".log"]).filter(|ending| stem(ending).is_none());
    let existing = |ending: &&str| {
        let spellings = [(*ending).to_owned(), ending.to_uppercase()];
        spellings
            .iter()
            .map(|ending| path.with_file_name(format!("{}{ending}", &name[..at])))
            .find(|path| path.is_file())
    };
    others.filter_map(existing).collect()
}

/// For each family, the endings of the files that hold no signal.
const UNREAD: [&[&str]; 4] = [
    &["_masses.csv", "_vents.csv", "_walls.csv", "_zone.csv", "_calculations.csv"],
    &["_f.csv", "_m.csv", "_v.csv", "_zone.csv"],
    &[".f.csv", ".m.csv", ".v.csv"],
    &["_steps.csv", "_cpu.csv", "_ctrl.csv", "_devc_ctrl_log.csv", "_line.csv", "_mass.csv"],
];

/// Without the files that only go with another of them, as a pattern such as `*.csv` matches.
pub fn one_for_each_run(files: &[PathBuf]) -> Vec<PathBuf> {
    let lower = |file: &PathBuf| file.to_string_lossy().to_lowercase();
    let listed: HashSet<String> = files.iter().map(lower).collect();
    let is_secondary = |name: String| {
        FAMILIES.iter().zip(UNREAD).any(|(read, unread)| {
            let mut stems = read[1..].iter().chain(unread).filter_map(|end| name.strip_suffix(end));
            stems.any(|stem| listed.contains(&format!("{stem}{}", read[0])))
        })
    };
    files.iter().filter(|file| !is_secondary(lower(file))).cloned().collect()
}
