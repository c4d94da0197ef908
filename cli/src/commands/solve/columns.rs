//! The columns of the CSV of `solve` and `sweep`. They follow from the case alone, so that a sweep can
//! write its header before it solves.

use super::report::{ConductorReport, Matrix, PointReport, Views};
use crate::output::Cell;
use strandline_solver::Case;

pub struct Column {
    pub heading: String,
    value: Box<Value>,
}

type Value = dyn Fn(&PointReport<'_>) -> Option<f64> + Send + Sync;

impl Column {
    pub fn new(
        heading: impl Into<String>,
        value: impl Fn(&PointReport<'_>) -> Option<f64> + Send + Sync + 'static,
    ) -> Self {
        Self { heading: heading.into(), value: Box::new(value) }
    }

    /// `r_ohm_per_m` for a matrix of one entry, and otherwise `r_1_2_ohm_per_m` and so on.
    pub fn matrix(
        (symbol, unit): (&'static str, &'static str),
        size: usize,
        matrix: for<'a> fn(&'a PointReport<'_>) -> Option<&'a Matrix>,
    ) -> impl Iterator<Item = Self> {
        (0..size * size).map(move |entry| {
            let (row, column) = (entry / size, entry % size);
            let index = if size == 1 { String::new() } else { format!("_{}_{}", row + 1, column + 1) };
            Self::new(format!("{symbol}{index}_{unit}"), move |point| Some(matrix(point)?[row][column]))
        })
    }

    pub fn of(&self, point: &PointReport<'_>) -> Cell {
        (self.value)(point).into()
    }
}

pub fn columns(case: &Case, views: Views) -> Vec<Column> {
    let (ports, conductors) = (case.ports().len(), case.section.conductors());
    let mut columns = vec![Column::new("frequency_hz", |point| Some(point.frequency_hz))];
    columns.extend(Column::matrix(("r", "ohm_per_m"), ports, |point| Some(&point.r_ohm_per_m)));
    columns.extend(Column::matrix(("l", "h_per_m"), ports, |point| point.l_h_per_m.as_ref()));
    columns.push(Column::new("k_r", |point| Some(point.k_r)));
    columns.push(Column::new("k_f", |point| Some(point.k_f)));
    columns.push(Column::new("error_estimate", |point| Some(point.error_estimate)));
    if conductors.len() == 1 {
        columns.push(Column::new("internal_l_h_per_m", |point| point.internal_l_h_per_m));
        columns.push(Column::new("gmr_m", |point| point.gmr_m));
    }
    if ports < conductors.len() {
        columns.push(Column::new("screen_loss_factor", |point| point.screen_loss_factor));
    }
    for (index, conductor) in conductors.iter().enumerate() {
        let mut add = |symbol: &str, unit: &str, value: fn(&ConductorReport<'_>) -> Option<f64>| {
            let heading = format!("{symbol}_{}{unit}", conductor.name);
            columns.push(Column::new(heading, move |point| value(&point.conductors[index])));
        };
        add("current", "_a", |own| Some(own.current_a.norm()));
        add("angle", "_deg", |own| Some(own.current_a.arg().to_degrees()));
        add("voltage", "_v_per_m", |own| Some(own.voltage_v_per_m.norm()));
        add("loss", "_w_per_m", |own| Some(own.loss_w_per_m));
        add("k_f", "", |own| own.k_f);
        if !case.connections[index].is_driven() {
            add("loss_factor", "", |own| own.loss_factor);
        }
    }
    if views.full_matrix {
        let size = conductors.len();
        columns
            .extend(Column::matrix(("full_r", "ohm_per_m"), size, |point| point.full_r_ohm_per_m.as_ref()));
        columns
            .extend(Column::matrix(("full_x", "ohm_per_m"), size, |point| point.full_x_ohm_per_m.as_ref()));
    }
    columns.extend(super::line::columns(case, views));
    columns
}
