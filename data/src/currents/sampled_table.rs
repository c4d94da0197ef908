//! Samples in a table: a spreadsheet's, an oscilloscope's or a simulator's.

use super::columns;
use super::samples::{Channels, Samples, is_channel};
use super::settings::CurrentSettings;
use super::times::{self, is_axis};
use crate::Result;
use crate::table::{DataFile, Heading, InputTable, Row};
use strandline_solver::Case;

/// Reads the times and the currents of a table.
pub fn read(file: &DataFile, settings: &CurrentSettings, case: &Case) -> Result<Samples> {
    let is_known = |heading: &Heading| {
        is_axis(heading)
            || is_channel(heading)
            || columns::is_current(heading, case)
            || settings.chooses(heading)
    };
    let mut table = InputTable::parse_samples(file, &is_known, "time_s,current_a")?;
    let axes = times::axes(&table);
    let channels = Channels::choose(&mut table, &axes, settings, case)?;
    drop_empty_ends(&mut table, &channels);
    let (times, time_base) = times::of_channels(&table, &channels.columns, settings.sample_rate)?;
    channels.read(&table, times, &time_base, |column| table.values(column, "a current", f64::is_finite))
}

/// Takes out the first and last rows if they have no current, as an oscilloscope may leave them.
fn drop_empty_ends(table: &mut InputTable, channels: &Channels) {
    let is_filled = |row: &Row| channels.columns.iter().any(|column| !row.cell(column.index).is_empty());
    let is_kept = |row: &Row| is_filled(row) || row.count_numbers() == 0;
    let (count, rows) = (table.rows.len(), &mut table.rows);
    if let Some((first, last)) = rows.iter().position(is_kept).zip(rows.iter().rposition(is_kept)) {
        rows.truncate(last + 1);
        rows.drain(..first);
    }
    let dropped = count - rows.len();
    if dropped > 0 {
        let message = format!("{dropped} row(s) at the ends have no current, and were passed over");
        table.warnings.push(table.place.warning(message));
    }
}
