//! The suite behind `strandline validate`: a file for each subject, and a line in [`SUBJECTS`].

mod belosvetov;
mod bent;
mod bessel;
mod bezprozvannykh;
mod check;
mod cigre;
mod convergence;
mod heating;
mod ieee;
mod layered;
mod methods;
mod nerubatskyi;
mod nosov;
mod published;
mod wave;

pub use check::{Check, Verdict};

use crate::Error;
use strandline_solver::{Options, Point};

/// The solver's default tolerance, to which it is held against exact solutions.
const TOLERANCE: f64 = 1e-3;
/// ε0, in F/m.
const VACUUM_PERMITTIVITY: f64 = 8.854_187_8e-12;

/// A group of checks against one source.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Subject {
    /// One word, to select it by.
    pub name: &'static str,
    /// What is compared with what.
    pub title: &'static str,
    /// How to read its rows.
    pub note: &'static str,
    checks: fn() -> Result<Vec<Check>, Error>,
}

impl Subject {
    /// Solves its cases, and compares.
    pub fn run(&self) -> Result<Vec<Check>, Error> {
        (self.checks)()
    }
}

/// The whole suite: exact solutions, then publications.
pub const SUBJECTS: &[Subject] = &[
    bessel::SUBJECT,
    layered::SUBJECT,
    convergence::SUBJECT,
    bent::SUBJECT,
    methods::SUBJECT,
    wave::SUBJECT,
    heating::SUBJECT,
    bezprozvannykh::SUBJECT,
    belosvetov::SUBJECT,
    cigre::SUBJECT,
    ieee::SUBJECT,
    nerubatskyi::SUBJECT,
    nosov::SUBJECT,
];

/// For tables whose last digit is finer than the default tolerance.
fn tight() -> Options {
    Options::new().with_tolerance(1e-4)
}

/// R in Ω/m and L in H/m of the first port. A missing L fails any check.
fn first_port(point: &Point) -> [f64; 2] {
    [point.resistance[(0, 0)], point.inductance.as_ref().map_or(f64::NAN, |inductance| inductance[(0, 0)])]
}

/// Shows R and L of the first port beside reference values in SI.
fn impedance_rows(place: &str, [resistance, inductance]: [f64; 2], point: &Point) -> [Check; 2] {
    let ours = first_port(point);
    [
        Check::relative(format!("{place}: R"), "Ω/km", resistance * 1e3, ours[0] * 1e3),
        Check::relative(format!("{place}: L"), "µH/km", inductance * 1e9, ours[1] * 1e9),
    ]
}

/// Tests R and L of the first port to the default tolerance.
fn impedance_checks(place: &str, reference: [f64; 2], point: &Point) -> [Check; 2] {
    impedance_rows(place, reference, point).map(|check| check.within(TOLERANCE))
}
