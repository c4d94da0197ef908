//! How hot an installation runs, and how much current it may carry.

mod page;
mod quantities;
mod text;

pub(crate) use page::{FIGURES, draw_temperatures};
pub(crate) use quantities::sweep_columns;

use crate::form::{Illustrated, PICTURES, Report};
use crate::pictures::{Page, Wanted};
use crate::quality::Quality;
use crate::quantities::Declared;
use crate::table::Table;
use std::panic::AssertUnwindSafe;
use strandline_data::currents::{self, CurrentSettings, PeriodicCurrents};
use strandline_data::{Model, Result, Setting, Warning};
use strandline_solver::Options;
use strandline_solver::heat::{self, Duty, Outlet, Rating};

/// What [`rate`] is to find.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct RateSettings {
    /// Scales the currents until the hottest driven conductor reaches this temperature, in °C.
    pub max_temperature: Option<f64>,
    /// The voltage for the dielectric loss, in V: between the phases of a circuit, or else to earth.
    pub voltage: Option<f64>,
}

/// The steady temperatures of an installation, its rating, and where its heat arises and leaves.
pub struct RateReport {
    /// Whether the tolerance was met, as in its [`Quality`].
    pub converged: bool,
    /// The case that was solved, at the temperatures that were found.
    pub model: Model,
    /// The numbers from which every form is made.
    pub rating: Rating,
    quality: Quality,
    /// Where the current came from, in words.
    source: String,
    /// Which columns of a table were read, and how, in words.
    reading: Option<String>,
    settings: RateSettings,
    /// The options that it was solved with. The wrapper keeps a report usable across `catch_unwind`, which their
    /// callback would forbid.
    options: AssertUnwindSafe<Options>,
}

/// Finds the steady temperatures of a case in its earth or air. With no `currents`, it carries its own as sinusoids.
pub fn rate(
    model: &Model,
    currents: Option<&PeriodicCurrents>,
    settings: RateSettings,
    options: &Options,
) -> Result<RateReport> {
    let input =
        currents.cloned().map_or_else(|| currents::of_case(model, &CurrentSettings::of(model)), Ok)?;
    let mut duty = Duty::new(input.currents);
    (duty.max_temperature, duty.voltage) = (settings.max_temperature, settings.voltage);
    let rating =
        heat::rate(&model.case, &model.installation, &duty, options).map_err(|error| model.blame(error))?;
    // The size of the given current plays no part in a rating.
    let is_relevant =
        |doubt: &Warning| settings.max_temperature.is_none() || doubt.setting != Some(Setting::Current);
    let frequencies = rating.losses.harmonics.iter().map(|harmonic| harmonic.frequency);
    let quality = Quality::new(model, rating.converged, &rating.warnings, &rating.assumptions, frequencies)
        .after(input.warnings.into_iter().filter(is_relevant));
    let (mut warm, source, options) = (model.clone(), input.description, AssertUnwindSafe(options.clone()));
    warm.case.section = rating.section.clone();
    Ok(RateReport {
        converged: rating.converged,
        model: warm,
        rating,
        quality,
        source,
        reading: input.reading,
        settings,
        options,
    })
}

impl RateReport {
    /// The frequency of order 1, in Hz; 0 for a direct current.
    fn fundamental(&self) -> f64 {
        let losses = &self.rating.losses;
        if losses.harmonics.iter().all(|harmonic| harmonic.order == 0.0) { 0.0 } else { losses.fundamental }
    }

    /// The RMS value of distorted currents, over that of sinusoids that make the cable as hot.
    fn derating_factor(&self) -> Option<f64> {
        Some(self.rating.current / self.rating.sinusoidal_current.filter(|&current| current > 0.0)?)
    }

    /// The name of the cable, duct or bar whose outside an outlet is.
    fn surface_name(&self, outlet: &Outlet) -> &str {
        &self.model.case.section.bodies()[outlet.body].name
    }
}

impl serde::Serialize for RateReport {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        self.declaration().json(self).serialize(serializer)
    }
}

impl Report for RateReport {
    const FILES: &[&str] = &PICTURES;

    fn text(&self) -> String {
        text::text(self)
    }

    fn table(&self) -> Table {
        self.declaration().columns().table(self)
    }

    fn quality(&self) -> &Quality {
        &self.quality
    }
}

impl Illustrated for RateReport {
    const FIGURES: &[&str] = &FIGURES;

    fn figure_names() -> Vec<&'static str> {
        FIGURES.to_vec()
    }

    fn draw(&self, wanted: Wanted) -> Result<Page> {
        page::page(self, wanted)
    }
}
