//! The tables of `solve` for reading: which there are, their titles and their order.

use super::quantities::{Entry, Scope};
use super::result::SolveReport;
use crate::headline::{Subject, current, listed_circuits};
use crate::job::{self, conductor_names, port_names};
use crate::quantities::Format::Text;
use crate::quantities::{MOST_COUPLED, Si, Tabulator, tabled_entries};
use crate::table::{Cell, Table};
use strandline_data::quantity::tidy;
use strandline_data::text::printable;
use strandline_mesh::number::{exact, with_prefix};
use strandline_solver::line::{Admittance, Modes, Sequences, has_phase_voltages};
use strandline_solver::{Connection, Point};

/// The title that the terminal does without, since its table comes first.
const ONE_PORT: &str = "Resistance and inductance";
/// More modes than those of one buried cable are tabled only on request.
const MODES_SHOWN: usize = 2;
/// A mutual capacitance below this share of the self term is rounding: a screen parts the pair.
const SCREENED: f64 = 1e-12;

type Tables<'a> = Tabulator<'a, SolveReport>;

pub fn text(report: &SolveReport) -> String {
    let mut sections = vec![heading(report)];
    sections.extend(tables(report).iter().map(|(title, table)| match title.as_str() {
        ONE_PORT => table.to_text(),
        _ => format!("{title}\n{}", table.to_text()),
    }));
    let notes: String =
        notes(report).iter().chain(&report.notes).map(|note| format!("{}.\n", printable(note))).collect();
    sections.extend((!notes.is_empty()).then_some(notes));
    sections.join("\n") + &report.quality.text()
}

fn heading(report: &SolveReport) -> String {
    let verdict = if report.converged { "within" } else { "NOT within" };
    format!(
        "{}\n{}\n{}; the error of the mesh is {verdict} the tolerance of {} %\n",
        printable(&report.model.name),
        printable(&job::circuit(&report.model.case)),
        job::Filaments::from(&report.solution).text(),
        exact(tidy(100.0 * report.options.tolerance)),
    )
}

/// The tables, each with its title.
pub fn tables(report: &SolveReport) -> Vec<(String, Table)> {
    let (case, views, scope) = (&report.model.case, report.views, Scope::of(report));
    let (by_frequency, mut tables) = (Tables::by_frequency(report, report.frequencies()), Vec::new());
    let mut add =
        |title: &str, table: Table| tables.extend((!table.rows.is_empty()).then(|| (title.into(), table)));
    let (ports, conductors) = (port_names(case), conductor_names(case));
    let (has_many_ports, is_one_line) = (ports.len() > 1, Sequences::apply_to(case));
    // A lone port is not named.
    let port_labels: Vec<Cell> =
        ports.iter().map(|name| has_many_ports.then_some(name.as_str()).into()).collect();
    let load = current(&report.headlines);
    if has_many_ports {
        let line = if is_one_line { "The three-phase line" } else { "The whole line" };
        add(&format!("{line} at {load}"), by_frequency.scalars(leading(report, is_one_line)));
    }
    if !listed_circuits(case).is_empty() {
        let circuits = scope.circuits();
        let table = by_frequency.members("circuit", &circuits);
        add("Circuits, each as if transposed and with no current in the others", table);
        let pairs = circuits.members(Text).flat_map(|circuit| {
            circuit
                .members(Text)
                .map(|other| (vec![circuit.name.as_str().into(), other.name.as_str().into()], other))
        });
        add("Mutual zero sequence", by_frequency.lines(&["circuit", "with"], pairs));
    }
    let title = if has_many_ports { "Self and mutual terms of the ports" } else { ONE_PORT };
    add(title, by_frequency.matrices("port", &port_labels, scope.ports()));
    if let Some(length) = views.length.map(|length| with_prefix(length, "m")) {
        let (of_ports, of_line) =
            scope.totals().into_iter().partition(|total| has_many_ports && total.is_matrix());
        add(&format!("Totals for {length} at {load}"), by_frequency.scalars(of_line));
        add(&format!("Ports of {length}"), by_frequency.matrices("port", &port_labels, of_ports));
    }
    if conductors.len() > 1 {
        add("Conductors", by_frequency.members("conductor", &scope.conductors()));
    }
    let table = by_frequency.members("conductor", &scope.strongest_steel());
    add("Steel, in the layer with the highest field", table);
    let labels: Vec<Cell> = conductors.iter().map(|name| name.as_str().into()).collect();
    let table = by_frequency.matrices("conductor", &labels, scope.full_impedance());
    add("All conductors, before screens are eliminated", table);
    if views.detail {
        add("Layers and wires", layers(report, &by_frequency));
    }
    add("Positive and zero sequence, as if transposed", by_frequency.scalars(scope.sequences(None)));
    let Some(shunt) = &report.line.shunt else { return tables };
    let error =
        shunt.error_estimate.map(|error| format!(" (estimated error {error:.0e})")).unwrap_or_default();
    add(&format!("Capacitance, with all other conductors earthed{error}"), capacitance(&shunt.ports, &ports));
    if let (Ok(admittance), true) = (&shunt.conductors, views.full_matrix) {
        add("Capacitance of all conductors", capacitance(admittance, &conductors));
    }
    if let Some(voltage) = views.voltage.map(|voltage| with_prefix(voltage, "V")) {
        let across = if has_phase_voltages(case) { "between phases" } else { "to earth" };
        let title = format!("Dielectric loss of the whole line at {voltage} {across}");
        add(&title, by_frequency.scalars(vec![scope.dielectric_loss()]));
    }
    if unlisted_modes(report).is_none() {
        let modes = scope.modes();
        let is_numbered = modes.members(Text).count() > 1;
        let lines = modes
            .members(Text)
            .zip(1usize..)
            .map(|(mode, number)| (vec![is_numbered.then_some(number).into()], mode));
        add("Waves", by_frequency.lines(&["mode"], lines));
    }
    tables
}

/// The notes under the tables.
pub fn notes(report: &SolveReport) -> Vec<String> {
    let (case, views) = (&report.model.case, report.views);
    let mut notes = report.line.omissions.clone();
    if case.connections.contains(&Connection::CrossBonded) {
        notes.push("The standing voltage of a cross-bonded screen builds up over one section only".into());
    }
    let differ = |point: &Point| (point.k_r / point.k_f - 1.0).abs() > report.options.tolerance;
    if case.earth.is_some() && report.solution.points.iter().any(differ) {
        notes.push(
            "K_R is over K_f, since R includes the loss in the earth, and K_f is of the metal alone".into(),
        );
    }
    if views.length.is_some() {
        notes.push(
            "Totals are the values per metre times the length: the ends and their leads are left out".into(),
        );
    }
    if (if views.full_matrix { case.connections.len() } else { case.ports().len() }) > MOST_COUPLED {
        notes.push("The mutual terms of so many conductors are left to the CSV and JSON".into());
    }
    notes
}

/// How many modes the line has, if the tables leave them out.
pub fn unlisted_modes(report: &SolveReport) -> Option<usize> {
    let count = Modes::count(&report.model.case, report.line.shunt.as_ref()?);
    (count > MODES_SHOWN && !report.views.modes).then_some(count)
}

/// The results that sum up a line of several ports. The impedances of ports and circuits have tables of their own.
fn leading(report: &SolveReport, is_one_line: bool) -> Vec<Entry> {
    let subject = Subject::of(&report.model.case);
    let measures = subject.leading(report.headlines.iter()).into_iter();
    let entry = |measure| {
        Entry::new("", &subject.symbol(measure), Si::One, move |at| at.headlines[at.row].get(measure))
            .shown_in(move |at| measure.unit(&at.headlines))
    };
    measures.filter(|measure| is_one_line || !measure.is_impedance()).map(entry).collect()
}

/// A line for each layer, and under it one for each of its wires.
fn layers(report: &SolveReport, by_frequency: &Tables<'_>) -> Table {
    let (section, layers, mut lines) = (&report.model.case.section, Scope::of(report).layers(), Vec::new());
    for (layer, group) in layers.members(Text).zip(section.groups()) {
        let all_wires = layer.members(Text).next().map(|_| Cell::Figure("all".into()));
        let conductor = section.conductors()[group.conductor].name.as_str();
        lines.push((vec![conductor.into(), group.name.as_str().into(), all_wires.into()], layer));
        let wires = layer.members(Text).zip(1usize..);
        lines.extend(wires.map(|(wire, number)| (vec![Cell::Empty, Cell::Empty, number.into()], wire)));
    }
    by_frequency.lines(&["conductor", "layer", "wire"], lines)
}

/// C and the loss tangent, which do not depend on the frequency. Pairs that a screen parts have no row.
fn capacitance(admittance: &Admittance, names: &[String]) -> Table {
    let (unit, at_one_hertz) = (Si::FaradPerMetre.usual(), admittance.at(1.0));
    let mut table = Table::new(["conductor", "with", &unit.heading("C"), "G/ωC"]);
    for (row, column) in tabled_entries(names.len()) {
        let (capacitance, y) = (admittance.capacitance[(row, column)], at_one_hertz[(row, column)]);
        if capacitance.abs() > SCREENED * admittance.capacitance[(row, row)] {
            let other = Cell::from((row != column).then_some(names[column].as_str()));
            let tangent = (row == column).then(|| y.re / y.im);
            table.push([
                names[row].as_str().into(),
                other,
                (capacitance * unit.factor).into(),
                tangent.into(),
            ]);
        }
    }
    table
}
