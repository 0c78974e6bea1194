//! What the user is in the middle of: a trace, an exercise or a game.

use std::path::Path;
use std::sync::Arc;

use super::call::Call;
use super::error::Evaluated;
use super::evaluate::{Evaluator, Want};
use super::{Fault, Formula, Workspace};
use crate::budget::Budget;
use crate::explain::{Frame, Trace};
use crate::lab::game::{Arena, Game};
use crate::lab::practice::{Practice, Progress};
use crate::language::Method;
use crate::syntax::{Argument, Comparison, Expr, ExprKind, Located};
use crate::text::printable::clip;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    /// The step counts from 0.
    Trace {
        step: usize,
        practice: Option<Progress>,
    },
    Game {
        moves: Vec<String>,
    },
}

/// An activity as a session keeps it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bookmark {
    pub formula: Formula,
    pub place: Place,
}

pub(crate) struct Stepping {
    pub trace: Arc<Trace>,
    pub step: usize,
    /// The cell of the table of pairs that is being explained.
    pub cursor: Option<(usize, usize)>,
    pub practice: Option<Practice>,
    /// The expression for the language that the trace ends in, if it ends in one.
    pub result: Option<String>,
}

impl Stepping {
    /// Hands the next move to the user, if the trace has an exercise. From its end, starts afresh.
    pub(crate) fn take_over(&mut self) -> bool {
        let start = |given| {
            self.trace.exercise(self.step).map(|(exercise, made)| {
                Practice::new(exercise, &Progress { given: made.min(given), ..Progress::default() })
            })
        };
        self.practice =
            start(usize::MAX).filter(|practice| !practice.is_done()).or_else(|| start(0));
        self.practice.is_some()
    }
}

pub(crate) enum Activity {
    Trace(Formula, Stepping),
    Game(Formula, Game),
}

impl Activity {
    pub(crate) fn formula(&self) -> &Formula {
        let (Self::Trace(formula, _) | Self::Game(formula, _)) = self;
        formula
    }

    pub(crate) fn bookmark(&self) -> Bookmark {
        let place = match self {
            Self::Trace(_, Stepping { step, practice, .. }) => Place::Trace {
                step: *step,
                practice: practice.as_ref().map(|practice| practice.saved().clone()),
            },
            Self::Game(_, game) => Place::Game { moves: game.moves().to_vec() },
        };
        Bookmark { formula: self.formula().clone(), place }
    }

    pub(crate) fn frame(&self) -> Frame<'_> {
        match self {
            Self::Trace(_, Stepping { practice: Some(practice), .. }) => practice.frame(),
            Self::Trace(_, Stepping { trace, step, cursor, .. }) => {
                trace.frame_about(*step, *cursor)
            }
            Self::Game(_, game) => game.frame(),
        }
    }
}

impl Workspace {
    /// Runs a bookmarked activity again, on today's definitions.
    pub(crate) fn resume(
        &self,
        Bookmark { formula, place }: &Bookmark,
        budget: &Budget,
    ) -> Evaluated<Activity> {
        let evaluator = Evaluator::new(self.context_of(formula, Path::new("")), budget).embedding();
        evaluator.begin(&formula.parse(budget)?, &formula.source, place)
    }
}

impl Evaluator<'_> {
    /// The activity on `expr`, whose text is `source`, at `place`.
    pub(super) fn begin(&self, expr: &Expr, source: &str, place: &Place) -> Evaluated<Activity> {
        let formula = || Formula {
            source: source.into(),
            alphabet: self.context.alphabet.cloned(),
            files: self.take_files(),
        };
        let (step, progress) = match place {
            Place::Trace { step, practice } => (*step, practice),
            Place::Game { moves } => {
                let game = Game::new(self.arena(expr)?, moves);
                return Ok(Activity::Game(formula(), game));
            }
        };
        let (trace, result) = self.trace(expr)?;
        let step = step.min(trace.len() - 1);
        let practice = progress.as_ref().map(|progress| match trace.exercise(step) {
            Some((exercise, _)) => Ok(Practice::new(exercise, progress)),
            None => Err(Fault::NoExercise.at(&expr.span)),
        });
        let stepping = Stepping {
            practice: practice.transpose()?,
            trace: Arc::new(trace),
            step,
            cursor: None,
            result,
        };
        Ok(Activity::Trace(formula(), stepping))
    }

    fn arena(&self, expr: &Expr) -> Evaluated<Arena> {
        match &expr.kind {
            ExprKind::Text(name) => Arena::built_in(name).ok_or_else(|| {
                Fault::not_among(
                    "built-in language",
                    name,
                    Arena::names().map(|name| format!("\"{name}\"")),
                )
                .at(&expr.span)
            }),
            _ => Ok(Arena::regular(
                &clip(self.text(expr), 40),
                &self.language(expr, Want::Words)?,
                self.budget,
            )?),
        }
    }

    /// The trace of the outermost operation, and the expression for its result if that is a language.
    pub(super) fn trace(&self, expr: &Expr) -> Evaluated<(Trace, Option<String>)> {
        let text = self.text(expr);
        let spelled_out = |name: &str, operands: &[&Expr]| {
            let arguments =
                operands.iter().map(|&operand| Argument { name: None, value: operand.clone() });
            (Located { value: name.into(), span: expr.span.clone() }, arguments.collect::<Vec<_>>())
        };
        let (function, arguments) = match &expr.kind {
            ExprKind::Call { function, arguments } => (function.clone(), arguments.clone()),
            ExprKind::Compare(Comparison::Equal, sides) => {
                spelled_out("equivalent", &[&sides[0], &sides[1]])
            }
            ExprKind::Compare(Comparison::AtMost, sides) => {
                spelled_out("subset", &[&sides[0], &sides[1]])
            }
            ExprKind::Compare(Comparison::AtLeast, sides) => {
                spelled_out("subset", &[&sides[1], &sides[0]])
            }
            ExprKind::Name(name) => return self.trace_definition(name, expr),
            _ => return Err(Fault::NoTrace(clip(text, 30)).at(&expr.span)),
        };
        let call = Call::bind(self, &function, &arguments, Want::States)?;
        // Without a method `regex` may find a shorter expression than the one that its trace ends in.
        let result = match (call.operation.methods.first(), call.method, text.strip_suffix(')')) {
            (Some(method @ Method::Elimination), None, Some(open)) => {
                format!("{}, method = {method})", open.trim_end_matches([',', ' ']))
            }
            _ => text.into(),
        };
        Ok((call.trace(text)?, call.operation.gives_language.then_some(result)))
    }

    /// `trace NAME` traces the operation that defines it.
    fn trace_definition(&self, name: &str, expr: &Expr) -> Evaluated<(Trace, Option<String>)> {
        self.evaluate(expr, Want::States)?;
        let (workspace, none) =
            (self.context.workspace, || Fault::NoTrace(name.into()).at(&expr.span));
        let Some([formula]) = workspace.get(name).map(|definition| &definition.formulas[..]) else {
            return Err(none());
        };
        let defining = formula
            .parse(self.budget)
            .ok()
            .filter(|defining| !matches!(defining.kind, ExprKind::Name(_)));
        let evaluator =
            Evaluator::new(workspace.context_of(formula, self.context.folder), self.budget);
        match evaluator.trace(&defining.ok_or_else(none)?) {
            Ok((trace, _)) => Ok((trace, None)),
            Err(error) if matches!(*error.fault, Fault::NoTrace(_)) => Err(none()),
            Err(error) => Err(error.fault.at(&expr.span)),
        }
    }
}
