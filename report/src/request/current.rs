//! Which periodic current flows: the fields that `losses`, `rate` and `sweep` share.

use super::excludes;
use super::value::{Count, Current, Frequency, Number, choices, given, repeated};
use clap::ValueEnum;
use strandline_data::currents::{self, CurrentSettings, PeriodicCurrents, Shape};
use strandline_data::{Error, Model, Result, TableSource};

/// A periodic current, from a table or a built-in shape.
#[derive(clap::Args, Clone, Debug, Default, serde::Deserialize)]
#[command(next_help_heading = "Current")]
#[serde(default)]
pub struct Currents {
    /// A table of harmonics, such as order,current_a (RMS; order 0 is DC)
    #[arg(long, value_name = "FILE")]
    spectrum: Option<TableSource>,
    /// Samples of one period or several cycles: a table such as time_s,current_a, an oscilloscope's or SPICE's
    /// file, or a COMTRADE record (.cfg, .cff)
    #[arg(long, value_name = "FILE")]
    waveform: Option<TableSource>,
    /// A built-in waveform
    #[arg(long, ignore_case = true)]
    shape: Option<ShapeName>,
    /// The frequency of order 1 [default: what the table's times or frequencies show, or else the case's
    /// frequency, or else 50 Hz]
    #[arg(long, value_name = "FREQUENCY", allow_hyphen_values = true)]
    fundamental: Option<Frequency>,
    /// The column that holds the current, by its heading or counting from 1; once, or once for each conductor
    #[arg(long, value_name = "NAME|N", allow_hyphen_values = true)]
    #[serde(deserialize_with = "repeated")]
    column: Vec<String>,
    /// Multiplies the column into amperes: 100 for a probe that gives 10 mV/A
    #[arg(long, value_name = "FACTOR", allow_hyphen_values = true)]
    scale: Option<Number>,
    /// The spectrum's values are peak, not RMS
    #[arg(long)]
    peak: bool,
    /// The spectrum's values are RMS, whatever its heading says of peaks
    #[arg(long)]
    rms: bool,
    /// The waveform's samples in a second, in place of the times in its table
    #[arg(long, value_name = "FREQUENCY", allow_hyphen_values = true)]
    sample_rate: Option<Frequency>,
    /// The size of a shape, or the fundamental of a spectrum in percent [default: the case's current]
    #[arg(long)]
    current: Option<Current>,
    /// The direct current under a sine
    #[arg(long, value_name = "CURRENT", allow_hyphen_values = true)]
    offset: Option<Current>,
    /// The share of the period that a pulse lasts, as in 0.25 or 25%
    #[arg(long, value_name = "SHARE")]
    duty: Option<Number>,
    /// The last order taken from a waveform or a shape [default: 500]
    #[arg(long, value_name = "N")]
    harmonics: Option<Count>,
    /// Drop the current beyond the last order, whose loss is otherwise counted at that order's resistance
    #[arg(long)]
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
    /// The line current of an ideal twelve-pulse rectifier, of RMS value --current
    TwelvePulse,
}

choices!(ShapeName);

impl Currents {
    /// With no table or shape, these are the case's own currents. The limit of memory is in bytes.
    pub fn read(&self, model: &Model, max_memory: u64) -> Result<PeriodicCurrents> {
        self.check()?;
        let (case, mut settings) = (&model.case, CurrentSettings::of(model));
        (settings.columns, settings.scale, settings.peak) =
            (self.column.clone(), given(&self.scale), self.peak);
        (settings.rms, settings.sample_rate) = (self.rms, given(&self.sample_rate));
        (settings.fundamental, settings.current) = (given(&self.fundamental), given(&self.current));
        settings.harmonics = given(&self.harmonics).unwrap_or(settings.harmonics);
        (settings.truncate, settings.max_memory) = (self.truncate, max_memory);
        match (&self.spectrum, &self.waveform) {
            (Some(table), _) => currents::spectrum_from(table, &settings, case),
            (_, Some(table)) => currents::waveform_from(table, &settings, case),
            _ if self.shape.is_some() || self.describes_shape() => {
                currents::of_shape(self.shape()?, &settings, case)
            }
            _ if self.describes_table() => Err(Error::input(
                "--column, --scale, --peak, --rms and --sample-rate describe a file",
                "add --spectrum or --waveform",
            )),
            _ => currents::of_case(model, &settings),
        }
    }

    /// Refuses a field that means nothing for the source that is given.
    fn check(&self) -> Result<()> {
        let spectrum = ("--spectrum", self.spectrum.is_some());
        let waveform = ("--waveform", self.waveform.is_some());
        let shape = ("--shape", self.shape.is_some());
        excludes(spectrum, &[waveform, shape])?;
        excludes(waveform, &[shape])?;
        excludes(("--column", !self.column.is_empty()), &[shape])?;
        excludes(("--scale", self.scale.is_some()), &[shape])?;
        excludes(("--peak", self.peak), &[waveform, shape])?;
        excludes(("--rms", self.rms), &[waveform, shape, ("--peak", self.peak)])?;
        excludes(("--sample-rate", self.sample_rate.is_some()), &[spectrum, shape])?;
        excludes(("--current", self.current.is_some()), &[waveform])?;
        excludes(("--offset", self.offset.is_some()), &[spectrum, waveform])?;
        excludes(("--duty", self.duty.is_some()), &[spectrum, waveform])?;
        excludes(("--harmonics", self.harmonics.is_some()), &[spectrum])?;
        excludes(("--truncate", self.truncate), &[spectrum])
    }

    /// Whether a table or a shape is given.
    pub fn has_source(&self) -> bool {
        self.spectrum.is_some() || self.waveform.is_some() || self.shape.is_some()
    }

    fn describes_table(&self) -> bool {
        !self.column.is_empty() || self.scale.is_some() || self.peak || self.rms || self.sample_rate.is_some()
    }

    fn describes_shape(&self) -> bool {
        self.offset.is_some() || self.duty.is_some()
    }

    /// Whether any field says what flows.
    pub fn is_given(&self) -> bool {
        let has_size = self.fundamental.is_some() || self.current.is_some();
        self.has_source() || self.describes_table() || self.describes_shape() || has_size
    }

    fn shape(&self) -> Result<Shape> {
        let (shape, offset, duty) =
            (self.shape.unwrap_or(ShapeName::Sine), given(&self.offset), given(&self.duty));
        for (flag, value, its_shape) in
            [("--offset", offset, ShapeName::Sine), ("--duty", duty, ShapeName::Pulses)]
        {
            if value.is_some() && shape != its_shape {
                let name = shape.to_possible_value().unwrap_or_default();
                return Err(Error::input(
                    format!("{flag} does not apply to --shape {}", name.get_name()),
                    "leave it out",
                ));
            }
        }
        let no_duty = || Error::input("--shape pulses needs --duty", "add it, as in --duty 0.25");
        Ok(match shape {
            ShapeName::Sine => Shape::Sine(offset.unwrap_or(0.0)),
            ShapeName::Pulses => Shape::Pulses(duty.ok_or_else(no_duty)?),
            ShapeName::SixPulse => Shape::SixPulse,
            ShapeName::TwelvePulse => Shape::TwelvePulse,
        })
    }
}
