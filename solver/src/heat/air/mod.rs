//! How the outer surface of a cable or bar sheds heat into the air, and takes up the sun's.

mod bar;
mod film;
mod grouping;
mod overhead;

pub(super) use film::still_air_conductivity;

use super::balance::HOTTEST;
use super::construction::{is_air, is_bare, is_metal, is_wires, shape_of};
use super::installation::{Air, Installation, Standard};
use super::root::crossing;
use crate::Error;
use crate::harmonics::perimeter;
use bar::{BarFaces, Obstacles};
use grouping::{Grouping, UNSERVED};
use overhead::OverheadConductor;
use std::f64::consts::PI;
use strandline_mesh::{Body, Point, Section, Shape};

/// A bar touches what is nearer than this share of its radius.
const TOUCHING: f64 = 1e-3;
/// The search for a surface's rise over the air starts at this one, in K.
const TYPICAL_RISE: f64 = 50.0;

/// The outer surface of a body in the air, which has one temperature all round.
pub(super) struct CoolingSurface {
    pub air: Air,
    pub law: CoolingLaw,
    /// The sunlight that the surface takes up, in W/m.
    pub sun: f64,
    /// The emissivity times the width that radiates, in m. Absent where the law covers radiation too.
    black_width: Option<f64>,
}

/// The formulas by which a surface sheds heat.
pub(super) enum CoolingLaw {
    /// IEC 60287's law for an insulated cable or a duct. `factor` is π D h, in W/(m K^1.25), and `name` says which
    /// coefficient h that is.
    Cable {
        name: &'static str,
        factor: f64,
        /// The factor on h if the cable were alone. Absent unless it has a gap to its neighbours that h leaves out.
        gain_if_clear: Option<f64>,
    },
    BareRound(OverheadConductor),
    Bar(BarFaces),
}

/// The outer outline of a bar. A cable has none.
fn bar_outline<'a>(section: &'a Section, body: &Body) -> Option<&'a [Point]> {
    match shape_of(section, body.groups.clone().next()?) {
        Shape::Profile(profile) => Some(&profile.loops()[0]),
        Shape::Round(_) => None,
    }
}

impl CoolingSurface {
    /// The surface of the body at `index`, which is one of the outermost bodies `in_air`.
    pub fn new(
        section: &Section,
        installation: &Installation,
        index: usize,
        in_air: &[usize],
    ) -> Result<Self, Error> {
        let body = &section.bodies()[index];
        let refuse = |cause, fix| Error::input(format!("{} {cause}", body.name), fix).at(body.place);
        let air = installation.air.ok_or_else(|| {
            let fix = "add [air] with its temperature; or bury it below y = 0, and add [earth] with its thermal_resistivity";
            refuse("is not in the earth, and the case has no [air]", fix)
        })?;
        // The sun falls on the projected width, and heat radiates from the radiating width. Both are in m.
        let (law, projected, radiating) = if let Some(outline) = bar_outline(section, body) {
            let least_gap = TOUCHING * body.outline.radius;
            if in_air.iter().any(|&neighbour| neighbour != index && section.gap(index, neighbour) < least_gap)
            {
                let cause = "touches its neighbour in the air, and the heat between them is not modelled";
                return Err(refuse(cause, "give touching metal as one bar, or leave a gap"));
            }
            let faces = BarFaces::new(outline, body.cover(), &obstacles(section, in_air));
            let BarFaces { length, radiating, .. } = faces;
            (CoolingLaw::Bar(faces), length, Some(radiating))
        } else if is_bare(section, index) {
            let outer_metal = body.strata.iter().rfind(|layer| is_metal(layer));
            let wires = outer_metal.filter(|layer| is_wires(layer) && layer.inner > 0.0);
            let wire_diameter = wires.map(|layer| layer.outer - layer.inner);
            let diameter = perimeter(section, index) / PI;
            (
                CoolingLaw::BareRound(OverheadConductor { diameter, wire_diameter }),
                diameter,
                Some(PI * diameter),
            )
        } else {
            let outermost = &body.strata[body.strata.len() - 1];
            if is_air(outermost) {
                let fix = "leave that layer out, or add the wall of its duct";
                return Err(refuse("ends in a layer of air", fix));
            }
            let mut cables = in_air.to_vec();
            cables.retain(|&cable| !section.bodies()[cable].is_bar() && !is_bare(section, cable));
            let (grouping, diameter) = (Grouping::of(section, index, &cables)?, 2.0 * body.outline.radius);
            let finish = if is_metal(outermost) { UNSERVED } else { 1.0 };
            let factor = PI * diameter * grouping.coefficient(diameter) * finish;
            (
                CoolingLaw::Cable {
                    name: grouping.name,
                    factor,
                    gain_if_clear: grouping.gain_if_clear(diameter),
                },
                diameter,
                None,
            )
        };
        let finish = installation.finish(body.place);
        if radiating.is_some() && finish.emissivity.is_none() {
            let fix = "give it one: about 0.2 if bright, 0.4 to 0.8 if weathered, 0.9 if painted";
            return Err(refuse("radiates, but has no emissivity", fix));
        }
        let black_width = finish.emissivity.zip(radiating).map(|(emissivity, width)| emissivity * width);
        let sun = if air.sun > 0.0 {
            let fix = "give it one: IEC 60287 has 0.4 for PE and 0.6 for PVC; bare metal has 0.3 to 0.9";
            finish.absorptivity.ok_or_else(|| refuse("is in the sun, but has no absorptivity", fix))?
                * air.sun
                * projected
        } else {
            0.0
        };
        Ok(Self { air, law, sun, black_width })
    }

    /// The surface's formulas, in words.
    pub fn method(&self) -> &'static str {
        match (&self.law, self.air.standard) {
            (CoolingLaw::Cable { name, .. }, _) => name,
            (CoolingLaw::BareRound(_), Standard::Ieee738) => "IEEE 738",
            (CoolingLaw::BareRound(conductor), Standard::Cigre601) => match conductor.wire_diameter {
                None => "CIGRE TB 601, for a smooth conductor",
                Some(_) => "CIGRE TB 601, for a stranded conductor",
            },
            (CoolingLaw::Bar(_), _) => "natural convection and radiation",
        }
    }

    /// The heat that the surface radiates, in W/m, at a rise over the air in K. Absent if its law does not tell
    /// radiation from convection.
    pub fn radiation(&self, rise: f64) -> Option<f64> {
        Some(self.black_width? * film::black_radiation(&self.air, rise))
    }

    /// The surface's rise over the air, in K, when this much heat, in W/m, reaches it from within.
    pub fn rise(&self, heat: f64) -> f64 {
        let shed = |rise: f64| {
            let convection = match &self.law {
                CoolingLaw::Cable { factor, .. } => factor * rise.powf(1.25),
                CoolingLaw::BareRound(conductor) => conductor.convection(&self.air, rise),
                CoolingLaw::Bar(faces) => faces.convection(&self.air, rise),
            };
            convection + self.radiation(rise).unwrap_or(0.0)
        };
        crossing(|rise| shed(rise) - heat - self.sun, TYPICAL_RISE, 2.0 * HOTTEST)
    }
}

/// The outlines of some bodies, as obstacles to a bar's radiation and convection.
fn obstacles<'a>(section: &'a Section, bodies: &[usize]) -> Obstacles<'a> {
    let mut obstacles = Obstacles::default();
    for body in bodies.iter().map(|&index| &section.bodies()[index]) {
        match bar_outline(section, body) {
            Some(outline) => obstacles.outlines.push(outline),
            None => obstacles.circles.push(body.outline),
        }
    }
    obstacles
}
