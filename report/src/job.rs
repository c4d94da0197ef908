//! The circuit and the size of a job, in the words that several reports share.

use crate::quality::Quality;
use serde::Serialize;
use strandline_data::{Model, Result};
use strandline_mesh::Shape;
use strandline_mesh::number::{exact, rounded, with_prefix};
use strandline_solver::{Case, Connection, Options, Preview, Reference, Solution};

/// A longer list of conductors is cut short.
const MOST_NAMED: usize = 24;

/// The first mesh of a case, which the solver may go on to refine.
#[derive(Serialize)]
pub struct Job {
    pub method: &'static str,
    pub filaments: usize,
    pub unknowns: usize,
    pub memory_bytes: u64,
    /// Its warnings are all that JSON has of it.
    #[serde(rename = "warnings", serialize_with = "warnings_of")]
    pub quality: Quality,
    #[serde(skip)]
    pub preview: Preview,
}

fn warnings_of<S: serde::Serializer>(
    quality: &Quality,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    quality.warnings.serialize(serializer)
}

impl Job {
    pub fn new(model: &Model, frequencies: &[f64], options: &Options) -> Result<Self> {
        let preview = strandline_solver::preview(&model.case, frequencies, options)
            .map_err(|error| model.blame(error))?;
        Ok(Self {
            method: Filaments::from(&preview).method(),
            filaments: Filaments::from(&preview).count(),
            unknowns: preview.unknowns,
            memory_bytes: preview.memory,
            quality: Quality::unsolved(model.warnings(&preview.warnings)),
            preview,
        })
    }

    pub fn text(&self) -> String {
        let filaments = Filaments::from(&self.preview).text();
        let memory = (self.memory_bytes as f64 / 1e6).ceil();
        format!("First mesh: {filaments}, {} unknowns, up to {memory} MB\n", self.unknowns)
    }
}

/// How many cells, panels of outlines and shells a mesh has, in that order.
#[derive(Clone, Copy)]
pub struct Filaments([usize; 3]);

impl From<&Preview> for Filaments {
    fn from(preview: &Preview) -> Self {
        Self([preview.cells, preview.panels, preview.shells])
    }
}

impl From<&Solution> for Filaments {
    fn from(solution: &Solution) -> Self {
        Self([solution.cells, solution.panels, solution.shells])
    }
}

impl Filaments {
    pub fn count(self) -> usize {
        self.0.iter().sum()
    }

    pub fn method(self) -> &'static str {
        match self.0 {
            [0, 0, _] => "shells",
            [0, _, 0] => "outlines",
            [_, 0, 0] => "cells",
            _ => "mixed",
        }
    }

    pub fn text(self) -> String {
        let kinds = self.0.into_iter().zip(["cell", "surface", "shell"]).filter(|(count, _)| *count > 0);
        format!(
            "{} filaments",
            Vec::from_iter(kinds.map(|(count, kind)| format!("{count} {kind}"))).join(" and ")
        )
    }
}

/// The names of all the conductors, in the order of the full matrix.
pub fn conductor_names(case: &Case) -> Vec<String> {
    case.section.conductors().iter().map(|conductor| conductor.name.clone()).collect()
}

/// The names of the driven conductors.
pub fn port_names(case: &Case) -> Vec<String> {
    case.ports().into_iter().map(|port| case.section.conductors()[port].name.clone()).collect()
}

/// The word for a connection, as a case file has it.
pub fn connection(connection: Connection) -> &'static str {
    match connection {
        Connection::Return => "return",
        Connection::Open => "open",
        Connection::CrossBonded => "cross-bonded",
        _ => "driven",
    }
}

/// Which conductors are connected how, and what the inductance is measured against.
pub fn circuit(case: &Case) -> String {
    let mut clauses = Vec::new();
    for word in ["driven", "return", "cross-bonded", "open"] {
        let conductors = case.section.conductors().iter().zip(&case.connections);
        let connected_so = conductors.filter(|(_, how)| connection(**how) == word);
        let names: Vec<_> = connected_so.map(|(conductor, _)| conductor.name.as_str()).collect();
        let list = match names.len() {
            0 => continue,
            1..=MOST_NAMED => names.join(", "),
            count => format!("{} and {} more", names[..MOST_NAMED].join(", "), count - MOST_NAMED),
        };
        clauses.push(format!("{word}: {list}"));
    }
    clauses.extend(match (case.earth, case.section.bend_radius(), case.reference) {
        (Some(earth), ..) => Some(format!("earth of {}", with_prefix(earth.resistivity, "Ω·m"))),
        (_, Some(radius), _) => Some(format!("bent into a ring of radius {}", with_prefix(radius, "m"))),
        _ if case.has_return() => None,
        (.., Reference::Radius(radius)) => {
            Some(format!("L counts the flux out to {}", with_prefix(radius, "m")))
        }
        _ => Some("L counts the flux out to the surface".into()),
    });
    clauses.join("; ")
}

/// The sides of a rectangular bar, however it is turned, or else the width and height over all of it; in m.
pub fn bar_size(shape: &Shape) -> Option<[f64; 2]> {
    let Shape::Profile(profile) = shape else { return None };
    let [low, high] = shape.bounds();
    let size = match profile.loops()[0][..] {
        [a, b, c, d]
            if (c - b - (d - a)).norm() + ((c - a).norm() - (d - b).norm()).abs() < 1e-9 * (c - a).norm() =>
        {
            [(b - a).norm(), (d - a).norm()]
        }
        _ => (high - low).into(),
    };
    Some(size.map(|side| rounded(side, 9)))
}

/// A size in m as text in mm, such as `10 × 100`.
pub fn millimetres_by(size: [f64; 2]) -> String {
    size.map(|side| exact(rounded(side * 1e3, 4))).join(" × ")
}

/// The line that says how a table was read, if one was.
pub fn reading_line(reading: &Option<String>) -> Option<String> {
    reading.as_ref().map(|reading| format!("Read {reading}"))
}
