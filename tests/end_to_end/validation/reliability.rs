//! Limit states against published benchmarks and independent calculations.

use crate::common::*;

/// Problems of the otbenchmark collection, with its reference probabilities.
#[test]
fn auto_solves_the_benchmarks() {
    let (mut solved, desk) = (0, Desk::new(""));
    for name in studies_in("tests/reliability") {
        let text =
            std::fs::read_to_string(project(&format!("tests/reliability/{name}.toml"))).unwrap();
        let expected = text
            .lines()
            .find_map(|line| line.strip_prefix("# Reference probability: "))
            .unwrap()
            .parse()
            .unwrap();
        desk.write("study.toml", &text);
        let summary = desk.run();
        println!(
            "{}: {:+.1} %",
            summary["title"],
            100.0 * (number(&summary, "limit_states.main.probability") / expected - 1.0)
        );
        assert_near(number(&summary, "limit_states.main.probability"), expected, 0.05);
        solved += 1;
    }
    assert_eq!(solved, 13);
}

#[test]
fn the_steel_beam_matches_by_sampling_form_and_sorm() {
    for (method, expected, share) in [
        ("auto", [1.24e-6, 4.6e-7, 0.538], 0.05),
        ("form", [7.58e-7, 3.24e-7, 0.547], 0.02),
        ("sorm", [1.27e-6, 4.74e-7, 0.546], 0.02),
    ] {
        let summary = Desk::new(
            &bundled("steel-beam").replace("margin =", &format!("method = '{method}'\nmargin =")),
        )
        .run();
        for (name, expected) in ["permanent", "no_flashover", "flashover"].into_iter().zip(expected)
        {
            let found = number(&summary, &format!("limit_states.{name}.probability"));
            println!("{method} {name}: {found:.3e}");
            assert_near(found, expected, share);
        }
        assert_eq!(warnings(&summary).contains("disagree"), method != "sorm");
        // Without any measure, the diagram is the sum over the situations.
        assert_near(
            number(&summary, "network.strategies.3.probabilities.collapse"),
            number(&summary, "situations.failure_probability"),
            1e-9,
        );
    }
}
