//! The front command, and what the terminal and the report show.

use crate::common::*;
use crate::{SMALL, plain, small};

const BINARIES: [&str; 10] = [
    "",
    "-fire",
    "-flux",
    "-char",
    "-fragility",
    "-estimate",
    "-update",
    "-reliability",
    "-risk",
    "-report",
];

#[test]
fn init_then_make_runs_in_an_awkward_folder_and_nothing_is_overwritten() {
    let desk = Desk::new("");
    let folder = "'my $study; #1'";
    desk.sh(&format!("charfront init {folder}")).ok();
    let ran = desk.sh(&format!("cd {folder} && PATH=/usr/bin:/bin make")).ok();
    assert!(ran.out.contains("Verdict") && ran.out.contains("out/study/report.html"));
    let name = "'a $(shell touch x) `touch x` \"b\".toml'";
    desk.sh(&format!(
        "cd {folder} && cp study.toml {name} && make task1 STUDY={name} OUT='o $u t' && test -f \
         'o $u t/hazard.parquet' -a ! -e x -a ! -e 'o $u t/failure.parquet'"
    ))
    .ok();
    desk.write("taken/Makefile", "mine");
    assert_eq!((desk.sh("charfront init taken").code, desk.outputs("taken").len()), (2, 1));
}

#[test]
fn every_bundled_study_is_an_example_that_passes_the_check() {
    let desk = Desk::new("");
    for name in studies_in("pipelines") {
        desk.sh(&format!(
            "charfront init {name} --example {name} && CHARFRONT_CFAST=true charfront check \
             {name}/study.toml"
        ))
        .ok();
    }
}

#[test]
fn every_binary_has_an_example_and_completions() {
    let desk = Desk::new("");
    let completions = desk.sh("charfront completions bash").ok().out;
    for name in BINARIES.map(|ending| format!("charfront{ending}")) {
        assert!(
            desk.sh(&format!("{name} --help")).ok().out.contains(&format!("Example:\n  {name} "))
        );
        assert!(completions.contains(&format!(" {name}\n")));
        assert_eq!(desk.sh(&format!("{name} --no-such-flag")).code, 2);
    }
}

#[test]
fn pipes_get_plain_text_and_may_close() {
    let desk = Desk::new(&edited(plain(), "samples = 64", "samples = 2000"));
    let ran = desk.sh("charfront run study.toml --out out").ok();
    assert!(!(ran.out + &ran.err).contains(['\u{1b}', '\r']));
    let quiet = desk.sh("charfront run study.toml --out out --quiet").ok();
    assert_eq!(quiet.out + &quiet.err, "");
    for command in ["show out/fire.parquet --csv", "schema"] {
        assert_eq!(desk.sh(&format!("(charfront {command}; echo $? >&2) | head -n 1")).err, "0\n");
    }
    assert!(desk.sh("charfront show out/fire.parquet").ok().out.contains("162000 rows"));
}

#[test]
fn users_text_stays_text() {
    let name = "=1+<script>&\"x\"";
    let study = SMALL
        .replace("\"A small study\"", &format!("'{name}'"))
        .replace("\"room\"", &format!("'{name}'"));
    let desk =
        small(&format!("{study}[[alternative]]\nname = '{name}'\nset.member.width_mm = 180"));
    assert_eq!(desk.run()["title"], name);
    for file in ["out/report.html", "out/plots/alternatives.svg"] {
        let text = String::from_utf8(desk.read(file)).unwrap();
        assert!(text.contains("=1+&lt;script&gt;&amp;&quot;x&quot;") && !text.contains("<script"));
    }
    for table in ["scenarios", "risk"] {
        assert!(
            desk.sh(&format!("charfront show out/{table}.parquet --csv"))
                .ok()
                .out
                .contains(",\"'=1+<script>&\"\"x\"\"\",")
        );
    }
}

#[test]
fn certain_failure_certain_survival_and_a_single_fire_plot_sensibly() {
    for (margin, probability) in [("-1 - d", 1.0), ("1000 - d", 0.0)] {
        let member = format!("[member]\nmodel = 'formula'\nmargin = '{margin}'");
        let desk = Desk::new(
            &(plain().split("[member]").next().unwrap().replace("samples = 64", "samples = 1")
                + &member),
        );
        let summary = desk.run();
        assert_eq!(
            ["mean", "p05", "p95"].map(|key| number(&summary["failure_probability"], key)),
            [probability; 3]
        );
        let page = String::from_utf8(desk.read("out/report.html")).unwrap();
        assert!(
            !page.contains("NaN") && !page.contains("inf") && !page.contains("points=\"\""),
            "{page}"
        );
        assert_eq!(page.matches("<svg").count(), desk.outputs("out/plots").len());
    }
}
