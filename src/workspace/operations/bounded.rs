//! Which known bounds can speak of an experiment's expression, and of what operands.

use crate::lab::experiment::{KnownBound, OperandFacts, Population, StatesOf};
use crate::syntax::Binding;
use crate::syntax::{Expr, ExprKind};
use crate::workspace::Value;
use crate::workspace::call::Application;
use crate::workspace::evaluate::{Evaluator, ResultUse};

/// The most work that goes into finding an operand's size.
const SIZING_WORK: u64 = 20_000_000;

/// One operation, whose result's states an experiment counts.
pub(super) struct BoundedCall<'a> {
    pub bounds: Vec<KnownBound>,
    operands: Vec<&'a Expr>,
    counted: StatesOf,
}

impl<'a> BoundedCall<'a> {
    /// `None` unless `expr` is a call that has bounds, perhaps inside `complexity` or `states`.
    pub(super) fn of(expr: &'a Expr, counted: StatesOf) -> Option<Self> {
        let call = Application::of(expr)?;
        let operation = call.operation()?;
        if let ([(_, only)], Some(counted)) = (&call.arguments[..], operation.counts) {
            return Self::of(only, counted);
        }
        let bounds = operation.bounds.iter().filter(|bound| bound.counts() == counted);
        let bounds: Vec<KnownBound> = bounds.copied().collect();
        let operands =
            call.arguments.iter().filter(|own| own.0.is_none()).map(|own| own.1).collect();
        (!bounds.is_empty()).then_some(Self { bounds, operands, counted })
    }

    /// The operands in the row of these `sizes`, if each is a variable or is one language in all
    /// of the row's cases. `values` are those of the experiment's variables, with a source for each that varies.
    pub(super) fn shapes(
        &self,
        values: &[Value],
        sizes: &[usize],
        outer: &Evaluator,
    ) -> Option<Vec<OperandFacts>> {
        let mut sizes = sizes.iter().copied();
        let (mut scope, mut drawn) = (outer.scope.clone(), Vec::new());
        for value in values {
            let mut value = value.clone();
            if let Value::Source(source) = &value {
                match (source.population, sizes.next()?) {
                    (Population::Numbers, size) => value = Value::Number(size.into()),
                    (_, size) => drawn.push((Binding::Variable(scope.len()), source.shape(size))),
                }
            }
            scope = scope.with(value);
        }
        let drawn_shape = |expr: &Expr| {
            let ExprKind::Name(name) = &expr.kind else { return None };
            drawn.iter().find(|own| own.0 == name.binding).map(|own| own.1.clone())
        };
        let shape = |operand: &&Expr| {
            if operand.descendants().any(|own| drawn_shape(own).is_some()) {
                return drawn_shape(operand);
            }
            let budget = &outer.budget.renewed().limited_to(SIZING_WORK);
            let language =
                outer.inside(scope.clone()).on(budget).language(operand, ResultUse::States).ok()?;
            Some(OperandFacts::of(&language, self.counted, budget))
        };
        self.operands.iter().map(shape).collect()
    }
}
