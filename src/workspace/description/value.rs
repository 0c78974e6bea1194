//! What each part of a condition stands for. Each operator checks the sort of its operands.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::condition::{NUMBER, WORD, chosen, stated};
use super::{Compiled, Compiler, DescriptionFault, Halt, Symbolic, refuse};
use crate::automata::Symbol;
use crate::automata::description::{
    self, Anchor, Condition, LetterAt, Measure, Number, Term, Test, Values, Variable,
};
use crate::syntax::{Argument, Expr, ExprKind, Located, Operator};
use crate::workspace::Value;
use crate::workspace::error::Evaluated;
use crate::workspace::evaluate::{Evaluator, ResultUse};
use crate::workspace::function::Callee;

/// Larger powers are left to the evaluator, which charges for their size.
const MOST_DEGREE: u32 = 16;
const MOST_BASE: u32 = 1_000;

/// The letters of a term that has no variable.
pub(super) fn spelled(term: &Term, evaluator: &Evaluator) -> Evaluated<Vec<Symbol>> {
    Ok(Values(Vec::new()).word(term, evaluator.budget)?.into_owned())
}

impl Compiler<'_> {
    fn number(&mut self, evaluator: &Evaluator, expr: &Expr) -> Compiled<Number> {
        match self.symbolic(evaluator, expr)? {
            Symbolic::Number(number) => Ok(number),
            other => other.mistyped(NUMBER, expr),
        }
    }

    pub(super) fn term(&mut self, evaluator: &Evaluator, expr: &Expr) -> Compiled<Term> {
        match self.symbolic(evaluator, expr)? {
            Symbolic::Word(word) => Ok(word),
            Symbolic::Letter(_) => Err(Halt::Beyond),
            other => other.mistyped(WORD, expr),
        }
    }

    /// What `convert` makes of the constant `expr`.
    fn constant<T>(
        &mut self,
        evaluator: &Evaluator,
        expr: &Expr,
        convert: impl FnOnce(BigInt) -> Option<T>,
        fault: DescriptionFault,
    ) -> Compiled<T> {
        match self.symbolic(evaluator, expr)? {
            Symbolic::Number(Number::Constant(value)) => convert(value),
            Symbolic::Number(_) => return Err(Halt::Beyond),
            _ => None,
        }
        .map_or_else(|| refuse(fault, expr), Ok)
    }

    pub(super) fn symbolic(&mut self, evaluator: &Evaluator, expr: &Expr) -> Compiled<Symbolic> {
        evaluator.budget.spend(8)?;
        let condition = match &expr.kind {
            ExprKind::Name(_) => return self.evaluated(evaluator, expr),
            _ if evaluator.is_constant(expr) => return self.evaluated(evaluator, expr),
            ExprKind::Word(_) => return self.word(evaluator, expr).map(Symbolic::Word),
            ExprKind::Operator(sign, operands) => return self.operator(evaluator, sign, operands),
            ExprKind::Call { function, arguments } => {
                return match evaluator.callee(expr)? {
                    Some(callee) => self.inlined(evaluator, &callee, expr),
                    None => self.call(evaluator, &function.value.text, arguments, expr),
                };
            }
            ExprKind::If(parts) if evaluator.is_constant(&parts[0]) => {
                return self.symbolic(evaluator, evaluator.branch(parts)?);
            }
            ExprKind::If(parts) => {
                match (self.symbolic(evaluator, &parts[1])?, self.symbolic(evaluator, &parts[2])?) {
                    (Symbolic::Condition(yes), Symbolic::Condition(no)) => {
                        chosen(self.condition(evaluator, &parts[0])?, yes, no)
                    }
                    _ => return Err(Halt::Beyond),
                }
            }
            ExprKind::Not(inner) => self.condition(evaluator, inner)?.negated(),
            ExprKind::Logic(connective, parts) => self.connected(evaluator, *connective, parts)?,
            ExprKind::Compare(chain) => {
                let parts = chain.pairs().map(|pair| {
                    let (start, end) = (pair.0.span.offsets.start, pair.2.span.offsets.end);
                    let span = if chain.only().is_some() {
                        expr.span.clone()
                    } else {
                        expr.span.source.span(start..end)
                    };
                    self.comparison(evaluator, pair, &span)
                });
                Condition::all(parts.collect::<Compiled<Vec<_>>>()?)
            }
            ExprKind::In(sides) => self.membership(evaluator, sides, &expr.span)?,
            ExprKind::Claim(claim) => self.claim(evaluator, expr, claim)?,
            _ => return Err(Halt::Beyond),
        };
        Ok(Symbolic::Condition(condition))
    }

    fn evaluated(&mut self, evaluator: &Evaluator, expr: &Expr) -> Compiled<Symbolic> {
        let value = match (evaluator.value(expr, ResultUse::Words), expr.name()) {
            (Err(_), Some(name)) if !evaluator.is_defined(name) => {
                return refuse(DescriptionFault::UnknownVariable(name.into()), expr);
            }
            (value, _) => value?,
        };
        Ok(match (self.given_word(evaluator, &value, expr)?, value) {
            (Some(word), _) => Symbolic::Word(Term::given(word)),
            (_, Value::Symbolic(own)) => (*own).clone(),
            (_, Value::Number(number)) => Symbolic::Number(Number::Constant(number.big())),
            (_, Value::Truth(holds)) => Symbolic::Condition(Condition::constant(holds)),
            _ => return Err(Halt::Beyond),
        })
    }

    /// The body of the user's function, with the arguments in place of its parameters.
    fn inlined(
        &mut self,
        evaluator: &Evaluator,
        callee: &Callee,
        call: &Expr,
    ) -> Compiled<Symbolic> {
        if self.calls.iter().any(|own| Arc::ptr_eq(own, &callee.function)) {
            return Err(Halt::Beyond);
        }
        let mut arguments = Vec::new();
        for value in evaluator.matched(callee, call)? {
            arguments.push(match evaluator.is_constant(value) {
                true => evaluator.value(value, ResultUse::States)?,
                false => match self.symbolic(evaluator, value)? {
                    Symbolic::Condition(_) => return Err(Halt::Beyond),
                    other => Value::Symbolic(Arc::new(other)),
                },
            });
        }
        self.calls.push(callee.function.clone());
        let compiled = evaluator.in_body(callee, arguments, &call.span, |inner, body| {
            match self.symbolic(inner, body) {
                Err(Halt::Error(error)) => Err(error),
                other => Ok(other),
            }
        });
        self.calls.pop();
        compiled?
    }

    /// `length(word)`. In a quantifier over its positions, a word is its two parts.
    fn length(&self, word: &Term) -> Compiled<Number> {
        match self.positions.iter().rfind(|own| own.1 == *word) {
            Some(&(prefix, _)) => Ok(Term(
                [prefix, Variable(prefix.0 + 1)]
                    .into_iter()
                    .flat_map(|own| Term::of(own).0)
                    .collect(),
            )
            .length()),
            None if word.has_nonlinear_exponent() => Err(Halt::Beyond),
            None => Ok(word.length()),
        }
    }

    fn operator(
        &mut self,
        evaluator: &Evaluator,
        sign: &Located<Operator>,
        operands: &[Expr],
    ) -> Compiled<Symbolic> {
        use description::Operator::{Minus, Plus, Power, Remainder, Times};
        let left = match (self.symbolic(evaluator, &operands[0])?, sign.value) {
            (Symbolic::Word(word), Operator::Length) => {
                return self.length(&word).map(Symbolic::Number);
            }
            (Symbolic::Word(word), Operator::Reversal) => {
                return Ok(Symbolic::Word(word.reversed()));
            }
            (Symbolic::Word(word), Operator::Dot) => {
                return Ok(Symbolic::Word(Term(
                    [word.0, self.term(evaluator, &operands[1])?.0].concat(),
                )));
            }
            (Symbolic::Word(word), Operator::Power) => {
                return self
                    .raised(evaluator, word, &operands[0], &operands[1])
                    .map(Symbolic::Word);
            }
            (Symbolic::Number(number), _) => number,
            (
                Symbolic::Word(_),
                Operator::Union | Operator::Star | Operator::Intersection | Operator::Complement,
            ) => return Err(Halt::Beyond),
            (other, _) => return other.mistyped(NUMBER, &operands[0]),
        };
        let operator = match sign.value {
            Operator::Plus => Plus,
            Operator::Minus => Minus,
            Operator::Times | Operator::Dot => Times,
            Operator::Power => Power,
            Operator::Negation => {
                return Ok(Symbolic::Number(Number::binary(
                    Minus,
                    Number::Constant(BigInt::ZERO),
                    left,
                )));
            }
            Operator::Remainder => {
                let positive =
                    |modulus: BigInt| modulus.is_positive().then_some(Number::Constant(modulus));
                let modulus =
                    self.constant(evaluator, &operands[1], positive, DescriptionFault::Modulus)?;
                return Ok(Symbolic::Number(Number::binary(Remainder, left, modulus)));
            }
            _ => return Symbolic::Number(left).mistyped("a word", &operands[0]),
        };
        let right = self.number(evaluator, &operands[1])?;
        let is_within = |own: &Number, range: std::ops::RangeInclusive<u32>| {
            own.as_constant().and_then(BigInt::to_u32).is_some_and(|own| range.contains(&own))
        };
        let is_small_power = || {
            let is_plain = matches!(left, Number::Measure(_))
                || left.leaves().len() <= 3 && !matches!(left, Number::Binary(Power, _));
            (is_plain && is_within(&right, 1..=MOST_DEGREE))
                || (is_within(&left, 2..=MOST_BASE)
                    && matches!(&right, Number::Measure(own) if own.is_additive()))
        };
        if operator == Power && !is_small_power() {
            return Err(Halt::Beyond);
        }
        Ok(Symbolic::Number(Number::binary(operator, left, right)))
    }

    /// `letter(word, place)`, where the place is a position of that word plus a constant.
    fn letter_near(
        &mut self,
        evaluator: &Evaluator,
        word: Term,
        place: &Expr,
    ) -> Compiled<LetterAt> {
        let place = self.number(evaluator, place)?;
        let sum = place.as_sum();
        let ([(factor, Measure::Length(prefix))], []) = (&sum.additive[..], &sum.others[..]) else {
            return Err(Halt::Beyond);
        };
        let is_own = *factor == BigInt::from(1) && self.positions.contains(&(*prefix, word));
        Ok(match sum.constant.to_i32().filter(|_| is_own).ok_or(Halt::Beyond)? as isize {
            ahead @ 1.. => LetterAt { word: Term::of(Variable(prefix.0 + 1)), place: ahead },
            back => LetterAt { word: Term::of(*prefix), place: back - 1 },
        })
    }

    /// A call of a built-in operation.
    fn call(
        &mut self,
        evaluator: &Evaluator,
        name: &str,
        arguments: &[Argument],
        expr: &Expr,
    ) -> Compiled<Symbolic> {
        use description::Operator::{Greatest, Least, Quotient};
        let given =
            Vec::from_iter(arguments.iter().filter(|own| own.name.is_none()).map(|own| &own.value));
        if given.len() < arguments.len() {
            return Err(Halt::Beyond);
        }
        let mut occurs = |word, part, anchor| {
            let test = Test::Occurs {
                word: self.term(evaluator, word)?,
                part: self.term(evaluator, part)?,
                anchor,
            };
            Ok(Symbolic::Condition(stated(test, &expr.span)))
        };
        Ok(Symbolic::Number(match (name, &given[..]) {
            ("starts", [word, part]) => return occurs(word, part, Anchor::Start),
            ("ends", [word, part]) => return occurs(word, part, Anchor::End),
            ("contains", [word, part]) => return occurs(word, part, Anchor::Anywhere),
            ("reverse", [word]) => {
                return Ok(Symbolic::Word(self.term(evaluator, word)?.reversed()));
            }
            ("accepts", [whole, word]) => {
                let (value, word) = (self.whole(evaluator, whole)?, self.term(evaluator, word)?);
                let language = evaluator
                    .as_any_language(whole, &value, || std::borrow::Cow::Borrowed(&self.known))?;
                return Ok(Symbolic::Condition(self.member_of(word, language, whole, &expr.span)));
            }
            ("letter", [word, place]) => {
                let word = self.term(evaluator, word)?;
                let usable = |place: BigInt| place.to_isize().filter(|&place| place != 0);
                return Ok(Symbolic::Letter(match &place.kind {
                    ExprKind::Position(place) if !evaluator.is_constant(place) => {
                        self.letter_near(evaluator, word, place)?
                    }
                    ExprKind::Position(_) => return Err(Halt::Beyond),
                    _ => LetterAt {
                        word,
                        place: self.constant(evaluator, place, usable, DescriptionFault::Place)?,
                    },
                }));
            }
            ("length", [word]) => self.term(evaluator, word).and_then(|word| self.length(&word))?,
            ("count", [word, part]) => {
                let (word, counted) =
                    (self.term(evaluator, word)?.only(), self.term(evaluator, part)?);
                match word.filter(|_| counted.variables().is_empty()) {
                    Some(_) if counted.0.is_empty() => {
                        return refuse(DescriptionFault::EmptyCounted, part);
                    }
                    Some(word) => Number::Measure(Measure::Count(
                        word,
                        spelled(&counted, evaluator)?.into_iter().collect(),
                    )),
                    None => return Err(Halt::Beyond),
                }
            }
            ("value", [word, base]) => {
                let word = self.term(evaluator, word)?.only();
                let usable = |base: BigInt| base.to_u32().filter(|base| (2..=36).contains(base));
                let value = self.constant(evaluator, base, usable, DescriptionFault::Base)?;
                self.bases.push(Located { value, span: base.span.clone() });
                Number::Measure(Measure::Value(word.ok_or(Halt::Beyond)?, value))
            }
            ("abs", [number]) => self.number(evaluator, number)?.absolute(),
            ("min" | "max" | "div", [left, right]) => {
                match (self.symbolic(evaluator, left)?, self.symbolic(evaluator, right)?) {
                    (Symbolic::Number(left), Symbolic::Number(right)) => match name {
                        "min" => Number::binary(Least, left, right),
                        "max" => Number::binary(Greatest, left, right),
                        _ if right.as_constant().is_some_and(BigInt::is_positive) => {
                            Number::binary(Quotient, left, right)
                        }
                        _ => return Err(Halt::Beyond),
                    },
                    _ => return Err(Halt::Beyond),
                }
            }
            _ => return Err(Halt::Beyond),
        }))
    }
}
