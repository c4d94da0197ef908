//! Drives the real `strandline` binary.

mod examples;
mod harness;
