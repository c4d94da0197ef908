//! The cases that the suite, the tests and the benchmarks share. Each is a case file, kept or generated.
//! This is no interface for other programs.

mod equipment;
mod named;
mod pieces;
mod random;

pub use named::*;
pub use random::{Family, Trial};

use strandline_solver::nalgebra::DMatrix;
use strandline_solver::{Point, Solution};

/// A band of `points` values at equal ratios, with both ends included.
pub fn band(from: f64, to: f64, points: usize) -> Vec<f64> {
    (0..points).map(|point| from * (to / from).powf(point as f64 / (points - 1) as f64)).collect()
}

/// The worst difference between two matrices: each entry over the geometric mean of its two diagonal entries.
pub fn matrix_error(ours: &DMatrix<f64>, reference: &DMatrix<f64>) -> f64 {
    let relative = |row, column, difference: f64| {
        difference.abs() / (reference[(row, row)] * reference[(column, column)]).abs().sqrt()
    };
    worst((ours - reference).map_with_location(relative).iter().copied())
}

/// The worse [`matrix_error`] of R and L.
pub fn port_error(ours: &Point, reference: &Point) -> f64 {
    let inductances = ours.inductance.as_ref().zip(reference.inductance.as_ref());
    let pairs = inductances.into_iter().chain([(&ours.resistance, &reference.resistance)]);
    worst(pairs.map(|(ours, reference)| matrix_error(ours, reference)))
}

/// The worst [`port_error`] of a sweep.
pub fn sweep_error(ours: &Solution, reference: &Solution) -> f64 {
    worst(ours.points.iter().zip(&reference.points).map(|(ours, reference)| port_error(ours, reference)))
}

/// The worst error of a conductor's loss in a sweep, on the scale of the tolerance. The manual allows a loss twice the
/// tolerance, and a thousandth of the tolerance of the total loss besides.
pub fn loss_error(ours: &Solution, reference: &Solution) -> f64 {
    worst(ours.points.iter().zip(&reference.points).flat_map(|(ours, reference)| {
        let total: f64 = reference.conductors.iter().map(|conductor| conductor.loss).sum();
        let pairs = ours.conductors.iter().zip(&reference.conductors);
        pairs.map(move |(ours, exact)| (ours.loss - exact.loss).abs() / (2.0 * exact.loss + 1e-3 * total))
    }))
}

/// The largest of some errors. One that is not a number counts as infinite, so that it cannot pass.
pub fn worst(errors: impl IntoIterator<Item = f64>) -> f64 {
    errors.into_iter().map(|error| if error.is_nan() { f64::INFINITY } else { error }).fold(0.0, f64::max)
}
