//! An NFA for an expression with look-around.
//!
//! Each look-around gets a *judge*: the minimal DFA of the words u#v such that it holds between u and
//! v. The NFA runs Thompson's automaton beside every judge. To pass a test it feeds the judge the
//! mark #, and from then on carries that copy as an *obligation*, which must accept at the end of the
//! word. A judge is built in the same way from the judges of the tests in its body, so they nest
//! freely. The worst case is doubly exponential (Morihata, 2012).

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::subsets::determinize_lean;
use super::thompson::thompson;
use crate::algorithms::explore::{Expanded, explore_nfa};
use crate::algorithms::{Silent, minimize};
use crate::automata::{
    Alphabet, Dfa, Direction, Letter, Nfa, Pattern, Regex, RegexKind, StateId, Symbol,
};
use crate::budget::{Bounded, Budget};

struct Judge {
    /// Over the pattern's letters and the mark.
    dfa: Dfa,
    /// For each state, its verdict if no further letter can change that.
    verdicts: Vec<Option<bool>>,
}

/// What a letter of Thompson's automaton is.
#[derive(Clone, Copy)]
enum Role {
    /// With its place among the judges' letters.
    Real(Letter),
    Mark,
    /// With the place of its judge among those in use.
    Test(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    state: StateId,
    /// The state of each judge in use, on the word so far.
    watching: Vec<StateId>,
    /// Judges that have had their mark, and their states; sorted.
    obligations: Vec<(usize, StateId)>,
}

struct Resolver<'a> {
    /// The pattern's letters and the mark.
    marked: Alphabet,
    mark: Symbol,
    judges: Vec<Judge>,
    budget: &'a Budget,
}

pub(crate) fn nfa(pattern: &Pattern, budget: &Budget) -> Bounded<Nfa> {
    let mark = Pattern::test_symbol(pattern.lookarounds.len());
    let marked = pattern.alphabet.union(&[mark.clone()].into_iter().collect());
    let mut resolver = Resolver { marked, mark, judges: Vec::new(), budget };
    let anything = Regex::new(RegexKind::Class(pattern.alphabet.clone())).star();
    for lookaround in &pattern.lookarounds {
        let mut middle = [Regex::letter(resolver.mark.clone()), lookaround.body.clone()];
        if lookaround.direction == Direction::Behind {
            middle.reverse();
        }
        let places = Regex::concat(
            [anything.clone()].into_iter().chain(middle).chain([anything.clone()]).collect(),
        );
        let dfa = determinize_lean(&resolver.resolve(&places, &resolver.marked)?, budget)?;
        let dfa = minimize::minimal(&dfa, budget)?;
        let dfa = if lookaround.is_negated { dfa.flipped() } else { dfa };
        let mark = resolver.marked.letter(&resolver.mark);
        let is_settled =
            |state| dfa.moves(state).all(|(letter, to)| to == state || Some(letter) == mark);
        let verdicts =
            dfa.states().map(|state| is_settled(state).then(|| dfa.is_accepting(state))).collect();
        resolver.judges.push(Judge { dfa, verdicts });
    }
    resolver.resolve(&pattern.regex, &pattern.alphabet)
}

impl Resolver<'_> {
    /// The NFA over `alphabet` for `regex`, whose tests all have their judges.
    fn resolve(&self, regex: &Regex, alphabet: &Alphabet) -> Bounded<Nfa> {
        let own = regex.letters();
        self.budget.spend(8 * (self.judges.len() + self.marked.len()))?;
        let used: Vec<usize> = (0..self.judges.len())
            .filter(|&at| own.letter(&Pattern::test_symbol(at)).is_some())
            .collect();
        let tests: Vec<Symbol> = used.iter().map(|&at| Pattern::test_symbol(at)).collect();
        let judges: Vec<&Judge> = used.iter().map(|&at| &self.judges[at]).collect();
        let extended = self.marked.union(&tests.iter().cloned().collect());
        let role = |symbol: &Symbol| match self.marked.letter(&symbol.representative()) {
            _ if *symbol == self.mark => Role::Mark,
            Some(letter) => Role::Real(letter),
            None => Role::Test(tests.iter().position(|test| test == symbol).unwrap_or_default()),
        };
        let roles: Vec<Role> = extended.symbols().iter().map(role).collect();
        let labels: Vec<_> = extended
            .symbols()
            .iter()
            .map(|symbol| alphabet.letter(&symbol.representative()))
            .collect();
        let inner = thompson(regex, &extended, self.budget, &mut Silent)?;

        let mut found = IndexSet::<Configuration, FxBuildHasher>::default();
        for &state in inner.starts() {
            let watching = judges.iter().map(|judge| judge.dfa.start()).collect();
            found.insert(Configuration { state, watching, obligations: Vec::new() });
        }
        let mut stored = 0;
        explore_nfa(alphabet, StateId::range(found.len()), self.budget, |from, moves| {
            let here = found[from.index()].clone();
            let are_met = here
                .obligations
                .iter()
                .all(|&(judge, state)| judges[judge].dfa.is_accepting(state));
            let is_final = inner.is_accepting(here.state) && are_met;
            let size = 16 + here.watching.len() + 4 * here.obligations.len();
            for (label, to) in inner.labelled_moves(here.state) {
                self.budget.spend(size)?;
                if let Some(next) =
                    self.follow(&here, label.map(|letter| roles[letter]), to, &judges)
                {
                    let to = StateId::new(found.insert_full(next).0);
                    moves.push((label.and_then(|letter| labels[letter]), to));
                }
            }
            stored += 2 * size;
            Ok(Expanded { is_final, found: found.len(), stored })
        })
    }

    /// The configuration after a move to `state`, unless an obligation is then past hope.
    fn follow(
        &self,
        here: &Configuration,
        role: Option<Role>,
        state: StateId,
        judges: &[&Judge],
    ) -> Option<Configuration> {
        let mut next = Configuration { state, ..here.clone() };
        match role {
            // Tests do not see the mark of the judge that they are part of.
            None | Some(Role::Mark) => return Some(next),
            Some(Role::Test(at)) => {
                let mark = self.marked.letter(&self.mark)?;
                next.obligations.push((at, judges[at].dfa.next(here.watching[at], mark)));
            }
            Some(Role::Real(letter)) => {
                for (state, judge) in next.watching.iter_mut().zip(judges) {
                    *state = judge.dfa.next(*state, letter);
                }
                for (at, state) in &mut next.obligations {
                    *state = judges[*at].dfa.next(*state, letter);
                }
            }
        }
        next.obligations.retain(|&(at, state)| judges[at].verdicts[state] != Some(true));
        next.obligations.sort_unstable();
        next.obligations.dedup();
        next.obligations
            .iter()
            .all(|&(at, state)| judges[at].verdicts[state].is_none())
            .then_some(next)
    }
}
