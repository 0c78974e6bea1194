//! The tokens of the DOT language.

use std::rc::Rc;

use crate::budget::Budget;
use crate::formats::error::{LineError, ReadFault};
use crate::text::encoding::line_after;
use crate::text::scan::Scan;

/// A name or a value. Cheap to clone, since defaults are copied to every node.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Id {
    /// Without its quotes or outer angle brackets. Only `\"` has been unescaped.
    pub text: Rc<str>,
    pub is_html: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Id(Id),
    /// A keyword in lower case, an edge operator or a punctuation mark.
    Fixed(&'static str),
    End,
}

const KEYWORDS: [&str; 6] = ["strict", "digraph", "graph", "subgraph", "node", "edge"];
const MARKS: [&str; 11] = ["->", "--", "{", "}", "[", "]", "=", ";", ",", ":", "+"];

pub(super) struct Lexer<'t> {
    rest: &'t str,
    line: usize,
}

impl<'t> Scan<'t> for Lexer<'t> {
    fn rest(&self) -> &'t str {
        self.rest
    }

    fn pass(&mut self, length: usize) {
        self.line += line_after(self.rest.advance(length).as_bytes()) - 1;
    }
}

impl<'t> Lexer<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self { rest: text, line: 1 }
    }

    /// The next token, and the line on which it starts.
    pub(super) fn next(&mut self, budget: &Budget) -> Result<(Token, usize), LineError> {
        loop {
            budget.spend(8)?;
            self.peek_past_spaces();
            let comment = if let Some(body) = self.rest.strip_prefix("/*") {
                body.find("*/").ok_or(ReadFault::Unclosed("a comment").at(self.line))? + 4
            } else if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.rest.find('\n').unwrap_or(self.rest.len())
            } else {
                let line = self.line;
                return Ok((self.token().map_err(|cause| cause.at(line))?, line));
            };
            self.advance(comment);
        }
    }

    fn token(&mut self) -> Result<Token, ReadFault> {
        let plain = |text: &str| Token::Id(Id { text: text.into(), is_html: false });
        if let Some(mark) = MARKS.into_iter().find(|mark| self.rest.starts_with(mark)) {
            self.advance(mark.len());
            return Ok(Token::Fixed(mark));
        }
        let Some(first) = self.rest.chars().next() else { return Ok(Token::End) };
        let in_word = |c: char| {
            c.is_ascii_alphanumeric() || "_.".contains(c) || !(c.is_ascii() || c.is_whitespace())
        };
        match first {
            '"' | '“' | '”' => Ok(plain(&self.quoted(first)?)),
            '<' => Ok(Token::Id(Id { text: self.html()?.into(), is_html: true })),
            _ if first == '-' || in_word(first) => {
                let after = self.rest[first.len_utf8()..].trim_start_matches(in_word);
                let word = self.advance(self.rest.len() - after.len());
                let keyword = KEYWORDS.into_iter().find(|k| k.eq_ignore_ascii_case(word));
                Ok(keyword.map_or_else(|| plain(word), Token::Fixed))
            }
            _ => Err(ReadFault::syntax("a name or a mark of DOT", first.encode_utf8(&mut [0; 4]))),
        }
    }

    /// Curly quotes, which a word processor puts in, count as quotes too.
    fn quoted(&mut self, opener: char) -> Result<String, ReadFault> {
        let mut text = String::new();
        let mut chars = self.rest[opener.len_utf8()..].chars();
        while let Some(c) = chars.next() {
            match c {
                '\\' => match chars.next() {
                    Some('"') => text.push('"'),
                    Some('\n') | None => {}
                    Some(other) => text.extend(['\\', other]),
                },
                _ if c == '"' || (opener != '"' && "“”".contains(c)) => {
                    self.advance(self.rest.len() - chars.as_str().len());
                    return Ok(text);
                }
                _ => text.push(c),
            }
        }
        Err(ReadFault::Unclosed("a quotation mark"))
    }

    fn html(&mut self) -> Result<&'t str, ReadFault> {
        let mut depth = 0;
        let closes = |byte: u8| {
            depth += isize::from(byte == b'<') - isize::from(byte == b'>');
            depth == 0
        };
        let end = self.rest.bytes().position(closes).ok_or(ReadFault::Unclosed("an HTML label"))?;
        Ok(&self.advance(end + 1)[1..end])
    }
}
