//! The room and the fuel of a `zone` fire.

use charfront_fire::HeatRelease;
use charfront_fire::zone::{FuelPackage, Lining, Opening, Place, Room};
use charfront_import::{Selection, read_signal};

use crate::Mistake;
use crate::syntax::item::Item;

pub(super) const BURNT_BEFORE_DECAY: f64 = 0.7;

fn packages(entry: &Item) -> impl Iterator<Item = &Item> {
    [entry].into_iter().chain(entry.list("packages"))
}

fn curve(item: &Item, warnings: &mut Vec<String>) -> Result<HeatRelease, Mistake> {
    let (time_s, hrr_kw): (Vec<f64>, Vec<f64>) = match &item.files[..] {
        [] => {
            let point = |pair: &Item| match pair.items() {
                [time, release] => {
                    Ok((time.as_number().unwrap_or(0.0), release.as_number().unwrap_or(0.0)))
                }
                _ => Err(pair.mistake("write each point of `hrr_curve` as [time_s, hrr_kw]")),
            };
            item.items().iter().map(point).collect::<Result<_, _>>()?
        }
        [file] => {
            let none = Some("none".to_owned());
            let selection = Selection {
                temperature: none.clone(),
                oxygen: none.clone(),
                flux: none,
                for_viewing: true,
                ..Selection::default()
            };
            let lacks = |error| {
                item.mistake(format!(
                    "`hrr_curve` needs a file with `time_s` and `hrr_kw`: {error}"
                ))
            };
            let imported = read_signal(file, &selection).map_err(lacks)?;
            warnings.extend(imported.warnings);
            (imported.signal.time_s, imported.signal.hrr_kw.iter().map(|kw| kw.max(0.0)).collect())
        }
        _ => return Err(item.mistake("`hrr_curve` matches several files; name one")),
    };
    if time_s.len() < 2 || time_s[0] > 0.0 || time_s.windows(2).any(|pair| pair[0] >= pair[1]) {
        return Err(
            item.mistake("`hrr_curve` needs two or more points, with times that rise from 0")
        );
    }
    if hrr_kw[hrr_kw.len() - 1] > 0.05 * hrr_kw.iter().fold(0.0, |peak, &kw| kw.max(peak)) {
        warnings.push(format!(
            "`{}` is still burning at its last point, {} s, and the fire is taken as out from \
             there.",
            item.path,
            time_s[time_s.len() - 1]
        ));
    }
    Ok(HeatRelease::table(time_s, hrr_kw))
}

/// Checks that the room and each package has one whole heat release, and reads the users' own.
pub(super) fn curves(
    entry: &Item,
    warnings: &mut Vec<String>,
) -> Result<Vec<Option<HeatRelease>>, Mistake> {
    let t_squared = [
        "growth_time_s",
        "peak_hrr_mw",
        "peak_hrr_kw_m2",
        "fire_load_mj_m2",
        "energy_mj",
        "burnt_before_decay",
        "occupancy",
    ];
    let of_package = |(i, package): (usize, &Item)| {
        package.excludes("hrr_curve", &t_squared)?;
        package.excludes("peak_hrr_mw", &["peak_hrr_kw_m2"])?;
        if let Some(item) = package.get("hrr_curve") {
            return curve(item, warnings).map(Some);
        }
        let (energy, why) = match i {
            0 => ("fire_load_mj_m2", "give it, an `occupancy`, or your own `hrr_curve`"),
            _ => ("energy_mj", "give it, or your own `hrr_curve`"),
        };
        let peak = if package.has("peak_hrr_kw_m2") { "peak_hrr_kw_m2" } else { "peak_hrr_mw" };
        ["growth_time_s", peak, energy]
            .iter()
            .try_for_each(|key| package.needs(key, why).map(drop))?;
        Ok(None)
    };
    packages(entry).enumerate().map(of_package).collect()
}

/// The room, with `maybe` giving the value of a table's key in this scenario.
pub(super) fn built(
    entry: &Item,
    curves: &[Option<HeatRelease>],
    maybe: &dyn Fn(&Item, &str) -> Option<f64>,
) -> Room {
    let value = |table: &Item, key: &str| maybe(table, key).unwrap_or(f64::NAN);
    let lining = |key: &str| {
        let table = entry.get(key).unwrap_or(entry.at("lining"));
        Lining {
            conductivity_w_mk: value(table, "conductivity_w_mk"),
            density_kg_m3: value(table, "density_kg_m3"),
            specific_heat_j_kgk: value(table, "specific_heat_j_kgk"),
            thickness_mm: value(table, "thickness_mm"),
        }
    };
    let opening = |table: &Item| Opening {
        place: match maybe(table, "area_m2") {
            Some(area_m2) => Place::Roof { area_m2 },
            None => Place::Wall {
                width_m: value(table, "width_m"),
                height_m: value(table, "height_m"),
                sill_m: value(table, "sill_m"),
            },
        },
        opens_at_c: maybe(table, "opens_at_c"),
        open_share: value(table, "open_share"),
    };
    let (length_m, width_m) = (value(entry, "length_m"), value(entry, "width_m"));
    let package = |(table, curve): (&Item, &Option<HeatRelease>)| {
        let t_squared = || {
            let peak_mw = maybe(table, "peak_hrr_mw")
                .unwrap_or(value(table, "peak_hrr_kw_m2") * length_m * width_m / 1000.0);
            let energy_mj = maybe(table, "energy_mj")
                .unwrap_or(value(table, "fire_load_mj_m2") * length_m * width_m);
            let share = maybe(table, "burnt_before_decay").unwrap_or(BURNT_BEFORE_DECAY);
            HeatRelease::t_squared(value(table, "growth_time_s"), peak_mw, energy_mj, share)
        };
        FuelPackage {
            release: curve.clone().unwrap_or_else(t_squared),
            ignites_at_c: maybe(table, "ignites_at_c"),
        }
    };
    Room {
        length_m,
        width_m,
        height_m: value(entry, "height_m"),
        walls: lining("lining"),
        ceiling: lining("ceiling_lining"),
        floor: lining("floor_lining"),
        openings: entry
            .list("openings")
            .iter()
            .chain(entry.list("roof_vents"))
            .map(opening)
            .collect(),
        fuel: packages(entry).zip(curves).map(package).collect(),
    }
}
