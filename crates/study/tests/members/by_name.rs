use charfront_stats::{Input, normal};
use charfront_steel::RolledSection;
use charfront_structure::MarginVariable;

use super::*;

const CONDUCTION: &str = "[charring]\nmodel = \"conduction\"\nmoisture_pct = 12";
const EN1995: &str = "[charring]\nmodel = \"en1995\"";
const COLUMN: &str = "model = \"column\"; grade = \"C24\"; width_mm = 300; depth_mm = 100; \
                      buckling_length_m = 3; permanent_load_kn = 50; variable_load_kn = 5";
const STEEL: &str = "[steel]\nsection_factor_per_m = 100";
const STEEL_COLUMN: &str = "model = \"steel-column\"; section = \"IPE 300\"; \
                            buckling_length_m = 3; permanent_load_kn = 50; variable_load_kn = 5";

#[track_caller]
fn input(study: &Study, key: &str) -> Input {
    let variables = &study.member.as_ref().unwrap().problem.variables;
    match variables.iter().find(|(name, _)| name == key) {
        Some((_, MarginVariable::Input(input))) => input.clone(),
        _ => panic!("no input {key}"),
    }
}

fn five_percent(input: &Input) -> f64 {
    input.at_score(normal::quantile(0.05))
}

/// Of a lognormal.
fn cov(input: &Input) -> f64 {
    (input.at_score(1.0) / input.median()).ln().powi(2).exp_m1().sqrt()
}

fn setting<'a>(study: &'a Study, key: &str) -> Option<&'a str> {
    study.settings.iter().find(|setting| setting.key == key).map(|setting| setting.value.as_str())
}

fn correlation(study: &Study, between: [&str; 2]) -> Option<f64> {
    let all = &study.member.as_ref().unwrap().problem.correlations;
    all.iter().find(|one| one.between == between).map(|one| one.coefficient)
}

#[test]
fn a_grade_fills_in_the_beam_and_its_wood() {
    let beam = study(&text_of(GLULAM), &[]);
    let strength = input(&beam, "strength_mpa");
    assert_near(five_percent(&strength), 28.0, 1e-6);
    assert_near(cov(&strength), 0.15, 1e-6);
    assert_near(five_percent(&input(&beam, "shear_strength_mpa")), 0.67 * 3.5, 1e-6);
    assert_near(input(&beam, "variable_load_ratio").mean(), 0.2, 1e-4);
    assert_eq!(correlation(&beam, ["shear_strength_mpa", "strength_mpa"]), Some(0.4));
    assert_eq!(setting(&beam, "charring.product"), Some("\"glulam\""));
    assert_eq!(setting(&beam, "charring.density_kg_m3"), Some("425"));
    let checked = beam.checked.as_ref().unwrap();
    for item in
        [checked.at("member").at("strength_mpa"), checked.at("charring").at("density_kg_m3")]
    {
        let filled = item.filled.as_ref().unwrap();
        assert!(filled.by == "member.grade" && filled.source.contains("EN 14080"), "{filled:?}");
    }
    assert!(beam.warnings.is_empty(), "{:?}", beam.warnings);
}

#[test]
fn a_solid_column_has_the_spreads_and_correlations_of_solid_wood() {
    let text = in_furnace(CONDUCTION, COLUMN);
    let column = study(&format!("{text}\nexposed_sides = 3"), &[]);
    assert_near(cov(&input(&column, "strength_mpa")), 0.2, 1e-6);
    let modulus = input(&column, "modulus_mpa");
    assert_near(modulus.mean(), 11_000.0, 1e-5);
    assert_near(five_percent(&modulus), 7400.0, 1e-5);
    assert_eq!(setting(&column, "member.straightness"), Some("0.2"));
    assert_eq!(correlation(&column, ["modulus_mpa", "strength_mpa"]), Some(0.6));
    assert_eq!(correlation(&column, ["bending_strength_mpa", "modulus_mpa"]), Some(0.8));
    assert_eq!(correlation(&column, ["bending_strength_mpa", "strength_mpa"]), Some(0.8));
}

#[test]
fn what_is_given_overrides_a_name() {
    let text = text_of(GLULAM);
    let pair = ["shear_strength_mpa", "strength_mpa"];
    let moved = study(&text, &["member.strength_mpa.mean=30", "member.grade=C24"]);
    assert_near(input(&moved, "strength_mpa").mean(), 30.0, 1e-6);
    assert_near(cov(&input(&moved, "strength_mpa")), 0.25, 1e-6);
    let wider = study(&text, &["member.strength_mpa.cov=0.2", "charring.density_kg_m3.mean=400"]);
    assert_near(five_percent(&input(&wider, "strength_mpa")), 28.0, 1e-6);
    assert_eq!(setting(&wider, "charring.density_kg_m3"), Some("400"));
    let other = study(&text, &[r#"member.strength_mpa={ dist = "normal", mean = 30, sd = 3 }"#]);
    assert_eq!(correlation(&other, pair), Some(0.4));
    assert_eq!(correlation(&study(&text, &["member.strength_mpa=30"]), pair), None);
    let unknown = study(&text, &["member.strength_mpa.epistemic=true"]);
    assert!(has_warning(&unknown, "uncorrelated"));
    let heavier = study(&text, &["member.variable_load_ratio.mean=0.4"]);
    assert_near(input(&heavier, "variable_load_ratio").mean(), 0.4, 1e-4);
}

#[test]
fn a_correlated_strength_can_be_held_by_following_the_advice() {
    let held = "\n[member.surface]\nvariable = \"strength_mpa\"\nvalues = [30]\n";
    let text = text_of(GLULAM) + held;
    assert_refused(&text, &[], "a `coefficient` of 0");
    let apart = "[[member.correlation]]\nbetween = [\"strength_mpa\", \"shear_strength_mpa\"]\n\
                 coefficient = 0";
    assert!(study(&(text + apart), &[]).member.unwrap().surface.is_some());
}

#[test]
fn each_design_of_a_sweep_has_the_values_of_its_own_name() {
    let sweep = "\n[sweep]\nkey = \"member.grade\"\nvalues = [\"GL24h\", \"GL32h\"]";
    let swept = study(&(text_of(GLULAM) + sweep), &[]);
    assert_eq!(swept.alternatives.len(), 2);
    for (design, bending_mpa) in swept.alternatives.iter().zip([24.0, 32.0]) {
        assert_near(five_percent(&input(&design.study, "strength_mpa")), bending_mpa, 1e-6);
    }
}

#[test]
fn mistaken_names_and_loads_are_refused_once() {
    let text = text_of(GLULAM);
    assert_refused(&text, &["member.grade=GL27h"], r#"the nearest are "GL28h""#);
    assert_refused(&text, &["member.characteristic_loads=ofice"], "office");
    let spread = r#"member.variable_load_kn_m={ dist = "gumbel", mean = 3, cov = 1 }"#;
    assert_refused(&text, &[spread], "give a plain number");
    let real_loads = text.replace("characteristic_loads = \"office\"", "load_model_factor = 1.1");
    assert_refused(&real_loads, &[], "add `characteristic_loads`");
}

#[test]
fn a_frame_analysis_gives_all_that_the_beam_is_checked_for() {
    let text = text_of(GLULAM).replace("load_kn_m", "moment_knm");
    assert_refused(&text, &[], "remove `span_m`");
    let text = text.replace("span_m = 7.2", "");
    assert_refused(&text, &[], "add `permanent_shear_kn` and `variable_shear_kn`");
    assert_refused(&text, &["member.permanent_shear_kn=9"], "give both shears");
    study(&text, &["member.permanent_shear_kn=9", "member.variable_shear_kn=0"]);
}

#[test]
fn the_wood_that_is_solved_follows_the_member() {
    let text = in_furnace(CONDUCTION, &format!("{COLUMN}; exposed_sides = 4"));
    let thickness = |changes: &[&str]| {
        let study = study(&text, changes);
        assert_eq!(study.demand().name, "effective_depth");
        assert!(!has_warning(&study, "thickness-past-middle"));
        setting(&study, "charring.thickness_mm").unwrap().to_owned()
    };
    assert_eq!(thickness(&[]), "50");
    assert_eq!(thickness(&["member.exposed_sides=3"]), "100");
    assert_eq!(thickness(&["member.exposed_sides=3", "member.width_mm=\"6 in\""]), "76.2");
    assert_eq!(thickness(&["charring.thickness_mm=60"]), "60");
    assert_refused(&text, &["member.width_mm=wide"], "width_mm");
}

#[test]
fn the_flat_rate_is_for_panels_alone() {
    let column = text_of("mended/one-dimensional-rate-on-column/study.toml");
    assert_refused(&column, &[], "remove `rate`");
    study(&column.replace("rate = \"one-dimensional\"", ""), &[]);
    let layers = format!("{EN1995}\nlayers_mm = [40, 40, 40]\nfalls_off = true");
    let floor = "model = \"clt-floor\"; grade = \"C24\"; zero_strength_layer_mm = 7; span_m = 4; \
                 permanent_load_kn_m2 = 2; variable_load_kn_m2 = 1";
    let floor = study(&in_furnace(&layers, floor), &[]);
    assert_eq!(setting(&floor, "charring.rate"), Some("\"one-dimensional\""));
    assert!(
        floor
            .member
            .unwrap()
            .calculation
            .unjudged
            .iter()
            .any(|way| way.0.starts_with("rolling shear"))
    );
}

#[test]
fn one_panel_is_built_alike_in_the_room_and_in_the_member() {
    let text = text_of(MISMATCH);
    let mismatch = study(&text, &[]).terms().mismatch.unwrap();
    assert!(mismatch.remedy.contains("`falls_off` and `boards`"), "{}", mismatch.remedy);
    // One layer of boards is the same as a list of one.
    let boards = r#"{ thickness_mm = 30, falls_at_c = 600, material = "gypsum-board" }"#;
    let alike = text.replace("falls_off = true", &format!("falls_off = false\nboards = {boards}"));
    assert!(study(&alike, &[]).terms().mismatch.is_none());

    let named = study(&text, &["member.exposed_timber=ceiling"]);
    assert!(named.terms().mismatch.is_none());
    assert_eq!(setting(&named, "charring.falls_off"), Some("true"));
    assert!(named.settings.iter().all(|setting| !setting.key.starts_with("charring.boards")));
    assert!(has_warning(&named, "charring-unused-boards"));
    assert_refused(&text, &["member.exposed_timber=cieling"], "did you mean `ceiling`?");
}

#[test]
fn the_surfaces_density_wins_over_a_grades() {
    let text = text_of(MISMATCH).replace("density_kg_m3 = 450", "");
    let graded = study(&text, &["member.grade=C24"]);
    assert_eq!(setting(&graded, "charring.density_kg_m3"), Some("350"));
    let named = study(&text, &["member.grade=C24", "member.exposed_timber=ceiling"]);
    assert_eq!(setting(&named, "charring.density_kg_m3"), Some("450"));
}

#[test]
fn a_section_is_classified_in_fire() {
    let text = in_furnace(STEEL, STEEL_COLUMN);
    assert_refused(&text, &["member.grade=S275"], "class 4 in fire");
    assert_refused(&text, &["member.yield_strength_mpa=\"50 ksi\""], "class 4 in fire");
    assert_refused(&in_furnace("", STEEL_COLUMN), &[], "has no `yield_strength_mpa`");
    let column = study(&text, &["member.grade=S235"]);
    assert_near(input(&column, "second_moment_cm4").mean(), 603.8, 1e-3);
    assert_near(input(&column, "yield_strength_mpa").mean(), 1.13 * 235.0 - 20.0, 1e-6);
    let advised = "model = \"critical-temperature\"; section = \"IPE 300\"; \
                   critical_temperature_c = 350";
    study(&in_furnace(STEEL, advised), &[]);

    // The makers' tables give an HEA 300 a W_pl of 1383 cm³, and a W_el of 1260.
    let beam = "model = \"steel-beam\"; section = \"HE 300 A\"; span_m = 6; \
                permanent_load_kn_m = 9; variable_load_kn_m = 3";
    for (grade, modulus_cm3) in [("S235", 1383.0), ("S355", 1260.0)] {
        let beam = study(&in_furnace(STEEL, beam), &[&format!("member.grade={grade}")]);
        assert_near(input(&beam, "section_modulus_cm3").mean(), modulus_cm3, 1e-3);
    }
}

#[test]
fn no_section_of_the_catalogue_looks_like_a_slip() {
    let beam = "model = \"steel-beam\"; grade = \"S235\"; span_m = 6; permanent_load_kn_m = 9; \
                variable_load_kn_m = 3; lateral_buckling_length_m = 3";
    for section in RolledSection::all() {
        let text = in_furnace("", &format!("{beam}; section = \"{}\"", section.name));
        let bare = study(&text, &[]);
        assert!(bare.hazard.is_some() && !has_warning(&bare, "unusual"), "{:?}", bare.warnings);
    }
}

#[test]
fn values_that_do_not_belong_together_are_named() {
    let text = in_furnace(STEEL, &format!("{STEEL_COLUMN}; grade = \"S235\""));
    let warns = |change: &str, kind: &str| has_warning(&study(&text, &[change]), kind);
    assert!(warns("member.second_moment_cm4=8356", "above-section"));
    assert!(!warns("member.second_moment_cm4=604", "above-section"));
    assert!(warns("member.second_moment_cm4=604000", "second-moment-misfits-area"));
    assert!(!warns("member.second_moment_cm4=8356", "second-moment-misfits-area"));
    let light = ["member.permanent_load_kn_m=0.1", "member.variable_load_kn_m=0.1"];
    assert!(has_warning(&study(&text_of(GLULAM), &light), "hardly-loaded"));
}
