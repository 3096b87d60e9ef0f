//! Char depths against closed forms and independent calculations.

use crate::common::*;

const FIXED: &str = "model = 'hietaniemi'\nc_kw_m2 = 3.93\nrho0_kg_m3 = 465\na_kj_kg = 800\n\
                     b_kj_kg = 2490\np = 0.5\ntau_min = 100\nxi = 0.575\ndensity_kg_m3 = 440\n\
                     moisture_pct = 10";

pub fn fixed_depth(desk: &Desk, fire: &str, minutes: u32) -> f64 {
    let flux = "[flux]\nconvection_w_m2k = 25\nemissivity = 0.95";
    let study = format!(
        "duration_min = {minutes}\nrequired_time_min = {minutes}\n[sampling]\nepistemic = 1\n\
         [[fire]]\nsamples = 1\n{fire}\n{flux}\n[charring]\n{FIXED}"
    );
    desk.write("study.toml", study);
    number(&desk.run(), "char_depth_mm.mean")
}

#[test]
fn deterministic_depths_match() {
    let furnace =
        "model = 'furnace'\nflux_slope_kw_m2_min = 3.55\nemissivity = 0.82\noxygen_pct = 5.5";
    let (cone, iso, desk) = (
        "model = 'constant-flux'\nflux_kw_m2 = 50",
        "model = 'iso834'\noxygen_pct = 21",
        Desk::new(""),
    );
    for (fire, minutes, expected) in [
        (cone, 30, 45.52),
        (furnace, 30, 30.03),
        (furnace, 60, 62.70),
        (furnace, 90, 90.28),
        (iso, 30, 51.36),
        (iso, 60, 104.2),
    ] {
        let found = fixed_depth(&desk, fire, minutes);
        println!("{found:.2} against {expected}");
        assert_near(found, expected, 0.005);
        assert_near(*column(&desk, "out/char", "char_depth_mm").last().unwrap(), found, 1e-4);
    }
}

#[test]
fn standard_fire_rates_match() {
    for (density, rate, sd) in
        [(270, 1.246, 0.355), (440, 1.006, 0.275), (560, 0.886, 0.238), (700, 0.778, 0.205)]
    {
        let charring = format!(
            "[charring]\nmodel = 'hietaniemi-standard'\ndensity_kg_m3 = {density}\n\
             moisture_pct = 10"
        );
        let study = format!(
            "duration_min = 10\nrequired_time_min = 10\n[sampling]\nepistemic = 32768\n\
             report_step_min = 10\n[[fire]]\nmodel = 'iso834'\nsamples = 1\n{charring}"
        );
        let summary = Desk::new(&study).run();
        println!("{density}: {}", summary["char_depth_mm"]);
        assert_near(number(&summary, "char_depth_mm.mean") / 10.0, rate, 0.01);
        assert_near(number(&summary, "char_depth_mm.sd") / 10.0, sd, 0.02);
    }
}

/// The reference integrates the model on the file's own rows, here in the test.
#[test]
fn resampling_a_noisy_record_keeps_its_depth() {
    let (desk, mut random) = (Desk::new(""), charfront_stats::Stream::new(1).random());
    let gas: Vec<f64> = (0..=1800)
        .map(|s| 500.0 + 250.0 * (f64::from(s) * 0.628).cos() + 80.0 * random.normal())
        .collect();
    desk.write(
        "a.csv",
        gas.iter().enumerate().fold("time_s,gas_temperature_c\n".to_owned(), |text, (s, c)| {
            text + &format!("{s},{c}\n")
        }),
    );
    let flux = |c: f64| {
        (25.0 * (c - 20.0) + 0.95 * 5.670374e-8 * ((c + 273.15).powi(4) - 293.15f64.powi(4)))
            .max(0.0)
            / 1000.0
    };
    let rates: Vec<f64> = gas
        .iter()
        .zip(0..)
        .map(|(&c, s)| flux(c).sqrt() * (-f64::from(s) / 6000.0).exp())
        .collect();
    let exact = 3930.0 / (905.0 * 1049.0)
        * rates.windows(2).map(|pair| 0.5 * (pair[0] + pair[1])).sum::<f64>();
    assert_near(fixed_depth(&desk, "model = 'import'\nfiles = 'a.csv'", 30), exact, 0.002);
}
