//! The operations that ask what kind of language it is.

use super::parameters::*;
use super::{Operation, rows};
use crate::language::subregular::{self, Class};
use crate::workspace::call::Call;
use crate::workspace::error::Evaluated;
use crate::workspace::subregular::answer;
use crate::workspace::{Answer, Value};

fn lies_in(c: &Call, language: Operand, class: Class) -> Evaluated<Answer> {
    Ok(answer(class, &subregular::decide(&language, class, c.budget())?, language.alphabet()))
}

pub(super) fn classes() -> Vec<Operation> {
    rows![
        Operation::asks(
            "classify",
            L,
            "Which of the classes below is it in, and why?",
            "classify(/(ab)*/)",
            |c, language| {
                Ok(Value::Classification(subregular::classify(&language, c.budget())?.into())
                    .into())
            },
        )
        .known_as("subregular hierarchy, what kind of language"),
        Operation::asks(
            "is_star_free",
            L,
            "Can it be written with union, concatenation and complement, but no star?",
            "is_star_free(/(aa)*/)",
            |c, language| lies_in(c, language, Class::StarFree),
        )
        .known_as("aperiodic, counter-free, first-order"),
        Operation::asks(
            "is_locally_threshold_testable",
            L,
            "Does membership depend only on a word's ends and on its factors of some length, \
             counted up to a threshold?",
            "is_locally_threshold_testable(/a*ba*ca*/)",
            |c, language| lies_in(c, language, Class::LocallyThresholdTestable),
        )
        .known_as("ltt"),
        Operation::asks(
            "is_locally_testable",
            L,
            "Does membership depend only on a word's ends and on its set of factors of some \
             length?",
            "is_locally_testable(/a*ba*/)",
            |c, language| lies_in(c, language, Class::LocallyTestable),
        )
        .known_as("lt"),
        Operation::asks(
            "is_strictly_local",
            L,
            "Is it given by finitely many forbidden beginnings, factors and endings?",
            "is_strictly_local(/(ab)*/)",
            |c, language| lies_in(c, language, Class::StrictlyLocal),
        )
        .known_as("sl, forbidden substrings"),
        Operation::asks(
            "is_definite",
            L,
            "Does membership depend only on a word's last k letters, for some k?",
            "is_definite(/(a+b)*ab/)",
            |c, language| lies_in(c, language, Class::Definite),
        ),
        Operation::asks(
            "is_piecewise_testable",
            L,
            "Does membership depend only on a word's subsequences up to some length?",
            "is_piecewise_testable(/(a+b)*ab/)",
            |c, language| lies_in(c, language, Class::PiecewiseTestable),
        )
        .known_as("pt, j-trivial"),
        Operation::asks(
            "is_strictly_piecewise",
            L,
            "Is it given by finitely many forbidden subsequences?",
            "is_strictly_piecewise(/a*b*/)",
            |c, language| lies_in(c, language, Class::StrictlyPiecewise),
        )
        .known_as("sp, downward closed"),
        Operation::asks(
            "is_commutative",
            L,
            "Does the order of a word's letters never matter?",
            "is_commutative(/a*b*/)",
            |c, language| lies_in(c, language, Class::Commutative),
        ),
        Operation::asks(
            "is_group",
            L,
            "Does every letter permute the states of the minimal DFA?",
            "is_group(/(aa)*/)",
            |c, language| lies_in(c, language, Class::Group),
        )
        .known_as("permutation automaton"),
    ]
}
