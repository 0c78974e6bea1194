//! Arden's lemma: a system of equations losing one unknown after another.

use std::sync::Arc;

use super::Traced;
use crate::algorithms::Recorder;
use crate::algorithms::expression::arden::{self, Equation, EquationStep, Reason};
use crate::automata::{Automaton, Regex, RegexKind, StateId};
use crate::explain::{Cell, Frame, Ink, Named, Scene, Trace, prose};
use crate::language::{Form, Language, Plan};

/// A recorded solution. Its first steps set up the equations, one for each state in order.
struct ArdenRun {
    opening: String,
    title: String,
    automaton: Automaton,
    steps: Vec<EquationStep>,
    /// By state, the steps that change its equation.
    history: Vec<Vec<usize>>,
    /// By state, the last step that needs its equation.
    needed_until: Vec<usize>,
}

fn in_front(coefficient: &Regex) -> String {
    match coefficient.kind() {
        RegexKind::Union(_) => prose::factor(coefficient),
        _ => prose::regex(coefficient),
    }
}

impl ArdenRun {
    fn unknown(&self, state: StateId) -> String {
        format!("L({})", prose::name(self.automaton.names(), state))
    }

    fn right_side(&self, Equation { terms, constant }: &Equation) -> String {
        if terms.is_empty() {
            return prose::regex(constant);
        }
        let term = |(&state, coefficient): (&StateId, &Regex)| {
            format!("{} {}", in_front(coefficient), self.unknown(state))
        };
        let sum = prose::some(terms.iter().map(term), " + ");
        if constant.is_nothing() { sum } else { format!("{sum} + {}", prose::regex(constant)) }
    }

    fn text(&self, state: StateId, equation: &Equation) -> String {
        format!("{} = {}", self.unknown(state), self.right_side(equation))
    }

    /// The equation of `state` after `step`, once it is set up.
    fn equation(&self, state: StateId, step: usize) -> Option<&Equation> {
        let changes = &self.history[state];
        let latest = changes[..changes.partition_point(|&change| change <= step)].last()?;
        Some(&self.steps[*latest].equation)
    }

    /// The equations that are still needed, with the changed one lit and the one put into it marked.
    fn system(&self, step: usize) -> Vec<Cell> {
        let EquationStep { state: changed, reason, .. } = &self.steps[step];
        let line = |state: StateId| {
            let equation =
                self.equation(state, step).filter(|_| step <= self.needed_until[state])?;
            let ink = match reason {
                _ if state == *changed => Ink::Current,
                Reason::Substituted(used) if state == *used => Ink::Related,
                _ => Ink::Plain,
            };
            Some(Cell::new(self.text(state, equation), ink))
        };
        self.automaton.states().filter_map(line).collect()
    }

    fn set_up(&self, step: usize) -> Frame<'_> {
        let EquationStep { state, equation, .. } = &self.steps[step];
        let name = prose::name(self.automaton.names(), *state);
        let moves = if equation.terms.is_empty() {
            format!("{name} has no move")
        } else {
            format!(
                "Each move of {name} gives one term: its letter, followed by the unknown of its \
                 target"
            )
        };
        let end =
            prose::either(self.automaton.is_accepting(*state), ". It is final, which adds ε", "");
        let scene = Scene::new(&self.automaton).states([*state], Ink::Current);
        Frame::new(format!("{moves}{end}. So {}.", self.text(*state, equation)))
            .input(&self.title, scene)
            .work("", self.system(step))
    }

    fn solve(&self, step: usize) -> Frame<'_> {
        let EquationStep { state, equation, reason } = &self.steps[step];
        let unknown = self.unknown(*state);
        let now = self.text(*state, equation);
        let before = self.equation(*state, step - 1).unwrap_or(equation);
        let caption = match reason {
            Reason::Solved { coefficient: Some(coefficient) } => {
                let mut rest = before.clone();
                rest.terms.remove(state);
                format!(
                    "{unknown} stands on both sides, as X = AX + B with A = {} and B = {}. A does \
                     not contain ε, so by Arden's lemma X = A*B: {now}.",
                    prose::regex(coefficient),
                    self.right_side(&rest)
                )
            }
            Reason::Substituted(used) => format!(
                "Put the right side of {} into {}. Multiply out, and collect the terms of each \
                 unknown: {now}.",
                self.unknown(*used),
                self.text(*state, before)
            ),
            _ => {
                format!("{unknown} is not on its own right side, so {now} is already its solution.")
            }
        };
        Frame::new(caption).work("", self.system(step))
    }
}

pub(super) fn trace(
    operand: Named,
    automaton: Automaton,
    first: &[StateId],
    plan: &Plan,
) -> Traced {
    let budget = plan.budget;
    let (regex, steps) = Recorder::record(|steps| arden::solve(&automaton, first, budget, steps))?;
    let result = Language::from_regex(regex, automaton.alphabet().clone(), &budget.untraced())?;
    let mut history = vec![Vec::new(); automaton.len()];
    let mut needed_until = vec![usize::MAX; automaton.len()];
    let mut turns = Vec::new();
    for (at, EquationStep { state, reason, .. }) in steps.iter().enumerate() {
        history[*state].push(at);
        let used = match reason {
            Reason::Moves => continue,
            Reason::Solved { .. } => {
                turns.push((at, *state));
                *state
            }
            Reason::Substituted(used) => *used,
        };
        if !automaton.is_start(used) {
            needed_until[used] = at;
        }
    }
    let title = operand.title();
    let source = match operand.language.form() {
        Form::Automaton(given) if given.has_empty_moves() => "Remove the ε-moves, and remove each \
                                                              state that is on no path from the \
                                                              start to a final state. "
            .into(),
        Form::Automaton(given) if given.len() == automaton.len() => String::new(),
        Form::Automaton(_) => {
            "Remove each state that is on no path from the start to a final state. ".into()
        }
        _ => format!("Take an automaton for {title} with no ε-move. "),
    };
    let opening = format!(
        "{source}For each state q, let L(q) be the words that lead from q to a final state. Write \
         an equation for each of these unknowns, and then solve for one after another."
    );
    let run = Arc::new(ArdenRun { opening, title, automaton, steps, history, needed_until });
    let mut trace = Trace::default();
    trace.step("Start", &run, |run| {
        Frame::new(run.opening.clone()).work(&run.title, Scene::new(&run.automaton))
    });
    trace.section("Equations", run.automaton.len(), &run, ArdenRun::set_up);
    for (nth, &(first, state)) in turns.iter().enumerate() {
        let end = turns.get(nth + 1).map_or(run.steps.len(), |next| next.0);
        let title = format!("Solve for {}", run.unknown(state));
        trace.section(&title, end - first, &run, move |run, step| run.solve(first + step));
    }
    let starts = run.automaton.starts();
    let unknowns = prose::some(starts.iter().map(|&start| run.unknown(start)), " + ");
    let caption = format!(
        "No unknown is left. The language is the words that lead from a start state to a final \
         one, {unknowns}."
    );
    Ok(trace.ending_in(result, caption))
}
