//! The word before the bar: letters, powers and variables.
//!
//! Which of its names are variables shows only in the condition, so it is read in two passes.

use num_traits::ToPrimitive;

use super::{DescriptionFault, Reader, close, keyword, place_of};
use crate::automata::description::{
    Condition, Exponent, Mention, NumberVariable, Piece, Test, WordVariable,
};
use crate::automata::{Symbol, Word};
use crate::budget::Limit;
use crate::syntax::cursor::{Cursor, is_name_char};
use crate::syntax::error::{Parsed, fail};
use crate::syntax::expression::{operator, unary};
use crate::syntax::{Located, Span, SyntaxFault, SyntaxWarning};

/// Variables as they are pasted from print.
const RAISED: [(char, &str); 6] =
    [('ⁿ', "n"), ('ᵐ', "m"), ('ᵏ', "k"), ('ⁱ', "i"), ('ʲ', "j"), ('ᵖ', "p")];
const RAISED_R: &str = "ᴿ";

enum Base {
    /// Names and letters with no space between them.
    Run(String),
    Letters(Word),
    Bracketed(Vec<Item>),
}

/// Of a run, only the last name or letter is raised.
enum Raised {
    Not,
    Reversal,
    To(Exponent),
}

pub(super) struct Item {
    base: Base,
    raised: Raised,
    span: Span,
}

fn is_in_run(c: char) -> bool {
    is_name_char(c) && !RAISED_R.contains(c) && RAISED.iter().all(|raised| raised.0 != c)
}

/// u to z, perhaps with an index.
fn is_usual_variable(name: &str) -> bool {
    name.strip_prefix(|c| ('u'..='z').contains(&c))
        .is_some_and(|index| index.chars().all(|c| c.is_numeric() || "'_".contains(c)))
}

impl Reader {
    pub(super) fn read_shape(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        self.shape = self.items(cursor)?;
        Ok(())
    }

    /// At least one.
    fn items(&mut self, cursor: &mut Cursor) -> Parsed<Vec<Item>> {
        let mut items = Vec::new();
        loop {
            let next = cursor.next_token();
            let start = cursor.at;
            let mut raised = None;
            let base = match next {
                _ if !items.is_empty() && keyword(&mut cursor.clone(), &["in"]) => {
                    return Ok(items);
                }
                _ if cursor.at_quote() => Base::Letters(self.quoted(cursor)?),
                _ if cursor.take("reverse(") => {
                    let name = cursor.name()?.value;
                    close(cursor, ")", "a closing )")?;
                    place_of(&name, &mut self.words);
                    raised = Some(Raised::Reversal);
                    Base::Run(name)
                }
                Some('<') => {
                    cursor.bump();
                    let letter = cursor.long_letter()?;
                    self.letters.push(Located { value: letter.clone(), span: start..cursor.at });
                    Base::Letters([letter].into_iter().collect())
                }
                Some('(') => Base::Bracketed(cursor.bracketed(|cursor| {
                    let inner = self.items(cursor)?;
                    close(cursor, ")", "letters or a closing )").map(|()| inner)
                })?),
                Some(c) if is_in_run(c) => Base::Run(cursor.take_while(is_in_run).into()),
                _ if items.is_empty() => return cursor.expected("a word such as w or 0^n 1^m"),
                _ => return Ok(items),
            };
            let span = start..cursor.at;
            let raised = raised.map_or_else(|| self.raised(cursor), Ok)?;
            self.count_sign(cursor)?;
            items.push(Item { base, raised, span });
        }
    }

    fn raised(&mut self, cursor: &mut Cursor) -> Parsed<Raised> {
        if let Some((_, name)) = RAISED.iter().find(|raised| cursor.peek() == Some(raised.0)) {
            cursor.bump();
            return Ok(Raised::To(self.exponent_variable(name)));
        } else if cursor.eat(&[RAISED_R, "^R", "^{R}"]) {
            return Ok(Raised::Reversal);
        }
        Ok(if cursor.eat(&["^"]) { Raised::To(self.exponent_atom(cursor)?) } else { Raised::Not })
    }

    fn exponent_variable(&mut self, name: &str) -> Exponent {
        Exponent::Variable(NumberVariable(place_of(name, &mut self.numbers)))
    }

    /// A number, a variable of one letter, or a sum in brackets.
    fn exponent_atom(&mut self, cursor: &mut Cursor) -> Parsed<Exponent> {
        let next = cursor.next_token();
        let start = cursor.at;
        self.count_sign(cursor)?;
        match next {
            Some('0'..='9') => match cursor.number()?.to_u32() {
                Some(number) => Ok(Exponent::Constant(number as usize)),
                None => fail(start..cursor.at, SyntaxFault::HugeNumber),
            },
            Some(opener @ ('(' | '{')) => cursor.bracketed(|cursor| {
                let mut sum = self.exponent_product(cursor)?;
                while cursor.eat(&["+"]) {
                    sum = Exponent::Sum(Box::new([sum, self.exponent_product(cursor)?]));
                }
                let closer = if opener == '(' { ")" } else { "}" };
                close(cursor, closer, "+, * or the end of the exponent").map(|()| sum)
            }),
            Some(c) if c.is_alphabetic() => {
                cursor.bump();
                Ok(self.exponent_variable(&c.to_string()))
            }
            _ => cursor.expected("an exponent such as n, 3 or (2n + 1)"),
        }
    }

    fn exponent_product(&mut self, cursor: &mut Cursor) -> Parsed<Exponent> {
        cursor.next_token();
        let start = cursor.at;
        let checked = |exponent: Option<Exponent>, cursor: &Cursor| {
            exponent.map_or_else(|| fail(start..cursor.at, DescriptionFault::Exponent), Ok)
        };
        let mut product = None;
        loop {
            let mut factor = self.exponent_atom(cursor)?;
            if cursor.eat(&["^"]) {
                factor = checked(Exponent::power(factor, self.exponent_atom(cursor)?), cursor)?;
            }
            if let Some(earlier) = product {
                factor = checked(Exponent::product(earlier, factor), cursor)?;
            }
            if !cursor.eat(&["*", "·"])
                && !cursor.peek().is_some_and(|c| c.is_alphabetic() || c == '(')
            {
                return Ok(factor);
            }
            product = Some(factor);
        }
    }

    /// `in L` after a lone variable, as in `{w in {0, 1}* | …}`.
    pub(super) fn domain(&mut self, cursor: &mut Cursor) -> Parsed<Option<Condition>> {
        let [Item { base: Base::Run(name), raised: Raised::Not, .. }] = &self.shape[..] else {
            return Ok(None);
        };
        if !keyword(cursor, &["in", "∈"]) {
            return Ok(None);
        }
        let word = Mention::of(WordVariable(place_of(name, &mut self.words)));
        if cursor.eat(&["Σ*", "Σ^*"]) {
            return Ok(None);
        }
        let mut language = unary(cursor)?;
        if cursor.eat(&["^*"]) {
            let span = language.span.start..cursor.at;
            language = operator("star", cursor.at - 2..cursor.at, vec![language], span)?;
        }
        self.operands.push(language);
        Ok(Some(self.test(Test::In { word, operand: self.operands.len() - 1 })))
    }

    /// The variable that the condition means by `name`, if the shape has it.
    pub(super) fn word_variable(&mut self, name: &str) -> Option<WordVariable> {
        fn has(items: &[Item], name: &str) -> bool {
            items.iter().any(|item| match &item.base {
                Base::Run(run) => run == name || (name.chars().count() == 1 && run.contains(name)),
                Base::Bracketed(inner) => has(inner, name),
                Base::Letters(_) => false,
            })
        }
        has(&self.shape, name).then(|| WordVariable(place_of(name, &mut self.words)))
    }

    /// The second pass, once the condition is read.
    pub(super) fn pieces(&mut self, cursor: &mut Cursor) -> Parsed<Vec<Piece>> {
        let items = std::mem::take(&mut self.shape);
        let mentioned = self.words.len();
        let mut pieces = Vec::new();
        for item in items {
            self.resolve(item, &mut pieces, cursor)?;
        }
        for (at, name) in self.words.iter().enumerate() {
            let is_it = |piece: &&Piece| matches!(piece, Piece::Word(own) if own.variable.0 == at);
            match pieces.iter().filter(is_it).count() {
                // It was a letter of a longer name.
                0 => {
                    return fail(
                        cursor.at - 1..cursor.at,
                        DescriptionFault::UnknownVariable(name.clone()),
                    );
                }
                1 if at >= mentioned && pieces.len() > 1 && cursor.alphabet.is_none() => {
                    cursor.warn(SyntaxWarning::WordOrLetter(name.clone()))
                }
                _ => {}
            }
        }
        Ok(pieces)
    }

    fn resolve(&mut self, item: Item, pieces: &mut Vec<Piece>, cursor: &Cursor) -> Parsed<()> {
        let Item { base, raised, span } = item;
        let run = match base {
            Base::Run(run) => run,
            Base::Letters(word) => return push_letters(word, raised, span, pieces),
            Base::Bracketed(items) => {
                let mut inner = Vec::new();
                for item in items {
                    self.resolve(item, &mut inner, cursor)?;
                }
                return push_letters(self.block(&inner, &span, cursor)?, raised, span, pieces);
            }
        };
        let is_declared = |name: &str| {
            cursor.alphabet.is_some_and(|letters| letters.letter(&Symbol::new(name)).is_some())
        };
        let has_indices = self.words.iter().any(|name| name.chars().count() > 1);
        let is_whole = self.words.contains(&run)
            || is_declared(&run)
            || (has_indices && is_usual_variable(&run));
        let names = if is_whole { vec![run] } else { run.chars().map(String::from).collect() };
        let mut raised = Some(raised);
        let mut start = span.start;
        for (at, name) in names.iter().enumerate() {
            let span = if is_whole { span.clone() } else { start..start + name.len() };
            start = span.end;
            let raised = raised.take_if(|_| at + 1 == names.len()).unwrap_or(Raised::Not);
            let is_counted = matches!(&raised, Raised::To(times) if times.constant().is_none());
            self.count_sign(cursor)?;
            if self.numbers.contains(name) {
                return fail(span, DescriptionFault::LetterOrNumber(name.clone()));
            } else if self.words.contains(name)
                || (is_usual_variable(name) && !is_declared(name) && !is_counted)
            {
                let word = Mention::of(WordVariable(place_of(name, &mut self.words)));
                let (word, times) = match raised {
                    Raised::Not => (word, Some(1)),
                    Raised::Reversal => (word.reversed(), Some(1)),
                    Raised::To(times) => (word, times.constant().filter(|&times| times > 0)),
                };
                let Some(times) = times else {
                    return fail(span, DescriptionFault::RepeatedWord(name.clone()));
                };
                for _ in 0..times {
                    self.count_sign(cursor)?;
                    pieces.push(Piece::Word(word));
                }
            } else if matches!(&**name, "ε" | "ϵ" | "λ") {
                push_letters(Word::default(), raised, span, pieces)?;
            } else {
                self.letters.push(Located { value: Symbol::new(name), span: span.clone() });
                push_letters([Symbol::new(name)].into_iter().collect(), raised, span, pieces)?;
            }
        }
        Ok(())
    }

    /// The letters of `pieces`, which stand in brackets at `span`.
    fn block(&self, pieces: &[Piece], span: &Span, cursor: &Cursor) -> Parsed<Word> {
        let mut block = Vec::new();
        for piece in pieces {
            let (letters, times) = match piece {
                Piece::Power(letters, times) => (letters.symbols(), times.constant()),
                Piece::Word(word) => {
                    let name = self.words[word.variable.0].clone();
                    return fail(span.clone(), DescriptionFault::RepeatedWord(name));
                }
            };
            let Some(times) = times else {
                return fail(span.clone(), DescriptionFault::NestedPower);
            };
            let added = letters.len().saturating_mul(times);
            let length = added.saturating_add(block.len());
            cursor
                .budget
                .check(Limit::RegexLength, length)
                .or_else(|stop| fail(span.clone(), stop))?;
            block.extend(letters.iter().cycle().take(added).cloned());
        }
        Ok(block.into_iter().collect())
    }
}

fn push_letters(word: Word, raised: Raised, span: Span, pieces: &mut Vec<Piece>) -> Parsed<()> {
    let (word, times) = match raised {
        Raised::Not => (word, Exponent::Constant(1)),
        Raised::Reversal => (word.symbols().iter().rev().cloned().collect(), Exponent::Constant(1)),
        Raised::To(times) => (word, times),
    };
    if !word.is_empty() {
        pieces.push(Piece::Power(word, times));
    } else if times.constant().is_none() {
        return fail(span, DescriptionFault::EmptyRepeated);
    }
    Ok(())
}
