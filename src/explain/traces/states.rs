//! A state's ε-closure and its language, and the extended transition function.

use std::sync::Arc;

use super::{Traced, automaton_origin, moved_to, shape};
use crate::algorithms::Recorder;
use crate::automata::{Automaton, StateId, Word};
use crate::budget::{Budget, Limit};
use crate::explain::trace::readable;
use crate::explain::{Cell, Frame, Grid, Ink, Named, Scene, Trace, describe, prose};
use crate::language::{measure, states};

fn sorted(states: &[StateId]) -> Vec<StateId> {
    let mut states = states.to_vec();
    states.sort_unstable();
    states
}

/// The states of an ε-closure, in the order in which they were found.
struct ClosureRun {
    title: String,
    automaton: Automaton,
    order: Vec<StateId>,
    /// How many are known before each is looked at, and after the last.
    known: Vec<usize>,
}

impl ClosureRun {
    /// Once the moves of the first `done` states are followed.
    fn frame(&self, caption: String, done: usize) -> Frame<'_> {
        let names = self.automaton.names();
        let found = &self.order[..self.known[done]];
        let current = &self.order[done.saturating_sub(1)..done];
        let scene = Scene::new(&self.automaton)
            .states(current.iter().copied(), Ink::Current)
            .moves_from(current, None, Ink::Current)
            .states(found.iter().copied(), Ink::Related);
        let lines = vec![
            Cell::plain(format!("closure   {}", prose::set(names, &sorted(found)))),
            Cell::plain(format!("to visit  {}", prose::set(names, &found[done..]))),
        ];
        Frame::new(caption).input(&self.title, scene).work("", lines)
    }

    fn visit(&self, at: usize) -> Frame<'_> {
        let names = self.automaton.names();
        let name = prose::name(names, self.order[at]);
        let targets = moved_to(&self.automaton, &[self.order[at]], None);
        let new = &self.order[self.known[at]..self.known[at + 1]];
        let leads = format!("One ε-move leads from {name} to {}", prose::names(names, &targets));
        let caption = match (&targets[..], new) {
            ([], _) => format!("{name} has no ε-move, so it adds nothing."),
            (_, []) => format!("{leads}, which is in the closure already."),
            _ => format!("{leads}. So add {} to the closure.", prose::names(names, new)),
        };
        self.frame(caption, at + 1)
    }
}

pub(crate) fn closure(operand: Named, state: StateId, budget: &Budget) -> Traced {
    let automaton = readable(operand.language.automaton(budget)?)?;
    let order = states::closure(&automaton, state, budget)?;
    let mut place = vec![0; automaton.len()];
    for (at, &member) in order.iter().enumerate() {
        place[member] = at;
    }
    let mut known = vec![1];
    for (at, &member) in order.iter().enumerate() {
        known.push(
            automaton.targets(member, None).map(|to| place[to] + 1).fold(known[at], usize::max),
        );
    }
    let name = prose::name(automaton.names(), state);
    let opening = format!(
        "{}The ε-closure of {name} contains the states that it reaches by ε-moves alone. That \
         includes {name} itself.",
        automaton_origin(operand)
    );
    let answer = format!(
        "No state is left to visit. The ε-closure of {name} is {}.",
        prose::set(automaton.names(), &sorted(&order))
    );
    let run = Arc::new(ClosureRun { title: operand.title(), automaton, order, known });
    let mut trace = Trace::default();
    trace.step("Start", &run, move |run| run.frame(opening.clone(), 0));
    trace.section("The ε-moves", run.order.len(), &run, ClosureRun::visit);
    trace.step("Answer", &run, move |run| run.frame(answer.clone(), run.order.len()));
    Ok(trace)
}

/// The value of the extended transition function on each prefix of a word.
struct ReachRun {
    title: String,
    automaton: Automaton,
    from: Vec<StateId>,
    word: Word,
    sets: Vec<Vec<StateId>>,
}

impl ReachRun {
    fn prefix(&self, read: usize) -> Word {
        self.word.symbols()[..read].iter().cloned().collect()
    }

    fn set(&self, states: &[StateId]) -> String {
        match (&self.automaton, states) {
            (Automaton::Dfa(dfa), &[only]) => prose::name(dfa.names(), only),
            _ => prose::set(self.automaton.names(), states),
        }
    }

    fn source(&self) -> String {
        match self.from[..] {
            [only] => prose::name(self.automaton.names(), only),
            _ => self.set(&self.from),
        }
    }

    /// `δ*(p, "ab") = {q,r}`.
    fn equation(&self, read: usize) -> String {
        let word = prose::word(&self.prefix(read));
        format!("δ*({}, {word}) = {}", self.source(), self.set(&self.sets[read]))
    }

    fn frame(&self, caption: String, read: usize) -> Frame<'_> {
        let cell = move |row: usize, column| match column {
            0 => Cell::plain(describe::member(&self.prefix(row))),
            _ => Cell::plain(self.set(&self.sets[row])),
        };
        let mut scene =
            Scene::new(&self.automaton).states(self.sets[read].iter().copied(), Ink::Current);
        if let Some(before) = read.checked_sub(1) {
            let letter = self.automaton.alphabet().letter(&self.word.symbols()[before]);
            scene = scene.moves_from(&self.sets[before], letter, Ink::Current);
        }
        Frame::new(caption)
            .input(&self.title, scene.moves_from(&self.sets[read], None, Ink::Related))
            .work("", Grid::titled(read + 1, ["w", "δ*"], cell).pointing_at(Some(read)))
    }

    fn letter(&self, before: usize) -> Frame<'_> {
        let symbol = &self.word.symbols()[before];
        let letter = self.automaton.alphabet().letter(symbol);
        let moved = moved_to(&self.automaton, &self.sets[before], letter);
        let old = self.set(&self.sets[before]);
        let on = symbol.shown();
        let closed = match moved.len() < self.sets[before + 1].len() {
            true => ", and ε-moves lead on from there",
            false => "",
        };
        let reason = match &moved[..] {
            [] => format!("No move on {on} leaves {old}"),
            _ => format!("From {old}, the letter {on} leads to {}{closed}", self.set(&moved)),
        };
        self.frame(format!("{reason}. So {}.", self.equation(before + 1)), before + 1)
    }
}

pub(crate) fn reach(operand: Named, from: Vec<StateId>, word: Word, budget: &Budget) -> Traced {
    let automaton = readable(operand.language.automaton(budget)?)?;
    budget.check(Limit::TraceSteps, word.len())?;
    let letters = measure::letters_of(&word, automaton.alphabet())?;
    let (_, sets) =
        Recorder::record(|steps| states::reach(&automaton, &from, &letters, budget, steps))?;
    let origin = automaton_origin(operand);
    let run = Arc::new(ReachRun { title: operand.title(), automaton, from, word, sets });
    let mut trace = Trace::default();
    trace.step("The empty word", &run, move |run| {
        let source = run.source();
        let reason = match run.automaton.has_empty_moves() {
            true => "The empty word leads to the ε-closure",
            false => "The empty word takes no move",
        };
        let caption = format!(
            "{origin}δ*({source}, w), the extended transition function, is where the word w leads \
             from {source}. Work it out a letter at a time. {reason}, so {}.",
            run.equation(0)
        );
        run.frame(caption, 0)
    });
    trace.section("The letters", run.word.len(), &run, ReachRun::letter);
    trace.step("Answer", &run, |run| {
        let read = run.word.len();
        run.frame(format!("The whole word is read: {}.", run.equation(read)), read)
    });
    Ok(trace)
}

pub(crate) fn from_state(operand: Named, state: StateId, budget: &Budget) -> Traced {
    let given = readable(operand.language.automaton(budget)?)?;
    let result = states::from_state(&given, state, budget)?;
    let name = prose::name(given.names(), state);
    let opening = format!(
        "{}The language of {name} contains the words that lead from {name} to a final state.",
        automaton_origin(operand)
    );
    let mut trace = Trace::default();
    trace.step("Start", &Arc::new((operand.title(), given)), move |(title, given)| {
        Frame::new(opening.clone()).work(title, Scene::new(given).states([state], Ink::Current))
    });
    let caption = format!(
        "So make {name} the only start state, and keep the rest. The result is {}.",
        shape(&result)
    );
    Ok(trace.ending_in(result, caption))
}
