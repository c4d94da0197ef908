//! Error control: solves a mesh, estimates its error, and refines it where the error is, until the tolerance or a
//! limit is reached.
//!
//! The estimate at each frequency is the sum of these errors:
//!
//! | Source of error | Estimated in |
//! |---|---|
//! | The size of the cells | `difference` |
//! | The chords that stand for arcs in a mesh of cells | `chords` |
//! | The length of the panels of outlines | `panels` |
//! | The multipoles that round parts lack | `truncation` |
//! | The thickness of the shells | `system::ladder` |
//! | The basis or the interpolation that solves the sweep | `sweep` |

mod attempt;
mod chords;
mod difference;
mod excitations;
mod incident;
mod kinds;
mod multipoles;
mod panels;
mod plan;
mod stop;
mod truncation;

pub(crate) use plan::Planner;

use crate::magnetic::job::Job;
use crate::magnetic::steel::saturation_warning;
use crate::magnetic::system::System;
use crate::{Case, Density, Error, Options, Point, Repairs, Solution, Warning, WarningKind, assumptions};
use attempt::{Attempt, Refiner};
use difference::CellErrors;
use plan::PlannedMesh;
use std::sync::Arc;
use stop::Stop;
use strandline_mesh::number::brief;

// The three shares below divide the error budget among the sources of error, by how cheaply each is reduced. They are
// judgements, and affect the speed but not the estimate.
/// The share of the budget that the thickness of the shells may use.
const LADDER_SHARE: f64 = 0.1;
/// The share of the budget that the missing multipoles may use, where there are cells or outlines too.
const MULTIPOLE_SHARE: f64 = 0.25;
/// The share of the budget that cells may always use, however much the other sources have taken.
const LEAST_CELL_SHARE: f64 = 0.5;
/// The multipoles of a long sweep are first chosen on this many of its frequencies. The whole sweep then checks them.
const DRAFT_POINTS: usize = 3;
/// With fewer cells than this, two meshes may agree only because of where their cuts happen to fall. The figure was
/// set by a heptagon whose error was 2.8 times its estimate.
const FEW_CELLS: usize = 150;
/// With few cells a further mesh costs next to nothing, so it is solved unless the estimate is this many times
/// smaller than it need be.
const FEW_CELLS_MARGIN: f64 = 20.0;

/// Solves a case at the given frequencies, in Hz; 0 is DC.
pub fn solve(case: &Case, frequencies: &[f64], options: &Options) -> Result<Solution, Error> {
    let job = &Arc::new(Job::new(case, frequencies, options)?);
    let planner = &Planner::new(job, options)?;
    let mut mesh = planner.first()?;
    if let Density::Frozen(resolution) = &options.density {
        let mut refiner = Refiner::new(job, planner, &mesh, Vec::new());
        let attempt = refiner.solve(mesh, None)?;
        return refiner.finish(attempt, vec![resolution.error; frequencies.len()], Stop::Fixed);
    }
    let mut draft_states = Vec::new();
    for points in drafts(job, &mesh.system) {
        let draft = &Arc::new(job.at_points(&points));
        let mut refiner = Refiner::new(draft, planner, &mesh, draft_states);
        let attempt = refiner.solve(mesh, None)?;
        let (attempt, _) = refiner.refine_surfaces(attempt)?;
        mesh = planner.plan_or_refuse(attempt.resolution.clone())?;
        draft_states = attempt.into_exact_states();
    }
    let mut refiner = Refiner::new(job, planner, &mesh, draft_states);
    let (attempt, cell_errors, stop) = refiner.refine(mesh)?;
    let total_error = |(index, point): (usize, &Point)| {
        point.error_estimate
            + attempt.port_errors[index]
            + cell_errors[index]
            + chords::error(planner.mesher.facet_error(), point)
            + point.asymmetry
            + planner.error_floor()
    };
    let errors = attempt.points.iter().enumerate().map(total_error).collect();
    refiner.finish(attempt, errors, stop)
}

/// Returns the points of each draft, in order. A draft finds the multipoles and panels that the job needs on a few of
/// its frequencies, since that takes several solutions and the whole sweep would be slow.
fn drafts(job: &Job, system: &System) -> Vec<Vec<usize>> {
    if job.frequencies.len() == 1 || !system.is_truncated() {
        return Vec::new();
    }
    let top = Vec::from_iter(job.log_spaced_points(2).pop());
    match (job.frequencies.len() > 2 * DRAFT_POINTS, system.outlines().next()) {
        (false, _) => vec![top],
        (true, None) => vec![job.log_spaced_points(DRAFT_POINTS)],
        // The whole sweep reuses the solutions at these samples.
        (true, Some(_)) => vec![top, job.samples()],
    }
}

impl Refiner<'_> {
    /// Refines a mesh as far as is needed or possible. Returns the last attempt, the error that its cells leave in
    /// the ports at each frequency, and the reason to give if it misses the tolerance.
    fn refine(&mut self, first: PlannedMesh) -> Result<(Attempt, Vec<f64>, Stop), Error> {
        let (planner, budget) = (self.planner, self.planner.budget());
        let mut attempt = self.solve(first, None)?;
        let mut coarser: Option<Attempt> = None;
        loop {
            let stop;
            (attempt, stop) = self.refine_surfaces(attempt)?;
            let cells = attempt.field.system.cells();
            if cells == 0 {
                return Ok((attempt, vec![0.0; self.job.frequencies.len()], stop));
            }
            let cell_budget =
                (budget - attempt.ladder_error() - attempt.truncation_error).max(LEAST_CELL_SHARE * budget);
            let cell_errors = coarser.as_ref().map(|coarser| CellErrors::new(&attempt, coarser));
            let excess = cell_errors.as_ref().map(|errors| errors.worst / cell_budget);
            let margin = if cells < FEW_CELLS { FEW_CELLS_MARGIN } else { 1.0 };
            let is_enough = excess.is_some_and(|excess| excess * margin <= 1.0);
            let denser = if is_enough { Err(stop) } else { planner.denser(&attempt.resolution, excess) };
            match (denser, cell_errors) {
                (Ok(mesh), _) => {
                    let finer = self.solve(mesh, Some(&attempt))?;
                    coarser = Some(std::mem::replace(&mut attempt, finer));
                }
                (Err(stop), Some(cell_errors)) => return Ok((attempt, cell_errors.port_errors, stop)),
                (Err(stop), None) => {
                    let comparison = self.solve(planner.comparison(&attempt.resolution)?, Some(&attempt))?;
                    let cell_errors = CellErrors::new(&attempt, &comparison);
                    return Ok((attempt, cell_errors.port_errors, stop));
                }
            }
        }
    }

    /// Adds shells, multipoles and panels until there are enough or there can be no more, and leaves the cells as
    /// they are. Returns the last attempt, and the reason to give if it misses the tolerance.
    fn refine_surfaces(&mut self, mut attempt: Attempt) -> Result<(Attempt, Stop), Error> {
        loop {
            match self.finer_surfaces(&attempt) {
                Ok(mesh) => attempt = self.solve(mesh, Some(&attempt))?,
                Err(stop) => return Ok((attempt, stop)),
            }
        }
    }

    /// Plans the same cells with more shells, multipoles or panels, or says why there are to be no more.
    fn finer_surfaces(&self, attempt: &Attempt) -> Result<PlannedMesh, Stop> {
        let (mut next, mut stop) = (attempt.resolution.clone(), Stop::Rounding);
        if attempt.ladder_error() > LADDER_SHARE * self.planner.budget() {
            next.shells = (2 * next.shells).min(plan::MOST_SHELLS);
        }
        let has_cells = attempt.field.system.cells() > 0;
        let budget = self.planner.budget() * if has_cells { MULTIPOLE_SHARE } else { 1.0 - LADDER_SHARE };
        if attempt.truncation_error > budget {
            // Multipoles cost less than panels, so where there are both they get the smaller share.
            let share = if next.round_meshes.is_empty() { 0.0 } else { MULTIPOLE_SHARE };
            let share = if next.outlines.is_empty() { 1.0 } else { share };
            let (multipole_budget, panel_budget) = (share * budget, (1.0 - share) * budget);
            if attempt.multipoles.totals.iter().any(|&error| error > multipole_budget) {
                attempt.multipoles.add_worst(multipole_budget, &mut next.round_meshes);
                stop = attempt.multipoles.part_beyond_limit().map_or(stop, Stop::Multipoles);
            }
            if attempt.panels.totals.iter().any(|&error| error > panel_budget) {
                attempt.panels.divide_worst(panel_budget, &mut next.outlines);
            }
        }
        if next == attempt.resolution { Err(stop) } else { self.planner.plan(next) }
    }

    /// Makes the solution from the last attempt and the total error at each of its points. If that misses the
    /// tolerance, a warning gives `stop` as the reason.
    fn finish(&self, attempt: Attempt, errors: Vec<f64>, stop: Stop) -> Result<Solution, Error> {
        let Attempt { mut resolution, field, mut points, timing, .. } = attempt;
        let (job, options) = (self.job, self.planner.options);
        for (point, error) in points.iter_mut().zip(errors) {
            point.error_estimate = error;
            point.check_finite()?;
        }
        let worst = points.iter().max_by(|a, b| a.error_estimate.total_cmp(&b.error_estimate));
        let (frequency, error) = worst.map_or((0.0, 0.0), |point| (point.frequency, point.error_estimate));
        resolution.error = error;
        let mut warnings = job.warnings.clone();
        warnings.extend(saturation_warning(&job.case, &points));
        let converged = error <= options.tolerance;
        if !converged {
            let (cause, fix) = stop.cause_and_fix(&job.case.section, options);
            let (tolerance, frequency) = (options.tolerance, brief(frequency));
            let message = format!(
                "the tolerance of {tolerance:e} was not reached: the error is about {error:.1e} at {frequency} Hz, because {cause}; {fix}"
            );
            let warning = Warning::new(WarningKind::NotConverged, message);
            warnings.push(Warning { limit: Some(stop.limit()), ..warning });
        }
        Ok(Solution {
            assumptions: assumptions::of_solution(
                &job.case,
                &points,
                assumptions::Band::of_sweep(&points),
                &resolution.in_cells,
            ),
            repairs: Repairs {
                impedance_asymmetry: points.iter().map(|point| point.asymmetry).fold(0.0, f64::max),
                inductance_asymmetry: field.bound_currents.as_ref().map_or(0.0, |bound| bound.asymmetry),
                negative_resistance: job.negative_resistance,
            },
            ports: job.circuit.ports.clone(),
            points,
            converged,
            warnings,
            cells: field.system.cells(),
            panels: resolution.panel_count(),
            shells: resolution.shell_count(&job.case.section),
            unknowns: field.system.unknowns,
            resolution,
            timing,
            field: Arc::new(field),
            max_memory: options.max_memory,
        })
    }
}
