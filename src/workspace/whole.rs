//! A whole number of any size. Rules compute millions of them, so a small one takes no allocation.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Whole {
    Small(i64),
    /// It does not fit the other variant.
    Large(Arc<BigInt>),
}

impl Whole {
    pub(crate) fn big(&self) -> BigInt {
        match self {
            Self::Small(small) => (*small).into(),
            Self::Large(large) => (**large).clone(),
        }
    }

    pub(super) fn bits(&self) -> u64 {
        match self {
            Self::Small(small) => (u64::BITS - small.unsigned_abs().leading_zeros()).into(),
            Self::Large(large) => large.bits(),
        }
    }

    pub(super) fn successor(&self) -> Self {
        let small = self.to_i64().and_then(|small| small.checked_add(1));
        small.map_or_else(|| (self.big() + 1u8).into(), Self::Small)
    }
}

impl From<BigInt> for Whole {
    fn from(number: BigInt) -> Self {
        number.to_i64().map_or_else(|| Self::Large(Arc::new(number)), Self::Small)
    }
}

impl From<&BigInt> for Whole {
    fn from(number: &BigInt) -> Self {
        number.to_i64().map_or_else(|| number.clone().into(), Self::Small)
    }
}

impl From<usize> for Whole {
    fn from(number: usize) -> Self {
        i64::try_from(number).map_or_else(|_| BigInt::from(number).into(), Self::Small)
    }
}

impl ToPrimitive for Whole {
    fn to_i64(&self) -> Option<i64> {
        if let Self::Small(small) = self { Some(*small) } else { None }
    }

    fn to_u64(&self) -> Option<u64> {
        match self {
            Self::Small(small) => small.to_u64(),
            Self::Large(large) => large.to_u64(),
        }
    }
}

impl Ord for Whole {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(left), Self::Small(right)) => left.cmp(right),
            (Self::Large(left), Self::Large(right)) => left.cmp(right),
            (Self::Large(large), _) if large.is_negative() => Ordering::Less,
            (Self::Large(_), _) => Ordering::Greater,
            _ => other.cmp(self).reverse(),
        }
    }
}

impl PartialOrd for Whole {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Whole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(small) => small.fmt(f),
            Self::Large(large) => large.fmt(f),
        }
    }
}
