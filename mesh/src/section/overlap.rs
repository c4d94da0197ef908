//! Finds parts that overlap. Touching is allowed.

use super::shape::annulus_distances;
use super::{Body, Fill, Profile, Section, Shape};
use crate::error::millimetres;
use crate::plane::convex::shared_area;
use crate::{GeometryError, Insulation, Point};

/// Metal may overlap by this share of the smaller part's size, which is rounding.
const METAL_SLACK: f64 = 1e-7;
/// Jackets may overlap by this share of the radius, so that typed coordinates of touching cables pass.
const JACKET_SLACK: f64 = 0.01;

pub(super) fn check(section: &Section) -> Result<(), GeometryError> {
    let boxes: Vec<_> = section.parts.iter().map(|part| part.shape.bounds()).collect();
    let metal =
        |first: usize, second: usize| overlap(&section.parts[first].shape, &section.parts[second].shape);
    if let Some((first, second)) = find_pair(&boxes, metal) {
        let name = |part| {
            let conductor = &section.conductors[section.group_of(part).conductor].name;
            format!("{} (conductor {conductor:?})", section.part_name(part))
        };
        let cause = format!("{} overlaps {}", name(second), name(first));
        let fix = "move them apart, or make one smaller; they may touch";
        let error = GeometryError::new(section.group_of(second).place, cause, fix);
        return Err(GeometryError { other: Some(section.group_of(first).place), ..error });
    }
    let square = |body: &Body| {
        let reach = nalgebra::Vector2::repeat(body.outline.radius);
        [body.outline.centre - reach, body.outline.centre + reach]
    };
    let boxes: Vec<_> = section.bodies.iter().map(square).collect();
    let jackets = |first, second| cuts_into(section, first, second) || cuts_into(section, second, first);
    if let Some((first, second)) = find_pair(&boxes, jackets) {
        let (first, second) = (&section.bodies[first], &section.bodies[second]);
        let distance = millimetres((first.outline.centre - second.outline.centre).norm());
        let cause = format!(
            "{} overlaps the insulation of {}: their centres are {distance} apart",
            second.name, first.name
        );
        let error =
            GeometryError::new(second.place, cause, "move them apart, or raise the spacing; they may touch");
        return Err(GeometryError { other: Some(first.place), ..error });
    }
    Ok(())
}

/// A pair, in rising order, whose boxes meet and that passes the test; by a sweep along x.
fn find_pair(boxes: &[[Point; 2]], test: impl Fn(usize, usize) -> bool) -> Option<(usize, usize)> {
    let mut order: Vec<usize> = (0..boxes.len()).collect();
    order.sort_by(|&a, &b| boxes[a][0].x.total_cmp(&boxes[b][0].x));
    order.iter().enumerate().find_map(|(rank, &first)| {
        let [low, high] = boxes[first];
        let beside = order[rank + 1..].iter().take_while(|&&second| boxes[second][0].x < high.x);
        let mut meeting = beside.filter(|&&second| boxes[second][0].y < high.y && boxes[second][1].y > low.y);
        meeting.find(|&&second| test(first, second)).map(|&second| (first.min(second), first.max(second)))
    })
}

fn overlap(first: &Shape, second: &Shape) -> bool {
    let slack = METAL_SLACK * first.area().min(second.area()).sqrt();
    match (first, second) {
        // A part is connected, so it meets an annulus if its distances from the centre do.
        (Shape::Round(round), other) | (other, Shape::Round(round)) => {
            let [nearest, farthest] = other.distances_from(round.centre);
            nearest < round.outer() - slack && farthest > round.inner() + slack
        }
        (Shape::Profile(first), Shape::Profile(second)) => profiles_overlap(first, second, slack),
    }
}

fn profiles_overlap(first: &Profile, second: &Profile, slack: f64) -> bool {
    let triangles: Vec<_> = first.triangles.iter().chain(&second.triangles).collect();
    let boxes: Vec<_> = triangles.iter().map(|[a, b, c]| [a.inf(b).inf(c), a.sup(b).sup(c)]).collect();
    let in_first = |index: usize| index < first.triangles.len();
    let share = |a: usize, b: usize| {
        in_first(a) != in_first(b) && shared_area(triangles[a], triangles[b], slack) > 0.0
    };
    find_pair(&boxes, share).is_some()
}

/// Whether a body crosses the edge of a cable's insulation. One that lies wholly in a layer is embedded in it.
fn cuts_into(section: &Section, cable: usize, other: usize) -> bool {
    let (host, guest) = (&section.bodies[cable], &section.bodies[other]);
    let offset = (guest.outline.centre - host.outline.centre).norm();
    if !guest.strata.is_empty() && offset + host.outline.radius < guest.outline.radius {
        return false;
    }
    let is_solid = |fill: Fill| fill != Fill::Insulation(Insulation::Air);
    let reach = guest
        .strata
        .iter()
        .filter(|stratum| is_solid(stratum.fill))
        .map(|stratum| stratum.outer)
        .reduce(f64::max);
    let [nearest, farthest] = match (reach, section.groups.iter().find(|group| group.body == other)) {
        (Some(reach), _) => annulus_distances(offset, [0.0, reach]),
        (None, Some(bar)) => section.parts[bar.parts.start].shape.distances_from(host.outline.centre),
        (None, None) => return false,
    };
    let slack = JACKET_SLACK * host.outline.radius.min(guest.outline.radius);
    let crosses = |radius: f64| radius > 0.0 && nearest < radius - slack && farthest > radius + slack;
    let mut insulation = host
        .strata
        .iter()
        .filter(|stratum| matches!(stratum.fill, Fill::Insulation(_)) && is_solid(stratum.fill));
    insulation.any(|stratum| crosses(stratum.inner) || crosses(stratum.outer))
}
