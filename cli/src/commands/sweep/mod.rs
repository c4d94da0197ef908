//! `strandline sweep`: many variants of one case, streamed to one file.

mod destination;
mod plan;
mod record;
mod table;
mod tally;
mod variants;
mod workers;

pub use record::{Form, Record, Records};
pub use tally::Tally;

use crate::arguments::{CaseArgs, FrequencyArgs, SolverArgs};
use crate::failure::{Failure, Result, Status};
use crate::output::{self, ProgressBar};
use destination::Destination;
use plan::Plan;
use std::path::PathBuf;
use variants::Variants;
use workers::MemoryBudget;

/// Solve many variants of a case, and stream the results as CSV or JSON Lines
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:\n  \
    strandline sweep --example coax-110kv --vary screen.thickness=1mm,2mm,3mm --vary temperature=20:90:8\n  \
    strandline sweep --example coax-110kv --vary core.area=95:800:100 --shard 1/4 --resume -o part-1.csv")]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArgs,
    /// Values of a --set key: a list A,B,C or a range FROM:TO:POINTS[:log]; the last --vary changes fastest
    #[arg(long, value_name = "KEY=VALUES", required_unless_present = "table")]
    vary: Vec<String>,
    /// A table with a column for each key and a row for each variant
    #[arg(long, value_name = "FILE")]
    table: Option<PathBuf>,
    /// Solve only every Nth variant, starting from the Ith; I counts from 1
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    shard: Shard,
    /// Complete the file of an interrupted run of the same sweep
    #[arg(long, requires = "output")]
    resume: bool,
    #[command(flatten)]
    frequencies: FrequencyArgs,
    #[command(flatten)]
    solver: SolverArgs,
    /// The form of the results [default: by the ending of -o, or csv]
    #[arg(long, value_enum, ignore_case = true, help_heading = "Output")]
    format: Option<Form>,
    /// Write to a .csv or .jsonl file in place of standard output
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug)]
struct Shard {
    first: usize,
    step: usize,
}

fn shard(text: &str) -> Result<Shard> {
    match text.split_once('/').map(|(first, step)| (first.trim().parse(), step.trim().parse())) {
        Some((Ok(first), Ok(step))) if (1..=step).contains(&first) => Ok(Shard { first, step }),
        _ => Err(Failure::input("not a shard", "write I/N with I from 1 to N, as in 2/8")),
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let form = Form::chosen(arguments.format, arguments.output.as_deref())?;
    let file = arguments.case.load()?;
    let variants = Variants::new(&file, arguments.table.as_deref(), &arguments.vary)?;
    let plan = Plan::new(file, variants, arguments.frequencies.given()?, arguments.solver.start()?, form)?;
    let Shard { first, step } = arguments.shard;
    let mut numbers = (first..plan.count() + 1).step_by(step);
    let (total, mut tally) = (numbers.len(), Tally::default());
    let mut destination = match &arguments.output {
        Some(path) if arguments.resume => Destination::resume(path, &plan, &mut numbers, &mut tally)?,
        Some(path) => Destination::create(path, &plan)?,
        None => Destination::standard_output(&plan)?,
    };
    let (bar, budget) = (ProgressBar::start(), MemoryBudget::new(plan.options().max_memory));
    workers::in_order(
        numbers,
        |number| plan.solve(number, &budget),
        |solved| {
            let messages = tally.add(solved.number, solved.verdict, &solved.messages);
            bar.suspend(|| messages.iter().for_each(|message| output::warn(message)));
            bar.show("variants", tally.count(), total);
            destination.write(&solved.text)
        },
    )?;
    drop(bar);
    destination.finish()?;
    Ok(tally.conclude())
}
