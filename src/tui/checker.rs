//! Runs a definition's tests, compares it with its target and looks for a hint, in the background.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::jobs::{Job, Spawner};
use super::work::Basis;
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::explain::{describe, prose};
use crate::language::{Form, LanguageError};
use crate::workspace::{Definition, EvalFault, Findings, Standing, Workspace};

/// An error is why there is no result.
enum Work<T> {
    Unasked,
    Due,
    Running(Job<Result<T, String>>),
    Done(Result<T, String>),
}

impl<T> Work<T> {
    fn collect(&mut self) {
        if let Self::Running(job) = self
            && let Some(outcome) = job.poll()
        {
            *self = Self::Done(outcome.and_then(|result| result));
        }
    }

    /// Whether it has run long enough for the screen to say so.
    fn is_slow(&self) -> bool {
        matches!(self, Self::Running(job) if job.progress().is_some())
    }

    fn cancel_if_slow(&mut self) -> bool {
        let is_slow = self.is_slow();
        if is_slow {
            *self = Self::Done(Err("cancelled".into()));
        }
        is_slow
    }
}

struct Subject {
    name: String,
    definition: Arc<Definition>,
    /// What its target is computed from.
    basis: Basis,
}

pub(crate) struct Checker {
    subject: Option<Subject>,
    findings: Work<Findings>,
    /// Those from before the last edit. They stay for the moment that new ones take, so that
    /// nothing flickers.
    earlier: Option<Findings>,
    /// Each tells more than the one before.
    hint: Work<Vec<String>>,
    /// The index of the one that is shown.
    hint_level: usize,
}

impl Default for Checker {
    fn default() -> Self {
        Self {
            subject: None,
            findings: Work::Unasked,
            earlier: None,
            hint: Work::Unasked,
            hint_level: 0,
        }
    }
}

/// The run of the shortest wrong word, if the definition is a DFA.
fn run_hint(workspace: &Workspace, name: &str, budget: &Budget) -> Option<String> {
    let Some(Standing::Wrong(test)) = workspace.findings(name, budget).ok()?.standing else {
        return None;
    };
    let Form::Automaton(automaton @ Automaton::Dfa(dfa)) = workspace.get(name)?.language()?.form()
    else {
        return None;
    };
    let names = automaton.names().legible(automaton.len());
    let word = dfa.alphabet().read(&test.word);
    let (mut state, mut run) = (dfa.start(), vec![names.get(dfa.start())]);
    for symbol in word.symbols() {
        let Some(next) = dfa.alphabet().letter(symbol).and_then(|letter| dfa.step(state, letter))
        else {
            run.push("no move".into());
            break;
        };
        run.push(names.get(next));
        state = next;
    }
    Some(format!("follow {}: {}. Which step is wrong?", word.quoted(), run.join(" → ")))
}

/// The start of a sentence on the first state that has several moves on one letter.
fn choice_in(workspace: &Workspace, name: &str) -> Option<String> {
    let Form::Automaton(Automaton::Nfa(nfa)) = workspace.get(name)?.language()?.form() else {
        return None;
    };
    nfa.states().find_map(|state| {
        let pair = nfa.moves(state).windows(2).find(|pair| pair[0].0 == pair[1].0)?;
        let (state, letter) = (nfa.names().get(state), nfa.alphabet().shown(Some(pair[0].0)));
        Some(format!("{state} has several moves on {letter}, and "))
    })
}

/// From a word, to the states that must change, to the changes.
fn hints(workspace: &Workspace, name: &str, budget: &Budget) -> Result<Vec<String>, String> {
    let later = match workspace.mends(name, budget) {
        Ok(None) => vec![
            "no two changes of a move or a final mark are enough; it may need another state".into(),
        ],
        Ok(Some(mends)) if mends.is_empty() => vec!["nothing needs to change".into()],
        Ok(Some(mends)) => {
            let mut states: Vec<_> = mends.iter().map(|own| own.state().to_owned()).collect();
            states.dedup();
            let changes = mends.iter().map(describe::repair).collect::<Vec<_>>().join("; and ");
            vec![
                format!(
                    "look at {}. Which words should end there, and where should each letter lead?",
                    prose::and(states)
                ),
                changes,
            ]
        }
        Err(EvalFault::Language(LanguageError::NotADfa)) => {
            let advice = "to step through the wrong word, go to the tests, and press ↓ and Enter";
            vec![format!(
                "{}only a DFA gets more hints; {advice}",
                choice_in(workspace, name).unwrap_or_default()
            )]
        }
        Err(fault) => return Err(fault.to_string()),
    };
    Ok(run_hint(workspace, name, budget).into_iter().chain(later).collect())
}

impl Checker {
    /// Starts afresh unless `name` and all that its target uses are as they were.
    pub(crate) fn turn_to(&mut self, name: Option<&str>, workspace: &Workspace) {
        let Some((name, definition)) = name.and_then(|name| Some((name, workspace.get(name)?)))
        else {
            *self = Self::default();
            return;
        };
        let old = self.subject.as_ref().filter(|old| old.name == name);
        if old.is_some_and(|old| {
            Arc::ptr_eq(&old.definition, definition) && old.basis.holds_in(workspace)
        }) {
            return;
        }
        let is_same_name = old.is_some();
        let earlier = match std::mem::replace(&mut self.findings, Work::Unasked) {
            Work::Done(findings) => findings.ok(),
            _ => self.earlier.take(),
        };
        let target = definition.checks.target.as_ref();
        let basis = target.map_or_else(Basis::default, |target| Basis::of(target, workspace));
        *self = Self {
            subject: Some(Subject { name: name.into(), definition: definition.clone(), basis }),
            findings: if definition.checks.is_empty() { Work::Unasked } else { Work::Due },
            earlier: earlier.filter(|_| is_same_name),
            hint: Work::Unasked,
            hint_level: 0,
        };
    }

    pub(crate) fn ask_for_hint(&mut self) {
        match self.hint {
            Work::Unasked | Work::Done(Err(_)) => self.hint = Work::Due,
            _ => self.hint_level += 1,
        }
    }

    pub(crate) fn has_more_hints(&self) -> bool {
        matches!(&self.hint, Work::Done(Ok(hints)) if self.hint_level + 1 < hints.len())
    }

    /// Starts what is due.
    pub(crate) fn work_on(&mut self, workspace: &Workspace, spawner: &Spawner) {
        let Some(subject) = &self.subject else { return };
        if matches!(self.findings, Work::Due) {
            let (name, workspace) = (subject.name.clone(), workspace.clone());
            self.findings = Work::Running(spawner.spawn(move |budget| {
                workspace.findings(&name, budget).map_err(|fault| fault.to_string())
            }));
        }
        if matches!(self.hint, Work::Due) {
            let (name, workspace) = (subject.name.clone(), workspace.clone());
            self.hint =
                Work::Running(spawner.spawn(move |budget| hints(&workspace, &name, budget)));
        }
    }

    pub(crate) fn collect(&mut self) {
        self.findings.collect();
        self.hint.collect();
    }

    pub(crate) fn is_busy(&self) -> bool {
        matches!(self.findings, Work::Running(_)) || matches!(self.hint, Work::Running(_))
    }

    /// Stops work that the screen says is running. Says whether there was any.
    pub(crate) fn cancel(&mut self) -> bool {
        self.hint.cancel_if_slow() || self.findings.cancel_if_slow()
    }

    pub(crate) fn findings(&self) -> Option<&Findings> {
        match &self.findings {
            Work::Done(findings) => findings.as_ref().ok(),
            Work::Unasked => None,
            running => self.earlier.as_ref().filter(|_| !running.is_slow()),
        }
    }

    /// Why there are no findings.
    pub(crate) fn excuse(&self) -> Option<&str> {
        match &self.findings {
            Work::Done(Err(why)) => Some(why),
            running => running.is_slow().then_some("checking; Esc cancels"),
        }
    }

    /// `None` until one is asked for.
    pub(crate) fn hint(&self) -> Option<&str> {
        match &self.hint {
            Work::Unasked => None,
            Work::Done(Ok(hints)) => hints.get(self.hint_level).or(hints.last()).map(|own| &**own),
            Work::Done(Err(why)) => Some(why),
            running if running.is_slow() => Some("looking; Esc cancels"),
            _ => Some("…"),
        }
    }
}

/// A checker for each definition that answers a problem, so that the workspace can list how all stand.
#[derive(Default)]
pub(crate) struct Answers(FxHashMap<String, Checker>);

impl Answers {
    /// No assignment has more problems.
    const MOST: usize = 200;

    pub(crate) fn turn_to(&mut self, workspace: &Workspace) {
        let mut old = std::mem::take(&mut self.0);
        let answers =
            workspace.iter().take(Self::MOST).filter(|(_, own)| workspace.answers_problem(own));
        for (name, _) in answers {
            let mut checker = old.remove(name).unwrap_or_default();
            checker.turn_to(Some(name), workspace);
            self.0.insert(name.into(), checker);
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn work_on(&mut self, workspace: &Workspace, spawner: &Spawner) {
        self.0.values_mut().for_each(|checker| checker.work_on(workspace, spawner));
    }

    pub(crate) fn collect(&mut self) {
        self.0.values_mut().for_each(Checker::collect);
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.0.values().any(Checker::is_busy)
    }

    pub(crate) fn findings(&self, name: &str) -> Option<&Findings> {
        self.0.get(name)?.findings()
    }
}
