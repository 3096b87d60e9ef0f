//! Studies and tables of every released format still open. The files under tests/frozen are never
//! regenerated: a new format adds a folder.

use crate::common::*;

#[test]
fn format_1_still_opens_and_feeds_every_stage() {
    let desk = Desk::new("");
    desk.sh("cp -R \"$PROJECT/tests/frozen/v1/.\" .").ok();
    let stored: serde_json::Value =
        serde_json::from_slice(&desk.read("tables/summary.json")).unwrap();
    for (name, _) in desk.outputs("tables").iter().filter(|file| file.0.ends_with(".parquet")) {
        assert!(
            desk.sh(&format!("charfront show tables/{name} --csv")).ok().out.lines().count() > 1
        );
    }
    for stage in ["flux", "char", "char --posterior", "estimate", "estimate --posterior", "risk"] {
        desk.sh(&format!(
            "rm -rf work && cp -R tables work && charfront-{stage} study.toml --out work"
        ))
        .ok();
    }
    desk.sh("rm -rf work && cp -R tables work && rm work/summary.json && charfront-report \
             study.toml --out work")
        .ok();
    let (from_tables, afresh) =
        (serde_json::from_slice(&desk.read("work/summary.json")).unwrap(), desk.run());
    assert_keeps(&stored, &from_tables, true);
    assert_keeps(&stored, &afresh, false);
}

/// Every key of `old` is in `new` with the same type and, if `with_values`, the same number.
fn assert_keeps(old: &serde_json::Value, new: &serde_json::Value, with_values: bool) {
    use serde_json::Value::*;
    match (old, new) {
        (Object(old), Object(new)) => old
            .iter()
            .for_each(|(key, value)| assert_keeps(value, new.get(key).expect(key), with_values)),
        (Array(old), Array(new)) => {
            old.iter().zip(new).for_each(|(old, new)| assert_keeps(old, new, with_values))
        }
        (Number(old), Number(new)) if with_values => {
            assert_near(new.as_f64().unwrap(), old.as_f64().unwrap(), 1e-6)
        }
        _ => assert_eq!(
            std::mem::discriminant(old),
            std::mem::discriminant(new),
            "{old} became {new}"
        ),
    }
}
