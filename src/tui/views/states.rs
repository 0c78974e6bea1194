//! What the table and the diagram share: a cursor on an automaton's moves.

use super::{ViewContext, ViewState};
use crate::automata::{Automaton, StateId};
use crate::language::Form;
use crate::tui::message::Message;
use crate::tui::popups::Prompt;

/// The targets of the move under the cursor, by name.
pub(super) fn targets(automaton: &Automaton, cursor: ViewState) -> Vec<String> {
    match automaton.columns().get(cursor.column) {
        Some(&label) if cursor.row < automaton.len() => automaton
            .targets(StateId::new(cursor.row), label)
            .take(100)
            .map(|to| automaton.name(to))
            .collect(),
        _ => Vec::new(),
    }
}

pub(super) fn go_to(automaton: &Automaton, cursor: ViewState) -> Message {
    let default = targets(automaton, cursor).into_iter().next().unwrap_or_default();
    Prompt::go_to(automaton.clone(), &default).into()
}

/// What the automaton is to the language in view.
pub(super) fn role(context: ViewContext, automaton: &Automaton) -> String {
    match context.document.language().map(|language| language.form()) {
        Some(Form::Regex(_)) => "its ε-NFA".into(),
        Some(Form::List(..)) => "its trie".into(),
        _ => automaton.kind().to_string(),
    }
}

/// What the short name of the state under the cursor stands for, if it has one.
pub(super) fn key(automaton: &Automaton, cursor: ViewState) -> Option<String> {
    let state = (cursor.row < automaton.len()).then(|| StateId::new(cursor.row))?;
    Some(format!("{} stands for {}", automaton.name(state), automaton.names().meaning(state)?))
}
