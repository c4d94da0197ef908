//! Reads a record of samples, and finds its cycles.

use super::samples::Samples;
use super::settings::{CurrentSettings, PeriodicCurrents};
use super::{comtrade, gaps, rounded_times, sampled_table, spice_raw};
use crate::table::{DataFile, TableSource};
use crate::{Error, FilePlace, Result, Setting, Warning};
use std::path::Path;
use strandline_mesh::number::{exact, rounded, with_prefix};
use strandline_solver::Case;
use strandline_solver::harmonics::{Currents, Fundamental, Record, Spectrum};

/// Reads the samples of one period or of several cycles: a table such as `time_s,current_a`, an oscilloscope's
/// or a simulator's file, or a COMTRADE record.
pub fn read_waveform(path: &Path, settings: &CurrentSettings, case: &Case) -> Result<PeriodicCurrents> {
    waveform_from(&path.into(), settings, case)
}

/// As [`read_waveform`], from a path, from bytes or from columns.
#[doc(hidden)]
pub fn waveform_from(
    source: &TableSource,
    settings: &CurrentSettings,
    case: &Case,
) -> Result<PeriodicCurrents> {
    let place = FilePlace::file(&source.name());
    let has_own_times = || match settings.sample_rate {
        Some(_) => Err(place.error_that("states its own times", "leave out the sample rate")),
        None => Ok(()),
    };
    let mut samples = match comtrade::configuration_of(source) {
        Some(configuration) => {
            has_own_times().and_then(|()| comtrade::read(&configuration, settings, case))?
        }
        None => match DataFile::read(source, settings.max_memory)? {
            file if spice_raw::is_raw(&file.bytes) => {
                has_own_times().and_then(|()| spice_raw::read(&file, settings, case))?
            }
            file => sampled_table::read(&file, settings, case)?,
        },
    };
    check_memory(&samples, settings.max_memory).map_err(|error| place.blame(error))?;
    gaps::keep_waveform(&mut samples, settings.fundamental)?;
    let (record, rounding) = analysed(&samples, settings).map_err(|error| place.blame(error))?;

    let mut warnings = samples.warnings;
    let mut description = format!("the {} samples of {}", samples.times.len(), samples.place);
    let setting = settings.fundamental.is_none().then_some(Setting::Fundamental);
    let mut warn = |doubt: &str| warnings.push(Warning { setting, ..place.warning(doubt) });
    if record.length != 1.0 {
        let (length, cycles) = (exact(rounded(record.length, 4)), record.cycles);
        let frequency = with_prefix(record.fundamental, "Hz");
        let used =
            if length == cycles.to_string() { "all".to_owned() } else { format!("the first {cycles}") };
        warn(&format!("the samples hold {length} cycles of {frequency}; the loss is that of {used}"));
        description = format!("{used} of the {length} cycles in {description}");
    }
    record.warnings.iter().for_each(|warning| warn(&warning.message));
    warnings.extend(rounding.map(|doubt| place.warning(doubt)));
    let corrected = |(spectrum, skew): (Spectrum, f64)| settings.cut(spectrum.delayed(skew));
    let mut spectra: Vec<_> = record.spectra.into_iter().zip(samples.skews).map(corrected).collect();
    let currents =
        if spectra.len() == 1 { Currents::Shared(spectra.remove(0)) } else { Currents::Absolute(spectra) };
    let description = settings.described(description);
    Ok(PeriodicCurrents {
        currents,
        description,
        reading: Some(samples.reading),
        cycles: Some(record.cycles),
        warnings,
    })
}

/// Refuses samples whose harmonics cannot be found within a limit of memory, in bytes.
fn check_memory(samples: &Samples, max_memory: u64) -> Result<()> {
    let count = samples.times.len();
    let needed = samples.table_memory + Record::memory(count, samples.currents.len());
    if needed as u64 <= max_memory {
        return Ok(());
    }
    let megabytes = needed.div_ceil(1_000_000);
    let cause =
        format!("the harmonics of {count} samples take {megabytes} MB, which is over the memory limit");
    Err(Error::memory(cause, "keep fewer cycles or samples, or raise the limit"))
}

/// Finds the harmonics of the samples. If their times look rounded, it also gives the text of a warning.
fn analysed(samples: &Samples, settings: &CurrentSettings) -> Result<(Record, Option<String>)> {
    let expected = samples.nominal.or(settings.nominal).map(Fundamental::Expected);
    let fundamental = settings.fundamental.map(Fundamental::Given).or(expected).unwrap_or_default();
    let record = |times: &[f64]| Record::new(times, &samples.currents, fundamental, settings.harmonics);
    let Some((even, decimal)) = rounded_times::evened(&samples.times, &samples.currents[0]) else {
        return Ok((record(&samples.times)?, None));
    };
    let rounding =
        format!("the times look like even steps that are rounded to {}", with_prefix(decimal, "s"));
    // One period may have been drawn at uneven times on purpose, so its times stand.
    let (record, outcome) = match record(&even) {
        Ok(cycles) if cycles.length > 1.0 => (cycles, ", and were made even"),
        _ => (record(&samples.times)?, ": if so, give more decimals, or the loss may be off"),
    };
    Ok((record, Some(rounding + outcome)))
}
