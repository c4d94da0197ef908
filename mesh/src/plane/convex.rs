//! Convex polygons, anticlockwise, and the cuts that divide them without losing area.

use super::{Point, Vector, adjacent_corners, cyclic_pairs, left_of, signed_area};

/// A linear function of position, written about a nearby point so that it keeps its digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Linear {
    /// The point about which the function is written.
    pub origin: Point,
    /// The function's value at `origin`.
    pub value: f64,
    /// The function's gradient.
    pub slope: Vector,
}

impl Linear {
    /// The distance to the left of the line through two points.
    pub fn left_of(from: Point, to: Point) -> Self {
        Self { origin: from, value: 0.0, slope: left_of((to - from).normalize()) }
    }

    pub fn at(&self, point: Point) -> f64 {
        self.value + self.slope.dot(&(point - self.origin))
    }

    pub fn plus(self, constant: f64) -> Self {
        Self { value: self.value + constant, ..self }
    }

    pub fn minus(self, other: Self) -> Self {
        Self { value: self.value - other.at(self.origin), slope: self.slope - other.slope, ..self }
    }

    pub fn negated(self) -> Self {
        Self { value: -self.value, slope: -self.slope, ..self }
    }

    /// The least and greatest value on a polygon.
    pub fn range(&self, polygon: &[Point]) -> [f64; 2] {
        let values = polygon.iter().map(|&point| self.at(point));
        values
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
    }
}

/// The part of a polygon where `keep` is not negative (Sutherland and Hodgman, 1974). Values within `slack` count as
/// zero.
pub(crate) fn clip(polygon: &[Point], keep: Linear, slack: f64) -> Vec<Point> {
    let value = |point| Some(keep.at(point)).filter(|value| value.abs() > slack).unwrap_or(0.0);
    if polygon.iter().all(|&point| value(point) <= 0.0) {
        return Vec::new();
    }
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for (from, to) in cyclic_pairs(polygon) {
        let (at_from, at_to) = (value(from), value(to));
        if at_from >= 0.0 {
            kept.push(from);
        }
        if at_from * at_to < 0.0 {
            kept.push(from + (to - from) * (at_from / (at_from - at_to)));
        }
    }
    kept
}

/// The part of a polygon where none of the functions in `keep` is negative.
pub(crate) fn clip_all(polygon: &[Point], keep: impl IntoIterator<Item = Linear>, slack: f64) -> Vec<Point> {
    keep.into_iter().fold(polygon.to_vec(), |kept, bound| clip(&kept, bound, slack))
}

/// The area that two convex polygons share.
pub(crate) fn shared_area(first: &[Point], second: &[Point], slack: f64) -> f64 {
    signed_area(&clip_all(first, cyclic_pairs(second).map(|(from, to)| Linear::left_of(from, to)), slack))
}

/// The centre of area.
pub(crate) fn centroid(polygon: &[Point]) -> Point {
    let (moment, area) = quadrature(polygon)
        .fold((Vector::zeros(), 0.0), |(moment, area), (point, weight)| {
            (moment + (point - polygon[0]) * weight, area + weight)
        });
    polygon[0] + moment / area
}

/// Points and weights that integrate cubics over a polygon exactly. The polygon is divided into a fan of triangles, and
/// the points are the corners, the middles of the edges and the centroid of each.
pub(crate) fn quadrature(polygon: &[Point]) -> impl Iterator<Item = (Point, f64)> + '_ {
    polygon[1..].windows(2).flat_map(|pair| {
        let (a, b, c) = (polygon[0], pair[0] - polygon[0], pair[1] - polygon[0]);
        let area = b.perp(&c) / 2.0;
        let (corner, middle, centre) = (area / 20.0, area * 2.0 / 15.0, area * 9.0 / 20.0);
        [
            (a, corner),
            (a + b, corner),
            (a + c, corner),
            (a + b / 2.0, middle),
            (a + c / 2.0, middle),
            (a + (b + c) / 2.0, middle),
            (a + (b + c) / 3.0, centre),
        ]
    })
}

/// The convex hull, by the monotone chain (Andrew, 1979), without corners that stand out by less than `slack`.
pub fn hull(mut points: Vec<Point>, slack: f64) -> Vec<Point> {
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut corners: Vec<Point> = Vec::new();
    for _ in 0..2 {
        let start = corners.len();
        for &point in &points {
            while let [.., a, b] = corners[start..]
                && (b - a).perp(&(point - a)) <= 0.0
            {
                corners.pop();
            }
            corners.push(point);
        }
        corners.pop();
        points.reverse();
    }
    let mut index = 0;
    while corners.len() > 3 && index < corners.len() {
        let (before, after) = adjacent_corners(&corners, index);
        if (corners[index] - before).perp(&(after - before)) <= slack * (after - before).norm() {
            corners.remove(index);
        } else {
            index += 1;
        }
    }
    corners
}

/// Joins disjoint convex polygons wherever their union is convex too.
pub(crate) fn merge(mut polygons: Vec<Vec<Point>>, slack: f64) -> Vec<Vec<Point>> {
    let union = |members: &[&Vec<Point>]| {
        let outline = hull(members.iter().copied().flatten().copied().collect(), slack);
        let gained_area =
            signed_area(&outline) - members.iter().map(|polygon| signed_area(polygon)).sum::<f64>();
        let perimeter: f64 = cyclic_pairs(&outline).map(|(from, to)| (to - from).norm()).sum();
        (outline.len() >= 3 && gained_area <= slack * perimeter).then_some(outline)
    };
    if polygons.len() < 2 {
        return polygons;
    }
    if let Some(whole) = union(&polygons.iter().collect::<Vec<_>>()) {
        return vec![whole];
    }
    let mut merged: Vec<Vec<Point>> = Vec::new();
    while let Some(polygon) = polygons.pop() {
        let mut candidates = merged.iter().enumerate();
        match candidates.find_map(|(index, neighbour)| Some((index, union(&[neighbour, &polygon])?))) {
            Some((index, joined)) => {
                merged.swap_remove(index);
                polygons.push(joined);
            }
            None => merged.push(polygon),
        }
    }
    merged
}

/// Cuts a polygon in two along the line through `middle` at right angles to `span`. A corner that is within 1e-9 of the
/// span's length from that line counts as lying on it.
pub fn halves(polygon: &[Point], middle: Point, span: Vector) -> [Vec<Point>; 2] {
    let side = Linear { origin: middle, value: 0.0, slope: span / span.norm_squared() };
    [side, side.negated()].map(|keep| clip(polygon, keep, 1e-9))
}
