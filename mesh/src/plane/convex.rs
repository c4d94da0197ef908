//! Convex polygons, anticlockwise, and the cuts that divide them without losing area.

use super::{Point, Vector, edges, left_of, signed_area};

/// A linear function of position, written about a nearby point so that it keeps its digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Linear {
    pub origin: Point,
    pub value: f64,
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
        Self {
            origin: self.origin,
            value: self.value - other.at(self.origin),
            slope: self.slope - other.slope,
        }
    }

    pub fn negated(self) -> Self {
        Self { origin: self.origin, value: -self.value, slope: -self.slope }
    }

    /// The least and greatest value on a polygon.
    pub fn range(&self, polygon: &[Point]) -> [f64; 2] {
        let values = polygon.iter().map(|&point| self.at(point));
        values
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
    }
}

/// The part of a polygon where a function is not negative. Values within `slack` count as zero.
pub(crate) fn clip(polygon: &[Point], keep: Linear, slack: f64) -> Vec<Point> {
    let value = |point| Some(keep.at(point)).filter(|value| value.abs() > slack).unwrap_or(0.0);
    if polygon.iter().all(|&point| value(point) <= 0.0) {
        return Vec::new();
    }
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for (from, to) in edges(polygon) {
        let (here, there) = (value(from), value(to));
        if here >= 0.0 {
            kept.push(from);
        }
        if here * there < 0.0 {
            kept.push(from + (to - from) * (here / (here - there)));
        }
    }
    kept
}

/// The part of a polygon where no function is negative.
pub(crate) fn clip_all(polygon: &[Point], keep: impl IntoIterator<Item = Linear>, slack: f64) -> Vec<Point> {
    let mut kept = polygon.to_vec();
    for side in keep {
        if kept.is_empty() {
            break;
        }
        kept = clip(&kept, side, slack);
    }
    kept
}

/// The area that two convex polygons share.
pub(crate) fn shared_area(first: &[Point], second: &[Point], slack: f64) -> f64 {
    signed_area(&clip_all(first, edges(second).map(|(from, to)| Linear::left_of(from, to)), slack))
}
