//! An approximate inverse of D + jωL, on two levels.
//!
//! The net current and the two dipoles of each leaf of the tree reach far, and are solved for together in one dense
//! coarse system. The rest of a leaf's currents reach little beyond it, and are solved for leaf by leaf.

use super::basis;
use super::dense::{Lu, add_product, complex, mixed_product, product};
use crate::inductance::{self, Inductance};
use crate::system::{Internal, System};
use faer::{Mat, MatRef};
use num_complex::Complex64;
use rayon::prelude::*;
use std::ops::Range;

/// What is the same at every frequency.
pub(super) struct Levels {
    /// For each leaf: its unknowns, its block of L, and its far-reaching modes W.
    unknowns: Vec<Range<usize>>,
    blocks: Vec<Mat<f64>>,
    modes: Vec<Mat<f64>>,
    /// Where each leaf's modes start in the coarse system, and then its size.
    starts: Vec<usize>,
    /// Wᵀ L W.
    coarse: Mat<f64>,
}

pub(super) struct Preconditioner<'a> {
    levels: &'a Levels,
    coarse: Lu<Complex64>,
    /// For each leaf, the inverse among its currents that are orthogonal to W.
    local: Vec<Mat<Complex64>>,
}

impl Levels {
    pub fn new(system: &System, inductance: &Inductance<'_>) -> Self {
        let leaves = &system.tree.leaves;
        let unknowns: Vec<_> = leaves.iter().map(|&leaf| system.unknowns_of(leaf)).collect();
        let modes: Vec<_> = leaves.par_iter().map(|&leaf| far_reaching_modes(system, leaf)).collect();
        let mut starts = vec![0];
        modes.iter().for_each(|modes| starts.push(starts[starts.len() - 1] + modes.ncols()));
        let block = |&leaf: &usize| match inductance {
            Inductance::Dense(matrix) => {
                matrix.get(system.unknowns_of(leaf), system.unknowns_of(leaf)).to_owned()
            }
            Inductance::Compressed(_) => {
                inductance::block(system.elements_of(leaf), system.elements_of(leaf))
            }
        };
        let mut levels = Self {
            blocks: leaves.par_iter().map(block).collect(),
            unknowns,
            modes,
            starts,
            coarse: Mat::new(),
        };
        levels.coarse = match inductance {
            Inductance::Dense(matrix) => levels.gathered(levels.gathered(matrix.as_ref()).transpose()),
            Inductance::Compressed(matrix) => matrix.coarsened(&levels.modes, &levels.starts),
        };
        levels
    }

    /// The matrix times W.
    fn gathered(&self, matrix: MatRef<'_, f64>) -> Mat<f64> {
        let mut result = Mat::zeros(matrix.nrows(), self.starts[self.modes.len()]);
        for (leaf, modes) in self.modes.iter().enumerate() {
            let columns = result.as_mut().subcols_mut(self.starts[leaf], modes.ncols());
            add_product(columns, matrix.get(.., self.unknowns[leaf].clone()), modes.as_ref(), 1.0);
        }
        result
    }

    pub fn at(&self, internal: &Internal, omega: f64) -> Preconditioner<'_> {
        let leaf = |leaf: usize| {
            let modes = complex(self.modes[leaf].as_ref());
            let matrix = internal.impedance(self.blocks[leaf].as_ref(), self.unknowns[leaf].start, omega);
            let own = product(modes.transpose(), product(matrix.as_ref(), modes.as_ref()).as_ref());
            // A⁻¹ − A⁻¹W (WᵀA⁻¹W)⁻¹ WᵀA⁻¹
            let mut local = Lu::new(matrix).inverse();
            let reached = product(local.as_ref(), modes.as_ref());
            let held =
                Lu::new(product(modes.transpose(), reached.as_ref())).solved(reached.transpose().to_owned());
            add_product(local.as_mut(), reached.as_ref(), held.as_ref(), -Complex64::ONE);
            (own, local)
        };
        let (own, local): (Vec<_>, Vec<_>) = (0..self.modes.len()).into_par_iter().map(leaf).unzip();
        let size = self.coarse.nrows();
        let mut coarse =
            Mat::from_fn(size, size, |row, column| Complex64::new(0.0, omega * self.coarse[(row, column)]));
        for (block, &start) in own.iter().zip(&self.starts) {
            coarse.as_mut().submatrix_mut(start, start, block.nrows(), block.ncols()).copy_from(block);
        }
        Preconditioner { levels: self, coarse: Lu::new(coarse), local }
    }
}

impl Preconditioner<'_> {
    pub fn apply(&self, residuals: MatRef<'_, Complex64>) -> Mat<Complex64> {
        let Levels { unknowns, modes, starts, .. } = self.levels;
        let mut coarse = Mat::zeros(starts[modes.len()], residuals.ncols());
        for (leaf, modes) in modes.iter().enumerate() {
            let shares = mixed_product(modes.transpose(), residuals.get(unknowns[leaf].clone(), ..));
            coarse.get_mut(starts[leaf]..starts[leaf + 1], ..).copy_from(shares);
        }
        self.coarse.solve(coarse.as_mut());
        let mut result = Mat::zeros(residuals.nrows(), residuals.ncols());
        for (leaf, local) in self.local.iter().enumerate() {
            let mut own = mixed_product(modes[leaf].as_ref(), coarse.get(starts[leaf]..starts[leaf + 1], ..));
            add_product(
                own.as_mut(),
                local.as_ref(),
                residuals.get(unknowns[leaf].clone(), ..),
                Complex64::ONE,
            );
            result.get_mut(unknowns[leaf].clone(), ..).copy_from(own);
        }
        result
    }
}

/// An orthonormal basis for a leaf's net current and dipoles, and for the current on a tube's bore.
fn far_reaching_modes(system: &System, leaf: usize) -> Mat<f64> {
    let (node, elements) = (&system.tree.nodes[leaf], system.elements_of(leaf));
    let moments: Vec<_> = elements.iter().flat_map(|element| element.moments(node.centre)).collect();
    let bore = elements[0].faces().get(1).map(|face| face.modes());
    // A dipole of the order of rounding is none.
    let dipole = |part: f64, row: usize| {
        if part.abs() > 1e-9 * node.radius * moments[row][0].re.abs() { part } else { 0.0 }
    };
    let candidates = Mat::from_fn(moments.len(), 4, |row, column| match column {
        0 => moments[row][0].re,
        1 => dipole(moments[row][1].re, row),
        2 => dipole(moments[row][1].im, row),
        _ => f64::from(Some(row) == bore),
    });
    let mut modes = Mat::zeros(moments.len(), 0);
    basis::extend(&mut modes, candidates.as_ref());
    modes
}
