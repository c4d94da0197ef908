//! Current and loss by strand and by conductor, as bars.

use super::Field;
use crate::pictures::{Axis, Figure, Mark, Scale, Series, chart, colour};
use std::ops::Range;
use strandline_mesh::{Group, Section};
use strandline_solver::num_complex::Complex64;
use strandline_solver::{PartResult, Point};

/// Of more strands than this, each layer is shown by its extremes.
const MOST_STRANDS: usize = 400;
/// Below this share of the largest, a current is rounding.
const NEGLIGIBLE: f64 = 1e-9;

/// Bars under one name, each the sum over some parts.
struct Cluster<'a> {
    name: &'a str,
    bars: Vec<Vec<Range<usize>>>,
}

/// A layer's own name or, if it is all of its conductor, the conductor's.
pub fn label<'a>(section: &'a Section, group: &'a Group) -> &'a str {
    let is_alone =
        section.groups().iter().filter(|other| other.conductor == group.conductor).nth(1).is_none();
    if is_alone { &section.conductors()[group.conductor].name } else { &group.name }
}

pub fn figures(field: &Field<'_>) -> Vec<Figure> {
    let section = &field.case.section;
    let is_stranded = |group: &Group| {
        let mut own = section.groups().iter().filter(|other| other.conductor == group.conductor);
        group.parts.len() > 1 || own.any(|other| other.parts.len() > 1 && other.body == group.body)
    };
    let mut layers: Vec<_> = section.groups().iter().filter(|group| is_stranded(group)).collect();
    let has_strands = !layers.is_empty();
    if !has_strands {
        layers = section.groups().iter().collect();
    }
    let is_crowded = layers.iter().map(|group| group.parts.len()).sum::<usize>() > MOST_STRANDS;
    let strands = |point: &Point| -> Vec<_> {
        layers.iter().map(|group| Cluster::of_strands(section, group, is_crowded.then_some(point))).collect()
    };
    let order = match is_crowded {
        true => "Of each layer, the wire that loses least and the one that loses most.",
        false => "A bar for each wire, layer by layer, anticlockwise from the layer's first.",
    };
    let strands =
        bars(field, "strand", "strand", strands).map(|own| own.captioned(order).shown_if(has_strands));
    // Where there is one conductor, its layers take the place of conductors.
    let by_layer = section.conductors().len() == 1;
    let conductors = |_: &Point| match by_layer {
        true => section.groups().iter().map(|group| Cluster::summed(&group.name, [group])).collect(),
        false => Cluster::of_conductors(section),
    };
    let conductors = bars(field, "conductor", if by_layer { "layer" } else { "conductor" }, conductors);
    let are_several = section.groups().len() > 1 && !(by_layer && has_strands);
    strands.into_iter().chain(conductors.map(|own| own.shown_if(are_several))).collect()
}

impl<'a> Cluster<'a> {
    fn summed(name: &'a str, groups: impl IntoIterator<Item = &'a Group>) -> Self {
        Self { name, bars: vec![groups.into_iter().map(|group| group.parts.clone()).collect()] }
    }

    fn of_conductors(section: &'a Section) -> Vec<Self> {
        let groups = |index: usize| section.groups().iter().filter(move |group| group.conductor == index);
        section
            .conductors()
            .iter()
            .enumerate()
            .map(|(index, own)| Self::summed(&own.name, groups(index)))
            .collect()
    }

    /// All of them, or the extremes at one point.
    fn of_strands(section: &'a Section, group: &'a Group, extremes: Option<&Point>) -> Self {
        let mut parts: Vec<_> = group.parts.clone().collect();
        if let (Some(point), 3..) = (extremes, parts.len()) {
            parts.sort_by(|&a, &b| point.parts[a].loss.total_cmp(&point.parts[b].loss));
            parts.drain(1..parts.len() - 1);
        }
        let bar = |part: usize| Vec::from_iter(std::iter::once(part..part + 1));
        Self { name: label(section, group), bars: parts.into_iter().map(bar).collect() }
    }
}

/// The figures of current and of loss.
fn bars<'a>(
    field: &Field<'_>,
    name: &str,
    kind: &str,
    clusters: impl Fn(&Point) -> Vec<Cluster<'a>>,
) -> [Figure; 2] {
    let frames = field.frames.iter().map(|&index| {
        let point = &field.solution.points[index];
        let (mut names, mut bars, mut next) = (Vec::new(), Vec::new(), 0.0);
        for Cluster { name, bars: own } in clusters(point) {
            names.push((next + (own.len() - 1) as f64 / 2.0, name.to_owned()));
            for ranges in &own {
                let parts: Vec<&PartResult> =
                    ranges.iter().flat_map(|range| &point.parts[range.clone()]).collect();
                bars.push((next, parts));
                next += 1.0;
            }
            next += 1.0;
        }
        let series = |name: &str, shade: usize, value: &dyn Fn(&[&PartResult]) -> f64| {
            Series::new(
                name,
                Mark::Bars,
                colour(shade),
                bars.iter().map(|(place, parts)| [*place, value(parts)]),
            )
        };
        let largest = point.parts.iter().map(|part| part.current.norm()).fold(0.0, f64::max);
        let current = series("", 0, &|parts| {
            let size = parts.iter().map(|part| part.current).sum::<Complex64>().norm();
            if size > NEGLIGIBLE * largest { size } else { 0.0 }
        });
        let total = |parts: &[&PartResult]| parts.iter().map(|part| part.loss).sum();
        let skin = |parts: &[&PartResult]| {
            parts.iter().map(|own| own.loss - own.proximity_loss.unwrap_or(0.0)).sum()
        };
        let losses = match point.parts.iter().all(|part| part.proximity_loss.is_some()) {
            true => vec![
                series("proximity: current that varies around a wire", 1, &total),
                series("skin", 0, &skin),
            ],
            false => vec![series("", 0, &total)],
        };
        let x = Axis::new("", "", Scale::Named(names));
        let draw = |subject: &str, quantity: &str, unit: &str, series: &[Series]| {
            let y = Axis::prefixed(quantity, unit, Scale::FromZero);
            chart(field.titled(&format!("{subject} by {kind}"), index), [&x, &y], series)
        };
        (draw("Current", "RMS current", "A", &[current]), draw("Loss", "loss", "W/m", &losses))
    });
    let (currents, losses): (Vec<_>, Vec<_>) = frames.unzip();
    [Figure::new(format!("{name}-current"), currents), Figure::new(format!("{name}-loss"), losses)]
}
