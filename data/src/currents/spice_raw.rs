//! The `.raw` file of a transient analysis, as text or binary, from ngspice, LTspice and their kin.

use super::samples::{Channels, Samples};
use super::settings::CurrentSettings;
use crate::Result;
use crate::input::{self, DataFile};
use crate::table::{Heading, InputTable, MAX_COLUMNS};
use strandline_solver::Case;

/// Whether a file starts as a `.raw` file does. Zero bytes are skipped, so that UTF-16 passes too.
pub fn is_raw(bytes: &[u8]) -> bool {
    let start: Vec<u8> = bytes.iter().copied().take(4096).filter(|&byte| byte != 0).collect();
    let start = String::from_utf8_lossy(&start);
    start.trim_start_matches(|first: char| !first.is_ascii()).starts_with("Title:")
        && start.contains("Plotname:")
}

/// Reads the times and the currents of the file's one transient analysis, whose first variable is the time.
pub fn read(file: &DataFile, settings: &CurrentSettings, case: &Case) -> Result<Samples> {
    let place = &file.place;
    let fault =
        |cause: &str| place.error(cause, "save one whole transient analysis, or export the current as text");
    let transients = transient_analyses(&file.bytes);
    let [bytes] = transients[..] else {
        return Err(fault(&format!("it holds {} transient analyses", transients.len())));
    };
    let (text, binary) = bytes.split_at(binary_start(bytes).unwrap_or(bytes.len()));
    let text = input::decode(place, text)?.text;
    let (header, text_values) = text.split_once("\nValues:").unwrap_or((&text, ""));
    let field = |key: &str| {
        header.lines().find_map(|line| line.strip_prefix(key)).unwrap_or("").trim().to_lowercase()
    };
    let flags = field("Flags:");
    if flags.contains("stepped") {
        return Err(fault("its analysis is stepped, so it holds several runs"));
    }
    let variables = header.lines().skip_while(|line| !line.starts_with("Variables:")).skip(1);
    let heading = |line: &str| {
        let mut words = line.split_whitespace().skip(1);
        let name = words.next()?;
        let unit = match words.next()? {
            "voltage" => "V",
            variable_type if variable_type.contains("current") => "A",
            variable_type => variable_type,
        };
        Some(Heading::of_channel(name, &Heading::new(name).name, unit))
    };
    let headings: Vec<Heading> = variables.map_while(heading).take(MAX_COLUMNS + 1).collect();
    let width = headings.len();
    let count = field("No. Points:").parse::<usize>().ok().filter(|&count| count <= bytes.len());
    let Some(count) = count.filter(|_| (2..=MAX_COLUMNS).contains(&width)) else {
        return Err(fault(&format!("it does not state its points, and from 2 to {MAX_COLUMNS} variables")));
    };
    // LTspice keeps all but the time in single precision, unless it is told otherwise.
    let value_size = if field("Command:").contains("ltspice") && !flags.contains("double") { 4 } else { 8 };
    let variable = |index: usize| -> Result<Vec<f64>> {
        let values: Option<Vec<f64>> = if binary.is_empty() {
            let words = text_values.split_whitespace().skip(1 + index).step_by(1 + width);
            words.take(count).map(|word| word.parse().ok()).collect()
        } else {
            // The values are stored point by point, or with "fastaccess" variable by variable.
            let (offset, size) = if index == 0 { (0, 8) } else { (8 + (index - 1) * value_size, value_size) };
            let (start, stride) = if flags.contains("fastaccess") {
                (offset * count, size)
            } else {
                (offset, 8 + (width - 1) * value_size)
            };
            let value = |point: usize| match binary.get(start + point * stride..)? {
                tail if size == 8 => Some(f64::from_le_bytes(*tail.first_chunk()?)),
                tail => Some(f32::from_le_bytes(*tail.first_chunk()?).into()),
            };
            (0..count).map(value).collect()
        };
        let is_whole =
            |values: &Vec<f64>| values.len() == count && values.iter().all(|value| value.is_finite());
        values.filter(is_whole).ok_or_else(|| fault(&format!("it does not hold {count} points")))
    };
    let mut table = InputTable::of_headings(place.clone(), headings);
    let channels = Channels::choose(&mut table, &[0], settings, case)?;
    // LTspice marks some times by their sign.
    let times = variable(0)?.into_iter().map(f64::abs).collect();
    channels.read(&table, times, "the analysis", |column| variable(column.index))
}

/// The bytes of each transient analysis, from its line `Plotname:` to that of the next analysis of any kind.
fn transient_analyses(bytes: &[u8]) -> Vec<&[u8]> {
    let (mark, transient) = (encoded("Plotname:", bytes), encoded("transient", bytes));
    let mut starts: Vec<usize> =
        (0..bytes.len()).filter(|&start| bytes[start..].starts_with(&mark)).collect();
    starts.push(bytes.len());
    let is_transient = |analysis: &&[u8]| {
        let line = analysis.split(|&byte| byte == b'\n').next().unwrap_or_default();
        line.windows(transient.len()).any(|word| word.eq_ignore_ascii_case(&transient))
    };
    starts.windows(2).map(|pair| &bytes[pair[0]..pair[1]]).filter(is_transient).collect()
}

/// The offset just after the line `Binary:`.
fn binary_start(bytes: &[u8]) -> Option<usize> {
    ["\nBinary:\n", "\nBinary:\r\n"].into_iter().find_map(|line| {
        let mark = encoded(line, bytes);
        Some(bytes.windows(mark.len()).position(|window| window == mark)? + mark.len())
    })
}

/// A text in the encoding that a file starts in. LTspice writes UTF-16.
fn encoded(text: &str, file: &[u8]) -> Vec<u8> {
    let is_wide = file.get(1) == Some(&0) || file.starts_with(b"\xFF\xFE");
    if is_wide { text.bytes().flat_map(|byte| [byte, 0]).collect() } else { text.into() }
}
