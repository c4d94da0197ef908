//! The results of a sweep.

use crate::{Error, Resolution, Warning};
use nalgebra::DMatrix;
use num_complex::Complex64;
use std::f64::consts::TAU;
use std::time::Duration;

/// A solved sweep.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The driven conductors, by their index in the section.
    pub ports: Vec<usize>,
    /// One for each frequency, in the order given.
    pub points: Vec<Point>,
    /// Whether every error estimate is within the tolerance.
    pub converged: bool,
    /// What the reader should know.
    pub warnings: Vec<Warning>,
    /// How many cell filaments there are.
    pub cells: usize,
    /// How many shell filaments there are, counting each harmonic.
    pub shells: usize,
    /// The size of the linear system.
    pub unknowns: usize,
    /// The final mesh, for [`Density::Frozen`](crate::Density::Frozen).
    pub resolution: Resolution,
    /// Where the time went on the final mesh.
    pub timing: Timing,
}

/// The results at one frequency.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point {
    /// In Hz.
    pub frequency: f64,
    /// Ports × ports, in Ω/m.
    pub resistance: DMatrix<f64>,
    /// Ports × ports, in H/m. At DC with an earth return it is unbounded, and absent.
    pub inductance: Option<DMatrix<f64>>,
    /// Conductors × conductors, in Ω/m, before any is eliminated or cross-bonded; with the earth.
    pub full_impedance: DMatrix<Complex64>,
    /// From the impedance: Re(I* Z I) over the same at DC.
    pub k_r: f64,
    /// From the filaments: their summed loss over the same at DC.
    pub k_f: f64,
    /// The relative error, the worse of R and L.
    pub error_estimate: f64,
    /// One for each of the section's conductors.
    pub conductors: Vec<ConductorResult>,
    /// One for each of the section's parts.
    pub parts: Vec<PartResult>,
}

/// What one conductor carries.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ConductorResult {
    /// In A.
    pub current: Complex64,
    /// The drop along it, in V/m, against the returns or the earth; on an open screen, its standing voltage.
    /// For a cross-bonded screen, the drop along its first section.
    pub voltage: Complex64,
    /// In W/m.
    pub loss: f64,
    /// The loss over that of the same current at DC; absent with no current.
    pub k_f: Option<f64>,
}

/// What one wire, solid layer or bar carries.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PartResult {
    /// In A.
    pub current: Complex64,
    /// In W/m.
    pub loss: f64,
    /// The share of `loss`, in W/m, of currents that vary around a round part. The rest is its skin loss.
    /// Absent for cells.
    pub proximity_loss: Option<f64>,
}

/// Wall-clock times.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Timing {
    /// Meshing, and the inductance matrix.
    pub assembly: Duration,
    /// Factorisation and solution, for all frequencies.
    pub solution: Duration,
}

/// The outline of a filament, for pictures and arrays.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Filament {
    /// Its index in the section's parts.
    pub part: usize,
    /// A simple polygon. Shells are drawn as tiles of a polar grid.
    pub outline: Vec<strandline_mesh::Point>,
    /// A point in its middle.
    pub centre: strandline_mesh::Point,
    /// In m².
    pub area: f64,
}

/// The system (R + jωL) i = B u of a mesh of cells.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Matrices {
    /// The diagonal of R, in Ω/m.
    pub resistance: Vec<f64>,
    /// L, in H/m.
    pub inductance: DMatrix<f64>,
    /// B: unknowns × conductors.
    pub incidence: DMatrix<f64>,
    /// The filament that each unknown belongs to.
    pub filament: Vec<usize>,
}

impl Point {
    /// R + jωL of the ports, in Ω/m.
    pub fn impedance(&self) -> DMatrix<Complex64> {
        let reactance =
            |row, column| self.inductance.as_ref().map_or(0.0, |l| TAU * self.frequency * l[(row, column)]);
        self.resistance
            .map_with_location(|row, column, resistance| Complex64::new(resistance, reactance(row, column)))
    }
}

impl Solution {
    /// The results at one point of the sweep for other port currents, in A. Nothing is solved again.
    pub fn with_port_currents(&self, _point: usize, _currents: &[Complex64]) -> Result<Point, Error> {
        unimplemented!()
    }

    /// The cells, and a polar grid over each part made of shells.
    pub fn filaments(&self) -> Vec<Filament> {
        unimplemented!()
    }

    /// The current density, in A/m², in each of [`Self::filaments`] at one point of the sweep.
    pub fn current_density(&self, _point: usize) -> Vec<Complex64> {
        unimplemented!()
    }

    /// The current density, in A/m², at given positions at one point of the sweep; absent outside the metal.
    pub fn current_density_at(
        &self,
        _point: usize,
        _positions: &[strandline_mesh::Point],
    ) -> Vec<Option<Complex64>> {
        unimplemented!()
    }

    /// The matrices of the final mesh, assembled anew. Shells have none that hold for all frequencies.
    pub fn matrices(&self) -> Result<Matrices, Error> {
        unimplemented!()
    }
}
