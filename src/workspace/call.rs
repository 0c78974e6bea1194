//! One call of an operation: its arguments are matched to parameters, and evaluated.

use std::borrow::Cow;
use std::time::Instant;

use super::arguments::{self, Keyed};
use super::error::{ArgumentFault, Evaluated};
use super::evaluate::{Evaluator, ResultUse};
use super::operations::{self, Kind, OperandUse, Operation};
use super::{Answer, EvalFault, Value, Warning};
use crate::automata::Alphabet;
use crate::budget::{Budget, Limit, Stop};
use crate::explain::Trace;
use crate::language::{Method, Plan};
use crate::syntax::{Comparison, Expr, ExprKind, Operator, Span};
use crate::text::printable::clip;

/// An expression as the call of an operation: `A & B` is `intersect(A, B)`.
pub(super) struct Application<'e> {
    pub name: &'e str,
    /// That of the name or the sign.
    pub span: &'e Span,
    pub arguments: Vec<Keyed<'e>>,
}

impl<'e> Application<'e> {
    pub(super) fn of(expr: &'e Expr) -> Option<Self> {
        let by_sign = |name, span, operands: &[&'e Expr]| {
            Some(Self { name, span, arguments: operands.iter().map(|&own| (None, own)).collect() })
        };
        match &expr.kind {
            ExprKind::Call { function, arguments } => Some(Self {
                name: &function.value.text,
                span: &function.span,
                arguments: arguments.iter().map(|own| (own.name.as_ref(), &own.value)).collect(),
            }),
            ExprKind::Operator(sign, _) => {
                let name = match sign.value {
                    Operator::Union | Operator::Plus => "union",
                    Operator::Minus => "difference",
                    Operator::Intersection => "intersect",
                    Operator::Dot => "concat",
                    Operator::Power => "power",
                    Operator::Complement => "complement",
                    Operator::Star => "star",
                    Operator::Reversal => "reverse",
                    Operator::Length => "length",
                    Operator::Times | Operator::Remainder | Operator::Negation => return None,
                };
                by_sign(name, &sign.span, &expr.kind.children())
            }
            ExprKind::Compare(chain) => match chain.only()? {
                (left, Comparison::Equal, right) => {
                    by_sign("equivalent", &expr.span, &[left, right])
                }
                (left, Comparison::AtMost, right) | (right, Comparison::AtLeast, left) => {
                    by_sign("subset", &expr.span, &[left, right])
                }
                _ => None,
            },
            ExprKind::In(sides) => by_sign("accepts", &expr.span, &[&sides[1], &sides[0]]),
            _ => None,
        }
    }

    pub(super) fn operation(&self) -> Option<&'static Operation> {
        operations::find(self.name)
    }

    /// The arguments that the operation takes as this kind.
    pub(super) fn arguments_of(&self, kind: Kind) -> impl Iterator<Item = &'e Expr> {
        let operation = self.operation();
        self.arguments.iter().enumerate().filter_map(move |(at, &(key, argument))| {
            (operation?.kind_of(at, key.map(|key| &*key.value))? == kind).then_some(argument)
        })
    }
}

/// An argument, with its value unless its parameter takes it unevaluated.
pub(super) struct Given<'a> {
    pub expr: &'a Expr,
    pub value: Value,
}

impl<'a> From<&'a Expr> for Given<'a> {
    fn from(expr: &'a Expr) -> Self {
        Self { expr, value: Value::Nothing }
    }
}

pub(super) struct Call<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub operation: &'static Operation,
    /// The whole call.
    pub expr: &'a Expr,
    pub method: Option<Method>,
    pub result_use: ResultUse,
    pub is_traced: bool,
    /// By parameter.
    pub arguments: Vec<Option<Given<'a>>>,
    /// An experiment's variables.
    pub variables: Vec<(&'a str, &'a Expr)>,
    /// An experiment's `bound = …`.
    pub own_bound: Option<&'a Expr>,
    span: &'a Span,
    budget: &'a Budget,
}

impl<'a> Call<'a> {
    /// `expr` is an [`Application`].
    pub(super) fn of(
        evaluator: &'a Evaluator<'a>,
        expr: &'a Expr,
        result_use: ResultUse,
    ) -> Evaluated<Self> {
        Self::bind(evaluator, expr, result_use)?.evaluated()
    }

    /// For a sign, whose operands were evaluated to see whether they are numbers.
    pub(super) fn on_values(
        evaluator: &'a Evaluator<'a>,
        expr: &'a Expr,
        result_use: ResultUse,
        values: [Option<Value>; 2],
    ) -> Evaluated<Self> {
        let mut call = Self::bind(evaluator, expr, result_use)?;
        for (given, value) in call.arguments.iter_mut().flatten().zip(values.into_iter().flatten())
        {
            given.value = value;
        }
        call.with_operands_built()
    }

    /// Unless the operation can do without their automata.
    fn with_operands_built(mut self) -> Evaluated<Self> {
        if !self.operation.is_lazy || self.method.is_some() || self.is_traced {
            for Given { expr, value } in self.arguments.iter_mut().flatten() {
                value
                    .build(self.evaluator.budget)
                    .map_err(|stop| EvalFault::from(stop).at(&expr.span))?;
            }
        }
        Ok(self)
    }

    /// Matches the arguments to the parameters, and leaves them unevaluated.
    pub(super) fn bind(
        evaluator: &'a Evaluator<'a>,
        expr: &'a Expr,
        result_use: ResultUse,
    ) -> Evaluated<Self> {
        let no_trace = || EvalFault::NoTrace(clip(expr.span.text(), 30)).at(&expr.span);
        let Application { name, span, arguments } = Application::of(expr).ok_or_else(no_trace)?;
        let unknown = || {
            let own = evaluator.workspace.functions().map(|(name, _)| name);
            EvalFault::unknown("operation", name, own.chain(operations::all().map(|own| own.name)))
                .at(span)
        };
        let operation = operations::find(name).ok_or_else(unknown)?;
        let misfit = |(problem, span)| {
            EvalFault::Arguments { problem, signature: operation.signature() }.at(span)
        };
        let (mut method, mut own_bound) = (None, None);
        let mut variables: Vec<(&str, &Expr)> = Vec::new();
        let measured = arguments.first().map(|own| own.1);
        // The positions of the arguments that are for no parameter.
        let mut taken = Vec::new();
        for (position, &(key, expr)) in arguments.iter().enumerate() {
            let is_repeated = match key.map(|key| &*key.value) {
                Some(operations::METHOD) if !operation.methods.is_empty() => {
                    method = Some(operations::pick(expr, "method", operation.methods)?);
                    false
                }
                Some(key) if measured.is_some_and(|own| operation.is_own_bound(key, expr, own)) => {
                    own_bound.replace(expr).is_some()
                }
                Some(key) if operation.takes_variable(key) => {
                    variables.push((key, expr));
                    variables.iter().filter(|own| own.0 == key).count() > 1
                }
                _ => continue,
            };
            taken.push(position);
            if let Some(key) = key.filter(|_| is_repeated) {
                return Err(misfit((ArgumentFault::Repeated(key.value.clone()), &key.span)));
            }
        }
        let parameters = operation.parameters.iter().map(|own| (own.name, own.is_required));
        let others = arguments.into_iter().enumerate().filter(|own| !taken.contains(&own.0));
        Ok(Self {
            evaluator,
            operation,
            expr,
            method,
            result_use,
            is_traced: false,
            arguments: arguments::matched(name, parameters, others, span).map_err(misfit)?,
            variables,
            own_bound,
            span,
            budget: evaluator.budget,
        })
    }

    fn evaluated(mut self) -> Evaluated<Self> {
        let operand_use = if self.words_only() { ResultUse::Words } else { ResultUse::States };
        let evaluator = match self.operation.ignores_declared_alphabet {
            true => &Evaluator { declared: None, ..self.evaluator.clone() },
            false => self.evaluator,
        };
        for (parameter, given) in self.operation.parameters.iter().zip(&mut self.arguments) {
            let Some(Given { expr, value }) = given else { continue };
            *value = match (parameter.kind, &expr.kind) {
                (Kind::Choice | Kind::Formula, _) => continue,
                (Kind::Language, _) => evaluator.lazy_operand(expr, operand_use)?,
                (Kind::Path | Kind::Folder, ExprKind::Text(quoted)) => {
                    Value::Text(quoted.path.clone())
                }
                // These keep their order, and a letter that is not declared only makes one rejected.
                (Kind::Word, ExprKind::Set { words, cofinite: false }) => {
                    Value::words(words.iter().map(|word| word.value.clone()).collect())
                }
                (Kind::Sizes, _) => evaluator.value(expr, ResultUse::Members)?,
                _ => evaluator.value(expr, ResultUse::Words)?,
            };
        }
        // A loop reports its own progress, and runs too many calls to name each.
        if evaluator.scope.len() == 0 && evaluator.workspace.handed_in.is_none() {
            self.budget.announce(self.operation.name);
        }
        self.with_operands_built()
    }

    pub(super) fn run(&self) -> Evaluated<Answer> {
        if self.arguments.iter().flatten().any(|own| matches!(own.value, Value::Undefined)) {
            return Ok(Value::Undefined.into());
        }
        let started = self.operation.gives_language.then(Instant::now);
        let mut answer = (self.operation.run)(self).map_err(|error| error.or_at(self.span))?;
        if let (Value::Language(language), Some(started)) = (&mut answer.value, started) {
            if language.alphabet().has_classes() && self.result_use == ResultUse::States {
                *language = language.clone().with_merged_classes(self.budget)?;
            }
            language.set_elapsed(started.elapsed());
            // A list may be only a word, as `u . v` gives.
            if self.evaluator.is_in_loop && language.list_weight().is_none() {
                self.evaluator.record.note_builder(self.operation);
            }
        }
        Ok(answer)
    }

    /// The call is bound, and not yet evaluated.
    pub(super) fn trace(self) -> Evaluated<Trace> {
        let Self { operation, span, expr, .. } = self;
        let no_trace = || EvalFault::NoTrace(operation.name.into()).at(span);
        let trace = operation.trace.as_ref().ok_or_else(no_trace)?;
        let budget = &self.budget.for_trace();
        let call = Call { budget, ..Self { is_traced: true, ..self }.evaluated()? };
        trace(&call).map_err(|error| match error.fault.stop() {
            Some(
                stop @ Stop::Exceeded {
                    limit: Limit::TraceStates | Limit::TraceElements | Limit::TraceSteps,
                    ..
                },
            ) => EvalFault::TraceTooLarge { stop, plain: clip(expr.span.text(), 60) }.at(span),
            _ => error.or_at(span),
        })
    }

    pub(super) fn budget(&self) -> &'a Budget {
        self.budget
    }

    /// A chosen method is there to be watched or timed, so it gets its operands as they are. So
    /// does a call that names their states.
    fn words_only(&self) -> bool {
        let mut slots = self.operation.parameters.iter().zip(&self.arguments);
        self.method.is_none()
            && !slots.any(|(parameter, given)| parameter.kind == Kind::States && given.is_some())
            && match self.operation.operand_use {
                OperandUse::Words => !self.is_traced,
                OperandUse::States => false,
                OperandUse::SameAsResult => self.result_use == ResultUse::Words,
            }
    }

    pub(super) fn plan(&self) -> Plan<'a> {
        Plan { budget: self.budget, method: self.method, words_only: self.words_only() }
    }

    pub(super) fn warn(&self, warning: impl Into<Warning>) {
        self.evaluator.record.warn(warning);
    }

    /// The letters against which the text among its arguments is read. A language that stands for
    /// several words does not count.
    pub(super) fn letters(&self) -> Cow<'_, Alphabet> {
        let slots = self.operation.parameters.iter().zip(&self.arguments);
        let values = slots.filter_map(|(parameter, given)| {
            let value = &given.as_ref()?.value;
            (parameter.kind != Kind::Word || value.alphabet().is_none()).then_some(value)
        });
        self.evaluator.letters_among(values)
    }
}
