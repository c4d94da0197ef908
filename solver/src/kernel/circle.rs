//! Currents that flow on a circle and vary as cos mθ or sin mθ: their mutuals with each other and with patches.
//!
//! On a circle of radius a, the potential of cos mθ is Re (a/z)ᵐ/2m outside and Re (z/a)ᵐ/2m inside. Expanding these
//! about another centre gives every mutual. The modes are ordered 1, cos θ, sin θ, cos 2θ, …

use super::patch::Patch;
use super::{Expansion, LANES, Lanes, Patches, TERMS, length, powers};
use faer::MatMut;
use num_complex::Complex64;

/// The outer surface or the bore of a round part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Face {
    pub centre: Complex64,
    pub radius: f64,
    /// The highest harmonic.
    pub order: usize,
}

impl Face {
    pub fn modes(&self) -> usize {
        2 * self.order + 1
    }

    /// The moments of one mode about another centre.
    pub fn moments(&self, mode: usize, centre: Complex64) -> [Complex64; TERMS] {
        let order = mode.div_ceil(2);
        let (shift, size) = (powers::<TERMS>(self.centre - centre), powers::<TERMS>(self.radius.into()));
        let weight = [Complex64::new(0.0, 0.5), Complex64::new(0.5, 0.0)][mode % 2];
        let weight = if mode == 0 { Complex64::ONE } else { weight };
        std::array::from_fn(|k| {
            if k >= order { weight * size[order] * shift[k - order] } else { Complex64::ZERO }
        })
    }

    /// Whether another circle, which does not cross it, lies within it or on it.
    pub fn encloses(&self, other: &Self) -> bool {
        self.radius >= other.radius && length(self.centre - other.centre) < self.radius
    }

    /// Writes the mutuals of its modes (rows) with those of another circle, or of itself.
    pub fn mutuals(&self, other: &Self, mut block: MatMut<'_, f64>) {
        let encloses = self.encloses(other);
        if !encloses && other.encloses(self) {
            return other.mutuals(self, block.transpose_mut());
        }
        let offset = other.centre - self.centre;
        // Pascal's rule gives the binomial terms of the translation, row by row and without overflow.
        let mut terms = vec![Complex64::ZERO; other.order + 1];
        let (own, theirs) = match encloses {
            true => (offset / self.radius, Complex64::from(other.radius / self.radius)),
            false => (self.radius * offset.inv(), -other.radius * offset.inv()),
        };
        for m in 0..=self.order {
            let mut previous = Complex64::ZERO; // the term to the left: in the row above if enclosed, else in this row
            for (l, term) in terms.iter_mut().enumerate() {
                let above = *term;
                *term = if m + l == 0 {
                    Complex64::ONE
                } else {
                    negligible_as_zero(own * above + theirs * previous)
                };
                previous = if encloses { above } else { *term };
                let (scale, sine) = if encloses { (m.max(1), -1.0) } else { ((m + l).max(1), 1.0) };
                write(&mut block, [m, l], *term / scale as f64, sine);
            }
        }
        block[(0, 0)] = -if encloses { self.radius } else { length(offset) }.ln();
    }

    /// The mutuals of its modes with those of a cell or panel.
    pub fn mutuals_with(&self, patches: &Patches) -> Vec<[f64; LANES]> {
        let mut mutuals = vec![[0.0; LANES]; self.modes()];
        if !self.add_if_small(&patches.expansion, patches.inner(), &mut mutuals) {
            patches.patches.iter().for_each(|patch| self.add_patch(patch, &mut mutuals));
        }
        mutuals
    }

    fn add_patch(&self, patch: &Patch, mutuals: &mut [[f64; LANES]]) {
        if !self.add_if_small(&patch.expansion, patch.inner, mutuals) {
            patch.halves().iter().for_each(|half| self.add_patch(half, mutuals));
        }
    }

    /// Adds the mutuals through the moments, if no harmonic that reaches the patch varies much across it.
    fn add_if_small(&self, patch: &Expansion, inner: Complex64, mutuals: &mut [[f64; LANES]]) -> bool {
        let offset = patch.centre - self.centre;
        let distance = length(offset);
        if length(inner - self.centre) < self.radius {
            let is_small = self.order < TERMS || self.order as f64 * patch.radius <= 2.0 * self.radius;
            if is_small {
                self.add_inside(patch, offset, mutuals);
            }
            return is_small;
        }
        let reach = 16.0 / ((distance - patch.radius) / self.radius).ln().max(1e-9); // harmonics past it fall by e⁻¹⁶
        let is_small = reach.min(self.order as f64).max(7.0) * patch.radius <= 2.0 * distance;
        if is_small {
            self.add_outside(patch, offset, mutuals);
        }
        is_small
    }

    /// ∫ g (a/z)ᵐ/m = (a/d)ᵐ Σ (m + k − 1)!/m! · aₖ (−1/d)ᵏ.
    fn add_outside(&self, patch: &Expansion, offset: Complex64, mutuals: &mut [[f64; LANES]]) {
        let mut scaled = [Lanes::default(); TERMS];
        let (inverse, mut power) = (offset.inv(), Complex64::ONE);
        for (scaled, moment) in scaled.iter_mut().zip(&patch.moments) {
            scaled.add_product(power, moment);
            power *= -inverse;
        }
        let mut decay = Complex64::ONE;
        for m in 0..=self.order {
            let mut sum = Lanes::default();
            sum.add_product(if m == 0 { -length(offset).ln() } else { 1.0 / m as f64 }.into(), &scaled[0]);
            let mut factor = 1.0;
            for (k, term) in scaled.iter().enumerate().skip(1) {
                sum.add_product(factor.into(), term);
                factor *= (m + k) as f64;
            }
            add_harmonic(mutuals, m, &sum, decay, 1.0);
            decay *= self.radius * inverse;
            if decay.norm_sqr() < 1e-60 {
                break;
            }
        }
    }

    /// ∫ g (z/a)ᵐ/m, from the derivatives of (z/a)ᵐ at the patch's centre.
    fn add_inside(&self, patch: &Expansion, offset: Complex64, mutuals: &mut [[f64; LANES]]) {
        add_harmonic(mutuals, 0, &patch.moments[0], (-self.radius.ln()).into(), -1.0);
        let mut derivatives = [Complex64::ZERO; TERMS];
        derivatives[0] = Complex64::ONE;
        for m in 1..=self.order {
            let mut sum = Lanes::default();
            for k in (0..TERMS).rev() {
                let below = if k > 0 { derivatives[k - 1] * k as f64 } else { Complex64::ZERO };
                derivatives[k] = negligible_as_zero((derivatives[k] * offset + below) / self.radius);
                sum.add_product(derivatives[k], &patch.moments[k]);
            }
            add_harmonic(mutuals, m, &sum, (1.0 / m as f64).into(), -1.0);
        }
    }
}

/// Keeps subnormal numbers, on which processors crawl, out of the matrices.
fn negligible_as_zero(z: Complex64) -> Complex64 {
    if z.norm_sqr() < 1e-100 { Complex64::ZERO } else { z }
}

/// Adds Re(α·factor·sum), where α is 1 for m = 0, and else ½ for the cosine and ±i/2 for the sine.
fn add_harmonic(mutuals: &mut [[f64; LANES]], m: usize, sum: &Lanes, factor: Complex64, sine: f64) {
    if m == 0 {
        return sum.add_real_product_to(factor, &mut mutuals[0]);
    }
    sum.add_real_product_to(factor * 0.5, &mut mutuals[2 * m - 1]);
    sum.add_real_product_to(factor * Complex64::new(0.0, 0.5 * sine), &mut mutuals[2 * m]);
}

/// Writes Re(α·β·term) for harmonics m and l, with α and β as in [`add_harmonic`].
#[inline(always)]
fn write(block: &mut MatMut<'_, f64>, [m, l]: [usize; 2], term: Complex64, sine: f64) {
    let term = term * if m > 0 { 0.5 } else { 1.0 } * if l > 0 { 0.5 } else { 1.0 };
    let (row, column) = ((2 * m).max(1) - 1, (2 * l).max(1) - 1);
    block[(row, column)] = term.re;
    if m > 0 {
        block[(row + 1, column)] = -sine * term.im;
    }
    if l > 0 {
        block[(row, column + 1)] = -term.im;
    }
    if m > 0 && l > 0 {
        block[(row + 1, column + 1)] = -sine * term.re;
    }
}
