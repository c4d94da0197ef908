//! The suite of `strandline validate`.

use rayon::prelude::*;
use strandline_validation::{SUBJECTS, Subject, Verdict};

#[test]
fn every_subject_passes() {
    let faults = |subject: &Subject| match subject.run() {
        Err(error) => vec![format!("{}: {error}", subject.name)],
        Ok(checks) => {
            assert!(checks.iter().any(|check| check.allowed.is_some()), "{} tests nothing", subject.name);
            let misses = checks.iter().filter(|check| check.verdict == Verdict::Miss);
            misses.map(|check| format!("{}: {check:?}", subject.name)).collect()
        }
    };
    let faults: Vec<_> = SUBJECTS.par_iter().flat_map(faults).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
