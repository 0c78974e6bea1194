//! Equality, order and hashing of values that are not languages.
//!
//! Numbers, words, states, truth values, tuples and lists are *data*: they have one order among all
//! of them, so they can be sorted into a set or be the states of an automaton by rules.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};

use either::Either;

use super::Value;
use crate::automata::{Alphabet, Symbol};
use crate::language::{Form, Language, Listed};

/// Whether each character of `text` is a letter, whatever the alphabet.
fn is_plain(text: &str) -> bool {
    !matches!(text, "ε" | "\\e") && !text.contains(['<', ' '])
}

/// The characters of a word that has no long letter.
fn plain_letters(value: &Value) -> Option<impl Iterator<Item = char> + Clone> {
    let as_char = |symbol: &Symbol| if let Symbol::Char(c) = symbol { Some(*c) } else { None };
    match value {
        Value::Text(text) if is_plain(text) => Some(Either::Left(text.chars())),
        Value::Word(word) if word.symbols().iter().all(|own| as_char(own).is_some()) => {
            Some(Either::Right(word.symbols().iter().filter_map(as_char)))
        }
        _ => None,
    }
}

/// By length, and then by letters.
fn word_order(left: &Value, right: &Value) -> Option<Ordering> {
    if let Some((left, right)) = plain_letters(left).zip(plain_letters(right)) {
        return Some(
            left.clone().count().cmp(&right.clone().count()).then_with(|| left.cmp(right)),
        );
    }
    let letters = match (left, right) {
        (Value::Word(word), _) | (_, Value::Word(word)) => word.symbols().iter().cloned().collect(),
        _ => Alphabet::default(),
    };
    let (left, right) = left.word_over(&letters).zip(right.word_over(&letters))?;
    Some((left.len(), left).cmp(&(right.len(), right)))
}

/// How `<` sees two values; `None` unless they are of one sort.
pub(super) fn order(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => Some(left.cmp(right)),
        (Value::State(left), Value::State(right)) => Some(left.key().cmp(&right.key())),
        (Value::Infinite, Value::Infinite) => Some(Ordering::Equal),
        (Value::Infinite, Value::Number(_)) => Some(Ordering::Greater),
        (Value::Number(_), Value::Infinite) => Some(Ordering::Less),
        (Value::Tuple(own), Value::Tuple(other)) | (Value::List(own), Value::List(other)) => {
            let is_data = own.is_data() && other.is_data();
            is_data.then(|| data_order(left, right))
        }
        _ => word_order(left, right),
    }
}

impl Value {
    /// The place of its sort among the sorts of data; `None` if it is not data.
    pub(super) fn rank(&self) -> Option<u8> {
        match self {
            Self::Nothing => Some(0),
            Self::Truth(_) => Some(1),
            Self::Number(_) | Self::Infinite => Some(2),
            Self::Word(_) | Self::Text(_) => Some(3),
            Self::State(_) => Some(4),
            Self::Block(_) => Some(5),
            Self::Tuple(items) => items.is_data().then_some(6),
            Self::List(items) => items.is_data().then_some(7),
            _ => None,
        }
    }
}

/// The one order on all data.
pub(super) fn data_order(left: &Value, right: &Value) -> Ordering {
    match (left, right) {
        (Value::Tuple(left), Value::Tuple(right)) | (Value::List(left), Value::List(right)) => {
            let mut orders =
                left.iter().zip(right.iter()).map(|(own, other)| data_order(own, other));
            orders.find(|order| order.is_ne()).unwrap_or(left.len().cmp(&right.len()))
        }
        (Value::Truth(left), Value::Truth(right)) => left.cmp(right),
        (Value::Block(left), Value::Block(right)) => left.cmp(right),
        _ => order(left, right).unwrap_or_else(|| left.rank().cmp(&right.rank())),
    }
}

/// Data as the key of a hash table.
pub(super) struct Datum(pub Value);

impl PartialEq for Datum {
    fn eq(&self, other: &Self) -> bool {
        data_order(&self.0, &other.0).is_eq()
    }
}

impl Eq for Datum {}

impl Hash for Datum {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hash(&self.0, hasher);
    }
}

/// A word and the text that spells it have the same hash.
fn hash(value: &Value, hasher: &mut impl Hasher) {
    match value {
        Value::Number(number) => number.hash(hasher),
        Value::State(state) => state.key().hash(hasher),
        Value::Truth(holds) => holds.hash(hasher),
        Value::Block(names) => names.hash(hasher),
        Value::Tuple(items) | Value::List(items) => {
            items.len().hash(hasher);
            items.iter().for_each(|item| hash(item, hasher));
        }
        _ => match plain_letters(value).ok_or_else(|| value.word_over(&Alphabet::default())) {
            Ok(letters) => letters.for_each(|c| c.hash(hasher)),
            Err(Some(word)) => word.text().chars().for_each(|c| c.hash(hasher)),
            _ => {}
        },
    }
}

impl Value {
    /// Whether a set of names such as `{p, q}` is compared with it as a set of states.
    pub(super) fn is_set_of_states(&self) -> bool {
        match self {
            Self::List(items) => matches!(items.first(), Some(Self::State(_))),
            other => matches!(other, Self::Block(_)),
        }
    }

    /// The names in `{p, q}` or `["p", "q"]`, for a comparison with a set of states.
    fn state_names(&self) -> Option<BTreeSet<String>> {
        match (self, self.language().map(Language::form)) {
            (Self::Block(names), _) => Some(names.iter().cloned().collect()),
            (Self::List(items), _) => items.iter().map(Self::state_name).collect(),
            (_, Some(Form::List(list, Listed::Members))) => {
                Some(list.iter().map(|word| list.alphabet().spell(word).text()).collect())
            }
            _ => self.state_name().map(|only| [only].into()),
        }
    }
}

/// How `==` sees two values; `None` if they are of different sorts. A state equals its name.
pub(super) fn same(left: &Value, right: &Value) -> Option<bool> {
    Some(match (left, right) {
        (Value::Number(left), Value::Number(right)) => left == right,
        (Value::State(left), Value::State(right)) => left.key() == right.key(),
        (Value::Truth(left), Value::Truth(right)) => left == right,
        (Value::Verdicts(verdicts), other) | (other, Value::Verdicts(verdicts)) => same(
            &Value::List(verdicts.iter().map(|&(_, holds)| Value::Truth(holds)).collect()),
            other,
        )?,
        (Value::Repair(repairs), Value::List(list)) if list.is_empty() => repairs.is_empty(),
        (Value::Map(left), Value::Map(right)) => left == right,
        (Value::Substitution(left), Value::Substitution(right)) => left == right,
        (Value::Pattern(left), Value::Pattern(right) | Value::Text(right))
        | (Value::Text(left), Value::Pattern(right)) => left == right,
        (Value::Nothing, other) | (other, Value::Nothing) => matches!(other, Value::Nothing),
        (Value::Block(left), Value::Block(right)) => left == right,
        (Value::List(left), Value::List(right)) | (Value::Tuple(left), Value::Tuple(right)) => {
            let mut is_same = left.len() == right.len();
            for (own, other) in
                left.iter().zip(right.iter()).take(if is_same { usize::MAX } else { 0 })
            {
                is_same &= same(own, other)?;
            }
            is_same
        }
        _ if left.is_set_of_states() || right.is_set_of_states() => {
            left.state_names()? == right.state_names()?
        }
        (Value::State(_), _) | (_, Value::State(_)) => left.state_name()? == right.state_name()?,
        (Value::Infinite, Value::Text(text)) => &**text == "infinite",
        (Value::Number(_), Value::Text(text)) if &**text == "infinite" => false,
        _ => order(left, right)?.is_eq(),
    })
}

/// Whether one is a number and the other a word of digits, such as the letter "1". To call them
/// different would hide a mistake.
pub(super) fn confuses_digits(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Number(_), word) | (word, Value::Number(_)) => plain_letters(word)
            .is_some_and(|mut own| own.clone().next().is_some() && own.all(|c| c.is_ascii_digit())),
        (Value::List(left), Value::List(right)) | (Value::Tuple(left), Value::Tuple(right)) => {
            left.iter().zip(right.iter()).any(|(own, other)| confuses_digits(own, other))
        }
        _ => false,
    }
}
