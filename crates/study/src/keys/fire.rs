//! The keys of fires and of the flux.

use charfront_fire::OCCUPANCIES;
use charfront_import::{FluxKind, Layer, TemperatureUnit, TimeUnit};

use super::Kind::*;
use super::*;

const PER_FIRE: Sense = Sense::Aleatory(
    "list rival fires with `fire_weights = \"epistemic\"`, or give `[flux]` an epistemic \
     `model_factor`",
);

const fn per_fire(min: f64, max: f64) -> Kind {
    input(min, max, PER_FIRE)
}

const OXYGEN: Kind = per_fire(0.0, 25.0);
const OCCUPANCY: Kind = Choice(|| OCCUPANCIES.map(|occupancy| occupancy.name).to_vec());
const NAME_OR_NUMBER: Kind = Either(&[Text, Count(1, 100_000)]);

#[rustfmt::skip]
pub(super) static FIRE: Section = Section {
    name: "[[fire]]",
    keys: &[
        optional("name", Text, "Without it, the model's name. Draws depend on it."),
        optional("weight", number(0.0, 1.0), "Needed with several fires; the weights sum to 1."),
        optional("samples", Count(1, crate::MOST_SCENARIOS as u64), "The number of scenarios. Without it, 1000; for several imported files, one each."),
    ],
    selector: Some("model"),
    variants: &[
        Variant { name: "iso834", doc: "The ISO 834 gas curve.", keys: &[STANDARD] },
        Variant { name: "astm-e119", doc: "The ASTM E119 gas curve.", keys: &[STANDARD] },
        Variant { name: "furnace", doc: "The flux and oxygen measured in standard furnaces.", keys: &[FURNACE] },
        Variant { name: "constant-flux", doc: "A cone heater.", keys: &[CONSTANT] },
        Variant { name: "parametric", doc: "EN 1991-1-2 Annex A.", keys: &[PARAMETRIC] },
        Variant { name: "zone", doc: "A room, solved with two layers.", keys: &[ZONE, BURNING] },
        Variant { name: "import", doc: "Files from CFAST, FDS or a laboratory.", keys: &[IMPORT, READING, COLUMNS] },
        Variant { name: "cfast", doc: "Runs CFAST once for each scenario.", keys: &[CFAST, COLUMNS] },
    ],
};

#[rustfmt::skip]
const STANDARD: &[Key] = &[
    optional("oxygen_pct", OXYGEN, "Without it, the furnace's central history."),
];

#[rustfmt::skip]
const FURNACE: &[Key] = &[
    default("flux_slope_kw_m2_min", per_fire(0.1, 20.0), r#"{ dist = "triangular", min = 3.1, mode = 3.55, max = 4 }"#, "The growth of the flux in the first 10 min."),
    default("emissivity", per_fire(0.01, 1.0), r#"{ dist = "triangular", min = 0.7, mode = 0.82, max = 0.9 }"#, "The furnace's effective emissivity."),
    default("oxygen_pct", OXYGEN, r#"{ dist = "normal", mean = 5.5, sd = 4.1 }"#, "The oxygen from 20 min on."),
];

#[rustfmt::skip]
const CONSTANT: &[Key] = &[
    required("flux_kw_m2", per_fire(0.0, 1000.0), "The gross flux."),
    default("oxygen_pct", OXYGEN, "21", "The oxygen at the surface."),
];

#[rustfmt::skip]
const PARAMETRIC: &[Key] = &[
    required("floor_area_m2", per_fire(0.1, 1e6), "The floor."),
    required("enclosure_area_m2", per_fire(0.1, 1e7), "Walls, ceiling and floor, with the openings."),
    optional("occupancy", OCCUPANCY, "Fills in the fire load and the limit time from Annex E."),
    optional("fire_load_mj_m2", per_fire(0.0, 1e5), "Per square metre of floor."),
    required("opening_factor_m05", per_fire(0.001, 2.0), "A_v √h_eq / A_t."),
    required("thermal_inertia_j_m2s05k", per_fire(10.0, 2e4), "√(ρ c λ) of the linings."),
    optional("limit_time_min", per_fire(1.0, 120.0), "25, 20 or 15 for slow, medium or fast growth."),
    optional("oxygen_pct", OXYGEN, "Without it, 21 %, with a warning."),
];

#[rustfmt::skip]
static ZONE: &[Key] = &[
    required("length_m", per_fire(0.5, 1000.0), "Inside the room."),
    required("width_m", per_fire(0.5, 1000.0), "Inside the room."),
    required("height_m", per_fire(0.5, 100.0), "Inside the room."),
    required("lining", Table(&LINING), "The walls, and the floor and the ceiling unless they have their own."),
    optional("ceiling_lining", Table(&LINING), "The ceiling."),
    optional("floor_lining", Table(&LINING), "The floor."),
    required("openings", List(&Table(&OPENING)), "Doors and windows; `[]` for none."),
    optional("roof_vents", List(&Table(&ROOF_VENT)), "Openings in the ceiling."),
    optional("occupancy", OCCUPANCY, "Fills in the fire load, the growth time and the peak from EN 1991-1-2 Annex E."),
    optional("fire_load_mj_m2", per_fire(0.0, 1e5), "Per square metre of floor. All of it burns."),
    optional("peak_hrr_kw_m2", per_fire(1.0, 1e4), "The peak per square metre of floor, in place of `peak_hrr_mw`."),
    optional("packages", List(&Table(&PACKAGE)), "Further fuel, which ignites later."),
];

const GROWTH: Key = optional("growth_time_s", per_fire(1.0, 1e5), "The time to reach 1 MW.");
const PEAK: Key = optional(
    "peak_hrr_mw",
    per_fire(0.001, 1e5),
    "The heat release that growth stops at, given enough air.",
);
const BURNT: Key = optional(
    "burnt_before_decay",
    per_fire(0.01, 1.0),
    "The share of the energy that is gone when decay starts; without it, 0.7.",
);
const CURVE: Key = optional(
    "hrr_curve",
    Either(&[List(&List(&number(0.0, 1e8))), Files]),
    "Your own heat release in place of the t-squared one: `[[time_s, hrr_kw], ...]`, or a file \
     with those columns.",
);
const BURNING: &[Key] = &[GROWTH, PEAK, BURNT, CURVE];

#[rustfmt::skip]
static PACKAGE: Section = section("[[fire.packages]]", &[
    required("ignites_at_c", per_fire(0.0, 1400.0), "The temperature of the hot layer that ignites it."),
    optional("energy_mj", per_fire(0.0, 1e9), "All the heat that it holds."),
    GROWTH, PEAK, BURNT, CURVE,
]);

#[rustfmt::skip]
static LINING: Section = section("[fire.lining]", &[
    required("conductivity_w_mk", per_fire(0.005, 500.0), "Thermal conductivity."),
    required("density_kg_m3", per_fire(5.0, 2e4), "Density."),
    required("specific_heat_j_kgk", per_fire(50.0, 2e4), "Specific heat."),
    required("thickness_mm", per_fire(0.5, 5000.0), "Thickness."),
]);

const OPENS: Key = optional(
    "opens_at_c",
    per_fire(0.0, 1400.0),
    "It is shut until the hot layer reaches this; without it, open from the start.",
);
const SHARE: Key = default(
    "open_share",
    per_fire(0.0, 1.0),
    "1",
    "The share of it that is then open, such as the glass that falls out.",
);

#[rustfmt::skip]
static OPENING: Section = section("[[fire.openings]]", &[
    required("width_m", per_fire(0.0, 4000.0), "Of one opening, or of several alike together."),
    required("height_m", per_fire(0.0, 100.0), "From the sill to the top."),
    required("sill_m", per_fire(0.0, 100.0), "The height of its lower edge; 0 for a door."),
    OPENS, SHARE,
]);

static ROOF_VENT: Section = section(
    "[[fire.roof_vents]]",
    &[required("area_m2", per_fire(0.0, 1e6), "Its free area."), OPENS, SHARE],
);

#[rustfmt::skip]
const IMPORT: &[Key] = &[
    required("files", Files, "Each file is a scenario. With `samples`, they are repeated in turn."),
    optional("weights", List(&number(0.0, 1e12)), "One for each file, in their order; only their ratios matter."),
    optional("after_end", Choice(|| vec!["error", "hold", "cool"]), "For a signal that ends early: refuse it (the default), hold its last values, or let it cool by 250 °C per hour."),
    optional("extra_files", Files, "Further files of the one fire, each with its own times: FDS's other parts, or a gas analyser's log."),
];

#[rustfmt::skip]
pub(super) const READING: &[Key] = &[
    optional("time", NAME_OR_NUMBER, "The column of the time, if there are several."),
    optional("time_unit", Choice(|| names(TimeUnit::NAMED)), "Overrides what the file says or implies."),
    optional("temperature_unit", Choice(|| names(TemperatureUnit::NAMED)), "Overrides what the file says or implies."),
    optional("sheet", Text, "The sheet of a workbook."),
];

#[rustfmt::skip]
const CFAST: &[Key] = &[
    required("input", Files, "A CFAST input with `{{name}}` in place of numbers."),
    required("variables", Map(&Either(&[input(f64::NEG_INFINITY, f64::INFINITY, PER_FIRE), Text])), "A number, a distribution or a formula for each name."),
    optional("program", Text, "The CFAST executable. Without it, the one in the environment variable `CHARFRONT_CFAST`, or else `cfast`."),
    default("time_limit_s", number(0.1, 1e6), "600", "A run that takes longer has failed."),
    default("retries", Count(0, 10), "1", "How often a failed run is tried again, each time with twice the time."),
    default("on_failure", Choice(|| vec!["stop", "count-as-failure"]), r#""stop""#, "Failed runs tend to be the hottest, so they are never dropped: they stop the study, or count as failures of the member."),
];

#[rustfmt::skip]
pub(super) const COLUMNS: &[Key] = &[
    optional("compartment", NAME_OR_NUMBER, "CFAST's room, if it has several."),
    optional("layer", Choice(|| names(Layer::NAMED)), "CFAST's layer; without it, the upper."),
    optional("target", NAME_OR_NUMBER, "Takes the gas temperature at this CFAST target."),
    optional("temperature", NAME_OR_NUMBER, "The column of the gas temperature."),
    optional("oxygen", NAME_OR_NUMBER, "The column of the oxygen, or `\"none\"`."),
    optional("hrr", NAME_OR_NUMBER, "The column of the heat release rate, or `\"none\"`."),
    optional("flux", NAME_OR_NUMBER, "The column of a heat flux, which then drives charring in place of the temperature."),
    optional("flux_kind", Choice(|| names(FluxKind::NAMED)), "Onto a cold surface, or radiation alone. A net flux is refused."),
    optional("max_gap_min", number(0.0, 10_080.0), "The longest gap that is bridged; without it, 2 min."),
];

const ON_FLUX: Sense =
    Sense::Aleatory("put the doubt in an epistemic `model_factor` under `[flux]`");

#[rustfmt::skip]
pub(super) static FLUX: Section = section("[flux]", &[
    default("convection_w_m2k", input(0.0, 500.0, Sense::Either), r#"{ dist = "triangular", min = 20, mode = 25, max = 35 }"#, "The convection coefficient h."),
    default("emissivity", input(0.0, 1.0, Sense::Either), r#"{ dist = "uniform", min = 0.9, max = 1 }"#, "The effective emissivity."),
    default("view_factor", input(0.0, 1.0, ON_FLUX), "1", "The share of the surface's view that the gas fills."),
    default("ambient_c", input(-60.0, 100.0, ON_FLUX), "20", "The temperature of the cold surface."),
    default("model_factor", input(0.01, 100.0, Sense::Stated), "1", "Multiplies the flux, for the fire model's own error."),
]);
