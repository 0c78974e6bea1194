//! The parser of `automaton … end`, which has a rule on each line.

use super::cursor::{Cursor, Dialect};
use super::error::{Parsed, SyntaxFault, fail};
use super::expression::{expression, prefix_keyword, starts_operand};
use super::forms::{clauses, pattern};
use super::{ExprKind, Located, Rule, RuleLetter, Rules};
use crate::automata::Symbol;
use crate::text::scan::Scan;

const ARROWS: [&str; 3] = ["->", "→", "=>"];

/// Whether rules follow the word `automaton`, which is otherwise a name.
pub(super) fn follow(cursor: &Cursor) -> bool {
    let mut ahead = Cursor::new(cursor.source, cursor.at, None, cursor.budget);
    if ahead.next_token() != Some('\n') {
        return ahead.sign(&["over"]).is_some();
    }
    ahead.skip(true);
    let is_keyword = |word| prefix_keyword(&mut ahead.clone(), word, starts_operand);
    is_keyword("start")
        || is_keyword("final")
        || is_end(&mut ahead.clone())
        || (pattern(&mut ahead).is_ok()
            && ahead.eat(&[","])
            && letter(&mut ahead).is_ok()
            && ahead.eat(&ARROWS))
}

/// Takes the word `end`, unless it is the pattern of a move.
fn is_end(cursor: &mut Cursor) -> bool {
    let is_rule = |rest: &str| {
        rest.starts_with(',')
            && rest
                .lines()
                .next()
                .is_some_and(|line| ARROWS.iter().any(|arrow| line.contains(arrow)))
    };
    prefix_keyword(cursor, "end", |rest| !is_rule(rest))
}

/// What follows the word `automaton`, which starts at `keyword`.
pub(super) fn rules(cursor: &mut Cursor, keyword: usize) -> Parsed<ExprKind> {
    let unended = keyword..cursor.at;
    cursor.by_lines(|cursor| {
        let over = cursor.sign(&["over"]).map(|_| expression(cursor)).transpose()?;
        let mut rules = Vec::new();
        loop {
            if cursor.next_token().is_some_and(|c| c != '\n') {
                return cursor.expected("for, if or the end of the line");
            }
            cursor.skip(true);
            if cursor.peek().is_none() {
                return fail(unended, SyntaxFault::UnendedRules);
            } else if is_end(cursor) {
                return Ok(ExprKind::Rules(Box::new(Rules { over, rules })));
            }
            cursor.spend(8)?;
            rules.push(cursor.speaking(Dialect::Statement, rule)?);
        }
    })
}

fn rule(cursor: &mut Cursor) -> Parsed<Rule> {
    let start = cursor.at;
    let is_no_comma = |rest: &str| !rest.starts_with(',');
    let (source, letter, target) = if prefix_keyword(cursor, "start", is_no_comma) {
        (None, None, Some(expression(cursor)?))
    } else if prefix_keyword(cursor, "final", is_no_comma) {
        let source = pattern(cursor)?;
        if cursor.next_token().is_some_and(|c| "(+-*,".contains(c)) {
            return fail(start..cursor.at, SyntaxFault::ExpressionAsPattern);
        }
        (Some(source), None, None)
    } else {
        let source = pattern(cursor)?;
        cursor.require(",", "a comma and a letter, as in q, a -> q")?;
        let letter = letter(cursor)?;
        if !cursor.eat(&ARROWS) {
            cursor.next_token();
            return cursor.expected("-> and the next state");
        }
        (Some(source), Some(letter), Some(expression(cursor)?))
    };
    let clauses = clauses(cursor)?;
    let span = cursor.source.span(start..cursor.at);
    Ok(Rule {
        source,
        letter,
        target,
        clauses,
        span,
        slots: 0,
        uses_letter: false,
        hiding: Vec::new(),
    })
}

fn letter(cursor: &mut Cursor) -> Parsed<Located<RuleLetter>> {
    let start = cursor.next_start();
    let letter = match cursor.peek() {
        _ if cursor.at_quote() => RuleLetter::Quoted(cursor.text("a letter")?.value.into()),
        Some('0'..='9') => {
            RuleLetter::Digit(Symbol::new(cursor.take_while(|c| c.is_ascii_digit())))
        }
        _ if cursor.take_empty_word() => RuleLetter::Empty,
        _ => match cursor.name() {
            Ok(name) => RuleLetter::Each(name.value.into()),
            Err(_) => return cursor.expected("ε, a digit, a letter in quotes or a name"),
        },
    };
    Ok(cursor.located(letter, start))
}
