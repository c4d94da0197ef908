//! A solution that is good enough to judge others by.

use crate::support::Result;
use crate::support::peer::Peer;
use num_complex::Complex64;
use serde_json::json;
use strandline_solver::nalgebra::DMatrix;
use strandline_solver::{Options, Point, Solution};
use strandline_validation::specimens::{Trial, loss_error, matrix_error, worst};

/// The fineness of a peer's two coarser meshes, as shares of that of the reference. The larger difference from them is
/// taken as its error: on thin plates the boundary equations converge unevenly, and two meshes have agreed while both
/// were off.
const COARSER_MESHES: [f64; 2] = [0.6, 0.8];
/// The coarser meshes are solved at frequencies that are higher by this share, so that they round differently. Near DC,
/// X is a small difference, and two meshes that lost it alike would agree.
const FREQUENCY_SHIFT: f64 = 1e-8;
/// A reference by Strandline with fewer unknowns than this is cheap, so it is solved again at a tenth of the tolerance.
const FEW_UNKNOWNS: usize = 600;
/// A reference matrix judges only tolerances of at least this many times its error.
const MARGIN: f64 = 5.0;

/// The ports' matrices of R and then X, in Ω/m, at each frequency in turn.
type Matrices = Vec<DMatrix<f64>>;

pub struct Reference {
    /// The peer that solved the case; absent if Strandline itself did.
    pub judge: Option<Peer>,
    matrices: Matrices,
    /// The relative error of each of the matrices.
    errors: Vec<f64>,
    /// Strandline's own solution, which also judges the conductors' losses.
    solution: Option<Solution>,
    unknowns: usize,
    seconds: f64,
}

impl Reference {
    /// Strandline's solution at a tight tolerance, within `memory` bytes. Round parts are solved by shells, and
    /// straight bars by outlines, even in a trial of cells.
    pub fn tighter(trial: &Trial, tolerance: f64, memory: u64) -> Result<Self> {
        let mut options = Options::new().with_tolerance(tolerance);
        options.max_memory = memory;
        let solve = |options: &Options| trial.model.solve(&trial.model.frequencies, options);
        let mut solution = solve(&options)?;
        if solution.unknowns < FEW_UNKNOWNS && solution.panels == 0 {
            solution = solve(&options.with_tolerance(tolerance / 10.0))?;
        }
        let errors = solution.points.iter().flat_map(|point| [point.error_estimate; 2]).collect();
        let seconds = (solution.timing.assembly + solution.timing.solution).as_secs_f64();
        Ok(Self {
            judge: None,
            matrices: matrices_of(&solution),
            errors,
            unknowns: solution.unknowns,
            solution: Some(solution),
            seconds,
        })
    }

    /// A peer's solution, with its error estimated from two coarser meshes.
    pub fn by_peer(peer: Peer, trial: &Trial, fineness: f64) -> Result<Self> {
        let solve = |fineness: f64, shift: f64| {
            let frequencies =
                Vec::from_iter(trial.model.frequencies.iter().map(|frequency| frequency * (1.0 + shift)));
            peer.solve(&trial.model.case, &frequencies, &json!({ "fineness": fineness }))
        };
        let fine = solve(fineness, 0.0)?;
        let matrices = split_parts(fine.impedances);
        let mut errors = vec![0.0; matrices.len()];
        for share in COARSER_MESHES {
            let coarse = split_parts(solve(share * fineness, FREQUENCY_SHIFT)?.impedances);
            for ((error, coarse), fine) in errors.iter_mut().zip(&coarse).zip(&matrices) {
                *error = worst([*error, matrix_error(coarse, fine)]);
            }
        }
        Ok(Self {
            judge: Some(peer),
            matrices,
            errors,
            solution: None,
            unknowns: fine.nodes,
            seconds: fine.cpu_seconds,
        })
    }

    /// The two columns of the study's table that describe the reference.
    pub fn columns(&self) -> String {
        let Self { judge, unknowns, seconds, .. } = self;
        format!("{}, {unknowns} unknowns, {seconds:.1} s | {:.0e}", judge_name(*judge), self.error())
    }

    /// The reference's error at the highest frequency: the worse of R and X.
    fn error(&self) -> f64 {
        worst(self.errors.iter().rev().take(2).copied())
    }

    /// The true error of a solution: its worst difference from the matrices that are good enough to judge this
    /// tolerance. It is absent unless those at the highest frequency are.
    pub fn error_of(&self, solution: &Solution, tolerance: f64) -> Option<f64> {
        let ours = matrices_of(solution);
        let usable = (0..ours.len()).filter(|&index| MARGIN * self.errors[index] <= tolerance);
        (MARGIN * self.error() <= tolerance)
            .then(|| worst(usable.map(|index| matrix_error(&ours[index], &self.matrices[index]))))
    }

    /// The worst error of a conductor's loss, on the scale of the tolerance. It is absent unless the reference is
    /// Strandline's own and has converged, since no estimate is given for the losses of one that has not.
    pub fn loss_error_of(&self, solution: &Solution) -> Option<f64> {
        self.solution
            .as_ref()
            .filter(|tighter| tighter.converged)
            .map(|tighter| loss_error(solution, tighter))
    }
}

pub fn judge_name(judge: Option<Peer>) -> &'static str {
    judge.map_or("Strandline", Peer::name)
}

fn matrices_of(solution: &Solution) -> Matrices {
    split_parts(solution.points.iter().map(Point::impedance))
}

/// Splits each impedance matrix into R and X.
fn split_parts(impedances: impl IntoIterator<Item = DMatrix<Complex64>>) -> Matrices {
    impedances.into_iter().flat_map(|matrix| [matrix.map(|z| z.re), matrix.map(|z| z.im)]).collect()
}
