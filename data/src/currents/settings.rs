//! What every source of a periodic current takes, and what it gives.

use crate::case::Model;
use crate::table::Heading;
use crate::{Error, Result, Setting, Warning};
use strandline_solver::harmonics::{Currents, MAINS, Spectrum};
use strandline_solver::{Case, Connection, Options};

/// How a table or a shape becomes currents.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CurrentSettings {
    /// The frequency of order 1, in Hz. By default it is what a table's times or frequencies show, or else `nominal`.
    pub fundamental: Option<f64>,
    /// The frequency of the network that the case is in, in Hz; 50 Hz if absent.
    pub nominal: Option<f64>,
    /// The column of the current, or one for each port: a heading, or a number that counts from 1.
    /// By default the headings tell.
    pub columns: Vec<String>,
    /// The factor that turns the column's values, in A or V, into amperes.
    pub scale: Option<f64>,
    /// Whether a spectrum's values are peak, and not RMS.
    pub peak: bool,
    /// Whether a spectrum's values are RMS, whatever its heading says of peaks.
    pub rms: bool,
    /// The number of samples in a second, in place of the times that a table gives.
    pub sample_rate: Option<f64>,
    /// The size of a shape, or the fundamental of a spectrum in percent, in A. By default it is the case's current.
    pub current: Option<f64>,
    /// The last order taken from a waveform or a shape; 500 by default.
    pub harmonics: usize,
    /// Whether to drop the current beyond the order `harmonics`. Its loss is otherwise counted at that order's
    /// resistance.
    pub truncate: bool,
    /// The memory that reading a file and finding its harmonics may take, in bytes; by default the solver's.
    pub max_memory: u64,
}

/// Periodic currents as they were read, with where they came from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PeriodicCurrents {
    /// The harmonics of the currents in the case's ports.
    pub currents: Currents,
    /// Where the currents came from, in words.
    pub description: String,
    /// Which columns of a table were read, in which units and by which convention, in words.
    pub reading: Option<String>,
    /// How many whole cycles of a waveform were used.
    pub cycles: Option<usize>,
    /// What was assumed or passed over.
    pub warnings: Vec<Warning>,
}

impl PeriodicCurrents {
    /// Wraps currents that the caller has made.
    pub fn new(currents: Currents, description: impl Into<String>) -> Self {
        Self { currents, description: description.into(), reading: None, cycles: None, warnings: Vec::new() }
    }
}

impl Default for CurrentSettings {
    fn default() -> Self {
        Self {
            fundamental: None,
            nominal: None,
            columns: Vec::new(),
            scale: None,
            peak: false,
            rms: false,
            sample_rate: None,
            current: None,
            harmonics: 500,
            truncate: false,
            max_memory: Options::new().max_memory,
        }
    }
}

impl CurrentSettings {
    /// The defaults for a case. If the case has one frequency besides DC, that is `nominal`. Of several without 50 Hz,
    /// it is the lowest if that is 400 Hz or a railway's 16.7 Hz, or else 60 Hz if that is listed.
    pub fn of(model: &Model) -> Self {
        let listed: Vec<f64> =
            model.frequencies.iter().copied().filter(|&frequency| frequency > 0.0).collect();
        let lowest = listed.iter().copied().reduce(f64::min);
        let is_network = |lowest: &f64| {
            listed.iter().all(|frequency| frequency == lowest) || matches!(*lowest, 400.0 | 16.6..=16.7)
        };
        let sixty = Some(MAINS[1]).filter(|sixty| listed.contains(sixty));
        let fifty_among_several = listed.len() > 1 && listed.contains(&MAINS[0]);
        let nominal = lowest.filter(is_network).or(sixty).filter(|_| !fifty_among_several);
        Self { nominal, ..Self::default() }
    }

    /// The fundamental frequency, in Hz, to take where the data do not show one.
    pub(super) fn expected(&self) -> f64 {
        self.fundamental.or(self.nominal).unwrap_or(MAINS[0])
    }

    /// Whether `columns` names this heading.
    pub(super) fn chooses(&self, heading: &Heading) -> bool {
        self.columns.iter().any(|name| heading.is_called(name))
    }

    /// The given current, or else the case's current in a port, in A. `port` is an index into the case's ports.
    pub(super) fn port_current(&self, case: &Case, port: usize, warnings: &mut Vec<Warning>) -> Result<f64> {
        match (self.current, case.ports().get(port).map(|&conductor| case.connections[conductor])) {
            (Some(current), _) => Ok(current),
            (None, Some(Connection::Current(current))) => {
                if port == 0 && current.norm() == 1.0 {
                    warnings
                        .push(Warning::suspicious("the current is the case's 1 A").about(Setting::Current));
                }
                Ok(current.norm())
            }
            _ => Err(Error::input("the case gives no current to scale the waveform by", "give one")
                .about(Setting::Current)),
        }
    }

    /// Drops the current beyond the last order, if `truncate` asks for that.
    pub(super) fn cut(&self, spectrum: Spectrum) -> Spectrum {
        if self.truncate { spectrum.truncated() } else { spectrum }
    }

    /// Adds to the description of a source of currents that it was cut off, if it was.
    pub(super) fn described(&self, source: String) -> String {
        if self.truncate { format!("{source}, cut off after order {}", self.harmonics) } else { source }
    }
}
