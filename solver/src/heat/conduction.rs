//! The conduction of heat through insulation, ducts and ground.
//!
//! It is linear in the losses, so one solution gives each layer's mean rise for each layer's loss. Only the air in a
//! duct depends on temperature. That air is taken as a solid, whose conductivity is whatever gives it the thermal
//! resistance of IEC 60287, and never less than that of still air.

use super::air::still_air_conductivity;
use super::construction::heat_in;
use super::ducts::Duct;
use super::solids::Solids;
use crate::laplace::{Heat, Medium, Problem, Zone};
use crate::{Error, Options};
use nalgebra::{DVector, Vector2};
use std::f64::consts::TAU;
use std::sync::Arc;
use strandline_mesh::{Circle, Point};

/// The air in a duct is first taken to be at this temperature, in °C.
const FIRST_GUESS: f64 = 65.0;
/// The most solutions by which the ducts' air is adapted to one set of losses.
const MAX_STEPS: usize = 8;
/// The ducts' air is adapted until the drop across each is right to this share of the error allowed in the greatest
/// rise. It is a judgement, between more solutions and more error.
const DUCT_SHARE: f64 = 0.05;
/// A duct with less than this share of the greatest heat of any group keeps its conductivity, since the drop across it
/// is its neighbours' doing.
const IDLE_SHARE: f64 = 1e-3;
/// A mean on a circle is taken over this many points.
const POINTS: usize = 72;

/// The conduction through a section's solids, solved by finite elements.
pub(super) struct Conduction {
    problem: Problem,
    /// The zone of each group that is drawn. Each is a source of heat.
    sources: Vec<Zone>,
    /// The group of each source.
    groups: Vec<usize>,
    /// The zone of each duct's air, and its conductivity in W/(m·K).
    duct_air: Vec<(Zone, f64)>,
    options: Options,
    /// The rises for 1 W/m in each source.
    pub solved: Arc<Heat>,
}

/// The rise at every point over the ground's temperature or, within a body in air, over that of its surface.
#[derive(Clone, Debug)]
pub(super) struct RiseField {
    solved: Arc<Heat>,
    /// The heat of each source, in W/m.
    heats: Vec<f64>,
}

/// The conductivity, in W/(m·K), that gives a duct's air its resistance at a temperature in °C, if its cables were one
/// cable of the same area at its centre.
fn coaxial_conductivity(duct: &Duct, temperature: f64) -> f64 {
    duct.coaxial_shape_factor() / duct.resistance(temperature)
}

impl Conduction {
    /// Solves the conduction through some solids, with the air of their ducts at [`FIRST_GUESS`].
    pub fn new(solids: Solids<'_>, ducts: &[Duct], options: &Options) -> Result<Self, Error> {
        let Solids { mut problem, metal_zones, air_zones, .. } = solids;
        let mut duct_air = Vec::new();
        for duct in ducts {
            let zone = air_zones[&(duct.body, duct.layer)];
            let conductivity = coaxial_conductivity(duct, FIRST_GUESS);
            problem.set(zone, Medium::solid(conductivity));
            duct_air.push((zone, conductivity));
        }
        let (groups, sources): (Vec<_>, Vec<_>) = metal_zones.into_iter().unzip();
        let solved = Arc::new(problem.heat(&sources, options)?);
        Ok(Self { problem, sources, groups, duct_air, options: options.clone(), solved })
    }

    /// The mean rise of each group, in K, for the heat of each, in W/m.
    pub fn rises(&self, heat: &[f64]) -> Vec<f64> {
        let source_rises = &self.solved.resistance * DVector::from(self.field(heat).heats);
        let mut rises = vec![0.0; heat.len()];
        self.groups.iter().zip(&source_rises).for_each(|(&group, &rise)| rises[group] = rise);
        rises
    }

    /// The rise everywhere, for the heat of each group in W/m.
    pub fn field(&self, heat: &[f64]) -> RiseField {
        RiseField {
            solved: self.solved.clone(),
            heats: self.groups.iter().map(|&group| heat[group]).collect(),
        }
    }

    /// Adapts the air of the ducts to the heat of each group, and returns the relative change of the rises. `bases` has
    /// the temperature, in °C, to which the rises about each duct are added.
    pub fn adapt_ducts(&mut self, ducts: &[Duct], bases: &[f64], heat: &[f64]) -> Result<f64, Error> {
        let before = self.rises(heat);
        let greatest = before.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        for _ in 0..MAX_STEPS {
            let field = self.field(heat);
            let corrections =
                Vec::from_iter(self.duct_air.iter().enumerate().map(|(duct, &(_, conductivity))| {
                    field.corrected(&ducts[duct], bases[duct], conductivity, heat)
                }));
            if corrections.iter().all(|&(_, miss)| miss < DUCT_SHARE * self.options.tolerance * greatest) {
                break;
            }
            for ((zone, conductivity), (corrected, _)) in self.duct_air.iter_mut().zip(corrections) {
                *conductivity = corrected;
                self.problem.set(*zone, Medium::solid(corrected));
            }
            self.solved = Arc::new(self.problem.heat(&self.sources, &self.options)?);
        }
        let changes = self.rises(heat).into_iter().zip(before).map(|(new, old)| (new - old).abs() / greatest);
        Ok(changes.fold(0.0, f64::max))
    }
}

impl RiseField {
    /// The rise at each position, in K. It is zero outside the solids.
    pub fn at(&self, positions: &[Point]) -> Vec<f64> {
        self.solved.field(&self.heats).at_each(positions).into_iter().map(Option::unwrap_or_default).collect()
    }

    /// The mean rise on a circle, in K.
    pub fn mean_on(&self, circle: Circle) -> f64 {
        let angles = (0..POINTS).map(|index| TAU * (index as f64 + 0.5) / POINTS as f64);
        let points =
            angles.map(|angle| circle.centre + Vector2::new(angle.cos(), angle.sin()) * circle.radius);
        self.at(&Vec::from_iter(points)).iter().sum::<f64>() / POINTS as f64
    }

    /// A better conductivity for a duct's air than the present one, and by how many kelvins the present one misses the
    /// drop that IEC 60287 gives. Unless the duct is coaxial, one correction is at most a factor of 4.
    fn corrected(&self, duct: &Duct, base: f64, conductivity: f64, heat: &[f64]) -> (f64, f64) {
        let total: f64 = duct.cables.iter().map(|cable| heat_in(&cable.groups, heat)).sum();
        if total <= IDLE_SHARE * heat.iter().copied().fold(0.0, f64::max) {
            return (conductivity, 0.0);
        }
        let weighted = duct
            .cables
            .iter()
            .map(|cable| heat_in(&cable.groups, heat) / total * self.mean_on(cable.surface));
        let (cable_rise, wall_rise) = (weighted.sum::<f64>(), self.mean_on(duct.bore));
        let temperature = base + cable_rise.midpoint(wall_rise);
        let wanted_drop = total * duct.resistance(temperature);
        let ratio = match &duct.cables[..] {
            [cable] if cable.surface.centre == duct.bore.centre => {
                coaxial_conductivity(duct, temperature) / conductivity
            }
            _ => ((cable_rise - wall_rise) / wanted_drop)
                .clamp(0.25, 4.0)
                .max(still_air_conductivity(temperature) / conductivity),
        };
        (conductivity * ratio, wanted_drop * (ratio - 1.0).abs())
    }
}
