//! The times of a table's samples: from a column of times or of clock readings, or from a stated step or rate.

use crate::quantity::Dimension;
use crate::table::{Column, ColumnKind, Heading, InputTable};
use crate::text::is_one_of;
use crate::{Result, Setting};
use strandline_mesh::number::with_prefix;

const TIME: ColumnKind = ColumnKind {
    names: &["time", "t", "timestamp", "время", "zeit", "temps"],
    dimensions: &[Dimension::Time],
    is_known_by_unit: true,
};
/// What instruments call the horizontal axis, which may hold times or the samples' numbers.
const AXIS_NAMES: [&str; 5] = ["x", "x-axis", "x_value", "source", "domain"];
/// What instruments call the column of the samples' numbers.
const COUNTER_NAMES: [&str; 7] = ["index", "sequence", "sample", "samples", "no", "no.", "point"];
/// The settings that give the time between samples.
#[rustfmt::skip]
const STEP_NAMES: [&str; 9] = [
    "increment", "tinc", "sample interval", "time interval", "sampling period", "hresolution", "xincrement", "xinc",
    "delta_x",
];
/// The settings that give the number of samples in a second.
const RATE_NAMES: [&str; 4] = ["sample rate", "sampling rate", "samplerate", "sampling frequency"];
/// A day, in s.
const DAY: f64 = 86_400.0;

/// Whether a heading names the time, or a horizontal axis.
pub fn is_axis(heading: &Heading) -> bool {
    TIME.knows(heading) || is_one_of(&heading.name, &AXIS_NAMES)
}

/// The indices of the columns that hold times or count the samples, and of any that repeat one of them, as ngspice's
/// do before each signal.
pub fn axes(table: &InputTable) -> Vec<usize> {
    let has_time = table.headings.iter().any(|heading| TIME.knows(heading));
    let is_headed = |index: &usize| {
        let heading = &table.headings[*index];
        (if has_time { TIME.knows(heading) } else { is_axis(heading) })
            || is_one_of(&heading.name, &COUNTER_NAMES)
    };
    let headed: Vec<usize> = (0..table.headings.len()).filter(is_headed).collect();
    // A column with a unit of its own is no copy of the times, even if it holds the same numbers.
    let repeats = |index: usize| {
        table.headings[index].unit.is_none()
            && !super::columns::CURRENT.knows(&table.headings[index])
            && headed.iter().any(|&axis| table.have_same_cells(axis, index))
    };
    (0..table.headings.len()).filter(|&index| headed.contains(&index) || repeats(index)).collect()
}

/// The times that the channels share, in s, and where they came from. A `rate` in Hz replaces what the table says.
pub fn of_channels(table: &InputTable, channels: &[Column], rate: Option<f64>) -> Result<(Vec<f64>, String)> {
    let read = || {
        if let Some(rate) = rate {
            return evenly(table, rate.recip(), "the given rate");
        }
        let (times, source) = of_channel(table, channels[0].index)?;
        for channel in &channels[1..] {
            if time_column_of(table, channel.index).is_some() && of_channel(table, channel.index)?.0 != times
            {
                let cause = "the channels were not sampled at the same times";
                return Err(table.place.error(cause, "save them with one time base"));
            }
        }
        Ok((times, source))
    };
    read().map_err(|error| error.about(Setting::SampleRate))
}

/// In a table that repeats its column of times for each channel, the nearest such column left of this channel.
fn time_column_of(table: &InputTable, channel: usize) -> Option<usize> {
    let index = table.headings[..channel].iter().rposition(|heading| TIME.knows(heading))?;
    let alike = table.headings.iter().filter(|heading| heading.text == table.headings[index].text);
    (alike.count() > 1).then_some(index)
}

/// The times of a channel's samples, in s: from a column of times, or else from the step that the settings give, or
/// else from an axis that does not just count the samples.
fn of_channel(table: &InputTable, channel: usize) -> Result<(Vec<f64>, String)> {
    let named = match time_column_of(table, channel) {
        Some(index) => Some(table.column_at(index, &TIME)?),
        None => table.find(&TIME)?,
    };
    if named.is_none() {
        if let Some(step) = table.setting(&STEP_NAMES, Dimension::Time)? {
            return evenly(table, step, "the stated step");
        }
        if let Some(rate) = table.setting(&RATE_NAMES, Dimension::Frequency)? {
            return evenly(table, rate.recip(), "the stated rate");
        }
    }
    let axis = || {
        let index = table.headings.iter().position(is_axis)?;
        let counts_samples = table.rows.iter().all(|row| row.cell(index).parse::<i64>().is_ok());
        table.column_at(index, &TIME).ok().filter(|_| !counts_samples)
    };
    let column = named.or_else(axis).ok_or_else(|| table.lacks(&TIME))?;
    let (times, source) = match clock_times(table, column.index)? {
        Some(times) => (times, format!("the clock readings in column {}", table.listed([column.index]))),
        None => (table.values(&column, "a time", f64::is_finite)?, table.described(&column)),
    };
    if let Some(index) = times.windows(2).position(|pair| pair[1] < pair[0]) {
        let place = table.cell_place(&table.rows[index + 1], column.index);
        return Err(place.error("the time is earlier than in the row before", "sort the rows by time"));
    }
    Ok((times, source))
}

/// The times of rows that are `step` seconds apart.
fn evenly(table: &InputTable, step: f64, source: &str) -> Result<(Vec<f64>, String)> {
    if !(step > 0.0 && step.is_finite()) {
        let cause = format!("the time between samples is {step} s");
        return Err(table.place.error(cause, "correct it, or add a column of times"));
    }
    let times = (0..table.rows.len()).map(|index| index as f64 * step).collect();
    Ok((times, format!("{source}, {} apart", with_prefix(step, "s"))))
}

/// If every cell of a column is a time of day, the seconds since the first row's midnight. A clock that falls back by
/// over half a day has passed midnight. Dates are written in too many orders to be read, so one may change only then.
fn clock_times(table: &InputTable, column: usize) -> Result<Option<Vec<f64>>> {
    let readings: Option<Vec<_>> = table.rows.iter().map(|row| date_and_time(row.cell(column))).collect();
    let Some(readings) = readings else { return Ok(None) };
    let (mut times, mut days) = (Vec::with_capacity(readings.len()), 0.0);
    for (index, &(date, seconds)) in readings.iter().enumerate() {
        let (last_date, last_seconds) = readings[index.saturating_sub(1)];
        if seconds < last_seconds - DAY / 2.0 && (date.is_empty() || date != last_date) {
            days += 1.0;
        } else if date != last_date {
            let place = table.cell_place(&table.rows[index], column);
            return Err(place.error("the date changes, and not at midnight", "keep one unbroken record"));
        }
        times.push(days * DAY + seconds);
    }
    Ok(Some(times))
}

/// Splits `2026-06-01 10:15:00.0125` into the text of its date, which may be empty, and the seconds since midnight.
fn date_and_time(cell: &str) -> Option<(&str, f64)> {
    let (date, time) = cell.rsplit_once([' ', 'T']).unwrap_or(("", cell));
    let (hours, minutes_and_seconds) = time.split_once(':')?;
    let (minutes, seconds) = minutes_and_seconds.trim_end_matches('Z').split_once(':')?;
    let seconds =
        seconds.replace(',', ".").parse::<f64>().ok().filter(|seconds| (0.0..61.0).contains(seconds))?;
    let (hours, minutes) = (hours.parse::<u8>().ok()?, minutes.parse::<u8>().ok()?);
    Some((date, 3600.0 * f64::from(hours) + 60.0 * f64::from(minutes) + seconds))
}
