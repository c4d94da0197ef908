//! The measurements, and how far a solution is from them.

use crate::{Error, Point, Solution};
use nalgebra::DVector;
use num_complex::Complex64;

/// Relative residuals below this are finer than resistances are measured, whatever trend they show.
const NEGLIGIBLE_RESIDUAL: f64 = 1e-4;

/// One measured resistance, and perhaps the reactance with it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// The frequency, in Hz.
    pub frequency: f64,
    /// The measured resistance, in Ω/m. With several ports it is their power, divided by the square of the first port's
    /// current. For a go-and-return pair, that is the resistance of the loop.
    pub resistance: f64,
    /// The standard uncertainty of the resistance, in Ω/m. Without it, all points are taken to have the same relative
    /// uncertainty.
    pub uncertainty: Option<f64>,
    /// The measured reactance of the same circuit, in Ω/m. Its uncertainty is |Z| times the relative uncertainty of the
    /// resistance.
    pub reactance: Option<f64>,
}

impl Measurement {
    /// A resistance in Ω/m at a frequency in Hz.
    pub fn new(frequency: f64, resistance: f64) -> Self {
        Self { frequency, resistance, uncertainty: None, reactance: None }
    }

    /// Sets the standard uncertainty, in Ω/m.
    pub fn with_uncertainty(self, uncertainty: f64) -> Self {
        Self { uncertainty: Some(uncertainty), ..self }
    }

    /// Sets the reactance, in Ω/m.
    pub fn with_reactance(self, reactance: f64) -> Self {
        Self { reactance: Some(reactance), ..self }
    }

    /// The divisor of the resistance's residual, in Ω/m: its uncertainty, or else the resistance itself.
    fn scale(&self) -> f64 {
        self.uncertainty.unwrap_or(self.resistance)
    }
}

/// A measured resistance or reactance, in Ω/m.
pub(super) struct Observation {
    /// The index of the measurement that the observation comes from.
    pub point: usize,
    pub is_reactance: bool,
    pub value: f64,
    /// The size that the observation's errors are relative to. It is R for a resistance, but |Z| for a reactance, which
    /// is tiny beside R at low frequencies.
    pub size: f64,
    /// The divisor of the observation's residual, in Ω/m.
    pub scale: f64,
}

/// What the model gives for an observation.
pub(super) struct Prediction {
    /// The resistance or reactance, in Ω/m.
    pub value: f64,
    /// The estimated relative error of the value.
    pub error: f64,
}

/// The measurements, laid out for least squares.
pub(super) struct FitData<'a> {
    pub measurements: &'a [Measurement],
    /// The resistances in the order of the measurements, and then the reactances.
    pub observations: Vec<Observation>,
    /// The measured frequencies, in Hz, each once and in rising order.
    pub frequencies: Vec<f64>,
}

impl<'a> FitData<'a> {
    pub fn new(
        measurements: &'a [Measurement],
        parameters: usize,
        with_reactances: bool,
    ) -> Result<Self, Error> {
        let mut frequencies: Vec<f64> = measurements.iter().map(|measured| measured.frequency).collect();
        frequencies.sort_by(f64::total_cmp);
        frequencies.dedup();
        let observed = |point: usize, is_reactance: bool, value: f64, size: f64| {
            let scale = measurements[point].scale() / measurements[point].resistance * size;
            Observation { point, is_reactance, value, size, scale }
        };
        let points = || measurements.iter().enumerate();
        let resistances = points()
            .map(|(point, measured)| observed(point, false, measured.resistance, measured.resistance));
        let alternating = points().filter(|(_, measured)| with_reactances && measured.frequency > 0.0);
        let reactances = alternating.filter_map(|(point, measured)| {
            measured.reactance.map(|x| observed(point, true, x, x.hypot(measured.resistance)))
        });
        let observations: Vec<_> = resistances.chain(reactances).collect();
        let count = observations.len();
        if parameters == 0 || count <= parameters {
            return Err(Error::input(
                format!("{count} measurements cannot give {parameters} parameters and their errors"),
                "free at least one parameter, and give more measurements than parameters",
            ));
        }
        check_measurements(measurements)?;
        Ok(Self { measurements, observations, frequencies })
    }

    /// The norm that the residuals would have if the model missed each observation by its whole size.
    pub fn norm_of_sizes(&self) -> f64 {
        self.observations.iter().map(|observed| (observed.size / observed.scale).powi(2)).sum::<f64>().sqrt()
    }

    /// The residual of each observation: the model's value less the measured one, divided by the observation's scale.
    pub fn residuals(&self, solution: &Solution) -> DVector<f64> {
        let residual = |observed: &Observation| {
            (self.predict(solution, observed).value - observed.value) / observed.scale
        };
        DVector::from_iterator(self.observations.len(), self.observations.iter().map(residual))
    }

    /// What a solution on a fresh mesh gives for each observation. Each error includes how far that is from the value
    /// on the frozen mesh, whose residuals are `fitted`.
    pub fn predictions(&self, solution: &Solution, fitted: &DVector<f64>) -> Vec<Prediction> {
        let drifts = self.residuals(solution) - fitted;
        let prediction = |(observed, drift): (&Observation, &f64)| {
            let Prediction { value, error } = self.predict(solution, observed);
            Prediction { value, error: error + (drift * observed.scale / value).abs() }
        };
        self.observations.iter().zip(&drifts).map(prediction).collect()
    }

    /// Whether the residuals are over the model's relative `error`, and more alike at neighbouring frequencies than
    /// noise would be. The statistic of Durbin and Watson (1950) is 2 ± 2/√n for noise, and near 0 for a smooth curve.
    pub fn shows_trend(&self, residuals: &DVector<f64>, error: f64) -> bool {
        let mut pairs: Vec<_> = self.observations.iter().zip(residuals).collect();
        let frequency = |observed: &Observation| self.measurements[observed.point].frequency;
        pairs.sort_by(|(a, _), (b, _)| {
            a.is_reactance.cmp(&b.is_reactance).then(frequency(a).total_cmp(&frequency(b)))
        });
        pairs.chunk_by(|a, b| a.0.is_reactance == b.0.is_reactance).any(|pairs| {
            let count = pairs.len() as f64;
            let relative =
                pairs.iter().map(|(observed, residual)| (*residual * observed.scale / observed.size).powi(2));
            let squares: f64 = pairs.iter().map(|(_, residual)| residual.powi(2)).sum();
            let steps: f64 = pairs.windows(2).map(|pair| (pair[1].1 - pair[0].1).powi(2)).sum();
            // The limit is three standard deviations under 2, held from 0.7 to 1 as a judgement.
            let limit = (2.0 - 6.0 / count.sqrt()).clamp(0.7, 1.0);
            let rms = (relative.sum::<f64>() / count).sqrt();
            pairs.len() > 1 && rms > error.max(NEGLIGIBLE_RESIDUAL) && steps < limit * squares
        })
    }

    /// What a solution gives for one observation.
    fn predict(&self, solution: &Solution, observed: &Observation) -> Prediction {
        let frequency = self.measurements[observed.point].frequency;
        let point = &solution.points[self.frequencies.partition_point(|&lower| lower < frequency)];
        let impedance = impedance(point, &solution.ports);
        let value = if observed.is_reactance { impedance.im } else { impedance.re };
        Prediction { value, error: point.error_estimate }
    }
}

/// The impedance that an instrument would see, in Ω/m: the ports' complex power, divided by the square of the first
/// current that is not zero.
fn impedance(point: &Point, ports: &[usize]) -> Complex64 {
    let currents =
        DVector::from_iterator(ports.len(), ports.iter().map(|&port| point.conductors[port].current));
    match currents.iter().find(|current| current.norm() > 0.0) {
        _ if ports.len() == 1 => point.impedance()[(0, 0)],
        Some(first) => currents.dotc(&(point.impedance() * &currents)) / first.norm_sqr(),
        None => f64::NAN.into(),
    }
}

/// Refuses values that are not positive or would overflow, and uncertainties that only some measurements have.
fn check_measurements(measurements: &[Measurement]) -> Result<(), Error> {
    let usable = |size: f64| (1e-30..1e30).contains(&size);
    let weighted = measurements[0].uncertainty.is_some();
    let faulty = |measured: &&Measurement| {
        !usable(measured.resistance)
            || !usable(measured.scale())
            || measured.reactance.is_some_and(|reactance| !usable(reactance.hypot(measured.resistance)))
            || measured.uncertainty.is_some() != weighted
    };
    match measurements.iter().find(faulty) {
        Some(measured) => Err(Error::input(
            format!("the measurement at {} Hz is not usable", measured.frequency),
            "give a resistance over 0, and an uncertainty over 0 for all points or for none",
        )),
        None => Ok(()),
    }
}
