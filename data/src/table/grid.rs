//! The rows of a file or sheet as text, and which of them is the header.

use super::heading::{Heading, IsKnown};
use super::numerals::{is_bare_number, starts_as_number};
use crate::{FilePlace, Result};

/// The most rows of a table. This limit and the next two are judgements, which bound the time and memory of reading.
const MAX_ROWS: usize = 2_000_000;
/// The most columns of a table, and the most channels of a record.
pub const MAX_COLUMNS: usize = 1_000;
/// The most cells of a table.
pub(super) const MAX_CELLS: usize = 10_000_000;
/// The bytes that a cell takes besides its text: a `String`, its smallest allocation, and the number read from it.
pub(super) const CELL_SIZE: usize = 64;
/// The bytes that a row takes besides its cells. A row is listed up to three times while the table is sorted out.
pub(super) const ROW_SIZE: usize = 128;
/// The header is looked for among this many rows from the top, not counting blank ones.
pub(super) const HEADER_SEARCH_ROWS: usize = 200;

/// One line of a file, or one row of a sheet.
pub struct Row {
    /// The row's number, from 1, as an editor or a spreadsheet shows it.
    pub number: usize,
    /// The cells, trimmed, and without the empty ones at the end.
    pub(super) cells: Vec<String>,
}

/// The rows of a file or sheet that are not blank.
pub(super) struct Grid {
    pub(super) place: FilePlace,
    /// The character between the cells. A workbook has none.
    pub(super) separator: Option<u8>,
    pub(super) rows: Vec<Row>,
    /// Whether the header was made up, since the file has none.
    pub(super) unheaded: bool,
    /// The number of cells in all rows, for the limits.
    cell_count: usize,
}

/// The row of a grid that heads its columns.
pub(super) struct Header {
    /// The row's index in [`Grid::rows`].
    pub(super) index: usize,
    /// How many of its headings the caller knows.
    pub(super) known_headings: usize,
}

impl Row {
    /// A cell's text as it stands in the file, but trimmed. It is empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// How many of the row's cells start with a number.
    pub fn count_numbers(&self) -> usize {
        self.cells.iter().filter(|cell| starts_as_number(cell)).count()
    }

    /// Whether the row starts with a number or is mostly numbers. A setting, which is a name and a number, is neither.
    pub(super) fn is_data(&self) -> bool {
        starts_as_number(self.cell(0))
            || 2 * self.count_numbers() > self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// Whether the row has several cells, and no name in front of its first number.
    fn is_numeric(&self) -> bool {
        self.cells.len() > 1
            && self.cells.iter().find(|cell| !cell.is_empty()).is_some_and(|cell| is_bare_number(cell))
    }

    /// Whether the row is a comment or a Markdown code fence. A spreadsheet's errors count as data: `#N/A`, or the
    /// `####` of a cell that is too narrow.
    pub(super) fn is_remark(&self) -> bool {
        let first = self.cell(0);
        let errors = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#Н/Д"];
        let is_too_narrow = first.len() > 1 && first.bytes().all(|byte| byte == b'#') && self.cells.len() > 1;
        first.starts_with("```")
            || (first.starts_with('#')
                && !is_too_narrow
                && !errors.iter().any(|error| first.starts_with(error)))
    }
}

impl Grid {
    pub(super) fn new(place: FilePlace, separator: Option<u8>) -> Self {
        Self { place, separator, rows: Vec::new(), unheaded: false, cell_count: 0 }
    }

    /// Adds a row unless it is blank, and refuses a table that passes a limit.
    pub(super) fn push<'a>(&mut self, number: usize, cells: impl Iterator<Item = &'a str>) -> Result<()> {
        let is_blank =
            |character: char| character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}');
        let mut trimmed = cells.map(|cell| cell.trim_matches(is_blank));
        let mut cells: Vec<&str> = trimmed.by_ref().take(MAX_COLUMNS).collect();
        // One filled cell beyond the limit is kept, so that the row is refused below.
        cells.extend(trimmed.find(|cell| !cell.is_empty()));
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        self.cell_count += cells.len();
        let sizes = [
            (cells.len(), MAX_COLUMNS, "columns"),
            (self.rows.len() + 1, MAX_ROWS, "rows"),
            (self.cell_count, MAX_CELLS, "cells"),
        ];
        if let Some((_, limit, noun)) = sizes.iter().find(|(size, limit, _)| size > limit) {
            let cause = format!("the table passes the limit of {limit} {noun}");
            return Err(self.place.at_row(number).error(cause, "keep only the data that are needed"));
        }
        if !cells.is_empty() {
            self.rows.push(Row { number, cells: cells.into_iter().map(str::to_owned).collect() });
        }
        Ok(())
    }

    /// The memory that the rows take besides their text, in bytes.
    pub(super) fn memory(&self) -> usize {
        CELL_SIZE * self.cell_count + ROW_SIZE * self.rows.len()
    }

    /// The index of the first row of values, if it is close enough to the top to follow a header.
    pub(super) fn first_numeric_row(&self) -> Option<usize> {
        self.rows.iter().take(HEADER_SEARCH_ROWS + 1).position(Row::is_numeric)
    }

    /// Finds the header. The best row has several known headings and data within two rows under it; then the most known
    /// headings; then no number, which a setting such as `Frequency, 50 Hz` has. Of equals the first is taken.
    pub(super) fn header(&self, is_known: IsKnown<'_>) -> Option<Header> {
        let is_heading = |cell: &&String| !is_bare_number(cell) && is_known(&Heading::new(cell));
        // Above a lone column, a setting such as `Sample Interval,2,ms` is one cell, which may end in a known unit.
        let is_setting = |row: &Row| matches!(&row.cells[..], [line] if line.split([',', ';']).skip(1).any(is_bare_number));
        let count = |row: &Row| if is_setting(row) { 0 } else { row.cells.iter().filter(is_heading).count() };
        let merit = |&(index, row): &(usize, &Row)| {
            let (count, mut under) = (count(row), self.rows[index + 1..].iter().take(2));
            (count > 1 && under.any(Row::is_data), count, row.count_numbers() == 0)
        };
        // Settings such as `X_Dimension, Time, Time` look like a header, but a later one follows them all.
        let above = &self.rows[..self.first_numeric_row().unwrap_or(0)];
        let is_header = |row: &Row| row.cells.len() > 1 && row.count_numbers() == 0 && count(row) > 0;
        let last_setting = above.iter().rposition(|row| row.count_numbers() > 0 && count(row) == 0);
        let start = last_setting.filter(|&last| above[last..].iter().any(is_header)).unwrap_or(0);
        let candidates = self.rows.iter().enumerate().take(HEADER_SEARCH_ROWS).skip(start);
        let (index, row) = candidates.rev().max_by_key(merit)?;
        Some(Header { index, known_headings: count(row) }).filter(|header| header.known_headings > 0)
    }
}
