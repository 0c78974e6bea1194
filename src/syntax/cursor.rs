//! A position in the source, and the small pieces that every parser reads.

use num_bigint::BigUint;

use super::SyntaxError;
use super::error::{Parsed, fail};
use super::{Expr, ExprKind, Source, Span};
use super::{Located, Offsets, SyntaxFault, SyntaxWarning};
use crate::automata::{Alphabet, Symbol};
use crate::budget::{Budget, Limit, Stop};
use crate::text::empty_word;
use crate::text::scan::Scan;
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

/// Where an expression stands. The tree is the same everywhere, but a description also takes the
/// spellings of a problem sheet, such as `|w|` and `¬`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Statement,
    /// After the bar of a description. A comma is `and`.
    Condition,
    /// In the arguments of a call in a condition.
    Item,
    /// In an exponent before the bar, where `2n(n + 1)` is a product.
    Exponent,
}

impl Dialect {
    pub(super) fn in_brackets(self) -> Self {
        if self == Self::Item { Self::Condition } else { self }
    }

    pub(super) fn in_items(self) -> Self {
        if self == Self::Statement { self } else { Self::Item }
    }
}

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    pub source: &'a Source,
    pub dialect: Dialect,
    pub at: usize,
    pub alphabet: Option<&'a Alphabet>,
    pub budget: &'a Budget,
    /// The brackets that are open, and where. While there is one, a statement goes on past its line.
    open: Vec<(char, usize)>,
    depth: usize,
    pub warnings: Vec<SyntaxWarning>,
}

impl<'a> Scan<'a> for Cursor<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn pass(&mut self, length: usize) {
        self.at += length;
    }
}

impl<'a> Cursor<'a> {
    pub(super) fn new(
        source: &'a Source,
        at: usize,
        alphabet: Option<&'a Alphabet>,
        budget: &'a Budget,
    ) -> Self {
        let dialect = Dialect::Statement;
        Self {
            source,
            dialect,
            at,
            alphabet,
            budget,
            open: Vec::new(),
            depth: 0,
            warnings: Vec::new(),
        }
    }

    /// A cursor at the next token, for a look ahead.
    pub(super) fn ahead(&self) -> Self {
        let mut ahead = Self::new(self.source, self.at, self.alphabet, self.budget);
        ahead.skip(!self.open.is_empty());
        ahead
    }

    pub(super) fn speaking<T>(
        &mut self,
        dialect: Dialect,
        inner: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.dialect, dialect);
        let result = inner(self);
        self.dialect = outer;
        result
    }

    pub(super) fn spend(&self, work: usize) -> Parsed<()> {
        self.budget.spend(work).or_else(|stop| fail(self.here(), stop))
    }

    /// `value`, as what was read from `start` up to here.
    pub(super) fn located<T>(&self, value: T, start: usize) -> Located<T> {
        Located { value, span: self.source.span(start..self.at) }
    }

    /// The expression that was read from `start` up to here.
    pub(super) fn node(&self, kind: ExprKind, start: usize) -> Parsed<Expr> {
        let expr = Expr::new(kind, self.source.span(start..self.at));
        self.admit_nesting(expr.depth).map(|()| expr)
    }

    /// Refuses what would make the evaluator recurse through too many `levels`.
    pub(super) fn admit_nesting(&self, levels: usize) -> Parsed<()> {
        self.budget.check(Limit::Nesting, levels).or_else(|stop| fail(self.at..self.at, stop))
    }

    /// Runs `inner` on a block in which a line's end counts, even if the block stands in brackets.
    pub(super) fn by_lines<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let open = std::mem::take(&mut self.open);
        self.nested(inner).inspect(|_| self.open = open)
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

    /// The next character's place.
    pub(super) fn here(&self) -> Offsets {
        self.at..self.at + self.peek().map_or(0, char::len_utf8)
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

    /// Goes to the next token, and returns its offset.
    pub(super) fn next_start(&mut self) -> usize {
        self.next_token();
        self.at
    }

    /// Takes one of `signs` and returns its place, unless it is only the start of a longer name.
    pub(super) fn sign(&mut self, signs: &[&str]) -> Option<Span> {
        let before = self.at;
        let start = self.next_start();
        let is_whole = |after: &str, sign: &str| {
            !(sign.ends_with(is_name_char) && after.starts_with(is_name_char))
        };
        let is_next = |sign: &&&str| {
            self.rest().strip_prefix(**sign).is_some_and(|after| is_whole(after, sign))
        };
        let found = signs.iter().find(is_next);
        self.at = found.map_or(before, |sign| start + sign.len());
        found.map(|_| self.source.span(start..self.at))
    }

    /// Takes `token`, which must come next.
    pub(super) fn require(&mut self, token: &str, expected: &'static str) -> Parsed<()> {
        self.next_token();
        if self.sign(&[token]).is_some() { Ok(()) } else { self.expected(expected) }
    }

    /// Takes a sign for the empty word, if one comes next.
    pub(super) fn take_empty_word(&mut self) -> bool {
        empty_word::sign_at(self.rest()).map(|length| self.at += length).is_some()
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
        Err(self.surprise(expected))
    }

    fn surprise(&self, expected: &'static str) -> SyntaxError {
        let word: String = self.rest().chars().take_while(|&c| is_name_char(c)).take(40).collect();
        let (found, span) = match (self.peek(), self.open.last()) {
            (None, Some(&(bracket, at))) => {
                return SyntaxError { span: at..at + 1, fault: SyntaxFault::Unclosed(bracket) };
            }
            (None | Some('\n'), _) => ("the end of the line".into(), self.at..self.at),
            (Some(c), _) if word.is_empty() => (c.to_string(), self.here()),
            _ => (word.clone(), self.at..self.at + word.len()),
        };
        SyntaxError { span, fault: SyntaxFault::Expected { expected, found } }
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
                cursor.spend(8)?;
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
        Ok(self.located(name.into(), start))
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
        Ok(self.located(value, self.at - taken))
    }

    pub(super) fn path(&mut self, expected: &'static str) -> Parsed<Located<String>> {
        let Located { value, span } = self.text(expected)?;
        let value = unquote_path(span.text()).map_or(value, |(path, _)| path);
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
