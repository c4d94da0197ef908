//! Groups of flags that mean the same in every command.

mod case;
mod output;
mod picture;
mod solver;

pub use case::{CaseArgs, FrequencyArgs};
pub use output::OutputArgs;
pub use picture::{PICTURES, PageArgs, PictureArgs};
pub use solver::SolverArgs;
