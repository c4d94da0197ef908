//! Where results go, and in what form.

use crate::failure::{Failure, Result};
use crate::output::{self, Report};
use std::path::{Path, PathBuf};

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// The form of standard output [default: table]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Also write a file, in the form that its ending names; may be repeated
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
}

/// The ending of a file in each [`Format`].
const ENDINGS: [&str; 3] = ["txt", "csv", "json"];

impl OutputArgs {
    /// Refuses files that could not be written. Call it before the work.
    pub fn check<R: Report>(&self) -> Result<()> {
        self.output
            .iter()
            .try_for_each(|path| self.ending::<R>(path).and_then(|_| output::check_writable(path)))
    }

    /// Whether a file with this ending was asked for.
    pub fn wants(&self, ending: &str) -> bool {
        self.output.iter().any(|path| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending)))
    }

    /// Writes the files, then standard output, then the warnings.
    pub fn emit<R: Report>(&self, report: &R) -> Result<()> {
        let contents = |path| Ok((path, render(report, self.ending::<R>(path)?)?));
        output::write_files(
            &self.output.iter().map(PathBuf::as_path).map(contents).collect::<Result<Vec<_>>>()?,
        )?;
        output::print(render(report, ENDINGS[self.format.unwrap_or(Format::Table) as usize])?)?;
        report.warnings().iter().for_each(|warning| output::warn(warning));
        Ok(())
    }

    /// A file with no ending, such as a pipe, takes the form of `--format`.
    fn ending<R: Report>(&self, path: &Path) -> Result<&'static str> {
        let known = || R::FILES.iter().chain(&ENDINGS).copied();
        let ending = match path.extension() {
            Some(own) => known().find(|ending| own.eq_ignore_ascii_case(ending)),
            None => self.format.map(|format| ENDINGS[format as usize]),
        };
        ending.ok_or_else(|| {
            let cause = format!("-o {}: its ending names no format that this command writes", path.display());
            Failure::input(cause, format!("end it in .{}", known().collect::<Vec<_>>().join(", .")))
        })
    }
}

fn render(report: &impl Report, ending: &str) -> Result<Vec<u8>> {
    match ending {
        "txt" => Ok(report.text().into_bytes()),
        "csv" => Ok(report.csv().to_csv().into_bytes()),
        "json" => Ok(output::json_line(report)),
        other => report.file(other),
    }
}
