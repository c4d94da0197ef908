//! The built-in waveforms.

use super::settings::{CurrentSettings, PeriodicCurrents};
use crate::Result;
use crate::case::Model;
use std::f64::consts::SQRT_2;
use strandline_solver::harmonics::{Currents, MAINS, Spectrum};
use strandline_solver::{Case, Connection};

/// A built-in waveform. Its size is [`CurrentSettings::current`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// A sine, sized by its RMS value, on this direct current in A.
    Sine(f64),
    /// Unipolar rectangular pulses, sized by their height, that last this share of the period.
    Pulses(f64),
    /// The line current of an ideal six-pulse bridge, sized by its RMS value.
    SixPulse,
    /// The line current of an ideal twelve-pulse rectifier, sized by its RMS value.
    TwelvePulse,
}

/// The currents of a case whose first port carries a built-in waveform.
pub fn of_shape(shape: Shape, settings: &CurrentSettings, case: &Case) -> Result<PeriodicCurrents> {
    let mut warnings = Vec::new();
    let (fundamental, current) = (settings.expected(), settings.port_current(case, 0, &mut warnings)?);
    let last_order = settings.harmonics;
    let (name, spectrum) = match shape {
        Shape::Sine(offset) => ("sine", Spectrum::sine(fundamental, SQRT_2 * current, offset)),
        Shape::Pulses(duty) => ("pulses", Spectrum::pulses(fundamental, current, duty, last_order)),
        Shape::SixPulse => ("six-pulse", Spectrum::six_pulse(fundamental, current, last_order)),
        Shape::TwelvePulse => ("twelve-pulse", Spectrum::twelve_pulse(fundamental, current, last_order)),
    };
    let currents = Currents::Shared(settings.cut(spectrum?));
    let description = settings.described(format!("the shape {name}"));
    Ok(PeriodicCurrents { warnings, ..PeriodicCurrents::new(currents, description) })
}

/// The currents that a case states: sinusoids at the frequency of its network, or direct currents if 0 is its only
/// frequency.
pub fn of_case(model: &Model, settings: &CurrentSettings) -> Result<PeriodicCurrents> {
    let (case, mut warnings) = (&model.case, Vec::new());
    // The other ports are scaled from the first port that carries a current.
    let carries = |&port: &usize| case.connections[port] != Connection::Current(0.0.into());
    let current =
        settings.port_current(case, case.ports().iter().position(carries).unwrap_or(0), &mut warnings)?;
    let is_direct = settings.fundamental.map_or(model.frequencies == [0.0], |frequency| frequency == 0.0);
    let (fundamental, order) = if is_direct { (MAINS[0], 0.0) } else { (settings.expected(), 1.0) };
    let currents = Currents::Shared(Spectrum::new(fundamental, [(order, current)])?);
    Ok(PeriodicCurrents { warnings, ..PeriodicCurrents::new(currents, "the case") })
}
