//! Which pictures to draw.

use super::OutputArgs;
use crate::failure::{Failure, Result};
use crate::output::{self, Report, frequency_name};
use crate::pictures::{Page, Request};
use crate::quantity;
use crate::suggest;

/// The endings of pictures.
pub const PICTURES: [&str; 2] = ["html", "svg"];

/// `--at` names a frequency if it is within this share of it.
const NEAR: f64 = 1e-3;

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Pictures (-o report.html, -o figure.svg)")]
pub struct PictureArgs {
    /// The figure for each .svg file in turn, such as current, profile or resistance [default: the page's first]
    #[arg(long, value_name = "NAME")]
    figure: Vec<String>,
    /// The frequency that figures show and the page opens with [default: the lowest above DC]
    #[arg(long, value_name = "FREQUENCY", allow_hyphen_values = true, value_parser = frequency)]
    at: Option<f64>,
}

/// The output of a command that has a page.
#[derive(clap::Args, Debug)]
pub struct PageArgs {
    #[command(flatten)]
    pub files: OutputArgs,
    #[command(flatten)]
    pictures: PictureArgs,
}

fn frequency(text: &str) -> Result<f64> {
    match quantity::frequency_list(text)?[..] {
        [frequency] => Ok(frequency),
        _ => Err(Failure::input("a figure shows one frequency", "give one, as in --at 2kHz")),
    }
}

impl PageArgs {
    /// Call it before the work, with the names of the command's figures.
    pub fn check<R: Report>(&self, figures: &[&[&str]]) -> Result<()> {
        self.files.check::<R>()?;
        self.pictures.check(&self.files.endings::<R>()?, &figures.concat())
    }

    /// The page is made only if a picture is asked for.
    pub fn emit<R: Report>(&self, report: &R, page: impl FnOnce(Request) -> Result<Page>) -> Result<()> {
        self.files.emit_with(report, self.pictures.draw(&self.files.endings::<R>()?, page)?)
    }
}

impl PictureArgs {
    /// `endings` are those of all that is to be written.
    pub fn check(&self, endings: &[&str], figures: &[&str]) -> Result<()> {
        if let Some(name) = self.figure.iter().find(|name| !figures.contains(&name.as_str())) {
            let fix = suggest::instead_of(name, figures.iter().copied());
            return Err(
                Failure::input(format!("this command has no figure {name:?}"), fix).within("--figure")
            );
        }
        let counts = (self.figure.len(), endings.iter().filter(|&&ending| ending == "svg").count());
        if counts.0 != counts.1 && counts != (0, 1) {
            let cause = format!("there are {} of --figure for {} of -o FILE.svg", counts.0, counts.1);
            return Err(Failure::input(cause, "give them in pairs, as in -o map.svg --figure current"));
        }
        if self.at.is_some() && !endings.iter().any(|ending| PICTURES.contains(ending)) {
            let fix = "add -o report.html or -o map.svg, or choose the frequencies to solve with -f";
            return Err(Failure::input("--at chooses the frequency of a picture", fix));
        }
        Ok(())
    }

    /// The contents for those of the endings that are pictures, in their order.
    pub fn draw(&self, endings: &[&str], page: impl FnOnce(Request) -> Result<Page>) -> Result<Vec<Vec<u8>>> {
        let pictures: Vec<_> = endings.iter().filter(|ending| PICTURES.contains(ending)).collect();
        if pictures.is_empty() {
            return Ok(Vec::new());
        }
        let page = page(Request { at: self.at, has_selector: endings.contains(&"html") })?;
        if let Some((at, &shown)) = self.at.zip(page.frequencies.get(page.shown))
            && (shown - at).abs() > NEAR * at
        {
            let [at, shown] = [at, shown].map(frequency_name);
            output::warn(&format!(
                "--at {at} is not among the frequencies; pictures show the nearest, {shown}"
            ));
        }
        let mut names = self.figure.iter().map(String::as_str);
        let contents = |ending: &&str| match *ending {
            "html" => Ok(page.html()),
            _ => page.figure_file(names.next()).ok_or_else(|| {
                Failure::run("there are no results to draw that figure from", "see why with -o report.html")
            }),
        };
        pictures.into_iter().map(contents).map(|text| text.map(String::into_bytes)).collect()
    }
}
