use charfront_formula::Formula;
use charfront_stats::{Centre, Input, Shape, Skewed, Spread, Stream, normal};
use charfront_structure::*;

const DEPTH: &Demand = &Demand {
    name: "depth",
    symbol: "d",
    dimension: Dimension::Depth,
    part: None,
    most: 1000.0,
    strengthless_from: None,
    cell: 0.008,
    widest_row: 0.5,
    columns: DemandColumns {
        value: "",
        of_curve: "",
        unharmed: "",
        first_cell: "",
        cell_ratio: "",
    },
    words: DemandWords {
        plain: "char depth",
        more: "",
        history: "",
        at_time: "",
        at_end: "",
        if_margin_rises: "write a size as max(size, 0)",
    },
};

fn gaussian(mean: f64, sd: f64) -> Input {
    Input::aleatory(Shape::normal(mean, Spread::Sd(sd)).unwrap())
}

fn named(inputs: Vec<(&str, Input)>) -> Vec<(String, MarginVariable)> {
    inputs
        .into_iter()
        .map(|(name, input)| (name.to_owned(), MarginVariable::Input(input)))
        .collect()
}

fn problem(margin: &str, inputs: Vec<(&str, Input)>) -> Problem {
    Problem {
        margin: Formula::parse(margin).unwrap(),
        variables: named(inputs),
        correlations: vec![],
    }
}

fn standard(margin: &str, count: usize) -> Problem {
    let names: Vec<String> = (1..=count).map(|i| format!("x{i}")).collect();
    problem(margin, names.iter().map(|name| (name.as_str(), gaussian(0.0, 1.0))).collect())
}

fn solve(problem: &Problem, method: Method) -> (Reliability, String) {
    let margin = problem.limit_state().unwrap();
    let state = LimitState { name: "g".into(), margin, method, precision: 0.01, samples: None };
    let (result, warnings) = state.solve(Stream::new(1)).unwrap();
    (result, warnings.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "))
}

fn assert_sampled(problem: &Problem, method: Method, exact: f64) {
    let (result, _) = solve(problem, method);
    let (p, error) = (result.probability.unwrap(), result.standard_error.unwrap());
    assert!(
        (p - exact).abs() < 4.0 * error && error < 0.03 * exact,
        "{method:?}: {p} ± {error}, not {exact}"
    );
}

#[test]
fn every_method_solves_a_correlated_linear_margin() {
    let mut linear = problem(
        "R - S",
        vec![("R", gaussian(5.0, 1.0)), ("S", gaussian(2.0, 1.0)), ("idle", gaussian(0., 1.))],
    );
    linear.correlations = vec![Correlation { between: ["R".into(), "S".into()], coefficient: 0.5 }];
    let exact = normal::cdf(-3.0);
    for method in [Method::Auto, Method::MonteCarlo, Method::Importance, Method::Subset] {
        assert_sampled(&linear, method, exact);
    }
    for method in [Method::Form, Method::Sorm] {
        let (result, warnings) = solve(&linear, method);
        assert!((result.probability.unwrap() / exact - 1.0).abs() < 1e-4 && warnings.is_empty());
        assert!(
            result
                .design_point
                .iter()
                .all(|x| (x.value - 3.5).abs() < 1e-3 && (x.importance - 0.5).abs() < 1e-3)
        );
    }
}

#[test]
fn auto_finds_every_failure_region() {
    let tail = |z: f64| normal::cdf(-z);
    let terms = |term: &dyn Fn(usize) -> String, count: usize, join: &str| {
        (1..=count).map(term).collect::<Vec<_>>().join(join)
    };
    let series = format!("min({})", terms(&|i| format!("5 - x{i}"), 60, ", "));
    let steps = format!("min({})", terms(&|i| format!("if(x{i} > 4.7, -1, 1)"), 30, ", "));
    let pairs =
        format!("min({})", terms(&|i| format!("max(3 - x{i}, 3.2 - x{})", i + 20), 20, ", "));
    let sum = format!("50 - ({})", terms(&|i| format!("x{i}"), 100, " + "));
    let sphere = format!("40 - ({})", terms(&|i| format!("x{i}^2"), 4, " + "));
    for (margin, count, exact) in [
        ("5 - abs(x1)", 1, 2.0 * tail(5.0)),
        (&series, 60, 60.0 * tail(5.0)),
        (&steps, 30, 30.0 * tail(4.7)),
        (&pairs, 40, 20.0 * tail(3.0) * tail(3.2)),
        (&sum, 100, tail(5.0)),
        // Chi-square with 4 degrees of freedom.
        (&sphere, 4, 21.0 * f64::exp(-20.0)),
        // No slope leads to the larger region.
        ("if(x2 > 4.2, -1, 5.5 - x1)", 2, tail(4.2) + tail(5.5)),
        ("max(3 - x1, 3 - x2, 2 - x3)", 3, tail(3.0) * tail(3.0) * tail(2.0)),
        ("12 - x1", 1, tail(12.0)),
    ] {
        assert_sampled(&standard(margin, count), Method::Auto, exact);
    }
}

#[test]
fn extreme_margins_are_told_apart() {
    let (near_one, _) = solve(&standard("x1 - 4", 1), Method::Auto);
    assert!(((1.0 - near_one.probability.unwrap()) / normal::cdf(-4.0) - 1.0).abs() < 0.04);
    let (never, warnings) = solve(&standard("1 + x1^2", 1), Method::Auto);
    assert!(
        never.probability == Some(0.0)
            && never.upper_bound.unwrap() < 1e-6
            && warnings.contains("under")
    );
    let (stuck, warnings) = solve(&standard("1 + x1^2", 1), Method::Form);
    assert!(stuck.probability.is_none() && warnings.contains("not converged"));
    assert!(solve(&standard("3 - abs(x1)", 1), Method::Form).1.contains("disagree"));
}

#[test]
fn impossible_correlations_are_refused() {
    let mut three = standard("x1 + 3", 3);
    let pair =
        |a: &str, b: &str, coefficient| Correlation { between: [a.into(), b.into()], coefficient };
    three.correlations = vec![pair("x1", "x2", 0.9), pair("x2", "x3", 0.9), pair("x1", "x3", -0.9)];
    assert!(matches!(three.limit_state(), Err(Invalid::Correlations)));
}

fn fragility(problem: &Problem) -> Result<Fragility, Refusal> {
    Fragility::compute(&problem.member_under(DEPTH).unwrap(), Stream::new(1), 200)
}

#[test]
fn the_curve_of_two_modes_matches_its_closed_form_far_into_the_tail() {
    let two =
        problem("min(a, b) - d", vec![("a", gaussian(40.0, 4.0)), ("b", gaussian(60.0, 9.0))]);
    let curve = fragility(&two).unwrap().curve;
    for depth in [0.0, 5.0, 10.0, 15.0, 20.0, 30.0, 40.0] {
        let (a, b) = (normal::cdf((depth - 40.0) / 4.0), normal::cdf((depth - 60.0) / 9.0));
        let error = curve.standard_error_at(depth);
        assert!(
            (curve.at(depth) - (a + b - a * b)).abs() < 4.0 * error && error < 0.02 * (a + b),
            "{depth}"
        );
    }
}

#[test]
fn an_epistemic_variable_shifts_each_curve_of_the_family() {
    let shift = Input::epistemic(Shape::uniform(-5.0, 5.0).unwrap());
    let result =
        fragility(&problem("a + shift - d", vec![("a", gaussian(40.0, 4.0)), ("shift", shift)]))
            .unwrap();
    assert_eq!(result.family.len(), 200);
    for (curve, shift) in result.family.iter().zip(&result.drawn[0].1).step_by(20) {
        let exact = normal::cdf((30.0 - 40.0 - shift) / 4.0);
        // Six batches estimate their own error roughly, so this allows six of it.
        assert!((curve.at(30.0) - exact).abs() < 6.0 * curve.standard_error_at(30.0));
    }
}

#[test]
fn margins_that_rise_or_are_undefined_are_refused() {
    let refusal = |margin| {
        fragility(&problem(margin, vec![("a", gaussian(40.0, 4.0))])).unwrap_err().to_string()
    };
    assert!(refusal("a + d").contains("rises"));
    assert!(refusal("a - 250 / (45 - 2 * d)").contains("rises"));
    assert!(refusal("(100 - 2 * d) * (200 - 2 * d) - a").contains("max(size, 0)"));
    assert!(refusal("sqrt(a - 35) - d").contains("NaN) at a = "));
}

#[test]
fn a_slow_family_of_distributions_still_gives_a_curve() {
    let gamma =
        Shape::skewed_with_moments(Skewed::Gamma, Centre::Mean(20.0), Spread::Sd(20.0), 0.0);
    let curve =
        fragility(&problem("300 - d - load", vec![("load", Input::aleatory(gamma.unwrap()))]))
            .unwrap()
            .curve;
    assert!((curve.at(100.0) - f64::exp(-10.0)).abs() < 4.0 * curve.standard_error_at(100.0));
}

/// The formulas of Maslak (2010), evaluated independently at an index of 3.8. The fourth load
/// factor is 2.54940 / 1.7468, which lies too near a rounding edge for three decimals.
#[test]
fn partial_factors_follow_the_papers_formulas() {
    let factors = |load_cov, resistance_cov| {
        FactorBasis {
            target_index: 3.8,
            load_cov,
            resistance_cov,
            combination_factor: 0.3,
            permanent_utilisation: 0.3,
        }
        .factors()
    };
    for (cov, gamma) in [(0.1, 1.169), (0.2, 1.292), (0.3, 1.386), (0.4, 1.45947)] {
        assert!((factors(cov, 0.1).gamma_q - gamma).abs() < 5e-4);
    }
    for (cov, gamma) in [(0.1, 1.150), (0.15, 1.233), (0.2, 1.322)] {
        assert!((factors(0.2, cov).gamma_m_fi - gamma).abs() < 5e-4);
    }
    assert!((factors(0.2, 0.1).p_f2 - 5.09e-3).abs() < 5e-6);
    // With almost no spread in the resistance, failure is the load passing its design value.
    assert!((factors(0.3, 1e-4).p_f1 / normal::cdf(-2.66) - 1.0).abs() < 0.02);
    // EN 1993-1-2, Table 4.1: 664 °C at a utilisation of 0.30.
    assert!((factors(0.2, 0.1).critical_temperatures[0].code_c.unwrap() - 664.0).abs() < 0.5);
}
