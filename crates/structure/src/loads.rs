//! The loads on members: as they act at the time of the fire, or as characteristic values.

use charfront_keys::{Item, Keys, Kind, Mistake, Sense, input, keys};
use charfront_stats::Bounds;

use crate::building_use::BuildingUse;
use crate::member::{Calculation, LENGTH, Symbol};

pub const LOAD: Kind = Kind::Input(Bounds::ANY, Sense::Either);
const RATIO: Kind = input(0.0, 100.0, Sense::Either);

keys! {
    /// How the loads that a study gives become the load in the fire.
    pub struct LoadModel {
        /// Says that the loads are the characteristic G_k and Q_k of a floor with this use, as
        /// plain numbers. It fills in the next three keys. Snow and wind are not covered.
        characteristic_loads: Option<BuildingUse> = optional(BuildingUse::KIND),
        /// With `characteristic_loads`: the real permanent load over G_k.
        permanent_load_ratio: Option<Symbol> = optional(RATIO).usual(0.8, 1.5),
        /// With `characteristic_loads`: the variable load at the time of the fire over Q_k.
        variable_load_ratio: Option<Symbol> = optional(RATIO).usual_or_zero(0.05, 1.5),
        /// With `characteristic_loads`: multiplies both, for the error of their effect.
        load_model_factor: Option<Symbol> = optional(RATIO).usual(0.7, 1.5),
    }
}

impl Calculation {
    /// The formula for a permanent and a variable load together in the fire.
    pub fn combined(
        &mut self,
        table: &Item,
        permanent: &Symbol,
        variable: &Symbol,
    ) -> Result<String, Mistake> {
        self.may_be_zero.extend([permanent, variable].map(Symbol::to_string));
        let model = LoadModel::read(table, &[]);
        let factors =
            [model.permanent_load_ratio, model.variable_load_ratio, model.load_model_factor];
        match (model.characteristic_loads, factors) {
            (Some(_), [Some(permanent_ratio), Some(variable_ratio), Some(factor)]) => {
                if let Some(load) = [permanent, variable].iter().find(|load| load.fixed().is_none())
                {
                    return Err(load.mistake(format!(
                        "with `characteristic_loads`, `{load}` is a characteristic value, and gets \
                         its spread from the use; give a plain number, or remove \
                         `characteristic_loads`"
                    )));
                }
                self.may_be_zero.push(variable_ratio.to_string());
                Ok(format!(
                    "{factor} * ({permanent_ratio} * {permanent} + {variable_ratio} * {variable})"
                ))
            }
            (_, factors) => match factors.iter().flatten().next() {
                Some(factor) => Err(factor.mistake(format!(
                    "`{factor}` acts on characteristic loads; add `characteristic_loads`, or \
                     remove it"
                ))),
                None => Ok(format!("{permanent} + {variable}")),
            },
        }
    }
}

keys! {
    /// A simply supported span under a uniform load, or what a frame analysis has found.
    pub struct Bending {
        /// Between the supports. Give it with the two loads, or else give the moments.
        span_m: Option<Symbol> = optional(LENGTH).usual(0.8, 60.0),
        /// With the beam's own weight.
        permanent_load_kn_m: Option<Symbol> = optional(LOAD).usual(0.1, 2000.0),
        /// At the time of the fire, or Q_k with `characteristic_loads`.
        variable_load_kn_m: Option<Symbol> = optional(LOAD).usual_or_zero(0.05, 2000.0),
        /// From a frame analysis, without its sign, in place of the span and the loads.
        permanent_moment_knm: Option<Symbol> = optional(LOAD).usual(0.5, 20_000.0),
        /// The same for the variable load.
        variable_moment_knm: Option<Symbol> = optional(LOAD).usual_or_zero(0.1, 20_000.0),
        /// The largest shear force of that analysis, without its sign.
        permanent_shear_kn: Option<Symbol> = optional(LOAD).usual(0.5, 5000.0),
        /// The same for the variable load.
        variable_shear_kn: Option<Symbol> = optional(LOAD).usual_or_zero(0.1, 5000.0),
    }
}

const SPAN_KEYS: [&str; 3] = ["span_m", "permanent_load_kn_m", "variable_load_kn_m"];
const MOMENT_KEYS: [&str; 2] = ["permanent_moment_knm", "variable_moment_knm"];
const SHEAR_KEYS: [&str; 2] = ["permanent_shear_kn", "variable_shear_kn"];

impl Bending {
    pub fn is_from_frame(&self) -> bool {
        self.permanent_moment_knm.is_some() || self.variable_moment_knm.is_some()
    }

    /// Refuses a mixture of the two ways to give the loads, and a way that is given in part.
    fn check(&self, table: &Item) -> Result<(), Mistake> {
        let (needed, idle, remedy): (&[&str], &[&str], _) = if self.is_from_frame() {
            (&MOMENT_KEYS, &SPAN_KEYS, "the moments take the place of the span and the loads")
        } else {
            (&SPAN_KEYS, &SHEAR_KEYS, "shears go with the moments of a frame analysis")
        };
        if let Some(key) = idle.iter().find(|key| table.has(key)) {
            return Err(table.at(key).mistake(format!("{remedy}; remove `{key}`")));
        }
        for key in needed {
            let remedy = "a beam takes `span_m` with its two loads, or else \
                          `permanent_moment_knm` and `variable_moment_knm`";
            table.needs(key, remedy)?;
        }
        if SHEAR_KEYS.iter().any(|key| table.has(key)) {
            for key in SHEAR_KEYS {
                table.needs(key, "give both shears, even if one is 0")?;
            }
        }
        Ok(())
    }

    /// Adds the moment `M_E`.
    pub fn add_moment(&self, table: &Item, beam: &mut Calculation) -> Result<(), Mistake> {
        self.check(table)?;
        if let Some((permanent, variable)) =
            self.permanent_moment_knm.as_ref().zip(self.variable_moment_knm.as_ref())
        {
            let moment = beam.combined(table, permanent, variable)?;
            beam.step("Moment, from the frame analysis", "M_E", "kNm", &moment);
        }
        if let (Some(span_m), Some(permanent), Some(variable)) =
            (&self.span_m, &self.permanent_load_kn_m, &self.variable_load_kn_m)
        {
            let load = beam.combined(table, permanent, variable)?;
            beam.step("Load", "load", "kN/m", &load);
            beam.step("Moment at midspan", "M_E", "kNm", &format!("load * {span_m}^2 / 8"));
        }
        Ok(())
    }

    /// Adds the shear force `V_E`, after the moment.
    pub fn add_shear(&self, table: &Item, beam: &mut Calculation) -> Result<(), Mistake> {
        match (&self.span_m, &self.permanent_shear_kn, &self.variable_shear_kn) {
            (Some(span_m), ..) => {
                beam.step("Shear at a support", "V_E", "kN", &format!("load * {span_m} / 2"));
            }
            (None, Some(permanent), Some(variable)) => {
                let shear = beam.combined(table, permanent, variable)?;
                beam.step("Shear, from the frame analysis", "V_E", "kN", &shear);
            }
            _ => {
                return Err(table.at("permanent_moment_knm").mistake(
                    "this beam is checked in shear too, and a moment does not tell the shear; add \
                     `permanent_shear_kn` and `variable_shear_kn`",
                ));
            }
        }
        Ok(())
    }

    /// Names any shears that are given to a beam which is not checked in shear.
    pub fn leave_shears_unused(&self, beam: &mut Calculation, because: &str) {
        for shear in [&self.permanent_shear_kn, &self.variable_shear_kn].into_iter().flatten() {
            beam.may_be_zero.push(shear.to_string());
            beam.leave_unused(shear, because);
        }
    }
}

keys! {
    pub struct Axial {
        /// Along the member.
        permanent_load_kn: Symbol = required(LOAD).usual(2.0, 50_000.0),
        /// Along the member, at the time of the fire, or Q_k with `characteristic_loads`.
        variable_load_kn: Symbol = required(LOAD).usual_or_zero(0.5, 50_000.0),
    }
}

impl Calculation {
    /// Adds the force `N_E` of a member with the keys of [`Axial`].
    pub fn add_axial_force(&mut self, table: &Item) -> Result<(), Mistake> {
        let Axial { permanent_load_kn, variable_load_kn } = Axial::read(table, &[]);
        let force = self.combined(table, &permanent_load_kn, &variable_load_kn)?;
        self.step("Axial force", "N_E", "kN", &force);
        Ok(())
    }
}
