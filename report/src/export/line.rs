//! What every export needs to know of the line, and says about it.

use super::settings::ExportSettings;
use crate::memory;
use crate::quality::Quality;
use strandline_data::text::printable;
use strandline_data::{Error, Model, Result, Setting, Warning};
use strandline_mesh::number::exact;
use strandline_solver::harmonics::MAINS;
use strandline_solver::line::{Admittance, Shunt};
use strandline_solver::nalgebra::DMatrix;
use strandline_solver::{Assumption, Case, Connection, Options, Point, Reference, WarningKind, solve};

/// A name is cut after this many characters, since other programs limit their lines.
const LONGEST_NAME: usize = 60;
/// The most capacitance that may be given, in F/m: thousands of times that of any cable.
const MAX_CAPACITANCE: f64 = 1e-6;

/// A case that is being exported, with the notes and warnings that have been gathered so far.
pub struct Line<'a> {
    pub settings: &'a ExportSettings,
    pub model: &'a Model,
    pub frequencies: &'a [f64],
    pub options: &'a Options,
    /// The facts for the head of the file.
    pub notes: Vec<String>,
    pub quality: Quality,
}

impl Line<'_> {
    /// Notes the ports, what was eliminated, and where the current returns. `given_ports` are the conductors that were
    /// driven before one circuit was chosen.
    pub fn describe_ports(&mut self, given_ports: &[usize]) {
        for (name, number) in self.port_names().iter().zip(1..) {
            self.note(format!("Conductor {number} is {name}."));
        }
        for (conductor, connection) in self.model.case.connections.iter().enumerate() {
            let words = match connection {
                Connection::Open if given_ports.contains(&conductor) => {
                    "Not of this circuit, and with no current, so its coupling is left out"
                }
                Connection::Return => "Bonded at both ends, and eliminated",
                Connection::CrossBonded => "Cross-bonded, and eliminated",
                Connection::Open => "Bonded at one point, and eliminated",
                _ => continue,
            };
            self.note(format!("{words}: {}.", self.name(conductor)));
        }
        self.note(self.return_path());
    }

    /// A sentence on where the current returns.
    pub fn return_path(&self) -> String {
        let case = &self.model.case;
        match (case.earth, case.reference) {
            (Some(earth), _) => format!(
                "The impedance includes the return through earth of {} ohm m.",
                exact(earth.resistivity)
            ),
            _ if case.has_return() => {
                "The impedance includes that of the return conductors. There is no earth.".into()
            }
            _ if case.section.bend_radius().is_some() => {
                "The impedance is per length of a closed ring.".into()
            }
            (_, Reference::Radius(radius)) => {
                format!("With no return, flux is counted out to {} m.", exact(radius))
            }
            _ => "With no return, flux is counted out to the surface of the metal.".into(),
        }
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// Warns of something that the export leaves out.
    pub fn warn(&mut self, message: impl Into<String>) {
        self.quality.warnings.push(strandline_solver::Warning::new(WarningKind::ModelLimit, message).into());
    }

    /// Warns that a setting may not be what was meant.
    pub fn doubt(&mut self, setting: Setting, message: impl Into<String>) {
        self.quality.warnings.push(Warning::suspicious(message).about(setting));
    }

    /// Takes note of how good a solution is.
    pub fn record(
        &mut self,
        error_estimate: f64,
        converged: bool,
        warnings: &[strandline_solver::Warning],
        assumptions: &[Assumption],
    ) {
        self.note(format!(
            "Estimated relative error of the solved R and L, from the mesh alone: {error_estimate:.1e}."
        ));
        let solved =
            Quality::new(self.model, converged, warnings, assumptions, self.frequencies.iter().copied());
        self.notes.extend(solved.assumptions.iter().map(|assumption| format!("Assumed: {assumption}.")));
        if !self.model.case.is_linear() {
            self.note("The steel has the permeability that the case's own currents give it.");
        }
        self.quality.warnings.extend(solved.warnings);
        self.quality.assumptions.extend(solved.assumptions);
        self.quality.converged &= converged;
    }

    /// The notes, then the warnings, each on one line.
    pub fn remarks(&self) -> Vec<String> {
        let warnings = self.quality.warnings.iter().map(|warning| format!("Warning: {warning}."));
        self.notes.iter().cloned().chain(warnings).map(|remark| printable(&remark)).collect()
    }

    /// The remarks as comments that start with `mark`.
    pub fn header(&self, mark: char) -> String {
        self.remarks().iter().map(|remark| format!("{mark} {remark}\n")).collect()
    }

    /// A name of ASCII letters, digits and underscores that starts with a letter.
    pub fn identifier(&self) -> String {
        let of_case =
            self.model.name.strip_suffix(".toml").map(|path| path.rsplit(['/', '\\']).next().unwrap_or(path));
        let given = self.settings.name.as_deref().or(of_case).unwrap_or(&self.model.name);
        let circuit = self.settings.circuit.as_deref().filter(|_| self.settings.name.is_none());
        // The circuit's name must not be cut off, or two circuits would share an identifier.
        let given = circuit.map_or(given.into(), |circuit| format!("{circuit} {given}"));
        let words =
            given.split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let needs_prefix =
            words.clone().next().is_none_or(|word| word.starts_with(|c: char| c.is_ascii_digit()));
        let joined = needs_prefix.then_some("line").into_iter().chain(words).collect::<Vec<_>>().join("_");
        joined.chars().take(LONGEST_NAME).collect()
    }

    /// A conductor's name, in quotes.
    pub fn name(&self, conductor: usize) -> String {
        quoted(&self.model.case.section.conductors()[conductor].name)
    }

    pub fn port_names(&self) -> Vec<String> {
        self.model.case.ports().into_iter().map(|port| self.name(port)).collect()
    }

    /// Each frequency once, from the lowest.
    pub fn rising_frequencies(&self) -> Vec<f64> {
        let mut frequencies = self.frequencies.to_vec();
        frequencies.sort_by(f64::total_cmp);
        frequencies.dedup();
        frequencies
    }

    /// Refuses a file of so many complex numbers, if it would not fit in the memory limit.
    pub fn check_size(&self, count: usize) -> Result<()> {
        memory::check_numbers(2 * count as u64, self.options.max_memory)
    }

    /// The length of the line, in m. If none is given, it is one metre, with a warning.
    pub fn length(&mut self) -> f64 {
        self.settings.length.unwrap_or_else(|| {
            self.doubt(Setting::LineLength, "no length was given, so this is one metre of line");
            1.0
        })
    }

    /// Solves the model's case, or the same section in another circuit.
    pub fn solve(&mut self, case: &Case, frequencies: &[f64]) -> Result<Vec<Point>> {
        let solution = solve(case, frequencies, self.options).map_err(|error| self.model.blame(error))?;
        let error = solution.points.iter().map(|point| point.error_estimate).fold(0.0, f64::max);
        self.record(error, solution.converged, &solution.warnings, &solution.assumptions);
        Ok(solution.points)
    }

    /// Solves at the case's only frequency, or at the only one of 50 and 60 Hz that it has.
    pub fn solve_at_one_frequency(&mut self) -> Result<Point> {
        let mains: Vec<_> = MAINS.into_iter().filter(|mains| self.frequencies.contains(mains)).collect();
        let frequency = match (self.frequencies, mains.as_slice()) {
            (&[only], _) if only > 0.0 => only,
            (_, &[mains]) => {
                self.doubt(
                    Setting::Frequencies,
                    format!("this format holds one frequency, so {mains} Hz was taken"),
                );
                mains
            }
            _ => {
                return Err(Error::input("this format holds one frequency above zero", "give only that one")
                    .about(Setting::Frequencies));
            }
        };
        self.note(format!("Valid at {} Hz.", exact(frequency)));
        Ok(self.solve(&self.model.case, &[frequency])?.remove(0))
    }

    /// The ports' shunt admittance, as given or computed.
    pub fn admittance(&mut self) -> Result<Admittance> {
        if let Some(capacitance) = self.settings.capacitance {
            if !(0.0..=MAX_CAPACITANCE).contains(&capacitance) {
                let cause = format!("the capacitance is not between 0 and {MAX_CAPACITANCE:e} F/m");
                return Err(
                    Error::input(cause, "write it with its unit, as in 200nF/km").about(Setting::Capacitance)
                );
            }
            self.note("The capacitance was given by the user: each port to earth, with no mutual terms and no loss.");
            let ports = self.model.case.ports().len();
            return Ok(Admittance::lossless(DMatrix::from_diagonal_element(ports, ports, capacitance)));
        }
        let shunt = Shunt::of_ports(&self.model.case, self.options).map_err(|mut error| {
            error.cause =
                format!("this format needs the capacitance, which is not computed: {}", error.cause);
            error.fix = format!("{}; or give the capacitance", error.fix);
            self.model.blame(error).about(Setting::Capacitance)
        })?;
        self.note("The capacitance is that of the ports with every other conductor earthed.");
        Ok(self.record_shunt(shunt))
    }

    /// Takes note of how good a capacitance is, and gives that of the ports.
    pub fn record_shunt(&mut self, shunt: Shunt) -> Admittance {
        self.notes.extend(shunt.assumptions.iter().map(|assumption| format!("Assumed: {assumption}.")));
        if let Some(error) = shunt.error_estimate {
            self.note(format!("Estimated relative error of the capacitances: {error:.1e}."));
        }
        self.quality.converged &= shunt.warning.is_none();
        self.quality.warnings.extend(shunt.warning.map(Warning::from));
        shunt.ports
    }
}

/// A name in quotes and with escapes, so that no name can end or continue a comment.
pub fn quoted(name: &str) -> String {
    format!("{:?}", name.chars().take(LONGEST_NAME).collect::<String>())
}

/// Text in ASCII: units are spelt out, and other letters escaped.
pub fn ascii(text: &str) -> String {
    let spelt = |character: char| match character {
        _ if character.is_ascii() => character.into(),
        'Ω' => "ohm".into(),
        'µ' | 'μ' => "u".into(),
        '°' => "deg".into(),
        '²' => "2".into(),
        '×' => "x".into(),
        '·' => " ".into(),
        '−' | '–' | '—' => "-".into(),
        _ => character.escape_unicode().to_string(),
    };
    text.chars().map(spelt).collect()
}
