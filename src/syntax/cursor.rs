//! A position in the source, and the small pieces that every parser reads.

use num_bigint::BigUint;

use super::error::{Parsed, fail};
use super::{Located, Span, SyntaxFault, SyntaxWarning};
use crate::automata::{Alphabet, Symbol};
use crate::budget::{Budget, Limit, Stop};
use crate::text::{escape, unquote, unquote_path};

/// Reading a number takes time quadratic in its digits.
const MAX_DIGITS: usize = 100_000;

pub(crate) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_') && text.chars().all(is_name_char)
}

/// Spaces of any width, the invisible ones that pasted text brings included.
pub(super) fn is_blank(c: char) -> bool {
    (c.is_whitespace() && c != '\n') || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    pub source: &'a str,
    pub at: usize,
    pub alphabet: Option<&'a Alphabet>,
    pub budget: &'a Budget,
    /// The brackets that are open, and where. While there is one, a statement goes on past its line.
    open: Vec<(char, usize)>,
    depth: usize,
    pub warnings: Vec<SyntaxWarning>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(
        source: &'a str,
        at: usize,
        alphabet: Option<&'a Alphabet>,
        budget: &'a Budget,
    ) -> Self {
        Self { source, at, alphabet, budget, open: Vec::new(), depth: 0, warnings: Vec::new() }
    }

    /// Keeps `warning`, unless it has been given already.
    pub(super) fn warn(&mut self, warning: impl Into<SyntaxWarning>) {
        /// More would not be read.
        const KEPT: usize = 10;
        let warning = warning.into();
        if self.warnings.len() < KEPT && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    /// The next character's place.
    pub(super) fn here(&self) -> Span {
        self.at..self.at + self.peek().map_or(0, char::len_utf8)
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    /// Skips blanks and comments, and line ends if `across_lines`.
    pub(super) fn skip(&mut self, across_lines: bool) {
        loop {
            self.take_while(|c| is_blank(c) || (across_lines && c == '\n'));
            if self.peek() != Some('#') {
                return;
            }
            self.take_while(|c| c != '\n');
        }
    }

    /// The next character of the statement that means something.
    pub(super) fn next_token(&mut self) -> Option<char> {
        self.skip(!self.open.is_empty());
        self.peek()
    }

    /// Takes `text` if it comes next, with nothing skipped.
    pub(super) fn take(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    /// Takes the first of `tokens` that comes next in the statement.
    pub(super) fn eat(&mut self, tokens: &[&str]) -> bool {
        let before = self.at;
        self.next_token();
        let found = tokens.iter().any(|token| self.take(token));
        self.at = if found { self.at } else { before };
        found
    }

    /// The error for finding something other than `expected`.
    pub(super) fn expected<T>(&self, expected: &'static str) -> Parsed<T> {
        let word: String = self.rest().chars().take_while(|&c| is_name_char(c)).take(40).collect();
        let (found, span) = match (self.peek(), self.open.last()) {
            (None, Some(&(bracket, at))) => {
                return fail(at..at + 1, SyntaxFault::Unclosed(bracket));
            }
            (None | Some('\n'), _) => ("the end of the line".into(), self.at..self.at),
            (Some(c), _) if word.is_empty() => (c.to_string(), self.here()),
            _ => (word.clone(), self.at..self.at + word.len()),
        };
        fail(span, SyntaxFault::Expected { expected, found })
    }

    /// Runs `inner` one level deeper, which bounds the parser's recursion.
    pub(super) fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        if self.depth as u64 > Limit::Nesting.standard() {
            return fail(self.here(), Stop::at(Limit::Nesting));
        }
        inner(self).inspect(|_| self.depth -= 1)
    }

    /// Takes the bracket that comes next, and runs `inner`, which takes its partner.
    pub(super) fn bracketed<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.open.extend(self.peek().map(|bracket| (bracket, self.at)));
        self.bump();
        self.nested(inner).inspect(|_| _ = self.open.pop())
    }

    /// Items between the bracket that comes next and `closer`, with commas between and perhaps after.
    pub(super) fn separated<T>(
        &mut self,
        closer: &str,
        expected: &'static str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.bracketed(|cursor| {
            let mut items = Vec::new();
            while !cursor.eat(&[closer]) {
                cursor.budget.spend(8).or_else(|stop| fail(cursor.here(), stop))?;
                items.push(item(cursor)?);
                if !cursor.eat(&[","])
                    && !cursor.next_token().is_some_and(|c| closer.starts_with(c))
                {
                    return cursor.expected(expected);
                }
            }
            Ok(items)
        })
    }

    pub(super) fn name(&mut self) -> Parsed<Located<String>> {
        self.next_token();
        let start = self.at;
        let name = self.take_while(is_name_char);
        if !is_name(name) {
            self.at = start;
            return self.expected("a name");
        }
        Ok(Located { value: name.into(), span: start..self.at })
    }

    pub(super) fn at_quote(&mut self) -> bool {
        self.next_token().is_some_and(|c| "\"“”„".contains(c))
    }

    pub(super) fn text(&mut self, expected: &'static str) -> Parsed<Located<String>> {
        if !self.at_quote() {
            return self.expected(expected);
        }
        // Only a path may end in a backslash.
        let Some((value, taken)) = unquote(self.rest()).or_else(|| unquote_path(self.rest()))
        else {
            return fail(self.here(), SyntaxFault::UnclosedQuote);
        };
        self.at += taken;
        Ok(Located { value, span: self.at - taken..self.at })
    }

    pub(super) fn path(&mut self, expected: &'static str) -> Parsed<Located<String>> {
        let Located { value, span } = self.text(expected)?;
        let value = unquote_path(&self.source[span.clone()]).map_or(value, |(path, _)| path);
        if value.contains(['\n', '\t']) {
            self.warn(SyntaxWarning::EscapeInPath);
        }
        Ok(Located { value, span })
    }

    pub(super) fn number(&mut self) -> Parsed<BigUint> {
        let start = self.at;
        match self.take_while(|c| c.is_ascii_digit()) {
            digits if digits.len() > MAX_DIGITS => fail(start..self.at, SyntaxFault::HugeNumber),
            digits => digits.parse().or_else(|_| self.expected("a number")),
        }
    }

    /// The character after a backslash, which is already taken.
    pub(super) fn escaped(&mut self) -> Parsed<char> {
        if let Some((meant, taken)) = escape(self.rest()) {
            self.at += taken;
            return Ok(meant);
        }
        match self.peek() {
            Some(c) if c.is_ascii_alphanumeric() => {
                fail(self.at - 1..self.at + 1, SyntaxFault::UnknownEscape(c))
            }
            Some(c) if c != '\n' => Ok(self.bump().unwrap_or(c)),
            _ => self.expected("a character after \\"),
        }
    }

    /// The rest of `<name>`, whose `<` is already taken.
    pub(super) fn long_letter(&mut self) -> Parsed<Symbol> {
        let mut name = String::new();
        loop {
            match self.peek() {
                Some('>') if !name.is_empty() => break,
                None | Some('\n' | '/' | '>') => {
                    return self.expected("a letter's name and > (write \\< for the letter <)");
                }
                Some(c) => {
                    self.bump();
                    name.push(if c == '\\' { self.escaped()? } else { c });
                }
            }
        }
        self.bump();
        Ok(Symbol::new(&name))
    }
}
