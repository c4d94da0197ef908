//! The dielectric loss, and where it enters the paths of the heat.
//!
//! In a coaxial layer the loss falls as 1/r², which warms the metal on either side just as if half of the loss arose on
//! each face of the layer.

use super::installation::Installation;
use crate::line::{Shunt, port_voltages};
use crate::{Case, Error, Options};
use num_complex::Complex64;
use strandline_mesh::{Body, Fill, Insulation};

/// The dielectric loss, in W/m, as heat in each of the section's groups.
pub(super) fn heat(
    case: &Case,
    installation: &Installation,
    voltage: f64,
    frequency: f64,
    options: &Options,
) -> Result<Vec<f64>, Error> {
    let section = &case.section;
    let shunt = Shunt::of_ports(case, options).map_err(|error| {
        let cause = format!("the dielectric loss is not known: {}", error.cause);
        Error { cause, fix: format!("{}, or leave out the voltage", error.fix), ..error }
    })?;
    let voltages = nalgebra::DVector::from(port_voltages(case, voltage));
    let leakage = shunt.ports.conductance(frequency).map(Complex64::from) * &voltages;
    let mut heat = vec![0.0; section.groups().len()];
    for (port, conductor) in case.ports().into_iter().enumerate() {
        let outermost =
            |body: &Body| body.groups.clone().rfind(|&group| section.groups()[group].conductor == conductor);
        let cores: Vec<_> =
            section.bodies().iter().filter_map(|body| Some((body, outermost(body)?))).collect();
        let loss = (voltages[port].conj() * leakage[port]).re.max(0.0) / cores.len() as f64;
        for (body, core) in cores {
            let (screen, share) = screen_share(body, core, installation).unwrap_or((core, 0.0));
            heat[screen] += share * loss;
            heat[core] += (1.0 - share) * loss;
        }
    }
    Ok(heat)
}

/// The group of the next metal over a core, and the share of the loss between the two that acts as if it arose in that
/// metal. `core` is the core's outermost group.
fn screen_share(body: &Body, core: usize, installation: &Installation) -> Option<(usize, f64)> {
    let layers = body.strata.iter().skip_while(|layer| layer.group() != Some(core));
    // These sum the thermal resistance from the core, the loss, and each loss times its resistance from the core.
    // Only their ratios count, so common factors such as 2π are left out.
    let (mut resistance, mut loss, mut moment) = (0.0, 0.0, 0.0);
    for layer in layers.skip(1) {
        if let Some(screen) = layer.group() {
            return (loss * resistance > 0.0).then(|| (screen, moment / (loss * resistance)));
        }
        let span = (layer.outer / layer.inner).ln();
        let layer_resistance = span * installation.known_resistivity(layer.place).unwrap_or(0.0);
        if let Fill::Insulation(Insulation::Dielectric { permittivity, loss_tangent, .. }) = layer.fill {
            let weight = span * loss_tangent / permittivity;
            (loss, moment) = (loss + weight, moment + weight * (resistance + layer_resistance / 2.0));
        }
        resistance += layer_resistance;
    }
    None
}
