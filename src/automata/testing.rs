//! Seeded random inputs and naive oracles, shared by the property tests.

use std::collections::BTreeSet;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

pub(crate) type TestRng = ChaCha8Rng;

/// Runs `property` once for each seed, and names the seed of a failure.
pub(crate) fn for_seeds(count: u64, mut property: impl FnMut(&mut TestRng)) {
    struct NameOnPanic(u64);
    impl Drop for NameOnPanic {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("failed with seed {}", self.0);
            }
        }
    }
    for seed in 0..count {
        let _seed = NameOnPanic(seed);
        property(&mut TestRng::seed_from_u64(seed));
    }
}

/// The first `count` of a, b, c, …
pub(crate) fn letters(count: usize) -> Alphabet {
    ('a'..='z').take(count).map(Symbol::Char).collect()
}

/// Partial, complete, or with a sink that takes implied moves; states may be unreachable.
pub(crate) fn random_dfa(rng: &mut TestRng, max_states: usize, alphabet: &Alphabet) -> Dfa {
    let states = rng.random_range(1..=max_states);
    let density = [1.0, 0.8, 0.5][rng.random_range(0..3)];
    let sink = rng.random_bool(0.3).then(|| StateId::new(rng.random_range(0..states)));
    let mut dfa = DfaBuilder::new(alphabet);
    for state in StateId::range(states) {
        for letter in alphabet.letters() {
            if Some(state) != sink && rng.random_bool(density) {
                dfa.push(letter, StateId::new(rng.random_range(0..states)));
            }
        }
        dfa.close_row(rng.random_bool(0.4));
    }
    dfa.finish(StateId::new(rng.random_range(0..states)), sink)
}

/// Sometimes with empty moves or two start states.
pub(crate) fn random_nfa(rng: &mut TestRng, max_states: usize, alphabet: &Alphabet) -> Nfa {
    let states = rng.random_range(1..=max_states);
    let mut nfa = NfaBuilder::default();
    for _ in 0..states {
        nfa.add_state(rng.random_bool(0.35));
    }
    let any = |rng: &mut TestRng| StateId::new(rng.random_range(0..states));
    for _ in 0..rng.random_range(1..=2) {
        nfa.add_start(any(rng));
    }
    let empty_moves = if rng.random_bool(0.5) { rng.random_range(0..=states) } else { 0 };
    let labels = alphabet.letters().flat_map(|letter| vec![Some(letter); states]);
    for label in labels.chain(vec![None; empty_moves]) {
        nfa.add_move(any(rng), label, any(rng));
    }
    nfa.finish(alphabet)
}

pub(crate) fn random_automaton(
    rng: &mut TestRng,
    max_states: usize,
    alphabet: &Alphabet,
) -> Automaton {
    if rng.random() {
        random_dfa(rng, max_states, alphabet).into()
    } else {
        random_nfa(rng, max_states, alphabet).into()
    }
}

/// Every word of at most `max_length` letters, by length and then letter order.
pub(crate) fn short_words(alphabet: &Alphabet, max_length: usize) -> Vec<Word> {
    let mut words = vec![Word::default()];
    let mut next = 0;
    while let Some(word) = words.get(next).filter(|word| word.len() < max_length).cloned() {
        let extend = |symbol| word.symbols().iter().chain([symbol]).cloned().collect::<Word>();
        words.extend(alphabet.symbols().iter().map(extend));
        next += 1;
    }
    words
}

/// Membership by the definition of the extended transition function.
pub(crate) fn naive_accepts(automaton: &Automaton, word: &[Symbol]) -> bool {
    let closed = |mut set: BTreeSet<StateId>| loop {
        let more: Vec<StateId> = set.iter().flat_map(|&q| automaton.targets(q, None)).collect();
        let before = set.len();
        set.extend(more);
        if set.len() == before {
            return set;
        }
    };
    let mut current = closed(automaton.starts().into_iter().collect());
    for symbol in word {
        let Some(letter) = automaton.alphabet().letter(symbol) else { return false };
        current =
            closed(current.iter().flat_map(|&q| automaton.targets(q, Some(letter))).collect());
    }
    current.iter().any(|&state| automaton.is_accepting(state))
}

/// `usual`, times the factor in the environment variable `NERODE_FUZZ`.
pub(crate) fn fuzz_cases(usual: u64) -> u64 {
    usual * std::env::var("NERODE_FUZZ").ok().and_then(|factor| factor.parse().ok()).unwrap_or(1)
}

/// Compares a generated page of the manual with its file; `NERODE_BLESS=1` rewrites the file.
pub(crate) fn assert_page(name: &str, generated: &str) {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").join(name);
    if std::env::var_os("NERODE_BLESS").is_some() {
        std::fs::write(&path, generated).unwrap();
    }
    let is_fresh =
        std::fs::read_to_string(&path).is_ok_and(|page| page.replace('\r', "") == generated);
    assert!(is_fresh, "docs/{name} is stale; run NERODE_BLESS=1 cargo test");
}
