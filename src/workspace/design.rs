//! `practice design(…)`: a new definition whose target is the exercise.

use std::sync::Arc;

use super::error::Evaluated;
use super::evaluate::{Evaluator, ResultUse};
use super::record::Record;
use super::{Formula, Outcome, Value, Workspace};
use crate::automata::Regex;
use crate::budget::Budget;
use crate::lab::practice::design::{Task, Wanted};
use crate::language::Language;

pub(super) const OPERATION: &str = "design";

impl Evaluator<'_> {
    /// The exercise that its formula draws or names, if it is one.
    pub(super) fn task(&self) -> Evaluated<Option<Arc<Task>>> {
        let is_drawn = self.formula.operation().is_some_and(|own| own.name == OPERATION);
        if !is_drawn && self.formula.name().is_none() {
            return Ok(None);
        }
        Ok(if let Value::Task(task) = self.answer(ResultUse::Words)?.value {
            Some(task)
        } else {
            None
        })
    }
}

impl Workspace {
    /// Starts a blank answer under a fresh name. `formula` came to `task`.
    pub(super) fn assign(
        &mut self,
        task: Arc<Task>,
        formula: &Formula,
        budget: &Budget,
    ) -> Evaluated<Outcome> {
        let (name, alphabet) = (self.fresh_name("Answer"), task.language.alphabet());
        let record = &Record::new(true);
        if task.wanted == Wanted::Regex {
            let blank = Formula::parse("/∅/", Some(alphabet.clone()), budget);
            let language = Language::from_regex(Regex::nothing(), alphabet.clone(), budget)?;
            self.define(&name, blank, language.into(), record, budget)?;
        } else {
            self.create(&name, Some(alphabet), record, budget)?;
        }
        self.set_target(&name, formula, record, budget)?;
        Ok(Outcome::Assigned(name, task))
    }
}
