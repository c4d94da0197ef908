//! The data files of Strandline, embedded as text.

mod examples;
pub mod published;

pub use examples::{EXAMPLES, Example, example};

/// The built-in materials, as TOML: the keys of a case file, and `aliases`.
pub const MATERIALS: &str = include_str!("../materials.toml");

/// The greatest DC resistance at 20 °C that IEC 60228 allows, as CSV with `#` comments.
pub const IEC_60228: &str = include_str!("../iec-60228.csv");
