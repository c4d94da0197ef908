//! Which columns of a table hold the currents: one for all ports, or one for each.

use super::phases::{self, port_named};
use super::settings::CurrentSettings;
use crate::quantity::Dimension;
use crate::table::{Column, ColumnKind, Heading, InputTable, keep_best};
use crate::{Error, Result, Setting, Warning};
use strandline_mesh::number::exact;
use strandline_solver::Case;

/// A current, in amperes or as a share of the fundamental.
#[rustfmt::skip]
pub const CURRENT: ColumnKind = ColumnKind {
    names: &[
        "current", "i", "ih", "ik", "irms", "magnitude", "mag", "amplitude", "ток", "амплитуда", "strom", "courant",
        "fourier",
    ],
    dimensions: &[Dimension::Current, Dimension::Number],
    is_known_by_unit: true,
};

/// The words of a label that mark a column as worked out from the current, or as a bound on it.
const DERIVED: &[&str] =
    &["angle", "norm", "normalized", "normalised", "limit", "limits", "thd", "error", "uncertainty"];
/// The names of other quantities. Beside one of them, the `A` of `voltage_a` or `V (A)` is a phase and no unit.
const OTHER_QUANTITIES: &[&str] = &["voltage", "power", "temperature", "напряжение", "spannung", "tension"];

/// Whether a heading names a current, or one of the case's ports.
pub fn is_current(heading: &Heading, case: &Case) -> bool {
    CURRENT.knows(heading)
        || (!heading.name.starts_with(char::is_numeric) && port_named(&heading.name, case).is_some())
}

/// Whether a heading that does not name the current names another quantity.
pub fn is_another_quantity(column: &Column) -> bool {
    let is_voltage = matches!(column.label.as_str(), "v" | "u");
    column.name_score == 0
        && column.dimension == Dimension::Current
        && (is_voltage || column.is_labelled(OTHER_QUANTITIES))
}

/// Finds a column of currents for each port in their order, or else the only one that can be meant. Of several in
/// different dimensions, those in `wanted` come first. It gives none if no heading tells of a current.
pub fn currents(
    table: &mut InputTable,
    kind: &ColumnKind,
    wanted: Dimension,
    axes: &[usize],
    case: &Case,
) -> Result<Vec<Column>> {
    let mut possible = possible_currents(table, kind, wanted, axes);
    if let Some(columns) = by_port(table, kind, case, axes).map_err(|error| error.about(Setting::Column))? {
        possible.retain(|unread| columns.iter().all(|column| column.index != unread.index));
        for unread in possible.iter().filter(|unread| unread.dimension == columns[0].dimension) {
            table
                .warnings
                .push(table.column_warning(unread.index, "names no driven conductor, and was not read"));
        }
        return Ok(columns);
    }
    let error = match &possible[..] {
        [] => return Ok(possible),
        [only] if phases::is_of_another_conductor(only, case) => table.column_error(
            only.index,
            "is the only current, and is not that of the first driven conductor",
            "give a column for each, or choose this one to stand for the first",
        ),
        [only] => match table.check_none_is_plainer(kind, only) {
            Ok(()) => return Ok(possible),
            Err(error) => error,
        },
        several => unclear(table, several),
    };
    Err(error.about(Setting::Column))
}

/// The error for a table in which several columns may be the current.
pub fn unclear(table: &InputTable, columns: &[Column]) -> Error {
    let fix = format!("choose from {}", table.listed(columns.iter().map(|column| column.index)));
    table.place.error_that("does not say which column is the current", fix).about(Setting::Column)
}

/// Every column that may be the current: those that are headed as one, and those that are named like them.
fn possible_currents(
    table: &InputTable,
    kind: &ColumnKind,
    wanted: Dimension,
    axes: &[usize],
) -> Vec<Column> {
    let mut columns = table.candidates(kind);
    columns.retain(|column| !axes.contains(&column.index) && !is_another_quantity(column));
    let mut headed: Vec<&Column> = columns.iter().filter(|column| kind.claims(column)).collect();
    keep_best(&mut headed, |column| (!column.is_labelled(DERIVED), column.dimension == wanted));
    // Beside `current_b` or `Channel B`, the last letter of `current_a` or `Channel A` may be no unit.
    let is_named_alike = |column: &Column, other: &Column| {
        let is_sibling = other.label != other.label_with_unit
            && column.label.rsplit_once(' ').is_some_and(|(stem, _)| stem == other.label);
        column.dimension == other.dimension
            && (column.name_score > 0 || is_sibling)
            && !column.is_labelled(DERIVED)
    };
    let is_possible = |column: &&Column| {
        headed.iter().any(|other| {
            other.index == column.index || (is_named_alike(column, other) && table.is_filled(column.index))
        })
    };
    let mut possible: Vec<Column> = columns.iter().filter(is_possible).cloned().collect();
    possible.dedup_by(|first, second| table.are_alike(first, second));
    possible
}

/// The columns that the settings name: one, or one for each port in their order. None may be one of the `axes`.
pub fn chosen(
    table: &mut InputTable,
    kind: &ColumnKind,
    settings: &CurrentSettings,
    axes: &[usize],
    case: &Case,
) -> Result<Vec<Column>> {
    let (names, ports) = (&settings.columns, case.ports().len());
    if names.len() != 1 && names.len() != ports {
        let cause = format!("{} columns were chosen for {ports} driven conductors", names.len());
        return Err(Error::input(cause, "choose one, or one for each").about(Setting::Column));
    }
    let column = |name: &String| {
        let index = table.index_of(name).map_err(|error| error.about(Setting::Column))?;
        if axes.contains(&index) {
            let cause = format!("column {} holds the time or the order, and no current", index + 1);
            let choices = table.listed((0..table.headings.len()).filter(|index| !axes.contains(index)));
            let error = table.place.error(cause, format!("choose from {choices}"));
            return Err(error.at(table.column_place(index)).about(Setting::Column));
        }
        // A scale stands for a unit that is not known, such as a converter's counts.
        match table.column_at(index, kind) {
            Err(error) if settings.scale.is_some() => {
                let message = format!("{}, so its bare numbers were scaled", error.cause());
                table.warnings.push(Warning::suspicious(message).at(table.column_place(index)));
                Ok(Column::bare(index, Dimension::Current))
            }
            column => column.map_err(|error| error.about(Setting::Scale)),
        }
    };
    names.iter().map(column).collect()
}

/// The factor that turns a column's values, in SI, into amperes. A column of volts needs one to be `given`.
pub fn scale(table: &InputTable, column: &Column, given: Option<f64>) -> Result<f64> {
    let error = match given {
        Some(scale) if scale != 0.0 && scale.is_finite() => return Ok(scale),
        None if column.dimension != Dimension::Voltage => match table.check_unit(column) {
            Ok(()) => return Ok(1.0),
            Err(error) => error,
        },
        Some(scale) => Error::input(format!("the scale is {scale}"), "give a factor that is not 0"),
        None => {
            let fix = "give the amperes for each volt of the probe or shunt";
            table.column_error(column.index, "is in volts", fix)
        }
    };
    Err(error.about(Setting::Scale))
}

/// The columns that were read, with their units and any factor, for reports.
pub fn described(table: &InputTable, columns: &[Column], scale: Option<f64>) -> String {
    let described = columns.iter().map(|column| match scale {
        Some(_) if !column.has_unit() => format!("column {}", table.listed([column.index])),
        _ => table.described(column),
    });
    let factor = scale.map(|scale| format!(", times {}", exact(scale)));
    described.collect::<Vec<_>>().join(", ") + &factor.unwrap_or_default()
}

/// A column for each port, if the headings name more than one port. The columns in `taken` do not count.
pub fn by_port(
    table: &InputTable,
    kind: &ColumnKind,
    case: &Case,
    taken: &[usize],
) -> Result<Option<Vec<Column>>> {
    let mut columns = table.candidates(kind);
    columns.retain(|column| !taken.contains(&column.index));
    let ports = phases::ports_of(&columns, case);
    let mut named: Vec<(usize, &Column)> =
        ports.into_iter().zip(&columns).filter_map(|(port, column)| Some((port?, column))).collect();
    keep_best(&mut named, |(_, column)| (column.name_score > 0, column.dimension == kind.dimensions[0]));
    if named.iter().all(|&(port, _)| port == named[0].0) {
        return Ok(None);
    }
    let of_port = |(port, conductor): (usize, usize)| {
        let matches: Vec<_> = named.iter().filter(|&&(named_port, _)| named_port == port).collect();
        if let [&(_, column)] = matches[..] {
            return Ok(column.clone());
        }
        let (name, quantity) = (&case.section.conductors()[conductor].name, kind.names[0]);
        let cause = format!("has {} columns for the {quantity} of {name:?}", matches.len());
        let fix = format!(
            "give each driven conductor one, headed as in \"{quantity} {name}\", or give one for all"
        );
        Err(table.place.error_that(cause, fix))
    };
    case.ports().into_iter().enumerate().map(of_port).collect::<Result<_>>().map(Some)
}
