//! Constrained Delaunay triangles of a polygon with holes.

use super::{Point, edges, encloses};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

/// The triangles within the first loop and outside the others, anticlockwise; or a point near which
/// the loops cross or touch.
pub(crate) fn triangulate(loops: &[Vec<Point>]) -> Result<Vec<[Point; 3]>, Point> {
    let mut mesh = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    let mut handles = Vec::new();
    for &point in loops.iter().flatten() {
        let known = mesh.num_vertices();
        handles
            .push(mesh.insert(spade::mitigate_underflow(Point2::new(point.x, point.y))).map_err(|_| point)?);
        if mesh.num_vertices() == known {
            return Err(point);
        }
    }
    let mut first = 0;
    for points in loops {
        for (index, (from, to)) in edges(points).enumerate() {
            let (start, end) = (handles[first + index], handles[first + (index + 1) % points.len()]);
            // No edge comes back if the constraint crosses another, several if it passes through a corner.
            if mesh.try_add_constraint(start, end).len() != 1 {
                return Err(nalgebra::center(&from, &to));
            }
        }
        first += points.len();
    }
    let triangles = mesh.inner_faces().map(|face| face.positions().map(|point| Point::new(point.x, point.y)));
    let is_metal = |[a, b, c]: &[Point; 3]| {
        let centroid = a + ((b - a) + (c - a)) / 3.0;
        loops.iter().filter(|points| encloses(points, centroid)).count() % 2 == 1
    };
    Ok(triangles.filter(is_metal).collect())
}
