//! The operands of operators: names, numbers, text, calls, and whatever stands in brackets.

use super::cursor::{Cursor, Dialect, is_name_char};
use super::error::{Parsed, SyntaxFault, fail};
use super::expression::{enclosed, expression, unary};
use super::{Argument, Binding, Expr, ExprKind, Located, Name, Operator, Quoted};
use super::{Quantifier, forms, rules};
use super::{description, grammar, literal, regex};
use crate::text::scan::Scan;
use crate::text::unquote_path;

pub(super) fn atom(cursor: &mut Cursor) -> Parsed<Expr> {
    let start = cursor.next_start();
    let kind = match cursor.peek() {
        Some('(') if cursor.dialect == Dialect::Statement => {
            let mut parts = items(cursor, ")", "an operator or the closing bracket", expression)?;
            if parts.len() == 1
                && !cursor.source[parts[0].span.offsets.end..cursor.at - 1]
                    .trim_end()
                    .ends_with(',')
            {
                return Ok(parts.remove(0));
            }
            ExprKind::Tuple(parts)
        }
        Some('(') => {
            return cursor.speaking(cursor.dialect.in_brackets(), |own| enclosed(own, ")"));
        }
        Some('/') => regex::regex(cursor)?,
        Some('{') => description::set_or_description(cursor)?,
        Some('[') => forms::list(cursor)?,
        Some('0'..='9') => ExprKind::Number(cursor.number()?.into()),
        Some('|') if cursor.dialect != Dialect::Statement => cursor.bracketed(|cursor| {
            let sign = cursor.located(Operator::Length, start);
            let word = unary(cursor)?;
            cursor.require("|", "the closing | of a length")?;
            Ok(ExprKind::Operator(sign, vec![word]))
        })?,
        _ if cursor.take("∅") => ExprKind::Set { words: Vec::new(), cofinite: false },
        _ if cursor.at_quote() => ExprKind::Text(quoted(cursor)?),
        Some(c) if c.is_alphabetic() && cursor.dialect == Dialect::Exponent => variable(cursor)?,
        Some(c) if c.is_alphabetic() || c == '_' => named(cursor)?,
        _ if cursor.dialect != Dialect::Statement => {
            return cursor.expected("a condition, a number or a word");
        }
        _ => return cursor.expected("a name, a /regex/, a {set} or a call"),
    };
    cursor.node(kind, start)
}

/// Items between brackets, where a comma is never `and`.
pub(super) fn items<T>(
    cursor: &mut Cursor,
    closer: &str,
    expected: &'static str,
    item: fn(&mut Cursor) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    cursor.speaking(cursor.dialect.in_items(), |own| own.separated(closer, expected, item))
}

pub(super) fn quoted(cursor: &mut Cursor) -> Parsed<Quoted> {
    let Located { value, span } = cursor.text("a text")?;
    Ok(Quoted {
        path: unquote_path(span.text()).map_or(value.as_str().into(), |(path, _)| path.into()),
        has_collapsed_backslash: span.text().contains("\\\\"),
        text: value.into(),
    })
}

/// `r"…"` or `r#"…"#`, as in Rust, if one comes next.
fn raw_text(cursor: &mut Cursor) -> Parsed<Option<Expr>> {
    let start = cursor.next_start();
    let Some(rest) = cursor.rest().strip_prefix('r') else { return Ok(None) };
    let hashes = &rest[..rest.len() - rest.trim_start_matches('#').len()];
    let Some(inside) = rest[hashes.len()..].strip_prefix('"') else { return Ok(None) };
    let Some((text, after)) = inside.split_once(&format!("\"{hashes}")) else {
        return fail(start..start + 2 + hashes.len(), SyntaxFault::UnclosedQuote);
    };
    cursor.at = cursor.source.len() - after.len();
    let quoted = Quoted { text: text.into(), path: text.into(), has_collapsed_backslash: false };
    cursor.node(ExprKind::Text(quoted), start).map(Some)
}

/// In an exponent, `nn` and `n(n + 1)` are products. Only a longer name may be called.
fn variable(cursor: &mut Cursor) -> Parsed<ExprKind> {
    let mut name = cursor.rest().chars().take_while(|&c| is_name_char(c));
    match name.next() {
        Some(first) if name.all(|c| c == first) => Ok(description::one_letter_name(cursor)),
        _ => named(cursor),
    }
}

/// A name, a call, or a literal that starts with a word.
fn named(cursor: &mut Cursor) -> Parsed<ExprKind> {
    let name = cursor.name()?;
    let word = &*name.value;
    let form = match word {
        "if" => forms::conditional(cursor)?,
        "every" => forms::claim(cursor, Quantifier::Every)?,
        "some" => forms::claim(cursor, Quantifier::Some)?,
        "no" => forms::claim(cursor, Quantifier::No)?,
        "automaton" if rules::follow(cursor) => {
            Some(rules::rules(cursor, name.span.offsets.start)?)
        }
        _ => None,
    };
    if let Some(form) = form {
        return Ok(form);
    }
    cursor.skip(false);
    match (word, cursor.peek()) {
        ("word", Some('(')) => cursor.bracketed(|cursor| {
            if cursor.eat(&[")"]) {
                return Ok(ExprKind::Word(Vec::new()));
            }
            let word = description::word(cursor)?;
            cursor.require(")", "letters or a closing )").map(|()| word.kind)
        }),
        (_, Some('(')) => {
            let value = Name { text: word.into(), binding: Binding::Definition };
            let arguments = items(cursor, ")", "a comma or )", argument)?;
            Ok(ExprKind::Call { function: Located { value, span: name.span }, arguments })
        }
        ("cofinite", Some('{')) => literal::set(cursor, true),
        ("map", Some('{')) => literal::map(cursor),
        ("map", Some('/')) => regex::transducer(cursor),
        (_, next) => {
            let keyword = name.span.offsets.start;
            cursor.at = name.span.offsets.end;
            if word == "table" && next.is_none_or(|c| c == '\n') {
                literal::table(cursor, keyword)
            } else if word == "grammar" && next == Some('\n') && grammar::follows(cursor.rest()) {
                grammar::grammar(cursor, keyword)
            } else {
                Ok(ExprKind::name(word))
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
    let before = cursor.at;
    let name = if raw_text(cursor)?.is_some() { None } else { assigned_name(cursor) };
    cursor.at = if name.is_some() { cursor.at } else { before };
    let value = match (raw_text(cursor)?, &name) {
        (Some(raw), _) => raw,
        // Here `table` is a choice, even at the end of a line.
        (_, Some(name)) if matches!(&*name.value, "method" | "format") && !cursor.at_quote() => {
            let choice = cursor.name()?;
            Expr::new(ExprKind::name(&choice.value), choice.span)
        }
        _ => expression(cursor)?,
    };
    Ok(Argument { name, value })
}
