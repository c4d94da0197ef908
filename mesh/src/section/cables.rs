//! Lays out a cable, layer by layer.

use super::build::display_name;
use super::formation::{Placement, placements};
use super::solids::outer_radius;
use super::stranded::{PlainLayer, expand_layers, radius_over_layers};
use super::{Fill, Section, Stratum};
use crate::{Cable, Circle, Formation, Place, Result};

impl Section {
    /// Adds a cable of the design as one body, or as three if it has a formation.
    pub(super) fn add_cable(&mut self, index: usize, cable: &Cable) -> Result<()> {
        let place = Place::Cable(index);
        let centre = place.check_position("at", cable.at)?;
        if cable.layers.is_empty() {
            return Err(place.error("it has no layers", "list its layers, from the centre"));
        }
        if let Some(Formation::Flat(spacing) | Formation::Trefoil(spacing)) = cable.formation {
            place.check_length("spacing", spacing)?;
        }
        let placements = placements(place, centre, cable.formation, cable.phases, cable.formation_lay)?;
        placements.iter().try_for_each(|placement| self.add_copy(index, cable, placement))
    }

    /// Adds one copy of a cable, with a group for each of its metal layers.
    fn add_copy(&mut self, index: usize, cable: &Cable, placement: &Placement) -> Result<()> {
        let mut strata = Vec::new();
        // This is the outer radius of the layers so far.
        let mut below = 0.0;
        for (place, layer) in expand_layers(index, cable)? {
            let stratum = match &layer {
                PlainLayer::Insulation(extent, insulation) => {
                    let outer = outer_radius(place, below, *extent)?;
                    Stratum { inner: below, outer, fill: Fill::Insulation(insulation.checked(place)?), place }
                }
                PlainLayer::Solid(solid) => self.add_solid(place, solid, placement, below)?,
                PlainLayer::Wires { wires, .. } => self.add_wires(place, wires, placement, below)?,
            };
            if let PlainLayer::Wires { wires, is_ring: true } = &layer
                && let Some(group) = self.groups.last_mut()
            {
                let ring = match (group.parts.len(), group.is_steel()) {
                    (1, _) => "centre wire".to_owned(),
                    (count, true) => format!("{count}-wire steel layer"),
                    (count, false) => format!("{count}-wire layer"),
                };
                let given_name = wires.name.as_deref().or(cable.name.as_deref());
                let conductor_name = display_name(given_name, Place::Cable(index), placement.phase);
                (group.name, group.ring) = (format!("{ring} of {conductor_name}"), Some(ring));
            }
            below = stratum.outer.max(below);
            strata.push(stratum);
        }
        let outline = Circle { centre: placement.centre, radius: below };
        self.add_body(cable.name.as_deref(), Place::Cable(index), outline, placement).strata = strata;
        Ok(())
    }
}

impl Cable {
    /// The cable's outer diameter, in m, which is the spacing at which the three cables of a formation touch. An error
    /// calls the cable `cable 1`.
    pub fn diameter(&self) -> Result<f64> {
        Ok(2.0 * radius_over_layers(0, &self.layers)?)
    }
}
