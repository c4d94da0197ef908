//! Circles, and the smallest circle about several.

use super::Point;

/// A circle in the cross-section.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    /// The centre.
    pub centre: Point,
    /// The radius, in m.
    pub radius: f64,
}

impl Circle {
    /// The smallest circle that holds all the given ones, of which there is at least one.
    pub(crate) fn around(circles: &[Circle]) -> Circle {
        let origin = circles[0].centre;
        let reach = |x: f64, y: f64| {
            let centre = Point::new(x, y) + origin.coords;
            circles.iter().map(|circle| (circle.centre - centre).norm() + circle.radius).fold(0.0, f64::max)
        };
        let span = circles.iter().map(|circle| (circle.centre - origin).norm()).fold(0.0, f64::max);
        // The reach is convex in the centre, and so is its least value along a line.
        let best_y = |x: f64| least_of(span, |y| reach(x, y));
        let x = least_of(span, |x| reach(x, best_y(x)));
        let y = best_y(x);
        Circle { centre: Point::new(x, y) + origin.coords, radius: reach(x, y) }
    }
}

/// Where a convex function is least within ±`span`, by golden sections.
fn least_of(span: f64, function: impl Fn(f64) -> f64) -> f64 {
    if span == 0.0 {
        return 0.0;
    }
    let golden = (5f64.sqrt() - 1.0) / 2.0;
    let (mut near, mut far) = (-span, span);
    let mut best = near + golden * (far - near);
    let mut least = function(best);
    for _ in 0..48 {
        let probe = far + golden * (near - far);
        let value = function(probe);
        if value < least {
            (far, best, least) = (best, probe, value);
        } else {
            (near, far) = (far, probe);
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plane::direction;
    use approx::assert_relative_eq;

    #[test]
    fn three_equal_discs_are_held_by_their_circumcircle() {
        let disc =
            |angle: f64| Circle { centre: Point::new(5.0, -3.0) + direction(angle) * 2.0, radius: 0.5 };
        let circle = Circle::around(&[disc(0.3), disc(2.0), disc(4.4)]);
        assert_relative_eq!(circle.radius, 2.5, max_relative = 1e-8);
        assert_relative_eq!(circle.centre, Point::new(5.0, -3.0), epsilon = 1e-7);
    }
}
