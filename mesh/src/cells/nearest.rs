//! Shares a polygon out among its edges: each point goes to the edge that it lies least deep under.
//!
//! An edge claims the strip at right angles to it, widened to the bisector at a concave corner. These claims
//! cover the polygon. Only convex polygons are ever cut, so no rounding can tear the result.

use crate::Point;
use crate::plane::convex::{Linear, centroid, clip, clip_all, merge};
use crate::plane::{Vector, distance_to_segment, encloses, left_of, signed_area};

struct Claim {
    from: Point,
    to: Point,
    /// The depth under the edge, then the two ends of the strip; none is negative within it.
    bounds: [Linear; 3],
}

/// For each edge of each loop in turn, its share as convex polygons. The metal is on the left of the loops.
pub(super) fn shares(loops: &[Vec<Point>], slack: f64) -> Vec<Vec<Vec<Point>>> {
    let claims: Vec<Claim> =
        loops.iter().flat_map(|points| (0..points.len()).map(|edge| claim(points, edge))).collect();
    let (low, high) = loops[0]
        .iter()
        .fold((loops[0][0], loops[0][0]), |(low, high), point| (low.inf(point), high.sup(point)));
    let frame = [low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)];
    // No point lies deeper than the radius of a disc of the same area.
    let deepest = (loops.iter().map(|points| signed_area(points)).sum::<f64>() / 3.0).sqrt();
    let is_metal = |point| loops.iter().filter(|points| encloses(points, point)).count() % 2 == 1;
    let is_convex = |points: &[Point]| {
        let corner = |at: usize| points[at % points.len()];
        (0..points.len())
            .all(|at| (corner(at + 1) - corner(at)).perp(&(corner(at + 2) - corner(at + 1))) >= 0.0)
    };
    let convex = loops.len() == 1 && is_convex(&loops[0]);
    let share = |(index, own): (usize, &Claim)| {
        let floor = own.bounds[0].negated().plus(deepest);
        let mut pieces = vec![clip_all(&frame, own.bounds.into_iter().chain([floor]), slack)];
        let middle = nalgebra::center(&own.from, &own.to);
        let mut rivals: Vec<(f64, usize)> = (0..claims.len())
            .filter(|&other| other != index)
            .map(|other| (distance_to_segment(middle, claims[other].from, claims[other].to), other))
            .collect();
        rivals.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, other) in rivals {
            // In a convex polygon an edge's claim needs no ends.
            let bounds = if convex { &[] } else { &claims[other].bounds[..] };
            yield_to(&mut pieces, own.bounds[0].minus(claims[other].bounds[0]), bounds, other < index, slack);
        }
        pieces.retain(|piece| piece.len() >= 3 && is_metal(centroid(piece)));
        merge(pieces, slack)
    };
    claims.iter().enumerate().map(share).collect()
}

fn claim(points: &[Point], edge: usize) -> Claim {
    let corner = |offset: usize| points[(edge + points.len() + offset - 1) % points.len()];
    let [before, along, after] = [0, 1, 2].map(|offset| (corner(offset + 1) - corner(offset)).normalize());
    let end = |origin: Point, slope: Vector| Linear { origin, value: 0.0, slope };
    let across = |first: Vector, second: Vector| {
        if first.perp(&second) < 0.0 { (first + second).normalize() } else { along }
    };
    let (from, to) = (corner(1), corner(2));
    Claim {
        from,
        to,
        bounds: [end(from, left_of(along)), end(from, across(before, along)), end(to, -across(along, after))],
    }
}

/// Takes from `pieces` what lies within a rival's `bounds`, and where its `lead` in depth is positive.
fn yield_to(
    pieces: &mut Vec<Vec<Point>>,
    lead: Linear,
    bounds: &[Linear],
    rival_wins_ties: bool,
    slack: f64,
) {
    for index in (0..pieces.len()).rev() {
        let piece = &pieces[index];
        let [least, most] = lead.range(piece);
        let tied = least >= -slack && most <= slack && !bounds.is_empty();
        if (most <= slack && !(tied && rival_wins_ties))
            || bounds.iter().any(|bound| bound.range(piece)[1] <= slack)
        {
            continue;
        }
        let lost = || (!tied).then_some(lead).into_iter().chain(bounds.iter().copied());
        if clip_all(piece, lost(), slack).is_empty() {
            continue;
        }
        let mut rest = pieces.swap_remove(index);
        for bound in lost() {
            pieces.extend(Some(clip(&rest, bound.negated(), slack)).filter(|kept| kept.len() >= 3));
            rest = clip(&rest, bound, slack);
        }
    }
}
