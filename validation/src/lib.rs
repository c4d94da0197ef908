//! Exact solutions, handbook formulas and published tables that check Strandline.
//!
//! Everything is in SI and per metre. The solver shares no code with what is here.

mod exact;

pub use exact::{ExactCoax, ExactField, ExactWire};
