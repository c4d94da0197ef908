//! A pandapower line type, as JSON. Its `std_type` is the `data` of `create_std_type`.

use super::line::Line;
use serde_json::{Value, json};
use std::f64::consts::TAU;
use strandline_data::{Error, Result, Setting};
use strandline_mesh::number::{exact, rounded};
use strandline_solver::line::Sequences;
use strandline_solver::num_complex::Complex64;
use strandline_solver::{Case, solve};

/// The temperature at which pandapower takes R to be given, in °C. It raises R from there for minimum fault currents,
/// and with `consider_line_temperature`.
const COLD: f64 = 20.0;
/// The JSON key that holds only the keys that pandapower knows.
const TYPE_KEY: &str = "std_type";
/// The JSON key that holds the impedances at 20 °C, if the case is at another temperature.
const COLD_KEY: &str = "at_20_degree_celsius";

/// Solves a three-phase line at one frequency, and writes its sequence values per kilometre.
pub fn line_type(line: &mut Line<'_>) -> Result<String> {
    let case = &line.model.case;
    if !Sequences::apply_to(case) {
        let cause = format!(
            "a pandapower line has three phases, and the driven conductors are {}",
            line.port_names().join(", ")
        );
        let circuits = Vec::from_iter(case.circuits.iter().map(|circuit| circuit.name.as_str()));
        return Err(match circuits[..] {
            [] | [_] => Error::input(cause, "give the cable a `formation`, and its screens a `connection`"),
            _ => Error::input(cause, format!("choose one of the circuits {}", circuits.join(", ")))
                .about(Setting::Circuit),
        });
    }
    let current = line.settings.max_current.ok_or_else(|| {
        Error::input("pandapower needs the line's rated current", "give that current")
            .about(Setting::MaxCurrent)
    })?;
    let admittance = line.admittance()?;
    let point = line.solve_at_one_frequency()?;
    let series = Sequences::of_impedance(case, &point);
    let shunt = Sequences::of_capacitance(case, &admittance);
    let mut data = json!({});
    // These are pandapower's codes for an overhead line and a cable system.
    data["type"] = if is_overhead(case) { "ol" } else { "cs" }.into();
    data["max_i_ka"] = (current / 1e3).into();
    // The capacitance is the complex C − jG/ω, in F/m.
    let mut add_sequence = |suffix: &str, impedance, capacitance: Complex64| {
        add_impedance(&mut data, suffix, impedance);
        data[format!("c{suffix}_nf_per_km")] = (capacitance.re * 1e12).into();
        data[format!("g{suffix}_us_per_km")] = (capacitance.im.abs() * TAU * point.frequency * 1e9).into();
    };
    if let Some((series, shunt)) = series.zip(shunt) {
        add_sequence("", series.positive, shunt.positive);
        match series.zero.zip(shunt.zero) {
            Some((impedance, capacitance)) => add_sequence("0", impedance, capacitance),
            None => line.warn("the case has no earth and no return, so the line type has no zero sequence"),
        }
    }
    // pandapower copies every key of a type into its table of lines, so the type alone stands apart from the rest.
    let mut whole = json!({ "name": line.identifier(), "frequency_hz": point.frequency });
    data.as_object().into_iter().flatten().for_each(|(key, value)| whole[key] = value.clone());
    whole[TYPE_KEY] = data;
    let mut data = whole;
    add_temperature(line, &mut data, point.frequency)?;
    line.note("Sequence values of the transposed line, in the units of their keys. Set the network's f_hz to match.");
    data["notes"] = line.remarks().into();
    Ok(format!("{data:#}\n"))
}

/// Records the temperature that the values hold at. If any metal is not at 20 °C, it solves again at 20 °C, and adds
/// those impedances too.
fn add_temperature(line: &mut Line<'_>, data: &mut Value, frequency: f64) -> Result<()> {
    let case = &line.model.case;
    // The lowest and highest temperature of the driven metal, or of the undriven. Both are NaN if there is none.
    let temperature_span = |is_driven: bool| {
        let groups = case.section.groups().iter();
        let groups = groups.filter(|group| case.connections[group.conductor].is_driven() == is_driven);
        let temperatures = groups.map(|group| group.metal.temperature);
        [f64::min, f64::max].map(|pick| temperatures.clone().fold(f64::NAN, pick))
    };
    let (phases, undriven) = (temperature_span(true), temperature_span(false));
    data["conductor_degree_celsius"] = phases[1].into();
    if [phases, undriven].concat().iter().all(|&celsius| celsius == COLD || celsius.is_nan()) {
        line.note(
            "R is at 20 °C, as pandapower assumes. For a loaded line, give the case its `temperature`.",
        );
        return Ok(());
    }
    let mut cold = case.clone();
    cold.section = case.section.at_temperatures(|_| COLD).map_err(|error| line.model.blame(error.into()))?;
    let solution = solve(&cold, &[frequency], line.options).map_err(|error| line.model.blame(error))?;
    line.quality.converged &= solution.converged;
    for warning in solution.warnings.iter().map(|warning| line.model.locate_warning(warning.clone())) {
        let is_news = !line.quality.warnings.contains(&warning);
        line.quality.warnings.extend(is_news.then_some(warning));
    }
    if let Some(series) = Sequences::of_impedance(&cold, &solution.points[0]) {
        add_impedance(&mut data[COLD_KEY], "", series.positive);
        series.zero.inspect(|&zero| add_impedance(&mut data[COLD_KEY], "0", zero));
    }
    let degrees = |span: [f64; 2]| {
        let mut ends = span.map(|celsius| exact(rounded(celsius, 4))).to_vec();
        ends.dedup();
        ends.join(" to ") + " °C"
    };
    let other_metal = match undriven {
        [lowest, _] if lowest.is_nan() => String::new(),
        span => format!(" and the other metal at {}", degrees(span)),
    };
    line.warn(format!(
        "R is for the phases at {}{other_metal}, which suits a power flow; pandapower takes R to be at 20 °C, and \
         heats it again for minimum fault currents, so for faults use the values at 20 °C: data[\"{TYPE_KEY}\"] | data[\"{COLD_KEY}\"]",
        degrees(phases)
    ));
    Ok(())
}

/// Adds R and X in Ω/km, from an impedance in Ω/m. The keys' `suffix` is empty for the positive sequence, and `0` for
/// the zero sequence.
fn add_impedance(data: &mut Value, suffix: &str, impedance: Complex64) {
    data[format!("r{suffix}_ohm_per_km")] = (impedance.re * 1e3).into();
    data[format!("x{suffix}_ohm_per_km")] = (impedance.im * 1e3).into();
}

/// Whether the line is overhead: the case has an earth, every body is above it, and no body holds a second conductor,
/// such as a screen.
fn is_overhead(case: &Case) -> bool {
    let (bodies, groups) = (case.section.bodies(), case.section.groups());
    let unscreened =
        groups.windows(2).all(|pair| pair[0].body != pair[1].body || pair[0].conductor == pair[1].conductor);
    case.earth.is_some() && unscreened && bodies.iter().all(|body| body.outline.centre.y > 0.0)
}
