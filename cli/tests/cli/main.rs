//! Drives the real `strandline` binary.

mod case_file;
mod examples;
mod fit;
mod formulas;
mod harness;
mod losses;
mod pages;
mod pictures;
mod reference;
mod set;
mod solve;
mod sweep;
mod tables;
mod validate;
