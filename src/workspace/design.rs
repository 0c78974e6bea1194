//! `design(…)`, and `practice` on it: a new definition whose target is the exercise.

use std::sync::Arc;

use super::call::Call;
use super::error::Evaluated;
use super::evaluate::{Evaluator, ResultUse};
use super::{Answer, Formula, Outcome, Value, Workspace};
use crate::automata::{Alphabet, Regex, RegexKind, Symbol};
use crate::budget::Budget;
use crate::lab::practice::design::{MOST_CLAUSES, Task, Wanted};
use crate::lab::random::Dice;
use crate::language::Language;
use crate::syntax::{Expr, ExprKind};

pub(super) const OPERATION: &str = "design";
const USUAL_CLAUSES: u64 = 2;

pub(super) fn draw(c: &Call) -> Evaluated<Answer> {
    let wanted = c.choice(0, &Wanted::ALL)?.unwrap_or(Wanted::Dfa);
    let dice = &mut Dice::new(c.number(1, 0..=u64::MAX)?.unwrap_or(1), 0);
    let size = c.number(2, 1..=MOST_CLAUSES as u64)?.unwrap_or(USUAL_CLAUSES) as usize;
    let usual: Alphabet = ['a', 'b'].into_iter().map(Symbol::Char).collect();
    let alphabet = c.evaluator.context.alphabet.filter(|own| !own.is_empty()).unwrap_or(&usual);
    Ok(Value::Task(Task::draw(wanted, size, alphabet, dice, c.budget())?).into())
}

impl Evaluator<'_> {
    /// The exercise that `expr` draws or names, if it is one.
    pub(super) fn task(&self, expr: &Expr) -> Evaluated<Option<Arc<Task>>> {
        match &expr.kind {
            ExprKind::Call { function, .. } if function.value == OPERATION => {}
            ExprKind::Name(_) => {}
            _ => return Ok(None),
        }
        let value = self.evaluate(expr, ResultUse::Words)?.value;
        Ok(if let Value::Task(task) = value { Some(task) } else { None })
    }
}

impl Workspace {
    /// Starts a blank answer under a fresh name. `formula` came to `task`.
    pub(super) fn assign(
        &mut self,
        task: Arc<Task>,
        formula: Formula,
        budget: &Budget,
    ) -> Evaluated<Outcome> {
        let name = self.fresh_name("Answer");
        let alphabet = task.language.alphabet();
        if task.wanted == Wanted::Regex {
            let blank = Regex::new(RegexKind::Nothing);
            let written = Formula::parse(&format!("/{blank}/"), Some(alphabet.clone()), budget);
            let language = Language::from_regex(blank, alphabet.clone(), budget)?;
            self.define(&name, written, language.into(), budget)?;
        } else {
            self.create(&name, Some(alphabet), budget)?;
        }
        self.set_target(&name, formula, &Value::Task(task.clone()))?;
        Ok(Outcome::Assigned(name, task))
    }
}
