//! Cross-sections of cables and busbars, and their division into filaments.
//!
//! Data runs one way: a [`Design`] (cables and bars, as on a datasheet) is checked and laid out as a
//! [`Section`] (metal parts in the plane), which is divided into [`shells`], [`outlines`] or [`cells`].
//! Lengths are in metres, angles in radians, temperatures in °C.

pub mod cells;
mod design;
mod error;
#[doc(hidden)]
pub mod number;
pub mod outlines;
mod plane;
mod section;
pub mod shells;
#[doc(hidden)]
pub mod triangles;

#[doc(hidden)]
pub use design::STEEL_PERMEABILITY;
pub use design::{
    Bar, BarShape, Cable, Coating, Construction, Covering, Design, Extent, Formation, Hand, Insulation, Lay,
    Layer, Magnetisation, Metal, Region, Sector, Solid, Stranded, Wires,
};
pub use error::{GeometryError, Place};
#[doc(hidden)]
pub use plane::convex::hull;
pub use plane::{Circle, Point};
pub use section::{
    Body, Conductor, Fill, Filling, Group, Host, MAX_VERTICES, MAX_WIRES, Part, Profile, Ring, Round,
    Section, Shape, Stratum, Twist,
};

use error::Result;

/// The magnetic constant μ0, in H/m.
pub const MU0: f64 = 4e-7 * std::f64::consts::PI;

/// The speed of light in vacuum, in m/s.
#[doc(hidden)]
pub const SPEED_OF_LIGHT: f64 = 299_792_458.0;

/// The skin depth δ = √(ρ / π f μ0 μr), in m, for a resistivity in Ω·m, a relative permeability and a frequency in Hz.
/// It is infinite at DC.
pub fn skin_depth(resistivity: f64, permeability: f64, frequency: f64) -> f64 {
    (resistivity / (std::f64::consts::PI * frequency * MU0 * permeability)).sqrt()
}
