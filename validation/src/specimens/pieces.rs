//! Random wires and bars about the origin, each within a given radius.

use super::{air, aluminium, copper, solid};
use fastrand::Rng;
use std::f64::consts::{PI, TAU};
use strandline_mesh::Extent::Diameter;
use strandline_mesh::{Bar, BarShape, Cable, Coating, Design, Metal, Sector, Solid, Wires};

/// A cable or a bar.
#[derive(Clone)]
pub(super) enum Piece {
    Cable(Cable),
    Bar(Bar),
}

impl Piece {
    pub fn added_to(self, design: Design, [x, y]: [f64; 2]) -> Design {
        match self {
            Self::Cable(cable) => design.cable(cable.at(x, y)),
            Self::Bar(bar) => design.bar(bar.at(x, y)),
        }
    }
}

/// What a piece is to be made from.
pub(super) struct Stock {
    pub conductor: String,
    pub metal: Metal,
    pub radius: f64,
}

/// A seeded source of numbers and pieces.
pub(super) struct Dice(pub Rng);

impl Dice {
    pub fn between(&mut self, least: f64, most: f64) -> f64 {
        least + (most - least) * self.0.f64()
    }

    /// Even in the logarithm.
    pub fn scale(&mut self, least: f64, most: f64) -> f64 {
        self.between(least.ln(), most.ln()).exp()
    }

    pub fn metal(&mut self) -> Metal {
        [copper(), copper(), aluminium(), Metal::from_resistivity(2.14e-7)][self.0.usize(..4)]
    }

    pub fn steel(&mut self) -> Metal {
        Metal::from_conductivity(self.between(1.4e6, 8e6)).with_permeability(self.scale(5.0, 2000.0))
    }

    /// A solid, hollow, clad or graded wire.
    pub fn round(&mut self, Stock { conductor, metal, radius }: Stock) -> Piece {
        let below = Diameter(2.0 * radius * self.between(0.4, 0.95));
        let mut outer = Solid::new(&conductor, metal, Diameter(2.0 * radius));
        let inner = match self.0.usize(..6) {
            0 => Some(air(below)),
            1 => Some(solid(&conductor, self.metal(), below)),
            2 => {
                outer.resistivity_factor = [1.0, self.scale(0.5, 3.0)];
                Some(solid(&conductor, metal, below))
            }
            _ => None,
        };
        Piece::Cable(Cable::new(inner.into_iter().chain([outer.into()])))
    }

    /// A few wires about a central one, at times coated.
    pub fn stranded(&mut self, Stock { conductor, metal, radius }: Stock) -> Piece {
        let diameter = radius / 1.6;
        let mut layer = Wires::new(&conductor, self.metal(), self.0.usize(3..=6), diameter);
        layer.angle = self.between(0.0, TAU);
        layer.clearance = diameter * self.scale(3e-3, 0.1);
        layer.coating = self.0.bool().then(|| Coating::new(self.metal(), diameter * self.scale(0.01, 0.2)));
        Piece::Cable(Cable::new([Wires::new(&conductor, metal, 1, diameter), layer]))
    }

    /// An upright rectangle.
    pub fn rectangle(&mut self, Stock { conductor, metal, radius }: Stock) -> Piece {
        let (sin, cos) = self.scale(0.05, 1.0).atan().sin_cos();
        Piece::Bar(Bar::new(conductor, metal, BarShape::Rectangle(2.0 * radius * sin, 2.0 * radius * cos)))
    }

    /// A rectangle, angle, channel or star at any angle; a star may have a hole.
    pub fn polygon(&mut self, stock: Stock) -> Piece {
        let (half, wall) = (0.7 * stock.radius, stock.radius * self.between(0.1, 0.5));
        let (low, high) = (wall - half, half - wall);
        let square = [[half, -half], [-half, -half], [-half, half]];
        let shape = match self.0.usize(..6) {
            0 => BarShape::Rectangle(2.0 * half, 2.0 * wall),
            1 => {
                BarShape::Polygon([&square[..], &[[low, half], [low, low], [half, low]]].concat(), Vec::new())
            }
            2 => {
                let recess = [[half, half], [half, high], [low, high], [low, low], [half, low]];
                BarShape::Polygon([&square[..], &recess].concat(), Vec::new())
            }
            kind => {
                let outline = self.star(stock.radius);
                let share = self.between(0.3, 0.8);
                let hole = (kind == 3).then(|| outline.iter().map(|[x, y]| [x * share, y * share]).collect());
                BarShape::Polygon(outline, hole.into_iter().collect())
            }
        };
        Piece::Bar(Bar::new(stock.conductor, stock.metal, shape).turned(self.between(0.0, TAU)))
    }

    /// Every corner is seen from the origin.
    fn star(&mut self, radius: f64) -> Vec<[f64; 2]> {
        let corners = self.0.usize(3..=8);
        let corner = |corner: usize| {
            let angle = TAU * (corner as f64 + self.between(-0.2, 0.2)) / corners as f64;
            let reach = radius * self.between(0.4, 1.0);
            [reach * angle.cos(), reach * angle.sin()]
        };
        (0..corners).map(corner).collect()
    }

    /// One of `cores` sectors, with sharp or rounded corners.
    pub fn sector(&mut self, radius: f64, cores: usize) -> Sector {
        let mut sector = Sector::new(radius, 2.0 * PI / cores as f64);
        sector.gap = radius * self.scale(0.03, 0.25);
        sector.corner_radius = if self.0.bool() { radius * self.between(0.03, 0.15) } else { 0.0 };
        sector
    }
}
