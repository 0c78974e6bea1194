//! Brackets and escapes.

use super::PatternFault;
use super::doubts::{PatternDoubt, is_java_class, is_posix_class};
use super::parser::{Parsed, Parser};
use crate::automata::CharSet;
use crate::text::scan::Scan;

pub(super) enum Escaped {
    Char(char),
    Set(CharSet),
}

pub(super) fn word_characters() -> CharSet {
    CharSet::of_ranges(['0'..='9', 'A'..='Z', '_'..='_', 'a'..='z'])
}

impl Parser<'_> {
    /// Under `(?i)`, with the other case of each character. No ASCII letter is paired with one
    /// outside ASCII, as `k` would be with the Kelvin sign.
    pub(super) fn in_either_case(&self, set: CharSet) -> CharSet {
        if !self.flags.ignores_case {
            return set;
        }
        let ascii = CharSet::of_ranges(['\0'..='\x7f']);
        let folded_within = |side: &CharSet| {
            let mut class = set.intersection(side).to_hir();
            class.case_fold_simple();
            CharSet::of_ranges(class.iter().map(|range| range.start()..=range.end()))
                .intersection(side)
        };
        folded_within(&ascii).union(&folded_within(&ascii.complement()))
    }

    fn negated_if(&mut self, is_negated: bool, set: CharSet) -> Parsed<CharSet> {
        // Folding walks the table of all case pairs.
        let is_costly =
            self.flags.ignores_case && set.ranges().any(|range| !range.end().is_ascii());
        self.budget
            .spend(8 * set.ranges().len() + if is_costly { set.len().min(50_000) } else { 0 })?;
        self.has_negation |= is_negated;
        let set = self.in_either_case(set);
        Ok(if is_negated { set.complement() } else { set })
    }

    /// After the opening bracket, which is at `start`. A `]` that comes first is a member.
    pub(super) fn bracket(&mut self, start: usize) -> Parsed<CharSet> {
        let is_negated = self.take("^");
        if self.is_javascript && self.take("]") {
            return self.negated_if(is_negated, CharSet::default());
        }
        if let Some(rest) = self.rest().strip_prefix(']')
            && is_negated
        {
            if !rest.contains(']') {
                return self.fail(start, PatternFault::EmptyNegation);
            } else if !rest.starts_with(']') {
                self.doubt(PatternDoubt::EmptyNegation);
            }
        }
        let inside: String = self.rest().chars().take(9).take_while(|&c| c != ']').collect();
        let name = inside.strip_prefix(':').and_then(|name| name.strip_suffix(':'));
        if let Some(name) = name.filter(|name| is_posix_class(name)) {
            self.doubt(PatternDoubt::BareClassName(name.into()));
        }
        let mut members = Vec::new();
        while members.is_empty() || !self.take("]") {
            let place = self.at;
            self.doubt_member();
            let first = self.member(start)?;
            let is_range =
                self.peek() == Some('-') && self.rest().chars().nth(1).is_some_and(|c| c != ']');
            members.push(match first {
                Escaped::Char(first) if is_range => {
                    self.at += 1;
                    match self.member(start)? {
                        Escaped::Char(last) if last < first => {
                            return self.fail(place, PatternFault::Backwards);
                        }
                        Escaped::Char(last) => CharSet::of_ranges([first..=last]),
                        // Beside a class, a dash is itself.
                        Escaped::Set(set) => {
                            set.union(&CharSet::of_ranges([first..=first, '-'..='-']))
                        }
                    }
                }
                Escaped::Char(only) => CharSet::single(only),
                Escaped::Set(set) => set,
            });
        }
        self.negated_if(is_negated, members.into_iter().collect())
    }

    /// Notes what the text that comes next, inside brackets, would be in another program.
    fn doubt_member(&mut self) {
        /// A class that is longer than this is hardly an inner one.
        const SEARCHED: usize = 100;
        if !self.rest().starts_with(['&', '[']) {
            return;
        }
        match Vec::from_iter(self.rest().chars().take(SEARCHED + 2))[..] {
            ['&', '&', next, ..] if next != ']' => self.doubt(PatternDoubt::Intersection),
            ['[', ':', ..] => {}
            ['[', sign @ ('=' | '.'), _, again, ']', ..] if sign == again => {
                self.doubt(PatternDoubt::Collation(sign));
            }
            ['[', ref rest @ ..] if !self.source[..self.at].ends_with("&&") => {
                let end = rest.iter().take(SEARCHED).position(|&c| c == ']');
                if end.is_some_and(|end| {
                    end > 0 && rest[end - 1] != '\\' && rest.get(end + 1) == Some(&']')
                }) {
                    self.doubt(PatternDoubt::NestedBrackets);
                }
            }
            _ => {}
        }
    }

    fn member(&mut self, bracket: usize) -> Parsed<Escaped> {
        let start = self.at;
        if self.take("[:") {
            let is_negated = self.take("^");
            let name = self.take_up_to(8, |c| c.is_ascii_lowercase());
            if self.take(":]") {
                // regex-syntax takes an unknown name for a class of its letters, the colon among them.
                let set = CharSet::of_unicode_class(&format!("[[:{name}:]]"))
                    .filter(|set| set.len() > 9 || !set.contains(':'));
                let Some(set) = set else {
                    return self.fail(start, PatternFault::UnknownClass(name.into()));
                };
                return self.negated_if(is_negated, set).map(Escaped::Set);
            }
            self.at = start;
        }
        match self.bump() {
            None => self.fail(bracket, PatternFault::Unclosed('[')),
            Some('\\') if self.take("b") => Ok(Escaped::Char('\x08')),
            Some('\\') => {
                self.doubt_ascii_class();
                self.escape(start)
            }
            Some(c) => Ok(Escaped::Char(c)),
        }
    }

    /// After the backslash, which is at `start`.
    pub(super) fn escape(&mut self, start: usize) -> Parsed<Escaped> {
        let Some(c) = self.bump() else { return self.fail(start, PatternFault::LoneBackslash) };
        let set = match c {
            'd' | 'D' => CharSet::of_ranges(['0'..='9']),
            'w' | 'W' => word_characters(),
            's' | 'S' => CharSet::of_ranges(['\t'..='\r', ' '..=' ']),
            'p' | 'P' => return self.property(c == 'P', start).map(Escaped::Set),
            _ => return self.character(c, start).map(Escaped::Char),
        };
        self.negated_if(c.is_ascii_uppercase(), set).map(Escaped::Set)
    }

    /// `\pL`, `\p{Greek}` or `\p{^Lu}`.
    fn property(&mut self, mut is_negated: bool, start: usize) -> Parsed<CharSet> {
        let name = if self.take("{") {
            is_negated ^= self.take("^");
            let name = self.take_up_to(100, |c| c != '}');
            if !self.take("}") {
                return self.fail(start + 2, PatternFault::Unclosed('{'));
            }
            name
        } else {
            self.take_up_to(1, |_| true)
        };
        self.budget.spend(2_000)?;
        match CharSet::of_unicode_class(&format!("\\p{{{name}}}")) {
            Some(set) => {
                if is_java_class(name) {
                    self.doubt(PatternDoubt::JavaClass(name.into()));
                }
                self.negated_if(is_negated, set)
            }
            None if is_java_class(name) => self.fail(start, PatternFault::JavaClass(name.into())),
            None => self.fail(start, PatternFault::UnknownClass(name.into())),
        }
    }

    /// The character of the escape that goes on with `c`.
    fn character(&mut self, c: char, start: usize) -> Parsed<char> {
        let refuse = |parser: &Self, name| parser.fail(start, PatternFault::Unsupported(name));
        let code = match c {
            'n' => Some(0x0a),
            'r' => Some(0x0d),
            't' => Some(0x09),
            'f' => Some(0x0c),
            'v' => Some(0x0b),
            'a' => Some(0x07),
            'e' => Some(0x1b),
            'x' => self.digits(16, 2),
            'u' => self.digits(16, 4),
            'U' => self.digits(16, 8),
            'o' => self.digits(8, 3),
            '0'..='7' => {
                self.at -= 1;
                u32::from_str_radix(self.take_up_to(3, |c| c.is_digit(8)), 8).ok()
            }
            'c' => self
                .bump()
                .filter(char::is_ascii_graphic)
                .map(|c| u32::from(c.to_ascii_uppercase()) ^ 0x40),
            'k' | 'g' => return self.fail(start, PatternFault::BackReference),
            'G' => return refuse(self, "\\G, the end of the last match,"),
            'K' => return refuse(self, "\\K, which resets the match,"),
            'X' => return refuse(self, "\\X, a cluster of characters,"),
            'N' => return refuse(self, "\\N"),
            'R' => return refuse(self, "\\R, any line break,"),
            _ if c.is_ascii_alphanumeric() => {
                return self.fail(start, PatternFault::UnknownEscape(c));
            }
            _ => Some(c.into()),
        };
        code.and_then(char::from_u32)
            .map_or_else(|| self.fail(start, PatternFault::NoCharacter), Ok)
    }

    /// Just `count` digits, or any number in braces.
    fn digits(&mut self, radix: u32, count: usize) -> Option<u32> {
        let has_braces = self.take("{");
        let digits = self.take_up_to(if has_braces { 8 } else { count }, |c| c.is_digit(radix));
        let is_whole = if has_braces { self.take("}") } else { digits.len() == count };
        u32::from_str_radix(digits, radix).ok().filter(|_| is_whole)
    }
}
