//! The study's figures, by family and by tolerance.

use crate::reference::judge_name;
use crate::support::markdown::Table;
use crate::support::peer::Peer;
use crate::verdict::{Outcome, TOLERANCES, Verdict};
use clap::ValueEnum;
use strandline_validation::specimens::Family;

/// The least share of the judged runs that must be within the tolerance.
const LEAST_SHARE: f64 = 0.99;
/// The greatest ratio of error to tolerance that any run may have.
const WORST_RATIO: f64 = 2.0;

const COLUMNS: &str = "judged | within tolerance | worst error over tolerance | within their estimate | \
    losses judged | worst loss error over its allowance | not converged | reference too loose | failed";

/// The number of runs with each verdict.
#[derive(Default)]
struct Tally {
    judged: usize,
    within_tolerance: usize,
    within_estimate: usize,
    /// The greatest ratio of error to tolerance.
    worst: f64,
    losses_judged: usize,
    /// The greatest ratio of a loss's error to its allowance.
    worst_loss: f64,
    not_converged: usize,
    unjudged: usize,
    failed: usize,
}

impl Tally {
    /// Counts the runs that `is_counted` picks by their case's outcome and their tolerance.
    fn of(outcomes: &[Outcome], is_counted: impl Fn(&Outcome, f64) -> bool) -> Self {
        let mut tally = Self::default();
        for outcome in outcomes {
            let runs = outcome.verdicts.iter().zip(TOLERANCES);
            for (verdict, tolerance) in runs.filter(|&(_, tolerance)| is_counted(outcome, tolerance)) {
                match *verdict {
                    Verdict::Judged { error, estimate, loss_error } => {
                        tally.judged += 1;
                        tally.losses_judged += usize::from(loss_error.is_some());
                        let loss_error = loss_error.unwrap_or(0.0);
                        tally.worst_loss = tally.worst_loss.max(loss_error / tolerance);
                        tally.within_tolerance += usize::from(error.max(loss_error) <= tolerance);
                        tally.within_estimate += usize::from(error <= estimate);
                        tally.worst = tally.worst.max(error / tolerance);
                    }
                    Verdict::NotConverged(_) => tally.not_converged += 1,
                    Verdict::Unjudged => tally.unjudged += 1,
                    Verdict::Failed(_) => tally.failed += 1,
                }
            }
        }
        tally
    }

    fn print(&self, table: &mut Table, name: &str) {
        let Self { judged, worst, losses_judged, worst_loss, not_converged, unjudged, failed, .. } = self;
        let [tolerance, estimate] = [self.within_tolerance, self.within_estimate].map(|count| match judged {
            0 => String::new(),
            _ => format!("{:.1} %", 100.0 * count as f64 / *judged as f64),
        });
        if judged + not_converged + unjudged + failed > 0 {
            table.row(&format!("{name} | {judged} | {tolerance} | {worst:.2} | {estimate} | {losses_judged} | {worst_loss:.2} | {not_converged} | {unjudged} | {failed}"));
        }
    }
}

/// Prints the tables, and returns whether the targets are met.
pub fn print(outcomes: &[Outcome]) -> bool {
    let mut table = Table::new("Runs by family", &format!("family | {COLUMNS}"));
    for family in Family::ALL {
        Tally::of(outcomes, |outcome, _| outcome.family == family).print(&mut table, &family.name());
    }
    let mut table = Table::new("Runs by judge", &format!("judge | {COLUMNS}"));
    for judge in Peer::value_variants().iter().copied().map(Some).chain([None]) {
        Tally::of(outcomes, |outcome, _| outcome.judge == judge).print(&mut table, judge_name(judge));
    }
    let mut table = Table::new("Runs by tolerance", &format!("tolerance | {COLUMNS}"));
    for tolerance in TOLERANCES {
        Tally::of(outcomes, |_, asked| asked == tolerance).print(&mut table, &format!("{tolerance:e}"));
    }
    let total = Tally::of(outcomes, |_, _| true);
    total.print(&mut table, "all");
    let share = total.within_tolerance as f64 / total.judged as f64;
    let met = share >= LEAST_SHARE && total.worst.max(total.worst_loss) <= WORST_RATIO && total.failed == 0;
    println!(
        "\n{} cases. The target, {} % within tolerance, none over {WORST_RATIO} times it and none failed, is {}.",
        outcomes.len(),
        100.0 * LEAST_SHARE,
        if met { "met" } else { "not met" }
    );
    met
}
