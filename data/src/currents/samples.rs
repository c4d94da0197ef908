//! Currents against time, as every reader of waveforms gives them, and the choice of their channels.

use super::columns::{self, CURRENT};
use super::convention::says_rms;
use super::settings::CurrentSettings;
use crate::quantity::Dimension;
use crate::table::{Column, ColumnKind, Heading, InputTable};
use crate::{FilePlace, Result, Setting, Warning};
use strandline_solver::Case;

/// A current in amperes. Unlike a harmonic, a sample cannot be a share of the fundamental.
const SAMPLE: ColumnKind = ColumnKind { dimensions: &[Dimension::Current], ..CURRENT };
/// Whatever may stand for a current: amperes, or the volts of a probe or shunt.
const SIGNAL: ColumnKind = ColumnKind { dimensions: &[Dimension::Current, Dimension::Voltage], ..CURRENT };

/// A record of currents against time.
pub struct Samples {
    /// The file, and the sheet of a workbook.
    pub place: FilePlace,
    /// Which channels were read, in which units, and where their times came from, in words.
    pub reading: String,
    /// The time of each sample, in s.
    pub times: Vec<f64>,
    /// The samples of each current, in A. There is one current, or one for each port.
    pub currents: Vec<Vec<f64>>,
    /// How long after its stated time each current was sampled, in s. It is 0 if the file does not say.
    pub skews: Vec<f64>,
    /// The network's frequency, in Hz, if the file states it.
    pub nominal: Option<f64>,
    /// The bytes of the table that the samples came from. The allocator may keep them after the table is freed.
    pub table_memory: usize,
    pub warnings: Vec<Warning>,
}

/// Whether a heading is an oscilloscope's name for a channel, as in `CH1`, `CH1_Voltage`, `C2`, `Channel A` or `Ampl`.
pub fn is_channel(heading: &Heading) -> bool {
    let name = heading.name.to_lowercase();
    let is_numbered = |word: &str| {
        let number = name.strip_prefix(word).and_then(|suffix| suffix.trim().split([' ', '_']).next());
        number.is_some_and(|number| number.parse::<u8>().is_ok())
    };
    ["ch", "c", "math", "column"].into_iter().any(is_numbered)
        || name.starts_with("channel ")
        || ["ampl", "value"].contains(&name.as_str())
}

/// The channels that hold the currents.
pub struct Channels {
    pub columns: Vec<Column>,
    /// The factor from each column's values, in SI, to amperes.
    scales: Vec<f64>,
    /// The columns with their units and their factor, in words.
    reading: String,
}

impl Channels {
    /// Chooses the channels that the settings name; or else those that are headed as currents; or else the only one
    /// there is. The columns in `axes` hold times or count the samples.
    pub fn choose(
        table: &mut InputTable,
        axes: &[usize],
        settings: &CurrentSettings,
        case: &Case,
    ) -> Result<Self> {
        let columns = match settings.columns.is_empty() {
            true => unnamed(table, axes, settings, case)?,
            false => columns::chosen(table, &SIGNAL, settings, axes, case)?,
        };
        if let Some(column) = columns.iter().find(|column| says_rms(&table.headings[column.index])) {
            if settings.columns.is_empty() {
                let fix =
                    "give the samples of the wave itself, or choose this column if that is what it holds";
                let predicate = "holds RMS values, and a waveform is made of instantaneous ones";
                return Err(table.column_error(column.index, predicate, fix).about(Setting::Column));
            }
            let predicate =
                "was read as instantaneous values, so a log of RMS values passes for a direct current";
            table.warnings.push(table.column_warning(column.index, predicate));
        }
        let scales = columns.iter().map(|column| columns::scale(table, column, settings.scale));
        let scales = scales.collect::<Result<_>>()?;
        Ok(Self { scales, reading: columns::described(table, &columns, settings.scale), columns })
    }

    /// Makes the record. `time_base` says where the times came from, and `values` reads one of the chosen columns, in SI.
    pub fn read(
        &self,
        table: &InputTable,
        times: Vec<f64>,
        time_base: &str,
        values: impl Fn(&Column) -> Result<Vec<f64>>,
    ) -> Result<Samples> {
        let current = |(column, scale): (&Column, &f64)| -> Result<Vec<f64>> {
            Ok(values(column)?.into_iter().map(|sample| sample * scale).collect())
        };
        Ok(Samples {
            place: table.place.clone(),
            reading: format!("instantaneous values from {}; times from {time_base}", self.reading),
            times,
            currents: self.columns.iter().zip(&self.scales).map(current).collect::<Result<_>>()?,
            skews: vec![0.0; self.columns.len()],
            nominal: None,
            table_memory: table.memory(),
            warnings: table.warnings.clone(),
        })
    }
}

/// The channels that are headed as currents, or else the only one there is.
fn unnamed(
    table: &mut InputTable,
    axes: &[usize],
    settings: &CurrentSettings,
    case: &Case,
) -> Result<Vec<Column>> {
    let currents = columns::currents(table, &SAMPLE, Dimension::Current, axes, case)?;
    if !currents.is_empty() {
        return Ok(currents);
    }
    let mut signals = table.candidates(&SIGNAL);
    signals.retain(|column| {
        !axes.contains(&column.index)
            && table.is_filled(column.index)
            && !columns::is_another_quantity(column)
    });
    match &signals[..] {
        [only] if only.has_unit() || settings.scale.is_some() => {
            table.check_none_is_plainer(&SIGNAL, only).map_err(|error| error.about(Setting::Column))?;
        }
        [only] if is_channel(&table.headings[only.index]) => {
            let warning = table.column_warning(only.index, "has no unit, and was read as amperes");
            table.warnings.push(warning.about(Setting::Scale));
        }
        [] | [_] => return Err(table.lacks(&SAMPLE).about(Setting::Column)),
        several => return Err(columns::unclear(table, several)),
    }
    Ok(signals)
}
