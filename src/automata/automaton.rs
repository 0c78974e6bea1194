//! Either kind of automaton, for code that treats them alike.

use std::sync::Arc;

use either::Either;

use super::DfaBuilder;
use super::{Alphabet, Dfa, Label, Letter, Move, Nfa, StateId, StateNames};

/// Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) enum Automaton {
    Dfa(Dfa),
    Nfa(Nfa),
}

macro_rules! on_either {
    ($automaton:expr, $inner:ident => $body:expr) => {
        match $automaton {
            Automaton::Dfa($inner) => $body,
            Automaton::Nfa($inner) => $body,
        }
    };
}

impl From<Dfa> for Automaton {
    fn from(dfa: Dfa) -> Self {
        Self::Dfa(dfa)
    }
}

impl From<Nfa> for Automaton {
    fn from(nfa: Nfa) -> Self {
        Self::Nfa(nfa)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AutomatonKind {
    Dfa,
    Nfa,
    EpsilonNfa,
}

impl std::fmt::Display for AutomatonKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Dfa => "DFA",
            Self::Nfa => "NFA",
            Self::EpsilonNfa => "ε-NFA",
        })
    }
}

impl Automaton {
    /// `nfa` as a DFA, if it has one start state and no choice or empty move. If it has no state, it
    /// becomes a DFA that accepts nothing.
    pub(crate) fn simplest(nfa: Nfa) -> Self {
        let mut dfa = DfaBuilder::new(nfa.alphabet());
        let has_choice = |state| nfa.moves(state).windows(2).any(|two| two[0].0 == two[1].0);
        match nfa.starts() {
            [] if nfa.len() == 0 => dfa.close_row(false),
            [_] if !nfa.has_empty_moves() && !nfa.states().any(has_choice) => {
                for state in nfa.states() {
                    dfa.push_row(nfa.moves(state).iter().copied(), nfa.is_accepting(state));
                }
            }
            _ => return nfa.into(),
        }
        dfa.finish(nfa.starts().first().copied().unwrap_or(StateId::new(0)), None)
            .with_names(nfa.names().clone())
            .into()
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        on_either!(self, inner => inner.alphabet())
    }

    pub(crate) fn len(&self) -> usize {
        on_either!(self, inner => inner.len())
    }

    pub(crate) fn stored(&self) -> usize {
        on_either!(self, inner => inner.stored())
    }

    pub(crate) fn states(
        &self,
    ) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<> {
        StateId::range(self.len())
    }

    #[inline]
    pub(crate) fn is_accepting(&self, state: StateId) -> bool {
        on_either!(self, inner => inner.is_accepting(state))
    }

    pub(crate) fn finals(&self) -> impl Iterator<Item = StateId> + Clone {
        self.states().filter(|&state| self.is_accepting(state))
    }

    pub(crate) fn names(&self) -> &StateNames {
        on_either!(self, inner => inner.names())
    }

    pub(crate) fn name(&self, state: StateId) -> String {
        self.names().get(state)
    }

    /// With short names for those that are too long to read; see [`StateNames::legible`].
    pub(crate) fn legible(self) -> Self {
        let names = self.names().legible(self.len());
        self.with_names(names)
    }

    pub(crate) fn with_names(self, names: StateNames) -> Self {
        on_either!(self, inner => inner.with_names(names).into())
    }

    pub(crate) fn starts(&self) -> Vec<StateId> {
        match self {
            Self::Dfa(dfa) => vec![dfa.start()],
            Self::Nfa(nfa) => nfa.starts().to_vec(),
        }
    }

    pub(crate) fn is_start(&self, state: StateId) -> bool {
        match self {
            Self::Dfa(dfa) => dfa.start() == state,
            Self::Nfa(nfa) => nfa.starts().binary_search(&state).is_ok(),
        }
    }

    pub(crate) fn has_empty_moves(&self) -> bool {
        matches!(self, Self::Nfa(nfa) if nfa.has_empty_moves())
    }

    /// `DFA`, `NFA` or `ε-NFA`.
    pub(crate) fn kind(&self) -> AutomatonKind {
        match self {
            Self::Dfa(_) => AutomatonKind::Dfa,
            Self::Nfa(nfa) if nfa.has_empty_moves() => AutomatonKind::EpsilonNfa,
            Self::Nfa(_) => AutomatonKind::Nfa,
        }
    }

    /// Every move of `state`, implied ones too: the empty moves, then by letter.
    pub(crate) fn moves(&self, state: StateId) -> impl Iterator<Item = (Label, StateId)> + Clone {
        match self {
            Self::Dfa(dfa) => Either::Left(dfa.moves(state).map(|(letter, to)| (Some(letter), to))),
            Self::Nfa(nfa) => Either::Right(nfa.labelled_moves(state)),
        }
    }

    pub(crate) fn all_moves(&self) -> impl Iterator<Item = Move> + Clone {
        self.states()
            .flat_map(|from| self.moves(from).map(move |(label, to)| Move { from, label, to }))
    }

    /// The moves of `state` with the first implied one, last, standing for them all. A search of the
    /// graph needs no more, and so costs what is stored.
    #[inline]
    pub(crate) fn arcs(&self, state: StateId) -> impl Iterator<Item = (Label, StateId)> + Clone {
        match self {
            Self::Dfa(dfa) => {
                let implied = dfa.sink().and_then(|sink| Some((dfa.first_unlisted(state)?, sink)));
                Either::Left(
                    dfa.listed(state).chain(implied).map(|(letter, to)| (Some(letter), to)),
                )
            }
            Self::Nfa(nfa) => Either::Right(nfa.labelled_moves(state)),
        }
    }

    /// The states that one move with `label` leads to, in order.
    #[inline]
    pub(crate) fn targets(
        &self,
        state: StateId,
        label: Label,
    ) -> impl Iterator<Item = StateId> + Clone {
        match (self, label) {
            (Self::Dfa(dfa), _) => Either::Left(label.and_then(|a| dfa.step(state, a)).into_iter()),
            (Self::Nfa(nfa), Some(letter)) => {
                Either::Right(Either::Left(nfa.targets(state, letter)))
            }
            (Self::Nfa(nfa), None) => {
                Either::Right(Either::Right(nfa.empty_moves(state).iter().copied()))
            }
        }
    }

    /// The labels of a transition table's columns: the letters, then ε if a move has it.
    pub(crate) fn columns(&self) -> Vec<Label> {
        self.alphabet().letters().map(Some).chain(self.has_empty_moves().then_some(None)).collect()
    }

    /// [`Self::columns`] for the screen: a typed table keeps their order, and an ε column with no
    /// move in it.
    pub(crate) fn shown_columns(&self) -> Arc<[Label]> {
        let typed = on_either!(self, inner => inner.typed_columns.clone());
        typed.unwrap_or_else(|| self.columns().into())
    }

    pub(crate) fn has_typed_columns(&self) -> bool {
        on_either!(self, inner => inner.typed_columns.is_some())
    }

    /// Keeps `columns` for the screen, if they have each letter once.
    pub(crate) fn with_typed_columns(mut self, columns: Vec<Label>) -> Self {
        let mut letters: Vec<Letter> = columns.iter().flatten().copied().collect();
        letters.sort_unstable();
        if letters.into_iter().eq(self.alphabet().letters()) {
            on_either!(&mut self, inner => inner.typed_columns = Some(columns.into()));
        }
        self
    }
}
