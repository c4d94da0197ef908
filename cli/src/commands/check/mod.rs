//! `strandline check`: the case as understood, without solving it.

mod inputs;

pub use inputs::Inputs;

use super::job::{self, Job};
use crate::arguments::JobArgs;
use crate::failure::{Result, Status};
use crate::output::{FORMAT, Report, Table, printable, with_prefix};
use serde::Serialize;

/// The frequency at which a case that names none is checked, in Hz.
const MAINS: f64 = 50.0;

/// Show what was understood: geometry, materials, DC resistance and the size of the job
#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  strandline check --example ac-300-39 --set temperature=70")]
pub struct Arguments {
    #[command(flatten)]
    job: JobArgs,
}

#[derive(Serialize)]
struct CheckReport<'a> {
    format: u32,
    name: &'a str,
    circuit: String,
    frequencies_hz: Vec<f64>,
    #[serde(flatten)]
    inputs: Inputs<'a>,
    #[serde(flatten)]
    job: Job,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    arguments.job.output.check::<CheckReport<'_>>()?;
    let model = arguments.job.case.load()?.model()?;
    let given = arguments.job.frequencies.given()?.unwrap_or_else(|| model.frequencies.clone());
    let frequencies_hz = if given.is_empty() { vec![MAINS] } else { given.clone() };
    let mut job = Job::new(&model, &frequencies_hz, &arguments.job.solver.start()?)?;
    if given.is_empty() {
        job.warnings.push(format!(
            "the case has no `frequencies`, so it was checked at {MAINS} Hz; solving needs -f"
        ));
    }
    let (inputs, circuit) = (Inputs::of(&model), job::circuit(&model.case));
    arguments.job.output.emit(&CheckReport {
        format: FORMAT,
        name: &model.name,
        circuit,
        frequencies_hz,
        inputs,
        job,
    })?;
    Ok(Status::Done)
}

impl Report for CheckReport<'_> {
    fn text(&self) -> String {
        let [lowest, highest] = [f64::min, f64::max].map(|pick| {
            with_prefix(self.frequencies_hz.iter().copied().reduce(pick).unwrap_or_default(), "Hz")
        });
        let band = match self.frequencies_hz.len() {
            1 => format!("At {lowest}"),
            count => format!("{count} frequencies from {lowest} to {highest}"),
        };
        let tables: String = self
            .inputs
            .tables()
            .iter()
            .map(|(title, table)| format!("\n{title}\n{}", table.to_text()))
            .collect();
        format!(
            "{}\n{}\n{tables}\n{band}\n{}",
            printable(self.name),
            printable(&self.circuit),
            self.job.text()
        )
    }

    fn csv(&self) -> Table {
        self.inputs.csv()
    }

    fn warnings(&self) -> &[String] {
        &self.job.warnings
    }
}
