//! The tables of a fit.

use super::{FitReport, quantities};
use crate::job::reading_line;
use crate::quantities::{Declared, Tabulator};
use crate::table::{Cell, Table};
use strandline_data::text::printable;
use strandline_mesh::number::significant;

pub fn text(report: &FitReport) -> String {
    let fit = &report.fit;
    let chi_square = fit.reduced_chi_square.map(|value| format!(", reduced χ² {}", significant(value, 3)));
    format!(
        "{}\nFitted to {}the {} points of {}\n{}\n{}\n{}\nResiduals of R {} % RMS{}; estimated error of the model's mesh {} %\n",
        printable(&report.model.name),
        if report.has_inductance() { "R and L at " } else { "" },
        report.rows(),
        printable(&report.data.name),
        reading_line(&report.data.reading).map(|line| printable(&line) + "\n").unwrap_or_default(),
        point_table(report).to_text(),
        parameter_table(report).to_text(),
        significant(100.0 * fit.rms_residual, 2),
        chi_square.unwrap_or_default(),
        significant(100.0 * fit.error_estimate, 1),
    ) + &report.quality.text()
}

pub fn point_table(report: &FitReport) -> Table {
    Tabulator::new(report, 0..report.rows()).bracketed().scalars(quantities::measurement(report))
}

/// A row for each free value, in the unit that suits its dimension, with its correlation with those above it.
pub fn parameter_table(report: &FitReport) -> Table {
    let correlations = (1..report.free.len()).map(|number| format!("correlation with {number}"));
    let headings = ["", "parameter", "value", "standard error", "unit", "start"].map(String::from);
    let mut table = Table::new(headings.into_iter().chain(correlations));
    for (index, (free, estimate)) in report.free.iter().zip(&report.fit.estimates).enumerate() {
        let (scale, unit) = free.dimension.shown_unit();
        let error = estimate.standard_error.map_or("unknown".into(), |error| significant(error * scale, 2));
        let cells = [
            (index + 1).into(),
            free.name.as_str().into(),
            (estimate.value * scale).into(),
            Cell::Figure(error),
            (!unit.is_empty()).then_some(unit).into(),
            (free.start * scale).into(),
        ];
        let correlation = |above| Cell::Figure(format!("{:.3}", report.fit.correlation[(index, above)]));
        table.push(cells.into_iter().chain((0..index).map(correlation)));
    }
    table
}
