//! One assumption, as results list it.

use serde::Serialize;
use std::fmt;
use strandline_mesh::Place;

/// Something that a result rests on, and that a finer mesh would not change.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Assumption {
    /// The kind of assumption, by which a program can tell it without reading the message.
    pub kind: AssumptionKind,
    /// A sentence for people: what is assumed, what it may change, and what to give instead.
    pub message: String,
    /// The likely size: the share by which R, L or C of the real cable, or its rating, may differ because of it.
    pub size: f64,
    /// The layer or bar for which the assumption is largest.
    #[serde(skip)]
    pub place: Option<Place>,
}

/// The kinds of [`Assumption`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AssumptionKind {
    /// Wires or cores that are usually twisted have no lay.
    Straight,
    /// A core is solid, at a size at which they are usually segmental.
    SolidCore,
    /// The permeability of a steel is typical, fitted or constant.
    Steel,
    /// An empirical factor or a tabulated value stands for the construction.
    Empirical,
    /// The field of the helices is approximated.
    Helix,
    /// The path of the heat is simplified. The size of such an assumption is a share of the rating.
    Thermal,
    /// The current is the default of 1 A, though the impedance depends on it.
    Current,
    /// A lay or a size is the catalogue's, and not the maker's.
    Catalogue,
    /// The capacitance rests on how insulation meets wires, or on what lies near.
    Capacitance,
    /// The line's earthing is idealised, or its ports share a voltage or a waveform in one of several ways.
    Circuit,
}

impl Assumption {
    /// Makes an assumption from its kind, its likely size as a share of the result, and its message.
    pub fn new(kind: AssumptionKind, size: f64, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), size, place: None }
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
