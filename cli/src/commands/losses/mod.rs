//! `strandline losses`: what a periodic current loses, and how hot it makes a bare conductor.

mod columns;
mod page;
mod report;
mod source;
mod spectrum;
mod text;

use crate::arguments::{CaseArgs, PageArgs, SolverArgs};
use crate::failure::{Result, Status};
use crate::output::ProgressBar;
use crate::pictures::FIELD_FIGURES;
use crate::quantity::{self, Dimension};
use report::LossesReport;
use source::CurrentArgs;
use strandline_solver::harmonics::{self, Model};
use strandline_solver::heat::{self, Cooling};

/// Losses of a periodic current by harmonic and conductor, and the heating of a bare conductor
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:\n  \
    strandline losses --example coax-110kv --shape six-pulse --current 400\n  \
    strandline losses bar.toml --spectrum harmonics.csv --heat-transfer 20")]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArgs,
    /// How the impedance at each harmonic is found
    #[arg(long, value_enum, default_value = "field", ignore_case = true)]
    model: ModelName,
    #[command(flatten)]
    current: CurrentArgs,
    #[command(flatten)]
    heating: HeatingArgs,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    output: PageArgs,
}

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Heating")]
struct HeatingArgs {
    /// Find the steady temperature of bare conductors whose surface sheds this many W/(m²·K)
    #[arg(long, value_name = "BETA", allow_hyphen_values = true, value_parser = quantity::parser(Dimension::HeatTransfer))]
    heat_transfer: Option<f64>,
    /// The ambient temperature, in °C
    #[arg(
        long,
        value_name = "TEMPERATURE",
        default_value = "20",
        requires = "heat_transfer",
        allow_hyphen_values = true
    )]
    #[arg(value_parser = quantity::parser(Dimension::Temperature))]
    ambient: f64,
    /// Scale the current until the hottest conductor reaches this temperature, in °C
    #[arg(long, value_name = "TEMPERATURE", requires = "heat_transfer", allow_hyphen_values = true)]
    #[arg(value_parser = quantity::parser(Dimension::Temperature))]
    max_temperature: Option<f64>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum ModelName {
    /// The filament solution
    Field,
    /// Nosov's closed form, for a skin much thinner than the conductor
    HalfSpace,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    arguments.output.check::<LossesReport>(&[&page::FIGURES, &FIELD_FIGURES])?;
    let model = arguments.case.load()?.model()?;
    let input = arguments.current.read(&model.case)?;
    let (case, currents) = (&model.case, &input.currents);
    let impedance = match arguments.model {
        ModelName::Field => Model::Field,
        ModelName::HalfSpace => Model::HalfSpace,
    };
    let bar = ProgressBar::start();
    let options = bar.watching(&arguments.solver.start()?);
    let HeatingArgs { heat_transfer, ambient, max_temperature } = arguments.heating;
    let report = match heat_transfer.map(|heat_transfer| Cooling::new(heat_transfer, ambient)) {
        None => harmonics::losses(case, currents, impedance, &options)
            .map(|losses| LossesReport::new(&model, arguments.model, &input, &losses, None)),
        Some(cooling) => match max_temperature {
            None => heat::steady_state(case, currents, impedance, cooling, &options),
            Some(limit) => heat::rating(case, currents, impedance, cooling, limit, &options),
        }
        .map(|heating| {
            LossesReport::new(&model, arguments.model, &input, &heating.losses, Some((cooling, &heating)))
        }),
    };
    drop(bar);
    let report = report.map_err(|error| model.blame(error))?;
    arguments.output.emit(&report, |request| {
        let mut warm = model.clone();
        warm.case.section = report.section.clone();
        page::page(&report, &warm, &options, request)
    })?;
    Ok(Status::of(report.converged))
}
