use charfront_fire::zone::*;
use charfront_fire::{HeatRelease, time_grid};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn lining(conductivity_w_mk: f64, density_kg_m3: f64) -> Lining {
    Lining { conductivity_w_mk, density_kg_m3, specific_heat_j_kgk: 900.0, thickness_mm: 120.0 }
}

fn door(width_m: f64, height_m: f64) -> Opening {
    let place = Place::Wall { width_m, height_m, sill_m: 0.0 };
    Opening { place, opens_at_c: None, open_share: 1.0 }
}

fn fuel(peak_mw: f64, energy_mj: f64) -> FuelPackage {
    let release = HeatRelease::t_squared(300.0, peak_mw, energy_mj, 0.7);
    FuelPackage { release, ignites_at_c: None }
}

/// 6 x 4 x 3 m with 12,000 MJ of fuel.
fn room(peak_mw: f64, openings: Vec<Opening>) -> Room {
    let (walls, ceiling, floor) = (lining(0.6, 1400.0), lining(0.2, 700.0), lining(1.6, 2300.0));
    let fuel = vec![fuel(peak_mw, 12_000.0)];
    Room { length_m: 6.0, width_m: 4.0, height_m: 3.0, walls, ceiling, floor, openings, fuel }
}

fn solve(room: &Room) -> Solution {
    room.solve(&time_grid(4.0 * 3600.0, 30.0), STEP_S).unwrap()
}

fn peak(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max)
}

fn imbalance(energy: EnergyLedger) -> f64 {
    let gone_j = energy.vented_j + energy.radiated_j + energy.linings_j + energy.gas_j;
    (gone_j / energy.released_j - 1.0).abs()
}

#[test]
fn energy_balances_and_the_whole_load_is_released_even_when_starved() {
    for peak_mw in [2.0, 30.0] {
        let Solution { signal, energy } = solve(&room(peak_mw, vec![door(1.0, 2.0)]));
        assert!(imbalance(energy) < 0.01, "{energy:?}");
        assert!((energy.released_j / 12e9 - 1.0).abs() < 0.002);
        assert!((signal.hrr_kw.iter().sum::<f64>() * 30.0 / 12e6 - 1.0).abs() < 0.01);
    }
}

#[test]
fn a_starved_fire_burns_at_the_ventilation_limit() {
    // Kawagoe's 0.5 A √H kg/s of air, at 3 MJ per kg, gives 4.2 MW for this door.
    let signal = solve(&room(30.0, vec![door(1.0, 2.0)])).signal;
    assert!((signal.hrr_kw[60] / 4243.0 - 1.0).abs() < 0.15, "{}", signal.hrr_kw[60]);
    assert!(signal.oxygen_pct[60] < 2.0);
}

#[test]
fn the_solution_converges_with_the_step() {
    let window = Opening { opens_at_c: Some(300.0), ..door(2.0, 1.5) };
    for room in [room(3.0, vec![door(1.0, 2.0)]), room(30.0, vec![door(0.8, 2.0), window])] {
        // Char depth goes nearly with the sum of the squared absolute temperature.
        let [coarse, half, fine] = [STEP_S, STEP_S / 2.0, STEP_S / 20.0].map(|step_s| {
            let signal = room.solve(&time_grid(3600.0, 30.0), step_s).unwrap().signal;
            signal.gas_temperature_c.iter().map(|c| (c + 273.15).powi(2)).sum::<f64>()
        });
        assert!((coarse / fine - 1.0).abs() < 0.005, "{coarse} {fine}");
        assert!((half - fine).abs() < (coarse - fine).abs());
    }
}

#[test]
fn windows_feed_a_starved_fire_and_roof_vents_cool_a_fed_one() {
    let with = |peak_mw, extra: &[Opening]| {
        solve(&room(peak_mw, [&[door(1.0, 2.0)], extra].concat())).signal
    };
    let window = |opens_at_c, open_share| Opening { opens_at_c, open_share, ..door(2.0, 2.0) };
    let [shut, half, whole] = [(3000.0, 1.0), (300.0, 0.5), (300.0, 1.0)]
        .map(|(trigger_c, share)| with(30.0, &[window(Some(trigger_c), share)]).hrr_kw[35]);
    // The limit is in proportion to the open width: 1, 2 and 3 m.
    assert!((half / shut - 2.0).abs() < 0.2 && (whole / shut - 3.0).abs() < 0.3);
    let vent = Opening { place: Place::Roof { area_m2: 2.0 }, ..window(Some(100.0), 1.0) };
    let [closed, vented] =
        [&[][..], &[vent]].map(|extra| peak(&with(2.0, extra).gas_temperature_c));
    assert!(vented < 0.8 * closed);
}

/// CFAST gives 642 C at 50 min, with 46 % of the vent's flow drawn from under the layer. Without
/// that plug-holing the layer would stay near 450 C.
#[test]
fn a_large_roof_vent_draws_air_through_the_layer() {
    let board = Lining { specific_heat_j_kgk: 1000.0, thickness_mm: 50.0, ..lining(0.2, 700.0) };
    let vent = Opening { place: Place::Roof { area_m2: 60.0 }, ..door(0.0, 0.0) };
    let release = HeatRelease::t_squared(150.0, 100.0, 500_000.0, 0.7);
    let hall = Room {
        length_m: 30.0,
        width_m: 20.0,
        height_m: 8.0,
        walls: board,
        ceiling: board,
        floor: board,
        openings: vec![door(30.0, 3.0), vent],
        fuel: vec![FuelPackage { release, ignites_at_c: None }],
    };
    let gas_c = solve(&hall).signal.gas_temperature_c;
    assert!(gas_c[90..110].iter().all(|c| (0.95..1.2).contains(&(c / 642.0))), "{}", gas_c[100]);
}

#[test]
fn only_a_smothered_fire_has_left_its_fuel() {
    let left = |room: Room| room.has_left_fuel(&solve(&room).signal);
    assert!(left(room(5.0, vec![])) && !left(room(5.0, vec![door(1.0, 2.0)])));
}

#[test]
fn a_further_package_burns_only_once_the_gas_is_hot_enough() {
    for (ignites_at_c, released_mj) in [(200.0, 15_000.0), (1200.0, 12_000.0)] {
        let mut room = room(2.0, vec![door(2.0, 2.0)]);
        room.fuel.push(FuelPackage { ignites_at_c: Some(ignites_at_c), ..fuel(2.0, 3000.0) });
        assert!((solve(&room).energy.released_j / 1e6 / released_mj - 1.0).abs() < 0.002);
    }
}

#[test]
fn an_opening_above_the_ceiling_is_refused() {
    let error = room(2.0, vec![door(1.0, 3.5)]).check().unwrap_err();
    assert!(error.to_string().contains("opening 1 reaches 3.50 m"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn any_room_gives_physical_values(
        area_decades in 1.0..3.7f64,
        height_m in 2.2..15.0f64,
        open in prop_oneof![Just(0.0), 0.0..0.05f64, 0.0..1.0f64],
        roof in prop_oneof![Just(0.0), 0.0..0.5f64],
        peak_kw_m2 in 20.0..1500.0f64,
        growth_time_s in 50.0..600.0f64,
        conductivity in 0.05..2.0f64,
    ) {
        let area_m2 = 10f64.powf(area_decades);
        let (side_m, all) = (area_m2.sqrt(), lining(conductivity, 1200.0 * conductivity));
        let vent = Opening { place: Place::Roof { area_m2: roof * area_m2 }, ..door(0.0, 0.0) };
        let release = HeatRelease::t_squared(growth_time_s, peak_kw_m2 * area_m2 / 1e3, 600.0 * area_m2, 0.7);
        let room = Room {
            length_m: side_m, width_m: side_m, height_m, walls: all, ceiling: all, floor: all,
            openings: vec![door(4.0 * side_m * open, 0.9 * height_m), vent],
            fuel: vec![FuelPackage { release, ignites_at_c: None }],
        };
        let Solution { signal, energy } = solve(&room);
        // Wood burning in air cannot get hotter than about 2700 C at this specific heat.
        prop_assert!(signal.gas_temperature_c.iter().all(|c| (19.99..2700.0).contains(c)));
        prop_assert!(signal.oxygen_pct.iter().all(|o| (0.0..=21.001).contains(o)));
        prop_assert!(signal.hrr_kw.iter().all(|q| (0.0..=1.001 * peak_kw_m2 * area_m2).contains(q)));
        prop_assert!(energy.released_j <= 1.01 * 600e6 * area_m2);
        // The vents lag a step behind, which shows in the smallest, fastest rooms.
        let finer = || room.solve(&time_grid(4.0 * 3600.0, 30.0), STEP_S / 5.0).unwrap().energy;
        let vanishes = || imbalance(energy) < 0.1 && imbalance(finer()) < 0.02;
        prop_assert!(imbalance(energy) < 0.02 || vanishes(), "{energy:?}");
    }
}
