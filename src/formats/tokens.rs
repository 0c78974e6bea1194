//! Lines of tokens, as Mata and FAdo files have them: spaces separate, double quotes protect, `#`
//! starts a comment, and a last `\` joins the next line.

use std::borrow::Cow;

use super::error::{LineError, ReadFault};
use super::listing::{Name, leading_number};
use crate::budget::Budget;
use crate::text::unquote;

pub(super) struct Token<'t> {
    pub text: Cow<'t, str>,
    is_quoted: bool,
}

impl Token<'_> {
    /// The text, or nothing if it was quoted and so cannot be a keyword.
    pub(super) fn bare(&self) -> &str {
        if self.is_quoted { "" } else { &self.text }
    }
}

pub(super) struct Lines<'t> {
    text: &'t str,
    at: usize,
    /// The number of the line that `at` is on.
    number: usize,
    tokens: Vec<Token<'t>>,
}

impl<'t> Lines<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self { text, at: 0, number: 1, tokens: Vec::new() }
    }

    /// The next line that has a token, with its number.
    pub(super) fn next(
        &mut self,
        budget: &Budget,
    ) -> Result<Option<(usize, &[Token<'t>])>, LineError> {
        self.tokens.clear();
        let mut first = self.number;
        let mut goes_on = false;
        while let Some(&byte) = self.text.as_bytes().get(self.at) {
            budget.spend(2)?;
            match byte {
                b'\n' => {
                    self.at += 1;
                    self.number += 1;
                    if self.tokens.is_empty() {
                        first = self.number;
                    } else if !std::mem::take(&mut goes_on) {
                        break;
                    }
                }
                _ if byte.is_ascii_whitespace() => self.at += 1,
                b'#' => self.at += self.rest().find('\n').unwrap_or(self.rest().len()),
                b'"' => {
                    let unclosed = || ReadFault::Unclosed("a quotation mark").at(self.number);
                    let (text, taken) = unquote(self.rest()).ok_or_else(unclosed)?;
                    self.tokens.push(Token { text: text.into(), is_quoted: true });
                    self.at += taken;
                }
                _ => {
                    let rest = self.rest();
                    let end = rest.bytes().position(|byte| byte.is_ascii_whitespace());
                    let (text, after) = rest.split_at(end.unwrap_or(rest.len()));
                    self.at += text.len();
                    goes_on = text == "\\" && after.trim_start_matches(' ').starts_with('\n');
                    if !goes_on {
                        self.tokens.push(Token { text: text.into(), is_quoted: false });
                    }
                }
            }
        }
        Ok((!self.tokens.is_empty()).then_some((first, &self.tokens)))
    }

    /// The next line, if it is just a state, a letter and a state, plain and with single spaces between
    /// them. Most lines of a large file are, and this takes them in one pass. Numbered states
    /// have the `prefix`, which is plain.
    #[inline]
    pub(super) fn next_move(
        &mut self,
        prefix: Option<&[u8]>,
    ) -> Option<(Name<'t>, &'t str, Name<'t>)> {
        let mut at = self.at;
        let from = self.name(prefix, &mut at, b' ')?;
        let letter = self.plain(&mut at, b' ')?;
        let to = self.name(prefix, &mut at, b'\n')?;
        (self.at, self.number) = (at, self.number + 1);
        Some((from, letter, to))
    }

    /// The plain token from `at` to the next `separator`. `at` moves past both.
    #[inline]
    fn plain(&self, at: &mut usize, separator: u8) -> Option<&'t str> {
        let rest = &self.text.as_bytes()[*at..];
        let length = rest.iter().position(|&byte| byte <= b' ')?;
        let is_plain = length > 0
            && rest[length] == separator
            && !matches!(rest[0], b'"' | b'#' | b'%' | b'@' | b'\\');
        let token = is_plain.then(|| &self.text[*at..*at + length])?;
        *at += length + 1;
        Some(token)
    }

    /// The same for the name of a state.
    #[inline(always)]
    fn name(&self, prefix: Option<&[u8]>, at: &mut usize, separator: u8) -> Option<Name<'t>> {
        let rest = &self.text.as_bytes()[*at..];
        if let Some((number, length)) = prefix.and_then(|prefix| leading_number(rest, prefix))
            && rest.get(length) == Some(&separator)
        {
            *at += length + 1;
            return Some(Name::Numbered(number));
        }
        self.plain(at, separator).map(Name::Other)
    }

    /// The next line as its first token, the text between, and its last, if it starts with a letter or a
    /// digit and has nothing to unquote or to join.
    #[inline]
    pub(super) fn next_bare_line(&mut self) -> Option<(usize, [&'t str; 3])> {
        let rest = self.rest();
        let line = &rest[..memchr::memchr(b'\n', rest.as_bytes())?];
        let is_bare = line.starts_with(char::is_alphanumeric)
            && line.ends_with(char::is_alphanumeric)
            && memchr::memchr3(b'"', b'#', b'\t', line.as_bytes()).is_none();
        let (first, others) = line.split_once(' ').filter(|_| is_bare)?;
        let (middle, last) = others.rsplit_once(' ')?;
        self.at += line.len() + 1;
        self.number += 1;
        Some((self.number - 1, [first, middle, last]))
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }
}

/// The refusal for a line that is not what it should be.
pub(super) fn unexpected(expected: &'static str, tokens: &[Token]) -> ReadFault {
    let found: Vec<&str> = tokens.iter().take(30).map(|token| &*token.text).collect();
    ReadFault::syntax(expected, &found.join(" "))
}
