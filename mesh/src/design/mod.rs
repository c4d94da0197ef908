//! Cables and bars as a datasheet gives them. Nothing here is checked until [`Design::build`].

mod bar;
mod cable;
mod lay;
mod magnetisation;
mod material;
mod region;

pub use bar::{Bar, BarShape, Covering, Sector};
pub use cable::{Cable, Coating, Construction, Extent, Formation, Layer, Solid, Stranded, Wires};
pub use lay::{Hand, Lay};
pub use magnetisation::Magnetisation;
pub use material::{Insulation, Metal, STEEL_PERMEABILITY};
pub use region::Region;

use crate::{Result, Section};

/// Any arrangement of cables and bars.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Design {
    /// The cables. Their conductors are numbered before those of the bars.
    pub cables: Vec<Cable>,
    /// The bars, which are the conductors that are not round.
    pub bars: Vec<Bar>,
    /// The regions that carry no current. Where they overlap, a later one displaces an earlier one.
    pub regions: Vec<Region>,
    /// If given, the section is bent into a closed ring about the line x = −`bend_radius`, in m.
    pub bend_radius: Option<f64>,
}

impl Design {
    /// An empty, straight design.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a cable.
    pub fn cable(mut self, cable: Cable) -> Self {
        self.cables.push(cable);
        self
    }

    /// Adds a bar.
    pub fn bar(mut self, bar: Bar) -> Self {
        self.bars.push(bar);
        self
    }

    /// Adds a region.
    pub fn region(mut self, region: Region) -> Self {
        self.regions.push(region);
        self
    }

    /// Bends the design into a ring.
    pub fn bent(mut self, bend_radius: f64) -> Self {
        self.bend_radius = Some(bend_radius);
        self
    }

    /// Lays out every part, and checks sizes, materials and overlaps.
    pub fn build(&self) -> Result<Section> {
        Section::lay_out(self)
    }
}
