//! The tables with a distribution for each scenario, which show the sampling error.

use charfront_hazard::{Demand, DemandDistribution, Fragilities, Gathered, SamplingError};
use charfront_study::Study;
use charfront_tables::{Frame, Group, Table};

use super::distributions::{reduce_groups, with_distributions};
use super::notes::findings;
use super::scenarios::{Probes, Scenarios};
use crate::Result;

/// The own distribution number `place` of each fire, which is for `time_min`.
pub fn frame(fires: &[Gathered], place: usize, time_min: f64, demand: &Demand) -> Frame {
    let labels = Frame::default()
        .each("scenario", fires, |gathered| gathered.fire.label.scenario)
        .each("weight", fires, |gathered| gathered.fire.label.weight)
        .each("time_min", fires, |_| time_min);
    with_distributions(
        labels,
        &fires.iter().map(|gathered| &gathered.alone[place]).collect::<Vec<_>>(),
        demand,
    )
}

pub fn read(
    table: &Table,
    study: &Study,
    fragilities: &Fragilities,
    scenarios: &Scenarios,
) -> Result<SamplingError> {
    let demand = study.demand();
    let is_material_drawn = study.draws_with_each_fire();

    let of_group = |rows: &Group, hazards: Vec<DemandDistribution>| {
        let weights = rows.within_or("weight", 0.0..=1e12, 1.0)?;
        let mut convolution = fragilities.convolution();
        let mut sample = SamplingError::default();
        for ((scenario, weight), hazard) in
            rows.indices("scenario")?.into_iter().zip(weights).zip(hazards)
        {
            let stratum = scenarios.stratum(scenario, table.rows(), is_material_drawn);
            sample.add(Some(scenario), stratum, weight, convolution.failure(&hazard, None), hazard);
        }
        Ok(sample)
    };
    let mut sample = SamplingError::default();
    for part in reduce_groups(table, demand, &["scenario", "weight"], of_group)? {
        sample.absorb(part);
    }
    if sample.outcomes.is_empty() {
        return Err(table.refuse("it has no rows; run the stage that writes it again").into());
    }
    scenarios.add_unsolved(&mut sample);
    sample.probed = findings::<Probes>(table)?.probed;
    sample.rivals = if study.has_rival_fires { study.fires.len() } else { 0 };
    sample.close();
    Ok(sample)
}
