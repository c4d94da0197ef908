//! Text whose columns are set apart by tabs, semicolons, commas or spaces.

use super::arrange::Arrange;
use super::grid::{Grid, HEADER_SEARCH_ROWS, Header, MAX_COLUMNS, Row};
use super::heading::IsKnown;
use super::numerals::starts_as_number;
use crate::input::DataFile;
use crate::{Result, Source};
use strandline_solver::ErrorKind;

/// The separators, in the order in which they are tried. A comma may also be a decimal mark or set off a unit, so it
/// comes after the tab and the semicolon.
const SEPARATORS: [u8; 4] = *b"\t;, ";
/// The longest line, in bytes.
const LONGEST_LINE: usize = 1 << 20;

/// Splits the text at the first separator that gives several columns to a header and to a row under it.
pub(super) fn grid(file: &DataFile, is_known: IsKnown<'_>, arrange: Arrange) -> Result<Grid> {
    let source = &file.text()?;
    if let Some(index) = source.text.lines().position(|line| line.len() > LONGEST_LINE) {
        let cause = format!("the line passes the limit of {LONGEST_LINE} bytes");
        return Err(file.place.at_row(index + 1).error(cause, "give each sample or value a row of its own"));
    }
    let is_table = |&separator: &u8| {
        // Only a limit can fail here. Taking this separator gets it reported, but many spaces are just a long title.
        let mut top = match split(file, source, separator, HEADER_SEARCH_ROWS + 1) {
            Ok(top) => top,
            Err(error) => return separator != b' ' || error.kind() == ErrorKind::MemoryLimit,
        };
        arrange(&mut top, is_known);
        top.header(is_known).is_some_and(|Header { index, .. }| {
            let mut below = top.rows[index + 1..].iter().filter(|row| !row.is_remark()).peekable();
            let width = top.rows[index].cells.len();
            // A row whose later cells are empty has one cell, so its line tells whether it has the separator.
            let is_separated = |row: &Row| {
                let line = source.text.lines().nth(row.number - 1).unwrap_or_default();
                row.cells.len() > 1 || line.contains(char::from(separator))
            };
            let fits =
                |row: &Row| if separator == b' ' { row.cells.len() == width } else { is_separated(row) };
            width > 1 && (below.peek().is_none() || below.take(3).any(fits))
        })
    };
    // A lone column has no separator, and its commas are decimal.
    split(file, source, SEPARATORS.into_iter().find(is_table).unwrap_or(b'\t'), usize::MAX)
}

/// The rows of a table that is given as columns, as if it were a comma-separated file.
pub(super) fn of_columns(file: &DataFile, columns: &[(String, Vec<String>)]) -> Result<Grid> {
    let mut grid = Grid::new(file.place.clone(), Some(if columns.len() > 1 { b',' } else { b'\t' }));
    for index in 0..=columns.first().map_or(0, |(_, cells)| cells.len()) {
        let row = columns.iter().map(|(heading, cells)| if index == 0 { heading } else { &cells[index - 1] });
        grid.push(index + 1, row.map(|cell| unquoted(cell)))?;
        file.check_memory(grid.memory())?;
    }
    Ok(grid)
}

/// Splits text into at most `max_rows` rows. With `usize::MAX` it is the final reading, which also checks the quotes.
fn split(file: &DataFile, source: &Source, separator: u8, max_rows: usize) -> Result<Grid> {
    let mut grid = Grid::new(file.place.clone(), Some(separator));
    let text = source.text.as_bytes();
    let mut reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text);
    let (mut record, mut phrased_rows) = (csv::StringRecord::new(), Vec::new());
    while grid.rows.len() < max_rows {
        let start = reader.position().clone();
        let blank_lines = text[start.byte() as usize..].iter().take_while(|&&byte| byte == b'\n').count();
        let number = start.line() as usize + blank_lines;
        let fault = |cause: String| file.place.at_row(number).error(cause, "close or remove its quotes");
        if !reader.read_record(&mut record).map_err(|error| fault(error.to_string()))? {
            break;
        }
        let is_row = |line: &str| starts_as_number(line) && line.contains(char::from(separator));
        if max_rows == usize::MAX && record.iter().any(|cell| cell.lines().skip(1).any(is_row)) {
            return Err(fault("a quote opens here and takes in the rows below".into()));
        }
        match separator {
            b' ' => grid.push(number, words(&record).iter().map(String::as_str))?,
            _ => grid.push(number, record.iter().map(unquoted))?,
        }
        file.check_memory(grid.memory())?;
        if separator == b' ' && grid.rows.len() <= HEADER_SEARCH_ROWS && phrased_rows.len() < grid.rows.len()
        {
            phrased_rows.push(phrases(&record));
        }
    }
    // Where spaces separate the columns, headings of several words are told apart by the wider gaps between them.
    if let Some(first) = grid.first_numeric_row() {
        let width = grid.rows[first].cells.len();
        for (row, phrases) in grid.rows[..first].iter_mut().zip(phrased_rows) {
            if row.count_numbers() == 0 && row.cells.len() != width && phrases.len() == width {
                row.cells = phrases;
            }
        }
    }
    Ok(grid)
}

/// Removes quotes that follow a space, as in `a, "b"`. The CSV reader leaves those in the cell.
fn unquoted(cell: &str) -> &str {
    cell.trim().strip_prefix('"').and_then(|inside| inside.strip_suffix('"')).unwrap_or(cell)
}

/// The cells of a row that spaces align. A unit in brackets stays with its name, and so do a leading `#`
/// and the `Norm.` of SPICE's normalised columns.
fn words(record: &csv::StringRecord) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let pieces = record.iter().flat_map(|cell| cell.split('\t')).filter(|word| !word.is_empty());
    for word in pieces.take(2 * MAX_COLUMNS + 2) {
        match words.last_mut() {
            Some(last) if ["#", "Norm."].contains(&last.as_str()) || word.starts_with(['(', '[']) => {
                last.extend([" ", word])
            }
            _ => words.push(word.to_owned()),
        }
    }
    words
}

/// The parts of a row between gaps of two spaces or more.
fn phrases(record: &csv::StringRecord) -> Vec<String> {
    let cells: Vec<&str> = record.iter().collect();
    let phrases = cells.split(|cell| cell.is_empty()).filter(|words| !words.is_empty());
    phrases.take(MAX_COLUMNS).map(|words| words.join(" ")).collect()
}
