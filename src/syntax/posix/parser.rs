//! Groups, repeats, flags and anchors, by recursive descent.

use super::PatternDoubt;
use super::classes::Escaped;
use super::slashes::{IDLE_FLAGS, Slashed};
use super::{Anchor, Node, PatternFault, PosixError};
use crate::automata::{Alphabet, CharSet, Direction, Symbol};
use crate::budget::{Budget, Limit};
use crate::text::scan::Scan;

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub ignores_case: bool,
    multi_line: bool,
    dot_takes_all: bool,
    ignores_spaces: bool,
    swaps_greed: bool,
    asks_for_unicode: bool,
}

pub(super) struct Parser<'a> {
    pub source: &'a str,
    /// In bytes.
    pub at: usize,
    pub flags: Flags,
    /// Whether a dot or a negated class was met.
    pub has_negation: bool,
    pub budget: &'a Budget,
    declared: Option<&'a Alphabet>,
    captures: u32,
    depth: usize,
    /// Between `\Q` and `\E`.
    is_quoting: bool,
    /// Inside the slashes of a JavaScript literal.
    pub is_javascript: bool,
    /// Whether it has a group, a choice or a repeat that grep's basic notation writes otherwise.
    is_extended: bool,
    doubts: Vec<PatternDoubt>,
}

pub(super) type Parsed<T> = Result<T, PosixError>;

impl<'a> Scan<'a> for Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn pass(&mut self, length: usize) {
        self.at += length;
    }
}

impl<'a> Parser<'a> {
    pub(super) fn new(source: &'a str, declared: Option<&'a Alphabet>, budget: &'a Budget) -> Self {
        Self {
            source,
            at: 0,
            flags: Flags::default(),
            has_negation: false,
            budget,
            declared,
            captures: 0,
            depth: 0,
            is_quoting: false,
            is_javascript: false,
            is_extended: false,
            doubts: Vec::new(),
        }
    }

    /// Takes the literal's flags, and leaves its body to be read. Places still count from the slash.
    pub(super) fn enter_literal(&mut self, literal: &Slashed) -> Parsed<()> {
        let end = 1 + literal.body.len();
        for (at, flag) in (end + 1..).zip(literal.flags.chars()) {
            if !IDLE_FLAGS.contains(flag) && !self.set_flag(flag, true) {
                return self.fail(at, PatternFault::UnknownFlag(flag));
            }
        }
        if literal.anchors() == 1 {
            self.doubt(PatternDoubt::OneAnchor);
        }
        self.source = &self.source[..end];
        self.at = 1;
        self.is_javascript = true;
        Ok(())
    }

    pub(super) fn doubt(&mut self, doubt: PatternDoubt) {
        if !self.doubts.contains(&doubt) {
            self.doubts.push(doubt);
        }
    }

    /// `\(` is a plain bracket in a pattern such as `\(\d{3}\)`, which grep could not have meant.
    pub(super) fn into_doubts(mut self) -> Vec<PatternDoubt> {
        self.doubts.retain(|doubt| !(self.is_extended && *doubt == PatternDoubt::GrepGroup));
        self.doubts
    }

    /// Notes what the escape that comes next, outside brackets, would be in another program.
    fn doubt_escape(&mut self) {
        match self.rest().as_bytes() {
            [b'(' | b'|', ..] => self.doubt(PatternDoubt::GrepGroup),
            [b'<' | b'>', ..] => self.doubt(PatternDoubt::GrepBoundary),
            [b'{', rest @ ..] => {
                let count = rest.iter().take_while(|c| c.is_ascii_digit() || **c == b',').count();
                if count > 0 && rest[count..].starts_with(b"\\}") {
                    self.doubt(PatternDoubt::GrepRepeat);
                }
            }
            [b'd', ..] => self.is_extended = true,
            _ => {}
        }
        self.doubt_ascii_class();
    }

    pub(super) fn doubt_ascii_class(&mut self) {
        if self.flags.asks_for_unicode && self.peek().is_some_and(|c| "wWdDsSbB".contains(c)) {
            self.doubt(PatternDoubt::UnicodeFlag);
        }
    }

    /// Up to `most` characters that `holds` of.
    pub(super) fn take_up_to(&mut self, most: usize, holds: impl Fn(char) -> bool) -> &'a str {
        let taken = self.rest().chars().take(most).take_while(|&c| holds(c));
        self.advance(taken.map(char::len_utf8).sum())
    }

    pub(super) fn fail<T>(&self, at: usize, fault: PatternFault) -> Parsed<T> {
        Err(PosixError::Syntax { fault, place: self.source[..at].chars().count() + 1 })
    }

    pub(super) fn whole(&mut self) -> Parsed<Node> {
        let node = self.choice()?;
        if self.peek().is_some() { self.fail(self.at, PatternFault::Unopened) } else { Ok(node) }
    }

    fn choice(&mut self) -> Parsed<Node> {
        let mut options = vec![self.concat()?];
        while self.take("|") {
            self.is_extended = true;
            options.push(self.concat()?);
        }
        Ok(if options.len() == 1 { options.remove(0) } else { Node::Choice(options) })
    }

    fn concat(&mut self) -> Parsed<Node> {
        let mut factors = Vec::new();
        loop {
            self.skip_ignored()?;
            if self.peek().is_none_or(|c| !self.is_quoting && (c == '|' || c == ')')) {
                return Ok(if factors.len() == 1 {
                    factors.remove(0)
                } else {
                    Node::Concat(factors)
                });
            }
            self.budget.spend(16)?;
            if let Some(atom) = self.atom()? {
                factors.push(self.repeats(atom)?);
            }
        }
    }

    /// Comments, the spaces of `(?x)`, and the ends of a quotation.
    fn skip_ignored(&mut self) -> Parsed<()> {
        loop {
            let start = self.at;
            if self.is_quoting {
                self.is_quoting = !self.take("\\E");
            } else if self.take("\\Q") {
                self.is_quoting = true;
            } else if self.take("(?#") {
                self.take_while(|c| c != ')');
                if !self.take(")") {
                    return self.fail(start, PatternFault::Unclosed('('));
                }
            } else if self.flags.ignores_spaces && self.take("#") {
                self.take_while(|c| c != '\n');
            } else if self.flags.ignores_spaces {
                self.take_while(char::is_whitespace);
            }
            if self.at == start {
                return Ok(());
            }
        }
    }

    /// `None` for a group that only sets flags.
    fn atom(&mut self) -> Parsed<Option<Node>> {
        let start = self.at;
        let Some(c) = self.peek() else { return Ok(None) };
        if !self.is_quoting && self.counts()?.is_some() {
            return self.fail(start, PatternFault::NothingToRepeat(c));
        }
        self.bump();
        if c == '\\' && !self.is_quoting {
            self.doubt_escape();
        }
        Ok(Some(match c {
            _ if self.is_quoting => self.literal(c, start)?,
            '(' => return self.group(start),
            '[' => Node::Set(self.bracket(start)?),
            '.' => {
                self.has_negation = true;
                Node::Set(if self.flags.dot_takes_all {
                    CharSet::all()
                } else {
                    CharSet::single('\n').complement()
                })
            }
            '^' => {
                Node::Anchor(if self.flags.multi_line { Anchor::LineStart } else { Anchor::Start })
            }
            '$' => Node::Anchor(if self.flags.multi_line {
                Anchor::LineEnd
            } else {
                Anchor::EndOfLastLine
            }),
            '\\' => match self.anchor() {
                Some(anchor) => Node::Anchor(anchor),
                None if self.peek().is_some_and(|c| ('1'..='9').contains(&c))
                    && !self.has_three_octal_digits() =>
                {
                    return self.fail(start, PatternFault::BackReference);
                }
                None => match self.escape(start)? {
                    Escaped::Char(c) => self.literal(c, start)?,
                    Escaped::Set(set) => Node::Set(set),
                },
            },
            _ => self.literal(c, start)?,
        }))
    }

    fn has_three_octal_digits(&self) -> bool {
        self.rest().get(..3).is_some_and(|digits| digits.chars().all(|c| c.is_digit(8)))
    }

    fn anchor(&mut self) -> Option<Anchor> {
        let anchor = match self.peek()? {
            'A' => Anchor::Start,
            'z' | 'Z' => Anchor::End,
            'b' => Anchor::WordBoundary,
            'B' => Anchor::NotWordBoundary,
            _ => return None,
        };
        self.at += 1;
        Some(anchor)
    }

    /// A class is cut to a declared alphabet, but a letter outside it is a slip.
    fn literal(&self, c: char, start: usize) -> Parsed<Node> {
        let set = self.in_either_case(CharSet::single(c));
        match self.declared {
            Some(alphabet) if set.chars().all(|c| alphabet.letter(&Symbol::Char(c)).is_none()) => {
                self.fail(
                    start,
                    PatternFault::Undeclared {
                        letter: Symbol::Char(c),
                        alphabet: alphabet.clone(),
                    },
                )
            }
            _ => Ok(Node::Set(set)),
        }
    }

    fn repeats(&mut self, mut node: Node) -> Parsed<Node> {
        for nested in self.depth.. {
            self.budget.check(Limit::Nesting, nested)?;
            self.skip_ignored()?;
            let Some((min, max)) = (if self.is_quoting { None } else { self.counts()? }) else {
                break;
            };
            self.is_extended |= (min, max) != (0, None);
            node = if self.take("+") {
                let fault =
                    PatternFault::Unsupported("a possessive repeat of more than one character");
                possessive(node, min, max).map_or_else(|| self.fail(self.at - 1, fault), Ok)?
            } else {
                Node::Repeat {
                    inner: Box::new(node),
                    min,
                    max,
                    is_greedy: self.take("?") == self.flags.swaps_greed,
                }
            };
        }
        Ok(node)
    }

    /// The least and most copies that a quantifier allows. A brace that opens none is a character.
    fn counts(&mut self) -> Parsed<Option<(u32, Option<u32>)>> {
        let start = self.at;
        match self.bump() {
            Some('*') => return Ok(Some((0, None))),
            Some('+') => return Ok(Some((1, None))),
            Some('?') => return Ok(Some((0, Some(1)))),
            Some('{') => {
                let min = self.count()?;
                let has_comma = self.take(",");
                let max = if has_comma { self.count()? } else { min };
                if self.take("}") && (has_comma || min.is_some()) {
                    if self.source[start..self.at].contains(' ') {
                        self.doubt(PatternDoubt::SpaceInRepeat);
                    }
                    let min = min.unwrap_or(0);
                    return if max.is_some_and(|max| max < min) {
                        self.fail(start, PatternFault::Backwards)
                    } else {
                        Ok(Some((min, max)))
                    };
                }
            }
            _ => {}
        }
        self.at = start;
        Ok(None)
    }

    fn count(&mut self) -> Parsed<Option<u32>> {
        self.take_while(|c| c == ' ');
        let start = self.at;
        let digits = self.take_while(|c| c.is_ascii_digit());
        self.take_while(|c| c == ' ');
        if digits.is_empty() {
            Ok(None)
        } else {
            digits.parse().map(Some).or_else(|_| self.fail(start, PatternFault::HugeCount))
        }
    }

    /// After the opening bracket, which is at `start`.
    fn group(&mut self, start: usize) -> Parsed<Option<Node>> {
        const LOOKS: [(&str, Direction, bool); 4] = [
            ("?=", Direction::Ahead, false),
            ("?!", Direction::Ahead, true),
            ("?<=", Direction::Behind, false),
            ("?<!", Direction::Behind, true),
        ];
        const REFUSED: [(&str, &str); 7] = [
            ("?>", "an atomic group"),
            ("?(", "a conditional group"),
            ("?|", "a branch reset"),
            ("?R)", "recursion"),
            ("?&", "recursion"),
            ("?P>", "recursion"),
            ("*", "a verb such as (*SKIP)"),
        ];
        if let Some((_, name)) = REFUSED.iter().find(|(opener, _)| self.take(opener)) {
            return self.fail(start, PatternFault::Unsupported(name));
        }
        if self.take("?P=") {
            return self.fail(start, PatternFault::BackReference);
        }
        self.is_extended = true;
        let outer = self.flags;
        let look = LOOKS.iter().find(|(opener, ..)| self.take(opener));
        let is_named = look.is_none() && ["?P<", "?<", "?'"].iter().any(|opener| self.take(opener));
        if is_named {
            self.take_while(|c| c.is_alphanumeric() || "_.[]".contains(c));
            if self.peek() == Some('-') {
                return self.fail(start, PatternFault::Unsupported("a balancing group"));
            } else if !self.take(">") && !self.take("'") {
                return self.fail(start + 2, PatternFault::Unclosed('<'));
            }
        }
        let has_flags = look.is_none() && !is_named && self.take("?");
        if has_flags {
            self.set_flags(start)?;
            // The flags hold to the end of the group around.
            if self.take(")") {
                return Ok(None);
            }
            self.at += 1;
        }
        self.captures += 1;
        let index = self.captures;
        self.depth += 1;
        self.budget.check(Limit::Nesting, self.depth)?;
        let body = Box::new(self.choice()?);
        self.depth -= 1;
        self.flags = outer;
        if !self.take(")") {
            return self.fail(start, PatternFault::Unclosed('('));
        }
        Ok(Some(match look {
            Some(&(_, direction, is_negated)) => Node::Look { direction, is_negated, body },
            None if has_flags => *body,
            None => Node::Capture(index, body),
        }))
    }

    /// Says whether there is such a flag.
    fn set_flag(&mut self, flag: char, is_on: bool) -> bool {
        match flag {
            'i' => self.flags.ignores_case = is_on,
            'm' => self.flags.multi_line = is_on,
            's' => self.flags.dot_takes_all = is_on,
            'x' => self.flags.ignores_spaces = is_on,
            'U' => self.flags.swaps_greed = is_on,
            'u' => self.flags.asks_for_unicode = is_on,
            // These choose nothing that is open here.
            'a' | 'n' | 'J' => {}
            _ => return false,
        }
        true
    }

    /// Reads up to the `:` or `)` that ends them.
    fn set_flags(&mut self, start: usize) -> Parsed<()> {
        let mut is_on = true;
        loop {
            match self.peek() {
                Some(':' | ')') => return Ok(()),
                Some('-') => is_on = false,
                Some(flag) if self.set_flag(flag, is_on) => {}
                Some('0'..='9' | '+') => {
                    return self.fail(start, PatternFault::Unsupported("recursion"));
                }
                Some(other) => return self.fail(self.at, PatternFault::UnknownFlag(other)),
                None => return self.fail(start, PatternFault::Unclosed('(')),
            }
            self.at += 1;
        }
    }
}

/// A possessive repeat of one character stops early only where no more of them follow.
fn possessive(node: Node, min: u32, max: Option<u32>) -> Option<Node> {
    let Node::Set(_) = node else { return None };
    let repeat =
        |min, max| Node::Repeat { inner: Box::new(node.clone()), min, max, is_greedy: true };
    let no_more =
        Node::Look { direction: Direction::Ahead, is_negated: true, body: Box::new(node.clone()) };
    let early = Node::Concat(vec![repeat(min, max), no_more]);
    Some(Node::Choice([early].into_iter().chain(max.map(|max| repeat(max, Some(max)))).collect()))
}
