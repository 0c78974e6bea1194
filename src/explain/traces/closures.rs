//! The right quotient by final states, substitution, and first halves.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Traced, automaton_origin, dfa_origin, shape};
use crate::algorithms::Recorder;
use crate::algorithms::explore::Filled;
use crate::algorithms::operations::half::{self, Countdown};
use crate::algorithms::operations::morphism::ImageStep;
use crate::algorithms::operations::substitution;
use crate::automata::{Automaton, Move, RegexKind, StateId, Substitution, Word};
use crate::explain::growth::Growth;
use crate::explain::trace::{MEMBER_CELLS, readable, shortened_dfa};
use crate::explain::{Cell, Frame, Grid, Ink, Named, Scene, Trace, describe, prose};
use crate::language::closures::{self, SubstitutionOperands};
use crate::language::compare::{Relation, compare};
use crate::language::derived::Quotient;
use crate::language::{Plan, states};
use crate::text::counted;

/// The dividend's automaton, with why each state is final in the quotient or not.
struct FinalsRun {
    titles: [String; 2],
    given: Automaton,
    result: Automaton,
    /// For each state, the first word of the divisor that is accepted from there.
    suffixes: Vec<Option<Word>>,
}

impl FinalsRun {
    fn state(&self, at: usize) -> Frame<'_> {
        let [divisor, dividend] = &self.titles;
        let state = StateId::new(at);
        let name = prose::name(self.given.names(), state);
        let was_final = self.given.is_accepting(state);
        let caption = match &self.suffixes[at] {
            Some(suffix) => format!(
                "{}, a word of {divisor}, leads from {name} to a final state. So it can be cut \
                 off after any word that reaches {name}, and {name} {} final.",
                prose::word(suffix),
                prose::either(was_final, "stays", "becomes")
            ),
            None => format!(
                "No word of {divisor} leads from {name} to a final state. So {name} is {} final.",
                prose::either(was_final, "no longer", "still not")
            ),
        };
        let result = Scene::new(&self.result)
            .only_states(move |row| row <= state)
            .states([state], Ink::Current)
            .noting("by", |row| self.suffixes[row].as_ref().map_or("-".into(), describe::member));
        Frame::new(caption)
            .input(dividend, Scene::new(&self.given).states([state], Ink::Current))
            .work("", result)
    }
}

/// `titles` are those of the divisor and the dividend.
pub(super) fn quotient_by_finals(quotient: &Quotient, titles: [String; 2], plan: &Plan) -> Traced {
    let budget = plan.budget;
    let given = readable(plan.operand(quotient.dividend)?)?;
    let result = quotient.compute(plan)?;
    let mut suffixes = Vec::new();
    for state in given.states() {
        let accepted = states::from_state(&given, state, budget)?;
        let untraced = &budget.untraced();
        let shared =
            compare(&accepted, quotient.divisor, Relation::Disjoint, &Plan::new(untraced))?;
        suffixes.push(shared.map(|found| found.word));
    }
    let [divisor, dividend] = &titles;
    let opening = format!(
        "{}A word is in the quotient if some word of {divisor} completes it to a word of \
         {dividend}. That depends only on the state that the word reaches. So keep the moves, and \
         choose the final states again.",
        automaton_origin(Named { name: dividend, language: quotient.dividend })
    );
    let shown = result.automaton(budget)?.with_names(given.names().clone());
    let run = Arc::new(FinalsRun { titles, given, result: shown, suffixes });
    let mut trace = Trace::default();
    trace.step("Start", &run, move |run| {
        Frame::new(opening.clone()).work(&run.titles[1], Scene::new(&run.given))
    });
    trace.section("Final states", run.given.len(), &run, FinalsRun::state);
    let caption = format!(
        "Every state is decided. The quotient is {}, with the same moves as before.",
        shape(&result)
    );
    Ok(trace.ending_with_names(result, run.given.names(), caption))
}

/// A recorded image under a substitution.
struct SubstitutionRun {
    title: String,
    map: Substitution,
    given: Automaton,
    result: Automaton,
    steps: Vec<ImageStep>,
    /// The step that adds each state and move.
    state_from: Vec<usize>,
    move_from: FxHashMap<Move, usize>,
}

impl SubstitutionRun {
    fn replacement(&self, step: usize) -> Frame<'_> {
        let ImageStep { old, path } = &self.steps[step];
        let [from, to] = [old.from, old.to].map(|state| prose::name(self.given.names(), state));
        let is_own =
            |&state: &StateId| state.index() >= self.given.len() && self.state_from[state] == step;
        let own: Vec<StateId> = self.result.states().filter(is_own).collect();
        let letter = old.label.map(|letter| self.given.alphabet().symbol(letter));
        let caption =
            match letter.and_then(|letter| Some((letter.shown(), self.map.image(letter)?))) {
                None => format!("The ε-move from {from} to {to} reads no letter, so it stays."),
                Some((letter, image))
                    if matches!(image.kind(), RegexKind::Letter(_) | RegexKind::Epsilon) =>
                {
                    format!(
                        "The image of {letter} is just {image}, so the move from {from} to {to} \
                         now reads the image."
                    )
                }
                Some((letter, image)) => {
                    let through = match (&own[..], path.is_empty()) {
                        ([], true) => "So the move is removed.".into(),
                        ([], false) => "That needs no new state.".into(),
                        _ => format!(
                            "That needs a copy of its automaton, with the new {} {}.",
                            prose::either(own.len() == 1, "state", "states"),
                            prose::names(self.result.names(), &own)
                        ),
                    };
                    let image = prose::regex(image);
                    format!(
                        "The image of {letter} is {image}, so in place of the move on {letter}, \
                         every word of {image} must lead from {from} to {to}. {through}"
                    )
                }
            };
        let result = Scene::new(&self.result)
            .only_states(move |state| self.state_from[state] <= step)
            .only_moves(move |new| self.move_from[&new] <= step)
            .states([old.from], Ink::Current)
            .moves(path.iter().copied(), Ink::Current);
        Frame::new(caption)
            .input("", self.map.to_string())
            .input(&self.title, Scene::new(&self.given).following(*old))
            .work("", result)
    }
}

pub(crate) fn substitute(map: &Substitution, operand: Named, plan: &Plan) -> Traced {
    let SubstitutionOperands { automaton, images, range } =
        closures::substitution_operands(map, operand.language, plan)?;
    let given = readable(automaton)?;
    let (nfa, steps) = Recorder::record(|steps| {
        substitution::substitute(&given, &images, &range, plan.budget, steps)
    })?;
    let mut state_from = vec![0; nfa.len()];
    let mut move_from = FxHashMap::default();
    for (step, replaced) in steps.iter().enumerate().rev() {
        for &new in &replaced.path {
            move_from.insert(new, step);
            if new.to.index() >= given.len() {
                state_from[new.to] = step;
            }
        }
    }
    let run = Arc::new(SubstitutionRun {
        title: operand.title(),
        map: map.clone(),
        given,
        result: nfa.into(),
        steps,
        state_from,
        move_from,
    });
    let opening = automaton_origin(operand)
        + "A substitution replaces each letter by any word of a language, its image. So replace \
           each move by an automaton for the image of its letter.";
    let mut trace = Trace::default();
    trace.step("Start", &run, move |run| {
        Frame::new(opening.clone())
            .input("", run.map.to_string())
            .work(&run.title, Scene::new(&run.given))
    });
    trace.section("Moves", run.steps.len(), &run, SubstitutionRun::replacement);
    let result = closures::substitute(map, operand.language, plan)?;
    let caption = format!("Every move is replaced. The image is {}.", shape(&result));
    Ok(trace.ending_with_names(result, run.result.names(), caption))
}

/// A recorded construction of the first halves.
struct HalfRun {
    title: String,
    given: Automaton,
    countdown: Countdown,
    pairs: Vec<(StateId, usize)>,
    growth: Growth,
}

impl HalfRun {
    fn set(&self, at: usize) -> String {
        prose::set(self.given.names(), self.countdown.sets.row(at))
    }

    /// The first `shown` sets. The one after the last is named as the one that it repeats.
    fn sets(&self, shown: usize, lit: Option<usize>) -> Grid<'_> {
        let cell = move |row, _| match row < self.countdown.sets.len() {
            true => Cell::plain(self.set(row)),
            false => Cell::plain(format!("= F{}", self.countdown.repeats)),
        };
        Grid::titled(shown, ["states"], cell)
            .with_labels(move |row| Cell::lit(format!("F{row}"), Some(row) == lit))
            .focused(lit.map(|row| (row, 0)))
    }

    fn next_set(&self, at: usize) -> Frame<'_> {
        let own = at.checked_sub(1).map_or(0, |before| self.countdown.after(before));
        let set = self.set(own);
        let caption = match at.checked_sub(1) {
            None => format!(
                "Let Fk be the states from which some word of exactly k letters leads to a final \
                 state. So F0 contains the final states: {set}."
            ),
            Some(before) if own == at => {
                format!("F{at} contains the states that have a move into F{before}: {set}.")
            }
            Some(before) => format!(
                "The states that have a move into F{before} are {set}, which is F{own} again. \
                 So after F{before} we return to F{own}, and the sets repeat."
            ),
        };
        let members = self.countdown.sets.row(own).iter().copied();
        Frame::new(caption)
            .input(&self.title, Scene::new(&self.given).states(members, Ink::Current))
            .work("", self.sets(at + 1, Some(at)))
    }

    fn finality(&self, pair: StateId) -> String {
        let (state, set) = self.pairs[pair];
        let name = self.given.name(state);
        match self.growth.automaton.is_accepting(pair) {
            true => format!("It is final, since F{set} contains {name}."),
            false => format!("It is not final, since F{set} does not contain {name}."),
        }
    }

    fn frame<'a>(&'a self, caption: String, given: Scene<'a>, filled: usize) -> Frame<'a> {
        Frame::new(caption)
            .input(&self.title, given)
            .input("", self.sets(self.countdown.sets.len() + 1, None))
            .work("", self.growth.scene(filled))
    }

    fn fill(&self, cell: usize) -> Frame<'_> {
        let Filled { from, letter, to } = self.growth.cells[cell];
        let [(state, set), (next, next_set)] = [from, to].map(|pair| self.pairs[pair]);
        let taken = Move { from: state, label: Some(letter), to: next };
        let mut caption = format!(
            "{}, and F{next_set} follows F{set}. So {} leads to [{},F{next_set}]. {}",
            super::going(&self.given, taken),
            self.growth.name(from),
            self.given.name(next),
            self.growth.outcome(cell)
        );
        if self.growth.finds_state(cell) {
            caption += &format!(" {}", self.finality(to));
        }
        self.frame(caption, Scene::new(&self.given).following(taken), cell + 1)
    }
}

pub(crate) fn half(operand: Named, plan: &Plan) -> Traced {
    let dfa = plan.operand_dfa(operand.language, operand.language.alphabet())?;
    let dfa = shortened_dfa(dfa, MEMBER_CELLS, Some('p'));
    let given = readable(dfa.clone())?;
    let (built, cells) = Recorder::record(|steps| half::half(&dfa, plan.budget, steps))?;
    let opening = format!(
        "{} A word of k letters is a first half if, from the state that it reaches, some word of \
         k more letters leads to a final state.",
        dfa_origin(operand, dfa.len())
    );
    let run = Arc::new(HalfRun {
        title: operand.title(),
        given,
        countdown: built.countdown,
        pairs: built.pairs,
        growth: Growth::new(built.dfa, cells),
    });
    let mut trace = Trace::default();
    trace.step("The DFA", &run, move |run| {
        Frame::new(opening.clone()).work(&run.title, Scene::new(&run.given))
    });
    trace.section("The sets", run.countdown.sets.len() + 1, &run, HalfRun::next_set);
    trace.step("Start", &run, |run| {
        let start = StateId::new(0);
        let caption = format!(
            "After k letters the new DFA is in a pair: the old DFA's state, and Fk. A pair is \
             final if its set contains its state. The start is {}. {}",
            run.growth.defined(start),
            run.finality(start)
        );
        run.frame(caption, Scene::new(&run.given).states([run.pairs[0].0], Ink::Current), 0)
    });
    if !run.growth.cells.is_empty() {
        trace
            .section("Pairs", run.growth.cells.len(), &run, HalfRun::fill)
            .in_rounds_of(run.growth.row_length());
    }
    let caption = format!(
        "Every row is filled. This DFA, with {}, accepts the first halves, so they form a regular \
         language.",
        counted(run.pairs.len(), "pair")
    );
    let result = closures::half(operand.language, plan)?;
    Ok(trace.ending_with_names(result, run.growth.automaton.names(), caption))
}
