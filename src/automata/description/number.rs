//! The numbers that a description compares.

use num_bigint::{BigInt, Sign};
use num_traits::{Euclid, Signed, Zero};

use super::{NumberVariable, Occurrence};
use crate::automata::{Symbol, Word};

/// A natural number that depends on one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Variable(NumberVariable),
    Length(Occurrence),
    /// The places at which a word that is not empty occurs.
    Count(Occurrence, Word),
    /// In a base from 2 to 36. A word with a letter that is no digit has none.
    Value(Occurrence, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
}

/// An integer. A part without a measure is always one constant.
#[derive(Clone, Debug)]
pub(crate) enum Number {
    Constant(BigInt),
    Measure(Measure),
    Binary(Operator, Box<[Self; 2]>),
    /// Never negative. The modulus is at least 1.
    Remainder(Box<Self>, u64),
}

impl Operator {
    fn apply(self, left: BigInt, right: BigInt) -> BigInt {
        match self {
            Self::Plus => left + right,
            Self::Minus => left - right,
            Self::Times => left * right,
        }
    }
}

impl Symbol {
    /// 0 to 9, and then the letters of either case.
    pub(crate) fn digit(&self, base: u32) -> Option<u32> {
        if let Self::Char(c) = self { c.to_digit(base) } else { None }
    }
}

impl Number {
    pub(crate) fn binary(operator: Operator, left: Self, right: Self) -> Self {
        match (left, right) {
            (Self::Constant(left), Self::Constant(right)) => {
                Self::Constant(operator.apply(left, right))
            }
            (left, right) => Self::Binary(operator, Box::new([left, right])),
        }
    }

    pub(crate) fn remainder(self, modulus: u64) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(value.rem_euclid(&modulus.into())),
            other => Self::Remainder(Box::new(other), modulus),
        }
    }

    /// `None` if a measure has none.
    pub(crate) fn value(&self, of: &mut impl FnMut(&Measure) -> Option<BigInt>) -> Option<BigInt> {
        match self {
            Self::Constant(value) => Some(value.clone()),
            Self::Measure(measure) => of(measure),
            Self::Binary(operator, parts) => {
                Some(operator.apply(parts[0].value(of)?, parts[1].value(of)?))
            }
            Self::Remainder(inner, modulus) => {
                Some(inner.value(of)?.rem_euclid(&(*modulus).into()))
            }
        }
    }

    /// Each measure as often as it is written, with the modulus nearest around it.
    pub(crate) fn measures(&self) -> Vec<(&Measure, Option<u64>)> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Measure(measure) => vec![(measure, None)],
            Self::Binary(_, parts) => parts.iter().flat_map(Self::measures).collect(),
            Self::Remainder(inner, modulus) => {
                let within =
                    |(measure, nearer): (_, Option<u64>)| (measure, nearer.or(Some(*modulus)));
                inner.measures().into_iter().map(within).collect()
            }
        }
    }

    /// If it is ±(sums and products of naturals) + b, where b is made of constants and remainders:
    /// a bound on |b|. Once the first part is past that, only its sign matters.
    pub(crate) fn bounded_part(&self) -> Option<BigInt> {
        self.trend().map(|(_, bounded_part)| bounded_part)
    }

    /// The sign of the unbounded part, and the bounded_part.
    fn trend(&self) -> Option<(Sign, BigInt)> {
        let (operator, [left, right]) = match self {
            Self::Constant(value) => return Some((Sign::NoSign, value.abs())),
            Self::Remainder(_, modulus) => return Some((Sign::NoSign, (*modulus).into())),
            Self::Measure(_) => return Some((Sign::Plus, BigInt::zero())),
            Self::Binary(operator, parts) => (*operator, &**parts),
        };
        match (operator, left, right) {
            (Operator::Times, Self::Constant(factor), other)
            | (Operator::Times, other, Self::Constant(factor)) => other
                .trend()
                .map(|(sign, bounded_part)| (sign * factor.sign(), bounded_part * factor.abs())),
            (Operator::Times, ..) => self.is_natural().then(|| (Sign::Plus, BigInt::zero())),
            (Operator::Plus | Operator::Minus, ..) => {
                let (first, first_slack) = left.trend()?;
                let (second, second_slack) = right.trend()?;
                let second = if operator == Operator::Minus { -second } else { second };
                let sign = if first == Sign::NoSign { second } else { first };
                (first * second != Sign::Minus).then(|| (sign, first_slack + second_slack))
            }
        }
    }

    fn is_natural(&self) -> bool {
        match self {
            Self::Constant(value) => !value.is_negative(),
            Self::Measure(_) | Self::Remainder(..) => true,
            Self::Binary(operator, parts) => {
                *operator != Operator::Minus && parts.iter().all(Self::is_natural)
            }
        }
    }
}
