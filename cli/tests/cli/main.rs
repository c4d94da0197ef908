//! Drives the real `strandline` binary.

mod case_file;
mod examples;
mod formulas;
mod harness;
mod pages;
mod pictures;
mod reference;
mod set;
mod solve;
mod sweep;
mod validate;
