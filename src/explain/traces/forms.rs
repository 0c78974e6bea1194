//! Thompson's construction, the removal of empty moves, and the trie.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Traced, operand_automaton, shape};
use crate::algorithms::Recorder;
use crate::algorithms::forms::epsilon::{self, ClosureStep};
use crate::algorithms::forms::thompson::{self, FragmentStep};
use crate::algorithms::forms::trie::{self, Inserted, SINK_NAME};
use crate::automata::{Automaton, Dfa, Move, RegexKind, StateId, WordList};
use crate::explain::{Cell, Frame, Grid, Ink, Named, Scene, Trace, describe, prose};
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
        let ends = format!("a new start {first} and end {last}");
        let rule = match regex.kind() {
            RegexKind::Nothing => format!("no move leads from {first} to {last}"),
            RegexKind::Epsilon => format!("an empty move from {first} to {last}"),
            RegexKind::Letter(_) => format!("one move from {first} to {last}"),
            RegexKind::Class(_) => format!("a move from {first} to {last} on each of its letters"),
            RegexKind::Union(_) => format!("{ends}, with empty moves into and out of each option"),
            RegexKind::Concat(_) => format!(
                "an empty move joins each part's end to the next one's start, from {first} to {last}"
            ),
            RegexKind::Star(_) => format!(
                "{ends}; empty moves enter the inner fragment, repeat it, leave it or skip it"
            ),
            RegexKind::Plus(_) => {
                format!("{ends}; empty moves enter the inner fragment, repeat it or leave it")
            }
            RegexKind::Optional(_) => {
                format!("{ends}; empty moves pass through the inner fragment or skip it")
            }
            RegexKind::Repeat { .. } => {
                format!("{ends}; empty moves chain the copies, and leave once enough are read")
            }
        };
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
        Frame::new(format!("For {text}: {rule}.")).work("", lines).work("", scene)
    }
}

pub(crate) fn nfa(operand: Named, plan: &Plan) -> Traced {
    let mut trace = Trace::default();
    let Form::Regex(regex) = operand.language.form() else {
        let result = Language::from_automaton(operand_automaton(operand, plan)?);
        let caption = format!(
            "{} is no expression, so its automaton is taken as it stands: {}.",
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
        "The result is {}: one final state, no move into the start and none out of the final state.",
        shape(&result)
    );
    Ok(trace.ending_in(result, caption))
}

/// A recorded removal of empty moves.
struct ClosureRun {
    title: String,
    given: Automaton,
    plain: Automaton,
    steps: Vec<ClosureStep>,
}

impl ClosureRun {
    fn frame(&self, step: usize) -> Frame<'_> {
        let ClosureStep { state, closure } = &self.steps[step];
        let names = self.given.names();
        let name = self.given.name(*state);
        let gain = match closure.len() {
            1 => format!("{name} keeps its moves on letters."),
            _ => format!("{name} takes over their moves on letters."),
        };
        let ending = closure.iter().find(|&&member| self.given.is_accepting(member));
        let finality = match ending.filter(|_| !self.given.is_accepting(*state)) {
            Some(&member) => format!(" It becomes final, as {} is.", names.get(member)),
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
        Frame::new(format!(
            "The ε-closure of {name} is {}. {gain}{finality}",
            prose::set(names, closure)
        ))
        .input(&self.title, given)
        .work("", plain)
    }
}

pub(crate) fn remove_epsilon(operand: Named, plan: &Plan) -> Traced {
    let given = operand_automaton(operand, plan)?;
    let title = operand.title();
    let mut trace = Trace::default();
    let Automaton::Nfa(nfa) = &given else {
        return Ok(
            trace.ending_in(Language::from_automaton(given), format!("{title} has no empty move."))
        );
    };
    let (plain, steps) =
        Recorder::record(|steps| epsilon::remove_epsilon(nfa, plan.budget, steps))?;
    let result = Language::from_automaton(plain.clone());
    let closures = Arc::new(ClosureRun { title, given, plain: plain.into(), steps });
    trace.section("Closures", closures.steps.len(), &closures, ClosureRun::frame);
    Ok(trace.ending_in(result, "The same states accept the same words, with no empty move.".into()))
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
            (_, 0) => "ends at the root".into(),
            (0, length) => format!("adds {}", counted(length, "state")),
            (_, length) => format!(
                "follows {} and adds {}",
                prose::spelled(alphabet, &letters[..shared]),
                counted(length - shared, "state")
            ),
        };
        let finality = match self.listed {
            Listed::Members => "Its last state is final.",
            Listed::Missing => {
                "It is missing from the language, so its last state is not final; other prefixes are."
            }
        };
        // States are numbered in the order in which the sorted words add them.
        let scene = Scene::new(&self.tree)
            .only_states(move |state: StateId| state <= end)
            .only_moves(move |m| m.to <= end)
            .states([end], Ink::Current)
            .moves(path[..shared].iter().copied(), Ink::Related)
            .moves(path[shared..].iter().copied(), Ink::Current);
        let cell = |row, _| Cell::plain(describe::member(&alphabet.spell(self.list.word(row))));
        Frame::new(format!("{} {added}. {finality}", prose::spelled(alphabet, letters)))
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
            "Every other move leads to the final sink {SINK_NAME}. This is T_X: {states}, at most n + 2 = {}.",
            n + 2
        ),
    };
    let result = Language::from_automaton(dfa.clone());
    let insertions = Arc::new(TrieRun { list, listed, tree: dfa.clone().into(), dfa, steps });
    let mut trace = Trace::default();
    trace.section("Words", insertions.steps.len(), &insertions, TrieRun::frame);
    Ok(trace.ending_in(result, caption))
}
