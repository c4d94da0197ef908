//! What the page, the table and the statistics of a sweep keep of its variants.

use super::contents::{Contents, Stored};
use super::plan::Plan;
use super::record::{Records, Stamp, Verdict};
use super::tally::{Tally, Told};
use super::writer::{Writer, Written};
use crate::headline::Headline;
use crate::quality::Quality;
use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;
use strandline_data::{Error, Result, Warning};
use strandline_mesh::number::rounded;
use strandline_solver::Assumption;

/// The variants that are kept of a larger sweep thin out, so as to stay near this many points.
const MOST_POINTS: usize = 1_000_000;
/// Multiples of the golden ratio spread evenly over 0 to 1, and fall in with the stride of no varied key.
const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;

#[doc(hidden)]
pub struct Digest {
    /// The variants that have results.
    pub(super) variants: Vec<Variant>,
    /// The verdicts of the variants that failed or missed the tolerance, by their numbers.
    pub(super) unsound: BTreeMap<usize, Verdict>,
    /// The largest relative error estimate of any point.
    pub(super) worst_error: Option<f64>,
    pub tally: Tally,
    /// Whether all that have results met the tolerance, and the first of their messages. The assumptions of each kind
    /// are those of the variant that has the largest.
    pub(super) quality: Quality,
    told: Told,
}

/// The leading results of one variant.
pub(super) struct Variant {
    /// The variant's number, from 1.
    pub number: usize,
    /// The results at each frequency.
    pub points: Vec<Headline>,
}

impl Default for Digest {
    fn default() -> Self {
        let (variants, unsound, worst_error, tally, told) = Default::default();
        Self { variants, unsound, worst_error, tally, quality: Quality::unsolved(Vec::new()), told }
    }
}

#[doc(hidden)]
impl Digest {
    /// Takes in a variant that was just solved.
    pub fn add(&mut self, plan: &Plan, solved: &Written) {
        self.assume(&solved.assumptions);
        self.keep(plan, solved.number, solved.verdict, solved.contents.clone());
    }

    /// Makes it the digest of a complete file, which may hold the work of earlier runs. A record has the
    /// sizes of its assumptions. Where the largest of a kind is in an earlier run's, that variant is solved again for its words.
    pub fn read(&mut self, writer: &Writer<'_>, path: &Path) -> Result<()> {
        let unreadable = |error| Error::failure(format!("cannot read {}: {error}", path.display()), "");
        let (earlier, mut records, stored) =
            (std::mem::take(self), Records::open(path)?, Stored::new(writer));
        let mut file = BufReader::new(File::open(path).map_err(unreadable)?);
        file.seek_relative(records.header.len() as i64).map_err(unreadable)?;
        // For each kind of assumption, this has the largest size and its variant.
        let (mut largest, mut unsaid) = (BTreeMap::<String, (f64, usize)>::new(), None);
        while let Some(record) = records.read()? {
            let mut text = vec![0; (record.bytes.end - record.bytes.start) as usize];
            file.read_exact(&mut text).map_err(unreadable)?;
            let (Stamp { variant, status, .. }, mut contents) = (record.stamp, stored.read(&text));
            unsaid = unsaid.or((contents.assumed.is_none() && status != Verdict::Failed).then_some(variant));
            for (kind, size) in contents.assumed.take().into_iter().flatten() {
                let kept = largest.entry(kind).or_insert((size, variant));
                *kept = if size > kept.0 { (size, variant) } else { *kept };
            }
            self.keep(writer.plan, variant, status, contents);
        }
        let known = earlier.quality.sizes();
        largest.retain(|kind, (size, _)| {
            known.get(kind).is_none_or(|&known| rounded(known, 3) < rounded(*size, 3))
        });
        let again: BTreeSet<usize> = largest.values().map(|&(_, variant)| variant).chain(unsaid).collect();
        writer.run(again.into_iter(), |solved| {
            self.assume(&solved.assumptions);
            Ok(true)
        })?;
        self.assume(&earlier.quality.assumptions);
        self.quality.warnings.extend(unsaid.map(|variant| {
            Warning::suspicious(format!(
                "{} was begun by a release that kept no assumptions, so of its variants only {variant} has its own here",
                path.display()
            ))
        }));
        Ok(())
    }

    fn keep(
        &mut self,
        plan: &Plan,
        number: usize,
        verdict: Verdict,
        Contents { points, message, .. }: Contents,
    ) {
        self.tally.add(verdict);
        self.quality.converged &= verdict != Verdict::NotConverged;
        if !message.is_empty() && self.told.is_news(&message) {
            self.quality.warnings.push(Warning::suspicious(verdict.about_variant(number, &message)));
        }
        self.unsound.extend((verdict != Verdict::Ok).then_some((number, verdict)));
        if verdict != Verdict::Failed {
            self.worst_error =
                points.iter().map(|point| point.error_estimate).chain(self.worst_error).reduce(f64::max);
            let share_kept = MOST_POINTS as f64 / (plan.count() * points.len()) as f64;
            if self.variants.is_empty() || (number as f64 * GOLDEN_RATIO).fract() < share_kept {
                self.variants.push(Variant { number, points });
            }
        }
    }

    /// Takes in one variant's assumptions, which come with the largest first.
    fn assume(&mut self, assumptions: &[Assumption]) {
        let kept = &mut self.quality.assumptions;
        for new in assumptions {
            if kept.iter().all(|old| old.kind != new.kind || old.size < new.size) {
                kept.retain(|old| old.kind != new.kind);
                kept.extend(assumptions.iter().filter(|like| like.kind == new.kind).cloned());
                kept.sort_by(|a, b| b.size.total_cmp(&a.size));
            }
        }
    }

    pub(super) fn headlines(&self) -> impl Iterator<Item = &Headline> + Clone {
        self.variants.iter().flat_map(|variant| &variant.points)
    }
}

impl Variant {
    /// The results at a frequency in Hz, if the variant was solved there.
    pub fn at(&self, frequency: f64) -> Option<&Headline> {
        self.points.iter().find(|point| point.frequency == frequency)
    }
}
