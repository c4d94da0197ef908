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
mod sequence;

pub use crate::capacitance::{Admittance, Shunt};
pub use crate::circuit::loss_factor;
pub use modes::{Mode, Modes};
pub use network::{Branch, Network};
pub use scattering::scattering;
pub use sequence::{Sequences, port_voltages};
#[doc(hidden)]
pub use sequence::{has_phase_voltages, voltage_assumption};
