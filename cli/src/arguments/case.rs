//! Which case, and at which frequencies.

use crate::case::{CaseFile, Model, assignment};
use crate::failure::{Failure, Result};
use crate::input::{self, Source};
use crate::{quantity, suggest};
use std::path::PathBuf;

/// The largest case file, in MiB.
const MAX_CASE_SIZE: u64 = 4;

#[derive(clap::Args, Debug)]
pub struct CaseArgs {
    /// The case file (TOML), or - for standard input
    #[arg(value_name = "CASE", required_unless_present = "example", conflicts_with = "example")]
    path: Option<PathBuf>,
    /// A built-in case in place of CASE; `strandline example` lists them
    #[arg(long, value_name = "NAME")]
    example: Option<String>,
    /// Change a value of the case, as in screen.thickness=3mm
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

#[derive(clap::Args, Debug)]
pub struct FrequencyArgs {
    /// In place of the case's: a list (50,1k) or a log-spaced range FROM:TO:POINTS (50:1M:41); 0 is DC
    #[arg(short, long, value_name = "LIST", allow_hyphen_values = true)]
    frequencies: Vec<String>,
}

impl CaseArgs {
    /// The case, with every `--set` applied.
    pub fn load(&self) -> Result<CaseFile> {
        let mut file = CaseFile::parse(self.source()?)?;
        // Materials come last, so that one may be defined before the flag that uses it.
        let (materials, others): (Vec<_>, Vec<_>) =
            self.set.iter().partition(|text| text.starts_with("materials."));
        for setting in others.into_iter().chain(materials) {
            let flag = format!("--set {setting}");
            let (key, value) = assignment(setting).map_err(|failure| failure.within(&flag))?;
            let key = file.key(key).map_err(|failure| failure.within(&flag))?;
            file.set_text(&key, value, &flag)?;
        }
        Ok(file)
    }

    fn source(&self) -> Result<Source> {
        let Some(path) = &self.path else {
            return Self::example(self.example.as_deref().unwrap_or_default());
        };
        if let Some(name) = path.to_str().filter(|name| !path.exists() && Self::example(name).is_ok()) {
            let fix = format!("for the built-in case, write --example {name}");
            return Err(Failure::input(format!("there is no file {name}"), fix));
        }
        Source::decode(input::name_of(path), &input::read_bytes(path, MAX_CASE_SIZE)?)
    }

    /// The text of a built-in case.
    pub fn example(name: &str) -> Result<Source> {
        let Some(example) = strandline_data::example(&name.to_lowercase()) else {
            let names = strandline_data::EXAMPLES.iter().map(|example| example.name);
            return Err(Failure::input(
                format!("there is no example {name:?}"),
                suggest::instead_of(name, names),
            ));
        };
        Ok(Source { name: example.name.into(), text: example.text.into() })
    }
}

impl FrequencyArgs {
    /// Those of `-f`, if it was given, in Hz.
    pub fn given(&self) -> Result<Option<Vec<f64>>> {
        let list = self.frequencies.join(",");
        let parse =
            || quantity::frequency_list(&list).map_err(|failure| failure.within(format!("-f {list}")));
        (!self.frequencies.is_empty()).then(parse).transpose()
    }

    /// Those of `-f`, or else those of the case, in Hz.
    pub fn or_from(&self, model: &Model) -> Result<Vec<f64>> {
        self.given()?.map_or_else(|| model.required_frequencies().map(<[f64]>::to_vec), Ok)
    }
}
