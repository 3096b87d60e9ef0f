//! What the user asks of an external file.

use std::path::PathBuf;

use crate::{TemperatureUnit, TimeUnit};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FluxKind {
    /// Radiation and convection onto a cold surface.
    Gauge,
    /// Incoming radiation alone.
    Incident,
    /// Into a surface that heats up; always refused.
    Net,
}

impl FluxKind {
    pub const NAMED: [(&str, Self); 3] =
        [("gauge", Self::Gauge), ("incident", Self::Incident), ("net", Self::Net)];
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum GasLayer {
    #[default]
    Upper,
    Lower,
}

impl GasLayer {
    pub const NAMED: [(&str, Self); 2] = [("upper", Self::Upper), ("lower", Self::Lower)];
}

/// What the user has said about a file. A column is a name, a number from 1, or `none`.
#[derive(Debug, Clone, Default)]
pub struct Selection {
    pub compartment: Option<String>,
    pub layer: GasLayer,
    pub target: Option<String>,
    pub time: Option<String>,
    pub temperature: Option<String>,
    pub oxygen: Option<String>,
    pub flux: Option<String>,
    pub hrr: Option<String>,
    pub flux_kind: Option<FluxKind>,
    /// That of a CFAST target, by which CFAST has multiplied the radiation that it reports.
    pub target_emissivity: Option<f64>,
    pub time_unit: Option<TimeUnit>,
    pub temperature_unit: Option<TemperatureUnit>,
    pub sheet: Option<String>,
    /// Further files of the same fire, each with its own times.
    pub extra_files: Vec<PathBuf>,
    /// Without it, `MAX_GAP_MIN`.
    pub max_gap_min: Option<f64>,
    /// The signal is only looked at, so it need not have all that charring needs.
    pub for_viewing: bool,
}

impl Selection {
    pub(crate) const MAX_GAP_MIN: f64 = 2.0;
}
