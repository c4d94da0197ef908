//! How the cores of a case lie, if IEC 60287's formulas describe that.

use super::cable::{ALIKE, Cable, CorePlacement};
use super::sheath::Position;
use crate::harmonics::Losses;
use crate::heat::Installation;
use crate::{Case, ThreePhase};
use num_complex::Complex64;

/// Why there is no rating for a case that has conductors besides those that the formulas cover.
const OUT_OF_SCOPE: &str = "the case is not made of three-phase circuits, and is not one cable alone";

/// Every core, circuit by circuit. `alternating` has the frequency and the ports' currents, unless they are direct.
pub(super) fn cables<'a>(
    case: &'a Case,
    installation: &Installation,
    alternating: Option<(f64, &[Complex64])>,
    losses: &Losses,
) -> Result<Vec<Cable<'a>>, &'static str> {
    let bodies = case.section.bodies();
    let metallic: Vec<usize> = (0..bodies.len()).filter(|&body| !bodies[body].groups.is_empty()).collect();
    let placements = match alternating {
        Some((_, currents)) if metallic.len() > 1 => in_circuits(case, currents)?,
        _ => metallic.iter().map(|&body| alone(case, body, losses)).collect::<Result<_, _>>()?,
    };
    let frequency = alternating.map_or(0.0, |(frequency, _)| frequency);
    let cables = placements.into_iter().map(|core| Cable::new(case, installation, core, frequency));
    let cables: Vec<_> = cables.collect::<Result<_, _>>()?;
    let is_rated =
        |&body: &usize| cables.iter().any(|cable| cable.placement.body == body || cable.outermost == body);
    if metallic.iter().all(is_rated) { Ok(cables) } else { Err(OUT_OF_SCOPE) }
}

/// The one body that a conductor is in.
fn body_of(case: &Case, conductor: usize) -> Result<usize, &'static str> {
    let mut groups = case.section.groups().iter().filter(|group| group.conductor == conductor);
    let body = groups.next().map(|group| group.body);
    body.filter(|&body| groups.all(|group| group.body == body)).ok_or("a conductor has several cables")
}

/// Places a cable on which no other acts magnetically: the only one of the case, or any cable at DC.
fn alone(case: &Case, body: usize, losses: &Losses) -> Result<CorePlacement, &'static str> {
    let groups = &case.section.groups()[case.section.bodies()[body].groups.clone()];
    let current = |conductor: usize| {
        losses.conductors[conductor].current / losses.conductors[losses.first_loaded(case)].current
    };
    let conductor = groups[0].conductor;
    if groups.iter().any(|group| group.conductor != conductor && current(group.conductor) > ALIKE) {
        return Err("a sheath carries the return current");
    }
    Ok(CorePlacement {
        conductor,
        body: body_of(case, conductor)?,
        relative_current: current(conductor),
        position: Position::Alone,
        spacing: f64::INFINITY,
        circuit: None,
    })
}

/// Places the cores of all the circuits, which must account for every port. `currents` are those of the ports.
fn in_circuits(case: &Case, currents: &[Complex64]) -> Result<Vec<CorePlacement>, &'static str> {
    // Three ports are a circuit, though none is named.
    let unnamed = case.ports().try_into().ok().filter(|_| case.circuits.is_empty());
    let first = currents.iter().map(|current| current.norm()).find(|&size| size > 0.0).unwrap_or(1.0);
    let mut placements = Vec::new();
    for circuit in case.circuits.iter().chain(&unnamed.map(|ports| ThreePhase::new("", ports))) {
        let phase_currents = circuit.ports(case).ok_or(OUT_OF_SCOPE)?.map(|port| currents[port] / first);
        placements.extend(in_circuit(case, circuit, phase_currents)?);
    }
    if placements.len() == currents.len() { Ok(placements) } else { Err(OUT_OF_SCOPE) }
}

/// Places the three cores of a circuit. Their `currents` are divided by the size of the first port's.
fn in_circuit(
    case: &Case,
    circuit: &ThreePhase,
    currents: [Complex64; 3],
) -> Result<[CorePlacement; 3], &'static str> {
    let is_as_large = |current: &Complex64| (current.norm() / currents[0].norm() - 1.0).abs() <= ALIKE;
    if !currents.iter().all(is_as_large)
        || currents.iter().sum::<Complex64>().norm() >= ALIKE * currents[0].norm()
    {
        return Err("the currents are not balanced");
    }
    let [a, b, c] = circuit.phases.map(|phase| body_of(case, phase));
    let bodies = [a?, b?, c?];
    let centres = bodies.map(|body| case.section.bodies()[body].outline.centre);
    let hosts = bodies.map(|body| case.section.bodies()[body].host.map(|host| host.body));
    if hosts != [hosts[0]; 3] {
        return Err("a duct is given as a cable of its own, and not as layers");
    }
    // The three centres make a triangle, in which the middle cable lies opposite the longest side.
    let opposite = [0, 1, 2].map(|phase| (centres[(phase + 1) % 3] - centres[(phase + 2) % 3]).norm());
    let middle = (0..3).max_by(|&a, &b| opposite[a].total_cmp(&opposite[b])).unwrap_or(0);
    let [longest, second, third] = [0, 1, 2].map(|step| opposite[(middle + step) % 3]);
    let is_trefoil = longest < (1.0 + ALIKE) * second.min(third);
    if !is_trefoil && longest < (2.0 - ALIKE) * second.max(third) {
        return Err("the cables are neither in trefoil nor evenly spaced in a row");
    }
    Ok([0, 1, 2].map(|phase| CorePlacement {
        conductor: circuit.phases[phase],
        body: bodies[phase],
        relative_current: currents[phase].norm(),
        position: match (currents[phase] / currents[middle]).arg() > 0.0 {
            _ if is_trefoil => Position::Trefoil,
            _ if phase == middle => Position::Middle,
            true => Position::Leading,
            false => Position::Lagging,
        },
        spacing: (second * third).sqrt(),
        circuit: Some(circuit.clone()),
    }))
}
