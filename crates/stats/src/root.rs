//! Roots of, and interpolation in, functions of one variable.

/// Where `rising` passes through zero between `low` and `high`, by bisection to full precision.
///
/// Gives the nearer end if it keeps one sign throughout.
pub fn bisect(mut low: f64, mut high: f64, rising: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..80 {
        let middle = 0.5 * (low + high);
        if middle == low || middle == high {
            break;
        }
        if rising(middle) < 0.0 { low = middle } else { high = middle }
    }
    0.5 * (low + high)
}

/// Linear interpolation in a table with rising `xs`; the end values hold outside it.
pub fn interpolate<Y: Copy + Into<f64>>(xs: &[f64], ys: &[Y], x: f64) -> f64 {
    match xs.partition_point(|&node| node <= x) {
        0 => ys[0].into(),
        i if i == xs.len() => ys[i - 1].into(),
        i => {
            let (before, after) = (ys[i - 1].into(), ys[i].into());
            before + (after - before) * (x - xs[i - 1]) / (xs[i] - xs[i - 1])
        }
    }
}

/// Where `ys`, which run straight between the rising `xs`, first reach `level`.
pub fn reaching(xs: &[f64], ys: &[f32], level: f64) -> Option<f64> {
    let row = ys.iter().position(|&y| f64::from(y) >= level)?;
    let Some(before) = row.checked_sub(1) else { return Some(xs[0]) };
    let (from, to) = (f64::from(ys[before]), f64::from(ys[row]));
    Some(xs[before] + (level - from) / (to - from) * (xs[row] - xs[before]))
}
