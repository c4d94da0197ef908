//! The request of `fit`.

use super::value::{ColumnName, SampleLength, given, repeated};
use super::{Command, Solving, missing};
use crate::{FitReport, Options, fit};
use strandline_data::{Free, Measurements, Model, Result, TableSource};

/// Asks for the values of a case that best explain a measured R(f).
#[derive(clap::Args, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Fit {
    /// A table of measurements, such as frequency_hz,r_ohm; an analyser's R and X, |Z| and phase, or L and Q;
    /// or a one-port Touchstone file
    #[arg(long, value_name = "FILE")]
    data: Option<TableSource>,
    /// The length of the sample, as in "62 cm"; not needed if the resistances are per length
    #[arg(long, allow_hyphen_values = true)]
    length: Option<SampleLength>,
    /// The column of the series resistance, by its heading or counting from 1
    #[arg(long, value_name = "NAME|N", allow_hyphen_values = true)]
    column: Option<ColumnName>,
    /// Leave out a measured inductance, as when that of the leads is in it
    #[arg(long)]
    resistance_only: bool,
    /// A --set key to be found, from START and optionally within bounds; LAYER.depth is the thickness of a
    /// layer whose outer diameter stays
    #[arg(long, value_name = "KEY=START[:MIN:MAX]", num_args = 1..)]
    #[serde(deserialize_with = "repeated")]
    free: Vec<String>,
    #[command(flatten)]
    #[serde(flatten)]
    solver: Solving,
}

impl Command for Fit {
    type Result = FitReport;

    fn solver(&self) -> &Solving {
        &self.solver
    }

    fn run(&self, model: &Model, options: &Options) -> Result<FitReport> {
        let table = self.data.as_ref().ok_or_else(|| missing("table of measurements", "--data"))?;
        if self.free.is_empty() {
            return Err(missing("value to be found", "--free"));
        }
        let column = self.column.as_ref().map(|name| name.0.as_str());
        let data = Measurements::from_source(table, given(&self.length), column, options.max_memory)?;
        let data = if self.resistance_only { data.resistances_only() } else { data };
        let free = |text: &String| {
            Free::parse(text, model).map_err(|error| error.within(format_args!("--free {text}")))
        };
        fit(model, &data, &self.free.iter().map(free).collect::<Result<Vec<_>>>()?, options)
    }
}
