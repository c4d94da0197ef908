//! One-port Touchstone files, of version 1 or 2: S, Z or Y, as RI, MA or DB.

use super::checked;
use super::impedance::{USUAL_REFERENCE, unknown_length};
use crate::{FilePlace, Result, Source, quantity};
use strandline_mesh::number::with_prefix;
use strandline_solver::fit::Measurement;
use strandline_solver::num_complex::Complex64;

/// The line that starts with `#`, and says what the numbers mean.
struct OptionLine {
    /// The unit of frequency, in Hz.
    unit: f64,
    /// What was measured: `s` for reflection, `z` for impedance or `y` for admittance.
    parameter: char,
    /// What the two numbers are: `ri` real and imaginary, `ma` magnitude and angle, or `db` decibels and angle.
    format: &'static str,
    /// The reference resistance, in Ω, if the line states one.
    reference: Option<f64>,
}

/// Whether the first line that is no comment is one of options, or a version.
pub fn is_touchstone(source: &Source) -> bool {
    let is_opening = |line: &str| line.starts_with("[version]") || OptionLine::parse(line).is_some();
    lines(source).next().is_some_and(|(line, _)| is_opening(&line))
}

/// The impedance Z = R (1 + S) / (1 − S), in Ω, of a reflection coefficient S at a reference resistance R.
pub fn impedance_of_reflection(coefficient: Complex64, reference: f64) -> Complex64 {
    reference * (1.0 + coefficient) / (1.0 - coefficient)
}

/// Reads the impedances, per metre of a sample of this length in m, and says in words how they were read.
pub fn read(source: &Source, length: Option<f64>) -> Result<(Vec<Measurement>, String)> {
    let place = FilePlace::file(&source.name);
    let length = length.ok_or_else(|| unknown_length(&place))?;
    let (mut options, mut reference, mut normalised) = (None, None, true);
    let ports = PortImpedances::of(source)?;
    let (mut points, mut lines, mut stated_count) = (Vec::new(), lines(source), None);
    while let Some((line, number)) = lines.next() {
        let fault = |cause: &str, fix: &str| place.at_line(number).error(cause, fix);
        let one_port = "save the sample's reflection or impedance as a one-port file";
        if let Some((keyword, value)) = line.strip_prefix('[').and_then(|bracketed| bracketed.split_once(']'))
        {
            match (keyword, value.trim()) {
                ("version", _) => normalised = false,
                ("number of ports", ports) if ports != "1" => {
                    return Err(fault(&format!("there are {ports} ports"), one_port));
                }
                ("number of frequencies", count) => stated_count = count.parse::<usize>().ok(),
                ("reference", value) => {
                    let value =
                        if value.is_empty() { lines.next().unwrap_or_default().0 } else { value.to_owned() };
                    reference = decimal(&value).filter(|&ohms| ohms > 0.0);
                    reference.ok_or_else(|| fault("the reference is not a resistance", "give one, in Ω"))?;
                }
                ("begin information", _) => {
                    drop(lines.find(|(line, _)| line.starts_with("[end information]")))
                }
                ("end", _) => break,
                _ => {}
            }
            continue;
        }
        // Only the first line of options counts.
        if line.starts_with('#') {
            options = options.or(OptionLine::parse(&line));
            continue;
        }
        let Some(options) = &options else {
            let fix = "put one such as # Hz S RI R 50 above them";
            return Err(fault("no line of options comes before the data", fix));
        };
        let values: Option<Vec<f64>> = line.split_whitespace().take(4).map(decimal).collect();
        let Some(&[frequency, first, second]) = values.as_deref() else {
            return Err(fault("the line is not a frequency and two numbers", one_port));
        };
        let parameter = match options.format {
            "ri" => Complex64::new(first, second),
            "ma" => Complex64::from_polar(first, second.to_radians()),
            _ => Complex64::from_polar(10f64.powf(first / 20.0), second.to_radians()),
        };
        // Version 1 holds Z and Y as multiples of the reference, and version 2 in Ω and S.
        let stated = reference.or(options.reference);
        let reference = stated.unwrap_or(USUAL_REFERENCE);
        let unit = if normalised { reference } else { 1.0 };
        let impedance = match (options.parameter, ports.of_point(points.len())) {
            (_, None) if !ports.values.is_empty() => {
                return Err(fault(
                    "this frequency has no port impedance, and others have",
                    "give one for each",
                ));
            }
            ('s', Some(port)) if stated.is_none() || ports.are_the_reference => {
                ports.impedance(parameter, port)
            }
            (kind, Some(port)) if port != reference.into() && (kind == 's' || normalised) => {
                let cause = format!(
                    "the file refers to {reference} Ω, and its comment to a port impedance of {port} Ω"
                );
                return Err(fault(
                    &cause,
                    "export it renormalised to one resistance, or delete what is wrong",
                ));
            }
            ('s', _) => impedance_of_reflection(parameter, reference),
            ('z', _) => unit * parameter,
            _ => unit / parameter,
        };
        points.push((number, quantity::tidy(frequency * options.unit), impedance));
        quantity::within_limit(points.len() as f64).map_err(|error| place.blame(error))?;
    }
    if let Some(stated_count) = stated_count.filter(|&stated_count| stated_count != points.len()) {
        let cause = format!("holds {} frequencies, and states {stated_count}", points.len());
        return Err(place.error_that(cause, "check that it is whole, or correct its [Number of Frequencies]"));
    }
    let per_metre = |(line, frequency, impedance): (usize, f64, Complex64)| {
        let point = checked(frequency, impedance.re / length, Some(impedance.im / length));
        point.map_err(|error| place.at_line(line).blame(error))
    };
    let Some(options) = options.filter(|_| !points.is_empty()) else {
        return Err(place.error_that("holds no frequencies", "check that it is whole"));
    };
    let against = match reference.or(options.reference) {
        stated if !ports.values.is_empty() && (stated.is_none() || ports.are_the_reference) => {
            " against the port impedances in its comments".to_owned()
        }
        _ if options.parameter != 's' && !normalised => String::new(),
        stated => format!(" against {} Ω", stated.unwrap_or(USUAL_REFERENCE)),
    };
    let (parameter, format) = (options.parameter.to_ascii_uppercase(), options.format.to_uppercase());
    let reading = format!(
        "{parameter} as {format}{against}; frequencies in units of {}",
        with_prefix(options.unit, "Hz")
    );
    Ok((points.into_iter().map(per_metre).collect::<Result<_>>()?, reading))
}

/// The impedance of the port at each frequency, which field solvers write in comments, as `! Port Impedance 10 0`.
struct PortImpedances {
    /// The impedances in Ω, in the order of the frequencies. Most files have none.
    values: Vec<Complex64>,
    /// Whether a comment says that the data were not renormalised, so that they refer to these whatever the options say.
    are_the_reference: bool,
    /// Whether a comment says that S is a ratio of power waves (Kurokawa, 1965), and not of travelling waves.
    has_power_waves: bool,
}

impl PortImpedances {
    fn of(source: &Source) -> Result<Self> {
        let mut ports = Self { values: Vec::new(), are_the_reference: false, has_power_waves: false };
        for (line, number) in source.text.lines().zip(1..) {
            let Some((_, comment)) = line.split_once('!') else { continue };
            let comment = comment.trim().to_lowercase();
            ports.are_the_reference |= comment.contains("not renormali");
            ports.has_power_waves |= comment.contains("power definition");
            let Some(values) = comment.strip_prefix("port impedance") else { continue };
            let values: Option<Vec<f64>> =
                values.trim_start_matches([':', ' ']).split_whitespace().map(decimal).collect();
            let Some(&[real, imaginary]) = values.as_deref().filter(|values| values.first() > Some(&0.0))
            else {
                let place = FilePlace::file(&source.name).at_line(number);
                return Err(
                    place.error("the port impedance is not a resistance and a reactance", "give both, in Ω")
                );
            };
            ports.values.push(Complex64::new(real, imaginary));
        }
        Ok(ports)
    }

    fn of_point(&self, index: usize) -> Option<Complex64> {
        self.values.get(index).copied()
    }

    /// The impedance, in Ω, that reflects so much at a port of this impedance.
    fn impedance(&self, reflection: Complex64, port: Complex64) -> Complex64 {
        (if self.has_power_waves { port.conj() } else { port } + reflection * port) / (1.0 - reflection)
    }
}

impl OptionLine {
    /// Reads a line of options. What it leaves out is as in `# GHz S MA R 50`.
    fn parse(line: &str) -> Option<Self> {
        let mut options = Self { unit: 1e9, parameter: 's', format: "ma", reference: None };
        let mut words = line.strip_prefix('#')?.split_whitespace();
        while let Some(word) = words.next() {
            match word {
                "hz" => options.unit = 1.0,
                "khz" => options.unit = 1e3,
                "mhz" => options.unit = 1e6,
                "ghz" => options.unit = 1e9,
                "s" | "y" | "z" => options.parameter = word.chars().next()?,
                "r" => options.reference = Some(decimal(words.next()?).filter(|&ohms| ohms > 0.0)?),
                _ => options.format = ["ri", "ma", "db"].into_iter().find(|&format| format == word)?,
            }
        }
        (line != "#").then_some(options)
    }
}

/// The lines that are not blank, in small letters and without their comments, each with its number from 1.
fn lines(source: &Source) -> impl Iterator<Item = (String, usize)> {
    let bare = source.text.lines().map(|line| line.split('!').next().unwrap_or("").trim().to_lowercase());
    bare.zip(1..).filter(|(line, _)| !line.is_empty())
}

/// Reads a number with a decimal point or comma: some analysers write the decimal mark of their computer.
fn decimal(word: &str) -> Option<f64> {
    word.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}
