//! Kleene's induction: the matrix of R_ij^(k) for each k.

use std::sync::Arc;

use super::Traced;
use crate::algorithms::Recorder;
use crate::algorithms::expression::rij::rij;
use crate::automata::{Automaton, Move, Regex, RegexKind, StateId};
use crate::budget::Limit;
use crate::explain::{Cell, Frame, Grid, Ink, Named, Scene, Trace, prose};
use crate::language::{Language, Plan};

/// Every R_ij^(k) of an automaton.
struct Matrices {
    title: String,
    automaton: Automaton,
    /// By k, then row, then column.
    entries: Vec<Regex>,
}

/// `R(1,2;0)` is R_12^(0); states count from 1.
fn entry_name(k: usize, i: usize, j: usize) -> String {
    format!("R({},{};{k})", i + 1, j + 1)
}

impl Matrices {
    fn entry(&self, k: usize, i: usize, j: usize) -> &Regex {
        let n = self.automaton.len();
        &self.entries[(k * n + i) * n + j]
    }

    /// The first `filled` entries for `k`.
    fn matrix(&self, k: usize, filled: usize, lit: Vec<(usize, usize)>, ink: Ink) -> Grid<'_> {
        let n = self.automaton.len();
        let focus = lit.first().copied();
        let cell = move |i, j| {
            if i * n + j < filled {
                Cell::new(
                    prose::regex(self.entry(k, i, j)),
                    if lit.contains(&(i, j)) { ink } else { Ink::Plain },
                )
            } else {
                Cell::new("·", Ink::Faint)
            }
        };
        let number = |state: usize| Cell::plain((state + 1).to_string());
        Grid::new(n, n, cell).with_header(number).with_labels(number).focused(focus)
    }

    fn scene(&self) -> Scene<'_> {
        Scene::new(&self.automaton).noting("number", |state| (state.index() + 1).to_string())
    }

    fn frame(&self, k: usize, step: usize) -> Frame<'_> {
        let n = self.automaton.len();
        let i = step / n;
        let j = step % n;
        let name = entry_name(k, i, j);
        let value = prose::regex(self.entry(k, i, j));
        let matrix = self.matrix(k, step + 1, vec![(i, j)], Ink::Current);
        let Some(old) = k.checked_sub(1) else {
            let from = StateId::new(i);
            let to = StateId::new(j);
            let direct = self.automaton.moves(from).filter(|m| m.1 == to).map(|(label, to)| Move {
                from,
                label,
                to,
            });
            let stay = prose::either(i == j, ", and ε stands for staying in the state", "");
            let moves = match direct.clone().next() {
                Some(_) => "the labels of the moves",
                None => "there is no move",
            };
            return Frame::new(format!(
                "With k = 0 a path may have no state in between. {name} = {value}: {moves} from \
                 {} to {}{stay}.",
                i + 1,
                j + 1
            ))
            .input(
                &self.title,
                self.scene().states([from], Ink::Current).moves(direct, Ink::Current),
            )
            .work("k = 0", matrix);
        };
        let parts = [(i, j), (i, old), (old, old), (old, j)];
        let formula = |[a, b, c, d]: [String; 4]| format!("{a} + {b} {c}* {d}");
        let rule = format!("{name} = {}", formula(parts.map(|(i, j)| entry_name(old, i, j))));
        let [avoiding, entering, looping, leaving] = parts.map(|(i, j)| self.entry(old, i, j));
        let is_nothing = |part: &Regex| matches!(part.kind(), RegexKind::Nothing);
        let [from, to] = [i + 1, j + 1];
        let caption = if is_nothing(entering) || is_nothing(leaving) {
            let (p, q) = if is_nothing(entering) { (from, k) } else { (k, to) };
            format!(
                "R({p},{q};{old}) = ∅, so no path from {from} to {to} can pass through {k}, and \
                 nothing is added: {name} = {value}."
            )
        } else {
            let filled = formula([avoiding, entering, looping, leaving].map(prose::factor));
            format!(
                "A path from {from} to {to} either avoids {k}, or goes to {k}, loops there and \
                 goes on: {name} = {filled} = {value}."
            )
        };
        Frame::new(caption)
            .input(&format!("k = {old}"), self.matrix(old, n * n, parts.into(), Ink::Related))
            .work(&format!("k = {k}"), matrix)
            .work("", rule)
    }
}

pub(super) fn trace(operand: Named, automaton: Automaton, plan: &Plan) -> Traced {
    let n = automaton.len();
    plan.budget.check(Limit::TraceSteps, n * n * (n + 1))?;
    let (regex, entries) = Recorder::record(|steps| rij(&automaton, plan.budget, steps))?;
    let starts = automaton.starts();
    let ways =
        starts.iter().flat_map(|i| automaton.finals().map(|j| entry_name(n, i.index(), j.index())));
    let caption = match prose::some(ways.collect::<Vec<_>>().into_iter(), " + ") {
        none if none.is_empty() => {
            "No path leads from a start state to a final one, so the expression is ∅.".into()
        }
        ways => {
            format!(
                "The expression is that of all paths from a start state to a final one: {ways}."
            )
        }
    };
    let result =
        Language::from_regex(regex, automaton.alphabet().clone(), &plan.budget.untraced())?;
    let matrices = Arc::new(Matrices { title: operand.title(), automaton, entries });
    let mut trace = Trace::default();
    trace.step("Start", &matrices, move |matrices| {
        Frame::new(format!(
            "Number the states 1 to {n}. R(i,j;k) is an expression for the words that lead from i \
             to j and pass no state above k on the way. Each k has a table, with a row for i and \
             a column for j, made from the table before."
        ))
        .work(&matrices.title, matrices.scene())
    });
    for k in 0..=n {
        trace.section(&format!("k = {k}"), n * n, &matrices, move |matrices, step| {
            matrices.frame(k, step)
        });
    }
    Ok(trace.ending_in(result, caption))
}
