//! Glushkov's construction: the positions, what follows each, and the moves.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Traced, shape};
use crate::algorithms::Recorder;
use crate::algorithms::expression::glushkov::{self, Link, PartStep};
use crate::automata::{Automaton, Move, Regex, RegexKind, StateId};
use crate::budget::Budget;
use crate::explain::{Cell, Frame, Grid, Ink, Named, Scene, Trace, prose};
use crate::language::{Language, Method, expression};

/// A longer part is named by its size.
const NUMBERED_SYMBOLS: usize = 150;

/// A recorded run of Glushkov's construction.
struct PositionRun {
    nfa: Automaton,
    /// The last is that of the whole expression.
    steps: Vec<PartStep>,
    /// The letter or class at each position, from position 1.
    leaves: Vec<Regex>,
    /// By state, the positions that can follow it, each with the step that finds that.
    follow: Vec<BTreeMap<StateId, usize>>,
}

fn numbered(regex: &Regex, first: usize) -> String {
    if regex.length() <= NUMBERED_SYMBOLS { regex.numbered(first) } else { prose::regex(regex) }
}

fn push_leaves(regex: &Regex, leaves: &mut Vec<Regex>) {
    if matches!(regex.kind(), RegexKind::Letter(_) | RegexKind::Class(_)) {
        leaves.push(regex.clone());
    }
    for child in regex.kind().children() {
        push_leaves(child, leaves);
    }
}

impl PositionRun {
    fn whole(&self) -> &PartStep {
        &self.steps[self.steps.len() - 1]
    }

    fn set(&self, positions: &[StateId]) -> String {
        prose::set(self.nfa.names(), positions)
    }

    fn position(&self, state: StateId) -> String {
        numbered(&self.leaves[state.index() - 1], state.index())
    }

    fn followers(&self, state: StateId, step: usize) -> Vec<StateId> {
        self.follow[state].iter().filter(|found| *found.1 <= step).map(|found| *found.0).collect()
    }

    /// What follows each position by `step`, with the rows that are `lit`.
    fn follow_table<'a>(&'a self, step: usize, lit: impl Fn(StateId) -> bool + 'a) -> Grid<'a> {
        let state = |row: usize| StateId::new(row + 1);
        let focus = (0..self.leaves.len()).find(|&row| lit(state(row)));
        let cell =
            move |row, _| Cell::lit(self.set(&self.followers(state(row), step)), lit(state(row)));
        Grid::titled(self.leaves.len(), ["follow"], cell)
            .with_labels(move |row| Cell::plain(self.position(state(row))))
            .focused(focus.map(|row| (row, 0)))
    }

    fn part(&self, step: usize) -> Frame<'_> {
        let PartStep { regex, position, ends, links } = &self.steps[step];
        let rule = match regex.kind() {
            RegexKind::Union(_) => "begins and ends as any of its options does",
            RegexKind::Concat(_) => {
                "begins in its first factor and ends in its last, or in a neighbour of a factor \
                 that contains ε"
            }
            RegexKind::Star(_) | RegexKind::Plus(_) | RegexKind::Optional(_) => {
                "begins and ends as its inner part does"
            }
            _ => "has no smaller part",
        };
        let mut caption = format!(
            "{} {rule}: first is {} and last is {}.",
            numbered(regex, *position),
            self.set(&ends.first),
            self.set(&ends.last)
        );
        if !links.is_empty() {
            let why = match regex.kind() {
                RegexKind::Concat(_) => "Where factors meet,",
                _ => "It can be repeated, so",
            };
            let link =
                |Link { from, to }: &Link| format!("{} follows {}", self.set(to), self.set(from));
            caption += &format!(" {why} {}.", prose::and(links.iter().map(link)));
        }
        let cell = move |row: usize, column| {
            let PartStep { regex, position, ends, .. } = &self.steps[row];
            Cell::plain(match column {
                0 => numbered(regex, *position),
                1 => prose::either(regex.is_nullable(), "yes", "no").into(),
                2 => self.set(&ends.first),
                _ => self.set(&ends.last),
            })
        };
        let parts =
            Grid::titled(step + 1, ["part", "ε?", "first", "last"], cell).pointing_at(Some(step));
        let is_linked = move |state| links.iter().any(|link| link.from.contains(&state));
        Frame::new(caption).work("", parts).work("", self.follow_table(step, is_linked))
    }

    fn moves(&self, step: usize) -> Frame<'_> {
        let from = StateId::new(step);
        let PartStep { regex, ends, .. } = self.whole();
        let next = if step == 0 { ends.first.clone() } else { self.followers(from, usize::MAX) };
        let targets = prose::and(next.iter().map(|&state| self.position(state)));
        let mut caption = match (step, next.is_empty()) {
            (0, true) => "State 0 is the start. No position comes first, so it has no move.".into(),
            (0, false) => format!(
                "State 0 is the start. A word can begin with {targets}, so 0 moves there, on the \
                 letter of that position."
            ),
            (_, true) => format!(
                "State {step} has just read {}. Nothing can follow that, so it has no move.",
                self.position(from)
            ),
            (_, false) => format!(
                "State {step} has just read {}. Next can come {targets}, so {step} moves there, \
                 on the letter of that position.",
                self.position(from)
            ),
        };
        caption += match (self.nfa.is_accepting(from), step) {
            (true, 0) => " The expression contains ε, so the start is final.",
            (true, _) => " A word can end here, so the state is final.",
            (false, _) => "",
        };
        let summary = vec![
            Cell::plain(numbered(regex, 1)),
            Cell::plain(format!("first {}, last {}", self.set(&ends.first), self.set(&ends.last))),
        ];
        let moves = self.nfa.moves(from).map(|(label, to)| Move { from, label, to });
        let scene = Scene::new(&self.nfa)
            .pending(move |state, _| state > from)
            .states([from], Ink::Current)
            .moves(moves, Ink::Current)
            .noting("follow", move |state| match state.index() {
                0 => String::new(),
                _ => self.set(&self.followers(state, usize::MAX)),
            });
        Frame::new(caption).work("", summary).work("", scene)
    }
}

pub(crate) fn glushkov(operand: Named, budget: &Budget) -> Traced {
    let regex = expression::given(operand.language, Some(Method::Glushkov))?;
    let alphabet = operand.language.alphabet();
    let (nfa, steps) =
        Recorder::record(|steps| glushkov::glushkov(regex, alphabet, budget, steps))?;
    let mut follow = vec![BTreeMap::new(); nfa.len()];
    for (at, step) in steps.iter().enumerate() {
        for Link { from, to } in &step.links {
            for &source in from {
                budget.spend(20 * to.len())?;
                for &target in to {
                    follow[source].entry(target).or_insert(at);
                }
            }
        }
    }
    let whole = &steps[steps.len() - 1].regex;
    let mut leaves = Vec::new();
    push_leaves(whole, &mut leaves);
    let lead = prose::either(whole == regex, "Number", "Write out the repeats, and number");
    let opening = format!(
        "{lead} the letters from the left; these are the positions. Then find, for each part from \
         the inside out, the positions with which its words can begin (first) and end (last), and \
         which can come right after which (follow)."
    );
    let result = Language::from_automaton(nfa.clone());
    let run = Arc::new(PositionRun { nfa: nfa.into(), steps, leaves, follow });
    let mut trace = Trace::default();
    let given = prose::regex(regex);
    trace.step("Positions", &run, move |run| {
        let lines = vec![
            Cell::plain(format!("expression  {given}")),
            Cell::plain(format!("numbered    {}", numbered(&run.whole().regex, 1))),
        ];
        Frame::new(opening.clone()).work("", lines)
    });
    trace.section("First, last and follow", run.steps.len(), &run, PositionRun::part);
    trace.section("Moves", run.nfa.len(), &run, PositionRun::moves);
    let caption = format!(
        "The result is {}: the start, and one for each position. It has no ε-move, and every move \
         into a state reads the letter of its position.",
        shape(&result)
    );
    Ok(trace.ending_in(result, caption))
}
