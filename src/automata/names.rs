//! State names, derived only when one is shown.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::StateId;

/// How many constructions a name may record before numbering starts afresh. This bounds both the
/// recursion and the automata that a name keeps alive.
const MAX_DEPTH: u8 = 4;

/// Names a state from whatever its construction recorded. Cheap to clone. The default numbers the
/// states from 0.
#[derive(Clone, Default)]
pub(crate) struct StateNames {
    derive: Option<Arc<dyn Fn(StateId) -> String + Send + Sync>>,
    depth: u8,
}

impl StateNames {
    /// Names that rest on no other automaton's.
    pub(crate) fn from_fn(name: impl Fn(StateId) -> String + Send + Sync + 'static) -> Self {
        Self { derive: Some(Arc::new(name)), depth: 0 }
    }

    pub(crate) fn given(names: Vec<String>) -> Self {
        Self::from_fn(move |state| names[state].clone())
    }

    /// q0, q1, …
    pub(crate) fn stemmed(stem: char) -> Self {
        Self::from_fn(move |state| format!("{stem}{}", state.index()))
    }

    /// A, B, …, Z, AA, AB, …
    pub(crate) fn lettered() -> Self {
        Self::from_fn(|state| {
            let mut name = String::new();
            let mut rest = state.index() + 1;
            while rest > 0 {
                name.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
                rest = (rest - 1) / 26;
            }
            name
        })
    }

    /// Names built from those of `sources`, which `name` receives in the same order.
    pub(crate) fn derived<const N: usize>(
        sources: [&Self; N],
        name: impl Fn(&[Self; N], StateId) -> String + Send + Sync + 'static,
    ) -> Self {
        let depth = 1 + sources.iter().map(|source| source.depth).max().unwrap_or(0);
        if depth > MAX_DEPTH {
            return Self::default();
        }
        let sources = sources.map(Self::clone);
        Self { derive: Some(Arc::new(move |state| name(&sources, state))), depth }
    }

    /// State `i` takes the name of `origins[i]`.
    pub(crate) fn selected(&self, origins: Vec<StateId>) -> Self {
        Self::derived([self], move |[names], state| names.get(origins[state]))
    }

    /// These names for the first `count` states; the states added after them are `stem`, or
    /// `stem1`, `stem2` and so on if there are several. Primes keep clear of an old name.
    pub(crate) fn extended(&self, count: usize, added: usize, stem: &'static str) -> Self {
        const SEARCHED: usize = 10_000;
        Self::derived([self], move |[names], state| {
            let Some(nth) = state.index().checked_sub(count) else { return names.get(state) };
            let mut name = if added == 1 { stem.into() } else { format!("{stem}{}", nth + 1) };
            let taken = |name: &str| StateId::range(count).rev().any(|old| names.get(old) == name);
            while count.saturating_mul(added) <= SEARCHED && taken(&name) {
                name.push('\'');
            }
            name
        })
    }

    pub(crate) fn get(&self, state: StateId) -> String {
        self.derive.as_ref().map_or_else(|| state.index().to_string(), |name| name(state))
    }

    /// `{p,q}`, or `∅`.
    pub(crate) fn set(&self, states: impl IntoIterator<Item = StateId>) -> String {
        let names: Vec<String> = states.into_iter().map(|state| self.get(state)).collect();
        if names.is_empty() { "∅".into() } else { format!("{{{}}}", names.join(",")) }
    }

    /// The first `count` names, none empty and no two alike, for formats that refer to states by name.
    pub(crate) fn distinct(&self, count: usize) -> Vec<String> {
        let mut seen = FxHashSet::default();
        let distinct = |state: StateId| {
            let mut name = self.get(state);
            while name.is_empty() || !seen.insert(name.clone()) {
                name = format!("{name}_{}", state.index());
            }
            name
        };
        StateId::range(count).map(distinct).collect()
    }
}

impl fmt::Debug for StateNames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("StateNames")
    }
}
