//! A `[[fire]]` that is one of the built-in models.

use charfront_fire::{
    Burning, ColumnName, CurveFile, FireModel, FlameGeometry, Gives, HARMLESS_GAS_C, Times,
    Unsolvable, model_of, nominal_convection_w_m2k,
};
use charfront_import::{Selection, TimeUnit, read_signal};
use charfront_keys::{Field, Item, Keys, Mistake, Value};
use charfront_material::Completion;
use charfront_stats::Warning;

use crate::keys::fire::chosen;
use crate::syntax::check::Checker;

/// A built-in fire whose inputs are still to be drawn.
#[derive(Debug, Clone)]
pub struct BuiltInFire {
    pub model: &'static FireModel,
    /// The keys of the surfaces of timber in its room, if it has any that can burn.
    pub timber_surfaces: Option<Vec<String>>,
    /// For each file of a heat release, the columns that were read.
    pub columns_read: Vec<String>,
    table: Item,
}

impl BuiltInFire {
    /// One scenario, with `values` for [`crate::StudyFire::inputs`].
    pub fn burn(&self, values: &[f64], times: Times) -> Result<Burning, Unsolvable> {
        (self.model.burn)(&self.table, values, times)
    }

    /// The flame and the member of a localised fire, at the medians.
    pub fn flame(&self) -> Option<FlameGeometry> {
        FlameGeometry::of(&self.table)
    }

    /// Whether the fire with its inputs at their medians ever does harm. Most do within minutes,
    /// so only the others are followed to their end.
    fn gets_hot(&self) -> bool {
        const START: Times = Times::At(&[0.0, 150.0, 300.0, 450.0, 600.0]);
        const WHOLE: Times = Times::ToItsEnd { step_s: 60.0 };
        let is_cool = |burning: Burning| !burning.signal.passes(HARMLESS_GAS_C);
        ![START, WHOLE].into_iter().all(|times| self.burn(&[], times).is_ok_and(is_cool))
    }
}

/// Whether it is built in, and in some scenarios heats by radiation alone.
pub(crate) fn may_lack_gas(entry: &Item) -> bool {
    model_of(entry).is_some_and(|model| model.gives == Gives::Flux)
        || FlameGeometry::may_be_beside(entry)
}

/// Nominal curves that all have more convection than the usual one give theirs to `[flux]`.
pub(crate) fn complete_flux(top: &mut Item, checker: &mut Checker) {
    let of_fires: Option<Vec<f64>> =
        top.list("fire").iter().map(nominal_convection_w_m2k).collect();
    let Some(least_w_m2k) = of_fires.into_iter().flatten().reduce(f64::min) else { return };
    let Some(flux) = top.get_mut("flux") else { return };
    let is_milder = |usual: &Item| usual.is_default && f64::from_item(usual, &[]) < least_w_m2k;
    if flux.get("convection_w_m2k").is_some_and(is_milder) {
        checker.refill(flux, "convection_w_m2k", &least_w_m2k.to_string());
    }
}

/// Reads the files that a fire and its packages give as their `hrr_curve`.
struct CurveReader<'a> {
    /// What holds for all of them.
    selection: Selection,
    columns_read: Vec<String>,
    warnings: &'a mut Vec<Warning>,
}

impl CurveReader<'_> {
    /// Puts the file's points in place of its name.
    fn read(&mut self, fuel: &mut Item) -> Result<(), Mistake> {
        let column = fuel.get("hrr").map(|item| ColumnName::from_item(item, &[]).0);
        let Some(curve) = fuel.get_mut("hrr_curve").filter(|curve| !curve.files.is_empty()) else {
            return fuel.get("hrr").map_or(Ok(()), |key| Err(without_file("hrr", key)));
        };
        let [file] = &curve.files[..] else {
            return Err(curve.mistake("`hrr_curve` matches several files; name one"));
        };
        let selection = Selection { hrr: column, ..self.selection.clone() };
        let imported = read_signal(file, &selection).map_err(|error| curve.mistake(error))?;
        self.columns_read.push(imported.columns_used());
        self.warnings.extend(imported.warnings);
        let rows = imported.signal.time_s.iter().zip(&imported.signal.hrr_kw);
        curve.value = Value::Points(rows.map(|(&time_s, &kw)| (time_s, kw.max(0.0))).collect());
        Ok(())
    }
}

fn without_file(name: &str, key: &Item) -> Mistake {
    key.mistake(format!("`{name}` is about a file, and no `hrr_curve` here is one; remove it"))
}

/// Returns the columns that were read.
fn read_curves(table: &mut Item, warnings: &mut Vec<Warning>) -> Result<Vec<String>, Mistake> {
    if !table.declares("hrr_curve") {
        return Ok(Vec::new());
    }
    let keys = CurveFile::read(table, &[]);
    let none = Some("none".to_owned());
    let selection = Selection {
        temperature: none.clone(),
        oxygen: none.clone(),
        flux: none,
        time: keys.time.map(|column| column.0),
        time_unit: chosen(keys.time_unit, &TimeUnit::NAMED),
        sheet: keys.sheet,
        max_gap_min: keys.max_gap_min,
        for_viewing: true,
        ..Selection::default()
    };
    let mut reader = CurveReader { selection, columns_read: Vec::new(), warnings };
    reader.read(table)?;
    if let Some(Value::List(packages)) = table.get_mut("packages").map(|list| &mut list.value) {
        packages.iter_mut().try_for_each(|package| reader.read(package))?;
    }
    let given = CurveFile::KEYS.iter().find_map(|key| Some((key.name, table.get(key.name)?)));
    match given {
        Some((name, key)) if reader.columns_read.is_empty() => Err(without_file(name, key)),
        _ => Ok(reader.columns_read),
    }
}

/// `table` has its distributions numbered.
pub(super) fn read(
    model: &'static FireModel,
    mut table: Item,
    warnings: &mut Vec<Warning>,
) -> Result<BuiltInFire, Mistake> {
    let columns_read = read_curves(&mut table, warnings)?;
    let name = table.text("name").to_owned();
    let mut remarks = (model.check)(&table)?;
    if table.maybe_input("oxygen_pct").is_some_and(|oxygen| (0.1..0.25).contains(&oxygen.median()))
    {
        let text = "has an `oxygen_pct` under 0.25 %. It is a percentage, so air is 21.";
        remarks.push(Warning::new("oxygen-as-fraction", text));
    }
    let burning = (model.burn)(&table, &[], Times::At(&[0.0]));
    let burning = burning.map_err(|why| table.mistake(format!("in fire `{name}`, {why}")))?;
    let timber_surfaces = burning
        .timber
        .map(|timber| timber.surfaces.into_iter().map(|surface| surface.key).collect());
    let design = BuiltInFire { model, timber_surfaces, columns_read, table };
    if !design.gets_hot() {
        remarks.push(never_hot(&design.table));
    }
    for Warning { kind, text } in remarks {
        warnings.push(Warning::new(format!("{kind} in {name}"), format!("Fire `{name}` {text}")));
    }
    Ok(design)
}

fn never_hot(table: &Item) -> Warning {
    let remedy = if table.has("hrr_curve") {
        "Check that `hrr_curve` is in seconds and kW, and not in minutes or MW."
    } else {
        "Check the units of its fuel and its sizes."
    };
    let text = format!(
        "never gets hot: with its inputs at their medians, it heats the member less than gas at \
         {HARMLESS_GAS_C} C would. {remedy}"
    );
    Warning::new("never-hot", text)
}
