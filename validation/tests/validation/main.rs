//! Tests of the exact solutions and formulas, and of the solver against them.

mod estimates;
mod exact;
mod formulas;
mod outlines;
mod properties;
mod suite;
