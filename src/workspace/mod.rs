//! Named definitions, and the evaluation of statements through the one table of operations.

mod activity;
mod arithmetic;
mod call;
mod case;
mod checks;
mod claim;
mod comparison;
mod context;
mod definitions;
mod description;
mod design;
mod editing;
mod error;
mod evaluate;
mod export;
mod formula;
mod function;
mod hidden_variables;
mod list;
mod literals;
mod loops;
mod monoid;
pub(crate) mod operations;
mod ordering;
mod own_variables;
mod record;
pub(crate) mod reference;
mod resolve;
mod rules;
mod scope;
mod statement;
mod subregular;
#[cfg(test)]
mod tests;
mod undo;
mod value;
mod warning;
mod whole;
mod worst_case;

#[cfg(test)]
pub(crate) use activity::built_in_arena;
pub(crate) use activity::{Activity, Bookmark, Position, Stepping};
pub(crate) use checks::{Checks, Findings, Standing, Test};
pub(crate) use definitions::{Definition, Workspace};
pub(crate) use error::{Diagnostic, EvalError, EvalFault};
pub(crate) use export::trace_endings;
pub(crate) use formula::{EmbeddedFile, Formula, resolve_path};
pub(crate) use function::Function;
pub(crate) use list::List;
pub(crate) use monoid::MONOID_ENDINGS;
pub(crate) use statement::{Executed, Outcome, Setting};
pub(crate) use undo::Undo;
pub(crate) use value::{Answer, Value, experiment_grid};
pub(crate) use warning::Warning;
pub(crate) use whole::Whole;
