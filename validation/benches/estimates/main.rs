//! Is `error_estimate` honest? `cargo bench --bench estimates -- --help`
//!
//! Seeded random cases are solved at three tolerances and compared with a peer, or where none takes them with a much
//! tighter solution.
//! The error is the worst of R and L of the ports over the band, each entry relative to the geometric mean of its
//! two diagonal entries. Strandline's own tighter solution also judges each conductor's loss.

mod reference;
mod summary;
#[path = "../support/mod.rs"]
mod support;
mod verdict;

use clap::Parser;
use reference::Reference;
use std::process::ExitCode;
use strandline_mesh::{Group, Shape};
use strandline_solver::Method;
use strandline_validation::specimens::Family;
use support::Result;
use support::markdown::Table;
use support::peer::Peer;
use verdict::{Outcome, TOLERANCES};

/// Compares true errors with the tolerance, on seeded random cases; exit status 1 if the estimates fall short
#[derive(Parser)]
struct Arguments {
    /// How many cases, taken from the families in turn
    #[arg(long, default_value_t = 300)]
    cases: usize,
    /// Only this family
    #[arg(long, value_parser = family)]
    family: Option<Family>,
    /// Only this seed
    #[arg(long)]
    seed: Option<u64>,
    /// The first seed, for a fresh sample
    #[arg(long, default_value_t = 0, conflicts_with = "seed")]
    first_seed: u64,
    /// Only this judge, and only the cases that it takes [default: multipoles, or else boundary]
    #[arg(long)]
    judge: Option<Peer>,
    /// Judge all by Strandline's own tighter solution, which is quick and needs no Python
    #[arg(long, conflicts_with = "judge")]
    tighter: bool,
    /// Solve by cells, all cases that have no magnetic loss and no round steel
    #[arg(long)]
    cells: bool,
    /// The fineness of the judge's mesh; raise it where the judge's error is too large to judge by
    #[arg(long, default_value_t = 2.5)]
    fineness: f64,
    /// The tolerance of the tighter solution; a tenth of it where that comes cheap
    #[arg(long, default_value_t = 1e-5)]
    reference_tol: f64,
    /// The memory of the tighter solution, in MB, which bounds its time
    #[arg(long, default_value_t = 300)]
    reference_memory: u64,
    /// Print the case file in place of solving it
    #[arg(long, requires_all = ["family", "seed"])]
    print: bool,
    /// Given by `cargo bench`; under `cargo test` nothing is solved
    #[arg(long, hide = true)]
    bench: bool,
}

fn family(name: &str) -> std::result::Result<Family, String> {
    let family = Family::ALL.into_iter().find(|family| family.name() == name);
    family.ok_or_else(|| format!("use one of: {}", Family::ALL.map(Family::name).join(", ")))
}

impl Arguments {
    /// The family and the seed of each case of the study.
    fn sample(&self) -> Vec<(Family, u64)> {
        let families = self.family.map_or(Family::ALL.to_vec(), |family| vec![family]);
        let seeds = self.seed.map_or(self.first_seed..=u64::MAX, |seed| seed..=seed);
        let candidates = seeds.flat_map(|seed| families.iter().map(move |&family| (family, seed)));
        let is_taken = |&(family, seed): &(Family, u64)| {
            self.judge
                .is_none_or(|judge| family.trial(seed).is_ok_and(|trial| judge.takes(&trial.model.case)))
        };
        candidates.filter(is_taken).take(self.cases).collect()
    }
}

fn main() -> Result<ExitCode> {
    let arguments @ Arguments { bench: true, .. } = Arguments::parse() else { return Ok(ExitCode::SUCCESS) };
    let columns = TOLERANCES.map(|tolerance| format!("error at {tolerance:e}")).join(" | ");
    let (lists_every_case, sample) =
        (arguments.judge.is_some() || arguments.seed.is_some(), arguments.sample());
    let title = if lists_every_case {
        "Each case"
    } else {
        "Cases that missed, failed, did not converge or were slow"
    };
    let mut table =
        Table::new(title, &format!("family | seed | reference | its error | {columns} | slowest (s)"));
    let mut outcomes = Vec::new();
    for (family, seed) in sample {
        let mut trial = family.trial(seed)?;
        if arguments.cells {
            let section = &trial.model.case.section;
            let needs_shells = |group: &Group| {
                group.metal.permeability != 1.0
                    && matches!(section.parts()[group.parts.start].shape, Shape::Round(_))
            };
            if section.groups().iter().any(|group| group.metal.loss_tangent > 0.0 || needs_shells(group)) {
                continue;
            }
            trial.method = Method::Cells;
        }
        if arguments.print {
            let method = format!("{:?}", trial.method).to_lowercase();
            print!("# Solve with --method {method}\n{}", trial.model.file.source().text);
            return Ok(ExitCode::SUCCESS);
        }
        let takes = |peer: &Peer| !arguments.tighter && peer.takes(&trial.model.case);
        let reference = verdict::catch_panic(|| {
            match arguments.judge.or([Peer::Multipoles, Peer::Boundary].into_iter().find(takes)) {
                Some(peer) => Reference::by_peer(peer, &trial, arguments.fineness),
                None => Reference::tighter(&trial, arguments.reference_tol, arguments.reference_memory << 20),
            }
        });
        let outcome = Outcome::new(family, &trial, reference.as_ref().ok());
        if lists_every_case || outcome.is_notable() || reference.is_err() {
            let reference =
                reference.map_or_else(|error| format!("{error} |"), |reference| reference.columns());
            table.row(&format!("{} | {seed} | {reference} | {outcome}", family.name()));
        }
        outcomes.push(outcome);
    }
    Ok(if summary::print(&outcomes) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
