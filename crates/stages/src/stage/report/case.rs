//! What the tables of one case come to: of a study alone, of a storey, or of one of its members.

use std::collections::BTreeMap;

use charfront_layouts::curves::read_curves;
use charfront_layouts::notes::{all_warnings, findings};
use charfront_layouts::scenarios::Scenarios;
use charfront_layouts::{Result, failure};
use charfront_report::figures::{Drawn, Figures};
use charfront_report::summary::{
    Band, Burnout, CriticalTemperatureFit, FORMAT, FitMoments, Fits, Outcome, Posterior, Summary,
    TimberChar,
};
use charfront_stats::{Warning, normal, weighted};
use charfront_structure::{Dimension, Fit};
use charfront_study::Study;

use super::hand_check::MedianFire;
use super::tables::ReportedTables;
use super::warnings;
use crate::Pipeline;
use crate::plan::{Belief, Step};
use crate::source::{SourceTable, given_tables};
use crate::stage::{estimate, fire, hazard, reliability, risk};

fn outcome(
    tables: &ReportedTables,
    study: &Study,
    belief: Belief,
    risks: &risk::Assessments,
) -> Result<(Outcome, Drawn)> {
    let heated: hazard::HazardFindings = tables.findings(Step::hazard(study, belief))?;
    let estimated: estimate::EstimateFindings = tables.findings(Step::Estimate(belief))?;
    let mut outcome = Outcome {
        demands: heated.demands,
        fires: estimated.fires,
        worst_fires: estimated.worst_fires,
        ..Outcome::default()
    };
    outcome.demands.set(study.demand(), outcome.demands.get(study.demand()).or(estimated.demand));
    outcome.sensitivity.failure_probability = estimated.sensitivity;
    let mut drawn = Drawn {
        histories: heated.surveyed.histories,
        densities: heated.densities,
        ..Drawn::default()
    };
    if study.has_demand() {
        outcome.sensitivity.demand = heated.sensitivity;
    } else {
        drawn.histories.retain(|bands| bands.quantity != study.demand().column());
    }
    if let Some(table) = tables.table(Step::Estimate(belief)) {
        let failure = failure::read(table, study)?;
        let band = Band::of(&failure.probabilities());
        outcome.failure_probability =
            Some(Band { standard_error: estimated.standard_error, ..band });
        outcome.reliability_index = normal::reliability_index(band.mean);
        outcome.time_averaged_probability = failure.time_averaged();
        outcome.judged = failure::judged(table, &failure, study)?;
        outcome.time_to_tolerable_min = outcome
            .judged
            .as_ref()
            .and_then(|judged| failure.time_to_reach_min(judged.limit, judged.percentile));
        drawn.probability = Some(failure.bands());
        drawn.probabilities = failure.probabilities();
        drawn.mean_demands = failure.mean_demands();
    }
    if let Some(assessment) = if belief == Belief::Prior { &risks.prior } else { &risks.posterior }
    {
        outcome.judged = Some(assessment.judged.clone());
        outcome.risk = assessment.risk.clone();
    }
    outcome.verdict = outcome.judged.as_ref().map(|judged| judged.verdict());
    Ok((outcome, drawn))
}

fn depth_moments(fit: Fit) -> FitMoments {
    let (mean_mm, sd_mm) = fit.moments();
    FitMoments {
        mean_mm,
        sd_mm,
        median_mm: if let Fit::Lognormal { median, .. } = fit { median } else { mean_mm },
    }
}

/// The study's own tables of fires and scenarios, if its results come from them.
struct FireTables {
    histories: SourceTable,
    scenarios: Option<SourceTable>,
}

impl FireTables {
    fn open(pipeline: &Pipeline, case: usize, tables: &ReportedTables) -> Result<Option<Self>> {
        let Some(user) = tables.sources().find(|source| source.comes_from(Step::Fire)) else {
            return Ok(None);
        };
        let Some(histories) = pipeline.behind(case, Step::Fire, user, "fire")? else {
            return Ok(None);
        };
        Ok(Some(Self {
            histories,
            scenarios: pipeline.behind(case, Step::Fire, user, "scenarios")?,
        }))
    }

    fn add_to(&self, summary: &mut Summary, figures: &mut Figures) -> Result<()> {
        let found: fire::FireFindings = findings(&self.histories.table)?;
        summary.columns_read.splice(..0, found.columns_read);
        figures.fires = found.histories;
        figures.timber_heat = found.timber_heat;
        if figures.timber_heat.is_empty() {
            return Ok(());
        }
        let scenarios = Scenarios::read(self.scenarios.as_ref().map(|source| &source.table))?;
        summary.burnout =
            summary.burnout.take().or(scenarios.burning_on().as_ref().map(Burnout::of));
        let depths =
            scenarios.timber_char_mm.iter().copied().zip(scenarios.weights.iter().copied());
        let depths =
            weighted::sorted(depths.filter(|(depth_mm, _)| depth_mm.is_finite()).collect());
        if !depths.is_empty() {
            summary.exposed_timber = Some(TimberChar { char_depth_mm: weighted::summary(&depths) });
        }
        Ok(())
    }
}

/// All but the warnings.
fn gather(
    study: &Study,
    tables: &ReportedTables,
    risks: &risk::Assessments,
) -> Result<(Summary, Figures)> {
    let solved: reliability::ReliabilityFindings = tables.findings(Step::Reliability)?;
    let heated: hazard::HazardFindings = tables.findings(Step::hazard(study, Belief::Prior))?;
    let (prior, drawn) = outcome(tables, study, Belief::Prior, risks)?;
    let mut figures = Figures {
        prior: drawn,
        tolerable_probability: study.tolerable_probability,
        equivalence_min: heated.equivalence_curve_min,
        ..Figures::default()
    };
    let mut summary = Summary {
        format: FORMAT,
        title: study.title.clone(),
        seed: study.seed,
        required_time_min: study.required_time_min(),
        duration_min: study
            .timing
            .as_ref()
            .filter(|timing| !timing.is_open_ended)
            .map(|timing| timing.duration_min),
        demand: (study.hazard.is_some() || study.member.is_some()).then(|| study.demand()),
        prior,
        time_equivalence_min: heated.time_equivalence_min,
        protection_thickness_mm: study.hazard.as_ref().and_then(|hazard| hazard.rated_thickness_mm),
        burnout: risks.prior.as_ref().and_then(|prior| prior.burnout.clone()),
        charring_models: heated.models,
        limit_states: solved.limit_states,
        partial_factors: solved.partial_factors,
        columns_read: study.columns_read.clone(),
        ..Summary::default()
    };
    if study.update.is_some() {
        let (outcome, drawn) = outcome(tables, study, Belief::Posterior, risks)?;
        summary.posterior = Some(Posterior { outcome, ..tables.findings(Step::Update)? });
        figures.posterior = Some(drawn);
    }
    if let Some(table) = tables.table(Step::Fragility) {
        let (_, curve) = read_curves(table, None, study.demand())?.remove(0);
        match study.demand().dimension {
            Dimension::Temperature => {
                let normal = curve.normal_fit().map(|fit| fit.moments());
                summary.critical_temperature_c =
                    normal.map(|(mean, sd)| CriticalTemperatureFit { mean, sd });
            }
            Dimension::Depth => {
                let [normal, lognormal] =
                    [curve.normal_fit(), curve.lognormal_fit()].map(|fit| fit.map(depth_moments));
                summary.fragility = Some(Fits { normal, lognormal });
            }
        }
        figures.fragility = Some(curve);
    }
    summary.last = summary.latest().clone();

    Ok((summary, figures))
}

/// Every table that the report reads of one case.
pub(super) struct CaseSources<'a> {
    pub(super) study: &'a Study,
    pub(super) tables: ReportedTables,
    surface: Option<SourceTable>,
    fires: Option<FireTables>,
    median_fire: Option<MedianFire>,
}

pub(super) struct CaseResults {
    pub(super) summary: Summary,
    pub(super) figures: Figures,
    /// Those of the summary, with their kinds.
    pub(super) warnings: Vec<Warning>,
    /// Of all its tables together.
    pub(super) lineage: BTreeMap<String, String>,
}

impl<'a> CaseSources<'a> {
    pub(super) fn open(pipeline: &Pipeline<'a>, case: usize) -> Result<Self> {
        let study = pipeline.study(case);
        let tables = ReportedTables::open(pipeline, case)?;
        let mut surface = None;
        if study.member.as_ref().is_some_and(|member| member.surface.is_some())
            && let Some(main) = tables.source(Step::Fragility)
        {
            surface = pipeline.companion(case, Step::Fragility, main, "fragility-surface")?;
        }
        Ok(Self {
            study,
            surface,
            fires: FireTables::open(pipeline, case, &tables)?,
            median_fire: MedianFire::open(pipeline, case, &tables)?,
            tables,
        })
    }

    pub(super) fn sources(&self) -> Vec<&SourceTable> {
        let mut sources: Vec<&SourceTable> =
            self.median_fire.iter().flat_map(MedianFire::sources).collect();
        if let Some(fires) = &self.fires {
            sources.push(&fires.histories);
            sources.extend(&fires.scenarios);
        }
        sources.extend(self.tables.sources());
        sources.extend(&self.surface);
        sources
    }

    /// `risks` and `of_risk` are what the risk stage has found of this case, and its warnings.
    pub(super) fn results(
        &self,
        risks: &risk::Assessments,
        of_risk: Vec<Warning>,
    ) -> Result<CaseResults> {
        let Self { study, tables, .. } = self;
        let (mut summary, mut figures) = gather(study, tables, risks)?;
        if let Some(fires) = &self.fires {
            fires.add_to(&mut summary, &mut figures)?;
        }
        figures.code_check = study.code_check();
        let code = figures.code_check.as_ref().and_then(|check| check.as_ref().ok());
        summary.code_check = code.map(|check| check.result);
        if let Some(fire) = &self.median_fire {
            figures.hand_check = fire.check(study, tables)?;
            summary.hand_check = figures.hand_check.as_ref().map(|check| check.summary(code));
        }
        let held = study.member.as_ref().and_then(|member| member.surface.as_ref());
        if let Some((source, (name, _))) = self.surface.as_ref().zip(held) {
            for (value, curve) in read_curves(&source.table, Some("value"), study.demand())? {
                figures.surface.push((format!("{name} = {value}"), curve));
            }
        }

        let mut lineage = BTreeMap::new();
        let mut inherited = Vec::new();
        for source in self.sources() {
            lineage.extend(source.lineage.clone());
            inherited.extend(all_warnings(&source.table)?);
        }
        let heated: hazard::HazardFindings = tables.findings(Step::hazard(study, Belief::Prior))?;
        let mut all = warnings::of_result(&summary, &given_tables(&lineage));
        all.extend(warnings::of_study(study, &heated.surveyed));
        all.extend(study.warnings.iter().cloned());
        all.extend(inherited);
        all.extend(of_risk);
        let warnings = warnings::told(study, &summary, all);
        summary.warnings = warnings.iter().map(|warning| warning.text.clone()).collect();
        Ok(CaseResults { summary, figures, warnings, lineage })
    }
}
