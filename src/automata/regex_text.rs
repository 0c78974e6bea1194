//! Expressions as text that reads back between slashes.

use std::fmt;

use super::{CharSet, Regex, RegexKind, Symbol};
use crate::text::{may_compose, printable::steers_terminal};

/// The italic and bold letters of typeset formulas, which read as the plain ones.
pub(crate) const MATH_STYLES: std::ops::RangeInclusive<char> = '\u{1d400}'..='\u{1d7ff}';

/// `+` is what the textbooks write; `∪` echoes a parse, since it has no second meaning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnionSign {
    Plus,
    Cup,
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Union,
    Concat,
    Postfix,
}

impl Regex {
    pub(crate) fn text(&self, sign: UnionSign) -> String {
        let mut text = String::new();
        self.write(Precedence::Union, sign, &mut None, &mut text);
        text
    }

    /// `(a₁+b₂)*a₃`: with its letters and classes numbered from `first`. It does not read back.
    pub(crate) fn numbered(&self, first: usize) -> String {
        let mut text = String::new();
        self.write(Precedence::Union, UnionSign::Plus, &mut Some(first), &mut text);
        text
    }

    /// `position` is the number of the next letter, if letters are numbered.
    fn write(
        &self,
        context: Precedence,
        sign: UnionSign,
        position: &mut Option<usize>,
        out: &mut String,
    ) {
        let own = match self.kind() {
            RegexKind::Union(_) => Precedence::Union,
            RegexKind::Concat(_) => Precedence::Concat,
            _ => Precedence::Postfix,
        };
        if own < context {
            out.push('(');
        }
        let between = match (own, sign) {
            (Precedence::Union, UnionSign::Plus) => "+",
            (Precedence::Union, UnionSign::Cup) => " ∪ ",
            _ => "",
        };
        for (nth, child) in self.kind().children().iter().enumerate() {
            out.push_str(if nth > 0 { between } else { "" });
            child.write(own, sign, position, out);
        }
        match self.kind() {
            RegexKind::Union(_) | RegexKind::Concat(_) => {}
            RegexKind::Nothing => out.push('∅'),
            RegexKind::Epsilon => out.push('ε'),
            RegexKind::Letter(symbol) => write_letter(symbol, out),
            RegexKind::Class(letters) if letters.is_empty() => out.push('∅'),
            RegexKind::Class(letters) => write_class(letters.symbols(), out),
            RegexKind::Star(_) => out.push('*'),
            RegexKind::Plus(_) => out.push('⁺'),
            RegexKind::Optional(_) => out.push('?'),
            RegexKind::Repeat { min, max, .. } => out.push_str(&match max {
                Some(max) if max == min => format!("{{{min}}}"),
                Some(max) => format!("{{{min},{max}}}"),
                None => format!("{{{min},}}"),
            }),
        }
        if let (RegexKind::Letter(_) | RegexKind::Class(_), Some(number)) = (self.kind(), position)
        {
            let lowered = |digit: char| "₀₁₂₃₄₅₆₇₈₉".chars().nth(digit.to_digit(10)? as usize);
            out.extend(number.to_string().chars().filter_map(lowered));
            *number += 1;
        }
        if own < context {
            out.push(')');
        }
    }
}

/// Runs of four or more letters become ranges.
fn write_class(symbols: &[Symbol], out: &mut String) {
    if symbols.iter().any(|symbol| matches!(symbol, Symbol::Class(_))) {
        let (characters, named): (Vec<_>, Vec<_>) =
            symbols.iter().partition(|own| own.set().is_some());
        let set = Symbol::of_set(characters.into_iter().filter_map(Symbol::set).collect());
        let options = std::iter::once(&set).chain(named.iter().copied()).map(Symbol::escaped);
        let text = options.collect::<Vec<_>>().join("+");
        return out.push_str(&if named.is_empty() { text } else { format!("({text})") });
    }
    let adjacent = |a: &Symbol, b: &Symbol| match (a, b) {
        (Symbol::Char(a), Symbol::Char(b)) => *a as u32 + 1 == *b as u32,
        _ => false,
    };
    out.push('[');
    for run in symbols.chunk_by(adjacent) {
        if let [first, _, _, .., last] = run {
            write_letter(first, out);
            out.push('-');
            write_letter(last, out);
        } else {
            for symbol in run.iter() {
                write_letter(symbol, out);
            }
        }
    }
    out.push(']');
}

/// Most characters are written as `[^…]`, and all of them as `[^]`.
fn write_set(set: &CharSet, out: &mut String) {
    let listed = if set.is_most() { set.complement() } else { set.clone() };

    out.push_str(if set.is_most() { "[^" } else { "[" });
    for range in listed.ranges() {
        write_letter(&Symbol::Char(*range.start()), out);
        if range.start() != range.end() {
            out.push_str(if range.clone().nth(2).is_some() { "-" } else { "" });
            write_letter(&Symbol::Char(*range.end()), out);
        }
    }
    out.push(']');
}

/// Letters and digits that an expression reads as something else.
fn has_other_meaning(c: char) -> bool {
    Symbol::is_like_a_sign(c) || "Σˆ⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c) || MATH_STYLES.contains(&c)
}

impl Symbol {
    /// The letter as an expression or a bare word holds it, with escapes where it needs them.
    pub(crate) fn escaped(&self) -> String {
        let mut text = String::new();
        write_letter(self, &mut text);
        text
    }
}

fn write_letter(symbol: &Symbol, out: &mut String) {
    let invisible = |c: char| steers_terminal(c) || c.is_whitespace() || may_compose(c);
    match symbol {
        Symbol::Char(c) if invisible(*c) => out.extend(c.escape_unicode()),
        Symbol::Char(c) if c.is_alphanumeric() && !has_other_meaning(*c) => out.push(*c),
        Symbol::Char(c) => out.extend(['\\', *c]),
        Symbol::Bits(_) => out.push_str(&symbol.to_string()),
        Symbol::Class(set) => write_set(set, out),
        Symbol::Long(name) => {
            out.push('<');
            for c in name.chars() {
                match c {
                    '>' | '\\' | '/' => out.extend(['\\', c]),
                    _ if steers_terminal(c) || may_compose(c) => out.extend(c.escape_unicode()),
                    _ => out.push(c),
                }
            }
            out.push('>');
        }
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(UnionSign::Plus))
    }
}
