//! `strandline sweep`: many variants of one case, streamed to one file.

mod destination;
mod digest;
mod family;
mod page;
mod plan;
mod record;
mod table;
mod tally;
mod variants;
mod workers;

pub use record::{Form, Record, Records};
pub use tally::Tally;

use crate::arguments::{CaseArgs, FrequencyArgs, PICTURES, PictureArgs, SolverArgs};
use crate::failure::{Failure, Result, Status};
use crate::output::{self, ProgressBar};
use destination::Destination;
use digest::Digest;
use plan::Plan;
use std::path::{Path, PathBuf};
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
    /// Write to a .csv or .jsonl file in place of standard output; repeat it for .html and .svg
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Vec<PathBuf>,
    #[command(flatten)]
    pictures: PictureArgs,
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

/// A path and its ending.
type PictureFile<'a> = (&'a Path, &'static str);

impl Arguments {
    /// The file of the records, and those of the pictures.
    fn files(&self) -> Result<(Option<&Path>, Vec<PictureFile<'_>>)> {
        let (mut records, mut pictures) = (Vec::new(), Vec::new());
        for path in self.output.iter().map(PathBuf::as_path) {
            output::check_writable(path)?;
            let is_own = |ending: &&str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending));
            match PICTURES.into_iter().find(is_own) {
                Some(ending) => pictures.push((path, ending)),
                None => records.push(path),
            }
        }
        match records[..] {
            [_, _, ..] => {
                Err(Failure::input("a sweep writes its records to one file", "give one .csv or .jsonl"))
            }
            [] if self.resume => {
                Err(Failure::input("--resume completes a file of records", "add -o FILE.csv"))
            }
            _ => Ok((records.pop(), pictures)),
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let (records, pictures) = arguments.files()?;
    let (pictures, endings): (Vec<_>, Vec<_>) = pictures.into_iter().unzip();
    let form = Form::chosen(arguments.format, records)?;
    let file = arguments.case.load()?;
    let variants = Variants::new(&file, arguments.table.as_deref(), &arguments.vary)?;
    let plan = Plan::new(file, variants, arguments.frequencies.given()?, arguments.solver.start()?, form)?;
    let figures = page::figure_names(&plan);
    arguments.pictures.check(&endings, &figures.iter().map(String::as_str).collect::<Vec<_>>())?;
    let mut digest = Digest::default();
    let Shard { first, step } = arguments.shard;
    let mut numbers = (first..plan.count() + 1).step_by(step);
    let (total, mut tally) = (numbers.len(), Tally::default());
    let mut destination = match records {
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
            if !pictures.is_empty() && !arguments.resume {
                digest.add(&plan, solved.number, solved.verdict, &solved.text);
            }
            destination.write(&solved.text)
        },
    )?;
    drop(bar);
    destination.finish()?;
    let contents = arguments.pictures.draw(&endings, |request| {
        let earlier = records.filter(|_| arguments.resume).map(|path| Digest::read(&plan, path));
        page::page(&plan, &earlier.unwrap_or(Ok(digest))?, request)
    })?;
    output::write_files(&pictures.into_iter().zip(contents).collect::<Vec<_>>())?;
    Ok(tally.conclude())
}
