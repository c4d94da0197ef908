//! The impedance that one kind of wire or tube shows at its faces, for one multipole at each frequency.

use super::ladder::{Condensed, Ladder};
use crate::magnetic::axial::Frequency;
use crate::magnetic::job::NEAR_DC;
use crate::magnetic::kernel::UNIT_INDUCTANCE;
use nalgebra::{Matrix2, Vector2};
use num_complex::Complex64;
use std::f64::consts::PI;
use std::iter::zip;
use strandline_mesh::{Construction, Group, Ring, Round};

/// A conductor with a tabulated GMR has no eddy currents. Its shells see this share of the frequency, as good as DC.
const NO_DIFFUSION: f64 = 1e-9;

/// How one multipole of one part responds at one frequency to the currents x on its faces. Index 0 is the outer face,
/// and 1 is a tube's bore.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FaceResponse {
    /// The multipole's block of D, in Ω/m.
    pub impedance: Matrix2<Complex64>,
    /// The field E on the faces is this matrix times x, divided by the mean of cos² mθ.
    pub field: Matrix2<Complex64>,
    /// The matrix Q for which the shells lose xᴴ Q x, in Ω/m.
    loss: Matrix2<Complex64>,
    /// The relative error that the finite number of shells leaves.
    pub uncertainty: f64,
}

impl FaceResponse {
    /// The response of a face that has no shells, and is just an impedance, in Ω/m.
    pub(super) fn lumped(impedance: Complex64) -> Self {
        let resistance = Matrix2::from_diagonal_element(impedance.re.into());
        let impedance = Matrix2::from_diagonal_element(impedance);
        Self { impedance, field: resistance, loss: resistance, uncertainty: 0.0 }
    }

    fn scaled(self, factor: f64) -> Self {
        let [impedance, field, loss] = [self.impedance, self.field, self.loss].map(|m| m.scale(factor));
        Self { impedance, field, loss, ..self }
    }

    /// The loss, in W/m, for the currents on the two faces.
    pub fn loss_of(&self, currents: Vector2<Complex64>) -> f64 {
        let (loss, [outer, bore]) = (&self.loss, [currents[0], currents[1]]);
        let of_outer = loss[(0, 0)].re * outer.norm_sqr();
        if bore == Complex64::ZERO {
            return of_outer;
        }
        of_outer + loss[(1, 1)].re * bore.norm_sqr() + 2.0 * (outer.conj() * loss[(0, 1)] * bore).re
    }
}

/// A kind of wire or tube: all that its response depends on. Parts of one kind share their responses.
#[derive(Clone, Debug)]
pub(crate) struct RoundKind {
    /// The rings of the part, with the resistivities of the metal itself, not raised by the lay.
    round: Round,
    /// The length of the metal divided by the length of the line.
    stretch: f64,
    construction: Construction,
}

impl RoundKind {
    pub(super) fn new(group: &Group, round: &Round) -> Self {
        let mut round = round.clone();
        for ring in &mut round.rings {
            ring.resistivity = ring.resistivity.map(|resistivity| resistivity / group.stretch);
        }
        Self { round, stretch: group.stretch, construction: group.construction }
    }

    /// A key for a hash map, which is equal only for equal kinds.
    pub(super) fn key(&self) -> Vec<u64> {
        let gmr = if let Construction::Tabulated(gmr) = self.construction { gmr } else { 0.0 };
        let mut numbers = vec![self.stretch, gmr, self.frequency_share(0), self.frequency_share(1)];
        for ring in &self.round.rings {
            numbers.extend([ring.inner, ring.outer, ring.permeability, ring.loss_tangent]);
            numbers.extend(ring.resistivity);
        }
        numbers.into_iter().map(f64::to_bits).collect()
    }

    /// The share of the frequency at which a multipole of this order diffuses into the part. It is 1 for solid metal,
    /// and k_s or k_p for a segmental core.
    pub fn frequency_share(&self, order: usize) -> f64 {
        match self.construction {
            Construction::Segmental { skin, .. } if order == 0 => skin,
            Construction::Segmental { proximity, .. } => proximity,
            Construction::Tabulated(_) => NO_DIFFUSION,
            _ => 1.0,
        }
    }

    /// The part's ladder for one order. The arguments are those of [`Ladder::new`].
    pub fn ladder(&self, top_frequency: f64, count: usize, order: usize, loss_share: f64) -> Ladder {
        Ladder::new(&self.round, top_frequency, count, order, loss_share)
    }

    /// The response of one order at each frequency, with `count` shells under each face, graded for frequencies up to
    /// `top_frequency`, in Hz. Returns `None` if the shells' equations are singular.
    pub(super) fn responses(
        &self,
        order: usize,
        frequencies: &[Frequency],
        top_frequency: f64,
        count: usize,
    ) -> Option<Vec<FaceResponse>> {
        let rings = &self.round.rings;
        let of_ring = |ring: &Ring| {
            PI * (ring.outer.powi(2) - ring.inner.powi(2))
                / ring.resistivity_at(ring.inner.midpoint(ring.outer))
        };
        let conductance: f64 = rings.iter().map(of_ring).sum();
        let ladders_at = |loss_share| {
            [4, 2, 1].map(|coarsening| self.ladder(top_frequency, count / coarsening, order, loss_share))
        };
        let ladders = ladders_at(1.0);
        let omegas: Vec<f64> = frequencies.iter().map(|frequency| frequency.omega).collect();
        let responses = match self.construction {
            Construction::Tabulated(gmr) => {
                let inductance = UNIT_INDUCTANCE * (self.round.outer() / gmr).ln();
                let impedance = |omega: &f64| Complex64::new(conductance.recip(), omega * inductance);
                omegas.iter().map(impedance).map(FaceResponse::lumped).collect()
            }
            Construction::Segmental { .. } => {
                self.segmental(&ladders, order, &omegas, NEAR_DC / (UNIT_INDUCTANCE * conductance))?
            }
            _ => {
                // Near DC the loss tangents are lowered, so lossy steel needs new ladders there.
                let is_lossy = rings.iter().any(|ring| ring.loss_tangent > 0.0);
                let is_lowered = |frequency: &Frequency| is_lossy && frequency.loss_share < 1.0;
                let others = frequencies.iter().filter(|frequency| !is_lowered(frequency));
                let mut others =
                    solid(&ladders, &Vec::from_iter(others.map(|frequency| frequency.omega)))?.into_iter();
                let response = |frequency: &Frequency| match is_lowered(frequency) {
                    true => solid(&ladders_at(frequency.loss_share), &[frequency.omega])?.pop(),
                    false => others.next(),
                };
                frequencies.iter().map(response).collect::<Option<_>>()?
            }
        };
        // A helical wire is longer than the line, which raises its impedance. In steel the higher multipoles are mostly
        // magnetisation, which the length leaves as it is.
        let is_steel = rings.iter().any(|ring| ring.permeability > strandline_mesh::STEEL_PERMEABILITY);
        let stretch = if order > 0 && is_steel { 1.0 } else { self.stretch };
        Some(responses.into_iter().map(|response| response.scaled(stretch)).collect())
    }

    /// The responses of a Milliken core, which has the loss of a solid one at the frequency kω. Its net current keeps
    /// the whole inductance of DC, which is taken at the angular frequency `near_dc`. The other multipoles are
    /// reflected k times as strongly as by the solid core at kω.
    fn segmental(
        &self,
        ladders: &[Ladder; 3],
        order: usize,
        omegas: &[f64],
        near_dc: f64,
    ) -> Option<Vec<FaceResponse>> {
        let (k, m) = (self.frequency_share(order), order as f64);
        let solids = solid(ladders, &Vec::from_iter(omegas.iter().map(|omega| k * omega)))?;
        // This inductance, in H/m, is added to the scaled response of the solid core.
        let added = if order == 0 {
            solid(ladders, &[near_dc])?[0].impedance.map(|entry| (1.0 - k) * entry.im / near_dc)
        } else {
            let across = (self.round.inner() / self.round.outer()).powf(m);
            Matrix2::new(1.0, across, across, 1.0) * ((1.0 / k - 1.0) * UNIT_INDUCTANCE / (4.0 * m))
        };
        let respond = |(solid, omega): (FaceResponse, &f64)| {
            let scaled = if order == 0 {
                solid
            } else {
                FaceResponse { field: solid.field.scale(1.0 / k), ..solid.scaled(k.powi(-2)) }
            };
            let reactance = added.map(|inductance| Complex64::new(0.0, omega * inductance));
            FaceResponse { impedance: scaled.impedance + reactance, ..scaled }
        };
        Some(solids.into_iter().zip(omegas).map(respond).collect())
    }
}

/// The responses of solid metal at some angular frequencies, from three ladders, the coarsest first.
fn solid(ladders: &[Ladder; 3], omegas: &[f64]) -> Option<Vec<FaceResponse>> {
    let levels = ladders.each_ref().map(|ladder| ladder.condense(omegas));
    let response = |point: usize| extrapolated(&ladders[0], levels.each_ref().map(|level| &level[point]));
    (0..omegas.len()).map(response).collect()
}

/// Extrapolates three condensed ladders, each with twice the shells of the last. `ladder` is any of the three. The
/// error of a ladder falls in even powers of its shells' thickness, so this leaves the sixth power (Romberg, 1955). The
/// step from the fourth power to the sixth bounds what is left.
fn extrapolated(ladder: &Ladder, levels: [&Condensed; 3]) -> Option<FaceResponse> {
    let (faces, is_net_current) = (if ladder.is_tube() { 2 } else { 1 }, ladder.order == 0.0);
    // Romberg's weights are given in 45ths.
    let blend = |matrices: [Matrix2<Complex64>; 3], weights: [f64; 3]| -> Matrix2<Complex64> {
        zip(matrices, weights).map(|(matrix, weight)| matrix.map(|z| z * (weight / 45.0))).sum()
    };
    let admittances = levels.map(|level| level.admittance);
    let mut admittance = blend(admittances, [1.0, -20.0, 64.0]);
    let loss = blend(levels.map(|level| level.loss), [1.0, -20.0, 64.0]);
    let step = blend(admittances, [1.0, -5.0, 4.0]);
    let error = |face: usize| {
        let (step, best) = (step[(face, face)], admittance[(face, face)]);
        // A multipole's reactive part may pass through zero, and matters only as far as its loss does.
        if is_net_current { (step.re / best.re).hypot(step.im / best.im) } else { (step.re / best.re).abs() }
    };
    let uncertainty = (0..faces).map(error).fold(0.0, f64::max).min(1.0);
    // A wire has no bore. Filling that entry lets the matrix be inverted.
    if faces == 1 {
        admittance[(1, 1)] = admittance[(0, 0)];
    }
    let drives =
        if ladder.drives_both_faces() { Matrix2::new(1.0, 1.0, 1.0, 0.0) } else { Matrix2::identity() };
    let drives = drives.map(Complex64::from);
    let fields = admittance.try_inverse()? * drives;
    // This is the mean of cos² mθ.
    let mean_square = Complex64::from(if is_net_current { 1.0 } else { 0.5 });
    let impedance = drives * fields * mean_square;
    let loss = fields.adjoint() * loss * fields * mean_square;
    Some(FaceResponse { impedance, field: impedance, loss, uncertainty })
}
