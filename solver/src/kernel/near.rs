//! The mutuals of patches that are close together, and of a patch with itself, in closed form.

use super::patch::{Patch, Support};
use super::{LANES, Lanes, length, powers, vectorised};
use num_complex::Complex64;

/// Rows for the modes of the first patch, columns for those of the second.
pub(crate) type Mutuals = [[f64; LANES]; 3];

/// The closed form loses digits as the fourth power of a pair's extent times its steepest gradient. Past this
/// value, the larger patch is halved first.
const STEEPEST: f64 = 1500.0;
/// The harmonic numbers Hₙ. The n-th antiderivative of log z is Fₙ = zⁿ (log z − Hₙ)/n!.
const HARMONIC: [f64; 7] = [0.0, 1.0, 1.5, 11.0 / 6.0, 25.0 / 12.0, 137.0 / 60.0, 2.45];

/// Adds the mutuals of two patches that do not overlap.
#[inline(always)]
pub(super) fn add_mutuals(first: &Patch, second: &Patch, mutuals: &mut Mutuals) {
    if first.expansion.is_apart_from(&second.expansion) {
        first.expansion.add_mutuals(&second.expansion, mutuals);
    } else if 2.0 * (first.expansion.radius + second.expansion.radius) * first.steepness.max(second.steepness)
        > STEEPEST
    {
        add_by_halves(first, second, mutuals);
    } else {
        add_by_corners(first, second, mutuals);
    }
}

#[inline(never)]
fn add_by_halves(first: &Patch, second: &Patch, mutuals: &mut Mutuals) {
    let split_first = first.expansion.radius > second.expansion.radius;
    for half in if split_first { first.halves() } else { second.halves() } {
        let (first, second) = if split_first { (&half, second) } else { (first, &half) };
        vectorised(
            #[inline(always)]
            || add_mutuals(first, second, mutuals),
        );
    }
}

/// With n = N + N′, the integral of log(z − w) is (−1)^N′ Σ q q′ Fₙ + (p q′ − q p′) Fₙ₋₁ − p p′ Fₙ₋₂ over pairs of corners.
#[inline(always)]
fn add_by_corners(first: &Patch, second: &Patch, mutuals: &mut Mutuals) {
    let order = first.support as usize + second.support as usize;
    let sign = if second.support == Support::Line { -1.0 } else { 1.0 };
    let facing = facing(first, second).conj();
    for corner in &first.corners {
        let (mut with_p, mut with_q) = (Lanes::default(), Lanes::default());
        for other in &second.corners {
            let offset = corner.at - other.at;
            let log = logarithm(offset, facing);
            let terms = powers::<7>(offset);
            let [low, middle, high] = [order - 2, order - 1, order].map(|n| terms[n] * (log - HARMONIC[n]));
            with_p.add_product(middle, &other.q);
            with_p.add_product(-low, &other.p);
            with_q.add_product(high, &other.q);
            with_q.add_product(-middle, &other.p);
        }
        for (mode, sum) in mutuals.iter_mut().enumerate() {
            with_p.add_real_product_to(corner.p.lane(mode) * sign, sum);
            with_q.add_real_product_to(corner.q.lane(mode) * sign, sum);
        }
    }
}

/// A direction in which z − w points for some z and w. The patches are convex, so no z − w points the opposite way,
/// and the logarithm's cut can lie there. A line that lies on another sees it from within its own metal.
#[inline(always)]
fn facing(first: &Patch, second: &Patch) -> Complex64 {
    let offset = first.inner - second.inner;
    if first.support != Support::Area && second.support != Support::Area {
        let along = first.corners[1].at - first.corners[0].at;
        let in_line = |z: Complex64| ((z - first.inner) * along.conj()).im.abs() < 1e-9 * length(along);
        if second.corners.iter().all(|corner| in_line(corner.at)) {
            return along * Complex64::I;
        }
    }
    offset
}

/// log z with its angle measured from the direction whose conjugate is `facing`; zero at z = 0, where every Fₙ is.
#[inline(always)]
fn logarithm(z: Complex64, facing: Complex64) -> Complex64 {
    let square = z.norm_sqr();
    if square == 0.0 { Complex64::ZERO } else { Complex64::new(0.5 * square.ln(), (z * facing).arg()) }
}

/// Adds the self inductances of an area, from those of a fan of triangles.
pub(super) fn add_self(patch: &Patch, mutuals: &mut Mutuals) {
    let points = patch.points();
    let parts: Vec<Patch> = if 2.0 * patch.expansion.radius * patch.steepness > STEEPEST {
        patch.halves().into()
    } else if points.len() > 3 {
        points[1..]
            .windows(2)
            .map(|pair| Patch::new(Support::Area, &[points[0], pair[0], pair[1]], patch.modes))
            .collect()
    } else {
        return add_triangle(patch, mutuals);
    };
    add_union(&parts, mutuals);
}

/// Adds the self inductances of several areas that carry the same modes.
pub(super) fn add_union(parts: &[Patch], mutuals: &mut Mutuals) {
    let mut across = Mutuals::default();
    for (index, part) in parts.iter().enumerate() {
        add_self(part, mutuals);
        vectorised(
            #[inline(always)]
            || {
                for other in &parts[..index] {
                    add_mutuals(part, other, &mut across);
                }
            },
        );
    }
    for (row, sums) in mutuals.iter_mut().enumerate() {
        for (column, sum) in sums.iter_mut().enumerate().take(3) {
            *sum += across[row][column] + across[column][row];
        }
    }
}

/// A triangle overlaps its own shift in a similar triangle. That leaves one integral of the logarithm along each
/// edge, seen from the opposite corner, and Beta functions of the length of the shift.
fn add_triangle(patch: &Patch, mutuals: &mut Mutuals) {
    let z = [0, 1, 2].map(|corner| patch.corners[corner].at);
    let area = ((z[1] - z[0]).conj() * (z[2] - z[0])).im / 2.0;
    if area <= 0.0 {
        return;
    }
    let beta = |power: usize| HARMONIC[power] - HARMONIC[6];
    let mut table = [[0.0; 3]; 3]; // between the barycentric coordinates
    for apex in 0..3 {
        let (near, far) = ((apex + 1) % 3, (apex + 2) % 3);
        let (start, end) = (z[near] - z[apex], z[far] - z[apex]);
        let antiderivative =
            |z: Complex64, n: usize| powers::<3>(z)[n] * (logarithm(z, (start + end).conj()) - HARMONIC[n]);
        let edge = end - start;
        let mean = ((antiderivative(end, 1) - antiderivative(start, 1)) / edge).re;
        let towards_end =
            ((antiderivative(end, 1) - (antiderivative(end, 2) - antiderivative(start, 2)) / edge) / edge).re;
        let mut weighted = [(0.0, 0.0); 3]; // ∫ λ ln r and ∫ λ along the edge
        (weighted[near], weighted[far]) = ((mean - towards_end, 0.5), (towards_end, 0.5));
        for (i, row) in table.iter_mut().enumerate() {
            for (j, &(log, share)) in weighted.iter().enumerate() {
                let at_apex = (log + beta(3) * share) / 60.0 + (mean + beta(2)) / 180.0;
                row[j] += if i == apex { at_apex } else { 0.0 }
                    + (log + beta(2) * share) / 180.0
                    + if i == j { 2.0 } else { 1.0 } * (mean + beta(1)) / 360.0;
            }
        }
    }
    let values = z.map(|corner| patch.modes.at(corner));
    for (i, j) in (0..3).flat_map(|i| (0..3).map(move |j| (i, j))) {
        let weight = -2.0 * area * area * (table[i][j] + table[j][i]);
        for (row, sums) in mutuals.iter_mut().enumerate() {
            for (sum, value) in sums.iter_mut().zip(values[j]) {
                *sum += weight * values[i][row] * value;
            }
        }
    }
}
