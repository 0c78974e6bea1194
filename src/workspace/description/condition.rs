//! The condition after the bar: its connectives, its comparisons and `in`.

use std::borrow::Cow;

use super::{Compiled, Compiler, DescriptionFault, Halt, Symbolic, refuse};
use crate::automata::description::{Anchor, Condition, LetterTerm, Number, Term, Test};
use crate::language::open::AnyLanguage;
use crate::syntax::{Comparison, Connective, Expr, Located, Span};
use crate::workspace::error::Evaluated;
use crate::workspace::evaluate::Evaluator;
use crate::workspace::{EvalFault, Value};

pub(super) const CONDITION: &str = "a condition";
pub(super) const NUMBER: &str = "a number";
pub(super) const WORD: &str = "a word in quotes";

impl Symbolic {
    pub(super) fn mistyped<T>(&self, expected: &'static str, expr: &Expr) -> Compiled<T> {
        let found = match self {
            Self::Condition(_) => CONDITION,
            Self::Number(_) => NUMBER,
            Self::Word(_) => "a word",
            Self::Letter(_) => "a letter",
        };
        Err(EvalFault::Mistyped { expected, found }.at(&expr.span).into())
    }
}

pub(super) fn stated(test: Test, span: &Span) -> Condition {
    Condition::Test(Box::new(test), span.text().into())
}

impl Compiler<'_> {
    pub(super) fn condition(&mut self, evaluator: &Evaluator, expr: &Expr) -> Evaluated<Condition> {
        let compiled = self.symbolic(evaluator, expr).and_then(|own| match own {
            Symbolic::Condition(condition) => Ok(condition),
            other => other.mistyped(CONDITION, expr),
        });
        match compiled {
            Ok(condition) => Ok(condition),
            Err(Halt::Error(error)) => Err(error),
            Err(Halt::Beyond) => self.computed(evaluator, expr),
        }
    }

    /// A part that is constant and decides makes those after it unnecessary.
    pub(super) fn connected(
        &mut self,
        evaluator: &Evaluator,
        connective: Connective,
        parts: &[Expr],
    ) -> Evaluated<Condition> {
        let mut compiled = Vec::new();
        for (at, part) in parts.iter().enumerate() {
            let own = self.condition(evaluator, part)?;
            let is_premise = connective == Connective::Implies && at + 1 < parts.len();
            compiled.push(if is_premise { own.negated() } else { own });
            if compiled[at].as_constant() == Some(connective != Connective::And) {
                break;
            }
        }
        Ok(if connective == Connective::And {
            Condition::all(compiled)
        } else {
            Condition::any(compiled)
        })
    }

    /// `span` is that of the whole comparison.
    pub(super) fn comparison(
        &mut self,
        evaluator: &Evaluator,
        (left, sign, right): (&Expr, &Located<Comparison>, &Expr),
        span: &Span,
    ) -> Compiled<Condition> {
        let is_equal = sign.value == Comparison::Equal;
        let (letter, other, other_expr) =
            match (self.symbolic(evaluator, left)?, self.symbolic(evaluator, right)?) {
                (Symbolic::Number(left), Symbolic::Number(right)) => {
                    return Ok(stated(
                        Test::Numbers { left, right, holds_if: sign.value.orderings() },
                        span,
                    ));
                }
                (Symbolic::Number(_), other) => return other.mistyped(NUMBER, right),
                _ if !is_equal && sign.value != Comparison::Unequal => {
                    return Err(EvalFault::from(DescriptionFault::Unordered).at(&sign.span).into());
                }
                (Symbolic::Condition(own), Symbolic::Condition(other)) => {
                    let other = if is_equal { other } else { other.negated() };
                    return Ok(chosen(own, other.clone(), other.negated()));
                }
                (own @ Symbolic::Condition(_), _) => return own.mistyped(NUMBER, left),
                (Symbolic::Word(word), Symbolic::Word(part)) => {
                    let (word, part) =
                        if word.variables().is_empty() { (part, word) } else { (word, part) };
                    return Ok(equality(word, part, is_equal, left, right));
                }
                (Symbolic::Letter(own), other) => (own, other, right),
                (other, Symbolic::Letter(own)) => (own, other, left),
                (Symbolic::Word(_), other) => return other.mistyped(WORD, right),
            };
        let right = match other {
            Symbolic::Letter(other) => LetterTerm::At(other),
            Symbolic::Word(word) if !word.variables().is_empty() => {
                // As in `letter(w, 1) == a`, for a variable a.
                let first = LetterTerm::At(crate::automata::description::LetterAt {
                    word: word.clone(),
                    place: 1,
                });
                let exists = Test::Letters {
                    left: letter.clone(),
                    right: LetterTerm::At(letter.clone()),
                    holds_if_equal: true,
                };
                let is_one = Test::Numbers {
                    left: word.length(),
                    right: Number::Constant(1.into()),
                    holds_if: Comparison::Equal.orderings(),
                };
                let same = Condition::all(
                    [is_one, Test::Letters { left: letter, right: first, holds_if_equal: true }]
                        .map(|own| stated(own, span)),
                );
                return Ok(if is_equal {
                    same
                } else {
                    Condition::all([stated(exists, span), same.negated()])
                });
            }
            Symbolic::Word(word) => match &*super::value::spelled(&word, evaluator)? {
                [only] => LetterTerm::Given(only.clone()),
                _ => return refuse(DescriptionFault::NotOneLetter, other_expr),
            },
            other => return other.mistyped(WORD, other_expr),
        };
        Ok(stated(Test::Letters { left: letter, right, holds_if_equal: is_equal }, span))
    }

    pub(super) fn membership(
        &mut self,
        evaluator: &Evaluator,
        [item, whole]: &[Expr; 2],
        span: &Span,
    ) -> Compiled<Condition> {
        let (value, sought) = (self.whole(evaluator, whole)?, self.symbolic(evaluator, item)?);
        let compared = |left: &Number, sign: Comparison, right: &crate::workspace::Whole| {
            stated(
                Test::Numbers {
                    left: left.clone(),
                    right: Number::Constant(right.big()),
                    holds_if: sign.orderings(),
                },
                span,
            )
        };
        match (sought, &value) {
            (Symbolic::Word(word), _) => {
                let language =
                    evaluator.as_any_language(whole, &value, || Cow::Borrowed(&self.known))?;
                Ok(self.member_of(word, language, whole, span))
            }
            (Symbolic::Number(own), Value::Range(range)) => Ok(Condition::all([
                compared(&own, Comparison::AtLeast, range.start()),
                compared(&own, Comparison::AtMost, range.end()),
            ])),
            (Symbolic::Number(own), Value::List(items)) => {
                let equal = |member: &Value| match member {
                    Value::Number(number) => Ok(compared(&own, Comparison::Equal, number)),
                    other => Err(other.mistyped("a list of numbers").at(&whole.span)),
                };
                Ok(Condition::any(items.iter().map(equal).collect::<Evaluated<Vec<_>>>()?))
            }
            (Symbolic::Letter(_), _) => Err(Halt::Beyond),
            (other, _) => other.mistyped("a word", item),
        }
    }

    /// `whole` is the expression of `language`.
    pub(super) fn member_of(
        &mut self,
        word: Term,
        language: AnyLanguage,
        whole: &Expr,
        span: &Span,
    ) -> Condition {
        self.operands.push(language);
        stated(
            Test::In { word, operand: self.operands.len() - 1, title: whole.title().into() },
            span,
        )
    }
}

/// `if test then yes else no`.
pub(super) fn chosen(test: Condition, yes: Condition, no: Condition) -> Condition {
    Condition::any([Condition::all([test.clone(), yes]), Condition::all([test.negated(), no])])
}

/// The text of the test says `==`, also where it is negated.
fn equality(word: Term, part: Term, is_equal: bool, left: &Expr, right: &Expr) -> Condition {
    let text = format!("{} == {}", left.span.text(), right.span.text());
    let same =
        Condition::Test(Box::new(Test::Occurs { word, part, anchor: Anchor::Whole }), text.into());
    if is_equal { same } else { same.negated() }
}
