//! The records of a sweep's file. Each says which variant of which sweep it is and where it ends, so
//! that the file alone is enough to resume or merge.

use crate::table::Cell;
use serde::de::IntoDeserializer;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::ops::Range;
use std::path::Path;
use strandline_data::{Error, Result};

/// No line is longer, in bytes.
const LONGEST_LINE: u64 = 1 << 30;
/// How every record of JSON Lines starts.
const JSON_START: &[u8] = b"{\"parameters\":";

/// The form of a sweep's records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A row for each variant and frequency.
    Csv,
    /// JSON Lines: a line for each variant.
    Json,
}

/// How a variant ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// It has results within the tolerance.
    Ok,
    /// It has results, but they are not within the tolerance.
    NotConverged,
    /// It has no results.
    Failed,
}

/// What ends each record: how its variant ended, which of how many it is, and the fingerprint of its sweep.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Stamp {
    pub status: Verdict,
    pub variant: usize,
    pub variants: usize,
    pub sweep: String,
}

/// One whole variant in a file.
#[doc(hidden)]
pub struct Record {
    pub stamp: Stamp,
    /// Where the record lies in its file.
    pub bytes: Range<u64>,
}

/// Reads the records of a file in order. They end before one that is torn.
#[doc(hidden)]
pub struct Records {
    name: String,
    reader: BufReader<File>,
    pub form: Form,
    /// The header, as far as the file has it; empty for JSON Lines.
    pub header: Vec<u8>,
    line: Vec<u8>,
    lines_read: usize,
    position: u64,
}

impl Stamp {
    /// The last columns of CSV. All but the first are free of commas and quotes.
    pub const HEADINGS: [&str; 7] = ["message", "status", "variant", "variants", "point", "points", "sweep"];

    /// The fingerprint of a sweep that draws values at random starts with this.
    pub const DRAWN: char = 'r';

    pub fn is_drawn(&self) -> bool {
        self.sweep.starts_with(Self::DRAWN)
    }

    /// The cells under [`Self::HEADINGS`], for one of a record's so many rows.
    pub fn cells(&self, message: &str, point: usize, points: usize) -> [Cell; 7] {
        let status = serde_json::json!(self.status).as_str().into();
        [
            message.into(),
            status,
            self.variant.into(),
            self.variants.into(),
            point.into(),
            points.into(),
            self.sweep.as_str().into(),
        ]
    }

    /// The stamp of a line, which of its record's lines it is, and of how many.
    fn of_line(line: &[u8], form: Form) -> Option<(Self, usize, usize)> {
        if form == Form::Json {
            return Some((serde_json::from_slice(line).ok()?, 1, 1));
        }
        let line = std::str::from_utf8(line).ok().filter(|line| !line.contains('\0'))?;
        let fields: Vec<_> = line.trim_end().rsplitn(7, ',').collect();
        let [sweep, points, point, variants, variant, status, _] = fields[..] else { return None };
        let status: std::result::Result<_, serde::de::value::Error> =
            Verdict::deserialize(status.into_deserializer());
        let stamp = Self {
            status: status.ok()?,
            variant: variant.parse().ok()?,
            variants: variants.parse().ok()?,
            sweep: sweep.into(),
        };
        Some((stamp, point.parse().ok()?, points.parse().ok()?))
    }
}

#[doc(hidden)]
impl Records {
    pub fn open(path: &Path) -> Result<Self> {
        Self::of_file(path, File::open(path))
    }

    /// Reads from a file that the caller has opened, as it must where it holds the file's lock.
    pub fn of_file(path: &Path, file: std::io::Result<File>) -> Result<Self> {
        let name = path.display().to_string();
        let unreadable = |error| Error::input(format!("cannot read {name}: {error}"), "check the path");
        let mut reader = BufReader::new(file.map_err(unreadable)?);
        let start = reader.fill_buf().map_err(unreadable)?;
        let is_json = start.iter().zip(JSON_START).all(|(byte, expected)| byte == expected);
        let form = if is_json { Form::Json } else { Form::Csv };
        let mut records =
            Self { name, reader, form, header: Vec::new(), line: Vec::new(), lines_read: 0, position: 0 };
        if form == Form::Csv {
            records.read_line()?;
            records.header = records.line.clone();
        }
        Ok(records)
    }

    /// Reads the next line, and says whether it is whole.
    fn read_line(&mut self) -> Result<bool> {
        self.line.clear();
        let read = self.reader.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut self.line);
        self.position +=
            read.map_err(|error| Error::failure(format!("cannot read {}: {error}", self.name), ""))? as u64;
        self.lines_read += 1;
        Ok(self.line.ends_with(b"\n"))
    }

    pub fn read(&mut self) -> Result<Option<Record>> {
        let start = self.position;
        let mut first = None;
        for expected in 1.. {
            if !self.read_line()? {
                break;
            }
            let line = Stamp::of_line(&self.line, self.form);
            let follows = |(stamp, point, _): &(Stamp, usize, usize)| {
                *point == expected && stamp == first.get_or_insert_with(|| stamp.clone())
            };
            let Some((stamp, point, points)) = line.filter(follows) else {
                let cause =
                    format!("{}, line {}: this is not as a sweep wrote it", self.name, self.lines_read);
                return Err(Error::input(
                    cause,
                    "use the untouched file of a sweep, or delete it from that line on",
                ));
            };
            if point == points {
                return Ok(Some(Record { stamp, bytes: start..self.position }));
            }
        }
        Ok(None)
    }
}
