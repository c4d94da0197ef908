//! Turns the results of a sweep into records.

use super::contents::{ASSUMED, Contents, assumed_text, headlines};
use super::fingerprint::fingerprint;
use super::header::Header;
use super::plan::Plan;
use super::record::{Form, Stamp, Verdict};
use crate::form::Report;
use crate::headline::Role;
use crate::json;
use crate::quantities::{Column, Columns, Declared, Record};
use crate::rate::{self, RateReport};
use crate::solve::{self, SolveReport};
use crate::table::{Cell, csv_line};
use serde::Serialize;
use std::borrow::Borrow;
use strandline_data::quantity::Dimension;
use strandline_data::variants::Value;
use strandline_data::{Error, Key, Result, Setting, Warning};
use strandline_mesh::number::rounded;
use strandline_solver::{Assumption, Case};

/// Writes the records of one sweep in one form.
pub struct Writer<'a> {
    pub(super) plan: &'a Plan,
    /// The form of the records.
    pub form: Form,
    /// The fingerprint that tells this sweep from any other. It is in every record.
    pub id: String,
    solved_columns: Columns<SolveReport>,
    rated_columns: Columns<RateReport>,
    /// The columns that rows are made with, and those of the file that they are added to, if these differ.
    recast: Option<[Header; 2]>,
}

/// The record of one variant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The variant's number, from 1.
    pub number: usize,
    /// How the variant ended.
    pub verdict: Verdict,
    /// Its warnings, or why it failed.
    pub outcome: Result<Vec<Warning>>,
    /// What its model leaves out.
    pub assumptions: Vec<Assumption>,
    /// The record, as whole lines.
    pub text: String,
    /// The cells of a record of CSV.
    #[doc(hidden)]
    pub rows: Vec<Vec<Cell>>,
    pub(super) contents: Contents,
}

#[derive(Serialize)]
struct JsonRecord<'a, R> {
    parameters: serde_json::Map<String, serde_json::Value>,
    #[serde(flatten)]
    stamp: Stamp,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a String>,
    #[serde(flatten)]
    report: Option<R>,
}

impl<'a> Writer<'a> {
    /// A writer for the variants of a plan.
    pub fn new(plan: &'a Plan, form: Form) -> Self {
        Self {
            plan,
            form,
            id: fingerprint(plan),
            solved_columns: solve::sweep_columns(&plan.template),
            rated_columns: rate::sweep_columns(&plan.template),
            recast: None,
        }
    }

    /// The first line of CSV; JSON Lines have none.
    pub fn header(&self) -> String {
        if let Some([_, kept]) = &self.recast {
            return kept.line();
        }
        if self.form == Form::Csv { csv_line(self.headings().map(Cell::Text)) } else { String::new() }
    }

    /// The headings of CSV: the varied keys, the results, their assumptions, and the stamp.
    #[doc(hidden)]
    pub fn headings(&self) -> impl Iterator<Item = String> {
        let results = self.result_columns().iter().flat_map(Column::headings);
        self.plan
            .variants
            .keys()
            .map(heading)
            .chain(results)
            .chain([ASSUMED.into()])
            .chain(Stamp::HEADINGS.map(Into::into))
    }

    /// From now on writes the columns of this file, which another release began. Returns whether they differ.
    #[doc(hidden)]
    pub fn keep_columns(&mut self, kept: Header) -> bool {
        self.recast = None;
        self.recast =
            Header::parse(self.header().as_bytes()).filter(|today| *today != kept).map(|today| [today, kept]);
        self.recast.is_some()
    }

    pub(super) fn result_columns(&self) -> &[Column] {
        if self.plan.rater.is_some() { &self.rated_columns.columns } else { &self.solved_columns.columns }
    }

    /// Solves or rates the variants of these numbers, and gives `deliver` their records in order until it returns false.
    pub fn run(
        &self,
        numbers: impl ExactSizeIterator<Item = usize> + Send,
        deliver: impl FnMut(Written) -> Result<bool>,
    ) -> Result<()> {
        match self.plan.rater {
            Some(_) => self.plan.rate(numbers, |number, result| self.rated(number, result), deliver),
            None => self.plan.run(numbers, |number, result| self.record(number, result), deliver),
        }
    }

    /// As [`Self::run`], with each variant's record in the form of this writer and then in that of another.
    #[doc(hidden)]
    pub fn run_with(
        &self,
        other: &Self,
        numbers: impl ExactSizeIterator<Item = usize> + Send,
        deliver: impl FnMut([Written; 2]) -> Result<bool>,
    ) -> Result<()> {
        let (plan, both) = (self.plan, [self, other]);
        match plan.rater {
            Some(_) => plan.rate(
                numbers,
                |number, result| both.map(|writer| writer.rated(number, lent(&result))),
                deliver,
            ),
            None => plan.run(
                numbers,
                |number, result| both.map(|writer| writer.record(number, lent(&result))),
                deliver,
            ),
        }
    }

    /// The record of what [`Plan::run`] gave for a variant. The record of a failure says why.
    pub fn record(&self, number: usize, result: Result<impl Borrow<SolveReport>>) -> Written {
        self.write(number, lent(&result).map(Borrow::borrow), &self.solved_columns, |report| {
            &report.model.case
        })
    }

    /// The record of what [`Plan::rate`] gave for a variant.
    pub fn rated(&self, number: usize, result: Result<impl Borrow<RateReport>>) -> Written {
        self.write(number, lent(&result).map(Borrow::borrow), &self.rated_columns, |report| {
            &report.model.case
        })
    }

    fn write<R: Report + Declared>(
        &self,
        number: usize,
        mut result: Result<&R>,
        columns: &Columns<R>,
        case_of: fn(&R) -> &Case,
    ) -> Written {
        let misfits = |report: &&R| layout(case_of(report)) != layout(&self.plan.template);
        if self.form == Form::Csv && result.as_ref().is_ok_and(misfits) {
            let cause = "its ports or conductors differ from those that the columns are for";
            result =
                Err(Error::input(cause, "use JSON Lines, or a sweep for each circuit")
                    .about(Setting::RecordForm));
        }
        let (verdict, message) = match &result {
            Ok(report) => {
                let messages: Vec<_> = report.warnings().iter().map(Warning::to_string).collect();
                (
                    if report.quality().converged { Verdict::Ok } else { Verdict::NotConverged },
                    messages.join(" | "),
                )
            }
            Err(error) => (Verdict::Failed, error.to_string()),
        };
        let stamp =
            Stamp { status: verdict, variant: number, variants: self.plan.count(), sweep: self.id.clone() };
        let report = result.as_ref().ok().copied();
        // In JSON Lines, a variant may have other conductors and quantities than the sweep's columns are for.
        let declaration = report.filter(|_| self.form == Form::Json).map(Declared::declaration);
        let (mut rows, values) = (Vec::new(), self.plan.variants.values(number));
        let text = match self.form {
            Form::Csv => {
                let assumed =
                    report.map(|report| assumed_text(&report.quality().sizes())).unwrap_or_default();
                rows = self.csv_rows(
                    &stamp,
                    [&assumed, &message],
                    report.map(|report| columns.table_rows(report)),
                );
                let text: String = rows.iter().map(csv_line).collect();
                self.recast.as_ref().map(|[today, kept]| kept.recast(today, text.as_bytes())).unwrap_or(text)
            }
            Form::Json => {
                let parameters =
                    values.map(|(key, value)| (key.name.clone(), serde_json::json!(value))).collect();
                json::line(&JsonRecord {
                    parameters,
                    stamp,
                    error: report.is_none().then_some(&message),
                    report: declaration
                        .as_ref()
                        .zip(report)
                        .map(|(declaration, report)| declaration.json(report)),
                })
            }
        };
        let points = report.map_or(Vec::new(), |report| {
            let variant_columns = declaration.as_ref().map(Record::columns);
            let columns = variant_columns.as_ref().unwrap_or(columns);
            headlines(self.plan, &Role::of_all(case_of(report)), |path| columns.numbers_at(path, report))
        });
        let assumptions = report.map_or(Vec::new(), |report| report.assumptions().to_vec());
        let outcome = result.map(|report| report.warnings().to_vec());
        Written {
            number,
            verdict,
            outcome,
            assumptions,
            text,
            rows,
            contents: Contents { points, message, assumed: None },
        }
    }

    /// Each row of results between the variant's values and its stamp, or one row for a failure. The first has the two
    /// `texts`: the assumptions and the message.
    fn csv_rows(&self, stamp: &Stamp, texts: [&str; 2], results: Option<Vec<Vec<Cell>>>) -> Vec<Vec<Cell>> {
        let no_results =
            || self.result_columns().iter().flat_map(Column::headings).map(|_| Cell::Empty).collect();
        let mut rows = results.unwrap_or_else(|| vec![no_results()]);
        let count = rows.len();
        for (index, row) in rows.iter_mut().enumerate() {
            row.splice(..0, self.plan.variants.values(stamp.variant).map(|(key, value)| cell(key, value)));
            let [assumed, message] = if index == 0 { texts } else { [""; 2] };
            row.push(assumed.into());
            row.extend(stamp.cells(message, index + 1, count));
        }
        rows
    }
}

/// The heading of a key's column.
pub(super) fn heading(key: &Key) -> String {
    format!("{}{}", key.name, key.single_dimension().map_or(String::new(), Dimension::column_suffix))
}

/// A key's value in SI, or in degrees.
pub(super) fn cell(key: &Key, value: &Value) -> Cell {
    match value {
        // The way to radians and back leaves noise in the last digits.
        Value::Number(radians) if key.dimension() == Some(Dimension::Angle) => {
            rounded(radians.to_degrees(), 12).into()
        }
        Value::Number(value) => Cell::from(*value),
        Value::Text(text) => Cell::from(text.as_str()),
    }
}

/// A result whose report is borrowed.
fn lent<R>(result: &Result<R>) -> Result<&R> {
    result.as_ref().map_err(Error::clone)
}

/// The names of the conductors, and which are ports.
fn layout(case: &Case) -> (&[strandline_mesh::Conductor], Vec<usize>) {
    (case.section.conductors(), case.ports())
}
