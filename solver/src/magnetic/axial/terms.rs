//! The terms that twisting adds to the complex power, found by going through each cable from the outside in.
//!
//! Each term is an impedance times the square of a field or a current. That field or current is linear in the
//! terminals' currents and in the fields in the bores of closed tubes.

use super::AxialTerms;
use super::radial::{PiBranch, RadialLadders};
use crate::Error;
use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};
use std::ops::Range;
use strandline_mesh::{Body, Construction, Fill, Group, Round, Section, Shape, Stratum};

/// The greatest number of closed tubes that an axial field may reach. Each is one unknown of a dense system.
const MAX_TUBES: usize = 1_000;
/// An armour needs at least this many wires to count as a magnetic sheet. The value is a judgement.
const MIN_ARMOUR_WIRES: usize = 5;
/// Under this obliquity an armour has the same lay as its cores, and its sheet vanishes.
const MIN_OBLIQUITY: f64 = 1e-6;

/// A linear function of the unknowns, as the index and the weight of each. The terminals' currents are numbered first,
/// and then the fields in the tubes' bores.
pub(super) type LinearForm = Vec<(usize, f64)>;

/// What the impedance of a term is.
#[derive(Clone, Copy, Debug)]
pub(super) enum TermKind {
    /// Flux in air, with the impedance jωμ0 times this factor. For an axial field the factor is the area, in m².
    Air(f64),
    /// Flux in a solid core or tube, with the impedance of one branch of its Π network.
    Solid(PiBranch),
    /// Flux along wires. The impedance is `weight` times what one wire, whose section is `area`, has over the same area
    /// of air.
    Wires { weight: f64, area: f64 },
    /// The change that the state of the steel makes to the internal impedance of one wire, times this factor.
    InternalChange(f64),
}

/// One term of the complex power: an impedance times the squared magnitude of `form`.
#[derive(Clone, Debug)]
pub(super) struct PowerTerm {
    pub kind: TermKind,
    pub form: LinearForm,
    /// The group whose metal the term lies in. For air it means nothing.
    pub group: usize,
}

/// A group of steel wires whose permeability follows the field in them.
#[derive(Clone, Debug)]
pub(super) struct NonlinearSteel {
    pub group: usize,
    /// The field along the wires, and the RMS over a wire's section of the field that its current makes around it.
    pub fields: [LinearForm; 2],
}

/// A layer of helical steel wires around insulation or other cables. To the multipoles about its axis, the flux along
/// the wires is a thin magnetic sheet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Armour {
    pub group: usize,
    /// The radius R of the wires' centres, in m.
    pub radius: f64,
    /// The field along the wires divided by the field around the armour: (k_a − k_c) R cos β. Here β is the lay angle,
    /// and k = 2π/lay of the armour and of the cores.
    pub(super) obliquity: f64,
    /// The area of one wire, in m².
    pub(super) area: f64,
    /// The distance from one wire to the next, measured across them, in m.
    pub(super) spacing: f64,
}

/// Returns `form` + `factor` · `other`, with each unknown once.
fn plus(form: &LinearForm, factor: f64, other: &LinearForm) -> LinearForm {
    let scaled = other.iter().map(|&(index, weight)| (index, factor * weight));
    let mut sum: LinearForm =
        form.iter().copied().chain(scaled).filter(|&(_, weight)| weight != 0.0).collect();
    sum.sort_by_key(|&(index, _)| index);
    sum.chunk_by(|a, b| a.0 == b.0)
        .map(|run| (run[0].0, run.iter().map(|(_, weight)| weight).sum()))
        .collect()
}

/// For each group, a number that is the same only for groups whose currents may be summed into one terminal.
pub(crate) fn classes(section: &Section) -> Vec<usize> {
    let (bodies, groups) = (section.bodies(), section.groups());
    // The terms need the current of each helical or nonlinear group by itself.
    let stands_alone = |group: &Group| group.lay.is_some() || group.magnetisation.is_some();
    let has_axial_terms =
        |body: &Body| body.twist.is_some() || groups[body.groups.clone()].iter().any(stands_alone);
    let mut classes = vec![0; groups.len()];
    for (index, body) in bodies.iter().enumerate() {
        if has_axial_terms(body) || section.hosts_of(index).any(|host| has_axial_terms(&bodies[host.body])) {
            for group in body.groups.clone() {
                let joins_layer_below = group > body.groups.start
                    && !groups[group - 1..=group].iter().any(stands_alone)
                    && groups[group - 1].conductor == groups[group].conductor;
                classes[group] = if joins_layer_below { classes[group - 1] } else { group + 1 };
            }
        }
    }
    classes
}

/// Goes through each cable from the outside in, carrying the axial field along, and collects the terms.
struct TermBuilder<'a> {
    section: &'a Section,
    /// The terminal of each part.
    terminal_of: &'a [usize],
    /// The highest frequency, in Hz.
    top_frequency: f64,
    /// For each body, the bodies that lie directly within it.
    bodies_within: Vec<Vec<usize>>,
    /// The groups that have a lay.
    helices: BTreeSet<usize>,
    /// The terms so far.
    axial: AxialTerms,
}

impl AxialTerms {
    /// Finds the terms of a section, given the terminal of each part, for frequencies up to `top_frequency`, in Hz.
    pub fn new(
        section: &Section,
        terminal_of: &[usize],
        terminals: usize,
        top_frequency: f64,
    ) -> Result<Self, Error> {
        let (mut bodies_within, mut outermost) = (vec![Vec::new(); section.bodies().len()], Vec::new());
        for (index, body) in section.bodies().iter().enumerate() {
            body.host.map_or(&mut outermost, |host| &mut bodies_within[host.body]).push(index);
        }
        let groups = section.groups();
        let axial = Self { terminals, ladders: vec![None; groups.len()], ..Self::default() };
        let helices = (0..groups.len()).filter(|&group| groups[group].lay.is_some()).collect();
        let mut builder = TermBuilder { section, terminal_of, top_frequency, bodies_within, helices, axial };
        builder.add_bodies(&outermost, &LinearForm::new());
        if builder.axial.tubes > MAX_TUBES {
            let cause =
                format!("the axial flux of the helices reaches more than the limit of {MAX_TUBES} tubes");
            return Err(Error::input(cause, "join thin layers of metal into one"));
        }
        Ok(builder.axial)
    }
}

impl TermBuilder<'_> {
    /// Adds a term, unless its form is zero.
    fn push(&mut self, kind: TermKind, form: &LinearForm, group: usize) {
        if !form.is_empty() {
            self.axial.terms.push(PowerTerm { kind, form: form.clone(), group });
        }
    }

    /// Adds the term of flux in air. A negative area takes away flux that another term has counted.
    fn add_air(&mut self, area: f64, field: &LinearForm) {
        if area != 0.0 {
            self.push(TermKind::Air(area), field, 0);
        }
    }

    /// The net current of some groups, and of some bodies with all that lies in them. A terminal that several of the
    /// groups share counts once.
    fn current(&self, groups: Range<usize>, bodies: &[usize]) -> LinearForm {
        let of_group = |group: usize| (self.terminal_of[self.section.groups()[group].parts.start], 1.0);
        let of_body = |&body: &usize| {
            self.current(self.section.bodies()[body].groups.clone(), &self.bodies_within[body])
        };
        let mut form: LinearForm = groups.map(of_group).chain(bodies.iter().flat_map(of_body)).collect();
        form.sort_by_key(|&(terminal, _)| terminal);
        form.dedup();
        form
    }

    /// Whether any of some groups is helical, or any of some bodies is or holds a helix.
    fn has_helix(&self, groups: Range<usize>, bodies: &[usize]) -> bool {
        let in_body = |&index: &usize| {
            let body = &self.section.bodies()[index];
            body.twist.is_some() || self.has_helix(body.groups.clone(), &self.bodies_within[index])
        };
        self.helices.range(groups).next().is_some() || bodies.iter().any(in_body)
    }

    /// Adds the terms of bodies that lie in an axial field. Three twisted cores are a solenoid too, and each of them
    /// sees half of the field that they make.
    fn add_bodies(&mut self, indices: &[usize], field: &LinearForm) {
        let bodies = self.section.bodies();
        for cores in indices.chunk_by(|&a, &b| bodies[a].place == bodies[b].place) {
            let mut at_cores = field.clone();
            if let Some(twist) = bodies[cores[0]].twist {
                let (current, area) = (self.current(0..0, cores), PI * twist.radius * twist.radius);
                self.add_air(area, &plus(field, twist.lay.turns(), &current));
                self.add_air(-area, field);
                at_cores = plus(field, twist.lay.turns() / 2.0, &current);
            }
            cores.iter().for_each(|&core| self.add_body(core, at_cores.clone()));
        }
    }

    /// Adds the terms of one body and of all that lies in it, given the axial field outside it.
    fn add_body(&mut self, index: usize, mut field: LinearForm) {
        let (section, body) = (self.section, &self.section.bodies()[index]);
        let mut within = self.bodies_within[index].clone();
        // `field` fills the circle within `radius`. The air of the whole circle has been counted outside the body, so
        // it is taken away here, and then added again layer by layer.
        let mut radius = body.outline.radius;
        self.add_air(-PI * radius * radius, &field);
        for (position, layer) in body.strata.iter().enumerate().rev() {
            let Some(group) = layer.group() else { continue };
            let metal = &section.groups()[group];
            let Shape::Round(round) = &section.parts()[metal.parts.start].shape else { continue };
            let is_wires = matches!(layer.fill, Fill::Wires(_));
            let outer = if is_wires { (round.centre - body.outline.centre).norm() } else { layer.outer };
            let lies_outside = |inner_body: &mut usize| {
                section.bodies()[*inner_body]
                    .host
                    .is_some_and(|host| host.span[0] + host.span[1] > 2.0 * outer)
            };
            let outside: Vec<usize> = within.extract_if(.., lies_outside).collect();
            self.add_bodies(&outside, &field);
            let enclosed = |builder: &Self| builder.current(body.groups.start..group + 1, &within);
            if let Some(twist) = body.twist
                && group + 1 < body.groups.end
                && section.groups()[group + 1].conductor != metal.conductor
            {
                // The flux between a twisted core and its screen is that of their true length.
                let lengthening = twist.lay.stretch(twist.radius) - 1.0;
                let log_gap = (radius_over(body, position) / layer.outer).ln().max(0.0);
                self.add_air(lengthening * log_gap / TAU, &enclosed(self));
            }
            // A tube about a helix takes part even with no field outside it, since it shuts the helix's flux in.
            let is_shorted_turn = !is_wires && self.has_helix(body.groups.start..group, &within);
            if field.is_empty() && metal.lay.is_none() && metal.magnetisation.is_none() && !is_shorted_turn {
                continue;
            }
            // No current can circulate in segments, strands or tapes.
            if !is_wires && metal.construction != Construction::Solid {
                continue;
            }
            self.add_air(PI * (radius * radius - outer * outer), &field);
            let curve = metal.magnetisation.iter().flat_map(|curve| curve.points());
            let top_permeability = curve.map(|point| point[1]).fold(1.0, f64::max);
            self.axial.ladders[group] =
                Some(RadialLadders::new(round, metal.stretch, self.top_frequency, top_permeability));
            let along = if is_wires {
                let is_armour = body.strata[..position].iter().any(is_insulation) || !within.is_empty();
                if is_armour {
                    self.add_armour(group, round, outer, &within);
                }
                let feels_current = is_armour || (metal.is_steel() && !section.is_steel_core(group));
                let current = if feels_current { enclosed(self) } else { LinearForm::new() };
                self.add_wires(group, round, outer, &mut field, current)
            } else {
                self.add_solid(group, round, &mut field)
            };
            if metal.magnetisation.is_some() {
                let (current, count) = (self.current(group..group + 1, &[]), metal.parts.len() as f64);
                self.push(TermKind::InternalChange(metal.stretch / count), &current, group);
                let rms_per_ampere = 1.0 / (count * TAU * round.outer() * 2f64.sqrt());
                let around = plus(&LinearForm::new(), rms_per_ampere, &current);
                self.axial.steels.push(NonlinearSteel { group, fields: [along, around] });
            }
            radius = if is_wires { outer } else { layer.inner };
        }
        self.add_air(PI * radius * radius, &field);
        self.add_bodies(&within, &field);
    }

    /// Adds the term of a layer of wires, and moves `field` from outside it to inside it: a layer of t turns a metre
    /// adds tI. Returns the field along the wires. For wires at the angle β to the axis, it is
    /// (H outside + t I enclosed) cos β.
    ///
    /// `enclosed` is empty for the wires of a steel-cored conductor, as in the usual layer model, on which their
    /// magnetisation curves rest. It is also empty for other strands that are not magnetic.
    fn add_wires(
        &mut self,
        group: usize,
        wire: &Round,
        pitch: f64,
        field: &mut LinearForm,
        enclosed: LinearForm,
    ) -> LinearForm {
        let layer = &self.section.groups()[group];
        let (turns, stretch) = layer.lay.map_or((0.0, 1.0), |lay| (lay.turns(), lay.stretch(pitch)));
        let along = plus(&LinearForm::new(), 1.0 / stretch, &plus(field, turns, &enclosed));
        let (weight, area) = (layer.parts.len() as f64 * stretch, PI * wire.outer().powi(2));
        self.push(TermKind::Wires { weight, area }, &along, group);
        *field = plus(field, turns, &self.current(group..group + 1, &[]));
        along
    }

    /// Adds the terms of a solid core or a tube, and returns the field outside it. A closed tube is a shorted turn, so
    /// `field` becomes a further unknown: the field in its bore.
    fn add_solid(&mut self, group: usize, round: &Round, field: &mut LinearForm) -> LinearForm {
        let outside = field.clone();
        self.push(TermKind::Solid(PiBranch::Outer), &outside, group);
        if round.inner() > 0.0 {
            *field = vec![(self.axial.terminals + self.axial.tubes, 1.0)];
            self.axial.tubes += 1;
            self.push(TermKind::Solid(PiBranch::Bore), field, group);
            self.push(TermKind::Solid(PiBranch::Across), &plus(&outside, -1.0, field), group);
        }
        outside
    }

    /// Lists a layer of wires around some cores as an armour, if it acts as a magnetic sheet.
    fn add_armour(&mut self, group: usize, wire: &Round, pitch: f64, cores: &[usize]) {
        let layer = &self.section.groups()[group];
        let is_sheet = layer.is_steel() && layer.parts.len() >= MIN_ARMOUR_WIRES;
        let Some(lay) = layer.lay.filter(|_| is_sheet) else { return };
        let twist = cores.iter().find_map(|&core| self.section.bodies()[core].twist);
        let core_turns = twist.map_or(0.0, |twist| twist.lay.turns());
        let across = TAU * pitch / lay.stretch(pitch);
        let armour = Armour {
            group,
            radius: pitch,
            obliquity: (lay.turns() - core_turns) * across,
            area: PI * wire.outer().powi(2),
            spacing: across / layer.parts.len() as f64,
        };
        self.axial.armours.extend((armour.obliquity.abs() > MIN_OBLIQUITY).then_some(armour));
    }
}

fn is_insulation(layer: &Stratum) -> bool {
    matches!(layer.fill, Fill::Insulation(_))
}

/// The inner radius of the first metal over a layer, or the body's radius if there is none.
fn radius_over(body: &Body, layer: usize) -> f64 {
    let over = body.strata[layer + 1..].iter().find(|layer| !is_insulation(layer));
    over.map_or(body.outline.radius, |layer| layer.inner)
}
