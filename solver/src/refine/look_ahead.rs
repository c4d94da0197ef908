//! The error that the harmonics left out would correct.
//!
//! The solved currents throw a field e on each harmonic that a part lacks. Left to itself, that harmonic would change
//! the impedance by −eᵀ(D + jωL)⁻¹e. Looking at the field itself, and not at how the harmonics in hand decay,
//! also finds the 60th harmonic that 60 screen wires throw on a tube with nothing below it.

use super::difference::loss_scale;
use super::incident::Incident;
use super::tails::{Tail, Tails};
use crate::Point;
use crate::field::Field;
use crate::inductance::BoundCurrents;
use crate::job::Job;
use crate::kernel::{UNIT_INDUCTANCE, length};
use crate::system::Responses;
use faer::Mat;
use nalgebra::{DMatrix, Matrix2, Vector2};
use num_complex::Complex64;
use rayon::prelude::*;
use std::f64::consts::TAU;

/// The sum over the harmonics in sight is multiplied by this.
const SAFETY: f64 = 2.0;
/// A change in impedance counts this much against R and X whatever its phase.
const ANY_PHASE: f64 = 0.1;

/// Looks at a few points of the sweep, the probes. At each there is a set of currents for 1 A in each port, and one
/// for the case's own drive.
pub(super) struct LookAhead {
    probes: Vec<usize>,
    responses: Responses,
    /// The faintest field that counts, relative to its source.
    faintest: f64,
}

impl LookAhead {
    pub fn new(job: &Job, shells: usize, tolerance: f64) -> Self {
        let decades = job.omegas.iter().map(|omega| (TAU * job.top / omega).log10()).fold(0.0, f64::max);
        let probes = job.spread((2 + decades.ceil() as usize).clamp(3, 9));
        let omegas = probes.iter().map(|&probe| job.omegas[probe]).collect();
        let responses = Responses::new(&job.case.section, omegas, job.top, (shells / 2).next_multiple_of(4));
        Self { probes, responses, faintest: 0.03 * tolerance.sqrt() }
    }

    pub fn tails(&mut self, field: &Field, bound: Option<&BoundCurrents>, points: &[Point]) -> Tails {
        let (job, system) = (&field.job, &field.system);
        if system.elements.iter().flat_map(|element| element.faces()).all(|face| face.order == 0) {
            return Tails::none(points.len()); // there are no shells, or they share one axis
        }
        let incidents = Incident::all(system, bound, &self.unknowns(field, points), self.faintest);
        let order = |part: &Incident<'_>| (part.element.part, part.element.faces()[0].order + part.sight());
        self.responses.extend(incidents.iter().map(order));
        let errors: Vec<_> =
            incidents.par_iter().map(|incident| self.errors(job, points, incident)).collect();

        let ports = job.circuit.ports.len();
        let total = |set: usize| errors.iter().map(|part| part.column(set).sum()).sum();
        let totals: Vec<f64> = (0..(ports + 1) * self.probes.len()).map(total).collect();
        let of_ports =
            |probe: usize| totals[probe * (ports + 1)..][..ports].iter().copied().fold(0.0, f64::max);
        let tail = |(incident, errors): (&Incident<'_>, &DMatrix<f64>)| {
            Tail::new(incident.element, errors.row_iter().map(|row| row.max()).collect())
        };
        Tails {
            errors: job
                .omegas
                .iter()
                .map(|&omega| self.around(omega).map(of_ports).fold(0.0, f64::max))
                .collect(),
            demand: totals.iter().copied().fold(0.0, f64::max),
            parts: incidents.iter().zip(&errors).map(tail).collect(),
        }
    }

    /// The nearest probe on either side of a frequency.
    fn around(&self, omega: f64) -> impl Iterator<Item = usize> {
        [-1.0, 1.0].into_iter().filter_map(move |side| {
            let distances = self.responses.omegas.iter().map(|probe| side * (probe - omega)).enumerate();
            Some(distances.filter(|&(_, distance)| distance >= 0.0).min_by(|a, b| a.1.total_cmp(&b.1))?.0)
        })
    }

    /// A column for each set of currents, probe by probe.
    fn unknowns(&self, field: &Field, points: &[Point]) -> Mat<Complex64> {
        let (ports, sets) = (&field.job.circuit.ports, field.job.circuit.ports.len() + 1);
        let of_probe = |&probe: &usize| {
            let drives = DMatrix::from_fn(ports.len(), sets, |port, set| match set == ports.len() {
                true => points[probe].conductors[ports[port]].current,
                false => f64::from(port == set).into(),
            });
            field.coefficients(probe, &(&field.network(probe).sections[0] * drives))
        };
        let probes: Vec<Mat<Complex64>> = self.probes.iter().map(of_probe).collect();
        let entry = |row: usize, set: usize| probes[set / sets][(row, set % sets)];
        field.sweep.expand(Mat::from_fn(probes[0].nrows(), sets * probes.len(), entry))
    }

    /// The relative error that each further harmonic of a part (rows) stands for, in each set of currents.
    fn errors(&self, job: &Job, points: &[Point], incident: &Incident<'_>) -> DMatrix<f64> {
        let (part, faces, sets) =
            (incident.element.part, incident.element.faces(), job.circuit.ports.len() + 1);
        let mut errors = DMatrix::zeros(incident.sight(), sets * self.probes.len());
        for (row, probe) in
            (0..errors.nrows()).flat_map(|row| (0..self.probes.len()).map(move |probe| (row, probe)))
        {
            let (harmonic, omega) = (faces[0].order + 1 + row, self.responses.omegas[probe]);
            let (m, response) = (harmonic as f64, self.responses.get(part, harmonic, probe));
            let reactance = Complex64::new(0.0, omega * UNIT_INDUCTANCE);
            let own = reactance / (4.0 * m);
            let across = own * faces.get(1).map_or(0.0, |bore| (bore.radius / faces[0].radius).powf(m));
            let impedance = response.impedance + Matrix2::new(own, across, across, own);
            let admittance = impedance.try_inverse().unwrap_or_default();
            // The harmonic is reflected to and fro across a narrow gap, and weakened by the gap and by the curvature.
            let echo =
                1.0 / (1.0 - length(own * admittance[(0, 0)]).min(1.0) * (-m * incident.gap - 1.0 / m).exp());
            let point = &points[self.probes[probe]];
            for (drive, set) in (probe * sets..(probe + 1) * sets).enumerate() {
                let (mut change, mut loss) = (Complex64::ZERO, 0.0);
                for mode in [2 * row, 2 * row + 1] {
                    let field = Vector2::from_fn(|face, _| reactance * incident.potential(face, mode, set));
                    let currents = admittance * field;
                    change += field.dot(&currents);
                    loss += response.loss_of(currents);
                }
                let any = ANY_PHASE * length(change);
                let error = if drive + 1 == sets {
                    (2.0 * loss + any) / loss_scale(point, job.case.section.group_of(part).conductor)
                } else {
                    let of_port = |inductance: &DMatrix<f64>| omega * inductance[(drive, drive)].abs();
                    let in_reactance =
                        (change.im.abs() + any) / point.inductance.as_ref().map_or(f64::MAX, of_port);
                    in_reactance.max((change.re.abs() + any) / point.resistance[(drive, drive)])
                };
                errors[(row, set)] = SAFETY * echo * error;
            }
        }
        errors
    }
}
