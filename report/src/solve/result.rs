//! What `solve` found.

use super::line::{self, Line};
use super::views::Views;
use crate::headline::{Headline, Role};
use crate::quality::Quality;
use crate::quantities::Declared;
use std::panic::AssertUnwindSafe;
use strandline_data::{Model, Warning};
use strandline_solver::{Error, Options, Solution};

/// R, L, currents and losses against frequency, and the case as a transmission line.
pub struct SolveReport {
    /// Whether the tolerance was met, as in its [`Quality`].
    pub converged: bool,
    /// The case that was solved.
    pub model: Model,
    /// The numbers from which every form is made.
    pub solution: Solution,
    /// Further lines for the foot of [`text`](crate::Report::text).
    #[doc(hidden)]
    pub notes: Vec<String>,
    pub(crate) quality: Quality,
    pub(crate) line: Line,
    /// The leading results at each frequency.
    pub(crate) headlines: Vec<Headline>,
    pub(crate) views: Views,
    /// The options that it was solved with. The wrapper keeps a report usable across `catch_unwind`, which their
    /// callback would forbid.
    pub(crate) options: AssertUnwindSafe<Options>,
}

impl serde::Serialize for SolveReport {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.declaration().json(self).serialize(serializer)
    }
}

impl SolveReport {
    pub(crate) fn new(
        model: Model,
        options: &Options,
        solution: Solution,
        views: Views,
    ) -> Result<Self, Error> {
        let (case, points) = (&model.case, &solution.points);
        let line = Line::new(case, &solution, views, options)?;
        let shunt_warning = line.shunt.as_ref().and_then(|shunt| shunt.warning.clone());
        let converged = solution.converged && shunt_warning.is_none();
        let mut assumptions = solution.assumptions.clone();
        assumptions
            .extend(line.shunt.iter().flat_map(|shunt| shunt.sized_assumptions(case, views.full_matrix)));
        assumptions.extend(
            views
                .voltage
                .and(line.shunt.as_ref())
                .and_then(|_| strandline_solver::line::voltage_assumption(case)),
        );
        let frequencies = points.iter().map(|point| point.frequency);
        let mut quality = Quality::new(&model, converged, &solution.warnings, &assumptions, frequencies);
        quality.warnings.extend(shunt_warning.map(Warning::from));
        if views.voltage.is_some() && line.shunt.is_none() {
            let why = line.omissions.concat();
            quality
                .warnings
                .push(Warning::suspicious(format!("the voltage gives no dielectric loss. {why}")));
        }
        quality.warnings.extend(views.length.and_then(|length| line::length_warning(&line, points, length)));
        let roles = Role::of_all(case);
        let headlines = points.iter().map(|point| Headline::of(case, &roles, point)).collect();
        let options = AssertUnwindSafe(options.clone());
        Ok(Self { converged, model, solution, notes: Vec::new(), quality, line, headlines, views, options })
    }

    /// The frequencies that were solved, in Hz.
    pub(crate) fn frequencies(&self) -> Vec<f64> {
        self.solution.points.iter().map(|point| point.frequency).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::{SolveReport, Views};
    use strandline_data::CaseFile;
    use strandline_solver::{Cancel, ErrorKind, Options};

    #[test]
    fn a_cancelled_capacitance_is_an_error_and_no_omission() {
        let model = CaseFile::example("microstrip").unwrap().model().unwrap();
        let cancel = Cancel::new();
        let options = Options::new().with_tolerance(0.1).with_cancel(cancel.clone());
        let solution = model.solve(&[0.0], &options).unwrap();
        cancel.cancel();
        let report = SolveReport::new(model, &options, solution, Views::BARE);
        assert_eq!(report.err().unwrap().kind, ErrorKind::Cancelled);
    }
}
