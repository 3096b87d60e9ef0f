//! A safety margin as a function of independent standard normal scores.

use std::sync::atomic::{AtomicUsize, Ordering};

use charfront_formula::{Formula, FormulaError, Program, Scratch};
use charfront_stats::text::digits;
use charfront_stats::{Input, Random};
use nalgebra::DMatrix;

use crate::demand::Demand;

#[derive(Debug, Clone)]
pub enum MarginVariable {
    Input(Input),
    Formula(Formula),
}

/// The correlation of two variables' normal scores: a Gaussian copula.
#[derive(Debug, Clone, PartialEq)]
pub struct Correlation {
    pub between: [String; 2],
    pub coefficient: f64,
}

/// A margin, negative on failure, and what it is made of. Correlations name random variables.
#[derive(Debug, Clone)]
pub struct Problem {
    pub margin: Formula,
    pub variables: Vec<(String, MarginVariable)>,
    pub correlations: Vec<Correlation>,
}

/// Why a [`Problem`] cannot be compiled.
#[derive(Debug, Clone, thiserror::Error)]
pub enum Invalid {
    #[error(transparent)]
    Formula(#[from] FormulaError),
    #[error(
        "no variables can have all these correlations at once (the matrix is not positive \
         definite); make them weaker, or add those that they imply"
    )]
    Correlations,
}

/// Why a margin has no probability: it is not a number somewhere, or it rises with the demand.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub(crate) String);

/// A compiled [`Problem`].
#[derive(Debug)]
pub struct Margin {
    program: Program,
    /// The random variables that it uses, each with its place among the program's inputs.
    random: Vec<(usize, Input)>,
    /// That of a member; a limit state has none.
    demand: Option<&'static Demand>,
    /// Its place among the program's inputs.
    demand_place: Option<usize>,
    /// The lower Cholesky factor of their correlation matrix, if it is not the identity.
    cholesky: Option<DMatrix<f64>>,
    remote_undefined: AtomicUsize,
}

impl Problem {
    /// Compiles the margin of a limit state.
    pub fn limit_state(&self) -> Result<Margin, Invalid> {
        self.compile(None)
    }

    /// Compiles the margin of a member, which may use the symbol of its demand.
    pub fn member_under(&self, demand: &'static Demand) -> Result<Margin, Invalid> {
        self.compile(Some(demand))
    }

    /// This problem with one variable held at a value.
    pub fn with(&self, name: &str, value: f64) -> Self {
        let mut held = self.clone();
        for (_, variable) in held.variables.iter_mut().filter(|(other, _)| other == name) {
            *variable = MarginVariable::Input(Input::Fixed(value));
        }
        held
    }

    fn compile(&self, demand: Option<&'static Demand>) -> Result<Margin, Invalid> {
        let symbol = demand.map(|demand| demand.symbol);
        let (mut inputs, mut definitions) = (Vec::new(), Vec::new());
        for (name, variable) in &self.variables {
            match variable {
                MarginVariable::Formula(formula) => {
                    definitions.push((name.clone(), formula.clone()))
                }
                MarginVariable::Input(Input::Fixed(x)) => {
                    definitions.push((name.clone(), Formula::number(*x)))
                }
                MarginVariable::Input(input) => inputs.push((name.as_str(), input)),
            }
        }
        let names: Vec<&str> = inputs.iter().map(|input| input.0).chain(symbol).collect();
        let program = Program::compile(&self.margin, &names, &definitions)?;
        self.cholesky(&names)?;
        let place = |name: &str| program.inputs().iter().position(|used| used == name);
        // In the order of their names, so that the order in a study changes nothing.
        inputs.retain(|(name, _)| place(name).is_some());
        inputs.sort_by_key(|input| input.0);
        let cholesky = self.cholesky(&inputs.iter().map(|input| input.0).collect::<Vec<_>>())?;
        let random = inputs.iter().filter_map(|&(name, input)| Some((place(name)?, input.clone())));
        let random = random.collect();
        let demand_place = symbol.and_then(place);
        Ok(Margin {
            program,
            random,
            demand,
            demand_place,
            cholesky,
            remote_undefined: AtomicUsize::new(0),
        })
    }

    fn cholesky(&self, names: &[&str]) -> Result<Option<DMatrix<f64>>, Invalid> {
        let mut matrix = None;
        for Correlation { between, coefficient } in &self.correlations {
            if let [Some(i), Some(j)] =
                between.each_ref().map(|x| names.iter().position(|n| n == x))
            {
                let matrix =
                    matrix.get_or_insert_with(|| DMatrix::identity(names.len(), names.len()));
                (matrix[(i, j)], matrix[(j, i)]) = (*coefficient, *coefficient);
            }
        }
        let factor = |matrix: DMatrix<f64>| {
            let lower = matrix.cholesky().map(|factored| factored.unpack());
            lower.filter(|lower| lower.diagonal().min() > 1e-6).ok_or(Invalid::Correlations)
        };
        matrix.map(factor).transpose()
    }
}

/// Points in standard normal space, one after another. There may be no dimension at all.
#[derive(Debug, Clone)]
pub(crate) struct ScorePoints {
    pub(crate) dimension: usize,
    pub(crate) count: usize,
    scores: Vec<f64>,
}

impl ScorePoints {
    pub(crate) fn new(dimension: usize) -> Self {
        Self { dimension, count: 0, scores: Vec::new() }
    }

    pub(crate) fn origin(dimension: usize) -> Self {
        Self { dimension, count: 1, scores: vec![0.0; dimension] }
    }

    pub(crate) fn of<'a>(dimension: usize, points: impl IntoIterator<Item = &'a [f64]>) -> Self {
        let mut all = Self::new(dimension);
        points.into_iter().for_each(|point| all.push(point.iter().copied()));
        all
    }

    pub(crate) fn push(&mut self, point: impl IntoIterator<Item = f64>) {
        self.scores.extend(point);
        self.count += 1;
    }

    /// Adds a point from a normal distribution with this `sd` about the origin.
    pub(crate) fn push_normal(&mut self, sd: f64, random: &mut Random) {
        self.push((0..self.dimension).map(|_| sd * random.normal()));
    }

    pub(crate) fn get(&self, i: usize) -> &[f64] {
        &self.scores[i * self.dimension..][..self.dimension]
    }

    pub(crate) fn set(&mut self, i: usize, point: &[f64]) {
        self.scores[i * self.dimension..][..self.dimension].copy_from_slice(point);
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[f64]> {
        (0..self.count).map(|i| self.get(i))
    }
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// The variables' own values at some points, as the program takes them.
pub(crate) struct InputColumns {
    values: Vec<f64>,
    count: usize,
    scratch: Scratch,
}

impl Margin {
    pub(crate) fn dimension(&self) -> usize {
        self.random.len()
    }

    pub(crate) fn demand(&self) -> Option<&'static Demand> {
        self.demand
    }

    /// Whether it depends on a variable, or on the demand.
    pub fn uses(&self, name: &str) -> bool {
        self.program.uses(name)
    }

    /// The random variables that it uses.
    pub fn variables(&self) -> impl Iterator<Item = (&str, &Input)> {
        self.random.iter().map(|(place, input)| (self.program.inputs()[*place].as_str(), input))
    }

    /// Roughly the nanoseconds that one point takes.
    pub(crate) fn cost(&self) -> usize {
        let mixing = self.cholesky.as_ref().map_or(0, |lower| lower.len() / 2);
        20 + 2 * self.program.cost() + 25 * self.dimension() + mixing
    }

    /// The correlated score of variable `i`.
    pub(crate) fn score(&self, point: &[f64], i: usize) -> f64 {
        match &self.cholesky {
            Some(lower) => (0..=i).map(|j| lower[(i, j)] * point[j]).sum(),
            None => point[i],
        }
    }

    /// Turns a gradient by independent scores into one by correlated scores.
    pub(crate) fn by_variable(&self, gradient: &[f64]) -> Vec<f64> {
        let column = nalgebra::DVector::from_column_slice(gradient);
        let solved =
            self.cholesky.as_ref().and_then(|lower| lower.tr_solve_lower_triangular(&column));
        solved.unwrap_or(column).as_slice().to_vec()
    }

    pub(crate) fn columns(&self, points: &ScorePoints) -> InputColumns {
        let count = points.count;
        let mut values = vec![0.0; count * self.program.inputs().len()];
        for (i, (place, input)) in self.random.iter().enumerate() {
            for (value, point) in values[place * count..].iter_mut().zip(points.iter()) {
                *value = input.at_score(self.score(point, i));
            }
        }
        InputColumns { values, count, scratch: Scratch::default() }
    }

    /// Holds random variable `i` at one value.
    pub(crate) fn hold(&self, columns: &mut InputColumns, i: usize, value: f64) {
        columns.values[self.random[i].0 * columns.count..][..columns.count].fill(value);
    }

    /// The margin at each point's own demand. It may be NaN.
    pub(crate) fn evaluate(&self, columns: &mut InputColumns, demands: &[f64], out: &mut [f64]) {
        if let Some(place) = self.demand_place {
            columns.values[place * columns.count..][..columns.count].copy_from_slice(demands);
        }
        self.program.evaluate(&columns.values, out, &mut columns.scratch);
        if let Some(strengthless) = self.demand.and_then(|demand| demand.strengthless_from) {
            for (margin, &demand) in out.iter_mut().zip(demands) {
                *margin = if demand >= strengthless { -1.0 } else { *margin };
            }
        }
    }

    /// The margin of a limit state with each variable at its median, unchecked.
    pub(crate) fn at_medians(&self) -> f64 {
        self.raw(&ScorePoints::origin(self.dimension()))[0]
    }

    /// The margins of a limit state, unchecked.
    pub(crate) fn raw(&self, points: &ScorePoints) -> Vec<f64> {
        let mut out = vec![0.0; points.count];
        self.evaluate(&mut self.columns(points), &[], &mut out);
        out
    }

    /// The margins of a limit state.
    pub(crate) fn at(&self, points: &ScorePoints) -> Result<Vec<f64>, Refusal> {
        let (mut columns, mut out) = (self.columns(points), vec![0.0; points.count]);
        self.evaluate(&mut columns, &[], &mut out);
        for (i, value) in out.iter_mut().enumerate().filter(|(_, value)| value.is_nan()) {
            self.excuse_undefined(points.get(i), &columns, i)?;
            *value = f64::NEG_INFINITY;
        }
        Ok(out)
    }

    /// Refuses a NaN, unless the search found it further out than a chance of about 1e-12. Those
    /// are counted, and taken as failures.
    pub(crate) fn excuse_undefined(
        &self,
        point: &[f64],
        columns: &InputColumns,
        i: usize,
    ) -> Result<(), Refusal> {
        let n = point.len() as f64;
        if point.iter().any(|z| z.abs() > 7.0) || dot(point, point) > n + 10.5 * n.sqrt() + 55.0 {
            self.remote_undefined.fetch_add(1, Ordering::Relaxed);
            return Ok(());
        }
        Err(Refusal(format!(
            "the margin is not a number (NaN) at {}; keep what is under a root, a logarithm or a \
             power in range with max(..., 0), or truncate the variable with `lower` or `upper`",
            self.describe(columns, i)
        )))
    }

    /// A warning about the NaNs that were excused since the last call.
    pub(crate) fn undefined_warning(&self) -> Option<String> {
        let count = self.remote_undefined.swap(0, Ordering::Relaxed);
        (count > 0).then(|| {
            format!(
                "The margin was not a number at {count} trial points more than 7 standard \
                 deviations out; they count as failures."
            )
        })
    }

    /// The inputs at point `i`, as last evaluated.
    pub(crate) fn describe(&self, columns: &InputColumns, i: usize) -> String {
        let value = |(place, name): (usize, &String)| {
            format!("{name} = {}", digits(columns.values[place * columns.count + i], 5))
        };
        let all: Vec<String> = self.program.inputs().iter().enumerate().map(value).collect();
        if all.is_empty() { "its fixed values".into() } else { all.join(", ") }
    }
}
