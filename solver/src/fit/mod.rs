//! Least squares of a case's parameters to a measured R(f), and X(f) if there is one.
//!
//! The residuals are relative, so that every decade of the band counts alike. The mesh stays fixed while the
//! parameters move, so that derivatives are smooth, and is chosen anew at the answer until the two agree.

mod data;
mod parameter;
mod statistics;

pub use data::Measurement;
pub use parameter::Parameter;
pub use statistics::{Estimate, Fit, FittedPoint};

use crate::algebra::least_squares::Descent;
use crate::{Case, Connection, Density, Error, ErrorKind, Method, Options, Warning, WarningKind, solve};
use data::FitData;
use nalgebra::DVector;
use num_complex::Complex64;
use std::cell::Cell;
use strandline_mesh::Shape;

/// The most meshes that are chosen for one fit.
const MAX_MESHES: usize = 4;
/// A model is far from the data while it misses them by this share, as an RMS value. It is a judgement.
const FAR_RESIDUAL: f64 = 0.25;
/// The ports' currents form a loop if their sum is under this share of the sum of their sizes.
const BALANCED: f64 = 1e-3;
/// Up to this many round parts, a finer solution than was asked for costs next to nothing.
const FEW_PARTS: usize = 6;
/// A case of few round parts is solved this many times finer than was asked for. It is a judgement.
const TIGHTENING: f64 = 100.0;
/// The fit does not tighten a tolerance beyond this value.
const TIGHTEST_TOLERANCE: f64 = 1e-6;
/// Up to this many unknowns, and with no cells, a search that ends badly is cheap to try from other starts.
const FEW_UNKNOWNS: usize = 1_000;

/// Finds the parameters whose case comes nearest to the measurements.
///
/// `case_of` is given a value for each parameter. It answers `None` where they make no case, as when two
/// parts would overlap, and the search keeps out of there, as it does where the solver finds the case invalid. Any
/// other error of the solver ends the fit.
pub fn fit(
    parameters: &[Parameter],
    measurements: &[Measurement],
    case_of: impl Fn(&[f64]) -> Option<Case>,
    options: &Options,
) -> Result<Fit, Error> {
    parameters.iter().try_for_each(Parameter::check)?;
    let case_at = |position: &DVector<f64>| {
        let values: Vec<f64> =
            parameters.iter().zip(position).map(|(parameter, &at)| parameter.value(at)).collect();
        case_of(&values)
            .ok_or_else(|| Error::input("the starting values make no valid case", "start from others"))
    };
    let bounds: Vec<[f64; 2]> = parameters.iter().map(Parameter::bounds).collect();
    let mut position = DVector::zeros(parameters.len());
    let start = case_at(&position)?;
    let is_loop = is_loop(&start);
    let data = FitData::new(measurements, parameters.len(), is_loop)?;
    let inner = inner_options(&start, options);
    let mut solution = solve(&start, &data.frequencies, &inner)?;
    let (mut meshes, solves) = (0, Cell::new(0));
    loop {
        let frozen = inner.clone().with_density(Density::Frozen(solution.resolution.clone()));
        let residuals = |position: &DVector<f64>| {
            solves.set(solves.get() + 1);
            options.report("fitting", solves.get(), solves.get().next_multiple_of(100))?;
            match case_at(position).and_then(|case| solve(&case, &data.frequencies, &frozen)) {
                Ok(solution) => Ok(Some(data.residuals(&solution))),
                Err(error) if error.kind == ErrorKind::Invalid => Ok(None),
                Err(error) => Err(error),
            }
        };
        let descent = Descent::new(&residuals, &bounds).giving_up_above(FAR_RESIDUAL * data.norm_of_sizes());
        let stuck =
            || Error::input("the case gives no resistance to fit", "give a driven conductor a current");
        let mut minimum = descent.from(position)?.ok_or_else(stuck)?;
        if meshes == 0 && solution.cells == 0 && solution.unknowns <= FEW_UNKNOWNS {
            minimum = descent
                .or_better_from_other_starts(minimum, |minimum| !data.shows_trend(&minimum.residuals, 0.0))?;
        }
        meshes += 1;
        position = minimum.position.clone();
        solution = solve(&case_at(&position)?, &data.frequencies, &inner)?;
        let predictions = data.predictions(&solution, &minimum.residuals);
        let agrees = !solution.converged || predictions.iter().all(|model| model.error <= inner.tolerance);
        if agrees || meshes == MAX_MESHES || descent.is_far(&minimum) {
            if descent.is_far(&minimum) && !minimum.settled {
                let message = "the model stays far from the data, so the search was given up: check the units, the length and the case";
                solution.warnings.push(Warning::new(WarningKind::Suspicious, message));
            }
            if !is_loop && measurements.iter().any(|measured| measured.reactance.is_some()) {
                let message = "only the resistance was fitted: the inductance is that of a loop, and the case has no return";
                solution.warnings.push(Warning::new(WarningKind::ModelLimit, message));
            }
            return Ok(
                Fit::new(parameters, &data, &minimum, &predictions).judged(solution, options.tolerance)
            );
        }
    }
}

/// Whether the current's way back is part of the case, so that its inductance can be measured.
fn is_loop(case: &Case) -> bool {
    let currents = case.connections.iter().filter_map(|connection| match connection {
        Connection::Current(current) => Some(current),
        _ => None,
    });
    let sizes: f64 = currents.clone().map(|current| current.norm()).sum();
    currents.sum::<Complex64>().norm() < BALANCED * sizes
        || case.has_return()
        || case.section.bend_radius().is_some()
}

/// The options of each solution within the fit. They report no progress, and are tighter where that is cheap.
fn inner_options(case: &Case, options: &Options) -> Options {
    let parts = case.section.parts();
    let round = parts.iter().all(|part| matches!(part.shape, Shape::Round(_)));
    let shells = round && case.section.bend_radius().is_none() && options.method != Method::Cells;
    let tolerance = match shells && parts.len() <= FEW_PARTS {
        true => (options.tolerance / TIGHTENING).max(options.tolerance.min(TIGHTEST_TOLERANCE)),
        false => options.tolerance,
    };
    Options { progress: None, tolerance, ..options.clone() }
}
