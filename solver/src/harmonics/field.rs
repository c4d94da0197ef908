//! The filament solution at a few frequencies, interpolated to every harmonic.
//!
//! Each [`Quantity`] is a Hermitian form in the port currents. Its coefficients have their poles on the
//! imaginary frequency axis, π/2 away from the real axis of ln f, so they are smooth in ln f whatever the case.

use super::{Load, Quantity, is_lone};
use crate::assumptions::{self, Band};
use crate::magnetic::{Linearised, equivalent_radius};
use crate::{
    Assumption, Case, Connection, Error, Options, Point, Reference, Resolution, Solution, SteelState,
    Warning, solve,
};
use nalgebra::DVector;
use num_complex::Complex64;
use std::cmp::Ordering;
use std::f64::consts::TAU;
use strandline_mesh::MU0;

/// How many frequencies are solved in each decade at the default tolerance.
const PER_DECADE: f64 = 10.0;
/// A pattern of currents joins the basis if more than this share of it lies outside the patterns that are there.
const NEW_DIRECTION: f64 = 1e-6;
/// How many solved frequencies a value is interpolated from. The difference from two fewer is the error estimate.
const STENCIL: usize = 8;

type PortCurrents = DVector<Complex64>;

/// Every [`Quantity`] of a case at the solved frequencies, for any port currents that the load has.
pub(crate) struct FieldResponse {
    /// An orthonormal basis of the port currents that occur: one for a single phase, three for three.
    basis: Vec<PortCurrents>,
    /// How many conductors there are.
    conductors: usize,
    /// The part of a lone conductor's solved inductance that is not internal, in H/m. It is zero for other cases.
    external_inductance: f64,
    /// The solution at DC, if the load has a direct current.
    direct: Option<FrequencyNode>,
    /// The solutions above DC, in rising order of frequency.
    alternating: Vec<FrequencyNode>,
    pub resolution: Resolution,
    pub warnings: Vec<Warning>,
    pub assumptions: Vec<Assumption>,
    pub steel: Vec<SteelState>,
}

/// A node of the interpolation: one solved frequency.
struct FrequencyNode {
    /// The natural logarithm of the frequency in Hz, which is −∞ at DC.
    log_frequency: f64,
    /// For each of the [`probes`], the value of every quantity, each in its [`slot`].
    probed: Vec<Vec<f64>>,
    /// The estimated relative error that the mesh leaves.
    error: f64,
}

impl FieldResponse {
    /// Solves a case over the band of a load, for resistivities from `warming[0]` to `warming[1]` times the case's.
    pub fn solve(case: &Case, load: &Load, warming: [f64; 2], options: &Options) -> Result<Self, Error> {
        let mut case = case.clone();
        // A lone conductor has no return, so only its internal inductance has a meaning.
        let surface = (is_lone(&case) && case.section.bodies().len() == 1)
            .then(|| equivalent_radius(&case.section))
            .flatten();
        let external =
            surface.map(|radius| MU0 / TAU * (case.section.enclosing_circle().radius / radius).ln());
        if external.is_some() {
            case.reference = Reference::Surface;
        }
        // Steel has one permeability for all the harmonics: that which the fundamental gives it.
        let fundamental = load.harmonics.iter().find(|line| line.order == 1.0).unwrap_or(&load.sinusoid);
        for (port, &current) in case.ports().into_iter().zip(&fundamental.currents) {
            case.connections[port] = Connection::Current(current);
        }
        let Linearised { case, steel, warning } = Linearised::new(case, fundamental.frequency, options)?;
        let solution = solve(&case, &frequencies(load, warming, options.tolerance), options)?;
        let basis = basis(load);
        let probes = probes(&basis);
        let mut alternating = Vec::new();
        for (index, point) in solution.points.iter().enumerate() {
            let probe = |currents: &PortCurrents| {
                Ok(quantities(&case, &solution.with_port_currents(index, currents.as_slice())?, currents))
            };
            let probed = probes.iter().map(probe).collect::<Result<_, Error>>()?;
            alternating.push(FrequencyNode {
                log_frequency: point.frequency.ln(),
                probed,
                error: point.error_estimate,
            });
        }
        let direct = (solution.points[0].frequency == 0.0).then(|| alternating.remove(0));
        let Solution { resolution, mut warnings, points, .. } = solution;
        // The assumptions speak of the load's own frequencies, and not of those between which it is interpolated.
        let top = load.lines().map(|line| line.frequency).fold(0.0, f64::max);
        let band = Band { power: load.alternating().map(|(fundamental, _)| fundamental), top };
        let assumptions = assumptions::of_solution(&case, &points, band, &resolution.in_cells);
        warnings.extend(warning);
        Ok(Self {
            basis,
            conductors: case.connections.len(),
            external_inductance: external.unwrap_or(0.0),
            direct,
            alternating,
            resolution,
            warnings,
            assumptions,
            steel,
        })
    }

    /// A quantity for given port currents at a frequency in Hz.
    pub fn value(&self, quantity: Quantity, frequency: f64, currents: &PortCurrents) -> f64 {
        let interpolated = self.interpolated(quantity, frequency, currents, STENCIL);
        match quantity {
            Quantity::Energy => interpolated - self.external_inductance * currents.norm_squared(),
            _ => interpolated,
        }
    }

    /// The relative error of the loss, which is the sum of the errors of the mesh and of the interpolation.
    pub fn error(&self, frequency: f64, currents: &PortCurrents) -> f64 {
        let [fine, coarse] =
            [STENCIL, STENCIL - 2].map(|width| self.interpolated(Quantity::Loss, frequency, currents, width));
        self.mesh_error(frequency.ln()) + (coarse / fine - 1.0).abs()
    }

    /// Takes over the error estimates and the warnings about limits from the solution whose mesh this one was frozen
    /// to.
    pub fn inherit(&mut self, earlier: &Self) {
        // Warm metal has a thicker skin, so the error of the same mesh when cold is on the safe side.
        for node in self.direct.iter_mut().chain(&mut self.alternating) {
            node.error = earlier.mesh_error(node.log_frequency);
        }
        self.warnings.retain(|warning| warning.limit.is_none());
        self.warnings.extend(earlier.warnings.iter().filter(|warning| warning.limit.is_some()).cloned());
    }

    /// The larger error estimate of the solved frequencies on either side.
    fn mesh_error(&self, log_frequency: f64) -> f64 {
        self.around(log_frequency, 2).iter().map(|node| node.error).fold(0.0, f64::max)
    }

    /// The solution at a frequency if there is one, or else the `width` nearest solutions.
    fn around(&self, log_frequency: f64, width: usize) -> &[FrequencyNode] {
        let nodes = &self.alternating;
        if log_frequency == f64::NEG_INFINITY {
            return self.direct.as_slice();
        }
        match nodes.binary_search_by(|node| node.log_frequency.total_cmp(&log_frequency)) {
            Ok(index) => &nodes[index..=index],
            Err(above) => {
                let end = (above + width / 2).max(width).min(nodes.len());
                &nodes[end.saturating_sub(width)..end]
            }
        }
    }

    /// Interpolates a quantity in ln f, by Lagrange's polynomial through `width` solved frequencies.
    fn interpolated(&self, quantity: Quantity, frequency: f64, currents: &PortCurrents, width: usize) -> f64 {
        let (at, slot) = (frequency.ln(), slot(quantity, self.conductors));
        let (nodes, shares) = (self.around(at, width), shares(&self.basis, currents));
        let term = |node: &FrequencyNode| {
            let others =
                nodes.iter().map(|other| other.log_frequency).filter(|&other| other != node.log_frequency);
            let lagrange: f64 = others.map(|other| (at - other) / (node.log_frequency - other)).product();
            lagrange
                * node.probed.iter().zip(&shares).map(|(values, share)| values[slot] * share).sum::<f64>()
        };
        nodes.iter().map(term).sum()
    }
}

/// The frequencies to solve, in rising order. They are the harmonics themselves if those are few and the resistivities
/// stay as they are, or else an even grid in ln f.
fn frequencies(load: &Load, [coldest, warmest]: [f64; 2], tolerance: f64) -> Vec<f64> {
    let mut frequencies: Vec<f64> =
        load.harmonics.iter().chain([&load.sinusoid]).map(|line| line.frequency).collect();
    frequencies.sort_by(f64::total_cmp);
    frequencies.dedup();
    let direct = usize::from(frequencies[0] == 0.0);
    let (low, high) = (frequencies[direct] / warmest, frequencies[frequencies.len() - 1] / coldest);
    // The estimate of the interpolation's error falls as the step to the power STENCIL − 2.
    let per_decade = PER_DECADE * (1e-3 / tolerance.clamp(1e-9, 1e-3)).powf(1.0 / (STENCIL - 2) as f64);
    let steps = (((high / low).log10() * per_decade).ceil() as usize).max(STENCIL - 1);
    if coldest < warmest || frequencies.len() > steps + 1 {
        frequencies.truncate(direct);
        frequencies.extend((0..steps).map(|step| low * (high / low).powf(step as f64 / steps as f64)));
        frequencies.push(high);
    }
    frequencies
}

/// An orthonormal basis of the load's port currents, by the method of Gram and Schmidt.
fn basis(load: &Load) -> Vec<PortCurrents> {
    let mut basis: Vec<PortCurrents> = Vec::new();
    for line in load.harmonics.iter().chain([&load.sinusoid]) {
        let unit = line.currents.normalize();
        let residual =
            basis.iter().fold(unit, |residual, direction| &residual - direction * direction.dotc(&residual));
        if residual.norm() > NEW_DIRECTION {
            basis.push(residual.normalize());
        }
    }
    basis
}

/// The port currents at which a Hermitian form is evaluated to determine it. With the basis e, they fill a square row
/// by row: eₘ on the diagonal, eₘ + eₙ above it, and eₘ + j eₙ below.
fn probes(basis: &[PortCurrents]) -> Vec<PortCurrents> {
    let probe = |m: usize, n: usize| match m.cmp(&n) {
        Ordering::Equal => basis[m].clone(),
        Ordering::Less => &basis[m] + &basis[n],
        Ordering::Greater => &basis[m] + &basis[n] * Complex64::I,
    };
    (0..basis.len().pow(2)).map(|index| probe(index / basis.len(), index % basis.len())).collect()
}

/// The weights with which a form's values at the [`probes`] sum to its value at these currents.
fn shares(basis: &[PortCurrents], currents: &PortCurrents) -> Vec<f64> {
    let size = basis.len();
    let along: Vec<Complex64> = basis.iter().map(|direction| direction.dotc(currents)).collect();
    let mut shares = vec![0.0; size * size];
    for m in 0..size {
        shares[m * size + m] += along[m].norm_sqr();
        for n in 0..m {
            let cross = along[m].conj() * along[n];
            (shares[n * size + m], shares[m * size + n]) = (cross.re, cross.im);
            shares[m * size + m] -= cross.re + cross.im;
            shares[n * size + n] -= cross.re + cross.im;
        }
    }
    shares
}

/// The index of a quantity in the list that [`quantities`] makes.
fn slot(quantity: Quantity, conductors: usize) -> usize {
    match quantity {
        Quantity::Loss => 0,
        Quantity::Power => 1,
        Quantity::Energy => 2,
        Quantity::ConductorLoss(conductor) => 3 + conductor,
        Quantity::SquaredCurrent(conductor) => 3 + conductors + conductor,
        Quantity::GroupLoss(group) => 3 + 2 * conductors + group,
    }
}

/// Every quantity of a solved point, each in its [`slot`].
fn quantities(case: &Case, point: &Point, currents: &PortCurrents) -> Vec<f64> {
    let slot = |quantity| slot(quantity, case.connections.len());
    let form = |matrix: &nalgebra::DMatrix<f64>| currents.dotc(&(matrix.map(Complex64::from) * currents)).re;
    let mut values = vec![0.0; slot(Quantity::GroupLoss(case.section.groups().len()))];
    values[slot(Quantity::Power)] = form(&point.resistance);
    values[slot(Quantity::Energy)] = point.inductance.as_ref().map_or(0.0, form);
    for (index, conductor) in point.conductors.iter().enumerate() {
        values[slot(Quantity::Loss)] += conductor.loss;
        values[slot(Quantity::ConductorLoss(index))] = conductor.loss;
        values[slot(Quantity::SquaredCurrent(index))] = conductor.current.norm_sqr();
    }
    for (part, solved) in case.section.parts().iter().zip(&point.parts) {
        values[slot(Quantity::GroupLoss(part.group))] += solved.loss;
    }
    values
}
