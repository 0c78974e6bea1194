//! The verdict and the score of one answer.

use std::sync::Arc;

use super::{Construction, Problem, Reference, own_work};
use crate::automata::{Automaton, Places};
use crate::budget::Budget;
use crate::lab::credit::{LEAST_FOR_ONE_CHANGE, MOST_FOR_WRONG, agreement};
use crate::lab::gradebook::{Mark, Verdict};
use crate::lab::wanted::Wanted;
use crate::language::compare::{Counterexample, Holder, Relation, compare};
use crate::language::open::{AnyLanguage, Refutation};
use crate::language::{Form, Language, LanguageError, Plan, repair};
use crate::syntax::write;
use crate::workspace::evaluate::{Evaluator, ResultUse};
use crate::workspace::function::Callee;
use crate::workspace::operations::{self, distinguishable};
use crate::workspace::record::Record;
use crate::workspace::{Definition, EvalFault, Function, Value, Workspace};

/// A larger answer is not kept with its mark.
const KEPT_WEIGHT: usize = 20_000;

fn witness(found: &Counterexample) -> Option<(String, bool)> {
    Some((found.word.text(), found.holder == Holder::First))
}

fn literal(answer: &Language) -> Option<String> {
    (answer.weight() <= KEPT_WEIGHT).then(|| write::literal(answer))
}

/// A failure of the comparison. Only a limit is named, since any other message may quote the reference.
fn not_compared(error: &LanguageError) -> Mark {
    let note = match error {
        LanguageError::Stopped(stop) => stop.to_string(),
        _ => "it could not be compared with the solution".into(),
    };
    Mark {
        review: !matches!(error, LanguageError::Stopped(_)),
        ..Mark::failed(Verdict::Unreadable, note)
    }
}

impl Problem {
    /// Whether `answer` has the reference's words, as far as that can be seen.
    pub(in crate::workspace) fn is_met_by(&self, answer: Language, budget: &Budget) -> bool {
        let compared = self.language().map(|own| {
            AnyLanguage::Regular(answer).refute(own, Relation::Equal, &Plan::new(budget))
        });
        matches!(compared, Some(Ok(Refutation::None | Refutation::NoneUpTo(_))))
    }

    /// The share of the points that a wrong language earns, and why.
    fn partial_credit(
        &self,
        answer: &Language,
        reference: &AnyLanguage,
        budget: &Budget,
    ) -> Result<(f64, String), LanguageError> {
        if !self.has_partial_credit {
            return Ok((0.0, "This problem has no partial credit.".into()));
        }
        let minimal = answer.minimal(budget)?;
        let has = |is_final| minimal.states().any(|state| minimal.is_accepting(state) == is_final);
        let has_all_letters =
            answer.alphabet().union(reference.alphabet()).size() == answer.alphabet().size();
        if !has(true) || !has(false) && has_all_letters {
            let words = if has(true) { "every word" } else { "no word" };
            return Ok((0.0, format!("It accepts {words}, which earns no partial credit.")));
        }
        let found = agreement(answer, reference, budget)?;
        let percent = |share: f64| format!("{:.1}%", 100.0 * share);
        let account = format!(
            "On average over the lengths up to {}, it accepts {} of the words that \
             it should accept, and rejects {} of the others. That earns \
                 {MOST_FOR_WRONG} × max(0, {} + {} − 100%) = {} of the points.",
            found.longest,
            percent(found.accepted),
            percent(found.rejected),
            percent(found.accepted),
            percent(found.rejected),
            percent(found.credit()),
        );
        let is_dfa = matches!(answer.form(), Form::Automaton(Automaton::Dfa(_)))
            && answer.grammar().is_none();
        let is_trivial = found.accepted == 1.0 && found.rejected == 0.0 && !has_all_letters;
        let target = reference
            .regular()
            .filter(|_| is_dfa && !is_trivial && found.credit() < LEAST_FOR_ONE_CHANGE);
        Ok(
            match target
                .map(|target| repair::repair(answer, target, 1, budget))
                .transpose()?
                .flatten()
            {
                Some(_) => (
                    LEAST_FOR_ONE_CHANGE,
                    format!(
                        "{account} But one change makes it right, so it earns {}.",
                        percent(LEAST_FOR_ONE_CHANGE)
                    ),
                ),
                None => (found.credit(), account),
            },
        )
    }

    /// `is_pattern` says whether it was written in the programmer's notation.
    pub(in crate::workspace) fn mark_language(
        &self,
        answer: &Language,
        is_pattern: bool,
        budget: &Budget,
    ) -> Mark {
        let Some(reference) = self.language().filter(|_| !self.wanted.is_function()) else {
            return self.no_answer("a language");
        };
        let mut mark =
            Mark { verdict: Verdict::Correct, answer: literal(answer), ..Mark::default() };
        if let (Form::Automaton(drawn), Some(_)) = (answer.form(), &mark.answer) {
            mark.places = Places::of(drawn);
        }
        let compared = AnyLanguage::Regular(answer.clone()).refute(
            reference,
            Relation::Equal,
            &Plan::new(budget),
        );
        let (mut share, mut account) = (1.0, "It has exactly the right words.".to_owned());
        match compared {
            Err(error) => {
                return Mark { answer: mark.answer, places: mark.places, ..not_compared(&error) };
            }
            Ok(Refutation::None) => {}
            Ok(Refutation::NoneUpTo(length)) => {
                mark.notes.push(format!("it was compared only up to length {length}"));
                account = format!("It has the right words up to length {length}.");
            }
            Ok(Refutation::Found(found)) => {
                (mark.verdict, mark.witness) = (Verdict::Wrong, witness(&found));
                (share, account) = self
                    .partial_credit(answer, reference, &budget.renewed())
                    .unwrap_or_else(|_| {
                        mark.review = true;
                        (
                            0.0,
                            "Its words could not be counted, so it has no partial credit yet."
                                .into(),
                        )
                    });
                if reference.regular().is_none() {
                    mark.notes.push(
                        "the solution has no automaton, so words were compared only up to a length"
                            .into(),
                    );
                }
            }
        }
        if let Some(why) = self.misfit(answer, is_pattern) {
            mark.verdict =
                if mark.verdict == Verdict::Correct { Verdict::WrongForm } else { mark.verdict };
            mark.notes.insert(0, why);
            share /= 2.0;
            account += " It breaks a rule of form, which halves the score.";
        }
        Mark { score: self.points.times(share), account, ..mark }
    }

    fn no_answer(&self, given: &str) -> Mark {
        Mark::failed(
            Verdict::WrongForm,
            format!("{} is wanted, and {given} is no answer to that", self.wanted.noun()),
        )
    }

    fn full_marks(&self, note: String) -> Mark {
        Mark { verdict: Verdict::Correct, score: self.points, notes: vec![note], ..Mark::default() }
    }

    fn mark_construction(
        &self,
        reference: &Construction,
        callee: &Callee,
        evaluator: &Evaluator,
    ) -> Mark {
        let span = evaluator.formula.span();
        for (case, (operands, expected)) in reference.cases.iter().enumerate() {
            let budget = &evaluator.budget.renewed();
            let built = evaluator.on(budget).construct(callee, operands, span, ResultUse::States);
            if let Some(name) = evaluator.record.first_builder() {
                return self.no_answer(&own_work::operation(name));
            }
            let result = match built {
                Ok(result) => result,
                Err(error) => {
                    let verdict = if error.fault.stop().is_some() {
                        Verdict::Unreadable
                    } else {
                        Verdict::Wrong
                    };
                    return Mark {
                        case: Some(case),
                        ..Mark::failed(verdict, first_line(&error.fault))
                    };
                }
            };
            match compare(&result, expected, Relation::Equal, &Plan::new(budget)) {
                Ok(None) => {}
                Err(stop) => return not_compared(&stop.into()),
                Ok(Some(found)) => {
                    let inputs = reference
                        .parameters
                        .iter()
                        .zip(operands)
                        .map(|(name, own)| format!("{name} = {}", in_one_line(own, budget)));
                    let note = format!("it fails for {}", crate::explain::prose::and(inputs));
                    let account = "A wrong construction earns no partial credit.".into();
                    return Mark {
                        case: Some(case),
                        witness: witness(&found),
                        answer: literal(&result),
                        account,
                        ..Mark::failed(Verdict::Wrong, note)
                    };
                }
            }
        }
        self.full_marks(reference.extent())
    }

    fn mark_fooling_set(
        &self,
        reference: &AnyLanguage,
        callee: Callee,
        evaluator: &Evaluator,
    ) -> Mark {
        // A regular language has only so many words that differ.
        let classes = reference.regular().and_then(|own| own.complexity(evaluator.budget).ok());
        let count = classes.unwrap_or(usize::MAX).min(operations::USUAL_FOOLING_WORDS);
        let family = (callee, evaluator.formula.span().clone());
        match distinguishable(evaluator, reference, &family, None, count) {
            Ok(answer) if answer.truth() == Some(true) => {
                self.full_marks(format!("its first {count} words are pairwise distinguishable"))
            }
            Ok(answer) => Mark {
                review: answer.truth().is_none(),
                ..Mark::failed(Verdict::Wrong, answer.reason.unwrap_or_default())
            },
            Err(error) => match &*error.fault {
                EvalFault::Language(error) => not_compared(error),
                fault => Mark::failed(Verdict::Unreadable, first_line(fault)),
            },
        }
    }
}

fn first_line(fault: &EvalFault) -> String {
    fault.to_string().lines().next().unwrap_or_default().into()
}

fn in_one_line(language: &Language, budget: &Budget) -> String {
    let regex = crate::language::convert::regex(language, &Plan::new(budget));
    regex.map_or_else(|_| "a DFA".into(), |own| write::literal(&own))
}

impl Definition {
    pub(in crate::workspace) fn is_pattern(&self) -> bool {
        self.formula().operation().is_some_and(|own| own.name == operations::PATTERN)
    }
}

impl Workspace {
    /// The mark of the definition `name` if that is no answer to `problem` at all.
    pub(in crate::workspace) fn disqualification(
        &self,
        name: &str,
        problem: &Problem,
        budget: &Budget,
    ) -> Option<Mark> {
        let definition = self.get(name)?;
        if problem.is_blank(definition.formula(), budget) {
            return Some(Mark::failed(Verdict::Missing, "it was left blank"));
        }
        let value = match &definition.value {
            Ok(answer) => &answer.value,
            Err(fault) => return Some(Mark::failed(Verdict::Unreadable, first_line(fault))),
        };
        let parameters = match &problem.reference {
            Reference::Construction(own) => Some(own.parameters.len()),
            _ => (problem.wanted == Wanted::Fooling).then_some(1),
        };
        let given = match value {
            Value::Function(own)
                if parameters.is_some_and(|wanted| wanted != own.parameters().len()) =>
            {
                Some(format!(
                    "a function with {}",
                    crate::text::counted(own.parameters().len(), "parameter")
                ))
            }
            Value::Function(_) if problem.wanted.is_function() => None,
            Value::Language(_) if !problem.wanted.is_function() => None,
            other => Some(other.kind().into()),
        };
        self.shortcut(name, problem.wanted).or(given).map(|given| problem.no_answer(&given))
    }

    /// The mark of the definition `name` as an answer to `problem`, whose reference is not withheld.
    pub(in crate::workspace) fn mark(
        &self,
        name: &str,
        problem: &Problem,
        budget: &Budget,
    ) -> Mark {
        let Some(definition) = self.get(name) else { return Mark::default() };
        if let Some(mark) = self.disqualification(name, problem, budget) {
            // The blank answer is right if the language is empty.
            let is_right = definition.language().is_some_and(|own| {
                mark.verdict == Verdict::Missing && problem.is_met_by(own.clone(), budget)
            });
            if !is_right {
                return mark;
            }
        }
        let record = &Record::new(false);
        let evaluator = &Evaluator::new(self, definition.formula(), record, budget);
        let callee =
            |function: &Arc<Function>| Callee { name: name.into(), function: function.clone() };
        match (definition.value.as_ref().map(|own| &own.value), &problem.reference) {
            (Ok(Value::Language(answer)), _) => match answer.built(budget) {
                Ok(answer) => {
                    let mut mark = problem.mark_language(&answer, definition.is_pattern(), budget);
                    if let Some(maker) = self.converter(name, problem.wanted) {
                        mark.review = true;
                        mark.notes.push(format!("it was made by {maker}"));
                    }
                    mark
                }
                Err(stop) => not_compared(&stop.into()),
            },
            (Ok(Value::Function(own)), Reference::Construction(reference)) => {
                problem.mark_construction(reference, &callee(own), evaluator)
            }
            (Ok(Value::Function(own)), Reference::Language(reference)) => {
                problem.mark_fooling_set(reference, callee(own), evaluator)
            }
            _ => Mark::default(),
        }
    }
}
