//! The truncation error: what the multipoles that each round part lacks would change.
//!
//! The solved currents induce a field e in each multipole that a part lacks. To first order, adding that multipole
//! alone changes the impedance by −eᵀ(D + jωL)⁻¹e, with its own entries of D and L. This is a residual estimate, and
//! does not extrapolate from the orders already solved. So it also finds order 60, which 60 screen wires induce in a
//! tube although they induce no order below it.

use super::excitations::{Change, Excitations};
use super::incident::{IncidentField, SolvedCurrents};
use super::multipoles::{MissingTerm, MultipoleErrors};
use crate::magnetic::job::Job;
use crate::magnetic::kernel::{Lattice, UNIT_INDUCTANCE, length};
use crate::magnetic::solved::MagneticField;
use crate::magnetic::system::Responses;
use crate::{Error, Options, Resolution};
use nalgebra::{Matrix2, Vector2};
use num_complex::Complex64;
use rayon::prelude::*;

/// The estimate is multiplied by this, because the first-order sum ignores the coupling among the missing multipoles.
/// It is a round factor and is not derived; the study of estimates in docs/validation.md is its check.
const SAFETY_FACTOR: f64 = 2.0;
/// This share of a change's magnitude is added to its real and its imaginary part, in case one of them happens to be
/// near zero at a sampled frequency. It is a round figure, checked by the study in docs/validation.md.
const ANY_PHASE_SHARE: f64 = 0.1;
/// The change of a conductor's loss is taken as this many times the loss in its missing multipoles, which cancels the
/// allowance of 2 in [`loss_scales`](super::excitations::loss_scales). The factor is a judgement, which the
/// study in docs/validation.md checks.
const LOSS_FACTOR: f64 = 2.0;
/// Fields weaker than this times √tolerance, relative to their source, are skipped. The error goes as the square of the
/// field, so each of them stands for under a thousandth of the tolerance.
const CUTOFF: f64 = 0.03;
/// Elements are estimated in batches whose potentials have about this many columns in all, which bounds their memory.
const BATCH_COLUMNS: usize = 4_000;

/// Estimates the truncation error of each mesh of one job, and keeps the ladders that this needs from mesh to mesh.
pub(super) struct TruncationEstimator {
    /// The response of each missing multipole at the job's samples. An estimate needs few digits, so the ladders have
    /// only half the shells of the first mesh.
    responses: Responses,
    /// The weakest field that counts, relative to its source.
    cutoff: f64,
}

impl TruncationEstimator {
    pub fn new(job: &Job, first: &Resolution) -> Self {
        let responses = Responses::new(job, &job.samples(), (first.shells / 2).next_multiple_of(4));
        Self { responses, cutoff: CUTOFF * first.tolerance.sqrt() }
    }

    /// The errors that the missing terms of all round elements leave.
    pub fn estimate(
        &mut self,
        field: &MagneticField,
        excitations: &Excitations,
        options: &Options,
    ) -> Result<MultipoleErrors, Error> {
        let (job, unknowns) = (&field.job, &excitations.unknowns);
        let mut errors = MultipoleErrors { totals: vec![0.0; unknowns.ncols()], missing: Vec::new() };
        let rounds = Vec::from_iter(field.system.rounds());
        if rounds.is_empty() {
            return Ok(errors);
        }
        self.responses.magnetise(job, |sample| &field.steel[excitations.samples[sample]]);
        let currents = SolvedCurrents::new(field, unknowns, self.cutoff);
        let steps = options.steps("estimating the error", rounds.len());
        for batch in rounds.chunks((BATCH_COLUMNS / unknowns.ncols()).max(2)) {
            let incident = |&(element, round): &(_, _)| {
                steps.advance().map(|()| currents.incident_on(&job.case, element, round))
            };
            let incidents: Vec<IncidentField> = batch.par_iter().map(incident).collect::<Result<_, _>>()?;
            // An armour's sheet has no ladder.
            let on_metal = incidents.iter().filter(|incident| incident.missing.layout.sheet.is_none());
            let orders = on_metal.flat_map(|incident| {
                incident.missing.modes.iter().map(|mode| (incident.part, mode.term().order))
            });
            self.responses.extend(orders, &Options::new())?;
            let by_element =
                incidents.par_iter().map(|incident| self.element_errors(job, excitations, incident));
            for element in by_element.collect::<Result<Vec<_>, _>>()? {
                errors.totals.iter_mut().zip(element.totals).for_each(|(total, error)| *total += error);
                errors.missing.extend(element.missing);
            }
        }
        Ok(errors)
    }

    /// The errors that the missing terms of one element leave, given the field that is incident on them.
    fn element_errors(
        &self,
        job: &Job,
        excitations: &Excitations,
        incident: &IncidentField,
    ) -> Result<MultipoleErrors, Error> {
        let &IncidentField { part, ref missing, ref potentials, gap } = incident;
        let (layout, group) = (&missing.layout, job.case.section.parts()[part].group);
        let conductor = job.case.section.groups()[group].conductor;
        let (is_tube, is_sheet) = (missing.is_tube(), layout.sheet.is_some());
        let mut errors = MultipoleErrors { totals: vec![0.0; potentials.ncols()], missing: Vec::new() };
        let (mut lattice, mut rows) = (Lattice::new(layout), 0..0);
        for modes in missing.modes.chunk_by(|a, b| a.term() == b.term()) {
            rows = rows.end..rows.end + modes.len();
            let term = modes[0].term();
            let (m, weight) = (term.order as f64, layout.weight(term));
            // The term's self inductance, in units of μ0/2π and divided by its weight. A multipole on a circle has
            // 1/4m, and a sheet the negative of that.
            let inductance = match term.order {
                0 => layout.count as f64 * lattice.mutual(term.wave, 0, 0),
                _ => (if is_sheet { -0.25 } else { 0.25 }) / m,
            };
            // The mutual inductance between the two faces of a tube.
            let mutual = inductance * if is_tube { (layout.bore / layout.radius).powf(m) } else { 0.0 };
            let mut worst = 0.0_f64;
            for sample in 0..excitations.samples.len() {
                let response = self.responses.get(part, layout, term.order, sample);
                let reactance = Complex64::new(0.0, self.responses.omegas[sample] * UNIT_INDUCTANCE);
                let external = Matrix2::new(inductance, mutual, mutual, inductance).map(|l| reactance * l);
                let admittance = (response.impedance + external)
                    .try_inverse()
                    .ok_or_else(|| Error::singular(&job.case.section.part_name(part)))?;
                // Across a narrow gap the multipole is reflected back and forth, which sums as a geometric series. Each
                // round trip is weakened by the reflection, by the gap (e^−m·gap) and by the curvature (e^−1/m).
                let reflection = length(reactance * inductance * admittance[(0, 0)]).min(1.0);
                let round_trip = reflection * (-m * gap - 1.0 / m).exp();
                let factor = SAFETY_FACTOR / (1.0 - round_trip) / weight;
                for column in excitations.columns(sample) {
                    let (mut change, mut loss) = (Complex64::ZERO, 0.0);
                    // An impedance changes by the square of the field, and a power by the square of its size. In the
                    // rotating field of three phases the squares themselves would cancel.
                    let paired =
                        |field: Complex64| if excitations.is_drive(column) { field.conj() } else { field };
                    for row in rows.clone() {
                        let field = potentials[(row, column)] * reactance;
                        let currents = if is_tube {
                            let on_bore = potentials[(row + missing.modes.len(), column)] * reactance;
                            let currents = admittance * Vector2::new(field, on_bore);
                            change += paired(on_bore) * currents[1];
                            currents
                        } else {
                            Vector2::new(admittance[(0, 0)] * field, Complex64::ZERO)
                        };
                        change += paired(field) * currents[0];
                        loss += if excitations.is_drive(column) { response.loss_of(currents) } else { 0.0 };
                    }
                    let any_phase = ANY_PHASE_SHARE * length(change);
                    let change = Change {
                        resistance: change.re.abs() + any_phase,
                        reactance: change.im.abs() + any_phase,
                        loss: LOSS_FACTOR * loss + any_phase,
                    };
                    let here = excitations.relative_error(column, conductor, change);
                    let error = factor * here.max(excitations.error_elsewhere(column, group, change));
                    errors.totals[column] += error;
                    worst = worst.max(error);
                }
            }
            errors.missing.push(MissingTerm { part, term, is_tube, is_sheet, error: worst });
        }
        Ok(errors)
    }
}
