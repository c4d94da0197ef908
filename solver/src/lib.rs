//! Resistance, inductance and losses of cables and busbars, by the filament method.
//!
//! Everything is in SI and per metre. Currents and voltages are RMS phasors, and time goes as exp(+jωt).
//!
//! ```
//! use strandline_mesh::{Cable, Design, Extent, Metal, Solid};
//! use strandline_solver::{Case, Options, solve};
//!
//! let core = Solid::new("core", Metal::from_conductivity(58e6), Extent::Area(240e-6));
//! let section = Design::new().cable(Cable::new([core])).build()?;
//! let solution = solve(&Case::new(section), &[50.0, 1e6], &Options::new())?;
//! for point in &solution.points {
//!     println!("{} Hz: {:.4e} Ω/m ± {:.0e}", point.frequency, point.resistance[(0, 0)], point.error_estimate);
//! }
//! assert!((solution.points[1].k_r / 66.3801 - 1.0).abs() < 1e-3); // the exact Bessel value
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod case;
mod checks;
mod circuit;
mod density;
mod earth;
mod error;
mod field;
pub mod fit;
pub mod harmonics;
pub mod heat;
mod inductance;
mod job;
mod kernel;
pub mod line;
mod linear;
mod matrices;
mod options;
mod preview;
mod refine;
mod solution;
mod system;
mod tiles;

pub use case::{Case, Connection, Earth, Reference};
pub use error::{Error, Warning, WarningKind};
pub use matrices::Matrices;
pub use options::{Density, Method, Options, Progress, Solver};
pub use preview::{Preview, preview};
pub use refine::Resolution;
pub use solution::{ConductorResult, PartResult, Point, Solution, Timing, solve};
pub use tiles::Filament;

pub use {nalgebra, num_complex};
