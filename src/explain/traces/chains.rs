//! Star and concatenation of cofinite languages: the subset construction on an NFA made of their
//! tries, with the sets that hold the sink merged (Bassino, Giambruno and Nicaud, 2010).

use std::sync::Arc;

use super::moved_to;
use crate::algorithms::cofinite::chains::{self, Chains};
use crate::algorithms::explore::Filled;
use crate::algorithms::forms::tidy::for_each_move;
use crate::algorithms::minimize::revuz::is_trap;
use crate::algorithms::operations::rational;
use crate::algorithms::{Recorder, Silent};
use crate::automata::{Automaton, Dfa, Move, NfaBuilder, StateId, StateNames};
use crate::budget::{Bounded, Budget};
use crate::explain::growth::Growth;
use crate::explain::trace::{MEMBER_CELLS, readable, shortened_dfa};
use crate::explain::{Frame, Ink, Scene, Trace, prose};
use crate::text::counted;

/// The name of the one state for all sets that hold the sink.
const MERGED: &str = "ALL";

/// An operand's title and DFA.
pub(super) type Factor = (String, Dfa);

/// A recorded star or concatenation of cofinite languages by subsets.
struct ChainRun {
    /// One for a star, two for a concatenation.
    factors: Vec<(String, Automaton)>,
    /// The states of all factors in order, with the moves that begin a word of the last.
    nfa: Automaton,
    /// The last factor's start and accepting sink, as states of the NFA.
    restart: StateId,
    sink: StateId,
    /// The NFA's states in each state of the result; none in the merged one.
    members: Arc<Vec<Vec<StateId>>>,
    growth: Growth,
}

/// The NFA of X*: an ε-move leads back to the start from each final state, and the start is final.
fn star_nfa(x: &Automaton, start: StateId, budget: &Budget) -> Bounded<Automaton> {
    let mut nfa = NfaBuilder::default();
    for state in x.states() {
        nfa.add_state(state == start || x.is_accepting(state));
    }
    nfa.add_start(start);
    for_each_move(x, budget, |Move { from, label, to }| nfa.add_move(from, label, to))?;
    for state in x.finals().filter(|&state| state != start) {
        nfa.add_move(state, None, start);
    }
    Ok(nfa.finish(x.alphabet()).with_names(x.names().clone()).into())
}

impl ChainRun {
    fn is_star(&self) -> bool {
        self.factors.len() == 1
    }

    fn set(&self, states: &[StateId]) -> String {
        prose::set(self.nfa.names(), states)
    }

    fn tries(&self) -> Frame<'_> {
        let caption = if self.is_star() {
            format!(
                "The language is cofinite, so the only cycles of its DFA are the loops at the \
                 final sink {}. A word reaches the sink when no missing word begins with it.",
                self.nfa.name(self.sink)
            )
        } else {
            let sink = |(_, trie): &(String, Automaton)| trie.name(StateId::new(trie.len() - 1));
            format!(
                "Both languages are cofinite. The DFA of each has a state for each prefix of a \
                 missing word, named after that prefix. All other words lead to a state that \
                 accepts everything, named {} in the first DFA and {} in the second.",
                sink(&self.factors[0]),
                sink(&self.factors[1])
            )
        };
        self.factors
            .iter()
            .fold(Frame::new(caption), |frame, (title, dfa)| frame.work(title, Scene::new(dfa)))
    }

    fn nfa(&self) -> Frame<'_> {
        let restart = self.nfa.name(self.restart);
        let is_new = |m: &Move| m.label.is_none();
        let caption = if self.is_star() {
            format!(
                "Make an NFA for the star. A word of the language ends at each final state, so an \
                 ε-move leads from there back to the start, state {restart}, for the next word. \
                 The start is final, because every star contains the empty word."
            )
        } else {
            format!(
                "Make an NFA for the concatenation. A word of the first language ends at each \
                 final state of its trie, so an ε-move leads from there to state {restart}, the \
                 start of the second. Only the second keeps its final states."
            )
        };
        let added: Vec<Move> = self.nfa.all_moves().filter(is_new).collect();
        Frame::new(caption).work("the NFA", Scene::new(&self.nfa).moves(added, Ink::Related))
    }

    fn start(&self) -> Frame<'_> {
        let first = StateId::new(0);
        let caption = format!(
            "Determinise the NFA, from {}. A set that contains the sink {} accepts whatever \
             follows, so all such sets are one state: call it {MERGED}.",
            self.growth.defined(first),
            self.nfa.name(self.sink)
        );
        let nfa = Scene::new(&self.nfa).states(self.members[first].iter().copied(), Ink::Current);
        Frame::new(caption).input("the NFA", nfa).work("", self.growth.scene(0))
    }

    fn fill(&self, cell: usize) -> Frame<'_> {
        let Filled { from, letter, to } = self.growth.cells[cell];
        let label = Some(letter);
        let on = self.nfa.alphabet().shown(label);
        let sources = &self.members[from];
        let targets = &self.members[to];
        let moved = moved_to(&self.nfa, sources, label);
        let source = self.growth.defined(from);
        let lead = format!("On {on}, the states of {source} move to {}", self.set(&moved));
        let caption = if sources.is_empty() {
            format!("{source} accepts whatever follows, so it loops on {on}.")
        } else if targets.is_empty() {
            let sink = self.nfa.name(self.sink);
            let how = prose::either(moved.contains(&self.sink), "That holds", "An ε-move adds");
            format!(
                "{lead}. {how} the sink {sink}, so the move leads to {}.",
                self.growth.defined(to)
            )
        } else if targets.len() > moved.len() {
            format!(
                "{lead}, whose ε-closure is {}. {}",
                self.set(targets),
                self.growth.outcome(cell)
            )
        } else {
            format!("{lead}. {}", self.growth.outcome(cell))
        };
        let nfa = Scene::new(&self.nfa)
            .states(sources.iter().copied(), Ink::Current)
            .moves_from(sources, label, Ink::Current)
            .states(targets.iter().copied(), Ink::Related);
        Frame::new(caption).input("the NFA", nfa).work("", self.growth.scene(cell + 1))
    }
}

/// The members of each state, with the last factor's states numbered from `offset`.
fn members(chains: &Chains, offset: usize) -> Vec<Vec<StateId>> {
    let of_state = |state| {
        let (head, set) = chains.parts(state).unwrap_or((None, &[]));
        head.into_iter()
            .chain(set.iter().map(|member| StateId::new(offset + member.index())))
            .collect()
    };
    chains.dfa.states().map(of_state).collect()
}

/// The concatenation of `head` and `tail`, or with no `head` the star. Returns the last caption.
pub(super) fn append(
    trace: &mut Trace,
    head: Option<Factor>,
    (title, tail): Factor,
    budget: &Budget,
) -> Bounded<String> {
    let (chains, cells) = Recorder::record(|steps| match &head {
        Some((_, first)) => chains::concat(first, &tail, budget, steps),
        None => chains::star(&tail, budget, steps),
    })?;
    let offset = head.as_ref().map_or(0, |(_, first)| first.len());
    let shifted = |state: StateId| StateId::new(offset + state.index());
    let restart = shifted(tail.start());
    let sink = tail.states().find(|&state| tail.is_accepting(state) && is_trap(&tail, state));
    // A cofinite language has an accepting sink unless it has no letters.
    let Some(sink) = sink.map(shifted) else {
        return Ok("With no letter there is no word but ε, so no set needs to be built.".into());
    };
    let last = readable(shortened_dfa(tail, MEMBER_CELLS, Some('q')))?;
    let (nfa, factors) = match head {
        None => (star_nfa(&last, restart, budget)?, vec![(title, last)]),
        Some((first_title, first)) => {
            let first = readable(shortened_dfa(first, MEMBER_CELLS, Some('p')))?;
            let nfa = Automaton::from(rational::concat(&first, &last, budget, &mut Silent)?);
            // The second trie is shown under the primed names that it has in the NFA.
            let last = if last.names().has_key() {
                last
            } else {
                let names = nfa.names().selected(last.states().map(shifted).collect());
                last.with_names(names)
            };
            (nfa, vec![(first_title, first), (title, last)])
        }
    };
    let members = Arc::new(members(&chains, offset));
    let named = members.clone();
    let names =
        StateNames::compound([nfa.names()], move |[names], state| match &named[state][..] {
            [] => MERGED.into(),
            set => names.set(set.iter().copied()),
        });
    let growth = Growth::new(chains.dfa.with_names(names), cells);
    let run = Arc::new(ChainRun { factors, nfa, restart, sink, members, growth });
    trace.step("Start", &run, ChainRun::tries);
    trace.step("The NFA", &run, ChainRun::nfa);
    trace.step("The first set", &run, ChainRun::start);
    trace
        .section("Sets", run.growth.cells.len(), &run, ChainRun::fill)
        .in_rounds_of(run.growth.row_length());
    let states = counted(run.growth.automaton.len(), "state");
    Ok(format!(
        "The table has {states}, and only {MERGED} lies on a cycle. So it rejects finitely many \
         words. These are the missing words."
    ))
}
