//! Estimates what the model of round cables leaves out, which takes each ring of wires for a leaky tube.
//!
//! Each estimate is an elastance that is left out, divided by the elastance between the electrodes that it lies between.
//! Where one passes the tolerance, the field is solved on triangles instead. The tests hold them against that solution.

use super::capacitors::Doubt;
use super::grating::Ripple;
use super::layers::{Link, exposed};
use super::space::{Bound, RoundSurface};
use num_complex::Complex64;

/// In a uniform field, a tube stands for N wires to within this factor over N² in elastance. This factor and the next
/// cover 800 random rings of 3 to 32 wires, against their solutions on triangles.
const TUBE_ERROR: f64 = 0.5;
/// The mean of two permittivities gives the leakage of a flat row of wires between them. In a ring of N wires it is off
/// by up to this factor over N², times the difference of their inverses.
const CURVATURE_ERROR: f64 = 0.15;

/// What lies behind a surface of a cable, up to the first electrode or ring of wires.
struct Depth {
    elastance: f64,
    /// The ripple of the wires that end it, and the permittivity about them. It is absent if an electrode ends it.
    wires: Option<(Ripple, Complex64)>,
}

impl Depth {
    /// `links` start at the surface.
    fn along<'a>(links: impl Iterator<Item = &'a Link>) -> Self {
        let mut depth = Self { elastance: 0.0, wires: None };
        for link in links {
            depth.elastance += link.elastance();
            match *link {
                Link::Gap { .. } => {}
                Link::Arm { ripple, permittivity, .. } => depth.wires = Some((ripple, permittivity)),
                Link::Sheet { leakage, .. } => {
                    return Self { elastance: depth.elastance + leakage.norm(), ..depth };
                }
                Link::Electrode(_) => break,
            }
        }
        depth
    }

    fn of(surface: &RoundSurface) -> Self {
        Self::along(surface.links.iter().rev())
    }
}

/// The doubts within one cable, where the ripple of its wires meets another layer. `outside` is the permittivity about
/// the cable, and is absent in the soil.
pub(super) fn in_cable(links: &[Link], outside: Option<Complex64>) -> Vec<Doubt> {
    let edge = links
        .iter()
        .rev()
        .find_map(|link| if let Link::Gap { outer, .. } = link { Some(*outer) } else { None });
    let beyond = match outside.zip(edge) {
        Some((permittivity, edge)) => Link::Gap { inner: edge, outer: edge, permittivity },
        None => Link::Electrode(None),
    };
    let outwards: Vec<Link> = links.iter().copied().chain([beyond]).collect();
    let inwards: Vec<Link> = outwards.iter().copied().rev().collect();
    let mut doubts = Vec::new();
    for (links, is_outwards) in [(outwards, true), (inwards, false)] {
        for (index, [wires, arm]) in links.array_windows().enumerate() {
            let (Some(conductor), &Link::Arm { ripple, permittivity, .. }) = (wires.conductor(), arm) else {
                continue;
            };
            let ahead = &links[index + 2..];
            let facing = exposed(ahead.iter());
            let mut reflected = 0.0;
            for [link, next] in ahead.array_windows() {
                let Link::Gap { inner, outer, permittivity: before } = *link else { break };
                let contrast =
                    next.insulation().map_or(1.0, |(_, after)| ((after - before) / (after + before)).norm());
                // The ripple of the next ring reaches this one too, as if from an electrode.
                let contrast = if matches!(next, Link::Arm { .. }) { 1.0 } else { contrast };
                reflected += contrast * ripple.reflected_at(if is_outwards { outer } else { inner });
            }
            let contrast = match (wires, index.checked_sub(1).and_then(|behind| links[behind].insulation())) {
                (Link::Sheet { .. }, Some((_, behind))) => (behind.inv() - permittivity.inv()).norm(),
                _ => 0.0,
            };
            let left_out =
                reflected / permittivity.norm() + CURVATURE_ERROR * contrast / (ripple.count as f64).powi(2);
            let elastance = wires_elastance(*wires) + arm.elastance() + Depth::along(ahead.iter()).elastance;
            if facing.first() != Some(&conductor) {
                let conductors = [facing, vec![conductor]].concat();
                doubts.push(Doubt { conductors, error: left_out / elastance });
            }
        }
    }
    doubts
}

fn wires_elastance(wires: Link) -> f64 {
    if let Link::Sheet { leakage, .. } = wires { leakage.norm() } else { 0.0 }
}

/// The largest relative error in a space of this permittivity, where the ripple of one surface's wires meets another
/// surface, or where a ring of wires stands in a field that is not radial.
pub(super) fn in_space(surfaces: &[RoundSurface], bound: &Bound, permittivity: Complex64) -> f64 {
    // `nearest` and `centre` are the radii, about the ring's axis, of the other surface and of its charge.
    let error = |ring: &Depth, other: f64, [nearest, centre]: [f64; 2]| {
        let Some((ripple, about_wires)) = ring.wires else { return 0.0 };
        let tube = TUBE_ERROR * (ripple.decay_to(centre) / ripple.count as f64).powi(2);
        let left_out = ripple.reflected_at(nearest) + 2.0 * ripple.at(centre) + tube;
        left_out
            / about_wires.norm()
            / (ring.elastance + other - ripple.decay_to(nearest).ln() / permittivity.norm())
    };
    let (depths, mut largest) = (Vec::from_iter(surfaces.iter().map(Depth::of)), 0.0f64);
    for (index, (RoundSurface { circle, .. }, depth)) in surfaces.iter().zip(&depths).enumerate() {
        for (other, behind) in surfaces.iter().zip(&depths).take(index) {
            let distance = (other.circle.centre - circle.centre).norm();
            largest = largest.max(error(depth, behind.elastance, [distance - other.circle.radius, distance]));
            largest = largest.max(error(behind, depth.elastance, [distance - circle.radius, distance]));
        }
        largest = largest.max(match bound {
            Bound::Open => 0.0,
            Bound::Earth => error(depth, 0.0, [circle.centre.y, 2.0 * circle.centre.y]),
            Bound::Wall(wall) => {
                let (offset, behind) = ((wall.circle.centre - circle.centre).norm(), Depth::of(wall));
                let image = wall.circle.radius.powi(2) / offset;
                error(depth, behind.elastance, [wall.circle.radius - offset, image])
                    + error(&behind, depth.elastance, [offset + circle.radius, offset])
            }
        });
    }
    largest
}

/// The doubt about the conductors behind a leaky screen, when the space outside it is not solved. `links` end at that
/// space. At most, the space is an electrode at the cable's surface.
pub(super) fn behind_screen(links: &[Link]) -> Option<Doubt> {
    let screen = links.iter().rposition(|link| link.screens())?;
    let (inside, leakage) = (|| links[..screen].iter().rev(), wires_elastance(links[screen]));
    let outside: f64 = links[screen..].iter().map(|link| link.elastance()).sum();
    let insulation: f64 =
        inside().take_while(|link| link.conductor().is_none()).map(|link| link.elastance()).sum();
    (leakage > 0.0).then(|| Doubt {
        conductors: exposed(inside()),
        error: leakage.powi(2) / (leakage + outside) / insulation,
    })
}
