//! The far field: complex moments of a current, and their translation.
//!
//! With aₖ = ∫ f(z) (z − c)ᵏ/k! and bₖ likewise about c', and d = c − c', the mutual of two currents is
//! Re Σ (−1)ˡ aₗ bₖ gₖ₊ₗ, where g₀ = −ln|d| and gₙ = (n − 1)!/dⁿ. Four currents are carried side by side.

use super::length;
use num_complex::Complex64;
use std::array::from_fn;

/// Moments kept, from the zeroth.
pub(crate) const TERMS: usize = 17;
/// Currents carried side by side.
pub(crate) const LANES: usize = 4;
/// The series serves while the two radii are within this share of the distance; it is then good to about 1e-8.
const SEPARATION: f64 = 0.5;

/// One complex number for each of four currents.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lanes {
    pub re: [f64; LANES],
    pub im: [f64; LANES],
}

impl Lanes {
    #[inline(always)]
    pub fn from_fn(value: impl Fn(usize) -> Complex64) -> Self {
        Self { re: from_fn(|lane| value(lane).re), im: from_fn(|lane| value(lane).im) }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re[lane], self.im[lane])
    }

    /// Adds `factor` times `other`.
    #[inline(always)]
    pub fn add_product(&mut self, factor: Complex64, other: &Self) {
        for lane in 0..LANES {
            self.re[lane] += factor.re * other.re[lane] - factor.im * other.im[lane];
            self.im[lane] += factor.re * other.im[lane] + factor.im * other.re[lane];
        }
    }

    /// Adds the real part of `factor` times itself to `sum`.
    #[inline(always)]
    pub fn add_real_product_to(&self, factor: Complex64, sum: &mut [f64; LANES]) {
        for (lane, sum) in sum.iter_mut().enumerate() {
            *sum += factor.re * self.re[lane] - factor.im * self.im[lane];
        }
    }
}

/// Moments about a centre, or the derivatives of a potential there.
pub(crate) type Series = [Lanes; TERMS];

/// zᵏ/k! for k from 0.
#[inline(always)]
pub(crate) fn powers<const N: usize>(z: Complex64) -> [Complex64; N] {
    let mut terms = [Complex64::ONE; N];
    for k in 1..N {
        terms[k] = terms[k - 1] * (z * (1.0 / k as f64));
    }
    terms
}

/// The moments of currents that lie within a circle.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    pub centre: Complex64,
    pub radius: f64,
    pub moments: Series,
}

impl Expansion {
    pub fn empty(centre: Complex64, radius: f64) -> Self {
        Self { centre, radius, moments: Series::default() }
    }

    /// Whether two circles are far enough apart for the series.
    #[inline(always)]
    pub fn are_apart(offset: Complex64, radii: f64) -> bool {
        radii * radii <= SEPARATION * SEPARATION * offset.norm_sqr()
    }

    #[inline(always)]
    pub fn is_apart_from(&self, other: &Self) -> bool {
        Self::are_apart(self.centre - other.centre, self.radius + other.radius)
    }

    /// Adds the currents of another expansion, which lie within this one's circle.
    #[inline(always)]
    pub fn absorb(&mut self, other: &Self) {
        let shift = powers::<TERMS>(other.centre - self.centre);
        for (k, moment) in self.moments.iter_mut().enumerate() {
            for j in 0..=k {
                moment.add_product(shift[k - j], &other.moments[j]);
            }
        }
    }

    /// Gives `each` the derivatives of its potential, order by order, at a distant circle.
    #[inline(always)]
    pub fn potential(&self, centre: Complex64, radius: f64, mut each: impl FnMut(usize, f64, &Lanes)) {
        let offset = centre - self.centre;
        let terms = terms_for((radius + self.radius) / length(offset));
        let mut kernel = [offset.inv(); TERMS];
        for n in 2..terms {
            kernel[n] = kernel[n - 1] * (kernel[1] * (n - 1) as f64);
        }
        kernel[0] = Complex64::from(-0.5 * offset.norm_sqr().ln());
        for l in 0..terms {
            let mut derivative = Lanes::default();
            for (factor, moment) in kernel[l..terms].iter().zip(&self.moments) {
                derivative.add_product(*factor, moment);
            }
            each(l, if l % 2 == 0 { 1.0 } else { -1.0 }, &derivative);
        }
    }

    /// Adds the mutuals of its first `ROWS` currents with those of a distant expansion.
    #[inline(always)]
    pub fn add_mutuals<const ROWS: usize>(&self, other: &Self, mutuals: &mut [[f64; LANES]; ROWS]) {
        other.potential(
            self.centre,
            self.radius,
            #[inline(always)]
            |l, sign, derivative| {
                for (row, sum) in mutuals.iter_mut().enumerate() {
                    derivative.add_real_product_to(self.moments[l].lane(row) * sign, sum);
                }
            },
        );
    }
}

/// How many terms bring `ratio`ⁿ under 4e-6; the n-th moment of a spread current is smaller by about n² still.
#[inline(always)]
fn terms_for(ratio: f64) -> usize {
    const LIMITS: [f64; TERMS - 3] =
        [0.0159, 0.0447, 0.0833, 0.126, 0.169, 0.211, 0.251, 0.289, 0.323, 0.355, 0.384, 0.412, 0.437, 0.460];
    3 + LIMITS.iter().filter(|&&limit| ratio > limit).count()
}
