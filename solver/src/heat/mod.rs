//! The steady temperature of bare conductors that carry a periodic current.
//!
//! Each cable or bar has one temperature θ, at which its loss leaves through its perimeter Π:
//! P(θ) = β Π (θ − θ₀). If every resistivity grows by the factor k, then Z(kρ, f) = k Z(ρ, f/k), so one sweep
//! holds the skin effect at every temperature. Where metals warm unequally that is only a prediction, and the
//! case is solved again, on the same mesh, at the predicted temperatures.

mod balance;
mod bare;

use crate::harmonics::{Currents, Load, Losses, Model, Response};
use crate::{Case, Density, Error, Options, Warning, WarningKind};
use balance::{Balance, HOTTEST, WARMING};
use strandline_mesh::{Metal, Section};

/// The most solutions of the field for one steady state.
const MAX_PASSES: usize = 30;
/// Above this, in °C, radiation outgrows any constant heat-transfer coefficient, and metals soften.
const TOO_HOT: f64 = 400.0;

/// How a bare surface sheds heat.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cooling {
    /// β, for convection and radiation together, in W/(m² K).
    pub heat_transfer: f64,
    /// θ₀, in °C.
    pub ambient: f64,
}

impl Cooling {
    /// From the heat-transfer coefficient in W/(m² K), and the ambient temperature in °C.
    pub fn new(heat_transfer: f64, ambient: f64) -> Self {
        Self { heat_transfer, ambient }
    }
}

/// A steady state.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Heating {
    /// Of the hottest cable or bar, in °C.
    pub temperature: f64,
    /// Of each of the section's bodies, in °C.
    pub temperatures: Vec<f64>,
    /// The error of `temperature`, in K, that the error of the loss brings. Absent for the half-space model.
    pub temperature_error: Option<f64>,
    /// What the given currents were multiplied by: 1, except from [`rating`].
    pub current_factor: f64,
    /// The section at these temperatures.
    pub section: Section,
    /// The losses at these temperatures.
    pub losses: Losses,
}

/// The temperatures that the currents lead to, whatever temperatures the case gives.
/// If the loss outgrows the cooling there is none, and the error says so.
pub fn steady_state(
    case: &Case,
    currents: &Currents,
    model: Model,
    cooling: Cooling,
    options: &Options,
) -> Result<Heating, Error> {
    settle(case, currents, model, cooling, None, options)
}

/// The steady state of the multiple of the currents that brings the hottest body to `temperature`, in °C.
pub fn rating(
    case: &Case,
    currents: &Currents,
    model: Model,
    cooling: Cooling,
    temperature: f64,
    options: &Options,
) -> Result<Heating, Error> {
    if !(temperature > cooling.ambient && temperature < HOTTEST) {
        return Err(Error::input(
            format!("no current leads to {temperature} °C at an ambient {} °C", cooling.ambient),
            format!("give a temperature above the ambient one, and below {HOTTEST} °C"),
        ));
    }
    settle(case, currents, model, cooling, Some(temperature), options)
}

fn settle(
    case: &Case,
    currents: &Currents,
    model: Model,
    cooling: Cooling,
    target: Option<f64>,
    options: &Options,
) -> Result<Heating, Error> {
    let warnings = bare::check(&case.section, cooling)?;
    let load = Load::new(case, currents)?;
    let warmed = |temperatures: &[f64]| {
        let section = case.section.at_temperatures(|body| temperatures[body]).map_err(|error| {
            Error::input(error.to_string(), "check the ambient temperature and each temperature_coefficient")
        })?;
        Ok::<_, Error>(Case { section, ..case.clone() })
    };
    let mut solved = warmed(&vec![target.unwrap_or(cooling.ambient); case.section.bodies().len()])?;
    let mut response = Response::new(&solved, &load, model, WARMING, options)?;
    for pass in 1.. {
        let state = Balance::new(&solved.section, &load, &response, cooling).settle(target)?;
        let warm = warmed(&state.temperatures)?;
        let [least, most] = warming_between(&solved, &warm);
        // The loss is no more than proportional to each resistivity, so their middle is off by no more than this.
        let unevenness = (most / least).sqrt() - 1.0;
        if state.settled && (unevenness < 0.1 * options.tolerance || pass >= MAX_PASSES) {
            let load = load.scaled(state.current_factor);
            let mut losses = Losses::new(&warm, &load, &response, (least * most).sqrt());
            let error = losses.error_estimate.map(|error| error + unevenness);
            // At given currents, an error in the loss moves the temperature, which moves the loss again.
            let feedback = if target.is_none() { state.feedback } else { 1.0 };
            losses.error_estimate = error.map(|error| error * feedback);
            losses.warnings.extend(warnings);
            let temperature = state.temperatures.iter().copied().fold(f64::MIN, f64::max);
            losses.warnings.extend(too_hot(temperature));
            return Ok(Heating {
                temperature,
                temperatures: state.temperatures,
                temperature_error: error
                    .map(|error| error * state.feedback * (temperature - cooling.ambient)),
                current_factor: state.current_factor,
                section: warm.section,
                losses: losses.judged(options.tolerance),
            });
        }
        if pass >= MAX_PASSES {
            break;
        }
        let density = response.resolution().map_or(Density::Adaptive, |mesh| Density::Frozen(mesh.clone()));
        let mut next = Response::new(&warm, &load, model, WARMING, &options.clone().with_density(density))?;
        next.inherit(&response);
        (solved, response) = (warm, next);
    }
    Err(Error::failure("the temperatures did not settle to a steady state", "lower the current"))
}

/// The least and the greatest factor by which a resistivity has grown. The earth's stays as it is.
fn warming_between(cold: &Case, warm: &Case) -> [f64; 2] {
    let resistivities = |case: &Case| -> Vec<f64> {
        let metals =
            case.section.groups().iter().flat_map(|group| [Some(&group.metal), group.coating.as_ref()]);
        metals
            .flatten()
            .map(Metal::working_resistivity)
            .chain(case.earth.map(|earth| earth.resistivity))
            .collect()
    };
    let factors = resistivities(warm).into_iter().zip(resistivities(cold)).map(|(warm, cold)| warm / cold);
    factors.fold([f64::MAX, 0.0], |[least, most], factor| [least.min(factor), most.max(factor)])
}

fn too_hot(temperature: f64) -> Option<Warning> {
    let message = format!(
        "at {temperature:.0} °C the metal may soften or melt, and neither the linear law of its resistivity nor a \
         constant heat-transfer coefficient holds"
    );
    (temperature > TOO_HOT).then(|| Warning::new(WarningKind::ModelLimit, message))
}
