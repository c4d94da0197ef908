//! What is to be solved: a cross-section, how its conductors are connected, and what surrounds it.

use num_complex::Complex64;
use std::f64::consts::TAU;
use strandline_mesh::{Body, Group, Section};

/// A cross-section in its circuit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// The metal and the insulation of the cross-section.
    pub section: Section,
    /// How each of the section's conductors is connected, in the section's order.
    pub connections: Vec<Connection>,
    /// The ground below y = 0, as a return path.
    pub earth: Option<Earth>,
    /// The radius out to which flux is counted, in a straight system with no return and no earth.
    pub reference: Reference,
    /// For each conductor, whether its wires or bars take each other's places along the line, so that all carry the
    /// same current, as in litz wire or a Roebel bar.
    pub transposed: Vec<bool>,
    /// The three-phase circuits. [`Case::new`] makes one for each formation.
    pub circuits: Vec<ThreePhase>,
}

/// Three conductors that are the phases of one circuit, wherever they lie.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ThreePhase {
    /// The circuit's name, as messages and results show it.
    pub name: String,
    /// The conductors of phases A, B and C, by their index in the section. The circuit's cross-bonded screens are the
    /// screens around them.
    pub phases: [usize; 3],
    /// The relative lengths of the line's sections between cross-bonding joints or transpositions. The default is three
    /// equal lengths.
    pub sections: Vec<f64>,
    /// Whether the cables move on by one place from each section to the next. Cross-bonded screens then keep their
    /// places.
    pub transposed: bool,
}

impl ThreePhase {
    /// A circuit of three equal sections, not transposed.
    pub fn new(name: impl Into<String>, phases: [usize; 3]) -> Self {
        Self { name: name.into(), phases, sections: vec![1.0; 3], transposed: false }
    }

    /// Makes a circuit of the innermost conductors of each formation. It is named after the formation's cable or bar,
    /// or else by its number.
    fn of_formations(section: &Section) -> Vec<Self> {
        let mut circuits: Vec<Self> = Vec::new();
        let is_formation = |bodies: &&[Body]| bodies[0].phase == Some(0) && !bodies[0].groups.is_empty();
        for bodies in section.bodies().windows(3).filter(is_formation) {
            let phases = [0, 1, 2].map(|phase| section.groups()[bodies[phase].groups.start].conductor);
            let name = bodies[0]
                .name
                .strip_prefix("A.")
                .filter(|name| circuits.iter().all(|circuit| circuit.name != *name))
                .map_or_else(|| (circuits.len() + 1).to_string(), String::from);
            if circuits.iter().all(|circuit| circuit.phases != phases) {
                circuits.push(Self::new(name, phases));
            }
        }
        circuits
    }
}

/// How the ends of a conductor are connected.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Connection {
    /// A port that carries this current, in A.
    Current(Complex64),
    /// A port across which this voltage drops, in V/m.
    Voltage(Complex64),
    /// A conductor that is bonded at both ends to the other returns, and to the earth if there is one.
    Return,
    /// A conductor that is bonded at one point only. It carries eddy currents, but no net current.
    Open,
    /// One of a circuit's three screens. It moves on by one phase from each section to the next, and is bonded at both
    /// ends.
    CrossBonded,
}

/// Uniform ground that fills y < 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Earth {
    /// The resistivity of the ground, in Ω·m.
    pub resistivity: f64,
}

/// The radius at which the vector potential of a net current is zero.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reference {
    /// The potential is zero at this radius, in m.
    Radius(f64),
    /// The radius of the smallest circle about the metal. With it, a lone wire has only its internal inductance.
    Surface,
}

impl Earth {
    /// Ground of the given resistivity, in Ω·m.
    pub fn new(resistivity: f64) -> Self {
        Self { resistivity }
    }
}

impl Connection {
    /// Whether the conductor is a port.
    pub fn is_driven(self) -> bool {
        self.drive().is_some()
    }

    /// The current, in A, or the voltage drop, in V/m, that drives a port. Other conductors have none.
    pub(crate) fn drive(self) -> Option<Complex64> {
        if let Self::Current(drive) | Self::Voltage(drive) = self { Some(drive) } else { None }
    }

    /// Whether the conductor is bonded at both ends, so that the ports' current can return through it.
    pub(crate) fn is_return(self) -> bool {
        matches!(self, Self::Return | Self::CrossBonded)
    }

    /// Turns the connection of phase A into the connection of phase A, B or C (0, 1 or 2). A current or voltage lags by
    /// 120° for each step.
    fn in_phase(self, phase: Option<usize>) -> Self {
        let lag = Complex64::cis(-TAU / 3.0 * phase.unwrap_or(0) as f64);
        match self {
            Self::Current(current) => Self::Current(current * lag),
            Self::Voltage(voltage) => Self::Voltage(voltage * lag),
            undriven => undriven,
        }
    }
}

impl Case {
    /// A case in which every conductor carries 1 A, at 0°, −120° and +120° in a formation. The inductance is referred
    /// to a radius of 1 m.
    pub fn new(section: Section) -> Self {
        let one_ampere = Connection::Current(Complex64::ONE);
        let connections =
            section.conductors().iter().map(|conductor| one_ampere.in_phase(conductor.phase)).collect();
        let (transposed, circuits) =
            (vec![false; section.conductors().len()], ThreePhase::of_formations(&section));
        Self { transposed, circuits, section, connections, earth: None, reference: Reference::Radius(1.0) }
    }

    /// Connects the conductor of this name or, given a name without its phase, all three of a formation
    /// in positive sequence.
    pub fn connect(mut self, name: &str, connection: Connection) -> Result<Self, crate::Error> {
        let mut is_matched = false;
        for (conductor, stored) in self.section.conductors().iter().zip(&mut self.connections) {
            if conductor.name == name || conductor.base_name == name {
                *stored = connection.in_phase(conductor.phase.filter(|_| conductor.name != name));
                is_matched = true;
            }
        }
        if !is_matched {
            let names: Vec<_> =
                self.section.conductors().iter().map(|conductor| conductor.name.as_str()).collect();
            let fix = format!("use one of: {}", names.join(", "));
            return Err(crate::Error::input(format!("no metal belongs to a conductor {name:?}"), fix));
        }
        Ok(self)
    }

    /// Adds a circuit, in place of any that shares a phase with it. The connections stay as they are.
    pub fn with_circuit(mut self, circuit: ThreePhase) -> Self {
        self.circuits.retain(|earlier| !earlier.phases.iter().any(|phase| circuit.phases.contains(phase)));
        self.circuits.push(circuit);
        self
    }

    /// Whether no permeability follows the field, so that the impedances do not depend on the currents.
    pub fn is_linear(&self) -> bool {
        let mut curves = self.section.groups().iter().flat_map(|group| &group.magnetisation);
        curves.all(|curve| curve.points().len() == 1)
    }

    /// Whether any metal has a magnetic loss tangent, apart from those on magnetisation curves.
    pub(crate) fn has_magnetic_loss(&self) -> bool {
        self.section.groups().iter().any(|group| group.metal.loss_tangent > 0.0)
    }

    /// Whether the wires of a group all carry the same current.
    pub(crate) fn has_equal_currents(&self, group: &Group) -> bool {
        group.helical || self.transposed[group.conductor]
    }

    /// Adds the earth.
    pub fn with_earth(self, earth: Earth) -> Self {
        Self { earth: Some(earth), ..self }
    }

    /// Sets the reference of the inductance.
    pub fn with_reference(self, reference: Reference) -> Self {
        Self { reference, ..self }
    }

    /// Whether there is an earth or a bonded conductor through which the ports' net current returns.
    pub fn has_return(&self) -> bool {
        self.earth.is_some() || self.connections.iter().any(|connection| connection.is_return())
    }

    /// Whether a conductor is a screen, sheath, armour or pipe: it is not driven, and lies about driven metal. A pipeline
    /// or an earth wire beside the cables is none.
    #[doc(hidden)]
    pub fn is_screen(&self, conductor: usize) -> bool {
        let (section, groups) = (&self.section, self.section.groups());
        let has_it = |body: usize| {
            groups[section.bodies()[body].groups.clone()].iter().any(|group| group.conductor == conductor)
        };
        let mut driven = groups.iter().filter(|group| self.connections[group.conductor].is_driven());
        !self.connections[conductor].is_driven()
            && driven
                .any(|core| has_it(core.body) || section.hosts_of(core.body).any(|host| has_it(host.body)))
    }

    /// The driven conductors, by their index in the section.
    pub fn ports(&self) -> Vec<usize> {
        (0..self.connections.len()).filter(|&conductor| self.connections[conductor].is_driven()).collect()
    }
}
