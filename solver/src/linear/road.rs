//! Chooses how a system is solved, knows what memory that takes, and does it.

use super::{Sweep, direct, gmres, krylov, projection};
use crate::inductance::{self, BoundCurrents, Compressed, Inductance};
use crate::job::Job;
use crate::system::{EqualCurrents, Responses, System};
use crate::{Error, Options, Solver, Timing};
use faer::Mat;
use std::time::Instant;

/// The most unknowns for which a dense L is the faster: with only cells, and with shells.
const DENSE_CELLS: usize = 11_000;
const DENSE_SHELLS: usize = 3_500;
/// Factorising at every frequency is the faster while unknowns³ × frequencies is below this.
const DIRECT_WORK: usize = 30_000_000;

/// A system with all that its solution needs.
pub(crate) struct Problem<'a> {
    pub job: &'a Job,
    pub system: &'a System,
    pub responses: &'a Responses,
    pub lay: EqualCurrents,
    /// Π B.
    pub incidence: Mat<f64>,
    /// The relative error that a basis may leave.
    pub accuracy: f64,
    pub options: &'a Options,
}

impl<'a> Problem<'a> {
    pub fn new(
        job: &'a Job,
        system: &'a System,
        responses: &'a Responses,
        accuracy: f64,
        options: &'a Options,
    ) -> Self {
        let lay = EqualCurrents::new(&job.case.section, system);
        let mut incidence = system.incidence(&job.circuit.terminal_of, job.circuit.terminals.len());
        lay.project(incidence.as_mut());
        Self { job, system, responses, lay, incidence, accuracy, options }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Road {
    Direct,
    Krylov,
    DenseProjection,
    CompressedProjection,
}

impl Road {
    /// The fastest road that fits the memory, or else the leanest, and the bytes that it takes.
    pub fn choose(
        system: &System,
        is_bent: bool,
        [terminals, frequencies]: [usize; 2],
        options: &Options,
    ) -> (Self, u64) {
        let size = system.unknowns;
        let only_cells = system.cells() == system.elements.len();
        let is_tiny = size.saturating_pow(3).saturating_mul(frequencies) <= DIRECT_WORK
            || size <= 60.max(8 * terminals);
        let dense = match () {
            _ if options.solver == Solver::Lu || is_tiny => Self::Direct,
            _ if only_cells => Self::Krylov,
            _ => Self::DenseProjection,
        };
        let priced = |road: Self| (road, road.memory(system, terminals as u64, frequencies as u64));
        let is_fast = size <= if only_cells { DENSE_CELLS } else { DENSE_SHELLS };
        let must_be_dense = dense == Self::Direct || is_bent || !system.panels.is_empty();
        if must_be_dense || (is_fast && priced(dense).1 <= options.max_memory) {
            return priced(dense);
        }
        priced(Self::CompressedProjection)
    }

    fn memory(self, system: &System, terminals: u64, frequencies: u64) -> u64 {
        let (size, panels) = (system.unknowns as u64, 2 * system.panels.len() as u64);
        let pieces: usize = system
            .elements
            .iter()
            .filter_map(|element| element.cell.as_ref())
            .map(|cell| cell.pieces.len())
            .sum();
        let mesh = 3_600 * pieces as u64 + 150 * size;
        let dense = 8 * (size * size + panels * (2 * size + panels));
        let basis = |vectors: u64| (16 * size + 16 * terminals * frequencies) * size.min(vectors * terminals);
        let leaves = system.tree.leaves.iter().map(|&leaf| system.unknowns_of(leaf).len() as u64);
        let preconditioner = 24
            * (leaves.map(|leaf| leaf * leaf).sum::<u64>()
                + size.min(3 * system.tree.leaves.len() as u64).pow(2));
        let iterative = preconditioner + basis(40) + 16 * size * terminals * (gmres::MOST_STEPS as u64 + 10);
        mesh + match self {
            Self::Direct => dense + 16 * size * (size + terminals * frequencies),
            Self::Krylov => dense + basis(150),
            Self::DenseProjection => dense + iterative,
            Self::CompressedProjection => Compressed::memory(system) + iterative,
        }
    }

    pub fn solve(self, problem: &Problem<'_>) -> Result<(Sweep, Option<BoundCurrents>, Timing), Error> {
        let Problem { system, lay, options, .. } = problem;
        options.report("assembling", 0, 1);
        let start = Instant::now();
        let (inductance, bound) = match self {
            Self::CompressedProjection => (Inductance::Compressed(Compressed::new(system, lay)), None),
            _ => {
                let (matrix, bound) = inductance::assemble(system, lay);
                (Inductance::Dense(matrix), bound)
            }
        };
        let assembly = start.elapsed();
        let sweep = match (self, inductance) {
            (Self::Direct, Inductance::Dense(matrix)) => direct::sweep(problem, matrix.as_ref()),
            (Self::Krylov, Inductance::Dense(matrix)) => {
                krylov::sweep(problem, matrix).unwrap_or_else(|| {
                    projection::sweep(problem, &Inductance::Dense(inductance::assemble(system, lay).0))
                })
            }
            (_, inductance) => projection::sweep(problem, &inductance),
        };
        Ok((sweep.checked()?, bound, Timing { assembly, solution: start.elapsed() - assembly }))
    }
}
