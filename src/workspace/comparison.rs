//! `==`, `<=`, `in` and the rest, on languages, numbers and words.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::error::Evaluated;
use super::evaluate::{Evaluator, ResultUse};
use super::{Answer, EvalFault, Value};
use crate::automata::Alphabet;
use crate::budget::Budget;
use crate::explain::describe;
use crate::language::compare::{self, Counterexample, Holder, Relation};
use crate::language::open::{AnyLanguage, Refutation};
use crate::language::{Form, Language, Listed, Plan, measure};
use crate::syntax::{Chain, Comparison, Expr, ExprKind};

impl Evaluator<'_> {
    pub(super) fn chain(&self, chain: &Chain) -> Evaluated<Answer> {
        Answer::decided_by(
            false,
            chain.pairs().map(|(left, sign, right)| self.compare([left, right], sign.value)),
        )
    }

    fn compare(&self, sides: [&Expr; 2], comparison: Comparison) -> Evaluated<Answer> {
        let values =
            [self.operand(sides[0], ResultUse::Words)?, self.operand(sides[1], ResultUse::Words)?];
        let [left, right] = &values;
        let incomparable = || EvalFault::Incomparable(left.kind(), right.kind());
        let is_language = |at: usize| {
            values[at].alphabet().is_some() || matches!(sides[at].kind, ExprKind::Set { .. })
        };
        if (0..2).any(is_language) && !values.iter().any(|side| matches!(side, Value::Block(_))) {
            let language = |at: usize| {
                let language =
                    self.as_any_language(sides[at], &values[at], || self.letters_among(&values));
                language.map_err(|error| match *error.fault {
                    EvalFault::Mistyped { .. } => incomparable().into(),
                    _ => error,
                })
            };
            return Ok(languages(comparison, &[language(0)?, language(1)?], self.budget)?);
        }
        if let Value::List(items) = left {
            self.budget.spend(items.size())?;
        }
        let holds = match comparison {
            Comparison::Equal => same(left, right),
            Comparison::Unequal => same(left, right).map(|is_same| !is_same),
            _ => order(left, right).map(|order| comparison.orderings().contains(&order)),
        };
        Ok(match holds.ok_or_else(incomparable)? {
            true => true.into(),
            false => Answer::from(false).because(format!(
                "the first is {} and the second {}",
                left.text(),
                right.text()
            )),
        })
    }

    pub(super) fn membership(&self, [item, whole]: &[Expr; 2]) -> Evaluated<Answer> {
        let value = self.value(item, ResultUse::Words)?;
        let mistyped = |expected| value.mistyped(expected).at(&item.span);
        match (self.operand(whole, ResultUse::Members)?, &value) {
            (Value::Range(range), Value::Number(number)) => Ok(range.contains(number).into()),
            (Value::Range(_), _) => Err(mistyped("a number")),
            (Value::List(items), _) => {
                self.budget.spend(items.size())?;
                Ok(items.iter().any(|own| same(own, &value) == Some(true)).into())
            }
            (other, _) => {
                let language =
                    self.as_any_language(whole, &other, || self.letters_among([&value]))?;
                let word = value
                    .word_over(language.alphabet())
                    .ok_or_else(|| mistyped("a word in quotes"))?;
                Ok(acceptance(&language, &word, self.budget)?)
            }
        }
    }
}

/// Whether `language` has `word`, with a reason if the word has a foreign letter.
pub(super) fn acceptance(
    language: &AnyLanguage,
    word: &crate::automata::Word,
    budget: &Budget,
) -> Result<Answer, EvalFault> {
    let answer = Answer::from(language.accepts(word, budget)?);
    Ok(match measure::letters_of(word, language.alphabet()) {
        Ok(_) => answer,
        Err(foreign) => answer.because(foreign.to_string()),
    })
}

/// True, or false with the witness.
pub(super) fn verdict(found: Option<Counterexample>) -> Answer {
    let Some(found) = found else { return true.into() };
    let side = match found.holder {
        Holder::First => "first",
        Holder::Second => "second",
        Holder::Both => "both",
    };
    with_rank(&found, Answer::from(false).because(describe::counterexample(&found)))
        .with("witness", found.word.text())
        .with("side", side)
}

/// `answer`, with a remark if its witness may not be the first of the shortest.
pub(super) fn with_rank(found: &Counterexample, answer: Answer) -> Answer {
    const REMARK: &str =
        "a shortest such word; the budget ran out before the first in letter order was found";
    if found.is_first {
        return answer;
    }
    let reason = answer.reason.clone().unwrap_or_default();
    answer.because(format!("{reason} ({REMARK})")).with("first", false)
}

/// Which way round two languages are related.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    AsWritten,
    Exchanged,
}

/// True, or false with a witness. Where a side is open, true becomes unknown.
pub(super) fn relate(
    sides: &[AnyLanguage; 2],
    relation: Relation,
    way: Way,
    plan: &Plan,
) -> Result<Answer, EvalFault> {
    let [left, right] =
        if way == Way::AsWritten { [&sides[0], &sides[1]] } else { [&sides[1], &sides[0]] };
    let found = match left.regular().zip(right.regular()) {
        Some((left, right)) => compare::compare(left, right, relation, plan)?,
        None => match left.refute(right, relation, plan.budget)? {
            Refutation::Found(found) => Some(found),
            Refutation::NoneUpTo(length) => {
                let sought = match (relation, way) {
                    (Relation::Equal, _) => "just one of them",
                    (Relation::Subset, Way::AsWritten) => "the first only",
                    (Relation::Subset, Way::Exchanged) => "the second only",
                    (Relation::Disjoint, _) => "both",
                };
                let reason = format!(
                    "a bounded search for a word in {sought}; none found up to length {length}"
                );
                return Ok(Answer::from(Value::Unknown)
                    .because(reason)
                    .with("searched_to", length));
            }
        },
    };
    let as_written = |found| {
        if way == Way::Exchanged {
            Counterexample { holder: Holder::Second, ..found }
        } else {
            found
        }
    };
    Ok(verdict(found.map(as_written)))
}

fn languages(
    comparison: Comparison,
    sides: &[AnyLanguage; 2],
    budget: &Budget,
) -> Result<Answer, EvalFault> {
    let holds = |relation, way| relate(sides, relation, way, &Plan::new(budget));
    let differ = |relation, way| {
        holds(relation, way).map(|answer| match answer.truth() {
            Some(true) => Answer::from(false).because("they have the same words".into()),
            Some(false) => Answer { value: Value::Truth(true), ..answer },
            None => answer,
        })
    };
    let strictly = |way, back| match holds(Relation::Subset, way)? {
        included if included.truth() == Some(true) => differ(Relation::Subset, back),
        other => Ok(other),
    };
    match comparison {
        Comparison::Equal => holds(Relation::Equal, Way::AsWritten),
        Comparison::Unequal => differ(Relation::Equal, Way::AsWritten),
        Comparison::AtMost => holds(Relation::Subset, Way::AsWritten),
        Comparison::AtLeast => holds(Relation::Subset, Way::Exchanged),
        Comparison::Less => strictly(Way::AsWritten, Way::Exchanged),
        Comparison::Greater => strictly(Way::Exchanged, Way::AsWritten),
    }
}

/// Words go by length and then letter order.
fn order(left: &Value, right: &Value) -> Option<Ordering> {
    Some(match (left, right) {
        (Value::Number(left), Value::Number(right)) => left.cmp(right),
        (Value::Infinite, Value::Infinite) => Ordering::Equal,
        (Value::Infinite, Value::Number(_)) => Ordering::Greater,
        (Value::Number(_), Value::Infinite) => Ordering::Less,
        _ => {
            let letters = match (left, right) {
                (Value::Word(word), _) | (_, Value::Word(word)) => {
                    word.symbols().iter().cloned().collect()
                }
                _ => Alphabet::default(),
            };
            let (left, right) = left.word_over(&letters).zip(right.word_over(&letters))?;
            (left.len(), left).cmp(&(right.len(), right))
        }
    })
}

/// The names in `{p, q}` or `["p", "q"]`, for a comparison with a set of states.
fn state_names(value: &Value) -> Option<BTreeSet<String>> {
    match (value, value.language().map(Language::form)) {
        (Value::List(items), _) => items.iter().map(Value::state_name).collect(),
        (_, Some(Form::List(list, Listed::Members))) => {
            Some(list.iter().map(|word| list.alphabet().spell(word).text()).collect())
        }
        _ => value.state_name().map(|only| [only].into()),
    }
}

fn same(left: &Value, right: &Value) -> Option<bool> {
    Some(match (left, right) {
        (Value::Truth(left), Value::Truth(right)) => left == right,
        (Value::Verdicts(verdicts), other) | (other, Value::Verdicts(verdicts)) => same(
            &Value::List(verdicts.iter().map(|&(_, holds)| Value::Truth(holds)).collect()),
            other,
        )?,
        (Value::Repair(mends), Value::List(list)) if list.is_empty() => mends.is_empty(),
        (Value::Map(left), Value::Map(right)) => left == right,
        (Value::Pattern(left), Value::Pattern(right) | Value::Text(right))
        | (Value::Text(left), Value::Pattern(right)) => left == right,
        (Value::Block(left), Value::Block(right)) => left == right,
        (Value::Block(names), other) | (other, Value::Block(names))
            if !matches!(other, Value::Nothing) =>
        {
            state_names(other)? == names.iter().cloned().collect()
        }
        (Value::Substitution(left), Value::Substitution(right)) => left == right,
        (Value::List(left), Value::List(right)) => {
            let pairs: Option<Vec<bool>> =
                left.iter().zip(right.iter()).map(|(left, right)| same(left, right)).collect();
            left.len() == right.len() && !pairs?.contains(&false)
        }
        (Value::Nothing, other) | (other, Value::Nothing) => matches!(other, Value::Nothing),
        (Value::Infinite, Value::Text(text)) => &**text == "infinite",
        (Value::Number(_), Value::Text(text)) if &**text == "infinite" => false,
        _ => order(left, right)?.is_eq(),
    })
}
