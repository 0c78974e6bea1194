//! Concatenation, star, plus and reversal: the moves that they add or turn.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Traced, chains, lists, operand_automaton, shape};
use crate::algorithms::Recorder;
use crate::algorithms::cofinite::lists::Rewrite;
use crate::algorithms::operations::rational as construct;
use crate::algorithms::operations::rational::Iteration;
use crate::automata::{Automaton, Move, Nfa};
use crate::budget::{Bounded, Budget};
use crate::explain::trace::readable;
use crate::explain::{Frame, Ink, Named, Scene, Trace, prose};
use crate::language::rational::{self, ConcatRoute, StarRoute};
use crate::language::{Language, Plan};

/// A recorded construction that adds or turns moves, one a step.
struct Additions {
    operands: Vec<(String, Automaton)>,
    result: Automaton,
    added: Vec<Move>,
    place: FxHashMap<Move, usize>,
}

/// Explains a new move, given the names of its ends; with the operand's move that it stems from.
type Why = fn(&Additions, Move, String, String) -> (String, Option<Move>);

impl Additions {
    fn new(operands: Vec<(String, Automaton)>, (result, added): (Nfa, Vec<Move>)) -> Arc<Self> {
        let place = added.iter().copied().zip(0..).collect();
        Arc::new(Self { operands, result: result.into(), added, place })
    }

    /// The result with its first `done` new moves. `old` is lit in the first operand.
    fn frame(&self, caption: String, done: usize, old: Option<Move>) -> Frame<'_> {
        let mut scene = Scene::new(&self.result)
            .only_moves(move |m| self.place.get(&m).is_none_or(|&at| at < done));
        if let Some(&last) = self.added[..done].last() {
            scene = scene.following(last);
        }
        let mut frame = Frame::new(caption).work("", scene);
        for (title, operand) in &self.operands {
            frame = frame.input(title, Scene::new(operand).moves(old, Ink::Current));
        }
        frame
    }

    /// Appends the step that `opening` explains, then one for each move, which `why` explains from
    /// the move and the names of its ends.
    fn append_to(self: Arc<Self>, trace: &mut Trace, opening: &'static str, why: Why) {
        trace.step("Start", &self, move |run| run.frame(opening.into(), 0, None));
        trace.section("Moves", self.added.len(), &self, move |run, step| {
            let added = run.added[step];
            let [from, to] =
                [added.from, added.to].map(|state| prose::name(run.result.names(), state));
            let (caption, old) = why(run, added, from, to);
            run.frame(caption, step + 1, old)
        });
    }
}

fn ending(trace: Trace, result: Language, caption: Option<String>) -> Traced {
    let caption = caption.unwrap_or_else(|| format!("The result is {}.", shape(&result)));
    Ok(trace.ending_in(result, caption))
}

pub(crate) fn concat([left, right]: [Named; 2], plan: &Plan) -> Traced {
    let mut trace = Trace::default();
    let caption = match rational::concat_route(left.language, right.language, plan)? {
        ConcatRoute::Chains(first, second) => Some(chains::append(
            &mut trace,
            Some((left.title(), first)),
            (right.title(), second),
            plan.budget,
        )?),
        ConcatRoute::General(first, second) => {
            let first = readable(first)?;
            let second = readable(second)?;
            let built =
                Recorder::record(|steps| construct::concat(&first, &second, plan.budget, steps))?;
            let opening = "Put the two side by side. Only the first keeps its start states, and only the second its final ones.";
            Additions::new(vec![(left.title(), first), (right.title(), second)], built).append_to(&mut trace, opening, |_, _, from, to| {
                (format!("A word of the first may end at {from}, so an empty move leads on to {to}, a start of the second."), None)
            });
            None
        }
    };
    ending(trace, rational::concat(left.language, right.language, plan)?, caption)
}

fn iterate(
    trace: &mut Trace,
    title: String,
    given: Automaton,
    iteration: Iteration,
    budget: &Budget,
) -> Bounded<()> {
    let built = Recorder::record(|steps| construct::iterate(&given, iteration, budget, steps))?;
    let opening = match iteration {
        Iteration::Star => {
            "Add a new start state, which is final, for ε. Making the old start final would be wrong if a move led into it."
        }
        Iteration::Plus => "The states stay. After a word, the automaton may start on another.",
    };
    Additions::new(vec![(title, given)], built).append_to(trace, opening, |run, added, from, to| {
        let caption = if added.from.index() < run.operands[0].1.len() {
            format!("A word may end at {from}, so an empty move leads back to {to} for the next one.")
        } else {
            format!("An empty move leads from the new start {from} to the old one, {to}.")
        };
        (caption, None)
    });
    Ok(())
}

pub(crate) fn star(operand: Named, plan: &Plan) -> Traced {
    let mut trace = Trace::default();
    let title = operand.title();
    let budget = plan.budget;
    let caption = match rational::star_route(operand.language, plan)? {
        StarRoute::Dynamic(missing) => Some(lists::star(&mut trace, &title, missing, budget)?),
        StarRoute::Subsets(dfa) => Some(chains::append(&mut trace, None, (title, dfa), budget)?),
        StarRoute::General(given) => {
            iterate(&mut trace, title, readable(given)?, Iteration::Star, budget)?;
            None
        }
    };
    ending(trace, rational::star(operand.language, plan)?, caption)
}

pub(crate) fn plus(operand: Named, plan: &Plan) -> Traced {
    let mut trace = Trace::default();
    iterate(
        &mut trace,
        operand.title(),
        operand_automaton(operand, plan)?,
        Iteration::Plus,
        plan.budget,
    )?;
    ending(trace, rational::plus(operand.language, plan)?, None)
}

pub(crate) fn reverse(operand: Named, plan: &Plan) -> Traced {
    let mut trace = Trace::default();
    let caption = match rational::reversible_list(operand.language, plan) {
        Some(list) => Some(lists::rewrite(&mut trace, list, Rewrite::Reverse, plan.budget)?),
        None => {
            let given = operand_automaton(operand, plan)?;
            let built = Recorder::record(|steps| construct::reverse(&given, plan.budget, steps))?;
            let opening = "The final states become the start states, and the start states final. Then every move is turned round.";
            Additions::new(vec![(operand.title(), given)], built).append_to(
                &mut trace,
                opening,
                |run, new, from, to| {
                    let on = run.result.alphabet().shown(new.label);
                    let old = Move { from: new.to, label: new.label, to: new.from };
                    (
                        format!(
                            "The move from {to} to {from} on {on} now leads from {from} to {to}."
                        ),
                        Some(old),
                    )
                },
            );
            None
        }
    };
    ending(trace, rational::reverse(operand.language, plan)?, caption)
}
