//! The keys of a layer, for a room's linings and for boards in front of wood.

use charfront_keys::Kind::{Either, List, Switch, Table};
use charfront_keys::{
    Field, Form, Item, Keys, Kind, Located, Mistake, Points, Raw, Section, keys, number, per_fire,
    section, span,
};
use charfront_stats::Bounds;
use charfront_stats::text::short;

use crate::{Layer, PropertyCurve, ThermalMaterial};

const LAYER: Section = section("a layer", LayerKeys::KEYS);
/// The kind of a key that is read as [`Layers`].
pub const LAYERS: Kind = Either(&[Table(&LAYER), List(&Table(&LAYER))]);

/// The kind of `layers_mm`, the layers of CLT.
pub const LAYERS_MM: Kind = List(&number(1.0, 500.0));

/// The usual range of a layer of CLT. `[32,5]`, with a decimal comma, has one under it.
pub const CLT_LAYER_MM: (f64, f64) = (10.0, 100.0);

const NO_LAYERS: &str = "`layers_mm` has no layers; list them from the fire's side";
const NO_LAYERS_TO_FALL: &str =
    "`falls_off` is about the layers of CLT; give `layers_mm`, or remove it";
const SAY_IF_IT_FALLS: &str = "say whether a charred layer falls off (`true`) or its glue holds";

const CONDUCTIVITY: Bounds = Bounds::new(0.005, 500.0);
const DENSITY: Bounds = Bounds::new(5.0, 2e4);
const SPECIFIC_HEAT: Bounds = Bounds::new(50.0, 2e4);
/// A peak in a table may stand for water.
const PEAK_SPECIFIC_HEAT: Bounds = Bounds::new(50.0, 2e5);
const HOTTEST_POINT_C: f64 = 3000.0;
const POINTS: Kind = List(&List(&number(-100.0, 2e5)));

keys! {
    struct LayerKeys {
        /// Gives the properties that the other keys leave out. Without it, the conductivity, the
        /// density and the specific heat are all needed. `timber` chars and burns.
        material: Option<ThermalMaterial> = optional(ThermalMaterial::KIND),
        /// Needed unless `layers_mm` is given. A layer of 0 is left out.
        thickness_mm: Option<f64> = optional(per_fire(0.0, 5000.0)).usual_or_zero(0.4, 1500.0),
        /// For `timber` in a lining: the layers of CLT from the fire's side, in place of
        /// `thickness_mm`.
        layers_mm: Option<Located<Vec<f64>>> = optional(List(&per_fire(1.0, 500.0)))
            .usual(CLT_LAYER_MM.0, CLT_LAYER_MM.1),
        /// Whether a layer of CLT falls off once it has charred through; needed with `layers_mm`.
        falls_off: Option<Located<bool>> = optional(Switch),
        /// Thermal conductivity. Like the next two it may be `[[C, value], ...]`, which runs
        /// straight between the temperatures and is level beyond the ends.
        conductivity_w_mk: Option<Located<PropertyCurve>> =
            optional(Either(&[per_fire(CONDUCTIVITY.min, CONDUCTIVITY.max), POINTS]))
                .against("C")
                .usual(0.015, 250.0),
        /// Density as built, with its water.
        density_kg_m3: Option<Located<PropertyCurve>> =
            optional(Either(&[per_fire(DENSITY.min, DENSITY.max), POINTS]))
                .against("C")
                .usual(10.0, 9000.0),
        /// Specific heat, without the heat that the water of `moisture_pct` takes.
        specific_heat_j_kgk: Option<Located<PropertyCurve>> =
            optional(Either(&[per_fire(SPECIFIC_HEAT.min, SPECIFIC_HEAT.max), POINTS]))
                .against("C")
                .usual(300.0, 5000.0),
        /// Water by dry mass; without it, the material's, or none.
        moisture_pct: Option<f64> = optional(per_fire(0.0, 100.0)).usual_or_zero(0.5, 50.0),
        /// It falls, with all in front of it, when its back is this hot; without it, never.
        falls_at_c: Option<f64> = optional(per_fire(50.0, 1400.0)).usual(100.0, 1000.0),
    }
}

impl Field for PropertyCurve {
    const FORM: Form = Form::Any;

    fn from_item(item: &Item, drawn: &[f64]) -> Self {
        match item.node.raw {
            Raw::List(_) => Self::new(Points::from_item(item, drawn).0),
            _ => f64::from_item(item, drawn).into(),
        }
    }
}

/// Reads a key that is one table or a list of them.
pub fn one_or_several<T: Field>(item: &Item, drawn: &[f64]) -> Vec<T> {
    match item.node.raw {
        Raw::List(_) => Field::from_item(item, drawn),
        _ => vec![T::from_item(item, drawn)],
    }
}

/// One layer, or a list of them from the fire's side.
#[derive(Debug, Clone)]
pub struct Layers(Located<Vec<Located<LayerKeys>>>);

impl Field for Layers {
    const FORM: Form = Form::Any;

    fn from_item(item: &Item, drawn: &[f64]) -> Self {
        let value = one_or_several(item, drawn);
        Self(Located { value, origin: item.origin().clone(), is_default: item.is_default })
    }
}

impl Layers {
    /// Refuses what [`Self::layers`] could not build.
    fn check(&self) -> Result<(), Mistake> {
        if self.0.is_empty() {
            return Err(self.0.mistake("this list has no layers; give one, or remove the key"));
        }
        self.0.iter().try_for_each(check_layer)
    }

    /// The same, for layers in front of the wood.
    pub fn check_boards(&self) -> Result<(), Mistake> {
        match self.0.iter().find_map(|board| board.layers_mm.as_ref()) {
            Some(layers) => Err(layers.mistake(
                "a board has no `layers_mm`; list each layer as a board with its `thickness_mm`, \
                 and with `falls_at_c = 300` if it falls once it has charred through",
            )),
            None => self.check(),
        }
    }

    /// The same, for layers that are all there is between a room and the outside.
    pub fn check_lining(&self) -> Result<(), Mistake> {
        self.check()?;
        if self.0.iter().all(|layer| layer.total_mm() == 0.0) {
            return Err(self.0.mistake("this lining has no thickness; give a layer more than 0"));
        }
        Ok(())
    }

    pub fn layers(&self) -> Vec<Layer> {
        self.0.iter().map(|keys| keys.layer()).collect()
    }

    /// The layers as boards in front of the wood.
    pub fn boards(&self) -> Vec<Layer> {
        self.0.iter().map(|keys| keys.layer().into_board()).collect()
    }
}

impl LayerKeys {
    fn total_mm(&self) -> f64 {
        match &self.layers_mm {
            Some(layers_mm) => layers_mm.iter().sum(),
            None => self.thickness_mm.unwrap_or_default(),
        }
    }

    fn layer(&self) -> Layer {
        let mut layer = match self.material {
            Some(material) => material.layer(self.total_mm()),
            // The check has made sure that all three are given.
            None => Layer::plain(self.total_mm(), f64::NAN, f64::NAN, f64::NAN),
        };
        if let (Some(layers_mm), Some(falls_off)) = (&self.layers_mm, &self.falls_off) {
            layer.laminate(layers_mm, **falls_off);
        }
        if let Some(curve) = &self.conductivity_w_mk {
            layer.conductivity_w_mk = curve.value.clone();
        }
        if let Some(curve) = &self.density_kg_m3 {
            layer.density_kg_m3 = curve.value.clone();
        }
        if let Some(curve) = &self.specific_heat_j_kgk {
            layer.specific_heat_j_kgk = curve.value.clone();
        }
        layer.moisture_pct = self.moisture_pct.unwrap_or(layer.moisture_pct);
        layer.falls_at_c = self.falls_at_c;
        layer
    }
}

fn check_layer(keys: &Located<LayerKeys>) -> Result<(), Mistake> {
    if let Some(layers) = &keys.layers_mm
        && keys.material != Some(ThermalMaterial::Timber)
    {
        let message = "`layers_mm` is for CLT; add `material = \"timber\"`, or give `thickness_mm`";
        return Err(layers.mistake(message));
    }
    check_thickness(keys)?;
    let properties = [
        ("conductivity_w_mk", &keys.conductivity_w_mk, CONDUCTIVITY),
        ("density_kg_m3", &keys.density_kg_m3, DENSITY),
        ("specific_heat_j_kgk", &keys.specific_heat_j_kgk, PEAK_SPECIFIC_HEAT),
    ];
    for (name, curve, limits) in properties {
        if let Some(curve) = curve {
            check_property_curve(name, curve, HOTTEST_POINT_C, limits)?;
        } else if keys.material.is_none() {
            return Err(keys.mistake(format!("`{name}` is missing; give it, or a `material`")));
        }
    }
    if let Some(density) = &keys.density_kg_m3
        && keys.material == Some(ThermalMaterial::Timber)
        && !density.is_level()
    {
        let message = "timber loses mass by its own law; give `density_kg_m3` as one number";
        return Err(density.mistake(message));
    }
    Ok(())
}

fn check_thickness(keys: &Located<LayerKeys>) -> Result<(), Mistake> {
    match (keys.thickness_mm, &keys.layers_mm, &keys.falls_off) {
        (_, None, Some(falls_off)) => Err(falls_off.mistake(NO_LAYERS_TO_FALL)),
        (None, None, None) => Err(keys.mistake("`thickness_mm` is missing; give it")),
        (_, Some(layers), _) if layers.is_empty() => Err(layers.mistake(NO_LAYERS)),
        (_, Some(_), None) => {
            Err(keys.mistake(format!("`falls_off` is missing; {SAY_IF_IT_FALLS}")))
        }
        (Some(thickness_mm), Some(layers), _) if (thickness_mm - keys.total_mm()).abs() > 1e-6 => {
            Err(layers.mistake(disagreement(&short(thickness_mm), keys.total_mm())))
        }
        _ => Ok(()),
    }
}

fn disagreement(thickness: &str, total_mm: f64) -> String {
    let total = short(total_mm);
    format!(
        "`thickness_mm` is {thickness}, but `layers_mm` add up to {total}; remove `thickness_mm`"
    )
}

/// Refuses a curve whose points are no pairs, lie outside their ranges, or are out of order.
pub fn check_property_curve(
    name: &str,
    curve: &Located<PropertyCurve>,
    hottest_c: f64,
    bounds: Bounds,
) -> Result<(), Mistake> {
    let points = curve.points();
    if points.is_empty() || points.iter().any(|(at_c, _)| at_c.is_nan()) {
        return Err(curve.mistake(format!("write `{name}` as a number, or as [[C, value], ...]")));
    }
    let is_outside = |(at_c, value): &&(f64, f64)| *at_c > hottest_c || !bounds.contains(*value);
    if let Some(&(at_c, value)) = points.iter().find(is_outside) {
        return Err(curve.mistake(format!(
            "`{name}` has the point [{}, {}]; give a temperature of up to {hottest_c} C \
             first, and then a value {}",
            short(at_c),
            short(value),
            span(bounds)
        )));
    }
    if !points.is_sorted_by(|earlier, later| earlier.0 < later.0) {
        return Err(curve.mistake(format!("the temperatures of `{name}` must rise; sort them")));
    }
    Ok(())
}

/// Checks that a table has `layers_mm` and `falls_off` together, or neither.
pub fn check_layers(table: &Item) -> Result<(), Mistake> {
    let Some(layers) = table.get("layers_mm") else {
        if let Some(falls_off) = table.get("falls_off") {
            return Err(falls_off.mistake(NO_LAYERS_TO_FALL));
        }
        return Ok(());
    };
    if layers.items().is_empty() {
        return Err(layers.mistake(NO_LAYERS));
    }
    table.needs("falls_off", SAY_IF_IT_FALLS)?;
    Ok(())
}

fn sum_mm(layers: &Item) -> f64 {
    layers.items().iter().map(|layer| f64::from_item(layer, &[])).sum()
}

/// How much wood a table gives, by `layers_mm` or by a `thickness_mm` that is one number.
pub fn given_thickness_mm(table: &Item) -> Option<f64> {
    table.get("layers_mm").map(sum_mm).or_else(|| table.maybe_number("thickness_mm"))
}

/// Checks how a table gives its wood: by `thickness_mm`, or by `layers_mm` with `falls_off`. Both
/// may be given if they agree.
pub fn check_wood(table: &Item) -> Result<(), Mistake> {
    check_layers(table)?;
    let Some(layers) = table.get("layers_mm") else {
        return table.needs("thickness_mm", "give it, or `layers_mm` for CLT").map(|_| ());
    };
    let Some(thickness) = table.get("thickness_mm") else { return Ok(()) };
    let total_mm = sum_mm(layers);
    if thickness.as_number().is_none_or(|given_mm| (given_mm - total_mm).abs() > 1e-6) {
        return Err(thickness.mistake(disagreement(&thickness.as_text(), total_mm)));
    }
    Ok(())
}
