//! How one case came out at each tolerance.

use crate::reference::Reference;
use crate::support::Result;
use crate::support::peer::Peer;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;
use strandline_solver::Options;
use strandline_validation::specimens::{Family, Trial, worst};

pub const TOLERANCES: [f64; 3] = [1e-2, 1e-3, 1e-4];

/// A case with a run that takes longer than this is listed in the table.
const SLOW_SECONDS: f64 = 5.0;

/// How one run, of one case at one tolerance, came out.
pub enum Verdict {
    /// The true error of the ports, the solver's estimate of it, and the error of the losses if they were judged.
    Judged { error: f64, estimate: f64, loss_error: Option<f64> },
    /// The run converged, but the reference is missing or too loose.
    Unjudged,
    /// The run did not converge, and ended with this error estimate.
    NotConverged(f64),
    /// The run ended in an error or a panic, with this message.
    Failed(String),
}

/// How one case came out.
pub struct Outcome {
    pub family: Family,
    pub judge: Option<Peer>,
    /// The verdict at each of [`TOLERANCES`].
    pub verdicts: [Verdict; 3],
    /// The time of the slowest run, in s.
    slowest: f64,
}

impl Outcome {
    pub fn new(family: Family, trial: &Trial, reference: Option<&Reference>) -> Self {
        let mut slowest = 0.0;
        let verdicts = TOLERANCES.map(|tolerance| {
            let start = Instant::now();
            let solved = catch_panic(|| Ok(trial.solve(Options::new().with_tolerance(tolerance))?));
            slowest = start.elapsed().as_secs_f64().max(slowest);
            let solution = match solved {
                Ok(solution) => solution,
                Err(error) => return Verdict::Failed(error.to_string()),
            };
            let estimate = worst(solution.points.iter().map(|point| point.error_estimate));
            if !solution.converged {
                return Verdict::NotConverged(estimate);
            }
            let error = reference.and_then(|reference| reference.error_of(&solution, tolerance));
            let loss_error = reference.and_then(|reference| reference.loss_error_of(&solution));
            error.map_or(Verdict::Unjudged, |error| Verdict::Judged { error, estimate, loss_error })
        });
        Self { family, judge: reference.and_then(|reference| reference.judge), verdicts, slowest }
    }

    /// Whether any run missed its tolerance, failed, did not converge or was slow.
    pub fn is_notable(&self) -> bool {
        let notable = |(verdict, tolerance): (&Verdict, f64)| match verdict {
            Verdict::Judged { error, loss_error, .. } => error.max(loss_error.unwrap_or(0.0)) > tolerance,
            Verdict::Unjudged => false,
            Verdict::NotConverged(_) | Verdict::Failed(_) => true,
        };
        self.slowest > SLOW_SECONDS || self.verdicts.iter().zip(TOLERANCES).any(notable)
    }
}

/// Writes the last columns of the study's table: one for each tolerance, then the time.
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (verdict, tolerance) in self.verdicts.iter().zip(TOLERANCES) {
            match verdict {
                Verdict::Judged { error, estimate, loss_error } => {
                    let mark = if *error > tolerance { "**miss** " } else { "" };
                    let missed_loss = loss_error.filter(|&error| error > tolerance);
                    let loss = missed_loss.map_or(String::new(), |error| format!(", **loss** {error:.1e}"));
                    write!(f, "{mark}{error:.1e} (said {estimate:.1e}){loss}")
                }
                Verdict::Unjudged => write!(f, "not judged"),
                Verdict::NotConverged(estimate) => write!(f, "not converged (said {estimate:.1e})"),
                Verdict::Failed(cause) => write!(f, "**failed**: {cause}"),
            }?;
            write!(f, " | ")?;
        }
        write!(f, "{:.2}", self.slowest)
    }
}

/// Turns a panic into an error, so that the study goes on.
pub fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err("it panicked".into()))
}
