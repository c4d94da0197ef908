//! The error that the harmonics left out would correct, and how many each round part needs.
//!
//! The solved currents throw a field e on each harmonic that a part lacks. Left to itself, that harmonic would change
//! the impedance by −eᵀ(D + jωL)⁻¹e. Looking at the field itself, and not at how the harmonics in hand decay,
//! also finds the 60th harmonic that 60 screen wires throw on a tube with nothing below it.

use super::difference::loss_scale;
use super::spread;
use crate::Point;
use crate::field::Field;
use crate::inductance::BoundCurrents;
use crate::job::Job;
use crate::kernel::{Face, UNIT_INDUCTANCE, length};
use crate::linear::dense::{add_serial_product, join, product, split};
use crate::system::{Element, Responses, Source, System};
use faer::{Mat, MatRef};
use nalgebra::{DMatrix, Matrix2, Vector2};
use num_complex::Complex64;
use rayon::prelude::*;

/// The highest harmonic of a wire, and of a tube.
const HIGHEST_ORDER: [usize; 2] = [160, 1_024];
/// The sum over the harmonics in sight is multiplied by this.
const SAFETY: f64 = 2.0;
/// A change in impedance counts this much against R and X whatever its phase.
const ANY_PHASE: f64 = 0.1;

/// What the harmonics left out would add.
pub(super) struct Tails {
    /// At each frequency, the relative error of the ports' R and L.
    pub errors: Vec<f64>,
    /// The worst of those, and of the conductors' losses.
    pub demand: f64,
    /// For each round part, the worst error of each further harmonic.
    parts: Vec<(usize, Vec<f64>)>,
}

pub(super) struct LookAhead {
    /// The points of the sweep that are looked at.
    probes: Vec<usize>,
    responses: Responses,
    /// The logarithm of the faintest field that counts, relative to its source.
    faintest: f64,
}

/// The currents of one part, with a column for the real and the imaginary part of each probe and drive.
struct Emitter<'a> {
    part: usize,
    is_steel: bool,
    sources: Vec<(&'a Source, MatRef<'a, f64>)>,
}

/// The field on the harmonics that one face lacks, and the narrowest gap beside it over its radius.
type Incident = (Mat<Complex64>, f64);

impl LookAhead {
    pub fn new(job: &Job, shells: usize, tolerance: f64) -> Self {
        let decades = job
            .omegas
            .iter()
            .map(|omega| (std::f64::consts::TAU * job.top / omega).log10())
            .fold(0.0, f64::max);
        let probes = spread(&job.omegas, (2 + decades.ceil() as usize).clamp(3, 9));
        let omegas = probes.iter().map(|&probe| job.omegas[probe]).collect();
        let responses = Responses::new(&job.case.section, omegas, job.top, (shells / 2).next_multiple_of(4));
        Self { probes, responses, faintest: (0.03 * tolerance.sqrt()).ln() }
    }

    pub fn tails(&mut self, field: &Field, bound: Option<&BoundCurrents>, points: &[Point]) -> Tails {
        let (job, system) = (&field.job, &field.system);
        let rounds: Vec<&Element> = system.elements.iter().filter(|element| element.cell.is_none()).collect();
        if rounds.iter().all(|element| element.faces()[0].order == 0) {
            return Tails::none(points.len()); // there are none, or they share one axis
        }
        let mut unknowns = split(self.unknowns(field, points).as_ref());
        let sheets = bound.map(|bound| product(bound.currents.as_ref(), unknowns.as_ref()));
        for element in &system.elements {
            let mut own = unknowns.get_mut(element.unknowns.clone(), ..);
            own *= faer::Scale(system.permeabilities[element.part]);
        }
        let mut emitters: Vec<Emitter<'_>> = (0..job.uses_shells.len())
            .map(|part| Emitter { part, is_steel: system.permeabilities[part] != 1.0, sources: Vec::new() })
            .collect();
        for element in &system.elements {
            emitters[element.part]
                .sources
                .push((&element.source, unknowns.get(element.unknowns.clone(), ..)));
        }
        for (bound, sheets) in bound.iter().zip(&sheets) {
            for (index, panel) in system.panels.iter().enumerate() {
                emitters[panel.part].sources.push((&bound.panels[index], sheets.subrows(2 * index, 2)));
            }
        }
        let incident = |element: &&Element| {
            element.faces().iter().map(|face| self.incident(element.part, face, &emitters)).collect()
        };
        let incident: Vec<Vec<Incident>> = rounds.par_iter().map(incident).collect();
        let sight = |faces: &[Incident]| faces.iter().map(|face| face.0.nrows() / 2).max().unwrap_or(0);
        self.responses.extend(
            rounds
                .iter()
                .zip(&incident)
                .map(|(element, faces)| (element.part, element.faces()[0].order + sight(faces))),
        );

        let errors: Vec<DMatrix<f64>> = rounds
            .par_iter()
            .zip(&incident)
            .map(|(element, faces)| self.errors(job, points, element, faces, sight(faces)))
            .collect();
        let drives = job.circuit.ports.len() + 1;
        let totals: Vec<f64> = (0..drives * self.probes.len())
            .map(|column| errors.iter().map(|part| part.column(column).sum()).sum())
            .collect();
        let of_probes: Vec<f64> = totals
            .chunks(drives)
            .map(|probe| probe[..drives - 1].iter().copied().fold(0.0, f64::max))
            .collect();
        let between = |&omega: &f64| {
            let distance = |probe: usize, side: f64| {
                Some(side * (self.responses.omegas[probe] - omega)).filter(|&distance| distance >= 0.0)
            };
            let nearest = |side: f64| {
                (0..self.probes.len())
                    .filter_map(|probe| Some((distance(probe, side)?, probe)))
                    .min_by(|a, b| a.0.total_cmp(&b.0))
            };
            [-1.0, 1.0].into_iter().filter_map(nearest).map(|(_, probe)| of_probes[probe]).fold(0.0, f64::max)
        };
        Tails {
            errors: job.omegas.iter().map(between).collect(),
            demand: totals.into_iter().fold(0.0, f64::max),
            parts: rounds
                .iter()
                .zip(&errors)
                .map(|(element, errors)| (element.part, errors.row_iter().map(|row| row.max()).collect()))
                .collect(),
        }
    }

    /// For each probe, the unknowns for 1 A in each port, and then for the case's own drive.
    fn unknowns(&self, field: &Field, points: &[Point]) -> Mat<Complex64> {
        let ports = &field.job.circuit.ports;
        let of_probe = |&probe: &usize| {
            let drive = |port: usize, column: usize| match column == ports.len() {
                true => points[probe].conductors[ports[port]].current,
                false => f64::from(port == column).into(),
            };
            field.coefficients(
                probe,
                &(&field.network(probe).sections[0] * DMatrix::from_fn(ports.len(), ports.len() + 1, drive)),
            )
        };
        let probes: Vec<Mat<Complex64>> = self.probes.iter().map(of_probe).collect();
        let drives = ports.len() + 1;
        field.sweep.expand(Mat::from_fn(probes[0].nrows(), drives * probes.len(), |row, column| {
            probes[column / drives][(row, column % drives)]
        }))
    }

    fn incident(&self, part: usize, face: &Face, emitters: &[Emitter<'_>]) -> Incident {
        let (mut reaching, mut narrowest) = (Vec::new(), f64::MAX);
        for emitter in emitters.iter().filter(|emitter| emitter.part != part) {
            let first = reaching.len();
            for &(source, currents) in &emitter.sources {
                let (reach, gap) = self.view(face, source);
                narrowest = narrowest.min(gap);
                reaching
                    .extend((reach > face.order || emitter.is_steel).then_some((source, currents, reach)));
            }
            // The bound currents of a steel bar nearly cancel, so all or none of them must be counted.
            if emitter.is_steel {
                let reach = reaching[first..].iter().map(|source| source.2).max().unwrap_or(0);
                reaching[first..].iter_mut().for_each(|source| source.2 = reach);
                reaching.truncate(if reach > face.order { reaching.len() } else { first });
            }
        }
        let further = |reach: usize| 2 * (reach - face.order);
        let rows = reaching.iter().map(|source| further(source.2)).max().unwrap_or(0);
        let mut potentials = Mat::zeros(rows, emitters[0].sources[0].1.ncols());
        let mut block = Mat::zeros(
            face.modes() + rows,
            reaching.iter().map(|source| source.1.nrows()).max().unwrap_or(0),
        );
        for (source, currents, order) in reaching {
            let mut block = block.get_mut(..2 * order + 1, ..currents.nrows());
            Source::Faces(vec![Face { order, ..*face }]).mutuals(source, block.as_mut());
            add_serial_product(
                potentials.get_mut(..further(order), ..),
                block.as_ref().get(face.modes().., ..),
                currents,
            );
        }
        (join(potentials.as_ref()), narrowest.max(0.0) / face.radius)
    }

    /// The highest harmonic that a source can throw on a face, and the gap between them.
    fn view(&self, face: &Face, source: &Source) -> (usize, f64) {
        let of_circle = |centre: Complex64, radius: f64, order: Option<usize>| {
            let (offset, own) = (length(centre - face.centre), face.radius);
            // Harmonics fall at least by `decay` each; past a hump, those of a source's own harmonics fall by `rate`.
            let (decay, rate, gap) = match order {
                Some(order) if offset < radius && radius >= own => {
                    return (order.min(self.reach(own / (radius - offset))), radius - offset - own);
                }
                Some(order) if offset == 0.0 => return (order.min(self.reach(radius / own)), own - radius),
                _ if offset < own => ((offset + radius) / own, offset / own, own - offset - radius),
                _ => (own / (offset - radius).max(own), own / offset, offset - radius - own),
            };
            let past_hump = order.map_or(3.0 * face.order as f64 + 16.0, |order| {
                (1.5 * order as f64 + 6.0) * rate / (1.0 - rate) + order as f64
            });
            (self.reach(decay).min(face.order + 4 + past_hump.min(HIGHEST_ORDER[1] as f64) as usize), gap)
        };
        match source {
            Source::Patches(patches, _) => {
                of_circle(patches.expansion().centre, patches.expansion().radius, None)
            }
            Source::Faces(faces) => {
                let views =
                    faces.iter().map(|other| of_circle(other.centre, other.radius, Some(other.order)));
                views.fold((0, f64::MAX), |(reach, gap), view| (reach.max(view.0), gap.min(view.1)))
            }
        }
    }

    fn reach(&self, decay: f64) -> usize {
        if decay < 1.0 { (self.faintest / decay.ln()) as usize } else { usize::MAX }
    }

    /// The relative error that each further harmonic (rows) stands for, at each probe and drive.
    fn errors(
        &self,
        job: &Job,
        points: &[Point],
        element: &Element,
        incident: &[Incident],
        sight: usize,
    ) -> DMatrix<f64> {
        let (faces, ports) = (element.faces(), job.circuit.ports.len());
        let conductor = job.case.section.group_of(element.part).conductor;
        let gap = incident.iter().map(|face| face.1).fold(f64::MAX, f64::min);
        let mut errors = DMatrix::zeros(sight, (ports + 1) * self.probes.len());
        for (row, probe) in (0..sight).flat_map(|row| (0..self.probes.len()).map(move |probe| (row, probe))) {
            let (harmonic, omega, point) =
                (faces[0].order + 1 + row, self.responses.omegas[probe], &points[self.probes[probe]]);
            let (m, response) = (harmonic as f64, self.responses.get(element.part, harmonic, probe));
            let own = Complex64::new(0.0, omega * UNIT_INDUCTANCE / (4.0 * m));
            let across = own * faces.get(1).map_or(0.0, |bore| (bore.radius / faces[0].radius).powf(m));
            let Some(admittance) =
                (response.impedance + Matrix2::new(own, across, across, own)).try_inverse()
            else {
                continue;
            };
            // The harmonic is reflected to and fro across a narrow gap, and weakened by the gap and by the curvature.
            let echo = 1.0 / (1.0 - length(own * admittance[(0, 0)]).min(1.0) * (-m * gap - 1.0 / m).exp());
            for drive in 0..=ports {
                let column = probe * (ports + 1) + drive;
                let (mut change, mut loss) = (Complex64::ZERO, 0.0);
                for mode in [2 * row, 2 * row + 1] {
                    let on = |face: usize| {
                        incident
                            .get(face)
                            .filter(|face| mode < face.0.nrows())
                            .map_or(Complex64::ZERO, |face| face.0[(mode, column)])
                    };
                    let field = Vector2::new(on(0), on(1))
                        .map(|potential| potential * Complex64::new(0.0, omega * UNIT_INDUCTANCE));
                    let currents = admittance * field;
                    change += field.dot(&currents);
                    loss += response.loss_of(currents);
                }
                let any = ANY_PHASE * length(change);
                let error = if drive == ports {
                    (2.0 * loss + any) / loss_scale(point, conductor)
                } else {
                    let reactance = point
                        .inductance
                        .as_ref()
                        .map_or(f64::MAX, |inductance| omega * inductance[(drive, drive)].abs());
                    ((change.re.abs() + any) / point.resistance[(drive, drive)])
                        .max((change.im.abs() + any) / reactance)
                };
                errors[(row, column)] = SAFETY * echo * error;
            }
        }
        errors
    }
}

impl Tails {
    pub fn none(points: usize) -> Self {
        Self { errors: vec![0.0; points], demand: 0.0, parts: Vec::new() }
    }

    /// Raises the orders until what is left lies well within the budget, dropping the least useful harmonics.
    /// If parts at the highest order spoil the budget, the others need only match them, and the worst is returned.
    pub fn raise(&self, system: &System, budget: f64, orders: &mut [Option<usize>]) -> Option<usize> {
        let mut room = vec![0; orders.len()];
        for element in system.elements.iter().filter(|element| element.cell.is_none()) {
            room[element.part] =
                HIGHEST_ORDER[element.faces().len() - 1].saturating_sub(element.faces()[0].order);
        }
        let left = |(part, errors): &(usize, Vec<f64>), more: usize| {
            errors.iter().skip(more.min(room[*part])).sum::<f64>()
        };
        let full =
            || self.parts.iter().filter(|(part, _)| room[*part] == 0).map(|part| (part.0, left(part, 0)));
        let stuck: f64 = full().map(|(_, error)| error).sum();
        let whole: f64 = self.parts.iter().map(|part| left(part, 0)).sum();
        let worst = full().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(part, _)| part);
        if stuck > 0.5 * whole {
            return worst;
        }
        // The sum over parts of their worst cases overstates the demand, so it is scaled to match.
        let goal = 0.3 * whole * budget / self.demand;
        let needs = |part: &(usize, Vec<f64>), each: f64| {
            (0..room[part.0]).find(|&more| left(part, more) <= each).unwrap_or(room[part.0])
        };
        let mut each = goal;
        while each > goal / self.parts.len() as f64
            && self.parts.iter().map(|part| left(part, needs(part, each))).sum::<f64>() > goal
        {
            each /= 1.5;
        }
        for part in &self.parts {
            let more = needs(part, each);
            orders[part.0].iter_mut().for_each(|order| *order += (more + more.div_ceil(4)).min(room[part.0]));
        }
        worst
    }
}
