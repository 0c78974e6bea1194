//! One word under a reading head: membership, and the pumping lemma.

use std::sync::Arc;

use super::{Traced, answer, automaton_origin, moved_to};
use crate::algorithms::Recorder;
use crate::algorithms::questions::run;
use crate::automata::{Automaton, Regex, StateId, Word};
use crate::budget::Bounded;
use crate::budget::Limit;
use crate::explain::trace::{NAME_CELLS, readable, shortened};
use crate::explain::{Cell, Exercise, Frame, Grid, Ink, Named, Scene, Trace, describe, prose};
use crate::language::measure::{self, Family};
use crate::language::{Plan, expression};
use crate::text::counted;

/// The sets of states that a word passes through.
pub(crate) struct WordRun {
    /// What the first caption starts with.
    opening: String,
    title: String,
    pub automaton: Automaton,
    pub word: Word,
    /// The current states before the first letter and after each that is read.
    pub sets: Vec<Vec<StateId>>,
}

/// The runs of one word or more through a language.
pub(crate) struct WordRuns {
    pub title: String,
    /// The language, if it is given as an expression.
    pub regex: Option<Regex>,
    pub runs: Vec<Arc<WordRun>>,
}

impl WordRun {
    /// Those of its trace, with the answer.
    pub(crate) fn steps(&self) -> usize {
        self.sets.len() + 1
    }

    fn final_state(&self) -> Option<StateId> {
        self.sets.last()?.iter().copied().find(|&state| self.automaton.is_accepting(state))
    }

    pub(crate) fn is_accepted(&self) -> bool {
        self.final_state().is_some()
    }

    /// Why the word is accepted or rejected.
    pub(crate) fn reason(&self) -> String {
        let last = self.sets.len() - 1;
        let name = |state| self.automaton.name(state);
        let why = match (self.final_state(), &self.sets[last][..]) {
            (Some(state), _) => format!("A run ends in the final state {}", name(state)),
            (None, []) => "No run reads the whole word".into(),
            (None, &[only]) => format!("The run ends in {}, which is not final", name(only)),
            (None, _) => format!("No state of {} is final", self.current(last)),
        };
        let fate = prose::either(self.is_accepted(), "accepted", "rejected");
        format!("{why}, so {} is {fate}.", prose::word(&self.word))
    }

    fn current(&self, read: usize) -> String {
        match (&self.automaton, &self.sets[read][..]) {
            (Automaton::Dfa(dfa), &[only]) => prose::name(dfa.names(), only),
            (_, set) => prose::set(self.automaton.names(), set),
        }
    }

    /// The word with the head on its last letter read, and the states so far.
    fn frame(&self, caption: String, read: usize) -> Frame<'_> {
        let tape = move |_, column: usize| match column.checked_sub(1) {
            Some(at) => Cell::lit(self.word.symbols()[at].shown(), column == read),
            None => Cell::blank(),
        };
        let tape = Grid::new(1, self.word.len() + 1, tape)
            .with_header(move |column| Cell::plain(prose::either(column == read, "▼", "")))
            .focused(Some((0, read)));
        let history = move |row: usize, column| match (column, row.checked_sub(1)) {
            (0, Some(at)) => Cell::plain(self.word.symbols()[at].shown()),
            (0, None) => Cell::blank(),
            _ => Cell::plain(self.current(row)),
        };
        let history = Grid::titled(read + 1, ["read", "now in"], history).pointing_at(Some(read));
        let mut scene =
            Scene::new(&self.automaton).states(self.sets[read].iter().copied(), Ink::Current);
        if let Some(before) = read.checked_sub(1)
            && let Some(letter) = self.automaton.alphabet().letter(&self.word.symbols()[before])
        {
            scene = scene.moves_from(&self.sets[before], Some(letter), Ink::Current);
        }
        Frame::new(caption)
            .input(&self.title, scene.moves_from(&self.sets[read], None, Ink::Related))
            .work("", tape)
            .work("", history)
    }

    fn step(&self, read: usize) -> Frame<'_> {
        let automaton = &self.automaton;
        let now = self.current(read);
        let closed = |moved: &[StateId]| {
            if moved.len() < self.sets[read].len() {
                format!("{}, whose ε-closure is {now}", prose::set(automaton.names(), moved))
            } else {
                now.clone()
            }
        };
        let Some(before) = read.checked_sub(1) else {
            return self.frame(
                format!(
                    "{}Before any letter is read, the automaton is in {}.",
                    self.opening,
                    closed(&automaton.starts())
                ),
                read,
            );
        };
        let symbol = &self.word.symbols()[before];
        let old = self.current(before);
        let caption = match automaton.alphabet().letter(symbol) {
            None => format!(
                "{} is not in the alphabet {}, so no state has a move on it.",
                symbol.shown(),
                automaton.alphabet()
            ),
            Some(_) if self.sets[read].is_empty() => {
                format!("{old} has no move on {}, so the run ends.", symbol.shown())
            }
            letter => {
                let moved = moved_to(automaton, &self.sets[before], letter);
                match automaton {
                    Automaton::Dfa(_) => format!("On {}, {old} goes to {now}.", symbol.shown()),
                    Automaton::Nfa(_) => format!(
                        "On {}, the states of {old} move to {}.",
                        symbol.shown(),
                        closed(&moved)
                    ),
                }
            }
        };
        self.frame(caption, read)
    }
}

/// `words` is not empty.
pub(crate) fn accepts(operand: Named, words: Vec<Word>, plan: &Plan) -> Traced {
    // A DFA is in one state at a time, so its run can be read whatever its size.
    let automaton = match operand.language.automaton(plan.budget)? {
        Automaton::Nfa(nfa) => readable(nfa)?,
        dfa => shortened(dfa, NAME_CELLS),
    };
    plan.budget.check(Limit::TraceSteps, words.iter().map(|word| word.len() + 2).sum())?;
    let mut opening = automaton_origin(operand);
    if matches!(automaton, Automaton::Nfa(_)) {
        opening +=
            "An NFA may have several runs, so follow the set of all the states that it can be in. ";
    }
    let mut runs = Vec::new();
    for word in words {
        let (_, sets) =
            Recorder::record(|steps| run::accepts(&automaton, &word, plan.budget, steps))?;
        let opening = std::mem::take(&mut opening);
        let automaton = automaton.clone();
        runs.push(Arc::new(WordRun { opening, title: operand.title(), automaton, word, sets }));
    }
    let regex = expression::given(operand.language, None).ok().cloned();
    let all = Arc::new(WordRuns { title: operand.title(), regex, runs });
    let mut trace = Trace::default();
    trace.offer(Exercise::Membership(all.clone()));
    for reading in &all.runs {
        let title = match all.runs.len() {
            1 => "The run".into(),
            _ => format!("The run of {}", prose::word(&reading.word)),
        };
        trace.section(&title, reading.sets.len(), reading, WordRun::step);
        trace.step("Answer", reading, |reading| {
            let caption = format!("{} {}", answer(reading.is_accepted()), reading.reason());
            reading.frame(caption, reading.sets.len() - 1)
        });
    }
    Ok(trace)
}

/// The first words x yⁱ z, and what `verdict` says of each.
pub(super) fn pumped<'a>(
    family: &'a Family,
    verdict: impl Fn(&Word) -> &'static str + 'a,
) -> Grid<'a> {
    Grid::titled(4, ["i", "x y^i z", ""], move |times, column| match column {
        0 => Cell::plain(times.to_string()),
        1 => Cell::plain(describe::member(&family.member(times))),
        _ => Cell::plain(verdict(&family.member(times))),
    })
}

pub(crate) fn pump(operand: Named, word: Word, plan: &Plan) -> Traced {
    let dfa = measure::pumping_dfa(operand.language, plan.budget)?;
    let (split, states) = Recorder::record(|steps| Bounded::Ok(measure::pump(&dfa, &word, steps)))?;
    let sets = states.into_iter().map(|state| vec![state]).collect();
    let opening = format!(
        "Run {} on a DFA of {}, with {}, until a state occurs twice. ",
        prose::word(&word),
        operand.title(),
        counted(dfa.len(), "state")
    );
    let automaton = shortened(dfa.clone().into(), NAME_CELLS);
    let reading = WordRun { opening, title: operand.title(), automaton, word, sets };
    let run = Arc::new((reading, split?, dfa));
    let mut trace = Trace::default();
    trace.section("The run", run.0.sets.len(), &run, |run, read| run.0.step(read));
    trace.step("The split", &run, |(reading, split, dfa)| {
        let last = reading.sets.len() - 1;
        let states = dfa.len();
        let Some(family) = split else {
            let caption = format!(
                "No state repeats, so there is no split. Only a word of {states} letters or more \
                 must repeat one."
            );
            return reading.frame(caption, last);
        };
        let [x, y, z] = [&family.x, &family.y, &family.z].map(prose::word);
        let caption = format!(
            "{} occurs twice: x = {x} reaches it, y = {y} returns to it, and z = {z} is the rest. \
             So y can be left out or repeated, and the word still ends in the same state.",
            reading.current(last)
        );
        let verdict = |word: &Word| {
            let accepted = dfa.alphabet().encode(word).is_ok_and(|letters| dfa.accepts(&letters));
            prose::either(accepted, "accepted", "rejected")
        };
        let cycle = reading.sets[family.x.len()..last].iter().zip(family.y.symbols());
        let mut scene =
            Scene::new(&reading.automaton).states([reading.sets[last][0]], Ink::Current);
        for (from, symbol) in cycle {
            scene = scene.moves_from(from, dfa.alphabet().letter(symbol), Ink::Current);
        }
        Frame::new(caption).input(&reading.title, scene).work("", pumped(family, verdict))
    });
    Ok(trace)
}
