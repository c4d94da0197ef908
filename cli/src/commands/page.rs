//! The chapters that the pages of several commands share.

use super::check::Inputs;
use super::job;
use crate::case::Model;
use crate::failure::Result;
use crate::output::{ProgressBar, capitalised};
use crate::pictures::{Chapter, Field, Page};
use strandline_solver::{Case, Error, Options, Solution};

/// The case as understood.
pub fn inputs(model: &Model) -> Chapter {
    let changes = model.file.changes();
    let changes = (!changes.is_empty()).then(|| format!(", changed by {}", changes.join(", ")));
    let origin = format!("From {}{}.", model.file.name(), changes.unwrap_or_default());
    Chapter::of_tables("The inputs as understood", Inputs::of(model).tables())
        .noted([origin, sentence(&job::circuit(&model.case))])
}

/// With a capital and a full stop.
pub fn sentence(words: &str) -> String {
    capitalised(words) + "."
}

/// Solves a case for the pictures of a command that keeps no solution of its own.
pub fn solve(case: &Case, frequencies: &[f64], options: &Options) -> std::result::Result<Solution, Error> {
    strandline_solver::solve(case, frequencies, &ProgressBar::start().watching(options))
}

/// Adds the figures of such a solution under a note that says what it is, or else says why there are none.
pub fn add_field(
    page: &mut Page,
    case: &Case,
    solution: std::result::Result<Solution, Error>,
    note: &str,
) -> Result<()> {
    let solution = match solution {
        Ok(solution) => solution,
        Err(error) => {
            page.warnings.push(format!("the current density is not drawn: {error}"));
            return Ok(());
        }
    };
    let [flow, sweep] = Field { case, solution: &solution, frames: &page.frames }.chapters()?;
    page.chapters.extend([flow, sweep].map(|chapter| chapter.noted([note.to_owned()])));
    for warning in solution.warnings.iter().map(ToString::to_string) {
        if !page.warnings.iter().any(|known| known.contains(&warning)) {
            page.warnings.push(warning);
        }
    }
    Ok(())
}
