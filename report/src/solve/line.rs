//! What `solve` works out of the case as a transmission line: C and G, and its waves.

use super::views::Views;
use std::f64::consts::TAU;
use strandline_data::Warning;
use strandline_mesh::SPEED_OF_LIGHT;
use strandline_mesh::number::{frequency_name, with_prefix};
use strandline_solver::line::{Mode, Modes, Shunt};
use strandline_solver::nalgebra::DMatrix;
use strandline_solver::num_complex::Complex64;
use strandline_solver::{Case, Error, ErrorKind, Options, Point, Solution, WarningKind};

/// More modes than this take as long as the solution, and are found only on request.
const MODES_BY_DEFAULT: usize = 12;
/// Beyond this |γ|·length, a line is no longer one lumped impedance: tanh x is 3 % under x.
pub const ELECTRICALLY_SHORT: f64 = 0.3;

pub struct Line {
    pub shunt: Option<Shunt>,
    pub modes: Option<Modes>,
    /// What is not computed, and why.
    pub omissions: Vec<String>,
    /// The ports' impedance at each frequency, in Ω/m, if the case has circuits, each of which reads its block of it.
    pub port_impedances: Vec<DMatrix<Complex64>>,
}

/// How many modes are reported.
pub fn mode_count(case: &Case, shunt: &Shunt, views: Views) -> usize {
    Some(Modes::count(case, shunt)).filter(|&count| count <= MODES_BY_DEFAULT || views.modes).unwrap_or(0)
}

impl Line {
    /// What cannot be computed is left out with a note; the only error is that of cancelling.
    pub fn new(case: &Case, solution: &Solution, views: Views, options: &Options) -> Result<Self, Error> {
        let mut omissions = Vec::new();
        let mut omit =
            |what: &str, why: &Error| omissions.push(format!("{what} not computed: {why}; {}", why.fix));
        // With an earth, the waves are those of all conductors.
        let solve = if views.full_matrix || case.earth.is_some() { Shunt::solve } else { Shunt::of_ports };
        let shunt = match solve(case, options) {
            Err(why) if why.kind == ErrorKind::Cancelled => return Err(why),
            shunt => shunt.inspect_err(|why| omit("Capacitance and waves are", why)).ok(),
        };
        if let Some(Err(why)) = shunt.as_ref().filter(|_| views.full_matrix).map(|shunt| &shunt.conductors) {
            omit("The capacitance matrix of all conductors is", why);
        }
        let modes = shunt.as_ref().filter(|shunt| mode_count(case, shunt, views) > 0).and_then(|shunt| {
            Modes::new(case, solution, shunt).inspect_err(|why| omit("Waves are", why)).ok()
        });
        let points = if case.circuits.is_empty() { &[] } else { &solution.points[..] };
        Ok(Self { shunt, modes, omissions, port_impedances: points.iter().map(Point::impedance).collect() })
    }

    /// What is not computed and why, and then what the capacitance assumes.
    pub fn notes(&self) -> Vec<String> {
        let assumed =
            self.shunt.iter().flat_map(|shunt| &shunt.assumptions).map(|what| format!("Assumed: {what}"));
        self.omissions.iter().cloned().chain(assumed).collect()
    }

    /// The waves at one point of the sweep. There are none at DC.
    pub fn modes_at(&self, point: usize) -> &[Mode] {
        self.modes.as_ref().map_or(&[], |modes| &modes.points[point])
    }
}

/// Says from which frequency a line of this length, in m, is too long for its totals. Where its waves are not known,
/// they go as light does.
pub fn length_warning(line: &Line, points: &[Point], length: f64) -> Option<Warning> {
    let is_long = |&(index, point): &(usize, &Point)| {
        let omega = TAU * point.frequency;
        let propagation =
            line.modes_at(index).iter().map(|mode| mode.attenuation.hypot(omega / mode.velocity));
        propagation.fold(omega / SPEED_OF_LIGHT, f64::max) * length > ELECTRICALLY_SHORT
    };
    let lowest =
        points.iter().enumerate().filter(is_long).map(|(_, point)| point.frequency).reduce(f64::min)?;
    let message = format!(
        "from {}, {} of this line is not electrically short, so its totals are not what its terminals show; its \
         S-parameters in a Touchstone export are",
        frequency_name(lowest),
        with_prefix(length, "m")
    );
    Some(strandline_solver::Warning::new(WarningKind::ModelLimit, message).into())
}
