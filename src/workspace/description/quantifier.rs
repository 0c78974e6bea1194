//! Quantifiers in a description, its hidden variables, and claims about infinitely many words.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Compiled, Compiler, Halt};
use crate::automata::Word;
use crate::automata::description::{
    Condition, Description, Exists, Part, Range, Sort, Term, Variable,
};
use crate::budget::Limit;
use crate::language::open::{self, AnyLanguage};
use crate::language::{Listed, measure};
use crate::syntax::{self, Claim, Domain, Expr};
use crate::workspace::Warning;
use crate::workspace::error::Evaluated;
use crate::workspace::evaluate::Evaluator;

/// A quantifier over a list is written out, and a finite language is listed, up to this many members.
const MOST_MEMBERS: usize = 10_000;

/// The expressions after `in`.
pub(super) fn wholes(variables: &[(syntax::Variable, Domain)]) -> impl Iterator<Item = &Expr> {
    variables.iter().filter_map(|(_, domain)| {
        if let Domain::Members(whole) = domain { Some(whole) } else { None }
    })
}

impl Compiler<'_> {
    /// `expr` is `claim`.
    pub(super) fn claim(
        &mut self,
        evaluator: &Evaluator,
        expr: &Expr,
        claim: &Claim,
    ) -> Compiled<Condition> {
        let decided = self.deciding(&evaluator.in_loop(expr), claim, 0, expr.span.text())?;
        Ok(if claim.quantifier.truth_if_decided() { decided } else { decided.negated() })
    }

    /// That some values of the variables of `claim`, after the first `bound`, decide it.
    fn deciding(
        &mut self,
        evaluator: &Evaluator,
        claim: &Claim,
        bound: usize,
        text: &str,
    ) -> Compiled<Condition> {
        let Some((name, domain)) = claim.variables.get(bound) else {
            let condition = self.condition(evaluator, &claim.condition)?;
            return Ok(if claim.quantifier.deciding_truth() {
                condition
            } else {
                condition.negated()
            });
        };
        let with = |compiler: &mut Self, value| {
            compiler.deciding(
                &evaluator.inside(evaluator.scope.clone().with(value)),
                claim,
                bound + 1,
                text,
            )
        };
        let (variable, mut guard) = (Variable(self.variables.len()), None);
        let range = match domain {
            Domain::Words => Range::All,
            Domain::Parts(part, whole) => Range::Parts(*part, self.term(evaluator, whole)?),
            Domain::Members(whole) => {
                let value = self.whole(evaluator, whole)?;
                if value.alphabet().is_none() && !matches!(whole.kind, syntax::ExprKind::Set { .. })
                {
                    let members = evaluator
                        .members(&value, whole)?
                        .take(MOST_MEMBERS + 1)
                        .collect::<Evaluated<Vec<_>>>()?;
                    let members = Some(members)
                        .filter(|own| own.len() <= MOST_MEMBERS)
                        .ok_or(Halt::Beyond)?;
                    return Ok(Condition::any(
                        members
                            .into_iter()
                            .map(|own| with(self, own))
                            .collect::<Compiled<Vec<_>>>()?,
                    ));
                }
                let language =
                    evaluator.as_any_language(whole, &value, || Cow::Borrowed(&self.known))?;
                let range = few_words(&language, evaluator)?
                    .map_or(Range::All, |words| Range::Among(words.into()));
                guard = Some(self.member_of(Term::of(variable), language, whole, &whole.span));
                range
            }
        };
        let position = if let Range::Parts(Part::Position, whole) = &range {
            Some((variable, whole.clone()))
        } else {
            None
        };
        let value =
            self.declare(&name.value, if position.is_some() { Sort::Position } else { Sort::Word });
        let outer = self.positions.len();
        if let Some(position) = position {
            self.declare(&name.value, Sort::Word);
            self.positions.push(position);
        }
        let inner = with(self, value);
        self.positions.truncate(outer);
        let condition = Condition::all(guard.into_iter().chain([inner?]));
        let truth_if_none = Some(!claim.quantifier.truth_if_decided());
        Ok(merged(Exists {
            variables: vec![variable],
            range,
            condition,
            text: text.into(),
            truth_if_none,
        }))
    }

    /// `condition`, for some values of the `hidden` variables. `expr` is its expression.
    pub(super) fn hiding(
        &self,
        evaluator: &Evaluator,
        mut hidden: Vec<Variable>,
        condition: Condition,
        expr: &Expr,
    ) -> Condition {
        hidden.retain(|own| condition.speaks_of(*own));
        for variable in &hidden {
            let is_linked = |(test, _): (&crate::automata::description::Test, _)| {
                let variables = test.variables();
                variables.contains(variable) && variables.iter().any(|own| own != variable)
            };
            if !condition.tests().any(is_linked) && condition.quantifiers().next().is_none() {
                evaluator.record.warn(Warning::LoneHidden(self.variables[variable.0].0.clone()));
            }
        }
        let is_about_them = |part: &Condition| hidden.iter().any(|own| part.speaks_of(*own));
        let (inside, outside): (Vec<_>, Vec<_>) =
            condition.into_conjuncts().into_iter().partition(is_about_them);
        let exists = Exists {
            variables: hidden,
            range: Range::All,
            condition: Condition::all(inside),
            text: expr.span.text().into(),
            truth_if_none: None,
        };
        Condition::all(
            outside
                .into_iter()
                .chain((!exists.variables.is_empty()).then(|| Condition::Exists(Box::new(exists)))),
        )
    }
}

/// `some x: A and some y: B` as one quantifier, so that either variable may be tied to the other.
fn merged(mut outer: Exists) -> Condition {
    if let (Range::All, Some(Condition::Exists(inner))) =
        (&outer.range, outer.condition.conjuncts().last())
        && matches!(inner.range, Range::All)
        && inner.text == outer.text
    {
        let (inner, mut parts) = (inner.clone(), outer.condition.into_conjuncts());
        parts.pop();
        outer.variables.extend(inner.variables);
        outer.condition = Condition::all(parts.into_iter().chain([inner.condition]));
    }
    Condition::Exists(Box::new(outer))
}

fn few_words(language: &AnyLanguage, evaluator: &Evaluator) -> Evaluated<Option<Vec<Word>>> {
    const WORK: u64 = 1_000_000;
    let Some(language) = language.regular() else { return Ok(None) };
    let listed = evaluator.budget.attempt(WORK, |budget| {
        let is_finite = measure::extent(language, budget)? == measure::Extent::Finite;
        is_finite
            .then(|| measure::first_words(language, Listed::Members, MOST_MEMBERS + 1, budget))
            .transpose()
    })?;
    Ok(listed.flatten().filter(|words| words.len() <= MOST_MEMBERS))
}

/// What a search among infinitely many words has found.
pub(in crate::workspace) enum Search {
    Found(Word),
    /// No word will do.
    None,
    Undecided(Arc<str>),
}

impl Evaluator<'_> {
    /// The first value, for the variable after the first `bound` of `claim`, with which some case decides
    /// it. That variable runs over infinitely many words.
    pub(in crate::workspace) fn deciding_word(
        &self,
        claim: &Claim,
        bound: usize,
    ) -> Evaluated<Search> {
        let mut compiler = Compiler::default();
        compiler.evaluate_first(self, wholes(&claim.variables[bound..]), self.scope.len())?;
        compiler.find_letters(self, [&claim.condition], self.scope.len())?;
        let text = claim.condition.span.text();
        let condition = match compiler.deciding(self, claim, bound, text) {
            Ok(condition) => condition,
            Err(Halt::Error(error)) => return Err(error),
            Err(Halt::Beyond) => return Ok(Search::Undecided(text.into())),
        };
        let description = Description {
            shape: Term::default(),
            shape_text: "".into(),
            variables: compiler.variables.clone(),
            condition,
        };
        let alphabet = compiler.alphabet(self, &description)?;
        self.budget.check(Limit::Nesting, description.variables.len())?;
        match open::first_witness(description, &alphabet, &compiler.operands, self.budget) {
            Ok(found) => Ok(found.map_or(Search::None, Search::Found)),
            Err(crate::language::LanguageError::Undecided(_)) => Ok(Search::Undecided(text.into())),
            Err(error) => Err(error.into()),
        }
    }
}
