//! Errors and warnings on their way to Python, each with the keyword that it concerns.

use pyo3::exceptions::PyException;
use pyo3::{PyErr, create_exception};
use strandline::embedded::is_bad_input;
use strandline_data::text::printable;
use strandline_data::{Diagnostic, Error, Location, Setting, Warning};

/// A line at fault is cut after this many characters.
const LONGEST_QUOTE: usize = 200;

create_exception!(
    strandline._native,
    Failure,
    PyException,
    "Holds a message, whether the input is at fault, the lines at fault, and the error as JSON."
);

/// A warning's message, whether it is about the tolerance, and the warning as JSON.
pub type Doubt = (String, bool, String);

/// A message, followed by how its setting is given in Python.
fn with_keyword(message: &Diagnostic) -> String {
    let keyword = match message.setting {
        Some(Setting::Frequencies) => "`frequencies` chooses them, as in frequencies=[50]",
        Some(Setting::Memory) => "`max_memory` sets that limit",
        Some(Setting::Threads) => "`threads` sets their number",
        Some(Setting::Example) => "strandline.example(\"coax-110kv\").text shows it",
        Some(Setting::Current) => "`current` sets the size of the current",
        Some(Setting::Fundamental) => "`fundamental` sets that frequency",
        Some(Setting::Column) => "`column` picks one, by its heading or its number",
        Some(Setting::Scale) => "`scale` multiplies it into amperes, as in scale=100",
        Some(Setting::Peak) => "peak=True says that they are peak values",
        Some(Setting::Convention) => "rms=True or peak=True settles it",
        Some(Setting::SampleRate) => "`sample_rate` gives the times, as in sample_rate=3200",
        Some(Setting::SampleLength) => "the keyword is `length`, as in length=\"62 cm\"",
        Some(Setting::LineLength) => "`length` sets it, as in length=\"1 km\"",
        Some(Setting::MaxCurrent) => "`max_current` sets it, as in max_current=820",
        Some(Setting::Capacitance) => "`capacitance` sets it, as in capacitance=\"200 nF/km\"",
        Some(Setting::Matrices) => "matrices=True asks for them",
        Some(Setting::RecordForm) => "`records` has its results",
        Some(Setting::Catalogue) => "the command `strandline catalogue` lists them",
        Some(Setting::Circuit) => "`circuit` names it",
        _ => return message.to_string(),
    };
    format!("{message}; {keyword}")
}

pub fn doubt(message: &Diagnostic, is_about_tolerance: bool) -> Doubt {
    (with_keyword(message), is_about_tolerance, serde_json::json!(message).to_string())
}

pub fn doubts(warnings: &[Warning]) -> Vec<Doubt> {
    warnings
        .iter()
        .map(Diagnostic::from)
        .map(|warning| doubt(&warning, warning.is_about_tolerance()))
        .collect()
}

pub fn failure(error: Error) -> PyErr {
    let lines = error.location().map_or(Vec::new(), lines_at_fault);
    let (message, _, json) = doubt(&Diagnostic::from(&error), false);
    Failure::new_err((message, is_bad_input(&error), lines, json))
}

/// The first line of each span, after its number.
fn lines_at_fault(Location { source, spans, .. }: &Location) -> Vec<String> {
    let line = |start: usize| {
        let index = source.text.bytes().take(start).filter(|&byte| byte == b'\n').count();
        let line: String = source.text.lines().nth(index)?.chars().take(LONGEST_QUOTE).collect();
        Some(format!("{:>4} | {}", index + 1, printable(&line)))
    };
    let mut lines: Vec<_> = spans.iter().filter_map(|span| line(span.start)).collect();
    lines.dedup();
    lines
}
