//! `strandline fit`: the values of a case that best explain a measured R(f).

mod data;
mod free;
mod page;
mod report;

use crate::arguments::{CaseArgs, PageArgs, SolverArgs};
use crate::case::{CaseFile, Model};
use crate::failure::{Failure, Result, Status};
use crate::output::ProgressBar;
use crate::pictures::FIELD_FIGURES;
use crate::quantity::{self, Dimension};
use data::Data;
use free::Free;
use report::FitReport;
use std::path::PathBuf;

/// Least squares of any --set keys to a measured R(f)
#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  \
    strandline fit --example prasolov-cus1 --data measured.csv --length 62cm \\\n    \
    --free surface.depth=100um --free surface.resistivity_factor=1.05")]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArgs,
    /// A table of measurements, such as frequency_hz,r_ohm
    #[arg(long, value_name = "FILE")]
    data: PathBuf,
    /// The length of the sample, as in "62 cm"; not needed if the resistances are per length
    #[arg(long, allow_hyphen_values = true, value_parser = quantity::parser(Dimension::Length))]
    length: Option<f64>,
    /// A --set key to be found, from START and optionally within bounds; LAYER.depth is the thickness of a
    /// layer whose outer diameter stays
    #[arg(long, value_name = "KEY=START[:MIN:MAX]", required = true, num_args = 1..)]
    free: Vec<String>,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    output: PageArgs,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    arguments.output.check::<FitReport>(&[&page::FIGURES, &FIELD_FIGURES])?;
    let given = arguments.case.load()?.model()?;
    let data = Data::read(&arguments.data, arguments.length)?;
    let mut free: Vec<Free> = Vec::new();
    for text in &arguments.free {
        let next =
            Free::parse(text, &given).map_err(|failure| failure.within(format_args!("--free {text}")))?;
        if let Some(rival) = free.iter().find(|other| other.collides_with(&next)) {
            let cause = format!("--free {} and --free {} set the same value", rival.name, next.name);
            return Err(Failure::input(cause, "keep one of them"));
        }
        free.push(next);
    }
    let starts: Vec<f64> = free.iter().map(|free| free.start).collect();
    let start = model_at(&given.file, &free, &starts)?;
    let parameters: Vec<_> = free.iter().map(|free| free.parameter.clone()).collect();
    let case_of = |values: &[f64]| Some(model_at(&given.file, &free, values).ok()?.case);
    let bar = ProgressBar::start();
    let options = bar.watching(&arguments.solver.start()?);
    let fit = strandline_solver::fit::fit(&parameters, &data.measurements, case_of, &options);
    drop(bar);
    let report = FitReport::new(&start, &data, &free, &fit.map_err(|error| start.blame(error))?);
    arguments.output.emit(&report, |request| {
        let values: Vec<_> = report.parameters.iter().map(|(_, found)| found.value).collect();
        page::page(&report, &model_at(&given.file, &free, &values)?, &options, request)
    })?;
    Ok(Status::of(report.converged))
}

fn model_at(file: &CaseFile, free: &[Free], values: &[f64]) -> Result<Model> {
    let mut file = file.clone();
    free.iter().zip(values).try_for_each(|(free, &value)| free.set(&mut file, value))?;
    file.model()
}
