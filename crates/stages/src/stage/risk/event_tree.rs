//! The hazard when fires may be put out. It knows nothing of the member, so a new beam reuses it.

use charfront_catalogue::any_section;
use charfront_hazard::{
    DemandDistribution, Draws, Fire, Gathered, Gathering, Query, Ranking, Task,
};
use charfront_risk::{EventTree, Intervention};
use charfront_study::Origin;
use charfront_tables::{Frame, Status, Writer};
use serde::{Deserialize, Serialize};

use crate::Pipeline;
use crate::pipeline::Job;
use crate::plan::{Belief, Step};
use crate::sample::{Sample, is_unended};
use crate::stage::section;
use charfront_layouts::distributions::{
    DistributionPlace, Repeats, by_draw_frames, with_draw_labels,
};
use charfront_layouts::notes::Notes;
use charfront_layouts::scenarios::Scenarios;
use charfront_layouts::{Error, Result};
use charfront_layouts::{by_scenario, draws};

/// The tables of each scenario's own distribution: by the required time, and over the whole fire.
pub(super) const BY_SCENARIO: [&str; 2] = ["scenario-event-tree", "scenario-whole-fire"];
const WHOLE_FIRE: usize = 1;
/// The most draws that those are taken over. They only show how the scenarios differ.
const ALONE_DRAWS: usize = 64;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct TreeFindings {
    pub(crate) fires_still_charring: usize,
    #[serde(flatten)]
    repeats: Repeats,
}

struct TreeWriter<'a> {
    sample: &'a Sample<'a>,
    intervention: &'a Intervention,
    origin: &'a Origin,
    tree: EventTree<'a>,
    draws: &'a Draws,

    required_min: f64,
    growing: usize,
    by_draw: Writer,
    by_scenario: [Writer; 2],
    rankings: [Ranking; 2],
}

impl Task<Error> for TreeWriter<'_> {
    fn outputs(&self) -> Vec<Vec<usize>> {
        self.tree.outputs()
    }

    fn query(&self, fire: &Fire) -> Result<Query> {
        self.intervention.check(&fire.exposure).map_err(|why| self.origin.mistake(why))?;
        Ok(self.tree.query(fire, self.sample.material.lingers()))
    }

    fn take_fires(&mut self, fires: &[Gathered]) -> Result<()> {
        for found in fires {
            self.growing += usize::from(is_unended(found, WHOLE_FIRE));
            for (place, ranking) in self.rankings.iter_mut().enumerate() {
                ranking.offer(self.sample.stratum(&found.fire), found, place);
            }
        }
        let times_min = [self.required_min, f64::NAN];
        for (place, (writer, time_min)) in self.by_scenario.iter_mut().zip(times_min).enumerate() {
            writer.write(&by_scenario::frame(
                fires,
                place,
                time_min,
                self.sample.material.demand(),
            ))?;
        }
        Ok(())
    }

    fn take_draws(&mut self, first: usize, by_draw: Vec<Vec<DemandDistribution>>) -> Result<()> {
        let names = self.tree.horizon_names();
        let periods = &self.intervention.periods;
        let root = self.sample.background.root;
        let labels = |frame: Frame, rows: &[DistributionPlace]| {
            let frame = frame
                .each("period", rows, |row| periods[row.output / names.len()].name.clone())
                .each("horizon", rows, |row| names[row.output % names.len()].clone());
            with_draw_labels(frame, rows, self.draws, self.sample.population(), root)
        };
        Ok(self.by_draw.write_all(&by_draw_frames(
            first,
            &by_draw,
            self.sample.material.demand(),
            labels,
        ))?)
    }
}

pub(crate) fn run(pipeline: &Pipeline, case: usize, belief: Belief) -> Result<Status> {
    let study = pipeline.study(case);
    let (intervention, origin) = section(&study.intervention, "`[intervention]`")?;
    let timing = section(&study.timing, "`duration_min`")?;
    let hazard = section(&study.hazard, &any_section())?;
    let required_min = *section(&study.required_min, "`required_time_min`")?;
    let flux = pipeline.open(case, Step::Flux, "flux")?;
    let parameters = pipeline.open(case, Step::drawing(study, belief), "parameters")?;
    let scenarios = pipeline.behind(case, Step::Fire, &flux, "scenarios")?;
    let sources = [&flux, &parameters].into_iter().chain(&scenarios);
    pipeline.produce(Job::new(case, Step::EventTree(belief), sources), |work| {
        let draws = &draws::read(&parameters.table, &*hazard.material)?;
        let scenarios = Scenarios::read(scenarios.as_ref().map(|source| &source.table))?;
        let sample = &Sample::open(study, &flux, &scenarios, work.root)?;
        let mut tables = TreeWriter {
            sample,
            intervention,
            origin,
            tree: EventTree::new(intervention, study.required_time_min(), timing.duration_min),
            draws,
            required_min,
            growing: 0,
            by_draw: work.writer("event-tree"),
            by_scenario: BY_SCENARIO.map(|name| work.writer(name)),
            rankings: Default::default(),
        };
        let gathering = Gathering {
            alone_draws: ALONE_DRAWS,
            wants_histories: false,
            progress: &|done, total| work.progress(done, total),
            ..sample.gathering(draws)
        };
        gathering.run(&|each| sample.each_batch(each), &mut tables)?;
        let mut probes = Vec::new();
        for (place, ranking) in std::mem::take(&mut tables.rankings).into_iter().enumerate() {
            probes.push(sample.probe(ranking, draws, place, |fire| tables.query(fire))?);
        }
        for (writer, probes) in tables.by_scenario.into_iter().zip(probes) {
            writer.finish(&Notes::new(&[], &[], probes))?;
        }
        let repeats = Repeats { stands_for_draws: gathering.repeats() };
        let found = TreeFindings { fires_still_charring: tables.growing, repeats };
        Ok(tables.by_draw.finish(&work.notes(&[], found))?)
    })
}
