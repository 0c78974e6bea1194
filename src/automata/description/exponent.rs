//! How often a block of letters is repeated.

use super::{Measure, Number, Operator, Variable};

/// It grows strictly with each of its variables, so a word's length bounds them all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Exponent {
    Constant(usize),
    Variable(Variable),
    Sum(Box<[Self; 2]>),
    Product(Box<[Self; 2]>),
    Power(Box<[Self; 2]>),
}

impl Exponent {
    /// `None` if one variable could hide another, as in n·m with n = 0, or a factor is 0.
    pub(crate) fn product(left: Self, right: Self) -> Option<Self> {
        let grows = match (left.constant(), right.constant()) {
            (Some(_), Some(_)) => true,
            (Some(factor), None) | (None, Some(factor)) => factor > 0,
            (None, None) => [left.variables(), right.variables()]
                .concat()
                .windows(2)
                .all(|two| two[0] == two[1]),
        };
        grows.then(|| Self::Product(Box::new([left, right])))
    }

    /// `None` unless it is like n² or 2ⁿ.
    pub(crate) fn power(base: Self, degree: Self) -> Option<Self> {
        let grows = match (base.constant(), degree.constant()) {
            (Some(_), Some(_)) => true,
            (Some(base), None) => base > 1,
            (None, Some(degree)) => degree > 0,
            (None, None) => false,
        };
        grows.then(|| Self::Power(Box::new([base, degree])))
    }

    /// It saturates at a number that no word's length reaches.
    pub(crate) fn value(&self, of: &impl Fn(Variable) -> usize) -> usize {
        match self {
            Self::Constant(value) => *value,
            Self::Variable(variable) => of(*variable),
            Self::Sum(parts) => parts[0].value(of).saturating_add(parts[1].value(of)),
            Self::Product(parts) => parts[0].value(of).saturating_mul(parts[1].value(of)),
            Self::Power(parts) => {
                parts[0].value(of).saturating_pow(parts[1].value(of).try_into().unwrap_or(u32::MAX))
            }
        }
    }

    pub(crate) fn constant(&self) -> Option<usize> {
        self.variables().is_empty().then(|| self.value(&|_| 0))
    }

    /// Each as often as it is written.
    pub(crate) fn variables(&self) -> Vec<Variable> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Variable(variable) => vec![*variable],
            Self::Sum(parts) | Self::Product(parts) | Self::Power(parts) => {
                parts.iter().flat_map(Self::variables).collect()
            }
        }
    }

    /// Whether it is a constant plus multiples of variables, once those that `are_fixed` have values.
    pub(crate) fn is_linear(&self, are_fixed: &impl Fn(Variable) -> bool) -> bool {
        let is_fixed = |part: &Self| part.variables().into_iter().all(are_fixed);
        match self {
            Self::Constant(_) | Self::Variable(_) => true,
            Self::Sum(parts) => parts.iter().all(|part| part.is_linear(are_fixed)),
            Self::Product(parts) => {
                parts.iter().all(|part| part.is_linear(are_fixed)) && parts.iter().any(is_fixed)
            }
            Self::Power(_) => is_fixed(self),
        }
    }

    pub(crate) fn number(&self) -> Number {
        let (operator, parts) = match self {
            Self::Constant(value) => return Number::Constant((*value).into()),
            Self::Variable(variable) => return Number::Measure(Measure::Length(*variable)),
            Self::Sum(parts) => (Operator::Plus, parts),
            Self::Product(parts) => (Operator::Times, parts),
            Self::Power(parts) => (Operator::Power, parts),
        };
        Number::binary(operator, parts[0].number(), parts[1].number())
    }

    /// The signs and operands written, which is what its value costs.
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Constant(_) | Self::Variable(_) => 1,
            Self::Sum(parts) | Self::Product(parts) | Self::Power(parts) => {
                1 + parts[0].size() + parts[1].size()
            }
        }
    }
}
