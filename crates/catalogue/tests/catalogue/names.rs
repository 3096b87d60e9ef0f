//! Grades and sections by their names.

use charfront_steel::{Action, ClassInFire, RolledSection, SteelGrade};
use charfront_timber::TimberGrade;

fn section(name: &str) -> &'static RolledSection {
    RolledSection::named(name).unwrap()
}

#[test]
fn sections_have_the_properties_of_the_makers_tables() {
    // From an independent calculation: A in mm², I_z, W_pl and I_t in cm, and the factors of the
    // contour and the box on 4 and 3 sides. I_y and I_w are those of the makers' tables.
    let expected = [
        ("IPE 300", [5381.0, 603.8, 628.4, 19.92, 215.6, 187.7, 167.3, 139.4, 8356.0, 125.9e3]),
        ("HEB 300", [14908.0, 8563.0, 1869.0, 189.2, 116.2, 96.0, 80.5, 60.4, 25170.0, 1688e3]),
    ];
    for (name, expected) in expected {
        let section = section(name);
        let found = [
            section.area_mm2(),
            section.weak_second_moment_mm4() / 1e4,
            section.plastic_modulus_mm3() / 1e3,
            section.torsion_constant_mm4() / 1e4,
            section.contour_factor_per_m(4),
            section.contour_factor_per_m(3),
            section.box_factor_per_m(4),
            section.box_factor_per_m(3),
            section.strong_second_moment_mm4() / 1e4,
            section.warping_constant_mm6() / 1e6,
        ];
        for (found, expected) in found.into_iter().zip(expected) {
            assert!((found / expected - 1.0).abs() < 1e-3, "{name}: {found} is not {expected}");
        }
    }
}

#[test]
fn every_row_is_found_by_its_name_and_is_sound() {
    assert_eq!((RolledSection::all().len(), TimberGrade::all().len()), (583, 16));
    for row in RolledSection::all() {
        assert_eq!(section(row.name), row);
        let shape_factor = row.plastic_modulus_mm3() / row.elastic_modulus_mm3();
        assert!((1.05..1.4).contains(&shape_factor), "{}", row.name);
        assert!(row.torsion_constant_mm4() > 0.0, "{}", row.name);
    }
    for row in TimberGrade::all() {
        assert_eq!(TimberGrade::named(row.name), Ok(row));
    }
}

#[test]
fn a_name_may_be_spelt_as_drawings_do() {
    for name in ["HE 240 B", "heb240", "HE240B", "HEB-240", "HEB\u{a0}240"] {
        assert_eq!(section(name).name, "HEB 240");
    }
    assert_eq!(section("305 × 165 × 46 UB").name, "UB 305x165x46");
    assert_eq!(section("W 12X22").name, "W12x22");
    assert_eq!(TimberGrade::named("gl 28 H").unwrap().name, "GL28h");
}

#[test]
fn an_unknown_name_gets_the_nearest_ones() {
    let message = RolledSection::named("IPE 310").unwrap_err().to_string();
    assert!(message.contains(r#"nearest are "IPE 300", "IPE 330""#), "{message}");
    let message = TimberGrade::named("GL27h").unwrap_err().to_string();
    assert!(message.contains(r#"nearest are "GL28h", "GL26h""#), "{message}");
    assert!(RolledSection::named("").is_err() && SteelGrade::named("S..").is_err());
}

#[test]
fn a_section_is_classified_with_the_hot_epsilon() {
    // The web of an IPE 300 has c / t = 35.0, and 42 ε is 35.7 in S235 and 33.0 in S275.
    let ipe = section("IPE 300");
    assert_eq!(ipe.class_in_fire(Action::Compression, 235.0), ClassInFire::Three);
    assert_eq!(ipe.class_in_fire(Action::Compression, 275.0), ClassInFire::Four);
    assert_eq!(ipe.class_in_fire(Action::Bending, 355.0), ClassInFire::OneOrTwo);
    // The flange of an HEA 300 has c / t = 8.48, and in S355 10 ε is 6.92 and 14 ε is 9.68.
    assert_eq!(section("HEA 300").class_in_fire(Action::Bending, 355.0), ClassInFire::Three);
}

#[test]
fn thick_steel_is_weaker() {
    let grade = SteelGrade::named("s 355").unwrap();
    assert_eq!([40.0, 41.0].map(|mm| grade.nominal_yield_mpa(Some(mm))), [355.0, 335.0]);
}
