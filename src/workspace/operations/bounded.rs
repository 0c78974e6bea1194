//! Which known bounds can speak of an experiment's expression, and of what operands.

use crate::budget::Budget;
use crate::lab::experiment::{KnownBound, Population, Shape, Source, StatesOf};
use crate::syntax::{Expr, ExprKind};
use crate::workspace::Value;
use crate::workspace::evaluate::{Context, Evaluator, ResultUse};
use crate::workspace::formula::names;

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
        let ExprKind::Call { function, arguments } = &expr.kind else { return None };
        let operation = super::find(&function.value)?;
        if let ([only], Some(counted)) = (&arguments[..], operation.counts) {
            return Self::of(&only.value, counted);
        }
        let bounds = operation.bounds.iter().filter(|bound| bound.counts() == counted);
        let bounds: Vec<KnownBound> = bounds.copied().collect();
        let operands = arguments.iter().filter(|argument| argument.name.is_none());
        let operands = operands.map(|argument| &argument.value).collect();
        (!bounds.is_empty()).then_some(Self { bounds, operands, counted })
    }

    /// The operands in the row of these `sizes`, if each is a variable or is one language in all
    /// of the row's cases.
    pub(super) fn shapes(
        &self,
        variables: &[(String, Source)],
        sizes: &[usize],
        context: Context,
        budget: &Budget,
    ) -> Option<Vec<Shape>> {
        let mut locals = Vec::new();
        let mut drawn = Vec::new();
        for ((name, source), &size) in variables.iter().zip(sizes) {
            match source.population {
                Population::Numbers => locals.push((&**name, Value::Number(size.into()))),
                _ => drawn.push((&**name, source.shape(size))),
            }
        }
        locals.extend(context.locals.iter().cloned());
        let shape_of = |name: &str| drawn.iter().find(|own| own.0 == name).map(|own| &own.1);
        let shape = |operand: &&Expr| {
            if let ExprKind::Name(name) = &operand.kind
                && let Some(shape) = shape_of(name)
            {
                return Some(shape.clone());
            }
            if names(operand).iter().any(|name| shape_of(name.0).is_some()) {
                return None;
            }
            let budget = &budget.limited_to(SIZING_WORK);
            let evaluator = Evaluator::new(Context { locals: &locals, ..context }, budget);
            let language = evaluator.language(operand, ResultUse::States).ok()?;
            Some(Shape::of(&language, self.counted, budget))
        };
        self.operands.iter().map(shape).collect()
    }
}
