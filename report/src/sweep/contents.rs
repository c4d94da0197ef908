//! The leading results of a variant, by the paths of their declared quantities: from its report if it was just solved,
//! and otherwise from its record in the file of an earlier run.

use super::plan::Plan;
use super::record::Form;
use super::writer::Writer;
use crate::headline::{Carried, Headline, Measure, Role, Solved, Subject, first_circuit};
use serde_json::Value;
use std::collections::{BTreeMap, HashMap};
use std::f64::consts::TAU;
use strandline_data::text::printable;
use strandline_mesh::number::{exact, rounded};

/// What a sweep's tables, figures and statistics need of one variant.
#[derive(Clone, Debug, Default)]
pub struct Contents {
    /// The leading results at each frequency; none if the variant failed.
    pub points: Vec<Headline>,
    /// Its warnings, or why it failed, as its record has them.
    pub message: String,
    /// The largest size of each kind of assumption, by the kind's name. It is absent if the record does not say.
    pub assumed: Option<Vec<(String, f64)>>,
}

/// The heading of the column of CSV that holds [`Contents::assumed`].
pub const ASSUMED: &str = "assumptions";

/// The largest size of each kind of assumption, as a cell of CSV holds them: `steel 0.03; straight 0.1`.
pub fn assumed_text(sizes: &BTreeMap<String, f64>) -> String {
    Vec::from_iter(sizes.iter().map(|(kind, &size)| format!("{kind} {}", exact(rounded(size, 3))))).join("; ")
}

/// The leading results in each row. `numbers_at` gives, row by row, the values that a path leads to, with the size of
/// a phasor and the first entry of a matrix. `roles` tells what each conductor is.
pub fn headlines(
    plan: &Plan,
    roles: &[Role],
    numbers_at: impl Fn(&[&str]) -> Vec<Vec<f64>>,
) -> Vec<Headline> {
    let series = |path: &[&str]| -> Vec<f64> {
        numbers_at(path).iter().map(|row| row.first().copied().unwrap_or(f64::NAN)).collect()
    };
    let errors = series(&["error_estimate"]);
    if let Some(rater) = &plan.rater {
        let (currents, loss) = (series(&["rating_a"]), (Measure::Loss, series(&["loss_w_per_m"])));
        let measures = match rater.settings.max_temperature {
            Some(_) => vec![
                loss,
                (Measure::Rating, currents.clone()),
                (Measure::IecRating, series(&["iec_60287", "rating_a"])),
            ],
            None => vec![loss, (Measure::Temperature, series(&["temperature_c"]))],
        };
        let in_row = |row| Vec::from_iter(measures.iter().map(|(measure, values)| (*measure, values[row])));
        let headline = |row: usize| Headline::at_current(currents[row], &in_row(row), errors[row]);
        return (0..errors.len()).map(headline).collect();
    }
    let has_sequences = Subject::of(&plan.template).has_sequences;
    let line: &[&str] = match first_circuit(&plan.template) {
        Some(circuit) => &["circuits", &circuit.name, "positive_sequence"],
        None if has_sequences => &["positive_sequence"],
        None => &[],
    };
    let [resistances, x_or_l, capacitances] =
        ["r_ohm_per_m", if has_sequences { "x_ohm_per_m" } else { "l_h_per_m" }, "c_f_per_m"]
            .map(|key| series(&[line, &[key]].concat()));
    let [frequencies, loss_factors] = ["frequency_hz", "screen_loss_factor"].map(|key| series(&[key]));
    let [currents, voltages, losses] =
        ["current_a", "voltage_v_per_m", "loss_w_per_m"].map(|key| numbers_at(&["conductors", "*", key]));
    let headline = |row: usize| {
        let (omega, given) = (TAU * frequencies[row], x_or_l[row]);
        let (reactance, inductance) =
            if has_sequences { (given, given / omega) } else { (omega * given, given) };
        let conductors = roles.iter().zip(&currents[row]).zip(&voltages[row]).zip(&losses[row]);
        Headline::solved(Solved {
            frequency: frequencies[row],
            resistance: resistances[row],
            reactance,
            inductance,
            capacitance: capacitances[row],
            screen_loss_factor: loss_factors[row],
            error_estimate: errors[row],
            conductors: conductors
                .map(|(((&role, &current), &voltage), &loss)| Carried { role, current, voltage, loss })
                .collect(),
        })
    };
    (0..errors.len()).map(headline).collect()
}

/// Reads the records that an earlier run of a sweep has written.
pub struct Stored<'a> {
    writer: &'a Writer<'a>,
    /// The place of each heading in a row of CSV. If a varied key has the heading of a result, it is the result's.
    places: HashMap<String, usize>,
    /// The roles of the conductors that the sweep's columns are for.
    roles: Vec<Role>,
}

fn csv_rows(text: &[u8]) -> Vec<csv::StringRecord> {
    csv::ReaderBuilder::new().has_headers(false).from_reader(text).into_records().flatten().collect()
}

impl<'a> Stored<'a> {
    pub fn new(writer: &'a Writer<'a>) -> Self {
        let header = csv_rows(writer.header().as_bytes()).pop().unwrap_or_default();
        Self {
            writer,
            places: header.iter().map(String::from).zip(0..).collect(),
            roles: Role::of_all(&writer.plan.template),
        }
    }

    pub fn read(&self, record: &[u8]) -> Contents {
        match self.writer.form {
            Form::Csv => self.of_csv(&csv_rows(record)),
            Form::Json => self.of_json(&serde_json::from_slice(record).unwrap_or_default()),
        }
    }

    fn of_csv(&self, rows: &[csv::StringRecord]) -> Contents {
        let field =
            |row: &csv::StringRecord, heading: &str| Some(row.get(*self.places.get(heading)?)?.to_owned());
        let points = headlines(self.writer.plan, &self.roles, |path| {
            let columns = self.writer.result_columns().iter().filter(|column| column.is_at(path));
            let headings: Vec<_> = columns.map(|column| printable(&column.heading((0, 0)))).collect();
            let number =
                |row, heading| field(row, heading).and_then(|text| text.parse().ok()).unwrap_or(f64::NAN);
            rows.iter().map(|row| headings.iter().map(|heading| number(row, heading)).collect()).collect()
        });
        let message = rows.first().and_then(|row| field(row, "message")).unwrap_or_default();
        let entry = |text: &str| {
            text.split_once(' ').and_then(|(kind, size)| Some((kind.to_owned(), size.parse().ok()?)))
        };
        let assumed = rows
            .first()
            .and_then(|row| field(row, ASSUMED))
            .map(|text| text.split("; ").filter_map(entry).collect());
        Contents { points, message, assumed }
    }

    fn of_json(&self, record: &Value) -> Contents {
        let items = |key: &str| record[key].as_array().into_iter().flatten();
        let known = self.writer.plan.template.section.conductors();
        let role = |name: &Value| match known.iter().position(|conductor| *name == conductor.name.as_str()) {
            _ if items("ports").any(|port| port == name) => Role::Port,
            Some(conductor) if self.roles[conductor] == Role::Neighbour => Role::Neighbour,
            _ => Role::Screen,
        };
        let roles: Vec<_> = items("conductor_names").map(role).collect();
        let entry = |assumption: &Value| {
            Some((assumption["kind"].as_str()?.to_owned(), assumption["size"].as_f64()?))
        };
        // A rating has no list of points.
        let rows = if self.writer.plan.rater.is_some() { vec![record] } else { items("points").collect() };
        let numbers_at = |path: &[&str]| rows.iter().map(|row| numbers_in(row, path)).collect();
        let messages: Vec<_> =
            items("warnings").chain([&record["error"]]).filter_map(Value::as_str).collect();
        Contents {
            points: headlines(self.writer.plan, &roles, numbers_at),
            assumed: record.get("assumptions").map(|_| items("assumptions").filter_map(entry).collect()),
            message: messages.join(" | "),
        }
    }
}

/// The numbers that a path leads to in JSON, where `*` stands for every member of an object.
fn numbers_in(json: &Value, path: &[&str]) -> Vec<f64> {
    match path {
        [] => {
            let phasor_size = || Some(json[0].as_f64()?.hypot(json[1].as_f64()?));
            vec![json.as_f64().or(json[0][0].as_f64()).or_else(phasor_size).unwrap_or(f64::NAN)]
        }
        ["*", rest @ ..] => {
            json.as_object().into_iter().flatten().flat_map(|(_, member)| numbers_in(member, rest)).collect()
        }
        [key, rest @ ..] => numbers_in(&json[key], rest),
    }
}
