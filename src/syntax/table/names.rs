//! The states of a table, and the many ways in which a cell names them.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::rows::StateRow;
use super::{Table, TableDoubt, TableError, TableFault};
use crate::automata::{Draft, StateId};
use crate::syntax::vocabulary::{
    Marked, Marks, enclosed, exact, is_no_move, marks_in_words, quoted, split_outside_brackets,
};

/// Signs for no move that name a state only in quotes. A row may well be named `∅`.
pub(super) const DASHES: [&str; 5] = ["", "-", "–", "—", "−"];

#[derive(Default)]
pub(crate) struct StateIndex {
    names: Vec<String>,
    /// Those whose names stood in no quotes, but in round brackets.
    bracketed: Vec<StateId>,
    by_name: FxHashMap<String, StateId>,
    /// By [`loose_name`]; `None` where two states share one.
    by_loose_name: OnceCell<FxHashMap<String, Option<StateId>>>,
}

/// A name without what two spellings of it may differ in: spaces, the way a subscript is written
/// and the order of a set.
pub(crate) fn loose_name(name: &str) -> String {
    let tight: String = name.nfkc().filter(|&c| c != ' ' && c != '_').collect();
    match enclosed(&tight, '{', '}') {
        Some(set) => {
            let mut members: Vec<&str> = set.split(',').collect();
            members.sort_unstable();
            format!("{{{}}}", members.join(","))
        }
        None => tight,
    }
}

/// What `(q)` or `((q))` holds, unless that is a pair.
pub(super) fn in_round_brackets(name: &str) -> Option<&str> {
    let inner = enclosed(name, '(', ')')?;
    let inner = enclosed(inner, '(', ')').unwrap_or(inner).trim();
    (!inner.is_empty() && !inner.contains(',')).then_some(inner)
}

/// The members of `{p, q}`, `[p q]`, `p; q` or `p or q`. Text that lists nothing is its own member.
pub(crate) fn members(text: &str) -> Vec<&str> {
    let inner = [('{', '}'), ('[', ']'), ('(', ')')]
        .into_iter()
        .find_map(|(open, close)| enclosed(text, open, close));
    let inner = inner.unwrap_or(text);
    let pieces = |separates: fn(char) -> bool| -> Vec<&str> {
        split_outside_brackets(inner, separates)
            .into_iter()
            .map(|(_, piece)| piece.trim())
            .filter(|piece| !piece.is_empty())
            .collect()
    };
    if inner.contains([',', ';']) {
        return pieces(|c| c == ',' || c == ';');
    }
    let mut spaced = pieces(char::is_whitespace);
    if spaced.len() > 2 {
        spaced.retain(|word| !["or", "and", "|"].contains(word));
    }
    spaced
}

impl StateIndex {
    pub(crate) fn name(&self, state: StateId) -> &str {
        &self.names[state]
    }

    pub(super) fn into_names(self) -> Vec<String> {
        self.names
    }

    pub(crate) fn find(&self, name: &str) -> Option<StateId> {
        if let Some(name) = quoted(name) {
            return self.by_name.get(&name).copied();
        }
        let loosely = || {
            self.by_loose_name.get_or_init(|| self.loose_names()).get(&loose_name(name)).copied()?
        };
        self.by_name.get(name).copied().or_else(|| (!is_no_move(name)).then(loosely)?)
    }

    fn loose_names(&self) -> FxHashMap<String, Option<StateId>> {
        let mut loose = FxHashMap::default();
        for (name, &state) in &self.by_name {
            let known = loose.entry(loose_name(name)).or_insert(Some(state));
            known.take_if(|other| *other != state);
        }
        loose
    }

    /// One state under any marks.
    fn marked(&self, text: &str) -> Option<(StateId, Marks)> {
        let found = |marked: Marked| Some((self.find(marked.name)?, marked.marks));
        found(Marked { name: text, marks: Marks::NONE })
            .or_else(|| found(Marked::before(text)))
            .or_else(|| found(Marked::around(text)))
    }

    /// The states that a cell names, each with the marks that it has there.
    pub(super) fn targets(&self, cell: &str) -> Result<Vec<(StateId, Marks)>, TableFault> {
        if DASHES.contains(&cell) {
            return Ok(Vec::new());
        }
        // Only a last comma tells a set from a row that is named like it.
        let may_be_name = !cell.ends_with(",}") || self.by_name.contains_key(cell);
        if may_be_name && let Some(only) = self.marked(cell) {
            return Ok(vec![only]);
        }
        let mut targets = Vec::new();
        for member in if is_no_move(cell) { Vec::new() } else { members(cell) } {
            match self.marked(member) {
                Some(target) => targets.push(target),
                // A sink that has no row is as good as no move.
                None if is_no_move(member) || marks_in_words(member) == Some(Marks::NONE) => {}
                None if member
                    .split_once('/')
                    .is_some_and(|(to, _)| self.find(to.trim()).is_some()) =>
                {
                    return Err(TableFault::Output(format!("the end of {member}")));
                }
                None if self.is_state_with_output(cell) => {
                    return Err(TableFault::Output(format!("{member} in {cell}")));
                }
                None => return Err(TableFault::UnknownState(member.into())),
            }
        }
        Ok(targets)
    }

    /// `(q, 1)` or `(q, B, R)`.
    fn is_state_with_output(&self, cell: &str) -> bool {
        let (states, others): (Vec<_>, Vec<_>) =
            members(cell).into_iter().partition(|member| self.find(member).is_some());
        let are_symbols = others.iter().all(|other| other.chars().count() == 1);
        cell.starts_with('(') && states.len() == 1 && are_symbols
    }

    /// Renames the states in round brackets, and returns them.
    pub(super) fn take_off_brackets(&mut self) -> Vec<StateId> {
        for &state in &self.bracketed {
            if let Some(inner) = in_round_brackets(&self.names[state])
                .filter(|inner| self.by_name.get(*inner) == Some(&state))
            {
                self.names[state] = inner.into();
            }
        }
        std::mem::take(&mut self.bracketed)
    }
}

/// A table with the states and marks of these rows, and no moves yet.
pub(super) fn states(rows: &[StateRow]) -> Result<Table, TableError> {
    let mut table = Table {
        states: StateIndex::default(),
        marks: Vec::new(),
        doubts: Vec::new(),
        headings: Vec::new(),
        draft: Draft::default(),
    };
    let has_stars_in_front = rows.iter().any(|row| row.head.marks.is_final);
    let written = OnceCell::<FxHashSet<&str>>::new();
    let is_row = |name| {
        written.get_or_init(|| rows.iter().map(|row| row.head.name).collect()).contains(name)
    };
    let targets = OnceCell::<FxHashSet<&str>>::new();
    let is_target = |name| {
        targets
            .get_or_init(|| {
                rows.iter().flat_map(|row| &row.cells).flat_map(|cell| members(cell.text)).collect()
            })
            .contains(name)
    };
    let mut other_spellings = Vec::new();
    for (state, row) in StateId::range(rows.len()).zip(rows) {
        let number = state.index() + 1;
        let bare = Marked::around(row.head.name);
        // Names such as `a*` come from expressions.
        let is_starred =
            has_stars_in_front && row.head.name.ends_with('*') && !is_target(bare.name);
        let keeps_all = bare.name == row.head.name || is_starred || is_row(bare.name);
        if is_starred && !row.head.marks.is_final {
            table.doubts.push((number, TableDoubt::StarInName(row.head.name.into())));
        }
        let name = exact(if keeps_all { row.head.name } else { bare.name });
        table.marks.push(if keeps_all { row.head.marks } else { row.head.marks | bare.marks });
        if table.states.by_name.insert(name.clone(), state).is_some() {
            return Err(TableFault::RepeatedState(name).at(number, row.name_at));
        }
        table.states.names.push(name);
        if let Some(inner) = in_round_brackets(bare.name) {
            table.states.bracketed.push(state);
            other_spellings.push((inner, state));
        }
    }
    for (spelling, state) in other_spellings {
        table.states.by_name.entry(spelling.into()).or_insert(state);
    }
    Ok(table)
}
