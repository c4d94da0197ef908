//! What the magnetic field's model assumes of each metal layer or bar.
//!
//! The fixed sizes here are what the examples and the catalogue show, or else guesses. docs/twisted.md says which.

use super::AssumptionKind::{self, Current, Empirical, Helix, SolidCore, Steel, Straight};
use super::{Assumption, Band, MIN_SIZE, percent};
use crate::{Case, Connection, PartResult, Point};
use num_complex::Complex64;
use std::f64::consts::PI;
use std::ops::Range;
use strandline_mesh::number::{brief, frequency_name};
use strandline_mesh::{Body, Construction, Fill, Group, Section, Shape, Stratum};

/// The areas of solid metal, in m², at which a core is usually segmental. That is so from a nominal 1000 mm² up, which
/// conducts as 900 mm² of solid metal does. The upper end is a judgement of what is too thick to be a cable's core.
const SEGMENTAL_AREAS: Range<f64> = 900e-6..5e-3;
/// No empirical model or table is trusted to better than this share of R, which is a judgement.
const EMPIRICAL_SIZE: f64 = 0.01;
/// The share by which the lay of a screen that carries a current typically moves R and L, from the example `wire-screen`.
const SOLENOID_SIZE: f64 = 0.05;
/// A finding displaces an earlier one on its topic only if it is larger by this factor, so that rounding does not
/// decide which of three like phases is named.
const CLEARLY_LARGER: f64 = 1.01;

/// One thing that the model leaves out. Only the largest finding on each topic is reported.
struct Finding {
    topic: &'static str,
    assumption: Assumption,
}

/// One metal layer or bar of a solved case.
struct SolvedLayer<'a> {
    case: &'a Case,
    section: &'a Section,
    /// The index of `group` in the section's groups.
    index: usize,
    group: &'a Group,
    /// The cable or bar that the layer belongs to.
    body: &'a Body,
    /// The solved point that is nearest to power frequency. Absent if only DC is solved.
    point: Option<&'a Point>,
    band: Band,
    /// The loss of all the section's metal at that point, in W/m.
    total_loss: f64,
}

/// The assumptions of a case's layers, from the `point` that is nearest to power frequency. Like cables and layers are
/// named once.
pub(super) fn of_layers(
    case: &Case,
    point: Option<&Point>,
    band: Band,
    in_cells: &[usize],
) -> Vec<Assumption> {
    let total_loss = point.map_or(0.0, |point| point.parts.iter().map(|part| part.loss).sum());
    let (section, mut largest) = (&case.section, Vec::<Finding>::new());
    for (index, group) in section.groups().iter().enumerate() {
        let body = &section.bodies()[group.body];
        let layer = SolvedLayer { case, section, index, group, body, point, band, total_loss };
        let findings = [
            layer.straight(),
            layer.solid_core(),
            layer.magnetisation(),
            layer.constant_permeability(),
            layer.construction(),
            layer.helix(in_cells.binary_search(&group.parts.start).is_ok()),
        ];
        for finding in findings.into_iter().flatten() {
            match largest.iter_mut().find(|earlier| earlier.topic == finding.topic) {
                Some(earlier) if finding.assumption.size > CLEARLY_LARGER * earlier.assumption.size => {
                    *earlier = finding
                }
                Some(_) => {}
                None => largest.push(finding),
            }
        }
    }
    largest.into_iter().map(|finding| finding.assumption).collect()
}

fn is_insulation(layer: &Stratum) -> bool {
    matches!(layer.fill, Fill::Insulation(_))
}

impl SolvedLayer<'_> {
    /// A finding about this layer, unless it is too small to report.
    fn finding(
        &self,
        topic: &'static str,
        kind: AssumptionKind,
        size: f64,
        message: String,
    ) -> Option<Finding> {
        let assumption = Assumption { kind, message, size, place: Some(self.group.place) };
        (size >= MIN_SIZE).then_some(Finding { topic, assumption })
    }

    /// The name of the layer's conductor, in quotes.
    fn name(&self) -> String {
        format!("{:?}", self.section.conductors()[self.group.conductor].base_name)
    }

    /// The strata under this layer, and the stratum of the layer itself. Absent for a bar.
    fn stratum(&self) -> Option<(&[Stratum], &Stratum)> {
        let position = self.body.strata.iter().position(|layer| layer.group() == Some(self.index))?;
        Some((&self.body.strata[..position], &self.body.strata[position]))
    }

    /// Whether the layer is a screen or an armour: it lies over insulation, and that is not just a hollow core's bore.
    fn is_sheathing(&self) -> bool {
        self.stratum().is_some_and(|(under, _)| {
            under.iter().any(is_insulation) && (!under.iter().all(is_insulation) || self.cores().count() > 0)
        })
    }

    /// The layers of this cable that belong to the same conductor, this one included.
    fn layers_of_same_conductor(&self) -> impl Iterator<Item = &Group> {
        self.section.groups()[self.body.groups.clone()]
            .iter()
            .filter(|layer| layer.conductor == self.group.conductor)
    }

    /// The bodies that lie directly in this layer's cable.
    fn cores(&self) -> impl Iterator<Item = &Body> {
        self.section.bodies().iter().filter(|body| body.host.is_some_and(|host| host.body == self.group.body))
    }

    /// The shape of one of the layer's wires, or of its one solid part.
    fn shape(&self) -> &Shape {
        &self.section.parts()[self.group.parts.start].shape
    }

    /// One kind of loss in this layer, as a share of the loss in all the metal. In a circuit, each of the three phases
    /// is taken to lose as much.
    fn loss_share(&self, loss_of: impl Fn(&PartResult) -> f64) -> f64 {
        let Some(point) = self.point else { return 0.0 };
        let core = self.section.groups()[self.body.groups.start].conductor;
        let is_phase = self.body.phase.is_some()
            || self.case.circuits.iter().any(|circuit| circuit.phases.contains(&core));
        let phases = if is_phase { 3.0 } else { 1.0 };
        phases * point.parts[self.group.parts.clone()].iter().map(loss_of).sum::<f64>() / self.total_loss
    }

    /// The share of all the loss that is due to currents which circulate among this layer's wires, as they cannot in a
    /// helix.
    fn circulating_share(&self) -> f64 {
        let Some(point) = self.point else { return 0.0 };
        let wires = &point.parts[self.group.parts.clone()];
        let mean = wires.iter().map(|wire| wire.current).sum::<Complex64>() / wires.len() as f64;
        let resistance = self.shape().conductance(None).recip();
        self.loss_share(|wire| resistance * (wire.current - mean).norm_sqr())
    }

    /// The net current of this layer and of all that it surrounds, divided by the largest current of any conductor.
    fn enclosed_current(&self) -> f64 {
        let Some(point) = self.point else { return 0.0 };
        let is_enclosed = |&(index, group): &(usize, &Group)| match group.body == self.group.body {
            true => index <= self.index,
            false => self.section.hosts_of(group.body).any(|host| host.body == self.group.body),
        };
        let groups = self.section.groups().iter().enumerate().filter(is_enclosed);
        let net: Complex64 =
            groups.flat_map(|(_, group)| &point.parts[group.parts.clone()]).map(|part| part.current).sum();
        let currents = point.conductors.iter().map(|conductor| conductor.current.norm());
        net.norm() / currents.fold(f64::MIN_POSITIVE, f64::max)
    }

    /// The share by which the rated current raises R of a steel-cored conductor, by magnetising its core, and the range
    /// of that share in words. Absent unless it has one or three layers besides the steel: the fields of two cancel.
    fn steel_core_effect(&self) -> Option<(f64, &'static str)> {
        match self.layers_of_same_conductor().filter(|layer| !layer.is_steel()).count() {
            1 => Some((0.25, "3 to 47 %")),
            3 => Some((0.04, "2 to 5 %")),
            _ => None,
        }
    }

    /// Finds wires that have no lay, though real ones are twisted.
    fn straight(&self) -> Option<Finding> {
        let (group, (_, Stratum { inner, outer, .. })) = (self.group, self.stratum()?);
        if group.parts.len() < 3 || group.lay.is_some() || self.case.transposed[group.conductor] {
            return None;
        }
        // The wires of a bundle fill less than half of their circle, and are not twisted.
        let is_packed = 2.0 * group.parts.len() as f64 * (outer - inner) > PI * (outer + inner);
        let is_alternating = self.point.is_some();
        let core_effect = self
            .steel_core_effect()
            .filter(|_| is_alternating && self.layers_of_same_conductor().any(Group::is_steel));
        // R rises by 130 % in the example `armoured`, where one core's whole current is enclosed, and that falls as the
        // current's square.
        let net_effect = 1.3 * self.enclosed_current().min(1.0).powi(2);
        let (topic, size, effect) = match (self.is_sheathing(), core_effect) {
            (false, _) if !is_packed => return None,
            (false, Some((size, raise))) => (
                "straight core",
                size,
                format!("a lay magnetises the steel core, which raises R by {raise} at the rated current"),
            ),
            (false, None) if is_alternating && self.layers_of_same_conductor().all(Group::is_steel) => (
                "straight steel",
                0.1,
                "flux along twisted steel wires may raise R or X by 10 % or more".into(),
            ),
            (true, _)
                if is_alternating && group.is_steel() && self.cores().count() > 1 && net_effect < 0.2 =>
            {
                ("straight armour", 0.2, "flux along twisted armour may raise R by 20 %".into())
            }
            // Under 2 %, it is less than the longer wires add.
            (true, _) if group.is_steel() && net_effect > 0.02 => {
                let effect = format!(
                    "the cable's net current drives flux along twisted armour, which may raise R by {}",
                    percent(net_effect)
                );
                ("straight armour", net_effect, effect)
            }
            (true, _) if !group.is_steel() && self.circulating_share() > SOLENOID_SIZE => {
                let size = self.circulating_share().min(0.99);
                let effect = format!(
                    "a lay would stop the currents that circulate among them, which are {} of the loss and of R",
                    percent(size)
                );
                ("straight screen", size / (1.0 - size), effect)
            }
            // A screen matters if it has over 2 % of the loss, which is a judgement.
            (true, _) if is_alternating && !group.is_steel() && self.loss_share(|part| part.loss) > 0.02 => (
                "straight screen",
                SOLENOID_SIZE,
                "a helical screen is a solenoid, which may move R and L by 2 to 10 %".into(),
            ),
            (true, _) if is_alternating && !group.is_steel() => return None,
            _ => ("straight", 0.02, "a lay adds about 2 % to R, unless dc_resistance includes it".into()),
        };
        let message =
            format!("the wires of {} are straight, but {effect}; give lay_length or lay_ratio", self.name());
        self.finding(topic, Straight, size, message)
    }

    /// The ratio 1 + y_s of a core's R to its R at DC, by IEC 60287 with the skin coefficient `k_s`.
    fn skin_ratio(&self, k_s: f64) -> Option<f64> {
        let x_squared = 8e-7 * PI * self.band.power? * k_s * self.shape().conductance(None);
        Some(1.0 + x_squared * x_squared / (192.0 + 0.8 * x_squared * x_squared))
    }

    /// Finds a solid core of a size at which real ones are segmental.
    fn solid_core(&self) -> Option<Finding> {
        let ([], Stratum { fill: Fill::Solid(_), .. }) = self.stratum()? else { return None };
        if self.group.is_steel()
            || self.group.construction != Construction::Solid
            || !SEGMENTAL_AREAS.contains(&self.shape().area())
            || (!self.body.strata.iter().any(is_insulation) && self.body.strata.len() > 1)
        {
            return None;
        }
        // A segmental core is taken to have k_s = 0.35, and a solid one has 1.
        let size = 1.0 - self.skin_ratio(0.35)? / self.skin_ratio(1.0)?;
        let message = format!(
            "{} is solid, but cores of its size are usually segmental, with R up to {} lower at {}; give milliken if it is",
            self.name(),
            percent(size),
            frequency_name(self.band.power?)
        );
        self.finding("solid", SolidCore, size, message)
    }

    /// Finds steel that follows a magnetisation curve while every current is the default of 1 A.
    fn magnetisation(&self) -> Option<Finding> {
        let curve = self.group.magnetisation.as_ref()?;
        let is_default = |connection: &Connection| match connection {
            Connection::Current(current) => (current.norm() - 1.0).abs() < 1e-9,
            _ => !connection.is_driven(),
        };
        self.point.filter(|_| curve.points().len() > 1 && self.case.connections.iter().all(is_default))?;
        let (size, effect) = if self.is_sheathing() {
            (0.1, "the armour's field may move it by 10 % or more".into())
        } else if self.layers_of_same_conductor().all(Group::is_steel) {
            (0.1, "in steel alone it may change by 10 % or more".into())
        } else {
            let (size, raise) = self.steel_core_effect()?;
            (size, format!("the rated current raises it by {raise}"))
        };
        let message = format!(
            "R of {} depends on the current, and is for 1 A: {effect}; give the `current`",
            self.name()
        );
        self.finding("current", Current, size, message)
    }

    /// Finds steel that has one permeability at every field.
    fn constant_permeability(&self) -> Option<Finding> {
        let group = self.group;
        if !group.is_steel() || group.magnetisation.is_some() {
            return None;
        }
        // In the examples, a third or three times the permeability moves R or X by this much, within a factor of two.
        let size = 0.7 * self.loss_share(|part| part.loss);
        let message = format!(
            "the steel of {} has a permeability of {} at every field{}, which may move R or X by {}",
            self.name(),
            brief(group.metal.permeability),
            if group.metal.loss_tangent > 0.0 { "" } else { " and no hysteresis" },
            percent(size)
        );
        self.finding("steel", Steel, size, message)
    }

    /// Finds a layer that an empirical model or a table stands for.
    fn construction(&self) -> Option<Finding> {
        let top_frequency = self.band.top;
        let (topic, size, message) = match self.group.construction {
            Construction::Segmental { skin, proximity } => {
                // IEC's k_s for one make of Milliken core is about 1.4 times that of the next.
                let size = (self.skin_ratio((1.4 * skin).min(1.0))? / self.skin_ratio(skin)? - 1.0)
                    .max(EMPIRICAL_SIZE);
                let (skin, proximity, share) = (brief(skin), brief(proximity), percent(size));
                let words = format!(
                    "is segmental by IEC 60287's empirical model for power frequency, with k_s = {skin} and k_p = {proximity}; its R may differ by {share}"
                );
                ("segmental", size, words)
            }
            Construction::Tabulated(_) => {
                // This is a solid wire's skin effect: x⁴/192 while that is small, and then in proportion to x.
                let x_squared = 8e-7 * PI * top_frequency * self.shape().conductance(None);
                let size = ((1.0 + x_squared.powi(2) / 48.0).powf(0.25) - 1.0).max(EMPIRICAL_SIZE);
                let beyond = (top_frequency > 60.0).then(|| {
                    format!("; at {} its R may be {} higher", frequency_name(top_frequency), percent(size))
                });
                let words = "has the R and GMR of its table, which hold at power frequency and the table's current only";
                ("tabulated", size, words.to_owned() + &beyond.unwrap_or_default())
            }
            Construction::Lapped(_) => {
                // A quarter of the tape's loss is taken to be in doubt, which is a judgement.
                let size = (0.25 * self.loss_share(|part| part.loss)).max(EMPIRICAL_SIZE);
                let words = "is a lapped tape with OpenDSS's empirical area; the contact between its turns may move R by";
                ("lapped", size, format!("{words} {}", percent(size)))
            }
            _ => return None,
        };
        self.finding(topic, Empirical, size, format!("{} {message}", self.name()))
    }

    /// Finds a twisted layer whose axial flux is approximated or left out.
    fn helix(&self, is_in_cells: bool) -> Option<Finding> {
        let group = self.group;
        group.lay.and(self.point)?;
        let name = self.name();
        if is_in_cells {
            let size = (group.stretch - 1.0) / 2.0;
            let message = format!(
                "in cells, the lay of {name} raises only its resistivity, so in a thin skin its R is {} low; use the method auto",
                percent(size)
            );
            return self.finding("cells", Helix, size, message);
        } else if !group.is_steel() {
            return None;
        } else if self.section.is_steel_core(self.index) {
            // Magnetising the core by its own current lowers R of a 12/7 conductor by 2 % where steel and aluminium
            // have opposite hands. That is 0.15 of the core's axial loss.
            let size = 0.15 * self.loss_share(|part| part.axial_loss);
            let message = format!(
                "the steel core of {name} is not magnetised by its own current, which may move R by {}",
                percent(size)
            );
            return self.finding("steel core", Helix, size, message);
        }
        let is_twisted = self.cores().any(|core| core.twist.is_some());
        match (self.cores().count(), is_twisted) {
            (2.., false) => {
                let message = format!(
                    "the cores in {name} are straight, but their lay may move R by 10 %; give the formation's lay_length and lay_direction"
                );
                self.finding("straight cores", Straight, 0.1, message)
            }
            (2.., true) => {
                let message = format!(
                    "the flux along the wires of {name} is approximated: R is within about 2 % of 3-D finite elements in positive sequence, and unchecked in zero sequence"
                );
                self.finding("sheet", Helix, 0.03, message)
            }
            _ => {
                let size = self.loss_share(|part| part.axial_loss);
                let message = format!(
                    "the flux that a net current drives along the steel wires of {name} has {} of the loss, by an unchecked model",
                    percent(size)
                );
                self.finding("net current", Helix, size, message)
            }
        }
    }
}
