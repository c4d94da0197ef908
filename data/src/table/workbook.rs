//! The sheets of an `.xlsx` workbook, as text.

use super::grid::{CELL_SIZE, Grid, MAX_CELLS, ROW_SIZE};
use super::number_format::NumberFormat;
use crate::input::DataFile;
use crate::{FilePlace, Result};
use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{Cursor, Read};

/// The most that a workbook may unpack to, in MiB.
const MAX_UNPACKED: u64 = 256;
/// The most columns that the `.xlsx` format allows a sheet.
const SHEET_COLUMNS: u32 = 16_384;
/// The first bytes of a zip archive, which an `.xlsx` file is, and of the binary `.xls`, which is then refused.
const SIGNATURES: [&[u8]; 2] = [b"PK\x03\x04", b"\xD0\xCF\x11\xE0"];

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    SIGNATURES.iter().any(|signature| bytes.starts_with(signature))
}

/// Reads each visible worksheet as a grid.
pub(super) fn sheets(file: &DataFile) -> Result<Vec<Grid>> {
    let DataFile { place, bytes, .. } = file;
    let unreadable = |error: &dyn Display| {
        let cause = format!("cannot be read as an .xlsx workbook: {error}");
        place.error_that(cause, "save it as .xlsx or CSV, with no password")
    };
    let too_large =
        |limit| place.error_that(format!("passes the limit of {limit}"), "save the table alone, as CSV");
    let malformed = |error: XlsxError| unreadable(&error);
    let unpacked = unpacked_size(bytes).map_err(|error| unreadable(&error))?;
    if unpacked > MAX_UNPACKED << 20 {
        return Err(too_large(format!("{MAX_UNPACKED} MiB, unpacked")));
    }
    // The workbook's shared texts and styles are held whole, in up to three times the bytes of their XML.
    let shared = 3 * unpacked as usize;
    file.check_memory(shared)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(malformed)?;
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
    let (mut grids, mut cell_count, mut row_count) = (Vec::new(), 0, 0);
    for sheet in sheets {
        // The sheet is read cell by cell, since one stray cell far away would make a dense range enormous.
        let mut rows: BTreeMap<u32, Vec<String>> = BTreeMap::new();
        let mut fill = |(row, column): (u32, u32), text: String| {
            if !text.is_empty() {
                let (cells, column) = (rows.entry(row).or_default(), column.min(SHEET_COLUMNS) as usize);
                cell_count += (column + 1).saturating_sub(cells.len()) + text.len() / CELL_SIZE;
                row_count += usize::from(cells.is_empty());
                cells.resize(cells.len().max(column + 1), String::new());
                if cells[column].is_empty() {
                    cells[column] = text;
                }
            }
            if cell_count > MAX_CELLS {
                return Err(too_large(format!("{MAX_CELLS} cells")));
            }
            // Each row is freed as it goes into the sheet's grid, so a cell is held once.
            file.check_memory(shared + CELL_SIZE * cell_count + ROW_SIZE * row_count)
        };
        let mut values = workbook.worksheet_cells_reader(&sheet.name).map_err(malformed)?;
        let codes = values.styles().iter().map(|style| style.number_format.as_ref());
        let formats: Vec<_> = codes
            .map(|code| code.map(|code| NumberFormat::parse(&code.format_code)).unwrap_or_default())
            .collect();
        while let Some((cell, style)) = values.next_cell_with_style_id().map_err(malformed)? {
            fill(
                cell.get_position(),
                text(cell.get_value(), formats.get(style).unwrap_or(&NumberFormat::default())),
            )?;
        }
        drop(values);
        // A formula that was never calculated has no value, and must not pass for an empty cell.
        let mut formulas = workbook.worksheet_cells_reader(&sheet.name).map_err(malformed)?;
        while let Some(cell) = formulas.next_formula().map_err(malformed)? {
            if !cell.get_value().is_empty() {
                fill(cell.get_position(), format!("={} (a formula with no saved value)", cell.get_value()))?;
            }
        }
        let mut grid = Grid::new(FilePlace { sheet: Some(sheet.name.clone()), ..place.clone() }, None);
        for (row, cells) in rows {
            grid.push(row as usize + 1, cells.iter().map(String::as_str))?;
        }
        grids.push(grid);
    }
    Ok(grids)
}

/// Counts the bytes that an archive unpacks to, up to just past the limit. The sizes that it declares need not be true.
fn unpacked_size(bytes: &[u8]) -> std::io::Result<u64> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    (0..archive.len()).try_fold(0, |size, index| {
        let room = ((MAX_UNPACKED << 20) + 1).saturating_sub(size);
        Ok(size + std::io::copy(&mut archive.by_index(index)?.take(room), &mut std::io::sink())?)
    })
}

/// A cell's value as text. A number has the unit that its format shows.
fn text(value: &DataRef<'_>, format: &NumberFormat) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(whole) => format.text(*whole as f64),
        DataRef::Float(real) => format.text(*real),
        // A formula may give an empty text. The added space, trimmed later, marks that as a saved value.
        DataRef::String(text) => format!("{text} "),
        DataRef::SharedString(text) => format!("{text} "),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(moment) => clock_text(moment),
        DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
    }
}

/// A time as `10:15:07.125000`, after its date if it has one. The cell counts days, which resolves about a microsecond.
fn clock_text(moment: &ExcelDateTime) -> String {
    const MICROSECONDS_A_DAY: u64 = 86_400_000_000;
    let elapsed = (moment.as_f64() * MICROSECONDS_A_DAY as f64).round() as u64;
    let (days, microseconds) = (elapsed / MICROSECONDS_A_DAY, elapsed % MICROSECONDS_A_DAY);
    let seconds = microseconds / 1_000_000;
    let (hours, minutes, fraction) = (seconds / 3600, seconds / 60 % 60, microseconds % 1_000_000);
    let clock = format!("{hours:02}:{minutes:02}:{:02}.{fraction:06}", seconds % 60);
    if days == 0 {
        return clock;
    }
    let (year, month, day, ..) = moment.to_ymd_hms_milli();
    format!("{year}-{month:02}-{day:02} {clock}")
}
