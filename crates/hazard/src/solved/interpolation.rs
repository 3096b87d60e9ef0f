//! A solver's result for any epistemic draw, from a few solutions of each fire.
//!
//! Each input is varied alone over five values, through which parabolas are laid. Each pair is
//! also varied together to four corners, for the way in which one changes the other's effect.
//! An input that is always positive is taken in its logarithm, in which demands are straighter.
//! This is the cut high-dimensional model representation, to second order.

use charfront_stats::Input;

/// The normal scores of each input's values. The corners take the inner two.
pub(super) const SCORES: [f64; 5] = [-3.0, -1.5, 0.0, 1.5, 3.0];
const INNER_SCORE: f64 = 1.5;

/// One input's distinct values in rising order, each with the node at which it is solved.
#[derive(Debug, Clone)]
struct InputNodes(Vec<(f64, usize)>);

/// Two inputs off their medians together.
#[derive(Debug, Clone)]
struct Corner {
    node: usize,
    /// Each input, with the node at which it alone has that value.
    sides: [(usize, usize); 2],
}

#[derive(Debug, Clone)]
pub(super) struct Interpolation {
    /// The values of all inputs at which a fire is solved. The first has the medians.
    pub(super) nodes: Vec<Vec<f64>>,
    axes: Vec<InputNodes>,
    /// For each input, whether it is taken in its logarithm.
    is_logarithmic: Vec<bool>,
    corners: Vec<Corner>,
}

impl Interpolation {
    pub(super) fn new(inputs: &[&Input]) -> Self {
        let medians: Vec<f64> = inputs.iter().map(|input| input.median()).collect();
        let mut nodes = vec![medians.clone()];
        let mut axes = Vec::new();
        let mut inner: Vec<(usize, usize)> = Vec::new();
        for (place, input) in inputs.iter().enumerate() {
            let mut axis: Vec<(f64, usize)> = Vec::new();
            for score in SCORES {
                let value = input.at_score(score);
                if axis.last().is_none_or(|&(last, _)| value > last) {
                    if value == medians[place] {
                        axis.push((value, 0));
                    } else {
                        axis.push((value, nodes.len()));
                        let mut node = medians.clone();
                        node[place] = value;
                        nodes.push(node);
                    }
                }
                if score.abs() == INNER_SCORE && value != medians[place] {
                    inner.push((place, axis[axis.len() - 1].1));
                }
            }
            axes.push(InputNodes(axis));
        }
        let mut corners = Vec::new();
        for &(first, first_node) in &inner {
            for &(second, second_node) in inner.iter().filter(|(second, _)| *second > first) {
                let mut node = nodes[first_node].clone();
                node[second] = nodes[second_node][second];
                let sides = [(first, first_node), (second, second_node)];
                corners.push(Corner { node: nodes.len(), sides });
                nodes.push(node);
            }
        }
        let is_logarithmic = inputs.iter().map(|input| input.at_score(-8.0) > 0.0).collect();
        Self { nodes, axes, is_logarithmic, corners }
    }

    /// The nodes at which an input alone is at its lowest and at its highest.
    pub(super) fn ends(&self, place: usize) -> (usize, usize) {
        let InputNodes(points) = &self.axes[place];
        (points[0].1, points[points.len() - 1].1)
    }

    /// How far one value of an input lies beyond another.
    fn beyond(&self, place: usize, value: f64, other: f64) -> f64 {
        if self.is_logarithmic[place] {
            (value.max(f64::MIN_POSITIVE) / other).ln()
        } else {
            value - other
        }
    }

    /// The weight of each node's result in the result at `values`.
    pub(super) fn weights(&self, values: &[f64]) -> Vec<f64> {
        let mut weights = vec![0.0; self.nodes.len()];
        weights[0] = 1.0 - self.axes.len() as f64;
        for (place, (InputNodes(points), &value)) in self.axes.iter().zip(values).enumerate() {
            let beyond = |value: f64, other: f64| self.beyond(place, value, other);
            let distance = |i: &usize| beyond(value, points[*i].0).abs();
            let nearest = (0..points.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
            let count = points.len().min(3);
            let start = nearest.unwrap_or(0).saturating_sub(1).min(points.len() - count);
            let three = &points[start..start + count];
            // Lagrange's form of the parabola.
            for &(at_node, node) in three {
                let others = three.iter().filter(|(other, _)| *other != at_node);
                let factors =
                    others.map(|&(other, _)| beyond(value, other) / beyond(at_node, other));
                weights[node] += factors.product::<f64>();
            }
        }
        for corner in &self.corners {
            let towards = |&(place, node): &(usize, usize)| {
                let median = self.nodes[0][place];
                let whole_way = self.beyond(place, self.nodes[node][place], median);
                (self.beyond(place, values[place], median) / whole_way).max(0.0)
            };
            let share: f64 = corner.sides.iter().map(towards).product();
            weights[corner.node] += share;
            weights[0] += share;
            for (_, node) in corner.sides {
                weights[node] -= share;
            }
        }
        weights
    }
}

#[cfg(test)]
mod tests {
    use charfront_stats::{Shape, Spread};

    use super::*;

    #[test]
    fn it_is_exact_for_a_quadratic() {
        let normal = Input::epistemic(Shape::normal(3.0, Spread::Sd(0.5)).unwrap());
        let uniform = Input::epistemic(Shape::uniform(-1.0, 2.0).unwrap());
        let interpolation = Interpolation::new(&[&normal, &uniform, &normal]);
        let function = |x: &[f64]| 1.0 + x[0] * x[0] - 2.0 * x[0] * x[1] + x[1] * x[2] + x[2];
        for values in [[2.1, 1.9, 3.0], [4.9, -0.7, 2.2], [3.0, 0.5, 3.0]] {
            let terms = interpolation.nodes.iter().zip(interpolation.weights(&values));
            let found: f64 = terms.map(|(node, weight)| weight * function(node)).sum();
            assert!((found - function(&values)).abs() < 1e-9);
        }
    }
}
