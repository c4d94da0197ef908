//! The plain road: a dense complex LU at every frequency.

use super::dense::{Lu, complex, product};
use super::road::Problem;
use super::{State, Sweep};
use faer::{MatRef, Par};
use rayon::prelude::*;

/// Up to this size, whole frequencies are shared among the threads; past it, each factorisation is.
pub(super) const SMALL: usize = 700;

pub(super) fn sweep(problem: &Problem<'_>, inductance: MatRef<'_, f64>) -> Sweep {
    let (omegas, incidence) = (&problem.responses.omegas, complex(problem.incidence.as_ref()));
    let all: Vec<usize> = (0..inductance.nrows()).collect();
    let is_small = inductance.nrows() <= SMALL;
    let solve = |frequency: usize| {
        let matrix = problem.responses.internal(problem.system, frequency).impedance(
            inductance,
            &all,
            omegas[frequency],
        );
        let unknowns =
            if is_small { Lu::on(matrix, Par::Seq) } else { Lu::new(matrix) }.solved(incidence.clone());
        State::from_voltages(unknowns.as_ref(), product(incidence.transpose(), unknowns.as_ref()))
    };
    let states = if is_small {
        (0..omegas.len())
            .into_par_iter()
            .with_min_len(1 + 20_000 / inductance.nrows().pow(2).max(400))
            .map(solve)
            .collect()
    } else {
        (0..omegas.len())
            .inspect(|&done| problem.options.report("factorising", done, omegas.len()))
            .map(solve)
            .collect()
    };
    Sweep { states, basis: None, error: 0.0 }
}
