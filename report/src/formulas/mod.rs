//! Handbook formulas beside the field solution.

mod page;
mod quantities;
mod text;

use crate::form::{Illustrated, PICTURES, Report};
use crate::json::FORMAT;
use crate::pictures::{Page, Wanted};
use crate::quality::Quality;
use crate::quantities::Declared;
use crate::table::Table;
use strandline_data::{Model, Result, Warning};
use strandline_solver::Options;
use strandline_solver::formulas::{FormulaComparison, FormulaOptions, compare_formulas};

/// Handbook formulas for a round conductor, beside its field solution.
#[derive(Debug, serde::Serialize)]
pub struct FormulasReport {
    format: u32,
    name: String,
    /// The numbers from which every form is made. Its warnings start with the doubts about the input.
    #[serde(flatten)]
    pub comparison: FormulaComparison,
    #[serde(skip)]
    quality: Quality,
    #[serde(skip)]
    model: Model,
    #[serde(skip)]
    options: Options,
}

/// Solves one round conductor of a case, and evaluates every formula that suits it.
pub fn formulas(
    model: &Model,
    frequencies: &[f64],
    settings: &FormulaOptions,
    options: &Options,
) -> Result<FormulasReport> {
    let mut comparison =
        compare_formulas(&model.case, frequencies, settings, options).map_err(|error| model.blame(error))?;
    let FormulaComparison { converged, typed_warnings, assumptions, .. } = &comparison;
    let quality = Quality::new(model, *converged, typed_warnings, assumptions, frequencies.iter().copied());
    comparison.warnings = quality.warnings.iter().map(Warning::to_string).collect();
    comparison.assumptions.clone_from(&quality.assumptions);
    let (name, model, options) = (model.name.clone(), model.clone(), options.clone());
    Ok(FormulasReport { format: FORMAT, name, comparison, quality, model, options })
}

impl Report for FormulasReport {
    const FILES: &[&str] = &PICTURES;

    fn text(&self) -> String {
        text::text(self)
    }

    fn table(&self) -> Table {
        self.declaration().columns().table(self)
    }

    fn quality(&self) -> &Quality {
        &self.quality
    }
}

impl Illustrated for FormulasReport {
    const FIGURES: &[&str] = &page::FIGURES;

    fn draw(&self, wanted: Wanted) -> Result<Page> {
        page::page(self, wanted)
    }
}
