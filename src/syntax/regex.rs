//! The textbook notation between slashes.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::cursor::{Cursor, is_blank};
use super::error::{Parsed, fail};
use super::{ExprKind, Located, Span, SyntaxFault};
use crate::automata::{Alphabet, MATH_STYLES, Regex, RegexKind, Symbol};
use crate::budget::{Limit, Stop};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// What a character looks like.
fn plain(c: char) -> char {
    match c {
        '∗' | '⋆' | '＊' => '*',
        '⋅' | '∘' | '◦' | '•' | '∙' => '·',
        '∣' | '│' => '|',
        '⋃' => '∪',
        '∑' => 'Σ',
        'ˆ' => '^',
        'ϵ' | 'λ' | 'Λ' | '!' => 'ε',
        'ø' | 'Ø' | '⌀' => '∅',
        _ if MATH_STYLES.contains(&c) => {
            std::iter::once(c).nfkc().next().filter(|&folded| folded != c).map_or(c, plain)
        }
        _ => c,
    }
}

struct RegexParser<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    opener: usize,
    /// The parentheses that are open.
    open: Vec<usize>,
    letters: Vec<Located<Symbol>>,
    seen: FxHashSet<Symbol>,
    first_plus: Option<Span>,
    uses_bar: bool,
    length: usize,
}

/// Parses from the opening slash.
pub(super) fn regex(cursor: &mut Cursor) -> Parsed<ExprKind> {
    let opener = cursor.at;
    cursor.bump();
    let (letters, seen) = Default::default();
    let mut parser = RegexParser {
        cursor,
        opener,
        open: Vec::new(),
        letters,
        seen,
        first_plus: None,
        uses_bar: false,
        length: 0,
    };
    let regex = parser.union()?;
    if parser.peek()? != '/' {
        return parser.cursor.expected("the closing / (this ) has no partner)");
    }
    parser.cursor.bump();
    match parser.first_plus {
        Some(plus) if parser.uses_bar => fail(plus, SyntaxFault::MixedUnion),
        _ => Ok(ExprKind::Regex(regex, parser.letters)),
    }
}

impl RegexParser<'_, '_> {
    /// The next character that is not a space, as what it looks like.
    fn peek(&mut self) -> Parsed<char> {
        let across_lines = !self.open.is_empty();
        self.cursor.take_while(|c| is_blank(c) || (across_lines && c == '\n'));
        match (self.cursor.peek(), self.open.last()) {
            (None, Some(&at)) => fail(at..at + 1, SyntaxFault::Unclosed('(')),
            (None | Some('\n'), _) => {
                fail(self.opener..self.opener + 1, SyntaxFault::UnclosedRegex)
            }
            (Some(c), _) => Ok(plain(c)),
        }
    }

    fn eat(&mut self, wanted: char) -> Parsed<bool> {
        Ok(self.peek()? == wanted && self.cursor.bump().is_some())
    }

    fn require(&mut self, wanted: char, expected: &'static str) -> Parsed<()> {
        if self.eat(wanted)? { Ok(()) } else { self.cursor.expected(expected) }
    }

    fn checked(&mut self, regex: Regex, symbols: usize) -> Parsed<Regex> {
        self.length += symbols;
        let admitted =
            self.cursor.budget.check(Limit::RegexLength, self.length).and(regex.shallow());
        admitted.or_else(|stop| fail(self.cursor.here(), stop))
    }

    fn union(&mut self) -> Parsed<Regex> {
        let mut options = vec![self.concat()?];
        while let sign @ ('+' | '|' | '∪') = self.peek()? {
            let place = self.cursor.here();
            self.cursor.bump();
            self.uses_bar |= sign == '|';
            if sign == '+' {
                if matches!(self.peek()?, '/' | ')' | '+' | '|' | '∪' | '*' | '?') {
                    return fail(place, SyntaxFault::DanglingPlus);
                }
                self.first_plus.get_or_insert(place);
            }
            options.push(self.concat()?);
        }
        self.checked(Regex::union(options), 0)
    }

    fn concat(&mut self) -> Parsed<Regex> {
        let mut factors = vec![self.repeated()?];
        while self.eat('·')? || !matches!(self.peek()?, '/' | ')' | '+' | '|' | '∪') {
            factors.push(self.repeated()?);
        }
        self.checked(Regex::concat(factors), 0)
    }

    fn repeated(&mut self) -> Parsed<Regex> {
        let mut inner = self.atom()?;
        loop {
            let sign = self.peek()?;
            if !"*⁺?^{".contains(sign) && !SUPERSCRIPTS.contains(sign) {
                return Ok(inner);
            }
            if !SUPERSCRIPTS.contains(sign) {
                self.cursor.bump();
            }
            let kind = match sign {
                '*' => RegexKind::Star(inner),
                '⁺' => RegexKind::Plus(inner),
                '?' => RegexKind::Optional(inner),
                '^' if !self.eat('{')? => self.exponent(inner, false)?,
                '^' | '{' => {
                    let kind = self.exponent(inner, true)?;
                    self.require('}', "} after the count")?;
                    kind
                }
                _ => self.exponent(inner, false)?,
            };
            inner = self.checked(Regex::new(kind), 1)?;
        }
    }

    /// `+`, `*` or a count; in braces also two counts.
    fn exponent(&mut self, inner: Regex, in_braces: bool) -> Parsed<RegexKind> {
        if self.eat('+')? {
            return Ok(RegexKind::Plus(inner));
        }
        if self.eat('*')? {
            return Ok(RegexKind::Star(inner));
        }
        let start = self.cursor.at;
        let min = self.count()?;
        let (min, max) = match min {
            _ if in_braces && self.eat(',')? => (min.unwrap_or(0), self.count()?),
            Some(count) => (count, Some(count)),
            None => return self.cursor.expected("a count, as in a^3 or a{2,4} (for a set of words write {a, b} outside the slashes)"),
        };
        if max.is_some_and(|max| max < min) {
            return fail(start..self.cursor.at, SyntaxFault::Backwards);
        }
        Ok(RegexKind::Repeat { inner, min, max })
    }

    fn count(&mut self) -> Parsed<Option<u64>> {
        let raised = SUPERSCRIPTS.contains(self.peek()?);
        let start = self.cursor.at;
        let digits: String = self
            .cursor
            .take_while(|c| if raised { SUPERSCRIPTS.contains(c) } else { c.is_ascii_digit() })
            .nfkc()
            .collect();
        if digits.is_empty() {
            return Ok(None);
        }
        digits.parse().map(Some).or_else(|_| fail(start..self.cursor.at, SyntaxFault::HugeNumber))
    }

    fn atom(&mut self) -> Parsed<Regex> {
        let c = self.peek()?;
        let place = self.cursor.here();
        let mut spelled =
            |spellings: &[&str]| spellings.iter().any(|spelling| self.cursor.take(spelling));
        let kind = match c {
            '(' => return self.group(),
            '/' | ')' | '+' | '|' | '∪' | '·' => return fail(place, SyntaxFault::EmptyOperand),
            '*' | '⁺' | '?' | '^' | '{' => return fail(place, SyntaxFault::NothingToRepeat(c)),
            '.' => return fail(place, SyntaxFault::BareDot),
            '&' | '∩' | '~' | '}' | ']' | '>' => return fail(place, SyntaxFault::Reserved(c)),
            '[' => RegexKind::Class(self.class()?),
            _ if spelled(&["\\e", "@epsilon"]) => RegexKind::Epsilon,
            _ if spelled(&["\\0", "@empty_set"]) => RegexKind::Nothing,
            _ if spelled(&["\\S"]) => RegexKind::Class(self.declared(place)?),
            'ε' | '∅' | 'Σ' => {
                self.cursor.bump();
                match c {
                    'ε' => RegexKind::Epsilon,
                    '∅' => RegexKind::Nothing,
                    _ => RegexKind::Class(self.declared(place)?),
                }
            }
            _ => RegexKind::Letter(self.letter()?),
        };
        let regex = Regex::new(kind);
        let length = regex.length();
        self.checked(regex, length)
    }

    fn group(&mut self) -> Parsed<Regex> {
        let opener = self.cursor.at;
        self.open.push(opener);
        if self.open.len() as u64 > Limit::Nesting.standard() {
            return fail(opener..opener + 1, Stop::at(Limit::Nesting));
        }
        self.cursor.bump();
        let inner = if self.peek()? == ')' { Regex::epsilon() } else { self.union()? };
        self.require(')', "a ) before the closing /")?;
        self.open.pop();
        Ok(inner)
    }

    fn declared(&self, place: Span) -> Parsed<Alphabet> {
        self.cursor.alphabet.cloned().map_or_else(|| fail(place, SyntaxFault::NeedsAlphabet), Ok)
    }

    fn unrecorded_letter(&mut self) -> Parsed<Symbol> {
        match self.cursor.bump() {
            Some('\\') => self.cursor.escaped().map(Symbol::Char),
            Some('<') => self.cursor.long_letter(),
            Some(c) => Ok(Symbol::Char(if MATH_STYLES.contains(&c) { plain(c) } else { c })),
            None => self.cursor.expected("a letter"),
        }
    }

    fn letter(&mut self) -> Parsed<Symbol> {
        let start = self.cursor.at;
        self.unrecorded_letter().inspect(|symbol| self.record(symbol, start))
    }

    fn record(&mut self, symbol: &Symbol, start: usize) {
        if self.seen.insert(symbol.clone()) {
            self.letters.push(Located { value: symbol.clone(), span: start..self.cursor.at });
        }
    }

    /// `[abc]`, `[a-c]`, or `[^a]` for the other letters of the declared alphabet.
    fn class(&mut self) -> Parsed<Alphabet> {
        self.cursor.bump();
        let caret = self.cursor.here();
        let universe = if self.eat('^')? { Some(self.declared(caret)?) } else { None };
        let mut symbols = Vec::new();
        while !self.eat(']')? {
            if self.peek()? == '/' {
                return self.cursor.expected("] to close the class");
            }
            let start = self.cursor.at;
            let first = self.letter()?;
            let is_range = self.peek()? == '-' && !self.cursor.rest().starts_with("-]");
            let (Symbol::Char(low), true) = (&first, is_range) else {
                symbols.push(first);
                continue;
            };
            self.cursor.bump();
            self.peek()?;
            let Symbol::Char(high) = self.unrecorded_letter()? else {
                return self.cursor.expected("a single character to end the range");
            };
            if high < *low {
                return fail(start..self.cursor.at, SyntaxFault::Backwards);
            }
            let within_limit = self
                .cursor
                .budget
                .check(Limit::RegexLength, symbols.len() + (high as usize - *low as usize));
            within_limit.or_else(|stop| fail(start..self.cursor.at, stop))?;
            symbols.extend(
                (*low..=high).map(Symbol::Char).inspect(|symbol| self.record(symbol, start)),
            );
        }
        let listed: Alphabet = symbols.into_iter().collect();
        Ok(match universe {
            Some(all) => all
                .symbols()
                .iter()
                .filter(|symbol| listed.letter(symbol).is_none())
                .cloned()
                .collect(),
            None => listed,
        })
    }
}
