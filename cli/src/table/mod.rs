//! Tables as people save them: the one reader for spectra, waveforms, measurements and variants.
//!
//! A file becomes rows of text (`delimited`, `workbook`), the header is found among them, and the table
//! as a whole settles what a comma means (`decimals`). `column` then reads quantities.

mod column;
mod decimals;
mod delimited;
mod heading;
mod workbook;

pub use column::{Column, FREQUENCY, Kind};
pub use heading::Heading;

use crate::failure::{Failure, Result};
use crate::input::{self, Source};
use decimals::Marks;
use std::path::Path;

/// The largest file, in MiB.
const MAX_SIZE: u64 = 64;
const MAX_ROWS: usize = 2_000_000;
const MAX_COLUMNS: usize = 1_000;
const MAX_CELLS: usize = 10_000_000;
/// The header is among this many rows that are not blank.
const HEADER_WITHIN: usize = 200;

/// A header and the rows under it.
pub struct InputTable {
    /// The file, and the sheet of a workbook, for messages.
    pub name: String,
    pub headings: Vec<Heading>,
    /// Never empty, and none is blank.
    pub rows: Vec<Row>,
    /// What was passed over, for the reader to be told.
    pub warnings: Vec<String>,
    marks: Marks,
}

/// One line of a file, or one row of a sheet.
pub struct Row {
    /// As an editor or a spreadsheet shows it.
    pub number: usize,
    /// Trimmed, and without the empty ones at the end.
    cells: Vec<String>,
}

/// Whether a heading is one that the command can use.
type Known<'a> = &'a dyn Fn(&Heading) -> bool;

/// The rows of a file or sheet that are not blank.
struct Grid {
    name: String,
    /// None in a workbook.
    separator: Option<u8>,
    rows: Vec<Row>,
    cells: usize,
}

impl InputTable {
    /// Reads a file, or standard input for `-`. The header is the row with the most `known` headings;
    /// `example` is a plain header, for the message if there is none.
    pub fn read(path: &Path, known: Known<'_>, example: &str) -> Result<Self> {
        Self::parse(input::name_of(path), &input::read_bytes(path, MAX_SIZE)?, known, example)
    }

    pub fn parse(name: String, bytes: &[u8], known: Known<'_>, example: &str) -> Result<Self> {
        let grids = match workbook::is_workbook(bytes) {
            true => workbook::sheets(&name, bytes)?,
            false => vec![delimited::grid(&Source::decode(name.clone(), bytes)?, known)?],
        };
        let first = grids.iter().find_map(|grid| grid.rows.first());
        let Some(first) = first.map(|row| format!("row {} reads {:?}", row.number, row.cells.join(" | ")))
        else {
            return Err(Failure::input(format!("{name} is empty"), format!("give a table headed {example}")));
        };
        let mut tables: Vec<_> =
            grids.into_iter().filter_map(|grid| Some((grid.header(known)?, grid))).collect();
        let most = tables.iter().map(|((_, count), _)| *count).max();
        tables.retain(|((_, count), _)| Some(*count) == most);
        if tables.is_empty() {
            let cause = format!("{name} has no header with a known column name ({first})");
            return Err(Failure::input(cause, format!("put a header such as {example} above the data")));
        }
        let ((header, _), grid) = tables.remove(0);
        let mut table = grid.into_table(header, known)?;
        let others =
            tables.iter().map(|(_, other)| format!("{} was read, and {} was not", table.name, other.name));
        table.warnings.extend(others.collect::<Vec<_>>());
        Ok(table)
    }

    /// A cell as it would be typed on the command line: a number has a decimal point, and its heading's
    /// unit unless it has its own. An empty cell gives an empty text.
    pub fn text(&self, row: &Row, column: usize) -> Result<String> {
        let plain = self.plain(row, column)?;
        Ok(match &self.headings[column].unit {
            Some(unit) if is_bare_number(&plain) => format!("{plain} {unit}"),
            _ => plain,
        })
    }

    /// The file and row, for a message.
    pub fn place(&self, row: &Row) -> String {
        format!("{}, row {}", self.name, row.number)
    }

    fn plain(&self, row: &Row, column: usize) -> Result<String> {
        self.marks.plain(row.cell(column), column).map_err(|failure| self.in_cell(failure, row, column))
    }

    /// Puts the file, row and column in front of a cause.
    pub fn in_cell(&self, failure: Failure, row: &Row, column: usize) -> Failure {
        failure.within(format_args!("{}, column {:?}", self.place(row), self.headings[column].text))
    }
}

impl Row {
    /// As it stands in the file.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| starts_as_number(cell)).count()
    }

    /// A comment or a code fence. `#N/A` and its kin are a spreadsheet's errors, which are data.
    fn is_remark(&self) -> bool {
        let first = self.cell(0);
        let error = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#Н/Д", "##"];
        first.starts_with("```")
            || (first.starts_with('#') && !error.iter().any(|error| first.starts_with(error)))
    }
}

impl Grid {
    fn new(name: String, separator: Option<u8>) -> Self {
        Self { name, separator, rows: Vec::new(), cells: 0 }
    }

    fn push<'a>(&mut self, number: usize, cells: impl Iterator<Item = &'a str>) -> Result<()> {
        let blank =
            |character: char| character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}');
        let mut cells: Vec<&str> = cells.map(|cell| cell.trim_matches(blank)).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        self.cells += cells.len();
        let sizes = [
            (cells.len(), MAX_COLUMNS, "columns"),
            (self.rows.len() + 1, MAX_ROWS, "rows"),
            (self.cells, MAX_CELLS, "cells"),
        ];
        if let Some((_, most, what)) = sizes.iter().find(|(size, most, _)| size > most) {
            let cause = format!("{}, row {number}: the table passes the limit of {most} {what}", self.name);
            return Err(Failure::input(cause, "keep only the data that are needed"));
        }
        if !cells.is_empty() {
            self.rows.push(Row { number, cells: cells.into_iter().map(str::to_owned).collect() });
        }
        Ok(())
    }

    /// The index of the header, and how many of its headings are known. Of equals it is the first that holds
    /// no number, as a setting such as `Frequency, 50 Hz` above the table does.
    fn header(&self, known: Known<'_>) -> Option<(usize, usize)> {
        let count = |row: &Row| {
            row.cells.iter().filter(|cell| !is_bare_number(cell) && known(&Heading::new(cell))).count()
        };
        let counted = self.rows.iter().take(HEADER_WITHIN).map(|row| (count(row), row.numbers() == 0));
        let (index, (count, _)) = counted.enumerate().rev().max_by_key(|&(_, merit)| merit)?;
        (count > 0).then_some((index, count))
    }

    fn into_table(mut self, header: usize, known: Known<'_>) -> Result<InputTable> {
        let name = self.name;
        let fault = |row: &Row, cause: &str, fix: &str| {
            Failure::input(format!("{name}, row {}: {cause}", row.number), fix)
        };
        let (remarks, mut rows): (Vec<_>, Vec<_>) =
            self.rows.split_off(header + 1).into_iter().partition(Row::is_remark);
        let (above, header) = (&self.rows[..header], &self.rows[header]);
        if let Some(row) =
            above.iter().find(|row| row.cells.len() > 1 && row.cells.iter().all(|cell| is_bare_number(cell)))
        {
            let cause = format!("there are data above the header in row {}", header.number);
            return Err(fault(row, &cause, "keep one table in the file, with its header on top"));
        }
        let mut headings: Vec<Heading> = header.cells.iter().map(|cell| Heading::new(cell)).collect();
        if self.separator == Some(b',') {
            let widest = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
            headings = heading::rejoined(headings, widest);
            let spills =
                |row: &&Row| row.cells.iter().skip(headings.len()).any(|cell| starts_as_number(cell));
            if let Some(row) = rows.iter().find(spills) {
                let cause = format!("it has {} values under {} headings", row.cells.len(), headings.len());
                return Err(fault(
                    row,
                    &cause,
                    "with decimal commas, separate the columns by semicolons; else name every column",
                ));
            }
        }
        if rows
            .first()
            .is_some_and(|row| row.numbers() == 0 && heading::are_units(&headings, &row.cells, known))
        {
            let units = rows.remove(0);
            headings.iter_mut().zip(&units.cells).for_each(|(heading, unit)| heading.set_unit(unit));
        }
        if rows.is_empty() {
            return Err(fault(header, "there are no rows under the header", "add the data"));
        }
        let remarks: Vec<&Row> = remarks.iter().filter(|row| !row.cell(0).starts_with("```")).collect();
        let warnings = remarks.first().map(|first| {
            format!(
                "{name}: {} row(s) that start with # were passed over, the first in row {}",
                remarks.len(),
                first.number
            )
        });
        let marks = Marks::of(&rows, headings.len(), self.separator);
        Ok(InputTable { name, headings, rows, warnings: warnings.into_iter().collect(), marks })
    }
}

fn starts_as_number(cell: &str) -> bool {
    cell.trim_start_matches(['+', '-', '−', '.', ',']).starts_with(|first: char| first.is_ascii_digit())
}

fn is_bare_number(cell: &str) -> bool {
    let belongs = |character: char| {
        character.is_ascii_digit() || character.is_whitespace() || "+-−.,eE".contains(character)
    };
    starts_as_number(cell) && cell.chars().all(belongs)
}
