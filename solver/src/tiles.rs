//! The filaments as polygons, and the current density over them.

use crate::field::Field;
use crate::system::{Element, Ladder, Responses, System};
use nalgebra::{DVector, Vector2};
use num_complex::Complex64;
use std::cell::RefCell;
use std::collections::HashMap;
use std::f64::consts::TAU;
use strandline_mesh::{Point, Round, Section, Shape, shells};

/// The grids over round parts thin out so as to stay near this many tiles in all.
const TILES: f64 = 40_000.0;
/// Densities come from ladders with this many times the shells of the solution, since they are not extrapolated.
const FINER: usize = 8;

/// The outline of a filament, for pictures and arrays.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Filament {
    /// Its index in the section's parts.
    pub part: usize,
    /// Anticlockwise. Shells are drawn as tiles of a polar grid.
    pub outline: Vec<Point>,
    /// A point in its middle.
    pub centre: Point,
    /// In m².
    pub area: f64,
}

/// The filaments of each element, with the shells graded for frequencies up to `top`.
pub(crate) fn filaments<'a>(
    section: &'a Section,
    system: &'a System,
    top: f64,
) -> impl Iterator<Item = (&'a Element, Vec<Filament>)> {
    let share = (TILES / 480.0 / (system.elements.len() - system.cells()) as f64).sqrt().min(1.0);
    system.elements.iter().map(move |element| {
        let part = element.part;
        let filaments = match (&element.cell, &section.parts()[part].shape) {
            (Some(cell), _) => vec![Filament {
                part,
                outline: cell.outline(),
                centre: cell.point_at([0.0; 2]),
                area: cell.area(),
            }],
            (None, Shape::Round(round)) => {
                let of_tube = (4 * element.faces()[0].order).clamp(72, 360);
                let sectors = if round.inner() > 0.0 { of_tube } else { ((48.0 * share) as usize).max(6) };
                let layers = (share * (2.0 + 3.0 * shells::grading(round, top))).ceil() as usize;
                polar_grid(part, round, top, [layers, sectors])
            }
            (None, Shape::Profile(_)) => Vec::new(),
        };
        (element, filaments)
    })
}

fn polar_grid(part: usize, round: &Round, top: f64, [layers, sectors]: [usize; 2]) -> Vec<Filament> {
    let (step, chords) = (TAU / sectors as f64, 24usize.div_ceil(sectors).max(2));
    let at = |radius: f64, turns: f64| {
        round.centre + Vector2::new((turns * step).cos(), (turns * step).sin()) * radius
    };
    let mut tiles = Vec::new();
    let mut inner = round.inner();
    for shell in round.rings.iter().flat_map(|ring| shells::divide(ring, top, layers)) {
        for sector in (0..sectors).map(|sector| sector as f64) {
            let arc = |radius: f64| {
                (0..=chords).map(move |chord| at(radius, sector + chord as f64 / chords as f64))
            };
            let mut outline: Vec<Point> = arc(shell.outer).chain(arc(inner).rev()).collect();
            outline.dedup();
            let (outer, area) = (shell.outer, step * (shell.outer * shell.outer - inner * inner) / 2.0);
            let mean_radius = step * (outer.powi(3) - inner.powi(3)) / (3.0 * area);
            tiles.push(Filament { part, outline, centre: at(mean_radius, sector + 0.5), area });
        }
        inner = shell.outer;
    }
    tiles
}

/// The radii of a ladder's nodes, and for each harmonic and face the field there.
type Profiles = (Vec<f64>, Vec<Vec<Vec<Complex64>>>);

/// The current density at one point of a sweep.
pub(crate) struct DensityMap<'a> {
    field: &'a Field,
    point: usize,
    unknowns: Vec<Complex64>,
    /// By group, as its wires are alike.
    profiles: RefCell<HashMap<usize, Profiles>>,
}

impl<'a> DensityMap<'a> {
    pub fn new(field: &'a Field, point: usize) -> Self {
        let (job, network) = (&field.job, field.network(point));
        let currents: DVector<Complex64> = job.circuit.drive(&job.case.connections, &network.impedance);
        let unknowns = field.unknowns(point, &network, &currents).col_as_slice(0).to_vec();
        Self { field, point, unknowns, profiles: RefCell::default() }
    }

    /// The mean over a cell, or the value in the middle of a tile.
    pub fn over(&self, element: &Element, filament: &Filament) -> Complex64 {
        if element.cell.is_none() {
            return self.within(element, filament.centre);
        }
        element
            .unknowns
            .clone()
            .map(|row| self.unknowns[row] * self.field.system.currents[row])
            .sum::<Complex64>()
            / filament.area
    }

    pub fn at(&self, position: Point) -> Option<Complex64> {
        let holds = |part: &strandline_mesh::Part| {
            part.shape.distances_from(position)[0] <= 1e-9 * self.field.system.frame.scale
        };
        let part = self.field.job.case.section.parts().iter().position(holds)?;
        let excess = |element: &&Element| {
            element
                .cell
                .iter()
                .flat_map(|cell| &cell.pieces)
                .map(|piece| piece.excess(position))
                .fold(f64::MAX, f64::min)
        };
        let own = self
            .field
            .system
            .elements
            .iter()
            .filter(|element| element.part == part)
            .map(|element| (excess(&element), element));
        Some(self.within(own.min_by(|a, b| a.0.total_cmp(&b.0))?.1, position))
    }

    fn within(&self, element: &Element, position: Point) -> Complex64 {
        let section = &self.field.job.case.section;
        let pieces = element.cell.iter().flat_map(|cell| &cell.pieces);
        if let Some(piece) = pieces.min_by(|a, b| a.excess(position).total_cmp(&b.excess(position))) {
            let modes = self.unknowns[element.unknowns.clone()].iter().zip(piece.modes_at(position));
            let bend = section.bend_radius().map_or(1.0, |radius| (radius / (radius + position.x)).sqrt());
            return modes.map(|(unknown, mode)| unknown * mode * bend).sum();
        }
        match &section.parts()[element.part].shape {
            Shape::Round(round) => self.in_shells(element, round, position),
            Shape::Profile(_) => Complex64::ZERO,
        }
    }

    /// J = E/ρ, where each harmonic of E on the faces is D x over the mean of cos² mθ.
    fn in_shells(&self, element: &Element, round: &Round, position: Point) -> Complex64 {
        let (responses, offset) = (&self.field.responses, position - round.centre);
        let ladder = |harmonic| Ladder::new(round, responses.top, FINER * responses.count, harmonic);
        let mut profiles = self.profiles.borrow_mut();
        let group = self.field.job.case.section.parts()[element.part].group;
        let (radii, fields) = profiles.entry(group).or_insert_with(|| (ladder(0).radii(), Vec::new()));
        for harmonic in fields.len()..=element.faces()[0].order {
            let ladder = ladder(harmonic);
            fields.push(
                (0..element.faces().len())
                    .map(|face| ladder.field(face, responses.omegas[self.point]))
                    .collect(),
            );
        }
        let (radius, angle) = (offset.norm(), offset.y.atan2(offset.x));
        let above = radii.partition_point(|&node| node < radius).clamp(1, radii.len() - 1);
        let share = (radius - radii[above - 1]) / (radii[above] - radii[above - 1]);
        let mode = |(mode, (harmonic, outer, bore)): (usize, (usize, usize, Option<usize>))| {
            let currents =
                Vector2::new(self.unknowns[outer], bore.map_or(Complex64::ZERO, |bore| self.unknowns[bore]));
            let on_faces = responses.get(element.part, harmonic, self.point).impedance * currents;
            let (sine, cosine) = (harmonic as f64 * angle).sin_cos();
            let around = if mode == 0 { 1.0 } else { 2.0 * [sine, cosine][mode % 2] };
            let along =
                fields[harmonic].iter().map(|field| field[above - 1] * (1.0 - share) + field[above] * share);
            along.zip(&on_faces).map(|(along, on_face)| along * on_face * around).sum::<Complex64>()
        };
        let ring = round
            .rings
            .iter()
            .find(|ring| radius <= ring.outer)
            .unwrap_or(&round.rings[round.rings.len() - 1]);
        Responses::modes(element).enumerate().map(mode).sum::<Complex64>() / ring.resistivity_at(radius)
    }
}
