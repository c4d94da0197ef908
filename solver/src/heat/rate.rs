//! The temperatures and the rating of an installation.

use super::balance::{HeatPaths, Target};
use super::construction::is_bare;
use super::coupled::{CoupledProblem, SteadyState};
use super::iec::{self, IecRating};
use super::installation::Installation;
use super::network::{Outlet, Temperatures, ThermalNetwork};
use super::{dielectric, facts, warnings};
use crate::assumptions;
use crate::harmonics::{Currents, Load, Losses, Model};
use crate::line::voltage_assumption;
use crate::{Assumption, Case, Error, Options, Warning, WarningKind};
use strandline_mesh::{Place, Section};

/// The share of the tolerance to which the field and the heat are each solved for a rating. The rating has half the
/// error of each, since it goes as their square root.
const RATING_SHARE: f64 = 0.9;
/// The share of the tolerance to which the heat is solved at given currents. A temperature has the whole error of both
/// the heat and the field, and their feedback besides.
const TEMPERATURE_SHARE: f64 = 0.3;

/// What a case is to carry.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Duty {
    /// The currents of the driven conductors.
    pub currents: Currents,
    /// The voltage for the dielectric loss, in V: between the phases of a circuit, or else to earth.
    pub voltage: Option<f64>,
    /// If given, the currents are scaled until the hottest driven conductor reaches this temperature, in °C.
    pub max_temperature: Option<f64>,
}

impl Duty {
    /// Makes a duty of these currents as they are, with no voltage.
    pub fn new(currents: Currents) -> Self {
        Self { currents, voltage: None, max_temperature: None }
    }
}

/// The steady state of an installation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rating {
    /// The RMS current of the first driven conductor that carries one, in A.
    pub current: f64,
    /// The factor by which the given currents were multiplied. It is 1, unless the duty has a highest temperature.
    pub current_factor: f64,
    /// The temperature of the hottest metal, in °C.
    pub temperature: f64,
    /// The temperature of each conductor's hottest layer, in °C. A layer's temperature is the mean over its area.
    pub conductor_temperatures: Vec<f64>,
    /// The loss in each of the section's groups, in W/m.
    pub layer_losses: Vec<f64>,
    /// The loss in all the insulation, in W/m.
    pub dielectric_loss: f64,
    /// The section with each layer at its temperature.
    pub section: Section,
    /// The losses in the metal, by harmonic and conductor.
    pub losses: Losses,
    /// The RMS value, in A, of sinusoids that make the hottest driven conductor as hot as the distorted currents do.
    /// Absent if the currents are not distorted.
    pub sinusoidal_current: Option<f64>,
    /// IEC 60287's rating, or why there is none.
    pub iec: Result<IecRating, &'static str>,
    /// Where the heat leaves: one outlet for each cable, duct or bar that lies in no other.
    pub outlets: Vec<Outlet>,
    /// The temperature everywhere.
    pub field: Temperatures,
    /// The number of unknowns of the finite elements for the heat. It is zero if all is bare metal in air.
    pub unknowns: usize,
    /// The relative error that the meshes of the field and of the heat leave. It is the error of `current` if the duty
    /// has a highest temperature, and else that of the temperature rises.
    pub error_estimate: f64,
    /// Whether the error estimate is within the tolerance.
    pub converged: bool,
    /// Warnings that the result missed its tolerance, or that the case lies beyond a model's limits.
    pub warnings: Vec<Warning>,
    /// What the models of the heat and of the field leave out.
    pub assumptions: Vec<Assumption>,
}

/// The steady temperatures that a duty leads to, whatever temperatures the case gives.
/// If the loss outgrows the cooling there are none, and the error says so.
pub fn rate(
    case: &Case,
    installation: &Installation,
    duty: &Duty,
    options: &Options,
) -> Result<Rating, Error> {
    check(case, installation, duty)?;
    let (section, limit) = (&case.section, duty.max_temperature);
    let load = Load::new(case, &duty.currents)?;
    let share = if limit.is_some() { RATING_SHARE } else { TEMPERATURE_SHARE };
    let stage_options = options.clone().with_tolerance(options.tolerance * share);
    let mut network = ThermalNetwork::new(section, installation, &stage_options)?;
    let is_covered = (0..section.bodies().len()).any(|body| !is_bare(section, body));
    if is_covered && let Some((voltage, (frequency, _))) = duty.voltage.zip(load.alternating()) {
        network.dielectric = dielectric::heat(case, installation, voltage, frequency, options)?;
    }
    let is_driven = |&group: &usize| case.connections[section.groups()[group].conductor].is_driven();
    let target =
        |temperature| Target { temperature, groups: (0..section.groups().len()).filter(is_driven).collect() };
    let problem = CoupledProblem { case, load, model: Model::Field, target: limit.map(target) };
    let steady = problem.solve(&mut network, if limit.is_some() { &stage_options } else { options })?;
    let alternating = problem.load.alternating();
    let field = network.field(&steady.group_losses);
    let outlets = network.outlets(&steady.group_losses, &field);
    let iec = limit
        .ok_or("no highest temperature is given")
        .and_then(|limit| iec::rating(case, &network, alternating, &steady.losses, duty.voltage, limit));

    let current_of =
        |steady: &SteadyState| steady.losses.conductors[steady.losses.first_loaded(case)].current;
    // Distorted currents are compared with the sinusoids that bring the driven conductors to the same temperature.
    let reached = target(target(0.0).hottest(&steady.temperatures));
    let is_warmed = reached.check(&network.temperatures(&vec![0.0; section.groups().len()])).is_ok();
    let sinusoidal = problem.load.undistorted().filter(|_| is_warmed).map(|load| {
        let load = load.scaled(steady.current_factor);
        CoupledProblem { case, load, model: Model::Field, target: Some(reached) }
            .solve(&mut network, &stage_options)
    });

    let hottest_of = |conductor| {
        let groups =
            (0..section.groups().len()).filter(|&group| section.groups()[group].conductor == conductor);
        groups.map(|group| steady.temperatures[group]).fold(f64::MIN, f64::max)
    };
    let conductor_temperatures = Vec::from_iter((0..case.connections.len()).map(hottest_of));
    let error_estimate = steady.error * if limit.is_some() { 0.5 } else { steady.feedback };
    let (current, temperature, converged) =
        (current_of(&steady), steady.hottest(), error_estimate <= options.tolerance);
    let losses = steady.losses.judged(options.tolerance);
    let mut warnings = losses.warnings.clone();
    warnings.retain(|warning| {
        warning.kind != WarningKind::NotConverged || (!converged && warning.limit.is_some())
    });
    if !converged {
        let quantity = if limit.is_some() { "rating" } else { "temperature rise" };
        let message = format!(
            "the {quantity} may be off by {error_estimate:.1e}, which is over the tolerance of {:e}",
            options.tolerance
        );
        warnings.push(Warning::new(WarningKind::NotConverged, message));
    }
    warnings.extend(warnings::of_rating(&network, &conductor_temperatures, limit));
    let lacks_voltage = duty.voltage.is_none() && alternating.is_some();
    let facts = facts::of(&network, &steady.group_losses, &field, &outlets, lacks_voltage);
    let mut assumptions = assumptions::heat::of(section, facts);
    assumptions.extend(
        network.dielectric.iter().any(|&loss| loss > 0.0).then(|| voltage_assumption(case)).flatten(),
    );
    assumptions.extend(losses.assumptions.iter().cloned());
    Ok(Rating {
        current,
        current_factor: steady.current_factor,
        temperature,
        conductor_temperatures,
        layer_losses: steady.group_losses,
        dielectric_loss: network.dielectric.iter().sum(),
        section: steady.section,
        losses,
        sinusoidal_current: sinusoidal.transpose()?.as_ref().map(current_of),
        iec,
        outlets,
        field,
        unknowns: network.conduction.as_ref().map_or(0, |conduction| conduction.solved.accuracy.unknowns),
        error_estimate,
        converged,
        warnings,
        assumptions,
    })
}

/// Refuses values that are out of range, a bent section, and a body in an earth that has no thermal resistivity.
fn check(case: &Case, installation: &Installation, duty: &Duty) -> Result<(), Error> {
    installation.check()?;
    if case.section.bend_radius().is_some() {
        return Err(Error::input("the heat of a bent section is not modelled", "remove bend_radius")
            .at(Place::BendRadius));
    }
    if let Some(voltage) = duty.voltage.filter(|voltage| !(0.0..=1e8).contains(voltage)) {
        return Err(Error::input(format!("the voltage is {voltage} V"), "give one from 0 to 100 MV"));
    }
    match case.section.bodies().iter().find(|body| body.outline.centre.y < 0.0) {
        Some(body) if case.earth.is_some() && installation.soil.is_none() => Err(Error::input(
            format!("{} lies in the earth, which has no thermal resistivity", body.name),
            "add thermal_resistivity to [earth], in K·m/W: about 1 for moist soil, 2.5 for dry",
        )
        .at(body.place)),
        _ => Ok(()),
    }
}
