//! Finds the part of a record that holds a waveform, where the rest has gaps or too few samples in a cycle.
//!
//! A disturbance recorder saves the wave around a fault, and then one or a few samples a cycle, which may be magnitudes.
//! Lines drawn through those, or across a gap, would pass for the current.

use super::samples::Samples;
use crate::{Result, Setting};
use std::ops::Range;
use strandline_mesh::number::with_prefix;
use strandline_solver::harmonics::{Fundamental, Record};

/// Uneven samples follow a sinusoid to about 0.1 % if a cycle has this many, since parabolas join them.
const SAMPLES_A_CYCLE: f64 = 12.0;
/// A step belongs to a slower part if it is over this many times another. It allows for rounded times.
const SLOWER: f64 = 1.5;
/// The share of a period or step that the rounding of times may take away or add.
const ROUNDING: f64 = 1e-3;

/// Cuts a record down to its longest part without a gap, and warns of that. If neither the file nor the caller gives
/// the `fundamental`, long steps may also be those of a slower waveform, so it asks.
pub fn keep_waveform(samples: &mut Samples, fundamental: Option<f64>) -> Result<()> {
    let Some(frequency) = fundamental.or(samples.nominal).filter(|&frequency| frequency > 0.0) else {
        return refuse_gaps(samples);
    };
    let (times, period) = (&samples.times, frequency.recip());
    let part = waveform_part(times, period);
    let holds_a_cycle = duration(&times[part.clone()]) >= (1.0 - ROUNDING) * period;
    // A table may give a shape by its corners, but a recorder's file has samples alone.
    let is_recorded = samples.nominal.is_some();
    let is_too_slow = duration(&times[part.clone()]) >= (1.0 - ROUNDING) * part.len() as f64 * period / 2.0;
    if is_recorded && times.len() > 1 && (is_too_slow || (part.len() < times.len() && !holds_a_cycle)) {
        let cause =
            format!("has no whole cycle of {} that is sampled as a wave", with_prefix(frequency, "Hz"));
        return Err(samples.place.error_that(cause, "give a record of the waveform, and not of magnitudes"));
    }
    if part.len() < times.len() && holds_a_cycle && (is_recorded || is_regular(&times[part.clone()])) {
        let (first, last, count) = (part.start + 1, part.end, times.len());
        samples.warnings.push(samples.place.warning(format!(
            "only samples {first} to {last} of {count} were used: the others lie beyond a gap, or are too few in a \
             cycle to hold a waveform"
        )));
        for values in samples.currents.iter_mut().chain([&mut samples.times]) {
            *values = values[part.clone()].to_vec();
        }
    }
    Ok(())
}

/// Refuses a record that has a regular part of several cycles, and elsewhere steps that are too long for those cycles.
fn refuse_gaps(samples: &Samples) -> Result<()> {
    let times = &samples.times;
    let mut rising: Vec<f64> = steps(times).filter(|&step| step > 0.0).collect();
    rising.sort_by(f64::total_cmp);
    // The usual short step is taken a tenth of the way up, past the few tiny ones with which a simulator starts.
    let Some(short) = rising.get(rising.len() / 10) else { return Ok(()) };
    let part = longest_part(times, 2.0 * SLOWER * short);
    if part.len() == times.len() || (part.len() as f64) < SLOWER * SAMPLES_A_CYCLE {
        return Ok(());
    }
    let currents: Vec<Vec<f64>> =
        samples.currents.iter().map(|current| current[part.clone()].to_vec()).collect();
    let record = Record::new(&times[part], &currents, Fundamental::Unknown, 1);
    let Some(record) = record.ok().filter(|record| record.length > 1.0) else { return Ok(()) };
    let part = waveform_part(times, record.fundamental.recip());
    if part.len() == times.len() {
        return Ok(());
    }
    let cause = format!(
        "has cycles of {} in samples {} to {}, and elsewhere a gap or too few samples to follow them",
        with_prefix(record.fundamental, "Hz"),
        part.start + 1,
        part.end
    );
    let fix = "give that frequency to use those samples alone, or that of the whole if it is one period";
    Err(samples.place.error_that(cause, fix).about(Setting::Fundamental))
}

/// The longest part whose steps follow a wave of this period, or are as short as any in the record.
fn waveform_part(times: &[f64], period: f64) -> Range<usize> {
    let shortest = steps(times).filter(|&step| step > 0.0).fold(f64::INFINITY, f64::min);
    longest_part(times, ((1.0 + ROUNDING) * period / SAMPLES_A_CYCLE).max(SLOWER * shortest))
}

/// The samples of the longest time in which no step is over `longest_step`. Of equals, it is the first.
fn longest_part(times: &[f64], longest_step: f64) -> Range<usize> {
    let (mut longest, mut start) = (0..0, 0);
    for part in times.chunk_by(|earlier, later| later - earlier <= longest_step) {
        if longest.is_empty() || duration(part) > (1.0 + ROUNDING) * duration(&times[longest.clone()]) {
            longest = start..start + part.len();
        }
        start += part.len();
    }
    longest
}

/// Whether the samples are about evenly spaced, as a recorder's are and a simulator's need not be.
fn is_regular(times: &[f64]) -> bool {
    steps(times).all(|step| step <= 2.0 * SLOWER * duration(times) / times.len() as f64)
}

/// The time that samples stand for, in s. The last stands for a mean step.
fn duration(times: &[f64]) -> f64 {
    match times {
        [first, .., last] => (last - first) * times.len() as f64 / (times.len() - 1) as f64,
        _ => 0.0,
    }
}

fn steps(times: &[f64]) -> impl Iterator<Item = f64> {
    times.windows(2).map(|pair| pair[1] - pair[0])
}
