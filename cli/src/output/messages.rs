//! Errors and warnings on standard error: as text, with the flag that each concerns and the lines at fault, or as JSON.

use super::terminal::to_stderr;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::fmt::Display;
use std::io::IsTerminal;
use std::sync::OnceLock;
use strandline_data::text::printable;
use strandline_data::{Diagnostic, Error, Location, Setting, Warning};

/// Longer lines are not quoted under a message.
const LONGEST_QUOTED_LINE: usize = 400;

/// The form that this process writes its messages in; text until one is chosen.
static FORM: OnceLock<MessageForm> = OnceLock::new();

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum MessageForm {
    Text,
    Json,
}

impl MessageForm {
    pub fn choose(self) {
        FORM.get_or_init(|| self);
    }
}

/// Writes a message as one line of JSON, or else as `text` gives it.
fn write(diagnostic: &Diagnostic, text: impl FnOnce() -> String) {
    to_stderr(&if FORM.get() == Some(&MessageForm::Json) {
        serde_json::json!(diagnostic).to_string()
    } else {
        text()
    });
}

/// Tells of warnings, or of the errors of a sweep's variants, which do not end the run.
pub fn warn_of(messages: impl IntoIterator<Item = impl Into<Diagnostic>>) {
    for message in messages.into_iter().map(Into::into) {
        write(&message, || format!("warning: {}", printable(&with_flag(&message, message.setting))));
    }
}

pub fn warn(message: &str) {
    warn_of([&Warning::suspicious(message)]);
}

/// Writes text for the user that is neither a result nor a fault. In JSON it is a warning, so that every line there is one message.
pub fn remark(text: &str) {
    write(&Diagnostic::from(&Warning::suspicious(text)), || text.into());
}

/// Tells of the error that ends the run.
pub fn report_error(error: &Error) {
    write(&error.into(), || annotated(error));
}

/// A message, followed by how its setting is given on the command line.
fn with_flag(message: impl Display, setting: Option<Setting>) -> String {
    let flag = match setting {
        Some(Setting::Frequencies) => "-f chooses the frequencies, as in -f 50",
        Some(Setting::Memory) => "--max-memory sets that limit",
        Some(Setting::Threads) => "--threads sets their number",
        Some(Setting::Example) => "`strandline example coax-110kv` prints it",
        Some(Setting::Current) => "--current sets the size of the current",
        Some(Setting::Fundamental) => "--fundamental sets that frequency",
        Some(Setting::Column) => "--column picks one, by its heading or its number",
        Some(Setting::Scale) => "--scale multiplies it into amperes, as in --scale 100",
        Some(Setting::Peak) => "--peak says that they are peak values",
        Some(Setting::Convention) => "--rms or --peak settles it",
        Some(Setting::SampleRate) => "--sample-rate gives the times, as in --sample-rate 3.2kHz",
        Some(Setting::SampleLength) => "the flag is --length, as in --length 62cm",
        Some(Setting::LineLength) => "--length sets it, as in --length 1km",
        Some(Setting::MaxCurrent) => "--max-current sets it, as in --max-current 820A",
        Some(Setting::Capacitance) => "--capacitance sets it, as in --capacitance 200nF/km",
        Some(Setting::Matrices) => "--matrices asks for them",
        Some(Setting::RecordForm) => "--format json writes JSON Lines",
        Some(Setting::Catalogue) => "`strandline catalogue` lists them",
        Some(Setting::Circuit) => "--circuit names it",
        _ => return message.to_string(),
    };
    format!("{message}; {flag}")
}

/// The cause, the lines at fault and the fix.
fn annotated(error: &Error) -> String {
    let is_legible = |at: &&Location| at.source.text.lines().all(|line| line.len() <= LONGEST_QUOTED_LINE);
    let quote = error.location().filter(is_legible).map(|Location { source, spans, .. }| {
        let within = |offset| source.text.floor_char_boundary(offset);
        let marks =
            spans.iter().map(|span| AnnotationKind::Primary.span(within(span.start)..within(span.end)));
        Snippet::source(blank_controls(&source.text)).path(printable(&source.name)).annotations(marks)
    });
    let fix = (!error.fix().is_empty()).then(|| Level::HELP.message(with_flag(error.fix(), error.setting())));
    let message = Group::with_title(Level::ERROR.primary_title(error.cause())).elements(quote).elements(fix);
    let coloured = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    if coloured { Renderer::styled() } else { Renderer::plain() }.render(&[message])
}

/// Replaces what would steer a terminal, byte for byte, so that spans stay true.
fn blank_controls(text: &str) -> String {
    let mut blanked = String::with_capacity(text.len());
    for character in text.chars() {
        match character.is_control() && !matches!(character, '\n' | '\t') {
            true => blanked.extend(std::iter::repeat_n(' ', character.len_utf8())),
            false => blanked.push(character),
        }
    }
    blanked
}
