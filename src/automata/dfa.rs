//! Deterministic automata, partial or complete.

use std::sync::Arc;

use super::{Alphabet, Jagged, Label, Letter, StateId, StateNames};

/// Up to this many letters a full table is smaller and faster than lists of moves.
const DENSE_LETTERS: usize = 4;

#[derive(Clone, Debug)]
enum Rows {
    /// One slot per state and letter; [`StateId::NONE`] where no move is listed.
    Dense(Vec<StateId>),
    /// Each state's listed moves, in letter order.
    Sparse(Jagged<(Letter, StateId)>),
}

/// A DFA with at least one state. Cheap to clone.
///
/// A row lists only some moves. The rest are *implied*: they lead to the sink if there is one, and
/// are missing otherwise. So a complete DFA over a large alphabet stays small. The sink loops on
/// every letter, and may accept.
#[derive(Clone, Debug)]
pub(crate) struct Dfa {
    alphabet: Alphabet,
    rows: Arc<Rows>,
    accepting: Arc<Vec<bool>>,
    start: StateId,
    sink: Option<StateId>,
    names: StateNames,
    /// The columns of the table that it was typed as.
    pub(super) typed_columns: Option<Arc<[Label]>>,
}

impl Dfa {
    /// From a table with one slot per state and letter, [`StateId::NONE`] for a missing move.
    pub(crate) fn from_table(
        alphabet: Alphabet,
        table: Vec<StateId>,
        accepting: Vec<bool>,
        start: StateId,
    ) -> Self {
        debug_assert_eq!(table.len(), accepting.len() * alphabet.len());
        DfaBuilder { alphabet, rows: Rows::Dense(table), accepting }.finish(start, None)
    }

    #[inline]
    pub(crate) fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.accepting.len()
    }

    #[inline]
    pub(crate) fn states(
        &self,
    ) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<> {
        StateId::range(self.len())
    }

    #[inline]
    pub(crate) fn start(&self) -> StateId {
        self.start
    }

    /// The target of every implied move.
    #[inline]
    pub(crate) fn sink(&self) -> Option<StateId> {
        self.sink
    }

    #[inline]
    pub(crate) fn is_accepting(&self, state: StateId) -> bool {
        self.accepting[state]
    }

    pub(crate) fn names(&self) -> &StateNames {
        &self.names
    }

    /// The slots that the rows take.
    pub(crate) fn stored(&self) -> usize {
        match &*self.rows {
            Rows::Dense(table) => table.len(),
            Rows::Sparse(rows) => rows.items().len(),
        }
    }

    /// The flat table, for inner loops, if the rows are kept as one.
    #[inline]
    pub(crate) fn table(&self) -> Option<&[StateId]> {
        if let Rows::Dense(table) = &*self.rows { Some(table) } else { None }
    }

    /// The listed moves of `state`, in letter order.
    #[inline]
    pub(crate) fn listed(&self, state: StateId) -> impl Iterator<Item = (Letter, StateId)> + Clone {
        let width = self.alphabet.len();
        let (dense, sparse): (&[StateId], &[(Letter, StateId)]) = match &*self.rows {
            Rows::Dense(table) => (&table[state.index() * width..][..width], &[]),
            Rows::Sparse(rows) => (&[], rows.row(state.index())),
        };
        let dense =
            dense.iter().enumerate().filter_map(|(at, to)| Some((Letter::new(at), to.some()?)));
        dense.chain(sparse.iter().copied())
    }

    pub(crate) fn listed_count(&self, state: StateId) -> usize {
        match &*self.rows {
            Rows::Dense(_) => self.listed(state).count(),
            Rows::Sparse(rows) => rows.row(state.index()).len(),
        }
    }

    /// The first letter for which `state` lists no move.
    pub(crate) fn first_unlisted(&self, state: StateId) -> Option<Letter> {
        let in_order = self.listed(state).enumerate().take_while(|(at, (a, _))| a.index() == *at);
        Some(Letter::new(in_order.count())).filter(|letter| letter.index() < self.alphabet.len())
    }

    /// Every move of `state`, implied ones too, in letter order.
    pub(crate) fn moves(&self, state: StateId) -> impl Iterator<Item = (Letter, StateId)> + Clone {
        let mut listed = self.listed(state).peekable();
        let mut letters = self.alphabet.letters();
        std::iter::from_fn(move || match self.sink {
            None => listed.next(),
            Some(sink) => letters.next().map(|a| listed.next_if(|m| m.0 == a).unwrap_or((a, sink))),
        })
    }

    #[inline]
    pub(crate) fn step(&self, state: StateId, letter: Letter) -> Option<StateId> {
        let listed = match &*self.rows {
            Rows::Dense(table) => {
                table[state.index() * self.alphabet.len() + letter.index()].some()
            }
            Rows::Sparse(rows) => {
                let row = rows.row(state.index());
                row.binary_search_by_key(&letter, |m| m.0).ok().map(|at| row[at].1)
            }
        };
        listed.or(self.sink)
    }

    /// [`Dfa::step`] on a complete DFA.
    #[inline]
    pub(crate) fn next(&self, state: StateId, letter: Letter) -> StateId {
        self.step(state, letter).expect("the DFA is complete")
    }

    pub(crate) fn run(&self, from: StateId, word: &[Letter]) -> Option<StateId> {
        word.iter().try_fold(from, |state, &letter| self.step(state, letter))
    }

    pub(crate) fn accepts(&self, word: &[Letter]) -> bool {
        self.run(self.start, word).is_some_and(|state| self.is_accepting(state))
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.sink.is_some()
            || match &*self.rows {
                Rows::Dense(table) => !table.contains(&StateId::NONE),
                Rows::Sparse(rows) => rows.items().len() == self.len() * self.alphabet.len(),
            }
    }

    pub(crate) fn with_names(self, names: StateNames) -> Self {
        Self { names, ..self }
    }

    pub(crate) fn with_start(self, start: StateId) -> Self {
        Self { start, ..self }
    }

    /// The same moves with other final states.
    pub(crate) fn with_accepting(&self, accepting: impl FnMut(StateId) -> bool) -> Self {
        Self { accepting: Arc::new(self.states().map(accepting).collect()), ..self.clone() }
    }

    /// Final and other states exchanged: the complement, if the DFA is complete.
    pub(crate) fn flipped(&self) -> Self {
        self.with_accepting(|state| !self.is_accepting(state))
    }
}

/// Takes the rows of a DFA in state order, and each row's moves in letter order.
pub(crate) struct DfaBuilder {
    alphabet: Alphabet,
    rows: Rows,
    accepting: Vec<bool>,
}

impl DfaBuilder {
    pub(crate) fn new(alphabet: &Alphabet) -> Self {
        let dense = alphabet.len() <= DENSE_LETTERS;
        let rows = if dense {
            Rows::Dense(Vec::with_capacity(64))
        } else {
            Rows::Sparse(Jagged::default())
        };
        Self { alphabet: alphabet.clone(), rows, accepting: Vec::with_capacity(32) }
    }

    /// The rows closed so far, which is also the id of the open row.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.accepting.len()
    }

    #[inline]
    pub(crate) fn stored(&self) -> usize {
        match &self.rows {
            Rows::Dense(table) => table.len(),
            Rows::Sparse(rows) => rows.items().len(),
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, letter: Letter, to: StateId) {
        match &mut self.rows {
            Rows::Dense(table) => {
                let slot = self.accepting.len() * self.alphabet.len() + letter.index();
                while table.len() < slot {
                    table.push(StateId::NONE);
                }
                table.push(to);
            }
            Rows::Sparse(rows) => rows.push((letter, to)),
        }
    }

    #[inline]
    pub(crate) fn close_row(&mut self, accepting: bool) {
        self.accepting.push(accepting);
        match &mut self.rows {
            Rows::Dense(table) => {
                table.resize(self.accepting.len() * self.alphabet.len(), StateId::NONE)
            }
            Rows::Sparse(rows) => rows.close_row(),
        }
    }

    #[inline]
    pub(crate) fn push_row(
        &mut self,
        moves: impl IntoIterator<Item = (Letter, StateId)>,
        accepting: bool,
    ) {
        moves.into_iter().for_each(|(letter, to)| self.push(letter, to));
        self.close_row(accepting);
    }

    /// `sink` takes the implied moves; it must list no move to another state.
    pub(crate) fn finish(self, start: StateId, sink: Option<StateId>) -> Dfa {
        let Self { alphabet, rows, accepting } = self;
        let rows = Arc::new(rows);
        let accepting = Arc::new(accepting);
        let dfa = Dfa {
            alphabet,
            rows,
            accepting,
            start,
            sink,
            names: StateNames::default(),
            typed_columns: None,
        };
        debug_assert!(sink.is_none_or(|sink| dfa.listed(sink).all(|(_, to)| to == sink)));
        dfa
    }
}
