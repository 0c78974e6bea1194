//! `experiment(…)`: binds its variables case by case, and measures an expression.

use std::sync::Arc;

use num_traits::ToPrimitive;

use super::bounded::BoundedCall;
use super::parameters::{DEFAULT_SEED, Kind, Typed};
use crate::automata::Alphabet;
use crate::budget::Budget;
use crate::lab::experiment::{self, Design, Operand, Population, Source, StatesOf};
use crate::lab::experiment::{Caveat, Measured, StatedBound};
use crate::syntax::Expr;
use crate::workspace::call::{Application, Call};
use crate::workspace::error::{ArgumentFault, Evaluated};
use crate::workspace::evaluate::{Evaluator, ResultUse};
use crate::workspace::{Answer, EvalFault, Value};

const DEFAULT_SAMPLES: u64 = 100;

/// It is evaluated for each case, so the operation takes it from the call.
pub(super) const MEASURED: Typed<()> = Typed::new("EXPR", Kind::Formula, |_| Ok(()));

/// What a variable ranges over, or its one value.
fn binding(c: &Call, expr: &Expr) -> Evaluated<Value> {
    let range = match c.evaluator.value(expr, ResultUse::Members)? {
        Value::Range(range) => range,
        other => return Ok(other),
    };
    let Some((low, high)) =
        range.start().to_u32().zip(range.end().to_u32()).filter(|_| !range.is_empty())
    else {
        return Err(EvalFault::OutOfRange {
            name: "a variable".into(),
            least: 0,
            most: u32::MAX.into(),
        }
        .at(&expr.span));
    };
    let sizes = low as usize..=high as usize;
    Ok(Value::Source(Arc::new(Source {
        population: Population::Numbers,
        sizes,
        alphabet: Alphabet::default(),
    })))
}

fn measure(evaluator: &Evaluator, expr: &Expr) -> Evaluated<Measured> {
    const EXPECTED: &str = "a language, a number or a truth value";
    match evaluator.value(expr, ResultUse::Words)? {
        Value::Language(language) => {
            Ok(Measured::Number(language.complexity(evaluator.budget)? as u64))
        }
        Value::Truth(holds) => Ok(Measured::Truth(holds)),
        Value::Number(number) => {
            number.to_u64().map(Measured::Number).ok_or(EvalFault::OutOfRange {
                name: "a case's value".into(),
                least: 0,
                most: u64::MAX,
            })
        }
        Value::Infinite => {
            Err(EvalFault::Mistyped { expected: EXPECTED, found: "infinite in one case" })
        }
        other => Err(other.mistyped(EXPECTED)),
    }
    .map_err(|fault| fault.at(&expr.span))
}

pub(super) fn run(
    c: &Call,
    ((), samples, seed): ((), Option<u64>, Option<u64>),
) -> Evaluated<Answer> {
    let call = Application::of(c.expr);
    let expr =
        call.and_then(|call| call.arguments_of(Kind::Formula).next()).expect("it is required");
    let values =
        c.variables.iter().map(|(_, expr)| binding(c, expr)).collect::<Evaluated<Vec<_>>>()?;
    let source = |((name, _), value): (&(&str, _), &Value)| match value {
        Value::Source(source) => Some((name.to_string(), (**source).clone())),
        _ => None,
    };
    let variables: Vec<_> = c.variables.iter().zip(&values).filter_map(source).collect();
    if variables.is_empty() {
        let problem = ArgumentFault::NoSource;
        return Err(EvalFault::Arguments { problem, signature: c.operation.signature() }.into());
    }
    let bounded = BoundedCall::of(expr, StatesOf::MinimalDfa).filter(|_| c.own_bound.is_none());
    let design = Design {
        variables,
        samples: samples.unwrap_or(DEFAULT_SAMPLES) as usize,
        seed: seed.unwrap_or(DEFAULT_SEED),
        bounds: bounded.as_ref().map_or(Vec::new(), |call| call.bounds.clone()),
    };
    if samples.is_some() && !design.is_sampled() {
        c.warn(crate::workspace::Warning::SamplesIgnored);
    }
    let outer = Evaluator { explains: false, ..c.evaluator.in_loop(c.expr) };
    let start = outer.on(());
    let names: Vec<Arc<str>> = c.variables.iter().map(|(name, _)| (*name).into()).collect();
    let in_case = |operands: &[Operand], budget: &Budget, expr| {
        let mut drawn = operands.iter().map(|operand| match operand {
            Operand::Language(language) => Value::Language(language.clone()),
            &Operand::Number(number) => Value::Number(number.into()),
        });
        let own = |value: &Value| {
            matches!(value, Value::Source(_))
                .then(|| drawn.next())
                .flatten()
                .unwrap_or_else(|| value.clone())
        };
        let evaluator = start.on(budget);
        let inner = evaluator.inside(evaluator.scope.clone().with_all(values.iter().map(own)));
        measure(&inner, expr)
            .map_err(|error| error.with_variables(&names, &inner.scope, evaluator.scope.len()))
    };
    let case = |operands: &[Operand], budget: &Budget| in_case(operands, budget, expr);
    let own_bound = |operands: &[Operand]| match c
        .own_bound
        .map(|own| in_case(operands, &c.budget().renewed(), own))
    {
        Some(Ok(Measured::Number(bound))) => Ok(Some(bound)),
        Some(Ok(Measured::Truth(holds))) => {
            Err(Value::Truth(holds).mistyped("a number as the bound").into())
        }
        other => other.transpose().map(|_| None),
    };
    let shapes = |sizes: &[usize]| bounded.as_ref()?.shapes(&values, sizes, &outer);
    let mut experiment = experiment::run(&design, &case, shapes, own_bound, c.budget())?;
    if let Some(own) = c.own_bound {
        experiment.bound =
            Some(StatedBound { formula: own.span.text().into(), caveat: Some(Caveat::Own) });
    }
    Ok(Value::Experiment(Arc::new(experiment)).into())
}
