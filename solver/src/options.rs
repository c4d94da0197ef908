//! How a case is to be solved.

use crate::Resolution;
use std::fmt;
use std::sync::Arc;

/// Settings of [`solve`](crate::solve). Work runs on the current rayon pool.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The relative error allowed in R and L; 1e-3 by default.
    pub tolerance: f64,
    /// The kind of filament.
    pub method: Method,
    /// The linear algebra.
    pub solver: Solver,
    /// How the mesh is chosen.
    pub density: Density,
    /// The memory that matrices may take, in bytes; 4 GiB by default.
    pub max_memory: u64,
    /// Told how the work advances.
    pub progress: Option<Progress>,
}

/// The kind of filament.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Shells for straight round parts, cells for the rest.
    #[default]
    Auto,
    /// Small polygons: any shape, straight or bent.
    Cells,
    /// Thin concentric shells: straight wires and tubes.
    Shells,
}

/// The linear algebra.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// The fastest road to the whole sweep.
    #[default]
    Auto,
    /// A dense complex LU at every frequency: the check on every shortcut.
    Lu,
}

/// How the mesh is chosen. With a fixed mesh, the error is estimated from a second one.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Density {
    /// Refined until the tolerance is met.
    #[default]
    Adaptive,
    /// Graded cells, with about this many layers in the first skin depth.
    Graded(usize),
    /// As `Graded`, with a uniform current in each cell: the classical filament, of second order.
    GradedConstant(usize),
    /// Equal cells of uniform current, this many from the surface to the middle of each part.
    Uniform(usize),
    /// The mesh of an earlier solution of a like case, so that results vary smoothly with the input.
    /// The error is not estimated anew.
    Frozen(Resolution),
}

/// A callback that is given the stage of the work, and how many of its steps are done, out of how many.
#[derive(Clone)]
pub struct Progress(Arc<Report>);

type Report = dyn Fn(&str, usize, usize) + Send + Sync;

impl Progress {
    /// Wraps a callback.
    pub fn new(report: impl Fn(&str, usize, usize) + Send + Sync + 'static) -> Self {
        Self(Arc::new(report))
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Progress")
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            tolerance: 1e-3,
            method: Method::Auto,
            solver: Solver::Auto,
            density: Density::Adaptive,
            max_memory: 4 << 30,
            progress: None,
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the relative error allowed in R and L.
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Sets the kind of filament.
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the linear algebra.
    pub fn with_solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// Sets how the mesh is chosen.
    pub fn with_density(self, density: Density) -> Self {
        Self { density, ..self }
    }

    pub(crate) fn report(&self, stage: &str, done: usize, total: usize) {
        if let Some(Progress(report)) = &self.progress {
            report(stage, done, total);
        }
    }
}
