//! All that `fit` found.

use super::data::Data;
use super::free::Free;
use crate::arguments::PICTURES;
use crate::case::Model;
use crate::output::{Cell, Report, Table, printable, significant, with_prefix};
use crate::quantity::Dimension;
use serde::Serialize;
use strandline_solver::fit::Fit;

#[derive(Serialize)]
pub struct FitReport {
    format: u32,
    pub name: String,
    /// The file of measurements.
    pub data: String,
    pub length_m: Option<f64>,
    #[serde(serialize_with = "crate::output::by_name")]
    pub parameters: Vec<(String, ParameterRecord)>,
    /// In the order of `parameters`.
    pub correlation: Vec<Vec<f64>>,
    pub rms_residual: f64,
    pub reduced_chi_square: Option<f64>,
    pub points: Vec<PointRecord>,
    pub error_estimate: f64,
    pub converged: bool,
    pub warnings: Vec<String>,
}

/// In SI.
#[derive(Serialize)]
pub struct ParameterRecord {
    pub value: f64,
    pub standard_error: Option<f64>,
    pub unit: &'static str,
    pub start: f64,
    pub at_bound: bool,
    #[serde(skip)]
    pub dimension: Dimension,
}

#[derive(Serialize)]
pub struct PointRecord {
    pub frequency_hz: f64,
    pub measured_ohm_per_m: f64,
    pub fitted_ohm_per_m: f64,
    /// Measured over fitted, less 1.
    pub residual: f64,
}

impl FitReport {
    pub(super) fn new(model: &Model, data: &Data, free: &[Free], fit: &Fit) -> Self {
        let parameters = free.iter().zip(&fit.estimates).map(|(free, estimate)| {
            let record = ParameterRecord {
                value: estimate.value,
                standard_error: estimate.standard_error,
                unit: free.dimension.si_symbol(),
                start: free.start,
                at_bound: estimate.at_bound,
                dimension: free.dimension,
            };
            (free.name.clone(), record)
        });
        let points = data.measurements.iter().zip(&fit.points).map(|(measured, fitted)| PointRecord {
            frequency_hz: measured.frequency,
            measured_ohm_per_m: measured.resistance,
            fitted_ohm_per_m: fitted.resistance,
            residual: fitted.residual,
        });
        Self {
            format: 1,
            name: model.name.clone(),
            data: data.name.clone(),
            length_m: data.length,
            parameters: parameters.collect(),
            correlation: fit.correlation.row_iter().map(|row| row.iter().copied().collect()).collect(),
            rms_residual: fit.rms_residual,
            reduced_chi_square: fit.reduced_chi_square,
            points: points.collect(),
            error_estimate: fit.error_estimate,
            converged: fit.converged,
            warnings: [data.warnings.clone(), model.warnings(&fit.warnings)].concat(),
        }
    }

    /// The factor from Ω/m to the unit that resistances are shown in, and that unit.
    pub(super) fn resistance_unit(&self) -> (f64, &'static str) {
        self.length_m.map_or((1e3, "Ω/km"), |length| (length * 1e3, "mΩ"))
    }

    pub(super) fn point_table(&self) -> Table {
        let (scale, unit) = self.resistance_unit();
        let mut points = Table::new([
            "frequency",
            &format!("measured ({unit})"),
            &format!("fitted ({unit})"),
            "residual (%)",
        ]);
        for point in &self.points {
            points.push([
                Cell::Figure(with_prefix(point.frequency_hz, "Hz")),
                (point.measured_ohm_per_m * scale).into(),
                (point.fitted_ohm_per_m * scale).into(),
                Cell::Figure(format!("{:+.3}", 100.0 * point.residual)),
            ]);
        }
        points
    }

    pub(super) fn parameter_table(&self) -> Table {
        let others = (1..self.parameters.len()).map(|number| format!("correlation with {number}"));
        let headings = ["", "parameter", "value", "standard error", "unit", "start"].map(String::from);
        let mut table = Table::new(headings.into_iter().chain(others));
        for (index, (name, found)) in self.parameters.iter().enumerate() {
            let (scale, unit) = found.dimension.shown_unit();
            let error = found.standard_error.map_or("unknown".into(), |error| significant(error * scale, 2));
            let cells = [
                (index + 1).into(),
                name.as_str().into(),
                (found.value * scale).into(),
                Cell::Figure(error),
                (!unit.is_empty()).then_some(unit).into(),
                (found.start * scale).into(),
            ];
            let correlations =
                self.correlation[index][..index].iter().map(|value| Cell::Figure(format!("{value:.3}")));
            table.push(cells.into_iter().chain(correlations));
        }
        table
    }
}

impl Report for FitReport {
    const FILES: &'static [&'static str] = &PICTURES;

    fn text(&self) -> String {
        let chi_square =
            self.reduced_chi_square.map(|value| format!(", reduced χ² {}", significant(value, 3)));
        format!(
            "{}\nFitted to the {} points of {}\n\n{}\n{}\nResiduals {} % RMS{}; estimated error of the model's mesh {} %\n",
            printable(&self.name),
            self.points.len(),
            printable(&self.data),
            self.point_table().to_text(),
            self.parameter_table().to_text(),
            significant(100.0 * self.rms_residual, 2),
            chi_square.unwrap_or_default(),
            significant(100.0 * self.error_estimate, 1),
        )
    }

    /// A row for each measurement, with the parameters first.
    fn csv(&self) -> Table {
        let mut table = Table::default();
        for point in &self.points {
            let parameters = self.parameters.iter().flat_map(|(name, found)| {
                let unit = if found.unit.is_empty() { String::new() } else { format!(" ({})", found.unit) };
                [
                    (format!("{name}{unit}"), found.value.into()),
                    (format!("{name}.standard_error{unit}"), found.standard_error.into()),
                ]
            });
            let own = [
                ("frequency_hz", point.frequency_hz),
                ("measured_ohm_per_m", point.measured_ohm_per_m),
                ("fitted_ohm_per_m", point.fitted_ohm_per_m),
                ("residual", point.residual),
            ];
            table.push_named(
                parameters.chain(own.map(|(name, value)| (name.to_owned(), value.into()))).collect(),
            );
        }
        table
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
