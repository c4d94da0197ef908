//! Counts how the variants ended, for the last message and the exit status.

use super::record::Verdict;
use crate::failure::Status;
use crate::output;

/// Standard error gets this many different messages; the results have them all.
const MOST_MESSAGES: usize = 20;

#[derive(Default)]
pub struct Tally {
    count: usize,
    failed: usize,
    not_converged: usize,
    told: Vec<String>,
}

impl Tally {
    /// Counts a variant, and returns those of its messages that the user should see now.
    pub fn add(&mut self, number: usize, verdict: Verdict, messages: &[String]) -> Vec<String> {
        self.count += 1;
        self.failed += usize::from(verdict == Verdict::Failed);
        self.not_converged += usize::from(verdict == Verdict::NotConverged);
        let mut news = Vec::new();
        for message in messages {
            if self.told.len() < MOST_MESSAGES && !self.told.contains(message) {
                self.told.push(message.clone());
                let failed = if verdict == Verdict::Failed { " failed" } else { "" };
                news.push(format!("variant {number}{failed}: {message}"));
            }
        }
        news
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Says what went wrong, if anything did.
    pub fn conclude(&self) -> Status {
        for (count, what) in [(self.not_converged, "did not reach --tol"), (self.failed, "failed")] {
            if count > 0 {
                output::warn(&format!(
                    "{count} of {} variants {what}; see their status in the results",
                    self.count
                ));
            }
        }
        if self.failed > 0 { Status::Failed } else { Status::of(self.not_converged == 0) }
    }
}
