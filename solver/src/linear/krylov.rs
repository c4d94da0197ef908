//! A sweep of cells from one real factorisation.
//!
//! With 1 + sL = C Cᵀ, G = C⁻¹C⁻ᵀ and t = jω/s, the matrix 1 + jωL is C (t + (1 − t) G) Cᵀ. Projected on the block
//! Krylov basis of G and C⁻¹B, it diagonalises into a passive network of RL branches that holds across the band.

use super::dense::{Lu, cholesky, complex, eigen, mixed_product, product};
use super::road::Problem;
use super::thin::{solve_lower, solve_transposed};
use super::{State, Sweep, basis};
use faer::{Mat, MatRef, Scale};
use num_complex::Complex64;

/// Steps between two looks at the ends of the band, where the basis converges last.
const STEPS_BETWEEN_CHECKS: usize = 3;
/// Convergence is fast enough by then for the last change to be this many times what is left.
const CHANGE_OVER_ERROR: f64 = 4.0;

/// `None` if rounding has left L indefinite.
pub(super) fn sweep(problem: &Problem<'_>, mut matrix: Mat<f64>) -> Option<Sweep> {
    let (omegas, size) = (&problem.responses.omegas, matrix.nrows());
    let band = [omegas.iter().copied().fold(f64::MAX, f64::min), omegas.iter().copied().fold(0.0, f64::max)];
    // Below 1/τ of the slowest mode nothing changes, so the shift need not follow the band there.
    let direct_current = product(matrix.as_ref(), problem.incidence.as_ref());
    let slowest = (0..direct_current.ncols())
        .map(|t| direct_current.col(t).norm_l2() / problem.incidence.col(t).norm_l2())
        .fold(0.0, f64::max);
    let shift = (band[1] * band[0].max(1.0 / slowest).min(band[1])).sqrt();
    matrix *= Scale(shift);
    (0..size).for_each(|row| matrix[(row, row)] += 1.0);
    problem.options.report("factorising", 0, 1);
    if !cholesky(matrix.as_mut()) {
        return None;
    }

    let start = solve_lower(&matrix, problem.incidence.clone());
    let (mut vectors, mut unknowns, mut projected) =
        (Mat::zeros(size, 0), Mat::zeros(size, 0), Mat::zeros(0, 0));
    let mut fresh = basis::extend(&mut vectors, start.as_ref());
    let mut earlier: Option<[State; 2]> = None;
    for step in 1.. {
        let (known, count) = (vectors.ncols() - fresh, vectors.ncols());
        let half = solve_transposed(&matrix, vectors.subcols(known, fresh).to_owned());
        basis::append(&mut unknowns, half.as_ref());
        let image = solve_lower(&matrix, half);
        let columns = product(vectors.transpose(), image.as_ref());
        projected
            .resize_with(count, count, |row, column| columns[(row.min(column), row.max(column) - known)]);
        if step % STEPS_BETWEEN_CHECKS == 0 {
            let inputs = product(vectors.transpose(), start.as_ref());
            let ends = band.map(|omega| solve_at(projected.as_ref(), inputs.as_ref(), omega / shift));
            if earlier.is_some_and(|earlier| {
                earlier
                    .iter()
                    .zip(&ends)
                    .all(|(earlier, now)| change(earlier, now) < CHANGE_OVER_ERROR * problem.accuracy)
            }) {
                break;
            }
            earlier = Some(ends);
        }
        fresh = basis::extend(&mut vectors, image.as_ref());
        if fresh == 0 {
            break;
        }
    }

    let (values, rotation) = eigen(projected.as_ref())?;
    let inputs = product(rotation.transpose(), product(vectors.transpose(), start.as_ref()).as_ref());
    let state = |&omega: &f64| {
        let branch = |row: usize| Complex64::new(values[row], (1.0 - values[row]) * omega / shift);
        let coefficients =
            Mat::from_fn(inputs.nrows(), inputs.ncols(), |row, column| inputs[(row, column)] / branch(row));
        State::from_voltages(coefficients.as_ref(), mixed_product(inputs.transpose(), coefficients.as_ref()))
    };
    Some(Sweep {
        states: omegas.iter().map(state).collect(),
        basis: Some(product(unknowns.as_ref(), rotation.as_ref())),
        error: problem.accuracy,
    })
}

fn solve_at(projected: MatRef<'_, f64>, inputs: MatRef<'_, f64>, ratio: f64) -> State {
    let matrix = Mat::from_fn(projected.nrows(), projected.ncols(), |row, column| {
        Complex64::new(
            projected[(row, column)],
            (f64::from(row == column) - projected[(row, column)]) * ratio,
        )
    });
    let coefficients = Lu::new(matrix).solved(complex(inputs));
    State::from_voltages(coefficients.as_ref(), mixed_product(inputs.transpose(), coefficients.as_ref()))
}

/// The largest change of a terminal's R, or of its X, relative to itself.
fn change(earlier: &State, now: &State) -> f64 {
    let relative = |terminal: usize| {
        let (before, after) = (earlier.impedance[(terminal, terminal)], now.impedance[(terminal, terminal)]);
        ((after - before).norm() / after.re).max(((after.im - before.im) / after.im).abs())
    };
    (0..now.impedance.nrows()).map(relative).fold(0.0, f64::max)
}
