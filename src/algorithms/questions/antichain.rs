//! Inclusion between NFAs over one alphabet without determinising them (De Wulf, Doyen, Henzinger
//! and Raskin, 2006).
//!
//! The search goes by word length over pairs (p, S): a state of the left NFA, and all the states
//! that the right one is in. A pair is dropped when (p, S′) with S′ ⊆ S is reached by a word no
//! longer, since whatever escapes S escapes S′. That keeps a shortest witness but perhaps not the
//! first in letter order, which a second pass restores letter by letter.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::algorithms::forms::subsets::{is_universal, matters};
use crate::algorithms::graph::stepper::Stepper;
use crate::algorithms::intern::SliceInterner;
use crate::automata::{Automaton, Letter, Nfa, StateId};
use crate::budget::{Bounded, Budget};

/// Sets kept for each left state. Dropping pairs is optional, so a cap only costs pruning.
const ANTICHAIN_WIDTH: usize = 16;

/// An NFA whose sets hold only the states that matter.
struct LeanNfa<'a> {
    nfa: &'a Nfa,
    stepper: Stepper<'a>,
}

impl<'a> LeanNfa<'a> {
    fn new(automaton: &'a Automaton, nfa: &'a Nfa, budget: &'a Budget) -> Self {
        Self { nfa, stepper: Stepper::new(automaton, budget) }
    }

    fn lean(&self, mut set: Vec<StateId>) -> Vec<StateId> {
        set.retain(|&state| matters(self.nfa, state));
        set
    }

    fn start(&mut self) -> Bounded<Vec<StateId>> {
        self.stepper.start().map(|set| self.lean(set))
    }

    fn step(&mut self, set: &[StateId], letter: Letter) -> Bounded<Vec<StateId>> {
        self.stepper.step(set, letter).map(|set| self.lean(set))
    }
}

/// The pairs that one word reaches first.
struct PairsOfWord {
    word: u32,
    left: Vec<StateId>,
    right: StateId,
}

/// One search for a word in the left language only.
struct AntichainSearch {
    /// A tree of words: each one's parent and last letter. Word 0 is ε.
    words: Vec<(u32, Letter)>,
    sets: SliceInterner<StateId>,
    seen: FxHashSet<(StateId, StateId)>,
    /// For each left state, minimal right sets and the words that reach them.
    antichains: FxHashMap<StateId, Vec<(StateId, u32)>>,
    /// The groups of the longest words so far, in letter order.
    level: Vec<PairsOfWord>,
    /// Whether a pair gave way to one that comes later in letter order.
    reordered: bool,
    witness: Option<u32>,
}

fn is_subset(small: &[StateId], large: &[StateId]) -> bool {
    let mut large = large.iter();
    small.len() <= large.len()
        && small.iter().all(|member| large.find(|other| *other >= member) == Some(member))
}

/// The question whether `right` accepts every word of `left`.
struct Inclusion<'a> {
    left: LeanNfa<'a>,
    right: LeanNfa<'a>,
    budget: &'a Budget,
}

impl Inclusion<'_> {
    fn begin(&mut self, left: Vec<StateId>, right: &[StateId]) -> Bounded<AntichainSearch> {
        let mut search = AntichainSearch {
            words: Vec::new(),
            sets: SliceInterner::new(),
            seen: FxHashSet::default(),
            antichains: Default::default(),
            level: Vec::new(),
            reordered: false,
            witness: None,
        };
        self.add(&mut search, (0, Letter::default()), left, right)?;
        Ok(search)
    }

    fn begin_at_start(&mut self) -> Bounded<AntichainSearch> {
        let left = self.left.start()?;
        let right = self.right.start()?;
        self.begin(left, &right)
    }

    fn add(
        &mut self,
        search: &mut AntichainSearch,
        link: (u32, Letter),
        mut left: Vec<StateId>,
        right: &[StateId],
    ) -> Bounded<()> {
        let word = search.words.len() as u32;
        if self.left.stepper.accepts(&left) && !self.right.stepper.accepts(right) {
            search.words.push(link);
            search.witness = Some(word);
            return Ok(());
        }
        if right.iter().any(|&state| is_universal(self.right.nfa, state)) {
            return Ok(());
        }
        let set = search.sets.intern(right);
        let mut work = 16 * left.len();
        let AntichainSearch { sets, seen, antichains, level, reordered, .. } = search;
        left.retain(|&state| {
            if !seen.insert((state, set)) {
                return false;
            }
            let antichain = antichains.entry(state).or_default();
            work += antichain.len() * (1 + right.len() / 4);
            if antichain.iter().any(|&(other, _)| is_subset(sets.keys.row(other.index()), right)) {
                return false;
            }
            antichain.retain(|&(other, its_word)| {
                let covered = is_subset(right, sets.keys.row(other.index()));
                if covered && let Ok(at) = level.binary_search_by_key(&its_word, |group| group.word)
                {
                    level[at].left.retain(|&member| member != state);
                    *reordered = true;
                }
                !covered
            });
            if antichain.len() == ANTICHAIN_WIDTH {
                antichain.remove(0);
            }
            antichain.push((set, word));
            true
        });
        self.budget.spend(work)?;
        self.budget.admit(search.seen.len(), search.sets.keys.items().len())?;
        if !left.is_empty() {
            search.words.push(link);
            search.level.push(PairsOfWord { word, left, right: set });
        }
        Ok(())
    }

    /// Extends the words by one letter, up to the first witness.
    fn advance(&mut self, search: &mut AntichainSearch) -> Bounded<()> {
        for group in std::mem::take(&mut search.level) {
            for letter in self.letters_from(&group.left) {
                let left = self.left.step(&group.left, letter)?;
                let right = self.right.step(search.sets.keys.row(group.right.index()), letter)?;
                self.add(search, (group.word, letter), left, &right)?;
                if search.witness.is_some() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn letters_from(&self, left: &[StateId]) -> Vec<Letter> {
        let mut letters: Vec<Letter> =
            left.iter().flat_map(|&state| self.left.nfa.moves(state)).map(|m| m.0).collect();
        letters.sort_unstable();
        letters.dedup();
        letters
    }

    /// The first witness of the length that `search` found.
    fn first_witness(&mut self, search: &AntichainSearch) -> Bounded<Option<Vec<Letter>>> {
        let Some(mut word) = search.witness_word() else { return Ok(None) };
        let mut is_first = !search.reordered;
        let mut left = self.left.start()?;
        let mut right = self.right.start()?;
        for at in 0..word.len() {
            if is_first {
                break;
            }
            for letter in self
                .letters_from(&left)
                .into_iter()
                .filter(|&letter| letter < word[at])
                .collect::<Vec<_>>()
            {
                let next_left = self.left.step(&left, letter)?;
                let next_right = self.right.step(&right, letter)?;
                let mut attempt = self.begin(next_left, &next_right)?;
                for _ in at + 1..word.len() {
                    if attempt.is_running() {
                        self.advance(&mut attempt)?;
                    }
                }
                if let Some(rest) = attempt.witness_word() {
                    word.splice(at.., [letter].into_iter().chain(rest));
                    is_first = !attempt.reordered;
                    break;
                }
            }
            left = self.left.step(&left, word[at])?;
            right = self.right.step(&right, word[at])?;
        }
        Ok(Some(word))
    }
}

impl AntichainSearch {
    fn is_running(&self) -> bool {
        self.witness.is_none() && !self.level.is_empty()
    }

    fn witness_word(&self) -> Option<Vec<Letter>> {
        let ancestry =
            std::iter::successors(Some(self.witness?), |&word| Some(self.words[word as usize].0));
        let mut letters: Vec<Letter> = ancestry
            .take_while(|&word| word != 0)
            .map(|word| self.words[word as usize].1)
            .collect();
        letters.reverse();
        Some(letters)
    }
}

/// The first word that some `(left, right)` of `inclusions` has in `left` only. The searches advance
/// together, so none goes deeper than the shortest witness.
pub(crate) fn first_counterexample(
    inclusions: &[(&Nfa, &Nfa)],
    budget: &Budget,
) -> Bounded<Option<Vec<Letter>>> {
    let automata: Vec<[Automaton; 2]> =
        inclusions.iter().map(|&(l, r)| [l.clone().into(), r.clone().into()]).collect();
    let mut runs = Vec::new();
    for ([left, right], nfas) in automata.iter().zip(inclusions) {
        let mut inclusion = Inclusion {
            left: LeanNfa::new(left, nfas.0, budget),
            right: LeanNfa::new(right, nfas.1, budget),
            budget,
        };
        runs.push((inclusion.begin_at_start()?, inclusion));
    }
    while runs.iter().all(|run| run.0.witness.is_none())
        && runs.iter().any(|run| run.0.is_running())
    {
        for (search, inclusion) in &mut runs {
            inclusion.advance(search)?;
        }
    }
    let witnesses: Bounded<Vec<_>> =
        runs.iter_mut().map(|(search, inclusion)| inclusion.first_witness(search)).collect();
    Ok(witnesses?.into_iter().flatten().min())
}
