//! The checked cross-section: metal parts in the plane, and the conductors they belong to.

mod alone;
mod bars;
mod build;
mod cables;
mod formation;
mod metals;
mod nesting;
mod overlap;
mod regions;
mod shape;
mod solids;
mod stranded;
mod wires;

pub use nesting::Host;
pub use regions::Filling;
pub use shape::{Profile, Ring, Round, Shape};

use crate::{Circle, Construction, Covering, Insulation, Lay, Magnetisation, Metal, Place};
use std::ops::Range;

/// The most metal parts (wires, solid layers and bars) in one section.
pub const MAX_WIRES: usize = 20_000;
/// The most corners of one bar, holes included.
pub const MAX_VERTICES: usize = 2_000;

/// A cross-section in which nothing overlaps. Made by [`Design::build`](crate::Design::build).
#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    conductors: Vec<Conductor>,
    bodies: Vec<Body>,
    groups: Vec<Group>,
    parts: Vec<Part>,
    regions: Vec<Filling>,
    bend_radius: Option<f64>,
}

/// All the metal that is in parallel under one name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conductor {
    /// The full name, such as `A.core`.
    pub name: String,
    /// The name as designed, such as `core`.
    pub base_name: String,
    /// The conductor's phase in a formation: 0, 1 or 2 for A, B or C.
    pub phase: Option<usize>,
}

/// One bar, one cable, or one of the three cables of a formation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Body {
    /// The name that the design gives the body, or else its place in the design, such as `cable 2`.
    pub name: String,
    /// The cable or bar of the design that the body was made from.
    pub place: Place,
    /// The smallest circle about the body, insulation included.
    pub outline: Circle,
    /// A cable's layers, from the centre outwards. A bar has none.
    pub strata: Vec<Stratum>,
    /// The indices in [`Section::groups`] of the body's metal layers, or of its one bar.
    pub groups: Range<usize>,
    /// The body that this one lies in, if any.
    pub host: Option<Host>,
    /// The body's phase, if it is one of a formation: 0, 1 or 2 for A, B or C.
    pub phase: Option<usize>,
    /// The helix on which the body lies, if its formation is twisted.
    pub twist: Option<Twist>,
    /// The insulation on a bar. A cable has none, since its insulation is among its `strata`.
    pub covering: Option<Covering>,
}

/// The helix of the three cores of a cable.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Twist {
    /// The length and hand of the helix.
    pub lay: Lay,
    /// The distance of each core's centre from the axis, in m.
    pub radius: f64,
}

/// The radial extent of one layer of a cable.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stratum {
    /// The layer's inner radius, in m.
    pub inner: f64,
    /// The layer's outer radius, in m.
    pub outer: f64,
    /// What lies between the two radii.
    pub fill: Fill,
    /// The layer of the design that this was made from. The rings of a stranded conductor share one.
    pub place: Place,
}

impl Stratum {
    /// The index of a metal layer in [`Section::groups`]. Insulation has none.
    #[doc(hidden)]
    pub fn group(&self) -> Option<usize> {
        match self.fill {
            Fill::Solid(group) | Fill::Wires(group) => Some(group),
            Fill::Insulation(_) => None,
        }
    }
}

/// What a layer is made of.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fill {
    /// Insulation or air.
    Insulation(Insulation),
    /// Solid metal, by its index in [`Section::groups`].
    Solid(usize),
    /// Wires, by their index in [`Section::groups`].
    Wires(usize),
}

/// One metal layer of a cable, or one bar.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Group {
    /// The name that the design gives the group, or else its place in the design. In a formation it includes the phase.
    pub name: String,
    /// If the group is a ring of a stranded conductor, what that ring is called, such as `centre wire` or `12-wire
    /// layer`. The group's `name` then starts with this.
    pub ring: Option<String>,
    /// The layer or bar of the design that the group was made from.
    pub place: Place,
    /// The index of the group's conductor in [`Section::conductors`].
    pub conductor: usize,
    /// The index of the group's body in [`Section::bodies`].
    pub body: usize,
    /// The indices in [`Section::parts`] of the group's wires, or of its one part.
    pub parts: Range<usize>,
    /// The group's metal, with its resistivity scaled to any `dc_resistance` that the design gives.
    pub metal: Metal,
    /// The outer metal of the group's wires, if they are coated.
    pub coating: Option<Metal>,
    /// Whether the group is several wires laid in a helix, which therefore carry equal currents.
    pub helical: bool,
    /// The helix of the group's wires, if they have a lay and lie off the cable's axis.
    pub lay: Option<Lay>,
    /// The length of the group's metal divided by the length of the line, with the lay of its wires and the lay of its
    /// formation. The resistivities of its parts include this factor.
    pub stretch: f64,
    /// Whether the group is a solid layer that stands for compacted wires.
    pub is_compacted: bool,
    /// What a solid layer stands for.
    pub construction: Construction,
    /// The permeability as a function of the field, if it is not constant.
    pub magnetisation: Option<Magnetisation>,
}

/// One piece of metal: a wire, a solid layer or a bar.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    /// The index of the part's group in [`Section::groups`].
    pub group: usize,
    /// The part's geometry and material.
    pub shape: Shape,
}

impl Group {
    /// Whether the group's metal, under any coating, is iron or steel.
    #[doc(hidden)]
    pub fn is_steel(&self) -> bool {
        self.metal.is_steel() || self.magnetisation.is_some()
    }
}

impl Section {
    /// The conductors in order of first appearance, cables before bars.
    pub fn conductors(&self) -> &[Conductor] {
        &self.conductors
    }

    /// The cables, then the bars.
    pub fn bodies(&self) -> &[Body] {
        &self.bodies
    }

    /// The metal layers, then the bars.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// Every piece of metal, group by group.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The radius of the circle that the line x = 0 follows, in m, if the section is bent into a ring.
    pub fn bend_radius(&self) -> Option<f64> {
        self.bend_radius
    }

    /// The group that a part belongs to.
    pub fn group_of(&self, part: usize) -> &Group {
        &self.groups[self.parts[part].group]
    }

    /// The shape of a bar, or of the innermost piece of metal in a cable. A cable with no metal has none.
    fn first_shape(&self, body: &Body) -> Option<&Shape> {
        Some(&self.parts[self.groups[body.groups.clone()].first()?.parts.start].shape)
    }

    /// Whether a layer of steel is in the core of a steel-cored conductor: non-magnetic metal lies over it, and there
    /// is no insulation between them or under it.
    #[doc(hidden)]
    pub fn is_steel_core(&self, group: usize) -> bool {
        let from_centre = self.bodies[self.groups[group].body].strata.iter().map_while(Stratum::group);
        from_centre.skip_while(|&inner| inner != group).any(|outer| !self.groups[outer].is_steel())
    }

    /// A part's name for messages, such as `wire 3 of layer 2 of cable 1`.
    pub fn part_name(&self, part: usize) -> String {
        let group = self.group_of(part);
        match group.parts.len() {
            1 => group.name.clone(),
            _ => format!("wire {} of {}", part - group.parts.start + 1, group.name),
        }
    }

    /// A conductor's resistance at DC and at its temperature, in Ω/m.
    pub fn dc_resistance(&self, conductor: usize) -> f64 {
        let parts = self.parts.iter().filter(|part| self.groups[part.group].conductor == conductor);
        1.0 / parts.map(|part| part.shape.conductance(self.bend_radius)).sum::<f64>()
    }

    /// The smallest circle about all the metal.
    pub fn enclosing_circle(&self) -> Circle {
        Circle::around(&self.parts.iter().flat_map(|part| part.shape.hull()).collect::<Vec<_>>())
    }
}
