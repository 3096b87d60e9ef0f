//! `[update]`, with its tables of measurements.

mod measurements;

use std::path::{Path, PathBuf};

use charfront_fire::{AIR_OXYGEN_PCT, Furnace, Signal, constant_flux, time_grid};
use charfront_hazard::{Exposure, SampledSurface, Surfaces};
use charfront_import::{ImportError, Records, Selection, companions, file_name, read_signal};
use charfront_inference::Test;
use charfront_keys::{Item, Keys};
use charfront_material::HeatedMaterial;
use charfront_stats::{Input, Warning};
use charfront_timber::Charring;

use crate::Mistake;
use crate::keys::update::{EvidenceKeys, PARAMETERS, ParameterKeys};
use crate::sections::fire::selection;
use crate::syntax::files::Stamp;
use measurements::{LABELS, TestHeating, check_count, notes, positive, tests, unused_columns};

#[derive(Debug, Clone)]
pub struct Tests {
    pub tests: Vec<Test>,
    pub exposures: Vec<Exposure>,
    /// The surface that each exposure was made for.
    pub surfaces: Vec<SampledSurface>,
    /// The density and the moisture of a specimen that lacks them.
    pub unmeasured: [Input; 2],
    /// The recorded fires that rows name, with their companions.
    pub signal_files: Vec<PathBuf>,
    /// Whether any test was in the standard furnace.
    pub has_furnace: bool,
}

#[derive(Debug, Clone)]
pub enum Update {
    Parameters(Box<Tests>),
    /// Demands at the required time.
    Fragility(Vec<f64>),
}

/// What a table of tests says of itself.
#[derive(Debug, Clone)]
pub struct TestNotes {
    pub file_name: String,
    pub sources: Vec<String>,
    pub assumptions: Vec<String>,
}

/// What reading the tests turns up besides them.
#[derive(Debug, Default)]
pub(crate) struct TestRemarks {
    pub(crate) warnings: Vec<Warning>,
    pub(crate) columns_read: Vec<String>,
    pub(crate) stamps: Vec<Stamp>,
    pub(crate) notes: Vec<TestNotes>,
}

/// The study's side of an update.
pub(crate) struct UpdatedStudy<'a> {
    pub(crate) hazard: &'a HeatedMaterial,
    pub(crate) surfaces: &'a Surfaces,
    /// `[flux]` as it is written.
    pub(crate) flux: &'a Item,
    pub(crate) required_min: f64,
}

impl UpdatedStudy<'_> {
    /// A laboratory's surface, with any coefficients that the study states. Its view factor and
    /// model factor describe its own room.
    fn in_laboratory(&self) -> SampledSurface {
        let mut laboratory = SampledSurface::LABORATORY;
        let stated = self.surfaces.central().surface;
        if !self.flux.at("convection_w_m2k").is_default {
            laboratory.surface.convection_w_m2k = stated.convection_w_m2k;
        }
        if !self.flux.at("emissivity").is_default {
            laboratory.surface.emissivity = stated.emissivity;
        }
        laboratory
    }
}

/// A recorded fire as the material needs it, up to `until_s`.
fn recorded(
    path: &Path,
    selection: &Selection,
    until_s: f64,
    hazard: &HeatedMaterial,
    remarks: &mut TestRemarks,
) -> Result<Signal, ImportError> {
    remarks.stamps.push(Stamp::of(path));
    let mut imported = read_signal(path, selection)?;
    imported.cover_test(until_s)?;
    let needs = hazard.material.needs();
    if imported.signal.oxygen_pct.is_empty() && needs.oxygen {
        remarks.warnings.push(Warning::new(
            "test-without-oxygen",
            format!("{} has no oxygen, so the test is taken as in air.", file_name(path)),
        ));
    }
    if imported.signal.gas_temperature_c.is_empty() && needs.gas_temperature {
        let problem = format!("`{}` needs a gas temperature; add that column", hazard.name);
        return Err(ImportError::new(path, None, problem));
    }
    remarks.warnings.extend(imported.warnings.iter().cloned());
    remarks.columns_read.push(imported.columns_used());
    let grid_s = time_grid(until_s, 15.0);
    if hazard.material.lingers() {
        Ok(imported.signal.resampled_keeping_heat(&grid_s))
    } else {
        Ok(imported.signal.resampled(&grid_s))
    }
}

/// The density or the moisture of specimens, for which some tests may have no value.
struct Property<'a> {
    column: &'static str,
    /// Under `[update]`.
    given: Option<Input>,
    of_study: Option<&'a Input>,
    /// How many tests need it and have none.
    lacking: usize,
}

impl Property<'_> {
    /// What the tests that lack it take, of `count` in all.
    fn unmeasured(self, count: usize, warnings: &mut Vec<Warning>) -> Input {
        let Self { column, given, of_study, lacking } = self;
        let key = format!("specimen_{column}");
        if given.is_some() && lacking == 0 {
            let text = format!("`{key}` has no effect, as no test needs it.");
            warnings.push(Warning::new(format!("no-effect {key}"), text));
        }
        if given.is_none() && lacking > 0 {
            let text = format!(
                "{lacking} of {count} tests have no `{column}` and take the study's own wood, so \
                 the study's value cancels out of the updated result. Set `{key}` under `[update]` \
                 to what the specimens had."
            );
            warnings.push(Warning::new(format!("unmeasured {column}"), text));
        }
        // A model that the wood does not matter to may have none.
        given.or(of_study.cloned()).unwrap_or(Input::Fixed(1.0))
    }
}

fn parameters(
    section: &Item,
    subject: &UpdatedStudy,
    charring: &Charring,
    remarks: &mut TestRemarks,
) -> Result<Tests, ImportError> {
    let hazard = subject.hazard;
    let keys = ParameterKeys::read(section, &[]);
    let (tests, heatings) = tests(&keys.measurements.files, hazard, remarks)?;
    let mut exposures = Vec::new();
    let mut surfaces = Vec::new();
    let mut signal_files = Vec::new();
    let has_furnace = heatings.contains(&TestHeating::Furnace);
    for (number, heating) in heatings.into_iter().enumerate() {
        let exposed = tests.iter().filter(|test| test.exposure == number);
        let until_s = exposed.map(|test| 60.0 * test.time_min).fold(0.0, f64::max);
        let mut surface = SampledSurface::LABORATORY;
        let signal = match heating {
            TestHeating::Furnace => {
                let mut signal = Furnace::CENTRAL.signal(&time_grid(until_s, 10.0));
                if hazard.material.lingers() {
                    // A solver follows the furnace's gas.
                    signal.flux_kw_m2.clear();
                }
                signal
            }
            TestHeating::ConstantFlux { flux_kw_m2 } => {
                constant_flux(flux_kw_m2, AIR_OXYGEN_PCT, &time_grid(until_s, 120.0))
            }
            TestHeating::Recorded(path, column) => {
                let mut chosen = selection(section);
                chosen.temperature = column.or(chosen.temperature);
                signal_files.extend(companions(&path).into_iter().chain([path.clone()]));
                surface = subject.in_laboratory();
                recorded(&path, &chosen, until_s, hazard, remarks)?
            }
        };
        exposures.push(surface.expose(&signal));
        surfaces.push(surface);
    }
    let warnings = &mut remarks.warnings;
    if tests.iter().any(|test| test.moisture_pct.is_some_and(|pct| pct > 0.0 && pct < 1.0)) {
        warnings.push(Warning::new(
            "test-moisture-as-fraction",
            "Some tests have a `moisture_pct` under 1 %. It is a percentage, so timber indoors \
             has about 10.",
        ));
    }
    let matters = charring.law.as_ref().is_none_or(|model| model.law.depends_on_wood());
    let lacking = |value: fn(&Test) -> Option<f64>| {
        tests.iter().filter(|test| matters && value(test).is_none()).count()
    };
    let density = Property {
        column: "density_kg_m3",
        given: keys.specimen_density_kg_m3,
        of_study: charring.density_kg_m3.as_ref(),
        lacking: lacking(|test| test.density_kg_m3),
    };
    let moisture = Property {
        column: "moisture_pct",
        given: keys.specimen_moisture_pct,
        of_study: charring.moisture_pct.as_ref(),
        lacking: lacking(|test| test.moisture_pct),
    };
    let unmeasured = [density, moisture].map(|property| property.unmeasured(tests.len(), warnings));
    Ok(Tests { tests, exposures, surfaces, unmeasured, signal_files, has_furnace })
}

fn evidence(
    section: &Item,
    subject: &UpdatedStudy,
    remarks: &mut TestRemarks,
) -> Result<Vec<f64>, ImportError> {
    let UpdatedStudy { hazard, required_min, .. } = *subject;
    let EvidenceKeys { measurements, signals } = EvidenceKeys::read(section, &[]);
    let demand = hazard.material.demand();
    let most = demand.most;
    let mut demands = Vec::new();
    for path in measurements.iter().flat_map(|item| &item.files) {
        let records = Records::read(path, &[demand.column()])?;
        check_count(path, demands.len() + records.count())?;
        remarks.notes.push(notes(path, &records));
        let others = records.others(&[&[demand.column(), "time_min"][..], &LABELS].concat());
        remarks.warnings.extend(unused_columns(path, &others));
        let mut elsewhen = 0;
        for row in 0..records.count() {
            demands.push(positive(&records, row, demand.column(), most)?);
            if records
                .number(row, "time_min")?
                .is_some_and(|at| (at / required_min - 1.0).abs() > 0.02)
            {
                elsewhen += 1;
            }
        }
        if elsewhen > 0 {
            remarks.warnings.push(Warning::new("tests-at-other-times", format!(
                "{}: {elsewhen} depths were not measured at the required time of {required_min} \
                 min, but the fragility method takes them as if they were. `method = \
                 \"parameters\"` allows for each test's own time.",
                file_name(path)
            )));
        }
    }
    let surface = subject.surfaces.central();
    for path in signals.iter().flat_map(|item| &item.files) {
        check_count(path, demands.len() + 1)?;
        let signal = recorded(path, &selection(section), 60.0 * required_min, hazard, remarks)?;
        let solutions = hazard.material.central(&[&surface.expose(&signal)], false);
        demands.extend(solutions[0].demand.last().map(|&demand| f64::from(demand)));
    }
    Ok(demands)
}

pub(crate) fn read(
    section: &Item,
    subject: &UpdatedStudy,
    remarks: &mut TestRemarks,
) -> Result<Update, Mistake> {
    let update = if section.text("method") == PARAMETERS.name {
        let Some(charring) = Charring::of(subject.hazard) else {
            return Err(section.at("method").mistake(format!(
                "{} has no parameters to learn; use `method = \"fragility\"` with measured {}s",
                subject.hazard.name,
                subject.hazard.material.demand().dimension.word()
            )));
        };
        parameters(section, subject, charring, remarks)
            .map(|tests| Update::Parameters(Box::new(tests)))
    } else if section.has("signals") && subject.hazard.material.needs().standard_fire {
        return Err(section.at("signals").mistake(
            "a law for the standard fire cannot char a recorded one; use \"conduction\"",
        ));
    } else if section.has("signals") || section.has("measurements") {
        evidence(section, subject, remarks).map(Update::Fragility)
    } else {
        return Err(section.mistake("the update has no evidence; add `measurements` or `signals`"));
    };
    update.map_err(|error| {
        section.get("measurements").unwrap_or(section.at("signals")).mistake(error)
    })
}
