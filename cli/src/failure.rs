//! How a command ends: the exit status, and the message that names the place, the cause and the fix.

use crate::input::Source;
use crate::output::printable;
use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, NamedSource, SourceCode};
use std::fmt::{self, Display};
use std::io::IsTerminal;
use std::ops::Range;

/// Longer lines are not quoted under a message.
const LONGEST_QUOTED_LINE: usize = 400;
/// A longer cause or fix, which can only come of quoting a huge name, is cut in the middle.
const LONGEST_MESSAGE: usize = 700;

pub type Result<T> = std::result::Result<T, Failure>;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    /// A run or a validation failed.
    Failed = 1,
    BadInput = 2,
    /// Results were written, but the tolerance was not reached.
    NotConverged = 3,
}

impl Status {
    /// The status of a run that wrote its results.
    pub fn of(converged: bool) -> Self {
        if converged { Self::Done } else { Self::NotConverged }
    }
}

/// Why a command stopped. It displays as one line.
#[derive(Clone, Debug)]
pub struct Failure(Box<Details>);

#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}")]
struct Details {
    status: Status,
    cause: String,
    fix: String,
    quoted: Option<NamedSource<String>>,
    labels: Vec<LabeledSpan>,
}

impl Failure {
    /// Bad input: exit status 2.
    pub fn input(cause: impl Into<String>, fix: impl Into<String>) -> Self {
        let (cause, fix) = (shortened(&cause.into()), shortened(&fix.into()));
        Self(Box::new(Details { status: Status::BadInput, cause, fix, quoted: None, labels: Vec::new() }))
    }

    /// A run that failed on good input: exit status 1.
    pub fn run(cause: impl Into<String>, fix: impl Into<String>) -> Self {
        let mut failure = Self::input(cause, fix);
        failure.0.status = Status::Failed;
        failure
    }

    /// Puts a place, such as a flag or a row, in front of the cause.
    pub fn within(mut self, place: impl Display) -> Self {
        self.0.cause = format!("{}: {}", shortened(&place.to_string()), self.0.cause);
        self
    }

    /// Points at ranges of bytes in a file. The first gives the line number.
    pub fn pointing(mut self, source: &Source, spans: &[Range<usize>]) -> Self {
        let Some(first) = spans.first() else { return self.within(&source.name) };
        let text = &source.text;
        if text.lines().all(|line| line.len() <= LONGEST_QUOTED_LINE) {
            self.0.quoted = Some(NamedSource::new(printable(&source.name), blank_controls(text)));
            self.0.labels = spans.iter().cloned().map(LabeledSpan::underline).collect();
        }
        let line = 1 + text.bytes().take(first.start).filter(|&byte| byte == b'\n').count();
        self.within(format_args!("{}, line {line}", source.name))
    }

    pub fn status(&self) -> Status {
        self.0.status
    }

    /// The message for standard error, with the lines at fault.
    pub fn render(&self) -> String {
        let coloured = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        let mut theme = if coloured { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
        theme.characters.error = "error:".into();
        let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false);
        let mut text = String::new();
        match handler.render_report(&mut text, &*self.0) {
            Ok(()) => text.trim().to_owned(),
            Err(_) => format!("error: {self}"),
        }
    }
}

fn shortened(message: &str) -> String {
    let message = printable(message);
    if message.len() <= LONGEST_MESSAGE {
        return message;
    }
    let head = message.floor_char_boundary(LONGEST_MESSAGE / 2);
    let tail = message.floor_char_boundary(message.len() - LONGEST_MESSAGE / 2);
    format!("{} … {}", &message[..head], &message[tail..])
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

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.fix.as_str() {
            "" => write!(f, "{}", self.0.cause),
            fix => write!(f, "{}; {fix}", self.0.cause),
        }
    }
}

impl std::error::Error for Failure {}

impl miette::Diagnostic for Details {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        (!self.fix.is_empty()).then(|| Box::new(&self.fix) as _)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.quoted.as_ref().map(|source| source as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.labels.iter().cloned()))
    }
}

impl From<strandline_solver::Error> for Failure {
    fn from(error: strandline_solver::Error) -> Self {
        if error.is_input { Self::input(error.cause, error.fix) } else { Self::run(error.cause, error.fix) }
    }
}
