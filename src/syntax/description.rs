//! The braces of a description, and the word before its bar: `{0^n x 1^m | …}`.

use super::atom::quoted;
use super::cursor::{Cursor, Dialect, is_name_char};
use super::error::{Parsed, SyntaxError, SyntaxFault};
use super::expression::FOLLOWING_WORDS;
use super::expression::{REVERSAL, enclosed, expression, is_like_a_number, unary};
use super::{Connective, Described, Expr, ExprKind, Located, Operator, SyntaxWarning, literal};
use crate::text::scan::Scan;
use crate::text::unquote;

const BARS: [&str; 3] = ["|", ":", "∣"];
/// Exponents as they are pasted from print.
const RAISED: [(&str, &str); 6] =
    [("ⁿ", "n"), ("ᵐ", "m"), ("ᵏ", "k"), ("ⁱ", "i"), ("ʲ", "j"), ("ᵖ", "p")];

/// From the opening brace. Whatever reads as a set of words is one.
pub(super) fn set_or_description(cursor: &mut Cursor) -> Parsed<ExprKind> {
    let mut other = cursor.clone();
    let set = literal::set(cursor, false);
    if matches!(&set, Err(error) if matches!(error.fault, SyntaxFault::Stopped(_)))
        || !has_bar(other.rest())
    {
        return set;
    }
    let described = other.bracketed(description);
    if set.is_err() {
        *cursor = other;
        return described.map(|described| ExprKind::Described(Box::new(described)));
    } else if described.is_ok_and(|described| is_plainly_a_condition(&described.condition)) {
        cursor.warn(SyntaxWarning::SetOrDescription);
    }
    set
}

/// `{w|a}` and `{0|1}` are sets beyond doubt, but `{a^n|n>2}` is not.
fn is_plainly_a_condition(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Logic(_, parts) => parts.iter().all(is_plainly_a_condition),
        _ => !is_like_a_number(expr),
    }
}

/// Whether a bar comes before the first comma or closing brace of the set that `text` starts with.
fn has_bar(text: &str) -> bool {
    let mut rest = text;
    let mut depth = 0;
    while let Some(c) = rest.chars().next() {
        match c {
            '{' | '(' => depth += 1,
            '}' | ',' if depth == 1 => return false,
            '}' | ')' if depth > 1 => depth -= 1,
            _ if depth == 1 && BARS.iter().any(|bar| rest.starts_with(bar)) => return true,

            _ => {}
        }
        rest = &rest[unquote(rest).map_or(c.len_utf8(), |(_, taken)| taken)..];
    }
    false
}

fn description(cursor: &mut Cursor) -> Parsed<Described> {
    let start = cursor.next_start();
    let mut word = word(cursor)?;
    let domain = domain(&mut word, cursor)?;
    if !cursor.eat(&BARS) {
        cursor.next_token();
        return cursor.expected("| and a condition (put a letter that is a sign in quotes)");
    }
    let after_bar = cursor.at;
    let mut condition = cursor
        .speaking(Dialect::Condition, expression)
        .map_err(|error| with_hash_count(error, after_bar, cursor))?;
    if let Some(domain) = domain {
        condition =
            cursor.node(ExprKind::Logic(Connective::And, vec![domain, condition]), start)?;
    }
    let is_whole = is_plainly_a_condition(&condition);
    cursor
        .require(
            "}",
            if is_whole { "and, or, or the closing }" } else { "a comparison such as == 0" },
        )
        .map_err(|error| with_hash_count(error, after_bar, cursor))?;
    Ok(Described { word, condition, words: Vec::new(), numbers: Vec::new(), hidden: Vec::new() })
}

/// `error`, unless the line from `start` on has a count as books write it: `#a(w)` or `#_a(w)`. The
/// rest of that line was taken for a comment.
fn with_hash_count(error: SyntaxError, start: usize, cursor: &Cursor) -> SyntaxError {
    let line = cursor.source[start..].lines().next().unwrap_or_default();
    let count = |(at, _): (usize, _)| {
        let (letter, _) = line[at + 1..].split_once('(')?;
        (letter.len() <= 8 && !letter.contains(' '))
            .then(|| start + at..start + at + 1 + letter.len())
    };
    line.match_indices('#')
        .find_map(count)
        .map_or(error, |span| SyntaxError { span, fault: SyntaxFault::HashCount })
}

/// The condition of `in L` after a lone variable, as in `{w in {0, 1}* | …}`.
fn domain(word: &mut Expr, cursor: &mut Cursor) -> Parsed<Option<Expr>> {
    let ExprKind::Word(parts) = &mut word.kind else { return Ok(None) };
    let [variable] = &mut parts[..] else { return Ok(None) };
    let ExprKind::Run(name) = &variable.kind else { return Ok(None) };
    if cursor.sign(&["in", "∈"]).is_none() {
        return Ok(None);
    }
    variable.kind = ExprKind::name(name);
    if cursor.eat(&["Σ*", "Σ^*"]) {
        return Ok(None);
    }
    let sides = [variable.clone(), cursor.speaking(Dialect::Statement, unary)?];
    cursor.node(ExprKind::In(Box::new(sides)), variable.span.offsets.start).map(Some)
}

fn is_in_run(c: char) -> bool {
    let is_raised = |sign: &str| sign.starts_with(c);
    is_name_char(c) && !is_raised(REVERSAL[2]) && !RAISED.iter().any(|(sign, _)| is_raised(sign))
}

/// One part or more. Which of its names are variables shows only when they are resolved.
pub(super) fn word(cursor: &mut Cursor) -> Parsed<Expr> {
    word_before(cursor, &["in"])
}

/// A word of several parts, as in `x 0 y in L`, if one of `signs` follows it; else what `other` reads.
/// In a description one part is enough, since `xy` and `1^n` are words there too.
pub(super) fn word_or_else(
    cursor: &mut Cursor,
    signs: &[&str],
    other: fn(&mut Cursor) -> Parsed<Expr>,
) -> Parsed<Expr> {
    /// The sign is looked for this far ahead, so that a long list is not read twice.
    const SEARCHED_BYTES: usize = 400;
    let near = &cursor.rest().as_bytes()[..cursor.rest().len().min(SEARCHED_BYTES)];
    if signs.iter().any(|sign| memchr::memmem::find(near, sign.as_bytes()).is_some()) {
        let mut ahead = cursor.clone();
        if ahead.sign(&FOLLOWING_WORDS).is_none()
            && let Ok(word) = word_before(&mut ahead, &FOLLOWING_WORDS)
            && let mut after = ahead.clone()
            && after.sign(signs).is_some()
            && is_plainly_a_word(&word, cursor.dialect, after)
        {
            *cursor = ahead;
            return Ok(word);
        }
    }
    other(cursor)
}

/// It is not a call such as `f(x)`, a claim, or a number that is sought in a range or a list.
fn is_plainly_a_word(word: &Expr, dialect: Dialect, mut after: Cursor) -> bool {
    let parts = word.kind.children();
    let is_call = parts.windows(2).any(|pair| {
        matches!(pair[0].kind, ExprKind::Run(_))
            && pair[0].span.source[pair[0].span.offsets.end..].starts_with('(')
    });
    let is_claim = parts.len() > 1 && matches!(parts[0].span.text(), "every" | "some" | "no");
    let is_among_numbers =
        after.next_token().is_some_and(|c| c.is_ascii_digit() || "[-".contains(c));
    let may_stand_alone = dialect != Dialect::Statement
        && !is_among_numbers
        && matches!(parts[0].kind, ExprKind::Run(_) | ExprKind::Operator(..));
    !is_call && !is_claim && (parts.len() > 1 || may_stand_alone)
}

/// The word ends before any of the `following` words.
fn word_before(cursor: &mut Cursor, following: &[&str]) -> Parsed<Expr> {
    let first = cursor.next_start();
    let mut parts = Vec::new();
    loop {
        let mut next = cursor.ahead();
        let start = next.at;
        let is_at_part =
            next.at_quote() || next.peek().is_some_and(|c| "<(".contains(c) || is_in_run(c));
        if !parts.is_empty() && (!is_at_part || next.sign(following).is_some()) {
            return cursor.node(ExprKind::Word(parts), first);
        }
        cursor.at = start;
        cursor.spend(8)?;
        let base = match cursor.peek() {
            _ if cursor.at_quote() => ExprKind::Text(quoted(cursor)?),
            _ if cursor.take("reverse(") => {
                let sign = cursor.located(Operator::Reversal, start);
                let Located { value, span } = cursor.name()?;
                cursor.require(")", "a closing )")?;
                ExprKind::Operator(sign, vec![Expr::new(ExprKind::name(&value), span)])
            }
            _ if cursor.take("<") => ExprKind::Letter(cursor.long_letter()?),
            Some('(') => cursor.bracketed(|cursor| {
                let inner = word_before(cursor, following)?;
                cursor.require(")", "letters or a closing )").map(|()| inner.kind)
            })?,
            Some(c) if is_in_run(c) => ExprKind::Run(cursor.take_while(is_in_run).into()),
            _ => return cursor.expected("a word such as w or 0^n 1^m"),
        };
        let base = cursor.node(base, start)?;
        parts.push(raised(base, cursor)?);
    }
}

/// `base`, with the reversal or the exponent that follows it.
fn raised(base: Expr, cursor: &mut Cursor) -> Parsed<Expr> {
    let (start, end) = (base.span.offsets.start, cursor.at);
    let mut operands = vec![base];
    let operator = if let Some((_, name)) = RAISED.iter().find(|(sign, _)| cursor.take(sign)) {
        operands.push(cursor.node(ExprKind::name(name), end)?);
        Operator::Power
    } else if cursor.eat(&REVERSAL) {
        Operator::Reversal
    } else if cursor.eat(&["^"]) {
        operands.push(count(cursor, Dialect::Exponent)?);
        Operator::Power
    } else {
        return Ok(operands.remove(0));
    };
    cursor.node(ExprKind::Operator(cursor.located(operator, end), operands), start)
}

/// An exponent among letters: a number, a name of one letter, or an expression in brackets.
pub(super) fn count(cursor: &mut Cursor, in_brackets: Dialect) -> Parsed<Expr> {
    let start = cursor.next_start();
    let kind = match cursor.peek() {
        Some('(') => return cursor.speaking(in_brackets, |cursor| enclosed(cursor, ")")),
        Some('{') => return cursor.speaking(in_brackets, |cursor| enclosed(cursor, "}")),
        Some('0'..='9') => ExprKind::Number(cursor.number()?.into()),
        Some(c) if c.is_alphabetic() => one_letter_name(cursor),
        _ => return cursor.expected("an exponent such as n, 3 or (2n + 1)"),
    };
    cursor.node(kind, start)
}

pub(super) fn one_letter_name(cursor: &mut Cursor) -> ExprKind {
    ExprKind::name(&String::from_iter(cursor.bump()))
}
