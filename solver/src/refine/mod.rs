//! Error control: solves, estimates the error, and refines where it is, until the tolerance or a limit is reached.
//!
//! The estimate at each frequency is the sum of what the cells leave (`difference`), what the harmonics left out would
//! add (`harmonics`), what the shells' thickness and the basis leave, and what chords do to arcs.

mod difference;
mod harmonics;
mod plan;

pub(crate) use plan::Planner;
pub use plan::Resolution;

use crate::error::figure;
use crate::field::Field;
use crate::job::Job;
use crate::linear::{ACCURACY, Problem};
use crate::system::Responses;
use crate::{Density, Error, Options, Point, Solution, Timing, Warning, WarningKind};
use difference::Difference;
use harmonics::{LookAhead, Tails};
use plan::{Limit, Plan};
use rayon::prelude::*;
use std::sync::Arc;

/// What the kernels' series, the earth's integrals and rounding leave, in any result.
const NOISE: f64 = 1e-7;
/// The share of the tolerance that the shells' thickness may use.
const LADDER_SHARE: f64 = 0.1;
/// The share of the tolerance that the basis of a draft may leave.
const DRAFT_SHARE: f64 = 0.01;

/// One solved mesh.
struct Round {
    resolution: Resolution,
    field: Field,
    points: Vec<Point>,
    timing: Timing,
    tails: Tails,
    cells: usize,
    coarseness: f64,
    accuracy: f64,
}

struct Refiner<'a> {
    job: &'a Arc<Job>,
    planner: Planner<'a>,
    options: &'a Options,
    look_ahead: LookAhead,
}

pub(crate) fn solve(job: &Arc<Job>, options: &Options) -> Result<Solution, Error> {
    let planner = Planner::new(job, options);
    let first = planner.first()?;
    let look_ahead = LookAhead::new(job, first.resolution.shells, planner.tolerance);
    let mut refiner = Refiner { job, planner, options, look_ahead };
    if let Density::Frozen(resolution) = &options.density {
        let round = refiner.solve(first, None, ACCURACY)?;
        let errors = vec![resolution.error; round.points.len()];
        return refiner.finish(round, errors, Limit::Fixed);
    }
    let (mut round, difference, limit) = refiner.refine(first)?;
    if round.accuracy > ACCURACY && round.field.sweep.error > ACCURACY {
        round = refiner.solve(
            refiner.planner.again(&round.resolution)?,
            Some(&round.field.responses),
            ACCURACY,
        )?;
    }
    let error = |point: usize| {
        round.points[point].error_estimate
            + round.tails.errors[point]
            + difference.errors[point]
            + refiner.planner.facet_error()
            + NOISE
    };
    let errors = (0..round.points.len()).map(error).collect();
    refiner.finish(round, errors, limit)
}

impl Refiner<'_> {
    /// The last mesh, what its cells leave, and why it is the last if the tolerance is not met.
    fn refine(&mut self, first: Plan) -> Result<(Round, Difference, Limit), Error> {
        let has_cells = first.system.cells() > 0;
        let has_harmonics = first.resolution.orders.iter().any(|&order| order > Some(0));
        // A mesh that is unlikely to be the last need only be solved well enough to judge it.
        let draft = (DRAFT_SHARE * self.planner.tolerance).max(ACCURACY);
        let is_likely_last = !(has_cells || has_harmonics) || self.options.density != Density::Adaptive;
        let budget = self.planner.tolerance - self.planner.facet_error() - NOISE;
        let (mut round, mut coarser) =
            (self.solve(first, None, if is_likely_last { ACCURACY } else { draft })?, None);
        loop {
            let difference = match &coarser {
                Some(coarser) => Difference::between(coarser, &round),
                None => Difference::none(round.points.len()),
            };
            let ladder = round
                .points
                .iter()
                .map(|point| point.error_estimate - round.field.sweep.error)
                .fold(0.0, f64::max);
            let for_harmonics = budget * if has_cells { 0.25 } else { 1.0 - LADDER_SHARE };
            let for_cells = (budget - ladder - round.tails.demand).max(0.5 * budget);
            let mut next = round.resolution.clone();
            let mut limit = Limit::Rounding;
            if ladder > LADDER_SHARE * budget {
                next.shells = (2 * next.shells).min(plan::MOST_SHELLS);
            }
            if round.tails.demand > for_harmonics {
                limit = round
                    .tails
                    .raise(&round.field.system, for_harmonics, &mut next.orders)
                    .map_or(limit, Limit::Harmonics);
            }
            if next != round.resolution {
                match self.planner.plan(next) {
                    Ok(plan) => {
                        let accuracy = if has_cells && coarser.is_none() { draft } else { ACCURACY };
                        round = self.solve(plan, Some(&round.field.responses), accuracy)?;
                        continue;
                    }
                    Err(reached) => limit = reached,
                }
            }
            if !has_cells || (coarser.is_some() && difference.demand <= for_cells) {
                return Ok((round, difference, limit));
            }
            let excess = coarser.is_some().then_some(difference.demand / for_cells);
            match self.planner.denser(&round.resolution, excess) {
                Ok(plan) => {
                    let finer = self.solve(plan, Some(&round.field.responses), ACCURACY)?;
                    coarser = Some(std::mem::replace(&mut round, finer));
                }
                Err(limit) if coarser.is_some() => return Ok((round, difference, limit)),
                Err(limit) => {
                    let other = self.solve(
                        self.planner.companion(&round.resolution)?,
                        Some(&round.field.responses),
                        draft,
                    )?;
                    let difference = Difference::between(&other, &round);
                    return Ok((round, difference, limit));
                }
            }
        }
    }

    fn solve(&mut self, plan: Plan, earlier: Option<&Responses>, accuracy: f64) -> Result<Round, Error> {
        let (job, Plan { resolution, system, road, coarseness, meshing, .. }) = (self.job, plan);
        let section = &job.case.section;
        let mut responses = match earlier.filter(|earlier| earlier.count == resolution.shells) {
            Some(earlier) => earlier.clone(),
            None => Responses::new(section, job.omegas.clone(), job.top, resolution.shells),
        };
        responses
            .extend(resolution.orders.iter().enumerate().filter_map(|(part, order)| Some((part, (*order)?))));
        let (sweep, bound, mut timing) =
            road.solve(&Problem::new(job, &system, &responses, accuracy, self.options))?;
        timing.assembly += meshing;
        let cells = system.cells();
        let field = Field { job: Arc::clone(job), system, responses, sweep };
        let each = (0..job.frequencies.len())
            .into_par_iter()
            .with_min_len(1 + 2_000 / field.system.unknowns.max(40));
        let points: Vec<Point> = each.map(|point| field.point(point, None)).collect();
        let tails = match self.options.density {
            Density::Frozen(_) => Tails::none(points.len()),
            _ => self.look_ahead.tails(&field, bound.as_ref(), &points),
        };
        Ok(Round { resolution, field, points, timing, tails, cells, coarseness, accuracy })
    }

    fn finish(&self, round: Round, errors: Vec<f64>, limit: Limit) -> Result<Solution, Error> {
        let Round { mut resolution, field, mut points, timing, cells, .. } = round;
        for (point, error) in points.iter_mut().zip(errors) {
            point.error_estimate = error;
            point.check_finite()?;
        }
        let worst = points.iter().max_by(|a, b| a.error_estimate.total_cmp(&b.error_estimate));
        let (frequency, error) = worst.map_or((0.0, 0.0), |point| (point.frequency, point.error_estimate));
        resolution.error = error;
        let mut warnings = self.job.warnings.clone();
        let converged = error <= self.options.tolerance;
        if !converged {
            let (tolerance, reason) =
                (self.options.tolerance, limit.explain(&self.job.case.section, self.options));
            let message = format!(
                "the tolerance of {tolerance:e} was not reached: the error is about {error:.1e} at {} Hz, because {reason}",
                figure(frequency)
            );
            warnings.push(Warning::new(WarningKind::NotConverged, message));
        }
        Ok(Solution {
            ports: self.job.circuit.ports.clone(),
            points,
            converged,
            warnings,
            cells,
            shells: resolution.shell_count(&self.job.case.section),
            unknowns: field.system.unknowns,
            resolution,
            timing,
            field: Arc::new(field),
            max_memory: self.options.max_memory,
        })
    }
}

/// The indices of up to `count` values, spread evenly on a logarithmic scale from the least to the greatest.
pub(crate) fn spread(values: &[f64], count: usize) -> Vec<usize> {
    if values.len() <= count {
        return (0..values.len()).collect();
    }
    let logs: Vec<f64> = values.iter().map(|value| value.ln()).collect();
    let (least, most) =
        (logs.iter().copied().fold(f64::MAX, f64::min), logs.iter().copied().fold(f64::MIN, f64::max));
    let nearest = |step: usize| {
        let wanted = least + (most - least) * step as f64 / (count - 1) as f64;
        (0..logs.len()).min_by(|&a, &b| (logs[a] - wanted).abs().total_cmp(&(logs[b] - wanted).abs()))
    };
    let mut indices: Vec<usize> = (0..count).filter_map(nearest).collect();
    indices.dedup();
    indices
}
