//! The keys of `[steel.protection]`, and the properties that they give.

use charfront_conduction::{PropertyCurve, check_property_curve};
use charfront_keys::Kind::{Either, List};
use charfront_keys::{Item, Keys, Kind, Located, Mistake, Sense, choices, input, keys, number};
use charfront_stats::{Bounds, Warning};

use crate::implied::Implied;
use crate::insulation::{
    CurveFactors, CurveValues, Curves, Insulated, LAST_TABULATED_C, LEAST_SPECIFIC_HEAT_J_KGK,
};
use crate::sprayed_fibre;
use crate::standard::{LONGEST_RATING_MIN, Rating};

pub(crate) const CRITICAL_TEMPERATURE: Kind = input(100.0, 1200.0, Sense::Either);
pub(crate) const USUAL_CRITICAL_C: Bounds = Bounds::new(250.0, 800.0);
const CONDUCTIVITY: Bounds = Bounds::new(0.001, 10.0);
const DENSITY: Bounds = Bounds::new(0.0, 5000.0);
const SPECIFIC_HEAT: Bounds = Bounds::new(LEAST_SPECIFIC_HEAT_J_KGK, 2e4);
const POINTS: Kind = List(&List(&number(0.0, 2e4)));
const SCORE: Kind = input(-10.0, 10.0, Sense::Either);

choices! {
    enum ProtectionMaterial { SprayedFibre = "sprayed-fibre" }
}

choices! {
    pub(crate) enum Encasement { Contour = "contour", Box = "box" }
}

choices! {
    /// The temperature that tables of properties are read at.
    enum TableTemperature { Mean = "mean", Steel = "steel" }
}

keys! {
    pub(crate) struct SteelProtectionKeys {
        /// Gives the properties that the other keys leave out. Without it, the conductivity, the
        /// density and the specific heat are all needed.
        material: Option<ProtectionMaterial> = optional(ProtectionMaterial::KIND),
        /// Whether it follows the outline of a named `section`, or boxes it in.
        pub(crate) encasement: Encasement = default(Encasement::KIND, r#""contour""#),
        /// Give this or `rating_min`, unless only the time equivalence is wanted.
        pub(crate) thickness_mm: Option<f64> =
            optional(input(0.0, 1000.0, Sense::Either)).usual_or_zero(0.15, 150.0),
        /// Stands for the thickness with which the steel just reaches `critical_temperature_c`
        /// after so long in ISO 834. It is found with the medians of the other inputs.
        rating_min: Option<f64> =
            optional(input(1.0, LONGEST_RATING_MIN, Sense::Either)).usual(10.0, 360.0),
        /// The steel temperature that `rating_min` was set for.
        critical_temperature_c: Option<f64> =
            optional(CRITICAL_TEMPERATURE).usual(USUAL_CRITICAL_C.min, USUAL_CRITICAL_C.max),
        /// Its effective value in a fire, which is above that of the cold material. Like the next
        /// two it may be `[[C, value], ...]`, which runs straight between the temperatures and is
        /// level beyond the ends.
        conductivity_w_mk: Option<Located<PropertyCurve>> =
            optional(Either(&[Kind::Input(CONDUCTIVITY, Sense::Either), POINTS]))
                .against("C")
                .usual(0.003, 2.5),
        /// 0 leaves out the heat that the protection holds, which is on the safe side.
        density_kg_m3: Option<Located<PropertyCurve>> =
            optional(Either(&[Kind::Input(DENSITY, Sense::Either), POINTS]))
                .against("C")
                .usual_or_zero(20.0, 2600.0),
        /// Of the protection.
        specific_heat_j_kgk: Option<Located<PropertyCurve>> =
            optional(Either(&[Kind::Input(SPECIFIC_HEAT, Sense::Either), POINTS]))
                .against("C")
                .usual(400.0, 5000.0),
        /// The temperature of such tables: the `mean` of the gas and the steel, or that of the
        /// `steel`. Without it, the mean.
        table_temperature: Option<Located<TableTemperature>> = optional(TableTemperature::KIND),
        /// Multiplies the conductivity, so that a table can have a spread; without it, 1.
        conductivity_factor: Option<f64> = optional(input(0.01, 100.0, Sense::Either)).usual(0.3, 3.0),
        /// The e in the conductivity of `sprayed-fibre`. Without it, a standard normal variable;
        /// 0 is the median.
        conductivity_score: Option<Located<f64>> = optional(SCORE),
        /// Likewise in its density.
        density_score: Option<Located<f64>> = optional(SCORE),
        /// Likewise in its specific heat.
        specific_heat_score: Option<Located<f64>> = optional(SCORE),
    }
}

/// Where one property comes from.
enum PropertySource<'a> {
    Constant(f64),
    Table(&'a PropertyCurve),
    /// With its e.
    SprayedFibre(f64),
}

impl<'a> PropertySource<'a> {
    fn of(given: &'a Option<Located<PropertyCurve>>, score: &Option<Located<f64>>) -> Self {
        match given.as_deref().map(|curve| (curve, curve.points())) {
            Some((_, &[(_, value)])) => Self::Constant(value),
            Some((curve, _)) => Self::Table(curve),
            None => Self::SprayedFibre(score.as_deref().copied().unwrap_or(0.0)),
        }
    }

    fn curve_at(&self, temperature_c: f64, of_sprayed_fibre: fn(f64) -> f64) -> f32 {
        match self {
            Self::Constant(_) => 1.0,
            Self::Table(curve) => curve.at(temperature_c) as f32,
            Self::SprayedFibre(_) => of_sprayed_fibre(temperature_c) as f32,
        }
    }

    fn factor(&self, sprayed_fibre_log_sd: f64) -> f64 {
        match self {
            Self::Constant(value) => *value,
            Self::Table(_) => 1.0,
            Self::SprayedFibre(score) => (sprayed_fibre_log_sd * score).exp(),
        }
    }
}

impl SteelProtectionKeys {
    /// The conductivity, the density and the specific heat.
    fn properties(&self) -> [PropertySource<'_>; 3] {
        [
            PropertySource::of(&self.conductivity_w_mk, &self.conductivity_score),
            PropertySource::of(&self.density_kg_m3, &self.density_score),
            PropertySource::of(&self.specific_heat_j_kgk, &self.specific_heat_score),
        ]
    }

    pub(crate) fn is_sprayed_fibre(&self) -> bool {
        self.material == Some(ProtectionMaterial::SprayedFibre)
    }

    /// None if no property follows the temperature.
    pub(crate) fn curves(&self) -> Option<Curves> {
        let properties = self.properties();
        if properties.iter().all(|property| matches!(property, PropertySource::Constant(_))) {
            return None;
        }
        let [conductivity, density, specific_heat] = properties;
        let gas_share = match self.table_temperature.as_deref() {
            Some(TableTemperature::Steel) => 0.0,
            Some(TableTemperature::Mean) | None => 0.5,
        };
        Some(Curves::new(gas_share, |at_c| CurveValues {
            conductivity: conductivity.curve_at(at_c, sprayed_fibre::conductivity_w_mk),
            density: density.curve_at(at_c, sprayed_fibre::density_kg_m3),
            specific_heat: specific_heat.curve_at(at_c, sprayed_fibre::shortfall_j_kgk),
        }))
    }

    /// `curves` are those of [`Self::curves`], which are the same in every fire.
    pub(crate) fn around<'a>(
        &self,
        section_factor_per_m: f64,
        curves: Option<&'a Curves>,
    ) -> Insulated<'a> {
        let [conductivity, density, specific_heat] = self.properties();
        let mut factors = CurveFactors {
            conductivity: conductivity.factor(sprayed_fibre::CONDUCTIVITY_LOG_SD)
                * self.conductivity_factor.unwrap_or(1.0),
            density: density.factor(sprayed_fibre::DENSITY_LOG_SD),
            specific_heat: specific_heat.factor(sprayed_fibre::SHORTFALL_LOG_SD),
            specific_heat_offset_j_kgk: 0.0,
        };
        if let PropertySource::SprayedFibre(_) = specific_heat {
            factors.specific_heat = -factors.specific_heat;
            factors.specific_heat_offset_j_kgk = sprayed_fibre::TOP_SPECIFIC_HEAT_J_KGK;
        }
        Insulated { section_factor_per_m, factors, curves }
    }

    pub(crate) fn rating(&self) -> Option<Rating> {
        Some(Rating { minutes: self.rating_min?, critical_c: self.critical_temperature_c? })
    }

    fn property_keys(&self) -> [GivenProperty<'_>; 3] {
        [
            GivenProperty {
                name: "conductivity_w_mk",
                bounds: CONDUCTIVITY,
                given: self.conductivity_w_mk.as_ref(),
                score_name: "conductivity_score",
                has_score: self.conductivity_score.is_some(),
            },
            GivenProperty {
                name: "density_kg_m3",
                bounds: DENSITY,
                given: self.density_kg_m3.as_ref(),
                score_name: "density_score",
                has_score: self.density_score.is_some(),
            },
            GivenProperty {
                name: "specific_heat_j_kgk",
                bounds: SPECIFIC_HEAT,
                given: self.specific_heat_j_kgk.as_ref(),
                score_name: "specific_heat_score",
                has_score: self.specific_heat_score.is_some(),
            },
        ]
    }
}

/// What a study says of one property.
struct GivenProperty<'a> {
    name: &'static str,
    bounds: Bounds,
    given: Option<&'a Located<PropertyCurve>>,
    score_name: &'static str,
    has_score: bool,
}

/// The scores of a checked `[steel.protection]`, for the properties that its material gives.
pub(crate) fn implied_by_material(protection: &Item) -> Vec<Implied> {
    let keys = SteelProtectionKeys::read(protection, &[]);
    let score = |property: GivenProperty| Implied {
        key: property.score_name,
        value: r#"{ dist = "normal", mean = 0, sd = 1 }"#.into(),
        source: "sprayed fibre, after Gernay, Elhami Khorasani and Garlock (2016)".into(),
    };
    let is_of_material =
        |property: &GivenProperty| keys.is_sprayed_fibre() && property.given.is_none();
    keys.property_keys().into_iter().filter(is_of_material).map(score).collect()
}

fn check_properties(table: &Item, keys: &SteelProtectionKeys) -> Result<Vec<Warning>, Mistake> {
    let mut warnings = Vec::new();
    for GivenProperty { name, bounds, given, score_name, has_score } in keys.property_keys() {
        if let Some(curve) = given {
            check_property_curve(name, curve, f64::from(LAST_TABULATED_C), bounds)?;
        } else if !keys.is_sprayed_fibre() {
            let remedy = "give it, or a `material`. Bare steel has no `protection` at all: remove \
                          the table, in an alternative with `unset = [\"steel.protection\"]`";
            table.needs(name, remedy)?;
        }
        if has_score && given.is_some() {
            let text = format!(
                "`steel.protection.{score_name}` is not used: it varies a `material`, and \
                 `{name}` is given."
            );
            warnings.push(Warning::new(format!("steel-unused-{score_name}"), text));
        }
    }
    let Some(temperature) = &keys.table_temperature else { return Ok(warnings) };
    let properties = keys.properties();
    let is_of_material =
        |property: &PropertySource| matches!(property, PropertySource::SprayedFibre(_));
    if **temperature == TableTemperature::Steel && properties.iter().any(is_of_material) {
        return Err(temperature.mistake(
            "the properties of `sprayed-fibre` follow the mean of the gas and the steel; remove \
             `table_temperature`, or give all three properties",
        ));
    }
    if !properties.iter().any(|property| matches!(property, PropertySource::Table(_))) {
        let text = "`steel.protection.table_temperature` is not used, as no property is a table.";
        warnings.push(Warning::new("steel-unused-table-temperature", text));
    }
    Ok(warnings)
}

/// Refuses keys that do not go together, and names those that have no effect.
pub(crate) fn check(table: &Item, has_equivalence: bool) -> Result<Vec<Warning>, Mistake> {
    let keys = SteelProtectionKeys::read(table, &[]);
    let warnings = check_properties(table, &keys)?;
    table.excludes("thickness_mm", &["rating_min", "critical_temperature_c"])?;
    if keys.rating_min.is_some() {
        let remedy = "give the steel temperature that `rating_min` was set for, such as 550";
        table.needs("critical_temperature_c", remedy)?;
    } else if keys.critical_temperature_c.is_some() {
        table.needs("rating_min", "give it, or remove `critical_temperature_c`")?;
    } else if !has_equivalence {
        let remedy = "give it, or `rating_min` with `critical_temperature_c`, or ask for the \
                      rating with `equivalence`";
        table.needs("thickness_mm", remedy)?;
    }
    Ok(warnings)
}
