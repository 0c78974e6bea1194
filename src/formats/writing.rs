//! What the writers of automata share.

use std::cell::RefCell;
use std::path::Path;

use super::error::WriteError;
use super::read_text;
use crate::algorithms::Silent;
use crate::algorithms::forms::epsilon::remove_epsilon;
use crate::algorithms::forms::tidy;
use crate::automata::CharSet;
use crate::automata::{Automaton, Letter, NfaBuilder, StateNames, Symbol};
use crate::budget::{Bounded, Budget, Limit};
use crate::language::{Language, Plan};
use crate::text::composed;
use crate::text::grouped;
use crate::text::printable::printable;

/// What a written file does not keep, or will not do.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum WriteWarning {
    #[error(
        "this format has no bit vectors, so each class of them is written as one letter with its \
         formula for a name; other programs will read another language, and only a .mata file \
         keeps the bits"
    )]
    BitsByName,
    #[error(
        "this diagram has {} {what}, and Mermaid draws at most {}; export a .dot file instead",
        grouped(count),
        grouped(most)
    )]
    TooLargeForMermaid { what: &'static str, count: usize, most: usize },
}

/// What a writer works with.
pub(crate) struct Writing<'a> {
    pub language: &'a Language,
    /// What the language is called, for a format that has names.
    pub name: &'a str,
    pub path: &'a Path,
    pub budget: &'a Budget,
    warnings: RefCell<Vec<WriteWarning>>,
}

impl<'a> Writing<'a> {
    pub(crate) fn new(
        language: &'a Language,
        name: &'a str,
        path: &'a Path,
        budget: &'a Budget,
    ) -> Self {
        Self { language, name, path, budget, warnings: RefCell::default() }
    }

    pub(super) fn warn(&self, warning: WriteWarning) {
        self.warnings.borrow_mut().push(warning);
    }

    pub(super) fn into_warnings(self) -> Vec<WriteWarning> {
        self.warnings.into_inner()
    }

    /// Without its sink, if the moves into that would be most of a large file.
    pub(super) fn automaton(&self) -> Bounded<Automaton> {
        const MANY_MOVES: usize = 1 << 18;
        let automaton = Plan::new(self.budget).operand(self.language)?;
        let Automaton::Dfa(dfa) = &automaton else { return Ok(automaton) };
        let is_sparse =
            dfa.len().saturating_mul(dfa.alphabet().len()) > MANY_MOVES + 2 * dfa.stored();
        match dfa.sink().filter(|&sink| is_sparse && !dfa.is_accepting(sink) && sink != dfa.start())
        {
            Some(sink) => Ok(tidy::restrict_dfa(
                dfa,
                dfa.states().filter(|&state| state != sink).collect(),
                self.budget,
            )?
            .into()),
            None => Ok(automaton),
        }
    }

    /// For a format that has no classes: with each character as a letter, if they are few enough.
    pub(super) fn spelled_automaton(&self) -> Result<Automaton, WriteError> {
        let automaton = self.automaton()?;
        let alphabet = automaton.alphabet();
        if !alphabet.has_classes() {
            Ok(automaton)
        } else if alphabet.size() > CharSet::LARGEST_SPELLED_OUT {
            Err(WriteError::Classes { characters: alphabet.size() })
        } else {
            Ok(tidy::widen(&automaton, &alphabet.spelled_out(), self.budget)?)
        }
    }

    /// The text of the file that is about to be replaced.
    pub(super) fn replaced(&self) -> Option<String> {
        let old = self.path.is_file().then(|| read_text(self.path, None, self.budget))?;
        Some(old.ok()?.text)
    }
}

/// Accounts for one more line of `text`, and refuses a file that would be too large to load.
pub(super) fn account(text: &impl AsRef<[u8]>, budget: &Budget) -> Bounded<()> {
    budget.spend(8)?;
    budget.check(Limit::FileSize, text.as_ref().len())
}

/// Each letter as `spell` writes its name, for a format that has no escape for a code point.
pub(super) fn spellings(
    automaton: &Automaton,
    format: &'static str,
    spell: impl Fn(&str) -> Result<String, &'static str>,
) -> Result<Vec<String>, WriteError> {
    let spelling = |letter: &Symbol| {
        let name = letter.name();
        let spelt = if name.is_empty() {
            Err("its name is empty")
        } else if name.contains(|c: char| c.is_control() && c != '\t') {
            Err("it has a control character")
        } else if composed(&name) != name {
            Err("it would be read back in its composed form")
        } else {
            spell(&name)
        };
        spelt.map_err(|reason| WriteError::Letter { format, letter: letter.clone(), reason })
    };
    automaton.alphabet().symbols().iter().map(spelling).collect()
}

/// The letters of the alphabet that no move reads.
pub(super) fn unused_letters(automaton: &Automaton, budget: &Budget) -> Bounded<Vec<Letter>> {
    let mut used = vec![false; automaton.alphabet().len()];
    let mut missing = used.len();
    for letter in automaton.all_moves().filter_map(|step| step.label) {
        budget.spend(1)?;
        missing -= usize::from(!std::mem::replace(&mut used[letter], true));
        if missing == 0 {
            break;
        }
    }
    Ok(automaton.alphabet().letters().filter(|&letter| !used[letter]).collect())
}

/// The states' names, each on one line, as they will read back, and no two alike.
pub(super) fn names(automaton: &Automaton, budget: &Budget) -> Bounded<Vec<String>> {
    let name = |state| {
        let name = automaton.name(state);
        budget.spend(8 + name.len()).map(|()| composed(&printable(&name)).into_owned())
    };
    let names = automaton.states().map(name).collect::<Bounded<_>>()?;
    Ok(StateNames::given(names).distinct(automaton.len()))
}

/// `automaton`, with a start state that leads nowhere if it has none: a file must name one.
pub(super) fn with_a_start(automaton: &Automaton, budget: &Budget) -> Bounded<Automaton> {
    if automaton.starts().is_empty() {
        with_a_new_start(automaton, budget)
    } else {
        Ok(automaton.clone())
    }
}

pub(super) fn with_one_start(automaton: &Automaton, budget: &Budget) -> Bounded<Automaton> {
    if automaton.starts().len() == 1 {
        Ok(automaton.clone())
    } else {
        with_a_new_start(automaton, budget)
    }
}

/// The same states and language, for a program that knows no empty move.
pub(super) fn without_empty_moves(automaton: &Automaton, budget: &Budget) -> Bounded<Automaton> {
    match automaton {
        Automaton::Nfa(nfa) if nfa.has_empty_moves() => {
            Ok(remove_epsilon(nfa, budget, &mut Silent)?.into())
        }
        _ => Ok(automaton.clone()),
    }
}

/// `automaton` with one new start state, from which empty moves lead to the old ones.
fn with_a_new_start(automaton: &Automaton, budget: &Budget) -> Bounded<Automaton> {
    let mut nfa = NfaBuilder::default();
    for state in automaton.states() {
        nfa.add_state(automaton.is_accepting(state));
    }
    for step in automaton.all_moves() {
        budget.spend(1)?;
        nfa.add_move(step.from, step.label, step.to);
    }
    let start = nfa.add_state(false);
    nfa.add_start(start);
    for old in automaton.starts() {
        nfa.add_move(start, None, old);
    }
    let names = automaton.names().extended(automaton.len(), 1, "start");
    Ok(nfa.finish(automaton.alphabet()).with_names(names).into())
}

/// The tokens, each after a space.
pub(super) fn spaced<'t>(tokens: impl IntoIterator<Item = &'t String>) -> String {
    tokens.into_iter().flat_map(|token| [" ", token]).collect()
}
