//! The results of a sweep.

use crate::density::{DensityMap, Locator};
use crate::field::Field;
use crate::job::Job;
use crate::system::Element;
use crate::{Case, Error, Filament, Matrices, Options, Resolution, Warning, refine, tiles};
use nalgebra::DMatrix;
use num_complex::Complex64;
use std::f64::consts::TAU;
use std::sync::Arc;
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
    pub(crate) field: Arc<Field>,
    pub(crate) max_memory: u64,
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
    /// The loss in returns and open conductors over that in the driven ones; absent if all are driven.
    pub screen_loss_factor: Option<f64>,
    /// Of a lone straight conductor, in H/m: the flux within the smallest circle about its metal.
    pub internal_inductance: Option<f64>,
    /// The geometric mean radius of a lone straight conductor, in m: a thin tube this large has its inductance.
    pub gmr: Option<f64>,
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
    /// The loss over that of the same current at DC; absent with next to no current.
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

impl Point {
    /// R + jωL of the ports, in Ω/m.
    pub fn impedance(&self) -> DMatrix<Complex64> {
        let reactance =
            |row, column| self.inductance.as_ref().map_or(0.0, |l| TAU * self.frequency * l[(row, column)]);
        self.resistance
            .map_with_location(|row, column, resistance| Complex64::new(resistance, reactance(row, column)))
    }

    pub(crate) fn check_finite(&self) -> Result<(), Error> {
        let matrices = self.resistance.iter().chain(self.inductance.iter().flatten());
        if matrices.chain([&self.k_r, &self.k_f, &self.error_estimate]).all(|value| value.is_finite()) {
            return Ok(());
        }
        let cause = format!("the result at {:e} Hz is beyond the range of floating point", self.frequency);
        Err(Error::failure(cause, "check the units of sizes, materials and frequencies"))
    }
}

/// Solves a case at the given frequencies, in Hz; 0 is DC.
pub fn solve(case: &Case, frequencies: &[f64], options: &Options) -> Result<Solution, Error> {
    refine::solve(&Arc::new(Job::new(case, frequencies, options)?), options)
}

impl Solution {
    /// The results at one point of the sweep for other port currents, in A. Nothing is solved again.
    pub fn with_port_currents(&self, point: usize, currents: &[Complex64]) -> Result<Point, Error> {
        let Some(solved) = self.points.get(point).filter(|_| currents.len() == self.ports.len()) else {
            let cause = format!("there is no point {point} with {} ports", currents.len());
            return Err(Error::input(cause, "give the index of a point, and a current for each port"));
        };
        let results = self.field.point(point, Some(currents.to_vec().into()));
        results.check_finite()?;
        Ok(Point { error_estimate: solved.error_estimate, ..results })
    }

    /// The cells, and a polar grid over each part made of shells.
    pub fn filaments(&self) -> Vec<Filament> {
        self.tiles().flat_map(|(_, filaments)| filaments).collect()
    }

    /// The current density, in A/m², in each of [`Self::filaments`] at one point of the sweep; in the first section
    /// of a cross-bonded run.
    ///
    /// # Panics
    /// If the sweep has no such point.
    pub fn current_density(&self, point: usize) -> Vec<Complex64> {
        let (mut map, mut densities) = (self.density_map(point), Vec::new());
        for (element, filaments) in self.tiles() {
            densities.extend(filaments.iter().map(|filament| map.over(element, filament)));
        }
        densities
    }

    /// The current density, in A/m², at given positions at one point of the sweep; absent outside the metal.
    /// Like [`Self::current_density`], it is for the port currents that stand in [`Self::points`].
    ///
    /// # Panics
    /// If the sweep has no such point.
    pub fn current_density_at(
        &self,
        point: usize,
        positions: &[strandline_mesh::Point],
    ) -> Vec<Option<Complex64>> {
        let (mut map, mut locator) = (self.density_map(point), Locator::new(&self.field));
        positions.iter().map(|&position| locator.find(position).map(|(site, at)| map.at(site, at))).collect()
    }

    /// The matrices of the final mesh, assembled anew. Shells have none that hold for all frequencies.
    pub fn matrices(&self) -> Result<Matrices, Error> {
        Matrices::assemble(&self.field, self.max_memory)
    }

    fn density_map(&self, point: usize) -> DensityMap<'_> {
        let currents = self.ports.iter().map(|&port| self.points[point].conductors[port].current);
        DensityMap::new(&self.field, point, &currents.collect::<Vec<_>>().into())
    }

    fn tiles(&self) -> impl Iterator<Item = (&Element, Vec<Filament>)> {
        tiles::filaments(&self.field.job.case.section, &self.field.system, self.field.job.top)
    }
}
