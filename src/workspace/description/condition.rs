//! The condition after the bar. Each part of its tree becomes a term, and each operator checks the
//! sort of its operands.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Compiler, DescriptionFault, Variable, refuse};
use crate::automata::Word;
use crate::automata::description::{
    self, Anchor, Condition, LetterAt, LetterTerm, Measure, Number, Occurrence, Test, WordTerm,
};
use crate::syntax::{Argument, Comparison, Connective, Expr, ExprKind, Located, Name, Operator};
use crate::workspace::error::{ArgumentFault, Evaluated};
use crate::workspace::evaluate::ResultUse;
use crate::workspace::{EvalFault, Value};

enum Term {
    Condition(Condition),
    Number(Number),
    Variable(Occurrence),
    Word(Word),
    Letter(LetterAt),
}

const CONDITION: &str = "a condition";
const NUMBER: &str = "a number";
const VARIABLE: &str = "a word's variable";
const WORD: &str = "a word in quotes";

impl Term {
    fn mistyped<T>(&self, expected: &'static str, expr: &Expr) -> Evaluated<T> {
        let found = match self {
            Self::Condition(_) => CONDITION,
            Self::Number(_) => NUMBER,
            Self::Variable(_) => VARIABLE,
            Self::Word(_) => WORD,
            Self::Letter(_) => "a letter",
        };
        Err(EvalFault::Mistyped { expected, found }.at(&expr.span))
    }
}

fn measured(measure: Measure) -> Term {
    Term::Number(Number::Measure(measure))
}

impl Compiler<'_> {
    pub(super) fn condition(&mut self, expr: &Expr) -> Evaluated<Condition> {
        match self.term(expr)? {
            Term::Condition(condition) => Ok(condition),
            other => other.mistyped(CONDITION, expr),
        }
    }

    fn number(&mut self, expr: &Expr) -> Evaluated<Number> {
        match self.term(expr)? {
            Term::Number(number) => Ok(number),
            other => other.mistyped(NUMBER, expr),
        }
    }

    fn word_variable(&mut self, expr: &Expr) -> Evaluated<Occurrence> {
        match self.term(expr)? {
            Term::Variable(variable) => Ok(variable),
            other => other.mistyped(VARIABLE, expr),
        }
    }

    fn word(&mut self, expr: &Expr) -> Evaluated<WordTerm> {
        match self.term(expr)? {
            Term::Variable(variable) => Ok(WordTerm::Variable(variable)),
            Term::Word(word) => Ok(WordTerm::Given(word)),
            other => other.mistyped(WORD, expr),
        }
    }

    /// What `convert` makes of `expr`, if it is a constant that `convert` takes.
    fn constant<T>(
        &mut self,
        expr: &Expr,
        convert: impl FnOnce(BigInt) -> Option<T>,
        fault: DescriptionFault,
    ) -> Evaluated<T> {
        match self.term(expr)? {
            Term::Number(Number::Constant(value)) => convert(value),
            _ => None,
        }
        .map_or_else(|| refuse(fault, expr), Ok)
    }

    fn test(&mut self, test: Test) -> Condition {
        self.tests.push(test);
        Condition::Test(self.tests.len() - 1)
    }

    fn term(&mut self, expr: &Expr) -> Evaluated<Term> {
        self.evaluator.budget.spend(8)?;
        Ok(match (self.variable(expr), &expr.kind) {
            (Some(Variable::Word(variable)), _) => Term::Variable(Occurrence::of(variable)),
            (Some(Variable::Number(variable)), _) => measured(Measure::Variable(variable)),
            (_, ExprKind::Call { function, arguments })
                if !self.is_constant(expr) || is_about_words(&function.value) =>
            {
                self.call(function, arguments)?
            }
            _ if self.is_constant(expr) => self.evaluated(expr)?,
            (_, ExprKind::Not(inner)) => Term::Condition(self.condition(inner)?.negated()),
            (_, ExprKind::Logic(connective, parts)) => {
                let mut parts =
                    parts.iter().map(|part| self.condition(part)).collect::<Evaluated<Vec<_>>>()?;
                if *connective == Connective::Implies {
                    let conclusion = parts.split_off(parts.len() - 1);
                    parts = parts.into_iter().map(Condition::negated).chain(conclusion).collect();
                }
                Term::Condition(if *connective == Connective::And {
                    Condition::All(parts)
                } else {
                    Condition::Any(parts)
                })
            }
            (_, ExprKind::Compare(chain)) => {
                let parts =
                    chain.pairs().map(|(left, sign, right)| self.comparison(left, sign, right));
                let mut parts = parts.collect::<Evaluated<Vec<_>>>()?;
                Term::Condition(if parts.len() == 1 {
                    parts.remove(0)
                } else {
                    Condition::All(parts)
                })
            }
            (_, ExprKind::In(sides)) => {
                let word = self.word_variable(&sides[0])?;
                let operand = self.operands.iter().position(|own| std::ptr::eq(own.0, &sides[1]));
                let operand = operand.expect("every operand has been evaluated");
                Term::Condition(self.test(Test::In { word, operand }))
            }
            (_, ExprKind::Operator(sign, operands)) => self.operator(sign, operands)?,
            _ => return refuse(DescriptionFault::UnknownFunction(expr.span.text().into()), expr),
        })
    }

    fn evaluated(&mut self, expr: &Expr) -> Evaluated<Term> {
        let value = match (self.evaluator.value(expr, ResultUse::Words), expr.name()) {
            (Err(_), Some(name)) if self.evaluator.workspace.get(name).is_none() => {
                return refuse(DescriptionFault::UnknownVariable(name.into()), expr);
            }
            (value, _) => value?,
        };
        Ok(match (self.given_word(&value, expr)?, value) {
            (Some(word), _) => Term::Word(word),
            (_, Value::Number(number)) => Term::Number(Number::Constant(number.big())),
            (_, Value::Truth(holds)) => Term::Condition(Condition::constant(holds)),
            (_, other) => {
                return Err(other.mistyped("a condition, a number or a word").at(&expr.span));
            }
        })
    }

    fn operator(&mut self, sign: &Located<Operator>, operands: &[Expr]) -> Evaluated<Term> {
        use description::Operator::{Minus, Plus, Times};
        let first = &operands[0];
        let mut binary = |operator| -> Evaluated<Number> {
            Ok(Number::binary(operator, self.number(first)?, self.number(&operands[1])?))
        };
        Ok(Term::Number(match sign.value {
            Operator::Plus => binary(Plus)?,
            Operator::Minus => binary(Minus)?,
            Operator::Times | Operator::Dot => binary(Times)?,
            Operator::Negation => {
                Number::binary(Minus, Number::Constant(BigInt::ZERO), self.number(first)?)
            }
            Operator::Remainder => {
                let positive = |modulus: BigInt| modulus.to_u64().filter(|&modulus| modulus > 0);
                self.number(first)?.remainder(self.constant(
                    &operands[1],
                    positive,
                    DescriptionFault::Modulus,
                )?)
            }
            Operator::Length => Number::Measure(Measure::Length(self.word_variable(first)?)),
            Operator::Reversal => return Ok(Term::Variable(self.word_variable(first)?.reversed())),
            _ => {
                return Err(EvalFault::from(DescriptionFault::UnknownFunction(
                    sign.span.text().into(),
                ))
                .at(&sign.span));
            }
        }))
    }

    fn comparison(
        &mut self,
        left: &Expr,
        sign: &Located<Comparison>,
        right: &Expr,
    ) -> Evaluated<Condition> {
        let is_equal = sign.value == Comparison::Equal;
        let (own, other, other_expr) = match (self.term(left)?, self.term(right)?) {
            (Term::Number(left), Term::Number(right)) => {
                return Ok(self.test(Test::Numbers {
                    left,
                    right,
                    holds_if: sign.value.orderings(),
                }));
            }
            (Term::Number(_), other) => return other.mistyped(NUMBER, right),
            (own @ Term::Condition(_), _) => return own.mistyped(NUMBER, left),
            _ if !is_equal && sign.value != Comparison::Unequal => {
                return Err(EvalFault::from(DescriptionFault::Unordered).at(&sign.span));
            }
            (given @ Term::Word(_), own) => (own, given, left),
            (own, other) => (own, other, right),
        };
        let (word, part) = match (own, other) {
            (Term::Variable(word), Term::Variable(part)) => (word, WordTerm::Variable(part)),
            (Term::Variable(word), Term::Word(part)) => (word, WordTerm::Given(part)),
            (Term::Letter(left), other) => {
                let right = match other {
                    Term::Letter(other) => LetterTerm::At(other),
                    Term::Word(word) if word.len() == 1 => {
                        LetterTerm::Given(word.symbols()[0].clone())
                    }
                    Term::Word(_) => return refuse(DescriptionFault::NotOneLetter, other_expr),
                    other => return other.mistyped(WORD, other_expr),
                };
                return Ok(self.test(Test::Letters { left, right, holds_if_equal: is_equal }));
            }
            (Term::Variable(_), other) => return other.mistyped(WORD, other_expr),
            (own, _) => return own.mistyped(VARIABLE, right),
        };
        let same = self.test(Test::Occurs { word, part, anchor: Anchor::Whole });
        Ok(if is_equal { same } else { same.negated() })
    }

    fn call(&mut self, function: &Located<Name>, arguments: &[Argument]) -> Evaluated<Term> {
        let name = &function.value.text;
        let refusal = |fault: EvalFault| Err(fault.at(&function.span));
        let mut occurs = |word, part, anchor| {
            let test =
                Test::Occurs { word: self.word_variable(word)?, part: self.word(part)?, anchor };
            Ok(Term::Condition(self.test(test)))
        };
        match (&**name, &arguments.iter().map(|own| &own.value).collect::<Vec<_>>()[..]) {
            ("starts", [word, part]) => occurs(word, part, Anchor::Start),
            ("ends", [word, part]) => occurs(word, part, Anchor::End),
            ("contains", [word, part]) => occurs(word, part, Anchor::Anywhere),
            ("reverse", [word]) => Ok(Term::Variable(self.word_variable(word)?.reversed())),
            ("length", [word]) => Ok(measured(Measure::Length(self.word_variable(word)?))),
            ("count", [word, part]) => match (self.word_variable(word)?, self.term(part)?) {
                (_, Term::Word(own)) if own.is_empty() => {
                    refuse(DescriptionFault::EmptyCounted, part)
                }
                (word, Term::Word(own)) => Ok(measured(Measure::Count(word, own))),
                (_, other) => other.mistyped(WORD, part),
            },
            ("value", [word, base]) => {
                let word = self.word_variable(word)?;
                let usable = |base: BigInt| base.to_u32().filter(|base| (2..=36).contains(base));
                let value = self.constant(base, usable, DescriptionFault::Base)?;
                self.bases.push(Located { value, span: base.span.clone() });
                Ok(measured(Measure::Value(word, value)))
            }
            ("letter", [word, place]) => {
                let word = self.word_variable(word)?;
                let usable = |place: BigInt| place.to_isize().filter(|&place| place != 0);
                Ok(Term::Letter(LetterAt {
                    word,
                    place: self.constant(place, usable, DescriptionFault::LetterPosition)?,
                }))
            }
            ("count", _) => refusal(miscounted(name, "count(w, \"01\")")),
            _ if is_about_words(&function.value) => {
                refusal(miscounted(name, "it as in length(w) or ends(w, \"01\")"))
            }
            _ => refusal(DescriptionFault::UnknownFunction(name.clone()).into()),
        }
    }
}

/// Whether only a description has this function.
fn is_about_words(function: &Name) -> bool {
    matches!(&*function.text, "starts" | "ends" | "contains" | "length" | "value" | "letter")
}

fn miscounted(function: &str, signature: &str) -> EvalFault {
    EvalFault::Arguments {
        problem: ArgumentFault::Miscounted(function.into()),
        signature: signature.into(),
    }
}
