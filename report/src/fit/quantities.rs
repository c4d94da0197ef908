//! The quantities of `fit`. Its CSV has a row for each measurement, with the parameters first.

use super::FitReport;
use crate::json::{FORMAT, rows};
use crate::quality::Quality;
use crate::quantities::Format::Csv;
use crate::quantities::{Declared, Si::*};
use crate::units::Unit;
use std::f64::consts::TAU;
use strandline_data::Free;
use strandline_mesh::number::with_prefix;

type Entry = crate::quantities::Entry<FitReport>;
type Record = crate::quantities::Record<FitReport>;
type At<'a> = crate::quantities::At<'a, FitReport>;

/// The inductance at one measurement, in H/m.
pub struct Inductance {
    pub measured: f64,
    pub fitted: f64,
    /// The measured reactance over the fitted one, less 1.
    pub residual: f64,
}

impl FitReport {
    /// Absent unless the inductance was fitted too.
    pub(super) fn inductance(&self, point: usize) -> Option<Inductance> {
        let (measured, fitted) = self.data.points[point].reactance.zip(self.fit.points[point].reactance)?;
        let omega = TAU * self.data.points[point].frequency;
        Some(Inductance {
            measured: measured / omega,
            fitted: fitted / omega,
            residual: measured / fitted - 1.0,
        })
    }

    pub(super) fn has_inductance(&self) -> bool {
        (0..self.rows()).any(|point| self.inductance(point).is_some())
    }

    /// The unit of resistances: for the whole sample if its length is known, and otherwise per length.
    pub(super) fn resistance_unit(&self) -> Unit {
        self.data.length.map_or(OhmPerMetre.usual(), |length| Unit::new(length * 1e3, "mΩ"))
    }

    /// The unit of inductances: for the whole sample if its length is known, and otherwise per length.
    pub(super) fn inductance_unit(&self) -> Unit {
        self.data.length.map_or(HenryPerMetre.usual(), |length| Unit::new(length * 1e6, "µH"))
    }
}

impl Declared for FitReport {
    fn declaration(&self) -> Record {
        let in_json = |entry: Entry| entry.always_in_json().not_in(Csv);
        let mut entries = vec![
            Entry::detail("format", |_| FORMAT),
            Entry::detail("name", |at| at.model.name.clone()),
            Entry::detail("data", |at| at.data.name.clone()),
            Entry::detail("reading", |at| at.data.reading.clone()),
            in_json(Entry::new("length_m", "", Metre, |at| at.data.length)),
            Entry::by_name("parameters", self.free.iter().enumerate().map(parameter), |name, stem| {
                format!("{name}{stem}")
            }),
            Entry::detail("correlation", |at| rows(&at.fit.correlation)),
            in_json(Entry::new("rms_residual", "", One, |at| at.fit.rms_residual)),
            in_json(Entry::new("reduced_chi_square", "", One, |at| at.fit.reduced_chi_square)),
            Entry::rows("points", measurement(self)),
            in_json(Entry::new("error_estimate", "", One, |at| at.fit.error_estimate)),
        ];
        entries.extend(Quality::entries());
        Record::new(entries)
    }

    fn rows(&self) -> usize {
        self.data.points.len()
    }
}

/// One free value, in SI. Its columns are such as `core.area (m²)` and `core.area.standard_error (m²)`.
fn parameter((index, free): (usize, &Free)) -> Record {
    let unit = Unit::new(1.0, free.dimension.si_symbol());
    let entries = [
        Entry::new("value", "", One, |at| at.fit.estimates[at.member].value).column(unit.bracketed("")),
        Entry::new("standard_error", "", One, |at| at.fit.estimates[at.member].standard_error)
            .always_in_json()
            .column(unit.bracketed(".standard_error")),
        Entry::detail("unit", |at| at.free[at.member].dimension.si_symbol()),
        Entry::detail("start", |at| at.free[at.member].start),
        Entry::detail("at_bound", |at| at.fit.estimates[at.member].at_bound),
    ];
    Record::member(&free.name, index, entries)
}

/// The quantities at one measured frequency. A residual is the measured value over the fitted one, less 1.
pub fn measurement(report: &FitReport) -> Vec<Entry> {
    let resistance = |key, symbol, read: fn(At<'_>) -> f64| {
        Entry::new(key, symbol, OhmPerMetre, read).shown_in(|at| at.resistance_unit())
    };
    let inductance = |key, symbol, read: fn(Inductance) -> f64| {
        Entry::new(key, symbol, HenryPerMetre, move |at| at.inductance(at.row).map(read))
            .shown_in(|at| at.inductance_unit())
    };
    let residual = |key, symbol, read: fn(At<'_>) -> Option<f64>| {
        let entry = Entry::new(key, symbol, One, read).shown_in(|_| Unit::new(100.0, "%"));
        entry.shown_as(|percent| format!("{percent:+.3}"))
    };
    let mut entries = vec![
        Entry::new("frequency_hz", "frequency", Hertz, |at| at.data.points[at.row].frequency)
            .shown_as(|hertz| with_prefix(hertz, "Hz")),
        resistance("measured_ohm_per_m", "measured", |at| at.data.points[at.row].resistance),
        resistance("fitted_ohm_per_m", "fitted", |at| at.fit.points[at.row].resistance),
        residual("residual", "residual", |at| Some(at.fit.points[at.row].residual)),
    ];
    let of_inductance = [
        inductance("measured_l_h_per_m", "measured L", |inductance| inductance.measured),
        inductance("fitted_l_h_per_m", "fitted L", |inductance| inductance.fitted),
        residual("l_residual", "residual L", |at| Some(at.inductance(at.row)?.residual)),
    ];
    entries.extend(of_inductance.map(|entry| entry.when(report.has_inductance())));
    entries
}
