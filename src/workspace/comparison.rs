//! `==`, `<=` and the rest, on languages, numbers and words.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::described::{self, as_any_language};
use super::{Answer, EvalFault, Value};
use crate::automata::{Word, WordList};
use crate::budget::Budget;
use crate::explain::describe;
use crate::language::compare::{self, Counterexample, Holder, Relation};
use crate::language::{Form, Language, Listed, Plan};
use crate::syntax::Comparison;

/// A language, or the finite one of a word or a list of words.
pub(super) fn as_language(value: &Value) -> Option<Language> {
    let words: Option<Vec<Word>> = match value {
        Value::Language(language) => return Some(language.clone()),
        Value::Task(task) => return Some(task.language.clone()),
        Value::List(items) => items.iter().map(Value::word).collect(),
        other => other.word().map(|word| vec![word]),
    };
    Some(Language::from_list(WordList::of_words(&words?), Listed::Members))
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
    if found.is_first {
        return answer;
    }
    let reason = answer.reason.clone().unwrap_or_default();
    answer.because(format!("{reason} (a shortest such word; the budget ran out before the first in letter order was found)")).with("first", false)
}

pub(super) fn compare(
    comparison: Comparison,
    left: &Value,
    right: &Value,
    budget: &Budget,
) -> Result<Answer, EvalFault> {
    let incomparable = EvalFault::Incomparable(left.kind(), right.kind());
    let has_side = |is_it: fn(&Value) -> bool| is_it(left) || is_it(right);
    let is_about_states = has_side(|side| matches!(side, Value::Block(_)));
    if has_side(|side| matches!(side, Value::Open(_))) {
        let sides = as_any_language(left).zip(as_any_language(right)).ok_or(incomparable)?;
        return described::compare(comparison, &sides.into(), budget);
    } else if has_side(|side| matches!(side, Value::Language(_) | Value::Task(_)))
        && !is_about_states
    {
        let (left, right) = as_language(left).zip(as_language(right)).ok_or(incomparable)?;
        return languages(comparison, &left, &right, budget);
    }
    let holds = match (comparison, order(left, right)) {
        (Comparison::Equal | Comparison::Unequal, _) => {
            same(left, right).ok_or(incomparable)? == (comparison == Comparison::Equal)
        }
        (_, None) => return Err(incomparable),
        (Comparison::AtMost, Some(order)) => order.is_le(),
        (Comparison::AtLeast, Some(order)) => order.is_ge(),
        (Comparison::Less, Some(order)) => order.is_lt(),
        (Comparison::Greater, Some(order)) => order.is_gt(),
    };
    let answer = Answer::from(holds);
    Ok(if holds {
        answer
    } else {
        answer.because(format!("the first is {} and the second {}", left.text(), right.text()))
    })
}

/// Words go by length and then letter order.
fn order(left: &Value, right: &Value) -> Option<Ordering> {
    Some(match (left, right) {
        (Value::Number(left), Value::Number(right)) => left.cmp(right),
        (Value::Infinite, Value::Infinite) => Ordering::Equal,
        (Value::Infinite, Value::Number(_)) => Ordering::Greater,
        (Value::Number(_), Value::Infinite) => Ordering::Less,
        _ => {
            let (left, right) = left.word().zip(right.word())?;
            // Text spells a long letter as it is printed.
            if left.text() == right.text() {
                Ordering::Equal
            } else {
                (left.len(), left).cmp(&(right.len(), right))
            }
        }
    })
}

/// The names in `{p, q}` or `["p", "q"]`, for a comparison with a set of states.
fn state_names(value: &Value) -> Option<BTreeSet<String>> {
    let name = |item: &Value| match item {
        Value::Number(number) => Some(number.to_string()),
        other => other.word().map(|word| word.text()),
    };
    match (value, value.language().map(Language::form)) {
        (Value::List(items), _) => items.iter().map(name).collect(),
        (_, Some(Form::List(list, Listed::Members))) => {
            Some(list.iter().map(|word| list.alphabet().spell(word).text()).collect())
        }
        _ => name(value).map(|only| [only].into()),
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
        (Value::Infinite, Value::Text(text)) => text == "infinite",
        (Value::Number(_), Value::Text(text)) if text == "infinite" => false,
        _ => order(left, right)?.is_eq(),
    })
}

fn languages(
    comparison: Comparison,
    left: &Language,
    right: &Language,
    budget: &Budget,
) -> Result<Answer, EvalFault> {
    let refute =
        |left, right, relation| compare::compare(left, right, relation, &Plan::new(budget));
    let first_only = || refute(left, right, Relation::Subset);
    let second_only = || {
        Ok(refute(right, left, Relation::Subset)?
            .map(|found| Counterexample { holder: Holder::Second, ..found }))
    };
    let differing = |found: Option<Counterexample>| match found {
        None => Answer::from(false).because("they have the same words".into()),
        found => Answer { value: Value::Truth(true), ..verdict(found) },
    };
    Ok(match comparison {
        Comparison::Equal => verdict(refute(left, right, Relation::Equal)?),
        Comparison::Unequal => differing(refute(left, right, Relation::Equal)?),
        Comparison::AtMost => verdict(first_only()?),
        Comparison::AtLeast => verdict(second_only()?),
        Comparison::Less => first_only()?.map_or_else(
            || second_only().map(differing),
            |found| Ok::<_, EvalFault>(verdict(Some(found))),
        )?,
        Comparison::Greater => second_only()?
            .map_or_else(|| first_only().map(differing), |found| Ok(verdict(Some(found))))?,
    })
}
