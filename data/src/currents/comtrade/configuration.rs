//! The configuration of a COMTRADE record: its channels, its rates and the form of its data.

use crate::quantity::Dimension;
use crate::table::{Heading, MAX_COLUMNS};
use crate::{Error, FilePlace, Result, Source};

/// What a `.cfg` file says of its record.
pub struct Configuration {
    pub analog: Vec<AnalogChannel>,
    /// How many status channels there are.
    pub status_count: usize,
    /// The network's frequency, in Hz; 0 if it is not stated.
    pub nominal: f64,
    /// Each rate in Hz with the number of its last sample. A rate of 0 leaves the times to the samples' stamps.
    pub rates: Vec<(f64, usize)>,
    /// The unit of the samples' time stamps, in s.
    pub stamp_unit: f64,
    /// How the values are stored in the `.dat` file.
    pub format: DataFormat,
}

/// One measured signal of a record.
pub struct AnalogChannel {
    pub heading: Heading,
    /// A stored number x stands for `gain` · x + `offset`, in the heading's unit.
    pub gain: f64,
    /// What a stored 0 stands for, in the heading's unit.
    pub offset: f64,
    /// How long after a sample's time this channel was sampled, in s.
    pub skew: f64,
    /// The largest number that may be stored.
    pub max: f64,
    /// The transformer's ratio of primary to secondary, if the stored values are secondary ones.
    pub ratio: Option<f64>,
}

/// How values are stored: as text, as integers of 16 or 32 bits, or as floats of 32 bits.
#[derive(Clone, Copy, PartialEq)]
pub enum DataFormat {
    Ascii,
    Binary,
    Binary32,
    Float32,
}

/// The fields of one line.
struct Line<'a> {
    place: FilePlace,
    fields: Vec<&'a str>,
}

impl Configuration {
    /// Reads a configuration of any revision. The revisions of 1999 and 2013 add fields and lines to that of 1991.
    pub fn parse(source: &Source) -> Result<Self> {
        let mut lines = source.text.lines().zip(1..).skip(1);
        let mut next = || {
            let (text, number) = lines.next().unwrap_or(("", source.text.lines().count() + 1));
            let fields = text.split(',').take(16).map(str::trim).collect();
            Line { place: FilePlace::file(&source.name).at_line(number), fields }
        };
        let counts = next();
        let count = |index: usize, letter: char, max: usize, channel_type: &str| {
            let digits = counts.field(index).trim_end_matches([letter, letter.to_ascii_lowercase()]);
            let count = digits.trim().parse().ok().filter(|&count| count <= max);
            let expected = format!("a count of up to {max} {channel_type} channels, such as 3{letter}");
            count.ok_or_else(|| counts.fault(index, &expected))
        };
        let analog_count = count(1, 'A', MAX_COLUMNS, "analog")?;
        let status_count = count(2, 'D', 10 * MAX_COLUMNS, "status")?;
        let analog = (0..analog_count).map(|_| next().analog()).collect::<Result<_>>()?;
        (0..status_count).for_each(|_| drop(next()));
        let nominal = next().number_or(0, 0.0, "the network's frequency")?;
        let rate = |line: Line<'_>| match line.number(0, "a sampling rate")? {
            ..0.0 => Err(line.fault(0, "a sampling rate")),
            rate => Ok((rate, line.count(1, u32::MAX as usize, "the number of the last sample")?)),
        };
        let rates = next().count(0, 999, "the number of sampling rates")?;
        let rates = (0..rates.max(1)).map(|_| rate(next())).collect::<Result<_>>()?;
        // Time stamps count µs, or since 2013 ns if the start's time is written with more than six decimals.
        let (start, _trigger) = (next(), next());
        let in_nanoseconds = start.field(1).rsplit_once('.').is_some_and(|(_, digits)| digits.len() > 6);
        let line = next();
        let format = match line.field(0).to_uppercase().as_str() {
            "ASCII" => DataFormat::Ascii,
            "BINARY" => DataFormat::Binary,
            "BINARY32" => DataFormat::Binary32,
            "FLOAT32" => DataFormat::Float32,
            _ => return Err(line.fault(0, "ASCII, BINARY, BINARY32 or FLOAT32")),
        };
        let stamp_unit = next().number_or(0, 1.0, "the factor of the time stamps")?
            * if in_nanoseconds { 1e-9 } else { 1e-6 };
        Ok(Self { analog, status_count, nominal, rates, stamp_unit, format })
    }
}

impl Line<'_> {
    /// Reads the line of an analog channel. Its fields are: number, name, phase, circuit, unit, gain, offset, skew,
    /// smallest value, largest value; and since 1999 primary rating, secondary rating, and P or S.
    fn analog(&self) -> Result<AnalogChannel> {
        let (id, phase, unit) = (self.field(1), self.field(2).to_uppercase(), self.field(4));
        // A current is known by its phase, where the recorder states a short one, since its name may be anything.
        let is_phase = (1..=2).contains(&phase.chars().count()) && Dimension::Current.unit(unit).is_ok();
        let name = if is_phase { format!("I {phase}") } else { id.to_owned() };
        let ratio =
            || match self.number(10, "the primary rating")? / self.number(11, "the secondary rating")? {
                ratio if ratio > 0.0 && ratio.is_finite() => Ok(ratio),
                _ => Err(self.fault(11, "a secondary rating that gives a ratio over 0")),
            };
        Ok(AnalogChannel {
            heading: Heading::of_channel(id, &name, unit),
            gain: self.number(5, "the channel's multiplier")?,
            offset: self.number_or(6, 0.0, "the channel's offset")?,
            skew: 1e-6 * self.number_or(7, 0.0, "the channel's skew")?,
            max: self.number_or(9, 0.0, "the channel's largest value")?,
            ratio: self.field(12).eq_ignore_ascii_case("s").then(ratio).transpose()?,
        })
    }

    fn field(&self, index: usize) -> &str {
        self.fields.get(index).unwrap_or(&"")
    }

    fn number(&self, index: usize, expected: &str) -> Result<f64> {
        let number = self.field(index).parse::<f64>().ok();
        number.filter(|number| number.is_finite()).ok_or_else(|| self.fault(index, expected))
    }

    fn number_or(&self, index: usize, default: f64, expected: &str) -> Result<f64> {
        if self.field(index).is_empty() { Ok(default) } else { self.number(index, expected) }
    }

    fn count(&self, index: usize, max: usize, expected: &str) -> Result<usize> {
        let count = self.field(index).parse().ok();
        count.filter(|&count| count <= max).ok_or_else(|| self.fault(index, expected))
    }

    fn fault(&self, index: usize, expected: &str) -> Error {
        let cause = format!("{}, field {}: {:?} is not {expected}", self.place, index + 1, self.field(index));
        Error::input(cause, "give the COMTRADE configuration as the recorder wrote it").at(self.place.clone())
    }
}
