//! A rating, for the terminal.

use super::{RateReport, quantities};
use crate::job::reading_line;
use crate::quantities::Tabulator;
use crate::table::Table;
use std::collections::BTreeSet;
use strandline_data::text::printable;
use strandline_mesh::number::{brief, frequency_name, significant, with_prefix};
use strandline_solver::heat::Air;

/// A conductor within this many kelvin of the highest temperature counts as the hottest.
const AS_HOT: f64 = 1e-3;

pub fn text(report: &RateReport) -> String {
    let title = [vec![report.model.name.clone()], conditions(report)].concat();
    let title = title.iter().map(|line| printable(line) + "\n").collect();
    let summary =
        summary(report).iter().map(|(label, value)| format!("{label:<27}{}\n", printable(value))).collect();
    let tables = tables(report).into_iter().map(|(title, table)| format!("{title}\n{}", table.to_text()));
    let assumed = format!("Assumptions\n{}", report.quality.list());
    [title, summary].into_iter().chain(tables).chain([assumed]).collect::<Vec<_>>().join("\n")
}

/// The load and the surroundings, a line for each.
pub fn conditions(report: &RateReport) -> Vec<String> {
    let voltage = report
        .settings
        .voltage
        .map_or(String::new(), |voltage| format!(" and {}", with_prefix(voltage, "V")));
    let mut lines =
        vec![format!("Current from {}, at {}{voltage}", report.source, frequency_name(report.fundamental()))];
    lines.extend(reading_line(&report.reading));
    let (installation, outlets) = (&report.model.installation, &report.rating.outlets);
    let soil = installation.soil.filter(|_| outlets.iter().any(|outlet| outlet.is_buried));
    lines.extend(soil.map(|soil| {
        format!("In soil of {} K·m/W at {} °C", brief(soil.resistivity), brief(soil.temperature))
    }));
    let methods =
        BTreeSet::from_iter(outlets.iter().filter(|outlet| !outlet.is_buried).map(|outlet| outlet.method));
    let air = installation.air.filter(|_| !methods.is_empty());
    lines
        .extend(air.map(|air| format!("In {}; by {}", weather(air), Vec::from_iter(methods).join(", and "))));
    lines.extend(materials(report));
    lines
}

/// The thermal resistivity of each material that has one.
fn materials(report: &RateReport) -> Option<String> {
    let (file, installation) = (&report.model.file, &report.model.installation);
    let layers = installation
        .resistivities
        .iter()
        .map(|&(place, resistivity)| (file.material_at(place, 0), resistivity));
    let coverings =
        installation.coverings.iter().map(|&(place, resistivity)| (file.covering_at(place), resistivity));
    let named = layers
        .chain(coverings)
        .filter_map(|(name, resistivity)| Some(format!("{} {}", name?, brief(resistivity))));
    let materials = Vec::from_iter(BTreeSet::from_iter(named));
    (!materials.is_empty()).then(|| format!("Thermal resistivities, in K·m/W: {}", materials.join(", ")))
}

fn weather(air: Air) -> String {
    let [temperature, speed, angle, sun, altitude] =
        [air.temperature, air.wind_speed, air.wind_angle.to_degrees(), air.sun, air.altitude].map(brief);
    let mut words =
        vec![format!("{}air at {temperature} °C", if air.wind_speed > 0.0 { "" } else { "still " })];
    words.extend((air.wind_speed > 0.0).then(|| format!("wind of {speed} m/s at {angle}°")));
    words.push(if air.sun > 0.0 { format!("sun of {sun} W/m²") } else { "no sun".into() });
    words.extend((air.altitude != 0.0).then(|| format!("{altitude} m above the sea")));
    words.join(", ")
}

fn amperes(current: f64) -> String {
    format!("{} A", significant(current, 4))
}

/// The main results, each with its name.
pub fn summary(report: &RateReport) -> Vec<(&'static str, String)> {
    let (rating, is_limited) = (&report.rating, report.settings.max_temperature.is_some());
    let hottest = rating
        .conductor_temperatures
        .iter()
        .position(|&temperature| temperature > rating.temperature - AS_HOT);
    let hottest = hottest.map_or("", |conductor| &rating.section.conductors()[conductor].name);
    let temperature = ("Highest temperature", format!("{:.1} °C in {hottest}", rating.temperature));
    let mut lines = match is_limited {
        true => vec![("Rating", amperes(rating.current)), temperature],
        false => vec![temperature, ("Current", amperes(rating.current))],
    };
    if let Some((current, factor)) = rating.sinusoidal_current.zip(report.derating_factor()) {
        lines.extend([
            ("Derating factor", format!("{factor:.4}")),
            ("Sinusoid that is as hot", amperes(current)),
        ]);
    }
    let ours = rating.sinusoidal_current.unwrap_or(rating.current);
    let beside_ours =
        |current: f64| format!("{} ({:+.1} %)", amperes(current), 100.0 * (current / ours - 1.0));
    match &rating.iec {
        Ok(iec) => {
            let name =
                if report.derating_factor().is_some() { "IEC 60287, for a sinusoid" } else { "IEC 60287" };
            lines.push((name, beside_ours(iec.current)));
            lines.extend(
                iec.current_with_eddy_loss.map(|current| ("IEC 60287 with eddy loss", beside_ours(current))),
            );
        }
        // Bare metal in air has no unknowns of heat, and the standard is not for it.
        Err(why) if is_limited && rating.unknowns > 0 => {
            lines.push(("IEC 60287", format!("not given: {why}")))
        }
        Err(_) => {}
    }
    lines.push(("Loss in the metal", format!("{} W/m", significant(rating.losses.loss, 4))));
    let dielectric = Some(rating.dielectric_loss).filter(|&loss| loss > 0.0);
    lines.extend(dielectric.map(|loss| ("Dielectric loss", format!("{} W/m", significant(loss, 4)))));
    lines.push(("Estimated error", format!("{} %", significant(100.0 * rating.error_estimate, 1))));
    lines
}

/// The tables, each with its title.
pub fn tables(report: &RateReport) -> Vec<(&'static str, Table)> {
    let tabulator = Tabulator::new(report, 0..1);
    let mut tables = vec![
        ("Conductors", tabulator.members("conductor", &quantities::conductors(&report.model.case))),
        ("Where the heat leaves", tabulator.members("surface", &quantities::surfaces(report))),
        ("By IEC 60287, at its own rating", tabulator.members("core", &quantities::iec_cables(report))),
    ];
    tables.retain(|(_, table)| !table.rows.is_empty());
    tables
}
