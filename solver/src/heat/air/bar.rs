//! Natural convection and radiation from a bar, among its neighbours.
//!
//! The coefficient is that of Churchill and Chu (1975) for a vertical plate as high as the bar's longer side. A face
//! that looks across a gap has the lower one of Bar-Cohen and Rohsenow (1984) for a channel. What a face radiates
//! towards other metal comes back, since all are taken to be about as hot.
//!
//! A stretch of surface can shed no more heat than the air that reaches it carries away. By reciprocity, its view of
//! the surroundings is the width of the openings through which that air comes and goes. So the inside of a box stops
//! convecting as its slits close.

use super::film::Film;
use crate::heat::Air;
use crate::heat::construction::bounds;
use nalgebra::Vector2;
use std::f64::consts::TAU;
use strandline_mesh::{Circle, Point, hull};

/// A horizontal face, top and bottom alike, sheds this share of what a vertical one does. It is the ratio of the
/// coefficients in the Copper Development Association's Publication 22. The 7.66 is in its slides on busbar design, and
/// the 5.92 is unchecked.
const HORIZONTAL: f64 = 5.92 / 7.66;
/// The outline is sampled at this many places. With [`DIRECTIONS`], that gives the view between two plates to 0.2 %.
const PLACES: usize = 256;
/// The number of rays that leave each place on the outline.
const DIRECTIONS: usize = 32;
/// A corner that stands out by less than this share of the bar's length is only rounding.
const FLAT: f64 = 1e-9;
/// Gaps that differ by less than this share are taken as one, which keeps the list of faces short.
const SAME_GAP: f64 = 0.01;

/// The surface of a bar, sorted by what it looks at.
pub(crate) struct BarFaces {
    /// The longer side of the box about the bar, in m.
    pub length: f64,
    /// The width of surface that radiates to the surroundings, in m.
    pub radiating: f64,
    /// The stretches of the outline between the corners of its convex hull. Each is a flat side or a pocket.
    stretches: Vec<Stretch>,
}

/// A part of a bar's surface that one stream of air passes.
#[derive(Default)]
struct Stretch {
    /// The width of the openings that the stretch sees the surroundings through, in m.
    opening: f64,
    /// The widths of surface that convect, in m and weighted by their slope. Each has the gap that it looks across, in
    /// m, unless it looks into the open.
    convecting: Vec<(f64, Option<f64>)>,
}

/// All that a ray may meet.
#[derive(Default)]
pub(super) struct Obstacles<'a> {
    pub outlines: Vec<&'a [Point]>,
    pub circles: Vec<Circle>,
}

/// The start of each side of a polygon, and the vector from there to its end.
fn sides(outline: &[Point]) -> impl Iterator<Item = (Point, Vector2<f64>)> + '_ {
    outline.iter().zip(outline.iter().cycle().skip(1)).map(|(&from, &to)| (from, to - from))
}

impl BarFaces {
    /// Samples an outline that runs anticlockwise, and is itself among the obstacles. The bar and its neighbours are
    /// taken to have insulation `cover` thick, which widens its faces and narrows their gaps.
    pub(super) fn new(outline: &[Point], cover: f64, obstacles: &Obstacles<'_>) -> Self {
        let [low, high] = bounds(outline);
        let step = sides(outline).map(|(_, side)| side.norm()).sum::<f64>() / PLACES as f64;
        let widened = step + TAU * cover / PLACES as f64;
        let length = (high - low).max() + 2.0 * cover;
        let (corners, mut stretches) = (hull(outline.to_vec(), FLAT * length), vec![Stretch::default()]);
        let first = outline.iter().position(|point| corners.contains(point)).unwrap_or(0);
        // `ahead` is how far along the present side the next place lies.
        let mut ahead = step / 2.0;
        let outline = [&outline[first..], &outline[..first]].concat();
        for (from, side) in sides(&outline) {
            stretches.extend(corners.contains(&from).then(Stretch::default));
            let last = stretches.len() - 1;
            let along = side.normalize();
            let normal = Vector2::new(along.y, -along.x);
            while ahead < side.norm() {
                // The rays start just off the surface, so that they do not meet the side that they leave.
                let place = from + along * ahead + normal * (1e-7 * length);
                // In the plane, equal steps in the sine of the angle from the normal carry equal shares of radiation.
                let sines = (0..DIRECTIONS).map(|index| (2 * index + 1) as f64 / DIRECTIONS as f64 - 1.0);
                let rays = sines.map(|sine| along * sine + normal * (1.0 - sine * sine).sqrt());
                let unobstructed = rays.filter(|&ray| obstacles.distance(place, ray).is_none()).count();
                stretches[last].opening += widened * unobstructed as f64 / DIRECTIONS as f64;
                let width = widened * (normal.x.powi(2) + HORIZONTAL * normal.y.powi(2));
                stretches[last]
                    .add(width, obstacles.distance(place, normal).map(|gap| (gap - 2.0 * cover).max(1e-9)));
                ahead += step;
            }
            ahead -= side.norm();
        }
        stretches.retain(|stretch| !stretch.convecting.is_empty());
        Self { length, radiating: stretches.iter().map(|stretch| stretch.opening).sum(), stretches }
    }

    /// Whether any face looks at metal, even that of the same bar, across a gap narrower than the bar is long.
    pub fn have_narrow_gap(&self) -> bool {
        self.stretches
            .iter()
            .flat_map(|stretch| &stretch.convecting)
            .any(|(_, gap)| gap.is_some_and(|gap| gap < self.length))
    }

    /// The heat that convection carries off, in W/m, at a rise over the air in K.
    pub fn convection(&self, air: &Air, rise: f64) -> f64 {
        let film = Film::cigre(air, rise);
        let rayleigh = film.rayleigh(rise, self.length);
        let nusselt = 0.68
            + 0.67 * rayleigh.powf(0.25) / (1.0 + (0.492 / film.prandtl()).powf(9.0 / 16.0)).powf(4.0 / 9.0);
        // A channel has Nu = (576/El² + 2.873/√El)^(−1/2), with the Elenbaas number El = Ra (gap/length)⁴. This is that
        // Nu divided by its limit for a wide channel.
        let in_channel =
            |gap: f64| (1.0 + 576.0 / 2.873 / (rayleigh * (gap / self.length).powi(4)).powf(1.5)).powf(-0.5);
        let coefficient = nusselt * film.conductivity / self.length;
        // Half of the openings let the air in, and half out. An opening sheds at least what a flat face in its place would.
        let through_opening = (film.draught(rise, self.length) / 2.0).max(coefficient);
        let conductance = |stretch: &Stretch| {
            let width: f64 =
                stretch.convecting.iter().map(|(width, gap)| width * gap.map_or(1.0, in_channel)).sum();
            (coefficient * width).min(through_opening * stretch.opening)
        };
        self.stretches.iter().map(conductance).sum::<f64>() * rise
    }
}

impl Stretch {
    /// Adds a width of surface to those that look across the same gap.
    fn add(&mut self, width: f64, gap: Option<f64>) {
        let alike = self.convecting.iter_mut().find(|(_, listed)| match gap.zip(*listed) {
            Some((gap, listed)) => (gap / listed - 1.0).abs() < SAME_GAP,
            None => gap == *listed,
        });
        match alike {
            Some((total, _)) => *total += width,
            None => self.convecting.push((width, gap)),
        }
    }
}

impl Obstacles<'_> {
    /// How far a ray goes before it meets an obstacle, if it does. `ray` is its direction, of unit length.
    fn distance(&self, start: Point, ray: Vector2<f64>) -> Option<f64> {
        let to_sides = self.outlines.iter().flat_map(|outline| sides(outline)).filter_map(|(from, side)| {
            let (offset, across) = (from - start, ray.perp(&side));
            (0.0..=1.0).contains(&(offset.perp(&ray) / across)).then(|| offset.perp(&side) / across)
        });
        let to_circles = self.circles.iter().map(|circle| {
            let offset = circle.centre - start;
            offset.dot(&ray) - (circle.radius.powi(2) - offset.perp(&ray).powi(2)).sqrt()
        });
        // The distance to a circle that the ray misses is NaN, which the filter drops.
        to_sides.chain(to_circles).filter(|&distance| distance > 0.0).reduce(f64::min)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_plates_see_each_other_as_the_crossed_strings_say() {
        let plate = |x: f64| [[x, 0.0], [x + 1e-6, 0.0], [x + 1e-6, 0.1], [x, 0.1]].map(Point::from);
        let (left, right) = (plate(0.0), plate(0.05));
        let faces =
            BarFaces::new(&left, 0.0, &Obstacles { outlines: vec![&left, &right], circles: Vec::new() });
        let facing = 0.1f64.hypot(0.05) - 0.05;
        assert!((faces.radiating / (0.2 - facing) - 1.0).abs() < 2e-3, "{}", faces.radiating);
    }
}
