//! `strandline sweep`: many variants of one case, streamed to one file.

mod destination;

use crate::arguments::{CaseArgs, start};
use crate::output::{self, ProgressBar};
use crate::status::Status;
use destination::Destination;
use std::path::{Path, PathBuf};
use strandline_data::{Error, Result};
use strandline_report::request::{Pictures, Sweep};
use strandline_report::sweep::{self, Digest, Form, Plan, Statistics, Tally, Told, Writer};
use strandline_report::{PICTURES, Report};

#[derive(clap::Args, Debug)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArgs,
    /// Solve only every Nth variant, starting from the Ith; I counts from 1
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    shard: Shard,
    /// Complete the file of an interrupted run of the same sweep
    #[arg(long, requires = "output")]
    resume: bool,
    #[command(flatten)]
    request: Sweep,
    /// The form of the results [default: by the ending of -o, or csv]
    #[arg(long, value_enum, ignore_case = true, help_heading = "Output")]
    format: Option<FormName>,
    /// Write to a .csv or .jsonl file in place of standard output; repeat it for .html and .svg
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Vec<PathBuf>,
    #[command(flatten)]
    pictures: Pictures,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum FormName {
    /// A row for each variant and frequency
    Csv,
    /// JSON Lines: a record for each variant
    #[value(alias = "jsonl")]
    Json,
    /// For reading, in engineers' units: the variants, or the statistics of --draw; records then go to -o alone
    Table,
}

/// The variants `first`, `first + step` and so on.
#[derive(Clone, Copy, Debug)]
struct Shard {
    first: usize,
    step: usize,
}

fn shard(text: &str) -> Result<Shard> {
    match text.split_once('/').map(|(first, step)| (first.trim().parse(), step.trim().parse())) {
        Some((Ok(first), Ok(step))) if (1..=step).contains(&first) => Ok(Shard { first, step }),
        _ => Err(Error::input("not a shard", "write I/N with I from 1 to N, as in 2/8")),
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
            let ends_so =
                |ending: &&str| path.extension().is_some_and(|given| given.eq_ignore_ascii_case(ending));
            match PICTURES.into_iter().find(ends_so) {
                Some(ending) => pictures.push((path, ending)),
                None => records.push(path),
            }
        }
        match records[..] {
            [_, _, ..] => {
                Err(Error::input("a sweep writes its records to one file", "give one .csv or .jsonl"))
            }
            [] if self.resume => Err(Error::input("--resume completes a file of records", "add -o FILE.csv")),
            _ => Ok((records.pop(), pictures)),
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let (records, pictures) = arguments.files()?;
    let (pictures, endings): (Vec<_>, Vec<_>) = pictures.into_iter().unzip();
    let is_table = arguments.format == Some(FormName::Table);
    let format = arguments.format.and_then(|name| match name {
        FormName::Csv => Some(Form::Csv),
        FormName::Json => Some(Form::Json),
        // With no file, the table is made from the form that suits variants of any ports.
        FormName::Table => records.is_none().then_some(Form::Json),
    });
    let form = form(format, records)?;
    let file = arguments.case.load()?;
    let options = start(&arguments.request.solver)?;
    let plan = arguments.request.plan(file, &options, |doubts| output::warn_of(doubts))?;
    let mut writer = Writer::new(&plan, form);
    arguments.pictures.check(&endings, &sweep::figure_names(&plan))?;
    let Shard { first, step } = arguments.shard;
    // One shard's statistics are not those of the sweep.
    let has_summary = is_table || (!arguments.request.draw.is_empty() && step == 1);
    let (mut digest, needs_digest) = (Digest::default(), has_summary || !pictures.is_empty());
    let mut numbers = (first..plan.count() + 1).step_by(step);
    let (total, mut tally) = (numbers.len(), Tally::default());
    let mut destination = match records {
        Some(path) if arguments.resume => Destination::resume(path, &mut writer, &mut numbers, &mut tally)?,
        Some(path) => {
            if let Some(done) = destination::unfinished(path, &writer, numbers.clone()) {
                output::warn(&format!(
                    "an earlier run left {done} of these {total} variants in {}; they are solved again, which --resume would spare",
                    path.display()
                ));
            }
            Destination::create(path, &writer)?
        }
        None if is_table => Destination::Nowhere,
        None => Destination::standard_output(&writer)?,
    };
    let (bar, mut told) = (ProgressBar::start(), Told::default());
    bar.show("variants", tally.count, total);
    writer.run(numbers, |solved| {
        tally.add(solved.verdict);
        bar.suspend(|| output::warn_of(told.news(&solved)));
        bar.show("variants", tally.count, total);
        if needs_digest {
            digest.add(&plan, &solved);
        }
        if !destination.write(solved.text.as_bytes())? {
            destination = Destination::Nowhere;
            // The reader of a pipe has gone, but a page is of the whole sweep.
            return Ok(!pictures.is_empty());
        }
        Ok(true)
    })?;
    drop(bar);
    destination.finish()?;
    if let Some(path) = records.filter(|_| needs_digest && arguments.resume) {
        digest.read(&writer, path)?;
    }
    if has_summary && tally.count == total {
        summarise(&plan, &digest, records.is_some() || is_table)?;
    }
    let bar = ProgressBar::start();
    let (contents, warning) = arguments.pictures.draw(&endings, |wanted| {
        bar.show("drawing", 0, 1);
        sweep::page(&plan, &digest, wanted, &bar.watching(&options))
    })?;
    drop(bar);
    output::warn_of(&warning);
    output::write_files(&pictures.into_iter().zip(contents).collect::<Vec<_>>())?;
    Ok(conclude(&tally))
}

/// The statistics if keys are drawn, and otherwise a table of the variants.
fn summarise(plan: &Plan, digest: &Digest, is_stdout_free: bool) -> Result<()> {
    let statistics = Statistics::of(plan, digest);
    let text = statistics.as_ref().map_or_else(|| sweep::text(plan, digest), Report::text);
    if is_stdout_free {
        output::print(text)?;
    } else {
        output::remark(text.trim_end());
    }
    output::warn_of(statistics.as_ref().map_or(&[][..], Report::warnings));
    Ok(())
}

/// The form of the records, from `--format` and the ending of `-o`, which must agree.
pub fn form(format: Option<Form>, path: Option<&Path>) -> Result<Form> {
    let Some(path) = path else { return Ok(format.unwrap_or(Form::Csv)) };
    output::check_writable(path)?;
    let ending = path.extension().map(|ending| ending.to_string_lossy().to_lowercase());
    match (ending.as_deref(), format) {
        (Some("csv"), None | Some(Form::Csv)) => Ok(Form::Csv),
        (Some("json" | "jsonl" | "ndjson"), None | Some(Form::Json)) => Ok(Form::Json),
        (None, format) => Ok(format.unwrap_or(Form::Csv)),
        _ => Err(Error::input(
            format!("-o {}: its ending does not name the form of the results", path.display()),
            "end it in .csv for CSV, or .jsonl for JSON Lines",
        )),
    }
}

/// Says what went wrong, if anything did.
pub fn conclude(tally: &Tally) -> Status {
    output::warn_of(tally.shortfalls());
    if tally.failed > 0 { Status::Failed } else { Status::of(tally.not_converged == 0) }
}
