//! The result of `formulas`, as JSON and CSV.

use crate::arguments::PICTURES;
use crate::case::Model;
use crate::output::{Report, Table};
use serde::Serialize;
use strandline_validation::FormulaComparison;

#[derive(Debug, Serialize)]
pub struct FormulasReport {
    pub format: u32,
    pub name: String,
    /// Its warnings start with the doubts about the input.
    #[serde(flatten)]
    pub comparison: FormulaComparison,
}

impl FormulasReport {
    pub fn new(model: &Model, mut comparison: FormulaComparison) -> Self {
        comparison.warnings.splice(..0, model.warnings(&[]));
        Self { format: 1, name: model.name.clone(), comparison }
    }
}

impl Report for FormulasReport {
    const FILES: &'static [&'static str] = &PICTURES;

    fn text(&self) -> String {
        super::text::text(self)
    }

    fn csv(&self) -> Table {
        let mut table = Table::default();
        for (index, field) in self.comparison.points.iter().enumerate() {
            let own = [
                ("frequency_hz", Some(field.frequency_hz)),
                ("x_s", Some(field.x_s)),
                ("y_s", Some(field.y_s)),
                ("y_p", field.y_p),
                ("field_r_ohm_per_m", Some(field.r_ohm_per_m)),
                ("field_k_r", Some(field.k_r)),
                ("field_in_case_r_ohm_per_m", field.r_in_case_ohm_per_m),
                ("error_estimate", Some(field.error_estimate)),
            ];
            let mut row = own.map(|(name, value)| (name.to_owned(), value.into())).to_vec();
            for formula in &self.comparison.formulas {
                let (key, point) = (formula.key, &formula.points[index]);
                row.extend([
                    (format!("{key}_r_ohm_per_m"), point.r_ohm_per_m.into()),
                    (format!("{key}_error"), point.error.into()),
                    (format!("{key}_in_range"), usize::from(point.outside_range.is_none()).into()),
                ]);
            }
            table.push_named(row);
        }
        table
    }

    fn warnings(&self) -> &[String] {
        &self.comparison.warnings
    }
}
