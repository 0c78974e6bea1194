//! The one parser of expressions: connectives, comparisons and operators, from the loosest.

use super::atom::atom;
use super::cursor::{Cursor, Dialect, is_name_char};
use super::error::{Parsed, SyntaxFault, fail};
use super::{Chain, Comparison, Connective, Expr, ExprKind, Located, Operator};
use crate::text::scan::Scan;

/// The signs of the infix operators, a level in each row, from the loosest.
const INFIX: [&[(&[&str], Operator)]; 4] = [
    &[(&["|", "∪"], Operator::Union)],
    &[(&["+"], Operator::Plus), (&["-", "−", "∖"], Operator::Minus)],
    &[(&["&", "∩"], Operator::Intersection)],
    &[
        (&["·", "⋅", "∘", "."], Operator::Dot),
        (&["*", "∗", "×"], Operator::Times),
        (&["%", "mod"], Operator::Remainder),
    ],
];

/// Longer signs come before their prefixes.
const COMPARISONS: [(&[&str], Comparison); 6] = [
    (&["=="], Comparison::Equal),
    (&["!=", "≠"], Comparison::Unequal),
    (&["<=", "≤", "⊆"], Comparison::AtMost),
    (&[">=", "≥", "⊇"], Comparison::AtLeast),
    (&["<"], Comparison::Less),
    (&[">"], Comparison::Greater),
];

/// The words that may follow an operand. Anywhere else they are names like any other.
pub(super) const FOLLOWING_WORDS: [&str; 10] =
    ["and", "or", "implies", "in", "not", "mod", "if", "then", "else", "for"];

pub(super) const REVERSAL: [&str; 3] = ["^R", "^{R}", "ᴿ"];

pub(super) fn expression(cursor: &mut Cursor) -> Parsed<Expr> {
    let implication = |cursor: &mut Cursor| {
        joined(cursor, &["implies"], Connective::Implies, |cursor| {
            joined(cursor, &["or", "∨"], Connective::Or, |cursor| {
                joined(cursor, &["and", "∧"], Connective::And, negation)
            })
        })
    };
    match cursor.dialect {
        Dialect::Condition => joined(cursor, &[","], Connective::And, implication),
        _ => implication(cursor),
    }
}

fn joined(
    cursor: &mut Cursor,
    signs: &[&str],
    connective: Connective,
    part: fn(&mut Cursor) -> Parsed<Expr>,
) -> Parsed<Expr> {
    let start = cursor.next_start();
    let mut parts = vec![part(cursor)?];
    while cursor.sign(signs).is_some() {
        cursor.spend(8)?;
        parts.push(part(cursor)?);
    }
    if parts.len() == 1 {
        return Ok(parts.remove(0));
    }
    cursor.node(ExprKind::Logic(connective, parts), start)
}

fn negation(cursor: &mut Cursor) -> Parsed<Expr> {
    let start = cursor.next_start();
    let is_negated = match cursor.dialect {
        Dialect::Statement => prefix_keyword(cursor, "not", starts_operand),
        _ => cursor.sign(&["not", "¬"]).is_some(),
    };
    if !is_negated {
        return comparison(cursor);
    }
    let inner = cursor.nested(negation)?;
    cursor.node(ExprKind::Not(Box::new(inner)), start)
}

fn comparison(cursor: &mut Cursor) -> Parsed<Expr> {
    let start = cursor.next_start();
    let first = super::description::word_or_else(cursor, &["in", "∈", "not in", "∉"], range)?;
    let is_negated = cursor.sign(&["not in", "∉"]).is_some();
    if is_negated || cursor.sign(&["in", "∈"]).is_some() {
        let whole = cursor.speaking(Dialect::Statement, range)?;
        let inside = cursor.node(ExprKind::In(Box::new([first, whole])), start)?;
        return if is_negated {
            cursor.node(ExprKind::Not(Box::new(inside)), start)
        } else {
            Ok(inside)
        };
    }
    let shares_comparison = cursor.dialect == Dialect::Condition && is_like_a_number(&first);
    let mut firsts = vec![first];
    while shares_comparison && cursor.eat(&[","]) {
        cursor.spend(8)?;
        firsts.push(range(cursor)?);
    }
    let mut links = Vec::new();
    while let Some(sign) = one_of(cursor, &COMPARISONS) {
        cursor.spend(8)?;
        links.push((sign, range(cursor)?));
    }
    if let Some(is) = cursor.sign(&["is"]) {
        return fail(is, SyntaxFault::InWords);
    } else if let Some(equals) = cursor.sign(&["="]) {
        return fail(equals, SyntaxFault::SingleEquals);
    }
    match (firsts.len(), links.len()) {
        (1, 0) => Ok(firsts.remove(0)),
        (_, 0) => cursor.expected("a comparison such as >= 1"),
        _ => cursor.node(ExprKind::Compare(Box::new(Chain { firsts, links })), start),
    }
}

/// Whether a comma after it goes on to more sides of one comparison, as in `n, m >= 1`.
pub(crate) fn is_like_a_number(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Name(name) => !matches!(&*name.text, "true" | "false"),
        ExprKind::Call { function, .. } => {
            matches!(
                &*function.value.text,
                "length" | "count" | "value" | "abs" | "min" | "max" | "div" | "gcd"
            )
        }
        kind => matches!(kind, ExprKind::Number(_) | ExprKind::Operator(..)),
    }
}

fn one_of<T: Copy>(cursor: &mut Cursor, table: &[(&[&str], T)]) -> Option<Located<T>> {
    table.iter().find_map(|&(signs, value)| Some(Located { value, span: cursor.sign(signs)? }))
}

pub(super) fn range(cursor: &mut Cursor) -> Parsed<Expr> {
    let start = cursor.next_start();
    let low = infix(cursor, 0)?;
    if !cursor.eat(&[".."]) {
        return Ok(low);
    }
    let high = infix(cursor, 0)?;
    if let (ExprKind::Number(low), ExprKind::Number(high)) = (&low.kind, &high.kind)
        && high < low
    {
        return fail(start..cursor.at, SyntaxFault::Backwards);
    }
    cursor.node(ExprKind::Range(Box::new([low, high])), start)
}

/// Operators from the level `loosest` on, by precedence climbing.
fn infix(cursor: &mut Cursor, loosest: usize) -> Parsed<Expr> {
    let start = cursor.next_start();
    let mut left = unary(cursor)?;
    while let Some((level, sign)) = infix_sign(cursor, loosest) {
        let right = infix(cursor, level + 1)?;
        left = cursor.node(ExprKind::Operator(sign, vec![left, right]), start)?;
    }
    Ok(left)
}

/// Takes an operator of the level `loosest` or a tighter one. In `2n` it is written as nothing.
fn infix_sign(cursor: &mut Cursor, loosest: usize) -> Option<(usize, Located<Operator>)> {
    let tightest = INFIX.len() - 1;
    let follows_digit = cursor.source[..cursor.at].ends_with(|c: char| c.is_ascii_digit());
    let is_factor = match cursor.peek() {
        Some('(') => cursor.dialect == Dialect::Exponent,
        _ => (follows_digit || cursor.dialect == Dialect::Exponent) && starts_name(cursor),
    };
    if is_factor && loosest <= tightest {
        return Some((tightest, cursor.located(Operator::Times, cursor.at)));
    } else if cursor.ahead().rest().starts_with("..") {
        return None;
    }
    (loosest..=tightest).find_map(|level| Some((level, one_of(cursor, INFIX[level])?)))
}

/// Whether a name comes next, and no word such as `and`.
pub(super) fn starts_name(cursor: &Cursor) -> bool {
    let word = cursor.rest().split(|c| !is_name_char(c)).next().unwrap_or_default();
    super::is_name(word) && !FOLLOWING_WORDS.contains(&word)
}

pub(super) fn unary(cursor: &mut Cursor) -> Parsed<Expr> {
    const PREFIX: [(&[&str], Operator); 2] =
        [(&["~", "¬"], Operator::Complement), (&["-", "−"], Operator::Negation)];
    let start = cursor.next_start();
    if let Some(sign) = one_of(cursor, &PREFIX) {
        let operand = cursor.nested(unary)?;
        return cursor.node(ExprKind::Operator(sign, vec![operand]), start);
    }
    let mut operand = atom(cursor)?;
    while let Some(sign) = postfix_sign(cursor) {
        let mut operands = vec![operand];
        if sign.value == Operator::Power {
            operands.push(cursor.nested(exponent)?);
        }
        operand = cursor.node(ExprKind::Operator(sign, operands), start)?;
    }
    Ok(operand)
}

fn postfix_sign(cursor: &mut Cursor) -> Option<Located<Operator>> {
    const RAISED: [(&[&str], Operator); 3] =
        [(&REVERSAL, Operator::Reversal), (&["^*"], Operator::Star), (&["^"], Operator::Power)];
    let before = cursor.at;
    let Some(span) = cursor.sign(&["*", "∗"]) else { return one_of(cursor, &RAISED) };
    let after = cursor.ahead();
    let multiplies = match after.peek() {
        Some('0'..='9' | '(') => true,
        Some('-' | '−' | '|') => cursor.dialect != Dialect::Statement,
        _ => starts_name(&after),
    };
    if multiplies {
        cursor.at = before;
    }
    (!multiplies).then_some(Located { value: Operator::Star, span })
}

/// What follows `^`. Powers group to the right, as in `2^2^n`.
fn exponent(cursor: &mut Cursor) -> Parsed<Expr> {
    let start = cursor.next_start();
    let base = if cursor.peek() == Some('{') { enclosed(cursor, "}")? } else { atom(cursor)? };
    let before = cursor.at;
    match postfix_sign(cursor) {
        Some(sign) if sign.value == Operator::Power => {
            let operands = vec![base, cursor.nested(exponent)?];
            cursor.node(ExprKind::Operator(sign, operands), start)
        }
        _ => {
            cursor.at = before;
            Ok(base)
        }
    }
}

/// An expression between the bracket that comes next and `closer`.
pub(super) fn enclosed(cursor: &mut Cursor, closer: &str) -> Parsed<Expr> {
    cursor.bracketed(|cursor| {
        let inner = expression(cursor)?;
        cursor.require(closer, "an operator or the closing bracket").map(|()| inner)
    })
}

/// Takes `keyword` if it stands alone and an operand follows; otherwise it is a name.
pub(super) fn prefix_keyword(
    cursor: &mut Cursor,
    keyword: &str,
    starts_operand: impl Fn(&str) -> bool,
) -> bool {
    let before = cursor.at;
    let found = cursor.sign(&[keyword]).is_some() && starts_operand(cursor.ahead().rest());
    cursor.at = if found { cursor.at } else { before };
    found
}

/// A minus counts only before a digit: `test - A` is the difference of two languages.
pub(super) fn starts_operand(text: &str) -> bool {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => rest.starts_with(|c: char| c.is_ascii_digit()),
        None => text.starts_with(|c| is_name_char(c) || "/{([~¬∅\"“”„".contains(c)),
    }
}
