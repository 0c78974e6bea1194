//! The syntactic monoid as a value.

use std::sync::Arc;

use super::parameters::{Kind, L, Typed};
use super::{OperandUse, Operation, rows};
use crate::explain::traces;
use crate::language::measure;
use crate::language::monoid::SyntacticMonoid;
use crate::workspace::{Answer, Value};

pub(super) fn algebra() -> Vec<Operation> {
    rows![
        Operation::asks(
            "monoid",
            L,
            "The syntactic monoid: the ways in which words move the minimal DFA's states.",
            "monoid(/(ab)*/)",
            |c, language| Ok(
                Value::Monoid(Arc::new(SyntacticMonoid::of(&language, &c.plan())?)).into()
            ),
        )
        // The elements act on the states of `minimize(L)`, under their names.
        .with(|own| own.operand_use = OperandUse::SameAsResult)
        .known_as("transition monoid, semigroup, green's relations, egg box, multiplication table")
        .traced(|c, language| Ok(traces::monoid(language.named(), &c.plan())?))
    ]
}

/// A monoid or a list of words, read as its size: its elements, or the total length of the words.
pub(super) const SIZED: Typed<Answer> = Typed::new("L", Kind::Language, |own| match own.value {
    Value::Monoid(monoid) => Ok(monoid.len().into()),
    _ => {
        Ok(measure::size(&own.any_language()?.into_regular()?.language, own.call.budget())?.into())
    }
});
