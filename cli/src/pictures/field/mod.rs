//! The figures of a solution, which the pages of all commands share.

mod impedance;
mod profile;
mod shares;

use super::{Chapter, section};
use crate::failure::Result;
use crate::output::frequency_name;
use strandline_mesh::{Group, Point, Section};
use strandline_solver::{Case, Solution};

/// Their names, for `--figure`.
pub const FIELD_FIGURES: [&str; 12] = [
    "current",
    "profile",
    "strand-current",
    "strand-loss",
    "conductor-current",
    "conductor-loss",
    "resistance",
    "inductance",
    "mutual-resistance",
    "mutual-inductance",
    "loss",
    "error",
];

/// The unit of [`Field::densities`].
pub const PER_MM2: &str = "A/mm²";

pub struct Field<'a> {
    pub case: &'a Case,
    pub solution: &'a Solution,
    /// The points of the sweep that the selector offers.
    pub frames: &'a [usize],
}

impl Field<'_> {
    pub fn chapters(&self) -> Result<[Chapter; 2]> {
        let mut figures = vec![section::current_map(self)?, profile::profile(self)];
        figures.extend(shares::figures(self));
        Ok([
            Chapter::of_figures("Where the current flows", figures),
            Chapter::of_figures("Against frequency", impedance::figures(self)),
        ])
    }

    /// The size of the current density, in A/mm².
    pub(super) fn densities(&self, point: usize, positions: &[Point]) -> Vec<f64> {
        let densities = self.solution.current_density_at(point, positions);
        densities.into_iter().map(|density| density.map_or(0.0, |own| own.norm_sqr().sqrt() * 1e-6)).collect()
    }

    pub(super) fn titled(&self, subject: &str, point: usize) -> String {
        format!("{subject} at {}", frequency_name(self.solution.points[point].frequency))
    }
}

/// The name of some layers of one conductor: its own, unless one layer is only a part of it.
fn label(section: &Section, groups: &[Group]) -> String {
    let has_others =
        || section.groups().iter().filter(|other| other.conductor == groups[0].conductor).nth(1).is_some();
    match groups {
        [group] if has_others() => group.name.clone(),
        _ => section.conductors()[groups[0].conductor].name.clone(),
    }
}
