//! Error control: solves, estimates the error, and refines where it is, until the tolerance or a limit is reached.
//!
//! The estimate at each frequency is the sum of what the cells leave (`difference`), what the harmonics left out would
//! add (`look_ahead`), what the shells' thickness and the basis leave, and what `chords` do to arcs.

mod chords;
mod difference;
mod incident;
mod look_ahead;
mod plan;
mod tails;

pub(crate) use plan::Planner;
pub use plan::Resolution;

use crate::error::figure;
use crate::field::Field;
use crate::job::Job;
use crate::linear::{ACCURACY, Problem};
use crate::system::Responses;
use crate::{Density, Error, Options, Point, Solution, Timing, Warning, WarningKind};
use difference::Difference;
use look_ahead::LookAhead;
use plan::{Limit, Plan};
use rayon::prelude::*;
use std::sync::Arc;
use tails::Tails;

/// What the kernels' series, the earth's integrals and rounding leave, in any result.
const NOISE: f64 = 1e-7;
/// The share of the tolerance that the shells' thickness may use.
const LADDER_SHARE: f64 = 0.1;
/// The share that harmonics may use, where there are cells too.
const HARMONICS_SHARE: f64 = 0.25;
/// The share of the tolerance that the basis of a draft may leave.
const DRAFT_SHARE: f64 = 0.01;
/// With fewer cells, two meshes may agree by the luck of where their cuts fall. A further mesh costs next to nothing, so
/// it is solved unless the estimate is this many times under the tolerance.
const FEW_CELLS: usize = 150;
const FEW_CELLS_MARGIN: f64 = 20.0;

/// One solved mesh.
struct Attempt {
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
        let attempt = refiner.solve(first, None, ACCURACY)?;
        let errors = vec![resolution.error; attempt.points.len()];
        return refiner.finish(attempt, errors, Limit::Fixed);
    }
    let (mut attempt, difference, limit) = refiner.refine(first)?;
    if attempt.accuracy > ACCURACY && attempt.field.sweep.error > ACCURACY {
        attempt = refiner.solve(refiner.planner.again(&attempt.resolution)?, Some(&attempt), ACCURACY)?;
    }
    let error = |point: usize| {
        attempt.points[point].error_estimate
            + attempt.tails.errors[point]
            + difference.errors[point]
            + chords::error(refiner.planner.facet_error(), &attempt.points[point])
            + NOISE
    };
    let errors = (0..attempt.points.len()).map(error).collect();
    refiner.finish(attempt, errors, limit)
}

impl Attempt {
    /// The worst error that the shells' thickness leaves.
    fn ladder_error(&self) -> f64 {
        self.points.iter().map(|point| point.error_estimate - self.field.sweep.error).fold(0.0, f64::max)
    }
}

impl Refiner<'_> {
    /// The last mesh, what its cells leave, and why it is the last if the tolerance is not met.
    fn refine(&mut self, first: Plan) -> Result<(Attempt, Difference, Limit), Error> {
        let has_cells = first.system.cells() > 0;
        let has_harmonics = first.resolution.orders.iter().any(|&order| order > Some(0));
        // A mesh that is unlikely to be the last need only be solved well enough to judge it.
        let draft = (DRAFT_SHARE * self.planner.tolerance).max(ACCURACY);
        let is_likely_last = !(has_cells || has_harmonics) || self.options.density != Density::Adaptive;
        let mut attempt = self.solve(first, None, if is_likely_last { ACCURACY } else { draft })?;
        let mut coarser: Option<Attempt> = None;
        loop {
            let limit = match self.more_shells(&attempt) {
                Ok(plan) => {
                    let is_draft = has_cells && coarser.is_none();
                    attempt = self.solve(plan, Some(&attempt), if is_draft { draft } else { ACCURACY })?;
                    continue;
                }
                Err(limit) => limit,
            };
            if !has_cells {
                return Ok((attempt, Difference::none(self.job.frequencies.len()), limit));
            }
            let for_cells =
                (self.budget() - attempt.ladder_error() - attempt.tails.demand).max(0.5 * self.budget());
            let difference = coarser.as_ref().map(|coarser| Difference::between(coarser, &attempt));
            let excess = difference.as_ref().map(|difference| difference.demand / for_cells);
            let margin = if attempt.cells < FEW_CELLS { FEW_CELLS_MARGIN } else { 1.0 };
            let is_enough = excess.is_some_and(|excess| excess * margin <= 1.0);
            let denser =
                if is_enough { Err(limit) } else { self.planner.denser(&attempt.resolution, excess) };
            match (denser, difference) {
                (Ok(plan), _) => {
                    let finer = self.solve(plan, Some(&attempt), ACCURACY)?;
                    coarser = Some(std::mem::replace(&mut attempt, finer));
                }
                (Err(limit), Some(difference)) => return Ok((attempt, difference, limit)),
                (Err(limit), None) => {
                    let other =
                        self.solve(self.planner.companion(&attempt.resolution)?, Some(&attempt), draft)?;
                    let difference = Difference::between(&other, &attempt);
                    return Ok((attempt, difference, limit));
                }
            }
        }
    }

    /// The error that refinement can act on.
    fn budget(&self) -> f64 {
        self.planner.tolerance - self.planner.facet_error() - NOISE
    }

    /// The same cells with more shells or harmonics, or why there are to be no more.
    fn more_shells(&self, attempt: &Attempt) -> Result<Plan, Limit> {
        let (mut next, mut limit) = (attempt.resolution.clone(), Limit::Rounding);
        if attempt.ladder_error() > LADDER_SHARE * self.budget() {
            next.shells = (2 * next.shells).min(plan::MOST_SHELLS);
        }
        let for_harmonics =
            self.budget() * if attempt.cells > 0 { HARMONICS_SHARE } else { 1.0 - LADDER_SHARE };
        if attempt.tails.demand > for_harmonics {
            attempt.tails.raise(for_harmonics, &mut next.orders);
            limit = attempt.tails.stuck().map_or(limit, Limit::Harmonics);
        }
        if next == attempt.resolution { Err(limit) } else { self.planner.plan(next) }
    }

    /// The ladders of an `earlier` attempt are kept if they still serve.
    fn solve(&mut self, plan: Plan, earlier: Option<&Attempt>, accuracy: f64) -> Result<Attempt, Error> {
        let (job, Plan { resolution, system, road, coarseness, meshing, .. }) = (self.job, plan);
        let section = &job.case.section;
        let mut responses = match earlier.filter(|earlier| earlier.resolution.shells == resolution.shells) {
            Some(earlier) => earlier.field.responses.clone(),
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
        Ok(Attempt { resolution, field, points, timing, tails, cells, coarseness, accuracy })
    }

    fn finish(&self, attempt: Attempt, errors: Vec<f64>, limit: Limit) -> Result<Solution, Error> {
        let Attempt { mut resolution, field, mut points, timing, cells, .. } = attempt;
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
