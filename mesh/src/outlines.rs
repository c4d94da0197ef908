//! Surface filaments: the outline of a bar divided into panels, which are short beside corners and wires.

use crate::plane::curve::Curve;
use crate::plane::{angle_between, direction};
use crate::{Point, Profile, Section, Shape};
use std::collections::HashMap;
use std::f64::consts::FRAC_PI_2;

// These constants size only the first panels, which the error estimate then divides. The first five are round values
// that gave the least time on the benchmark's bars.
/// A panel is at most this many times as long as its distance from a corner.
const GROWTH: f64 = 6.0;
/// A panel at a corner is at most this many skin depths long.
const CORNER_SKIN_DEPTHS: f64 = 18.0;
/// A panel at a corner of a non-magnetic bar is at most this many times as long as the bar is thick.
const CORNER_THICKNESSES: f64 = 3.0;
/// A panel at a corner of a magnetic bar is at most this many times as long as the bar is thick.
const STEEL_CORNER_THICKNESSES: f64 = 1.0;
/// An outline that turns by less than this, in radians, has no corner there to grade panels towards.
const SLIGHT_TURN: f64 = 0.25;
/// A corner grades an edge only if it lies within this share of the edge's length from the edge's middle. One that is
/// farther away is too far from every point of the edge to shorten a panel there.
const CORNER_REACH: f64 = 0.75;
/// A wire draws a band of current about as wide as its axis is far from an edge. A much longer panel could hardly show
/// that band, and so its error estimate would not either. A wire therefore grades an edge as a corner would that lay at
/// this share of its distance. The share was set by the family of steel wires beside a bar, in the study of estimates.
const WIRE_DISTANCE_SHARE: f64 = 0.5;
/// Lengths within this ratio count as equal, so that rounding does not decide where an edge is cut.
const NEARLY_EQUAL: f64 = 1.001;

/// A line or an arc of an outline, with the metal on its left.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// The point at which the edge starts.
    pub from: Point,
    /// The point at which the edge ends.
    pub to: Point,
    /// The angle through which the edge turns to the left, in radians. It is zero for a line.
    pub sweep: f64,
}

/// For each edge of a bar, loop by loop, the places where its panels meet, as shares of the edge's length.
pub type Cuts = Vec<Vec<f64>>;

impl Edge {
    /// The centre of an arc. A line has none.
    pub fn centre(&self) -> Option<Point> {
        let Self { from, to, sweep } = *self;
        (sweep != 0.0).then(|| Curve { from, to, sweep }.centre())
    }

    /// The length along the edge, in m.
    pub fn length(&self) -> f64 {
        self.centre()
            .map_or((self.to - self.from).norm(), |centre| (self.from - centre).norm() * self.sweep.abs())
    }

    /// The point at a share of the edge's length, from 0 at its start to 1 at its end.
    pub fn at(&self, share: f64) -> Point {
        match self.centre() {
            _ if share == 1.0 => self.to,
            Some(centre) if share > 0.0 => {
                centre + nalgebra::Rotation2::new(self.sweep * share) * (self.from - centre)
            }
            _ => self.from + (self.to - self.from) * share,
        }
    }

    /// The angle between the tangent at this edge's end and the tangent at the next edge's start, without its sign.
    pub(crate) fn turn_to(&self, next: &Self) -> f64 {
        (angle_between(self.to - self.from, next.to - next.from) - (self.sweep + next.sweep) / 2.0).abs()
    }

    /// The share of the edge's length at which it comes nearest to a point.
    fn nearest_share(&self, point: Point) -> f64 {
        let share = match self.centre() {
            Some(centre) => 0.5 + angle_between(self.at(0.5) - centre, point - centre) / self.sweep,
            None => (point - self.from).dot(&(self.to - self.from)) / (self.to - self.from).norm_squared(),
        };
        share.clamp(0.0, 1.0)
    }
}

impl Profile {
    /// The edges of the outline, then those of each hole.
    pub fn edges(&self) -> Vec<Vec<Edge>> {
        let edge = |&Curve { from, to, sweep }: &Curve| Edge { from, to, sweep };
        self.outlines.iter().map(|outline| outline.0.iter().map(edge).collect()).collect()
    }

    /// For each edge, loop by loop, whether it starts and whether it ends at a corner.
    pub fn corners(&self) -> Vec<[bool; 2]> {
        let corners_of_loop = |edges: Vec<Edge>| {
            let is_corner =
                |end: usize| edges[end % edges.len()].turn_to(&edges[(end + 1) % edges.len()]) > SLIGHT_TURN;
            (0..edges.len())
                .map(|edge| [is_corner(edge + edges.len() - 1), is_corner(edge)])
                .collect::<Vec<_>>()
        };
        self.edges().into_iter().flat_map(corners_of_loop).collect()
    }

    /// Twice the bar's area divided by its perimeter, in m. This is the thickness of a thin wall, or half the side of a
    /// square.
    pub fn thickness(&self) -> f64 {
        2.0 * self.area() / self.edges().iter().flatten().map(Edge::length).sum::<f64>()
    }

    /// A point that lies in the bar's metal: the centroid of its largest triangle.
    pub fn inner_point(&self) -> Point {
        let double_area = |[a, b, c]: &&[Point; 3]| (b - a).perp(&(c - a)).abs();
        let largest = self.triangles.iter().max_by(|a, b| double_area(a).total_cmp(&double_area(b)));
        largest.map_or(self.loops[0][0], |[a, b, c]| a + ((b - a) + (c - a)) / 3.0)
    }

    /// The bar's shape and metal as rounded numbers, which are equal for bars that differ only in where they lie and
    /// how they are turned.
    fn congruence_key(&self) -> Vec<i64> {
        let edges: Vec<Edge> = self.edges().concat();
        let (origin, first_chord) = (edges[0].from, edges[0].to - edges[0].from);
        let along = direction(first_chord.y.atan2(first_chord.x)) / (1e-8 * self.thickness());
        let shape = edges.iter().flat_map(|edge| {
            [(edge.from - origin).dot(&along), along.perp(&(edge.from - origin)), edge.sweep * 1e9]
        });
        let metal = [self.thickness(), self.resistivity, self.permeability, 1.0 + self.loss_tangent]
            .map(|property| property.ln() * 1e9);
        shape.chain(metal).map(|number| number.round() as i64).collect()
    }
}

/// The profile of a part, if the part is a bar.
fn profile(section: &Section, part: usize) -> Option<&Profile> {
    if let Shape::Profile(profile) = &section.parts()[part].shape { Some(profile) } else { None }
}

/// Picks the bars out of `parts`, and sorts them into sets of equal shape and metal.
pub fn equal_bars(section: &Section, parts: &[usize]) -> Vec<Vec<usize>> {
    let (mut sets, mut set_by_key) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for (part, bar) in parts.iter().filter_map(|&part| Some((part, profile(section, part)?))) {
        let set = *set_by_key.entry(bar.congruence_key()).or_insert(sets.len());
        sets.resize(sets.len().max(set + 1), Vec::new());
        sets[set].push(part);
    }
    sets
}

/// The panels to start from, for each set of equal bars and for frequencies up to the given one.
pub fn first_cuts(section: &Section, sets: &[Vec<usize>], frequency: f64) -> Vec<Cuts> {
    let bars = |set: &Vec<usize>| set.iter().filter_map(|&part| profile(section, part)).collect::<Vec<_>>();
    // This lists each corner of a bar, with the length of the panels beside it.
    let corners_of = |bar: &Profile| {
        let thicknesses = if bar.permeability == 1.0 { CORNER_THICKNESSES } else { STEEL_CORNER_THICKNESSES };
        let size = (CORNER_SKIN_DEPTHS * bar.skin_depth(frequency)).min(thicknesses * bar.thickness());
        let edges = bar.edges().concat().into_iter().zip(bar.corners());
        edges.filter_map(move |(edge, [starts_at_corner, _])| starts_at_corner.then_some((edge.from, size)))
    };
    let corners: Vec<(Point, f64)> = sets.iter().flat_map(bars).flat_map(corners_of).collect();
    let wires = section.parts().iter().filter(|part| section.groups()[part.group].parts.len() > 1);
    let wires = Vec::from_iter(
        wires.filter_map(|part| if let Shape::Round(wire) = &part.shape { Some(wire.centre) } else { None }),
    );
    let cuts_of_set = |set: &Vec<usize>| {
        let members: Vec<Vec<Edge>> = bars(set).iter().map(|bar| bar.edges().concat()).collect();
        let cuts_of_edge = |index: usize| {
            let (length, mut nearby) = (members[0][index].length(), Vec::new());
            for edge in members.iter().map(|edges| &edges[index]) {
                let middle = edge.at(0.5);
                let corners = corners.iter().map(|&(corner, size)| (corner, size, 1.0));
                for (corner, size, share) in
                    corners.chain(wires.iter().map(|&wire| (wire, 0.0, WIRE_DISTANCE_SHARE)))
                {
                    if size < length && (corner - middle).norm() < CORNER_REACH * length {
                        let along = edge.nearest_share(corner);
                        let across = share * (corner - edge.at(along)).norm() / length;
                        nearby.push(NearbyCorner { along, across, size: size / length });
                    }
                }
            }
            // An arc is first cut into equal arcs of at most a quarter turn.
            let arcs = (members[0][index].sweep.abs() / FRAC_PI_2 - 1e-9).ceil().max(1.0);
            let mut cuts = Vec::new();
            for arc in (0..arcs as usize).map(|arc| arc as f64) {
                cuts.extend((arc > 0.0).then_some(arc / arcs));
                divide([arc / arcs, (arc + 1.0) / arcs], &nearby, &mut cuts);
            }
            cuts
        };
        (0..members[0].len()).map(cuts_of_edge).collect()
    };
    sets.iter().map(cuts_of_set).collect()
}

/// A corner of any bar, or a wire of any layer, as seen from one edge. All three lengths are shares of the edge's length.
#[derive(Clone, Copy)]
struct NearbyCorner {
    /// The place along the edge that is nearest to the corner.
    along: f64,
    /// The corner's distance from the edge.
    across: f64,
    /// The length of panel that the corner allows, however near the panel is.
    size: f64,
}

/// Cuts a stretch of an edge until no corner asks for a shorter panel, and appends the cuts in rising order.
fn divide([start, end]: [f64; 2], corners: &[NearbyCorner], cuts: &mut Vec<f64>) {
    let length = end - start;
    let allowed = |&NearbyCorner { along, across, size }: &NearbyCorner| {
        (GROWTH * (along - along.clamp(start, end)).hypot(across)).max(size)
    };
    let near =
        Vec::from_iter(corners.iter().filter(|corner| NEARLY_EQUAL * allowed(corner) < length).copied());
    if near.is_empty() {
        return;
    }
    let share = |corner: &NearbyCorner| (corner.along - start) / length;
    // Cutting these shares off one end, or off both, leaves a panel that is `GROWTH` times its distance from the end.
    let (off_one_end, off_both_ends) = (1.0 / (GROWTH + 1.0), 1.0 / (GROWTH + 2.0));
    let at_start = near.iter().any(|corner| share(corner) < off_both_ends);
    let at_end = near.iter().any(|corner| share(corner) > 1.0 - off_both_ends);
    let shares = match (at_start, at_end) {
        (true, true) => vec![off_both_ends, 1.0 - off_both_ends],
        (true, false) => vec![off_one_end],
        (false, true) => vec![1.0 - off_one_end],
        (false, false) => {
            // Cut at both the first and the last of the nearest corners, so that a symmetric edge gets symmetric cuts.
            let shortest = near.iter().map(allowed).fold(f64::MAX, f64::min);
            let nearest = near.iter().filter(|corner| allowed(corner) < NEARLY_EQUAL * shortest).map(share);
            let [from, to] = nearest.fold([1.0, 0.0], |[from, to], share| [share.min(from), share.max(to)]);
            if (to - from) * length < shortest / GROWTH { vec![from.midpoint(to)] } else { vec![from, to] }
        }
    };
    let mut from = start;
    for cut in shares.into_iter().map(|share| start + share * length) {
        divide([from, cut], &near, cuts);
        cuts.push(cut);
        from = cut;
    }
    divide([from, end], &near, cuts);
}
