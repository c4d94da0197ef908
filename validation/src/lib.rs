//! Exact solutions, handbook formulas and published tables that check Strandline.
//!
//! Everything is in SI and per metre. The solver uses none of the solutions that it is checked against.

mod error;
mod exact;
mod formulas;
#[doc(hidden)]
pub mod specimens;
mod suite;

pub use error::Error;
pub use exact::{ExactCoax, ExactField, ExactWire};
pub use formulas::{
    FieldPoint, Formula, FormulaComparison, FormulaGroup, FormulaOptions, FormulaPoint, compare_formulas,
};
pub use suite::{Check, SUBJECTS, Subject, Verdict};
