//! The current density against depth, which shows a skin too thin for the map.

use super::{Field, PER_MM2};
use crate::output::{rounded, with_prefix};
use crate::pictures::section::{depth_along, faces};
use crate::pictures::{Axis, Figure, Frame, Mark, Scale, Series, chart, colour};
use strandline_mesh::{Group, Point, Shape, skin_depth};
use strandline_solver::nalgebra::Vector2;

const MOST_LAYERS: usize = 6;
/// The chart ends at this many skin depths, where less than 0.3 % of the density is left.
const SKIN_DEPTHS: f64 = 6.0;
/// The densest point of a round face is sought among this many.
const AROUND: usize = 120;
const SAMPLES: usize = 80;

/// A line into one part, from a point of its surface.
struct Cut<'a> {
    group: &'a Group,
    start: Point,
    inwards: Vector2<f64>,
    /// To the other side, in m.
    length: f64,
    skin_depth: f64,
}

pub fn profile(field: &Field<'_>) -> Figure {
    let groups = telling_groups(field);
    Figure::new("profile", field.frames.iter().map(|&point| frame(field, &groups, point))).captioned(
        "Straight in from the densest point of a round surface, or from the middle of a bar's densest side. \
         A layer of wires is shown by the wire that loses most. δ is the skin depth.",
    )
}

/// The layers and bars that lose most, and of a formation's three like layers one.
fn telling_groups<'a>(field: &Field<'a>) -> Vec<&'a Group> {
    let share = |group: &Group| -> f64 {
        let loss = |parts: &[strandline_solver::PartResult]| parts.iter().map(|part| part.loss).sum::<f64>();
        let points = field.solution.points.iter();
        points.map(|point| loss(&point.parts[group.parts.clone()]) / loss(&point.parts)).sum()
    };
    let mut ranked: Vec<_> = field.case.section.groups().iter().map(|group| (share(group), group)).collect();
    // Rounded, so that among equals the first is taken.
    ranked.sort_by(|a, b| rounded(b.0, 4).total_cmp(&rounded(a.0, 4)));
    let mut groups: Vec<&Group> = Vec::new();
    for (_, group) in ranked {
        if groups.len() < MOST_LAYERS && groups.iter().all(|other| other.place != group.place) {
            groups.push(group);
        }
    }
    groups.sort_by_key(|group| group.parts.start);
    groups
}

fn frame(field: &Field<'_>, groups: &[&Group], point: usize) -> Frame {
    let cuts = cuts(field, groups, point);
    let reach = cuts.iter().map(|cut| cut.length.min(SKIN_DEPTHS * cut.skin_depth)).fold(0.0, f64::max);
    let depth =
        |cut: &Cut<'_>, sample: usize| cut.length.min(reach) * (sample as f64 / (SAMPLES - 1) as f64).powi(2);
    let along = cuts
        .iter()
        .flat_map(|cut| (0..SAMPLES).map(move |sample| cut.start + cut.inwards * depth(cut, sample)));
    let densities = field.densities(point, &along.collect::<Vec<_>>());
    let series = cuts.iter().zip(densities.chunks(SAMPLES)).enumerate().map(|(index, (cut, densities))| {
        let mut name = super::shares::label(&field.case.section, cut.group).to_owned();
        if cut.skin_depth.is_finite() {
            name += &format!(", δ = {}", with_prefix(rounded(cut.skin_depth, 3), "m"));
        }
        let points = densities.iter().enumerate().map(|(sample, &density)| [depth(cut, sample), density]);
        Series::new(name, Mark::Line, colour(index), points)
    });
    let x = Axis::prefixed("depth below the surface", "m", Scale::FromZero);
    let y = Axis::prefixed("|J|", PER_MM2, Scale::FromZero);
    chart(field.titled("Depth profile", point), [&x, &y], &series.collect::<Vec<_>>())
}

fn cuts<'a>(field: &Field<'_>, groups: &[&'a Group], point: usize) -> Vec<Cut<'a>> {
    let results = &field.solution.points[point];
    let shape_of = |group: &&Group| {
        let part =
            group.parts.clone().max_by(|&a, &b| results.parts[a].loss.total_cmp(&results.parts[b].loss));
        &field.case.section.parts()[part.unwrap_or(group.parts.start)].shape
    };
    let shapes: Vec<_> = groups.iter().map(shape_of).collect();
    let entries = |shape: &&Shape| -> Vec<_> {
        let count = if matches!(shape, Shape::Round(_)) { AROUND } else { 1 };
        let shares = || (0..count).map(|index| (index as f64 + 0.5) / count as f64);
        faces(shape).iter().flat_map(|face| shares().map(|share| face.at(share))).collect()
    };
    let entries: Vec<_> = shapes.iter().map(entries).collect();
    let starts: Vec<_> = entries.iter().flatten().map(|entry| entry.0).collect();
    let mut densities = field.densities(point, &starts).into_iter();
    let cut = |((&group, shape), entries): ((&&'a Group, &Shape), Vec<_>)| {
        let ((start, inwards), _) =
            entries.into_iter().zip(&mut densities).max_by(|a, b| a.1.total_cmp(&b.1))?;
        let (resistivity, permeability) = material_at(shape, start);
        let skin_depth = skin_depth(resistivity, permeability, results.frequency);
        Some(Cut { group, start, inwards, length: depth_along(shape, (start, inwards)), skin_depth })
    };
    groups.iter().zip(shapes).zip(entries).filter_map(cut).collect()
}

/// The resistivity and permeability at a point of the metal.
fn material_at(shape: &Shape, point: Point) -> (f64, f64) {
    match shape {
        Shape::Round(round) => {
            let radius = (point - round.centre).norm();
            let ring = round.rings.iter().rfind(|ring| ring.inner <= radius).unwrap_or(&round.rings[0]);
            (ring.resistivity_at(radius), ring.permeability)
        }
        Shape::Profile(profile) => (profile.resistivity, profile.permeability),
    }
}
