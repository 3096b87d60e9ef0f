//! The properties behind the names of the linings' and boards' materials.

use charfront_conduction::{PropertyCurve, ThermalMaterial};
use charfront_keys::{Field, Item};
use charfront_stats::text::{capitalised, digits, short};

use crate::basis::Results;
use crate::document::Document;

fn said(curve: &PropertyCurve) -> String {
    let points = curve.points();
    if points.iter().all(|(_, value)| *value == points[0].1) {
        return digits(points[0].1, 4);
    }
    let point =
        |&(at_c, value): &(f64, f64)| format!("{}\u{a0}({})", digits(value, 4), short(at_c));
    points.iter().map(point).collect::<Vec<_>>().join(", ")
}

/// Steel's protection has materials too, which their own model describes.
fn is_layer(table: &Item) -> bool {
    table.declares("material") && table.declares("falls_at_c")
}

pub(super) fn add(document: &mut Document, studies: &[Results]) {
    let mut named: Vec<(String, ThermalMaterial)> = Vec::new();
    for Results { basis, .. } in studies {
        let mut open = vec![basis.study];
        while let Some(table) = open.pop() {
            open.extend(table.items().iter().rev());
            open.extend(table.entries().iter().rev().map(|(_, item)| item));
            let Some(item) = table.get("material").filter(|_| is_layer(table)) else { continue };
            let entry = (item.as_text(), ThermalMaterial::from_item(item, &[]));
            if (basis.is_used)(&item.path) && !named.contains(&entry) {
                named.push(entry);
            }
        }
    }
    let row = |(name, material): (String, ThermalMaterial)| {
        let layer = material.layer(1.0);
        let curves = [&layer.conductivity_w_mk, &layer.density_kg_m3, &layer.specific_heat_j_kgk];
        let mut cells = vec![capitalised(&name.replace('-', " "))];
        cells.extend(curves.map(said));
        cells.push(short(layer.moisture_pct));
        cells
    };
    document.table(
        "The materials' properties, unless a layer gives its own. Temperatures in °C are in brackets",
        &["Material", "Conductivity (W/mK)", "Density (kg/m³)", "Specific heat (J/kgK)", "Water (%)"],
        named.into_iter().map(row),
    );
}
