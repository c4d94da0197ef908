//! A sweep as a table for reading: in order for the terminal, and ranked for the page.

use super::digest::{Digest, Variant};
use super::plan::Plan;
use super::record::Verdict;
use crate::headline::{Headline, Measure, Subject, current, sequence_name};
use crate::job::port_names;
use crate::pictures::number;
use crate::table::{Cell, Table};
use crate::units::Unit;
use strandline_data::Key;
use strandline_data::quantity::Dimension;
use strandline_data::text::printable;
use strandline_data::variants::Value;
use strandline_mesh::number::{frequency_name, rounded};

/// The table for the terminal ends after this many rows.
const MOST_ROWS: usize = 10_000;

/// A variant's number, and its results at one frequency unless it failed.
type Row<'a> = (usize, Option<&'a Headline>);

pub(super) fn unit_of(key: &Key) -> Unit {
    let (factor, symbol) = key.single_dimension().map_or((1.0, ""), Dimension::shown_unit);
    Unit::new(factor, symbol)
}

/// The heading and the cell of a key's value.
pub(super) fn setting(key: &Key, value: &Value) -> (String, Cell) {
    let unit = unit_of(key);
    let cell = match value {
        Value::Number(value) => Cell::short(Some(value * unit.factor)),
        Value::Text(text) => text.as_str().into(),
    };
    (unit.heading(&key.name), cell)
}

/// Some keys and their values in words, such as `screen.thickness = 2 mm, temperature = 90 °C`.
pub(super) fn in_words<'a>(settings: impl Iterator<Item = (&'a Key, &'a Value)>) -> String {
    let words = settings.map(|(key, setting)| match setting {
        Value::Number(value) => format!("{} = {}", key.name, amount(key, *value)),
        Value::Text(text) => format!("{} = {text}", key.name),
    });
    words.collect::<Vec<_>>().join(", ")
}

/// A key's value in SI, as people read it.
pub(super) fn amount(key: &Key, value: f64) -> String {
    let Unit { factor, symbol } = unit_of(key);
    format!("{} {symbol}", number(rounded(value * factor, 4))).trim_end().to_owned()
}

/// What the measures are of.
pub(super) fn legend(plan: &Plan, digest: &Digest) -> String {
    let case = &plan.template;
    let first = printable(&port_names(case)[0]);
    if let Some(rater) = &plan.rater {
        let is_idle = case.connections[case.ports()[0]] == strandline_solver::Connection::Current(0.0.into());
        let first = if is_idle { "the first loaded conductor" } else { &first };
        let lead = match rater.settings.max_temperature {
            Some(limit) => format!(
                "The rating is the current in {first} that brings the hottest driven conductor to {limit} °C"
            ),
            None => {
                format!("The temperature is that of the hottest metal, at {}", current(digest.headlines()))
            }
        };
        return format!("{lead}; the loss is that of all conductors.");
    }
    let impedance = match Subject::of(case).has_sequences {
        true => format!("R1 and X1 are of {}", sequence_name(case)),
        false => format!("R and L are those of {first}"),
    };
    let standing = match digest.headlines().any(|point| point.get(Measure::StandingVoltage) > 0.0) {
        true => {
            "\nThe standing voltage is the highest on any screen; on a cross-bonded one it builds up over one section only."
        }
        false => "",
    };
    format!("{impedance}; the loss is that of all conductors, at {}.{standing}", current(digest.headlines()))
}

/// A row for each variant and frequency.
#[doc(hidden)]
pub fn text(plan: &Plan, digest: &Digest) -> String {
    let solved = digest
        .variants
        .iter()
        .flat_map(|variant| variant.points.iter().map(|point| (variant.number, Some(point))));
    let failed = digest
        .unsound
        .iter()
        .filter(|(_, verdict)| **verdict == Verdict::Failed)
        .map(|(number, _)| (*number, None));
    let mut rows: Vec<Row<'_>> = solved.chain(failed).collect();
    rows.sort_by_key(|row| row.0);
    let is_whole =
        rows.len() <= MOST_ROWS && digest.variants.len() + digest.tally.failed == digest.tally.count;
    rows.truncate(MOST_ROWS);
    let mut text = table(plan, digest, &rows, plan.rater.is_none()).to_text();
    if !digest.variants.is_empty() {
        text += &format!("\n{}\n", legend(plan, digest));
    }
    if !is_whole {
        text += &format!("Only {} rows are shown; CSV and JSON Lines have them all.\n", rows.len());
    }
    text + &digest.quality.text()
}

/// The variants at one frequency, from the highest rating, the lowest temperature or the least loss.
pub(super) fn ranking<'a>(plan: &Plan, digest: &'a Digest, frequency: f64, most: usize) -> Table {
    let at_frequency = |variant: &'a Variant| Some((variant.number, variant.at(frequency)?));
    let mut ranked: Vec<_> = digest.variants.iter().filter_map(at_frequency).collect();
    let cost = |point: &Headline| {
        let costs = [-point.get(Measure::Rating), point.get(Measure::Temperature), point.get(Measure::Loss)];
        costs.into_iter().find(|cost| !cost.is_nan()).unwrap_or(f64::NAN)
    };
    ranked.sort_by(|a, b| cost(a.1).total_cmp(&cost(b.1)));
    let rows: Vec<_> = ranked.into_iter().take(most).map(|(number, point)| (number, Some(point))).collect();
    table(plan, digest, &rows, false)
}

fn table(plan: &Plan, digest: &Digest, rows: &[Row<'_>], has_frequency: bool) -> Table {
    let (subject, shown) = (Subject::of(&plan.template), rows.iter().filter_map(|row| row.1));
    let measures =
        subject.leading(shown.clone()).into_iter().map(|measure| (measure, measure.unit(shown.clone())));
    let measures: Vec<_> = measures.collect();
    let largest = |point: &Headline| rounded(point.greatest_current, 4);
    let currents_differ = measures.iter().all(|(measure, _)| *measure != Measure::Rating)
        && shown.clone().zip(shown.clone().skip(1)).any(|(a, b)| largest(a) != largest(b));
    let mut table = Table::default();
    for &(number, results) in rows {
        let mut row = vec![("variant".to_owned(), Cell::from(number))];
        row.extend(plan.variants.values(number).map(|(key, value)| setting(key, value)));
        let frequency = results.filter(|_| has_frequency).map(|point| frequency_name(point.frequency));
        row.push(("frequency".into(), frequency.map_or(Cell::Empty, Cell::Figure)));
        row.push((
            "current, A".into(),
            results.filter(|_| currents_differ).map(|point| point.greatest_current).into(),
        ));
        row.extend(measures.iter().map(|(measure, unit)| {
            (
                unit.heading(&subject.symbol(*measure)),
                results.map(|point| point.get(*measure) * unit.factor).into(),
            )
        }));
        let status = digest
            .unsound
            .get(&number)
            .map(|&verdict| if verdict == Verdict::Failed { "failed" } else { "not converged" });
        row.push(("status".into(), status.into()));
        table.push_named(row);
    }
    table
}
