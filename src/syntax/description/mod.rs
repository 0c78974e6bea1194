//! Described languages: `{w | …}` and `{0^n 1^m | …}`.

mod condition;
mod shape;

use std::sync::Arc;

use super::cursor::{Cursor, is_name_char};
use super::error::{Parsed, fail};
use super::{Expr, ExprKind, Located, SyntaxFault, SyntaxWarning, literal};
use crate::automata::description::{Condition, Description, Test};
use crate::automata::{Symbol, Word};
use crate::budget::{Limit, Stop};
use crate::text::unquote;

const BARS: [&str; 3] = ["|", ":", "∣"];

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum DescriptionFault {
    #[error("expected {expected}, but this is {found}")]
    Mistyped { expected: Sort, found: Sort },
    #[error("{0} is no variable of the word before the bar; a letter or a word stands in quotes")]
    UnknownVariable(String),
    #[error(
        "a description has no {0}; it has length, count, value, letter, starts, ends, contains and reverse"
    )]
    UnknownFunction(String),
    #[error("{0} is an exponent here too; write ^(2{0}) for a multiple, or \"{0}\" for the letter")]
    LetterOrNumber(String),
    #[error(
        "{0} stands for a word, and only letters take a variable exponent or stand in brackets"
    )]
    RepeatedWord(String),
    #[error("an exponent must grow with each variable in it, as 2n + 1, n + m, n^2 and 2^n do")]
    Exponent,
    #[error("brackets hold letters with constant exponents only, as in (0^2 1)^n")]
    NestedPower,
    #[error("only a word of one letter or more takes a variable exponent")]
    EmptyRepeated,
    #[error("the remainder is taken by a constant of 1 or more")]
    Modulus,
    #[error("the base is a constant from 2 to 36")]
    Base,
    #[error("the place is a constant: 1 is the first letter, and -1 the last")]
    Place,
    #[error("the empty word occurs everywhere; count a word of one letter or more")]
    EmptyCounted,
    #[error("letter(…) is one letter, so compare it with one")]
    NotOneLetter,
    #[error("words and letters are compared with == or != only; length(w) is a number")]
    Unordered,
}

/// What a part of a condition is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Sort {
    #[error("a condition")]
    Condition,
    #[error("a number")]
    Number,
    #[error("a word's variable")]
    Variable,
    #[error("a word in quotes")]
    Word,
    #[error("a letter")]
    Letter,
}

/// A description, with what is needed to settle its alphabet and its operands.
#[derive(Clone, Debug)]
pub(crate) struct Described {
    pub description: Arc<Description>,
    /// The languages that follow `in`.
    pub operands: Vec<Expr>,
    /// The letters that are written in it.
    pub letters: Vec<Located<Symbol>>,
    /// The base of each `value(…)`.
    pub bases: Vec<Located<u32>>,
}

/// What has been read of one description.
#[derive(Default)]
struct Reader {
    shape: Vec<shape::Item>,
    words: Vec<String>,
    numbers: Vec<String>,
    tests: Vec<Test>,
    operands: Vec<Expr>,
    letters: Vec<Located<Symbol>>,
    bases: Vec<Located<u32>>,
    /// The pieces and arithmetic signs so far. Whatever walks a description recurses on them.
    signs: usize,
}

/// Takes one of `keywords`, unless it only begins a name.
fn keyword(cursor: &mut Cursor, keywords: &[&str]) -> bool {
    let before = cursor.at;
    let found = cursor.eat(keywords)
        && !(cursor.source[..cursor.at].ends_with(is_name_char)
            && cursor.peek().is_some_and(is_name_char));
    cursor.at = if found { cursor.at } else { before };
    found
}

/// Takes `closer`, which must come next.
fn close(cursor: &mut Cursor, closer: &str, expected: &'static str) -> Parsed<()> {
    cursor.next_token();
    if cursor.take(closer) { Ok(()) } else { cursor.expected(expected) }
}

/// Whether a bar comes before the first comma or closing brace of the set that `text` starts with.
fn has_bar(text: &str) -> bool {
    let mut rest = text;
    let mut depth = 0;
    while let Some(c) = rest.chars().next() {
        match c {
            '{' => depth += 1,
            '}' | ',' if depth == 1 => return false,
            '}' => depth -= 1,
            _ if depth == 1 && BARS.iter().any(|bar| rest.starts_with(bar)) => return true,
            _ => {}
        }
        rest = &rest[unquote(rest).map_or(c.len_utf8(), |(_, taken)| taken)..];
    }
    false
}

/// From the opening brace. Whatever reads as a set of words is one.
pub(super) fn set_or_description(cursor: &mut Cursor) -> Parsed<ExprKind> {
    let mut other = cursor.clone();
    let set = literal::set(cursor, false);
    if matches!(&set, Err(error) if matches!(error.fault, SyntaxFault::Stopped(_)))
        || !has_bar(other.rest())
    {
        return set;
    }
    let described = other.bracketed(|cursor| Reader::default().description(cursor));
    if set.is_err() {
        *cursor = other;
        return described.map(|described| ExprKind::Described(Box::new(described)));
    } else if described.is_ok() {
        cursor.warn(SyntaxWarning::SetOrDescription);
    }
    set
}

impl Reader {
    fn description(mut self, cursor: &mut Cursor) -> Parsed<Described> {
        self.read_shape(cursor)?;
        let domain = self.domain(cursor)?;
        if !cursor.eat(&BARS) {
            cursor.next_token();
            return cursor.expected("| and a condition (put a letter that is a sign in quotes)");
        }
        let mut condition = self.conditions(cursor)?;
        close(cursor, "}", "and, or, or the closing }")?;
        if let Some(domain) = domain {
            condition = Condition::All(vec![domain, condition]);
        }
        let shape = self.pieces(cursor)?;
        let Self { words, numbers, tests, operands, letters, bases, .. } = self;
        let description = Arc::new(Description { shape, words, numbers, tests, condition });
        Ok(Described { description, operands, letters, bases })
    }

    fn count_sign(&mut self, cursor: &Cursor) -> Parsed<()> {
        self.signs += 1;
        if self.signs as u64 > Limit::Nesting.standard() {
            return fail(cursor.here(), Stop::at(Limit::Nesting));
        }
        Ok(())
    }

    fn test(&mut self, test: Test) -> Condition {
        self.tests.push(test);
        Condition::Test(self.tests.len() - 1)
    }

    /// A word in quotes. `"ε"` is the empty word unless it is a declared letter.
    fn quoted(&mut self, cursor: &mut Cursor) -> Parsed<Word> {
        let Located { value: word, span } = literal::word(cursor)?;
        let epsilon = Symbol::Char('ε');
        let is_declared = cursor.alphabet.is_some_and(|letters| letters.letter(&epsilon).is_some());
        if word.symbols() == [epsilon] && !is_declared {
            return Ok(Word::default());
        }
        let located = |letter: &Symbol| Located { value: letter.clone(), span: span.clone() };
        self.letters.extend(word.symbols().iter().map(located));
        Ok(word)
    }
}

/// The place of `name` among `names`, to which it is added if it is new.
fn place_of(name: &str, names: &mut Vec<String>) -> usize {
    names.iter().position(|own| own == name).unwrap_or_else(|| {
        names.push(name.into());
        names.len() - 1
    })
}
