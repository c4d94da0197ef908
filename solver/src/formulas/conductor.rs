//! What a handbook needs to know of a round conductor.

use super::ExactWire;
use crate::Error;
use std::f64::consts::PI;
use strandline_mesh::{Metal, Point, Ring, Section, Shape};

/// A round, layered or stranded conductor.
pub(super) struct RoundConductor {
    /// The conductor, straight and alone.
    pub section: Section,
    /// The conductor's centre in the whole section.
    pub centre: Point,
    /// The radius of the circle about all its metal, in m.
    pub outer_radius: f64,
    /// The resistance at DC, in Ω/m.
    pub dc_resistance: f64,
    /// The layers of different metals, from the inside outwards. Neighbouring layers of one metal count as one, and
    /// there is at least one.
    pub layers: Vec<MetalLayer>,
    /// Whether any of its wires lies off the centre.
    pub stranded: bool,
    /// Whether the conductor has a bore, beyond the gaps between its wires.
    pub hollow: bool,
    /// The radius inside all its metal, in m.
    pub bore: f64,
    /// The metal that carries most of the current, if that is copper or aluminium.
    pub make: Option<Make>,
}

/// All the metal of one kind in a layer, or in neighbouring layers.
#[derive(Clone, Copy)]
pub(super) struct MetalLayer {
    /// The area of the metal, in m².
    pub area: f64,
    /// The inverse of the layer's resistance at DC, in S·m.
    pub conductance: f64,
    metal: Metal,
    /// The factors on the metal's resistivity at the inner and the outer face. They are 1 for strands, whose lay does
    /// not count as grading.
    grading: [f64; 2],
}

/// The conductors that empirical rules tell apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Make {
    Copper,
    Aluminium,
    AluminiumOnSteel,
}

impl RoundConductor {
    /// Describes conductor `index` of the `whole` section, or refuses it if it is a bar or lies in several bodies.
    pub fn of(whole: &Section, index: usize) -> Result<Self, Error> {
        let section = whole.conductor_alone(index);
        let refusal = |reason: &str| {
            let name = &whole.conductors()[index].name;
            let cause = format!("the formulas are for a round conductor, and {name:?} {reason}");
            Error::input(cause, "choose a wire or a stranded core, or use the field solution alone")
        };
        let [body] = section.bodies() else { return Err(refusal("is in several cables or bars")) };
        let centre = body.outline.centre;
        let (mut layers, mut stranded) = (Vec::<MetalLayer>::new(), false);
        let (mut bore, mut outer_radius, mut thickest_wire) = (f64::INFINITY, 0.0, 0.0);
        for (number, part) in section.parts().iter().enumerate() {
            let Shape::Round(round) = &part.shape else { return Err(refusal("is a bar")) };
            let [near, far] = part.shape.distances_from(centre);
            (bore, outer_radius) = (bore.min(near), far.max(outer_radius));
            let (group, off_centre) = (section.group_of(number), round.centre != centre);
            if off_centre {
                (stranded, thickest_wire) = (true, round.outer().max(thickest_wire));
            }
            for (ring, metal) in round.rings.iter().zip([group.metal].into_iter().chain(group.coating)) {
                let layer = MetalLayer::of(ring, metal, off_centre);
                match layers.last_mut() {
                    // A strand's coating cannot be a ring of the whole conductor, and goes with the strand.
                    Some(last) if last.is_like(&layer) || (off_centre && ring.inner > 0.0) => {
                        last.absorb(layer)
                    }
                    _ => layers.push(layer),
                }
            }
        }
        let (dc_resistance, make) = (section.dc_resistance(0), make_of(&layers));
        let hollow = bore > thickest_wire;
        Ok(Self { section, centre, outer_radius, dc_resistance, layers, stranded, hollow, bore, make })
    }

    /// All the conductor's metal as one non-magnetic layer, with the same resistance at DC.
    pub fn whole(&self) -> MetalLayer {
        // The area and the conductance give the resistivity, so only this metal's permeability counts.
        MetalLayer { metal: Metal::from_resistivity(1.0), ..merged(&self.layers) }
    }

    /// The innermost metal and all the rest, if there is more than one metal.
    pub fn core_and_cladding(&self) -> Option<[MetalLayer; 2]> {
        (self.layers.len() > 1).then(|| [self.layers[0], merged(&self.layers[1..])])
    }

    pub fn has_steel(&self) -> bool {
        self.layers.iter().any(|layer| layer.metal.is_steel())
    }

    /// Whether the conductor is of one metal throughout, with no grading.
    pub fn is_uniform(&self) -> bool {
        matches!(self.layers[..], [MetalLayer { grading: [inner, outer], .. }] if inner == outer)
    }
}

impl MetalLayer {
    fn of(ring: &Ring, metal: Metal, is_strand: bool) -> Self {
        let area = PI * (ring.outer * ring.outer - ring.inner * ring.inner);
        let conductance = 1.0 / ExactWire::of_rings([ring]).at(0.0).resistance();
        let grading =
            if is_strand { [1.0; 2] } else { ring.resistivity.map(|rho| rho / metal.working_resistivity()) };
        Self { area, conductance, metal, grading }
    }

    fn is_like(&self, other: &Self) -> bool {
        (self.metal, self.grading) == (other.metal, other.grading)
    }

    fn absorb(&mut self, other: Self) {
        self.area += other.area;
        self.conductance += other.conductance;
    }

    /// The radius of the disc that has the layer's area, in m.
    pub fn radius(&self) -> f64 {
        (self.area / PI).sqrt()
    }

    /// The uniform metal that gives the layer's area the same conductance.
    pub fn uniform(&self) -> Metal {
        Metal::from_resistivity(self.area / self.conductance).with_permeability(self.metal.permeability)
    }
}

/// The layer with the highest conductance. There must be at least one.
fn best_conducting(layers: &[MetalLayer]) -> MetalLayer {
    layers.iter().fold(layers[0], |best, &next| if next.conductance > best.conductance { next } else { best })
}

/// Merges one or more layers into one, which has the permeability of the layer that conducts best.
fn merged(layers: &[MetalLayer]) -> MetalLayer {
    let mut whole = MetalLayer { area: 0.0, conductance: 0.0, ..best_conducting(layers) };
    layers.iter().for_each(|&layer| whole.absorb(layer));
    whole
}

/// Tells copper from aluminium by the resistivity at 20 °C. The ranges, in Ω·m, leave room for alloys and for compacted
/// cores.
fn make_of(layers: &[MetalLayer]) -> Option<Make> {
    let on_steel = layers[0].metal.is_steel();
    match best_conducting(layers).metal.resistivity {
        1.65e-8..2.3e-8 => Some(Make::Copper),
        2.6e-8..3.8e-8 => Some(if on_steel { Make::AluminiumOnSteel } else { Make::Aluminium }),
        _ => None,
    }
}
