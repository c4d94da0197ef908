//! Steady temperatures and current ratings.
//!
//! Each metal layer has a temperature, which its resistivity and the field solution follow. [`rate()`] takes the heat
//! through insulation, ducts and soil, or into the air. [`steady_state`] and [`rating`] are for bare conductors whose
//! heat-transfer coefficient is given.
//!
//! ```
//! use strandline_mesh::{Cable, Design, Extent, Metal, Place, Solid};
//! use strandline_solver::harmonics::{Currents, Spectrum};
//! use strandline_solver::heat::{Air, Duty, Finish, Installation, rate};
//! use strandline_solver::{Case, Options};
//!
//! let copper = Metal::from_conductivity(58e6).with_temperature_coefficient(0.00393);
//! let rod = Cable::new([Solid::new("rod", copper, Extent::Diameter(0.02))]);
//! let case = Case::new(Design::new().cable(rod).build()?);
//! let mut installation = Installation::default();
//! installation.air = Some(Air::new(35.0));
//! installation.finishes.push((Place::Cable(0), Finish::new(Some(0.4), None)));
//! let mut duty = Duty::new(Currents::Shared(Spectrum::new(50.0, [(1.0, 100.0)])?));
//! duty.max_temperature = Some(65.0);
//! let rating = rate(&case, &installation, &duty, &Options::new())?;
//! assert!((500.0..700.0).contains(&rating.current));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each module uses only those before it in this list: `root`, `installation`, `construction`, `balance`, `air`,
// `ducts`, `dielectric`, `coupled`, `solids`, `conduction`, `network`, `facts`, `warnings`, `bare`, `iec`, `rate`.
mod air;
mod balance;
mod bare;
mod conduction;
mod construction;
mod coupled;
mod dielectric;
mod ducts;
mod facts;
mod iec;
mod installation;
mod network;
mod rate;
mod root;
mod solids;
mod warnings;

pub use bare::{Cooling, Heating, rating, steady_state};
pub use iec::{IecCable, IecRating};
pub use installation::{Air, Finish, Installation, Soil, Standard};
pub use network::{Outlet, Temperatures};
pub use rate::{Duty, Rating, rate};
