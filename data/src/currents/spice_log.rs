//! The tables that SPICE's `.four` prints in a log, one for each signal, among all else that the log holds.

use crate::table::{DataFile, TableSource};
use crate::{Result, Setting};
use std::ops::Range;

/// The words before the signal's name, in ngspice and in LTspice and PSpice.
const TITLES: [&str; 3] =
    ["fourier analysis for ", "fourier components of transient response ", "fourier components of "];

/// The Fourier table of one signal.
pub struct FourierTable {
    /// The signal's name in small letters, such as `i(v1)`.
    pub signal: String,
    /// The table alone. Blank lines stand for those above it, so that its rows keep their numbers.
    pub source: TableSource,
}

impl FourierTable {
    pub fn is_voltage(&self) -> bool {
        is_voltage(&self.signal)
    }
}

fn is_voltage(signal: &str) -> bool {
    signal.starts_with("v(")
}

/// If the file is a log with Fourier tables, takes that of the signal which `columns` names, and removes that name.
/// With no name, it takes the only current, or else the only table.
pub fn fourier_table(file: &DataFile, columns: &mut Vec<String>) -> Result<Option<FourierTable>> {
    let Ok(source) = file.text() else { return Ok(None) };
    let lines: Vec<&str> = source.text.lines().collect();
    let mut tables: Vec<(String, Range<usize>)> = (0..lines.len())
        .filter_map(|title| Some((signal_of(lines[title])?, title + 1)))
        .map(|(signal, start)| (signal, start..start + table_length(&lines[start..])))
        .collect();
    let is_named = |signal: &str| matches!(&columns[..], [name] if name.eq_ignore_ascii_case(signal));
    if tables.iter().any(|(signal, _)| is_named(signal)) {
        tables.retain(|(signal, _)| is_named(signal));
        columns.clear();
    } else if tables.iter().any(|(signal, _)| !is_voltage(signal)) {
        tables.retain(|(signal, _)| !is_voltage(signal));
    }
    match &tables[..] {
        [] => Ok(None),
        [(signal, rows)] => {
            let text = "\n".repeat(rows.start) + &lines[rows.clone()].join("\n");
            let source = TableSource::Bytes { name: source.name.clone(), bytes: text.into_bytes().into() };
            Ok(Some(FourierTable { signal: signal.clone(), source }))
        }
        several => {
            let signals: Vec<&str> = several.iter().map(|(signal, _)| signal.as_str()).collect();
            let cause = format!("holds {} Fourier tables, of {}", several.len(), signals.join(", "));
            Err(file
                .place
                .error_that(cause, "choose one by its signal, or keep one run")
                .about(Setting::Column))
        }
    }
}

/// The signal whose table a line announces.
fn signal_of(line: &str) -> Option<String> {
    let line = line.trim().to_lowercase();
    TITLES
        .iter()
        .find_map(|title| line.strip_prefix(title))
        .map(|signal| signal.trim_end_matches(':').trim().to_owned())
}

/// The number of lines under a table's title, down to its last row. Each row starts with its order, and PSpice leaves blank
/// lines between them.
fn table_length(lines: &[&str]) -> usize {
    let is_row = |line: &str| line.trim_start().starts_with(|first: char| first.is_ascii_digit());
    let headers = lines.iter().take_while(|line| !is_row(line)).count();
    headers + lines[headers..].iter().take_while(|line| is_row(line) || line.trim().is_empty()).count()
}
