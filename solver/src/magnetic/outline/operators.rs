//! The boundary integral operators of one kernel on an outline.
//!
//! Inside the outline E obeys ∇²E = γ²E, with γ² = jωμσ. With the single layer S, the double layer K and the
//! hypersingular operator W of its kernel, and the mass matrix M, the normal derivative of E on the outline is
//!
//! Λ = W + Tᵀ S⁻¹ T,    T = M/2 + K.
//!
//! This form is symmetric and passive on any panels. The code calls Λ the *stiffness*, and S⁻¹T the *flux*. Each
//! operator is found class by class of the outline's mirror symmetry.

use super::radial::{Kernel, Layers, Moments};
use super::unknowns::{Basis, SHAPES, Unknowns};
use super::{FIELD_TERMS, TERMS};
use crate::algebra::dense::{Lu, add_symmetric_product};
use crate::algebra::parity::scatter;
use crate::algebra::vectorised;
use faer::Mat;
use num_complex::Complex64;
use std::sync::Arc;

/// The derivative of each shape of E along a panel, which is a single Legendre term: its degree, and its coefficient
/// times the panel's length.
const SLOPES: [(usize, f64); FIELD_TERMS] = [(0, -1.0), (0, 1.0), (1, 6.0), (2, 10.0), (3, 14.0)];

/// A pair of panels, which stands for all its mirror images too.
#[derive(Debug)]
pub(super) struct PanelPair {
    pub panels: [usize; 2],
    pub lengths: [f64; 2],
    /// The number of pairs that this one stands for.
    pub weight: f64,
    pub moments: Arc<Moments>,
}

/// The operators of one kernel on one outline.
#[derive(Debug, Default)]
pub(super) struct Operators {
    /// The stiffness Λ, for each class.
    pub stiffness: Vec<Mat<Complex64>>,
    /// The flux S⁻¹T for each class, which gives the terms of ∂E/∂n from the unknowns of E.
    pub flux: Vec<Mat<Complex64>>,
    /// The single layer S, for each class.
    pub single: Vec<Mat<Complex64>>,
    /// The entries of each panel that the error estimate needs.
    pub highest: Vec<HighestEntries>,
}

/// The diagonal entries of the operators for the highest term on one panel.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct HighestEntries {
    /// The entry of S.
    pub single: Complex64,
    /// The entry of W.
    pub hypersingular: Complex64,
    /// The entry of (Λ − Λ₀)/μr, with the penalty. It is zero until an admittance is made of the operators.
    pub over_air: Complex64,
}

/// What a pair of panels adds to S, to W and to K.
#[derive(Default)]
struct Entries {
    single: [[Complex64; TERMS]; TERMS],
    hypersingular: [[Complex64; FIELD_TERMS]; FIELD_TERMS],
    /// The entries of K with the current on the first panel, and with the current on the second.
    double: [[[Complex64; FIELD_TERMS]; TERMS]; 2],
}

impl Entries {
    #[inline(always)]
    fn new(layers: &Layers, lengths: [f64; 2], gamma_squared: Complex64) -> Self {
        let mut entries = Self::default();
        let [plain, by_normals, at_second, at_first] = layers;
        let at = |i: usize, j: usize| FIELD_TERMS * i + j;
        let reaction = gamma_squared * (lengths[0] * lengths[1]);
        // Shape j of E, on the second panel, is a Pₖ + b Pₗ. Shape i, on the first, is c Pₘ + d Pₙ.
        for (j, [(k, a), (l, b)]) in SHAPES.into_iter().enumerate() {
            let mut of_shape = [Complex64::ZERO; FIELD_TERMS];
            for (i, entry) in of_shape.iter_mut().enumerate() {
                *entry = reaction * (by_normals[at(i, k)] * a + by_normals[at(i, l)] * b);
            }
            for (i, [(m, c), (n, d)]) in SHAPES.into_iter().enumerate() {
                entries.hypersingular[i][j] = plain[at(SLOPES[i].0, SLOPES[j].0)]
                    * (SLOPES[i].1 * SLOPES[j].1)
                    + of_shape[m] * c
                    + of_shape[n] * d;
            }
            for i in 0..TERMS {
                entries.double[0][i][j] = (at_second[at(i, k)] * a + at_second[at(i, l)] * b) * lengths[1];
                entries.double[1][i][j] = (at_first[at(k, i)] * a + at_first[at(l, i)] * b) * lengths[0];
            }
        }
        for (i, row) in entries.single.iter_mut().enumerate() {
            row.copy_from_slice(&plain[at(i, 0)..][..TERMS]);
        }
        entries
    }
}

impl Operators {
    pub fn new(unknowns: &Unknowns, pairs: &[PanelPair], kernel: &Kernel, gamma_squared: Complex64) -> Self {
        let zeros = |basis: Basis<'_>| {
            let (currents, fields) = (basis.currents.size, basis.fields.size);
            [Mat::zeros(currents, currents), Mat::zeros(fields, fields), Mat::zeros(currents, fields)]
        };
        let mut sums: Vec<[Mat<Complex64>; 3]> = unknowns.bases().map(zeros).collect();
        vectorised(
            #[inline(always)]
            || {
                for PanelPair { panels, lengths, weight, moments } in pairs {
                    let Some(layers) = moments.layers(kernel) else { continue };
                    let entries = Entries::new(&layers, *lengths, gamma_squared);
                    // The transposes are added below, which counts a panel with itself twice.
                    let weight = if panels[0] == panels[1] { weight / 2.0 } else { *weight };
                    for (basis, [single, hypersingular, double]) in unknowns.bases().zip(&mut sums) {
                        let currents = panels.map(|panel| &basis.currents.places[TERMS * panel..][..TERMS]);
                        let fields = panels
                            .map(|panel| unknowns.of_panel(panel).map(|shape| basis.fields.places[shape]));
                        scatter(single, currents[0], currents[1], weight, |i, j| entries.single[i][j]);
                        scatter(hypersingular, &fields[0], &fields[1], weight, |i, j| {
                            entries.hypersingular[i][j]
                        });
                        scatter(double, currents[0], &fields[1], weight, |i, j| entries.double[0][i][j]);
                        scatter(double, currents[1], &fields[0], weight, |i, j| entries.double[1][i][j]);
                    }
                }
            },
        );
        let highest = vec![HighestEntries::default(); unknowns.count() / TERMS];
        let mut operators = Self { highest, ..Self::default() };
        for (basis, sums) in unknowns.bases().zip(sums) {
            operators.add_class(unknowns, basis, sums);
        }
        operators
    }

    /// Appends the operators of one class, from its K and from the halves of its S and W that the pairs gave.
    fn add_class(&mut self, unknowns: &Unknowns, basis: Basis<'_>, sums: [Mat<Complex64>; 3]) {
        let [single, hypersingular, mut double] = sums;
        let [single, mut stiffness] = [single, hypersingular].map(|half| &half + half.transpose());
        for (term, highest) in unknowns.highest_terms().zip(&mut self.highest) {
            highest.single += basis.currents.on_diagonal(&single, term);
            highest.hypersingular += basis.fields.on_diagonal(&stiffness, term);
        }
        basis.make_constant_first(double.as_mut());
        basis.make_constant_first(stiffness.as_mut());
        basis.make_constant_first(stiffness.as_mut().transpose_mut());
        basis.mass.iter().for_each(|&(current, field, value)| double[(current, field)] += value / 2.0);
        let flux = Lu::new(single.clone()).solved(double.clone());
        add_symmetric_product(stiffness.as_mut(), double.transpose(), flux.as_ref());
        self.stiffness.push(stiffness);
        self.flux.push(flux);
        self.single.push(single);
    }
}
