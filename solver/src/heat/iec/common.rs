//! What three sheathed cores have in common, by IEC 60287: their fillers, bedding, armour and serving. The formulas are
//! as the project CableSimPro quotes them.

use crate::heat::Installation;
use crate::heat::construction::{is_air, is_metal};
use std::f64::consts::TAU;
use strandline_mesh::{Body, Fill, Section, Stratum};

/// The cores count as touching up to this many diameters apart, centre to centre.
const TOUCHING: f64 = 1.05;
/// The standard's curve of the fillers ends at this thickness of bedding, in diameters of a core.
const THICKEST_BEDDING: f64 = 0.15;

/// The layers about all three cores of a cable.
pub(super) struct CommonLayers {
    /// The thermal resistance of the fillers and the bedding, in K·m/W: T2 without the jackets of the single cores.
    pub bedding: f64,
    /// The thermal resistance T3 of the serving, in K·m/W.
    pub serving: f64,
    /// The thermal resistance of the wall of the cable's duct, in K·m/W. It is zero with no duct.
    pub duct_wall: f64,
    pub armour: Option<ArmourLayer>,
}

/// One layer of steel wires.
#[derive(Clone, Copy)]
pub(super) struct ArmourLayer {
    pub layer: Stratum,
    /// The distance of the cores' centres from the cable's axis, in m.
    offset: f64,
}

/// The thermal resistance of a ring of insulation, in K·m/W.
pub(super) fn ring_resistance(installation: &Installation, layer: &Stratum) -> Result<f64, &'static str> {
    Ok(resistivity(installation, layer)? / TAU * (layer.outer / layer.inner).ln())
}

fn resistivity(installation: &Installation, layer: &Stratum) -> Result<f64, &'static str> {
    installation.known_resistivity(layer.place).ok_or("a thermal resistivity is missing")
}

impl CommonLayers {
    /// Reads the layers of the `cable` in which a `core` lies in trefoil, at a spacing in m.
    pub fn new(
        section: &Section,
        installation: &Installation,
        cable: &Body,
        core: &Body,
        spacing: f64,
    ) -> Result<Self, &'static str> {
        let (radius, offset) = (core.outline.radius, (core.outline.centre - cable.outline.centre).norm());
        if is_air(&cable.strata[0]) {
            return Err("the cores share a duct or pipe, or have air for a filler");
        }
        if spacing > TOUCHING * 2.0 * radius || offset > TOUCHING * spacing / 3f64.sqrt() {
            return Err("the cores do not touch about the cable's axis");
        }
        let (layers, duct) =
            cable.strata.split_at(cable.strata.iter().take_while(|layer| !is_air(layer)).count());
        let metal = layers.iter().position(is_metal);
        // With no armour, the last layer is the serving.
        let (bedding, serving) = layers.split_at(metal.unwrap_or((layers.len() - 1).max(1)));
        let (armour, serving) = serving.split_at(usize::from(metal.is_some()));
        let is_steel = |layer: &Stratum| match layer.fill {
            Fill::Wires(group) => section.groups()[group].is_steel(),
            _ => false,
        };
        let wall = duct.get(1..).unwrap_or_default();
        if !armour.iter().all(is_steel) || serving.iter().chain(wall).any(is_metal) {
            return Err("the metal about the cores is not one layer of steel wires");
        }
        // `laid_up` is the radius of the circle about the three cores.
        let (laid_up, last) = (offset + radius, bedding.last().ok_or("the cores lie in no filler")?);
        let relative_thickness = (last.outer - laid_up).max(0.0) / (2.0 * radius);
        if relative_thickness > THICKEST_BEDDING {
            return Err("the bedding is thicker than 15 % of a core's diameter");
        }
        // The bedding's resistivity is the mean of those of its layers, weighted by their thickness over the cores.
        let (mut weighted, mut total_thickness) = (0.0, 0.0);
        for layer in bedding {
            let thickness = (layer.outer - layer.inner.max(laid_up)).max(1e-9);
            weighted += thickness * resistivity(installation, layer)?;
            total_thickness += thickness;
        }
        let in_series = |rings: &[Stratum]| -> Result<f64, _> {
            rings.iter().map(|layer| ring_resistance(installation, layer)).sum()
        };
        Ok(Self {
            bedding: weighted / total_thickness * filler_factor(relative_thickness) / 3.0,
            serving: in_series(serving)?,
            duct_wall: in_series(wall)?,
            armour: armour.first().map(|&layer| ArmourLayer { layer, offset }),
        })
    }
}

/// The geometric factor G/2π of the fillers about cores that touch, by the polynomials that stand for the standard's
/// curve. `x` is the thickness of the bedding, divided by a core's diameter.
fn filler_factor(x: f64) -> f64 {
    match x {
        ..=0.03 => 0.000_226_19 + x * (2.11429 - 20.4762 * x),
        _ => 0.014_210_8 + x * (1.17533 + x * (-4.49737 + 10.6352 * x)),
    }
}

impl ArmourLayer {
    /// λ2 R, in Ω/m, before the sheaths' currents lower it. `dc_resistance` is the armour's, in Ω/m.
    ///
    /// The standard's empirical formula is λ2 R = 1.23 R_A (2c/d_A)² / (1 + (2.77·10⁶ R_A/ω)²). There R_A is the
    /// armour's AC resistance, d_A its mean diameter, and c the distance of the cores from the axis.
    pub fn loss(&self, frequency: f64, dc_resistance: f64) -> f64 {
        let Stratum { inner, outer, .. } = self.layer;
        // R_A is 1.2 times the DC resistance for wires of 2 mm, 1.4 times for wires of 5 mm, and linear in their size.
        let r_a = dc_resistance * (1.2 + 0.2 * (outer - inner - 2e-3) / 3e-3);
        1.23 * r_a * (2.0 * self.offset / (inner + outer)).powi(2)
            / (1.0 + (2.77e6 * r_a / (TAU * frequency)).powi(2))
    }
}
