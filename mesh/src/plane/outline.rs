//! Closed outlines of lines and arcs, and the polygons of equal area that stand for them.

use super::{Point, Vector, direction, left_of, signed_area};
use std::f64::consts::TAU;

/// A corner of an outline, and the edge that leaves it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Node {
    pub point: Point,
    /// The angle through which the edge turns to the left; zero for a line.
    pub sweep: f64,
}

/// A closed outline with the metal on its left.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outline(pub Vec<Node>);

impl Outline {
    pub fn polygon(points: impl IntoIterator<Item = Point>) -> Self {
        Self(points.into_iter().map(|point| Node { point, sweep: 0.0 }).collect())
    }

    /// Each node, with the end of its edge.
    pub fn edges(&self) -> impl Iterator<Item = (Node, Point)> + '_ {
        self.0.iter().zip(self.0.iter().cycle().skip(1)).map(|(&node, next)| (node, next.point))
    }

    /// The exact area, negative for a hole.
    pub fn area(&self) -> f64 {
        let corners: Vec<Point> = self.0.iter().map(|node| node.point).collect();
        let segments = self.edges().filter(|(node, _)| node.sweep != 0.0).map(|(node, end)| {
            (node.point - node.centre(end)).norm_squared() * (node.sweep - node.sweep.sin()) / 2.0
        });
        signed_area(&corners) + segments.sum::<f64>()
    }

    /// A polygon with its corners on the outline, and `per_turn` edges to a full circle.
    pub fn inscribed(&self, per_turn: usize) -> Vec<Point> {
        self.edges().flat_map(|(node, end)| node.chords(end, node.chord_count(per_turn), 1.0)).collect()
    }
}

impl Node {
    /// The centre of an arc.
    pub fn centre(&self, end: Point) -> Point {
        let half: Vector = (end - self.point) / 2.0;
        self.point + half + left_of(half) / (self.sweep / 2.0).tan()
    }

    /// The start of each of `count` chords that enclose the same area as the arc.
    pub fn equal_area_chords(&self, end: Point, count: usize) -> Vec<Point> {
        // With the inner corners at s times the radius: sin θ · (2s + (n − 2) s²) = n θ.
        let (n, step) = (count as f64, self.sweep / count as f64);
        let wanted = n * step / step.sin();
        self.chords(end, count, wanted / (1.0 + (1.0 + (n - 2.0) * wanted).sqrt()))
    }

    pub fn chord_count(&self, per_turn: usize) -> usize {
        if self.sweep == 0.0 { 1 } else { ((self.sweep / TAU * per_turn as f64).ceil() as usize).max(2) }
    }

    /// The start of each chord, with those within the arc at `swell` times its radius.
    fn chords(&self, end: Point, count: usize, swell: f64) -> Vec<Point> {
        let mut points = vec![self.point];
        if self.sweep != 0.0 {
            let centre = self.centre(end);
            let spoke = self.point - centre;
            let start = spoke.y.atan2(spoke.x);
            let angle = |index: usize| start + self.sweep * index as f64 / count as f64;
            points.extend((1..count).map(|index| centre + direction(angle(index)) * spoke.norm() * swell));
        }
        points
    }
}
