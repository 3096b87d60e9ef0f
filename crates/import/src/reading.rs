//! Turns the chosen columns into a signal, and notes what was chosen and mended.

use std::path::Path;

use charfront_fire::Signal;
use charfront_stats::Warning;

use crate::cfast::target_code;
use crate::choice::{Choice, TargetLayers, choose};
use crate::emissivity::remove_emissivity;
use crate::flux_kind::flux_kind;
use crate::layout::{Dialect, Layout};
use crate::quantity::KnownValues;
use crate::run_files::read_files;
use crate::series::{SourceColumn, check_steps};
use crate::{FluxKind, ImportError, Imported, Selection, file_name, warning};

/// CFAST's five digits give temperatures to within this.
const SAME_WITHIN_K: f64 = 0.2;

struct SignalReader<'a> {
    selection: &'a Selection,
    time_s: &'a [f64],
    /// For each quantity, its column and anything that was done to it.
    choices: Vec<String>,
    warnings: Vec<Warning>,
}

fn described(source: SourceColumn) -> String {
    format!("{} in {}", source.label(), file_name(&source.file.sheet.path))
}

impl SignalReader<'_> {
    fn max_gap_min(&self) -> f64 {
        self.selection.max_gap_min.unwrap_or(Selection::MAX_GAP_MIN)
    }

    fn on_signal_times(&mut self, mut known: KnownValues) -> Result<Vec<f64>, ImportError> {
        let values = known.source.bridged(
            (&known.rows, &known.values),
            self.time_s,
            self.max_gap_min(),
            &mut known.warnings,
        )?;
        self.warnings.extend(known.warnings);
        Ok(values)
    }

    fn temperature(&mut self, source: SourceColumn) -> Result<Vec<f64>, ImportError> {
        let mut known = KnownValues::read(source)?;
        known.temperature(self.selection)?;
        self.choices.push(format!("temperature: {}", described(source)));
        self.on_signal_times(known)
    }

    fn oxygen_column(&mut self, source: SourceColumn) -> Result<Vec<f64>, ImportError> {
        let mut known = KnownValues::read(source)?;
        known.oxygen()?;
        self.on_signal_times(known)
    }

    fn oxygen(&mut self, source: SourceColumn) -> Result<Vec<f64>, ImportError> {
        self.choices.push(format!("oxygen: {}", described(source)));
        self.oxygen_column(source).map_err(|mut error| {
            if self.selection.oxygen.is_none() && source.file.dialect != Dialect::Cfast {
                error.message += ". With `oxygen` set to \"none\", the fire is taken as in air";
            }
            error
        })
    }

    /// The oxygen of the layer that a target is in at each time. CFAST gives a target the
    /// temperature of its layer, or a higher one in a plume or a ceiling jet. So a target that is
    /// cooler than the upper layer, or nearer to the lower one's temperature, is in the lower.
    fn oxygen_at_target(
        &mut self,
        upper: SourceColumn,
        layers: &TargetLayers,
    ) -> Result<Vec<f64>, ImportError> {
        let target_c = layers.target_gas.interpolated(self.time_s)?;
        let upper_c = layers.upper_gas.interpolated(self.time_s)?;
        let lower_c = layers.lower_gas.interpolated(self.time_s)?;
        let is_lower = |&i: &usize| {
            let from_upper_k = target_c[i] - upper_c[i];
            let from_lower_k = target_c[i] - lower_c[i];
            from_upper_k < -SAME_WITHIN_K || from_lower_k.abs() < from_upper_k.abs()
        };
        let lower_rows: Vec<usize> = (0..self.time_s.len()).filter(is_lower).collect();
        if lower_rows.is_empty() {
            return self.oxygen(upper);
        }
        let mut oxygen_pct = self.oxygen_column(upper)?;
        let lower_pct = self.oxygen_column(layers.lower_oxygen)?;
        for &i in &lower_rows {
            oxygen_pct[i] = lower_pct[i];
        }
        self.choices.push(format!(
            "oxygen: {} while the target is in the lower layer ({} of {} rows), else `{}`",
            described(layers.lower_oxygen),
            lower_rows.len(),
            self.time_s.len(),
            upper.column.name
        ));
        Ok(oxygen_pct)
    }

    fn flux(&mut self, source: SourceColumn) -> Result<Vec<f64>, ImportError> {
        let mut known = KnownValues::read(source)?;
        known.flux()?;
        let mut choice = format!("flux: {}", described(source));
        if is_target_flux(source)
            && let Some(done) = remove_emissivity(&mut known, self.selection)
        {
            choice += &format!(", {done}");
        }
        self.choices.push(choice);
        self.on_signal_times(known)
    }

    /// The sum of `sources`; empty if there are none.
    fn heat_release(&mut self, sources: &[SourceColumn]) -> Result<Vec<f64>, ImportError> {
        let mut total_kw = Vec::new();
        for &source in sources {
            let mut known = KnownValues::read(source)?;
            known.heat_release()?;
            total_kw.resize(self.time_s.len(), 0.0);
            for (total, part) in total_kw.iter_mut().zip(self.on_signal_times(known)?) {
                *total += part;
            }
        }
        for &source in sources {
            self.choices.push(format!("heat release: {}", described(source)));
        }
        Ok(total_kw)
    }

    fn signal(&mut self, path: &Path, choice: &Choice) -> Result<Signal, ImportError> {
        let mut signal = Signal { time_s: self.time_s.to_vec(), ..Signal::default() };
        let kind = match choice.flux {
            Some(source) => Some(flux_kind(source, self.selection, &mut self.warnings)?),
            None => None,
        };
        if let Some(source) = choice.temperature {
            signal.gas_temperature_c = self.temperature(source)?;
        }
        signal.oxygen_pct = match (choice.oxygen, &choice.target_layers) {
            (Some(upper), Some(layers)) => self.oxygen_at_target(upper, layers)?,
            (Some(source), None) => self.oxygen(source)?,
            (None, _) => Vec::new(),
        };
        match (choice.flux, kind) {
            (Some(source), Some(FluxKind::Incident)) => {
                signal.incident_flux_kw_m2 = self.flux(source)?;
            }
            (Some(source), _) => signal.flux_kw_m2 = self.flux(source)?,
            (None, _) => {}
        }
        match self.heat_release(&choice.heat_release) {
            Ok(hrr_kw) => signal.hrr_kw = hrr_kw,
            // Charring does not need it, so one that was not asked for is left out.
            Err(error) if self.selection.hrr.is_none() && signal.heating(0).is_some() => {
                let problem = format!("the heat release is not used, as {}.", error.message);
                self.warnings.push(warning("heat-release-unused", &error.path, problem));
            }
            Err(error) => return Err(error),
        }
        if kind == Some(FluxKind::Incident) && signal.gas_temperature_c.is_empty() {
            let problem =
                "the incident flux has no gas temperature beside it, so convection is left out.";
            self.warnings.push(warning("convection-left-out", path, problem));
        }
        if self.selection.target_emissivity.is_some() && !choice.flux.is_some_and(is_target_flux) {
            let problem = "`target_emissivity` is not used, as no CFAST target's flux is read.";
            self.warnings.push(warning("target-emissivity-unused", path, problem));
        }
        Ok(signal)
    }
}

fn is_target_flux(source: SourceColumn) -> bool {
    target_code(source.column).is_some_and(|code| code.quantity.starts_with("trgflx"))
}

fn format_of(file: &Layout) -> String {
    let format = match file.dialect {
        Dialect::Cfast => "CFAST output",
        Dialect::Fds => "FDS output",
        Dialect::Table => "a table",
    };
    format!("format: {format}, {} rows", file.time_s.len())
}

/// The columns with values that the signal does not use. CFAST's are always the same, and many.
fn unused_columns(files: &[Layout], choice: &Choice) -> Vec<String> {
    let tables = files.iter().filter(|file| file.dialect != Dialect::Cfast);
    let all = tables
        .flat_map(|file| file.columns.iter().map(move |column| SourceColumn { file, column }));
    let is_unused = |source: &SourceColumn| {
        !source.column.is_time() && !choice.uses(source) && source.has_values()
    };
    all.filter(is_unused).map(|source| source.label()).collect()
}

/// Reads a file, with the others of its run, as a fire signal on the file's own times.
pub fn read_signal(path: &Path, selection: &Selection) -> Result<Imported, ImportError> {
    let mut warnings = Vec::new();
    let files = read_files(path, selection, &mut warnings)?;
    let choice = choose(&files, selection)?;
    warnings.extend(files.iter().flat_map(|file| &file.warnings).chain(&choice.warnings).cloned());
    let timed = choice.flux.or(choice.temperature).map_or(&files[0], |source| source.file);
    let choices = vec![format_of(timed), format!("time: `{}`", timed.time_name)];
    let mut reader = SignalReader { selection, time_s: &timed.time_s, choices, warnings };
    let essential = [choice.temperature, choice.oxygen, choice.flux];
    for file in &files {
        if essential.iter().flatten().any(|source| std::ptr::eq(source.file, file)) {
            check_steps(file, reader.max_gap_min(), &mut reader.warnings)?;
        }
    }
    let signal = reader.signal(path, &choice)?;
    Ok(Imported {
        path: path.to_owned(),
        signal,
        choices: reader.choices,
        unused: unused_columns(&files, &choice),
        warnings: reader.warnings,
    })
}
