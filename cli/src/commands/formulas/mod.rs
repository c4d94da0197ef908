//! `strandline formulas`: handbook formulas beside the field solution.

mod page;
mod report;
mod text;

use crate::arguments::{CaseArgs, FrequencyArgs, PageArgs, SolverArgs};
use crate::case::Model;
use crate::failure::{Failure, Result, Status};
use crate::output::ProgressBar;
use crate::pictures::FIELD_FIGURES;
use crate::quantity::{self, Dimension};
use crate::suggest;
use report::FormulasReport;
use strandline_validation::{Error, FormulaOptions, compare_formulas};

/// Compare handbook formulas for a round conductor with its field solution
#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  strandline formulas --example wire-240 -f 50,250,1k,10k")]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArgs,
    #[command(flatten)]
    frequencies: FrequencyArgs,
    /// The conductor to compare [default: the first round one that is driven; phase B in a formation]
    #[arg(long, value_name = "NAME")]
    conductor: Option<String>,
    /// The frequency of order v = 1 in the empirical rules
    #[arg(long, value_name = "HZ", default_value = "50", value_parser = quantity::parser(Dimension::Frequency))]
    fundamental: f64,
    /// IEC's coefficient of skin effect, k_s
    #[arg(long, value_name = "K", default_value = "1", value_parser = quantity::parser(Dimension::Number))]
    ks: f64,
    /// IEC's coefficient of proximity effect, k_p
    #[arg(long, value_name = "K", default_value = "1", value_parser = quantity::parser(Dimension::Number))]
    kp: f64,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    output: PageArgs,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    arguments.output.check::<FormulasReport>(&[&page::FIGURES, &FIELD_FIGURES])?;
    let model = arguments.case.load()?.model()?;
    let frequencies = arguments.frequencies.or_from(&model)?;
    let mut formulas = FormulaOptions::default();
    formulas.conductor = arguments.conductor.as_deref().map(|name| conductor(&model, name)).transpose()?;
    (formulas.fundamental, formulas.k_s, formulas.k_p) = (arguments.fundamental, arguments.ks, arguments.kp);
    let bar = ProgressBar::start();
    let options = bar.watching(&arguments.solver.start()?);
    let comparison =
        compare_formulas(&model.case, &frequencies, &formulas, &options).map_err(|error| match error {
            Error::Input { cause, fix } => Failure::input(cause, fix),
            Error::Solver(error) => model.blame(error),
            other => Failure::run(other.to_string(), ""),
        })?;
    drop(bar);
    let report = FormulasReport::new(&model, comparison);
    arguments.output.emit(&report, |request| page::page(&report, &model, &options, request))?;
    Ok(Status::of(report.comparison.converged))
}

fn conductor(model: &Model, name: &str) -> Result<usize> {
    let names = || model.case.section.conductors().iter().map(|conductor| conductor.name.as_str());
    names().position(|known| known == name).ok_or_else(|| {
        Failure::input(format!("there is no conductor {name:?}"), suggest::instead_of(name, names()))
            .within("--conductor")
    })
}
