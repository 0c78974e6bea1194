//! Concatenation, star, plus and reversal: the moves that they add or turn.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Traced, automaton_origin, chains, lists, operand_automaton, shape};
use crate::algorithms::Recorder;
use crate::algorithms::cofinite::lists::Rewrite;
use crate::algorithms::operations::rational as construct;
use crate::algorithms::operations::rational::Iteration;
use crate::automata::{Automaton, Move, Nfa, StateId, StateNames};
use crate::budget::{Bounded, Budget};
use crate::explain::trace::{NAME_CELLS, readable, shortened};
use crate::explain::{Frame, Ink, Named, Scene, Trace, prose};
use crate::language::rational::{self, ConcatRoute, StarRoute};
use crate::language::{Form, Language, Plan, closures};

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
        Arc::new(Self { operands, result: shortened(result.into(), NAME_CELLS), added, place })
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
    fn append_to(self: Arc<Self>, trace: &mut Trace, opening: String, why: Why) -> Ending {
        trace.step("Start", &self, move |run| run.frame(opening.clone(), 0, None));
        trace.section("Moves", self.added.len(), &self, move |run, step| {
            let added = run.added[step];
            let [from, to] =
                [added.from, added.to].map(|state| prose::name(run.result.names(), state));
            let (caption, old) = why(run, added, from, to);
            run.frame(caption, step + 1, old)
        });
        Ending::Built(self.result.names().clone())
    }
}

/// How a route ends.
enum Ending {
    /// In an automaton on the states that the steps have shown under these names.
    Built(StateNames),
    Caption(String),
}

fn ending(trace: Trace, result: Language, ending: Ending) -> Traced {
    Ok(match ending {
        Ending::Caption(caption) => trace.ending_in(result, caption),
        Ending::Built(names) => {
            let caption = match result.form() {
                Form::Automaton(_) => {
                    format!("Every move is in place. The result is {}.", shape(&result))
                }
                _ => "Every move is in place. The automaton's words can be given as a list again."
                    .into(),
            };
            trace.ending_with_names(result, &names, caption)
        }
    })
}

pub(crate) fn concat([left, right]: [Named; 2], plan: &Plan) -> Traced {
    let mut trace = Trace::default();
    let end =
        match rational::concat_route(left.language, right.language, plan)? {
            ConcatRoute::Chains(first, second) => Ending::Caption(chains::append(
                &mut trace,
                Some((left.title(), first)),
                (right.title(), second),
                plan.budget,
            )?),
            ConcatRoute::General(first, second) => {
                let first = readable(first)?;
                let second = readable(second)?;
                let built = Recorder::record(|steps| {
                    construct::concat(&first, &second, plan.budget, steps)
                })?;
                let opening = automaton_origin(left)
                    + &automaton_origin(right)
                    + "A word must pass through the first automaton and then the second. So put \
                       them in one table, where only the first keeps its start and only the \
                       second its final states.";
                Additions::new(vec![(left.title(), first), (right.title(), second)], built)
                    .append_to(&mut trace, opening, |_, _, from, to| {
                        (
                            format!(
                                "A word of the first language may end at {from}, so add an ε-move \
                                 from {from} to {to}, where the second starts."
                            ),
                            None,
                        )
                    })
            }
        };
    ending(trace, rational::concat(left.language, right.language, plan)?, end)
}

pub(crate) fn epsilon_union([left, right]: [Named; 2], plan: &Plan) -> Traced {
    let first = operand_automaton(left, plan)?;
    let second = operand_automaton(right, plan)?;
    let built = Recorder::record(|steps| construct::union(&first, &second, plan.budget, steps))?;
    let opening = format!(
        "{}{}A word may pass through either automaton. So put them in one table, where both keep \
         their final states, and add a new start state, {}, to choose between them.",
        automaton_origin(left),
        automaton_origin(right),
        built.0.names().get(StateId::new(first.len() + second.len()))
    );
    let mut trace = Trace::default();
    let additions = Additions::new(vec![(left.title(), first), (right.title(), second)], built);
    let end = additions.append_to(&mut trace, opening, |run, added, from, to| {
        let side = prose::either(added.to.index() < run.operands[0].1.len(), "first", "second");
        (
            format!(
                "Add an ε-move from {from} to {to}, where the {side} automaton starts, so that \
                 its words are accepted."
            ),
            None,
        )
    });
    ending(trace, closures::epsilon_union(left.language, right.language, plan)?, end)
}

fn iterate(
    trace: &mut Trace,
    operand: Named,
    given: Automaton,
    iteration: Iteration,
    budget: &Budget,
) -> Bounded<Ending> {
    let built = Recorder::record(|steps| construct::iterate(&given, iteration, budget, steps))?;
    let rule = match iteration {
        Iteration::Star => format!(
            "The star contains ε, so add a new start state, {}, which is final. Making the old \
             start final would accept too much if a move led into it.",
            built.0.names().get(StateId::new(given.len()))
        ),
        Iteration::Plus => "The states stay as they are. After each word of the language, the \
                            automaton must be able to begin another one."
            .into(),
    };
    let opening = automaton_origin(operand) + &rule;
    Ok(Additions::new(vec![(operand.title(), given)], built).append_to(
        trace,
        opening,
        |run, added, from, to| {
            let caption = if added.from.index() < run.operands[0].1.len() {
                format!(
                    "A word may end at the final state {from}, so add an ε-move from {from} to \
                     {to}, the start, for the next word."
                )
            } else {
                format!(
                    "Add an ε-move from {from} to {to}, the old start, so that a word of the \
                     language can begin."
                )
            };
            (caption, None)
        },
    ))
}

pub(crate) fn star(operand: Named, plan: &Plan) -> Traced {
    let mut trace = Trace::default();
    let title = operand.title();
    let budget = plan.budget;
    let end = match rational::star_route(operand.language, plan)? {
        StarRoute::Dynamic(missing) => {
            Ending::Caption(lists::star(&mut trace, &title, missing, budget)?)
        }
        StarRoute::Subsets(dfa) => {
            Ending::Caption(chains::append(&mut trace, None, (title, dfa), budget)?)
        }
        StarRoute::General(given) => {
            iterate(&mut trace, operand, readable(given)?, Iteration::Star, budget)?
        }
    };
    ending(trace, rational::star(operand.language, plan)?, end)
}

pub(crate) fn plus(operand: Named, plan: &Plan) -> Traced {
    let mut trace = Trace::default();
    let end = iterate(
        &mut trace,
        operand,
        operand_automaton(operand, plan)?,
        Iteration::Plus,
        plan.budget,
    )?;
    ending(trace, rational::plus(operand.language, plan)?, end)
}

pub(crate) fn reverse(operand: Named, plan: &Plan) -> Traced {
    let mut trace = Trace::default();
    let end = match rational::reversible_list(operand.language, plan) {
        Some(list) => {
            Ending::Caption(lists::rewrite(&mut trace, list, Rewrite::Reverse, plan.budget)?)
        }
        None => {
            let given = operand_automaton(operand, plan)?;
            let built = Recorder::record(|steps| construct::reverse(&given, plan.budget, steps))?;
            let opening = automaton_origin(operand)
                + "To read a word backwards, follow its path backwards. So the final states \
                   become the start states, the start becomes final, and each move is reversed.";
            Additions::new(vec![(operand.title(), given)], built).append_to(
                &mut trace,
                opening,
                |run, new, from, to| {
                    let on = run.result.alphabet().shown(new.label);
                    let old = Move { from: new.to, label: new.label, to: new.from };
                    (
                        format!(
                            "Reverse the move from {to} to {from} on {on}: it becomes a move from \
                             {from} to {to} on {on}."
                        ),
                        Some(old),
                    )
                },
            )
        }
    };
    ending(trace, rational::reverse(operand.language, plan)?, end)
}
