//! The tests on numbers. A number is kept only as precisely as its test needs: exactly up to a
//! threshold, and beyond it by its sign and its remainder.
//!
//! Lengths and counts that are added up share one counter. So `count(w, "01") - count(w, "10")` has
//! three values, although neither count is bounded. A counter that can go both ways is kept exactly,
//! and its machine is lazy.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use super::compile::Compiler;
use super::tape::{Compiled, Failure, Machine, Memory};
use super::words::Slot;
use crate::automata::description::{Anchor, Bounds, Interval, Measure, Number, Obstacle, Operator};
use crate::automata::{Dfa, Letter, StateId};
use crate::budget::{Budget, Limit, Stop};

/// No number that is kept comes near an overflow.
const LARGEST: i64 = 1 << 60;
/// What one register's step costs, and its share in a verdict.
const REGISTER_WORK: usize = 6;

/// What stands for a number has its remainder by `period`. If the threshold is above 0, it also has
/// its sign, and is the number itself unless both are at least that far from 0.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    pub threshold: i64,
    pub period: i64,
}

impl Precision {
    pub(super) const SIGN: Self = Self { threshold: 1, period: 1 };

    /// What stands for a `number` that can only grow.
    fn reduce(self, number: i128) -> i64 {
        let past = number - i128::from(self.threshold);
        (if past < 0 { number } else { number - past + past % i128::from(self.period) }) as i64
    }
}

/// A length or a count, times a factor.
struct Addend {
    factor: i64,
    segment: usize,
    /// For a count: a DFA that accepts where an occurrence ends, and the place of its state.
    finder: Option<(Dfa, usize)>,
    /// Its greatest value wherever the verdict matters.
    bound: Option<u64>,
}

enum Register {
    Counter(Vec<Addend>, Precision),
    /// If the last digit comes first, the place after its own has the weight of the next digit.
    Value {
        segment: usize,
        digits: Vec<Option<u32>>,
        base: u32,
        is_reversed: bool,
        precision: Precision,
    },
}

/// How far the addends from `segment` on can move their sum in the direction of `sign`.
fn room(addends: &[Addend], segment: usize, sign: i64) -> Option<i128> {
    let moving = addends.iter().filter(|own| own.segment >= segment && own.factor.signum() == sign);
    moving
        .map(|own| {
            Some(
                i128::from(own.factor.abs())
                    * i128::from(own.bound.filter(|&most| most < 1 << 40)?),
            )
        })
        .sum()
}

/// It remembers the segment, and then the registers' numbers.
struct Counting<'a, P> {
    /// Each with the place of its number.
    registers: Vec<(Register, usize)>,
    start: Vec<u64>,
    /// Its leaves are those places.
    number: Number<usize>,
    holds_of: P,
    /// The segments that matter.
    segments: usize,
    /// A counter that is kept exactly is taken to have no bound once it is further than this from its
    /// threshold.
    reach: i64,
    text: Arc<str>,
    separator: Letter,
    budget: &'a Budget,
}

/// Plans the registers of one test.
struct Planner<'c, 'a> {
    compiler: &'c Compiler<'a>,
    text: &'c Arc<str>,
    registers: Vec<(Register, usize)>,
    start: Vec<u64>,
    is_finite: bool,
}

impl Planner<'_, '_> {
    fn small(&self, number: BigInt) -> Compiled<i64> {
        let bound = self.compiler.budget().bound(Limit::States);
        Ok(number
            .to_i64()
            .filter(|own| own.abs() < LARGEST)
            .ok_or(Stop::Exceeded { limit: Limit::States, bound })?)
    }

    fn unbounded<T>(&self) -> Compiled<T> {
        Err(Failure::Open(Obstacle::Unbounded(self.text.clone())))
    }

    fn place(&mut self, first: u64) -> usize {
        self.start.push(first);
        self.start.len() - 1
    }

    fn counter(
        &mut self,
        additive: &[(BigInt, &Measure)],
        precision: Precision,
    ) -> Compiled<Number<usize>> {
        let compiler = self.compiler;
        let mut addends = Vec::new();
        for (factor, measure) in additive {
            let segment = compiler.segment_of(measure.variable());
            let mut finder = None;
            if let Measure::Count(word, part) = measure {
                let mut slots: Vec<Slot> =
                    compiler.encoded(part.symbols()).into_iter().map(Slot::Is).collect();
                if word.is_reversed != compiler.order[segment].is_reversed {
                    slots.reverse();
                }
                let dfa = compiler.line(&slots, Anchor::End)?;
                let place = self.place(dfa.start().index() as u64);
                finder = Some((dfa, place));
            }
            addends.push(Addend {
                factor: self.small(factor.clone())?,
                segment,
                finder,
                bound: compiler.bounds.of(measure),
            });
        }
        self.is_finite &= precision.threshold == 0
            || [1, -1].iter().any(|&sign| room(&addends, 0, sign).is_some());
        let place = self.place(0);
        self.registers.push((Register::Counter(addends, precision), place));
        Ok(Number::Measure(place))
    }

    /// A sum keeps its sign and its size if all its unbounded parts pull the same way.
    fn sum(&mut self, number: &Number, wanted: Precision) -> Compiled<Number<usize>> {
        let sum = number.as_sum();
        let intervals = |bounds: &Bounds| -> Vec<Interval> {
            let additive = sum.additive.iter().map(|(factor, own)| {
                bounds.interval(&Number::Measure((*own).clone())).scaled(factor)
            });
            let others = sum.others.iter().map(|(factor, own)| bounds.interval(own).scaled(factor));
            others.chain(additive.reduce(Interval::plus)).collect()
        };
        let pull_one_way = |intervals: &Vec<Interval>| {
            let unbounded = || intervals.iter().filter(|own| own.magnitude().is_none());
            wanted.threshold == 0
                || unbounded().count() <= 1
                || unbounded()
                    .all(|own| own.least.as_ref().is_some_and(|least| !least.is_negative()))
                || unbounded()
                    .all(|own| own.greatest.as_ref().is_some_and(|most| !most.is_positive()))
        };
        let Some(intervals) = [&Bounds::default(), &self.compiler.bounds]
            .into_iter()
            .map(intervals)
            .find(pull_one_way)
        else {
            return self.unbounded();
        };
        let bounded_part =
            intervals.iter().filter_map(Interval::magnitude).sum::<BigInt>() + sum.constant.abs();
        let precision = match wanted.threshold {
            0 => wanted,
            own => Precision { threshold: self.small(bounded_part + own)?, ..wanted },
        };
        let mut total = Number::Constant(sum.constant.clone());
        if !sum.additive.is_empty() {
            total = Number::binary(Operator::Plus, total, self.counter(&sum.additive, precision)?);
        }
        for (factor, part) in &sum.others {
            let part = Number::binary(
                Operator::Times,
                Number::Constant(factor.clone()),
                self.part(part, precision)?,
            );
            total = Number::binary(Operator::Plus, total, part);
        }
        Ok(total)
    }

    /// `number` is one of the other parts of a sum.
    fn part(&mut self, number: &Number, wanted: Precision) -> Compiled<Number<usize>> {
        let with_sign = Precision { threshold: wanted.threshold.max(1), ..wanted };
        let (operator, [left, right]) = match number {
            Number::Measure(Measure::Value(word, base)) => {
                let segment = self.compiler.segment_of(word.variable);
                let digits = self
                    .compiler
                    .stated
                    .alphabet
                    .symbols()
                    .iter()
                    .map(|own| own.digit(*base))
                    .collect();
                let is_reversed = word.is_reversed != self.compiler.order[segment].is_reversed;
                let place = self.place(0);
                self.place(wanted.reduce(1) as u64);
                self.registers.push((
                    Register::Value {
                        segment,
                        digits,
                        base: *base,
                        is_reversed,
                        precision: wanted,
                    },
                    place,
                ));
                return Ok(Number::Measure(place));
            }
            Number::Absolute(inner) => return Ok(self.sum(inner, with_sign)?.absolute()),
            Number::Binary(operator, parts) => (*operator, &**parts),
            Number::Constant(_) | Number::Measure(_) => return self.sum(number, wanted),
        };
        let precision = match (operator, left.as_constant(), right.as_constant()) {
            (Operator::Remainder, _, Some(modulus)) => {
                Precision { threshold: 0, period: self.small(modulus.clone())? }
            }
            (Operator::Quotient, _, Some(divisor)) => Precision {
                threshold: self.small(divisor * (wanted.threshold + wanted.threshold.signum()))?,
                period: self.small(divisor * wanted.period)?,
            },
            (Operator::Power, Some(_), _) if wanted.period == 1 => {
                Precision { threshold: 1 + i64::from(with_sign.threshold.ilog2()), period: 1 }
            }
            (Operator::Least | Operator::Greatest, ..) if wanted.period == 1 => with_sign,
            (Operator::Least | Operator::Greatest | Operator::Power, ..)
                if operator != Operator::Power || right.as_constant().is_none() =>
            {
                // One side must be known exactly. For a power, that is the exponent.
                let sides =
                    [right, left].into_iter().take(if operator == Operator::Power { 1 } else { 2 });
                let Some(most) =
                    sides.filter_map(|own| self.compiler.bounds.interval(own).magnitude()).min()
                else {
                    return self.unbounded();
                };
                Precision {
                    threshold: self.small(most + BigInt::one())?.max(wanted.threshold),
                    ..wanted
                }
            }
            _ => wanted,
        };
        let side = |planner: &mut Self, own: &Number| match own {
            Number::Constant(value) => Ok(Number::Constant(value.clone())),
            _ => planner.sum(own, precision),
        };
        Ok(Number::binary(operator, side(self, left)?, side(self, right)?))
    }
}

impl<'a> Compiler<'a> {
    /// Whether `holds_of` the value of `number`, for which `precision` is enough. It is false if the
    /// number has no value. `text` is that of the test.
    pub(super) fn counting(
        &self,
        number: &Number,
        precision: Precision,
        holds_of: impl Fn(&BigInt) -> bool + 'a,
        text: &Arc<str>,
    ) -> Compiled<Machine<'a>> {
        let Some(number) = self.with_values(number) else { return Ok(Machine::constant(false)) };
        let mut planner = Planner {
            compiler: self,
            text,
            registers: Vec::new(),
            start: vec![0],
            is_finite: true,
        };
        let segments =
            number.variables().into_iter().map(|own| self.segment_of(own) + 1).max().unwrap_or(0);
        let number = planner.sum(&number, precision)?;
        let Planner { registers, start, is_finite, .. } = planner;
        let (text, separator, budget) = (text.clone(), self.tape.separator, self.budget());
        let counting = Counting {
            registers,
            start,
            number,
            holds_of,
            segments,
            reach: self.reach,
            text,
            separator,
            budget,
        };
        Machine::new(counting, is_finite, &self.tape)
    }

    /// With constants for the measures of the variables that have values; `None` if one has none.
    pub(super) fn with_values(&self, number: &Number) -> Option<Number> {
        number.replacing(&mut |measure| match self.values.has(measure.variable()) {
            true => self.values.measure(measure).0.map(Number::Constant),
            false => Some(Number::Measure(measure.clone())),
        })
    }
}

impl<P: Fn(&BigInt) -> bool> Counting<'_, P> {
    fn verdict(&self, numbers: &[u64]) -> Compiled<Option<bool>> {
        if (numbers[0] as usize) < self.segments {
            return Ok(None);
        }
        self.budget.spend(REGISTER_WORK * (2 + self.registers.len()))?;
        let value = self.number.value(&mut |&place| Some((numbers[place] as i64).into()));
        Ok(Some(value.is_some_and(|value| (self.holds_of)(&value))))
    }

    /// What stands for the `sum` of `addends` in this `segment`; `None` if it is past their bounds.
    fn kept(
        &self,
        sum: i128,
        addends: &[Addend],
        precision: Precision,
        segment: usize,
    ) -> Compiled<Option<i64>> {
        if precision.threshold == 0 {
            return Ok(Some(sum.rem_euclid(precision.period.into()) as i64));
        }
        let sign = if sum < 0 { -1 } else { 1 };
        if room(addends, 0, sign).is_some_and(|most| sum.abs() > most)
            && room(addends, 0, -sign) != Some(0)
        {
            return Ok(None);
        }
        match room(addends, segment, -sign)
            .and_then(|back| i64::try_from(back).ok().filter(|own| *own < LARGEST))
        {
            Some(back) => Ok(Some(
                sign * Precision { threshold: precision.threshold + back, ..precision }
                    .reduce(sum.abs()),
            )),
            None if room(addends, 0, sign).is_some() && sum.abs() < LARGEST.into() => {
                Ok(Some(sum as i64))
            }
            None => {
                let step = addends.iter().map(|own| own.factor.abs()).max().unwrap_or(1);
                let most = precision
                    .threshold
                    .saturating_add(self.reach.saturating_mul(step))
                    .min(LARGEST);
                if sum.abs() > most.into() {
                    Err(Failure::Open(Obstacle::Unbounded(self.text.clone())))
                } else {
                    Ok(Some(sum as i64))
                }
            }
        }
    }
}

impl<P: Fn(&BigInt) -> bool> Memory for Counting<'_, P> {
    fn start(&mut self, numbers: &mut Vec<u64>) -> Compiled<Option<bool>> {
        numbers.clone_from(&self.start);
        self.verdict(numbers)
    }

    fn step(&mut self, numbers: &mut Vec<u64>, letter: Letter) -> Compiled<Option<bool>> {
        self.budget.spend(REGISTER_WORK * self.registers.len())?;
        numbers[0] += u64::from(letter == self.separator);
        let read = (letter != self.separator).then_some(numbers[0] as usize);
        for &(ref register, place) in &self.registers {
            let own = i128::from(numbers[place] as i64);
            match register {
                Register::Counter(addends, precision) => {
                    let mut sum = own;
                    for Addend { factor, segment, finder, .. } in addends {
                        let is_read = read == Some(*segment);
                        let is_counted = finder.as_ref().is_none_or(|(dfa, place)| {
                            let state = StateId::new(numbers[*place] as usize);
                            let next = if is_read { dfa.next(state, letter) } else { dfa.start() };
                            numbers[*place] = next.index() as u64;
                            dfa.is_accepting(next)
                        });
                        sum += i128::from(*factor) * i128::from(is_read && is_counted);
                    }
                    let Some(kept) = self.kept(sum, addends, *precision, numbers[0] as usize)?
                    else {
                        return Ok(Some(false));
                    };
                    numbers[place] = kept as u64;
                }
                Register::Value { segment, digits, base, is_reversed, precision }
                    if read == Some(*segment) =>
                {
                    let Some(digit) = digits[letter].map(i128::from) else {
                        return Ok(Some(false));
                    };
                    let (base, weight) = (i128::from(*base), i128::from(numbers[place + 1]));
                    numbers[place] = precision.reduce(if *is_reversed {
                        own + digit * weight
                    } else {
                        own * base + digit
                    }) as u64;
                    if *is_reversed {
                        numbers[place + 1] = precision.reduce(weight * base) as u64;
                    }
                }
                Register::Value { .. } => {}
            }
        }
        self.verdict(numbers)
    }
}
