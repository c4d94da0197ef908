//! Joins cables, and the spaces that they lie in, into one circuit.

use super::capacitors::{Capacitors, Doubt, Flaw};
use super::doubts;
use super::layers::{Chain, Link, conducts, exposed, gapless_layers};
use super::space::{Bound, RoundSurface, Space};
use crate::{Case, Error};
use num_complex::Complex64;
use strandline_mesh::{Body, Circle, Host, Section};

/// Bare surfaces at different voltages touch if their gap is under this share of the radius.
const MIN_BARE_GAP: f64 = 1e-4;

/// The circuit of capacitors of a section of round cables.
pub(super) struct Assembly<'a> {
    section: &'a Section,
    /// For each body that lies in a cable, the index of that cable and the inner radius of the layer that holds it.
    hosts: Vec<Option<(usize, f64)>>,
    pub circuit: Capacitors<'a>,
}

/// A body, or the middle of a cable, as the space about it sees it.
struct Occupant<'a> {
    body: &'a Body,
    surface: RoundSurface,
}

impl<'a> Assembly<'a> {
    pub fn new(case: &'a Case) -> Result<Self, Error> {
        let section = &case.section;
        let hosts =
            (0..section.bodies().len()).map(|body| host_of(section, body)).collect::<Result<_, _>>()?;
        let mut assembly = Self { section, hosts, circuit: Capacitors::new(section.conductors()) };
        let (earth, mut in_air) = (assembly.circuit.earth(), Vec::new());
        for body in assembly.lying_in(None) {
            let outline = section.bodies()[body].outline;
            let is_buried = case.earth.is_some() && outline.centre.y < 0.0;
            let occupant = assembly.add_body(body, (!is_buried).then_some(Complex64::ONE));
            if !is_buried {
                in_air.push(occupant);
                continue;
            }
            assembly.circuit.join(occupant.surface.node, earth);
            if outline.centre.y + outline.radius > Body::SLACK * outline.radius {
                let cause = format!("{} is not wholly buried", occupant.body.name);
                assembly.add_flaw(&[occupant], &[], Error::input(cause, "lay it deeper"));
            }
        }
        let bound = if case.earth.is_some() { Bound::Earth } else { Bound::Open };
        assembly.add_space(in_air, Complex64::ONE, bound);
        Ok(assembly)
    }

    /// The bodies that lie in a layer of a cable or, with `None`, in no cable.
    fn lying_in(&self, host: Option<(usize, f64)>) -> Vec<usize> {
        (0..self.hosts.len()).filter(|&body| self.hosts[body] == host).collect()
    }

    /// Adds a body and all that lies in it. `outside` is the permittivity about it, and is absent in the soil.
    fn add_body(&mut self, index: usize, outside: Option<Complex64>) -> Occupant<'a> {
        let body = &self.section.bodies()[index];
        let mut chain = Chain::new(self.section, body, outside);
        if body.is_bar() {
            chain.links.push(Link::Electrode(Some(self.section.groups()[body.groups.start].conductor)));
        }
        self.circuit.flaws.append(&mut chain.flaws);
        self.circuit.doubts.extend(doubts::in_cable(&chain.links, outside));
        let mut node = self.circuit.add_node();
        for (position, &link) in chain.links.iter().enumerate() {
            let (inner_node, outer_node) = (node, self.circuit.add_node());
            node = outer_node;
            match (link, link.insulation()) {
                // A layer of insulation that holds other cables is a space, and not a coaxial capacitor.
                (Link::Gap { inner, outer, permittivity }, _)
                    if self.hosts.contains(&Some((index, inner))) =>
                {
                    let cables = self.lying_in(Some((index, inner))).into_iter();
                    let mut occupants =
                        Vec::from_iter(cables.map(|cable| self.add_body(cable, Some(permittivity))));
                    let circle = |radius| Circle { radius, ..body.outline };
                    if position > 0 {
                        let links = chain.links[..position].to_vec();
                        let surface = RoundSurface { circle: circle(inner), node: inner_node, links };
                        occupants.push(Occupant { body, surface });
                    }
                    let soil = outside.is_none().then_some(Link::Electrode(None));
                    let links: Vec<_> =
                        soil.into_iter().chain(chain.links[position + 1..].iter().rev().copied()).collect();
                    if soil.is_none() && !links.iter().any(|link| link.screens()) {
                        let cause =
                            format!("{} holds other cables, and has no closed screen about them", body.name);
                        let reason = Error::input(cause, "add its screen, or bury it").at(body.place);
                        self.add_flaw(&occupants, &links, reason);
                        continue;
                    }
                    let wall = Bound::Wall(RoundSurface { circle: circle(outer), node, links });
                    self.add_space(occupants, permittivity, wall);
                }
                (_, Some((span, permittivity))) => {
                    self.circuit.link(inner_node, outer_node, permittivity / span)
                }
                (Link::Sheet { conductor, leakage }, _) => {
                    self.circuit.join(inner_node, outer_node);
                    self.circuit.link(outer_node, conductor, leakage.inv());
                }
                _ => {
                    node = link.conductor().unwrap_or(outer_node);
                    self.circuit.join(inner_node, node);
                }
            }
        }
        let surface = RoundSurface { circle: body.outline, node, links: chain.links };
        Occupant { body, surface }
    }

    /// Couples the occupants of a space to each other, and to its bound.
    fn add_space(&mut self, occupants: Vec<Occupant<'_>>, permittivity: Complex64, bound: Bound) {
        let (common, wall) = match &bound {
            Bound::Open => (self.circuit.add_node(), &[][..]),
            Bound::Earth => (self.circuit.earth(), &[][..]),
            Bound::Wall(wall) => (wall.node, &wall.links[..]),
        };
        let bar = occupants.iter().map(|occupant| occupant.body).find(|body| body.is_bar());
        let obstacle = bar
            .map(|bar| Error::input(format!("{} is not round", bar.name), "solve it on triangles"))
            .or_else(|| occupants.iter().find_map(|occupant| obstacle(occupant, &occupants, &bound)));
        if let Some(reason) = obstacle {
            return self.add_flaw(&occupants, wall, reason);
        }
        let conductors = facing(&occupants, wall);
        let surfaces: Vec<_> = occupants.into_iter().map(|occupant| occupant.surface).collect();
        if surfaces.is_empty() {
            return;
        }
        let error = doubts::in_space(&surfaces, &bound, permittivity);
        self.circuit.doubts.push(Doubt { conductors: conductors.clone(), error });
        match (Space { permittivity, surfaces, bound }).capacitance() {
            Some((nodes, capacitance)) => self.circuit.couple(&nodes, common, &capacitance),
            None => {
                let cause = "the electric field between so many or so close conductors did not converge";
                let reason = Error::input(cause, "widen the narrowest gap");
                self.circuit.flaws.push(Flaw { conductors, reason });
            }
        }
    }

    /// Marks the capacitances of all the conductors that face a space as unknown, and those behind them as doubtful.
    fn add_flaw(&mut self, occupants: &[Occupant<'_>], wall: &[Link], reason: Error) {
        self.circuit.flaws.push(Flaw { conductors: facing(occupants, wall), reason });
        self.circuit
            .doubts
            .extend(occupants.iter().filter_map(|occupant| doubts::behind_screen(&occupant.surface.links)));
    }
}

/// The conductors that the field of a space reaches.
fn facing(occupants: &[Occupant<'_>], wall: &[Link]) -> Vec<usize> {
    let chains = occupants.iter().map(|occupant| occupant.surface.links.as_slice()).chain([wall]);
    chains.flat_map(|links| exposed(links.iter().rev())).collect()
}

/// Why the field about an occupant cannot be found from round surfaces, if it cannot.
fn obstacle(occupant: &Occupant<'_>, occupants: &[Occupant<'_>], bound: &Bound) -> Option<Error> {
    let Occupant { body, surface } = occupant;
    let Circle { centre, radius } = surface.circle;
    let is_bare = |surface: &RoundSurface| matches!(surface.links.last(), Some(Link::Electrode(_)));
    let is_live = |neighbour: &RoundSurface| is_bare(neighbour) && neighbour.node != surface.node;
    // Each neighbour has a name, a distance from this centre to its surface, and may be bare and at another voltage.
    let neighbours = occupants.iter().filter(|neighbour| !std::ptr::eq(*neighbour, occupant));
    let neighbours = neighbours.map(|Occupant { body, surface, .. }| {
        (
            body.name.as_str(),
            (surface.circle.centre - centre).norm() - surface.circle.radius,
            is_live(surface),
        )
    });
    let edge = match bound {
        Bound::Open => None,
        Bound::Earth => Some(("the earth", centre.y, true)),
        Bound::Wall(wall @ RoundSurface { circle, .. }) => {
            Some(("the tube about it", circle.radius - (circle.centre - centre).norm(), is_live(wall)))
        }
    };
    for (name, distance, is_live) in neighbours.chain(edge) {
        let least = if is_live && is_bare(surface) { 1.0 + MIN_BARE_GAP } else { 1.0 - 2.0 * Body::SLACK };
        if distance < least * radius {
            let fix = "part them, or add the insulation between them";
            return Some(Error::input(format!("{} touches {name}", body.name), fix).at(body.place));
        }
    }
    None
}

/// The cable that a body lies in, and the inner radius of the layer of insulation that holds it.
fn host_of(section: &Section, index: usize) -> Result<Option<(usize, f64)>, Error> {
    let (bodies, body) = (section.bodies(), &section.bodies()[index]);
    let Some(Host { body: host, span: [nearest, farthest], .. }) =
        section.hosts_of(index).find(|host| !bodies[host.body].is_bar())
    else {
        return Ok(None);
    };
    let slack = Body::SLACK * body.outline.radius;
    let layer = gapless_layers(&bodies[host])
        .into_iter()
        .find(|layer| !conducts(layer) && nearest >= layer.inner - slack && farthest <= layer.outer + slack);
    let cause =
        || format!("{} lies in {}, but not within one layer of its insulation", body.name, bodies[host].name);
    let layer = layer.ok_or_else(|| Error::input(cause(), "move it into one").at(body.place))?;
    Ok(Some((host, layer.inner)))
}
