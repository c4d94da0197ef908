//! Drives the real `strandline` binary.

mod examples;
mod formulas;
mod harness;
mod validate;
