//! Where a fault arose inside functions and loops: the line of each body, and the variables there.

use std::fmt;
use std::sync::Arc;

use super::scope::Scope;
use super::{Diagnostic, EvalError, EvalFault};
use crate::budget::Stop;
use crate::syntax::Span;
use crate::text::printable::clip;

/// Of a chain of calls, this many of the innermost are shown.
const SHOWN_CALLS: usize = 2;
const LINE_CELLS: usize = 68;
const VALUE_CELLS: usize = 40;

#[derive(Debug)]
pub(crate) struct Inside {
    pub cause: EvalFault,
    /// What is said of the calls around it, the innermost first.
    lines: Vec<String>,
    calls: usize,
    /// The variables that are bound since the outermost of those calls, the outermost first.
    variables: Vec<String>,
}

impl Inside {
    fn bindings(&self) -> Option<String> {
        (!self.variables.is_empty()).then(|| format!("where {}", self.variables.join(", ")))
    }
}

impl fmt::Display for Inside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hidden = self.calls.saturating_sub(SHOWN_CALLS);
        let more =
            (hidden > 0).then(|| format!("inside {}", crate::text::counted(hidden, "more call")));
        write!(f, "{}", self.cause)?;
        self.lines
            .iter()
            .chain(&more)
            .chain(&self.bindings())
            .try_for_each(|line| write!(f, "\n{line}"))
    }
}

impl EvalError {
    /// It, with `change` made to its context. A cancellation needs none.
    fn noting(self, change: impl FnOnce(&mut Inside, Option<&Span>)) -> Self {
        let mut inside = match *self.fault {
            EvalFault::Inside(inside) => inside,
            cause if cause.stop() == Some(Stop::Cancelled) => {
                return Self { span: self.span, fault: Box::new(cause) };
            }
            cause => Box::new(Inside { cause, lines: Vec::new(), calls: 0, variables: Vec::new() }),
        };
        change(&mut inside, self.span.as_ref());
        Self { span: self.span, fault: Box::new(EvalFault::Inside(inside)) }
    }

    /// Adds the variables `names`, which `scope` has from the level `first` on.
    pub(super) fn with_variables<'n>(
        self,
        names: impl IntoIterator<Item = &'n Arc<str>>,
        scope: &Scope,
        first: usize,
    ) -> Self {
        let mut names = names.into_iter().peekable();
        if names.peek().is_none() {
            return self;
        }
        self.noting(|inside, _| {
            let binding = |(name, level): (&Arc<str>, usize)| {
                format!("{name} = {}", clip(&scope.value(level).brief(), VALUE_CELLS))
            };
            inside.variables.splice(..0, names.zip(first..).map(binding));
        })
    }

    /// Moves it from inside the `function` of this `name` to its `call`.
    pub(super) fn in_function(self, name: &str, function: &Span, call: &Span) -> Self {
        let error = self.noting(|inside, span| {
            inside.calls += 1;
            if inside.calls <= SHOWN_CALLS {
                let offsets = span.and_then(|span| span.within(function));
                let whole = 0..function.offsets.len();
                let shifted =
                    |own: std::ops::Range<usize>| own.start + name.len()..own.end + name.len();
                let text = format!("{name}{}", &function.source[function.offsets.clone()]);
                let place =
                    Diagnostic::new(&text, shifted(offsets.unwrap_or(whole)), String::new());
                let bindings = inside.bindings().map_or(String::new(), |own| format!(", {own}"));
                inside.lines.push(format!("in line {} of {name}{bindings}:", place.line));
                inside.lines.extend(place.excerpt(LINE_CELLS).map(|line| format!("  {line}")));
            }
            inside.variables.clear();
        });
        Self { span: Some(call.clone()), ..error }
    }
}
