//! The upper bounds that a condition puts on lengths, counts and values, as `n + m <= 5` does.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Pow, Signed, ToPrimitive, Zero};

use super::{Anchor, Condition, Measure, Number, Operator, Term, Test, Variable};

/// The least and the greatest value of a number. `None` is no bound on that side.
#[derive(Clone, Debug, Default)]
pub(crate) struct Interval {
    pub least: Option<BigInt>,
    pub greatest: Option<BigInt>,
}

impl Interval {
    fn natural(greatest: Option<BigInt>) -> Self {
        Self { least: Some(BigInt::ZERO), greatest }
    }

    /// The greatest absolute value, if there is one.
    pub(crate) fn magnitude(&self) -> Option<BigInt> {
        Some(self.least.as_ref()?.abs().max(self.greatest.as_ref()?.abs()))
    }

    pub(crate) fn scaled(&self, factor: &BigInt) -> Self {
        let [low, high] =
            [&self.least, &self.greatest].map(|end| end.as_ref().map(|end| end * factor));
        if factor.is_negative() {
            Self { least: high, greatest: low }
        } else {
            Self { least: low, greatest: high }
        }
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        let sum = |own: Option<BigInt>, other: Option<BigInt>| Some(own? + other?);
        Self { least: sum(self.least, other.least), greatest: sum(self.greatest, other.greatest) }
    }

    fn is_natural(&self) -> bool {
        self.least.as_ref().is_some_and(|least| !least.is_negative())
    }
}

/// The greatest value of some measures. Each is there once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bounds(pub Vec<(Measure, u64)>);

/// Gives the length of the longest word of an operand, if it is finite.
pub(crate) type Longest<'a> = &'a dyn Fn(usize) -> Option<usize>;

impl Bounds {
    fn stated(&self, measure: &Measure) -> Option<u64> {
        self.0.iter().find(|own| own.0 == *measure).map(|own| own.1)
    }

    pub(crate) fn length(&self, variable: Variable) -> Option<u64> {
        self.stated(&Measure::Length(variable))
    }

    pub(crate) fn of(&self, measure: &Measure) -> Option<u64> {
        let by_length = self.length(measure.variable()).and_then(|length| match measure {
            Measure::Value(_, base) => u64::from(*base).checked_pow(length.try_into().ok()?),
            _ => Some(length),
        });
        self.stated(measure).into_iter().chain(by_length).min()
    }

    fn lower(&mut self, measure: &Measure, bound: u64) {
        match self.0.iter_mut().find(|own| own.0 == *measure) {
            Some(own) => own.1 = own.1.min(bound),
            None => self.0.push((measure.clone(), bound)),
        }
    }

    pub(crate) fn interval(&self, number: &Number) -> Interval {
        let (operator, [left, right]) = match number {
            Number::Constant(value) => {
                return Interval { least: Some(value.clone()), greatest: Some(value.clone()) };
            }
            Number::Measure(measure) => {
                return Interval::natural(self.of(measure).map(BigInt::from));
            }
            Number::Absolute(inner) => return Interval::natural(self.interval(inner).magnitude()),
            Number::Binary(operator, parts) => (*operator, &**parts),
        };
        let (first, second) = (self.interval(left), self.interval(right));
        let within = |magnitude: Option<BigInt>, is_natural: bool| match is_natural {
            true => Interval::natural(magnitude),
            false => Interval { least: magnitude.clone().map(|own| -own), greatest: magnitude },
        };
        let (magnitudes, are_natural) =
            (first.magnitude().zip(second.magnitude()), first.is_natural() && second.is_natural());
        match (operator, left.as_constant(), right.as_constant()) {
            (Operator::Plus, ..) => first.plus(second),
            (Operator::Minus, ..) => first.plus(second.scaled(&BigInt::from(-1))),
            (Operator::Times, Some(factor), _) => second.scaled(factor),
            (Operator::Times, _, Some(factor)) => first.scaled(factor),
            (Operator::Times, ..) => {
                within(magnitudes.map(|(own, other)| own * other), are_natural)
            }
            (Operator::Remainder, ..) => {
                Interval::natural(second.greatest.map(|modulus| modulus - 1))
            }
            (Operator::Quotient, ..) => within(first.magnitude(), are_natural),
            (Operator::Power, ..) => {
                let power = |(base, degree): (BigInt, BigInt)| {
                    degree.to_u8().map(|degree| Pow::pow(base, degree))
                };
                within(magnitudes.and_then(power), are_natural)
            }
            (Operator::Least, ..) => Interval {
                least: first.least.min(second.least),
                greatest: first.greatest.into_iter().chain(second.greatest).min(),
            },
            (Operator::Greatest, ..) => Interval {
                least: first.least.max(second.least),
                greatest: first.greatest.zip(second.greatest).map(|(own, other)| own.max(other)),
            },
        }
    }

    /// Adds what follows if `number` is at most `most`.
    fn learn_at_most(&mut self, number: &Number, most: i8) {
        let sum = number.as_sum();
        let additive =
            sum.additive.iter().map(|(factor, own)| (factor, Number::Measure((*own).clone())));
        let parts: Vec<_> = additive
            .chain(sum.others.iter().map(|(factor, own)| (factor, (*own).clone())))
            .collect();
        let least = parts.iter().map(|(factor, own)| self.interval(own).scaled(factor).least);
        let Some(least) = least.sum::<Option<BigInt>>() else { return };
        // A measure may be 0, so its own share in `least` is nothing.
        let room = (BigInt::from(most) - &sum.constant - least).max(BigInt::ZERO);
        for (factor, part) in parts.iter().filter(|(factor, _)| factor.is_positive()) {
            let measure = match part {
                Number::Measure(measure) => Some(measure),
                // A power of a natural number is at least as large as its base, or its exponent.
                Number::Binary(Operator::Power, own) => own
                    .iter()
                    .find_map(|own| if let Number::Measure(own) = own { Some(own) } else { None }),
                _ => None,
            };
            if let Some((measure, bound)) = measure.zip((&room / *factor).to_u64()) {
                self.lower(measure, bound);
            }
        }
    }

    fn learn_length(&mut self, word: &Term, most: usize) {
        word.variables().into_iter().for_each(|own| self.lower(&Measure::Length(own), most as u64));
    }

    /// Adds what follows if `test` has this `truth`.
    fn learn_from_test(&mut self, test: &Test, truth: bool, longest: Longest) {
        match test {
            Test::Numbers { left, right, holds_if } => {
                let has_value = left.measures().chain(right.measures()).all(Measure::is_additive);
                let allows =
                    |order: Ordering| holds_if.contains(&order) == truth || !(truth || has_value);
                for (own, other, order) in
                    [(left, right, Ordering::Greater), (right, left, Ordering::Less)]
                {
                    if !allows(order) {
                        let difference =
                            Number::binary(Operator::Minus, own.clone(), other.clone());
                        self.learn_at_most(&difference, -i8::from(!allows(Ordering::Equal)));
                    }
                }
            }
            Test::Occurs { word, part, anchor } if truth => {
                for (outer, inner) in [(word, part), (part, word)]
                    .into_iter()
                    .take(1 + usize::from(*anchor == Anchor::Whole))
                {
                    let length = self.interval(&outer.length()).greatest;
                    if let Some(most) = length.and_then(|own| own.to_usize()) {
                        self.learn_length(inner, most);
                    }
                }
            }
            Test::In { word, operand, .. } if truth => {
                longest(*operand).into_iter().for_each(|most| self.learn_length(word, most))
            }
            _ => {}
        }
    }

    /// Adds what follows if all of `parts` hold.
    pub(crate) fn learn_from_all(&mut self, parts: &[&Condition], longest: Longest) {
        /// One bound may give another, as in `n <= m and m <= 4`. This many steps are followed.
        const ROUNDS: usize = 4;
        for _ in 0..ROUNDS {
            let known = self.0.len();
            parts.iter().for_each(|part| self.learn(part, true, longest));
            if self.0.len() == known {
                break;
            }
        }
    }

    fn learn(&mut self, condition: &Condition, truth: bool, longest: Longest) {
        match condition {
            Condition::Test(test, _) => self.learn_from_test(test, truth, longest),
            Condition::Not(inner) => self.learn(inner, !truth, longest),
            Condition::All(parts) if truth => {
                parts.iter().for_each(|part| self.learn(part, true, longest))
            }
            // Some part is false, so only what follows from each of them is known.
            Condition::All(parts) => {
                let alone = parts.iter().map(|part| {
                    let mut own = self.clone();
                    own.learn(part, false, longest);
                    own.0
                });
                let shared = alone.reduce(|all, next| {
                    let next = Self(next);
                    all.into_iter()
                        .filter_map(|(own, bound)| {
                            Some((own.clone(), next.stated(&own)?.max(bound)))
                        })
                        .collect()
                });
                self.0 = shared.unwrap_or_else(|| self.0.clone());
            }
            Condition::Exists(_) => {}
        }
    }
}

impl Term {
    pub(crate) fn length(&self) -> Number {
        let length = |factor: &super::Factor| match factor {
            super::Factor::Word(own) => Number::Measure(Measure::Length(own.variable)),
            super::Factor::Power(block, times) => Number::binary(
                Operator::Times,
                Number::Constant(block.len().into()),
                times.number(),
            ),
        };
        let sum =
            self.0.iter().map(length).reduce(|sum, next| Number::binary(Operator::Plus, sum, next));
        sum.unwrap_or(Number::Constant(BigInt::zero()))
    }
}
