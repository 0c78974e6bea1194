//! Whole numbers of any size and sign.

use num_bigint::BigInt;
use num_traits::{Euclid, Pow, Signed, ToPrimitive, Zero};

use super::Whole;
use super::{EvalFault, Value};
use crate::budget::{Bounded, Budget, Limit};
use crate::syntax::Operator;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ArithmeticFault {
    #[error("this divides by 0")]
    DivisionByZero,
    #[error("the exponent is negative, and there are only whole numbers")]
    NegativeExponent,
    #[error("this list is empty, so it has no least or greatest item")]
    EmptyList,
}

/// Whether `operator` is arithmetic when its first operand is `first`.
pub(super) fn applies(operator: Operator, first: &Value) -> bool {
    use Operator::*;
    match operator {
        Times | Remainder | Negation => true,
        Plus | Minus | Dot | Power => matches!(first, Value::Number(_) | Value::Undefined),
        Union | Intersection | Complement | Star | Reversal | Length => false,
    }
}

/// Charges for multiplying or dividing numbers of so many bits, as on paper with 64-bit digits.
fn charge([left, right]: [u64; 2], budget: &Budget) -> Bounded<()> {
    budget.check(Limit::Digits, (left.saturating_add(right) as f64 * 2f64.log10()) as usize)?;
    budget.spend((1 + left / 64).saturating_mul(1 + right / 256) as usize)
}

#[inline]
pub(super) fn binary(
    operator: Operator,
    left: &Whole,
    right: &Whole,
    budget: &Budget,
) -> Result<Whole, EvalFault> {
    let small = left.to_i64().zip(right.to_i64()).and_then(|(left, right)| match operator {
        Operator::Plus => left.checked_add(right),
        Operator::Minus => left.checked_sub(right),
        Operator::Remainder => left.checked_rem_euclid(right),
        Operator::Power => left.checked_pow(right.try_into().ok()?),
        _ => left.checked_mul(right),
    });
    small.map_or_else(
        || on_large(operator, left.big(), right.big(), budget).map(Whole::from),
        |own| Ok(Whole::Small(own)),
    )
}

/// By trial division, which the work limit stops at about 18 digits.
pub(super) fn is_prime(number: &BigInt, budget: &Budget) -> Bounded<bool> {
    let small = number.to_u64();
    let divides =
        |divisor: u64| small.map_or_else(|| (number % divisor).is_zero(), |own| own % divisor == 0);
    let last = if number.is_negative() { 0 } else { number.sqrt().to_u64().unwrap_or(u64::MAX) };
    for divisor in (2..=last.min(2)).chain((3..=last).step_by(2)) {
        budget.spend(if small.is_some() { 1 } else { 4 + number.bits() as usize / 64 })?;
        if divides(divisor) {
            return Ok(false);
        }
    }
    Ok(*number > BigInt::from(1))
}

fn on_large(
    operator: Operator,
    left: BigInt,
    right: BigInt,
    budget: &Budget,
) -> Result<BigInt, EvalFault> {
    let bits = [left.bits(), right.bits()];
    budget.spend(((bits[0] + bits[1]) / 64) as usize)?;
    Ok(match operator {
        Operator::Plus => left + right,
        Operator::Minus => left - right,
        Operator::Remainder => divisor(&left, &right, budget).map(|()| left.rem_euclid(&right))?,
        Operator::Power if right.is_negative() => {
            return Err(ArithmeticFault::NegativeExponent.into());
        }
        Operator::Power => {
            // The powers of 0, 1 and -1 stay small.
            let growth = if bits[0] > 1 { right.to_u64().unwrap_or(u64::MAX) } else { 0 };
            charge([bits[0].saturating_sub(1).saturating_mul(growth) / 2; 2], budget)?;
            Pow::pow(left, right.magnitude())
        }
        _ => charge(bits, budget).map(|()| left * right)?,
    })
}

/// Charges for dividing `dividend` by `divisor`, or refuses to.
pub(super) fn divisor(
    dividend: &BigInt,
    divisor: &BigInt,
    budget: &Budget,
) -> Result<(), EvalFault> {
    if divisor.is_zero() {
        return Err(ArithmeticFault::DivisionByZero.into());
    }
    Ok(budget.spend(((1 + dividend.bits() / 64) * (1 + divisor.bits() / 64)) as usize)?)
}
