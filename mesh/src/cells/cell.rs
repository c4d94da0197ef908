//! One cell filament, and the three shapes that its current can take.

use crate::Point;
use crate::plane::convex::{Linear, centroid, quadrature};
use crate::plane::{Vector, edges, signed_area};
use nalgebra::{Matrix2, Matrix3, Vector3};

/// A cell more slender than this is a remnant of a cut, and its current is left uniform.
const MOST_SLENDER: f64 = 1e5;

/// A filament of any outline.
///
/// Its current density is a sum of modes φ: one uniform, one that varies along the surface and one that varies with
/// depth. They are scaled so that ∫ ρ φᵢ φⱼ dA = δᵢⱼ, which makes the resistance matrix the identity.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cell {
    /// Its index in the section's parts.
    pub part: usize,
    /// One for each chord of a curved cell; most cells have one.
    pub pieces: Vec<Piece>,
    /// How many modes are sound: 3, or 1 for a sliver.
    pub modes: usize,
}

/// A convex polygon over which a cell's modes are linear.
#[derive(Clone, Debug)]
pub struct Piece {
    corners: Vec<Point>,
    modes: [Linear; 3],
}

/// A piece, with its coordinates along and into the surface.
#[derive(Clone, Debug)]
pub(super) struct Draft {
    pub corners: Vec<Point>,
    pub along: Linear,
    pub depth: Linear,
}

impl Piece {
    /// Anticlockwise.
    pub fn corners(&self) -> &[Point] {
        &self.corners
    }

    /// The value of each mode at a point.
    pub fn modes_at(&self, point: Point) -> [f64; 3] {
        self.modes.map(|mode| mode.at(point))
    }

    /// The gradient of each mode.
    pub fn gradients(&self) -> [[f64; 2]; 3] {
        self.modes.map(|mode| mode.slope.into())
    }

    /// Points and weights that integrate cubics over it exactly.
    pub fn quadrature(&self) -> impl Iterator<Item = (Point, f64)> + '_ {
        quadrature(&self.corners)
    }

    /// How far a point lies outside it, beyond the line of an edge; negative within.
    pub fn excess(&self, point: Point) -> f64 {
        edges(&self.corners)
            .map(|(from, to)| -Linear::left_of(from, to).at(point))
            .fold(f64::NEG_INFINITY, f64::max)
    }
}

impl Cell {
    /// `resistivity` is the value at the surface and its rise with depth.
    pub(super) fn new(part: usize, drafts: Vec<Draft>, resistivity: [f64; 2]) -> Option<Self> {
        let anchor = drafts.first().map(|draft| (draft, draft.corners[0]))?;
        let (start, top) = (anchor.0.along.at(anchor.1), anchor.0.depth.at(anchor.1));
        let unit = Linear { origin: anchor.1, value: 1.0, slope: Vector::zeros() };
        let raw = |draft: &Draft| [unit, draft.along.plus(-start), draft.depth.plus(-top)];
        let mut gram = Matrix3::<f64>::zeros();
        for draft in &drafts {
            let modes = raw(draft);
            for (point, weight) in quadrature(&draft.corners) {
                let values = Vector3::from(modes.map(|mode| mode.at(point)));
                gram += values
                    * values.transpose()
                    * weight
                    * (resistivity[0] + resistivity[1] * draft.depth.at(point));
            }
        }
        // With G = C Cᵀ, the modes C⁻¹ (1, s, d) are orthonormal, and C's diagonal is the cell's spread.
        let factor = gram.cholesky().map(|cholesky| cholesky.unpack());
        let spread = gram[(1, 1)].max(gram[(2, 2)]).sqrt();
        let sound = factor.filter(|c| c[(1, 1)].min(c[(2, 2)]) * MOST_SLENDER > spread);
        let inverse = sound.and_then(|c| c.solve_lower_triangular(&Matrix3::identity()));
        let mix = inverse.unwrap_or_else(|| Matrix3::from_partial_diagonal(&[gram[(0, 0)].sqrt().recip()]));
        let piece = |draft: Draft| {
            let (raw, origin) = (raw(&draft), draft.corners[0]);
            let modes = [0, 1, 2].map(|mode| Linear {
                origin,
                value: (0..3).map(|term| mix[(mode, term)] * raw[term].at(origin)).sum(),
                slope: (0..3).map(|term| raw[term].slope * mix[(mode, term)]).sum(),
            });
            Piece { corners: draft.corners, modes }
        };
        Some(Self {
            part,
            pieces: drafts.into_iter().map(piece).collect(),
            modes: if inverse.is_some() { 3 } else { 1 },
        })
    }

    /// In m².
    pub fn area(&self) -> f64 {
        self.pieces.iter().map(|piece| signed_area(&piece.corners)).sum()
    }

    /// The point at which the two varying modes are the given multiples of the uniform one. (0, 0) is the
    /// middle of the cell, and (±1, ±1) are its Gauss points.
    pub fn point_at(&self, [along, deep]: [f64; 2]) -> Point {
        let miss = |piece: &Piece| {
            let middle = centroid(&piece.corners);
            let [uniform, first, second] = piece.modes_at(middle);
            (middle, Vector::new(along * uniform - first, deep * uniform - second))
        };
        let misses = self.pieces.iter().map(|piece| (piece, miss(piece)));
        let Some((piece, (middle, miss))) = misses.min_by(|a, b| a.1.1.norm().total_cmp(&b.1.1.norm()))
        else {
            return Point::origin();
        };
        let slopes =
            Matrix2::from_rows(&[piece.modes[1].slope.transpose(), piece.modes[2].slope.transpose()]);
        slopes.try_inverse().map_or(middle, |inverse| middle + inverse * miss)
    }

    /// Its outline as one anticlockwise polygon: the pieces, joined along the edges that they share.
    pub fn outline(&self) -> Vec<Point> {
        let mut outline = self.pieces[0].corners.clone();
        for piece in &self.pieces[1..] {
            let (own, new) = (outline.len(), piece.corners.len());
            let gap = |&(i, j): &(usize, usize)| {
                (outline[i] - piece.corners[(j + 1) % new]).norm()
                    + (outline[(i + 1) % own] - piece.corners[j]).norm()
            };
            let pairs = (0..own).flat_map(|i| (0..new).map(move |j| (i, j)));
            let Some((i, j)) = pairs.min_by(|a, b| gap(a).total_cmp(&gap(b))) else { continue };
            // Where the edges do not coincide, a bridge of no width joins the pieces.
            let shared = gap(&(i, j)) <= 1e-6 * (piece.corners[j] - piece.corners[(j + 1) % new]).norm();
            let mut path: Vec<Point> =
                (1..=new + 1).map(|step| piece.corners[(j + step) % new]).chain([outline[i]]).collect();
            if shared {
                path = path[1..new - 1].to_vec();
            }
            outline.splice(i + 1..i + 1, path);
        }
        outline
    }
}
