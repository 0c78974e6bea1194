//! The parsers of the general forms: functions, `if`, claims and lists with clauses.

use super::atom::{atom, items};
use super::cursor::{Cursor, Dialect};
use super::error::{Parsed, SyntaxFault, fail};
use super::expression::{expression, range, starts_name, starts_operand};
use super::{Claim, Clause, Domain, Expr, ExprKind, Function, Pattern, Quantifier, Variable};
use crate::automata::description::Part;
use crate::text::empty_word;
use crate::text::scan::Scan;

const IN: [&str; 2] = ["in", "∈"];

/// Takes `(m, n) =`, if that comes next.
pub(super) fn parameters(cursor: &mut Cursor) -> Option<Vec<Variable>> {
    let mut ahead = cursor.ahead();
    let is_opened = ahead.peek() == Some('(');
    let names = is_opened.then(|| ahead.separated(")", "", variable).ok()).flatten()?;
    (!ahead.eat(&["=="]) && ahead.eat(&["="])).then(|| {
        cursor.at = ahead.at;
        names
    })
}

/// The function whose `parameters` were taken from `start` on.
pub(super) fn function(cursor: &mut Cursor, names: Vec<Variable>, start: usize) -> Parsed<Expr> {
    distinct(names.iter())?;
    cursor.skip(true);
    let body = expression(cursor)?;
    let parameters = names.into_iter().map(|name| name.value).collect();
    cursor.node(ExprKind::Function(Box::new(Function { parameters, body })), start)
}

fn distinct<'v>(names: impl Iterator<Item = &'v Variable>) -> Parsed<()> {
    let mut seen = rustc_hash::FxHashSet::default();
    let repeated = names.into_iter().find(|name| !seen.insert(&name.value));
    repeated.map_or(Ok(()), |name| {
        fail(name.span.clone(), SyntaxFault::RepeatedVariable(name.value.to_string()))
    })
}

fn variable(cursor: &mut Cursor) -> Parsed<Variable> {
    cursor.name().map(|name| Variable { value: name.value.into(), span: name.span })
}

/// What follows the word `if`, unless that word is a name here.
pub(super) fn conditional(cursor: &mut Cursor) -> Parsed<Option<ExprKind>> {
    let (before, next) = (cursor.at, cursor.ahead());
    let is_word = next.peek().is_some_and(char::is_alphabetic);
    let is_condition = starts_name(&next) || next.clone().sign(&["not", "if"]).is_some();
    // In a description, `if |w| > 2` begins with a length.
    let is_length = cursor.dialect == Dialect::Condition && next.peek() == Some('|');
    if !(if is_word { is_condition } else { is_length || starts_operand(next.rest()) }) {
        return Ok(None);
    }
    let condition = cursor.nested(expression)?;
    // As in `export if "file.dot"`.
    if matches!(condition.kind, ExprKind::Text(_)) {
        cursor.at = before;
        return Ok(None);
    }
    let mut branch = |word, expected| {
        let mut next = cursor.ahead();
        next.skip(true);
        if next.sign(&[word]).is_none() {
            cursor.next_token();
            return cursor.expected(expected);
        }
        next.skip(true);
        cursor.at = next.at;
        cursor.nested(expression)
    };
    let parts = [condition, branch("then", "the word then")?, branch("else", "the word else")?];
    Ok(Some(ExprKind::If(Box::new(parts))))
}

/// Takes `prefix` or `proper suffix` and so on, if a variable and `of` follow.
fn part(cursor: &mut Cursor) -> Option<Part> {
    Part::ALL.into_iter().find(|part| {
        let mut ahead = cursor.clone();
        let is_named = part.name().split(' ').all(|word| ahead.sign(&[word]).is_some());
        let before_variable = ahead.at;
        let is_next = is_named && ahead.name().is_ok() && ahead.sign(&["of"]).is_some();
        cursor.at = if is_next { before_variable } else { cursor.at };
        is_next
    })
}

/// The next variables that share a domain; `None` if what comes next is nothing like them.
fn bound_variables(cursor: &mut Cursor) -> Parsed<Option<(Vec<Variable>, Domain)>> {
    if let Some(part) = part(cursor) {
        let name = variable(cursor)?;
        cursor.require("of", "of")?;
        let whole = super::description::word_or_else(cursor, &[":", ","], range)?;
        return Ok(Some((vec![name], Domain::Parts(part, whole))));
    }
    let mut ahead = cursor.clone();
    if ahead.sign(&["word"]).is_some() && starts_name(&ahead.ahead()) {
        *cursor = ahead;
        return Ok(Some((vec![variable(cursor)?], Domain::Words)));
    }
    let (mut ahead, mut names) = (cursor.clone(), Vec::new());
    while starts_name(&ahead.ahead()) {
        names.push(variable(&mut ahead)?);
        if ahead.sign(&IN).is_some() {
            *cursor = ahead;
            let members = cursor.speaking(Dialect::Statement, range)?;
            return Ok(Some((names, Domain::Members(members))));
        } else if !ahead.eat(&[","]) {
            break;
        }
    }
    Ok(None)
}

/// What follows the word `every`, `some` or `no`, unless that word is a name here.
pub(super) fn claim(cursor: &mut Cursor, quantifier: Quantifier) -> Parsed<Option<ExprKind>> {
    cursor.nested(|cursor| {
        let mut variables = Vec::new();
        while variables.is_empty() || cursor.eat(&[","]) {
            match bound_variables(cursor)? {
                Some((names, domain)) => {
                    variables.extend(names.into_iter().map(|name| (name, domain.clone())))
                }
                None if variables.is_empty() => return Ok(None),
                None => return cursor.expected("another variable, as in k in 1..3"),
            }
            cursor.admit_nesting(variables.len())?;
        }
        distinct(variables.iter().map(|(name, _)| name))?;
        cursor.require(":", "a colon, and then the condition")?;
        cursor.skip(true);
        let condition = expression(cursor)?;
        Ok(Some(ExprKind::Claim(Box::new(Claim { quantifier, variables, condition }))))
    })
}

pub(super) fn pattern(cursor: &mut Cursor) -> Parsed<Pattern> {
    let start = cursor.next_start();
    if cursor.peek() == Some('(') {
        let mut parts = cursor.separated(")", "a comma or )", pattern)?;
        let has_comma = cursor.source[..cursor.at - 1].trim_end().ends_with(',');
        return Ok(if parts.len() == 1 && !has_comma {
            parts.remove(0)
        } else {
            Pattern::Tuple(parts)
        });
    } else if cursor.eat(&["-", "−"]) {
        let number = ExprKind::Number(-num_bigint::BigInt::from(cursor.number()?));
        return cursor.node(number, start).map(Pattern::Constant);
    } else if cursor.at_quote() || cursor.peek().is_some_and(|c| c.is_ascii_digit()) {
        return atom(cursor).map(Pattern::Constant);
    }
    let Ok(Variable { value, span }) = variable(cursor) else {
        return cursor.expected("a pattern: a name, a number, text in quotes or a tuple");
    };
    let is_constant = matches!(&*value, "true" | "false" | "none") || empty_word::is_sign(&value);
    Ok(match is_constant {
        true => Pattern::Constant(Expr::new(ExprKind::name(&value), span)),
        false => Pattern::Name(value),
    })
}

/// Any number of `for x in S` and `if C`.
pub(super) fn clauses(cursor: &mut Cursor) -> Parsed<Vec<Clause>> {
    let mut clauses = Vec::new();
    loop {
        clauses.push(if cursor.sign(&["for"]).is_some() {
            let pattern = Some(pattern(cursor)?);
            if cursor.sign(&IN).is_none() {
                cursor.next_token();
                return cursor.expected("the word in, and then a list");
            }
            Clause { pattern, expr: cursor.speaking(Dialect::Statement, range)? }
        } else if cursor.sign(&["if"]).is_some() {
            Clause { pattern: None, expr: expression(cursor)? }
        } else {
            return Ok(clauses);
        });
        cursor.admit_nesting(clauses.len())?;
    }
}

/// `[a, b]`, or `[e for x in S if c]`.
pub(super) fn list(cursor: &mut Cursor) -> Parsed<ExprKind> {
    let start = cursor.at;
    let item = |cursor: &mut Cursor| Ok((expression(cursor)?, clauses(cursor)?));
    let mut items = items(cursor, "]", "a comma or ]", item)?;
    match (items.iter().any(|(_, clauses)| !clauses.is_empty()), items.len()) {
        (false, _) => Ok(ExprKind::List(items.into_iter().map(|(item, _)| item).collect())),
        (true, 1) => {
            let (item, clauses) = items.remove(0);
            Ok(ExprKind::Comprehension(Box::new(item), clauses))
        }
        (true, _) => fail(start..cursor.at, SyntaxFault::ClausesAmongItems),
    }
}
