//! COMTRADE records (IEEE C37.111, IEC 60255-24) of 1991, 1999 and 2013: a `.cfg` with its `.dat`, or one `.cff`.

mod configuration;

use super::samples::{Channels, Samples};
use super::settings::CurrentSettings;
use crate::input::{self, DataFile};
use crate::table::{InputTable, TableSource};
use crate::{Error, FilePlace, Result};
use configuration::{Configuration, DataFormat};
use std::path::Path;
use strandline_mesh::number::exact;
use strandline_solver::Case;

/// The numbers that stand for a missing value in an ASCII file, unless they are below the channel's largest value.
const MISSING: [f64; 2] = [99_999.0, 999_999.0];

/// The file that holds the configuration, if the source is one of a record's files.
pub fn configuration_of(source: &TableSource) -> Option<TableSource> {
    match (Path::new(&source.name()).extension()?.to_str()?.to_lowercase().as_str(), source) {
        (_, TableSource::Columns { .. }) => None,
        ("cfg" | "cff", _) => Some(source.clone()),
        ("dat", TableSource::Path(path)) => beside(path, "cfg"),
        _ => None,
    }
}

/// Reads the record whose configuration, or combined file, is `source`.
pub fn read(source: &TableSource, settings: &CurrentSettings, case: &Case) -> Result<Samples> {
    let file = DataFile::read(source, settings.max_memory)?;
    let (spare_memory, DataFile { place, bytes, .. }) = (file.spare_memory(), file);
    let (text, combined) = sections(&bytes).unzip();
    let configuration = Configuration::parse(&input::decode(&place, text.unwrap_or(&bytes))?)?;
    let data = match (combined, source) {
        (Some(data), _) => SampleData::new(place.clone(), data.to_vec(), &configuration)?,
        (None, TableSource::Path(path)) => {
            let fix = "keep a record's two files together";
            let data =
                beside(path, "dat").ok_or_else(|| place.error_that("has no .dat file beside it", fix))?;
            let file = DataFile::read(&data, spare_memory)?;
            SampleData::new(file.place, file.bytes.into_owned(), &configuration)?
        }
        (None, _) => {
            let cause =
                "is one of the two files of a COMTRADE record, and its .dat cannot be given beside it";
            return Err(place.error_that(cause, "give the record by its path, or as one .cff file"));
        }
    };
    let headings = configuration.analog.iter().map(|channel| channel.heading.clone()).collect();
    let mut table = InputTable::of_headings(place, headings);
    let channels = Channels::choose(&mut table, &[], settings, case)?;
    let mut samples = channels.read(&table, data.times()?, "the record", |column| {
        let channel = &configuration.analog[column.index];
        let factor = column.unit_size() * channel.ratio.unwrap_or(1.0);
        let stored = data.field(2 + column.index, &format!("value of {:?}", channel.heading.text))?;
        Ok(stored.into_iter().map(|stored| factor * (channel.gain * stored + channel.offset)).collect())
    })?;
    let chosen = || channels.columns.iter().map(|column| &configuration.analog[column.index]);
    if let Some(ratio) = chosen().find_map(|channel| channel.ratio) {
        samples.reading += &format!("; secondary values times {}", exact(ratio));
    }
    samples.skews = chosen().map(|channel| channel.skew).collect();
    samples.nominal = Some(configuration.nominal).filter(|&nominal| nominal > 0.0);
    Ok(samples)
}

/// The file of the same name with another ending, in small or capital letters, if it exists.
fn beside(path: &Path, ending: &str) -> Option<TableSource> {
    let paths = [ending, &ending.to_uppercase()].map(|ending| path.with_extension(ending));
    paths.into_iter().find(|path| path.is_file()).map(TableSource::Path)
}

/// The configuration and the data of a combined file, each of which follows a line `--- file type: … ---`.
fn sections(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let find = |bytes: &[u8], mark: &[u8]| {
        bytes.windows(mark.len()).position(|window| window.eq_ignore_ascii_case(mark))
    };
    let after = |mark: &[u8]| {
        let tail = &bytes[find(bytes, mark)?..];
        Some(&tail[find(tail, b"\n")? + 1..])
    };
    let text = after(b"--- file type: CFG")?;
    Some((&text[..find(text, b"--- file type:")?], after(b"--- file type: DAT")?))
}

/// A stored integer, unless it is the one that stands for a `missing` value.
fn present<T: PartialEq + Into<f64>>(missing: T, stored: T) -> Option<f64> {
    (stored != missing).then(|| stored.into())
}

/// The contents of a `.dat` file. Each sample has its number, its time stamp, the analog values and the status bits.
struct SampleData<'a> {
    place: FilePlace,
    bytes: Vec<u8>,
    configuration: &'a Configuration,
}

impl<'a> SampleData<'a> {
    fn new(place: FilePlace, bytes: Vec<u8>, configuration: &'a Configuration) -> Result<Self> {
        let is_text = configuration.format == DataFormat::Ascii;
        let bytes = if is_text { input::decode(&place, &bytes)?.text.into_bytes() } else { bytes };
        let data = Self { place, bytes, configuration };
        let (count, stated) = (data.samples().count(), configuration.rates.last().map_or(0, |rate| rate.1));
        // Some relays number their samples from 0, and state the number of the last.
        if count != stated && count != stated + 1 {
            let cause = format!("holds {count} samples, and its configuration states {stated}");
            return Err(data.place.error_that(cause, "check that the two belong together, and are whole"));
        }
        Ok(data)
    }

    /// The bytes of one analog value in a binary file.
    fn value_size(&self) -> usize {
        if self.configuration.format == DataFormat::Binary { 2 } else { 4 }
    }

    /// The bytes of each sample. In a binary file, the number and the stamp take 4 bytes each, and every 16 status
    /// channels take 2.
    fn samples(&self) -> Box<dyn Iterator<Item = &[u8]> + '_> {
        let Configuration { analog, status_count, format, .. } = self.configuration;
        if *format == DataFormat::Ascii {
            let lines = self.bytes.split(|&byte| byte == b'\n');
            return Box::new(lines.filter(|line| !line.trim_ascii().is_empty()));
        }
        let sample_size = 8 + analog.len() * self.value_size() + 2 * status_count.div_ceil(16);
        Box::new(self.bytes.chunks_exact(sample_size))
    }

    /// Reads one field of every sample, as it is stored. Field 1 is the time stamp, and the analog values start at 2.
    fn field(&self, index: usize, description: &str) -> Result<Vec<f64>> {
        let Configuration { analog, format, .. } = self.configuration;
        let stored = |sample: &[u8]| -> Option<f64> {
            let value_bytes = || &sample[8 + (index - 2) * self.value_size()..];
            match format {
                DataFormat::Ascii => {
                    let field = sample.split(|&byte| byte == b',').nth(index)?;
                    let is_present =
                        |value: &f64| index < 2 || !MISSING.contains(value) || *value < analog[index - 2].max;
                    str::from_utf8(field).ok()?.trim().parse().ok().filter(is_present)
                }
                // In binary, the largest stamp and the most negative integer stand for a missing one.
                _ if index < 2 => present(u32::MAX, u32::from_le_bytes(*sample[4 * index..].first_chunk()?)),
                DataFormat::Binary => present(i16::MIN, i16::from_le_bytes(*value_bytes().first_chunk()?)),
                DataFormat::Binary32 => present(i32::MIN, i32::from_le_bytes(*value_bytes().first_chunk()?)),
                DataFormat::Float32 => Some(f32::from_le_bytes(*value_bytes().first_chunk()?).into()),
            }
        };
        let checked = |(sample, number): (&[u8], usize)| {
            stored(sample).filter(|value| value.is_finite()).ok_or_else(|| {
                let cause = format!("{}, sample {number}: the {description} is missing", self.place);
                Error::input(cause, "save a part of the record that has no gap").at(self.place.clone())
            })
        };
        self.samples().zip(1..).map(checked).collect()
    }

    /// The time of each sample, in s: from the sampling rates, which are exact, or else from the time stamps.
    fn times(&self) -> Result<Vec<f64>> {
        let Configuration { rates, stamp_unit, .. } = self.configuration;
        let stamps =
            self.field(1, "time stamp").map(|counts| counts.iter().map(|count| count * stamp_unit).collect());
        if rates.iter().any(|&(rate, _)| rate == 0.0) {
            return stamps;
        }
        let rate_of = |number: usize| {
            rates.iter().find(|&&(_, last)| number <= last).unwrap_or(&rates[rates.len() - 1]).0
        };
        let steps: Vec<f64> = (2..=self.samples().count()).map(|number| rate_of(number).recip()).collect();
        let gaps = stamps.map(|stamps: Vec<f64>| gaps(&steps, &stamps, *stamp_unit)).unwrap_or_default();
        // Each run of equal steps is counted from its start, so that no rounding adds up.
        let (mut times, mut start, mut count) = (vec![0.0], 0.0, 0.0);
        for (index, &step) in steps.iter().enumerate() {
            let gap = gaps.get(index).copied().unwrap_or(0.0);
            if gap > 0.0 || step != steps[index.saturating_sub(1)] {
                (start, count) = (times[index] + gap, 0.0);
            }
            count += 1.0;
            times.push(start + count * step);
        }
        Ok(times)
    }
}

/// How much longer each step is by the time stamps than by the rates, in s, where that shows that samples are missing.
/// There are none if most stamps disagree with the rates, since the standard lets a recorder with rates leave them unset.
fn gaps(steps: &[f64], stamps: &[f64], stamp_unit: f64) -> Vec<f64> {
    let excesses =
        || steps.iter().zip(stamps.windows(2)).map(|(step, pair)| (step, pair[1] - pair[0] - step));
    // Two stamps are each rounded by up to a unit, and no sample is missing within half a step.
    let agrees = |(step, excess): (&f64, f64)| excess.abs() <= (step / 2.0).max(2.0 * stamp_unit);
    if 2 * excesses().filter(|&excess| agrees(excess)).count() <= steps.len() {
        return Vec::new();
    }
    excesses().map(|excess| if agrees(excess) { 0.0 } else { excess.1.max(0.0) }).collect()
}
