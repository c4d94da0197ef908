//! Lays out a solid layer of a cable.

use super::formation::Placement;
use super::metals::{datasheet_scale, scaled};
use super::{Fill, Ring, Round, Section, Shape, Stratum};
use crate::number::millimetres;
use crate::{Construction, Extent, Metal, Place, Result, Solid};
use std::f64::consts::PI;

impl Section {
    /// Adds a solid layer, which starts at the radius `inner`, as a group of one part.
    pub(super) fn add_solid(
        &mut self,
        place: Place,
        solid: &Solid,
        placement: &Placement,
        inner: f64,
    ) -> Result<Stratum> {
        let outer = outer_radius(place, inner, solid.extent)?;
        for factor in solid.resistivity_factor {
            place.check_range("resistivity_factor", factor, [1e-3, 1e6], "")?;
        }
        let lengthening = placement.stretch() * construction_factor(place, solid, [inner, outer])?;
        let ring_of = |metal: Metal| {
            let resistivity = |factor| factor * lengthening * metal.working_resistivity();
            Ring::new([inner, outer], solid.resistivity_factor.map(resistivity), metal)
        };
        let metal = solid.metal.checked(place)?;
        let at_20_degrees = metal.with_temperature_coefficient(0.0);
        let scale = datasheet_scale(place, solid.dc_resistance, ring_of(at_20_degrees).conductance(None))?;
        let metal = scaled(metal, scale).checked(place)?;
        let shape = Shape::Round(Round { centre: placement.centre, rings: vec![ring_of(metal)] });
        let group =
            self.add_group(solid.name.as_deref(), &solid.conductor, place, placement, metal, vec![shape]);
        self.groups[group].construction = solid.construction;
        self.groups[group].is_compacted = solid.dc_resistance.is_some() && !solid.is_one_wire;
        self.groups[group].magnetisation =
            solid.magnetisation.as_ref().map(|curve| curve.checked(place)).transpose()?;
        Ok(Stratum { inner, outer, fill: Fill::Solid(group), place })
    }
}

/// The outer radius of a solid or insulating layer that lies over the radius `below`.
pub(super) fn outer_radius(place: Place, below: f64, extent: Extent) -> Result<f64> {
    let outer = match extent {
        Extent::Diameter(diameter) => place.check_length("diameter", diameter)? / 2.0,
        Extent::Thickness(thickness) => below + place.check_length("thickness", thickness)?,
        Extent::Area(area) => {
            (below * below + place.check_range("area", area, [1e-18, 1e12], "m²")? / PI).sqrt()
        }
    };
    if outer <= below * (1.0 + 1e-9) {
        let [diameter, under] = [outer, below].map(|radius| millimetres(2.0 * radius));
        return Err(place.error(
            format!("its diameter, {diameter}, is not over that of the layer below, {under}"),
            "list the layers from the centre outwards, each with its outer diameter, thickness or area",
        ));
    }
    Ok(outer)
}

/// The factor by which a solid layer's construction multiplies its resistivity. Refuses a construction that the layer
/// cannot have.
fn construction_factor(place: Place, solid: &Solid, [inner, outer]: [f64; 2]) -> Result<f64> {
    let refuse = |cause: &str, fix: &str| Err(place.error(cause, fix));
    if solid.magnetisation.is_some() && (inner > 0.0 || solid.construction != Construction::Solid) {
        let cause = "a magnetisation curve is solved for steel wires only, since the field in a tube varies through its wall";
        return refuse(cause, "give the tube a permeability and a loss_tangent for its field");
    }
    match solid.construction {
        Construction::Segmental { .. } | Construction::Tabulated(_) if solid.metal.is_steel() => refuse(
            "a segmental or tabulated conductor cannot be magnetic",
            "give it the material that carries its current",
        ),
        Construction::Segmental { skin, proximity } => {
            place.check_range("ks", skin, [0.01, 1.0], "")?;
            place.check_range("kp", proximity, [0.01, 1.0], "").map(|_| 1.0)
        }
        Construction::Tabulated(_) if inner > 0.0 || solid.dc_resistance.is_none() => refuse(
            "gmr is for a whole conductor that is known by a table",
            "give it on a cable's first layer, with dc_resistance",
        ),
        Construction::Tabulated(gmr) if gmr > outer => refuse(
            &format!("its gmr, {}, is over its radius, {}", millimetres(gmr), millimetres(outer)),
            "check the units of both: a solid wire's gmr is 0.39 of its diameter",
        ),
        Construction::Tabulated(gmr) => {
            place.check_range("gmr", gmr, [1e-9 * outer, outer], "m").map(|_| 1.0)
        }
        Construction::Lapped(_) if inner == 0.0 => {
            refuse("a lapped tape needs a layer to lie on", "leave out overlap")
        }
        // The tape has the effective area of OpenDSS's tape shield: a tube's, times √(50 %/(100 % − overlap)).
        Construction::Lapped(overlap) => {
            Ok((2.0 * (1.0 - place.check_range("overlap", overlap, [0.0, 0.9], "")?)).sqrt())
        }
        Construction::Solid => Ok(1.0),
    }
}
