//! A test that has no compiled form. It keeps its expression, and evaluates that for each word.

use std::sync::Arc;

use super::condition::stated;
use super::{Compiler, Symbolic};
use crate::automata::description::{
    Assigned, Computation, Condition, Matched, Sort, Test, Unmatched, Values, Variable, letter_at,
};
use crate::automata::{Alphabet, Word};
use crate::budget::Budget;
use crate::syntax::{Expr, ExprKind};
use crate::workspace::error::Evaluated;
use crate::workspace::evaluate::Evaluator;
use crate::workspace::record::Record;
use crate::workspace::scope::Scope;
use crate::workspace::{Answer, EvalFault, Formula, Value, Workspace};

/// What setting up an evaluation costs.
const SETUP_WORK: usize = 32;
/// The stack that matching a word takes, in levels of an expression.
const CALL_DEPTH: usize = 40;
/// A first evaluation on empty words, to find misspelt names, takes at most this much work.
const TRIAL_WORK: u64 = 100_000;

struct Computed {
    expr: Expr,
    scope: Scope,
    /// The definitions that it may use, as they were.
    workspace: Workspace,
    formula: Formula,
    declared: Option<Alphabet>,
    previous: Option<(String, Answer)>,
    /// That of the calls around it, so that a function which calls itself through a description stops.
    depth: usize,
}

impl std::fmt::Debug for Computed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.expr.span.fmt(f)
    }
}

impl Symbolic {
    fn variables(&self) -> Vec<Variable> {
        match self {
            Self::Number(number) => number.variables(),
            Self::Word(word) => word.variables(),
            Self::Letter(letter) => letter.word.variables(),
            Self::Condition(_) => Vec::new(),
        }
    }

    /// Nothing if one of its variables has no value, in which case the test does not use it.
    fn value(&self, values: &Values, budget: &Budget) -> Evaluated<Value> {
        let word = |letters: &[_]| Value::Word(letters.iter().cloned().collect::<Word>());
        Ok(match self {
            _ if !self.variables().into_iter().all(|own| values.has(own)) => Value::Nothing,
            Self::Word(term) => word(&values.word(term, budget)?),
            Self::Number(number) => number
                .value(&mut |own| values.measure(own).0)
                .map_or(Value::Undefined, |own| Value::Number(own.into())),
            Self::Letter(own) => letter_at(&values.word(&own.word, budget)?, own.place)
                .map_or(Value::Undefined, |own| word(std::slice::from_ref(own))),
            Self::Condition(_) => Value::Nothing,
        })
    }
}

impl Computed {
    fn evaluate(&self, values: &Values, budget: &Budget) -> Evaluated<Answer> {
        budget.spend(SETUP_WORK + self.scope.len())?;
        let scope = self.scope.rebuilt(&mut |value| match value {
            Value::Symbolic(own) => own.value(values, budget).map(Some),
            _ => Ok(None),
        })?;
        let record = &Record::new(false);
        let evaluator = Evaluator {
            declared: self.declared.as_ref(),
            previous: self.previous.as_ref().map(|(name, answer)| (&**name, answer)),
            scope,
            is_in_loop: true,
            explains: false,
            depth: self.depth,
            ..Evaluator::new(&self.workspace, &self.formula, record, budget)
        };
        evaluator.condition(&self.expr)
    }
}

impl Computation for Computed {
    fn holds(&self, values: &Values, budget: &Budget) -> Matched<bool> {
        match self.evaluate(values, budget) {
            Ok(answer) => {
                answer.truth().ok_or_else(|| Unmatched::Undecided(self.expr.span.text().into()))
            }
            Err(error) => Err(error.fault.stop().map_or_else(
                || {
                    Unmatched::Failed(
                        format!("in ‘{}’, {}", self.expr.span.text(), error.fault).into(),
                    )
                },
                Unmatched::Stopped,
            )),
        }
    }
}

impl Compiler<'_> {
    pub(super) fn computed(&mut self, evaluator: &Evaluator, expr: &Expr) -> Evaluated<Condition> {
        let mut variables = Vec::new();
        for part in expr.descendants() {
            match &part.kind {
                ExprKind::Name(name) => {
                    let level = name.binding.level().filter(|&level| level < evaluator.scope.len());
                    if let Some(Value::Symbolic(own)) =
                        level.map(|level| evaluator.scope.value(level))
                    {
                        variables.extend(own.variables());
                    }
                }
                // Its quoted words give letters to a description that has none from outside.
                ExprKind::Text(quoted) if self.known.is_empty() => {
                    self.written.extend_from_slice(self.known.read(&quoted.text).symbols())
                }
                _ => {}
            }
        }
        let computed = Computed {
            expr: expr.clone(),
            scope: evaluator.scope.clone(),
            workspace: evaluator.workspace.excerpt_for(evaluator.formula),
            formula: evaluator.formula.clone(),
            declared: evaluator.declared.cloned(),
            depth: evaluator.depth + CALL_DEPTH,
            previous: evaluator.previous.map(|(name, answer)| (name.into(), answer.clone())),
        };
        let least = |(_, sort): &(_, Sort)| {
            Some(if *sort == Sort::Number {
                Assigned::Number(0)
            } else {
                Assigned::Word(Vec::new().into())
            })
        };
        match computed.evaluate(
            &Values(self.variables.iter().map(least).collect()),
            &evaluator.budget.limited_to(TRIAL_WORK),
        ) {
            Err(error)
                if matches!(
                    *error.fault,
                    EvalFault::Unknown { .. } | EvalFault::Arguments { .. } | EvalFault::Broken(_)
                ) =>
            {
                Err(error)
            }
            Err(error)
                if matches!(*error.fault, EvalFault::Mistyped { .. })
                    && error.span.as_ref().is_some_and(|own| expr.span.within(own).is_some()) =>
            {
                Err(error)
            }
            _ => Ok(stated(Test::Computed(variables, Arc::new(computed)), &expr.span)),
        }
    }
}
