//! Words that are made of variables, such as `x 0^n y^R`, and the values of those variables.

use std::borrow::Cow;

use num_bigint::{BigInt, BigUint};

use super::{Exponent, Measure, Variable};
use crate::automata::{Symbol, Word};
use crate::budget::{Bounded, Budget};

/// `w`, or `reverse(w)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Occurrence {
    pub variable: Variable,
    pub is_reversed: bool,
}

impl Occurrence {
    pub(crate) const fn of(variable: Variable) -> Self {
        Self { variable, is_reversed: false }
    }

    pub(crate) fn reversed(self) -> Self {
        Self { is_reversed: !self.is_reversed, ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Factor {
    /// At least one letter, repeated.
    Power(Word, Exponent),
    Word(Occurrence),
}

/// Its factors, side by side.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Term(pub Vec<Factor>);

impl Term {
    pub(crate) fn of(variable: Variable) -> Self {
        Self(vec![Factor::Word(Occurrence::of(variable))])
    }

    pub(crate) fn given(word: Word) -> Self {
        Self(Vec::from_iter(
            (!word.is_empty()).then_some(Factor::Power(word, Exponent::Constant(1))),
        ))
    }

    pub(crate) fn reversed(&self) -> Self {
        let reversed = |factor: &Factor| match factor {
            Factor::Power(block, times) => Factor::Power(block.reversed(), times.clone()),
            Factor::Word(own) => Factor::Word(own.reversed()),
        };
        Self(self.0.iter().rev().map(reversed).collect())
    }

    /// Its variable, if it is nothing else.
    pub(crate) fn only(&self) -> Option<Occurrence> {
        if let [Factor::Word(only)] = self.0[..] { Some(only) } else { None }
    }

    /// Each as often as it is written.
    pub(crate) fn variables(&self) -> Vec<Variable> {
        let own = |factor: &Factor| match factor {
            Factor::Power(_, times) => times.variables(),
            Factor::Word(word) => vec![word.variable],
        };
        self.0.iter().flat_map(own).collect()
    }

    /// Whether some exponent is not linear, as in `0^(n^2)`.
    pub(crate) fn has_nonlinear_exponent(&self) -> bool {
        self.0.iter().any(|own| matches!(own, Factor::Power(_, n) if !n.is_linear(&|_| false)))
    }

    /// The variables that are written more than once.
    pub(crate) fn repeated(&self) -> Vec<Variable> {
        let all = self.variables();
        let is_second = |(at, own): &(usize, &Variable)| {
            all[..*at].iter().filter(|other| other == own).count() == 1
        };
        all.iter().enumerate().filter(is_second).map(|(_, own)| *own).collect()
    }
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

/// `letter(w, place)`. The place counts from 1, or from the end if it is negative.
#[derive(Clone, Debug)]
pub(crate) struct LetterAt {
    pub word: Term,
    pub place: isize,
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

/// The value of one variable.
#[derive(Clone, Debug)]
pub(crate) enum Assigned<'w> {
    Word(Cow<'w, [Symbol]>),
    Number(usize),
}

/// By variable; `None` while it has no value.
#[derive(Clone, Debug)]
pub(crate) struct Values<'w>(pub Vec<Option<Assigned<'w>>>);

impl Values<'_> {
    pub(crate) fn has(&self, variable: Variable) -> bool {
        self.0[variable.0].is_some()
    }

    /// A number, or the length of a word; 0 if it has no value.
    pub(crate) fn length(&self, variable: Variable) -> usize {
        match &self.0[variable.0] {
            Some(Assigned::Word(word)) => word.len(),
            Some(Assigned::Number(number)) => *number,
            None => 0,
        }
    }

    pub(crate) fn occurrence(&self, word: Occurrence) -> Cow<'_, [Symbol]> {
        match &self.0[word.variable.0] {
            Some(Assigned::Word(letters)) if word.is_reversed => {
                letters.iter().rev().cloned().collect()
            }
            Some(Assigned::Word(letters)) => Cow::Borrowed(letters),
            _ => unreachable!("a word is read only once its variable has a value"),
        }
    }

    /// Each variable of `term` has a value.
    pub(crate) fn word<'v>(
        &'v self,
        term: &'v Term,
        budget: &Budget,
    ) -> Bounded<Cow<'v, [Symbol]>> {
        match &term.0[..] {
            [Factor::Word(only)] => return Ok(self.occurrence(*only)),
            [Factor::Power(only, Exponent::Constant(1))] => return Ok(only.symbols().into()),
            _ => {}
        }
        let mut word = Vec::new();
        for factor in &term.0 {
            match factor {
                Factor::Word(own) => word.extend_from_slice(&self.occurrence(*own)),
                Factor::Power(block, times) => {
                    let length = times.value(&|own| self.length(own)).saturating_mul(block.len());
                    budget.admit(0, length.saturating_add(word.len()).saturating_mul(8))?;
                    word.extend(block.symbols().iter().cycle().take(length).cloned());
                }
            }
        }
        budget.spend(word.len()).map(|()| word.into())
    }

    /// With the work that it took.
    pub(crate) fn measure(&self, measure: &Measure) -> (Option<BigInt>, usize) {
        match measure {
            Measure::Length(variable) => (Some(self.length(*variable).into()), 0),
            Measure::Count(word, part) => {
                let word = self.occurrence(*word);
                (Some(occurrences(part.symbols(), &word).into()), word.len() * part.len())
            }
            Measure::Value(word, base) => {
                let word = self.occurrence(*word);
                (value_of(&word, *base), word.len() * (1 + word.len() / 256))
            }
        }
    }
}
