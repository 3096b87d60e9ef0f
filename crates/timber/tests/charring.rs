use charfront_fire::flux::Surface;
use charfront_fire::{Furnace, Parametric, Signal, constant_flux, time_grid};
use std::sync::Arc;

use charfront_hazard::{
    DemandDistribution, Draws, Ending, Exposure, Fire, Gathered, Gathering, Label, Moment,
    Population, Query, Reading, Task,
};
use charfront_stats::{Centre, Input, Shape, Skewed, Spread, Stream, mean, normal, variance};
use charfront_timber::Parameter::*;
use charfront_timber::*;
use proptest::prelude::*;

fn exposure(fire: impl Fn(&[f64]) -> Signal, minutes: f64) -> Exposure {
    Exposure::new(&fire(&time_grid(60.0 * minutes, 10.0)), &Surface::CENTRAL)
}

fn check_model() -> Model {
    let values =
        [(C, 3.93), (Rho0, 465.), (A, 800.), (B, 2490.), (P, 0.5), (Tau, 100.), (Xi, 0.575)];
    let all = values.into_iter().chain([(Density, 440.0), (Moisture, 10.0)]);
    let fixed = all.map(|(parameter, value)| (parameter, Input::Fixed(value)));
    Model::new(Arc::new(Hietaniemi), Inputs::new(fixed))
}

fn depth(model: &Model, exposure: &Exposure, minutes: f64) -> f64 {
    model.central_depth_mm(exposure, 60.0 * minutes)
}

fn uniform(min: f64, max: f64) -> Shape {
    Shape::uniform(min, max).unwrap()
}

fn room(load: f64) -> Exposure {
    let room = Parametric {
        floor_area_m2: 100.0,
        enclosure_area_m2: 320.0,
        fire_load_mj_m2: load,
        opening_factor_m05: 0.06,
        thermal_inertia_j_m2s05k: 1160.0,
        limit_time_min: 20.0,
    };
    exposure(|time_s| room.signal(Some(10.0), time_s), 60.0)
}

#[test]
fn a_constant_flux_gives_the_closed_form_also_between_rows() {
    let cone = exposure(|time_s| constant_flux(50.0, 21.0, time_s), 40.0);
    for minutes in [30.0, 17.37] {
        let integral_s = 6000.0 * (1.0 - f64::exp(-minutes / 100.0));
        let exact = 1000.0 * 3.93 * 50f64.sqrt() * integral_s / (905.0 * 1049.0);
        assert!((depth(&check_model(), &cone, minutes) / exact - 1.0).abs() < 1e-5);
    }
}

#[test]
fn the_threshold_stops_charring_and_starts_the_clock() {
    let model = check_model().with(Threshold, Input::Fixed(10.0));
    let cone = exposure(|time_s| constant_flux(50.0, 21.0, time_s), 60.0);
    let mut late = cone.clone();
    late.flux_kw_m2[..180].fill(5.0);
    assert_eq!(depth(&model, &late, 29.0), 0.0);
    // The step up to the first hot row adds 5 s of 1800.
    assert!((depth(&model, &late, 60.0) / depth(&model, &cone, 30.0) - 1.0).abs() < 0.004);
}

/// Worked by hand from EN 1995-1-2, Eq. 3.7 to 3.12, and from the cumulative formula.
#[test]
fn the_other_laws_give_their_worked_examples() {
    let furnace = exposure(|time_s| Furnace::CENTRAL.signal(time_s), 60.0);
    let gypsum = |thickness_mm, failure_min: Option<f64>| {
        Protection::of_gypsum(&Gypsum {
            layers_mm: vec![thickness_mm],
            is_all_type_f: failure_min.is_some(),
            open_joints: false,
            failure_min,
        })
    };
    let nominal = |protection| Arc::new(En1995::new(0.7, protection)) as Arc<dyn Law>;
    for (law, expected) in [
        (nominal(Protection::default()), 42.0),
        (nominal(gypsum(12.5, None)), 39.8),
        (nominal(gypsum(15.0, Some(45.0))), 27.3),
        // It falls at 10 min, and twice the rate has caught up with bare wood by 20 min.
        (nominal(Protection::of_wood(10.0)), 42.0),
        (Arc::new(CumulativeTemperature { cutoff_c: 0.0 }), 49.7),
    ] {
        let model = Model::new(law, Inputs::new([]));
        assert!((depth(&model, &furnace, 60.0) - expected).abs() < 0.06, "{:?}", model.law);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64, rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn the_kernel_agrees_with_its_plain_twin(
        load in 100.0..2000.0, seed in 0u64..1000, shifts: bool, threshold: bool, aleatory: bool,
    ) {
        let kind = |shape| if aleatory { Input::aleatory(shape) } else { Input::epistemic(shape) };
        let mut model = check_model()
            .with(P, kind(uniform(0.3, 0.9)))
            .with(Tau, Input::epistemic(uniform(20.0, 200.0)))
            .with(Xi, Input::epistemic(uniform(0.3, 0.9)))
            .with(AmbientOxygen, kind(uniform(18.0, 21.0)))
            .with(FluxFactor, Input::epistemic(uniform(0.5, 1.5)));
        if shifts {
            model = model.with(Convection, Input::epistemic(uniform(10.0, 40.0)));
            model = model.with(Emissivity, Input::epistemic(uniform(0.9, 1.0)));
        }
        if threshold {
            model = model.with(Threshold, kind(uniform(0.0, 15.0)));
        }
        let (root, fire, times_s) = (Stream::new(seed), room(load), [95.0, 1800.0, 3600.0]);
        let draws: Vec<Values> = (0..40).map(|k| model.inputs.draw(root, k)).collect();
        let of_fire = model.inputs.scenario(|name, input| input.draw(root.named("charring").named(name), 0));
        let doses = model.doses(&draws, &[model.for_draws(&draws).prepare(&fire, &of_fire, &times_s)]);
        for (draw, doses) in draws.iter().zip(doses) {
            for (plain, dose) in model.depths_mm(&fire, &draw.times(&of_fire), &times_s).iter().zip(doses) {
                let fast = f64::from(dose) / (905.0 * 1049.0);
                prop_assert!((fast - plain).abs() <= 1e-4 * plain, "{fast} against {plain}");
            }
        }
    }
}

/// Keeps each draw's distribution at 45 min.
struct Kept(Vec<Vec<DemandDistribution>>);

impl Task<()> for Kept {
    fn outputs(&self) -> Vec<Vec<usize>> {
        vec![vec![0]]
    }

    fn query(&self, _: &Fire) -> Result<Query, ()> {
        let moments = vec![Moment::at(2700.0, 3600.0)];
        Ok(Query { moments, readings: vec![Reading::new(0, 0, 1.0)], ..Query::default() })
    }

    fn take_fires(&mut self, _: &[Gathered]) -> Result<(), ()> {
        Ok(())
    }

    fn take_draws(&mut self, _: usize, by_draw: Vec<Vec<DemandDistribution>>) -> Result<(), ()> {
        self.0.extend(by_draw);
        Ok(())
    }
}

#[test]
fn the_factorised_hazard_agrees_with_a_plain_loop_over_fires_draws_and_wood() {
    let density =
        Shape::skewed_with_moments(Skewed::Lognormal, Centre::Mean(440.), Spread::Cov(0.1), 0.);
    let model = check_model()
        .with(Density, Input::aleatory(density.unwrap()))
        .with(Moisture, Input::aleatory(uniform(6.0, 14.0)))
        .with(A, Input::aleatory(uniform(700.0, 900.0)))
        .with(C, Input::epistemic(uniform(3.0, 5.0)))
        .with(Scatter, Input::epistemic(uniform(0.0, 0.15)));
    let (root, fires) = (Stream::new(3), [200.0, 350.0, 500.0, 900.0].map(room));
    let draws: Vec<Values> = (0..5).map(|k| model.inputs.draw(root, k)).collect();
    let mut drawn = Draws::prior(charfront_hazard::Material::variables(&model), root, 5);
    drawn.set("scatter", draws.iter().map(|draw| draw[Scatter]).collect());
    let gathering = Gathering {
        material: &model,
        draws: &drawn,
        population: &Population { scenarios: 4, ..Population::default() },
        root,
        alone_draws: 0,
        wants_histories: false,
        progress: &|_, _| {},
    };
    let fire = |(scenario, exposure)| {
        Fire::new(Label { scenario, weight: 0.25, rival: None }, exposure, Ending::OVER)
    };
    let mut kept = Kept(Vec::new());
    gathering
        .run(&|work| work(fires.iter().cloned().enumerate().map(fire).collect()), &mut kept)
        .unwrap();
    let fragility = |depth_mm: f64| normal::cdf((depth_mm - 110.0) / 12.0);
    let mut random = root.random();
    for (draw, outputs) in draws.iter().zip(kept.0) {
        let mut depths = Vec::new();
        for fire in &fires {
            for _ in 0..4000 {
                let wood = Values::from_fn(|p| match &model.inputs[p] {
                    input if input.is_aleatory() => input.at_score(random.normal()),
                    _ => 1.0,
                });
                let scatter = (draw[Scatter] * random.normal()).exp();
                depths.push(scatter * model.depths_mm(fire, &draw.times(&wood), &[2700.0])[0]);
            }
        }
        let failures: Vec<f64> = depths.iter().map(|&depth| fragility(depth)).collect();
        let error = |values: &[f64]| 4.0 * (variance(values) / values.len() as f64).sqrt();
        let fast: f64 = outputs[0].cells().map(|(depth, p)| p * fragility(depth)).sum();
        assert!((fast - mean(&failures)).abs() < error(&failures), "{fast} {}", mean(&failures));
        assert!((outputs[0].mean - mean(&depths)).abs() < error(&depths));
        assert!((outputs[0].sd - variance(&depths).sqrt()).abs() < error(&depths));
    }
}
