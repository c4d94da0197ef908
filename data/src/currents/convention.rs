//! Whether the magnitudes of a spectrum are RMS values, peaks, or from peak to peak.

use super::columns::CURRENT;
use super::settings::CurrentSettings;
use crate::table::{Heading, InputTable};
use crate::{Result, Setting};
use std::f64::consts::FRAC_1_SQRT_2;

/// The spellings of "peak", which may be joined to another word, as in `Ipk`.
const PEAK: [&str; 4] = ["pk", "crête", "scheitelwert", "пиковый"];
/// After one of these words, a peak is a time of high load: `at peak`, `off-peak`.
const BEFORE_A_TIME: [&str; 6] = ["at", "off", "on", "during", "under", "near"];
/// Besides the names and units of a current, the words that may follow a peak which is the crest of the wave.
const AFTER_A_CREST: [&str; 7] = ["value", "values", "harmonic", "phase", "line", "amps", "volts"];
/// The starts of words that leave the convention open. Analysers use them for RMS values, and simulators for peaks.
const VAGUE: [&str; 5] = ["ampl", "амплитуда", "mag", "fourier", "max"];

/// How a magnitude measures a sinusoid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Convention {
    Rms,
    Peak,
    PeakToPeak,
}

impl Convention {
    /// The convention of a column, from the settings and its heading. `implied` is what the kind of file says, if
    /// anything. It fails where they conflict, and warns where nothing settles a vague heading.
    pub fn of(
        table: &mut InputTable,
        column: usize,
        settings: &CurrentSettings,
        implied: Option<Self>,
    ) -> Result<Self> {
        let heading = &table.headings[column];
        let (said, is_peak_unclear) = stated(heading);
        let asked = settings.peak.then_some(Self::Peak).or(settings.rms.then_some(Self::Rms));
        let conflict = |predicate: &str, fix| Err(table.column_error(column, predicate, fix));
        let unclear = |predicate| {
            conflict(predicate, "say which it holds").map_err(|error| error.about(Setting::Convention))
        };
        match (asked, &said[..]) {
            (Some(Self::Peak), [Self::Rms]) if !is_peak_unclear => conflict(
                "holds RMS values, which were said to be peak",
                "correct the heading, or do not ask for peak values",
            ),
            (Some(Self::Peak), [Self::PeakToPeak]) => Ok(Self::PeakToPeak),
            (Some(asked), _) => Ok(asked),
            (None, _) if is_peak_unclear => {
                unclear("speaks of a peak, which may be that of the load or of the wave")
            }
            (None, [_, _, ..]) => unclear("speaks of both RMS and peak values"),
            (None, &[said]) => Ok(said),
            (None, []) => {
                let is_vague =
                    heading.words().iter().any(|word| VAGUE.iter().any(|start| word.starts_with(start)));
                if implied.is_none() && (is_vague || table.preamble.title_has("peak")) {
                    let warning = table.column_warning(column, "was read as RMS values, and not as peak");
                    table.warnings.push(warning.about(Setting::Peak));
                }
                Ok(implied.unwrap_or(Self::Rms))
            }
        }
    }

    /// The RMS value of a sinusoid whose magnitude is 1.
    pub fn rms_factor(self) -> f64 {
        match self {
            Self::Rms => 1.0,
            Self::Peak => FRAC_1_SQRT_2,
            Self::PeakToPeak => FRAC_1_SQRT_2 / 2.0,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Rms => "RMS values",
            Self::Peak => "peak values",
            Self::PeakToPeak => "values from peak to peak",
        }
    }
}

/// Whether a heading says that its values are RMS, as `Irms` and `Current (A rms)` do.
pub fn says_rms(heading: &Heading) -> bool {
    let is_rms = |word: &String| {
        word.contains("rms")
            || word.starts_with("действующ")
            || word.starts_with("effektiv")
            || ["eff", "ieff"].contains(&word.as_str())
    };
    heading.words().iter().any(is_rms)
}

/// The conventions that a heading states, and whether it also has a "peak" that may mean something else.
fn stated(heading: &Heading) -> (Vec<Convention>, bool) {
    let text = PEAK.iter().fold(heading.words().join(" "), |text, spelling| text.replace(spelling, "peak"));
    let text =
        format!(" {} ", text.replace("peak", " peak ").split_whitespace().collect::<Vec<_>>().join(" "));
    // `Ap-p` is from peak to peak, and so is `App`.
    let spans = [" peak peak ", " peak to peak ", "p p ", " pp ", " app ", " ipp ", " vpp "];
    let is_span = spans.iter().any(|span| text.contains(span));
    let words: Vec<&str> = text.split_whitespace().collect();
    let is_crest = |index: usize| {
        // A word of up to two letters is a unit or a phase.
        let fits_after = |word: &&str| {
            word.chars().count() <= 2 || CURRENT.names.contains(word) || AFTER_A_CREST.contains(word)
        };
        words.get(index + 1).is_none_or(fits_after)
            && words[..index].last().is_none_or(|word| !BEFORE_A_TIME.contains(word))
    };
    let peaks = (0..words.len()).filter(|&index| words[index] == "peak" && !is_span);
    let (crests, unclear): (Vec<usize>, Vec<usize>) = peaks.partition(|&index| is_crest(index));
    let conventions = [
        (Convention::Rms, says_rms(heading)),
        (Convention::Peak, !crests.is_empty()),
        (Convention::PeakToPeak, is_span),
    ];
    (
        conventions.iter().filter(|(_, is_said)| *is_said).map(|&(convention, _)| convention).collect(),
        !unclear.is_empty(),
    )
}
