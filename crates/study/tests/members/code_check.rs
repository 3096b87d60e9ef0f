use charfront_structure::CodeCheck;

use super::*;

#[track_caller]
fn check(text: &str, changes: &[&str]) -> CodeCheck {
    study(text, changes).code_check().unwrap().unwrap()
}

#[track_caller]
fn step(check: &CodeCheck, symbol: &str) -> f64 {
    check.steps.iter().find(|step| step.symbol == symbol).unwrap().value
}

#[test]
fn the_glulam_beam_is_checked_as_by_hand() {
    // 80 x 530 mm are left, which at 1.15 x 28 MPa resist 120.6 kNm. 15.6 kN/m give 101.1 kNm.
    let check = check(&text_of(GLULAM), &[]);
    assert_near(step(&check, "d"), 63.0, 1e-6);
    assert_near(step(&check, "M_R"), 120.6, 1e-3);
    assert_near(step(&check, "V_R"), 1.15 * 0.67 * 3.5 * 80.0 * 530.0 / 1500.0, 1e-5);
    assert_near(check.result.utilisation.unwrap(), 0.838, 1e-3);
    assert_near(check.result.failure_time_min.unwrap(), 98.2, 1e-3);
    assert!(check.result.passes);
}

#[test]
fn the_check_follows_its_keys_and_not_the_studys_fire() {
    let text = text_of(GLULAM);
    let frequent = check(&text, &["code.combination=psi1"]);
    assert_near(step(&frequent, "load"), 18.0, 1e-9);
    assert!(!check(&text, &["code.rating_min=100"]).result.passes);
    let conducting = text.replace("zero_strength_layer_mm = 7", "").replace("en1995", "conduction");
    let changes = ["charring.moisture_pct=12", "charring.model_factor=1.3", "flux.model_factor=2"];
    assert_eq!(check(&conducting, &changes).result, check(&text, &[]).result);
    // Solid wood has k_fi = 1.25, and chars at 0.8 mm/min.
    let solid = check(&text, &["member.grade=C24"]);
    assert_near(step(&solid, "strength_mpa"), 30.0, 1e-9);
    assert_near(step(&solid, "lost"), 79.0, 1e-6);
}

#[test]
fn a_strength_that_no_grade_gives_is_at_its_fractile() {
    let typed = r#"member.strength_mpa={ dist = "normal", mean = 40, sd = 5 }"#;
    let check = check(&text_of(GLULAM), &[typed]);
    assert_near(step(&check, "strength_mpa"), 40.0 - 0.8416 * 5.0, 1e-5);
    assert!(check.notes.iter().any(|note| note.contains("No grade gives `strength_mpa`")));
}

#[test]
fn the_steel_beam_just_fails() {
    // From an independent calculation.
    let result = check(&text_of("studies/steel-by-name.toml"), &[]).result;
    assert_near(result.utilisation.unwrap(), 1.01, 0.015);
    assert_near(result.failure_time_min.unwrap(), 59.7, 0.015);
}

#[test]
fn clt_takes_the_stepped_rule_and_says_so() {
    let charring = "[code]\nrating_min = 90\n[charring]\nmodel = \"conduction\"\nmoisture_pct = 12\n\
                    layers_mm = [35, 35, 35, 35, 35]\nfalls_off = true";
    let floor = "model = \"clt-floor\"; grade = \"C24\"; span_m = 6; permanent_load_kn_m2 = 3; \
                 variable_load_kn_m2 = 3; characteristic_loads = \"office\"";
    // 72 mm of char leave W = 1.365e6 mm³/m, as in the manual, and 3.9 kN/m² give 17.55 kNm/m.
    let check = check(&in_furnace(charring, floor), &[]);
    assert_near(check.result.utilisation.unwrap(), 17.55 / (1.15 * 24.0 * 1.365), 1e-3);
    assert!(check.notes[0].contains("goes beyond it"));
}

#[test]
fn boards_count_only_where_the_code_has_a_rule() {
    // 12.5 mm of gypsum hold for 21 min. The char has caught up with bare wood at 25 mm.
    let board = r#"charring.protection={ board = "gypsum-a", thickness_mm = 12.5 }"#;
    let char_mm = 25.0 + 0.7 * (90.0 - 21.0 - 25.0 / 1.4);
    assert_near(step(&check(&text_of(GLULAM), &[board]), "d"), char_mm, 1e-5);
    let boarded = study(&text_of(MISMATCH), &[]).code_check();
    assert!(boarded.unwrap().unwrap_err().to_string().contains("no rule for boards"));
}

#[test]
fn it_is_left_out_when_it_is_not_wanted() {
    let text = text_of(GLULAM);
    assert!(study(&text, &["code.standard=none"]).code_check().is_none());
    let american = text.replace("iso834", "astm-e119");
    assert!(study(&american, &[]).code_check().is_some());
    let unasked =
        |text: &str| study(&text.replace("[code]\nrating_min = 90", ""), &[]).code_check();
    assert!(unasked(&american).is_none());
    assert_eq!(unasked(&text).unwrap().unwrap().result.rating_min, 90.0);
}
