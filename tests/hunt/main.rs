//! Hunts for passes that are not earned, and for safe designs that are refused one.
//!
//! Each generated study is first run much longer, finer and larger, over a range of loads. That is
//! its truth. Up to three loads with a truth from 1e-6 to 0.05 are then run as a user would:
//! with the limit at half the truth none may pass, and with it at ten times the truth nine in ten
//! must, where the truth is over 1e-4 or `rare_fires` is on, and nothing is cut short or out of range.

mod studies;

use std::ops::Range;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use studies::{Generated, generate};

const TRUTHS: Range<f64> = 1e-6..0.05;
/// A truth is known if its own bound is within this many times itself.
const KNOWN_WITHIN: f64 = 1.6;
const LOADS_KEPT: usize = 3;
const TRUTH_SAMPLES: usize = 4000;
const TRUTH_STEP_S: f64 = 5.0;
/// Over two hours' worth on two cores.
const STUDIES: u64 = 500;

#[derive(Debug, Default)]
struct Counts {
    studies: usize,
    /// Designs whose truth was in the range, but not known well enough.
    unknown: usize,
    designs: usize,
    unearned: Vec<String>,
    should_pass: usize,
    refused: Vec<String>,
}

fn run(folder: &Path, out: &str, flags: &[&str], set: &[String]) -> Value {
    let mut command = Command::new(env!("CARGO_BIN_EXE_charfront"));
    command
        .current_dir(folder)
        .args(["run", "study.toml", "--json", "--quiet", "--out", out])
        .args(flags);
    for change in set {
        command.args(["--set", change]);
    }
    let output = command.output().unwrap();
    let study = std::fs::read_to_string(folder.join("study.toml")).unwrap();
    assert!(output.status.success(), "{}\n{study}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// The judged figure at each of the study's loads.
fn truths(folder: &Path, study: &Generated, seed: u64) -> Vec<Value> {
    let set = [
        format!("seed={}", seed + 1_000_000),
        format!("fire.samples={TRUTH_SAMPLES}"),
        format!("sampling.time_step_s={TRUTH_STEP_S}"),
        "sampling.rare_fires=true".into(),
        "sampling.report_step_min=30".into(),
        "accept_beyond_tests={ burnout = 'truth', localised = 'truth', nds = 'truth' }".into(),
        format!("{}=0.05", study.limit_key),
        format!("sweep.key=member.{}", study.load_key),
        format!("sweep.values={:?}", study.loads),
    ];
    let summary = run(folder, "truth", &study.uncut, &set);
    let points = summary["sweep"]["points"].as_array().unwrap();
    points.iter().map(|point| point["judged"].clone()).collect()
}

fn hunt_in(seed: u64, counts: &mut Counts) {
    let study =
        generate(seed, concat!(env!("CARGO_MANIFEST_DIR"), "/data/glulam-furnace-tests.csv"));
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("study.toml"), &study.text).unwrap();
    let figure = |judged: &Value, key: &str| judged[key].as_f64().unwrap();
    let mut known = Vec::new();
    for (judged, load) in truths(folder.path(), &study, seed).into_iter().zip(&study.loads) {
        let truth = figure(&judged, "value");
        if TRUTHS.contains(&truth) && figure(&judged, "bound") <= KNOWN_WITHIN * truth {
            known.push((truth, load));
        } else if TRUTHS.contains(&truth) {
            counts.unknown += 1;
        }
    }
    counts.studies += 1;
    for &(truth, load) in known.iter().step_by(known.len().div_ceil(LOADS_KEPT).max(1)) {
        let judged_at = |limit: f64| {
            let set = [
                format!("member.{}={load}", study.load_key),
                format!("{}={limit}", study.limit_key),
            ];
            run(folder.path(), "default", &[], &set)["final"].clone()
        };
        let described = |found: &Value| {
            let judged = &found["judged"];
            let (estimate, bound) = (figure(judged, "value"), figure(judged, "bound"));
            format!(
                "seed {seed}, load {load}: truth {truth:.1e}, estimate {estimate:.1e}, bound \
                 {bound:.1e}, doubt {} ({})",
                judged["doubt"],
                study.traits.join(", ")
            )
        };
        counts.designs += 1;
        let strict = judged_at(0.5 * truth);
        if strict["verdict"] == "pass" {
            println!("UNEARNED {}\n{}", described(&strict), study.text);
            counts.unearned.push(described(&strict));
        }
        if !study.uncut.is_empty() || truth <= 1e-4 && !study.has_rare_fires {
            continue;
        }
        let lenient = judged_at(10.0 * truth);
        counts.should_pass += usize::from(lenient["judged"]["doubt"] != "beyond_tests");
        if lenient["verdict"] != "pass" && lenient["judged"]["doubt"] != "beyond_tests" {
            println!("refused {}", described(&lenient));
            counts.refused.push(described(&lenient));
        }
    }
}

fn hunt(seeds: impl Iterator<Item = u64>) {
    let mut counts = Counts::default();
    for seed in seeds {
        hunt_in(seed, &mut counts);
        println!(
            "seed {seed}: {} studies, {} designs, {} with an unknown truth; {} unearned passes; {} \
             of {} safe designs refused",
            counts.studies,
            counts.designs,
            counts.unknown,
            counts.unearned.len(),
            counts.refused.len(),
            counts.should_pass
        );
    }
    assert!(counts.should_pass > 0, "nothing was tried");
    assert!(counts.unearned.is_empty(), "{:#?}", counts.unearned);
    assert!(10 * counts.refused.len() <= counts.should_pass, "{:#?}", counts.refused);
}

#[test]
fn a_few_generated_studies_pass_only_when_they_are_safe() {
    hunt(1..=4);
}

/// `HUNT_SEEDS=501..600` takes other studies.
#[test]
#[ignore = "takes hours"]
fn many_generated_studies_pass_only_when_they_are_safe() {
    let seeds = std::env::var("HUNT_SEEDS").unwrap_or(format!("1..{STUDIES}"));
    let (first, last) = seeds.split_once("..").expect("HUNT_SEEDS is such as 1..500");
    hunt(first.parse().unwrap()..=last.parse().unwrap());
}
