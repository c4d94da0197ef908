//! `strandline solve`: R(f), L(f), currents and losses.

mod arrays;
mod columns;
mod line;
mod page;
mod report;
mod text;

pub use columns::{Column, columns};
pub use report::{SolveReport, Views};

use crate::arguments::{CaseArgs, FrequencyArgs, PageArgs, SolverArgs};
use crate::failure::{Failure, Result, Status};
use crate::output::ProgressBar;
use crate::pictures::FIELD_FIGURES;
use crate::quantity::{self, Dimension};

/// Find R, L, currents and losses against frequency
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:\n  \
    strandline solve --example coax-110kv\n  \
    strandline solve --example coax-110kv -f 50:1M:41 --set screen.thickness=3mm -o result.csv\n  \
    strandline solve --example ac-300-39 -o report.html -o map.svg --figure current --at 2kHz")]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArgs,
    #[command(flatten)]
    frequencies: FrequencyArgs,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    output: PageArgs,
    /// Show the current and loss of every layer and wire in the table
    #[arg(long, help_heading = "Output")]
    detail: bool,
    /// Add the impedance matrix of all conductors, before screens are eliminated
    #[arg(long, help_heading = "Output")]
    full_matrix: bool,
    /// Show the impedance, attenuation and velocity of every mode of the line
    #[arg(long, help_heading = "Output")]
    modes: bool,
    /// Add the dielectric loss at this voltage: between the phases of a three-phase line, or else to earth
    #[arg(long, help_heading = "Output", value_parser = quantity::positive(Dimension::Voltage))]
    voltage: Option<f64>,
    /// Add the filaments' R and L matrices to the .npz file; needs --method cells
    #[arg(long, help_heading = "Output")]
    matrices: bool,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    arguments.output.check::<SolveReport<'_>>(&[&FIELD_FIGURES])?;
    if arguments.matrices && !arguments.output.files.wants("npz") {
        return Err(Failure::input("--matrices writes to a .npz file", "add -o result.npz"));
    }
    let model = arguments.case.load()?.model()?;
    let frequencies = arguments.frequencies.or_from(&model)?;
    let options = arguments.solver.start()?;
    let solution = model.solve(&frequencies, &ProgressBar::start().watching(&options))?;
    let views = Views {
        layers: true,
        detail: arguments.detail,
        full_matrix: arguments.full_matrix,
        modes: arguments.modes,
        voltage: arguments.voltage,
        matrices: arguments.matrices,
    };
    let report = SolveReport::new(&model, &options, &solution, views);
    arguments.output.emit(&report, |request| page::page(&report, request))?;
    Ok(Status::of(solution.converged))
}
