//! The tree of a word list's prefixes, and its complement T_X. Linear.
//!
//! T_X is from Bassino, Giambruno and Nicaud (2010).

use crate::algorithms::Observer;
use crate::automata::{Dfa, DfaBuilder, Jagged, Letter, StateId, StateNames, WordList};
use crate::budget::{Bounded, Budget};

/// The name of T_X's accepting sink: the language that it accepts.
pub(crate) const SINK_NAME: &str = "Σ*";

/// A longer prefix is named by its number, or a long word's names would take quadratic room.
const NAMED_LETTERS: usize = 100;

/// Which words the automaton accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Listed {
    /// Those of the list.
    Members,
    /// All but those of the list.
    Missing,
}

impl Listed {
    pub(crate) fn opposite(self) -> Self {
        if self == Self::Members { Self::Missing } else { Self::Members }
    }

    /// Whether the language holds a word that is, or is not, `on_list`.
    pub(crate) fn holds(self, on_list: bool) -> bool {
        on_list == (self == Self::Members)
    }
}

/// A word has its path. Its first `shared` letters had theirs already.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Inserted {
    pub word: usize,
    pub shared: usize,
    pub end: StateId,
}

pub(crate) fn shared_prefix(a: &[Letter], b: &[Letter]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}

/// The number of states of [`trie`], without building it.
pub(crate) fn state_count(list: &WordList, listed: Listed) -> usize {
    let shared: usize =
        list.iter().zip(list.iter().skip(1)).map(|(a, b)| shared_prefix(a, b)).sum();
    1 + list.size() - shared + usize::from(listed == Listed::Missing && list.len() > 0)
}

/// States are named by their prefixes and numbered in dictionary order; T_X's sink comes last.
pub(crate) fn trie(
    list: &WordList,
    listed: Listed,
    budget: &Budget,
    observer: &mut impl Observer<Inserted>,
) -> Bounded<Dfa> {
    let states = state_count(list, listed);
    budget.admit(states, states)?;
    let root = StateId::new(0);
    // The move into each state; the root's is never read.
    let mut entries = vec![(root, Letter::default())];
    entries.reserve(states);
    let mut on_list = vec![false; states];
    let mut path = vec![root];
    let mut previous: &[Letter] = &[];
    for (at, word) in list.iter().enumerate() {
        budget.spend(word.len() + 1)?;
        let shared = shared_prefix(previous, word);
        path.truncate(shared + 1);
        for (depth, &letter) in word.iter().enumerate().skip(shared) {
            path.push(StateId::new(entries.len()));
            entries.push((path[depth], letter));
        }
        on_list[path[word.len()]] = true;
        observer.see(|| Inserted { word: at, shared, end: path[word.len()] });
        previous = word;
    }

    let moves = entries
        .iter()
        .enumerate()
        .skip(1)
        .map(|(to, &(from, a))| (from.index(), (a, StateId::new(to))));
    let mut dfa = DfaBuilder::new(list.alphabet());
    for (row, on_list) in Jagged::grouped(states, moves).rows().zip(on_list) {
        budget.spend(1)?;
        dfa.push_row(row.iter().copied(), listed.holds(on_list));
    }
    let sink = (listed == Listed::Missing).then(|| StateId::new(states - 1));
    let alphabet = list.alphabet().clone();
    let names = StateNames::from_fn(move |named| {
        let mut state = named;
        if Some(state) == sink {
            return SINK_NAME.into();
        }
        let mut letters = Vec::new();
        while state != root {
            if letters.len() == NAMED_LETTERS {
                return format!("#{}", named.index());
            }
            letters.push(entries[state].1);
            state = entries[state].0;
        }
        letters.reverse();
        if letters.is_empty() { "ε".into() } else { alphabet.spell(&letters).text() }
    });
    Ok(dfa.finish(root, sink).with_names(names))
}
