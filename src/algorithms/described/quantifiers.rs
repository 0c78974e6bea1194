//! "For some y", in three ways.
//!
//! If y is free to be any word, its segment is removed from the tape. If y is tied to the other
//! variables, as their part or by its length, its segment comes last. The state in which the inner
//! machine enters that segment says which y will do, and the tie turns that into a test on the others.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexSet;
use num_bigint::BigInt;
use num_traits::{Euclid, Signed, ToPrimitive};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::compile::Compiler;
use super::counting::Precision;
use super::parts::Guesses;
use super::tape::{At, Compiled, Failure, Machine, Memory, Tape};
use super::words::Piece;
use crate::automata::description::{
    Condition, Exists, Measure, Number, Obstacle, Occurrence, Operator, Part, Range, Term, Test,
    Variable,
};
use crate::automata::{Dfa, Letter, StateId};

/// `inner` with one segment left out. It remembers the segment and one state up to there, and then
/// the set of all states that some value of that variable allows.
struct Projection<'a> {
    inner: Machine<'a>,
    segment: u64,
    tape: Tape<'a>,
}

impl Projection<'_> {
    fn verdict(&mut self, numbers: &mut Vec<u64>) -> Compiled<Option<bool>> {
        let mut states = numbers.split_off(1);
        if numbers[0] == self.segment {
            numbers[0] += 1;
            let mut seen: FxHashSet<u64> = states.iter().copied().collect();
            let mut waiting = std::mem::take(&mut states);
            while let Some(state) = waiting.pop().filter(|_| states.last() != Some(&At::TRUE.0)) {
                for letter in self.tape.letters() {
                    self.tape.budget.spend(4)?;
                    let next = self.inner.next(At(state), letter)?.0;
                    waiting.extend(seen.insert(next).then_some(next));
                }
                states.push(self.inner.next(At(state), self.tape.separator)?.0);
            }
        }
        self.tape.budget.spend(2 * states.len())?;
        states.retain(|&state| At(state) != At::FALSE);
        states.sort_unstable();
        states.dedup();
        numbers.extend(&states);
        Ok(states.first().map_or(Some(false), |&least| At(least).verdict()))
    }
}

impl Memory for Projection<'_> {
    fn start(&mut self, numbers: &mut Vec<u64>) -> Compiled<Option<bool>> {
        numbers.extend([0, self.inner.start().0]);
        self.verdict(numbers)
    }

    fn step(&mut self, numbers: &mut Vec<u64>, letter: Letter) -> Compiled<Option<bool>> {
        for state in &mut numbers[1..] {
            *state = self.inner.next(At(*state), letter)?.0;
        }
        numbers[0] += u64::from(letter == self.tape.separator && numbers[0] < self.segment);
        self.verdict(numbers)
    }
}

type Shared<'a> = Rc<RefCell<Machine<'a>>>;

/// Runs `inner` on the first `segments`, and all `tests` beside it. The state that `inner` is then in
/// chooses the test that counts. It remembers the segment and the state of each machine.
struct Choice<'a> {
    inner: Shared<'a>,
    segments: u64,
    tests: Vec<Machine<'a>>,
    test_of: FxHashMap<At, usize>,
    separator: Letter,
}

impl Choice<'_> {
    fn verdict(&self, numbers: &[u64]) -> Option<bool> {
        match (At(numbers[1]), numbers[0] == self.segments) {
            (At::FALSE, _) => Some(false),
            (entry, true) => At(numbers[2 + self.test_of[&entry]]).verdict(),
            _ => None,
        }
    }
}

impl Memory for Choice<'_> {
    fn start(&mut self, numbers: &mut Vec<u64>) -> Compiled<Option<bool>> {
        numbers.extend([0, self.inner.borrow().start().0]);
        numbers.extend(self.tests.iter().map(|test| test.start().0));
        Ok(self.verdict(numbers))
    }

    fn step(&mut self, numbers: &mut Vec<u64>, letter: Letter) -> Compiled<Option<bool>> {
        numbers[0] += u64::from(letter == self.separator);
        numbers[1] = self.inner.borrow_mut().next(At(numbers[1]), letter)?.0;
        for (test, state) in self.tests.iter_mut().zip(&mut numbers[2..]) {
            *state = test.next(At(*state), letter)?.0;
        }
        Ok(self.verdict(numbers))
    }
}

/// A machine for one word, which reads this segment of a longer tape.
struct InSegment<'a> {
    inner: Machine<'a>,
    segment: u64,
    separator: Letter,
}

impl Memory for InSegment<'_> {
    fn start(&mut self, numbers: &mut Vec<u64>) -> Compiled<Option<bool>> {
        numbers.extend([0, self.inner.start().0]);
        Ok(self.inner.start().verdict())
    }

    fn step(&mut self, numbers: &mut Vec<u64>, letter: Letter) -> Compiled<Option<bool>> {
        if numbers[0] == self.segment {
            numbers[1] = self.inner.next(At(numbers[1]), letter)?.0;
        }
        numbers[0] += u64::from(letter == self.separator);
        Ok(At(numbers[1]).verdict())
    }
}

/// A comparison that is `factor · length(y) + rest` against 0, where the rest has other variables.
struct Tie<'c> {
    variable: Variable,
    factor: i64,
    rest: Number,
    holds_if: Vec<Ordering>,
    condition: &'c Condition,
    text: Arc<str>,
}

/// A set of numbers in which those from `tail` on repeat.
#[derive(PartialEq, Eq, Hash, Clone)]
struct Lengths {
    members: Vec<bool>,
    tail: usize,
}

impl Lengths {
    fn period(&self) -> usize {
        self.members.len() - self.tail
    }

    fn has(&self, length: &BigInt) -> bool {
        let wrapped = || (length - self.tail).rem_euclid(&self.period().into()) + self.tail;
        let own = if *length < self.tail.into() { length.to_usize() } else { wrapped().to_usize() };
        own.is_some_and(|own| self.members[own])
    }

    /// Whether `factor · l + rest` stands to 0 in this `order` for some member l. The factor is positive.
    fn allows(&self, factor: i64, rest: &BigInt, order: Ordering) -> bool {
        let at = |length: usize| BigInt::from(length) * factor + rest;
        match order {
            Ordering::Equal => (rest % factor) == BigInt::ZERO && self.has(&(-rest / factor)),
            Ordering::Less => self
                .members
                .iter()
                .position(|&own| own)
                .is_some_and(|least| at(least).is_negative()),
            Ordering::Greater => self
                .members
                .iter()
                .rposition(|&own| own)
                .is_some_and(|most| most >= self.tail || at(most).is_positive()),
        }
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn exists(&mut self, exists: &Exists) -> Compiled<Machine<'a>> {
        match &exists.range {
            Range::Parts(part, whole) => self.some_part(exists, *part, whole),
            _ => self.some_values(&exists.variables, &Vec::from_iter(exists.condition.conjuncts())),
        }
    }

    /// Whether some values of the `hidden` variables meet all `conditions`.
    fn some_values(
        &mut self,
        hidden: &[Variable],
        conditions: &[&Condition],
    ) -> Compiled<Machine<'a>> {
        let Some(&first) = hidden.first() else { return self.all(conditions) };
        // Each option of an `or` may have a tie of its own.
        if let [Condition::Not(inner)] = conditions
            && let Condition::All(options) = &**inner
        {
            let tape = self.tape.clone();
            let option = |own: &Condition| {
                self.some_values(hidden, &Vec::from_iter(own.clone().negated().conjuncts()))
            };
            return Machine::any(options.iter().map(option), &tape);
        }
        let without =
            |variable| Vec::from_iter(hidden.iter().copied().filter(|own| *own != variable));
        if let Some(tie) = conditions.iter().find_map(|own| self.tie(own, hidden)) {
            let others = Vec::from_iter(
                conditions.iter().copied().filter(|own| !std::ptr::eq(*own, tie.condition)),
            );
            let inner = self.inside(self.order.len(), &[Occurrence::of(tie.variable)], |own| {
                own.some_values(&without(tie.variable), &others)
            })?;
            return self.by_length(inner.finite()?, &tie);
        }
        let segment = self.natural_place(first, conditions);
        let inner = self.inside(segment, &[Occurrence::of(first)], |own| {
            own.some_values(&without(first), conditions)
        })?;
        let is_finite = inner.is_finite();
        Machine::new(
            Projection { inner, segment: segment as u64, tape: self.tape.clone() },
            is_finite,
            &self.tape,
        )
    }

    /// Where `variable` is cheapest on the tape: beside its neighbour in the first word that has both.
    fn natural_place(&self, variable: Variable, conditions: &[&Condition]) -> usize {
        let place = |own: &Variable| self.order.iter().position(|other| other.variable == *own);
        let beside = |(test, _): (&Test, _)| {
            let Test::In { word, .. } = test else { return None };
            let written = word.variables();
            let (before, after) =
                written.split_at(written.iter().position(|own| *own == variable)?);
            after.iter().find_map(place).or_else(|| Some(before.iter().rev().find_map(place)? + 1))
        };
        conditions.iter().flat_map(|own| own.tests()).find_map(beside).unwrap_or(self.order.len())
    }

    /// `condition`, if it ties the length of a `hidden` variable to variables that are on the tape.
    fn tie<'c>(&self, condition: &'c Condition, hidden: &[Variable]) -> Option<Tie<'c>> {
        let (inner, truth) = if let Condition::Not(inner) = condition {
            (&**inner, false)
        } else {
            (condition, true)
        };
        let Condition::Test(test, text) = inner else { return None };
        let Test::Numbers { left, right, holds_if } = &**test else { return None };
        let difference =
            self.with_values(&Number::binary(Operator::Minus, left.clone(), right.clone()))?;
        let sum = difference.as_sum();
        let (factor, length) = sum
            .additive
            .iter()
            .find(|own| matches!(own.1, Measure::Length(own) if hidden.contains(own)))?;
        let is_inside_another =
            sum.others.iter().any(|own| own.1.variables().contains(&length.variable()));
        let zero = || Number::Constant(BigInt::ZERO);
        let rest = difference.replacing(&mut |own| {
            Some(if own == *length { zero() } else { Number::Measure(own.clone()) })
        })?;
        let is_tie = !is_inside_another
            && (truth || rest.measures().all(Measure::is_additive))
            && rest.variables().iter().all(|own| !hidden.contains(own))
            && self.bounds.interval(&rest).magnitude().is_none();
        let is_negative = factor.is_negative();
        let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater]
            .into_iter()
            .filter(|own| holds_if.contains(own) == truth);
        is_tie.then_some(Tie {
            variable: length.variable(),
            factor: factor.abs().to_i32()?.into(),
            rest: if is_negative { Number::binary(Operator::Minus, zero(), rest) } else { rest },
            holds_if: orders.map(|own| if is_negative { own.reverse() } else { own }).collect(),
            condition,
            text: text.clone(),
        })
    }

    /// `describe` says what matters about the state in which `inner` enters the segment after the
    /// present ones. `test` makes the machine for that.
    fn by_entry<K: std::hash::Hash + Eq>(
        &self,
        inner: Machine<'a>,
        describe: impl Fn(&Shared<'a>, At) -> Compiled<K>,
        test: impl Fn(&Shared<'a>, &K) -> Compiled<Machine<'a>>,
    ) -> Compiled<Machine<'a>> {
        let (segments, mut is_finite) = (self.order.len() as u64, true);
        let (mut seen, mut entries) = (FxHashSet::default(), Vec::new());
        let (mut waiting, inner) = (vec![(0, inner.start())], Rc::new(RefCell::new(inner)));
        while let Some((segment, at)) = waiting.pop() {
            self.budget().admit(seen.len(), 0)?;
            if at != At::FALSE && seen.insert((segment, at)) {
                entries.extend((segment == segments).then_some(at));
                for letter in self.tape.all_letters().filter(|_| segment < segments) {
                    self.budget().spend(6)?;
                    waiting.push((
                        segment + u64::from(letter == self.tape.separator),
                        inner.borrow_mut().next(at, letter)?,
                    ));
                }
            }
        }
        let (mut kinds, mut tests, mut test_of) =
            (IndexSet::<K, FxBuildHasher>::default(), Vec::new(), FxHashMap::default());
        for entry in entries {
            let (at, is_new) = kinds.insert_full(describe(&inner, entry)?);
            if is_new {
                tests.push(test(&inner, &kinds[at])?);
                is_finite &= tests[at].is_finite();
            }
            test_of.insert(entry, at);
        }
        Machine::new(
            Choice { inner, segments, tests, test_of, separator: self.tape.separator },
            is_finite,
            &self.tape,
        )
    }

    /// The last segment of `inner` is that of the tie's variable.
    fn by_length(&self, inner: Machine<'a>, tie: &Tie) -> Compiled<Machine<'a>> {
        let lengths = |inner: &Shared<'a>, entry| {
            let mut inner = inner.borrow_mut();
            let mut sets = IndexSet::<Vec<At>, FxBuildHasher>::default();
            let (mut set, mut members) = (vec![entry], Vec::new());
            loop {
                if let (tail, false) = sets.insert_full(set.clone()) {
                    return Ok(Lengths { members, tail });
                }
                self.budget().spend(8 * (1 + set.len() * self.tape.separator.index()))?;
                let (mut is_member, mut longer) = (false, Vec::new());
                for at in set {
                    is_member |= inner.accepts(at, &self.tape)?;
                    for letter in self.tape.letters() {
                        longer.push(inner.next(at, letter)?);
                    }
                }
                members.push(is_member);
                longer.sort_unstable();
                longer.dedup();
                set = longer;
            }
        };
        self.by_entry(inner, lengths, |_, lengths| {
            let (factor, holds_if, lengths) = (tie.factor, tie.holds_if.clone(), lengths.clone());
            let precision = Precision {
                threshold: factor * lengths.members.len() as i64 + 1,
                period: factor * lengths.period() as i64,
            };
            let holds_of = move |rest: &BigInt| {
                holds_if.iter().any(|&order| lengths.allows(factor, rest, order))
            };
            self.counting(&tie.rest, precision, holds_of, &tie.text)
        })
    }

    fn some_part(&mut self, exists: &Exists, part: Part, whole: &Term) -> Compiled<Machine<'a>> {
        if part == Part::Run && self.stated.alphabet.has_classes() {
            return Err(Failure::Open(Obstacle::ManyLetters(exists.text.clone())));
        }
        let (own, last) = (Occurrence::of(exists.variables[0]), self.order.len());
        let rest = Occurrence::of(Variable(own.variable.0 + 1));
        let added = &[own, rest][..1 + usize::from(part == Part::Position)];
        let inner = self.inside(last, added, |compiler| compiler.condition(&exists.condition))?;
        let from_the_start = match part {
            Part::Suffix => Part::Prefix,
            Part::ProperSuffix => Part::ProperPrefix,
            other => other,
        };
        // A counter over each suffix is bounded only if the word is read from its end.
        if from_the_start != part && !inner.is_finite() {
            let inner = self.inside(last, &[own.reversed()], |compiler| {
                compiler.condition(&exists.condition)
            })?;
            return self.with_part(inner, from_the_start, &whole.reversed());
        }
        self.with_part(inner, part, whole)
    }

    /// Whether `whole` has a `part` for which `inner` holds.
    fn with_part(&self, inner: Machine<'a>, part: Part, whole: &Term) -> Compiled<Machine<'a>> {
        let words = |inner: &Shared<'a>, entry| {
            let is_finite = inner.borrow().is_finite();
            Machine::new(
                Guesses { part, inner: inner.clone(), entry, tape: self.tape.clone() },
                is_finite,
                &self.tape,
            )
        };
        let describe = |inner: &Shared<'a>, entry| match words(inner, entry)? {
            lazy if !lazy.is_finite() => Ok(Err(entry)),
            finite => self.table_of(finite).map(Ok),
        };
        self.by_entry(inner, describe, |inner, words_or_entry| {
            match (words_or_entry, &self.pieces(whole)?[..]) {
                (Ok((table, finals)), _) => {
                    let dfa = Dfa::from_table(
                        self.stated.alphabet.clone(),
                        table.clone(),
                        finals.clone(),
                        StateId::new(0),
                    );
                    self.membership(whole, dfa)
                }
                (&Err(entry), &[Piece::Segment { at, is_reversed: false }]) => {
                    let own = InSegment {
                        inner: words(inner, entry)?,
                        segment: at as u64,
                        separator: self.tape.separator,
                    };
                    Machine::new(own, false, &self.tape)
                }
                (&Err(entry), _) => words(inner, entry)?.finite(),
            }
        })
    }

    /// The moves and the final states of a finite machine for one word, numbered breadth first.
    fn table_of(&self, mut machine: Machine<'a>) -> Compiled<(Vec<StateId>, Vec<bool>)> {
        let mut states = IndexSet::<At, FxBuildHasher>::from_iter([machine.start()]);
        let (mut table, mut finals) = (Vec::new(), Vec::new());
        while let Some(&at) = states.get_index(finals.len()) {
            finals.push(machine.accepts(at, &self.tape)?);
            for letter in self.tape.letters() {
                self.budget().spend(4)?;
                table.push(StateId::new(states.insert_full(machine.next(at, letter)?).0));
            }
        }
        Ok((table, finals))
    }
}
