//! Thompson's construction, the removal of empty moves, and the trie.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Traced, automaton_origin, operand_automaton, shape};
use crate::algorithms::Recorder;
use crate::algorithms::forms::epsilon::{self, ClosureStep};
use crate::algorithms::forms::thompson::{self, FragmentStep};
use crate::algorithms::forms::trie::{self, Inserted, SINK_NAME};
use crate::automata::{Automaton, Dfa, Move, RegexKind, StateId, WordList};
use crate::explain::trace::{NAME_CELLS, shortened};
use crate::explain::{Cell, Exercise, Frame, Grid, Ink, Named, Scene, Trace, describe, prose};
use crate::language::{Form, Language, LanguageError, Listed, Plan};
use crate::text::counted;

/// A recorded run of Thompson's construction.
struct ThompsonRun {
    nfa: Automaton,
    steps: Vec<FragmentStep>,
    state_from: Vec<usize>,
    move_from: FxHashMap<Move, usize>,
}

impl ThompsonRun {
    fn frame(&self, step: usize) -> Frame<'_> {
        let FragmentStep { regex, start, end, added } = &self.steps[step];
        let text = prose::regex(regex);
        let first = start.index();
        let last = end.index();
        let ends = format!("add a new start {first} and a new end {last}");
        let links = || {
            let link = |m: &Move| format!("from {} to {}", m.from.index(), m.to.index());
            let noun = prose::either(added.len() == 1, "an ε-move", "ε-moves");
            format!("{noun} {}", prose::and(added.iter().map(link)))
        };
        let rule = match regex.kind() {
            RegexKind::Nothing => format!(
                "take a start {first} and an end {last} with no move between them, so that no \
                 word is accepted"
            ),
            RegexKind::Epsilon => {
                format!("take a start {first} and an end {last}, with {}", links())
            }
            RegexKind::Letter(_) => format!(
                "take a start {first} and an end {last}, with a move from {first} to {last} on {}",
                self.nfa.alphabet().shown(added[0].label)
            ),
            RegexKind::Class(_) => format!(
                "take a start {first} and an end {last}, with a move between them on each of its \
                 letters"
            ),
            RegexKind::Union(_) => {
                format!("{ends}. A word may pass through any one part, by {}", links())
            }
            RegexKind::Concat(_) => format!(
                "join the end of each part to the start of the next, by {}. The whole starts at \
                 {first} and ends at {last}",
                links()
            ),
            RegexKind::Star(_) => format!(
                "{ends}. A word may enter the inner part, skip it, leave it or repeat it, by {}",
                links()
            ),
            RegexKind::Plus(_) => format!(
                "{ends}. A word may enter the inner part, leave it or repeat it, by {}",
                links()
            ),
            RegexKind::Optional(_) => format!(
                "{ends}. A word may enter the inner part, skip it or leave it, by {}",
                links()
            ),
            RegexKind::Repeat { .. } => format!(
                "{ends}. A word goes through the copies in order, and may leave after enough of \
                 them, by {}",
                links()
            ),
        };
        let lead = prose::either(
            step == 0,
            "Thompson's construction builds an ε-NFA for each part of the expression, from the \
             inside out. ",
            "",
        );
        let scene = Scene::new(&self.nfa)
            .only_states(move |state| self.state_from[state] <= step)
            .only_moves(move |m| self.move_from[&m] <= step)
            .fading(move |state| !(*start..=*end).contains(&state))
            .states([*end, *start], Ink::Current)
            .moves(added.iter().copied(), Ink::Current);
        let whole = self.steps.last().map_or(String::new(), |whole| prose::regex(&whole.regex));
        let lines = vec![
            Cell::plain(format!("expression  {whole}")),
            Cell::lit(format!("building    {text}"), true),
        ];
        Frame::new(format!("{lead}For {text}, {rule}.")).work("", lines).work("", scene)
    }
}

pub(crate) fn nfa(operand: Named, plan: &Plan) -> Traced {
    if let Some(grammar) = operand.language.grammar() {
        return super::grammar::to_automaton(operand.title(), grammar, plan.budget);
    }
    let mut trace = Trace::default();
    let Form::Regex(regex) = operand.language.form() else {
        let result = Language::from_automaton(operand_automaton(operand, plan)?);
        let caption = format!(
            "{} is not an expression, so its automaton is used unchanged: {}.",
            operand.title(),
            shape(&result)
        );
        return Ok(trace.ending_in(result, caption));
    };
    let alphabet = operand.language.alphabet();
    let (nfa, steps) =
        Recorder::record(|steps| thompson::thompson(regex, alphabet, plan.budget, steps))?;
    let mut state_from = vec![0; nfa.len()];
    let mut move_from = FxHashMap::default();
    for (step, built) in steps.iter().enumerate().rev() {
        state_from[built.start] = step;
        state_from[built.end] = step;
        move_from.extend(built.added.iter().map(|&added| (added, step)));
    }
    let result = Language::from_automaton(nfa.clone());
    let fragments = Arc::new(ThompsonRun { nfa: nfa.into(), steps, state_from, move_from });
    trace.section("Fragments", fragments.steps.len(), &fragments, ThompsonRun::frame);
    let caption = format!(
        "The end of the whole expression is the only final state. The result is {}, with no move \
         into the start and none out of the final state.",
        shape(&result)
    );
    Ok(trace.ending_in(result, caption))
}

/// A recorded removal of empty moves.
pub(crate) struct ClosureRun {
    opening: String,
    pub title: String,
    pub given: Automaton,
    pub plain: Automaton,
    pub steps: Vec<ClosureStep>,
}

impl ClosureRun {
    fn frame(&self, step: usize) -> Frame<'_> {
        let ClosureStep { state, closure } = &self.steps[step];
        let names = self.given.names();
        let name = self.given.name(*state);
        let gain = match closure.len() {
            1 => format!(
                "No ε-move leads on from {name}, so its ε-closure is just {{{name}}} and it keeps \
                 its moves on letters."
            ),
            _ => format!(
                "With only ε-moves, state {name} reaches {}, its ε-closure. So {name} gets a \
                 copy of each move on a letter that leaves a state of this set.",
                prose::set(names, closure)
            ),
        };
        let lead = prose::either(step == 0, self.opening.as_str(), "");
        let ending = closure.iter().find(|&&member| self.given.is_accepting(member));
        let finality = match ending.filter(|_| !self.given.is_accepting(*state)) {
            Some(&member) => {
                format!(" It becomes final, as it reaches the final state {}.", names.get(member))
            }
            None => String::new(),
        };
        let given = Scene::new(&self.given)
            .states([*state], Ink::Current)
            .states(closure.iter().copied(), Ink::Related)
            .moves_from(closure, None, Ink::Related);
        let moves = self.plain.moves(*state).map(|(label, to)| Move { from: *state, label, to });
        let plain = Scene::new(&self.plain)
            .pending(move |row, _| row > *state)
            .states([*state], Ink::Current)
            .moves(moves, Ink::Current)
            .noting("ε-closure", move |row| {
                if row <= *state {
                    prose::set(names, &self.steps[row].closure)
                } else {
                    String::new()
                }
            });
        Frame::new(format!("{lead}{gain}{finality}")).input(&self.title, given).work("", plain)
    }
}

pub(crate) fn remove_epsilon(operand: Named, plan: &Plan) -> Traced {
    let given = operand_automaton(operand, plan)?;
    let title = operand.title();
    let mut trace = Trace::default();
    let Automaton::Nfa(nfa) = &given else {
        return Ok(trace.ending_in(
            Language::from_automaton(given),
            format!("{title} has no ε-move, so it stays as it is."),
        ));
    };
    let (plain, steps) =
        Recorder::record(|steps| epsilon::remove_epsilon(nfa, plan.budget, steps))?;
    let result = Language::from_automaton(plain.clone());
    let closures = Arc::new(ClosureRun {
        opening: automaton_origin(operand),
        title,
        given,
        plain: plain.into(),
        steps,
    });
    trace.offer(Exercise::Closures(closures.clone()));
    trace.section("Closures", closures.steps.len(), &closures, ClosureRun::frame);
    Ok(trace.ending_in(
        result,
        "Each state now has the moves of its whole ε-closure. So the ε-moves can be removed, and \
         the language stays the same."
            .into(),
    ))
}

/// A recorded construction of a trie.
struct TrieRun {
    list: WordList,
    listed: Listed,
    dfa: Dfa,
    tree: Automaton,
    steps: Vec<Inserted>,
}

impl TrieRun {
    fn frame(&self, step: usize) -> Frame<'_> {
        let Inserted { word, shared, end } = self.steps[step];
        let letters = self.list.word(word);
        let alphabet = self.list.alphabet();
        let mut from = self.dfa.start();
        let walk = letters.iter().map(|&letter| {
            let to = self.dfa.next(from, letter);
            Move { from: std::mem::replace(&mut from, to), label: Some(letter), to }
        });
        let path: Vec<Move> = walk.collect();
        let added = match (shared, letters.len()) {
            (_, 0) => "ends at the start state".into(),
            (0, length) => {
                format!(
                    "starts with a letter that no earlier word starts with, so it adds {}",
                    counted(length, "state")
                )
            }
            (_, length) => format!(
                "follows the path of {}, which is there already, and adds {}",
                prose::spelled(alphabet, &letters[..shared]),
                counted(length - shared, "state")
            ),
        };
        let last = self.tree.name(end);
        let finality = match self.listed {
            Listed::Members => format!("The language contains the word, so state {last} is final."),
            Listed::Missing => {
                format!("The language does not contain the word, so state {last} is not final.")
            }
        };
        let lead = match (step, self.listed) {
            (0, Listed::Members) => "A trie has a state for each prefix of a listed word. ",
            (0, Listed::Missing) => {
                "This trie has a state for each prefix of a missing word, final unless that prefix \
                 is missing too. "
            }
            _ => "",
        };
        // States are numbered in the order in which the sorted words add them.
        let scene = Scene::new(&self.tree)
            .only_states(move |state: StateId| state <= end)
            .only_moves(move |m| m.to <= end)
            .states([end], Ink::Current)
            .moves(path[..shared].iter().copied(), Ink::Related)
            .moves(path[shared..].iter().copied(), Ink::Current);
        let cell = |row, _| Cell::plain(describe::member(&alphabet.spell(self.list.word(row))));
        Frame::new(format!("{lead}{} {added}. {finality}", prose::spelled(alphabet, letters)))
            .input("the list, sorted", Grid::new(self.list.len(), 1, cell).pointing_at(Some(word)))
            .work("", scene)
    }
}

pub(crate) fn trie(operand: Named, plan: &Plan) -> Traced {
    let Form::List(list, listed) = operand.language.form().clone() else {
        return Err(LanguageError::NotAList);
    };
    let (dfa, steps) = Recorder::record(|steps| trie::trie(&list, listed, plan.budget, steps))?;
    let states = counted(dfa.len(), "state");
    let n = list.size();
    let caption = match listed {
        Listed::Members => format!("The trie has {states}, one for each prefix."),
        Listed::Missing => format!(
            "A word that leaves the trie is not missing, so every other move leads to a final \
             sink, {SINK_NAME}. That makes {states}; missing words of total length {n} never need \
             more than {n} + 2 = {}.",
            n + 2
        ),
    };
    let result = Language::from_automaton(dfa.clone());
    let insertions = Arc::new(TrieRun {
        list,
        listed,
        tree: shortened(dfa.clone().into(), NAME_CELLS),
        dfa,
        steps,
    });
    let mut trace = Trace::default();
    trace.section("Words", insertions.steps.len(), &insertions, TrieRun::frame);
    Ok(trace.ending_in(result, caption))
}
