//! The periodic current: from a spectrum, a waveform or a built-in shape.

use super::{columns, spectrum};
use crate::failure::{Failure, Result};
use crate::quantity::{self, Dimension};
use crate::table::{InputTable, Kind};
use clap::ValueEnum;
use std::f64::consts::SQRT_2;
use std::path::{Path, PathBuf};
use strandline_solver::harmonics::{Currents, Spectrum, Waveform};
use strandline_solver::{Case, Connection};

/// The fundamental frequency, in Hz, where nothing tells another.
pub const MAINS: f64 = 50.0;

const TIME: Kind = Kind {
    names: &["time", "t", "время", "zeit", "temps"],
    dimensions: &[Dimension::Time],
    told_by_unit: true,
};
const SAMPLE: Kind = Kind { dimensions: &[Dimension::Current], ..columns::CURRENT };

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Current")]
#[command(group = clap::ArgGroup::new("source").required(true).args(["spectrum", "waveform", "shape"]))]
pub struct CurrentArgs {
    /// A table of harmonics, such as order,current_a (RMS; order 0 is DC)
    #[arg(long, value_name = "FILE")]
    spectrum: Option<PathBuf>,
    /// A table of samples over one period, such as time_s,current_a
    #[arg(long, value_name = "FILE")]
    waveform: Option<PathBuf>,
    /// A built-in waveform
    #[arg(long, value_enum, ignore_case = true)]
    shape: Option<ShapeName>,
    /// The frequency of order 1 [default: what the table's times or frequencies show, or else 50 Hz]
    #[arg(long, value_name = "FREQUENCY", allow_hyphen_values = true, value_parser = quantity::parser(Dimension::Frequency))]
    pub(super) fundamental: Option<f64>,
    /// The size of a shape, or the fundamental of a spectrum in percent [default: the case's current]
    #[arg(long, conflicts_with = "waveform", value_parser = quantity::parser(Dimension::Current))]
    pub(super) current: Option<f64>,
    /// The direct current under a sine
    #[arg(long, value_name = "CURRENT", conflicts_with_all = ["spectrum", "waveform"], allow_hyphen_values = true)]
    #[arg(value_parser = quantity::parser(Dimension::Current))]
    offset: Option<f64>,
    /// The share of the period that a pulse lasts, as in 0.25 or 25%
    #[arg(long, value_name = "SHARE", conflicts_with_all = ["spectrum", "waveform"], value_parser = quantity::parser(Dimension::Number))]
    duty: Option<f64>,
    /// The last order taken from a waveform or a shape
    #[arg(long, value_name = "N", default_value_t = 500, conflicts_with = "spectrum")]
    harmonics: usize,
    /// Drop the current beyond the last order, whose loss is otherwise counted at that order's resistance
    #[arg(long, conflicts_with = "spectrum")]
    truncate: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum ShapeName {
    /// A sine of RMS value --current, on a direct current --offset
    Sine,
    /// Unipolar rectangular pulses of height --current, that last --duty of the period
    Pulses,
    /// The line current of an ideal six-pulse bridge, of RMS value --current
    SixPulse,
    /// The same for a twelve-pulse rectifier
    TwelvePulse,
}

/// The currents as understood.
pub struct Input {
    pub currents: Currents,
    /// Where they came from, in words.
    pub description: String,
    pub warnings: Vec<String>,
}

impl CurrentArgs {
    pub fn read(&self, case: &Case) -> Result<Input> {
        match (&self.spectrum, &self.waveform, self.shape) {
            (Some(path), ..) => spectrum::read(path, self, case),
            (_, Some(path), _) => self.sampled(path, case),
            (.., shape) => self.shaped(shape.unwrap_or(ShapeName::Sine), case),
        }
    }

    /// `--current`, or else the case's for a port, by its number among the ports.
    pub(super) fn size(&self, case: &Case, port: usize, warnings: &mut Vec<String>) -> Result<f64> {
        match (self.current, case.ports().get(port).map(|&conductor| case.connections[conductor])) {
            (Some(current), _) => Ok(current),
            (None, Some(Connection::Current(current))) => {
                if port == 0 && current.norm() == 1.0 {
                    warnings.push("the current is the case's 1 A: give yours with --current".into());
                }
                Ok(current.norm())
            }
            _ => Err(Failure::input("the case gives no current to scale the waveform by", "give --current")),
        }
    }

    fn shaped(&self, shape: ShapeName, case: &Case) -> Result<Input> {
        let name = shape.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
        for (flag, given, owner) in
            [("--offset", self.offset, ShapeName::Sine), ("--duty", self.duty, ShapeName::Pulses)]
        {
            if given.is_some() && shape != owner {
                return Err(Failure::input(
                    format!("{flag} does not apply to --shape {name}"),
                    "leave it out",
                ));
            }
        }
        let mut warnings = Vec::new();
        let (fundamental, size) = (self.fundamental.unwrap_or(MAINS), self.size(case, 0, &mut warnings)?);
        let spectrum = match shape {
            ShapeName::Sine => Spectrum::sine(fundamental, SQRT_2 * size, self.offset.unwrap_or(0.0)),
            ShapeName::Pulses => {
                let duty = self.duty.ok_or_else(|| {
                    Failure::input("--shape pulses needs --duty", "add it, as in --duty 0.25")
                })?;
                Spectrum::pulses(fundamental, size, duty, self.harmonics)
            }
            ShapeName::SixPulse => Spectrum::six_pulse(fundamental, size, self.harmonics),
            ShapeName::TwelvePulse => Spectrum::twelve_pulse(fundamental, size, self.harmonics),
        };
        let currents = Currents::Shared(self.cut(spectrum?));
        Ok(Input { currents, description: self.described(format!("the shape {name}")), warnings })
    }

    fn sampled(&self, path: &Path, case: &Case) -> Result<Input> {
        let known = |heading: &_| TIME.knows(heading) || columns::is_current(heading, case);
        let mut table = InputTable::read(path, &known, "time_s,current_a")?;
        let column = table.require(&TIME)?;
        let times = table.values(&column, "a time", f64::is_finite)?;
        if let Some(index) = times.windows(2).position(|pair| pair[1] < pair[0]) {
            let failure =
                Failure::input("the time is earlier than in the row before", "sort the rows by time");
            return Err(table.in_cell(failure, &table.rows[index + 1], column.index));
        }
        let columns = columns::currents(&mut table, &SAMPLE, case)?;
        let in_table = |error: strandline_solver::Error| Failure::from(error).within(&table.name);
        let waveform = Waveform::new(&times, self.fundamental).map_err(in_table)?;
        let spectrum = |column| {
            let samples = table.values(column, "a current", f64::is_finite)?;
            Ok(self.cut(waveform.spectrum(&samples, self.harmonics).map_err(in_table)?))
        };
        let mut spectra = columns.iter().map(spectrum).collect::<Result<Vec<_>>>()?;
        let currents = if spectra.len() == 1 {
            Currents::Shared(spectra.remove(0))
        } else {
            Currents::Absolute(spectra)
        };
        let description = self.described(format!("the {} samples of {}", times.len(), table.name));
        Ok(Input { currents, description, warnings: table.warnings })
    }

    fn cut(&self, spectrum: Spectrum) -> Spectrum {
        if self.truncate { spectrum.truncated() } else { spectrum }
    }

    fn described(&self, source: String) -> String {
        if self.truncate { format!("{source}, cut off after order {}", self.harmonics) } else { source }
    }
}
