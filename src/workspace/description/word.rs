//! Words of several parts, before the bar or before `in`: letters, powers and variables.

use super::value::spelled;
use super::{Compiled, Compiler, DescriptionFault, Halt, Symbolic, refuse};
use crate::automata::description::{Exponent, Factor, Measure, Number, Term, Variable};
use crate::budget::Limit;
use crate::syntax::{Described, Expr, ExprKind, Operator};
use crate::workspace::error::Evaluated;
use crate::workspace::evaluate::{Evaluator, ResultUse};
use crate::workspace::{EvalFault, Value, Warning};

impl Compiler<'_> {
    /// The word before the bar. It must be one whose cuts can be tried, so nothing is left to the evaluator.
    pub(super) fn shape(
        &mut self,
        evaluator: &Evaluator,
        described: &Described,
    ) -> Evaluated<Term> {
        let Described { word, condition, words, .. } = described;
        let shape = match self.parts(evaluator, word, true) {
            Ok(shape) => shape,
            Err(Halt::Error(error)) => return Err(error),
            Err(Halt::Beyond) => {
                return Err(EvalFault::from(DescriptionFault::Exponent).at(&word.span));
            }
        };
        let written = shape.variables();
        for (at, name) in words.iter().enumerate() {
            let spoken = condition.descendants().find(|own| own.name() == Some(name));
            match (written.iter().filter(|own| **own == Variable(at)).count(), spoken) {
                // It was a letter of a longer name.
                (0, _) => {
                    return Err(EvalFault::from(DescriptionFault::UnknownVariable(name.clone()))
                        .at(&spoken.unwrap_or(word).span));
                }
                (1, None) if shape.0.len() > 1 && evaluator.declared.is_none() => {
                    evaluator.record.warn(Warning::WordOrLetter(name.clone()))
                }
                _ => {}
            }
        }
        Ok(shape)
    }

    pub(super) fn word(&mut self, evaluator: &Evaluator, word: &Expr) -> Compiled<Term> {
        self.parts(evaluator, word, false)
    }

    fn parts(&mut self, evaluator: &Evaluator, word: &Expr, is_shape: bool) -> Compiled<Term> {
        let mut factors = Vec::new();
        for part in word.kind.children() {
            factors.append(&mut self.part(evaluator, part, is_shape)?.0);
            // Matching a word recurses once for each factor.
            evaluator.budget.check(Limit::Nesting, factors.len())?;
        }
        Ok(Term(factors))
    }

    fn part(&mut self, evaluator: &Evaluator, part: &Expr, is_shape: bool) -> Compiled<Term> {
        let (base, exponent) = match &part.kind {
            ExprKind::Operator(_, operands) if operands.len() == 1 => {
                return Ok(self.part(evaluator, &operands[0], is_shape)?.reversed());
            }
            ExprKind::Operator(_, operands) => (&operands[0], &operands[1]),
            ExprKind::Word(_) if !evaluator.is_constant(part) => {
                return self.parts(evaluator, part, is_shape);
            }
            _ => return self.letters(evaluator, part),
        };
        let word = self.part(evaluator, base, is_shape)?;
        match (self.raised(evaluator, word.clone(), base, exponent), word.variables().first()) {
            (Err(Halt::Beyond), None) if is_shape => refuse(DescriptionFault::Exponent, exponent),
            (Err(Halt::Beyond), Some(first)) if is_shape => {
                match word.0.iter().any(|own| matches!(own, Factor::Word(_))) {
                    true => refuse(
                        DescriptionFault::RepeatedWord(self.variables[first.0].0.clone()),
                        base,
                    ),
                    false => refuse(DescriptionFault::NestedPower, base),
                }
            }
            (raised, _) => raised,
        }
    }

    /// `word`, which `base` stands for, to the power `exponent`.
    pub(super) fn raised(
        &mut self,
        evaluator: &Evaluator,
        word: Term,
        base: &Expr,
        exponent: &Expr,
    ) -> Compiled<Term> {
        let times = exponent_of(evaluator, exponent)?;
        if word.variables().is_empty() {
            return match (spelled(&word, evaluator)?, times.constant()) {
                (letters, None) if letters.is_empty() => {
                    refuse(DescriptionFault::EmptyRepeated, base)
                }
                (letters, _) if letters.is_empty() => Ok(Term::default()),
                (letters, _) => Ok(Term(vec![Factor::Power(letters.into_iter().collect(), times)])),
            };
        }
        let times = times.constant().filter(|&times| times > 0).ok_or(Halt::Beyond)?;
        evaluator.budget.check(Limit::Nesting, times.saturating_mul(word.0.len()))?;
        Ok(Term(std::iter::repeat_n(word.0, times).flatten().collect()))
    }

    /// A letter, a quoted word, a name, or constant letters in brackets.
    fn letters(&mut self, evaluator: &Evaluator, base: &Expr) -> Compiled<Term> {
        let value = match base.kind {
            ExprKind::Text(_) | ExprKind::Name(_) => evaluator.value(base, ResultUse::Words)?,
            _ => Value::Word(evaluator.word(base)?),
        };
        match (self.given_word(evaluator, &value, base)?, &value) {
            (Some(word), _) => Ok(Term::given(word)),
            (_, Value::Symbolic(own)) => match &**own {
                Symbolic::Word(word) => Ok(word.clone()),
                Symbolic::Number(_) => {
                    refuse(DescriptionFault::LetterOrNumber(base.span.text().into()), base)
                }
                _ => Err(Halt::Beyond),
            },
            (_, other) => Err(other.mistyped("a word").at(&base.span).into()),
        }
    }
}

fn exponent_of(evaluator: &Evaluator, expr: &Expr) -> Compiled<Exponent> {
    let exponent = match &expr.kind {
        _ if evaluator.is_constant(expr) => {
            Some(Exponent::Constant(evaluator.count(expr)? as usize))
        }
        ExprKind::Name(_) => match evaluator.value(expr, ResultUse::Words)? {
            Value::Symbolic(own) => match *own {
                Symbolic::Number(Number::Measure(Measure::Length(variable))) => {
                    Some(Exponent::Variable(variable))
                }
                _ => None,
            },
            _ => None,
        },
        ExprKind::Operator(sign, operands) if operands.len() == 2 => {
            let (left, right) =
                (exponent_of(evaluator, &operands[0])?, exponent_of(evaluator, &operands[1])?);
            match sign.value {
                Operator::Plus => Some(Exponent::Sum(Box::new([left, right]))),
                Operator::Times | Operator::Dot => Exponent::product(left, right),
                Operator::Power => Exponent::power(left, right),
                _ => None,
            }
        }
        _ => None,
    };
    exponent.ok_or(Halt::Beyond)
}
