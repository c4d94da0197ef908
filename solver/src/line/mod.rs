//! A case as a transmission line: its shunt admittance, waves, symmetrical components and equivalent networks.
//!
//! ```
//! use strandline_mesh::{Cable, Design, Extent, Insulation, Layer, Metal, Solid};
//! use strandline_solver::{Case, Connection, line::Shunt};
//!
//! let copper = Metal::from_conductivity(58e6);
//! let cable = Cable::new([
//!     Solid::new("core", copper, Extent::Diameter(0.02)).into(),
//!     Layer::Insulation(Extent::Diameter(0.05), Insulation::dielectric(2.5, 1e-3)),
//!     Solid::new("screen", copper, Extent::Thickness(0.001)).into(),
//! ]);
//! let case = Case::new(Design::new().cable(cable).build()?).connect("screen", Connection::Return)?;
//! let capacitance = Shunt::new(&case)?.ports.capacitance[(0, 0)];
//! assert!((capacitance - 151.79e-12).abs() < 0.01e-12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod modes;
mod network;
mod scattering;
mod screens;
mod sequence;
mod shunt;

pub use modes::{Mode, Modes};
pub use network::{Branch, Network};
pub use scattering::scattering;
pub use screens::loss_factor;
pub use sequence::Sequences;
pub use shunt::{Admittance, Shunt};

use crate::Error;
use nalgebra::DMatrix;
use num_complex::Complex64;

/// By LU: the cofactor formulas that nalgebra takes for small matrices lose digits.
fn inverse(matrix: DMatrix<Complex64>) -> Result<DMatrix<Complex64>, Error> {
    let inverse = matrix.lu().try_inverse().filter(|inverse| inverse.iter().all(|entry| entry.is_finite()));
    inverse
        .ok_or_else(|| Error::failure("a matrix of the line is singular", "check the sizes and frequencies"))
}

/// The rows and columns at the given indices.
fn block(matrix: &DMatrix<Complex64>, indices: &[usize]) -> DMatrix<Complex64> {
    matrix.select_rows(indices).select_columns(indices)
}
