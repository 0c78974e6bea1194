//! A language by description, such as `{0^n 1^m | n < m}`: the shape of its words, and a condition
//! on the variables of that shape. A word belongs if some values give it and meet the condition.

mod exponent;
mod number;
mod part;

use num_bigint::{BigInt, BigUint};
use std::cmp::Ordering;
use std::sync::Arc;

pub(crate) use exponent::Exponent;
pub(crate) use number::{Measure, Number, Operator};

use super::{Symbol, Word};
pub(crate) use part::Part;

/// A place in [`Description::words`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WordVariable(pub usize);

/// A place in [`Description::numbers`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NumberVariable(pub usize);

/// `w`, or `reverse(w)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Occurrence {
    pub variable: WordVariable,
    pub is_reversed: bool,
}

impl Occurrence {
    pub(crate) fn of(variable: WordVariable) -> Self {
        Self { variable, is_reversed: false }
    }

    pub(crate) fn reversed(self) -> Self {
        Self { is_reversed: !self.is_reversed, ..self }
    }
}

/// A stretch of the shape.
#[derive(Clone, Debug)]
pub(crate) enum Factor {
    /// At least one letter, repeated.
    Power(Word, Exponent),
    Word(Occurrence),
}

#[derive(Clone, Debug)]
pub(crate) enum WordTerm {
    Variable(Occurrence),
    Given(Word),
}

/// Where one word is sought in another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    Start,
    End,
    Anywhere,
    Whole,
}

impl Anchor {
    /// Whether `part` stands at this place in `word`.
    pub(crate) fn finds(self, part: &[Symbol], word: &[Symbol]) -> bool {
        match self {
            Self::Start => word.starts_with(part),
            Self::End => word.ends_with(part),
            Self::Whole => word == part,
            Self::Anywhere => part.is_empty() || word.windows(part.len()).any(|own| own == part),
        }
    }
}

/// The places at which `part`, which is not empty, occurs in `word`.
pub(crate) fn occurrences(part: &[Symbol], word: &[Symbol]) -> usize {
    word.windows(part.len()).filter(|window| *window == part).count()
}

/// `None` if a letter is not a digit.
pub(crate) fn value_of(word: &[Symbol], base: u32) -> Option<BigInt> {
    let digits: Option<Vec<u8>> =
        word.iter().map(|letter| Some(letter.digit(base)? as u8)).collect();
    BigUint::from_radix_be(&digits?, base).map(BigInt::from)
}

/// The place counts from 1, or from the end if it is negative.
pub(crate) fn letter_at(word: &[Symbol], place: isize) -> Option<&Symbol> {
    let distance = place.unsigned_abs();
    word.get(if place < 0 { word.len().checked_sub(distance)? } else { distance.checked_sub(1)? })
}

/// `letter(w, place)`. The place counts from 1, or from the end if it is negative.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LetterAt {
    pub word: Occurrence,
    pub place: isize,
}

impl LetterAt {
    pub(crate) fn of(self, word: &[Symbol]) -> Option<&Symbol> {
        let distance = self.place.unsigned_abs();
        word.get(if self.place < 0 { word.len().checked_sub(distance)? } else { distance - 1 })
    }
}

#[derive(Clone, Debug)]
pub(crate) enum LetterTerm {
    At(LetterAt),
    Given(Symbol),
}

#[derive(Clone, Debug)]
pub(crate) enum Test {
    /// False if a side has no value.
    Numbers {
        left: Number,
        right: Number,
        holds_if: &'static [Ordering],
    },
    Occurs {
        word: Occurrence,
        part: WordTerm,
        anchor: Anchor,
    },
    /// False if a side has no letter.
    Letters {
        left: LetterAt,
        right: LetterTerm,
        holds_if_equal: bool,
    },
    /// The languages are kept beside the description, and `operand` is a place among them.
    In {
        word: Occurrence,
        operand: usize,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    /// A place in [`Description::tests`].
    Test(usize),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl Condition {
    pub(crate) fn constant(truth: bool) -> Self {
        if truth { Self::All(Vec::new()) } else { Self::Any(Vec::new()) }
    }

    pub(crate) fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    /// Runs only the tests that it needs.
    pub(crate) fn holds<E>(
        &self,
        passes: &mut impl FnMut(usize) -> Result<bool, E>,
    ) -> Result<bool, E> {
        let (parts, decisive) = match self {
            Self::Test(test) => return passes(*test),
            Self::Not(inner) => return Ok(!inner.holds(passes)?),
            Self::All(parts) => (parts, false),
            Self::Any(parts) => (parts, true),
        };
        for part in parts {
            if part.holds(passes)? == decisive {
                return Ok(decisive);
            }
        }
        Ok(!decisive)
    }

    pub(crate) fn tests(&self) -> Vec<usize> {
        match self {
            Self::Test(test) => vec![*test],
            Self::Not(inner) => inner.tests(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::tests).collect(),
        }
    }
}

/// Why a description is open: what keeps it from being compiled to an automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// The variable's name.
    WrittenTwice(Arc<str>),
    NonlinearExponent,
    NoConstantSide,
    /// One unbounded number is taken from another.
    Difference,
    OpenOperand,
}

/// Every variable stands in the shape.
#[derive(Clone, Debug)]
pub(crate) struct Description {
    pub shape: Vec<Factor>,
    /// The names of the variables.
    pub words: Vec<Arc<str>>,
    pub numbers: Vec<Arc<str>>,
    pub tests: Vec<Test>,
    pub condition: Condition,
}

impl Test {
    fn obstacle(&self) -> Option<Obstacle> {
        match self {
            Self::Numbers { left, right, .. } => match (left, right) {
                (Number::Constant(_), other) | (other, Number::Constant(_)) => {
                    other.bounded_part().is_none().then_some(Obstacle::Difference)
                }
                _ => Some(Obstacle::NoConstantSide),
            },
            Self::Occurs { part: WordTerm::Variable(_), .. }
            | Self::Letters { right: LetterTerm::At(_), .. } => Some(Obstacle::NoConstantSide),
            Self::Occurs { .. } | Self::Letters { .. } | Self::In { .. } => None,
        }
    }
}

impl Description {
    /// `{w | condition}`.
    pub(crate) fn of_one_word(tests: Vec<Test>, condition: Condition) -> Self {
        let shape = vec![Factor::Word(Occurrence::of(WordVariable(0)))];
        Self { shape, words: vec!["w".into()], numbers: Vec::new(), tests, condition }
    }

    pub(crate) fn is_of_one_word(&self) -> bool {
        matches!(self.shape[..], [Factor::Word(_)])
    }

    /// `None` if it is closed, given that its operands are regular.
    pub(crate) fn obstacle(&self) -> Option<Obstacle> {
        let mut written: Vec<&Arc<str>> = Vec::new();
        for piece in &self.shape {
            let names = match piece {
                Factor::Word(mention) => vec![&self.words[mention.variable.0]],
                Factor::Power(_, exponent) => {
                    exponent.variables().iter().map(|variable| &self.numbers[variable.0]).collect()
                }
            };
            for name in names {
                if written.contains(&name) {
                    return Some(Obstacle::WrittenTwice(name.clone()));
                }
                written.push(name);
            }
            if matches!(piece, Factor::Power(_, exponent) if !exponent.is_linear()) {
                return Some(Obstacle::NonlinearExponent);
            }
        }
        self.tests.iter().find_map(Test::obstacle)
    }
}
