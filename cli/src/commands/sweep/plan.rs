//! Everything that decides the output of a sweep, and the solution of one variant.

use super::record::{Form, Stamp, Verdict};
use super::variants::{Setting, Variants};
use super::workers::MemoryBudget;
use crate::case::{CaseFile, Model};
use crate::commands::job::Job;
use crate::commands::solve::{Column, SolveReport, Views, columns};
use crate::failure::{Failure, Result};
use crate::output::{self, Cell, csv_line};
use crate::quantity::Dimension;
use serde::Serialize;
use std::hash::{Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind};
use strandline_solver::{Case, Options, Solution, WarningKind};

/// A variant starts with the first of these fractions of `--max-memory`, and takes the next while that
/// is what stops it. They do not depend on the number of threads, so neither do the digits.
const MEMORY_SHARES: [u64; 4] = [64, 16, 4, 2];
/// A share is worth trying if it holds the first mesh this many times.
const HEADROOM: u64 = 4;
/// The words of the solver's error or warning when memory stopped it.
const MEMORY_STOP: &str = "memory limit";
/// The columns are those of the first sound variant among this many, or else of the case itself.
const TEMPLATE_WITHIN: usize = 100;

pub struct Plan {
    base: CaseFile,
    variants: Variants,
    /// Those of `-f`.
    frequencies: Option<Vec<f64>>,
    options: Options,
    pub form: Form,
    /// Tells this sweep from any other.
    pub id: String,
    /// The case whose ports and conductors the columns are for.
    template: Case,
    columns: Vec<Column>,
    /// Those of [`MEMORY_SHARES`] that are worth trying, and the whole.
    memory_shares: Vec<u64>,
}

/// One variant, ready to be written.
pub struct Solved {
    pub number: usize,
    pub verdict: Verdict,
    /// Why it failed, or its warnings.
    pub messages: Vec<String>,
    pub text: Vec<u8>,
}

#[derive(Serialize)]
struct JsonRecord<'a> {
    parameters: serde_json::Map<String, serde_json::Value>,
    #[serde(flatten)]
    stamp: Stamp,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(flatten)]
    report: Option<&'a SolveReport<'a>>,
}

impl Plan {
    /// Fails if neither the case nor any of its first variants can be solved.
    pub fn new(
        base: CaseFile,
        variants: Variants,
        frequencies: Option<Vec<f64>>,
        options: Options,
        form: Form,
    ) -> Result<Self> {
        if frequencies.is_some()
            && variants.keys().any(|key| key.name.split('.').next() == Some("frequencies"))
        {
            return Err(Failure::input(
                "-f would overrule the varied `frequencies`",
                "leave out one of them",
            ));
        }
        let sound = |file: Result<CaseFile>| {
            let model = file?.model()?;
            let frequencies = frequencies.as_deref().map_or_else(|| model.required_frequencies(), Ok)?;
            let memory = Job::new(&model, frequencies, &options)?.memory_bytes;
            Ok((model.case, memory))
        };
        let later = (2..=variants.count().min(TEMPLATE_WITHIN)).map(|number| variants.apply(number, &base));
        let (template, memory) = sound(variants.apply(1, &base)).or_else(|first: Failure| {
            later.chain([Ok(base.clone())]).find_map(|file| sound(file).ok()).ok_or(first)
        })?;
        let id = fingerprint(&base, &variants, frequencies.as_deref(), &options);
        let shares =
            MEMORY_SHARES.into_iter().filter(|share| options.max_memory / share / HEADROOM >= memory);
        let memory_shares = shares.chain([1]).collect();
        let columns = columns(&template, Views::default());
        Ok(Self { base, variants, frequencies, options, form, id, template, columns, memory_shares })
    }

    pub fn count(&self) -> usize {
        self.variants.count()
    }

    pub fn variants(&self) -> &Variants {
        &self.variants
    }

    pub fn model(&self, number: usize) -> Result<Model> {
        self.variants.apply(number, &self.base)?.model()
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The first line of CSV; JSON Lines have none.
    pub fn header(&self) -> String {
        let parameters = self.variants.keys().map(|key| {
            format!("{}{}", key.name, key.single_dimension().map_or(String::new(), Dimension::column_suffix))
        });
        let results = self.columns.iter().map(|column| column.heading.clone());
        let headings: Vec<_> =
            parameters.chain(results).chain(Stamp::HEADINGS.map(Into::into)).map(Cell::Text).collect();
        if self.form == Form::Csv { csv_line(&headings) } else { String::new() }
    }

    /// A variant that fails, even by a panic, yields a record that says why.
    pub fn solve(&self, number: usize, budget: &MemoryBudget) -> Solved {
        let attempt = || {
            let model = self.model(number)?;
            if self.form == Form::Csv && layout(&model.case) != layout(&self.template) {
                let cause = "its ports or conductors differ from those that the columns are for";
                return Err(Failure::input(cause, "use --format json, or a sweep for each circuit"));
            }
            self.solve_within(&model, budget, |solution| {
                let report = SolveReport::new(&model, &self.options, solution, Views::default());
                let verdict = if report.converged { Verdict::Ok } else { Verdict::NotConverged };
                self.record(number, verdict, report.warnings.clone(), Some(&report))
            })
        };
        let outcome = catch_unwind(AssertUnwindSafe(attempt))
            .unwrap_or_else(|_| Err(Failure::run("the solver stopped on an internal error", "")));
        outcome
            .unwrap_or_else(|failure| self.record(number, Verdict::Failed, vec![failure.to_string()], None))
    }

    fn solve_within(
        &self,
        model: &Model,
        budget: &MemoryBudget,
        write: impl Fn(&Solution) -> Solved,
    ) -> Result<Solved> {
        let frequencies = self.frequencies.as_deref().map_or_else(|| model.required_frequencies(), Ok)?;
        let mut options = self.options.clone();
        let mut shares = self.memory_shares.iter().copied().peekable();
        loop {
            options.max_memory = self.options.max_memory / shares.next().unwrap_or(1);
            let _lease = budget.lease(options.max_memory);
            let result = model.solve(frequencies, &options);
            if shares.peek().is_none() || !wants_memory(&result) {
                return result.map(|solution| write(&solution));
            }
        }
    }

    fn record(
        &self,
        number: usize,
        verdict: Verdict,
        messages: Vec<String>,
        report: Option<&SolveReport<'_>>,
    ) -> Solved {
        let stamp =
            Stamp { status: verdict, variant: number, variants: self.count(), sweep: self.id.clone() };
        let text = match self.form {
            Form::Csv => self.csv_rows(&stamp, messages.join(" | "), report).into_bytes(),
            Form::Json => {
                let settings = self.variants.settings(number);
                let parameters =
                    settings.map(|(key, setting)| (key.name.clone(), serde_json::json!(setting))).collect();
                let error = report.is_none().then(|| messages.concat());
                output::json_line(&JsonRecord { parameters, stamp, error, report })
            }
        };
        Solved { number, verdict, messages, text }
    }

    /// A row for each frequency, or one for a failure. The message is on the first.
    fn csv_rows(&self, stamp: &Stamp, mut message: String, report: Option<&SolveReport<'_>>) -> String {
        let parameters = self.variants.settings(stamp.variant).map(|(key, setting)| match setting {
            Setting::Number(radians) if key.dimension() == Some(Dimension::Angle) => {
                // The way to radians and back leaves noise in the last digits.
                output::significant(radians.to_degrees(), 12).parse::<f64>().ok().into()
            }
            Setting::Number(value) => Cell::from(*value),
            Setting::Text(text) => Cell::from(text.as_str()),
        });
        let parameters: Vec<Cell> = parameters.collect();
        let points: Vec<_> = report.map_or(vec![None], |report| report.points.iter().map(Some).collect());
        let rows = points.iter().enumerate().map(|(index, point)| {
            let results: Vec<_> = self
                .columns
                .iter()
                .map(|column| point.map_or(Cell::Empty, |point| column.of(point)))
                .collect();
            let trailer = stamp.cells(std::mem::take(&mut message), index + 1, points.len());
            csv_line(parameters.iter().chain(&results).chain(&trailer))
        });
        rows.collect()
    }
}

/// The names of the conductors, and which are ports.
fn layout(case: &Case) -> (&[strandline_mesh::Conductor], Vec<usize>) {
    (case.section.conductors(), case.ports())
}

fn wants_memory(result: &Result<Solution>) -> bool {
    match result {
        Ok(solution) => solution.warnings.iter().any(|warning| {
            warning.kind == WarningKind::NotConverged && warning.message.contains(MEMORY_STOP)
        }),
        Err(failure) => failure.to_string().contains(MEMORY_STOP),
    }
}

/// Covers all that the digits depend on; comments, file names, threads and shards do not count.
fn fingerprint(
    base: &CaseFile,
    variants: &Variants,
    frequencies: Option<&[f64]>,
    options: &Options,
) -> String {
    let mut hasher = fnv::FnvHasher::default();
    let keys: Vec<_> = variants.keys().map(|key| &key.name).collect();
    format!("{} {keys:?} {frequencies:?} {options:?}", env!("CARGO_PKG_VERSION")).hash(&mut hasher);
    base.hash(&mut hasher);
    for (_, setting) in (1..=variants.count()).flat_map(|number| variants.settings(number)) {
        match setting {
            Setting::Number(value) => value.to_bits().hash(&mut hasher),
            Setting::Text(text) => text.hash(&mut hasher),
        }
    }
    // The letter keeps a spreadsheet from reading it as a number.
    format!("s{:016x}", hasher.finish())
}
