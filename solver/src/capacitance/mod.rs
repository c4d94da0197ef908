//! Shunt capacitance and conductance.
//!
//! Each cable is a chain of coaxial capacitors ([`layers`]). The space about several cables, in the open or in a
//! pipe, couples their surfaces ([`space`]). [`assembly`] joins both in one circuit of [`capacitors`], whose inner
//! nodes are then eliminated. Permittivities are relative and complex, ε (1 − j tan δ), and the circuit's
//! capacitances are in units of 2πε0.
//!
//! A section that is not made of round cables, or for which the [`doubts`] of that method pass the tolerance, is
//! [`drawn`] whole and solved by finite elements on triangles.

mod assembly;
mod capacitors;
mod doubts;
mod drawn;
mod facts;
mod grating;
mod layers;
mod space;
#[cfg(test)]
mod tests;

use crate::algebra::small::{block, symmetric};
use crate::assumptions::capacitance::{Statement, statements};
use crate::circuit::sections::{mean_over, sections};
use crate::{Assumption, Case, Error, ErrorKind, Options, Warning, WarningKind};
use assembly::Assembly;
use capacitors::Capacitors;
use drawn::DrawnSection;
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// The electric constant ε0, in F/m (CODATA 2018).
const EPSILON0: f64 = 8.854_187_812_8e-12;
/// The most cables and bars whose capacitance is computed.
const MAX_BODIES: usize = 200;

/// The greatest relative difference between the capacitance matrix and its transpose. The truncated series are
/// reciprocal, so only rounding may make one.
const MAX_ASYMMETRY: f64 = 1e-6;

/// The shunt admittance of a line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shunt {
    /// The admittance among the ports, with every other conductor earthed. For a transposed line, it is the mean over
    /// the sections.
    pub ports: Admittance,
    /// The admittance among the ports in the first section, where each conductor lies as the case draws it.
    pub(crate) ports_in_place: Admittance,
    /// The admittance among all conductors, or why it is not known, as when bare screens lie in the soil.
    pub conductors: Result<Admittance, Error>,
    /// What was assumed beyond the design, in words.
    pub assumptions: Vec<String>,
    /// The same with their sizes.
    statements: Vec<Statement>,
    /// The relative error of C − jG/ω for any set of voltages, if a field on triangles gave it. It is absent if the
    /// formulas for round cables did, and are within the tolerance.
    pub error_estimate: Option<f64>,
    /// A warning that the error estimate is over the tolerance.
    pub warning: Option<Warning>,
}

/// Y = G + jωC, which gives the currents that leave the conductors from their voltages to earth.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Admittance {
    /// The capacitance matrix C, in F/m. Its mutual terms are negative.
    pub capacitance: DMatrix<f64>,
    /// G/ω, in F/m. It is the same at every frequency, since the loss tangents are.
    loss: DMatrix<f64>,
}

/// Whose capacitances have to meet the tolerance.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Ports,
    AllConductors,
}

impl Shunt {
    /// The admittance of a case to the default tolerance, or why it is not computed.
    pub fn new(case: &Case) -> Result<Self, Error> {
        Self::solve(case, &Options::new())
    }

    /// The admittance of a case, or why it is not computed.
    pub fn solve(case: &Case, options: &Options) -> Result<Self, Error> {
        Self::solve_for(Wanted::AllConductors, case, options)
    }

    /// As [`Self::solve`], for a caller that needs only the ports. That is far quicker where only the screens' matrix
    /// would need triangles to meet the tolerance, and [`conductors`](Self::conductors) is then an error.
    #[doc(hidden)]
    pub fn of_ports(case: &Case, options: &Options) -> Result<Self, Error> {
        Self::solve_for(Wanted::Ports, case, options)
    }

    fn solve_for(wanted: Wanted, case: &Case, options: &Options) -> Result<Self, Error> {
        if case.section.bend_radius().is_some() {
            return Err(Error::input(
                "the section is bent",
                "remove bend_radius for that of the straight line",
            ));
        }
        if case.section.bodies().len() > MAX_BODIES {
            let cause = format!("the case has more than {MAX_BODIES} cables and bars");
            return Err(Error::input(cause, "give strands as layers of wires"));
        }
        if case.earth.is_none() && case.ports().len() == case.connections.len() {
            let cause = "there is no screen, return conductor or earth for the electric field to end on";
            return Err(Error::input(cause, "add one"));
        }
        let statements = statements(&case.section, facts::of(case));
        let assumptions = statements.iter().map(|statement| statement.words.clone()).collect();
        Ok(Self { assumptions, statements, ..Self::by_any_method(wanted, case, options)? })
    }

    /// The [`assumptions`](Self::assumptions) that concern the ports, each with its likely size. With
    /// `of_all_conductors`, those that concern only the other conductors are given too.
    pub fn sized_assumptions(&self, _case: &Case, of_all_conductors: bool) -> Vec<Assumption> {
        self.statements
            .iter()
            .filter_map(|statement| statement.sized[usize::from(of_all_conductors)].clone())
            .collect()
    }

    /// Uses the formulas for round cables where they hold, and triangles elsewhere.
    fn by_any_method(wanted: Wanted, case: &Case, options: &Options) -> Result<Self, Error> {
        if drawn::has_shaped_insulation(case) {
            return Self::on_triangles(case, options);
        }
        let round = Assembly::new(case)
            .and_then(|round| Ok((Self::of_circuit(case, &round.circuit)?, round.circuit)));
        let has_bars = case.section.bodies().iter().any(|body| body.is_bar());
        let (round, circuit) = match round {
            Ok(round) => round,
            // If both methods refuse round cables, the first error is the better: it names the cables that touch.
            Err(round_error) => {
                let better = |error: Error| {
                    if has_bars || error.kind != ErrorKind::Invalid { error } else { round_error }
                };
                return Self::on_triangles(case, options).map_err(better);
            }
        };
        let port_error = circuit.error_of(&case.ports());
        let has_all = match round.conductors {
            Ok(_) => circuit.error_of(&Vec::from_iter(0..case.connections.len())) <= options.tolerance,
            Err(_) => !has_bars,
        };
        if has_all && port_error <= options.tolerance {
            return Ok(round);
        }
        if wanted == Wanted::Ports && round.conductors.is_ok() && port_error <= options.tolerance {
            let reason =
                Error::input("only the ports were solved to the tolerance", "ask for all conductors");
            return Ok(Self { conductors: Err(reason), ..round });
        }
        match Self::on_triangles(case, options) {
            // Ports that a screen parts from the trouble keep their closed forms.
            Ok(drawn) if Some(port_error) <= drawn.error_estimate => {
                Ok(Self { ports: round.ports, ports_in_place: round.ports_in_place, ..drawn })
            }
            Ok(drawn) => Ok(drawn),
            Err(error) if error.kind == ErrorKind::Cancelled => Err(error),
            Err(error) if port_error <= options.tolerance => Ok(Self { conductors: Err(error), ..round }),
            Err(error) => {
                let message = format!(
                    "the capacitances take rings of wires for tubes, with an estimated error of {port_error:.1e}, since {}",
                    error.cause
                );
                let warning = Some(Warning::new(WarningKind::NotConverged, message));
                Ok(Self { conductors: Err(error), error_estimate: Some(port_error), warning, ..round })
            }
        }
    }

    fn on_triangles(case: &Case, options: &Options) -> Result<Self, Error> {
        let mut drawn = DrawnSection::new(case);
        let accuracy = drawn.solve(&case.ports(), options)?;
        let warning = accuracy.filter(|accuracy| !accuracy.converged).map(|accuracy| {
            let message = format!(
                "the capacitances have an estimated error of {:.1e}, over the tolerance, with as many triangles as fit",
                accuracy.error_estimate
            );
            Warning::new(WarningKind::NotConverged, message)
        });
        let shunt = Self::of_circuit(case, &drawn.circuit)?;
        Ok(Self { error_estimate: accuracy.map(|accuracy| accuracy.error_estimate), warning, ..shunt })
    }

    /// Reduces a circuit of capacitors to the conductors and the ports. It refuses one with a flaw at a port.
    fn of_circuit(case: &Case, circuit: &Capacitors<'_>) -> Result<Self, Error> {
        let ports = &case.ports();
        circuit.check(ports)?;
        let (capacitance, asymmetry) = symmetric(&circuit.reduce().scale(TAU * EPSILON0));
        if asymmetry > MAX_ASYMMETRY {
            let cause = format!("the capacitances came out unsymmetric by {asymmetry:.1e}");
            return Err(Error::failure(cause, "widen the narrowest gap"));
        }
        let conductors = match circuit.flaws.first() {
            Some(flaw) => Err(flaw.reason.clone()),
            None => Ok(Admittance::from_complex(&capacitance)),
        };
        Ok(Self {
            ports: Admittance::from_complex(&block(&mean_over(&sections(case)?, &capacitance), ports)),
            ports_in_place: Admittance::from_complex(&block(&capacitance, ports)),
            conductors,
            assumptions: Vec::new(),
            statements: Vec::new(),
            error_estimate: None,
            warning: None,
        })
    }
}

impl Admittance {
    /// Makes an admittance with no dielectric loss from a capacitance matrix, in F/m.
    pub fn lossless(capacitance: DMatrix<f64>) -> Self {
        Self { loss: capacitance.map(|_| 0.0), capacitance }
    }

    fn from_complex(capacitance: &DMatrix<Complex64>) -> Self {
        Self { capacitance: capacitance.map(|c| c.re), loss: capacitance.map(|c| 0.0 - c.im) }
    }

    /// The complex capacitance C − jG/ω, in F/m.
    pub(crate) fn complex_capacitance(&self) -> DMatrix<Complex64> {
        self.capacitance.zip_map(&self.loss, |capacitance, loss| Complex64::new(capacitance, -loss))
    }

    /// The conductance G, in S/m, at a frequency in Hz.
    pub fn conductance(&self, frequency: f64) -> DMatrix<f64> {
        &self.loss * (TAU * frequency)
    }

    /// The admittance G + jωC, in S/m, at a frequency in Hz.
    pub fn at(&self, frequency: f64) -> DMatrix<Complex64> {
        self.complex_capacitance() * (Complex64::I * TAU * frequency)
    }

    /// The dielectric loss of the whole line, in W/m, at these voltages to earth. Any that are left out are zero.
    pub fn dielectric_loss(&self, frequency: f64, voltages: &[Complex64]) -> f64 {
        let voltages =
            DVector::from_fn(self.loss.nrows(), |row, _| voltages.get(row).copied().unwrap_or_default());
        voltages.dotc(&(self.conductance(frequency).map(Complex64::from) * &voltages)).re
    }
}
