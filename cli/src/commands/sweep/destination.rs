//! Where the records of a sweep go.
//!
//! A new file grows in place, a variant at a time. If it would replace an earlier result, it grows
//! beside it as `FILE.partial` until it is complete.

use crate::output::{self, write_failure};
use std::fs::{File, TryLockError};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use strandline_data::{Error, Result};
use strandline_report::sweep::{Header, Records, Tally, Writer};

/// The place to which each variant's record is written as soon as it is ready.
pub enum Destination {
    /// The records are dropped, as when only a table is printed at the end.
    Nowhere,
    StandardOutput,
    File(GrowingFile),
}

/// A file that grows by one record at a time. It is locked against other sweeps.
pub struct GrowingFile {
    file: File,
    /// The path of the file while it grows: either `target`, or `target` with `.partial` added.
    path: PathBuf,
    /// The path that the file takes when it is complete.
    target: PathBuf,
    /// The length of the file up to the end of its last whole record, in bytes.
    length: u64,
}

/// The file that a path leads to through any links, and the `FILE.partial` beside it.
fn target_and_partial(path: &Path) -> (PathBuf, PathBuf) {
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let partial = target.with_added_extension("partial");
    (target, partial)
}

/// The number of variants that an interrupted run of the same sweep has written, if there was such a run. `numbers` are
/// the variants of this run, in order.
pub fn unfinished(path: &Path, writer: &Writer<'_>, numbers: impl Iterator<Item = usize>) -> Option<usize> {
    let (target, partial) = target_and_partial(path);
    let mut records = Records::open(&[partial, target].into_iter().find(|path| path.is_file())?).ok()?;
    for (done, number) in numbers.enumerate() {
        match records.read().ok()? {
            Some(record) if record.stamp.sweep == writer.id && record.stamp.variant == number => {}
            Some(_) => return None,
            None => return (done > 0).then_some(done),
        }
    }
    None
}

impl Destination {
    pub fn standard_output(writer: &Writer<'_>) -> Result<Self> {
        output::print(writer.header())?;
        Ok(Self::StandardOutput)
    }

    /// Starts a file with only the header. An earlier result at that path stays until the sweep is complete.
    pub fn create(path: &Path, writer: &Writer<'_>) -> Result<Self> {
        let (target, partial) = target_and_partial(path);
        let has_result = target.metadata().is_ok_and(|earlier| earlier.is_file() && earlier.len() > 0);
        if has_result {
            // Opening the earlier result fails if another sweep is still writing it.
            GrowingFile::open(target.clone(), target.clone())?;
        }
        let path = if has_result || partial.exists() { partial } else { target.clone() };
        GrowingFile::open(path, target)?.continue_at(0, writer)
    }

    /// Continues the file of an interrupted run, or starts one if there is none. The variants that the file already
    /// holds are taken off `numbers`, and counted in `tally`.
    pub fn resume(
        path: &Path,
        writer: &mut Writer<'_>,
        numbers: &mut impl Iterator<Item = usize>,
        tally: &mut Tally,
    ) -> Result<Self> {
        let (target, partial) = target_and_partial(path);
        let Some(path) = [partial, target.clone()].into_iter().find(|path| path.is_file()) else {
            return Self::create(path, writer);
        };
        let growing = GrowingFile::open(path.clone(), target)?;
        let mismatch = |what: &str| {
            let fix = "repeat the command that wrote it, or leave out --resume to start again";
            Error::input(format!("{} is from a different {what}", path.display()), fix)
        };
        // Windows lets only the handle that holds a lock read the file.
        let mut records = Records::of_file(&path, growing.file.try_clone())?;
        let is_empty = path.metadata().is_ok_and(|metadata| metadata.len() == 0);
        // Any whole header is accepted, since another release may have other columns; the records' fingerprints
        // tell whether the sweep is the same. A header that was cut short must be the start of this sweep's.
        let header = Header::parse(&records.header);
        let is_plausible_header = header.is_some() || writer.header().as_bytes().starts_with(&records.header);
        if !is_empty && (records.form != writer.form || !is_plausible_header) {
            return Err(mismatch("sweep: its columns differ"));
        }
        let mut length = 0;
        while let Some(record) = records.read()? {
            if record.stamp.sweep != writer.id {
                return Err(mismatch(
                    "sweep: the case, variants, draws, seed, frequencies or options differ",
                ));
            }
            if numbers.next() != Some(record.stamp.variant) {
                return Err(mismatch("shard of this sweep"));
            }
            tally.add(record.stamp.status);
            length = record.bytes.end;
        }
        if header.is_some_and(|header| length > 0 && writer.keep_columns(header)) {
            output::warn(&format!(
                "{} was begun by another release, and keeps the columns that it has; start again to have today's",
                path.display()
            ));
        }
        growing.continue_at(length, writer)
    }

    /// Writes one variant's record. Returns false if the reader of a pipe has gone.
    pub fn write(&mut self, record: &[u8]) -> Result<bool> {
        match self {
            Self::Nowhere => Ok(true),
            Self::StandardOutput => output::print(record),
            Self::File(growing) => growing.append(record),
        }
    }

    /// Flushes a complete file to the disk, and moves it to its target. A device or a pipe needs neither.
    pub fn finish(self) -> Result<()> {
        let Self::File(GrowingFile { file, path, target, .. }) = self else { return Ok(()) };
        if path.is_file() {
            let moved = file.sync_all().and_then(|()| std::fs::rename(&path, &target));
            moved.map_err(|error| write_failure(target.display(), &error))?;
        }
        Ok(())
    }
}

impl GrowingFile {
    /// Opens or creates the file and locks it, but leaves its contents as they are. On a file system that has no locks,
    /// the file is used unlocked.
    fn open(path: PathBuf, target: PathBuf) -> Result<Self> {
        // Windows can neither lock nor truncate a file that is opened for appending. A pipe is not opened for reading,
        // since it would then never tell that its reader has gone.
        let file = File::options().read(path.is_file()).write(true).create(true).truncate(false).open(&path);
        let file = file.map_err(|error| write_failure(path.display(), &error))?;
        if path.is_file() && matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            let cause = format!("another sweep is writing {}", path.display());
            return Err(Error::input(cause, "wait for it, or give each shard a file of its own"));
        }
        Ok(Self { file, path, target, length: 0 })
    }

    /// Keeps the first `length` bytes of the file, and writes the header if that leaves it empty.
    fn continue_at(mut self, length: u64, writer: &Writer<'_>) -> Result<Destination> {
        self.length = length;
        self.truncate().map_err(|error| write_failure(self.path.display(), &error))?;
        if length == 0 {
            self.append(writer.header().as_bytes())?;
        }
        Ok(Destination::File(self))
    }

    /// Cuts the file back to its last whole record, which drops a record that was only partly written, and goes on
    /// from there.
    fn truncate(&mut self) -> io::Result<()> {
        if self.path.is_file() {
            self.file.set_len(self.length)?;
            self.file.seek(SeekFrom::Start(self.length))?;
        }
        Ok(())
    }

    /// Adds a record, or returns false if the reader of a pipe has gone.
    fn append(&mut self, record: &[u8]) -> Result<bool> {
        match self.file.write_all(record) {
            Ok(()) => self.length += record.len() as u64,
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(false),
            Err(error) => {
                // If even this fails, --resume will drop the partly written record.
                let _ = self.truncate();
                let cause = format!("cannot write {}: {error}", self.path.display());
                return Err(Error::failure(cause, "make room, then repeat the command with --resume"));
            }
        }
        Ok(true)
    }
}
