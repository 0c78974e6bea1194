//! The calls whose method decides between an automaton and an expression.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::{StateId, Substitution};
use crate::explain::{Trace, traces};
use crate::language::{
    Language, LanguageError, Method, closures, convert, derived, expression, rational,
};
use crate::workspace::call::Call;
use crate::workspace::error::Evaluated;
use crate::workspace::evaluate::ResultUse;
use crate::workspace::{Answer, EvalFault, Value};

pub(super) fn trace_nfa(c: &Call) -> Evaluated<Trace> {
    let operand = c.operand(0)?;
    if c.method.is_some() {
        expression::given(&operand.1, c.method)?;
    }
    Ok(match c.method {
        Some(Method::Glushkov) => traces::glushkov(operand.named(), c.budget())?,
        Some(Method::Antimirov) => traces::antimirov(operand.named(), c.budget())?,
        _ => traces::nfa(operand.named(), &c.plan())?,
    })
}

pub(super) fn determinize(c: &Call) -> Evaluated<Answer> {
    let language = c.language(0)?;
    Ok(match c.method {
        Some(Method::Derivatives) => expression::dfa_of_derivatives(&language, c.budget())?.into(),
        _ => convert::determinize(&language, &c.plan())?.into(),
    })
}

pub(super) fn trace_determinize(c: &Call) -> Evaluated<Trace> {
    let operand = c.operand(0)?;
    Ok(match c.method {
        Some(Method::Derivatives) => traces::dfa_of_derivatives(operand.named(), c.budget())?,
        _ => traces::determinize(operand.named(), &c.plan())?,
    })
}

pub(super) fn derivative(c: &Call) -> Evaluated<Answer> {
    let language = c.language(0)?;
    Ok(expression::derivative(&language, &c.word(1, language.alphabet())?, c.budget())?.into())
}

pub(super) fn trace_derivative(c: &Call) -> Evaluated<Trace> {
    let operand = c.operand(0)?;
    Ok(traces::derivative(operand.named(), c.word(1, operand.1.alphabet())?, c.budget())?)
}

/// The states that `order` names, by their own names or by the short ones that the screen shows.
fn order(c: &Call, language: &Language) -> Evaluated<Option<Vec<StateId>>> {
    let Some(expr) = c.optional(1) else { return Ok(None) };
    let refusal = |fault: EvalFault| fault.at(&expr.span);
    if c.method == Some(Method::Rij) {
        return Err(refusal(LanguageError::OrderOfRij.into()));
    }
    let mistyped = |value: &Value| {
        let expected = "a list of states' names, such as [\"q2\", \"q1\"]";
        refusal(EvalFault::Mistyped { expected, found: value.kind() })
    };
    let value = c.evaluator.evaluate(expr, ResultUse::Words)?.value;
    let Value::List(items) = &value else { return Err(mistyped(&value)) };
    let own = language.automaton(c.budget())?;
    let shown = own.clone().legible();
    let mut by_name = FxHashMap::default();
    for automaton in [&own, &shown] {
        for state in automaton.states() {
            let name = automaton.name(state);
            c.budget().spend(50 + name.len())?;
            by_name.entry(name).or_insert(state);
        }
    }
    let mut order = Vec::new();
    let mut seen = FxHashSet::default();
    for item in items.iter() {
        let name = match item {
            Value::Text(name) => name.clone(),
            Value::Number(number) => number.to_string(),
            other => return Err(mistyped(other)),
        };
        let Some(&state) = by_name.get(&name) else {
            let names = shown.states().map(|state| shown.name(state));
            return Err(refusal(EvalFault::not_among("state", &name, names)));
        };
        if !seen.insert(state) {
            return Err(refusal(LanguageError::RepeatedInOrder(name).into()));
        }
        order.push(state);
    }
    Ok(Some(order))
}

pub(super) fn regex(c: &Call) -> Evaluated<Answer> {
    let language = c.language(0)?;
    Ok(expression::regex(&language, order(c, &language)?.as_deref(), &c.plan())?.into())
}

pub(super) fn trace_regex(c: &Call) -> Evaluated<Trace> {
    let operand = c.operand(0)?;
    Ok(traces::regex(operand.named(), order(c, &operand.1)?.as_deref(), &c.plan())?)
}

pub(super) fn reverse(c: &Call) -> Evaluated<Answer> {
    let language = c.language(0)?;
    Ok(match c.method {
        Some(Method::Expression) => expression::reverse(&language, c.budget())?.into(),
        _ => rational::reverse(&language, &c.plan())?.into(),
    })
}

pub(super) fn trace_reverse(c: &Call) -> Evaluated<Trace> {
    let operand = c.operand(0)?;
    Ok(match c.method {
        Some(Method::Expression) => traces::reverse_expression(operand.named(), c.budget())?,
        _ => traces::reverse(operand.named(), &c.plan())?,
    })
}

/// The map as a substitution, which a homomorphism is too.
fn any_map(c: &Call) -> Evaluated<Arc<Substitution>> {
    c.substitution(0)?.map_or_else(|| Ok(Arc::new(Substitution::of_words(&*c.map(0)?))), Ok)
}

pub(super) fn image(c: &Call) -> Evaluated<Answer> {
    let image = match (c.method, c.substitution(0)?) {
        (Some(Method::Expression), _) => {
            expression::image(&*any_map(c)?, &c.language(1)?, c.budget())
        }
        (_, Some(map)) => closures::substitute(&map, &c.language(1)?, &c.plan()),
        (_, None) => derived::image(&*c.map(0)?, &c.language(1)?, &c.plan()),
    };
    Ok(image?.into())
}

pub(super) fn trace_image(c: &Call) -> Evaluated<Trace> {
    Ok(match (c.method, c.substitution(0)?) {
        (Some(Method::Expression), _) => {
            traces::image_expression(&*any_map(c)?, c.operand(1)?.named(), c.budget())?
        }
        (_, Some(map)) => traces::substitute(&map, c.operand(1)?.named(), &c.plan())?,
        (_, None) => traces::image(&*c.map(0)?, c.operand(1)?.named(), &c.plan())?,
    })
}
