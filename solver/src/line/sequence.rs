//! Symmetrical components of a three-phase line (Fortescue, 1918).

use crate::capacitance::Admittance;
use crate::{Assumption, Case, Point, ThreePhase, assumptions};
use nalgebra::DMatrix;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// The sequence values of a 3 × 3 matrix of the ports. They are the values that the line would have if transposed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sequences {
    /// The positive-sequence value: the mean self term less the mean mutual term. The negative sequence has the same.
    pub positive: Complex64,
    /// The zero-sequence value: the mean self term plus twice the mean mutual term. It is absent if a zero-sequence
    /// current has no way back.
    pub zero: Option<Complex64>,
}

impl Sequences {
    /// Whether a case is a three-phase line: three ports that are not all layers of one cable.
    pub fn apply_to(case: &Case) -> bool {
        let driven = |group: &&strandline_mesh::Group| case.connections[group.conductor].is_driven();
        let bodies: Vec<_> = case.section.groups().iter().filter(driven).map(|group| group.body).collect();
        case.ports().len() == 3 && bodies.iter().any(|&body| body != bodies[0])
    }

    /// The sequence values of the series impedance, in Ω/m. They are absent unless the case is a three-phase line.
    pub fn of_impedance(case: &Case, point: &Point) -> Option<Self> {
        Self::apply_to(case).then(|| Self::of(&point.impedance(), case.has_return()))
    }

    /// The sequence values of the complex capacitance C − jG/ω, in F/m. They are absent unless the case is a
    /// three-phase line.
    pub fn of_capacitance(case: &Case, ports: &Admittance) -> Option<Self> {
        Self::apply_to(case).then(|| Self::of(&ports.complex_capacitance(), true))
    }

    fn of(matrix: &DMatrix<Complex64>, has_zero: bool) -> Self {
        let (diagonal, mutual) = (matrix.trace() / 3.0, (matrix.sum() - matrix.trace()) / 6.0);
        Self { positive: diagonal - mutual, zero: has_zero.then_some(diagonal + 2.0 * mutual) }
    }
}

/// The ports' voltages to earth, in the unit of `voltage`.
///
/// The phases of a circuit have balanced voltages, with `voltage` between them, and so do three ports whose drives are
/// about 120° apart. Any other port has `voltage` to earth, at the angle of its drive.
pub fn port_voltages(case: &Case, voltage: f64) -> Vec<Complex64> {
    let drives: Vec<Complex64> =
        case.connections.iter().filter_map(|connection| connection.drive()).collect();
    let mut voltages: Vec<_> =
        drives.iter().map(|drive| Complex64::from_polar(voltage, drive.arg())).collect();
    for phases in phase_ports(case) {
        // The voltages follow the drives: in their sequence, and from the angle of the first that is not zero.
        let turned = |lag: f64| (0..3).map(move |phase| Complex64::cis(-lag * phase as f64));
        let along =
            |lag| phases.iter().zip(turned(lag)).map(|(&port, turn)| drives[port] / turn).sum::<Complex64>();
        let lag =
            if along(-TAU / 3.0).norm() > 1.001 * along(TAU / 3.0).norm() { -TAU / 3.0 } else { TAU / 3.0 };
        let first = phases
            .iter()
            .zip(turned(lag))
            .map(|(&port, turn)| drives[port] / turn)
            .find(|drive| drive.norm() > 0.0);
        let start = Complex64::from_polar(voltage / 3f64.sqrt(), first.unwrap_or_default().arg());
        phases.iter().zip(turned(lag)).for_each(|(&port, turn)| voltages[port] = start * turn);
    }
    // A phase of a circuit that is only partly driven keeps the angle of its drive.
    for (port, conductor) in case.ports().into_iter().enumerate() {
        let is_lone_phase =
            |circuit: &ThreePhase| circuit.phases.contains(&conductor) && circuit.ports(case).is_none();
        if case.circuits.iter().any(is_lone_phase) {
            voltages[port] /= 3f64.sqrt();
        }
    }
    voltages
}

/// Whether a voltage is between phases, for any of the ports.
#[doc(hidden)]
pub fn has_phase_voltages(case: &Case) -> bool {
    !case.circuits.is_empty() || !phase_ports(case).is_empty()
}

/// What [`port_voltages`] assumes of a case, if its ports may be phases and no circuit says so.
#[doc(hidden)]
pub fn voltage_assumption(case: &Case) -> Option<Assumption> {
    assumptions::circuit::of_voltage(case, has_phase_voltages(case))
}

/// The ports of each three phases: those of the circuits or, with none, the case's only three if they are driven as
/// phases are. At least two of them must then have a drive, and each pair of drives must be nearer to 120° apart than
/// to 60° or 180°.
fn phase_ports(case: &Case) -> Vec<[usize; 3]> {
    if !case.circuits.is_empty() || !Sequences::apply_to(case) {
        return case.circuits.iter().filter_map(|circuit| circuit.ports(case)).collect();
    }
    let drives = case.connections.iter().filter_map(|connection| connection.drive());
    let drives: Vec<Complex64> = drives.filter(|drive| drive.norm() > 0.0).collect();
    let is_a_third_on = |index: usize| {
        let angle = (drives[(index + 1) % drives.len()] / drives[index]).arg();
        (angle.abs() - TAU / 3.0).abs() < TAU / 12.0
    };
    Vec::from_iter((drives.len() > 1 && (0..drives.len()).all(is_a_third_on)).then_some([0, 1, 2]))
}

impl ThreePhase {
    /// The circuit's sequence values of a matrix of the ports, such as [`Point::impedance`], with no current in the
    /// other ports. They are absent unless all its phases are driven.
    pub fn impedances(&self, case: &Case, impedance: &DMatrix<Complex64>) -> Option<Sequences> {
        Some(Sequences::of(&self.block(self, case, impedance)?, case.has_return()))
    }

    /// The circuit's sequence values of the complex capacitance C − jG/ω, in F/m, with the other ports earthed. They
    /// are absent unless all its phases are driven.
    pub fn capacitances(&self, case: &Case, ports: &Admittance) -> Option<Sequences> {
        Some(Sequences::of(&self.block(self, case, &ports.complex_capacitance())?, true))
    }

    /// The zero-sequence voltage along this circuit for a unit of zero-sequence current in another, in Ω/m. It is
    /// absent unless both circuits are driven, and such a current has a way back.
    pub fn mutual_zero_sequence(
        &self,
        other: &Self,
        case: &Case,
        impedance: &DMatrix<Complex64>,
    ) -> Option<Complex64> {
        self.block(other, case, impedance).filter(|_| case.has_return()).map(|block| block.sum() / 3.0)
    }

    /// The indices of the circuit's phases among the ports, if all three are driven.
    pub fn ports(&self, case: &Case) -> Option<[usize; 3]> {
        let ports = case.ports();
        let [a, b, c] = self.phases.map(|phase| ports.binary_search(&phase).ok());
        Some([a?, b?, c?])
    }

    /// The 3 × 3 block of a matrix of the ports that has this circuit's rows and the other circuit's columns.
    fn block(&self, other: &Self, case: &Case, matrix: &DMatrix<Complex64>) -> Option<DMatrix<Complex64>> {
        Some(matrix.select_rows(&self.ports(case)?).select_columns(&other.ports(case)?))
    }
}
