//! Why a case is refused, and what a result's reader should know.

use std::fmt;
use strandline_mesh::Place;

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct Error {
    /// What is wrong.
    pub cause: String,
    /// What to change.
    pub fix: String,
    /// The item of the design at fault, if it is one item.
    pub place: Option<Place>,
    /// True if the input is invalid, unsupported or past a limit; false if the computation failed.
    pub is_input: bool,
}

impl Error {
    pub(crate) fn input(cause: impl Into<String>, fix: impl Into<String>) -> Self {
        Self { cause: cause.into(), fix: fix.into(), place: None, is_input: true }
    }

    pub(crate) fn failure(cause: impl Into<String>, fix: impl Into<String>) -> Self {
        Self { is_input: false, ..Self::input(cause, fix) }
    }

    pub(crate) fn at(self, place: Place) -> Self {
        Self { place: Some(place), ..self }
    }
}

/// A number to three significant digits, for messages.
pub(crate) fn figure(value: f64) -> String {
    let rounded: f64 = format!("{value:.2e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-2..1e5).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// A doubt about a result, with its remedy.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// For programs.
    pub kind: WarningKind,
    /// For people.
    pub message: String,
}

/// The kinds of [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// The tolerance was not reached.
    NotConverged,
    /// The input is legal, but looks like a slip.
    Suspicious,
    /// The case has physics that the model leaves out.
    ModelLimit,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
