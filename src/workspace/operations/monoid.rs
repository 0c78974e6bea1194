//! The syntactic monoid as a value.

use std::sync::Arc;

use super::{L, OperandUse, Operation};
use crate::explain::traces;
use crate::language::measure;
use crate::language::monoid::SyntacticMonoid;
use crate::workspace::call::Call;
use crate::workspace::error::Evaluated;
use crate::workspace::evaluate::ResultUse;
use crate::workspace::{Answer, Value};

pub(super) const MONOID: Operation = Operation {
    // The elements act on the states of `minimize(L)`, under their names.
    operand_use: OperandUse::SameAsResult,
    ..Operation::asks(
        "monoid",
        &[L],
        "The syntactic monoid: the ways in which words move the minimal DFA's states.",
        "monoid(/(ab)*/)",
        |c| Ok(Value::Monoid(Arc::new(SyntacticMonoid::of(&c.language(0)?, &c.plan())?)).into()),
    )
    .known_as("transition monoid, semigroup, green's relations, egg box, multiplication table")
    .traced(|c| Ok(traces::monoid(c.operand(0)?.named(), &c.plan())?))
};

/// The elements of a monoid, or the total length of a list.
pub(super) fn size(c: &Call) -> Evaluated<Answer> {
    let language = match c.evaluator.evaluate(c.expression(0), ResultUse::Words)?.value {
        Value::Monoid(monoid) => return Ok(monoid.len().into()),
        Value::Language(language) => language,
        // Words are read as a language, and anything else is refused, as for any operand.
        _ => c.language(0)?,
    };
    Ok(measure::size(&language, c.budget())?.into())
}
