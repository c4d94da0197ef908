//! Matrices that mirror symmetry splits into blocks.
//!
//! With one mirror, a vector is the sum of an even and an odd part. With two mirrors that commute, it has four parts.
//! Each combination of parities is called a class. A matrix that the mirrors leave unchanged couples no two classes, so
//! with k classes it is k blocks, which take 1/k of the memory and 1/k² of the work of a factorisation.

use super::dense::product;
use faer::{Mat, MatMut, MatRef};
use num_complex::Complex64;
use std::ops::{AddAssign, Mul};
use std::sync::Arc;

/// A sum of shares that is smaller than this has cancelled, but for rounding.
const CANCELLED: f64 = 1e-12;

/// Up to two mirrors that commute. Each lists, for every unknown, the unknown that is its image and the sign that it
/// takes.
#[derive(Debug, Default)]
pub(crate) struct Mirrors(pub Vec<Vec<(usize, f64)>>);

/// Where an unknown stands in a basis: the index of the one basis vector that involves it, and its coefficient (its
/// share) in that vector. It is `None` if no vector involves the unknown.
pub(crate) type Place = Option<(usize, f64)>;

/// Adds `weight` times a block of entries to the matrix of one class, at the places that its rows and columns have there.
#[inline(always)]
pub(crate) fn scatter<T: AddAssign + Mul<f64, Output = T>>(
    sums: &mut Mat<T>,
    rows: &[Place],
    columns: &[Place],
    weight: f64,
    entry: impl Fn(usize, usize) -> T,
) {
    for (j, place) in columns.iter().enumerate() {
        let Some((column, factor)) = *place else { continue };
        let sums = sums.col_as_slice_mut(column);
        for (i, place) in rows.iter().enumerate() {
            if let Some((row, share)) = *place {
                sums[row] += entry(i, j) * (share * factor * weight);
            }
        }
    }
}

/// An orthonormal basis of the vectors that have one parity under each mirror.
#[derive(Debug)]
pub(crate) struct ParityClass {
    /// The number of vectors in the basis.
    pub size: usize,
    /// The place of each unknown in the basis.
    pub places: Vec<Place>,
}

impl Mirrors {
    /// The number of classes that the mirrors make: 1, 2 or 4.
    pub fn count(&self) -> usize {
        1 << self.0.len()
    }

    /// The number of distinct pairs among a pair of unknowns and its mirror images. Only the first of them in order is
    /// given that number, and the others `None`, so that a sum over pairs computes each once. A pair lists its higher
    /// index first.
    pub fn weight(&self, pair: [usize; 2]) -> Option<f64> {
        let mut images = [pair; 4];
        for (index, mirror) in self.0.iter().enumerate() {
            for earlier in 0..1 << index {
                let [a, b] = images[earlier].map(|unknown| mirror[unknown].0);
                images[earlier + (1 << index)] = [a.max(b), a.min(b)];
            }
        }
        let images = &images[..self.count()];
        let repeats = images.iter().filter(|image| **image == pair).count();
        images.iter().all(|image| *image >= pair).then(|| (images.len() / repeats) as f64)
    }

    /// The basis of each class. Bit i of a class's index is set if it is odd under mirror i, so the first is even under
    /// all.
    pub fn classes(&self, unknowns: usize) -> Arc<[ParityClass]> {
        let class_of = |odd_bits: usize| {
            let mut class = ParityClass { size: 0, places: vec![None; unknowns] };
            // The orbit of an unknown is the unknown and its images, each with the sign that it has in this class.
            let mut orbit = Vec::new();
            for first in 0..unknowns {
                orbit.clear();
                orbit.push((first, 1.0));
                for (index, mirror) in self.0.iter().enumerate() {
                    let parity = if odd_bits >> index & 1 == 1 { -1.0 } else { 1.0 };
                    for member in 0..orbit.len() {
                        let (image, sign) = mirror[orbit[member].0];
                        orbit.push((image, parity * sign * orbit[member].1));
                    }
                }
                // Each orbit gives one basis vector, at its first member. An unknown that is its own image with the
                // opposite sign has no share in this class.
                if orbit.iter().all(|&(member, sign)| member > first || (member == first && sign > 0.0)) {
                    let repeats = orbit.iter().filter(|member| member.0 == first).count();
                    let share = (repeats as f64 / orbit.len() as f64).sqrt();
                    for &(member, sign) in &orbit {
                        class.places[member] = Some((class.size, sign * share));
                    }
                    class.size += 1;
                }
            }
            class
        };
        (0..self.count()).map(class_of).collect()
    }
}

impl ParityClass {
    /// Each unknown that has a share in this class, with the index of its basis vector and that share.
    fn members(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        let places = self.places.iter().enumerate();
        places.filter_map(|(unknown, place)| place.map(|(place, share)| (unknown, place, share)))
    }

    /// Projects vectors onto this class, and returns their coordinates in its basis.
    pub fn part_of(&self, vectors: MatRef<'_, Complex64>) -> Mat<Complex64> {
        let mut part = Mat::zeros(self.size, vectors.ncols());
        for (column, vector) in vectors.col_iter().enumerate() {
            let coordinates = part.col_as_slice_mut(column);
            for (unknown, place, share) in self.members() {
                coordinates[place] += vector[unknown] * share;
            }
        }
        part
    }

    /// Adds to `sums` the vectors that have the coordinates `part` in this class's basis.
    pub fn add_part(&self, sums: MatMut<'_, Complex64>, part: MatRef<'_, Complex64>) {
        for (mut sum, coordinates) in sums.col_iter_mut().zip(part.col_iter()) {
            for (unknown, place, share) in self.members() {
                sum[unknown] += coordinates[place] * share;
            }
        }
    }

    /// What this class's block contributes to the whole matrix's diagonal entry for an unknown.
    pub fn on_diagonal(&self, block: &Mat<Complex64>, unknown: usize) -> Complex64 {
        self.places[unknown].map_or(Complex64::ZERO, |(place, share)| block[(place, place)] * (share * share))
    }

    /// Adds this class's block to a matrix in another basis, in which `place` gives the place of each unknown.
    pub fn add_block<T: Copy + Mul<f64, Output = T> + AddAssign>(
        &self,
        sums: &mut Mat<T>,
        block: &Mat<T>,
        place: impl Fn(usize) -> Place,
    ) {
        // Each overlap is the dot product of a vector of this basis with a vector of the target basis.
        let products = self.members().filter_map(|(unknown, source, share)| {
            place(unknown).map(|(target, target_share)| (source, target, share * target_share))
        });
        let overlaps = merged(products.collect());
        for &(source, target, column_overlap) in &overlaps {
            let (column, sums) = (block.col_as_slice(source), sums.col_as_slice_mut(target));
            for &(source, target, row_overlap) in &overlaps {
                sums[target] += column[source] * (column_overlap * row_overlap);
            }
        }
    }
}

/// Sorts the entries (row, column, value) of a sparse matrix, adds up those at the same position, and drops the sums
/// that cancel. The values must be of the order of 1.
pub(crate) fn merged(mut entries: Vec<(usize, usize, f64)>) -> Vec<(usize, usize, f64)> {
    entries.sort_by_key(|entry| (entry.0, entry.1));
    let sums = entries
        .chunk_by(|a, b| (a.0, a.1) == (b.0, b.1))
        .map(|run| (run[0].0, run[0].1, run.iter().map(|entry| entry.2).sum::<f64>()));
    sums.filter(|entry| entry.2.abs() > CANCELLED).collect()
}

/// A square matrix, as one block for each class.
#[derive(Debug)]
pub(crate) struct ParityBlocks<T> {
    pub classes: Arc<[ParityClass]>,
    pub blocks: Vec<Mat<T>>,
}

impl<T> ParityBlocks<T> {
    /// Wraps a matrix that has no symmetry, as a single block.
    pub fn whole(matrix: Mat<T>) -> Self {
        Self { classes: Mirrors::default().classes(matrix.nrows()), blocks: vec![matrix] }
    }

    /// The number of rows of the whole matrix.
    pub fn size(&self) -> usize {
        self.classes[0].places.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&ParityClass, &Mat<T>)> {
        self.classes.iter().zip(&self.blocks)
    }
}

impl ParityBlocks<Complex64> {
    /// Adds the product of the whole matrix with the vectors to `sums`.
    pub fn add_product(&self, vectors: MatRef<'_, Complex64>, mut sums: MatMut<'_, Complex64>) {
        for (class, block) in self.iter() {
            class.add_part(sums.as_mut(), product(block, class.part_of(vectors)).as_ref());
        }
    }

    /// The whole matrix's diagonal entry for an unknown.
    pub fn on_diagonal(&self, unknown: usize) -> Complex64 {
        self.iter().map(|(class, block)| class.on_diagonal(block, unknown)).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_classes_are_an_orthonormal_basis_of_vectors_of_one_parity() {
        // Four unknowns change places, two lie on the first mirror, and one lies on both and is odd under the second.
        let mirrors = Mirrors(vec![
            [(1, 1.0), (0, 1.0), (3, 1.0), (2, 1.0), (4, -1.0), (5, -1.0), (6, 1.0)].into(),
            [(2, -1.0), (3, -1.0), (0, -1.0), (1, -1.0), (5, 1.0), (4, 1.0), (6, -1.0)].into(),
        ]);
        let (classes, unit) = (mirrors.classes(7), Mat::<Complex64>::identity(7, 7));
        assert_eq!(Vec::from_iter(classes.iter().map(|class| class.size)), [1, 2, 2, 2]);
        let mut sum = Mat::zeros(7, 7);
        for (odd, class) in classes.iter().enumerate() {
            let basis = class.part_of(unit.as_ref());
            class.add_part(sum.as_mut(), basis.as_ref());
            for (index, mirror) in mirrors.0.iter().enumerate() {
                let parity = [1.0, -1.0][odd >> index & 1];
                let image = Mat::from_fn(class.size, 7, |row, unknown| {
                    basis[(row, mirror[unknown].0)] * mirror[unknown].1 * parity
                });
                assert_eq!(image, basis);
            }
        }
        assert!((sum - unit).norm_max() < 1e-15);
    }
}
