//! Seeded random cases. A family and a seed always give the same one.

use super::pieces::{Dice, Piece, Stock};
use super::{MM, Specimen, air, band, solid};
use crate::Error;
use fastrand::Rng;
use num_complex::Complex64;
use std::f64::consts::TAU;
use strandline_mesh::Extent::{Diameter, Thickness};
use strandline_mesh::{Bar, BarShape, Cable, Design, skin_depth};
use strandline_solver::{Connection, Method, Options, Solution};

/// Frequencies in a trial's band.
const POINTS: usize = 6;

/// A kind of random case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Solid, hollow, clad and graded wires; one case in three by cells.
    Round,
    /// Layers of wires, at times coated.
    Stranded,
    /// Bars with concave corners and holes.
    Polygons,
    /// The cores of a sector cable.
    Sectors,
    /// Wires beside bars.
    Mixed,
    /// Wires and bars in a tube, which may be of steel.
    InTube,
    /// Round and polygonal steel.
    Steel,
    /// Gaps down to a thousandth of the size.
    NarrowGaps,
    /// Rings.
    Bent,
}

/// A random case, and how to solve it.
#[derive(Clone, Debug)]
pub struct Trial {
    pub specimen: Specimen,
    /// One to seven decades, up to where the skin is 1 to 1/100 of the size.
    pub frequencies: Vec<f64>,
    pub method: Method,
}

impl Family {
    pub const ALL: [Self; 9] = [
        Self::Round,
        Self::Stranded,
        Self::Polygons,
        Self::Sectors,
        Self::Mixed,
        Self::InTube,
        Self::Steel,
        Self::NarrowGaps,
        Self::Bent,
    ];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn trial(self, seed: u64) -> Result<Trial, Error> {
        let mut dice = Dice(Rng::with_seed(seed.wrapping_mul(16).wrapping_add(self as u64)));
        let size = dice.scale(MM, 40.0 * MM);
        let mut layout = Layout { dice, size, specimen: Specimen::new(Design::new()), depth: f64::INFINITY };
        layout.fill(self)?;
        let Layout { mut dice, specimen, depth, .. } = layout;
        let top = (dice.scale(1.0, 100.0) * depth / size).powi(2);
        let frequencies = band(top / dice.scale(10.0, 1e7), top, POINTS);
        let method = if self == Self::Round && seed.is_multiple_of(3) { Method::Cells } else { Method::Auto };
        Ok(Trial { specimen, frequencies, method })
    }
}

impl Trial {
    pub fn solve(&self, options: Options) -> Result<Solution, Error> {
        self.specimen.solve(&self.frequencies, &options.with_method(self.method))
    }
}

type Maker = fn(&mut Dice, Stock) -> Piece;

/// A case in the making.
struct Layout {
    dice: Dice,
    size: f64,
    specimen: Specimen,
    /// The least skin depth at 1 Hz of the pieces so far.
    depth: f64,
}

impl Layout {
    fn fill(&mut self, family: Family) -> Result<(), Error> {
        let any: [Maker; 2] = [Dice::round, Dice::polygon];
        let (count, makers): (_, &[Maker]) = match family {
            Family::Round => (self.dice.0.usize(2..=3), &[Dice::round]),
            Family::Stranded => (self.dice.0.usize(1..=3), &[Dice::stranded]),
            Family::Polygons => (self.dice.0.usize(1..=2), &[Dice::polygon]),
            Family::Mixed => (self.dice.0.usize(2..=3), &any),
            Family::NarrowGaps => (2, &[Dice::round, Dice::rectangle]),
            Family::InTube | Family::Steel | Family::Bent => (self.dice.0.usize(1..=2), &any),
            Family::Sectors => {
                self.add_sectors();
                return Ok(());
            }
        };
        for index in 0..count {
            let maker = match family {
                Family::Mixed => makers[index % 2],
                _ => makers[self.dice.0.usize(..makers.len())],
            };
            let steel = family == Family::Steel && (index == 0 || self.dice.0.bool());
            let stock = self.stock(index, steel);
            let piece = maker(&mut self.dice, stock);
            let (heading, gap) = match family {
                Family::NarrowGaps => (self.dice.between(-0.3, 0.3), self.dice.scale(1e-3, 3e-2)),
                _ => (self.dice.between(0.0, TAU), self.dice.scale(0.05, 2.0)),
            };
            self.place(&piece, heading, gap * self.size);
        }
        match family {
            Family::InTube => self.add_tube(count),
            Family::Bent => self.bend(),
            _ => Ok(()),
        }
    }

    /// The first piece is driven. A later one is driven, a return, open, or in parallel with the first.
    fn stock(&mut self, index: usize, steel: bool) -> Stock {
        let current = Complex64::from_polar(self.dice.between(0.5, 2.0), self.dice.between(0.0, TAU));
        let roles = [Connection::Current(current), Connection::Return, Connection::Return, Connection::Open];
        let conductor = match roles.get(self.dice.0.usize(..=roles.len())).filter(|_| index > 0) {
            Some(&connection) => {
                self.specimen.connections.push((format!("c{index}"), connection));
                format!("c{index}")
            }
            None => "c0".to_owned(),
        };
        let metal = if steel { self.dice.steel() } else { self.dice.metal() };
        self.depth = self.depth.min(skin_depth(metal.resistivity, metal.permeability, 1.0));
        Stock { conductor, metal, radius: self.size * self.dice.between(0.4, 1.0) }
    }

    /// Brings a piece in along a heading until it touches, then draws it back by the gap.
    fn place(&mut self, piece: &Piece, heading: f64, gap: f64) {
        let design = &self.specimen.design;
        let placed = |distance: f64| {
            piece.clone().added_to(design.clone(), [distance * heading.cos(), distance * heading.sin()])
        };
        let mut distance = 0.0;
        if *design != Design::new() {
            distance = 12.0 * self.size;
            for step in [0.1 * self.size, 5e-3 * self.size, 2e-4 * self.size] {
                while distance > 0.0 && placed(distance - step).build().is_ok() {
                    distance -= step;
                }
            }
            distance += gap;
            while placed(distance).build().is_err() && distance < 12.0 * self.size {
                distance += gap;
            }
        }
        self.specimen.design = placed(distance);
    }

    fn add_sectors(&mut self) {
        let cores = self.dice.0.usize(2..=4);
        let (sector, first) = (self.dice.sector(self.size, cores), self.dice.between(0.0, TAU));
        for core in 0..cores.min(3) {
            let Stock { conductor, metal, .. } = self.stock(core, false);
            let bar = Bar::new(conductor, metal, BarShape::Sector(sector));
            self.specimen.design.bars.push(bar.turned(first + TAU * core as f64 / cores as f64));
        }
    }

    /// Off centre, about all that is there.
    fn add_tube(&mut self, index: usize) -> Result<(), Error> {
        let around = self.specimen.design.build()?.enclosing_circle();
        let slack = around.radius * self.dice.scale(0.05, 1.0);
        let (steel, offset) = (self.dice.0.usize(..3) == 0, slack * self.dice.between(0.0, 0.8));
        let Stock { conductor, metal, .. } = self.stock(index, steel);
        let wall = Thickness(around.radius * self.dice.scale(0.02, 0.3));
        let tube = Cable::new([air(Diameter(2.0 * (around.radius + slack))), solid(&conductor, metal, wall)]);
        self.specimen.design.cables.push(tube.at(around.centre.x + offset, around.centre.y));
        Ok(())
    }

    fn bend(&mut self) -> Result<(), Error> {
        let around = self.specimen.design.build()?.enclosing_circle();
        let reach = (around.radius - around.centre.x).max(self.size);
        self.specimen.design.bend_radius = Some(reach * self.dice.scale(1.3, 100.0));
        Ok(())
    }
}
