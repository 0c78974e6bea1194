//! Named definitions, and the evaluation of statements through the one table of operations.

mod activity;
mod call;
mod comparison;
mod definitions;
mod error;
mod evaluate;
mod export;
mod formula;
pub mod operations;
pub mod reference;
mod statement;
#[cfg(test)]
mod tests;
mod undo;
mod value;

pub use activity::{Activity, Bookmark, Place, Stepping};
pub use definitions::{Definition, Workspace};
pub use error::{Diagnostic, EvalError, Fault};
pub use formula::{EmbeddedFile, Formula, resolve};
pub use statement::{Executed, Outcome};
pub use undo::Undo;
pub use value::{Answer, Value, experiment_grid};
