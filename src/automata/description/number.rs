//! The numbers that a description compares.

use num_bigint::BigInt;
use num_traits::{Euclid, One, Pow, Signed, Zero};

use super::{Occurrence, Variable};
use crate::automata::{Symbol, Word};

/// A natural number that depends on one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    /// The length of a word, or a number itself.
    Length(Variable),
    /// The places at which a word that is not empty occurs.
    Count(Occurrence, Word),
    /// In a base from 2 to 36. A word with a letter that is not a digit has none.
    Value(Occurrence, u32),
}

impl Measure {
    pub(crate) fn variable(&self) -> Variable {
        match self {
            Self::Length(variable) => *variable,
            Self::Count(word, _) | Self::Value(word, _) => word.variable,
        }
    }

    /// Whether each letter adds 0 or 1 to it.
    pub(crate) fn is_additive(&self) -> bool {
        !matches!(self, Self::Value(..))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
    /// These two take a positive constant on the right. A remainder is never negative.
    Remainder,
    Quotient,
    /// The exponent is a small positive constant; or it is a length, and the base a constant above 1.
    Power,
    Least,
    Greatest,
}

/// An integer that is computed from leaves of the type `M`. A part with no leaf is one constant.
#[derive(Clone, Debug)]
pub(crate) enum Number<M = Measure> {
    Constant(BigInt),
    Measure(M),
    Binary(Operator, Box<[Self; 2]>),
    Absolute(Box<Self>),
}

impl Operator {
    fn apply(self, left: BigInt, right: BigInt) -> BigInt {
        match self {
            Self::Plus => left + right,
            Self::Minus => left - right,
            Self::Times => left * right,
            Self::Remainder => left.rem_euclid(&right),
            Self::Quotient => left.div_euclid(&right),
            Self::Power => Pow::pow(left, right.magnitude()),
            Self::Least => left.min(right),
            Self::Greatest => left.max(right),
        }
    }
}

impl Symbol {
    /// 0 to 9, and then the letters of either case.
    pub(crate) fn digit(&self, base: u32) -> Option<u32> {
        if let Self::Char(c) = self { c.to_digit(base) } else { None }
    }
}

impl<M> Number<M> {
    pub(crate) fn binary(operator: Operator, left: Self, right: Self) -> Self {
        match (left, right) {
            (Self::Constant(left), Self::Constant(right)) => {
                Self::Constant(operator.apply(left, right))
            }
            // A number is even exactly if its negative is. Without this, the sign would be counted.
            (Self::Absolute(inner), Self::Constant(two))
                if matches!(operator, Operator::Remainder) && two == 2.into() =>
            {
                Self::binary(operator, *inner, Self::Constant(two))
            }
            (left, right) => Self::Binary(operator, Box::new([left, right])),
        }
    }

    pub(crate) fn absolute(self) -> Self {
        if let Self::Constant(value) = self {
            Self::Constant(value.abs())
        } else {
            Self::Absolute(Box::new(self))
        }
    }

    pub(crate) fn as_constant(&self) -> Option<&BigInt> {
        if let Self::Constant(value) = self { Some(value) } else { None }
    }

    /// `None` if a measure has none.
    pub(crate) fn value(&self, of: &mut impl FnMut(&M) -> Option<BigInt>) -> Option<BigInt> {
        match self {
            Self::Constant(value) => Some(value.clone()),
            Self::Measure(measure) => of(measure),
            Self::Binary(operator, parts) => {
                Some(operator.apply(parts[0].value(of)?, parts[1].value(of)?))
            }
            Self::Absolute(inner) => Some(inner.value(of)?.abs()),
        }
    }

    /// Its constants and its measures, left to right.
    pub(crate) fn leaves(&self) -> Vec<&Self> {
        match self {
            Self::Constant(_) | Self::Measure(_) => vec![self],
            Self::Binary(_, parts) => parts.iter().flat_map(Self::leaves).collect(),
            Self::Absolute(inner) => inner.leaves(),
        }
    }

    pub(crate) fn measures(&self) -> impl Iterator<Item = &M> {
        self.leaves()
            .into_iter()
            .filter_map(|leaf| if let Self::Measure(own) = leaf { Some(own) } else { None })
    }
}

/// A number as a constant plus multiples of its other parts.
#[derive(Default)]
pub(crate) struct Sum<'n> {
    pub constant: BigInt,
    /// Lengths and counts, each once. No factor is 0.
    pub additive: Vec<(BigInt, &'n Measure)>,
    pub others: Vec<(BigInt, &'n Number)>,
}

impl<'n> Sum<'n> {
    fn add(&mut self, factor: BigInt, number: &'n Number) {
        match number {
            Number::Constant(value) => self.constant += factor * value,
            Number::Measure(measure) if measure.is_additive() => {
                match self.additive.iter_mut().find(|own| own.1 == measure) {
                    Some(own) => own.0 += factor,
                    None => self.additive.push((factor, measure)),
                }
            }
            Number::Binary(operator, parts) => match (operator, &**parts) {
                (Operator::Plus | Operator::Minus, [left, right]) => {
                    self.add(factor.clone(), left);
                    self.add(if *operator == Operator::Plus { factor } else { -factor }, right);
                }
                (
                    Operator::Times,
                    [Number::Constant(own), other] | [other, Number::Constant(own)],
                ) => self.add(factor * own, other),
                _ => self.others.push((factor, number)),
            },
            _ => self.others.push((factor, number)),
        }
    }
}

impl Number {
    pub(crate) fn variables(&self) -> Vec<Variable> {
        self.measures().map(Measure::variable).collect()
    }

    pub(crate) fn as_sum(&self) -> Sum<'_> {
        let mut sum = Sum::default();
        sum.add(BigInt::one(), self);
        sum.additive.retain(|own| !own.0.is_zero());
        sum
    }

    /// With other numbers in place of its measures; `None` if `replace` gives that for one.
    pub(crate) fn replacing(
        &self,
        replace: &mut impl FnMut(&Measure) -> Option<Self>,
    ) -> Option<Self> {
        Some(match self {
            Self::Constant(_) => self.clone(),
            Self::Measure(measure) => replace(measure)?,
            Self::Binary(operator, parts) => {
                Self::binary(*operator, parts[0].replacing(replace)?, parts[1].replacing(replace)?)
            }
            Self::Absolute(inner) => inner.replacing(replace)?.absolute(),
        })
    }
}
