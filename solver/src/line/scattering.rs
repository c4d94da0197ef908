//! S-parameters of a length of uniform line.
//!
//! A piece that is electrically short has a well-conditioned chain matrix, exp([0 Z; Y 0]·l). Its scattering
//! matrix is doubled up to the whole length. Nothing grows on the way, however long and lossy the line is,
//! and equal modes or DC need no care.

use super::inverse;
use crate::Error;
use nalgebra::{DMatrix, stack};
use num_complex::Complex64;

/// Beyond so many doublings, rounding would show in the sixth digit.
const MAX_DOUBLINGS: f64 = 32.0;

/// The 2n × 2n scattering matrix of n conductors: their near ends, then their far ends.
///
/// `impedance` is in Ω/m, `admittance` in S/m, `length` in m, and every port's `reference` in Ω.
pub fn scattering(
    impedance: &DMatrix<Complex64>,
    admittance: &DMatrix<Complex64>,
    length: f64,
    reference: f64,
) -> Result<DMatrix<Complex64>, Error> {
    let count = impedance.nrows();
    if count == 0 || impedance.shape() != (count, count) || admittance.shape() != (count, count) {
        return Err(Error::input(
            "Z and Y are not square matrices of one size",
            "give both for the same ports",
        ));
    }
    let (series, shunt) = (impedance.scale(length / reference), admittance.scale(length * reference));
    let size = series.norm() + shunt.norm();
    if !(length > 0.0 && reference > 0.0 && size.log2() < MAX_DOUBLINGS) {
        return Err(Error::input(
            format!("a line of {length:e} m between ports of {reference:e} Ω is out of range"),
            "give a positive length of under a million wavelengths, and a reference near the line's impedance",
        ));
    }
    let doublings = size.log2().ceil().max(0.0);
    let chain = stack![0, series; shunt, 0].unscale(doublings.exp2()).exp();
    // With the far end matched, its voltage and current are both the wave that leaves there.
    let near = chain.columns(0, count) + chain.columns(count, count);
    let (voltage, current) = (near.rows(0, count), near.rows(count, count));
    let mut through = inverse((voltage + current).scale(0.5))?;
    let mut back = (voltage - current).scale(0.5) * &through;
    for _ in 0..doublings as usize {
        let echoes = inverse(DMatrix::identity(count, count) - &back * &back)? * &through;
        back += &through * &back * &echoes;
        through *= echoes;
    }
    Ok(stack![back, through; through, back])
}
