//! What must hold of the catalogue as a whole, so that a new material cannot shadow an old one.

use std::collections::HashSet;

use charfront_catalogue::{ByDemand, demands, material_of, materials};
use charfront_keys::Node;

use crate::table::nowhere;

#[track_caller]
fn assert_distinct<'a>(names: impl Iterator<Item = &'a str>) {
    let mut seen = HashSet::new();
    for name in names {
        assert!(seen.insert(name), "`{name}` is used twice");
    }
}

#[test]
fn no_two_materials_share_a_name() {
    assert_distinct(materials().map(|material| material.name));
    assert_distinct(materials().map(|material| material.key()));
    assert_distinct(materials().map(|material| material.demand().symbol));
    assert_distinct(demands().map(|demand| demand.name));
    assert_distinct(demands().map(|demand| demand.column()));
    let members = materials().flat_map(|material| (material.members)());
    assert_distinct(members.map(|model| model.variant.name).chain(["formula"]));
}

#[test]
fn a_formula_is_of_the_material_whose_demand_it_leaves_undefined() {
    let material = |keys: &str| {
        let member = Node::snippet(&format!("{{ model = 'formula', {keys} }}"), &nowhere());
        material_of(&member).unwrap().name
    };
    for of_symbol in materials() {
        let symbol = of_symbol.demand().symbol;
        assert_eq!(material(&format!("margin = '9 - {symbol}'")), of_symbol.name);
        assert_eq!(
            material(&format!("margin = '9 - x', variables.x = '{symbol}'")),
            of_symbol.name
        );
    }
    assert_eq!(material("margin = 'theta - d', variables.theta = 40"), "timber");
    assert_eq!(material("margin = 'd - theta', variables.d = 550"), "steel");
}

#[test]
fn demands_are_read_from_among_other_keys_and_written_by_their_columns() {
    let text = r#"{"steel_temperature_c": 519.0, "other": [1], "char_depth_mm": null}"#;
    let values: ByDemand<f64> = serde_json::from_str(text).unwrap();
    assert_eq!(serde_json::to_string(&values).unwrap(), r#"{"steel_temperature_c":519.0}"#);
}
