//! Builds and solves the probes beyond a sample's worst fires.

use charfront_hazard::{Draws, Ending, Fire, Probed, Query, Ranking, Severe, Stratum};
use charfront_layouts::Result;
use charfront_layouts::scenarios::Probes;
use charfront_study::{FireSource, StudyFire};
use rayon::prelude::*;

use super::Sample;

impl Sample<'_> {
    /// The `[[fire]]` of a stratum, if it can be burnt again with other inputs.
    fn rebuildable(&self, stratum: Stratum) -> Option<&StudyFire> {
        let is_computed = self.background.computes_fires && self.background.computes_flux;
        let fire = self.background.study.fires.get(stratum.fire).filter(|_| is_computed)?;
        (matches!(fire.source, FireSource::Design(_)) && !fire.inputs.is_empty()).then_some(fire)
    }

    /// `worst` burnt again at other scores. None if they describe no fire.
    fn reburnt(&self, worst: &Fire, model: &StudyFire, scores: &[f64]) -> Option<Fire> {
        let FireSource::Design(design) = &model.source else { return None };
        let inputs = model.inputs.iter().zip(scores);
        let values: Vec<f64> = inputs.map(|((_, input), &score)| input.at_score(score)).collect();
        let burning = design.burn(&values, self.timing.times()).ok()?;
        let surface = self.background.study.surfaces.of_fires(self.background.root)(worst);
        Some(self.cooled(Fire {
            label: worst.label,
            exposure: surface.expose(&burning.signal),
            ending: Ending::of(&burning),
            scores: worst.scores.clone(),
        }))
    }

    /// The probes of one stratum, and their record without its demands.
    fn probes(&self, stratum: Stratum, mut severe: Severe) -> Option<(Probed, Vec<Fire>)> {
        let model = self.rebuildable(stratum);
        let later = self.background.later_inputs(stratum.fire);
        let line = severe.line(|scenario| {
            let mut scores = self.background.later_scores(&later, scenario);
            scores.extend(
                model.iter().flat_map(|model| self.background.fire_scores(model, scenario)),
            );
            scores
        })?;
        let probe = |point: &Vec<f64>| {
            let (of_later, of_fire) = point.split_at(later.len());
            let fire = model.and_then(|model| self.reburnt(&severe.worst, model, of_fire));
            let keys = later.iter().map(|input| input.key.clone());
            let scores = keys.zip(of_later.iter().copied()).collect();
            (fire.is_some(), self.rescored(fire.unwrap_or_else(|| severe.worst.clone()), scores))
        };
        let (are_reburnt, fires): (Vec<bool>, Vec<Fire>) =
            line.points.par_iter().map(probe).unzip();
        let probed = Probed {
            fire: stratum.fire,
            case: stratum.case,
            // A probe that describes no fire is the worst scenario again, and shows nothing.
            moves_the_fire: !are_reburnt.contains(&false),
            start: line.start,
            demands: Vec::new(),
        };
        Some((probed, fires))
    }

    /// Solves the probes of every stratum for their own distribution number `place`.
    pub(crate) fn probe(
        &self,
        ranking: Ranking,
        draws: &Draws,
        place: usize,
        query: impl Fn(&Fire) -> Result<Query>,
    ) -> Result<Probes> {
        let mut probed = Vec::new();
        let mut counts = Vec::new();
        let mut all = Vec::new();
        for (stratum, severe) in ranking.into_strata() {
            let Some((record, fires)) = self.probes(stratum, severe) else { continue };
            probed.push(record);
            counts.push(fires.len());
            all.extend(fires);
        }
        if all.is_empty() {
            return Ok(Probes::default());
        }
        let mut gathering = self.gathering(draws);
        gathering.wants_histories = false;
        let mut found = gathering.apart(all, query)?.into_iter();
        for (probed, count) in probed.iter_mut().zip(counts) {
            probed
                .demands
                .extend(found.by_ref().take(count).map(|mut one| one.alone.swap_remove(place)));
        }
        Ok(Probes { probed })
    }
}
