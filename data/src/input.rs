//! Reads files as people save them, in any common encoding, within limits of size and memory.

use crate::table::TableSource;
use crate::{Error, FilePlace, Result, Source};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};
use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

/// The largest file of measured data or variants, in MiB.
const MAX_DATA_SIZE: u64 = 64;
/// A file is held this many times while it is decoded: as bytes, as text, and in three passes over its line ends.
const COPIES: u64 = 5;

/// A table as it was handed in, and the memory that reading it may take.
pub struct DataFile<'a> {
    /// The file as a whole, for messages.
    pub place: FilePlace,
    /// The bytes as they were saved; none if the table is given as columns.
    pub bytes: Cow<'a, [u8]>,
    /// Each column's heading and cells, if the table is given as columns.
    pub columns: Option<&'a [(String, Vec<String>)]>,
    /// The size of the file, in bytes. For columns it is the size of a comma-separated file of them.
    size: u64,
    /// The memory that reading may take, in bytes.
    max_memory: u64,
}

impl<'a> DataFile<'a> {
    /// Reads a path, or borrows what is in memory, and checks its size.
    pub fn read(source: &'a TableSource, max_memory: u64) -> Result<Self> {
        let place = FilePlace::file(&source.name());
        let (bytes, columns) = match source {
            TableSource::Path(path) => (read_bytes(path, MAX_DATA_SIZE, max_memory / COPIES)?.into(), None),
            TableSource::Bytes { bytes, .. } => (Cow::from(&bytes[..]), None),
            TableSource::Columns { name, columns } => {
                check_lengths(name, columns)?;
                (Cow::default(), Some(&columns[..]))
            }
        };
        let cells = columns.into_iter().flatten().flat_map(|(heading, cells)| cells.iter().chain([heading]));
        let size = (bytes.len() + cells.map(|cell| cell.len() + 1).sum::<usize>()) as u64;
        check_size(&place, size, MAX_DATA_SIZE)?;
        let file = Self { place, bytes, columns, size, max_memory };
        file.check_memory(0).map(|()| file)
    }

    /// Decodes the bytes as text, whatever their encoding.
    pub fn text(&self) -> Result<Source> {
        decode(&self.place, &self.bytes)
    }

    /// The memory that is left for a second file, in bytes.
    pub fn spare_memory(&self) -> u64 {
        self.max_memory - COPIES * self.size
    }

    /// Refuses the file if its copies, with `derived` bytes that are made from it, pass the limit of memory.
    pub fn check_memory(&self, derived: usize) -> Result<()> {
        if COPIES * self.size + derived as u64 <= self.max_memory {
            return Ok(());
        }
        let cause = format!("reading {} takes more than the memory limit", self.place);
        Err(Error::memory(cause, "keep only the data that are needed, or raise the limit")
            .at(self.place.clone()))
    }
}

/// Refuses columns of unequal length.
pub fn check_lengths(name: &str, columns: &[(String, Vec<String>)]) -> Result<()> {
    let uneven = columns.array_windows().find(|[(_, left), (_, right)]| left.len() != right.len());
    let Some([(left_heading, left), (heading, cells)]) = uneven else { return Ok(()) };
    let cause = format!("it has {} cell(s), and {left_heading:?} has {}", cells.len(), left.len());
    let place = FilePlace { heading: Some(heading.clone()), ..FilePlace::file(name) };
    Err(place.error(cause, "give every column the same number of cells"))
}

/// What a path is called in messages.
pub fn name_of(path: &Path) -> String {
    if path == "-" { "standard input".into() } else { path.display().to_string() }
}

/// Reads a file, or standard input for `-`, and refuses one over `max_mebibytes`. Reading stops early once there
/// are more than `enough` bytes, for a caller that would refuse so many.
pub fn read_bytes(path: &Path, max_mebibytes: u64, enough: u64) -> Result<Vec<u8>> {
    let (mut bytes, wanted) = (Vec::new(), enough.min(max_mebibytes << 20) + 1);
    let outcome = match path == "-" {
        true => std::io::stdin().take(wanted).read_to_end(&mut bytes),
        false => std::fs::File::open(path).and_then(|file| file.take(wanted).read_to_end(&mut bytes)),
    };
    let place = FilePlace::file(&name_of(path));
    let unreadable =
        |error| Error::input(format!("cannot read {place}: {error}"), "check the path").at(place.clone());
    check_size(&place, outcome.map_err(unreadable)? as u64, max_mebibytes).map(|()| bytes)
}

fn check_size(file: &FilePlace, size: u64, max_mebibytes: u64) -> Result<()> {
    if size > max_mebibytes << 20 {
        let cause = format!("is over the file size limit of {max_mebibytes} MiB");
        return Err(file.error_that(cause, "check that it is the right file"));
    }
    Ok(())
}

/// Decodes UTF-8 and UTF-16, with or without a byte-order mark, Windows-1251 and Windows-1252.
/// Every line then ends in a line feed alone.
pub fn decode(file: &FilePlace, bytes: &[u8]) -> Result<Source> {
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let decoded = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark_length..]);
    let decoded = decoded.or_else(|| (encoding == UTF_8).then(|| mended(&bytes[mark_length..]).into()));
    let Some(text) = decoded.filter(|text| !text.contains('\0')) else {
        let cause = "is not text in UTF-8, UTF-16, Windows-1251 or Windows-1252";
        return Err(file.error_that(cause, "save it as UTF-8 text"));
    };
    // Old Windows tools end a file with Ctrl-Z, and some write the byte-order mark twice.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    Ok(Source { name: file.to_string(), text })
}

/// Guesses the encoding of text that has no byte-order mark.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16, one byte of every digit, sign and Latin letter is zero.
    let zeros_from = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros_from(0), zeros_from(1)) {
        (even, odd) if even.max(odd) > bytes.len() / 8 => [UTF_16BE, UTF_16LE][usize::from(odd > even)],
        _ if is_mostly_utf_8(bytes) => UTF_8,
        _ => code_page(bytes),
    }
}

/// Whether over half of the bytes outside ASCII are valid UTF-8. Text in a code page is so only here and there, by
/// chance.
fn is_mostly_utf_8(bytes: &[u8]) -> bool {
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    2 * stray < bytes.iter().filter(|byte| !byte.is_ascii()).count()
}

/// Decodes UTF-8 into which some bytes of a code page were pasted.
fn mended(bytes: &[u8]) -> String {
    let page = code_page(bytes);
    let decode = |stray| page.decode_without_bom_handling(stray).0;
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), decode(chunk.invalid())]).collect()
}

/// Tells Windows-1251 from Windows-1252: Cyrillic letters come in whole words, and Western accented letters stand among
/// plain ones.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let is_letter = |byte: &u8| *byte >= 0xC0;
    let with_letter = || bytes.windows(2).filter(|pair| pair.iter().any(is_letter));
    let together = with_letter().filter(|pair| pair.iter().all(is_letter)).count();
    let mixed = with_letter().filter(|pair| pair.iter().any(u8::is_ascii_alphabetic)).count();
    if together > mixed || mixed == 0 { WINDOWS_1251 } else { WINDOWS_1252 }
}
