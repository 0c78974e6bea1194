//! `every`, `some` and `no`: tries the cases in order, and reports the first that decides.
//!
//! Each thread goes through all the cases, but evaluates only those that it has drawn tickets for.
//! The case with the lowest number wins, so the answer does not depend on the threads.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::case::{Case, CaseVariable};
use super::description::Search;
use super::error::Evaluated;
use super::evaluate::{Evaluator, ResultUse};
use super::loops::Members;
use super::{Answer, Value};
use crate::automata::description::Part;
use crate::budget::Limit;
use crate::budget::threads::on_every_core;
use crate::language::measure;
use crate::syntax::{Claim, Domain, Expr, Quantifier};
use crate::text::{counted, grouped};

/// A thread draws at most this many tickets at once.
const MOST_TICKETS: u64 = 256;

/// What the threads share.
struct Sweep<'c> {
    claim: &'c Claim,
    /// The level of its first variable.
    first_level: usize,
    /// Whether each case has an allowance of its own.
    is_outermost: bool,
    next_ticket: AtomicU64,
    /// The lowest case that is known to end the claim.
    last_case: AtomicU64,
    /// Whether a variable has run over infinitely many words.
    is_infinite: AtomicBool,
}

/// One thread's way through the cases.
#[derive(Default)]
struct Progress {
    /// The number of the next case, counted from 0.
    case: u64,
    /// The values that its variables have taken, which bounds a claim whose inner ranges are empty.
    visited: usize,
    tickets: Range<u64>,
    /// Its first case that is unknown.
    unknown: Option<(u64, Answer)>,
}

/// With an answer if a case decided the claim.
type Flow = ControlFlow<Option<Answer>>;

impl Sweep<'_> {
    /// Whether the next case is this thread's.
    fn is_mine(&self, progress: &mut Progress) -> bool {
        while progress.case >= progress.tickets.end {
            // Early cases are drawn one by one, since there may be only a few and each may be slow.
            let count = (progress.case / 64).clamp(1, MOST_TICKETS);
            let first = self.next_ticket.fetch_add(count, Relaxed);
            progress.tickets = first..first + count;
        }
        progress.tickets.contains(&progress.case)
    }

    /// Does `work` with the first `bound` variables, which an error then names.
    fn within<T>(
        &self,
        evaluator: &Evaluator,
        bound: usize,
        work: impl FnOnce(&Evaluator) -> Evaluated<T>,
    ) -> Evaluated<T> {
        let result = if self.is_outermost {
            let allowance = &evaluator.budget.renewed();
            work(&evaluator.on(allowance))
                .and_then(|own| Ok(allowance.checkpoint().map(|()| own)?))
        } else {
            work(evaluator)
        };
        let names = self.claim.variables[..bound].iter().map(|(name, _)| &name.value);
        result.map_err(|error| error.with_variables(names, &evaluator.scope, self.first_level))
    }

    /// Goes through the cases in which the first `bound` variables are as `evaluator` has them.
    fn walk(
        &self,
        evaluator: &Evaluator,
        bound: usize,
        progress: &mut Progress,
    ) -> Evaluated<Flow> {
        let Some((_, domain)) = self.claim.variables.get(bound) else {
            return self.try_case(evaluator, progress);
        };
        let whole = self.within(evaluator, bound, |own| own.finite_domain(domain))?;
        let allowance = self.is_outermost.then(|| evaluator.budget.renewed());
        let lister = evaluator.on(allowance.as_ref().unwrap_or(evaluator.budget));
        let members: Members = match (domain, &whole) {
            (Domain::Parts(part, _), Some(Value::Word(word))) => {
                Box::new(part.of(word.symbols()).map(|own| {
                    lister.budget.spend(8 * (1 + word.len()))?;
                    Ok(if *part == Part::Position {
                        Value::Number(own.len().into())
                    } else {
                        Value::Word(own)
                    })
                }))
            }
            (Domain::Members(expr), Some(whole)) => lister.members(whole, expr)?,
            _ => match self.within(evaluator, bound, |own| own.deciding_word(self.claim, bound))? {
                Search::Found(word) => Box::new(std::iter::once(Ok(Value::Word(word)))),
                none => {
                    self.is_infinite.store(true, Relaxed);
                    if let (Search::Undecided(text), None) = (none, &progress.unknown) {
                        let reason = format!(
                            "‘{text}’ has no automaton, and a bounded search found no word that \
                             decides it"
                        );
                        progress.unknown = Some((
                            progress.case,
                            self.in_case(
                                Answer::from(Value::Unknown).because(reason),
                                evaluator,
                                bound,
                            ),
                        ));
                    }
                    progress.case += 1;
                    return Ok(Flow::Continue(()));
                }
            },
        };
        for member in members {
            progress.visited += 1;
            evaluator.budget.check(Limit::Cases, progress.visited / self.claim.variables.len())?;
            evaluator.budget.stop_if_cancelled()?;
            if progress.case > self.last_case.load(Relaxed) {
                return Ok(Flow::Break(None));
            }
            let member = member?;
            evaluator.budget.spend(if self.is_outermost { 0 } else { 4 * member.size() })?;
            let inner = evaluator.inside(evaluator.scope.clone().with(member));
            if let decided @ Flow::Break(_) = self.walk(&inner, bound + 1, progress)? {
                return Ok(decided);
            }
        }
        Ok(Flow::Continue(()))
    }

    fn try_case(&self, evaluator: &Evaluator, progress: &mut Progress) -> Evaluated<Flow> {
        let bound = self.claim.variables.len();
        if !self.is_outermost || self.is_mine(progress) {
            if self.is_outermost && (progress.case < 64 || progress.case.is_multiple_of(256)) {
                evaluator.budget.announce(&format!("case {}", grouped(progress.case + 1)));
            }
            let answer =
                self.within(evaluator, bound, |own| own.condition(&self.claim.condition))?;
            match answer.truth() {
                Some(holds) if holds == self.claim.quantifier.deciding_truth() => {
                    return Ok(Flow::Break(Some(self.in_case(answer, evaluator, bound))));
                }
                None if progress.unknown.is_none() => {
                    progress.unknown = Some((progress.case, self.in_case(answer, evaluator, bound)))
                }
                _ => {}
            }
        }
        progress.case += 1;
        Ok(Flow::Continue(()))
    }

    /// What an answer that no case decided is worth.
    fn coverage(&self, cases: u64) -> String {
        let verb = crate::explain::prose::either(
            self.claim.quantifier == Quantifier::Every,
            "holds",
            "fails",
        );
        match (cases, self.is_infinite.load(Relaxed)) {
            (0, _) => "there is no case to try".into(),
            (1, true) => format!("it {verb} for all of these infinitely many words"),
            _ => format!(
                "it {verb} in {}; this covers only these cases",
                counted(cases as usize, "case")
            ),
        }
    }

    /// The inner `answer`, with the values of the first `bound` variables.
    fn in_case(&self, mut answer: Answer, evaluator: &Evaluator, bound: usize) -> Answer {
        if evaluator.explains {
            let variable =
                |((name, _), level): (&(crate::syntax::Variable, _), usize)| CaseVariable {
                    name: name.value.clone(),
                    level,
                    value: evaluator.scope.value(level).clone(),
                };
            let own: Vec<_> = self.claim.variables[..bound]
                .iter()
                .zip(self.first_level..)
                .map(variable)
                .collect();
            answer.reason = Case::sentence(&own, answer.reason.as_deref(), evaluator.declared);
            Arc::make_mut(answer.case.get_or_insert_default()).variables.splice(..0, own);
        }
        answer
    }
}

impl Evaluator<'_> {
    /// What `domain` is made from; `None` if it has infinitely many words.
    fn finite_domain(&self, domain: &Domain) -> Evaluated<Option<Value>> {
        Ok(match domain {
            Domain::Words => None,
            Domain::Parts(_, whole) => Some(Value::Word(self.word_value(whole)?)),
            Domain::Members(expr) => match self.value(expr, ResultUse::Members)? {
                Value::Language(own)
                    if measure::extent(&own, self.budget)? != measure::Extent::Finite =>
                {
                    None
                }
                Value::Open(_) => None,
                other => Some(other),
            },
        })
    }

    /// `expr` is `claim`.
    pub(super) fn claim(&self, expr: &Expr, claim: &Claim) -> Evaluated<Answer> {
        let start = self.in_loop(expr);
        let sweep = Sweep {
            claim,
            first_level: start.scope.len(),
            is_outermost: !self.is_in_loop,
            next_ticket: AtomicU64::new(0),
            last_case: AtomicU64::new(u64::MAX),
            is_infinite: AtomicBool::new(false),
        };
        let share = |evaluator: &Evaluator| {
            let mut progress = Progress::default();
            let ending = match sweep.walk(evaluator, 0, &mut progress) {
                Ok(Flow::Break(answer)) => answer.map(Ok),
                Ok(Flow::Continue(())) => None,
                Err(error) => Some(Err(error)),
            };
            sweep
                .last_case
                .fetch_min(if ending.is_some() { progress.case } else { u64::MAX }, Relaxed);
            (progress, ending)
        };
        let shares = match (sweep.is_outermost, start.on(())) {
            (true, start) => on_every_core(self.budget, |_, _, budget| share(&start.on(budget))),
            (false, _) => vec![share(&start)],
        };
        let (mut cases, mut endings, mut unknowns) = (0, Vec::new(), Vec::new());
        for (progress, ending) in shares {
            cases = cases.max(progress.case);
            endings.extend(ending.map(|ending| (progress.case, ending)));
            unknowns.extend(progress.unknown);
        }
        let truth_if_decided = claim.quantifier.truth_if_decided();
        if let Some((case, ending)) = endings.into_iter().min_by_key(|ending| ending.0) {
            return Ok(self
                .reported(Answer { value: Value::Truth(truth_if_decided), ..ending? }, case + 1));
        } else if let Some((_, unknown)) = unknowns.into_iter().min_by_key(|unknown| unknown.0) {
            return Ok(self.reported(unknown, cases));
        }
        let answer = Answer::from(!truth_if_decided);
        if !self.explains {
            return Ok(answer);
        }
        Ok(answer.because(sweep.coverage(cases)).with("cases", cases))
    }

    /// `answer`, which is about one case, with the keys of a claim.
    fn reported(&self, mut answer: Answer, cases: u64) -> Answer {
        let Some(case) = answer.case.clone() else { return answer };
        answer.details.retain(|(key, _)| !matches!(*key, "cases" | "bindings"));
        // If the inner answer has no word to show, the last variable may be one.
        if let (None, Some(Value::Word(word))) = (
            answer.details.iter().find(|own| own.0 == "witness"),
            case.variables.last().map(|own| &own.value),
        ) {
            answer = answer.with("witness", word.text());
            Arc::make_mut(answer.case.get_or_insert_default()).sides = None;
        }
        answer.with("cases", cases).with("bindings", case.bindings(self.declared))
    }
}
