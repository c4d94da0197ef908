//! R, L, loss and the error estimate against frequency.

use crate::headline::{Headline, Measure, Role, Subject, current, listed_circuits};
use crate::pictures::field::Field;
use crate::pictures::{Axis, Figure, Mark, Scale, Series, Sketch, chart, colour};
use std::f64::consts::TAU;
use strandline_data::text::capitalised;
use strandline_solver::line::Sequences;
use strandline_solver::num_complex::Complex64;
use strandline_solver::{Point, ThreePhase};

/// A chart has no more curves than this, which is the number of colours.
const MOST_CURVES: usize = 10;
/// Mutual terms are drawn only among the first ports, up to this many.
const MOST_COUPLED: usize = 50;
/// Curves that differ by less than this share are drawn as one.
const ALIKE: f64 = 2e-3;
/// An entry of R or L that is below this share of its row's diagonal entry is left out.
const NEGLIGIBLE: f64 = 1e-6;

/// One quantity against frequency.
struct Curve {
    name: String,
    /// The value at each point of the sweep, or NaN where there is none.
    values: Vec<f64>,
}

impl Curve {
    fn new(field: &Field<'_>, name: &str, value: impl Fn(&Point) -> f64) -> Self {
        Self { name: name.into(), values: field.solution.points.iter().map(value).collect() }
    }
}

/// All the charts against frequency. Those that say little about the case are marked to stay off its page.
pub fn sketches<'a>(field: &'a Field<'_>) -> Vec<Sketch<'a>> {
    let (points, conductors) = (&field.solution.points, field.case.section.conductors());
    let (subject, is_sweep) = (Subject::of(field.case), points.len() > 1);
    let roles = Role::of_all(field.case);
    let headlines: Vec<_> = points.iter().map(|point| Headline::of(field.case, &roles, point)).collect();
    let mut sketches = Vec::new();
    let mut add = |name: &str, title, y, curves, is_telling: bool| {
        let sketch = Sketch::new(name, move || figure(field, title, y, curves));
        sketches.push(sketch.shown_if(is_sweep && is_telling));
    };
    for is_mutual in [false, true] {
        for measure in [Measure::Resistance, Measure::Inductance] {
            let name = format!("{}{}", if is_mutual { "mutual-" } else { "" }, measure.name());
            let unit = measure.unit(&headlines);
            let y =
                Axis::new(if measure == Measure::Resistance { "R" } else { "L" }, &unit.symbol, Scale::Log);
            let curves = match subject.has_sequences && !is_mutual {
                true => sequences(field, measure, unit.factor),
                false => port_curves(field, measure, unit.factor, is_mutual),
            };
            let has_values = curves.iter().flat_map(|curve| &curve.values).any(|value| value.is_finite());
            let title = capitalised(&name.replace('-', " "));
            add(&name, title, y, curves, has_values && !(is_mutual && subject.has_sequences));
        }
    }
    let load = current(&headlines);
    let losses = conductors
        .iter()
        .enumerate()
        .map(|(index, conductor)| Curve::new(field, &conductor.name, |point| point.conductors[index].loss));
    let y = Axis::prefixed("loss", "W/m", Scale::Log);
    add("loss", format!("Loss by conductor at {load}"), y, losses.collect(), conductors.len() > 1);
    let leading = subject.leading(headlines.iter());
    for measure in [Measure::ScreenLossFactor, Measure::StandingVoltage] {
        let (unit, title) = (measure.unit(&headlines), subject.title(measure));
        let title = if measure.needs_current() { format!("{title} at {load}") } else { title };
        let values = headlines.iter().map(|headline| headline.get(measure) * unit.factor).collect();
        let y = Axis::new(&subject.symbol(measure), &unit.symbol, Scale::Log);
        let curve = Curve { name: String::new(), values };
        add(measure.name(), title, y, vec![curve], leading.contains(&measure));
    }
    let error = Curve::new(field, "", |point| 100.0 * point.error_estimate);
    let y = Axis::new("error of R and L", "%", Scale::Log);
    add("error", "Error estimate".into(), y, vec![error], conductors.len() > 1);
    sketches
}

/// R or L of the positive sequence and, if there is one, of the zero sequence: of each circuit, or of the one line.
fn sequences(field: &Field<'_>, measure: Measure, factor: f64) -> Vec<Curve> {
    let case = field.case;
    let curves = |circuit: Option<&ThreePhase>| {
        let curve = |name: &str, pick: fn(Sequences) -> Option<Complex64>| {
            let value = |point: &Point| {
                let sequences = match circuit {
                    Some(circuit) => circuit.impedances(case, &point.impedance()),
                    None => Sequences::of_impedance(case, point),
                };
                match sequences.and_then(pick) {
                    Some(impedance) if measure == Measure::Resistance => factor * impedance.re,
                    Some(impedance) => factor * impedance.im / (TAU * point.frequency),
                    None => f64::NAN,
                }
            };
            let name = circuit.map_or(name.into(), |circuit| format!("{name} of {}", circuit.name));
            Curve::new(field, &name, value)
        };
        let zero = case.has_return().then(|| curve("zero sequence", |sequences| sequences.zero));
        [curve("positive sequence", |sequences| Some(sequences.positive))].into_iter().chain(zero)
    };
    match listed_circuits(case) {
        circuits if circuits.is_empty() => curves(None).collect(),
        circuits => circuits.into_iter().map(Some).flat_map(curves).collect(),
    }
}

/// R or L of each port, or between each pair of the first ports.
fn port_curves(field: &Field<'_>, measure: Measure, factor: f64, is_mutual: bool) -> Vec<Curve> {
    let (solution, conductors) = (field.solution, field.case.section.conductors());
    let port = |index: usize| &conductors[solution.ports[index]].name;
    let ports = if is_mutual { solution.ports.len().min(MOST_COUPLED) } else { solution.ports.len() };
    let pairs = (0..ports).flat_map(|row| {
        if is_mutual { row + 1..ports } else { row..row + 1 }.map(move |column| (row, column))
    });
    let curve = |(row, column): (usize, usize)| {
        let value = |point: &Point| {
            let is_resistance = measure == Measure::Resistance;
            let matrix = if is_resistance { Some(&point.resistance) } else { point.inductance.as_ref() };
            match matrix.map(|matrix| (matrix[(row, column)], matrix[(row, row)])) {
                Some((entry, diagonal)) if entry.abs() > NEGLIGIBLE * diagonal.abs() => factor * entry,
                _ => f64::NAN,
            }
        };
        let name = if is_mutual { format!("{} – {}", port(row), port(column)) } else { port(row).clone() };
        Curve::new(field, &name, value)
    };
    pairs.map(curve).collect()
}

/// A chart of curves against frequency. Curves that are alike are drawn once, under all their names.
fn figure(field: &Field<'_>, title: String, y: Axis, curves: Vec<Curve>) -> Figure {
    let are_alike = |(a, b): (&f64, &f64)| (a - b).abs() <= ALIKE * a.abs() || a.is_nan() && b.is_nan();
    let (mut distinct, mut left_out): (Vec<Curve>, _) = (Vec::new(), 0);
    for curve in curves {
        match distinct.iter().position(|drawn| drawn.values.iter().zip(&curve.values).all(are_alike)) {
            Some(index) => distinct[index].name += &format!(", {}", curve.name),
            None if distinct.len() < MOST_CURVES => distinct.push(curve),
            None => left_out += 1,
        }
    }
    let frequencies = || field.solution.points.iter().map(|point| point.frequency);
    let series = distinct.into_iter().enumerate().map(|(index, Curve { name, values })| {
        Series::new(name, Mark::Line, colour(index), frequencies().zip(values).map(Into::into))
    });
    let mut figure = Figure::from(chart(title, [&Axis::frequency(), &y], &Vec::from_iter(series)));
    if left_out > 0 {
        figure.caption = format!("{left_out} more curves are left out; the CSV and JSON have them all.");
    }
    figure
}
