//! A small seeded part of the study of estimates: R, L and each conductor's loss against a far tighter solution.

use rayon::prelude::*;
use strandline_solver::Options;
use strandline_validation::specimens::{Family, loss_error, sweep_error};

const TOLERANCE: f64 = 1e-3;
const REFERENCE_TOLERANCE: f64 = 2e-5;

#[test]
fn results_are_within_the_tolerance_and_losses_within_twice_that() {
    let seeds = |family| match family {
        // A reference for these takes too long for a test.
        Family::Bent | Family::Enclosures => 0..0,
        Family::WiresByBar | Family::Armoured => 250..262,
        // Seed 7985 needs the margin for wires that lie close to a sheath.
        Family::ThinSheaths => 7980..7992,
        _ => 1..2,
    };
    let trials = Vec::from_iter(
        Family::ALL.into_iter().flat_map(|family| seeds(family).map(move |seed| (family, seed))),
    );
    trials.par_iter().for_each(|&(family, seed)| {
        let trial = family.trial(seed).unwrap();
        let [ours, reference] = [TOLERANCE, REFERENCE_TOLERANCE]
            .map(|tolerance| trial.solve(Options::new().with_tolerance(tolerance)).unwrap());
        assert!(ours.converged && reference.converged, "{family:?} {seed}");
        let errors = [sweep_error(&ours, &reference), loss_error(&ours, &reference)];
        assert!(errors.iter().all(|&error| error <= TOLERANCE), "{family:?} {seed}: {errors:?}");
    });
}
