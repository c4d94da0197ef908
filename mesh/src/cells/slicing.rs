//! Slices the metal under a side into layers, and cuts each layer into cells.

use super::cell::{Cell, Draft};
use super::sides::{Face, Side};
use super::sizing::{Counter, Sizes};
use crate::Point;
use crate::plane::convex::{Linear, clip_all, merge};
use crate::plane::signed_area;

/// At a density of 1, a cell follows a curve through no more than this angle.
const WIDEST_TURN: f64 = 2.5;
/// A cell between cuts of the layer above may be this many times the width wanted.
const WIDEST_NESTED: f64 = 1.3;

/// The outermost layer of a side.
pub(super) struct Surface {
    pub thickness: f64,
    pub cells: usize,
}

/// What one face has of a layer.
struct Strip<'a> {
    face: &'a Face,
    pieces: Vec<Vec<Point>>,
    /// The distance along the layer, which runs on from strip to strip.
    along: Linear,
    range: [f64; 2],
}

/// Adds a side's cells, from the surface inwards, unless there would be more than `most` in all.
pub(super) fn slice(
    side: &Side,
    part: usize,
    sizes: &Sizes,
    counter: &mut Counter<'_>,
    cells: &mut Vec<Cell>,
    most: usize,
) -> Option<Surface> {
    let (deepest, first, fewest) = (side.depth(), cells.len(), side.turn() / WIDEST_TURN);
    let depths = counter.divide(deepest, 0.0, &|depth| sizes.thickness(side, depth));
    let mut surface = Surface { thickness: depths.first().copied().unwrap_or(deepest), cells: 0 };
    let mut above: Vec<f64> = Vec::new();
    for layer in 0..=depths.len() {
        let [top, bottom] = bounds(&depths, layer);
        let strips = strips(side, [top, bottom]);
        let Some(last) = strips.last() else { continue };
        let middle = (top.unwrap_or(0.0) + bottom.unwrap_or(deepest)) / 2.0;
        let mut cuts = counter
            .divide(last.range[1], fewest, &|along| sizes.width(side, position(&strips, along, middle)));
        if let [face] = &side.faces[..]
            && side.is_magnetic
        {
            let start = last.along.at(face.from);
            if layer > 0 {
                cuts = nested(above.iter().map(|cut| cut + start), &cuts, last.range[1]);
            }
            above = cuts.iter().map(|cut| cut - start).collect();
        }
        if cells.len() + cuts.len() >= most {
            return None;
        }
        cells.extend(
            cut(&strips, &cuts, side.slack)
                .into_iter()
                .filter_map(|drafts| Cell::new(part, drafts, side.resistivity)),
        );
        if layer == 0 {
            surface.cells = cells.len() - first;
        }
    }
    Some(surface)
}

/// The fewest of the cuts above that leave no cell much wider than those `wanted` from 0 to `end`.
///
/// In steel, a step of the current that the panels above cannot follow costs μr times the energy, so every
/// layer is cut where the surface is.
fn nested(above: impl Iterator<Item = f64>, wanted: &[f64], end: f64) -> Vec<f64> {
    let in_cells = |along: f64| {
        let cell = wanted.partition_point(|&cut| cut < along);
        let [low, high] = bounds(wanted, cell);
        cell as f64 + (along - low.unwrap_or(0.0)) / (high.unwrap_or(end) - low.unwrap_or(0.0))
    };
    let total = (wanted.len() + 1) as f64;
    let within = above.map(|cut| (cut, in_cells(cut))).filter(|cut| (0.2..total - 0.2).contains(&cut.1));
    let candidates: Vec<(f64, f64)> = within.chain([(end, total)]).collect();
    let (mut kept, mut last) = (Vec::new(), 0.0);
    for pair in candidates.windows(2) {
        if pair[1].1 - last > WIDEST_NESTED {
            kept.push(pair[0].0);
            last = pair[0].1;
        }
    }
    kept
}

/// The boundaries on either side of an interval; the first and the last are open, so that nothing is lost.
fn bounds(boundaries: &[f64], interval: usize) -> [Option<f64>; 2] {
    [interval.checked_sub(1).map(|below| boundaries[below]), boundaries.get(interval).copied()]
}

/// The parts of convex pieces where a function lies between two bounds.
fn between(
    pieces: &[Vec<Point>],
    function: Linear,
    [low, high]: [Option<f64>; 2],
    slack: f64,
) -> Vec<Vec<Point>> {
    let limits = [low.map(|low| function.plus(-low)), high.map(|high| function.negated().plus(high))];
    let kept = pieces.iter().map(|piece| clip_all(piece, limits.into_iter().flatten(), slack));
    merge(kept.filter(|piece| piece.len() >= 3 && signed_area(piece) > 0.0).collect(), slack)
}

fn strips(side: &Side, depths: [Option<f64>; 2]) -> Vec<Strip<'_>> {
    let mut strips: Vec<Strip<'_>> = Vec::new();
    for face in &side.faces {
        let pieces = between(&face.pieces, face.depth(), depths, side.slack);
        if !pieces.is_empty() {
            let [low, high] = face.along().range(&pieces.concat());
            let start = strips.last().map_or(0.0, |strip| strip.range[1]);
            strips.push(Strip {
                face,
                pieces,
                along: face.along().plus(start - low),
                range: [start, start + high - low],
            });
        }
    }
    strips
}

fn position(strips: &[Strip<'_>], along: f64, depth: f64) -> Point {
    let strip = &strips[strips.partition_point(|strip| strip.range[1] < along).min(strips.len() - 1)];
    strip.face.from + strip.along.slope * (along - strip.along.value) + strip.face.depth().slope * depth
}

/// The pieces of each cell. A cut that falls close to the end of a strip moves there.
fn cut(strips: &[Strip<'_>], cuts: &[f64], slack: f64) -> Vec<Vec<Draft>> {
    let mut cells = vec![Vec::new(); cuts.len() + 1];
    let end = strips[strips.len() - 1].range[1];
    let cell_at = |along: f64| cuts.partition_point(|&cut| cut < along);
    for strip in strips {
        let [start, stop] = strip.range;
        let home = cell_at((start + stop) / 2.0);
        let [low, high] = bounds(cuts, home);
        let width = high.unwrap_or(end) - low.unwrap_or(0.0);
        let margin = if strips.len() > 1 { (0.15 * width).min((stop - start) / 2.0) } else { 0.0 };
        let (first, last) = (cell_at(start + margin).min(home), cell_at(stop - margin).max(home));
        for (index, cell) in cells.iter_mut().enumerate().take(last + 1).skip(first) {
            let pieces =
                between(&strip.pieces, strip.along, bounds(&cuts[first..last], index - first), slack);
            cell.extend(pieces.into_iter().map(|corners| Draft {
                corners,
                along: strip.along,
                depth: strip.face.depth(),
            }));
        }
    }
    cells
}
