//! Assembly and factorisation, timed apart, and the gain from a second thread.

use crate::Bench;
use crate::cases::bars_of;
use crate::support::Result;
use crate::support::markdown::Table;
use strandline_solver::{Density, Options, Solver, Timing};

const FREQUENCY: [f64; 1] = [1e4];
/// The best of so many runs is taken.
const RUNS: usize = 3;

pub fn run(bench: &mut Bench) {
    let mut table = Table::new(
        "Assembly against one complex LU (`--solver lu`)",
        "item | cells | unknowns | assembly (s) | LU (s) | assembly over LU (target: 1 or less) | \
         two threads against one (target: 1.6 or more)",
    );
    // Both have about 3,000 unknowns.
    for (name, cells, density) in
        [("lu-constant", 3000, Density::GradedConstant(2)), ("lu-linear", 1000, Density::Graded(2))]
    {
        bench.item(&mut table, name, |_| {
            let options = Options::new().with_solver(Solver::Lu).with_density(density);
            let (specimen, cells) = bars_of(cells, &FREQUENCY, &options)?;
            let mut unknowns = 0;
            let mut on_threads = |threads: usize| -> Result<[f64; 2]> {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
                let mut best = [f64::INFINITY; 2];
                for _ in 0..RUNS {
                    let solved = pool.install(|| specimen.solve(&FREQUENCY, &options))?;
                    let Timing { assembly, solution, .. } = solved.timing;
                    best = [best[0].min(assembly.as_secs_f64()), best[1].min(solution.as_secs_f64())];
                    unknowns = solved.unknowns;
                }
                Ok(best)
            };
            let (one, [assembly, lu]) = (on_threads(1)?, on_threads(2)?);
            let gain = (one[0] + one[1]) / (assembly + lu);
            Ok(format!("{cells} | {unknowns} | {assembly:.3} | {lu:.3} | {:.2} | {gain:.2}", assembly / lu))
        });
    }
}
