//! A ring of wires as an electrode.
//!
//! To a radial field, N wires act as a T network of three elastances (inverse capacitances). Its two arms lead to the
//! circles that touch the wires inside and outside. Its third branch, the leakage, leads to the wires themselves, and
//! stands for the field that passes between them. All three come from the charge simulation method (Singer,
//! Steinbigler and Weiss, 1974): line charges inside a wire, repeated N times around the ring, make its surface an
//! equipotential. Elastances are in units of 1/2πε, in which a coaxial gap has ln(b/a).

use nalgebra::DMatrix;
use num_complex::Complex64;
use std::f64::consts::PI;

/// The number of line charges in each half of a wire. The other half is its mirror image.
const CHARGES: usize = 16;
/// The charges' distance from the wire's centre, divided by its radius. Charges nearer the centre make the system
/// ill-conditioned, and charges nearer the surface leave ripples in its potential.
const CHARGE_RADIUS: f64 = 0.65;
/// Elastances and relative radii are kept above this, so that they have an inverse and a logarithm.
const TINY: f64 = 1e-9;

/// A ring of equal round wires.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grating {
    pub count: usize,
    /// The radius of the circle through the wires' centres, in m.
    pub pitch_radius: f64,
    pub wire_radius: f64,
}

/// The elastances of a [`Grating`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Tee {
    /// The elastances from the middle of the T to the circles that touch the wires: the inner one, then the outer.
    pub arms: [f64; 2],
    /// The elastance from the middle of the T to the wires.
    pub leakage: f64,
    /// What the T leaves out on each side: the inner one, then the outer.
    pub ripples: [Ripple; 2],
}

/// The first harmonic, cos Nθ, of the potential that the N single wires of a ring make on one side of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ripple {
    pub count: usize,
    /// The radius of the circle that touches the wires on that side, in m.
    radius: f64,
    /// The amplitude on that circle, for a unit flux between the wires and that side.
    amplitude: f64,
}

impl Ripple {
    /// The ratio under 1 of a radius, in m, and that of the circle that touches the wires.
    pub fn decay_to(self, radius: f64) -> f64 {
        (radius / self.radius).min(self.radius / radius)
    }

    /// The amplitude at a radius on this side of the ring.
    pub fn at(self, radius: f64) -> f64 {
        self.amplitude * self.decay_to(radius).powf(self.count as f64)
    }

    /// The elastance that an electrode at this radius takes away, by reflecting the ripple back to the wires.
    pub fn reflected_at(self, radius: f64) -> f64 {
        self.count as f64 * self.at(radius).powi(2)
    }
}

/// Points on the upper half of a circle about the wire's centre, which is at 1.
fn on_half_circle(radius: f64) -> [Complex64; CHARGES] {
    std::array::from_fn(|k| 1.0 + Complex64::from_polar(radius, PI * (k as f64 + 0.5) / CHARGES as f64))
}

impl Grating {
    /// The elastance from wires that lie against a conducting cylinder to the circle that touches their free `side`, and
    /// their ripple there. The side is 0 for the inner one and 1 for the outer. Absent if the charges cannot be solved for.
    ///
    /// Each charge has its image in the cylinder. Inversion in the pitch circle turns one side into the other and keeps the
    /// wires' relative size, so both have the elastance of the outer side, which is solved here.
    pub fn backed(self, side: usize) -> Option<(f64, Ripple)> {
        let (count, radius) = (self.count as f64, self.wire_radius / self.pitch_radius);
        let (cylinder, touching) = ((1.0 - radius).max(TINY), 1.0 + radius);
        let (charges, surface) = (on_half_circle(CHARGE_RADIUS * radius), on_half_circle(radius));
        let [sources, targets] = [charges, surface].map(|points| points.map(|z| z.powf(count)));
        let images = charges.map(|z| (cylinder * cylinder / z.conj()).powf(count));
        let far_potentials = charges.map(|z| (z.norm() / cylinder).ln());
        let system = DMatrix::from_fn(CHARGES, CHARGES, |row, column| {
            let pair =
                |source: Complex64| ((targets[row] - source) * (targets[row] - source.conj())).norm().ln();
            (pair(images[column]) - pair(sources[column])) / (2.0 * count) + far_potentials[column]
        });
        // A unit flux leaves the cylinder, and the charges bring the wires back to its potential.
        let drive = DMatrix::from_fn(CHARGES, 1, |row, _| (surface[row].norm() / cylinder).ln());
        let solved =
            system.lu().solve(&drive).filter(|solved| solved.iter().all(|charge| charge.is_finite()))?;
        let weighted =
            |weight: &dyn Fn(usize) -> f64| (0..CHARGES).map(|k| solved[k] * weight(k)).sum::<f64>();
        let span = (touching / cylinder).ln() - weighted(&|k| far_potentials[k]);
        let amplitude = weighted(&|k| (sources[k] - images[k]).re).abs() / touching.powf(count) / count;
        let ripple =
            Ripple { count: self.count, radius: [cylinder, touching][side] * self.pitch_radius, amplitude };
        Some((span.max(TINY), ripple))
    }

    /// The ring's T network. Absent if the charges cannot be solved for.
    pub fn tee(self) -> Option<Tee> {
        let (count, radius) = (self.count as f64, self.wire_radius / self.pitch_radius);
        let (charges, surface) = (on_half_circle(CHARGE_RADIUS * radius), on_half_circle(radius));
        let [sources, targets] = [charges, surface].map(|points| points.map(|z| z.powf(count)));
        // The last unknown is the potential outside, carried back to the pitch circle. The last row sums the charges.
        let system = DMatrix::from_fn(CHARGES + 1, CHARGES + 1, |row, column| {
            match (targets.get(row), sources.get(column)) {
                (Some(z), Some(source)) => -((z - source) * (z - source.conj())).norm().ln() / (2.0 * count),
                (None, None) => 0.0,
                _ => 1.0,
            }
        });
        // In the first column a unit flux leaves the wires outwards, and in the second it reaches them from the axis.
        let drive = DMatrix::from_fn(CHARGES + 1, 2, |row, side| match (surface.get(row), side) {
            (Some(_), 0) => 0.0,
            (None, 0) => 1.0,
            (Some(z), _) => z.norm().ln(),
            (None, _) => -1.0,
        });
        let solved =
            system.lu().solve(&drive).filter(|solved| solved.iter().all(|charge| charge.is_finite()))?;
        let potential_inside = |side: usize| {
            solved[(CHARGES, side)]
                - (0..CHARGES).map(|k| solved[(k, side)] * charges[k].norm().ln()).sum::<f64>()
        };
        let leakage = -potential_inside(0);
        let arms = [
            potential_inside(1) - leakage - (1.0 - radius).max(TINY).ln(),
            radius.ln_1p() - solved[(CHARGES, 0)] - leakage,
        ];
        // The inner ripple is that of the flux from the axis, and the outer one that of the flux that leaves outwards.
        let ripples = [(1, 1.0 - radius, -1), (0, 1.0 + radius, 1)].map(
            |(side, touching, power): (usize, f64, i32)| {
                let term = |k: usize| {
                    solved[(k, side)] * (charges[k] / touching.max(TINY)).powf(count).powi(power).re
                };
                let amplitude = (0..CHARGES).map(term).sum::<f64>().abs() / count;
                Ripple { count: self.count, radius: touching.max(TINY) * self.pitch_radius, amplitude }
            },
        );
        Some(Tee { arms: arms.map(|arm| arm.max(TINY)), leakage: leakage.max(TINY), ripples })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    fn equivalent_radius(grating: Grating) -> f64 {
        let tee = grating.tee().unwrap();
        (grating.pitch_radius + grating.wire_radius) * (-tee.arms[1] - tee.leakage).exp()
    }

    #[test]
    fn two_touching_wires_have_the_exact_equivalent_radius() {
        let radius = equivalent_radius(Grating { count: 2, pitch_radius: 1.0, wire_radius: 1.0 });
        assert_relative_eq!(radius, PI / 2.0, max_relative = 1e-4);
    }

    /// A cylinder that lies on a plane raises it by π³ a² / (3 × spacing) on average, when the spacing is large.
    #[test]
    fn sparse_wires_on_a_cylinder_raise_it_as_single_ones_on_a_plane_do() {
        let (count, wire_radius) = (50, 1e-3);
        let (span, _) = Grating { count, pitch_radius: 1.0, wire_radius }.backed(1).unwrap();
        let raised = ((1.0 + wire_radius) / (1.0 - wire_radius)).ln() - span;
        let spacing = 2.0 * PI / count as f64;
        assert_relative_eq!(raised, PI.powi(3) / 3.0 * wire_radius.powi(2) / spacing, max_relative = 1e-2);
    }

    #[test]
    fn thin_wires_tend_to_the_bundle_formula() {
        let grating = Grating { count: 4, pitch_radius: 0.3, wire_radius: 1e-4 };
        assert_relative_eq!(
            equivalent_radius(grating),
            (4.0 * 1e-4 * 0.3f64.powi(3)).powf(0.25),
            max_relative = 1e-5
        );
        assert_relative_eq!(grating.tee().unwrap().leakage, (0.3f64 / 4e-4).ln() / 4.0, max_relative = 1e-5);
    }
}
