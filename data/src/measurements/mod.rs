//! Reads measured impedances.

mod impedance;
mod solved;
mod touchstone;

use crate::input::DataFile;
use crate::quantity::{self, Dimension};
use crate::table::{ColumnKind, FREQUENCY, Heading, InputTable, TableSource};
use crate::{Error, Result, Setting, Warning};
use impedance::{ImpedanceReader, Impedances};
use std::path::Path;
use strandline_mesh::number::{brief, with_prefix};
use strandline_solver::Options;
use strandline_solver::fit::Measurement;

/// The standard uncertainty of the resistance: in ohms, or as a share of it.
const UNCERTAINTY: ColumnKind = ColumnKind {
    names: &["uncertainty", "sigma", "σ", "std", "stdev", "stddev", "sd", "error", "погрешность"],
    dimensions: &[Dimension::Resistance, Dimension::ResistancePerLength, Dimension::Number],
    is_known_by_unit: false,
};
/// A reactance below this multiple of the resistance is taken for capacitance, and not for noise around zero.
/// The value is a judgement.
const CAPACITIVE_RATIO: f64 = -0.1;

/// Resistances, and perhaps reactances, that were measured at several frequencies.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measurements {
    /// The name of the file, for reports.
    pub name: String,
    /// The length of the sample, in m. It is absent if the resistances were given per length.
    pub length: Option<f64>,
    /// The measured values, per metre of the sample.
    pub points: Vec<Measurement>,
    /// Which columns of the file were read, as what and in which units, in words.
    pub reading: Option<String>,
    /// What was passed over or assumed in reading the file.
    pub warnings: Vec<Warning>,
}

impl Measurements {
    /// Takes values that are per metre already. The name is for reports.
    pub fn new(name: impl Into<String>, points: Vec<Measurement>) -> Self {
        Self { name: name.into(), length: None, points, reading: None, warnings: Vec::new() }
    }

    /// Reads a table such as `frequency_hz,r_ohm`, an analyser's table, the CSV of `solve`, or a one-port Touchstone
    /// file. The sample's length, in m, is needed unless the values are per length.
    pub fn read(path: &Path, length: Option<f64>) -> Result<Self> {
        Self::read_within(path, length, Options::new().max_memory)
    }

    /// As [`Self::read`], within a limit of memory, in bytes, in place of the solver's default.
    pub fn read_within(path: &Path, length: Option<f64>, max_memory: u64) -> Result<Self> {
        Self::from_source(&path.into(), length, None, max_memory)
    }

    /// As [`Self::read_within`], from a path, from bytes or from columns. `column` names that of the series
    /// resistance, by its heading or its number from 1.
    #[doc(hidden)]
    pub fn from_source(
        source: &TableSource,
        length: Option<f64>,
        column: Option<&str>,
        max_memory: u64,
    ) -> Result<Self> {
        if let Some(length) = length.filter(|&length| length <= 0.0) {
            let cause = format!("the sample's length is {length} m");
            return Err(Error::input(cause, "give a length over 0").about(Setting::SampleLength));
        }
        let file = DataFile::read(source, max_memory)?;
        let mut measured = match file.text().ok().filter(touchstone::is_touchstone) {
            Some(_) if column.is_some() => {
                return Err(file
                    .place
                    .error_that("is a Touchstone file, which has no columns to choose from", "choose none"));
            }
            Some(source) => {
                let (points, reading) = touchstone::read(&source, length)?;
                Self { length, reading: Some(reading), ..Self::new(&source.name, points) }
            }
            None => {
                let is_chosen = |heading: &Heading| column.is_some_and(|name| heading.is_called(name));
                let is_known = |heading: &_| {
                    FREQUENCY.knows(heading) || impedance::is_known(heading) || is_chosen(heading)
                };
                Self::of_table(InputTable::parse(&file, &is_known, "frequency_hz,r_ohm")?, length, column)?
            }
        };
        let is_capacitive =
            |point: &&Measurement| point.reactance.is_some_and(|x| x < CAPACITIVE_RATIO * point.resistance);
        if let Some(point) = measured.points.iter().find(is_capacitive) {
            let message = format!(
                "{}: the reactance is negative at {}, and the model has no capacitance: keep to well below resonance",
                measured.name,
                with_prefix(point.frequency, "Hz")
            );
            measured.warnings.push(Warning::suspicious(message).at(file.place));
        }
        Ok(measured)
    }

    /// Drops the reactances, as is needed when the leads' inductance was not taken out of them.
    pub fn resistances_only(mut self) -> Self {
        self.points.iter_mut().for_each(|point| point.reactance = None);
        self
    }

    fn of_table(table: InputTable, length: Option<f64>, column: Option<&str>) -> Result<Self> {
        quantity::within_limit(table.rows.len() as f64).map_err(|error| table.place.blame(error))?;
        let frequency = table.require(&FREQUENCY)?;
        let frequencies = table.values(&frequency, "a frequency", |frequency| frequency >= 0.0)?;
        let readings = vec![format!("the frequency from {}", table.described(&frequency))];
        let mut reader = ImpedanceReader { table, frequencies, length, length_used: false, readings };
        let Impedances { resistances, reactances } = if column.is_none() && solved::is_solved(&reader.table) {
            reader.readings.push("the impedance from the R, L and currents that `solve` wrote".into());
            solved::impedances(&reader.table, &reader.frequencies)?
        } else {
            reader.impedances(column)?
        };
        let ImpedanceReader { table, frequencies, length_used, .. } = &reader;
        let point = |index: usize| {
            let reactance = reactances.as_ref().map(|reactances| reactances[index]);
            checked(frequencies[index], resistances[index], reactance)
                .map_err(|error| table.place.at_row(table.rows[index].number).blame(error))
        };
        let mut points = (0..frequencies.len()).map(point).collect::<Result<Vec<_>>>()?;
        let per_length = !length_used;
        match table.find(&UNCERTAINTY)? {
            Some(column) if column.has_unit() => {
                for (point, uncertainty) in
                    points.iter_mut().zip(reader.per_metre("the uncertainty", &column, true)?)
                {
                    let whole = if column.dimension == Dimension::Number { point.resistance } else { 1.0 };
                    *point = point.with_uncertainty(uncertainty * whole);
                }
            }
            Some(column) => reader.table.warnings.push(
                reader
                    .table
                    .column_warning(column.index, "has no unit, so it was not used to weigh the points"),
            ),
            None => {}
        }
        let InputTable { place, mut warnings, .. } = reader.table;
        if per_length && length.is_some() {
            let message = format!(
                "the resistances of {place} are per length already, so the sample's length plays no part in them"
            );
            warnings.push(Warning::suspicious(message).at(place.clone()));
        }
        let reading = Some(reader.readings.join("; "));
        Ok(Self {
            name: place.to_string(),
            length: length.filter(|_| !per_length),
            points,
            reading,
            warnings,
        })
    }
}

/// Makes a measurement from Hz and Ω/m, and refuses values that no conductor can have.
fn checked(frequency: f64, resistance: f64, reactance: Option<f64>) -> Result<Measurement> {
    if !(frequency == 0.0 || (1e-9..=1e12).contains(&frequency)) {
        let fix = "give 0 for DC, or 1e-9 to 1e12 Hz";
        return Err(Error::input(format!("{frequency:e} Hz is out of range"), fix));
    }
    if !(resistance > 0.0 && resistance.is_finite() && reactance.is_none_or(f64::is_finite)) {
        let [r, x] = [resistance, reactance.unwrap_or(0.0)].map(brief);
        let cause = format!("R = {r} Ω/m with X = {x} Ω/m is not the impedance of a conductor");
        return Err(Error::input(cause, "check the analyser's calibration, or delete the point"));
    }
    let point = Measurement::new(frequency, resistance);
    Ok(reactance.map_or(point, |reactance| point.with_reactance(reactance)))
}
