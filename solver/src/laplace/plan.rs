//! How far each triangle is to shrink, so that the next mesh meets the tolerance with the fewest triangles.
//!
//! In a smooth field, shrinking a triangle to the share s of its size turns it into 1/s² triangles, and leaves s²ᵖ of
//! its error at the degree p. At a corner, shrinking adds about c ln(1/s) triangles, and leaves s^(4/3) of the error,
//! as at a right angle. In the best plan one more triangle removes the same error everywhere. That gain is found by
//! bisection.

use strandline_mesh::triangles::Mesh;

/// The factor c in the cost of shrinking a corner. For any value from 1.5 to 8, the capacitances of a dozen kinds of
/// bars and traces take about the same time.
const CORNER_COST: f64 = 3.0;
/// A triangle that would keep more than this share of its size is left alone.
const MAX_SHARE: f64 = 0.8;
/// The power of a triangle's size with which its error falls at a right-angled corner.
const CORNER_ORDER: f64 = 4.0 / 3.0;
/// No triangle shrinks below this share at once, since its corner may be milder than it seems.
const MIN_SHARE: f64 = 0.01;

/// What is planned for one triangle.
struct Shrinkage {
    /// The share of its size that the triangle keeps.
    share: f64,
    error_left: f64,
    triangles_added: f64,
}

/// The triangles to shrink, and the share of its size that each keeps, so that the share `goal` of their `errors` is
/// left. The plan stops short where there would be over `growth` times as many triangles.
pub(super) fn shrinking(
    mesh: &Mesh,
    errors: &[(usize, f64)],
    degree: usize,
    goal: f64,
    growth: f64,
) -> Vec<(usize, f64)> {
    let (order, total) = (2.0 * degree as f64, errors.iter().map(|(_, error)| error).sum::<f64>());
    let corners: Vec<bool> = errors.iter().map(|&(triangle, _)| mesh.is_at_corner(triangle)).collect();
    let planned = |gain: f64, index: usize| {
        let (error, is_corner) = (errors[index].1, corners[index]);
        let (level, power) = match is_corner {
            true => (gain * CORNER_COST / CORNER_ORDER, CORNER_ORDER),
            false => (gain * 2.0 / order, order + 2.0),
        };
        let share = if error > level { (level / error).powf(power.recip()).max(MIN_SHARE) } else { 1.0 };
        let (share, error_left, triangles_added) = match share {
            MAX_SHARE.. => (1.0, error, 0.0),
            _ if is_corner => (share, error * share.powf(CORNER_ORDER), -CORNER_COST * share.ln()),
            _ => (share, level / (share * share), share.powi(-2) - 1.0),
        };
        Shrinkage { share, error_left, triangles_added }
    };
    // The gain is bisected on a logarithmic scale, to within 5 %.
    let (mut low, mut high) = (1e-3 * goal * total / errors.len() as f64, total);
    while high > 1.05 * low {
        let gain = (low * high).sqrt();
        let plans = (0..errors.len()).map(|index| planned(gain, index));
        let (left, added) =
            plans.fold((0.0, 0.0), |sums, plan| (sums.0 + plan.error_left, sums.1 + plan.triangles_added));
        let is_enough = left < goal * total || added > (growth - 1.0) * errors.len() as f64;
        *if is_enough { &mut low } else { &mut high } = gain;
    }
    let shares = (0..errors.len()).map(|index| (errors[index].0, planned(low, index).share));
    shares.filter(|&(_, share)| share < 1.0).collect()
}
