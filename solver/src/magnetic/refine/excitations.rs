//! The excitations for which the errors of multipoles and panels are estimated, and what those errors are relative to.
//!
//! An excitation is one set of port currents at one sampled frequency. Each sample has one for 1 A in each port, which
//! tests that port's R and X, and a last one for the case's own drive, which tests the conductors' losses.

use crate::algebra::small::times;
use crate::magnetic::solved::MagneticField;
use crate::{Case, Error, Point};
use faer::Mat;
use nalgebra::DMatrix;
use num_complex::Complex64;
use std::ops::Range;

/// A conductor's loss is refined to this many times the tolerance.
const LOSS_ALLOWANCE: f64 = 2.0;
/// A very small loss is refined only to the tolerance times this share of the total loss, so that a conductor which
/// hardly matters does not decide the mesh. The share is a judgement.
const SMALL_LOSS_SHARE: f64 = 1e-3;
/// The margin on the [`sensitivities`] of induced losses. Without it, the worst of 450 random sheaths and armours was 1.5
/// times over its allowance.
const SENSITIVITY_MARGIN: f64 = 2.0;
/// The same for wires that lie close to the layer with the induced currents, whose field is much less even there than
/// the drive's. It was set on 1,000 random thin sheaths under steel wires, from seed 7000: at 6 the worst loss was 1.7
/// times its allowance off, and at 10 it was 0.8 times.
const CLOSE_MARGIN: f64 = 10.0;
/// Two layers of a cable lie close if the radii that face each other are in at least this ratio. It is a judgement.
const CLOSE_RATIO: f64 = 0.75;

/// The excitations of one solved mesh, each as a column of unknowns.
pub(super) struct Excitations {
    /// The points of the sweep that are sampled, from the lowest frequency up.
    pub samples: Vec<usize>,
    /// The solved unknowns, with a column for each excitation, sample by sample.
    pub unknowns: Mat<Complex64>,
    /// The number of ports.
    ports: usize,
    /// What the error of each column is relative to.
    scales: Vec<ErrorScale>,
}

/// What the error of one excitation is relative to.
enum ErrorScale {
    /// The R and X, in Ω/m, of the port that carries 1 A.
    Port { resistance: f64, reactance: f64 },
    /// Under the case's own drive: the [`loss_scales`], the active and the reactive power in W/m, and the
    /// [`sensitivities`].
    Drive { losses: Vec<f64>, powers: [f64; 2], sensitivities: Vec<f64> },
}

/// By how much a finer mesh would change the results of one excitation.
#[derive(Clone, Copy)]
pub(super) struct Change {
    /// The change of a port's R in Ω/m, or of the drive's active power in W/m.
    pub resistance: f64,
    /// The change of a port's X in Ω/m, or of the drive's reactive power in var/m.
    pub reactance: f64,
    /// The change of a conductor's loss, in W/m.
    pub loss: f64,
}

/// The loss, in W/m, by which the error of each conductor's loss is divided before it is held against the tolerance.
pub(super) fn loss_scales(point: &Point) -> Vec<f64> {
    let losses = point.conductors.iter().map(|conductor| conductor.loss);
    let total: f64 = losses.clone().sum();
    losses.map(|loss| LOSS_ALLOWANCE * loss + SMALL_LOSS_SHARE * total).collect()
}

/// For each group, the factor from a relative error ε that it leaves in the power to that of the conductor's loss which
/// follows it most closely.
///
/// The total loss P is stationary, so its error is the square of the field's. The loss p of induced currents is not: a
/// thin sheath under steel wires has a loss that is of first order in each of their multipoles. Its error is the product
/// of the errors in two fields, that of the drive and that of its own currents, which is weaker by √(p/P). So it is
/// about 2ε√(pP).
fn sensitivities(case: &Case, point: &Point, scales: &[f64]) -> Vec<f64> {
    let (groups, total) =
        (case.section.groups(), point.conductors.iter().map(|conductor| conductor.loss).sum::<f64>());
    let factor = |conductor: usize| {
        let is_induced = case.connections[conductor].drive().is_none_or(|drive| drive.norm() == 0.0);
        if is_induced {
            2.0 * (point.conductors[conductor].loss * total).sqrt() / scales[conductor]
        } else {
            0.0
        }
    };
    let anywhere = SENSITIVITY_MARGIN * (0..scales.len()).map(factor).fold(0.0, f64::max);
    let mut sensitivities = vec![anywhere; groups.len()];
    for body in case.section.bodies() {
        let layers = Vec::from_iter(body.strata.iter().filter_map(|layer| Some((layer.group()?, layer))));
        for &[(under, inner), (over, outer)] in layers.array_windows() {
            let is_close =
                inner.outer >= CLOSE_RATIO * outer.inner && groups[under].conductor != groups[over].conductor;
            for (wires, beside) in [(under, over), (over, under)] {
                if is_close && groups[wires].parts.len() > 1 {
                    sensitivities[wires] =
                        sensitivities[wires].max(CLOSE_MARGIN * factor(groups[beside].conductor));
                }
            }
        }
    }
    sensitivities
}

impl Excitations {
    pub fn new(field: &MagneticField, points: &[Point]) -> Result<Self, Error> {
        let (job, samples, ports) = (&field.job, field.job.samples(), field.job.circuit.ports.len());
        let mut unknowns = Mat::zeros(field.system.unknowns, (ports + 1) * samples.len());
        let mut scales = Vec::new();
        for &sample in &samples {
            let (point, (network, _)) = (&points[sample], field.network(sample)?);
            let mut port_currents = DMatrix::identity(ports, ports + 1);
            for (port, &conductor) in job.circuit.ports.iter().enumerate() {
                port_currents[(port, ports)] = point.conductors[conductor].current;
            }
            let solved = field.solved_unknowns(sample, &times(&network.sections[0], &port_currents));
            unknowns.as_mut().subcols_mut(scales.len(), ports + 1).copy_from(solved);
            for port in 0..ports {
                // At DC over an earth there is no inductance, so no error in X counts.
                let inductance = point.inductance.as_ref().map(|matrix| matrix[(port, port)].abs());
                let reactance = inductance.map_or(f64::MAX, |inductance| job.omegas[sample] * inductance);
                scales.push(ErrorScale::Port { resistance: point.resistance[(port, port)], reactance });
            }
            let (drive, losses) = (port_currents.column(ports), loss_scales(point));
            let power = drive.dotc(&(point.impedance() * drive));
            let powers = [power.re, if power.im > 0.0 { power.im } else { f64::MAX }];
            scales.push(ErrorScale::Drive {
                sensitivities: sensitivities(&job.case, point, &losses),
                losses,
                powers,
            });
        }
        Ok(Self { samples, unknowns, ports, scales })
    }

    /// The columns of one sample, which is given by its index in `samples`.
    pub fn columns(&self, sample: usize) -> Range<usize> {
        sample * (self.ports + 1)..(sample + 1) * (self.ports + 1)
    }

    /// Whether a column is the case's own drive.
    pub fn is_drive(&self, column: usize) -> bool {
        matches!(self.scales[column], ErrorScale::Drive { .. })
    }

    /// The relative error of one column, given the change that refining a part of `conductor` would make.
    pub fn relative_error(&self, column: usize, conductor: usize, change: Change) -> f64 {
        match &self.scales[column] {
            ErrorScale::Port { resistance, reactance } => {
                (change.resistance / resistance).max(change.reactance / reactance)
            }
            ErrorScale::Drive { losses, .. } => change.loss / losses[conductor],
        }
    }

    /// The relative error that refining a part of `group` would take from the loss of any conductor. It is zero unless
    /// the column is the case's own drive.
    pub fn error_elsewhere(&self, column: usize, group: usize, change: Change) -> f64 {
        let ErrorScale::Drive { powers: [active, reactive], sensitivities, .. } = &self.scales[column] else {
            return 0.0;
        };
        sensitivities[group] * (change.resistance / active).max(change.reactance / reactive)
    }

    /// Carries the `errors` of the columns over to the whole sweep. Each angular frequency gets the worst error of any
    /// port at the nearest sample on either side.
    pub fn port_errors(&self, omegas: &[f64], errors: &[f64]) -> Vec<f64> {
        let worst_port =
            |sample: usize| errors[self.columns(sample)][..self.ports].iter().copied().fold(0.0, f64::max);
        let error_at = |&omega: &f64| {
            let above =
                self.samples.partition_point(|&sample| omegas[sample] < omega).min(self.samples.len() - 1);
            let below = above - usize::from(omegas[self.samples[above]] > omega && above > 0);
            worst_port(below).max(worst_port(above))
        };
        omegas.iter().map(error_at).collect()
    }
}
