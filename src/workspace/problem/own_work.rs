//! Whether an automaton or a construction is the student's own work, or nerode's.

use std::collections::BTreeSet;

use crate::lab::wanted::Wanted;
use crate::syntax::{Expr, ExprKind};
use crate::workspace::Workspace;
use crate::workspace::call::Application;
use crate::workspace::operations::{Kind, PATTERN};

const DESCRIPTION: &str = "a description";

pub(super) fn operation(name: &str) -> String {
    format!("the built-in operation {name}")
}

impl Workspace {
    /// The description or the built-in operation that gives the value of `expr`.
    fn maker<'w>(&'w self, expr: &'w Expr, seen: &mut BTreeSet<&'w str>) -> Option<String> {
        let mut of_definition = |name: &'w str| {
            let formulas =
                &self.get(name).filter(|_| seen.len() < 1_000 && seen.insert(name))?.formulas;
            // Each formula may name the one before it.
            let formula = formulas.iter().rev().find(|own| own.name() != Some(name))?;
            self.maker(formula.expr().ok()?, seen)
        };
        match (&expr.kind, Application::of(expr)) {
            (ExprKind::Described(_), _) => Some(DESCRIPTION.into()),
            (ExprKind::Name(name), _) => of_definition(&name.text),
            (ExprKind::Function(function), _) => self.maker(&function.body, seen),
            (ExprKind::If(parts), _) => parts[1..].iter().find_map(|own| self.maker(own, seen)),
            (ExprKind::Call { .. }, Some(call)) if self.is_callable(call.name) => {
                of_definition(call.name)
            }
            (_, Some(call)) if call.operation().is_some_and(|own| !own.takes(Kind::Path)) => {
                Some(operation(call.name))
            }
            _ => None,
        }
    }

    fn maker_of(&self, name: &str) -> Option<String> {
        let last = self.get(name)?.formulas.iter().rev().find(|own| own.name() != Some(name))?;
        self.maker(last.expr().ok()?, &mut BTreeSet::new())
    }

    /// What has written the expression or the grammar `name` for the student.
    pub(super) fn converter(&self, name: &str, wanted: Wanted) -> Option<String> {
        if !matches!(wanted, Wanted::Regex | Wanted::Pattern | Wanted::Grammar) {
            return None;
        }
        self.maker_of(name).filter(|maker| *maker != operation(PATTERN))
    }

    /// What has done the work for the definition `name`, if that makes it no answer in the form `wanted`.
    pub(super) fn shortcut(&self, name: &str, wanted: Wanted) -> Option<String> {
        if !matches!(wanted, Wanted::Dfa | Wanted::Nfa | Wanted::Construction) {
            return None;
        }
        // Rules can copy the states of an automaton that nerode has made from something else.
        let copied = || {
            let used = self.needed_by([name]);
            let formulas =
                used.iter().filter_map(|own| self.get(own)).flat_map(|own| &own.formulas);
            let parts: Vec<&Expr> = formulas.flat_map(|own| own.descendants()).collect();
            let source = |part: &&Expr| match &part.kind {
                ExprKind::Described(_) => Some(DESCRIPTION.into()),
                ExprKind::Regex(_) if wanted != Wanted::Construction => {
                    Some("an expression".into())
                }
                _ => None,
            };
            parts
                .iter()
                .find_map(source)
                .filter(|_| parts.iter().any(|part| matches!(part.kind, ExprKind::Rules(_))))
        };
        self.maker_of(name).or_else(copied)
    }
}
