//! The condition after the bar. One grammar reads conditions, numbers and words alike, and each
//! operator then checks the sort of its operands.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{DescriptionFault, Reader, Sort, close, keyword};
use crate::automata::Word;
use crate::automata::description::{
    Anchor, Condition, LetterAt, LetterTerm, Measure, Mention, Number, NumberVariable, Operator,
    Test, WordTerm,
};
use crate::syntax::cursor::Cursor;
use crate::syntax::error::{Parsed, fail};
use crate::syntax::expression::{COMPARISONS, infix, sign};
use crate::syntax::{Comparison, Located, Span, SyntaxFault};

#[derive(Clone)]
enum Term {
    Condition(Condition),
    Number(Number),
    Variable(Mention),
    Word(Word),
    Letter(LetterAt),
}

type Part = Located<Term>;

impl Part {
    fn mistyped<T>(&self, expected: Sort) -> Parsed<T> {
        let found = match self.value {
            Term::Condition(_) => Sort::Condition,
            Term::Number(_) => Sort::Number,
            Term::Variable(_) => Sort::Variable,
            Term::Word(_) => Sort::Word,
            Term::Letter(_) => Sort::Letter,
        };
        fail(self.span.clone(), DescriptionFault::Mistyped { expected, found })
    }

    fn condition(self) -> Parsed<Condition> {
        if let Term::Condition(inner) = self.value {
            Ok(inner)
        } else {
            self.mistyped(Sort::Condition)
        }
    }

    fn number(self) -> Parsed<Number> {
        if let Term::Number(inner) = self.value { Ok(inner) } else { self.mistyped(Sort::Number) }
    }

    fn variable(self) -> Parsed<Mention> {
        if let Term::Variable(inner) = self.value {
            Ok(inner)
        } else {
            self.mistyped(Sort::Variable)
        }
    }

    fn word(self) -> Parsed<WordTerm> {
        match self.value {
            Term::Variable(variable) => Ok(WordTerm::Variable(variable)),
            Term::Word(word) => Ok(WordTerm::Given(word)),
            _ => self.mistyped(Sort::Word),
        }
    }

    /// What `convert` makes of it, if it is a constant that `convert` takes.
    fn constant<T>(
        self,
        convert: impl FnOnce(BigInt) -> Option<T>,
        fault: DescriptionFault,
    ) -> Parsed<T> {
        let converted = if let Term::Number(Number::Constant(value)) = self.value {
            convert(value)
        } else {
            None
        };
        converted.map_or_else(|| fail(self.span, fault), Ok)
    }
}

fn orderings(comparison: Comparison) -> &'static [Ordering] {
    match comparison {
        Comparison::Equal => &[Equal],
        Comparison::Unequal => &[Less, Greater],
        Comparison::AtMost => &[Less, Equal],
        Comparison::AtLeast => &[Equal, Greater],
        Comparison::Less => &[Less],
        Comparison::Greater => &[Greater],
    }
}

fn comparison_sign(cursor: &mut Cursor) -> Option<(Comparison, Span)> {
    COMPARISONS.iter().find_map(|&(signs, comparison)| Some((comparison, sign(cursor, signs)?)))
}

/// Where the next token starts.
fn next_start(cursor: &mut Cursor) -> usize {
    cursor.next_token();
    cursor.at
}

impl Reader {
    pub(super) fn conditions(&mut self, cursor: &mut Cursor) -> Parsed<Condition> {
        let list = self.list(cursor)?;
        // A word that cannot follow a number is a likelier slip than a missing comparison.
        if cursor.next_token() != Some('}') && !matches!(list.value, Term::Condition(_)) {
            return cursor.expected("a comparison such as == 0");
        }
        list.condition()
    }

    /// A comma is the loosest `and`.
    fn list(&mut self, cursor: &mut Cursor) -> Parsed<Part> {
        self.joined(cursor, &[","], Condition::All, |reader, cursor| {
            reader.joined(cursor, &["or", "∨"], Condition::Any, |reader, cursor| {
                reader.joined(cursor, &["and", "∧"], Condition::All, Self::negation)
            })
        })
    }

    fn joined(
        &mut self,
        cursor: &mut Cursor,
        signs: &[&str],
        join: fn(Vec<Condition>) -> Condition,
        operand: fn(&mut Self, &mut Cursor) -> Parsed<Part>,
    ) -> Parsed<Part> {
        let first = operand(self, cursor)?;
        if !keyword(cursor, signs) {
            return Ok(first);
        }
        let start = first.span.start;
        let mut parts = vec![first.condition()?, operand(self, cursor)?.condition()?];
        while keyword(cursor, signs) {
            cursor.budget.spend(8).or_else(|stop| fail(cursor.here(), stop))?;
            parts.push(operand(self, cursor)?.condition()?);
        }
        Ok(Part { value: Term::Condition(join(parts)), span: start..cursor.at })
    }

    fn negation(&mut self, cursor: &mut Cursor) -> Parsed<Part> {
        let start = next_start(cursor);
        if !keyword(cursor, &["not", "¬"]) {
            return self.comparison(cursor);
        }
        let inner = cursor.nested(|cursor| self.negation(cursor))?.condition()?;
        Ok(Part { value: Term::Condition(inner.negated()), span: start..cursor.at })
    }

    /// Takes `1 <= n < m` and `n, m >= 0` too.
    fn comparison(&mut self, cursor: &mut Cursor) -> Parsed<Part> {
        let first = self.sum(cursor)?;
        let start = first.span.start;
        if let Some(condition) = self.membership(&first, cursor)? {
            return Ok(Part { value: Term::Condition(condition), span: start..cursor.at });
        }
        let mut lefts = vec![first.clone()];
        while matches!(first.value, Term::Number(_)) && cursor.eat(&[","]) {
            self.count_sign(cursor)?;
            lefts.push(self.sum(cursor)?);
        }
        let mut parts = Vec::new();
        while let Some((comparison, place)) = comparison_sign(cursor) {
            let right = self.sum(cursor)?;
            for left in std::mem::replace(&mut lefts, vec![right.clone()]) {
                parts.push(self.compare(left, comparison, &place, right.clone())?);
            }
        }
        if let Some(equals) = sign(cursor, &["="]) {
            return fail(equals, SyntaxFault::SingleEquals);
        }
        let condition = match parts.len() {
            0 if lefts.len() > 1 => return first.mistyped(Sort::Condition),
            0 => return Ok(first),
            1 => parts.remove(0),
            _ => Condition::All(parts),
        };
        Ok(Part { value: Term::Condition(condition), span: start..cursor.at })
    }

    /// `in L` or `not in L`, if that follows `left`.
    fn membership(&mut self, left: &Part, cursor: &mut Cursor) -> Parsed<Option<Condition>> {
        let is_negated = keyword(cursor, &["not in", "∉"]);
        if !is_negated && !keyword(cursor, &["in", "∈"]) {
            return Ok(None);
        }
        let word = left.clone().variable()?;
        self.operands.push(infix(cursor, 0)?);
        let test = self.test(Test::In { word, operand: self.operands.len() - 1 });
        Ok(Some(if is_negated { test.negated() } else { test }))
    }

    fn compare(
        &mut self,
        left: Part,
        comparison: Comparison,
        place: &Span,
        right: Part,
    ) -> Parsed<Condition> {
        let is_equal = comparison == Comparison::Equal;
        let test = match (&left.value, &right.value) {
            (Term::Condition(_), _) => return left.mistyped(Sort::Number),
            (Term::Number(_), _) => Test::Numbers {
                left: left.number()?,
                right: right.number()?,
                holds_if: orderings(comparison),
            },
            _ if !is_equal && comparison != Comparison::Unequal => {
                return fail(place.clone(), DescriptionFault::Unordered);
            }
            (Term::Word(_), Term::Variable(_) | Term::Letter(_)) => {
                return self.compare(right, comparison, place, left);
            }
            (Term::Letter(own), other) => {
                let other = match other {
                    Term::Letter(other) => LetterTerm::At(*other),
                    Term::Word(word) if word.len() == 1 => {
                        LetterTerm::Given(word.symbols()[0].clone())
                    }
                    Term::Word(_) => return fail(right.span, DescriptionFault::NotOneLetter),
                    _ => return right.mistyped(Sort::Word),
                };
                Test::Letters { left: *own, right: other, holds_if_equal: is_equal }
            }
            (Term::Variable(_) | Term::Word(_), _) => {
                let same = Test::Occurs {
                    word: left.variable()?,
                    part: right.word()?,
                    anchor: Anchor::Whole,
                };
                let same = self.test(same);
                return Ok(if is_equal { same } else { same.negated() });
            }
        };
        Ok(self.test(test))
    }

    fn sum(&mut self, cursor: &mut Cursor) -> Parsed<Part> {
        let mut left = self.product(cursor)?;
        loop {
            let operator = if cursor.eat(&["+"]) {
                Operator::Plus
            } else if cursor.eat(&["-", "−"]) {
                Operator::Minus
            } else {
                return Ok(left);
            };
            self.count_sign(cursor)?;
            let start = left.span.start;
            let sum = Number::binary(operator, left.number()?, self.product(cursor)?.number()?);
            left = Part { value: Term::Number(sum), span: start..cursor.at };
        }
    }

    fn product(&mut self, cursor: &mut Cursor) -> Parsed<Part> {
        let mut left = self.atom(cursor)?;
        loop {
            let start = left.span.start;
            // As in `2n`.
            let is_factor = matches!(left.value, Term::Number(Number::Constant(_)))
                && self.numbers.iter().any(|name| keyword(&mut cursor.clone(), &[name]))
                && cursor.peek().is_some_and(char::is_alphabetic);
            let product = if is_factor || cursor.eat(&["*", "·", "×"]) {
                Number::binary(Operator::Times, left.number()?, self.atom(cursor)?.number()?)
            } else if keyword(cursor, &["%", "mod"]) {
                let positive = |modulus: BigInt| modulus.to_u64().filter(|&modulus| modulus > 0);
                let number = left.number()?;
                number.remainder(self.atom(cursor)?.constant(positive, DescriptionFault::Modulus)?)
            } else {
                return Ok(left);
            };
            self.count_sign(cursor)?;
            left = Part { value: Term::Number(product), span: start..cursor.at };
        }
    }

    fn atom(&mut self, cursor: &mut Cursor) -> Parsed<Part> {
        let start = next_start(cursor);
        let mut value = match cursor.peek() {
            Some('(') => cursor.bracketed(|cursor| {
                let inner = self.list(cursor)?;
                close(cursor, ")", "an operator or )").map(|()| inner.value)
            })?,
            Some('0'..='9') => match cursor.number()?.to_u64() {
                Some(number) => Term::Number(Number::Constant(number.into())),
                None => return fail(start..cursor.at, SyntaxFault::HugeNumber),
            },
            Some('|') => cursor.bracketed(|cursor| {
                let word = self.atom(cursor)?.variable()?;
                close(cursor, "|", "the closing | of a length")?;
                Ok(Term::Number(Number::Measure(Measure::Length(word))))
            })?,
            _ if cursor.eat(&["-", "−"]) => {
                let inner = cursor.nested(|cursor| self.atom(cursor))?.number()?;
                Term::Number(Number::binary(Operator::Minus, Number::Constant(0.into()), inner))
            }
            _ if cursor.at_quote() => Term::Word(self.quoted(cursor)?),
            Some(c) if c.is_alphabetic() || c == '_' => self.named(cursor)?,
            _ => return cursor.expected("a condition, a number or a word"),
        };
        if let Term::Variable(word) = value
            && cursor.eat(&["^R", "^{R}"])
        {
            value = Term::Variable(word.reversed());
        }
        Ok(Part { value, span: start..cursor.at })
    }

    fn named(&mut self, cursor: &mut Cursor) -> Parsed<Term> {
        let name = cursor.name()?;
        if cursor.next_token() == Some('(') {
            return cursor.bracketed(|cursor| {
                let called = self.call(&name, cursor)?;
                close(cursor, ")", "a closing )").map(|()| called)
            });
        }
        cursor.at = name.span.end;
        if let Some(at) = self.numbers.iter().position(|own| *own == name.value) {
            return Ok(Term::Number(Number::Measure(Measure::Variable(NumberVariable(at)))));
        }
        Ok(match &*name.value {
            "true" => Term::Condition(Condition::constant(true)),
            "false" => Term::Condition(Condition::constant(false)),
            "ε" | "ϵ" | "λ" => Term::Word(Word::default()),
            other => match self.word_variable(other) {
                Some(variable) => Term::Variable(Mention::of(variable)),
                None => return fail(name.span, DescriptionFault::UnknownVariable(name.value)),
            },
        })
    }

    fn second_argument(&mut self, cursor: &mut Cursor, expected: &'static str) -> Parsed<Part> {
        close(cursor, ",", expected)?;
        self.sum(cursor)
    }

    /// From after the opening bracket.
    fn call(&mut self, function: &Located<String>, cursor: &mut Cursor) -> Parsed<Term> {
        const WORD: &str = "a comma and a word in quotes";
        type Rest = fn(&mut Reader, Mention, &mut Cursor) -> Parsed<Term>;
        fn measured(measure: Measure) -> Parsed<Term> {
            Ok(Term::Number(Number::Measure(measure)))
        }
        fn occurs(
            reader: &mut Reader,
            word: Mention,
            anchor: Anchor,
            cursor: &mut Cursor,
        ) -> Parsed<Term> {
            let part = reader.second_argument(cursor, WORD)?.word()?;
            Ok(Term::Condition(reader.test(Test::Occurs { word, part, anchor })))
        }
        let rest: Rest = match &*function.value {
            "reverse" => |_, word, _| Ok(Term::Variable(word.reversed())),
            "length" => |_, word, _| measured(Measure::Length(word)),
            "starts" => |reader, word, cursor| occurs(reader, word, Anchor::Start, cursor),
            "ends" => |reader, word, cursor| occurs(reader, word, Anchor::End, cursor),
            "contains" => |reader, word, cursor| occurs(reader, word, Anchor::Anywhere, cursor),
            "count" => |reader, word, cursor| {
                let part = reader.second_argument(cursor, WORD)?;
                match part.value {
                    Term::Word(own) if own.is_empty() => {
                        fail(part.span, DescriptionFault::EmptyCounted)
                    }
                    Term::Word(own) => measured(Measure::Count(word, own)),
                    _ => part.mistyped(Sort::Word),
                }
            },
            "value" => |reader, word, cursor| {
                let part = reader.second_argument(cursor, "a comma and the base")?;
                let span = part.span.clone();
                let usable = |base: BigInt| base.to_u32().filter(|base| (2..=36).contains(base));
                let base = part.constant(usable, DescriptionFault::Base)?;
                reader.bases.push(Located { value: base, span });
                measured(Measure::Value(word, base))
            },
            "letter" => |reader, word, cursor| {
                let part = reader.second_argument(cursor, "a comma and the letter's place")?;
                let usable = |place: BigInt| place.to_isize().filter(|&place| place != 0);
                Ok(Term::Letter(LetterAt {
                    word,
                    place: part.constant(usable, DescriptionFault::Place)?,
                }))
            },
            other => {
                return fail(
                    function.span.clone(),
                    DescriptionFault::UnknownFunction(other.into()),
                );
            }
        };
        let word = self.sum(cursor)?.variable()?;
        rest(self, word, cursor)
    }
}
