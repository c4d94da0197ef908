//! Gathers what the assumptions need to know of a rated installation.

use super::air::CoolingLaw;
use super::balance::HeatPaths;
use super::construction::{heat_in, is_insulated};
use super::ducts::Duct;
use super::network::{Outlet, Temperatures, ThermalNetwork};
use crate::assumptions::heat::{DuctFacts, HeatFacts};
use nalgebra::Vector2;
use strandline_mesh::triangles::Figure;
use strandline_mesh::{Filling, Point};

/// Each side of a dry region is sampled at this many places, or at fewer if it has many sides.
const PLACES_ON_A_SIDE: usize = 32;
/// The most places on one outline of a dry region, unless it has more sides.
const PLACES_ON_AN_OUTLINE: usize = 512;
/// The ground beside a region is sampled this far from it, in m.
const BESIDE: f64 = 1e-4;

/// The facts of an installation whose groups have these `losses`, in W/m, which give the `field` and the `outlets`.
pub(super) fn of<'a>(
    network: &ThermalNetwork<'a>,
    losses: &[f64],
    field: &Temperatures,
    outlets: &[Outlet],
    lacks_voltage: bool,
) -> HeatFacts<'a> {
    let has = |is_wanted: fn(&CoolingLaw) -> bool| !network.cooled_by(is_wanted).is_empty();
    let (temperatures, idle) = (network.temperatures(losses), network.temperatures(&vec![0.0; losses.len()]));
    let rise =
        temperatures.iter().zip(idle).map(|(warm, idle)| warm - idle).fold(f64::MIN_POSITIVE, f64::max);
    let duct = |duct: &Duct| {
        let groups = duct.cables.iter().flat_map(|cable| &cable.groups);
        let temperature = groups.map(|&group| temperatures[group]).fold(f64::MIN, f64::max);
        let heat: f64 = duct.cables.iter().map(|cable| heat_in(&cable.groups, losses)).sum();
        DuctFacts {
            wall: duct.wall,
            diameter: duct.bundle_diameter(),
            still_air: duct.is_narrow(temperature).then(|| duct.resistance(temperature)),
            share_of_rise: heat * duct.resistance(temperature) / rise,
        }
    };
    let spacing_gain = |outlet: &Outlet| {
        let surface = network.surface(outlet.body)?;
        let CoolingLaw::Cable { gain_if_clear, .. } = surface.law else { return None };
        Some((gain_if_clear?, (outlet.temperature - surface.air.temperature) / rise))
    };
    let dry_regions = dry_regions(network);
    HeatFacts {
        warmest_soil: warmest_moist_ground(network, &dry_regions, field, outlets),
        has_dry_region: !dry_regions.is_empty(),
        has_bars_in_air: has(|law| matches!(law, CoolingLaw::Bar(_))),
        has_facing_bars: has(|law| matches!(law, CoolingLaw::Bar(faces) if faces.have_narrow_gap())),
        has_bare_conductors: has(|law| matches!(law, CoolingLaw::BareRound(_))),
        cables_in_air: network.cooled_by(|law| matches!(law, CoolingLaw::Cable { .. })),
        spaced_cables: outlets.iter().filter_map(spacing_gain).collect(),
        ducts: network.ducts.iter().map(duct).collect(),
        insulated_bodies: network.section.bodies().iter().filter(|body| is_insulated(body)).collect(),
        lacks_voltage,
    }
}

/// The regions in the ground that conduct heat worse than the soil, as dry soil does.
fn dry_regions<'a>(network: &ThermalNetwork<'a>) -> Vec<&'a Filling> {
    let (section, installation) = (network.section, network.installation);
    let Some(soil) = installation.soil else { return Vec::new() };
    let is_dry = |region: &&Filling| {
        installation.known_resistivity(region.place) > Some(soil.resistivity)
            && !section.bodies().iter().any(|body| section.holds(body, region))
    };
    section.regions().iter().filter(is_dry).collect()
}

/// The highest temperature, in °C, of the ground that may still dry out: at the buried surfaces that no dry region
/// surrounds, and just outside the dry regions.
fn warmest_moist_ground(
    network: &ThermalNetwork<'_>,
    dry_regions: &[&Filling],
    field: &Temperatures,
    outlets: &[Outlet],
) -> Option<f64> {
    let (bodies, regions) = (network.section.bodies(), network.section.regions());
    let figures: Vec<Figure> = regions.iter().map(Figure::of_region).collect();
    // A later region displaces an earlier one.
    let is_moist = |point: &Point| {
        let region = figures.iter().rposition(|figure| figure.contains(*point));
        region.is_none_or(|index| dry_regions.iter().all(|dry| dry.place != regions[index].place))
    };
    let touches_moist_ground = |outlet: &&Outlet| {
        let outline = bodies[outlet.body].outline;
        let sides = [Vector2::x(), Vector2::y(), -Vector2::x(), -Vector2::y()];
        outlet.is_buried
            && sides.iter().any(|side| is_moist(&(outline.centre + side * (outline.radius + BESIDE))))
    };
    let mut places = Vec::new();
    for outline in dry_regions.iter().flat_map(|region| &region.loops) {
        let count = (PLACES_ON_AN_OUTLINE / outline.len()).clamp(1, PLACES_ON_A_SIDE);
        for (from, to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            let outwards = Vector2::new(to.y - from.y, from.x - to.x).normalize() * BESIDE;
            places.extend(
                (0..count).map(|step| from + (to - from) * (step as f64 + 0.5) / count as f64 + outwards),
            );
        }
    }
    places.retain(|place| {
        is_moist(place)
            && bodies.iter().all(|body| (place - body.outline.centre).norm() > body.outline.radius)
    });
    let beside_regions = field.at(&places).into_iter().flatten();
    outlets
        .iter()
        .filter(touches_moist_ground)
        .map(|outlet| outlet.temperature)
        .chain(beside_regions)
        .reduce(f64::max)
}
