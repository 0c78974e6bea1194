//! Named definitions, and the evaluation of statements through the one table of operations.

mod activity;
mod call;
mod checks;
mod comparison;
mod definitions;
mod described;
mod design;
mod editing;
mod error;
mod evaluate;
mod export;
mod formula;
mod monoid;
pub(crate) mod operations;
pub(crate) mod reference;
mod statement;
mod subregular;
#[cfg(test)]
mod tests;
mod undo;
mod value;
mod worst_case;

pub(crate) use activity::{Activity, Bookmark, Position, Stepping};
pub(crate) use checks::{Checks, Findings, Standing, Test};
pub(crate) use definitions::{Definition, Workspace};
pub(crate) use error::{Diagnostic, EvalError, EvalFault};
pub(crate) use export::trace_endings;
pub(crate) use formula::{EmbeddedFile, Formula, path_literal, resolve};
pub(crate) use monoid::MONOID_ENDINGS;
pub(crate) use statement::{Executed, Outcome, Setting};
pub(crate) use undo::Undo;
pub(crate) use value::{Answer, Value, experiment_grid};
