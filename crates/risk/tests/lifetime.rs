//! The event tree's sums, lifetime risk, burnout and the choice of a design, against closed forms.

use charfront_hazard::{
    Cause, Criterion, DemandDistribution, DrawResult, Ending, Exposure, Failing, Fire, Label,
    Precision, Quantity, Query, Reach, SamplingError, Stratum, Terms, Unshown,
};
use charfront_risk::*;
use charfront_stats::{Input, Shape, Stream};

fn terms() -> Terms {
    Terms { percentile: 95.0, ..Terms::default() }
}

fn period(name: &str, weight: f64) -> Period {
    Period {
        name: name.into(),
        weight,
        people: None,
        suppression_probability: 0.0,
        given: Vec::new(),
    }
}

/// An alarm at 5 min that works 9 times in 10, and water 10 to 30 min after it.
fn brigade() -> Intervention {
    let detector = Device { response: Trigger::After { time_min: 5.0 }, reliability: 0.9 };
    let brigade = Brigade {
        response_time_min: Input::aleatory(Shape::uniform(10.0, 30.0).unwrap()),
        setup_time_min: Input::Fixed(0.0),
        capacity_mw: None,
        success_probability: 1.0,
    };
    Intervention::new((Some(detector), None, Some(brigade)), vec![period("all", 1.0)], vec![25.0])
}

/// The total weight of a fire's own distribution, and the mean time for which it has burnt.
fn burning_min(query: &Query, place: usize) -> (f64, f64) {
    let burnt_s = |moment: usize| {
        let moment = query.moments[moment];
        moment.put_out_s.map_or(moment.at_s, |out_s| out_s.min(moment.at_s))
    };
    let mut sums = (0.0, 0.0);
    for reading in &query.alone[place] {
        let mut at_s = burnt_s(reading.moment);
        if reading.onward > 0.0 {
            at_s += f64::from(reading.onward) * (burnt_s(reading.moment + 1) - at_s);
        }
        sums = (sums.0 + reading.weight, sums.1 + reading.weight * at_s / 60.0);
    }
    sums
}

#[test]
fn the_branches_of_each_horizon_sum_to_one() {
    let intervention = brigade();
    let tree = EventTree::new(&intervention, Some(25.0), 60.0);
    let exposure = Exposure { time_s: vec![0.0, 3600.0], ..Exposure::default() };
    let fire = Fire::new(Label { scenario: 0, weight: 1.0, rival: None }, exposure, Ending::OVER);
    for lingers in [false, true] {
        let query = tree.query(&fire, lingers);
        for histograms in tree.outputs() {
            let readings =
                query.readings.iter().filter(|reading| histograms.contains(&reading.histogram));
            assert!((readings.map(|reading| reading.weight).sum::<f64>() - 1.0).abs() < 1e-9);
        }
        // Water is on from 15 to 35 min. By 25 min half of those fires have burnt 20 min on
        // average.
        for (place, exact_min) in [(0, 0.45 * 20.0 + 0.55 * 25.0), (1, 0.9 * 25.0 + 0.1 * 60.0)] {
            let (weight, mean_min) = burning_min(&query, place);
            assert!(
                (weight - 1.0).abs() < 1e-9 && (mean_min - exact_min).abs() < 0.05,
                "{mean_min}"
            );
        }
        // A room that never burns out fails over the whole fire, if the alarm does.
        let endless = tree.query(
            &Fire { ending: Ending { burns_out: false, ..Ending::OVER }, ..fire.clone() },
            lingers,
        );
        let failed = |place: usize| {
            endless.alone[place]
                .iter()
                .filter(|reading| reading.failing == Failing::Always)
                .map(|reading| reading.weight)
                .sum::<f64>()
        };
        assert!(failed(0) == 0.0 && (failed(1) - 0.1).abs() < 1e-7);
    }
}

#[test]
fn a_lifetime_is_a_poisson_process_over_the_periods() {
    let periods = vec![period("day", 0.25), period("night", 0.75)];
    let intervention = Intervention::new((None, None, None), periods, vec![60.0]);
    let occurrence = Occurrence {
        factors: vec![("rate", Input::Fixed(0.02))],
        lifetime_years: 50.0,
        target: 0.3,
        horizon: Horizon::WholeFire,
    };
    let assessed = |growing_by_night: f32| {
        let mut unshown = vec![Unshown::default(); 4];
        unshown[3][Cause::HarmGrowing] = growing_by_night;
        let probabilities = vec![0.0, 0.1, 0.2, 0.3];
        let draws = vec![Branches { prior_draw: 0, rival: 0, probabilities, unshown }];
        let lifetime =
            Lifetime::new(&intervention, Some(&occurrence), Some(60.0), draws, Stream::new(1));
        lifetime.assess(terms(), Reach::WholeFire, 0.0, &Precision::default(), 0).0
    };
    // One fire is expected, and it fails the member with 0.25 x 0.1 + 0.75 x 0.3.
    let judged = assessed(0.0).judged;
    assert!((judged.value - (1.0 - f64::exp(-0.25))).abs() < 1e-12 && judged.word() == "PASS");
    assert!((assessed(0.0).risk.unwrap().horizons[0].per_fire.mean - 0.15).abs() < 1e-12);
    // The limit allows 0.357 per fire, which is 0.142 more by night.
    assert_eq!(assessed(0.14).judged.word(), "PASS");
    assert_eq!(assessed(0.15).judged.word(), "INCONCLUSIVE");
}

#[test]
fn burnout_is_a_binomial_share() {
    let burnout = |burning_on: usize, least: f64| {
        let mut sample = SamplingError::default();
        for fire in 0..200 {
            let stratum =
                Stratum { fire: 0, case: None, is_drawn: true, repeats_for_material: false };
            sample.add(
                Some(fire),
                stratum,
                1.0,
                f64::from(fire < burning_on),
                DemandDistribution::default(),
            );
        }
        sample.close();
        let draws = [DrawResult { probability: sample.probability(), ..DrawResult::default() }];
        Burnout::judged(&sample, &draws, least, terms()).0
    };
    assert!((burnout(50, 0.9).standard_error - f64::sqrt(0.25 * 0.75 / 199.0)).abs() < 1e-12);
    // Clopper and Pearson's 97.5 % bounds for 0, 1 and 15 of 200 are 0.018, 0.028 and 0.12.
    let cases = [
        (0, 0.95, "PASS"),
        (0, 0.999, "INCONCLUSIVE"),
        (1, 0.9, "PASS"),
        (15, 0.9, "INCONCLUSIVE"),
        (50, 0.9, "FAIL"),
    ];
    for (burning_on, least, word) in cases {
        assert_eq!(burnout(burning_on, least).judged.unwrap().word(), word, "{burning_on}");
    }
}

#[test]
fn the_cheapest_design_that_passes_is_named() {
    let criterion = Criterion {
        quantity: Quantity::FailureProbability,
        reach: Reach::WholeFire,
        terms: terms(),
        limit: 0.1,
    };
    let points = [(1.0, 0.5), (4.0, 0.01), (3.0, 0.05)].map(|(cost, probability)| {
        (
            Swept { values: vec![cost.into()], cost: Some(cost) },
            Assessment::from(
                criterion
                    .judge(
                        &[DrawResult { probability, ..DrawResult::default() }],
                        &Precision::default(),
                    )
                    .0,
            ),
        )
    });
    let designs = points.each_ref().map(|(swept, assessment)| Compared {
        name: "",
        swept: Some(swept),
        assessment: Some(assessment),
        before_update: None,
        rating: None,
        members: Vec::new(),
    });
    let sweep = Sweep::new(&SweepPlan { keys: vec!["size".into()], minimise: None }, &designs);
    assert_eq!(sweep.first_passing, Some(4.0.into()));
    assert_eq!(sweep.cheapest.unwrap().cost, Some(3.0));
}
