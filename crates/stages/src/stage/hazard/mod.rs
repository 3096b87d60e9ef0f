//! The char and heat stages: each fire's history of the demand, and the hazard.

mod findings;
mod rating;

use charfront_catalogue::any_section;
use charfront_hazard::{
    DemandDistribution, Draws, Fire, Gathered, Gathering, Query, Ranking, Survey, Task, Timeline,
};
use charfront_layouts::distributions::{
    DistributionPlace, Repeats, by_draw_frames, with_draw_labels,
};
use charfront_layouts::histories::{self, History};
use charfront_layouts::notes::{NO_NOTES, Notes};
use charfront_layouts::scenarios::Scenarios;
use charfront_layouts::{Error, Result, by_scenario, draws};
use charfront_tables::{Frame, Status, Writer};
use charfront_timber::Comparison;

use super::section;
use crate::Pipeline;
use crate::pipeline::{Job, Work};
use crate::plan::{Belief, Step};
use crate::remarks::Remarks;
use crate::sample::{Sample, is_unended};
pub(crate) use findings::HazardFindings;
use rating::RatedFires;

/// Writes the tables as the fires and the draws come.
struct HazardWriter<'a> {
    sample: &'a Sample<'a>,
    draws: &'a Draws,
    times_min: &'a [f64],
    required_min: f64,
    is_open_ended: bool,
    timeline: Timeline<'a>,
    survey: Survey,
    comparison: Comparison<'a>,
    remarks: Remarks,
    ranking: Ranking,
    unended_fires: usize,
    rated: Option<RatedFires>,
    /// None if there is only a time equivalence to give.
    histories: Option<Writer>,
    by_scenario: Writer,
    hazard: Writer,
}

/// A fire's demand and companion. Without a duration they end where they have stopped growing.
fn history(found: &Gathered, is_open_ended: bool) -> History {
    let mut time_s = found.fire.exposure.time_s.clone();
    let mut columns = vec![found.history.demand.clone(), found.history.companion.clone()];
    if is_open_ended {
        let rows_of_change = |values: &Vec<f32>| {
            values.iter().rposition(|value| Some(value) != values.last()).map_or(0, |row| row + 2)
        };
        let rows = columns.iter().map(rows_of_change).fold(2, usize::max);
        time_s.truncate(rows);
        columns.iter_mut().for_each(|values| values.truncate(rows));
    }
    History { label: found.fire.label, time_s, columns }
}

impl Task<Error> for HazardWriter<'_> {
    fn outputs(&self) -> Vec<Vec<usize>> {
        self.timeline.outputs()
    }

    fn query(&self, fire: &Fire) -> Result<Query> {
        Ok(self.timeline.query(fire))
    }

    fn take_fires(&mut self, fires: &[Gathered]) -> Result<()> {
        let material = self.sample.material;
        let place = Timeline::AT_REQUIRED_TIME;
        let frame = by_scenario::frame(fires, place, self.required_min, material.demand());
        self.by_scenario.write(&frame)?;
        if let Some(rated) = &mut self.rated {
            rated.add(self.sample, fires)?;
        }
        let write = || {
            let Some(writer) = &mut self.histories else { return Ok(()) };
            let demands = [material.demand()].into_iter().chain(material.companion());
            let names = demands.map(|demand| demand.column()).enumerate();
            let all: Vec<History> =
                fires.iter().map(|found| history(found, self.is_open_ended)).collect();
            writer.write(&histories::frame(&all, names, false))
        };
        let notice = || {
            self.comparison.add(fires);
            for found in fires {
                self.survey.add(found);
                self.unended_fires += usize::from(is_unended(found, place));
                self.ranking.offer(self.sample.stratum(&found.fire), found, place);
                for warning in &found.history.warnings {
                    self.remarks.add(warning, found.fire.label.weight, true);
                }
            }
        };
        let (written, ()) = rayon::join(write, notice);
        Ok(written?)
    }

    fn take_draws(
        &mut self,
        first: usize,
        mut by_draw: Vec<Vec<DemandDistribution>>,
    ) -> Result<()> {
        self.timeline.take(&mut by_draw);
        let labels = |frame: Frame, rows: &[DistributionPlace]| {
            let frame = frame.each("time_min", rows, |row| self.times_min[row.output]);
            let root = self.sample.background.root;
            with_draw_labels(frame, rows, self.draws, self.sample.population(), root)
        };
        let frames = by_draw_frames(first, &by_draw, self.sample.material.demand(), labels);
        Ok(self.hazard.write_all(&frames)?)
    }
}

fn compute(sample: &Sample, draws: &Draws, work: &Work) -> Result<()> {
    let study = sample.background.study;
    let material = sample.material;
    let timing = section(&study.timing, "`duration_min`")?;
    let required_min = *section(&study.required_min, "`required_time_min`")?;
    let required_s = 60.0 * required_min;
    let population = sample.population();
    let others = study.charring().map_or(&[][..], |charring| &charring.others);
    let has_histories = study.has_demand();
    let fractile = study.hazard.as_ref().and_then(|hazard| hazard.rating_fractile);
    let mut tables = HazardWriter {
        sample,
        draws,
        times_min: &timing.report_min,
        required_min,
        is_open_ended: timing.is_open_ended,
        timeline: Timeline::new(
            material,
            &timing.report_min,
            required_min,
            timing.requires_whole_fire,
        ),
        survey: Survey::new(material, required_s, timing.end_s(), population.scenarios),
        comparison: Comparison::new(others, required_s, population.is_standard_fire),
        remarks: Remarks::default(),
        ranking: Ranking::default(),
        unended_fires: 0,
        rated: fractile.map(|_| RatedFires::new(work.writer("equivalence"))),
        histories: has_histories
            .then(|| work.writer(Step::hazard(study, Belief::Prior).stage().name())),
        by_scenario: work.writer("scenario-hazard"),
        hazard: work.writer("hazard"),
    };
    let gathering = Gathering {
        progress: &|done, total| work.progress(done, total),
        ..sample.gathering(draws)
    };
    gathering.run(&|each| sample.each_batch(each), &mut tables)?;

    let mut warnings = findings::sampling_warnings(study, population.scenarios, work.root);
    warnings.extend(sample.warnings());
    let law = study.charring().and_then(|charring| charring.law.as_ref());
    warnings.extend(law.and_then(|law| tables.comparison.late_warning(law)));
    warnings.extend(tables.remarks.warnings(population.scenarios, study.has_rare_fires));
    let timeline = &tables.timeline;
    let mut found = HazardFindings::new(study, timeline, &tables.comparison);
    found.repeats = Repeats { stands_for_draws: gathering.repeats() };
    found.unended_fires = if timing.requires_whole_fire { tables.unended_fires } else { 0 };
    found.shifts = sample.background.shifts.clone();
    found.sensitivity = findings::sensitivity(&tables.survey, &sample.background);
    found.surveyed = tables.survey.finish();
    if let Some((rated, fractile)) = tables.rated.zip(fractile) {
        let (equivalence, curve_min, warning) = rated.judge(sample, timeline, draws, fractile)?;
        found.time_equivalence_min = Some(equivalence);
        found.equivalence_curve_min = curve_min;
        warnings.extend(warning);
    }

    let query = |fire: &Fire| Ok(timeline.query(fire));
    let probes = sample.probe(tables.ranking, draws, Timeline::AT_REQUIRED_TIME, query)?;
    tables.by_scenario.finish(&Notes::new(&[], &[], probes))?;
    if let Some(writer) = tables.histories {
        writer.finish(&NO_NOTES)?;
    }
    Ok(tables.hazard.finish(&work.notes(&warnings, found))?)
}

pub(crate) fn run(pipeline: &Pipeline, case: usize, belief: Belief) -> Result<Status> {
    let study = pipeline.study(case);
    let material = &*section(&study.hazard, &any_section())?.material;
    let flux = pipeline.open(case, Step::Flux, "flux")?;
    flux.check_rivals(study)?;
    let drawing = Step::drawing(study, belief);
    let is_read =
        belief == Belief::Posterior || pipeline.given(case, drawing, "parameters")?.is_some();
    let parameters = is_read.then(|| pipeline.open(case, drawing, "parameters")).transpose()?;
    let scenarios = pipeline.behind(case, Step::Fire, &flux, "scenarios")?;
    let sources = [&flux].into_iter().chain(&parameters).chain(&scenarios);
    pipeline.produce(Job::new(case, Step::hazard(study, belief), sources), |work| {
        let draws = match &parameters {
            Some(source) => draws::read(&source.table, material)?,
            None => Draws::prior(material.variables(), work.root, study.draws),
        };
        if belief == Belief::Prior {
            work.write("parameters", &draws::frame(&draws), &NO_NOTES)?;
        }
        let scenarios = Scenarios::read(scenarios.as_ref().map(|source| &source.table))?;
        compute(&Sample::open(study, &flux, &scenarios, work.root)?, &draws, &work)
    })
}
