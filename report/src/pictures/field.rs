//! A solution as the figures see it: its frames, its densities within the memory limit, and the names of its layers.

use super::figure::{Figure, Frame};
use crate::headline::{Headline, Role, current};
use crate::memory;
use rayon::prelude::*;
use strandline_data::Result;
use strandline_mesh::number::frequency_name;
use strandline_mesh::{Group, Place, Point, Section};
use strandline_solver::{Case, Solution};

/// The unit of [`Field::densities`].
pub const PER_MM2: &str = "A/mm²";
/// The memory taken by each point at which the solution is sampled, in bytes. The peak memory of a page of one wire
/// came to 145 bytes for each pixel.
const BYTES_A_SAMPLE: u64 = 150;

/// A solved case, and what its figures are to show of it.
pub struct Field<'a> {
    pub case: &'a Case,
    pub solution: &'a Solution,
    /// The indices of the points of the sweep that the page's selector offers. Each gets one frame of a figure.
    pub frames: &'a [usize],
    /// The memory limit of the whole job, in bytes.
    pub max_memory: u64,
}

impl Field<'_> {
    /// The number of positions at which the memory limit lets the solution be sampled at once.
    pub fn most_samples(&self) -> usize {
        (memory::for_pictures(self.max_memory) / BYTES_A_SAMPLE) as usize
    }

    /// Draws a frame for each frequency, with as many in parallel as the memory allows when each takes `samples`
    /// positions. `draw` takes the index of a point of the sweep.
    pub fn figure(&self, samples: usize, draw: impl Fn(usize) -> Result<Frame> + Sync) -> Result<Figure> {
        let mut figure = Figure::default();
        for batch in self.frames.chunks((self.most_samples() / samples.max(1)).max(1)) {
            let frames: Result<Vec<_>> = batch.par_iter().map(|&point| draw(point)).collect();
            figure.frames.extend(frames?);
        }
        Ok(figure)
    }

    /// The magnitude of the current density at each position, in A/mm². It is zero outside the metal.
    pub fn densities(&self, point: usize, positions: &[Point]) -> Vec<f64> {
        let densities = self.solution.current_density_at(point, positions);
        densities.into_iter().map(|density| density.map_or(0.0, |j| j.norm_sqr().sqrt() * 1e-6)).collect()
    }

    /// The title of a frame: its subject, its frequency and the current that flows.
    pub fn titled_with_current(&self, subject: &str, point: usize) -> String {
        let results = &self.solution.points[point];
        let load = current([&Headline::of(self.case, &Role::of_all(self.case), results)]);
        format!("{subject} at {} and {load}", frequency_name(results.frequency))
    }
}

/// The label for some layers of one conductor. It is the conductor's name, except for a single layer of a conductor
/// that has several.
pub fn label(section: &Section, groups: &[Group]) -> String {
    let has_more_layers =
        || section.groups().iter().filter(|other| other.conductor == groups[0].conductor).nth(1).is_some();
    let conductor = &section.conductors()[groups[0].conductor].name;
    match (groups, groups[0].place) {
        // An unnamed layer is called after its place. Such names are long and all start alike, so it gets a short one.
        ([group], place @ Place::Layer(cable, layer))
            if has_more_layers() && (group.ring.is_some() || group.name.starts_with(&place.to_string())) =>
        {
            let is_in_one_cable =
                |other: &Group| other.conductor != group.conductor || other.body == group.body;
            // The bars of a chart have room under them only for `6-wire steel`.
            let layer_name = match (group.ring.is_some(), group.parts.len()) {
                (false, _) => format!("layer {}", layer + 1),
                (true, 1) => "centre wire".to_owned(),
                (true, count) => format!("{count}-wire{}", if group.is_steel() { " steel" } else { "" }),
            };
            match section.groups().iter().all(is_in_one_cable) {
                true if section.conductors().len() == 1 => layer_name,
                true => format!("{conductor}, {layer_name}"),
                false => format!("cable {}, {layer_name}", cable + 1),
            }
        }
        ([group], _) if has_more_layers() => group.name.clone(),
        _ => conductor.clone(),
    }
}
