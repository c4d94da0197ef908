//! What is assumed of the line along its length: how it is earthed, and how its ports share a voltage and a waveform.

use super::AssumptionKind::Circuit;
use super::{Assumption, MIN_SIZE, percent};
use crate::{Case, Connection, Point, ThreePhase};
use num_complex::Complex64;
use std::f64::consts::TAU;
use strandline_mesh::number::{rounded, with_prefix};

/// A line carries an earth fault's current, or a like one, if its ports' net current is over this share of the largest.
/// It is a judgement, above the unbalance of a load.
const NET_CURRENT: f64 = 0.2;

/// What the currents at one solved point assume of the earthing.
pub(super) fn of_earthing(case: &Case, point: &Point) -> impl Iterator<Item = Assumption> {
    let major_sections = case.circuits.iter().filter_map(|circuit| major_sections(case, circuit, point));
    major_sections.max_by(|a, b| a.size.total_cmp(&b.size)).into_iter().chain(ideal_electrodes(case, point))
}

/// Finds cross-bonded screens of more than three sections, whose unequal lengths cancel only because the model earths
/// them at the ends alone.
fn major_sections(case: &Case, circuit: &ThreePhase, point: &Point) -> Option<Assumption> {
    let groups = case.section.groups();
    let screen_of = |phase: usize| {
        let body = &case.section.bodies()[groups.iter().find(|group| group.conductor == phase)?.body];
        let mut conductors = groups[body.groups.clone()].iter().map(|group| group.conductor);
        conductors.find(|&conductor| case.connections[conductor] == Connection::CrossBonded)
    };
    let [a, b, c] = circuit.phases.map(screen_of);
    let screens = [a?, b?, c?];
    // The current with both ends bonded is the screens' mean standing voltage over their positive-sequence impedance.
    let block = point.full_impedance.select_rows(&screens).select_columns(&screens);
    let impedance = block.trace() / 3.0 - (block.sum() - block.trace()) / 6.0;
    let voltage = screens.iter().map(|&screen| point.conductors[screen].voltage.norm()).sum::<f64>() / 3.0;
    let current = |sections: &[f64]| {
        let phasors = sections
            .iter()
            .zip(0..)
            .map(|(&length, index)| Complex64::from_polar(length, TAU / 3.0 * f64::from(index)));
        voltage / impedance.norm() * phasors.sum::<Complex64>().norm() / sections.iter().sum::<f64>()
    };
    let highest = circuit.sections.chunks(3).map(current).fold(0.0, f64::max);
    let loss: f64 =
        circuit.phases.iter().chain(&screens).map(|&conductor| point.conductors[conductor].loss).sum();
    let size = 3.0 * impedance.re * (highest.powi(2) - current(&circuit.sections).powi(2)) / loss;
    let message = format!(
        "the {} cross-bonded sections are earthed only at the ends; earthed at every third joint, as is usual, the worst \
         major section has a mean of {} in its screens and {} more loss; solve each major section by itself",
        circuit.sections.len(),
        with_prefix(rounded(highest, 2), "A"),
        percent(size)
    );
    (size >= MIN_SIZE).then(|| Assumption::new(Circuit, size, message))
}

/// Finds a net current that returns through the soil, which it enters and leaves by electrodes of no resistance.
fn ideal_electrodes(case: &Case, point: &Point) -> Option<Assumption> {
    let port_currents = || case.ports().into_iter().map(|port| point.conductors[port].current);
    let net = port_currents().sum::<Complex64>().norm();
    let largest = port_currents().map(|current| current.norm()).fold(0.0, f64::max);
    let is_line = case.connections.len() > 1;
    case.earth.filter(|_| is_line && net > NET_CURRENT * largest)?;
    // Electrodes of high resistance would send the soil's whole share back through the metal.
    let size = point.conductors.iter().map(|conductor| conductor.current).sum::<Complex64>().norm() / net;
    let message = format!(
        "the earth electrodes at the ends have no resistance, and {} of the net current returns through the soil; real \
         ones add to the impedance, send more of it through any metal return, and add their own rise to each voltage",
        percent(size)
    );
    (size >= MIN_SIZE).then(|| Assumption::new(Circuit, size, message))
}

/// Says how a voltage was read, if three or more ports are in no circuit. `is_between_phases` tells which way that was.
/// The other way, the dielectric loss is three times as large or as small.
pub(crate) fn of_voltage(case: &Case, is_between_phases: bool) -> Option<Assumption> {
    let (size, message) = match is_between_phases {
        _ if !case.circuits.is_empty() || case.ports().len() < 3 => return None,
        true => (
            2.0,
            "the three ports are taken for phases by their angles, so the voltage is between them; to earth it would give three times the dielectric loss; list them in a [[circuit]] to say so",
        ),
        false => (
            2.0 / 3.0,
            "the ports are in no circuit, so the voltage is from each to earth; between phases it would give a third of the dielectric loss; list phases in a [[circuit]]",
        ),
    };
    Some(Assumption::new(Circuit, size, message))
}

/// What the assumptions need to know of how several ports were given their harmonics.
pub(crate) struct HarmonicFacts {
    /// The angle of a port, in radians against the first, that is not that of a phase or of its return; and whether the
    /// port was taken for a return.
    pub odd_port: Option<(f64, bool)>,
    /// The share of the loss that is due to DC and to the even orders.
    pub even_share: f64,
    /// The share of the loss that is due to orders that are not whole.
    pub interharmonic_share: f64,
}

/// What ports that share a spectrum assume of the orders whose angles the fundamental does not settle. Those orders
/// may lose twice as much or next to nothing at other angles, so their share of the loss is the size.
pub(crate) fn of_harmonics(facts: &HarmonicFacts) -> Vec<Assumption> {
    let even = facts.odd_port.map(|(angle, is_return)| {
        let [taken, other] = ["a return, with the wave reversed", "a phase, with the wave delayed"];
        let [taken, other] = if is_return { [taken, other] } else { [other, taken] };
        let message = format!(
            "the port at {}° is taken for {taken}, and not for {other}; that decides the sign of DC and the even orders, \
             which have {} of the loss; give each port its own currents and angles",
            rounded(angle.to_degrees(), 4),
            percent(facts.even_share)
        );
        Assumption::new(Circuit, facts.even_share, message)
    });
    let message = format!(
        "the orders that are not whole, which have {} of the loss, take the fundamental's sequence; give each port its \
         own currents and angles",
        percent(facts.interharmonic_share)
    );
    let between = Assumption::new(Circuit, facts.interharmonic_share, message);
    even.into_iter().chain([between]).filter(|assumption| assumption.size >= MIN_SIZE).collect()
}
