//! What the model leaves out or takes on trust, where that matters for a case, and how large it may be.
//!
//! The condition, the size and the wording of every assumption are in this folder, and nowhere else.
//!
//! | File | Subject | What it is given besides the case or section |
//! |---|---|---|
//! | `layers` | The metal layers and bars in the magnetic field | The solved points |
//! | `circuit` | Earthing, and the voltages and harmonics of several ports | A solved point; `HarmonicFacts` |
//! | `capacitance` | The electric field | `CapacitanceFacts` |
//! | `heat` | The paths of the heat in a rating | `HeatFacts` |
//! | `catalogue` | The built-in conductors and steels | A `LayerOrigin` for each layer, from the case file |
//!
//! To add an assumption, write its condition, size and message in the file of its subject, say beside it where the
//! size comes from, and list it in docs/twisted.md or docs/ratings.md. If the condition needs something that only
//! another module knows, add a field to that subject's facts and have the module fill it in. This folder imports
//! nothing from the modules that call it.

mod assumption;
pub(crate) mod capacitance;
pub(crate) mod catalogue;
pub(crate) mod circuit;
pub(crate) mod heat;
mod layers;

pub use assumption::{Assumption, AssumptionKind};

use crate::{Case, Point};
use strandline_mesh::number::{exact, rounded};

/// An assumption that moves a result by less than this share is not reported.
const MIN_SIZE: f64 = 0.005;

/// The frequencies that a solution is for, in Hz.
#[derive(Clone, Copy)]
pub(crate) struct Band {
    /// The frequency that the assumptions speak of. It is absent if only DC is wanted.
    pub power: Option<f64>,
    pub top: f64,
}

impl Band {
    /// The band of a sweep, for which the frequency nearest to 50 Hz stands.
    pub fn of_sweep(points: &[Point]) -> Self {
        let top = points.iter().map(|point| point.frequency).fold(0.0, f64::max);
        Self { power: nearest(points, 50.0).map(|point| point.frequency), top }
    }
}

/// The assumptions of a solved case, the largest first. `in_cells` lists the parts that were divided into cells, in
/// rising order.
pub(crate) fn of_solution(case: &Case, points: &[Point], band: Band, in_cells: &[usize]) -> Vec<Assumption> {
    let point = band.power.and_then(|frequency| nearest(points, frequency));
    let mut assumptions = layers::of_layers(case, point, band, in_cells);
    assumptions.extend(point.into_iter().flat_map(|point| circuit::of_earthing(case, point)));
    largest_first(assumptions)
}

/// The point above DC that is nearest to a frequency, by their ratio.
fn nearest(points: &[Point], frequency: f64) -> Option<&Point> {
    let distance = |point: &Point| (point.frequency / frequency).ln().abs();
    points.iter().filter(|point| point.frequency > 0.0).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// A share as a percentage, with one significant digit under 10 % and two above.
fn percent(share: f64) -> String {
    format!("{} %", exact(rounded(100.0 * share, if share < 0.1 { 1 } else { 2 })))
}

/// Sorts assumptions by falling size. Equal ones keep their order.
fn largest_first(mut assumptions: Vec<Assumption>) -> Vec<Assumption> {
    assumptions.sort_by(|a, b| b.size.total_cmp(&a.size));
    assumptions
}
