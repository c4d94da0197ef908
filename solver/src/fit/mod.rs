//! Least squares of a case's parameters to a measured R(f).
//!
//! The residuals are relative, so that every decade of the band counts alike. The mesh stays fixed while the
//! parameters move, so that derivatives are smooth, and is chosen anew at the answer until the two agree.

mod descent;
mod parameter;
mod statistics;

pub use parameter::Parameter;
pub use statistics::{Estimate, Fit, FittedPoint};

use crate::{Case, Density, Error, Options, Point, Solution, solve};
use descent::Descent;
use nalgebra::DVector;
use strandline_mesh::Shape;

/// How often the mesh may be chosen.
const MAX_MESHES: usize = 4;
/// Up to this many round parts, a solution a hundred times finer than asked for costs next to nothing.
const FEW_PARTS: usize = 6;

/// One measured resistance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// In Hz.
    pub frequency: f64,
    /// In Ω/m. With several ports it is their power over the square of the first one's current: for a
    /// go-and-return pair, the resistance of the loop.
    pub resistance: f64,
    /// The standard uncertainty, in Ω/m. With none, all points are taken to have one relative uncertainty.
    pub uncertainty: Option<f64>,
}

impl Measurement {
    /// A resistance in Ω/m at a frequency in Hz.
    pub fn new(frequency: f64, resistance: f64) -> Self {
        Self { frequency, resistance, uncertainty: None }
    }

    /// Sets the standard uncertainty, in Ω/m.
    pub fn with_uncertainty(self, uncertainty: f64) -> Self {
        Self { uncertainty: Some(uncertainty), ..self }
    }

    fn scale(&self) -> f64 {
        self.uncertainty.unwrap_or(self.resistance)
    }
}

/// Finds the parameters whose case comes nearest to the measurements.
///
/// `case_of` is given a value for each parameter. It answers `None` where they make no case, as when two
/// parts would overlap, and the search keeps out of there.
pub fn fit(
    parameters: &[Parameter],
    measurements: &[Measurement],
    case_of: impl Fn(&[f64]) -> Option<Case>,
    options: &Options,
) -> Result<Fit, Error> {
    parameters.iter().try_for_each(Parameter::check)?;
    check_measurements(measurements, parameters.len())?;
    let mut frequencies: Vec<f64> = measurements.iter().map(|measured| measured.frequency).collect();
    frequencies.sort_by(f64::total_cmp);
    frequencies.dedup();
    let case_at = |position: &DVector<f64>| {
        let values: Vec<f64> =
            parameters.iter().zip(position).map(|(parameter, &at)| parameter.value(at)).collect();
        case_of(&values)
            .ok_or_else(|| Error::input("the starting values make no valid case", "start from others"))
    };
    let points = |solution: &Solution| -> Vec<(f64, f64)> {
        let point = |measured: &Measurement| {
            let point = &solution.points[frequencies.partition_point(|&other| other < measured.frequency)];
            (resistance(point, &solution.ports), point.error_estimate)
        };
        measurements.iter().map(point).collect()
    };
    let residuals = |solution: &Solution| {
        let pairs = points(solution).into_iter().zip(measurements);
        let scaled = pairs.map(|((model, _), measured)| (model - measured.resistance) / measured.scale());
        DVector::from_iterator(measurements.len(), scaled)
    };

    let mut position = DVector::zeros(parameters.len());
    let start = case_at(&position)?;
    let mut quiet = Options { progress: None, ..options.clone() };
    let parts = start.section.parts();
    let round = parts.iter().all(|part| matches!(part.shape, Shape::Round(_)));
    if round
        && parts.len() <= FEW_PARTS
        && start.section.bend_radius().is_none()
        && options.method != crate::Method::Cells
    {
        quiet.tolerance = (options.tolerance / 100.0).max(options.tolerance.min(1e-6));
    }
    let mut solution = solve(&start, &frequencies, &quiet)?;
    if !residuals(&solution).iter().all(|residual| residual.is_finite()) {
        return Err(Error::input("no port carries a current", "give a driven conductor a current"));
    }
    let bounds: Vec<[f64; 2]> = parameters.iter().map(Parameter::bounds).collect();
    let mut order: Vec<usize> = (0..measurements.len()).collect();
    order.sort_by(|&one, &other| measurements[one].frequency.total_cmp(&measurements[other].frequency));
    for mesh in 1.. {
        options.report("fitting", mesh - 1, MAX_MESHES);
        let frozen = quiet.clone().with_density(Density::Frozen(solution.resolution.clone()));
        let on_frozen_mesh = |position: &DVector<f64>| {
            Some(residuals(&solve(&case_at(position).ok()?, &frequencies, &frozen).ok()?))
        };
        let descent = Descent::new(&on_frozen_mesh, &bounds);
        let mut found = descent.from(position).ok_or_else(|| {
            Error::failure("the case could not be solved again on its mesh", "start from other values")
        })?;
        if mesh == 1 && statistics::is_systematic(order.iter().map(|&index| found.residuals[index])) {
            found = descent.or_better_from_afar(found);
        }
        position = found.position.clone();
        solution = solve(&case_at(&position)?, &frequencies, &quiet)?;
        let drift = residuals(&solution) - &found.residuals;
        let modelled: Vec<(f64, f64)> = (points(&solution).into_iter().zip(measurements).zip(&drift))
            .map(|(((model, error), measured), drift)| {
                (model, error + (drift * measured.scale() / model).abs())
            })
            .collect();
        if mesh == MAX_MESHES
            || modelled.iter().all(|&(_, error)| error <= quiet.tolerance)
            || drift.amax() == 0.0
        {
            let fit = Fit::new(parameters, measurements, &order, &found, &modelled);
            return Ok(fit.judged(solution.warnings, options.tolerance));
        }
    }
    unreachable!("the last mesh returns")
}

fn resistance(point: &Point, ports: &[usize]) -> f64 {
    let currents =
        DVector::from_iterator(ports.len(), ports.iter().map(|&port| point.conductors[port].current));
    match currents.iter().find(|current| current.norm() > 0.0) {
        _ if ports.len() == 1 => point.resistance[(0, 0)],
        Some(first) => currents.dotc(&(point.impedance() * &currents)).re / first.norm_sqr(),
        None => f64::NAN,
    }
}

fn check_measurements(measurements: &[Measurement], parameters: usize) -> Result<(), Error> {
    if parameters == 0 || measurements.len() <= parameters {
        return Err(Error::input(
            format!(
                "{} measurements cannot give {parameters} parameters and their errors",
                measurements.len()
            ),
            "free at least one parameter, and give more measurements than parameters",
        ));
    }
    let usable = |value: f64| (1e-30..1e30).contains(&value);
    let weighted = measurements[0].uncertainty.is_some();
    let faulty = |measured: &&Measurement| {
        !usable(measured.resistance)
            || !usable(measured.scale())
            || measured.uncertainty.is_some() != weighted
    };
    match measurements.iter().find(faulty) {
        Some(measured) => Err(Error::input(
            format!("the measurement at {} Hz is not usable", measured.frequency),
            "give a resistance over 0, and an uncertainty over 0 for all points or for none",
        )),
        None => Ok(()),
    }
}
