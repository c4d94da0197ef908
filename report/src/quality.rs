//! How far a result can be trusted, in the one form that all results share.

use crate::form::Report;
use crate::quantities::Entry;
use std::collections::BTreeMap;
use strandline_data::text::{capitalised, printable};
use strandline_data::{Model, Warning};
use strandline_solver::Assumption;

/// The title over the assumptions, on the terminal and on a page.
pub const ASSUMPTIONS_TITLE: &str = "Assumptions, which the error estimate does not cover";

/// Whether a result converged, what its reader should know, and what it takes on trust.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Quality {
    /// Whether the tolerance was met; for a fit, whether its search came to rest.
    pub converged: bool,
    /// The doubts about the input, and then those about the result.
    pub warnings: Vec<Warning>,
    /// What the model leaves out that matters for this case, the largest first.
    pub assumptions: Vec<Assumption>,
}

/// The quality of a result that solves nothing, and has no doubts.
pub static SOUND: Quality = Quality::unsolved(Vec::new());

impl Quality {
    /// From what the solver says of its work at these frequencies, in Hz. The model adds what only its file shows.
    pub(crate) fn new(
        model: &Model,
        converged: bool,
        warnings: &[strandline_solver::Warning],
        assumptions: &[Assumption],
        frequencies: impl IntoIterator<Item = f64>,
    ) -> Self {
        Self {
            converged,
            warnings: model.warnings(warnings),
            assumptions: model.assumptions(assumptions, frequencies),
        }
    }

    /// For a result that solves nothing, and so has only warnings.
    pub(crate) const fn unsolved(warnings: Vec<Warning>) -> Self {
        Self { converged: true, warnings, assumptions: Vec::new() }
    }

    /// Puts the doubts about a further input, such as a table of currents, before the other warnings.
    pub(crate) fn after(mut self, doubts: impl IntoIterator<Item = Warning>) -> Self {
        self.warnings.splice(..0, doubts);
        self
    }

    /// Its fields in a result's JSON.
    pub(crate) fn entries<R: Report>() -> [Entry<R>; 3] {
        [
            Entry::<R>::detail("converged", |at| at.quality().converged),
            Entry::<R>::detail("warnings", |at| at.warnings().to_vec()),
            Entry::<R>::detail("assumptions", |at| at.assumptions().to_vec()),
        ]
    }

    /// The last columns of CSV, whose rows stay numbers: a heading for each kind of assumption, such as
    /// `assumption_solid_core`, and its largest size.
    pub(crate) fn columns(&self) -> BTreeMap<String, f64> {
        self.sizes()
            .into_iter()
            .map(|(kind, size)| (format!("assumption_{}", kind.replace('-', "_")), size))
            .collect()
    }

    /// The largest size of each kind of assumption, by the kind's name in JSON.
    pub(crate) fn sizes(&self) -> BTreeMap<String, f64> {
        let mut sizes = BTreeMap::new();
        for assumption in &self.assumptions {
            let kind = serde_json::json!(assumption.kind).as_str().unwrap_or_default().to_owned();
            let size = sizes.entry(kind).or_insert(assumption.size);
            *size = assumption.size.max(*size);
        }
        sizes
    }

    /// Each assumption as a sentence.
    pub(crate) fn sentences(&self) -> impl Iterator<Item = String> {
        self.assumptions.iter().map(|assumption| capitalised(&assumption.message) + ".")
    }

    /// The assumptions as a list for the terminal.
    pub(crate) fn list(&self) -> String {
        self.sentences().map(|sentence| format!("- {}\n", printable(&sentence))).collect()
    }

    /// The list of assumptions under its title, after an empty line; nothing if there is none.
    pub(crate) fn text(&self) -> String {
        if self.assumptions.is_empty() {
            String::new()
        } else {
            format!("\n{ASSUMPTIONS_TITLE}\n{}", self.list())
        }
    }
}
