//! The user's own functions, and their calls.

use std::sync::Arc;

use super::arguments;
use super::error::Evaluated;
use super::evaluate::{Evaluator, ResultUse};
use super::operations;
use super::scope::Scope;
use super::{EvalFault, Formula, Value, Warning};
use crate::automata::Alphabet;
use crate::budget::Limit;
use crate::syntax::{self, Binding, Expr, ExprKind, Name, Span};

/// What a call costs besides its body, in steps of work.
const CALL_WORK: usize = 8;

/// The names in its body are looked up when it is called, so it may call itself.
#[derive(Debug)]
pub(crate) struct Function {
    tree: syntax::Function,
    /// The alphabet that was declared when it was written.
    declared: Option<Alphabet>,
    /// From the bracket after its name to the end of its body.
    span: Span,
}

impl Function {
    pub(crate) fn parameters(&self) -> &[Arc<str>] {
        &self.tree.parameters
    }

    pub(super) fn body(&self) -> &Expr {
        &self.tree.body
    }

    pub(crate) fn source(&self) -> &str {
        self.span.text()
    }

    /// `Last(n)`.
    pub(crate) fn signature(&self, name: &str) -> String {
        format!("{name}({})", self.parameters().join(", "))
    }
}

/// A function, by the name that it is called by.
#[derive(Clone)]
pub(super) struct Callee {
    pub name: Arc<str>,
    pub function: Arc<Function>,
}

/// The arguments of `experiment` are resolved inside its variables, so no function can take them.
fn can_be_hidden(name: &str) -> bool {
    operations::find(name).is_none_or(|own| !own.takes(operations::Kind::Formula))
}

impl Formula {
    pub(crate) fn is_function(&self) -> bool {
        self.expr().is_ok_and(|expr| matches!(expr.kind, ExprKind::Function(_)))
    }
}

impl<'a> Evaluator<'a> {
    /// The value of a function's definition. Its body is not evaluated yet.
    pub(super) fn function(&self, tree: &syntax::Function, span: &Span) -> Value {
        let (tree, declared, span) = (tree.clone(), self.declared.cloned(), span.clone());
        Value::Function(Arc::new(Function { tree, declared, span }))
    }

    /// The function that `expr` calls, if it is a call of one of the user's.
    pub(super) fn callee(&self, expr: &Expr) -> Evaluated<Option<Callee>> {
        let ExprKind::Call { function: name, .. } = &expr.kind else { return Ok(None) };
        let Name { text, binding } = &name.value;
        let found =
            |function: &Arc<Function>| Callee { name: text.clone(), function: function.clone() };
        let variable = match *binding {
            Binding::Variable(level) => Some(self.scope.value(level)),
            _ => None,
        };
        if let Some(Value::Function(function)) = variable
            && can_be_hidden(text)
        {
            return Ok(Some(found(function)));
        }
        let definition = self.workspace.get(text);
        if (variable.is_none() && definition.is_none()) || !self.workspace.is_callable(text) {
            return Ok(None);
        }
        match self.look_up(&name.value).map_err(|fault| fault.at(&name.span))?.value {
            Value::Function(function) => Ok(Some(found(&function))),
            other => Err(other.mistyped("a function").at(&name.span)),
        }
    }

    /// The argument for each parameter of `callee`.
    pub(super) fn matched<'e>(
        &self,
        Callee { name, function }: &Callee,
        call: &'e Expr,
    ) -> Evaluated<Vec<&'e Expr>> {
        let ExprKind::Call { arguments, .. } = &call.kind else { return Ok(Vec::new()) };
        let parameters = function.parameters().iter().map(|own| (&**own, true));
        let given = arguments.iter().map(|own| (own.name.as_ref(), &own.value)).enumerate();
        match arguments::matched(name, parameters, given, &call.span) {
            Ok(matched) => Ok(matched.into_iter().map_while(|own| own).collect()),
            Err((problem, span)) => {
                Err(EvalFault::Arguments { problem, signature: function.signature(name) }.at(span))
            }
        }
    }

    /// The values of the arguments of `call`, in the order of the parameters.
    pub(super) fn arguments(&self, callee: &Callee, call: &Expr) -> Evaluated<Vec<Value>> {
        let value = |argument| self.lazy_value(argument, ResultUse::States);
        self.matched(callee, call)?.into_iter().map(value).collect()
    }

    /// Does `work` on the body of `callee`, with its parameters bound to `arguments`. An error then
    /// stands at `call`, and says where in the body it arose.
    pub(super) fn in_body<T>(
        &self,
        Callee { name, function }: &Callee,
        arguments: Vec<Value>,
        call: &Span,
        work: impl FnOnce(&Evaluator, &Expr) -> Evaluated<T>,
    ) -> Evaluated<T> {
        self.budget.spend(CALL_WORK)?;
        let depth = self.depth + function.body().depth;
        if self.budget.check(Limit::Recursion, depth).is_err() {
            return Err(EvalFault::EndlessRecursion(name.clone()).at(call));
        }
        let inner = Evaluator {
            declared: function.declared.as_ref(),
            checked_letters: None,
            scope: Scope::default().with_all(arguments),
            depth,
            // A function that calls itself is a loop.
            is_in_loop: self.is_in_loop || self.depth > 0,
            ..*self
        };
        work(&inner, function.body()).map_err(|error| {
            let error = error.with_variables(function.parameters(), &inner.scope, 0);
            error.in_function(name, &function.span, call)
        })
    }

    pub(super) fn apply(
        &self,
        callee: &Callee,
        call: &Expr,
        result_use: ResultUse,
    ) -> Evaluated<super::Answer> {
        let arguments = self.arguments(callee, call)?;
        let mut answer = self
            .in_body(callee, arguments, &call.span, |inner, body| inner.lazily(body, result_use))?;
        // What was compared is written in terms of the parameters, which mean nothing outside.
        if let Some(case) = &mut answer.case {
            Arc::make_mut(case).sides = None;
        }
        Ok(answer)
    }
}

impl super::Workspace {
    /// Whether a call of `name` means the definition of that name. A built-in operation is hidden
    /// only by a definition that is written as a function.
    pub(super) fn is_callable(&self, name: &str) -> bool {
        let is_function =
            || self.get(name).and_then(|own| own.formulas.last()).is_some_and(Formula::is_function);
        operations::find(name).is_none() || (is_function() && can_be_hidden(name))
    }

    /// What the user should know of the function `name`, which has just been defined as `formula`.
    pub(super) fn doubts_about(&self, name: &str, formula: &Formula) -> Vec<Warning> {
        let hides = operations::find(name).map(|own| Warning::Hides(own.signature()));
        let unknown = formula.required().into_iter().filter(|used| {
            self.get(used).is_none()
                && super::evaluate::built_in_value(used).is_none()
                && used != "Σ"
        });
        let unknown = unknown.map(|used| Warning::NotYetDefined { function: name.into(), used });
        hides.into_iter().chain(unknown).collect()
    }

    /// What the palette and the help say of the function `name`: its note, or else its text.
    pub(crate) fn meaning_of(&self, name: &str) -> String {
        self.get(name).map_or(String::new(), |own| match &*own.note {
            "" => format!("{name}{}", own.formula().source()),
            note => note.into(),
        })
    }

    /// Each function with its name.
    pub(crate) fn functions(&self) -> impl Iterator<Item = (&str, &Arc<Function>)> {
        self.iter().filter_map(|(name, definition)| match &definition.value.as_ref().ok()?.value {
            Value::Function(function) if self.is_callable(name) => Some((name, function)),
            _ => None,
        })
    }
}
