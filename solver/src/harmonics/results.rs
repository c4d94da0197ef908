//! The losses of a periodic current, summed in the ways that users ask for.

use super::currents::SpectralLine;
use super::half_space::ConductorSurface;
use super::{Load, LossResponse, Quantity, is_lone};
use crate::assumptions::circuit::of_harmonics;
use crate::{Assumption, Case, SteelState, Warning, WarningKind};
use num_complex::Complex64;
use strandline_mesh::MU0;

/// The earth's loss is the power less the metal's loss. Under this share of the metal's loss it is only rounding, as at
/// DC.
const EARTH_LOSS_FLOOR: f64 = 1e-10;

/// The losses of periodic currents. All losses are in W/m.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Losses {
    /// The fundamental frequency, in Hz.
    pub fundamental: f64,
    /// The loss in all the metal, in W/m.
    pub loss: f64,
    /// The loss in the earth, in W/m, if there is an earth. It is not part of `loss`.
    pub earth_loss: Option<f64>,
    /// The part of `loss` that is due neither to DC nor to the fundamental.
    pub extra_loss: f64,
    /// The part of `loss` beyond the last harmonic, counted at that harmonic's resistance: a lower bound.
    pub remainder_loss: f64,
    /// The loss of sinusoids of the same RMS values, at the fundamental frequency and this temperature.
    pub sinusoidal_loss: f64,
    /// The share of a sinusoidal rating that this waveform may use: √(`sinusoidal_loss`/`loss`).
    pub derating: f64,
    /// Each harmonic that carries a current, in rising order.
    pub harmonics: Vec<HarmonicLoss>,
    /// The current and the loss of each of the section's conductors.
    pub conductors: Vec<ConductorLoss>,
    /// The equivalent sinusoid. It is absent for a pure direct current.
    pub equivalent: Option<Equivalent>,
    /// The estimated relative error of `loss`, apart from `remainder_loss`. It is absent for the half-space model.
    pub error_estimate: Option<f64>,
    /// Whether the error estimate is within the tolerance.
    pub converged: bool,
    /// The warnings of the model and of the sum over the harmonics.
    pub warnings: Vec<Warning>,
    /// What the field model leaves out that matters for this case.
    pub assumptions: Vec<Assumption>,
    /// The state of each layer of steel that follows a magnetisation curve, at the current of the fundamental. The
    /// steel has this permeability at every harmonic.
    pub steel: Vec<SteelState>,
}

/// The currents and losses of one harmonic.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HarmonicLoss {
    /// The frequency divided by the fundamental; 0 is DC.
    pub order: f64,
    /// The frequency, in Hz.
    pub frequency: f64,
    /// The current of each port, as an RMS phasor in A.
    pub currents: Vec<Complex64>,
    /// The resistance of one phase, in Ω/m: `loss`, divided by the sum of the ports' squared currents.
    pub resistance: f64,
    /// The loss in all the metal, in W/m.
    pub loss: f64,
    /// The loss in each of the section's conductors, in W/m.
    pub conductor_losses: Vec<f64>,
    /// The estimated relative error of `loss`. It is absent for the half-space model.
    pub error_estimate: Option<f64>,
}

/// The current and the loss of one conductor, over all harmonics.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ConductorLoss {
    /// The RMS current, in A.
    pub current: f64,
    /// The loss in the conductor, in W/m.
    pub loss: f64,
}

/// G. V. Nosov's equivalent sinusoid: at the fundamental frequency, it has the RMS value, the loss and the
/// reactive power of all the alternating current. With several ports, each figure is that of one phase.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Equivalent {
    /// The RMS current, I = √Σ I_k², in A.
    pub current: f64,
    /// Nosov's factor N = Σ √k I_k² / I², by which the harmonics raise the resistance of a half-space.
    pub n: f64,
    /// The equivalent resistance, R = Σ R_k I_k² / I², in Ω/m.
    pub resistance: f64,
    /// The equivalent inductance, L = Σ k L_k I_k² / I², in H/m. It is the internal inductance in the half-space model
    /// and for a lone straight cable or bar, and otherwise the inductance of the circuit.
    pub inductance: f64,
    /// The skin depth Δ at the fundamental frequency, in m. Like the two depths below, it is absent unless the case is
    /// a lone conductor of one metal.
    pub skin_depth: Option<f64>,
    /// The depth that gives the equivalent resistance, Δ_R = ρ/(RΠ), in m. Π is the conductor's perimeter.
    pub resistance_depth: Option<f64>,
    /// The depth that gives the equivalent inductance, Δ_L = LΠ/μ, in m. Π is the conductor's perimeter.
    pub inductance_depth: Option<f64>,
}

impl Losses {
    /// The losses of `case`, whose resistivities are `warming` times those that `response` was solved for.
    pub(crate) fn new(case: &Case, load: &Load, response: &LossResponse, warming: f64) -> Self {
        let loss_of = |line: &SpectralLine| response.of_line(Quantity::Loss, line, warming);
        let total = |quantity| response.total(quantity, load, warming);
        let conductors = 0..case.connections.len();
        let harmonic = |line: &SpectralLine| HarmonicLoss {
            order: line.order,
            frequency: line.frequency,
            currents: line.currents.as_slice().to_vec(),
            resistance: loss_of(line) / line.currents.norm_squared(),
            loss: loss_of(line),
            conductor_losses: (conductors.clone())
                .map(|index| response.of_line(Quantity::ConductorLoss(index), line, warming))
                .collect(),
            error_estimate: response.error(line, warming),
        };
        let conductor = |index| ConductorLoss {
            current: total(Quantity::SquaredCurrent(index)).sqrt(),
            loss: total(Quantity::ConductorLoss(index)),
        };
        let add_loss = |sum: f64, line: &SpectralLine| sum + loss_of(line);
        let distortion = load.harmonics.iter().filter(|line| ![0.0, 1.0].contains(&line.order));
        let remainder_loss = load.remainder.iter().fold(0.0, add_loss);
        let (loss, sinusoidal_loss) = (total(Quantity::Loss), loss_of(&load.sinusoid));
        let earth_loss = case.earth.map(|_| total(Quantity::Power) - loss);
        let errors = load.lines().map(|line| Some(response.error(line, warming)? * loss_of(line) / loss));
        Self {
            fundamental: load.sinusoid.frequency,
            loss,
            earth_loss: earth_loss.map(|earth| if earth > EARTH_LOSS_FLOOR * loss { earth } else { 0.0 }),
            extra_loss: distortion.fold(0.0, add_loss) + remainder_loss,
            remainder_loss,
            sinusoidal_loss,
            derating: (sinusoidal_loss / loss).sqrt(),
            harmonics: load.harmonics.iter().map(harmonic).collect(),
            conductors: conductors.clone().map(conductor).collect(),
            equivalent: Equivalent::new(case, load, response, warming),
            error_estimate: errors.sum(),
            converged: true,
            warnings: response.warnings().to_vec(),
            assumptions: response.field().map_or(Vec::new(), |field| {
                [field.assumptions.clone(), of_harmonics(&load.facts(|line| loss_of(line) / loss))].concat()
            }),
            steel: response.field().map_or(Vec::new(), |field| field.steel.clone()),
        }
    }

    /// The first driven conductor that carries a current, by its index in the section. A rating is of its current.
    #[doc(hidden)]
    pub fn first_loaded(&self, case: &Case) -> usize {
        let is_loaded =
            |&port: &usize| self.harmonics.iter().any(|harmonic| harmonic.currents[port].norm() > 0.0);
        let ports = case.ports();
        ports[(0..ports.len()).find(is_loaded).unwrap_or(0)]
    }

    /// Marks the losses as not converged if the error estimate of their sum is over the tolerance, and warns of a large
    /// remainder. A harmonic that loses little may miss the tolerance without harm.
    pub(crate) fn judged(mut self, tolerance: f64) -> Self {
        match self.error_estimate.filter(|&error| error > tolerance) {
            Some(error) => {
                self.converged = false;
                let message = format!(
                    "the loss may be off by {error:.1e}, which is over the tolerance of {tolerance:e}"
                );
                self.warnings.push(Warning::new(WarningKind::NotConverged, message));
            }
            None => self.warnings.retain(|warning| warning.kind != WarningKind::NotConverged),
        }
        let share = self.remainder_loss / self.loss;
        if let Some(last) = self.harmonics.last().filter(|_| share > tolerance) {
            let message = format!(
                "{:.2} % of the loss lies beyond order {}, and is counted at that order's resistance; with ideal \
                 edges it is about twice as much: take more harmonics to resolve it",
                100.0 * share,
                last.order
            );
            self.warnings.push(Warning::new(WarningKind::ModelLimit, message));
        }
        self
    }
}

impl Equivalent {
    fn new(case: &Case, load: &Load, response: &LossResponse, warming: f64) -> Option<Self> {
        let alternating = || load.lines().filter(|line| line.order > 0.0);
        let sum = |term: &dyn Fn(&SpectralLine) -> f64| alternating().map(term).sum::<f64>();
        let square = Some(sum(&|line| line.currents.norm_squared())).filter(|&square| square > 0.0)?;
        let resistance = sum(&|line| response.of_line(Quantity::Loss, line, warming)) / square;
        let inductance = sum(&|line| line.order * response.of_line(Quantity::Energy, line, warming)) / square;
        let surface = ConductorSurface::of(&case.section, 0).filter(|_| is_lone(case));
        Some(Self {
            current: (square / case.ports().len() as f64).sqrt(),
            n: sum(&|line| line.order.sqrt() * line.currents.norm_squared()) / square,
            resistance,
            inductance,
            skin_depth: surface.map(|surface| surface.skin_depth(load.sinusoid.frequency)),
            resistance_depth: surface.map(|surface| surface.resistivity / (resistance * surface.perimeter)),
            inductance_depth: surface
                .map(|surface| inductance * surface.perimeter / (MU0 * surface.permeability)),
        })
    }
}
