//! A study's keys in an engineer's words, with their symbols and units.
//!
//! A key that is not listed here reads as its name without the underscores and the unit.

use charfront_keys::Unit;
use charfront_stats::text::capitalised;

use crate::summary::Demand;

/// A key without its unit, and its words where its name does not say enough.
const WORDS: &[(&str, &str)] = &[
    ("a", "heat that dry wood takes"),
    ("b", "heat that its water takes"),
    ("c", "charring coefficient"),
    ("p", "exponent of the flux"),
    ("psi0", "first factor of the charring coefficient"),
    ("theta", "second factor of the charring coefficient"),
    ("rho0", "addition to the density"),
    ("tau", "time constant of the slowing"),
    ("xi", "share of the rate without oxygen"),
    ("kappa", "standard fire's factor"),
    ("threshold", "flux at which charring starts"),
    ("scatter", "scatter between specimens"),
    ("moisture", "moisture content"),
    ("convection", "convection coefficient"),
    ("ambient", "ambient temperature"),
    ("activation", "activation temperature"),
    ("cutoff", "cut-off temperature"),
    ("near_field_c", "near-field temperature"),
    ("opens_at", "opening temperature"),
    ("falls_at", "fall-off temperature"),
    ("ignites_at", "ignition temperature"),
    ("falls_off", "layers fall off"),
    ("peak_hrr", "peak heat release"),
    ("hrr_curve", "heat release curve"),
    ("hrr", "heat release"),
    ("burnt_before_decay", "share burnt before decay"),
    ("sill", "sill height"),
    ("rti", "response time index"),
    ("modulus", "modulus of elasticity"),
    ("second_moment", "second moment of area"),
    ("zero_strength_layer", "zero-strength layer"),
    ("samples", "number of samples"),
    ("epistemic", "number of epistemic draws"),
    ("rare_fires", "extra sampling of rare fires"),
    ("verdict_percentile", "percentile that is judged"),
    ("severe_share", "share of fires that become severe"),
    ("people_time", "time until people raise the alarm"),
    ("people_probability", "probability that people raise the alarm"),
    ("target_index", "target reliability index"),
    ("load_cov", "coefficient of variation of the load"),
    ("resistance_cov", "coefficient of variation of the resistance"),
    ("rival_fire", "choice among the rival fires"),
    ("openings", "opening"),
    ("roof_vents", "roof vent"),
    ("packages", "fuel package"),
    ("cases", "case"),
    ("boards", "board"),
    ("starved_fuel", "fuel that lacks air"),
    ("set", "changes"),
    ("unset", "removes"),
    ("minimise", "cost to minimise"),
    ("times", "further times"),
    ("sd", "standard deviation"),
    ("cov", "CoV"),
];

/// How a key's path ends, and its symbol in the models' equations. The first that fits counts.
const SYMBOLS: &[(&str, &str)] = &[
    ("protection.thickness_mm", "d_p"),
    ("protection.conductivity_w_mk", "λ_p"),
    ("protection.density_kg_m3", "ρ_p"),
    ("protection.specific_heat_j_kgk", "c_p"),
    ("member.width_mm", "b₀"),
    ("member.depth_mm", "h₀"),
    ("member.area_cm2", "A"),
    ("a_kj_kg", "A"),
    ("b_kj_kg", "B"),
    ("c_kw_m2", "C"),
    ("p", "p"),
    ("psi0", "ψ₀"),
    ("theta_kw_m2", "θ"),
    ("rho0_kg_m3", "ρ₀"),
    ("tau_min", "τ"),
    ("xi", "ξ"),
    ("kappa", "κ"),
    ("scatter", "s"),
    ("density_kg_m3", "ρ"),
    ("moisture_pct", "w"),
    ("conductivity_w_mk", "λ"),
    ("specific_heat_j_kgk", "c"),
    ("convection_w_m2k", "h"),
    ("emissivity", "ε"),
    ("view_factor", "φ"),
    ("ambient_c", "T₀"),
    ("ambient_oxygen_pct", "O₂,air"),
    ("oxygen_pct", "O₂"),
    ("flux_kw_m2", "q"),
    ("flux_slope_kw_m2_min", "k"),
    ("opening_factor_m05", "O"),
    ("thermal_inertia_j_m2s05k", "b"),
    ("fire_load_mj_m2", "q_f"),
    ("floor_area_m2", "A_f"),
    ("enclosure_area_m2", "A_t"),
    ("limit_time_min", "t_lim"),
    ("growth_time_s", "t_g"),
    ("peak_hrr_kw_m2", "q″"),
    ("spread_speed_m_s", "s"),
    ("section_factor_per_m", "F"),
    ("shadow_factor", "k_sh"),
    ("critical_temperature_c", "T_cr"),
    ("zero_strength_layer_mm", "d₀"),
    ("span_m", "L"),
    ("buckling_length_m", "L"),
    ("lateral_buckling_length_m", "l_ef"),
    ("strength_mpa", "f"),
    ("bending_strength_mpa", "f_m"),
    ("shear_strength_mpa", "f_v"),
    ("yield_strength_mpa", "f_y"),
    ("modulus_mpa", "E"),
    ("straightness", "β_c"),
    ("section_modulus_cm3", "W"),
    ("second_moment_cm4", "I"),
    ("utilisation", "μ"),
    ("permanent_load_kn", "G"),
    ("permanent_load_kn_m", "g"),
    ("permanent_load_kn_m2", "g"),
    ("permanent_load_ratio", "G / G_k"),
    ("variable_load_ratio", "Q / Q_k"),
    ("load_model_factor", "K"),
    ("eccentricity_mm", "e"),
    ("variable_load_kn", "Q"),
    ("variable_load_kn_m", "q"),
    ("variable_load_kn_m2", "q"),
    ("lifetime_years", "n"),
    ("target_index", "β"),
    ("load_cov", "v_Q"),
    ("resistance_cov", "v_R"),
];

/// Tables whose keys are the user's own names, which are left as they are.
pub(crate) const NAMED_BY_USER: [&str; 3] = ["variables", "when", "probabilities"];
/// The last part of a path that names a parameter of a distribution.
const PARAMETERS: [&str; 8] = ["mean", "median", "value", "sd", "min", "mode", "max", "cov"];

/// A key as people read it.
pub(crate) struct Term {
    pub(crate) words: String,
    pub(crate) symbol: &'static str,
    pub(crate) unit: String,
}

/// One key, without its unit and in words; and that unit.
pub(crate) fn of_key(key: &str) -> (String, String) {
    let (stem, unit) = Unit::split(key);
    let unit = unit.map(|unit| printed_unit(unit.symbol())).unwrap_or_default();
    let listed = WORDS.iter().find(|(name, _)| *name == key || *name == stem);
    (listed.map_or_else(|| stem.replace('_', " "), |(_, words)| (*words).to_owned()), unit)
}

impl Term {
    /// `path` is such as `fire.1.openings.2.width_m`. Its first `skipped` parts are not said.
    pub(crate) fn of(path: &str, skipped: usize) -> Self {
        let mut term = Self { words: String::new(), symbol: "", unit: String::new() };
        let parts: Vec<&str> = path.split('.').collect();
        let mut is_users_name = false;
        for (i, &part) in parts.iter().enumerate() {
            let follows_names = i > 0 && NAMED_BY_USER.contains(&parts[i - 1]);
            is_users_name |= follows_names;
            let is_number = part.parse::<usize>().is_ok();
            let is_parameter = i > 0 && PARAMETERS.contains(&part) && !follows_names;
            let (words, unit) =
                if follows_names { (part.to_owned(), String::new()) } else { of_key(part) };
            if !is_parameter || part == "cov" {
                term.unit = unit;
            }
            if i < skipped || part == "variables" && i + 1 < parts.len() {
                continue;
            }
            term.words += &match (term.words.is_empty(), is_number) {
                (true, _) if follows_names => words,
                (true, _) => capitalised(&words),
                (false, true) => format!(" {words}"),
                (false, false) => format!(", {words}"),
            };
        }
        let fits = |ending: &str| {
            path.strip_suffix(ending).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
        };
        if !is_users_name {
            term.symbol = SYMBOLS.iter().find(|(end, _)| fits(end)).map_or("", |(_, sign)| sign);
        }
        term
    }

    /// An input as the results name it: by its path, after any fire's name and a colon.
    pub(crate) fn of_input(name: &str) -> Self {
        if let Some((fire, path)) = name.rsplit_once(": ") {
            let term = Self::of(path, 0);
            return Self { words: format!("{fire}: {}", term.words), ..term };
        }
        if name == "fire" {
            return Self {
                words: "Which of the fires occurs".into(),
                symbol: "",
                unit: String::new(),
            };
        }
        // A formula's variables are named by the user, and a built-in member's keys have units.
        match name.strip_prefix("member.") {
            Some(key) if !key.contains('_') => Self::of(&format!("member.variables.{key}"), 0),
            _ => Self::of(name, 0),
        }
    }

    /// For plain text, so without a symbol that needs a subscript.
    pub(crate) fn with_symbol(&self) -> String {
        if self.symbol.is_empty() || self.symbol.contains('_') {
            return self.words.clone();
        }
        format!("{} {}", self.words, self.symbol)
    }

    pub(crate) fn with_unit(&self) -> String {
        match self.unit.as_str() {
            "" => self.words.clone(),
            unit => format!("{} ({unit})", self.words),
        }
    }
}

/// A unit's symbol as it is printed, such as kN/m² for `kN/m2`.
pub(crate) fn printed_unit(symbol: &str) -> String {
    if symbol == "C" {
        return "°C".into();
    }
    let raised = |letter: char| match letter {
        '2' => '²',
        '3' => '³',
        '4' => '⁴',
        '6' => '⁶',
        other => other,
    };
    symbol.replace("0.5", "½").chars().map(raised).collect()
}

/// Such as "Char depth (mm)".
pub(crate) fn axis_of(demand: &Demand) -> String {
    format!("{} ({})", capitalised(demand.words.plain), demand.printed_unit())
}

/// The demand at a time, which is none for the whole fire.
pub(crate) fn at_moment(demand: &Demand, time_min: Option<f64>) -> String {
    match time_min {
        Some(minutes) => format!("{} {minutes} min", demand.words.at_time),
        None => demand.words.at_end.into(),
    }
}

/// Such as "a, b and c".
pub(crate) fn listed(terms: &[&str]) -> String {
    match terms {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => terms.concat(),
    }
}

/// "1 test", or "29 tests".
pub(crate) fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// A swept value, as it would be said.
pub(crate) fn of_value(value: &serde_json::Value) -> String {
    use serde_json::Value;
    match value {
        Value::Number(number) => charfront_stats::text::digits(number.as_f64().unwrap_or(0.0), 6),
        Value::Bool(is_on) => if *is_on { "yes" } else { "no" }.into(),
        Value::String(text) => text.clone(),
        Value::Array(items) if items.is_empty() => "none".into(),
        Value::Array(items)
            if items[0].is_object() && items.iter().all(|item| *item == items[0]) =>
        {
            format!("{} × {}", items.len(), of_value(&items[0]))
        }
        Value::Array(items) => items.iter().map(of_value).collect::<Vec<_>>().join(" + "),
        Value::Object(entries) => {
            let said = |(key, value): (&String, &Value)| match (of_key(key), value) {
                (_, Value::String(text)) => text.clone(),
                ((words, unit), _) => format!("{words} {} {unit}", of_value(value)),
            };
            // A plot cuts a long label short, so the material and the thickness come first.
            let mut entries: Vec<_> = entries.iter().collect();
            entries.sort_by_key(|(key, value)| (!value.is_string(), of_key(key).1 != "mm"));
            let terms: Vec<String> = entries.into_iter().map(said).collect();
            terms.iter().map(|term| term.trim_end()).collect::<Vec<_>>().join(", ")
        }
        Value::Null => String::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_read_as_words_and_a_users_names_stay() {
        let cases = [
            ("fire.1.openings.2.opens_at_c", "Fire 1, opening 2, opening temperature (°C)"),
            ("member.width_mm.mean", "Member, width, mean (mm)"),
            ("member.width_mm.cov", "Member, width, CoV"),
            ("member.variables.p.mean", "Member, p, mean"),
            ("variables.load_kn", "load_kn"),
        ];
        for (path, words) in cases {
            assert_eq!(Term::of(path, 0).with_unit(), words);
        }
        assert_eq!(Term::of_input("a_kj_kg").with_symbol(), "Heat that dry wood takes A");
    }
}
