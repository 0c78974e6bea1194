//! Which names after the bar of a description are variables that stand for "some word" or "some number".
//!
//! In `{w | x w 1^n in L and length(a) < 2}`, x is a word since it is one of u to z, n is a number since
//! it is an exponent, and a is a word since the condition speaks of it alone.

use std::sync::Arc;

use super::own_variables::{OwnVariables, is_one_character, is_usual_variable};
use crate::automata::description::Sort;
use crate::automata::{Alphabet, Symbol};
use crate::syntax::{
    Comparison, Described, Domain, Expr, ExprKind, Operator, Pattern, is_like_a_number, is_name,
};

/// The names that claims and lists inside `condition` bind.
fn bound_inside(condition: &Expr) -> Vec<Arc<str>> {
    let own = |expr: &Expr| match &expr.kind {
        ExprKind::Claim(claim) => {
            claim.variables.iter().map(|(name, _)| name.value.clone()).collect()
        }
        ExprKind::Comprehension(_, clauses) => {
            clauses.iter().flat_map(|own| &own.pattern).flat_map(Pattern::names).cloned().collect()
        }
        _ => Vec::new(),
    };
    condition.descendants().flat_map(own).collect()
}

/// A word that is a single run, as in `w1 in L` or `xy in L`, is one name unless it is plainly several.
pub(super) fn name_lone_runs(
    described: &mut Described,
    is_outer: &dyn Fn(&str) -> bool,
    declared: Option<&Alphabet>,
) {
    let mut whole = bound_inside(&described.condition);
    whole.extend(described.word.descendants().filter_map(|own| match &own.kind {
        ExprKind::Run(run)
            if is_usual_variable(run) || !run.contains(|c: char| c.is_ascii_digit()) =>
        {
            Some(run.as_str().into())
        }
        ExprKind::Name(name) => Some(name.text.clone()),
        _ => None,
    }));
    let is_several = |run: &str| {
        let is_variable = |c: char| is_usual_variable(c.encode_utf8(&mut [0; 4]));
        let is_letter = |c: char| {
            c.is_ascii_digit() || declared.is_some_and(|own| own.letter(&Symbol::Char(c)).is_some())
        };
        let is_plain =
            run.chars().all(|c| is_variable(c) || is_letter(c)) && run.chars().any(is_variable);
        let is_whole = is_outer(run)
            || (whole.iter().any(|own| **own == *run) && !run.chars().all(is_variable));
        !is_name(run) || (is_plain && !is_one_character(run) && !is_whole)
    };
    let mut waiting = vec![&mut described.condition];
    while let Some(expr) = waiting.pop() {
        // The text of `word(a)` is longer than that of its part.
        let is_bare = |only: &Expr| only.span.offsets == expr.span.offsets;
        if let ExprKind::Word(parts) = &expr.kind
            && let [only] = &parts[..]
            && is_bare(only)
        {
            let mut named = only.clone();
            let base = match &mut named.kind {
                ExprKind::Operator(sign, operands) if sign.value == Operator::Reversal => {
                    &mut operands[0]
                }
                _ => &mut named,
            };
            if let ExprKind::Run(run) = &base.kind
                && !is_several(run)
            {
                base.kind = ExprKind::name(run);
                *expr = named;
            }
        } else if !matches!(expr.kind, ExprKind::Described(_)) {
            waiting.extend(expr.kind.children_mut());
        }
    }
}

struct Survey<'e> {
    /// The names that stand alone, each with the sort that its place shows.
    alone: Vec<(&'e str, Option<Sort>)>,
    words: Vec<&'e Expr>,
}

impl<'e> Survey<'e> {
    fn visit(&mut self, expr: &'e Expr, sort: Option<Sort>) {
        let mut all =
            |parts: Vec<&'e Expr>, sort| parts.into_iter().for_each(|part| self.visit(part, sort));
        match &expr.kind {
            ExprKind::Name(name) => self.alone.push((&name.text, sort)),
            ExprKind::Described(_) | ExprKind::Rules(_) => {}
            ExprKind::Word(parts) => {
                all(parts.iter().collect(), None);
                self.words.push(expr);
            }
            ExprKind::In(sides) => {
                let is_number = matches!(sides[1].kind, ExprKind::Range(_));
                self.visit(&sides[0], Some(if is_number { Sort::Number } else { Sort::Word }))
            }
            ExprKind::Claim(claim) => {
                let wholes = claim.variables.iter().filter_map(|(_, own)| {
                    if let Domain::Parts(_, whole) = own { Some(whole) } else { None }
                });
                all(wholes.collect(), Some(Sort::Word));
                self.visit(&claim.condition, None);
            }
            ExprKind::Operator(sign, operands) => match sign.value {
                Operator::Length | Operator::Reversal => self.visit(&operands[0], Some(Sort::Word)),
                Operator::Power | Operator::Dot if sort != Some(Sort::Number) => {
                    self.visit(&operands[0], sort);
                    self.visit(
                        &operands[1],
                        if sign.value == Operator::Power { Some(Sort::Number) } else { sort },
                    );
                }
                _ => all(operands.iter().collect(), Some(Sort::Number)),
            },
            ExprKind::Compare(chain) => {
                let is_number = |side: &&Expr| {
                    is_like_a_number(side)
                        && side.name().is_none()
                        && !matches!(&side.kind, ExprKind::Operator(sign, _)
                            if sign.value == Operator::Reversal)
                };
                let is_ordered = chain
                    .links
                    .iter()
                    .any(|own| !matches!(own.0.value, Comparison::Equal | Comparison::Unequal));
                let sides = expr.kind.children();
                let sort = (is_ordered || sides.iter().any(is_number)).then_some(Sort::Number);
                all(sides, sort);
            }
            ExprKind::Call { function, arguments } => {
                for (at, argument) in arguments.iter().enumerate() {
                    self.visit(
                        &argument.value,
                        match (&*function.value.text, at) {
                            (
                                "length" | "count" | "value" | "letter" | "starts" | "ends"
                                | "contains" | "reverse",
                                0,
                            ) => Some(Sort::Word),
                            ("abs" | "min" | "max" | "div" | "gcd" | "is_prime" | "letter", _) => {
                                Some(Sort::Number)
                            }
                            _ => None,
                        },
                    );
                }
            }
            other => all(other.children(), None),
        }
    }
}

/// `is_known` says whether a name is a variable of the shape, or of something around the description.
pub(super) fn hidden_variables(
    condition: &Expr,
    is_known: &dyn Fn(&str) -> bool,
    declared: Option<&Alphabet>,
) -> Vec<(Arc<str>, Sort)> {
    let bound = bound_inside(condition);
    let is_known = |name: &str| is_known(name) || bound.iter().any(|own| **own == *name);
    let mut survey = Survey { alone: Vec::new(), words: Vec::new() };
    survey.visit(condition, None);
    let mut hidden: Vec<(Arc<str>, Sort)> = Vec::new();
    // A place that shows the sort comes first.
    survey.alone.sort_by_key(|own| own.1.is_none());
    for (name, sort) in survey.alone {
        let is_lower = is_one_character(name) && name.chars().all(|c| c.is_ascii_lowercase());
        let sort = sort
            .filter(|_| is_lower || is_usual_variable(name))
            .or(is_usual_variable(name).then_some(Sort::Word));
        if !is_known(name) && hidden.iter().all(|own| *own.0 != *name) {
            hidden.extend(sort.map(|sort| (name.into(), sort)));
        }
    }
    let alone = hidden.clone();
    let is_variable = |name: &str| is_known(name) || alone.iter().any(|own| *own.0 == *name);
    let mut in_words = OwnVariables::none(&is_variable, declared);
    for word in survey.words {
        in_words.cut_runs(&mut word.kind.children().into_iter().cloned().collect());
    }
    hidden.splice(..0, in_words.into_words().into_iter().map(|name| (name, Sort::Word)));
    hidden
}
