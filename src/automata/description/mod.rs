//! A language by description, such as `{x y | x 0 y in L}`: the shape of its words, and a condition
//! on the variables of that shape. A word belongs if some values give it and meet the condition.

mod bounds;
mod exponent;
mod number;
mod part;
mod term;

use std::cmp::Ordering;
use std::fmt::Debug;
use std::sync::Arc;

pub(crate) use bounds::{Bounds, Interval};
pub(crate) use exponent::Exponent;
pub(crate) use number::{Measure, Number, Operator};
pub(crate) use part::Part;
pub(crate) use term::*;

use super::{Symbol, Word};
use crate::budget::{Budget, Stop};

/// A place in [`Description::variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variable(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Word,
    Number,
    /// It is held as the prefix that ends there. The next variable is the rest of the word.
    Position,
}

#[derive(Clone, Debug)]
pub(crate) enum LetterTerm {
    At(LetterAt),
    Given(Symbol),
}

/// Why a word's membership was not found out.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unmatched {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("a bounded search could not decide ‘{0}’")]
    Undecided(Arc<str>),
    /// The message of an expression that failed.
    #[error("{0}")]
    Failed(Arc<str>),
}

pub(crate) type Matched<T> = Result<T, Unmatched>;

/// A test that only the evaluator of expressions can run, such as `is_prime(n)`.
pub(crate) trait Computation: Debug + Send + Sync {
    fn holds(&self, values: &Values, budget: &Budget) -> Matched<bool>;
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
        word: Term,
        part: Term,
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
        word: Term,
        operand: usize,
        title: Arc<str>,
    },
    Computed(Vec<Variable>, Arc<dyn Computation>),
}

impl Test {
    pub(crate) fn variables(&self) -> Vec<Variable> {
        match self {
            Self::Numbers { left, right, .. } => [left.variables(), right.variables()].concat(),
            Self::Occurs { word, part, .. } => [word.variables(), part.variables()].concat(),
            Self::Letters { left, right: LetterTerm::At(right), .. } => {
                [left.word.variables(), right.word.variables()].concat()
            }
            Self::Letters { left: LetterAt { word, .. }, .. } | Self::In { word, .. } => {
                word.variables()
            }
            Self::Computed(variables, _) => variables.clone(),
        }
    }
}

/// What the variables of a quantifier run over.
#[derive(Clone, Debug)]
pub(crate) enum Range {
    /// All words, or all numbers from 0.
    All,
    /// The same, but the condition is known to hold only of these words.
    Among(Arc<[Word]>),
    Parts(Part, Term),
}

/// Some values of the variables meet the condition. Only [`Range::All`] has several variables.
#[derive(Clone, Debug)]
pub(crate) struct Exists {
    pub variables: Vec<Variable>,
    pub range: Range,
    pub condition: Condition,
    /// As it was written. For variables that are only not before the bar, it is their condition.
    pub text: Arc<str>,
    /// What that text says if there are no such values; `None` for those hidden variables.
    pub truth_if_none: Option<bool>,
}

/// `or` and `every` are written with `not`.
#[derive(Clone, Debug)]
pub(crate) enum Condition {
    /// With its text.
    Test(Box<Test>, Arc<str>),
    Not(Box<Self>),
    /// No part is itself one of these.
    All(Vec<Self>),
    Exists(Box<Exists>),
}

impl Condition {
    pub(crate) fn constant(truth: bool) -> Self {
        if truth { Self::All(Vec::new()) } else { Self::All(Vec::new()).negated() }
    }

    pub(crate) fn as_constant(&self) -> Option<bool> {
        match self {
            Self::All(parts) if parts.is_empty() => Some(true),
            Self::Not(inner) => inner.as_constant().map(|truth| !truth),
            _ => None,
        }
    }

    pub(crate) fn negated(self) -> Self {
        if let Self::Not(inner) = self { *inner } else { Self::Not(Box::new(self)) }
    }

    pub(crate) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Vec<Self> = parts.into_iter().flat_map(Self::into_conjuncts).collect();
        if parts.len() == 1 { parts.remove(0) } else { Self::All(parts) }
    }

    pub(crate) fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::all(parts.into_iter().map(Self::negated)).negated()
    }

    pub(crate) fn into_conjuncts(self) -> Vec<Self> {
        if let Self::All(parts) = self { parts } else { vec![self] }
    }

    pub(crate) fn conjuncts(&self) -> &[Self] {
        if let Self::All(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// It and every condition inside it, left to right.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            waiting.pop().inspect(|next| match next {
                Self::Test(..) => {}
                Self::Not(inner) => waiting.push(inner),
                Self::All(parts) => waiting.extend(parts.iter().rev()),
                Self::Exists(own) => waiting.push(&own.condition),
            })
        })
    }

    pub(crate) fn tests(&self) -> impl Iterator<Item = (&Test, &Arc<str>)> {
        self.descendants().filter_map(|own| {
            if let Self::Test(test, text) = own { Some((&**test, text)) } else { None }
        })
    }

    pub(crate) fn quantifiers(&self) -> impl Iterator<Item = &Exists> {
        self.descendants()
            .filter_map(|own| if let Self::Exists(exists) = own { Some(&**exists) } else { None })
    }

    pub(crate) fn speaks_of(&self, variable: Variable) -> bool {
        let has_it = |own: &Exists| match &own.range {
            Range::Parts(_, whole) => whole.variables().contains(&variable),
            _ => false,
        };
        self.tests().any(|(test, _)| test.variables().contains(&variable))
            || self.quantifiers().any(has_it)
    }
}

/// Why a description is open: what keeps it from being compiled to an automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// The name of a variable with too many values.
    WrittenTwice(Arc<str>),
    NonlinearExponent,
    /// These have the text of a test.
    ComparesWords(Arc<str>),
    /// It needs a number that has no bound.
    Unbounded(Arc<str>),
    Computed(Arc<str>),
    /// It tells apart the members of a large class of letters.
    ManyLetters(Arc<str>),
    /// With its title, unless it is an operand of an operation.
    OpenOperand(Option<Arc<str>>),
    TooLarge,
}

#[derive(Clone, Debug)]
pub(crate) struct Description {
    pub shape: Term,
    /// The shape as it was written.
    pub shape_text: Arc<str>,
    /// Those of the shape come first.
    pub variables: Vec<(Arc<str>, Sort)>,
    pub condition: Condition,
}

impl Description {
    /// `{w | condition}`, where w is the first variable.
    pub(crate) fn of_one_word(condition: Condition) -> Self {
        let (shape, variables) = (Term::of(Variable(0)), vec![("w".into(), Sort::Word)]);
        Self { shape, shape_text: "w".into(), variables, condition }
    }

    /// The number of the variables of its shape.
    pub(crate) fn arity(&self) -> usize {
        self.shape.variables().iter().map(|own| own.0 + 1).max().unwrap_or(0)
    }

    /// Whether it asks if two letters of a word are the same, so that a class cannot be one letter.
    pub(crate) fn compares_letters(&self) -> bool {
        let compares = |test: &Test| match test {
            Test::Occurs { part, .. } => !part.variables().is_empty(),
            Test::Letters { right, .. } => matches!(right, LetterTerm::At(_)),
            other => matches!(other, Test::Computed(..)),
        };
        self.shape.repeated().iter().any(|own| self.variables[own.0].1 == Sort::Word)
            || self.condition.tests().any(|(test, _)| compares(test))
            || self
                .condition
                .quantifiers()
                .any(|own| matches!(own.range, Range::Parts(Part::Run, _)))
    }

    /// Whether it has no quantifier, and has a form that is seldom regular: a variable that is written
    /// twice, a comparison of two unknowns, or a difference.
    pub(crate) fn may_be_open(&self) -> bool {
        let is_doubtful = |(test, _): (&Test, _)| match test {
            Test::Numbers { left, right, .. } => {
                let signs = |own: &Number| {
                    let sum = own.as_sum();
                    Vec::from_iter(
                        sum.additive
                            .iter()
                            .map(|own| own.0.sign())
                            .chain(sum.others.iter().map(|own| own.0.sign())),
                    )
                };
                let signs = signs(&Number::binary(Operator::Minus, left.clone(), right.clone()));
                signs.windows(2).any(|two| two[0] != two[1])
            }
            _ => false,
        };

        self.condition.quantifiers().next().is_none()
            && (self.compares_letters()
                || !self.shape.repeated().is_empty()
                || self.shape.has_nonlinear_exponent()
                || self.condition.tests().any(is_doubtful))
    }

    /// Whether it is more than tests on the variables of its shape, so that a word's membership is
    /// worth explaining.
    pub(crate) fn has_hidden_parts(&self) -> bool {
        let is_joined = |test: &Test| matches!(test, Test::In { word, .. } if word.0.len() > 1);
        self.condition.quantifiers().next().is_some()
            || self.condition.tests().any(|(test, _)| is_joined(test))
    }
}
