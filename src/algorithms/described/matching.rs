//! Whether a word meets a description: tries each way to cut it into the pieces of the shape.
//!
//! With k variables a word of n letters has O(nᵏ) cuts, but most fail at their first letter.

use std::borrow::Cow;

use num_bigint::{BigInt, BigUint};

use crate::automata::Symbol;
use crate::automata::description::{
    Anchor, Description, Exponent, Factor, LetterTerm, Measure, NumberVariable, Occurrence, Test,
    WordTerm,
};
use crate::budget::{Bounded, Budget};

/// About what an allocation costs.
const FIXED_WORK: usize = 16;

/// Whether the operand at a place holds a word.
pub(crate) type Operands<'a> = &'a dyn Fn(usize, &[Symbol]) -> Bounded<bool>;

struct Matcher<'a> {
    description: &'a Description,
    operands: Operands<'a>,
    /// For each variable that has a value: its letters as they stand in the word, and how the shape
    /// mentions it there.
    words: Vec<Option<(&'a [Symbol], Occurrence)>>,
    numbers: Vec<Option<usize>>,
    budget: &'a Budget,
}

pub(crate) fn matches(
    description: &Description,
    word: &[Symbol],
    operands: Operands,
    budget: &Budget,
) -> Bounded<bool> {
    budget.spend(FIXED_WORK)?;
    let words = vec![None; description.words.len()];
    let numbers = vec![None; description.numbers.len()];
    Matcher { description, operands, words, numbers, budget }.fits(&description.shape, word)
}

/// The places at which `part`, which is not empty, occurs in `word`.
pub(crate) fn occurrences(word: &[Symbol], part: &[Symbol]) -> usize {
    word.windows(part.len()).filter(|window| *window == part).count()
}

impl<'a> Matcher<'a> {
    fn fits(&mut self, pieces: &'a [Factor], rest: &'a [Symbol]) -> Bounded<bool> {
        self.budget.spend(2)?;
        match pieces {
            [] if rest.is_empty() => {
                let Description { condition, tests, .. } = self.description;
                condition.holds(&mut |test| self.passes(&tests[test]))
            }
            [] => Ok(false),
            [Factor::Power(block, exponent), later @ ..] => {
                let block = block.symbols();
                let most = rest.chunks(block.len()).take_while(|chunk| *chunk == block).count();
                self.budget.spend(most * block.len() + exponent.size())?;
                self.repeat(exponent, &exponent.variables(), most, &mut |matcher, times| {
                    matcher.fits(later, &rest[times * block.len()..])
                })
            }
            [Factor::Word(mention), later @ ..] if self.words[mention.variable.0].is_some() => {
                let word = self.word(*mention);
                self.budget.spend(word.len())?;
                rest.strip_prefix(&*word).map_or(Ok(false), |rest| self.fits(later, rest))
            }
            [Factor::Word(mention), later @ ..] => {
                let shortest = if later.is_empty() { rest.len() } else { 0 };
                for length in shortest..=rest.len() {
                    self.words[mention.variable.0] = Some((&rest[..length], *mention));
                    if self.fits(later, &rest[length..])? {
                        return Ok(true);
                    }
                }
                self.words[mention.variable.0] = None;
                Ok(false)
            }
        }
    }

    /// Gives those of `variables` that have no value each one that keeps `exponent` within `most`,
    /// until `then` holds of its value.
    fn repeat(
        &mut self,
        exponent: &Exponent,
        variables: &[NumberVariable],
        most: usize,
        then: &mut dyn FnMut(&mut Self, usize) -> Bounded<bool>,
    ) -> Bounded<bool> {
        let least = |matcher: &Self| exponent.value(&|own| matcher.numbers[own.0].unwrap_or(0));
        let Some(open) = variables.iter().find(|own| self.numbers[own.0].is_none()) else {
            let times = least(self);
            return if times <= most { then(self, times) } else { Ok(false) };
        };
        for value in 0.. {
            self.budget.spend(2 * exponent.size())?;
            self.numbers[open.0] = Some(value);
            if least(self) > most {
                break;
            } else if self.repeat(exponent, variables, most, then)? {
                return Ok(true);
            }
        }
        self.numbers[open.0] = None;
        Ok(false)
    }

    fn word(&self, mention: Occurrence) -> Cow<'a, [Symbol]> {
        match self.words[mention.variable.0] {
            Some((letters, own)) if own == mention => letters.into(),
            Some((letters, _)) => letters.iter().rev().cloned().collect(),
            None => unreachable!("every variable stands in the shape"),
        }
    }

    /// With the work that it took.
    fn measure(&self, measure: &Measure) -> (Option<BigInt>, usize) {
        match measure {
            Measure::Variable(variable) => (self.numbers[variable.0].map(BigInt::from), 0),
            Measure::Length(word) => (Some(self.word(*word).len().into()), 0),
            Measure::Count(word, part) => {
                let word = self.word(*word);
                (Some(occurrences(&word, part.symbols()).into()), word.len() * part.len())
            }
            Measure::Value(word, base) => {
                let word = self.word(*word);
                let digits: Option<Vec<u8>> =
                    word.iter().map(|letter| Some(letter.digit(*base)? as u8)).collect();
                let value = digits.and_then(|digits| BigUint::from_radix_be(&digits, *base));
                (value.map(BigInt::from), word.len() * (1 + word.len() / 256))
            }
        }
    }

    fn passes(&self, test: &Test) -> Bounded<bool> {
        let mut work = FIXED_WORK;
        let passes = match test {
            Test::Numbers { left, right, holds_if } => {
                let mut measured = |measure: &Measure| {
                    let (value, cost) = self.measure(measure);
                    work += FIXED_WORK + cost;
                    value
                };
                let sides = left.value(&mut measured).zip(right.value(&mut measured));
                sides.is_some_and(|(left, right)| holds_if.contains(&left.cmp(&right)))
            }
            Test::Occurs { word, part, anchor } => {
                let word = self.word(*word);
                let part = match part {
                    WordTerm::Variable(part) => self.word(*part),
                    WordTerm::Given(part) => part.symbols().into(),
                };
                work += word.len() + part.len();
                match anchor {
                    Anchor::Start => word.starts_with(&part),
                    Anchor::End => word.ends_with(&part),
                    Anchor::Whole => word == part,
                    Anchor::Anywhere => {
                        self.budget.spend(word.len() * part.len())?;
                        part.is_empty() || occurrences(&word, &part) > 0
                    }
                }
            }
            Test::Letters { left, right, holds_if_equal } => {
                let right = match right {
                    LetterTerm::At(right) => right.of(&self.word(right.word)).cloned(),
                    LetterTerm::Given(letter) => Some(letter.clone()),
                };
                let sides = left.of(&self.word(left.word)).cloned().zip(right);
                sides.is_some_and(|(left, right)| (left == right) == *holds_if_equal)
            }
            Test::In { word, operand } => (self.operands)(*operand, &self.word(*word))?,
        };
        self.budget.spend(work).map(|()| passes)
    }
}
