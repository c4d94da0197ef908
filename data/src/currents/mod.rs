//! Periodic currents: from a table of harmonics, a record of samples or a built-in shape.

mod columns;
mod comtrade;
mod convention;
mod gaps;
mod phases;
mod rounded_times;
mod sampled_table;
mod samples;
mod settings;
mod shape;
mod spectrum;
mod spice_log;
mod spice_raw;
mod times;
mod waveform;

pub use settings::{CurrentSettings, PeriodicCurrents};
pub use shape::{Shape, of_case, of_shape};
pub use spectrum::{read_spectrum, spectrum_from};
pub use waveform::{read_waveform, waveform_from};
