//! The CSV that `solve` writes, as the impedance that an instrument would measure with the same currents.

use super::impedance::Impedances;
use crate::Result;
use crate::quantity::Dimension;
use crate::table::{Column, InputTable, Row};
use std::f64::consts::TAU;
use strandline_solver::num_complex::Complex64;

/// Whether a table holds the matrices of R and L, and the currents that weigh them.
pub fn is_solved(table: &InputTable) -> bool {
    let has = |heading: &str| position(table, heading).is_some();
    has("k_r") && (has("r_ohm_per_m") || has("r_1_1_ohm_per_m")) && !ports(table).is_empty()
}

/// Each row's resistance Iᴴ R I / |I₁|² and reactance Iᴴ X I / |I₁|², in Ω/m, where I holds the ports' currents and
/// I₁ is the first of them that is not zero.
pub fn impedances(table: &InputTable, frequencies: &[f64]) -> Result<Impedances> {
    let ports = ports(table);
    let port_count = ports.len();
    let column = |heading: String| {
        let cause = format!("is a result of `solve` for {port_count} ports, but has no column {heading:?}");
        let index =
            position(table, &heading).ok_or_else(|| table.place.error_that(cause, "keep all its columns"))?;
        Ok(Column::bare(index, Dimension::Number))
    };
    let matrix = |symbol: &str, unit: &str| {
        let heading = |index: usize| match port_count {
            1 => format!("{symbol}_{unit}"),
            _ => format!("{symbol}_{}_{}_{unit}", index / port_count + 1, index % port_count + 1),
        };
        (0..port_count * port_count).map(heading).map(column).collect::<Result<Vec<_>>>()
    };
    let (resistance, inductance) = (matrix("r", "ohm_per_m")?, matrix("l", "h_per_m")?);
    let polar = |port| Ok([column(format!("current_{port}_a"))?, column(format!("angle_{port}_deg"))?]);
    let polar = ports.iter().map(polar).collect::<Result<Vec<_>>>()?;

    let impedance = |(row, &frequency): (&Row, &f64)| {
        let current = |[magnitude, angle]: &[Column; 2]| {
            Ok(Complex64::from_polar(table.value(row, magnitude)?, table.value(row, angle)?.to_radians()))
        };
        let currents = polar.iter().map(current).collect::<Result<Vec<_>>>()?;
        let Some(first) = currents.iter().find(|current| current.norm() > 0.0) else {
            return Err(table
                .place
                .at_row(row.number)
                .error("no port carries a current", "solve the case with one"));
        };
        let weight = |index: usize| {
            (currents[index / port_count].conj() * currents[index % port_count]).re / first.norm_sqr()
        };
        let quadratic_form = |matrix: &[Column]| -> Result<f64> {
            matrix.iter().zip(0..).map(|(column, index)| Ok(weight(index) * table.value(row, column)?)).sum()
        };
        // With an earth return, L is unbounded at DC, and its cells are empty.
        let reactance = if frequency > 0.0 { TAU * frequency * quadratic_form(&inductance)? } else { 0.0 };
        Ok((quadratic_form(&resistance)?, reactance))
    };
    let (resistances, reactances) =
        table.rows.iter().zip(frequencies).map(impedance).collect::<Result<_>>()?;
    Ok(Impedances { resistances, reactances: Some(reactances) })
}

fn position(table: &InputTable, text: &str) -> Option<usize> {
    table.headings.iter().position(|heading| heading.text == text)
}

/// The names of the driven conductors. They are those that have a current and no loss factor.
fn ports(table: &InputTable) -> Vec<&str> {
    let names =
        table.headings.iter().filter_map(|heading| heading.text.strip_prefix("current_")?.strip_suffix("_a"));
    names.filter(|name| position(table, &format!("loss_factor_{name}")).is_none()).collect()
}
