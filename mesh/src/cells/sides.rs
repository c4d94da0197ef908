//! The smooth stretches of a part's surface, each with the metal that lies under it.

use super::{Chords, nearest};
use crate::plane::convex::Linear;
use crate::plane::edges;
use crate::{Circle, Point, Profile, Ring, Section, Shape, skin_depth};
use std::f64::consts::TAU;

/// The share of the tolerance that chords may use, and that slight corners may.
const CHORD_SHARE: f64 = 0.1;
const CORNER_SHARE: f64 = 0.3;
/// The fewest and most chords to a full turn.
const CHORDS: [usize; 2] = [32, 2048];

/// A straight edge of the surface, and the convex pieces of metal under it.
#[derive(Clone, Debug)]
pub(super) struct Face {
    pub from: Point,
    pub to: Point,
    pub pieces: Vec<Vec<Point>>,
}

impl Face {
    pub fn depth(&self) -> Linear {
        Linear::left_of(self.from, self.to)
    }

    /// The distance along the edge from its start.
    pub fn along(&self) -> Linear {
        Linear { origin: self.from, value: 0.0, slope: (self.to - self.from).normalize() }
    }
}

/// Faces that follow each other with no corner between them.
#[derive(Clone, Debug)]
pub(super) struct Side {
    pub faces: Vec<Face>,
    /// The circle that it follows, if it is the surface of a round part.
    pub circle: Option<Circle>,
    /// The resistivity at the surface, and its rise with depth.
    pub resistivity: [f64; 2],
    /// At the top frequency.
    pub skin_depth: f64,
    /// Whether bound currents will flow on it.
    pub is_magnetic: bool,
    /// Distances below this are rounding.
    pub slack: f64,
}

impl Side {
    /// The greatest depth of the metal under it.
    pub fn depth(&self) -> f64 {
        let depths =
            self.faces.iter().flat_map(|face| face.pieces.iter().map(|piece| face.depth().range(piece)[1]));
        depths.fold(0.0, f64::max)
    }

    /// The angle through which it turns from end to end.
    pub fn turn(&self) -> f64 {
        self.faces.windows(2).map(|pair| pair[0].along().slope.angle(&pair[1].along().slope)).sum()
    }
}

/// How finely arcs are drawn, and which corners are too slight to matter.
///
/// In a thin skin, chords that turn by θ lengthen the surface by θ²/24, and crowding at their corners adds θ²/12.
#[derive(Clone, Debug)]
pub(super) struct Facets {
    frequency: f64,
    tolerance: f64,
    per_turn: usize,
    pub error: f64,
}

impl Facets {
    pub fn new(section: &Section, parts: &[usize], frequency: f64, tolerance: f64) -> Self {
        let plain_step = (24.0 * CHORD_SHARE * tolerance).sqrt();
        let mut step = plain_step;
        let shapes = || parts.iter().map(|&part| &section.parts()[part].shape);
        for (index, shape) in shapes().enumerate() {
            let Shape::Round(round) = shape else { continue };
            // A chord's sag rθ²/8 must be small beside a narrow gap, which the skin depth widens.
            let (radius, skin) =
                (round.outer(), ring_skin_depth(&round.rings[round.rings.len() - 1], frequency));
            let wide_gap = radius * plain_step * plain_step / 8.0 / tolerance.sqrt();
            if skin < wide_gap {
                let others = shapes().enumerate().filter(|&(other, _)| other != index);
                let gaps = others.map(|(_, other)| other.distances_from(round.centre)[0] - radius);
                let gap = gaps.filter(|&gap| gap > -1e-6 * radius).fold(wide_gap, f64::min);
                step = step.min(plain_step * ((gap.max(0.0) + skin) / wide_gap).sqrt());
            }
        }
        let per_turn = (((TAU / step / 8.0).ceil() * 8.0) as usize).clamp(CHORDS[0], CHORDS[1]);
        let mut facets = Self { frequency, tolerance, per_turn, error: 0.0 };
        let chord_error = (TAU / per_turn as f64).powi(2) / 24.0;
        for shape in shapes() {
            let error = match shape {
                Shape::Round(_) => chord_error,
                Shape::Profile(profile) if profile.outlines[0].0.iter().any(|node| node.sweep != 0.0) => {
                    chord_error
                }
                Shape::Profile(profile) => {
                    let corners =
                        profile.loops.iter().flat_map(|points| (0..points.len()).map(move |at| (points, at)));
                    corners
                        .filter_map(|(points, at)| facets.slight_corner(profile, points, at))
                        .fold(0.0, f64::max)
                }
            };
            facets.error = facets.error.max(error);
        }
        facets
    }

    pub fn chords(&self) -> Chords {
        Chords { per_turn: self.per_turn }
    }

    pub fn sides(&self, shape: &Shape) -> Vec<Side> {
        let [low, high] = shape.bounds();
        let slack = 1e-11 * (high - low).norm() + 1e-14 * low.coords.amax();
        match shape {
            Shape::Round(round) => {
                round.rings.iter().flat_map(|ring| self.ring_sides(round.centre, ring, slack)).collect()
            }
            Shape::Profile(profile) => self.profile_sides(profile, shape.perimeter(), slack),
        }
    }

    /// The error of ignoring a polygon's corner, if it is slight enough to be ignored.
    fn slight_corner(&self, profile: &Profile, points: &[Point], at: usize) -> Option<f64> {
        let before = points[at] - points[(at + points.len() - 1) % points.len()];
        let after = points[(at + 1) % points.len()] - points[at];
        let (turn, length) = (before.angle(&after), before.norm().max(after.norm()));
        let skin = skin_depth(profile.resistivity, profile.permeability, self.frequency);
        let crowding = if profile.permeability == 1.0 { length / (length + 2.0 * skin) } else { 1.0 };
        Some((turn * crowding).powi(2) / 12.0)
            .filter(|&error| turn < 0.3 && error <= CORNER_SHARE * self.tolerance)
    }

    /// A ring's surface, and its bore if it has one; they meet halfway.
    fn ring_sides(&self, centre: Point, ring: &Ring, slack: f64) -> Vec<Side> {
        let chords = self.chords();
        let corner = |radius: f64, index: usize| chords.corner(centre, radius, index);
        let middle = if ring.inner > 0.0 { (ring.inner + ring.outer) / 2.0 } else { 0.0 };
        let side = |radius: f64| {
            let face = |index: usize| {
                let (start, end) = if radius > middle {
                    (index, index + 1)
                } else {
                    (self.per_turn - index, self.per_turn - index - 1)
                };
                let mut piece = vec![
                    corner(radius, start),
                    corner(radius, end),
                    corner(middle, end),
                    corner(middle, start),
                ];
                piece.dedup();
                Face { from: corner(radius, start), to: corner(radius, end), pieces: vec![piece] }
            };
            let surface = ring.resistivity_at(radius);
            let depth = (radius - middle).abs() * chords.swell() * (chords.step() / 2.0).cos();
            Side {
                faces: (0..self.per_turn).map(face).collect(),
                circle: Some(Circle { centre, radius }),
                resistivity: [surface, (ring.resistivity_at(middle) - surface) / depth],
                skin_depth: ring_skin_depth(ring, self.frequency),
                is_magnetic: false,
                slack,
            }
        };
        [ring.outer, ring.inner].into_iter().filter(|&radius| radius > 0.0).map(side).collect()
    }

    fn profile_sides(&self, profile: &Profile, perimeter: f64, slack: f64) -> Vec<Side> {
        let mut loops = Vec::new();
        let mut breaks = Vec::new(); // for each edge, whether a side starts with it
        for outline in &profile.outlines {
            let corners: Vec<Point> = outline.0.iter().map(|node| node.point).collect();
            let has_arcs = outline.0.iter().any(|node| node.sweep != 0.0);
            let mut points = Vec::new();
            for (at, (node, end)) in outline.edges().enumerate() {
                breaks.push(has_arcs || self.slight_corner(profile, &corners, at).is_none());
                // A small arc is a small share of the surface, and may be drawn more coarsely.
                let share =
                    (TAU * (end - node.point).norm() / (2.0 * (node.sweep / 2.0).sin()) / perimeter).min(1.0);
                let count = node.chord_count((self.per_turn as f64 * share.powf(0.25)) as usize);
                points.extend(node.equal_area_chords(end, count));
                breaks.extend(std::iter::repeat_n(false, count - 1));
            }
            loops.push(points);
        }
        let mut shares = nearest::shares(&loops, slack).into_iter().zip(breaks);
        let mut sides: Vec<Side> = Vec::new();
        for points in &loops {
            let faces = edges(points)
                .zip(shares.by_ref())
                .map(|((from, to), (pieces, starts))| (Face { from, to, pieces }, starts));
            let mut faces: Vec<_> = faces.collect();
            let first = faces.iter().position(|&(_, starts)| starts).unwrap_or(0);
            faces.rotate_left(first);
            sides.extend(faces.chunk_by(|_, (_, starts)| !starts).map(|run| Side {
                faces: run.iter().map(|(face, _)| face.clone()).collect(),
                circle: None,
                is_magnetic: profile.permeability != 1.0,
                resistivity: [profile.resistivity, 0.0],
                skin_depth: skin_depth(profile.resistivity, profile.permeability, self.frequency),
                slack,
            }));
        }
        sides
    }
}

fn ring_skin_depth(ring: &Ring, frequency: f64) -> f64 {
    skin_depth(ring.resistivity[0].min(ring.resistivity[1]), ring.permeability, frequency)
}
