//! The capacitances of any section, from its field on triangles.
//!
//! The models are those of round cables: semiconducting layers and the soil are electrodes, wires are in contact with a
//! conducting layer that they lie on, and the insulation beside them fills their grooves.

use super::capacitors::Capacitors;
use super::layers::{conductor_of, conducts, gapless_layers, permittivity};
use crate::laplace::{Accuracy, Medium, Problem, Zone};
use crate::{Case, Error, Options};
use num_complex::Complex64;
use std::f64::consts::TAU;
use strandline_mesh::triangles::Figure;
use strandline_mesh::{Body, Fill, Filling, Insulation, Section, Stratum};

/// A section that is drawn as zones for the finite elements. A figure that is drawn later displaces an earlier one.
pub(super) struct DrawnSection<'a> {
    section: &'a Section,
    problem: Problem,
    /// The zone of each conductor.
    conductors: Vec<Zone>,
    /// The zone of each permittivity. Like dielectrics that touch have no edge between them.
    dielectrics: Vec<(Complex64, Zone)>,
    /// The figures of the metal, which are drawn last, since nothing displaces metal.
    metal: Vec<(Zone, Figure)>,
    pub circuit: Capacitors<'a>,
}

/// Whether a case has insulation that round cables cannot stand for. A region in the soil does not count, since it is
/// part of that electrode.
pub(super) fn has_shaped_insulation(case: &Case) -> bool {
    let bodies = case.section.bodies();
    let shows = |region: &Filling| {
        case.earth.is_none()
            || region.loops[0].iter().any(|corner| corner.y > 0.0)
            || bodies.iter().any(|body| case.section.holds(body, region))
    };
    bodies.iter().any(|body| body.covering.is_some()) || case.section.regions().iter().any(shows)
}

impl<'a> DrawnSection<'a> {
    pub fn new(case: &'a Case) -> Self {
        let (section, mut problem) = (&case.section, Problem::new(Medium::solid(1.0)));
        let conductors = section.conductors().iter().map(|_| problem.zone(Medium::Equipotential)).collect();
        let mut drawn = Self {
            section,
            problem,
            conductors,
            dielectrics: vec![(Complex64::ONE, Zone::BACKGROUND)],
            metal: Vec::new(),
            circuit: Capacitors::new(section.conductors()),
        };
        drawn.draw_regions(|_| true);
        if case.earth.is_some() {
            drawn.problem.add(Medium::Reference, Figure::band(f64::NEG_INFINITY, 0.0));
        }
        let mut bodies = Vec::from_iter(section.bodies().iter().enumerate());
        bodies.sort_by_key(|&(index, _)| section.hosts_of(index).count());
        for (_, body) in bodies {
            if body.is_bar() {
                let is_in_soil = case.earth.is_some() && body.outline.centre.y < 0.0 && body.host.is_none();
                drawn.draw_bar(body, is_in_soil);
            } else {
                drawn.draw_cable(body);
                drawn.draw_regions(|region| section.holds(body, region));
            }
        }
        for (zone, figure) in std::mem::take(&mut drawn.metal) {
            drawn.problem.draw(zone, figure);
        }
        drawn
    }

    /// Adds the field's capacitances to the circuit. No port may touch another conductor or the earth. There is no
    /// accuracy if every conductor is earthed, since no field is then solved.
    pub fn solve(&mut self, ports: &[usize], options: &Options) -> Result<Option<Accuracy>, Error> {
        self.circuit.check(ports)?;
        let (contacts, earth) = (self.problem.contacts(&self.conductors, options)?, self.circuit.earth());
        let mut nodes = Vec::new();
        for (conductor, contact) in contacts.into_iter().enumerate() {
            match self.conductors.iter().position(|&zone| Some(zone) == contact).unwrap_or(earth) {
                first if first == conductor => nodes.push(conductor),
                first => self.circuit.join(first, conductor),
            }
        }
        self.circuit.check(ports)?;
        if nodes.is_empty() {
            return Ok(None);
        }
        let terminals: Vec<Zone> = nodes.iter().map(|&node| self.conductors[node]).collect();
        let field = self.problem.capacitance(&terminals, options)?;
        self.circuit.couple(&nodes, earth, &field.matrix.unscale(TAU));
        Ok(Some(field.accuracy))
    }

    /// The zone of some insulation on a body that is `stretch` times as long as the line.
    fn insulation(&mut self, material: Insulation, stretch: f64) -> Zone {
        let Some(permittivity) = permittivity(Fill::Insulation(material)) else {
            return self.problem.zone(Medium::Equipotential);
        };
        let stretched = permittivity * stretch;
        if let Some(&(_, zone)) = self.dielectrics.iter().find(|(drawn, _)| *drawn == stretched) {
            return zone;
        }
        let zone = self.problem.zone(Medium::Solid(stretched));
        self.dielectrics.push((stretched, zone));
        zone
    }

    fn draw_regions(&mut self, is_wanted: impl Fn(&Filling) -> bool) {
        for region in self.section.regions().iter().filter(|region| is_wanted(region)) {
            let zone = self.insulation(region.material, 1.0);
            self.problem.draw(zone, Figure::of_region(region));
        }
    }

    fn draw_bar(&mut self, body: &Body, is_in_soil: bool) {
        let group = &self.section.groups()[body.groups.start];
        let figure = Figure::of_shape(&self.section.parts()[group.parts.start].shape);
        if is_in_soil {
            // The bar's holes have air in them, and not soil.
            let section = self.section;
            self.problem.draw(Zone::BACKGROUND, figure.clone().filled());
            self.draw_regions(|region| section.holds(body, region));
        }
        if let Some(covering) = body.covering {
            let zone = self.insulation(covering.material, body.stretch());
            self.problem.draw(zone, figure.clone().grown(covering.thickness));
        }
        self.metal.push((self.conductors[group.conductor], figure));
    }

    fn draw_cable(&mut self, body: &Body) {
        let (section, centre, layers) = (self.section, body.outline.centre, gapless_layers(body));
        let mut zones = Vec::new();
        for touching in layers.chunk_by(|a, b| conducts(a) && conducts(b)) {
            zones.extend(std::iter::repeat_n(self.common_zone(touching, body.stretch()), touching.len()));
        }
        for (index, &Stratum { inner, outer, fill, .. }) in layers.iter().enumerate() {
            let zone = zones[index];
            let mut fill_ring = |zone, from, to| {
                if from < to {
                    self.problem.draw(zone, Figure::ring(centre, from, to));
                }
            };
            let Fill::Wires(group) = fill else {
                match fill {
                    Fill::Solid(_) => self.metal.push((zone, Figure::ring(centre, inner, outer))),
                    _ => fill_ring(zone, inner, outer),
                }
                continue;
            };
            let wires = &section.parts()[section.groups()[group].parts.clone()];
            let is_outermost = index + 1 == layers.len();
            let dielectric =
                |side: usize| layers.get(side).filter(|layer| !conducts(layer)).map(|_| zones[side]);
            // The dielectrics under and over the wires fill their grooves, and meet at the pitch circle.
            let sides = [index.checked_sub(1).and_then(dielectric), dielectric(index + 1)];
            let [low, high] = wires[0].shape.bounds();
            let pitch_radius = (nalgebra::center(&low, &high) - centre).norm().max(inner);
            match sides {
                [None, None] if !is_outermost => {
                    // Between two conducting layers, the wires are one closed electrode.
                    fill_ring(zone, inner, outer);
                    continue;
                }
                [Some(under), None] if !is_outermost => fill_ring(under, inner, outer),
                [None, Some(over)] => fill_ring(over, inner, outer),
                [under, over] => {
                    under.inspect(|&zone| fill_ring(zone, inner, pitch_radius));
                    over.inspect(|&zone| fill_ring(zone, pitch_radius, outer));
                }
            }
            self.metal.extend(wires.iter().map(|wire| (zone, Figure::of_shape(&wire.shape).filled())));
        }
    }

    /// The zone of one dielectric layer, or of conducting layers in contact. Those take the zone of their first metal,
    /// if they have any, and their conductors are joined in the circuit.
    fn common_zone(&mut self, layers: &[Stratum], stretch: f64) -> Zone {
        let conductors = Vec::from_iter(layers.iter().filter_map(|layer| conductor_of(self.section, layer)));
        if let (true, Fill::Insulation(material)) = (conductors.is_empty(), layers[0].fill) {
            return self.insulation(material, stretch);
        }
        conductors.iter().for_each(|&conductor| self.circuit.join(conductors[0], conductor));
        self.conductors[conductors[0]]
    }
}
