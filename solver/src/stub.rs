//! Entry points.
use crate::{Case, Error, Filament, Options, Solution, Warning};

/// The job that [`solve`] would start with.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preview {
    /// How many cell filaments there are.
    pub cells: usize,
    /// How many shell filaments there are, counting each harmonic.
    pub shells: usize,
    /// The size of the linear system.
    pub unknowns: usize,
    /// The memory it would take, in bytes.
    pub memory: u64,
    /// What the reader should know.
    pub warnings: Vec<Warning>,
}

impl Preview {
    /// The cells, and a polar grid over each part made of shells.
    pub fn filaments(&self) -> Vec<Filament> {
        unimplemented!()
    }
}

/// Checks a case and meshes it, without solving.
pub fn preview(_case: &Case, _frequencies: &[f64], _options: &Options) -> Result<Preview, Error> {
    Err(Error::failure("not built yet", "rebase"))
}

/// Solves a case at the given frequencies, in Hz; 0 is DC.
pub fn solve(_case: &Case, _frequencies: &[f64], _options: &Options) -> Result<Solution, Error> {
    Err(Error::failure("not built yet", "rebase"))
}
