//! Tests of the exact solutions, and of the solver against them.

mod exact;
