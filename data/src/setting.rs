//! The settings that a message can point to.

/// Something that the caller gives besides the case. A message that concerns a setting carries it, so that each front
/// end can add what it calls that setting, such as a flag or a keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Setting {
    /// The frequencies to solve at.
    Frequencies,
    /// The memory that matrices may take.
    Memory,
    /// The number of threads.
    Threads,
    /// A built-in case to start from.
    Example,
    /// The size of a periodic current.
    Current,
    /// The frequency of order 1.
    Fundamental,
    /// The column of a table that holds the current.
    Column,
    /// The factor from a column's values to amperes.
    Scale,
    /// Whether a spectrum holds peak values.
    Peak,
    /// The length of a measured sample.
    SampleLength,
    /// The length of an exported line.
    LineLength,
    /// The rated current of an exported line.
    MaxCurrent,
    /// The capacitance of an exported line.
    Capacitance,
    /// The filaments' matrices among the arrays.
    Matrices,
    /// The form of a sweep's records.
    RecordForm,
    /// A conductor of the catalogue.
    Catalogue,
    /// The circuit that is exported.
    Circuit,
    /// Whether a spectrum holds RMS or peak values, where its words leave that open.
    Convention,
    /// The number of samples in a second.
    SampleRate,
}
