//! Builds a section from a design: lays out each item, names it, and checks the whole.

use super::formation::Placement;
use super::{Body, Conductor, Group, MAX_WIRES, Part, Section, Shape, overlap};
use crate::number::millimetres;
use crate::{Circle, Construction, Design, Formation, Layer, Metal, Place, Result};

impl Section {
    /// Lays out every cable, bar and region of a design, refuses overlaps, and finds what lies in what.
    pub(crate) fn lay_out(design: &Design) -> Result<Self> {
        check_count(design)?;
        let mut section = Self {
            conductors: Vec::new(),
            bodies: Vec::new(),
            groups: Vec::new(),
            parts: Vec::new(),
            regions: Vec::new(),
            bend_radius: design.bend_radius,
        };
        for (index, cable) in design.cables.iter().enumerate() {
            section.add_cable(index, cable)?;
        }
        for (index, bar) in design.bars.iter().enumerate() {
            section.add_bar(index, bar)?;
        }
        for (index, region) in design.regions.iter().enumerate() {
            section.add_region(index, region)?;
        }
        if section.parts.is_empty() {
            return Err(Place::Design.error("there is no metal", "add a bar, or a metal layer"));
        }
        section.check_bend()?;
        let neighbours = overlap::neighbours(&section);
        overlap::check_metal(&section, &neighbours)?;
        overlap::check_coverings(&section, &neighbours)?;
        overlap::check_insulation(&section, &neighbours)?;
        section.nest(&neighbours);
        Ok(section)
    }

    /// Refuses a bend radius at which any metal would reach the axis of the ring.
    fn check_bend(&self) -> Result<()> {
        let Some(bend_radius) = self.bend_radius else { return Ok(()) };
        Place::BendRadius.check_length("bend_radius", bend_radius)?;
        for (index, part) in self.parts.iter().enumerate() {
            let reach = -part.shape.bounds()[0].x;
            if reach >= bend_radius * (1.0 - 1e-6) {
                return Err(Place::BendRadius.error(
                    format!("{} reaches the axis of the ring", self.part_name(index)),
                    format!("make bend_radius larger than {}", millimetres(reach)),
                ));
            }
        }
        Ok(())
    }

    /// Adds a body that holds all the groups added since the last body. It has no strata or covering yet.
    pub(super) fn add_body(
        &mut self,
        name: Option<&str>,
        place: Place,
        outline: Circle,
        &Placement { phase, twist, .. }: &Placement,
    ) -> &mut Body {
        let name = display_name(name, place, phase);
        let groups = self.bodies.last().map_or(0, |last| last.groups.end)..self.groups.len();
        let (strata, host, covering) = (Vec::new(), None, None);
        self.bodies.push_mut(Body { name, place, outline, strata, groups, host, phase, twist, covering })
    }

    /// Adds a group to the body that is being laid out, and returns its index. `name` is the name that the
    /// design gives it, if any, and `conductor` has no phase in front. The caller adds any lay of the group's wires.
    pub(super) fn add_group(
        &mut self,
        name: Option<&str>,
        conductor: &str,
        place: Place,
        placement: &Placement,
        metal: Metal,
        shapes: Vec<Shape>,
    ) -> usize {
        let conductor = self.find_or_add_conductor(conductor, placement.phase);
        let (group, first) = (self.groups.len(), self.parts.len());
        self.parts.extend(shapes.into_iter().map(|shape| Part { group, shape }));
        self.groups.push(Group {
            name: display_name(name, place, placement.phase),
            ring: None,
            place,
            conductor,
            body: self.bodies.len(),
            parts: first..self.parts.len(),
            metal,
            coating: None,
            helical: false,
            lay: None,
            stretch: placement.stretch(),
            is_compacted: false,
            construction: Construction::Solid,
            magnetisation: None,
        });
        group
    }

    /// The index of a conductor, which is added if it is new.
    fn find_or_add_conductor(&mut self, base_name: &str, phase: Option<usize>) -> usize {
        let name = with_phase_prefix(base_name, phase);
        self.conductors.iter().position(|conductor| conductor.name == name).unwrap_or_else(|| {
            self.conductors.push(Conductor { name, base_name: base_name.to_owned(), phase });
            self.conductors.len() - 1
        })
    }
}

/// Refuses a design with too many parts, before any is laid out. The error names the layer or bar that passes the
/// limit.
fn check_count(design: &Design) -> Result<()> {
    let copies = |formation: Option<Formation>| if formation.is_some() { PHASES.len() } else { 1 };
    let layers = design.cables.iter().enumerate().flat_map(|(index, cable)| {
        cable.layers.iter().enumerate().map(move |(number, layer)| {
            let count = match layer {
                Layer::Insulation(..) => 0,
                Layer::Solid(_) => 1,
                Layer::Wires(wires) => wires.count,
                Layer::Stranded(stranded) => {
                    stranded.rings.iter().fold(0, |sum, ring| ring.count.saturating_add(sum))
                }
            };
            (Place::Layer(index, number), count.saturating_mul(copies(cable.formation)))
        })
    });
    let bars = design.bars.iter().enumerate().map(|(index, bar)| (Place::Bar(index), copies(bar.formation)));
    let mut total = 0;
    for (place, count) in layers.chain(bars) {
        total = count.saturating_add(total);
        if total > MAX_WIRES {
            let cause = format!("the case has more than the limit of {MAX_WIRES} wires and bars");
            return Err(place.error(cause, "replace the finest stranding by solid layers with dc_resistance"));
        }
    }
    Ok(())
}

const PHASES: [char; 3] = ['A', 'B', 'C'];

/// A name with its phase in front, such as `A.core`, if it has a phase.
fn with_phase_prefix(name: &str, phase: Option<usize>) -> String {
    phase.map_or_else(|| name.to_owned(), |phase| format!("{}.{name}", PHASES[phase]))
}

/// What messages and results call an item: its given name, such as `A.core`, or else its place, such as `cable 1A`.
pub(super) fn display_name(name: Option<&str>, place: Place, phase: Option<usize>) -> String {
    match (name, phase) {
        (Some(name), _) => with_phase_prefix(name, phase),
        (None, Some(phase)) => format!("{place}{}", PHASES[phase]),
        (None, None) => place.to_string(),
    }
}
