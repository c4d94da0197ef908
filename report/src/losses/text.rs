//! The losses, for the terminal.

use super::{LossesReport, quantities};
use crate::job::reading_line;
use crate::quantities::Tabulator;
use crate::steel;
use crate::table::{Cell, Table};
use crate::units::Unit;
use strandline_data::text::printable;
use strandline_mesh::number::{significant, with_prefix};
use strandline_solver::harmonics::Model::HalfSpace;

/// If there are more harmonics than this, those that lose least share one row.
const MOST_LISTED: usize = 25;

pub fn text(report: &LossesReport) -> String {
    let lines = [report.model.name.clone()].into_iter().chain(origin(report));
    let title = lines.map(|line| printable(&line) + "\n").collect();
    let summary = summary(report).iter().map(|(label, value)| format!("{label:<25}{value}\n")).collect();
    [title, harmonics(report).to_text(), conductors(report).to_text(), summary].join("\n")
        + &report.quality.text()
}

/// Where the current and the impedance came from, in one line or two.
pub fn origin(report: &LossesReport) -> Vec<String> {
    let model = if report.impedance == HalfSpace { "half-space model" } else { "field solution" };
    let source = format!(
        "Current from {}, at {}; {model}",
        report.source,
        with_prefix(report.losses.fundamental, "Hz")
    );
    [source].into_iter().chain(reading_line(&report.reading)).collect()
}

/// The harmonics that lose most, and then the sums of the others and of what lies beyond the last.
pub fn harmonics(report: &LossesReport) -> Table {
    let (losses, harmonics) = (&report.losses, &report.losses.harmonics);
    let mut ranked: Vec<f64> = harmonics.iter().map(|harmonic| harmonic.loss).collect();
    ranked.sort_by(|a, b| b.total_cmp(a));
    let threshold = ranked.get(MOST_LISTED).copied().unwrap_or(-1.0);
    let (listed, unlisted): (Vec<_>, Vec<_>) =
        (0..harmonics.len()).partition(|&row| harmonics[row].loss > threshold);
    let mut table = Tabulator::new(report, listed).bracketed().scalars(quantities::harmonic(report));
    let last_order = harmonics.last().map_or(0.0, |harmonic| harmonic.order);
    let sums = [
        (format!("{} others", unlisted.len()), unlisted.iter().map(|&row| harmonics[row].loss).sum()),
        (format!("over {last_order}"), losses.remainder_loss),
    ];
    for (label, loss) in sums.into_iter().filter(|&(_, loss)| loss > 0.0) {
        // The last two columns are the loss and its share.
        let mut row = vec![Cell::Figure(label)];
        row.resize(table.headings.len() - 2, Cell::Empty);
        table.push(
            row.into_iter().chain([loss.into(), Cell::Figure(format!("{:.2}", 100.0 * loss / losses.loss))]),
        );
    }
    table
}

pub fn conductors(report: &LossesReport) -> Table {
    Tabulator::new(report, 0..1).bracketed().members("conductor", &quantities::conductors(report))
}

/// The main results, each with its name.
pub fn summary(report: &LossesReport) -> Vec<(&'static str, String)> {
    let (losses, section) = (&report.losses, &report.model.case.section);
    let figure = |value: f64| significant(value, 5);
    let error = losses
        .error_estimate
        .map(|error| format!(" (estimated error of the mesh {} %)", significant(100.0 * error, 1)));
    let share = 100.0 * losses.extra_loss / losses.loss;
    let mut lines = vec![
        ("Loss", format!("{} W/m{}", figure(losses.loss), error.unwrap_or_default())),
        ("Extra loss of harmonics", format!("{} W/m ({share:.2} % of the loss)", figure(losses.extra_loss))),
        ("Loss of a sinusoid", format!("{} W/m at the same RMS current", figure(losses.sinusoidal_loss))),
        ("Derating factor", format!("{:.4}", losses.derating)),
    ];
    lines.extend(losses.earth_loss.map(|loss| ("Loss in the earth", format!("{} W/m more", figure(loss)))));
    lines.extend(steel::magnetised(section).filter_map(|(conductor, name)| {
        let state = steel::strongest(section, &losses.steel, conductor)?;
        let [field, permeability, tangent] =
            [state.field, state.permeability, state.loss_tangent].map(|value| significant(value, 3));
        let name = printable(name);
        Some((
            "Steel at the fundamental",
            format!("{field} A/m in {name}: μr = {permeability}, tan δ = {tangent}"),
        ))
    }));
    if let Some(equivalent) = &losses.equivalent {
        let (r, l) = (Unit::impedance([equivalent.resistance]), Unit::inductance([equivalent.inductance]));
        let [current, resistance, inductance, n] = [
            equivalent.current,
            equivalent.resistance * r.factor,
            equivalent.inductance * l.factor,
            equivalent.n,
        ]
        .map(figure);
        lines.push((
            "Equivalent sinusoid",
            format!("{current} A, R = {resistance} {}, L = {inductance} {}, N = {n}", r.symbol, l.symbol),
        ));
        let depths = [
            ("Δ", equivalent.skin_depth),
            ("Δ_R", equivalent.resistance_depth),
            ("Δ_L", equivalent.inductance_depth),
        ];
        let depths: Vec<_> = depths
            .iter()
            .filter_map(|&(name, depth)| Some(format!("{name} = {} mm", significant(depth? * 1e3, 4))))
            .collect();
        lines.extend((!depths.is_empty()).then(|| ("Skin depths", depths.join(", "))));
    }
    if let Some((heating, temperature)) = report.heating.zip(report.temperature) {
        let error = heating
            .temperature_error
            .map(|error| format!(" ± {} K", significant(error, 1)))
            .unwrap_or_default();
        let cooling =
            format!("ambient {} °C, {} W/(m²·K)", heating.cooling.ambient, heating.cooling.heat_transfer);
        lines.push(("Steady temperature", format!("{temperature:.2} °C{error} ({cooling})")));
        if heating.current_factor != 1.0 {
            let [current, factor] = [report.current(), heating.current_factor].map(figure);
            lines.push(("Current that reaches it", format!("{current} A RMS, {factor} times the one given")));
        }
    }
    lines
}
