//! Seeded random case files. A family and a seed always give the same one.

use super::pieces::{Piece, PieceSpec, Random, bar, cable, solid};
use super::{MM, band, case_of};
use crate::Result;
use fastrand::Rng;
use std::f64::consts::TAU;
use strandline_data::{CaseFile, Model};
use strandline_mesh::{Circle, skin_depth};
use strandline_solver::{Method, Options, Solution, solve};

/// The number of frequencies in a trial's band.
const POINTS: usize = 6;
/// A piece is moved inwards from this many times the size of a piece, which is clear of all the others.
const FARTHEST: f64 = 12.0;
const HEADING: &str = "format = 1\nlength_unit = \"m\"\n";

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
    /// Wires and bars that are bent into rings.
    Bent,
    /// Three phases of bars in a box.
    Enclosures,
    /// Round cores in an open channel.
    Trays,
    /// Close flat bars in a housing.
    Busways,
    /// Steel rails.
    Rails,
    /// Wide plates close together.
    Laminated,
    /// Three cores in steel wires.
    Armoured,
    /// A ring of steel wires close to a wide bar.
    WiresByBar,
    /// A thin open sheath under steel wires, about a core that is off centre.
    ThinSheaths,
}

/// A random case, and how to solve it.
#[derive(Clone, Debug)]
pub struct Trial {
    /// The case. Except in equipment, its frequencies span one to seven decades, and end where the skin depth is 1 to
    /// 1/100 of the size of a piece.
    pub model: Model,
    pub method: Method,
}

impl Family {
    pub const ALL: [Self; 17] = [
        Self::Round,
        Self::Stranded,
        Self::Polygons,
        Self::Sectors,
        Self::Mixed,
        Self::InTube,
        Self::Steel,
        Self::NarrowGaps,
        Self::Bent,
        Self::Enclosures,
        Self::Trays,
        Self::Busways,
        Self::Rails,
        Self::Laminated,
        Self::Armoured,
        Self::WiresByBar,
        Self::ThinSheaths,
    ];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Generates the case of this family for a seed.
    pub fn trial(self, seed: u64) -> Result<Trial> {
        let mut random = Random { rng: Rng::with_seed(seed.wrapping_mul(16).wrapping_add(self as u64)) };
        let text = match self {
            Self::Enclosures => random.enclosure(),
            Self::Trays => random.tray(),
            Self::Busways => random.busway(),
            Self::Rails => random.rails(),
            Self::Laminated => random.laminated(),
            Self::Armoured => random.armoured(),
            Self::WiresByBar => random.wires_by_bar(),
            Self::ThinSheaths => random.thin_sheath(),
            _ => Layout::text(self, random)?,
        };
        let method = if self == Self::Round && seed.is_multiple_of(3) { Method::Cells } else { Method::Auto };
        Ok(Trial { model: CaseFile::parse(format!("{} {seed}", self.name()), text)?.model()?, method })
    }
}

impl Trial {
    pub fn solve(&self, options: Options) -> Result<Solution> {
        Ok(solve(&self.model.case, &self.model.frequencies, &options.with_method(self.method))?)
    }
}

type PieceMaker = fn(&mut Random, PieceSpec) -> Piece;

/// A case file that is being generated from random pieces.
struct Layout {
    random: Random,
    /// The greatest radius of a piece, in m.
    size: f64,
    /// The keys before any table.
    top: String,
    /// The `[[cable]]` and `[[bar]]` tables.
    pieces: String,
    /// The `[conductors]` tables.
    conductors: String,
    /// The least skin depth at 1 Hz of the pieces so far, in m.
    least_depth: f64,
}

impl Layout {
    /// Generates the whole case file.
    fn text(family: Family, mut random: Random) -> Result<String> {
        let size = random.log_uniform(MM, 40.0 * MM);
        let (top, pieces, conductors) = (HEADING.to_owned(), String::new(), String::new());
        let mut layout = Self { random, size, top, pieces, conductors, least_depth: f64::INFINITY };
        layout.fill(family)?;
        let highest = (layout.random.log_uniform(1.0, 100.0) * layout.least_depth / size).powi(2);
        let frequencies = band(highest / layout.random.log_uniform(10.0, 1e7), highest, POINTS);
        Ok(format!("{}frequencies = {frequencies:?}\n{}{}", layout.top, layout.pieces, layout.conductors))
    }

    /// Adds the pieces that a family calls for.
    fn fill(&mut self, family: Family) -> Result<()> {
        let wire_or_bar: [PieceMaker; 2] = [Random::round, Random::polygon];
        let (count, makers): (_, &[PieceMaker]) = match family {
            Family::Round => (self.random.rng.usize(2..=3), &[Random::round]),
            Family::Stranded => (self.random.rng.usize(1..=3), &[Random::stranded]),
            Family::Polygons => (self.random.rng.usize(1..=2), &[Random::polygon]),
            Family::Mixed => (self.random.rng.usize(2..=3), &wire_or_bar),
            Family::NarrowGaps => (2, &[Random::round, Random::rectangle]),
            Family::Sectors => {
                self.add_sectors();
                return Ok(());
            }
            _ => (self.random.rng.usize(1..=2), &wire_or_bar),
        };
        for index in 0..count {
            let maker = match family {
                Family::Mixed => makers[index % 2],
                _ => makers[self.random.rng.usize(..makers.len())],
            };
            let is_steel = family == Family::Steel && (index == 0 || self.random.rng.bool());
            let spec = self.piece_spec(index, is_steel);
            let piece = maker(&mut self.random, spec);
            let (direction, gap) = match family {
                Family::NarrowGaps => (self.random.uniform(-0.3, 0.3), self.random.log_uniform(1e-3, 3e-2)),
                _ => (self.random.uniform(0.0, TAU), self.random.log_uniform(0.05, 2.0)),
            };
            self.place(&piece, direction, gap * self.size);
        }
        match family {
            Family::InTube => self.add_tube(count),
            Family::Bent => self.bend(),
            _ => Ok(()),
        }
    }

    /// Draws the conductor, material and radius of the next piece. The first piece is driven. A later one is driven, a
    /// return, open, or in parallel with the first.
    fn piece_spec(&mut self, index: usize, is_steel: bool) -> PieceSpec {
        let (rms, angle) = (self.random.uniform(0.5, 2.0), self.random.uniform(0.0, TAU));
        let current = format!("current = {{ rms = {rms:?}, angle = \"{angle} rad\" }}");
        let roles = [&current, "connection = \"return\"", "connection = \"return\"", "connection = \"open\""];
        let conductor = match roles.get(self.random.rng.usize(..=roles.len())).filter(|_| index > 0) {
            Some(role) => {
                self.conductors += &format!("\n[conductors.c{index}]\n{role}\n");
                format!("c{index}")
            }
            None => "c0".to_owned(),
        };
        let (material, resistivity, permeability) = if is_steel {
            let (resistivity, permeability) =
                (1.0 / self.random.uniform(1.4e6, 8e6), self.random.log_uniform(5.0, 2000.0));
            self.top += &format!(
                "materials.steel{index} = {{ resistivity = {resistivity:?}, permeability = {permeability:?} }}\n"
            );
            (format!("steel{index}"), resistivity, permeability)
        } else {
            let (name, resistivity) = self.random.metal();
            (name.to_owned(), resistivity, 1.0)
        };
        self.least_depth = self.least_depth.min(skin_depth(resistivity, permeability, 1.0));
        PieceSpec { conductor, material, radius: self.size * self.random.uniform(0.4, 1.0) }
    }

    fn add(&mut self, piece: &str, at: [f64; 2]) {
        self.pieces += &format!("\n{piece}at = {at:?}\n");
    }

    /// The circle about the pieces so far.
    fn extent(&self) -> Result<Circle> {
        Ok(case_of(&format!("{}{}", self.top, self.pieces))?.section.enclosing_circle())
    }

    /// Moves a piece towards the origin from a direction, in radians, until it touches another, then draws it back by
    /// the gap.
    fn place(&mut self, piece: &str, direction: f64, gap: f64) {
        let at = |distance: f64| [distance * direction.cos(), distance * direction.sin()];
        let fits =
            |distance| case_of(&format!("{}{}{piece}at = {:?}", self.top, self.pieces, at(distance))).is_ok();
        let mut distance = 0.0;
        if !self.pieces.is_empty() {
            distance = FARTHEST * self.size;
            for step in [0.1 * self.size, 5e-3 * self.size, 2e-4 * self.size] {
                while distance > 0.0 && fits(distance - step) {
                    distance -= step;
                }
            }
            distance += gap;
            while !fits(distance) && distance < FARTHEST * self.size {
                distance += gap;
            }
        }
        self.add(piece, at(distance));
    }

    fn add_sectors(&mut self) {
        let cores = self.random.rng.usize(2..=4);
        let (sector, first) = (self.random.sector(self.size, cores), self.random.uniform(0.0, TAU));
        for core in 0..cores.min(3) {
            let piece = bar(self.piece_spec(core, false), &sector, first + TAU * core as f64 / cores as f64);
            self.add(&piece, [0.0; 2]);
        }
    }

    /// Adds a tube that lies off centre around all the pieces so far.
    fn add_tube(&mut self, index: usize) -> Result<()> {
        let Circle { centre, radius } = self.extent()?;
        let slack = radius * self.random.log_uniform(0.05, 1.0);
        let (is_steel, offset) = (self.random.rng.usize(..3) == 0, slack * self.random.uniform(0.0, 0.8));
        let PieceSpec { conductor, material, .. } = self.piece_spec(index, is_steel);
        let wall =
            format!("material = {material:?}, thickness = {:?}", radius * self.random.log_uniform(0.02, 0.3));
        let tube = cable(&conductor, [solid("air", 2.0 * (radius + slack)), wall]);
        self.add(&tube, [centre.x + offset, centre.y]);
        Ok(())
    }

    /// Bends the case into a ring, about an axis that is clear of every piece.
    fn bend(&mut self) -> Result<()> {
        let Circle { centre, radius } = self.extent()?;
        let bend_radius = (radius - centre.x).max(self.size) * self.random.log_uniform(1.3, 100.0);
        self.top += &format!("bend_radius = {bend_radius:?}\n");
        Ok(())
    }
}
