//! What a periodic current loses, and how hot it makes a bare conductor.

mod page;
mod quantities;
mod text;

use crate::form::{Illustrated, PICTURES, Report};
use crate::pictures::{Page, Wanted};
use crate::quality::Quality;
use crate::quantities::Declared;
use crate::table::Table;
use strandline_data::currents::PeriodicCurrents;
use strandline_data::{Error, Model, Result};
use strandline_solver::heat::{self, Cooling};
use strandline_solver::{
    Options,
    harmonics::{self, Losses},
};

/// The bytes that one conductor takes at one harmonic in the result and its largest form, besides copies of its name.
const VALUE_MEMORY: usize = 250;

/// What [`losses`] is to find.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct LossesSettings {
    /// How the impedance at each harmonic is found.
    pub impedance: harmonics::Model,
    /// Finds the steady temperature of bare conductors that are cooled so.
    pub cooling: Option<Cooling>,
    /// With cooling, scales the currents until the hottest conductor reaches this temperature, in °C.
    pub max_temperature: Option<f64>,
}

/// The losses of a periodic current by harmonic and conductor, and the heating that they cause.
pub struct LossesReport {
    /// Whether the tolerance was met, as in its [`Quality`].
    pub converged: bool,
    /// The case that was solved, at the temperatures that were found.
    pub model: Model,
    /// The numbers from which every form is made.
    pub losses: Losses,
    /// The temperature of the hottest cable or bar, in °C, if cooling was given.
    pub temperature: Option<f64>,
    quality: Quality,
    impedance: harmonics::Model,
    /// Where the current came from, in words.
    source: String,
    /// Which columns of a table were read, and how, in words.
    reading: Option<String>,
    /// How many whole cycles of a waveform were used.
    cycles: Option<usize>,
    heating: Option<Heating>,
    options: Options,
}

/// How the temperature of bare conductors was found.
#[derive(Clone, Copy)]
struct Heating {
    cooling: Cooling,
    /// The error of the temperature, in K.
    temperature_error: Option<f64>,
    /// What the given currents were multiplied by to reach the highest temperature allowed.
    current_factor: f64,
}

/// Finds the losses of periodic currents in a case.
pub fn losses(
    model: &Model,
    input: &PeriodicCurrents,
    settings: LossesSettings,
    options: &Options,
) -> Result<LossesReport> {
    let (case, currents, impedance) = (&model.case, &input.currents, settings.impedance);
    let longest_name = case.section.conductors().iter().map(|conductor| conductor.name.len()).max();
    currents
        .check_memory(case, VALUE_MEMORY + 4 * longest_name.unwrap_or(0), options)
        .map_err(|error| model.blame(error))?;
    let (losses, steady) = match (settings.cooling, settings.max_temperature) {
        (None, Some(_)) => {
            return Err(Error::input("a highest temperature needs cooling", "give the cooling too"));
        }
        (None, None) => harmonics::losses(case, currents, impedance, options).map(|losses| (losses, None)),
        (Some(cooling), limit) => match limit {
            None => heat::steady_state(case, currents, impedance, cooling, options),
            Some(limit) => heat::rating(case, currents, impedance, cooling, limit, options),
        }
        .map(|steady| (steady.losses.clone(), Some(steady))),
    }
    .map_err(|error| model.blame(error))?;
    let frequencies = losses.harmonics.iter().map(|harmonic| harmonic.frequency);
    let quality = Quality::new(model, losses.converged, &losses.warnings, &losses.assumptions, frequencies);
    let mut warm = model.clone();
    steady.iter().for_each(|steady| warm.case.section = steady.section.clone());
    Ok(LossesReport {
        converged: losses.converged,
        model: warm,
        losses,
        temperature: steady.as_ref().map(|steady| steady.temperature),
        quality: quality.after(input.warnings.clone()),
        impedance,
        source: input.description.clone(),
        reading: input.reading.clone(),
        cycles: input.cycles,
        heating: settings.cooling.zip(steady).map(|(cooling, steady)| Heating {
            cooling,
            temperature_error: steady.temperature_error,
            current_factor: steady.current_factor,
        }),
        options: options.clone(),
    })
}

impl LossesReport {
    /// The RMS current of the first port that carries one, in A.
    fn current(&self) -> f64 {
        self.losses.conductors[self.losses.first_loaded(&self.model.case)].current
    }
}

impl serde::Serialize for LossesReport {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        self.declaration().json(self).serialize(serializer)
    }
}

impl Report for LossesReport {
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

impl Illustrated for LossesReport {
    const FIGURES: &[&str] = &page::FIGURES;

    fn draw(&self, wanted: Wanted) -> Result<Page> {
        page::page(self, wanted)
    }
}
