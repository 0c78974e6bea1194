//! Letters that behave alike: those that have the same moves from every state.
//!
//! Source: the byte classes of lex and of regex-automata.

use rustc_hash::FxHashMap;

use crate::automata::{
    Alphabet, Automaton, CharSet, Dfa, DfaBuilder, Jagged, Letter, Nfa, NfaBuilder, StateId, Symbol,
};
use crate::budget::{Bounded, Budget};

/// A partition of the letters, numbered by their first members.
pub(crate) struct LetterGroups {
    group_of: Vec<usize>,
    count: usize,
}

impl LetterGroups {
    /// The groups of letters that all of `automata`, which share an alphabet, treat alike. It
    /// compares the columns of their tables, in time linear in the listed moves.
    pub(crate) fn of(automata: &[&Automaton], budget: &Budget) -> Bounded<Self> {
        let letters = automata.first().map_or(0, |first| first.alphabet().len());
        let mut groups = Self { group_of: vec![0; letters], count: letters.min(1) };
        for automaton in automata {
            budget.spend(2 * automaton.stored())?;
            let columns = match automaton {
                Automaton::Dfa(dfa) => {
                    let own = move |from| {
                        dfa.listed(from)
                            .filter(move |m| Some(m.1) != dfa.sink())
                            .map(move |(a, to)| (a.index(), (from, to)))
                    };
                    Jagged::grouped(letters, dfa.states().flat_map(own))
                }
                Automaton::Nfa(nfa) => {
                    let own = move |from| {
                        nfa.moves(from).iter().map(move |&(a, to)| (a.index(), (from, to)))
                    };
                    Jagged::grouped(letters, nfa.states().flat_map(own))
                }
            };
            let mut numbers = FxHashMap::default();
            for (group, column) in groups.group_of.iter_mut().zip(columns.rows()) {
                let next = numbers.len();
                *group = *numbers.entry((*group, column)).or_insert(next);
            }
            groups.count = numbers.len();
        }
        Ok(groups)
    }

    pub(crate) fn len(&self) -> usize {
        self.count
    }

    /// The letters of each group, in order.
    pub(crate) fn members(&self) -> Jagged<Letter> {
        Jagged::grouped(
            self.count,
            self.group_of.iter().copied().zip(Letter::range(self.group_of.len())),
        )
    }
}

/// `automaton` with one class for each group of characters that it treats alike; `None` if there is
/// nothing to merge.
pub(crate) fn with_merged_classes(
    automaton: &Automaton,
    budget: &Budget,
) -> Bounded<Option<Automaton>> {
    let old = automaton.alphabet();
    let groups = LetterGroups::of(&[automaton], budget)?;
    if groups.len() == old.len() {
        return Ok(None);
    }
    let mut symbols: Vec<Symbol> =
        old.symbols().iter().filter(|symbol| symbol.set().is_none()).cloned().collect();
    for members in groups.members().rows() {
        let set: CharSet = members.iter().filter_map(|&letter| old.symbol(letter).set()).collect();
        symbols.extend((!set.is_empty()).then(|| Symbol::of_set(set)));
    }
    let merged: Alphabet = symbols.into_iter().collect();
    // Each new letter takes the moves of the old one that holds its representative.
    let donors = merged.letters().filter_map(|letter| {
        Some((old.letter(&merged.symbol(letter).representative())?.index(), letter))
    });
    relettered(automaton, &merged, &Jagged::grouped(old.len(), donors), budget).map(Some)
}

/// `automaton` over `alphabet`, in which the letters of row a of `parts` take the moves of a. Every
/// letter of `alphabet` is in one row.
pub(crate) fn relettered(
    automaton: &Automaton,
    alphabet: &Alphabet,
    parts: &Jagged<Letter>,
    budget: &Budget,
) -> Bounded<Automaton> {
    match automaton {
        Automaton::Dfa(dfa) => {
            relettered_dfa(dfa, alphabet, parts, dfa.sink(), budget).map(Into::into)
        }
        Automaton::Nfa(nfa) => relettered_nfa(nfa, alphabet, parts, budget).map(Into::into),
    }
}

/// `sink` is the DFA's own, or `None` to list its implied moves. It takes the letters in no row.
pub(crate) fn relettered_dfa(
    dfa: &Dfa,
    alphabet: &Alphabet,
    parts: &Jagged<Letter>,
    sink: Option<StateId>,
    budget: &Budget,
) -> Bounded<Dfa> {
    let mut built = DfaBuilder::new(alphabet);
    let mut row = Vec::new();
    for state in dfa.states() {
        let shared = |(letter, to): (Letter, StateId)| {
            parts.row(letter.index()).iter().map(move |&part| (part, to))
        };
        row.clear();
        if sink == dfa.sink() {
            row.extend(dfa.listed(state).flat_map(shared));
        } else {
            row.extend(dfa.moves(state).flat_map(shared));
        }
        row.sort_unstable();
        built.push_row(row.iter().copied(), dfa.is_accepting(state));
        budget.spend(1 + row.len())?;
        budget.admit(built.len(), built.stored())?;
    }
    Ok(built.finish(dfa.start(), sink).with_names(dfa.names().clone()))
}

pub(crate) fn relettered_nfa(
    nfa: &Nfa,
    alphabet: &Alphabet,
    parts: &Jagged<Letter>,
    budget: &Budget,
) -> Bounded<Nfa> {
    let mut built = NfaBuilder::default();
    for from in nfa.states() {
        built.add_state(nfa.is_accepting(from));
        let before = built.stored();
        for &to in nfa.empty_moves(from) {
            built.add_move(from, None, to);
        }
        for &(letter, to) in nfa.moves(from) {
            for &part in parts.row(letter.index()) {
                built.add_move(from, Some(part), to);
            }
        }
        budget.spend(1 + built.stored() - before)?;
        budget.admit(0, 2 * built.stored())?;
    }
    for &start in nfa.starts() {
        built.add_start(start);
    }
    Ok(built.finish(alphabet).with_names(nfa.names().clone()))
}
