//! Whether a word meets a description: tries each way to cut it into the factors of the shape, and
//! then reads the condition as it stands.
//!
//! With k variables a word of n letters has O(nᵏ) cuts, but most fail at their first letter. A
//! quantifier over all words is compiled, with the values of the other variables as constants. If
//! that fails, short words are tried, and finding none leaves it undecided.

use std::borrow::Cow;

use super::compile::{Failure, first_value};
use super::{Stated, of_length};
use crate::automata::Symbol;
use crate::automata::description::{
    Assigned, Condition, Exists, Exponent, Factor, LetterAt, LetterTerm, Matched, Measure, Part,
    Range, Sort, Test, Unmatched, Values, Variable, letter_at,
};
use crate::budget::{Budget, Stop};

/// About what an allocation costs.
const FIXED_WORK: usize = 16;
/// The work for one quantifier over all words, both to compile it and to search.
pub(crate) const QUANTIFIER_WORK: u64 = 400_000;

/// A search that succeeds leaves its values in place.
pub(super) struct Matcher<'a> {
    pub stated: &'a Stated,
    pub values: Values<'a>,
    pub budget: &'a Budget,
    /// How much each quantifier over all words may search.
    pub patience: u64,
}

/// Some option holds, or one is undecided, or none holds.
#[derive(Default)]
struct Options(Option<Unmatched>);

impl Options {
    /// Whether this option holds, so that no other needs to be tried.
    fn has(&mut self, option: Matched<bool>) -> Matched<bool> {
        match option {
            Err(undecided @ Unmatched::Undecided(_)) => {
                self.0 = Some(undecided);
                Ok(false)
            }
            other => other,
        }
    }

    fn none(self) -> Matched<bool> {
        self.0.map_or(Ok(false), Err)
    }
}

/// Whether one of `options` holds. One that is undecided counts only if none does.
pub(crate) fn any_holds(options: impl Iterator<Item = Matched<bool>>) -> Matched<bool> {
    let mut tried = Options::default();
    for option in options {
        if tried.has(option)? {
            return Ok(true);
        }
    }
    tried.none()
}

pub(crate) fn matches(stated: &Stated, word: &[Symbol], budget: &Budget) -> Matched<bool> {
    budget.spend(FIXED_WORK)?;
    let description = &stated.description;
    Matcher::new(stated, budget).fits(&description.shape.0, word, &description.condition)
}

/// The first value that meets `exists`, which speaks of no other variable; `None` if there is none.
pub(crate) fn witness(
    stated: &Stated,
    exists: &Exists,
    patience: u64,
    budget: &Budget,
) -> Matched<Option<Assigned<'static>>> {
    match first_value(stated, exists, &Matcher::new(stated, budget).values, budget) {
        Err(Failure::Open(_)) => {}
        Err(Failure::Stopped(stop)) => return Err(stop.into()),
        Ok(found) => return Ok(found),
    }
    let mut matcher = Matcher::new(stated, budget);
    let is_found = matcher.search(exists, patience)?;
    Ok(matcher.values.0[exists.variables[0].0]
        .take()
        .filter(|_| is_found)
        .map(Assigned::into_owned))
}

impl Assigned<'_> {
    pub(super) fn into_owned(self) -> Assigned<'static> {
        match self {
            Self::Word(word) => Assigned::Word(word.into_owned().into()),
            Self::Number(number) => Assigned::Number(number),
        }
    }
}

impl<'a> Matcher<'a> {
    pub(super) fn new(stated: &'a Stated, budget: &'a Budget) -> Self {
        let values = Values(vec![None; stated.description.variables.len()]);
        Self { stated, values, budget, patience: QUANTIFIER_WORK }
    }

    /// Whether `rest` can be cut into `factors` so that `condition` holds.
    pub(super) fn fits(
        &mut self,
        factors: &'a [Factor],
        rest: &'a [Symbol],
        condition: &Condition,
    ) -> Matched<bool> {
        self.budget.spend(2)?;
        match factors {
            [] if rest.is_empty() => self.holds(condition),
            [] => Ok(false),
            [Factor::Power(block, exponent), later @ ..] => {
                let block = block.symbols();
                let most = rest.chunks(block.len()).take_while(|chunk| *chunk == block).count();
                self.budget.spend(most * block.len() + exponent.size())?;
                self.repeat(exponent, &exponent.variables(), most, &mut |matcher, times| {
                    matcher.fits(later, &rest[times * block.len()..], condition)
                })
            }
            [Factor::Word(own), later @ ..] if self.values.has(own.variable) => {
                let word = self.values.occurrence(*own);
                self.budget.spend(word.len())?;
                rest.strip_prefix(&*word)
                    .map_or(Ok(false), |rest| self.fits(later, rest, condition))
            }
            [Factor::Word(own), later @ ..] => {
                let mut options = Options::default();
                for length in if later.is_empty() { rest.len() } else { 0 }..=rest.len() {
                    let letters = &rest[..length];
                    self.budget.spend(length * usize::from(own.is_reversed))?;
                    let word = if own.is_reversed {
                        letters.iter().rev().cloned().collect()
                    } else {
                        Cow::Borrowed(letters)
                    };
                    self.values.0[own.variable.0] = Some(Assigned::Word(word));
                    if options.has(self.fits(later, &rest[length..], condition))? {
                        return Ok(true);
                    }
                }
                self.values.0[own.variable.0] = None;
                options.none()
            }
        }
    }

    /// Gives those of `variables` that have no value each one that keeps `exponent` within `most`,
    /// until `then` holds of its value.
    fn repeat(
        &mut self,
        exponent: &Exponent,
        variables: &[Variable],
        most: usize,
        then: &mut dyn FnMut(&mut Self, usize) -> Matched<bool>,
    ) -> Matched<bool> {
        let least = |matcher: &Self| exponent.value(&|own| matcher.values.length(own));
        let Some(open) = variables.iter().find(|own| !self.values.has(**own)) else {
            let times = least(self);
            return if times <= most { then(self, times) } else { Ok(false) };
        };
        let mut options = Options::default();
        for value in 0.. {
            self.budget.spend(2 * exponent.size())?;
            self.values.0[open.0] = Some(Assigned::Number(value));
            if least(self) > most {
                break;
            } else if options.has(self.repeat(exponent, variables, most, then))? {
                return Ok(true);
            }
        }
        self.values.0[open.0] = None;
        options.none()
    }

    pub(super) fn holds(&mut self, condition: &Condition) -> Matched<bool> {
        match condition {
            Condition::Test(test, _) => passes(self.stated, test, &self.values, self.budget),
            Condition::Not(inner) => Ok(!self.holds(inner)?),
            Condition::All(parts) => {
                Ok(!any_holds(parts.iter().map(|part| self.holds(part).map(|holds| !holds)))?)
            }
            Condition::Exists(exists) => {
                let found = self.finds(exists);
                self.forget(exists);
                found
            }
        }
    }

    pub(super) fn forget(&mut self, exists: &Exists) {
        exists.variables.iter().for_each(|own| self.values.0[own.0] = None);
        if let Range::Parts(Part::Position, _) = exists.range {
            self.values.0[exists.variables[0].0 + 1] = None;
        }
    }

    /// Whether some values meet `exists`. Its first variable then has the first of them.
    pub(super) fn finds(&mut self, exists: &Exists) -> Matched<bool> {
        let Some(first) = exists.variables.first() else { return self.holds(&exists.condition) };
        let mut whole = Vec::new();
        let words: Box<dyn Iterator<Item = _>> = match &exists.range {
            Range::Parts(part, term) => {
                whole = self.values.word(term, self.budget)?.into_owned();
                part.of(&whole)
            }
            Range::Among(words) => Box::new(words.iter().cloned()),
            Range::All => {
                let found = match first_value(
                    self.stated,
                    exists,
                    &self.values,
                    &self.budget.limited_to(10 * self.patience),
                ) {
                    Ok(found) => found,
                    Err(Failure::Stopped(Stop::Cancelled)) => return Err(Stop::Cancelled.into()),
                    Err(_) => return self.search(exists, self.patience),
                };
                self.values.0[first.0] = found;
                return Ok(self.values.has(*first));
            }
        };
        let mut options = Options::default();
        for word in words {
            self.budget.spend(FIXED_WORK + whole.len())?;
            if let Range::Parts(Part::Position, _) = exists.range {
                self.values.0[first.0 + 1] =
                    Some(Assigned::Word(whole[word.len()..].to_vec().into()));
            }
            self.values.0[first.0] = Some(Assigned::Word(word.symbols().to_vec().into()));
            if options.has(self.holds(&exists.condition))? {
                return Ok(true);
            }
        }
        options.none()
    }

    /// Tries values for the variables of `exists` by their total size, until `patience` is spent.
    fn search(&mut self, exists: &Exists, patience: u64) -> Matched<bool> {
        let allowance = &self.budget.limited_to(patience);
        let mut searcher = Matcher {
            budget: allowance,
            values: self.values.clone(),
            patience: patience.min(QUANTIFIER_WORK) / 8,
            stated: self.stated,
        };
        for size in 0.. {
            match searcher.tries(&exists.variables, size, &exists.condition) {
                Ok(false) => {}
                Ok(true) => break,
                Err(Unmatched::Stopped(Stop::Exceeded { .. })) => {
                    self.budget.checkpoint()?;
                    return Err(Unmatched::Undecided(exists.text.clone()));
                }
                Err(other) => return Err(other),
            }
        }
        let first = exists.variables[0].0;
        self.values.0[first] = searcher.values.0[first].take().map(Assigned::into_owned);
        Ok(true)
    }

    /// Whether values of `variables` whose sizes add up to `size` are seen to meet `condition`.
    fn tries(
        &mut self,
        variables: &[Variable],
        size: usize,
        condition: &Condition,
    ) -> Matched<bool> {
        self.budget.spend(FIXED_WORK)?;
        let Some((first, others)) = variables.split_first() else {
            return Options::default().has(self.holds(condition));
        };
        for own in if others.is_empty() { size } else { 0 }..=size {
            let mut is_found = false;
            let mut with = |matcher: &mut Self, value| {
                if !is_found {
                    matcher.values.0[first.0] = Some(value);
                    is_found = matcher.tries(others, size - own, condition)?;
                }
                Ok(())
            };
            let (stated, budget) = (self.stated, self.budget);
            let tried = match stated.description.variables[first.0].1 {
                Sort::Number => with(self, Assigned::Number(own)),
                _ => of_length::all_words(&stated.alphabet, own, budget, &mut |word| {
                    with(self, Assigned::Word(word.iter().map(Symbol::representative).collect()))
                }),
            };
            if is_found {
                return Ok(true);
            }
            tried?;
        }
        Ok(false)
    }
}

/// Each variable of `test` has one of `values`.
pub(super) fn passes(
    stated: &Stated,
    test: &Test,
    values: &Values,
    budget: &Budget,
) -> Matched<bool> {
    let mut work = FIXED_WORK;
    let passes = match test {
        Test::Numbers { left, right, holds_if } => {
            let mut measured = |measure: &Measure| {
                let (value, cost) = values.measure(measure);
                work += FIXED_WORK + cost;
                value
            };
            let sides = left.value(&mut measured).zip(right.value(&mut measured));
            sides.is_some_and(|(left, right)| holds_if.contains(&left.cmp(&right)))
        }
        Test::Occurs { word, part, anchor } => {
            let (word, part) = (values.word(word, budget)?, values.word(part, budget)?);
            let is_sought = *anchor == crate::automata::description::Anchor::Anywhere;
            budget.spend(word.len() + part.len() * if is_sought { word.len() } else { 1 })?;
            anchor.finds(&part, &word)
        }
        Test::Letters { left, right, holds_if_equal } => {
            let letter = |LetterAt { word, place }: &LetterAt| {
                Matched::Ok(letter_at(&values.word(word, budget)?, *place).cloned())
            };
            let right = match right {
                LetterTerm::At(right) => letter(right)?,
                LetterTerm::Given(letter) => Some(letter.clone()),
            };
            letter(left)?.zip(right).is_some_and(|(left, right)| (left == right) == *holds_if_equal)
        }
        Test::In { word, operand, .. } => {
            let word = values.word(word, budget)?;
            work += word.len();
            stated.operands[*operand].holds(&word, budget)?
        }
        Test::Computed(_, computation) => computation.holds(values, budget)?,
    };
    budget.spend(work)?;
    Ok(passes)
}
