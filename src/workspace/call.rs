//! One call of an operation: its arguments matched to parameters, and evaluated when asked for.

use std::cell::Cell;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Instant;

use num_traits::ToPrimitive;

use super::error::{ArgumentFault, Evaluated};
use super::evaluate::{Context, Evaluator, ResultUse};
use super::formula::{path_literal, resolve};
use super::operations::{self, Kind, OperandUse, Operation};
use super::{Answer, EvalFault, Value};
use crate::automata::{Alphabet, Homomorphism, Substitution, Word};
use crate::budget::{Budget, Limit, Stop};
use crate::explain::{Named, Trace};
use crate::language::Listed;
use crate::language::measure::{self, Extent};
use crate::language::open::AnyLanguage;
use crate::language::{Language, Method, Plan};
use crate::syntax::{Argument, Expr, ExprKind, Located, Span};
use crate::text::printable::clip;

/// A language, with the text that gave it.
pub(super) struct Operand<'a>(&'a str, pub Language);

impl Operand<'_> {
    pub(super) fn named(&self) -> Named<'_> {
        Named { name: self.0, language: &self.1 }
    }
}

pub(super) enum Words {
    One(Word),
    Several(Vec<Word>),
}

fn word_over(value: &Value, alphabet: &Alphabet) -> Option<Word> {
    match value {
        Value::Text(text) if text == "ε" && alphabet.encode(&Word::of_chars("ε")).is_err() => {
            Some(Word::default())
        }
        Value::Text(text) => Some(alphabet.read(text)),
        other => other.word(),
    }
}

pub(super) struct Call<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub operation: &'static Operation,
    pub method: Option<Method>,
    pub result_use: ResultUse,
    /// An experiment's variables.
    pub variables: Vec<(&'a str, &'a Expr)>,
    /// By parameter.
    arguments: Vec<Option<&'a Expr>>,
    span: &'a Span,
    budget: &'a Budget,
    is_traced: bool,
    /// When the last operand was ready.
    started: Cell<Instant>,
}

impl<'a> Call<'a> {
    pub(super) fn bind(
        evaluator: &'a Evaluator<'a>,
        function: &'a Located<String>,
        given: &'a [Argument],
        result_use: ResultUse,
    ) -> Evaluated<Self> {
        let Located { value: name, span } = function;
        let unknown = || {
            EvalFault::unknown("operation", name, operations::all().map(|operation| operation.name))
                .at(span)
        };
        let operation = operations::find(name).ok_or_else(unknown)?;
        let misfit = |problem, span| {
            EvalFault::Arguments { problem, signature: operation.signature() }.at(span)
        };
        let arguments = vec![None; operation.parameters.len()];
        let started = Cell::new(Instant::now());
        let mut call = Self {
            evaluator,
            operation,
            method: None,
            result_use,
            variables: Vec::new(),
            arguments,
            span,
            budget: evaluator.budget,
            is_traced: false,
            started,
        };
        for (at, Argument { name: key, value }) in given.iter().enumerate() {
            let (place, span) = match key {
                None => (Some(at).filter(|&at| at < call.arguments.len()), &value.span),
                Some(key) if key.value == operations::METHOD && !operation.methods.is_empty() => {
                    call.method = Some(*call.pick(value, "method", operation.methods)?);
                    continue;
                }
                Some(key) if operation.takes_variable(&key.value) => {
                    if call.variables.iter().any(|variable| variable.0 == key.value) {
                        return Err(misfit(ArgumentFault::Repeated(key.value.clone()), &key.span));
                    }
                    call.variables.push((&key.value, value));
                    continue;
                }
                Some(key) => (
                    operation.parameters.iter().position(|parameter| parameter.name == key.value),
                    &key.span,
                ),
            };
            match (place, key) {
                (Some(place), _) if call.arguments[place].replace(value).is_none() => {}
                (Some(place), _) => {
                    return Err(misfit(
                        ArgumentFault::Repeated(operation.parameters[place].name.into()),
                        span,
                    ));
                }
                (None, Some(key)) => {
                    return Err(misfit(
                        ArgumentFault::UnknownKey {
                            operation: name.clone(),
                            key: key.value.clone(),
                        },
                        span,
                    ));
                }
                (None, None) => {
                    return Err(misfit(ArgumentFault::TooMany(name.clone()), span));
                }
            }
        }
        let mut slots = operation.parameters.iter().zip(&call.arguments);
        match slots.find(|(parameter, argument)| parameter.is_required && argument.is_none()) {
            Some((parameter, _)) => Err(misfit(
                ArgumentFault::Missing { operation: name.clone(), parameter: parameter.name },
                span,
            )),
            None => Ok(call),
        }
    }

    pub(super) fn run(&self) -> Evaluated<Answer> {
        let mut answer = (self.operation.run)(self).map_err(|error| error.or_at(self.span))?;
        if let Value::Language(language) = &mut answer.value {
            if language.alphabet().has_classes() && self.result_use == ResultUse::States {
                *language = language.clone().with_merged_classes(self.budget)?;
            }
            language.set_elapsed(self.started.get().elapsed());
        }
        Ok(answer)
    }

    /// `plain` is the call's own text, which is offered if the trace is too large.
    pub(super) fn trace(&self, plain: &str) -> Evaluated<Trace> {
        let trace = self
            .operation
            .trace
            .ok_or_else(|| EvalFault::NoTrace(self.operation.name.into()).at(self.span))?;
        let budget = &self.budget.for_trace();
        let started = self.started.clone();
        let call = Call {
            budget,
            started,
            is_traced: true,
            variables: Vec::new(),
            arguments: self.arguments.clone(),
            ..*self
        };
        trace(&call).map_err(|error| match error.fault.stop() {
            Some(
                stop @ Stop::Exceeded {
                    limit: Limit::TraceStates | Limit::TraceElements | Limit::TraceSteps,
                    ..
                },
            ) => EvalFault::TraceTooLarge { stop, plain: clip(plain, 60) }.at(self.span),
            _ => error.or_at(self.span),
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

    pub(super) fn notice(&self, notice: String) {
        self.evaluator.notices.borrow_mut().push(notice);
    }

    pub(super) fn optional(&self, at: usize) -> Option<&'a Expr> {
        self.arguments[at]
    }

    pub(super) fn expression(&self, at: usize) -> &'a Expr {
        self.arguments[at].expect("binding refuses a call that lacks a required argument")
    }

    pub(super) fn language(&self, at: usize) -> Evaluated<Language> {
        self.operand_by(at, Evaluator::language)
    }

    /// For an operation that takes an open description too.
    pub(super) fn any_language(&self, at: usize) -> Evaluated<AnyLanguage> {
        self.operand_by(at, Evaluator::any_language)
    }

    fn operand_by<T>(
        &self,
        at: usize,
        evaluate: fn(&Evaluator<'a>, &Expr, ResultUse) -> Evaluated<T>,
    ) -> Evaluated<T> {
        let result_use = if self.words_only() { ResultUse::Words } else { ResultUse::States };
        let language = evaluate(self.evaluator, self.expression(at), result_use)?;
        // An experiment reports its own progress, and runs too many calls to name each.
        if self.evaluator.context.locals.is_empty() {
            self.budget.announce(self.operation.name);
        }
        self.started.set(Instant::now());
        Ok(language)
    }

    /// The argument as it would be under `alphabet auto`.
    pub(super) fn undeclared_language(&self, at: usize) -> Evaluated<Language> {
        let context = Context { alphabet: None, ..self.evaluator.context };
        let inner = Evaluator::new(context, self.evaluator.budget).embedding();
        let language = inner.language(self.expression(at), ResultUse::States)?;
        self.evaluator.absorb(inner);
        Ok(language)
    }

    pub(super) fn operand(&self, at: usize) -> Evaluated<Operand<'a>> {
        let expr = self.expression(at);
        let name = match expr.kind {
            ExprKind::Table(_) => "the table",
            ExprKind::Grammar(..) => "the grammar",
            _ if expr.has_table() => "the operand",
            _ => self.evaluator.text(expr),
        };
        Ok(Operand(name, self.language(at)?))
    }

    /// The argument's value, if `select` takes it.
    fn typed<T>(
        &self,
        expr: &Expr,
        expected: &'static str,
        select: impl FnOnce(Value) -> Option<T>,
    ) -> Evaluated<T> {
        let value = self.evaluator.evaluate(expr, ResultUse::Words)?.value;
        let found = value.kind();
        select(value).ok_or_else(|| EvalFault::Mistyped { expected, found }.at(&expr.span))
    }

    /// Text is split into the letters of `alphabet`. `"ε"` is the empty word unless it is a letter.
    pub(super) fn word(&self, at: usize, alphabet: &Alphabet) -> Evaluated<Word> {
        self.typed(self.expression(at), "a word in quotes", |value| word_over(&value, alphabet))
    }

    /// One word, or several as a list or a finite language. A set literal keeps its order.
    pub(super) fn words(&self, at: usize, alphabet: &Alphabet) -> Evaluated<Words> {
        let expr = self.expression(at);
        // Letters outside a declared alphabet make a word rejected, and are no error.
        if let ExprKind::Set { words, cofinite: false } = &expr.kind {
            return Ok(Words::Several(words.iter().map(|word| word.value.clone()).collect()));
        }
        let value = self.evaluator.evaluate(expr, ResultUse::Words)?.value;
        let words = match &value {
            Value::List(items) => items
                .iter()
                .map(|item| word_over(item, alphabet))
                .collect::<Option<_>>()
                .map(Words::Several),
            Value::Language(language)
                if measure::extent(language, self.budget)? == Extent::Finite =>
            {
                Some(Words::Several(measure::first_words(
                    language,
                    Listed::Members,
                    usize::MAX,
                    self.budget,
                )?))
            }
            other => word_over(other, alphabet).map(Words::One),
        };
        let expected = "a word in quotes, or finitely many words";
        words.ok_or_else(|| EvalFault::Mistyped { expected, found: value.kind() }.at(&expr.span))
    }

    pub(super) fn text(&self, at: usize) -> Evaluated<String> {
        self.typed(self.expression(at), "text in quotes", |value| {
            if let Value::Text(text) | Value::Pattern(text) = value { Some(text) } else { None }
        })
    }

    /// A path. One with a line break or a tab that leads nowhere was meant to have backslashes.
    pub(super) fn path(&self, at: usize) -> Evaluated<String> {
        let expr = self.expression(at);
        let Context { source, folder, embedded, .. } = self.evaluator.context;
        let path = path_literal(expr, source).map_or_else(|| self.text(at), Ok)?;
        let is_found =
            || embedded.iter().any(|file| file.path == path) || resolve(folder, &path).exists();
        if path.contains(['\n', '\t']) && !is_found() {
            return Err(EvalFault::EscapeInPath.at(&expr.span));
        }
        Ok(path)
    }

    /// A state's name, which needs no quotes if it is a number.
    pub(super) fn state_name(&self, at: usize) -> Evaluated<String> {
        self.typed(self.expression(at), "a state's name in quotes", |value| match value {
            Value::Text(name) => Some(name),
            Value::Number(number) => Some(number.to_string()),
            _ => None,
        })
    }

    pub(super) fn map(&self, at: usize) -> Evaluated<Arc<Homomorphism>> {
        self.typed(self.expression(at), "a map, such as map {0 -> ab}", |value| {
            if let Value::Map(map) = value { Some(map) } else { None }
        })
    }

    /// The argument, if it is a map with a language for some letter's image.
    pub(super) fn substitution(&self, at: usize) -> Evaluated<Option<Arc<Substitution>>> {
        let value = self.evaluator.evaluate(self.expression(at), ResultUse::Words)?.value;
        Ok(if let Value::Substitution(map) = value { Some(map) } else { None })
    }

    /// `None` if the argument is left out.
    pub(super) fn number(&self, at: usize, range: RangeInclusive<u64>) -> Evaluated<Option<u64>> {
        Ok(self.numbers(at, range, false)?.map(|numbers| *numbers.start()))
    }

    /// A number or, if `is_range_allowed`, a range of them.
    pub(super) fn numbers(
        &self,
        at: usize,
        within: RangeInclusive<u64>,
        is_range_allowed: bool,
    ) -> Evaluated<Option<RangeInclusive<u64>>> {
        let Some(expr) = self.optional(at) else { return Ok(None) };
        let ends = match &expr.kind {
            ExprKind::Range(low, high) if is_range_allowed => [low.clone(), high.clone()],
            _ => self.typed(expr, "a number", |value| {
                if let Value::Number(n) = value { Some([n.clone(), n]) } else { None }
            })?,
        };
        let [low, high] = ends.map(|end| end.to_u64().filter(|end| within.contains(end)));
        let name = self.operation.parameters[at].name;
        let least = *within.start();
        let most = *within.end();
        low.zip(high)
            .map(|(low, high)| Some(low..=high))
            .ok_or_else(|| EvalFault::OutOfRange { name, least, most }.at(&expr.span))
    }

    /// The one of `choices` that the argument names; `None` if it is left out.
    pub(super) fn choice<T: ToString + Copy>(
        &self,
        at: usize,
        choices: &[T],
    ) -> Evaluated<Option<T>> {
        let pick = |expr| self.pick(expr, "choice", choices).copied();
        self.optional(at).map(pick).transpose()
    }

    fn pick<'c, T: ToString>(
        &self,
        expr: &Expr,
        what: &'static str,
        choices: &'c [T],
    ) -> Evaluated<&'c T> {
        let name = match &expr.kind {
            ExprKind::Name(name) | ExprKind::Text(name) => name,
            _ => self.evaluator.text(expr),
        };
        let found = choices.iter().find(|choice| choice.to_string() == name);
        found.ok_or_else(|| {
            EvalFault::not_among(what, name, choices.iter().map(T::to_string)).at(&expr.span)
        })
    }
}
