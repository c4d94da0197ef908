//! Which current each port carries at each harmonic.

use super::Spectrum;
use crate::assumptions::circuit::HarmonicFacts;
use crate::{Case, Connection, Error, Options};
use nalgebra::DVector;
use num_complex::Complex64;
use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

/// A port within this many degrees of 180° is the first port's return. No phase of a star of up to eleven lies so near.
const RETURN_SLACK: f64 = 15.0;
/// A port within this many degrees of ±60° is the return of one of three phases. A star of seven has a phase 8.6° away.
const PHASE_RETURN_SLACK: f64 = 8.0;
/// An angle within this many degrees of a multiple of 60° is meant as that, and is only typed with few digits.
const TYPED_SLACK: f64 = 0.2;

/// The periodic currents of a case's ports.
///
/// The *sequence* of a port comes from the angle φ of its current in the case, against the first port's.
/// Its waveform is shifted in time by φ, so order k turns by kφ: in a three-phase case orders 1, 4, 7 are of
/// positive sequence, 2, 5, 8 of negative, and 0, 3, 6 of zero sequence. A port at about 180° to the first,
/// or to one of its other two phases, carries that waveform reversed: it is the return of every order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Currents {
    /// The current of the first port. The others carry it in their sequence, scaled as the case's currents are.
    Shared(Spectrum),
    /// A spectrum for each port, which is shifted in time by that port's angle in the case.
    InSequence(Vec<Spectrum>),
    /// A spectrum for each port, with all angles referred to the same instant. The case's currents play no part.
    Absolute(Vec<Spectrum>),
}

impl Currents {
    fn spectra(&self) -> &[Spectrum] {
        match self {
            Self::Shared(spectrum) => std::slice::from_ref(spectrum),
            Self::InSequence(spectra) | Self::Absolute(spectra) => spectra,
        }
    }

    /// A text that tells these currents from others. Stored sweeps depend on it, so it must never change.
    #[doc(hidden)]
    pub fn signature(&self) -> String {
        let kind = match self {
            Self::Shared(_) => "shared",
            Self::InSequence(_) => "in-sequence",
            Self::Absolute(_) => "absolute",
        };
        self.spectra().iter().fold(kind.to_owned(), |text, spectrum| text + "; " + &spectrum.signature())
    }

    /// Refuses currents whose results would pass the memory limit. `per_value` is the bytes that the result of one
    /// conductor at one harmonic takes.
    #[doc(hidden)]
    pub fn check_memory(&self, case: &Case, per_value: usize, options: &Options) -> Result<(), Error> {
        let (ports, conductors, section) =
            (case.ports().len(), case.section.conductors().len(), &case.section);
        // Ports at one angle share a pattern of currents. With a spectrum for each port, every port counts as
        // different.
        let mut angles: Vec<f64> = match self {
            Self::Shared(_) => relative_currents(case)?.iter().map(|ratio| ratio.arg()).collect(),
            _ => (0..ports).map(|port| port as f64).collect(),
        };
        angles.sort_by(f64::total_cmp);
        angles.dedup_by(|a, b| (*a - *b).abs() < 1e-9);
        let lines = orders(self.spectra().iter()).len();
        let listed = lines as f64 * ((conductors + ports + 4) * per_value) as f64;
        // Each solved frequency keeps every loss for each pair of independent patterns of currents.
        let losses = 2 * conductors + section.bodies().len() + section.groups().len();
        let probed = (angles.len().min(lines + 1) as f64).powi(2) * (8 * losses * lines.clamp(8, 64)) as f64;
        if listed + probed <= options.max_memory as f64 {
            return Ok(());
        }
        Err(Error::memory(
            format!(
                "the losses of {lines} harmonics in {conductors} conductors take {:.0} MB, which is over the memory limit",
                (listed + probed) / 1e6
            ),
            "take fewer harmonics, or raise the limit",
        ))
    }
}

/// The order in which three balanced currents peak.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequence {
    /// All three peak at once.
    Zero,
    /// Each lags the one before by 120°.
    Positive,
    /// Each leads the one before by 120°.
    Negative,
}

impl Sequence {
    /// The sequence of three currents. It is absent unless there are three, and they are balanced to 1 %.
    pub fn of(currents: &[Complex64]) -> Option<Self> {
        let &[a, b, c] = currents else { return None };
        [Self::Zero, Self::Positive, Self::Negative].into_iter().find(|&sequence| {
            let lag = Complex64::cis(-TAU / 3.0 * f64::from(sequence as u8));
            (b - a * lag).norm() + (c - b * lag).norm() < 0.01 * a.norm()
        })
    }
}

/// The port currents at one frequency.
#[derive(Clone, Debug)]
pub(crate) struct SpectralLine {
    /// The frequency divided by the fundamental; 0 is DC.
    pub order: f64,
    /// The frequency, in Hz.
    pub frequency: f64,
    /// The current of each port, as an RMS phasor in A.
    pub currents: DVector<Complex64>,
}

/// The port currents at every frequency.
#[derive(Clone, Debug)]
pub(crate) struct Load {
    /// The harmonics that carry a current, in rising order.
    pub(super) harmonics: Vec<SpectralLine>,
    /// Lines that stand for all the current beyond the last harmonic. They are at that harmonic's frequency, and have
    /// the sequences of the highest octave.
    pub(super) remainder: Vec<SpectralLine>,
    /// Sinusoids at the fundamental frequency that have the ports' RMS currents.
    pub(super) sinusoid: SpectralLine,
    /// Each port's angle to the first, in radians, if the angles of its harmonics follow from that. Otherwise it is empty.
    angles: Vec<f64>,
}

impl Load {
    /// Gives each port of a case its current at every harmonic.
    pub fn new(case: &Case, currents: &Currents) -> Result<Self, Error> {
        let ports = case.ports().len();
        let (spectra, ratios) = match currents {
            Currents::Shared(spectrum) => (vec![spectrum; ports], relative_currents(case)?),
            Currents::InSequence(spectra) => (
                spectra.iter().collect(),
                relative_currents(case)?.iter().map(|port| Complex64::cis(port.arg())).collect(),
            ),
            Currents::Absolute(spectra) => (spectra.iter().collect(), vec![Complex64::ONE; ports]),
        };
        if ports == 0 || spectra.len() != ports {
            return Err(Error::input(
                format!("there are {} currents for {ports} driven conductors", spectra.len()),
                "give one current, or one for each driven conductor",
            ));
        }
        let fundamental = spectra[0].fundamental;
        if spectra.iter().any(|spectrum| spectrum.fundamental != fundamental) {
            return Err(Error::input("the ports' fundamental frequencies differ", "give them one"));
        }
        let line = |order: f64, current: &dyn Fn(usize) -> Complex64| SpectralLine {
            order,
            frequency: order * fundamental,
            currents: DVector::from_fn(ports, |port, _| current(port) * in_sequence(ratios[port], order)),
        };
        let orders = orders(spectra.iter().copied());
        let mut harmonics: Vec<SpectralLine> =
            orders.iter().map(|&order| line(order, &|port| current_at(spectra[port], order))).collect();
        harmonics.retain(|line| line.currents.norm_squared() > 0.0);
        if harmonics.is_empty() {
            return Err(Error::input("no current flows", "give a current that is not zero"));
        }
        let beyond = spectra.iter().zip(&ratios).map(|(spectrum, port)| spectrum.remainder * port.norm_sqr());
        let sinusoid = line(1.0, &|port| {
            Complex64::from_polar(spectra[port].rms(), current_at(spectra[port], 1.0).arg())
        });
        let is_given = matches!(currents, Currents::Absolute(_));
        let angles =
            ratios.iter().filter(|ratio| !is_given && ratio.norm() > 0.0).map(|ratio| ratio.arg()).collect();
        Ok(Self { remainder: remainder(&harmonics, beyond.sum()), harmonics, sinusoid, angles })
    }

    /// What the assumptions need to know of the ports' harmonics, given each line's share of the loss.
    pub(super) fn facts(&self, share_of: impl Fn(&SpectralLine) -> f64) -> HarmonicFacts {
        let is_near_multiple = |angle: f64, step: f64| {
            (angle.to_degrees() - step * (angle.to_degrees() / step).round()).abs() < TYPED_SLACK
        };
        // Ports that are in phase or opposed have one pattern of currents at every order.
        let has_sequence = !self.angles.iter().all(|&angle| is_near_multiple(angle, 180.0));
        let odd_port = self.angles.iter().find(|&&angle| !is_near_multiple(angle, 60.0));
        let share = |counts: &dyn Fn(f64) -> bool| {
            self.lines().filter(|line| counts(line.order)).map(&share_of).sum()
        };
        HarmonicFacts {
            odd_port: odd_port.map(|&angle| (angle, is_return(angle))),
            even_share: share(&|order| order % 2.0 == 0.0),
            interharmonic_share: share(&|order| has_sequence && order.fract() != 0.0),
        }
    }

    /// Every line of current that flows: the harmonics, and then the remainder.
    pub fn lines(&self) -> impl Iterator<Item = &SpectralLine> {
        self.harmonics.iter().chain(&self.remainder)
    }

    /// The frequency of order 1 and the ports' RMS currents as sinusoids there, unless only a direct current flows.
    pub fn alternating(&self) -> Option<(f64, &[Complex64])> {
        self.lines()
            .any(|line| line.order > 0.0)
            .then(|| (self.sinusoid.frequency, self.sinusoid.currents.as_slice()))
    }

    /// The load of sinusoids that have this load's RMS currents. It is absent if this load is a pure sinusoid or pure
    /// DC.
    pub fn undistorted(&self) -> Option<Self> {
        let is_distorted = self.alternating().is_some() && self.lines().any(|line| line.order != 1.0);
        let sinusoid = self.sinusoid.clone();
        is_distorted.then(|| Self {
            harmonics: vec![sinusoid.clone()],
            remainder: Vec::new(),
            sinusoid,
            angles: self.angles.clone(),
        })
    }

    /// This load with every current multiplied by a factor.
    pub fn scaled(mut self, factor: f64) -> Self {
        for line in self.harmonics.iter_mut().chain(&mut self.remainder).chain([&mut self.sinusoid]) {
            line.currents.scale_mut(factor);
        }
        self
    }
}

/// The orders that any of the spectra has, each once and in rising order.
fn orders<'a>(spectra: impl Iterator<Item = &'a Spectrum>) -> Vec<f64> {
    // The bits of numbers that are not negative sort as the numbers do.
    let listed = spectra.flat_map(|spectrum| &spectrum.harmonics).map(|(order, _)| order.abs().to_bits());
    let mut orders = BTreeSet::new();
    orders.extend(listed);
    orders.into_iter().map(f64::from_bits).collect()
}

/// A spectrum's phasor at an order, or zero if it has none there.
fn current_at(spectrum: &Spectrum, order: f64) -> Complex64 {
    let position = spectrum.harmonics.binary_search_by(|harmonic| harmonic.0.total_cmp(&order));
    position.map_or(Complex64::ZERO, |index| spectrum.harmonics[index].1)
}

/// Makes [`Load::remainder`] by scaling the highest octave to a `mean_square`, in A², summed over the ports.
fn remainder(harmonics: &[SpectralLine], mean_square: f64) -> Vec<SpectralLine> {
    let last = &harmonics[harmonics.len() - 1];
    let octave = || harmonics.iter().filter(|line| mean_square > 0.0 && line.order > last.order / 2.0);
    let factor = (mean_square / octave().map(|line| line.currents.norm_squared()).sum::<f64>()).sqrt();
    octave().map(|line| SpectralLine { currents: line.currents.scale(factor), ..*last }).collect()
}

/// Each port's current in the case, divided by the first port current that is not zero.
fn relative_currents(case: &Case) -> Result<Vec<Complex64>, Error> {
    let ports = case.ports();
    if ports.len() <= 1 {
        return Ok(vec![Complex64::ONE; ports.len()]);
    }
    let current = |&port: &usize| match case.connections[port] {
        Connection::Current(current) => Ok(current),
        _ => Err(Error::input(
            format!(
                "{:?} is driven by a voltage, so its share of the current is not known",
                case.section.conductors()[port].name
            ),
            "drive every port by a current, or give each its own currents with their angles",
        )),
    };
    let currents = ports.iter().map(current).collect::<Result<Vec<_>, _>>()?;
    let first = currents.iter().copied().find(|current| current.norm() > 0.0).unwrap_or(Complex64::ONE);
    Ok(currents.iter().map(|current| current / first).collect())
}

/// A port's current at an order, for 1 A in the first port. `fundamental` is that relative current at order 1.
fn in_sequence(fundamental: Complex64, order: f64) -> Complex64 {
    let (size, angle) = fundamental.to_polar();
    if order.fract() != 0.0 {
        // An interharmonic has no sequence of its own, and is given the fundamental's.
        return fundamental;
    }
    match is_return(angle) {
        true => -Complex64::from_polar(size, order * (angle + PI)),
        false => Complex64::from_polar(size, order * angle),
    }
}

/// Whether a port at this angle to the first, in radians, is the return of one of three phases.
fn is_return(angle: f64) -> bool {
    let degrees = angle.to_degrees().abs();
    degrees > 180.0 - RETURN_SLACK || (degrees - 60.0).abs() < PHASE_RETURN_SLACK
}
