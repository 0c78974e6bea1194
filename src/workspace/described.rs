//! Descriptions to values, and the comparison of open ones.

use super::comparison::{as_language, verdict};
use super::error::Evaluated;
use super::evaluate::{Evaluator, ResultUse};
use super::{Answer, EvalFault, Value};
use crate::automata::{Alphabet, Symbol};
use crate::budget::Budget;
use crate::language::compare::{Counterexample, Holder, Relation};
use crate::language::open::{AnyLanguage, Refutation};
use crate::syntax::{Comparison, Described, Expr};

const DECLARING: &str = "first write, say, alphabet 0 1, or begin with {w in {0, 1}* | …}";

/// What is wrong with a description's letters, or with the use of an open one.
#[derive(Debug, thiserror::Error)]
pub(crate) enum DescribedFault {
    #[error("this description names no letter; {DECLARING}")]
    NoLetters,
    #[error("the letter {} is no digit in base {base}", letter.shown())]
    ForeignDigit { letter: Symbol, base: u32 },
    #[error(
        "this is an open description, which has no automaton; it takes accepts, words, missing, count(L, n), classes(L, length), game, comparisons and the Boolean operations, and of these only classes has a trace"
    )]
    NoAutomaton,
    #[error("an open description is searched only up to a length; write {0}")]
    NoLength(&'static str),
}

impl From<AnyLanguage> for Answer {
    fn from(language: AnyLanguage) -> Self {
        match language {
            AnyLanguage::Regular(language) => language.into(),
            AnyLanguage::Open(language) => Value::Open(language).into(),
        }
    }
}

pub(super) fn as_any_language(value: &Value) -> Option<AnyLanguage> {
    match value {
        Value::Open(language) => Some(AnyLanguage::Open(language.clone())),
        other => as_language(other).map(AnyLanguage::Regular),
    }
}

impl Evaluator<'_> {
    pub(super) fn any_language(
        &self,
        expr: &Expr,
        result_use: ResultUse,
    ) -> Evaluated<AnyLanguage> {
        let value = self.evaluate(expr, result_use)?.value;
        as_any_language(&value).ok_or_else(|| {
            EvalFault::Mistyped { expected: "a language", found: value.kind() }.at(&expr.span)
        })
    }

    pub(super) fn described(&self, described: &Described) -> Evaluated<AnyLanguage> {
        let Described { description, operands, letters, bases } = described;
        for letter in letters {
            self.admit(&letter.value).map_err(|fault| fault.at(&letter.span))?;
        }
        let operands = operands.iter().map(|operand| self.any_language(operand, ResultUse::Words));
        let operands: Vec<AnyLanguage> = operands.collect::<Evaluated<_>>()?;
        let alphabet = match self.context.alphabet {
            Some(declared) => declared.clone(),
            None => self.undeclared_alphabet(described, &operands)?,
        };
        // Otherwise the letter may stand outside the variable whose value is taken.
        if description.is_of_one_word() && operands.is_empty() {
            for base in bases {
                let is_no_digit = |letter: &&Symbol| letter.digit(base.value).is_none();
                if let Some(letter) = alphabet.symbols().iter().find(is_no_digit).cloned() {
                    let fault = DescribedFault::ForeignDigit { letter, base: base.value };
                    return Err(EvalFault::from(fault).at(&base.span));
                }
            }
        }
        Ok(AnyLanguage::described(description, &alphabet, &operands, self.budget)?)
    }

    /// The letters written, and those of the operands and of the definition whose target it is.
    /// With neither of those, a base brings its digits.
    fn undeclared_alphabet(
        &self,
        Described { description, letters, bases, .. }: &Described,
        operands: &[AnyLanguage],
    ) -> Result<Alphabet, DescribedFault> {
        let given: Vec<&Alphabet> = operands
            .iter()
            .map(AnyLanguage::alphabet)
            .chain(self.context.checked_letters)
            .collect();
        let digits = bases.iter().filter(|_| given.is_empty()).flat_map(|base| {
            (0..base.value)
                .filter_map(|digit| char::from_digit(digit, base.value))
                .map(Symbol::Char)
        });
        let written = letters.iter().map(|letter| letter.value.clone());
        let others = given.iter().flat_map(|alphabet| alphabet.symbols()).cloned();
        let alphabet: Alphabet = written.chain(digits).chain(others).collect();
        match (description.words.first(), alphabet.len()) {
            (Some(_), 0) if given.is_empty() => return Err(DescribedFault::NoLetters),
            (Some(word), 1) if given.is_empty() => self.notices.borrow_mut().push(format!(
                "no alphabet is declared, so {word} is over {alphabet} alone; for more letters, {DECLARING}"
            )),
            _ => {}
        }
        Ok(alphabet)
    }
}

fn none_found(sought: &str, length: usize) -> Answer {
    Answer::from(Value::Unknown)
        .because(format!("a bounded search for {sought}; none found up to length {length}"))
        .with("searched_to", length)
}

/// False with a witness, or unknown.
pub(super) fn relate(
    [left, right]: &[AnyLanguage; 2],
    relation: Relation,
    budget: &Budget,
) -> Result<Answer, EvalFault> {
    let sought = match relation {
        Relation::Equal => "a word in just one of them",
        Relation::Subset => "a word in the first only",
        Relation::Disjoint => "a word in both",
    };
    Ok(match left.refute(right, relation, budget)? {
        Refutation::Found(found) => verdict(Some(found)),
        Refutation::NoneUpTo(length) => none_found(sought, length),
    })
}

/// Where a side is open. Only `!=` can come out true, since one word proves it.
pub(super) fn compare(
    comparison: Comparison,
    sides: &[AnyLanguage; 2],
    budget: &Budget,
) -> Result<Answer, EvalFault> {
    Ok(match comparison {
        Comparison::Equal => relate(sides, Relation::Equal, budget)?,
        Comparison::Unequal => match relate(sides, Relation::Equal, budget)? {
            unknown @ Answer { value: Value::Unknown, .. } => unknown,
            refuted => Answer { value: Value::Truth(true), ..refuted },
        },
        Comparison::AtMost | Comparison::Less => relate(sides, Relation::Subset, budget)?,
        Comparison::AtLeast | Comparison::Greater => {
            match sides[1].refute(&sides[0], Relation::Subset, budget)? {
                Refutation::Found(found) => {
                    verdict(Some(Counterexample { holder: Holder::Second, ..found }))
                }
                Refutation::NoneUpTo(length) => none_found("a word in the second only", length),
            }
        }
    })
}
