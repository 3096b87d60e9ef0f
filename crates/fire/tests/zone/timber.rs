//! Rooms whose timber feeds the fire.

use charfront_conduction::ThermalMaterial;
use charfront_fire::Signal;
use charfront_stats::root::interpolate;
use proptest::prelude::*;

use crate::*;

const PANEL_MM: [f64; 5] = [35.0; 5];
/// Of the first exposed timber in [`RoomSolution::surfaces`].
const FIRST_TIMBER: usize = 3;

fn clt(side: Side, area_m2: f64, falls_off: bool) -> ExposedTimber {
    ExposedTimber {
        side,
        area_m2,
        meets_bare_wall: None,
        layers: vec![Layer::clt(&PANEL_MM, falls_off, 450.0, 12.0)],
    }
}

/// Short of air at its peak.
fn flat(timber: Vec<ExposedTimber>) -> Room {
    Room { timber, ..room(8.0, vec![door(1.8, 2.0)]) }
}

fn bare_flat(falls_off: bool) -> Room {
    flat(vec![clt(Side::Ceiling, 24.0, falls_off), clt(Side::Wall, 50.0, falls_off)])
}

fn char_mm(room: &Room) -> f64 {
    solve(room).surfaces[FIRST_TIMBER].char_depth_mm
}

/// The dry mass of each surface, and the heat that it holds, are all accounted for.
fn assert_timber_is_conserved(room: &Room, solution: &RoomSolution) {
    let mut fuel_j = 0.0;
    for surface in solution.surfaces[FIRST_TIMBER..].iter().filter(|end| end.area_m2 > 0.0) {
        let wood = surface.wood;
        let char_kg_m2 = wood.oxidised_kg_m2 + wood.fallen_kg_m2;
        let dry_kg_m2 = 0.175 * 450.0 / 1.12;
        assert!(((wood.gas_kg_m2 + char_kg_m2 + wood.left_kg_m2) / dry_kg_m2 - 1.0).abs() < 1e-9);
        fuel_j += surface.area_m2 * (14e6 * wood.gas_kg_m2 + 32e6 * char_kg_m2);
    }
    let found_j = solution.timber.total_j();
    assert!((found_j - room.timber_model_factor * fuel_j).abs() <= 1e-9 * fuel_j, "{found_j}");
    let inside_j = solution.contents.inside_j + solution.timber.inside_j;
    assert!((inside_j / solution.energy.released_j - 1.0).abs() < 1e-9);
}

#[test]
fn the_timbers_mass_and_heat_are_conserved() {
    for room in [bare_flat(false), bare_flat(true)] {
        let solution = solve(&room);
        assert_timber_is_conserved(&room, &solution);
        assert!(imbalance(solution.energy) < 0.005, "{:?}", solution.energy);
        assert!(solution.timber.inside_j > 1e9 && solution.timber.outside_j > 1e9);
    }
}

#[test]
fn timber_without_area_gives_the_plain_room() {
    let plain = solve(&flat(Vec::new()));
    let none = solve(&flat(vec![clt(Side::Ceiling, 0.0, true), clt(Side::Members, 0.0, true)]));
    assert_eq!(plain.signal, none.signal);
    assert_eq!(plain.burnout_s, none.burnout_s);
}

#[test]
fn a_timber_lining_burns_as_exposed_timber_does() {
    let exposed = solve(&flat(vec![clt(Side::Ceiling, 24.0, false)]));
    let lined =
        solve(&Room { ceiling: vec![ThermalMaterial::Timber.layer(175.0)], ..flat(Vec::new()) });
    assert!((lined.timber.total_j() / exposed.timber.total_j() - 1.0).abs() < 1e-6);
}

#[test]
fn the_char_and_the_burnout_converge_with_the_step() {
    let room = flat(vec![clt(Side::Ceiling, 24.0, false)]);
    let [coarse, half, fine] = [STEP_S, STEP_S / 2.0, STEP_S / 10.0]
        .map(|step_s| room.solve(Times::At(&time_grid(3.0 * 3600.0, 30.0)), step_s).unwrap());
    let depth_mm = |solution: &RoomSolution| solution.surfaces[FIRST_TIMBER].char_depth_mm;
    let error = |solution| (depth_mm(solution) / depth_mm(&fine) - 1.0).abs();
    println!(
        "The char is off by {:.4}, and by {:.4} at half the step",
        error(&coarse),
        error(&half)
    );
    assert!(error(&coarse) < 0.02 && error(&half) < error(&coarse));
    assert!((coarse.burnout_s.unwrap() / fine.burnout_s.unwrap() - 1.0).abs() < 0.02);
}

#[test]
fn layers_that_fall_keep_a_fire_going_that_would_go_out() {
    let holding = solve(&flat(vec![clt(Side::Ceiling, 24.0, false)]));
    assert!(holding.burnout_s.is_some() && !holding.is_timber_alight);
    let falling = solve(&bare_flat(true));
    assert!(falling.burnout_s.is_none() && falling.surfaces[FIRST_TIMBER].is_burnt_through);
}

#[test]
fn more_timber_or_more_fuel_from_it_chars_deeper() {
    let ceiling = flat(vec![clt(Side::Ceiling, 24.0, false)]);
    let inert = Room { timber_model_factor: 0.0, ..ceiling.clone() };
    assert!(char_mm(&inert) < char_mm(&ceiling) && char_mm(&ceiling) < char_mm(&bare_flat(false)));
    assert_eq!(solve(&inert).timber.total_j(), 0.0);
}

#[test]
fn the_woods_gas_does_not_slow_the_contents() {
    let rows_burning = |room: &Room| {
        solve(room).rates.iter().filter(|rates| rates.contents_inside_kw > 0.0).count() as f64
    };
    let ratio = rows_burning(&bare_flat(false)) / rows_burning(&flat(Vec::new()));
    assert!((0.9..=1.01).contains(&ratio), "{ratio}");
}

#[test]
fn timber_behind_boards_joins_in_when_heat_reaches_it_or_they_fall() {
    let boarded = |thickness_mm, falls_at_c| {
        let mut board = ThermalMaterial::GypsumBoard.layer(thickness_mm);
        board.falls_at_c = falls_at_c;
        let mut ceiling = clt(Side::Ceiling, 24.0, false);
        ceiling.layers.insert(0, board);
        solve(&flat(vec![ceiling])).surfaces[FIRST_TIMBER]
    };
    let thick = boarded(80.0, None);
    assert!(thick.char_depth_mm == 0.0 && !thick.charred_behind_lasting_board);
    let thin = boarded(12.5, None);
    assert!(thin.char_depth_mm > 0.0 && thin.charred_behind_lasting_board);
    let fallen = boarded(12.5, Some(300.0));
    assert!(fallen.char_depth_mm > thin.char_depth_mm && !fallen.charred_behind_lasting_board);
}

#[test]
fn a_fire_that_is_cut_short_has_not_burnt_out() {
    let room = flat(vec![clt(Side::Ceiling, 24.0, false)]);
    let solution = room.solve(Times::At(&time_grid(1800.0, 30.0)), STEP_S).unwrap();
    assert!(solution.burnout_s.is_none() && solution.is_timber_alight);
}

#[test]
fn timber_must_fit_and_openings_are_cut_out_of_it() {
    let error = flat(vec![clt(Side::Ceiling, 25.0, false)]).check().unwrap_err();
    assert!(error.to_string().contains("25.0 m2 of `exposed_timber` do not fit in 24.0 m2"));
    // The walls are 60 m², and the door is 3.6 m².
    let surfaces = solve(&flat(vec![clt(Side::Wall, 60.0, false)])).surfaces;
    assert!((surfaces[FIRST_TIMBER].area_m2 - 56.4).abs() < 1e-9);
}

/// The draft of the next EN 1995-1-2 has a closed form for a parametric fire with exposed timber.
/// For an enclosure of 157.7 m², an opening factor of 0.0323, a time scale of 1.478, 146 MJ/m² of
/// enclosure and 24.6 m² of timber it gives 58.3 mm without the timber's fuel, and 91 mm with it.
#[test]
fn the_char_is_near_the_parametric_cross_check() {
    let floor_m2 = 9.1 * 4.6;
    let mut room = Room {
        length_m: 9.1,
        width_m: 4.6,
        openings: vec![door(1.8, 2.0)],
        fuel: vec![fuel(150.0, 0.25 * floor_m2, 146.0 * 157.7)],
        timber: vec![clt(Side::Wall, 24.6, false)],
        // A thermal inertia of 770 gives that time scale.
        ..square_room(floor_m2, 2.7, lining(0.47, 1400.0))
    };
    let with_mm = char_mm(&room);
    room.timber_model_factor = 0.0;
    let without_mm = char_mm(&room);
    println!("Without the timber's fuel {without_mm:.1} mm, and with it {with_mm:.1} mm");
    assert!(
        (1.15..1.18).contains(&(without_mm / 58.3)) && (0.79..0.82).contains(&(with_mm / 91.0))
    );
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_timber_room_from_a_cupboard_to_a_hall_gives_physical_values(
        area_decades in 0.0..3.5f64,
        height_m in 2.0..12.0f64,
        open in prop_oneof![Just(0.0), 0.0..0.05f64, 0.0..1.0f64],
        shares in prop::array::uniform4(prop_oneof![Just(0.0), Just(1.0), 0.0..1.0f64]),
        falls_off in any::<bool>(),
        peak_kw_m2 in 20.0..1500.0f64,
        timber_model_factor in 0.5..2.0f64,
        starved_fuel in prop_oneof![Just(StarvedFuel::Waits), Just(StarvedFuel::BurnsOutside)],
    ) {
        let area_m2 = 10f64.powf(area_decades);
        let mut room = square_room(area_m2, height_m, vec![ThermalMaterial::GypsumBoard.layer(30.0)]);
        room.openings.push(door(4.0 * room.width_m * open, 0.9 * height_m));
        room.fuel.push(fuel(150.0, peak_kw_m2 * area_m2 / 1e3, 600.0 * area_m2));
        room.timber = vec![
            clt(Side::Ceiling, shares[0] * area_m2, falls_off),
            clt(Side::Wall, shares[1] * 4.0 * room.width_m * height_m, falls_off),
            clt(Side::Floor, shares[2] * area_m2, falls_off),
            clt(Side::Members, shares[3] * area_m2, falls_off),
        ];
        room.timber_model_factor = timber_model_factor;
        room.starved_fuel = starved_fuel;
        let solution = solve(&room);
        assert_physical(&room, &solution);
        assert_timber_is_conserved(&room, &solution);
        for surface in &solution.surfaces {
            prop_assert!((0.0..=175.0).contains(&surface.char_depth_mm));
            prop_assert!(!(surface.is_burnt_through && solution.burnout_s.is_some()));
        }
    }
}

#[test]
fn a_room_is_followed_until_it_has_cooled() {
    for room in [flat(Vec::new()), bare_flat(false), bare_flat(true)] {
        let whole = room.solve(Times::ToItsEnd { step_s: 30.0 }, STEP_S).unwrap();
        let Signal { time_s, gas_temperature_c: gas_c, .. } = &whole.signal;
        assert!(whole.is_out && gas_c[gas_c.len() - 1] < 25.0 && time_s.len() < 900);
        // Even rows for a day, with steps a tenth as long.
        let fine = room.solve(Times::At(&time_grid(86_400.0, 30.0)), STEP_S / 10.0).unwrap();
        for at_s in [4.0, 8.0, 16.0].map(|hours| 3600.0 * hours) {
            let fine_c = interpolate(&fine.signal.time_s, &fine.signal.gas_temperature_c, at_s);
            let found_c = interpolate(time_s, gas_c, at_s);
            assert!((found_c - fine_c).abs() < 0.03 * fine_c + 5.0, "{found_c} and {fine_c}");
        }
    }
}
