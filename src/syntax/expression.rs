//! Expressions: operators by precedence, calls and atoms.

use super::cursor::{Cursor, is_name_char};
use super::error::{Parsed, fail};
use super::{
    Argument, Comparison, Expr, ExprKind, Located, Span, SyntaxFault, grammar, literal, regex,
};
use crate::budget::{Limit, Stop};

/// Loosest first: the signs of each infix operator, and the function it calls.
const INFIX: [(&[&str], &str); 4] = [
    (&["|", "∪"], "union"),
    (&["-", "−", "∖"], "difference"),
    (&["&", "∩"], "intersect"),
    (&["·", "⋅", "∘", "."], "concat"),
];

/// Longer signs come before their prefixes.
pub(super) const COMPARISONS: [(&[&str], Comparison); 6] = [
    (&["=="], Comparison::Equal),
    (&["!=", "≠"], Comparison::Unequal),
    (&["<=", "≤", "⊆"], Comparison::AtMost),
    (&[">=", "≥", "⊇"], Comparison::AtLeast),
    (&["<"], Comparison::Less),
    (&[">"], Comparison::Greater),
];

fn node(kind: ExprKind, span: Span) -> Parsed<Expr> {
    let depth = 1 + kind.children().iter().map(|child| child.depth).max().unwrap_or(0);
    if depth as u64 > Limit::Nesting.standard() {
        fail(span.end..span.end, Stop::at(Limit::Nesting))
    } else {
        Ok(Expr { kind, span, depth })
    }
}

pub(super) fn operator(
    function: &str,
    sign: Span,
    operands: Vec<Expr>,
    span: Span,
) -> Parsed<Expr> {
    let arguments = operands.into_iter().map(|value| Argument { name: None, value }).collect();
    node(
        ExprKind::Call { function: Located { value: function.into(), span: sign }, arguments },
        span,
    )
}

/// Takes one of `signs`, and returns its place.
pub(super) fn sign(cursor: &mut Cursor, signs: &[&str]) -> Option<Span> {
    cursor.eat(signs).then(|| {
        let taken = signs
            .iter()
            .find(|sign| cursor.source[..cursor.at].ends_with(*sign))
            .map_or(0, |sign| sign.len());
        cursor.at - taken..cursor.at
    })
}

/// Takes `keyword` if it stands alone and an operand follows; otherwise it is a name.
pub(super) fn prefix_keyword(
    cursor: &mut Cursor,
    keyword: &str,
    starts_operand: impl Fn(char) -> bool,
) -> bool {
    let before = cursor.at;
    let found = cursor.eat(&[keyword])
        && !cursor.peek().is_some_and(is_name_char)
        && cursor.next_token().is_some_and(starts_operand);
    cursor.at = if found { cursor.at } else { before };
    found
}

pub(super) fn starts_operand(c: char) -> bool {
    is_name_char(c) || "/{([~¬∅\"“”„".contains(c)
}

pub(super) fn expression(cursor: &mut Cursor) -> Parsed<Expr> {
    cursor.next_token();
    let start = cursor.at;
    if prefix_keyword(cursor, "not", starts_operand) {
        let inner = cursor.nested(expression)?;
        return node(ExprKind::Not(Box::new(inner)), start..cursor.at);
    }
    let left = infix(cursor, 0)?;
    match COMPARISONS.iter().find(|(signs, _)| cursor.eat(signs)) {
        Some(&(_, comparison)) => {
            let right = infix(cursor, 0)?;
            node(ExprKind::Compare(comparison, Box::new([left, right])), start..cursor.at)
        }
        None => match (sign(cursor, &["+"]), sign(cursor, &["="])) {
            (Some(plus), _) => fail(plus, SyntaxFault::InfixPlus),
            (_, Some(equals)) => fail(equals, SyntaxFault::SingleEquals),
            _ => Ok(left),
        },
    }
}

/// Operators from `INFIX[loosest]` on, by precedence climbing.
pub(super) fn infix(cursor: &mut Cursor, loosest: usize) -> Parsed<Expr> {
    cursor.next_token();
    let start = cursor.at;
    let mut left = unary(cursor)?;
    while let Some((level, place)) =
        (loosest..INFIX.len()).find_map(|level| Some((level, sign(cursor, INFIX[level].0)?)))
    {
        let right = infix(cursor, level + 1)?;
        left = operator(INFIX[level].1, place, vec![left, right], start..cursor.at)?;
    }
    Ok(left)
}

pub(super) fn unary(cursor: &mut Cursor) -> Parsed<Expr> {
    cursor.next_token();
    let start = cursor.at;
    if let Some(place) = sign(cursor, &["~", "¬"]) {
        let operand = cursor.nested(unary)?;
        return operator("complement", place, vec![operand], start..cursor.at);
    }
    let mut operand = atom(cursor)?;
    while let Some(place) = sign(cursor, &["*", "∗"]) {
        operand = operator("star", place, vec![operand], start..cursor.at)?;
    }
    Ok(operand)
}

fn atom(cursor: &mut Cursor) -> Parsed<Expr> {
    let first = cursor.next_token();
    let start = cursor.at;
    let kind = match first {
        Some('(') => {
            return cursor.bracketed(|cursor| {
                let inner = expression(cursor)?;
                cursor.next_token();
                if cursor.take(")") { Ok(inner) } else { cursor.expected("an operator or )") }
            });
        }
        Some('/') => regex::regex(cursor)?,
        Some('{') => super::description::set_or_description(cursor)?,
        Some('[') => ExprKind::List(cursor.separated("]", "a comma or ]", expression)?),
        Some('0'..='9') => number(cursor)?,
        _ if cursor.take("∅") => ExprKind::Set { words: Vec::new(), cofinite: false },
        _ if cursor.at_quote() => ExprKind::Text(cursor.text("a text")?.value),
        Some(c) if c.is_alphabetic() || c == '_' => named(cursor)?,
        _ => return cursor.expected("a name, a /regex/, a {set} or a call"),
    };
    node(kind, start..cursor.at)
}

fn number(cursor: &mut Cursor) -> Parsed<ExprKind> {
    let start = cursor.at;
    let low = cursor.number()?;
    if !cursor.eat(&[".."]) {
        return Ok(ExprKind::Number(low));
    }
    cursor.next_token();
    let high = cursor.number()?;
    if high < low {
        fail(start..cursor.at, SyntaxFault::Backwards)
    } else {
        Ok(ExprKind::Range(low, high))
    }
}

/// A name, a call, or a literal that starts with a word.
fn named(cursor: &mut Cursor) -> Parsed<ExprKind> {
    let name = cursor.name()?;
    cursor.skip(false);
    match (&*name.value, cursor.peek()) {
        (_, Some('(')) => Ok(ExprKind::Call {
            function: name,
            arguments: cursor.separated(")", "a comma or )", argument)?,
        }),
        ("cofinite", Some('{')) => literal::set(cursor, true),
        ("map", Some('{')) => literal::map(cursor),
        (word, next) => {
            cursor.at = name.span.end;
            if word == "table" && next.is_none_or(|c| c == '\n') {
                literal::table(cursor, name.span.start)
            } else if word == "grammar" && next == Some('\n') && grammar::follows(cursor.rest()) {
                grammar::grammar(cursor, name.span.start)
            } else {
                Ok(ExprKind::Name(name.value))
            }
        }
    }
}

/// Takes `NAME =`, but not `NAME ==`.
pub(super) fn assigned_name(cursor: &mut Cursor) -> Option<Located<String>> {
    let before = cursor.at;
    // Looking for a name first keeps a long literal from costing an error message per item.
    let starts_name = cursor.next_token().is_some_and(is_name_char);
    let name = starts_name
        .then(|| cursor.name().ok())
        .flatten()
        .filter(|_| !cursor.eat(&["=="]) && cursor.eat(&["="]));
    cursor.at = if name.is_some() { cursor.at } else { before };
    name
}

fn argument(cursor: &mut Cursor) -> Parsed<Argument> {
    let name = assigned_name(cursor);
    let value = match &name {
        // Here `table` is a choice, even at the end of a line.
        Some(name) if matches!(&*name.value, "method" | "format") && !cursor.at_quote() => {
            cursor.name().and_then(|choice| node(ExprKind::Name(choice.value), choice.span))?
        }
        _ => expression(cursor)?,
    };
    Ok(Argument { name, value })
}
