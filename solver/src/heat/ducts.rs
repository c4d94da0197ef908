//! The air between cables and the wall of their duct or pipe, by IEC 60287-2-1:
//! T = U / (1 + 0.1 (V + Y θ) D), with θ the air's mean temperature in °C and D the cables' diameter in mm.
//!
//! That formula knows nothing of the gap's width. Air conducts at least as well as it does when still, which governs
//! where the gap is under a few millimetres.

use super::air::still_air_conductivity;
use super::construction::{
    directly_within, groups_within, is_air, is_insulated, is_metal, is_solid_insulation,
};
use crate::Error;
use std::f64::consts::TAU;
use strandline_mesh::{Body, Circle, Section, Stratum};

/// U, V and Y of a plastic duct, as the project cable-thermal-model has them.
const PLASTIC_DUCT: [f64; 3] = [1.87, 0.312, 0.0037];
/// U, V and Y of a steel pipe, as the project EmptyOS has them.
const METAL_PIPE: [f64; 3] = [5.2, 1.4, 0.011];
/// The diameter of one to four cables together, divided by that of one. For more it grows as the root of their number.
const BUNDLE_DIAMETERS: [f64; 4] = [1.0, 1.65, 2.15, 2.5];

/// A layer of air that heat has to cross.
pub(super) struct Duct {
    /// The index, in the section's bodies, of the cable that has this layer.
    pub body: usize,
    /// The index of the air among that cable's layers.
    pub layer: usize,
    /// The outer edge of the air.
    pub bore: Circle,
    /// The layer over the air, if there is one.
    pub wall: Option<Stratum>,
    /// The cables in the air, of which there is at least one.
    pub cables: Vec<DuctCable>,
}

/// A cable in a duct. It is either another body, or all the layers under the air.
pub(super) struct DuctCable {
    pub surface: Circle,
    /// The groups whose heat leaves through that surface.
    pub groups: Vec<usize>,
}

impl Duct {
    /// The ducts of a section. It refuses air about bare metal or bars, for which the formula does not hold.
    pub fn all_in(section: &Section) -> Result<Vec<Self>, Error> {
        let mut ducts = Vec::new();
        for (index, body) in section.bodies().iter().enumerate() {
            if body.is_bar()
                && let Some((inner, _)) = directly_within(section, index).next()
            {
                return Err(enclosed(&section.bodies()[inner]));
            }
            for (layer, air) in body.strata.iter().enumerate().filter(|(_, stratum)| is_air(stratum)) {
                let cables = cables_in(section, index, air, &body.strata[..layer])?;
                if !cables.is_empty() {
                    let bore = Circle { radius: air.outer, ..body.outline };
                    let wall = body.strata.get(layer + 1).copied();
                    ducts.push(Self { body: index, layer, bore, wall, cables });
                }
            }
        }
        Ok(ducts)
    }

    /// The thermal resistance from the cables to the wall, in K·m/W, at the air's mean temperature in °C.
    pub fn resistance(&self, temperature: f64) -> f64 {
        self.by_iec(temperature).min(self.coaxial_shape_factor() / still_air_conductivity(temperature))
    }

    /// Whether the air conducts better when still than IEC's formula has it.
    pub fn is_narrow(&self, temperature: f64) -> bool {
        self.resistance(temperature) < self.by_iec(temperature)
    }

    /// The air's resistance times its conductivity, ln(b/a)/2π, if the cables were one of the same area at its centre.
    pub fn coaxial_shape_factor(&self) -> f64 {
        let filled: f64 =
            self.cables.iter().map(|cable| (cable.surface.radius / self.bore.radius).powi(2)).sum();
        -filled.min(1.0 - 1e-9).ln() / (2.0 * TAU)
    }

    fn by_iec(&self, temperature: f64) -> f64 {
        let [u, v, y] = if self.wall.as_ref().is_some_and(is_metal) { METAL_PIPE } else { PLASTIC_DUCT };
        u / (1.0 + 0.1 * (v + y * temperature).max(0.0) * 1e3 * self.bundle_diameter())
    }

    /// The diameter of the cables together, in m.
    pub fn bundle_diameter(&self) -> f64 {
        let count = self.cables.len();
        let factor = BUNDLE_DIAMETERS
            .get(count - 1)
            .copied()
            .unwrap_or(BUNDLE_DIAMETERS[3] * (count as f64 / 4.0).sqrt());
        let diameters: f64 = self.cables.iter().map(|cable| 2.0 * cable.surface.radius).sum();
        factor * diameters / count as f64
    }
}

/// The cables whose heat crosses a layer of `air` in the body at `index`, which has the layers `under` below that air.
fn cables_in(
    section: &Section,
    index: usize,
    air: &Stratum,
    under: &[Stratum],
) -> Result<Vec<DuctCable>, Error> {
    let (mut cables, mut groups_under) = (Vec::new(), Vec::new());
    for (inner, host) in directly_within(section, index) {
        let (cable, groups, [nearest, _]) =
            (&section.bodies()[inner], groups_within(section, inner), host.span);
        if nearest < air.inner {
            groups_under.extend(groups);
        } else if nearest < air.outer && !groups.is_empty() {
            if cable.is_bar() || !is_insulated(cable) {
                return Err(enclosed(cable));
            }
            cables.push(DuctCable { surface: cable.outline, groups });
        }
    }
    let body = &section.bodies()[index];
    let is_bare = groups_under.is_empty() && !under.iter().any(is_solid_insulation);
    groups_under.extend(under.iter().filter_map(Stratum::group));
    if !groups_under.is_empty() && is_insulated(body) {
        if is_bare {
            return Err(enclosed(body));
        }
        cables
            .push(DuctCable { surface: Circle { radius: air.inner, ..body.outline }, groups: groups_under });
    }
    Ok(cables)
}

/// The error for bare metal or a bar in an enclosure of air.
fn enclosed(body: &Body) -> Error {
    Error::input(
        format!("{} lies in an enclosure of air, whose convection and radiation are modelled only for insulated round cables in a duct", body.name),
        "fill the space with insulation, or rate it without the enclosure and with the air inside as [air]",
    )
    .at(body.place)
}
