//! One core with all that lies about it, as IEC 60287 sees it.

use super::common::{ArmourLayer, CommonLayers, ring_resistance};
use super::sheath::{Position, Sheath, unbalance};
use crate::formulas::{iec, iec_coefficients, segmental_coefficients};
use crate::heat::Installation;
use crate::heat::construction::{directly_within, filled_share, is_air, is_wires, shape_of};
use crate::{Case, Connection, ThreePhase};
use std::f64::consts::{FRAC_PI_8, TAU};
use strandline_mesh::{Body, Circle, Fill, Group, Stratum};

/// Distances and currents that differ by less than this share are equal.
pub(super) const ALIKE: f64 = 0.01;
/// The standard's factor by which steel armour raises the circulating loss of the sheaths in it.
const IN_ARMOUR: f64 = 1.5;
/// A screen is sparse if its wires fill less than this share of their ring, which is half of what touching wires fill.
const SPARSE_SHARE: f64 = FRAC_PI_8;

/// Where a core lies, and what it carries.
pub(super) struct CorePlacement {
    /// The core's index in the section's conductors.
    pub conductor: usize,
    /// The core's index in the section's bodies.
    pub body: usize,
    /// This core's current, divided by the current of the first port.
    pub relative_current: f64,
    pub position: Position,
    /// The distance between the centres of neighbouring cores, in m. It is infinite for a core in no circuit.
    pub spacing: f64,
    pub circuit: Option<ThreePhase>,
}

/// The temperatures of a cable's metal, in °C.
#[derive(Clone, Copy)]
pub(super) struct LayerTemperatures {
    pub core: f64,
    pub sheath: f64,
    pub armour: f64,
}

/// The losses that go with one core, each divided by the square of its current: R, λ1 R and λ2 R, in Ω/m.
#[derive(Clone, Copy)]
pub(super) struct LossResistances {
    pub core: f64,
    pub sheath: f64,
    pub armour: f64,
}

/// A single-core cable, or one core of a three-core cable.
pub(super) struct Cable<'a> {
    case: &'a Case,
    pub placement: CorePlacement,
    /// The frequency, in Hz. It is zero at DC.
    frequency: f64,
    /// The body of the whole cable: the three-core cable that the core lies in, or else the core itself.
    pub outermost: usize,
    /// The metal layers of the core.
    core: Vec<Stratum>,
    /// The metal layers over the core's insulation, which are in parallel. Non-magnetic armour is among them.
    sheath: Vec<Stratum>,
    /// The steel armour of a three-core cable.
    armour: Option<ArmourLayer>,
    /// The skin and proximity coefficients, k_s and k_p.
    coefficients: [f64; 2],
    is_segmental: bool,
    /// The thermal resistance between the core and its sheath, in K·m/W.
    pub t1: f64,
    /// The thermal resistance between the sheath and the armour, in K·m/W.
    pub t2: f64,
    /// The thermal resistance of the serving over the outermost metal, in K·m/W.
    pub t3: f64,
    /// The thermal resistance of the wall of the cable's duct, in K·m/W. It is zero with no duct.
    pub duct_wall: f64,
}

impl<'a> Cable<'a> {
    /// Reads a core and its layers from the case, or says why the standard's formulas do not describe it.
    pub fn new(
        case: &'a Case,
        installation: &Installation,
        placement: CorePlacement,
        frequency: f64,
    ) -> Result<Self, &'static str> {
        let (section, body) = (&case.section, &case.section.bodies()[placement.body]);
        let segmental = segmental_coefficients(&section.groups()[body.groups.clone()]);
        let coefficients = segmental.or_else(|| iec_coefficients(section, placement.conductor).ok());
        let mut cable = Self {
            case,
            frequency,
            outermost: placement.body,
            core: Vec::new(),
            sheath: Vec::new(),
            armour: None,
            coefficients: coefficients.ok_or("the cores are not round")?,
            is_segmental: segmental.is_some(),
            t1: 0.0,
            t2: 0.0,
            t3: 0.0,
            duct_wall: 0.0,
            placement,
        };
        cable.read_layers(installation)?;
        if let Some(host) = body.host {
            cable.read_host(installation, host.body)?;
        }
        Ok(cable)
    }

    /// The body of the core, with the layers about that core alone.
    pub fn body(&self) -> &'a Body {
        &self.case.section.bodies()[self.placement.body]
    }

    /// The number n of cores in the whole cable.
    pub fn cores(&self) -> u8 {
        if self.outermost == self.placement.body { 1 } else { 3 }
    }

    /// The outline of the whole cable, or of its duct.
    pub fn outline(&self) -> Circle {
        self.case.section.bodies()[self.outermost].outline
    }

    /// Sorts the body's layers, from the centre outwards, into the core, the sheath and the thermal resistances.
    fn read_layers(&mut self, installation: &Installation) -> Result<(), &'static str> {
        let (groups, connections, mut in_duct) = (self.case.section.groups(), &self.case.connections, false);
        for layer in &self.body().strata {
            let is_bonded_otherwise =
                |conductor: usize| self.bonding().is_some_and(|bonding| bonding != connections[conductor]);
            match layer.group().map(|group| &groups[group]) {
                Some(_) if in_duct => return Err("metal lies over air, as in a metal duct"),
                Some(group) if group.conductor == self.placement.conductor && !self.has_sheath() => {
                    self.core.push(*layer)
                }
                Some(group) if self.core.is_empty() || connections[group.conductor].is_driven() => {
                    return Err("a cable has several concentric cores");
                }
                Some(group) if self.frequency > 0.0 && group.is_steel() => {
                    return Err("a single core has steel about it");
                }
                Some(group) if self.frequency > 0.0 && is_bonded_otherwise(group.conductor) => {
                    return Err("a sheath and its armour are not bonded alike");
                }
                Some(_) => {
                    // What was taken for the serving lies under this metal, and so is bedding.
                    self.sheath.push(*layer);
                    self.t2 += std::mem::take(&mut self.t3);
                }
                None if self.core.is_empty() => {}
                None if is_air(layer) && in_duct => return Err("a duct lies in another"),
                None if is_air(layer) => in_duct = true,
                None if in_duct => self.duct_wall += ring_resistance(installation, layer)?,
                None if self.has_sheath() => self.t3 += ring_resistance(installation, layer)?,
                None => self.t1 += ring_resistance(installation, layer)?,
            }
        }
        if self.t1 > 0.0 { Ok(()) } else { Err("the conductors are bare") }
    }

    /// Makes this core one of the three in the body `host`, and adds the layers that they have in common.
    fn read_host(&mut self, installation: &Installation, host: usize) -> Result<(), &'static str> {
        let section = &self.case.section;
        let cable = &section.bodies()[host];
        if self.placement.position != Position::Trefoil
            || directly_within(section, host).count() != 3
            || cable.is_bar()
            || cable.host.is_some()
            || self.duct_wall > 0.0
        {
            return Err("a cable lies in another, and is not one of its three cores");
        }
        let common = CommonLayers::new(section, installation, cable, self.body(), self.placement.spacing)?;
        if !self.has_sheath() {
            return Err("the cores have no screens of their own");
        }
        // A twisted core is longer than the line, and the jackets of the three cores are in parallel.
        let stretch = self.body().stretch();
        self.t1 /= stretch;
        self.t2 = (self.t2 + self.t3) / stretch / 3.0 + common.bedding;
        (self.t3, self.duct_wall) = (common.serving, common.duct_wall);
        (self.outermost, self.armour) = (host, common.armour);
        Ok(())
    }

    /// How the innermost layer of the sheath is connected. Absent if there is no sheath.
    fn bonding(&self) -> Option<Connection> {
        Some(self.case.connections[self.case.section.groups()[self.sheath.first()?.group()?].conductor])
    }

    pub fn has_sheath(&self) -> bool {
        !self.sheath.is_empty()
    }

    /// The layers of the sheath that are solid tubes, in which eddy currents flow.
    fn tubes(&self) -> impl Iterator<Item = &Stratum> {
        self.sheath.iter().filter(|layer| !is_wires(layer))
    }

    /// Whether the screen is of wires alone, which cover less than half of the core.
    pub fn has_sparse_screen(&self) -> bool {
        let is_sparse = |layer: &Stratum| match layer.fill {
            Fill::Wires(group) => {
                filled_share(&self.case.section, group, layer.inner, layer.outer) < SPARSE_SHARE
            }
            _ => false,
        };
        self.has_sheath() && self.sheath.iter().all(is_sparse)
    }

    /// The DC resistance of some metal layers in parallel, in Ω/m, at a temperature in °C.
    fn dc_resistance(&self, layers: &[Stratum], temperature: f64) -> f64 {
        let section = &self.case.section;
        let conductance = |index: usize| {
            let Group { metal, parts, .. } = &section.groups()[index];
            let correction =
                metal.working_resistivity() / metal.with_temperature(temperature).working_resistivity();
            shape_of(section, index).conductance(None) * parts.len() as f64 * correction
        };
        layers.iter().filter_map(Stratum::group).map(conductance).sum::<f64>().recip()
    }

    /// R, λ1 R and λ2 R at these temperatures. With `all_eddies`, the eddy losses count too that the standard leaves
    /// out and CIGRE TB 880 includes.
    pub fn resistances(&self, temperatures: LayerTemperatures, all_eddies: bool) -> LossResistances {
        let (sheath, unshielded) = self.sheath_loss(temperatures.sheath, all_eddies);
        let armour = self.armour.map_or(0.0, |armour| {
            armour.loss(self.frequency, self.dc_resistance(&[armour.layer], temperatures.armour))
        });
        let core = self.core_resistance(temperatures.core, all_eddies);
        LossResistances { core, sheath, armour: armour * unshielded }
    }

    /// Whether the standard leaves out any eddy loss of this cable, so that `all_eddies` makes a difference.
    pub fn omits_eddies(&self) -> bool {
        self.armour.is_some() || self.omits_sheath_eddies()
    }

    /// R = R′ (1 + y_s + y_p), in Ω/m. CIGRE TB 880 treats steel armour as the standard does a steel pipe.
    fn core_resistance(&self, temperature: f64, all_eddies: bool) -> f64 {
        let dc = self.dc_resistance(&self.core, temperature);
        let [x_s, x_p] = self.coefficients.map(|k| iec::argument(self.frequency, dc, k));
        let closeness = 2.0 * self.core[self.core.len() - 1].outer / self.placement.spacing;
        let (y_s, y_p) = (iec::three_range_skin_factor(x_s), iec::proximity_factor_of_three(x_p, closeness));
        let factor = if all_eddies && self.armour.is_some() { iec::IN_STEEL_PIPE } else { 1.0 };
        dc * (1.0 + factor * (y_s + y_p))
    }

    /// Whether the standard leaves out the sheath's eddy loss. It does so beside a circulating current, unless the core
    /// is segmental.
    fn omits_sheath_eddies(&self) -> bool {
        self.placement.circuit.is_some()
            && self.bonding() == Some(Connection::Return)
            && self.tubes().count() > 0
            && !self.is_segmental
    }

    /// λ1 R, in Ω/m, and the share of the armour's loss that is left when the circulating current shields the armour.
    fn sheath_loss(&self, temperature: f64, all_eddies: bool) -> (f64, f64) {
        let Some(bonding) = self.bonding().filter(|_| self.frequency > 0.0) else {
            return (0.0, 1.0);
        };
        let sheath_of = |layers: &[Stratum]| {
            let squares: f64 = layers.iter().map(|layer| (layer.inner + layer.outer).powi(2)).sum();
            Sheath {
                position: self.placement.position,
                angular_frequency: TAU * self.frequency,
                spacing: self.placement.spacing,
                diameter: (squares / layers.len() as f64).sqrt(),
                resistance: self.dc_resistance(layers, temperature),
                stretch: self.body().stretch(),
            }
        };
        let eddy: f64 = self.tubes().map(|&tube| sheath_of(&[tube]).eddy(tube.outer - tube.inner)).sum();
        let Some(circuit) = &self.placement.circuit else { return (eddy, 1.0) };
        let whole = sheath_of(&self.sheath);
        let (circulating_share, eddy) = match bonding {
            Connection::Return if self.omits_sheath_eddies() && !all_eddies => (1.0, 0.0),
            Connection::Return => (1.0, whole.eddy_share() * eddy),
            Connection::CrossBonded => (unbalance(&circuit.sections), eddy),
            _ => (0.0, eddy),
        };
        let circulating = circulating_share
            * whole.circulating(circuit.transposed)
            * self.armour.map_or(1.0, |_| IN_ARMOUR);
        (circulating + eddy, (1.0 - circulating / whole.resistance).max(0.0))
    }
}
