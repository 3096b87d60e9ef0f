//! `[[fire]]`.

use std::path::PathBuf;

use charfront_fire::curves::Furnace;
use charfront_fire::{AfterEnd, DesignFire, HeatRelease, OCCUPANCIES, Occupancy, Parametric};
use charfront_import::{FluxKind, Layer, Selection, TemperatureUnit, TimeUnit, one_for_each_run};
use charfront_stats::{Input, Stream};

use super::campaign::{self, Campaign};
use super::room;
use crate::syntax::check::Checker;
use crate::syntax::item::Item;
use crate::{MOST_SCENARIOS, Mistake, Origin, Timing};

/// The most rows of `fire.parquet`.
const MOST_ROWS: f64 = 2e9;

#[derive(Debug, Clone)]
pub struct Fire {
    pub name: String,
    /// The weights of a study's fires sum to 1.
    pub weight: f64,
    pub samples: usize,
    /// What is drawn for each scenario, by its key within the fire.
    pub inputs: Vec<(String, Input)>,
    pub source: Source,
    pub origin: Origin,
}

#[derive(Debug, Clone)]
pub enum Source {
    Design(Design),
    Import(Import),
    Cfast(Campaign),
}

/// A built-in fire whose inputs are still to be drawn.
#[derive(Debug, Clone)]
pub struct Design {
    entry: Item,
    /// The paths of [`Fire::inputs`].
    drawn: Vec<String>,
    /// The user's own heat release of the room, and of each further package.
    curves: Vec<Option<HeatRelease>>,
}

#[derive(Debug, Clone)]
pub struct Import {
    /// With weights that sum to 1. Scenario i takes file i, counting round and round.
    pub files: Vec<(PathBuf, f64)>,
    pub selection: Selection,
    pub after_end: Option<AfterEnd>,
}

impl Fire {
    /// The stream that input `key` is drawn from.
    pub fn stream(&self, root: Stream, key: &str) -> Stream {
        root.named("fire").named(&self.name).named(key)
    }

    /// The value of each input in this fire's scenario number `index`.
    pub fn draw(&self, root: Stream, index: usize) -> Vec<f64> {
        self.inputs.iter().map(|(key, input)| input.draw(self.stream(root, key), index)).collect()
    }

    /// Whether it gives the gross flux itself, so that convection and emissivity do not matter.
    pub fn prescribes_flux(&self) -> bool {
        match &self.source {
            Source::Design(design) => is_a_flux(&design.entry),
            Source::Import(Import { selection, .. })
            | Source::Cfast(Campaign { selection, .. }) => {
                selection.flux_kind == Some(FluxKind::Gauge)
            }
        }
    }

    /// Whether it is the standard fire, in any of its forms.
    pub fn is_standard(&self) -> bool {
        matches!(&self.source, Source::Design(design) if is_standard(&design.entry))
    }
}

/// Whether a built-in fire is a flux, and not a gas temperature.
pub(super) fn is_a_flux(entry: &Item) -> bool {
    ["furnace", "constant-flux"].contains(&entry.text("model"))
}

pub(super) fn is_standard(entry: &Item) -> bool {
    ["iso834", "astm-e119", "furnace"].contains(&entry.text("model"))
}

impl Design {
    /// The fire with `values` for [`Fire::inputs`].
    pub fn fire(&self, values: &[f64]) -> DesignFire {
        let maybe = |table: &Item, key: &str| {
            let item = table.get(key)?;
            item.as_number()
                .or_else(|| Some(values[self.drawn.iter().position(|path| *path == item.path)?]))
        };
        let (value, oxygen_pct) = (
            |key: &str| maybe(&self.entry, key).unwrap_or(f64::NAN),
            maybe(&self.entry, "oxygen_pct"),
        );
        match self.entry.text("model") {
            "iso834" => DesignFire::Iso834 { oxygen_pct },
            "astm-e119" => DesignFire::AstmE119 { oxygen_pct },
            "furnace" => DesignFire::Furnace(Furnace {
                flux_slope_kw_m2_min: value("flux_slope_kw_m2_min"),
                emissivity: value("emissivity"),
                final_oxygen_pct: value("oxygen_pct"),
            }),
            "constant-flux" => DesignFire::ConstantFlux {
                flux_kw_m2: value("flux_kw_m2"),
                oxygen_pct: value("oxygen_pct"),
            },
            "parametric" => {
                let room = Parametric {
                    floor_area_m2: value("floor_area_m2"),
                    enclosure_area_m2: value("enclosure_area_m2"),
                    fire_load_mj_m2: value("fire_load_mj_m2"),
                    opening_factor_m05: value("opening_factor_m05"),
                    thermal_inertia_j_m2s05k: value("thermal_inertia_j_m2s05k"),
                    limit_time_min: value("limit_time_min"),
                };
                DesignFire::Parametric { room, oxygen_pct }
            }
            _ => DesignFire::Zone(room::built(&self.entry, &self.curves, &maybe)),
        }
    }
}

pub(crate) fn complete(entry: &mut Item, checker: &mut Checker) {
    checker.fill(entry, "name", &format!("\"{}\"", entry.text("model")));
    if entry.at("files").files.len() <= 1 {
        checker.fill(entry, "samples", "1000");
    }
    let has_curve = entry.has("hrr_curve");
    if let Some(occupancy) =
        OCCUPANCIES.iter().find(|occupancy| occupancy.name == entry.text("occupancy") && !has_curve)
    {
        let load = format!(
            "{{ dist = \"gumbel\", mean = {}, cov = {} }}",
            occupancy.mean_fire_load_mj_m2,
            Occupancy::FIRE_LOAD_COV
        );
        checker.fill(entry, "fire_load_mj_m2", &load);
        checker.fill(entry, "limit_time_min", &occupancy.limit_time_min().to_string());
        checker.fill(entry, "growth_time_s", &occupancy.growth_time_s.to_string());
        if !entry.has("peak_hrr_mw") {
            checker.fill(entry, "peak_hrr_kw_m2", &occupancy.peak_hrr_kw_m2.to_string());
        }
    }
    if !has_curve {
        checker.fill(entry, "burnt_before_decay", &room::BURNT_BEFORE_DECAY.to_string());
    }
}

pub(super) fn selection(entry: &Item) -> Selection {
    Selection {
        compartment: entry.maybe_text("compartment"),
        layer: entry.named("layer", &Layer::NAMED).unwrap_or_default(),
        target: entry.maybe_text("target"),
        time: entry.maybe_text("time"),
        temperature: entry.maybe_text("temperature"),
        oxygen: entry.maybe_text("oxygen"),
        flux: entry.maybe_text("flux"),
        hrr: entry.maybe_text("hrr"),
        flux_kind: entry.named("flux_kind", &FluxKind::NAMED),
        time_unit: entry.named("time_unit", &TimeUnit::NAMED),
        temperature_unit: entry.named("temperature_unit", &TemperatureUnit::NAMED),
        sheet: entry.maybe_text("sheet"),
        extra_files: entry.get("extra_files").map_or(vec![], |item| item.files.clone()),
        max_gap_min: entry.maybe_number("max_gap_min"),
        for_viewing: false,
    }
}

fn import(entry: &Item, warnings: &mut Vec<String>) -> Result<Import, Mistake> {
    let (before, files) =
        (entry.at("files").files.len(), one_for_each_run(&entry.at("files").files));
    if files.len() > 1 && entry.has("extra_files") {
        return Err(entry.at("extra_files").mistake(format!(
            "they belong to one fire, and `files` names {}; give each its own `[[fire]]`",
            files.len()
        )));
    } else if files.len() < before {
        warnings.push(format!(
            "{} of the files of fire `{}` belong to the same runs as others, and are read with \
             those.",
            before - files.len(),
            entry.text("name")
        ));
    }
    let weights =
        if entry.has("weights") { entry.numbers("weights") } else { vec![1.0; files.len()] };
    let total: f64 = weights.iter().sum();
    if weights.len() != files.len() || total == 0.0 {
        return Err(entry.at("weights").mistake(format!(
            "there are {} files and {} weights; give one for each, not all 0",
            files.len(),
            weights.len()
        )));
    }
    Ok(Import {
        files: files.into_iter().zip(weights.iter().map(|weight| weight / total)).collect(),
        selection: selection(entry),
        after_end: entry.named("after_end", &[("hold", AfterEnd::Hold), ("cool", AfterEnd::Cool)]),
    })
}

fn design(
    entry: &Item,
    drawn: Vec<String>,
    inputs: &[(String, Input)],
    warnings: &mut Vec<String>,
) -> Result<Design, Mistake> {
    let name = entry.text("name");
    let curves =
        if entry.text("model") == "zone" { room::curves(entry, warnings)? } else { vec![] };
    if entry.text("model") == "parametric" {
        entry.needs("fire_load_mj_m2", "give it, or an `occupancy`")?;
        entry.needs(
            "limit_time_min",
            "give 25, 20 or 15 for slow, medium or fast growth, or an `occupancy`",
        )?;
    }
    if entry.maybe_input("oxygen_pct").is_some_and(|oxygen| (0.1..0.25).contains(&oxygen.median()))
    {
        warnings.push(format!(
            "The `oxygen_pct` of fire `{name}` is under 0.25 %. It is a percentage, so air is 21."
        ));
    }
    let design = Design { entry: entry.clone(), drawn, curves };
    let medians: Vec<f64> = inputs.iter().map(|input| input.1.median()).collect();
    design
        .fire(&medians)
        .signal(&[0.0])
        .map_err(|why| entry.mistake(format!("in fire `{name}`, {why}")))?;
    Ok(design)
}

pub(crate) fn read(entry: &Item, warnings: &mut Vec<String>) -> Result<Fire, Mistake> {
    let (mut drawn, mut inputs) = (Vec::new(), Vec::new());
    entry.walk(&mut |item| {
        if let Some(input) = item.as_input().filter(|input| input.is_aleatory()) {
            let key = &item.path[entry.path.len() + 1..];
            drawn.push(item.path.clone());
            inputs.push((key.strip_prefix("variables.").unwrap_or(key).to_owned(), input.clone()));
        }
    });
    let mut samples = entry.maybe_number("samples").map_or(1, |samples| samples as usize);
    let (source, place) = match entry.text("model") {
        "import" => {
            let import = import(entry, warnings)?;
            let asked = samples;
            samples = samples.next_multiple_of(import.files.len());
            if samples != asked && entry.get("samples").is_some_and(|item| !item.is_default) {
                warnings.push(format!(
                    "Fire `{}` has {samples} scenarios, not {asked}, so that each file has as many.", entry.text("name")));
            }
            (Source::Import(import), entry.at("files"))
        }
        "cfast" => (Source::Cfast(campaign::read(entry, &inputs)?), entry.at("input")),
        _ => (Source::Design(design(entry, drawn, &inputs, warnings)?), entry),
    };
    Ok(Fire {
        name: entry.text("name").to_owned(),
        weight: 1.0,
        samples,
        inputs,
        source,
        origin: place.origin().clone(),
    })
}

/// Checks the names, the weights and the size of all fires together, and sets the weights.
pub(crate) fn check_together(
    top: &Item,
    fires: &mut [Fire],
    timing: Option<&Timing>,
    warnings: &mut Vec<String>,
) -> Result<(), Mistake> {
    top.distinct_names("fire")?;
    let entries = top.list("fire");
    let Some(last) = entries.last() else { return Ok(()) };
    if entries.len() > 1 || last.has("weight") {
        entries.iter().try_for_each(|entry| {
            entry.needs("weight", "with several fires, each needs one").map(drop)
        })?;
        fires
            .iter_mut()
            .zip(super::weights(entries, "fires")?)
            .for_each(|(fire, weight)| fire.weight = weight);
    }
    if entries.len() > 1 && !top.has("fire_weights") {
        warnings.push(
            "The fires are taken as scenarios that occur with their weights. Confirm that with \
             `fire_weights = \"aleatory\"`; if they are rival models, write \"epistemic\", which \
             widens the band."
                .into(),
        );
    }
    let (scenarios, steps) = (
        fires.iter().map(|fire| fire.samples).sum::<usize>(),
        timing.map_or(0, |timing| timing.grid_s.len()),
    );
    if scenarios > MOST_SCENARIOS || scenarios as f64 * steps as f64 > MOST_ROWS {
        return Err(last.at("samples").mistake(format!(
            "the study has {scenarios} scenarios of {steps} rows each, and the limits are \
             {MOST_SCENARIOS} scenarios and {MOST_ROWS:e} rows in all; take fewer `samples`, or a \
             longer `time_step_s`"
        )));
    }
    Ok(())
}
