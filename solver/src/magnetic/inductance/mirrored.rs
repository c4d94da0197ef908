//! L of a system that has a mirror symmetry, as one block for each class of parity. Where pairs of panels are mirror
//! images of each other, only one pair is integrated.

use crate::algebra::parity::{ParityBlocks, ParityClass, scatter};
use crate::algebra::vectorised;
use crate::magnetic::kernel::UNIT_INDUCTANCE;
use crate::magnetic::outline::TERMS;
use crate::magnetic::system::{Element, System};
use crate::{Error, Options};
use faer::{Mat, Scale};
use rayon::prelude::*;

/// Some mutuals from the lower half of L, in units of μ0/2π.
struct WeightedBlock {
    /// The first row and the first column, in L.
    corner: [usize; 2],
    /// How many times the mutuals count: once for each mirror image that they stand for, or ½ on the diagonal.
    weight: f64,
    mutuals: Mat<f64>,
}

/// The blocks of L, in H/m.
pub(crate) fn assemble_mirrored(system: &System, options: &Options) -> Result<ParityBlocks<f64>, Error> {
    let (classes, elements) = (system.mirrors.classes(system.unknowns), &system.elements);
    let steps = options.steps("assembling", elements.len());
    let with_earlier = |later: usize| {
        let mut weighted = Vec::new();
        for earlier in &elements[..=later] {
            push_blocks(system, &elements[later], earlier, &mut weighted);
        }
        steps.advance().map(|()| weighted)
    };
    let weighted: Vec<Vec<WeightedBlock>> =
        (0..elements.len()).into_par_iter().map(with_earlier).collect::<Result<_, _>>()?;
    let of_class = |class: &ParityClass| {
        let mut half = Mat::<f64>::zeros(class.size, class.size);
        for WeightedBlock { corner: [top, left], weight, mutuals } in weighted.iter().flatten() {
            let (rows, columns) =
                (&class.places[*top..][..mutuals.nrows()], &class.places[*left..][..mutuals.ncols()]);
            scatter(&mut half, rows, columns, *weight, |i, j| mutuals[(i, j)]);
        }
        let mut block = &half + half.transpose();
        for (element, outline) in system.outlines() {
            outline.add_self_mutuals(&mut block, |unknown| class.places[element.unknowns.start + unknown]);
        }
        block *= Scale(UNIT_INDUCTANCE);
        block
    };
    Ok(ParityBlocks { blocks: classes.par_iter().map(of_class).collect(), classes })
}

/// Appends what two elements add to the lower half of L. The block of an outline with itself is left out, since the
/// outline has it by classes already.
fn push_blocks(system: &System, rows: &Element, columns: &Element, weighted: &mut Vec<WeightedBlock>) {
    let (corner, is_self) = ([rows.unknowns.start, columns.unknowns.start], std::ptr::eq(rows, columns));
    let corner_of = |[a, b]: [usize; 2]| [corner[0] + TERMS * a, corner[1] + TERMS * b];
    match rows.outline().zip(columns.outline()) {
        Some(_) if is_self => {}
        Some((outline, other)) => vectorised(
            #[inline(always)]
            || {
                outline.for_mutuals(
                    other,
                    |panels| system.mirrors.weight(corner_of(panels)),
                    |panels, weight, mutuals| {
                        let mutuals = Mat::from_fn(TERMS, TERMS, |i, j| mutuals[i][j]);
                        weighted.push(WeightedBlock { corner: corner_of(panels), weight, mutuals })
                    },
                )
            },
        ),
        None => {
            let mut mutuals = Mat::zeros(rows.unknowns.len(), columns.unknowns.len());
            rows.source.mutuals(&columns.source, mutuals.as_mut());
            weighted.push(WeightedBlock { corner, weight: if is_self { 0.5 } else { 1.0 }, mutuals });
        }
    }
}
