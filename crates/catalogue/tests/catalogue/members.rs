//! The built-in members of every material, against hand calculations.

use charfront_catalogue::{built_in, materials};
use charfront_keys::{Key, Kind, Need, Node, number, required};
use charfront_stats::{Stream, normal};
use charfront_structure::*;
use proptest::prelude::*;

use crate::table;

const LAYERS: &[Key] = &[required("layers_mm", Kind::List(&number(0.0, 1e3)), "")];
const FIVE_LAYERS: [f64; 5] = [35.0; 5];

struct Built {
    margin: Margin,
    mean: MeanMember,
}

fn of_layers(name: &str, entries: &str, layers_mm: &[f64]) -> Built {
    let (material, model) =
        built_in(&Node::snippet(&format!("{{ model = '{name}' }}"), &table::nowhere())).unwrap();
    let table = table::table(model.variant.keys, entries);
    let charring = table::table(&[LAYERS], &format!("layers_mm = {layers_mm:?}"));
    let calculation =
        (model.calculation)(&table, Some(&charring).filter(|_| !layers_mm.is_empty())).unwrap();
    let mut variables = Vec::new();
    for (key, item) in table.entries() {
        if let Some(input) = item.as_input() {
            variables.push((key.clone(), MarginVariable::Input(input.clone())));
        }
    }
    let problem = calculation.problem(variables, Vec::new()).unwrap();
    Built {
        margin: problem.member_under(material.demand()).unwrap(),
        mean: MeanMember::new(material.demand(), calculation, &problem),
    }
}

fn member(name: &str, entries: &str) -> Built {
    of_layers(name, entries, &[])
}

impl Built {
    #[track_caller]
    fn assert_step(&self, demand: f64, symbol: &str, expected: f64) {
        let worked = self.mean.at(demand);
        let (_, found) = worked.steps.iter().find(|(step, _)| step.symbol == symbol).unwrap();
        assert!((found / expected - 1.0).abs() < 1e-3, "{symbol} is {found}, not {expected}");
    }

    fn curve(&self) -> FragilityCurve {
        Fragility::compute(&self.margin, Stream::new(1), 0).unwrap().curve
    }
}

fn rectangle(sides: u32, width_mm: f64, depth_mm: f64, strength_mpa: f64) -> String {
    format!(
        "exposed_sides = {sides}, zero_strength_layer_mm = 7, width_mm = {width_mm}, \
         depth_mm = {depth_mm}, strength_mpa = {strength_mpa}"
    )
}

fn span(span_m: f64, load: f64) -> String {
    format!("span_m = {span_m}, permanent_load_kn_m = {load}, variable_load_kn_m = 0")
}

fn axial(load: f64) -> String {
    format!("permanent_load_kn = {load}, variable_load_kn = 0")
}

fn column(section: &str, modulus_mpa: f64, load: f64) -> Built {
    let buckling =
        format!("buckling_length_m = 3, straightness = 0.1, modulus_mpa = {modulus_mpa}");
    member("column", &format!("{section}, {buckling}, {}", axial(load)))
}

fn floor(layers_mm: &[f64], more: &str) -> Built {
    let entries = "zero_strength_layer_mm = 7, strength_mpa = 33, span_m = 6, \
                   permanent_load_kn_m2 = 0.01, variable_load_kn_m2 = 0";
    of_layers("clt-floor", &format!("{entries}{more}"), layers_mm)
}

fn wall(layers_mm: &[f64], height_m: f64) -> Built {
    let entries = format!(
        "zero_strength_layer_mm = 7, strength_mpa = 24, modulus_mpa = 11000, \
         buckling_length_m = {height_m}, permanent_load_kn_m = 0.01, variable_load_kn_m = 0"
    );
    of_layers("clt-wall", &entries, layers_mm)
}

/// A member's keys are the names in its formulas, so one that no formula has would do nothing.
#[test]
fn every_input_of_every_member_is_used() {
    for model in materials().flat_map(|material| (material.members)()) {
        let keys = || model.variant.keys.iter().copied().flatten();
        let is_input = |kind: &Kind| matches!(kind, Kind::Input(..) | Kind::Either(_));
        for wanted in keys().filter(|key| is_input(&key.kind)) {
            let of_frame = [
                "permanent_moment_knm",
                "variable_moment_knm",
                "permanent_shear_kn",
                "variable_shear_kn",
            ];
            let of_span = ["span_m", "permanent_load_kn_m", "variable_load_kn_m"];
            let left_out: &[&str] =
                if of_frame.contains(&wanted.name) { &of_span } else { &of_frame };
            let is_given = |key: &&charfront_keys::Key| match model.variant.name {
                "critical-temperature" => key.name == wanted.name,
                _ if left_out.contains(&key.name) => false,
                _ => key.need == Need::Required || is_input(&key.kind),
            };
            let entries: Vec<_> = keys().filter(is_given).map(|key| key.name).collect();
            let mut entries = format!("{} = 3", entries.join(" = 3, "));
            if keys().any(|key| key.name == "characteristic_loads") {
                entries += r#", characteristic_loads = "office""#;
            }
            let built = of_layers(model.variant.name, &entries, &[1.0; 3]);
            assert!(built.margin.uses(wanted.name), "{} {}", model.variant.name, wanted.name);
        }
    }
}

/// Each load is the hand-computed resistance after 43 mm of char, which leaves 100 x 250 mm with
/// three sides exposed and 100 x 200 mm with four.
#[test]
fn timber_members_fail_where_a_hand_calculation_says() {
    let three = rectangle(3, 200.0, 300.0, 24.0);
    let four = rectangle(4, 200.0, 300.0, 24.0);
    let cases = [
        (member("beam", &format!("{three}, {}", span(5.0, 8.0))), 43.0),
        (member("beam", &format!("{four}, {}", span(5.0, 5.12))), 43.0),
        (member("beam", &format!("{three}, {}, shear_strength_mpa = 0.6", span(5.0, 4.0))), 43.0),
        (member("tension", &format!("{four}, {}", axial(480.0))), 43.0),
        // Slenderness 103.92, relative 1.6540; k = 1.9355; k_c = 0.34005.
        (column(&four, 9600.0, 163.22), 43.0),
        // Without a load it lasts until its width is gone.
        (member("tension", &format!("{four}, {}", axial(0.0))), 93.0),
    ];
    for (built, expected_mm) in cases {
        let curve = built.curve();
        let failed = curve.probability.iter().position(|&p| p == 1.0).unwrap();
        assert!((curve.demand[failed] - expected_mm).abs() < 0.01, "{curve:?}");
        assert_eq!(built.mean.critical_demand(), Some(curve.demand[failed]));
    }
}

/// After 60 min at 0.7 mm/min, 92 x 401 mm resist 68.05 kNm of the 40.5 that act. The two are equal
/// at 83.2 min.
#[test]
fn the_mean_beam_is_worked_as_by_hand() {
    let loads = "span_m = 6, permanent_load_kn_m = { mean = 6, sd = 1 }, variable_load_kn_m = 3";
    let beam = member("beam", &format!("{}, {loads}", rectangle(3, 190.0, 450.0, 27.6)));
    let worked = beam.mean.at(42.0);
    let left = Outline::Rectangle { width_mm: 92.0, depth_mm: 401.0, exposed_sides: 3 };
    assert_eq!(worked.residual, Some(left));
    assert!((worked.utilisation.unwrap() - 0.595).abs() < 5e-4 && !worked.has_failed);
    beam.assert_step(42.0, "M_R", 68.05);
    assert!((beam.mean.critical_demand().unwrap() / 0.7 - 83.2).abs() < 0.05);

    let burnt_through = beam.mean.at(100.0);
    assert!(burnt_through.has_failed && burnt_through.utilisation.is_none());
}

#[test]
fn a_computed_layer_takes_off_nothing_more() {
    let section = rectangle(4, 200.0, 300.0, 24.0).replace("= 7", "= \"computed\"");
    let tie = member("tension", &format!("{section}, {}", axial(480.0)));
    assert!((tie.mean.critical_demand().unwrap() - 50.0).abs() < 1e-4);
}

/// 202 x 151 mm are left, and the centroid has moved by 24.5 mm: Eq. 6.23 gives 0.863 + 0.578.
/// Of a narrow column 82 x 351 mm are left, and Eq. 6.24 gives 0.5403 + 0.7 x 0.0527.
#[test]
fn char_on_three_sides_bends_a_column() {
    let wide = column(&rectangle(3, 300.0, 200.0, 27.6), 11040.0, 500.0);
    wide.assert_step(42.0, "e", 24.5);
    wide.assert_step(42.0, "utilisation", 1.441);
    let narrow = column(&rectangle(3, 180.0, 400.0, 27.6), 11040.0, 100.0);
    narrow.assert_step(42.0, "utilisation", 0.5772);
}

/// 100 x 550 mm are left, which resist 121 kNm if held. Eq. 6.32 gives critical stresses of 136.1,
/// 34.04 and 11.35 MPa, one on each branch of Eq. 6.34.
#[test]
fn a_slender_beam_buckles_sideways() {
    for (length_m, k_crit) in [(1.0, 1.0), (4.0, 0.9302), (12.0, 0.4727)] {
        let entries = format!(
            "{}, {}, modulus_mpa = 9600, lateral_buckling_length_m = {length_m}",
            rectangle(3, 200.0, 600.0, 24.0),
            span(12.0, 1.0)
        );
        member("beam", &entries).assert_step(43.0, "M_R", k_crit * 121.0);
    }
}

/// The Canadian wood handbook has 1.365e6 mm³/m for 5 x 35 mm less 79 mm. With 1 mm left of the
/// third layer, the fifth alone is stronger: 1000 x 35² / 6. Without cross layers, 96 mm are solid.
#[test]
fn a_clt_strip_has_the_handbooks_section_modulus() {
    floor(&FIVE_LAYERS, "").assert_step(72.0, "W", 1.365e6);
    floor(&FIVE_LAYERS, "").assert_step(97.9, "W", 204_167.0);
    floor(&FIVE_LAYERS, ", cross_layers = [1]").assert_step(72.0, "W", 1.536e6);
}

/// 26 and 35 mm are left: c = 129.58 mm, so e = 42.08 mm. Euler's load is 832.8 kN/m and the shear
/// stiffness 6129 kN/m, so λ = 1.4131 and k_c = 0.4544.
#[test]
fn char_bends_a_clt_wall() {
    let wall = wall(&FIVE_LAYERS, 3.0);
    wall.assert_step(72.0, "e_3", 42.08);
    wall.assert_step(72.0, "lambda_3", 1.4131);
    wall.assert_step(72.0, "N_R", 358.7);
    assert!(wall.mean.at(72.0).steps.iter().all(|(step, _)| step.symbol != "W_1"));
}

/// The column is a worked example of EN 1993-1-2, 4.2.3.2, and the temperatures are its Eq. 4.22.
/// The beam resists 0.47 x 1000 x 400 / 1000 kNm at 600 °C.
#[test]
fn steel_members_match_the_worked_examples() {
    let entries = "buckling_length_m = 3.5, second_moment_cm4 = 82700, area_cm2 = 702, \
                   yield_strength_mpa = 235, modulus_mpa = 200000";
    let column = member("steel-column", &format!("{entries}, {}", axial(9916.0)));
    column.assert_step(500.0, "N_R", 9916.0);
    assert!((column.mean.critical_demand().unwrap() - 500.0).abs() < 0.1);

    let section = "section_modulus_cm3 = 1000, yield_strength_mpa = 400";
    let beam = member("steel-beam", &format!("{section}, {}", span(8.0, 23.5)));
    assert!((beam.mean.critical_demand().unwrap() - 600.0).abs() < 1e-4);
    let unloaded = member("steel-beam", &format!("{section}, {}", span(8.0, -1.0)));
    assert_eq!(unloaded.mean.critical_demand(), Some(1200.0));

    for (utilisation, critical_c) in [(0.3, 663.8), (0.5, 584.7), (0.7, 525.8), (1.1, 0.0)] {
        let stated = member("critical-temperature", &format!("utilisation = {utilisation}"));
        assert!((stated.mean.critical_demand().unwrap() - critical_c).abs() < 0.05);
    }
}

/// With a normal strength and a normal load, P = Φ((M_E - k_y M_R) / sd) at each temperature.
#[test]
fn a_steel_curve_is_flat_to_400_c_and_matches_its_closed_form() {
    let entries = "section_modulus_cm3 = 1000, yield_strength_mpa = { mean = 400, sd = 28 }, \
                   span_m = 8, permanent_load_kn_m = { mean = 20, sd = 4 }, variable_load_kn_m = 0";
    let curve = member("steel-beam", entries).curve();
    for (steel_c, k_y) in [(20.0, 1.0), (400.0, 1.0), (450.0, 0.89), (500.0, 0.78), (600.0, 0.47)] {
        let exact = normal::cdf((160.0 - 400.0 * k_y) / f64::hypot(28.0 * k_y, 32.0));
        let error = curve.standard_error_at(steel_c);
        assert!((curve.at(steel_c) - exact).abs() < 4.0 * error, "at {steel_c} C");
        assert!(error < 0.02 * exact, "at {steel_c} C");
    }
    assert_eq!(curve.at(20.0), curve.at(400.0));
    assert_eq!(curve.at(1200.0), 1.0);
}

proptest! {
    #![proptest_config(table::seeded(24))]

    /// The loads are tiny, so that every member is followed until it is nearly gone.
    #[test]
    fn no_members_margin_rises_with_depth(
        layers_mm in prop::collection::vec(10.0..60.0, 3..=7),
        width_mm in 60.0..600.0,
        depth_mm in 60.0..900.0,
        length_m in 0.5..12.0,
        sides in 3..=4u32,
    ) {
        let section = rectangle(sides, width_mm, depth_mm, 24.0);
        let sideways = format!("modulus_mpa = 9600, lateral_buckling_length_m = {length_m}");
        let steel = format!(
            "buckling_length_m = {length_m}, second_moment_cm4 = {depth_mm}, area_cm2 = 50, \
             yield_strength_mpa = 355, {}",
            axial(0.01)
        );
        for built in [
            floor(&layers_mm, ""),
            wall(&layers_mm, length_m),
            column(&section, 9600.0, 0.01),
            member("beam", &format!("{section}, {sideways}, {}", span(5.0, 0.01))),
            member("steel-column", &steel),
        ] {
            prop_assert_eq!(Fragility::check(&built.margin, Stream::new(1)), Ok(()));
        }
    }
}

#[test]
fn a_steel_beam_buckles_sideways() {
    // An IPE 300 in S235 over 5 m under 35 kNm, from an independent calculation.
    let held = "section_modulus_cm3 = 628.4, yield_strength_mpa = 235, permanent_moment_knm = 30, \
                variable_moment_knm = 5";
    let sideways = "lateral_buckling_length_m = 5, second_moment_cm4 = 603.8, depth_mm = 300, \
                    torsion_constant_cm4 = 19.92, warping_constant_cm6 = 125900";
    let free = member("steel-beam", &format!("{held}, {sideways}"));
    free.assert_step(20.0, "M_cr", 97.6);
    assert_eq!(free.mean.critical_demand().map(f64::round), Some(501.0));
    assert_eq!(member("steel-beam", held).mean.critical_demand().map(f64::round), Some(697.0));
}

#[test]
fn a_short_steel_beam_fails_in_shear() {
    let beam = "section_modulus_cm3 = 628.4, yield_strength_mpa = 235, shear_area_cm2 = 25.68";
    let beam = member("steel-beam", &format!("{beam}, {}", span(1.0, 200.0)));
    // 0.47 x 2568 x 235 / sqrt(3) N resist at 600 C, and 100 kN act.
    beam.assert_step(600.0, "utilisation", 100.0 / 163.76);
}

#[test]
fn a_frame_analysis_stands_for_a_span() {
    let section = format!("{}, shear_strength_mpa = 1", rectangle(3, 190.0, 450.0, 27.6));
    let forces = "permanent_moment_knm = 30, variable_moment_knm = 10.5, permanent_shear_kn = 20, \
                  variable_shear_kn = 7";
    let from_frame = member("beam", &format!("{section}, {forces}"));
    let from_span = member("beam", &format!("{section}, {}", span(6.0, 9.0)));
    // 27 kN act, and 92 x 401 mm resist 24.59.
    from_frame.assert_step(42.0, "utilisation", 27.0 / 24.595);
    assert_eq!(from_frame.mean.critical_demand(), from_span.mean.critical_demand());
}

#[test]
fn an_eccentric_load_adds_to_the_shift_from_char() {
    let eccentric = |sides| {
        let section = format!("{}, eccentricity_mm = 20", rectangle(sides, 300.0, 300.0, 27.6));
        column(&section, 11_040.0, 500.0)
    };
    eccentric(3).assert_step(43.0, "e", 45.0);
    // 200 x 200 mm are left, with λ = 0.827 and k_c = 0.8825. So 0.5132 + 0.2717 by Eq. 6.23.
    eccentric(4).assert_step(43.0, "utilisation", 0.7849);

    let wall = "zero_strength_layer_mm = 0, strength_mpa = 24, modulus_mpa = 11000, \
                buckling_length_m = 0.01, rolling_shear_modulus_mpa = 1e9, eccentricity_mm = 20, \
                permanent_load_kn_m = 100, variable_load_kn_m = 0";
    // It cannot buckle. A = 80e3 mm²/m and W = 2.311e6 mm³/m, so 24 / (1 / A + 20 / W) N/m.
    of_layers("clt-wall", wall, &[40.0; 3]).assert_step(0.0, "N_R", 1134.5);
}
